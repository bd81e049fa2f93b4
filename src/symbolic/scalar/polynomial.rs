//! A scalar as a polynomial in one of its atoms, with the others among the coefficients.

use super::{Atom, Cleared, Expr, Fraction, Repr, Symbol, Vector};
use crate::algebra::budget::{Checked, Limit, filled};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, raise};
use crate::algebra::integer::Int;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use std::borrow::Cow;

impl Expr {
    /// Whether `x` occurs neither below the line nor inside another atom.
    pub fn is_polynomial_in(&self, x: Symbol) -> bool {
        self.is_rational_in(x) && self.is_free_below(&x.into())
    }

    pub fn is_rational_in(&self, x: Symbol) -> bool {
        self.atoms().iter().all(|atom| *atom == x || !atom.depends_on(x))
    }

    fn is_free_below(&self, x: &Atom) -> bool {
        let Repr::Fraction(fraction) = &self.0 else { return true };
        fraction.position(x).is_none_or(|i| fraction.denominator.degree(i) == 0)
    }

    pub fn require_polynomial_in(&self, x: Symbol) -> Result<()> {
        ensure!(self.is_polynomial_in(x), Type, "{self} is not a polynomial in {x:?}");
        Ok(())
    }

    /// The degree of the numerator; `None` for 0.
    pub fn degree(&self, x: impl Into<Atom>) -> Option<usize> {
        let x = &x.into();
        match &self.0 {
            Repr::Number(q) => (!q.is_zero()).then_some(0),
            Repr::Dense(symbol, terms) => Some(if symbol == x { terms.len() - 1 } else { 0 }),
            Repr::Fraction(fraction) => Some(fraction.position(x).map_or(0, |i| fraction.numerator.degree(i) as usize)),
        }
    }

    fn over_own_denominator(fraction: &Fraction, numerator: Sparse<Int>) -> Expr {
        Fraction { atoms: fraction.atoms.clone(), numerator, denominator: fraction.denominator.clone() }.normalise()
    }

    /// The terms of the numerator with this power of `x`, without it, over the denominator.
    pub fn coefficient(&self, x: impl Into<Atom>, exponent: usize) -> Expr {
        let x = &x.into();
        match (&self.0, self.atoms().iter().position(|atom| atom == x), u32::try_from(exponent)) {
            (Repr::Dense(_, terms), Some(_), _) => terms.get(exponent),
            (Repr::Fraction(fraction), Some(i), Ok(exponent)) => {
                Expr::over_own_denominator(fraction, fraction.numerator.coefficient(i, exponent))
            }
            _ if exponent == 0 => self.clone(),
            _ => Expr::zero(),
        }
    }

    pub fn leading_coefficient(&self, x: impl Into<Atom>) -> Expr {
        let x = &x.into();
        self.coefficient(x, self.degree(x).unwrap_or(0))
    }

    /// The powers of `x` that occur in the numerator, highest first, with their coefficients.
    pub fn collected(&self, x: impl Into<Atom>) -> Vec<(u32, Expr)> {
        let x = &x.into();
        let fraction = self.fraction();
        let Some(i) = fraction.position(x) else {
            return if self.is_zero() { Vec::new() } else { vec![(0, self.clone())] };
        };
        fraction
            .numerator
            .collected(i)
            .into_iter()
            .map(|(exponent, c)| (exponent, Expr::over_own_denominator(&fraction, c)))
            .collect_vec()
    }

    /// From the constant term up. Raises an error if `x` is in the denominator.
    pub fn coefficients(&self, x: impl Into<Atom>) -> Cow<'_, Vector> {
        let x = &x.into();
        if !self.is_free_below(x) {
            raise(error!(Type, "{self} is not a polynomial in {x:?}"))
        }
        if self.atoms().iter().all(|atom| atom == x)
            && let Some(terms) = self.dense_terms()
        {
            return terms;
        }
        let fraction = self.fraction();
        Cow::Owned(match fraction.position(x) {
            None => Vector::General(vec![self.clone()]),
            Some(_) if fraction.atoms.len() == 1 => Vector::Scaled(
                fraction.ring().dense(&fraction.numerator, 0),
                fraction.denominator.coefficients[0].clone(),
            ),
            Some(i) => {
                Limit::Degree.admit(fraction.numerator.degree(i) as usize);
                let mut dense = filled(Expr::zero(), fraction.numerator.degree(i) as usize + 1);
                self.collected(x).into_iter().for_each(|(exponent, c)| dense[exponent as usize] = c);
                Vector::General(dense)
            }
        })
    }

    /// The polynomial in `x` with these coefficients.
    pub fn polynomial(x: impl Into<Atom>, coefficients: Vector) -> Expr {
        let x = &x.into();
        if let Some(x) = x.as_symbol()
            && coefficients.is_numeric()
        {
            let Vector::General(_) = coefficients else { return Expr::dense(x, coefficients) };
            let (numerators, denominator) = coefficients.scaled();
            return Expr::dense(x, Vector::Scaled(numerators.into_owned(), denominator));
        }
        let present = (0..coefficients.len()).checked().filter(|&k| !coefficients.is_zero_at(k));
        let terms: Vec<(usize, Expr)> = present.map(|k| (k, coefficients.get(k))).collect_vec();
        if terms.iter().any(|(_, c)| c.atoms().contains(x))
            || x.index() > 1
            || terms.iter().flat_map(|(_, c)| c.atoms()).any(|atom| atom.is_sibling_of(x))
        {
            return Expr::sum(terms.iter().map(|(k, c)| c * x.expr().pow(*k as i64)));
        }
        let Cleared { atoms, numerators, denominator } = Cleared::new(terms.iter().map(|(_, c)| c).chain([&x.expr()]));
        let mut fraction = Fraction { atoms, numerator: denominator.clone(), denominator };
        let ring = fraction.ring();
        let parts = terms.iter().map(|(k, _)| *k).zip(&numerators);
        fraction.numerator = fraction.position(x).map_or_else(|| ring.zero(), |i| ring.of_parts(parts, i));
        fraction.normalise()
    }

    /// From exponents and coefficients in any order.
    pub fn of_terms(x: Symbol, terms: &[(u32, &Int)]) -> Expr {
        let degree = terms.iter().map(|term| term.0 as usize).max().unwrap_or(0);
        if super::fraction::is_dense(degree, terms.len()) {
            let mut dense = vec![Int::ZERO; degree + 1];
            terms.iter().for_each(|&(exponent, c)| dense[exponent as usize] += c);
            return Expr::dense(x, Vector::integers(dense));
        }
        let mut sparse = Sparse::zero(1);
        terms.iter().for_each(|&(exponent, c)| sparse.push(&[exponent], c.clone()));
        Expr::of_sparse(&[x.into()], Sparses::new(Integers, 1).normalised(sparse))
    }

    pub fn of_integers(x: Symbol, coefficients: Vec<Int>) -> Expr {
        Expr::polynomial(x, Vector::integers(coefficients))
    }

    pub fn of_coefficients(x: impl Into<Atom>, coefficients: &[Expr]) -> Expr {
        Expr::polynomial(x, Vector::General(coefficients.to_vec()))
    }

    pub fn monic(&self, x: Symbol) -> Expr {
        if self.is_zero() { Expr::zero() } else { self / self.leading_coefficient(x) }
    }

    /// The total degree of the numerator in these symbols.
    pub fn total_degree(&self, symbols: &[Symbol]) -> usize {
        self.degree_in(&symbols.iter().map(|&symbol| symbol.into()).collect_vec())
    }

    /// The same in any atoms.
    pub fn degree_in(&self, atoms: &[Atom]) -> usize {
        let fraction = self.fraction();
        let degree = |monomial: &[u32]| {
            monomial
                .iter()
                .zip(&fraction.atoms)
                .filter(|(_, atom)| atoms.contains(atom))
                .map(|(&e, _)| e as usize)
                .sum()
        };
        fraction.numerator.terms().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0)
    }
}

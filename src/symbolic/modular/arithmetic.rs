//! The arithmetic of scalars under a modulus, and without one.

use super::Modulus;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, OrRaise, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, power_mod};
use crate::algebra::poly::{Polys, Residues};
use crate::algebra::ring::{BigModulus, Cutoffs, Ring, Word, power};
use crate::symbolic::scalar::{Atom, Expr, Fraction, Symbol, Vector, admit_power};
use num_traits::{Signed, ToPrimitive};

impl Modulus {
    /// Dense polynomials modulo a word are combined without leaving their storage.
    fn on_words(
        &self,
        a: &Expr,
        b: &Expr,
        operation: impl Fn(&Polys<Word>, &[u64], &[u64]) -> Vec<u64>,
    ) -> Option<Expr> {
        let word = self.word()?;
        let (symbol, [a, b]) = a.dense_pair(b)?;
        let result = Expr::dense(
            symbol,
            Vector::Words(operation(&Polys::new(word.clone()), &word.borrow(&a), &word.borrow(&b))),
        );
        Some(if self.relation().is_some() { self.reduce(&result) } else { result })
    }

    fn reduced(&self, a: Expr) -> Expr {
        if self.is_plain() { a.kept_small() } else { self.reduce(&a) }
    }

    /// For coprime polynomials in one symbol with a monic `bottom`, where a gcd would only repeat work.
    pub fn quotient_of_coprime(&self, top: &Expr, bottom: &Expr) -> Expr {
        if self.integer_modulus().is_none() || top.dense_pair(bottom).is_none() {
            return self.div(top, bottom);
        }
        let parts = Fraction::align(&[top, bottom]);
        Fraction {
            atoms: parts[0].atoms.clone(),
            numerator: parts[0].numerator.clone(),
            denominator: parts[1].numerator.clone(),
        }
        .assemble()
    }

    pub fn pow_big(&self, a: &Expr, exponent: &Int) -> Expr {
        if self.is_plain() && (a.size() == 1 || !a.has_unreduced_numbers()) {
            return a.pow_big(exponent);
        }
        if exponent.is_negative() {
            return self.pow_big(&self.inv(a), &-exponent);
        }
        if let Some((n, m)) = a.as_integer().zip(self.integer_modulus()) {
            return power_mod(n, exponent, m).into();
        }
        let is_residue =
            !a.atoms().is_empty() && a.atoms().iter().all(|atom| atom.as_symbol().is_some_and(|x| self.binds(x)));
        let generator = self.relation().filter(|_| is_residue);
        if let Some((symbol, m)) = generator {
            return with_polys!(
                self.base(),
                symbol,
                [a = &*a.coefficients(symbol), m = &*m.coefficients(symbol)],
                |polys| polys.expr(Residues::new(&polys, &m).pow(&a, exponent))
            );
        }
        if self.is_plain() {
            budget::admit_bits(exponent.to_f64().unwrap_or(f64::MAX));
        } else if !a.atoms().is_empty() {
            let fraction = a.fraction();
            admit_power(
                &fraction.numerator,
                &fraction.atoms,
                exponent.to_f64().unwrap_or(f64::MAX),
                self.integer_modulus().map(Int::bits),
            );
        } else if self.integer_modulus().is_none() {
            return a.pow_big(exponent);
        }
        power(a, exponent, Expr::one, |a, b| self.mul(a, b))
    }
}

impl Ring for Modulus {
    type E = Expr;

    fn zero(&self) -> Expr {
        Expr::zero()
    }
    fn integer(&self, n: &Int) -> Expr {
        self.base().reduced(n.clone().into())
    }
    fn is_zero(&self, a: &Expr) -> bool {
        if a.has_only_symbols() { a.is_zero() } else { a.vanishes().or_raise() }
    }
    fn is_one(&self, a: &Expr) -> bool {
        a.is_one()
    }
    fn add(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.add(a, b)).unwrap_or_else(|| self.reduced(a + b))
    }
    fn sub(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.sub(a, b)).unwrap_or_else(|| self.reduced(a - b))
    }
    fn neg(&self, a: &Expr) -> Expr {
        self.sub(&Expr::zero(), a)
    }
    fn mul(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.mul(a, b)).unwrap_or_else(|| self.reduced(a * b))
    }
    fn sum(&self, terms: impl IntoIterator<Item = Expr>) -> Expr {
        self.reduced(Expr::sum(terms))
    }
    fn try_inv(&self, a: &Expr) -> Result<Expr> {
        if a.vanishes()? {
            return Err(if self.is_plain() {
                Error::division_by_zero()
            } else {
                error!(Math, "division by zero {}", self.describe())
            });
        }
        match self.relation() {
            Some((symbol, _)) if !a.has_only(symbol) && self.keeps_fractions(a) => catch(|| self.reduce(&a.inverse())),
            Some((symbol, m)) if a.depends_on(symbol) => catch(|| {
                with_polys!(
                    self.base(),
                    symbol,
                    [a = &*a.coefficients(symbol), m = &*m.coefficients(symbol)],
                    |polys| self.in_base(polys.expr(polys.inverse_mod(&a, &m).or_raise()))
                )
            }),
            _ => catch(|| self.reduced(a.inverse())),
        }
    }
    fn require_regular(&self, a: &Expr) {
        if !self.is_plain() {
            self.inv(a);
        }
    }
    fn pow(&self, a: &Expr, exponent: usize) -> Expr {
        self.pow_big(a, &exponent.into())
    }
    fn characteristic(&self) -> Int {
        self.integer_modulus().cloned().unwrap_or_default()
    }
    fn form(&self, a: &Expr) -> Form {
        a.form()
    }
    fn name(&self) -> String {
        let base = self.integer_modulus().map_or("K".into(), |m| BigModulus { m: m.clone() }.name());
        self.relation().map_or(base.clone(), |(symbol, m)| format!("({}[{symbol:?}]/({m}))", base.replace('K', "Q")))
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs::NEVER
    }
    fn grown_bits(&self, a: &Expr) -> u64 {
        if self.relation().is_some() || !self.is_plain() && a.is_constant() {
            return 0;
        }
        if let Some(m) = self.integer_modulus() {
            return a.size() as u64 * m.bits();
        }
        // The powers of an algebraic number of degree d may grow to d^2 bits, and then stay there.
        let degree_of = |atom: &Atom| match atom.as_root() {
            Some((roots, _)) => roots.degree() as u64,
            None => atom.relation().map_or(u64::MAX, |relation| relation.degree.into()),
        };
        let degree = a.atoms().iter().filter(|atom| atom.is_number()).map(degree_of).fold(1, u64::saturating_mul);
        let bits: u64 = a.fraction().numerator.coefficients.iter().map(Int::bits).sum();
        bits.div_ceil(degree.saturating_mul(degree))
    }
    fn dot(&self, a: &[Expr], b: &[Expr]) -> Expr {
        self.sum(a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b))
    }
    fn poly_product(&self, a: &[Expr], b: &[Expr]) -> Option<Vec<Expr>> {
        (a.len().min(b.len()) > 2).then(|| {
            let x = Symbol::fresh("#x", &a.iter().chain(b).collect_vec());
            let product = self.base().mul(&Expr::of_coefficients(x, a), &Expr::of_coefficients(x, b));
            product.coefficients(x).exprs().into_iter().map(|c| self.reduced(c)).collect_vec()
        })
    }
}

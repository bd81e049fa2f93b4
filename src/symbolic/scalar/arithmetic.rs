//! The field operations on scalars. Division by zero is raised.

use super::fraction::is_dense;
use super::{Atom, Expr, Fraction, Repr, Symbol, Vector};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::collecting::Source;
use crate::algebra::error::raise;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::sparse_power;
use crate::algebra::ring::{Integers, Ring, balanced, power};
use num_traits::{One, Signed, ToPrimitive};
use std::borrow::Cow;
use std::sync::Arc;

impl Expr {
    /// For numeric coefficients in lowest terms.
    pub fn dense(symbol: Symbol, terms: Vector) -> Expr {
        let terms = terms.trimmed();
        if terms.len() <= 1 {
            return terms.get(0);
        }
        let enough = (0..terms.len()).filter(|&k| !terms.is_zero_at(k)).take(terms.len() / 8 + 1).count();
        let is_dense = is_dense(terms.len() - 1, enough);
        let expr = Expr(Repr::Dense(symbol.into(), Arc::new(terms)));
        if is_dense { expr } else { Expr(Repr::Fraction(Arc::new(expr.fraction().into_owned()))) }
    }

    pub fn as_dense(&self) -> Option<(Symbol, &Vector)> {
        if let Repr::Dense(symbol, terms) = &self.0 { Some((symbol.as_symbol()?, terms)) } else { None }
    }

    /// The coefficients of a number or a dense polynomial.
    pub fn dense_terms(&self) -> Option<Cow<'_, Vector>> {
        match &self.0 {
            Repr::Number(q) => Some(Cow::Owned(Vector::Scaled(
                if q.is_zero() { Vec::new() } else { vec![q.numer().clone()] },
                q.denom().clone(),
            ))),
            Repr::Dense(_, terms) => Some(Cow::Borrowed(terms)),
            Repr::Fraction(_) => None,
        }
    }

    /// The symbol and coefficients of two dense polynomials in the same symbol, of which one may be a number.
    pub fn dense_pair<'a>(&'a self, other: &'a Expr) -> Option<(Symbol, [Cow<'a, Vector>; 2])> {
        let symbol = match (self.atoms(), other.atoms()) {
            ([x], [y]) if x == y => x,
            ([x], []) | ([], [x]) => x,
            _ => return None,
        };
        Some((symbol.as_symbol()?, [self.dense_terms()?, other.dense_terms()?]))
    }

    fn plus(&self, other: &Expr) -> Expr {
        if let (Repr::Number(a), Repr::Number(b)) = (&self.0, &other.0) {
            return (a + b).into();
        }
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        if let Some((symbol, [a, b])) = self.dense_pair(other) {
            let ((a, a_below), (b, b_below)) = (a.scaled(), b.scaled());
            let below = integer::lcm(&a_below, &b_below);
            let sum = if a_below == b_below {
                ZX.add(&a, &b)
            } else {
                ZX.add(&ZX.scale(&a, &(&below / a_below)), &ZX.scale(&b, &(&below / b_below)))
            };
            return Expr::dense(symbol, Vector::in_lowest_terms(sum, below));
        }
        let fractions = Fraction::align(&[self, other]);
        let a = &fractions[0];
        let b = &fractions[1];
        let ring = fractions[0].ring();
        let atoms = fractions[0].atoms.clone();
        if a.denominator == b.denominator {
            return Fraction {
                atoms,
                numerator: ring.add(&a.numerator, &b.numerator),
                denominator: a.denominator.clone(),
            }
            .normalise();
        }
        // Only a factor that the denominators share can cancel.
        let shared = ring.gcd(&a.denominator, &b.denominator);
        let [left, right] = [a, b].map(|a| ring.quotient(&a.denominator, &shared).expect("a gcd divides"));
        let [numerator, shared] =
            ring.cancelled(ring.add(&ring.mul(&a.numerator, &right), &ring.mul(&b.numerator, &left)), shared);
        Fraction { atoms, numerator, denominator: ring.mul(&ring.mul(&left, &shared), &right) }.finish(true)
    }

    fn times(&self, other: &Expr) -> Expr {
        // Here, so that every generic loop over expressions can be stopped.
        budget::check();
        if let (Repr::Number(a), Repr::Number(b)) = (&self.0, &other.0) {
            return (a * b).into();
        }
        if self.is_zero() || other.is_one() {
            return self.clone();
        }
        if self.is_one() || other.is_zero() {
            return other.clone();
        }
        if let Some((symbol, [a, b])) = self.dense_pair(other) {
            let ((a, a_below), (b, b_below)) = (a.scaled(), b.scaled());
            return Expr::dense(symbol, Vector::in_lowest_terms(ZX.mul(&a, &b), integer::mul(&a_below, &b_below)));
        }
        let fractions = Fraction::align(&[self, other]);
        let a = &fractions[0];
        let b = &fractions[1];
        let ring = fractions[0].ring();
        if ring.is_one(&a.denominator) && ring.is_one(&b.denominator) {
            let numerator = ring.mul(&a.numerator, &b.numerator);
            return Fraction { atoms: a.atoms.clone(), numerator, denominator: ring.one() }.finish(true);
        }
        let [p, s] = ring.cancelled(a.numerator.clone(), b.denominator.clone());
        let [r, q] = ring.cancelled(b.numerator.clone(), a.denominator.clone());
        Fraction { atoms: a.atoms.clone(), numerator: ring.mul(&p, &r), denominator: ring.mul(&q, &s) }.finish(true)
    }

    fn minus(&self, other: &Expr) -> Expr {
        self.plus(&-other)
    }

    fn over(&self, other: &Expr) -> Expr {
        self.times(&other.inverse())
    }

    pub fn inverse(&self) -> Expr {
        if let Repr::Number(q) = &self.0 {
            return q.recip().into();
        }
        let Fraction { atoms, numerator, denominator } = self.fraction().into_owned();
        Fraction { atoms, numerator: denominator, denominator: numerator }.finish(true)
    }

    pub fn square(&self) -> Expr {
        self * self
    }

    pub fn pow(&self, exponent: i64) -> Expr {
        self.pow_big(&exponent.into())
    }

    /// The size of the result is estimated first.
    pub fn pow_big(&self, exponent: &Int) -> Expr {
        if exponent.is_negative() {
            return self.inverse().pow_big(&-exponent);
        }
        let k = exponent.to_f64().unwrap_or(f64::MAX);
        if let (Some(symbol), Some(k)) = (self.as_symbol(), exponent.to_u32()) {
            return Expr::monomial(symbol.into(), k);
        }
        let by_squaring = || power(self, exponent, Expr::one, Expr::times);
        if let Some(q) = self.as_rational() {
            return if q.numer().bits() <= 1 && q.denom().is_one() {
                by_squaring()
            } else {
                q.pow(exponent.to_i64().unwrap_or(i64::MAX)).into()
            };
        }
        // The powers of an algebraic number of modulus 1 may stay small, so no estimate refuses them.
        if self.is_algebraic_number() && k > 1e6 {
            let order = self.atoms().iter().map(|atom| i64::from(atom.index())).max().unwrap_or(1) * 120;
            if (self.size() == 1 || order <= 1000) && self.pow(order.min(1_000_000)).is_one() {
                return self.pow_big(&(exponent % order.min(1_000_000)));
            }
        }
        let fraction = self.fraction();
        for a in [&fraction.numerator, &fraction.denominator] {
            admit_power(a, &fraction.atoms, k, None);
        }
        if self.has_algebraic_atoms() || matches!(self.0, Repr::Dense(..)) {
            return by_squaring();
        }
        let ring = fraction.ring();
        let [numerator, denominator] = [&fraction.numerator, &fraction.denominator].map(|a| {
            if a.len() > 1 {
                sparse_power::power(a, k as usize)
            } else {
                power(a, exponent, || ring.one(), |a, b| ring.mul(a, b))
            }
        });
        Fraction { atoms: fraction.atoms.clone(), numerator, denominator }.finish(true)
    }

    /// In time linear in the size of the terms, when they are polynomials in symbols.
    pub fn sum(terms: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::sum_of(&mut terms.into_iter())
    }

    fn sum_of(terms: &mut dyn Source<Expr>) -> Expr {
        let terms: Vec<Expr> = terms.collect_vec();
        if terms.len() <= 3 {
            return terms.into_iter().reduce(|a, b| a + b).unwrap_or_else(Expr::zero);
        }
        if let Some(numbers) = terms.iter().map(Expr::as_rational).collect_some() {
            return Rational::sum(&numbers).into();
        }
        let (whole, rest): (Vec<Expr>, Vec<Expr>) =
            terms.into_iter().partition(|term| term.has_only_symbols() && term.denominator().is_one());
        let atoms = super::sorted(whole.iter().flat_map(Expr::atoms).cloned().collect_vec());
        let mut gathered = Sparse::zero(atoms.len());
        Limit::Terms.admit(whole.len().saturating_mul(atoms.len()) / 16);
        let mut wide = vec![0; atoms.len()];
        for term in &whole {
            let places: Vec<usize> = term
                .atoms()
                .iter()
                .map(|atom| atoms.binary_search(atom).expect("the atoms were gathered"))
                .collect_vec();
            for (monomial, c) in term.fraction().numerator.terms() {
                places.iter().zip(monomial).for_each(|(&place, &e)| wide[place] = e);
                gathered.push(&wide, c.clone());
            }
            places.into_iter().for_each(|place| wide[place] = 0);
        }
        let whole = Expr::of_sparse(&atoms, Sparses::new(Integers, atoms.len()).normalised(gathered));
        balanced(rest, Expr::plus).map_or(whole.clone(), |rest| rest + whole)
    }

    pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        balanced(factors, Expr::times).unwrap_or_else(Expr::one)
    }
}

/// Refuses `a^k` if it would pass a limit. Under a modulus the coefficients have `fixed_bits`.
pub fn admit_power(a: &Sparse<Int>, atoms: &[Atom], k: f64, fixed_bits: Option<u64>) {
    let degrees: Vec<f64> =
        (0..a.arity).filter(|&i| !atoms[i].is_number()).map(|i| f64::from(a.degree(i)) * k).collect_vec();
    if degrees.iter().any(|&degree| degree > f64::from(u32::MAX)) {
        raise(error!(Limit, "an exponent would be above {}", u32::MAX))
    }
    for (i, atom) in atoms.iter().enumerate().filter(|(_, atom)| !atom.is_number()) {
        // A power of a root is one of its radicand.
        if let Some((index, radicand)) =
            atom.relation().and_then(|relation| Some((relation.degree, relation.radicand()?.fraction())))
        {
            for side in [&radicand.numerator, &radicand.denominator] {
                admit_power(side, &radicand.atoms, (f64::from(a.degree(i)) * k / f64::from(index)).floor(), fixed_bits);
            }
        }
    }
    let multisets = (1..a.len()).fold(1.0, |count, i| count * (k + i as f64) / i as f64);
    let terms = degrees.iter().map(|degree| degree + 1.0).product::<f64>().min(multisets);
    if degrees.len() > 1 { Limit::Terms } else { Limit::Degree }.admit(terms as usize);
    let growth = integer::log2(&a.coefficients.iter().map(Signed::abs).sum())
        + if atoms.iter().any(|atom| atom.is_number()) { 0.25 } else { 0.0 };
    budget::admit_bits(terms * fixed_bits.map_or(k * growth, |bits| bits as f64));
}

impl std::ops::Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        match &self.0 {
            Repr::Number(q) => (-q).into(),
            Repr::Dense(..) => self * Expr::from(Rational::from(-1)),
            Repr::Fraction(a) => Expr(Repr::Fraction(Arc::new(Fraction {
                atoms: a.atoms.clone(),
                numerator: a.ring().neg(&a.numerator),
                denominator: a.denominator.clone(),
            }))),
        }
    }
}

impl std::ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -&self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $implementation:ident),*) => {$(
        operators!(@each $trait $method $implementation: Expr, Expr; Expr, &Expr; &Expr, Expr; &Expr, &Expr);
        operators!(@small $trait $method $implementation: Expr, &Expr);
    )*};
    (@each $trait:ident $method:ident $implementation:ident: $($left:ty, $right:ty);*) => {$(
        impl std::ops::$trait<$right> for $left {
            type Output = Expr;

            fn $method(self, other: $right) -> Expr {
                self.$implementation(&other)
            }
        }
    )*};
    (@small $trait:ident $method:ident $implementation:ident: $($left:ty),*) => {$(
        impl std::ops::$trait<i64> for $left {
            type Output = Expr;

            fn $method(self, other: i64) -> Expr {
                self.$implementation(&other.into())
            }
        }
    )*};
}
operators!(Add add plus, Sub sub minus, Mul mul times, Div div over);

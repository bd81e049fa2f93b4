//! The image of a scalar under a modulus.

use super::Modulus;
use super::coefficients::Coefficients;
use crate::algebra::error::{OrRaise, Reason, catch_all, raise};
use crate::algebra::factor::hensel::Liftable;
use crate::algebra::integer::is_prime;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{BigModulus, Ring, Word};
use crate::symbolic::scalar::{Expr, Fraction, Vector};

impl Modulus {
    /// Whether the scalar has an image here.
    pub fn admits(&self, a: &Expr) -> bool {
        (self.integer_modulus().is_none() || a.has_only_symbols())
            && self.relation().is_none_or(|(symbol, _)| a.is_rational_in(symbol) && self.base().admits(a))
    }

    /// The canonical representative. Raises an error if a denominator has no inverse.
    pub fn reduce(&self, a: &Expr) -> Expr {
        if self.is_plain() {
            return a.clone();
        }
        if !self.admits(a) {
            raise(error!(Unsupported, "{a} has no meaning {}", self.describe()))
        }
        let Some((symbol, polynomial)) = self.relation() else {
            let is_reduced = |word: &Word| match a.as_dense() {
                Some((_, Vector::Words(words))) => words.iter().all(|&c| c < word.m),
                _ => false,
            };
            return match self.word() {
                Some(word) if is_reduced(word) => a.clone(),
                Some(word) => reduce_coefficients(word, a),
                None => reduce_coefficients(&BigModulus { m: self.characteristic() }, a),
            };
        };
        let base = self.base();
        let a = base.reduce(a);
        if !a.is_polynomial() && a.atoms_below().into_iter().any(|atom| *atom != symbol) && self.keeps_fractions(&a) {
            return self.in_lowest_terms(&a);
        }
        if !a.is_polynomial_in(symbol) {
            return self.mul(&self.reduce(&a.numerator()), &self.inv(&self.reduce(&a.denominator())));
        }
        if a.degree(symbol) < polynomial.degree(symbol) {
            return a;
        }
        if a.degree(symbol) > Some(1000 + 16 * a.size() + 4 * polynomial.degree(symbol).unwrap_or(0)) {
            return self.sum(
                a.collected(symbol)
                    .iter()
                    .map(|(exponent, c)| self.mul(c, &self.pow_big(&self.reduce(&symbol.expr()), &(*exponent).into()))),
            );
        }
        with_polys!(base, symbol, [a = &*a.coefficients(symbol), m = &*polynomial.coefficients(symbol)], |polys| {
            self.in_base(polys.expr(polys.rem(&a, &m)))
        })
    }

    /// Whether a fraction of this scalar is kept over the field itself, so that its generator may be below the line.
    pub(super) fn keeps_fractions(&self, a: &Expr) -> bool {
        a.has_only_symbols() && self.has_own_field()
    }

    /// The two sides are coprime over the field, and the lower one is monic in the other symbols.
    fn in_lowest_terms(&self, a: &Expr) -> Expr {
        let [top, bottom] = [a.numerator(), a.denominator()].map(|side| self.reduce(&side));
        if bottom.is_zero() {
            raise(error!(Math, "division by zero {}", self.describe()))
        }
        let variables = self.variables(&[&top, &bottom]);
        if variables.is_empty() {
            return self.mul(&top, &self.inv(&bottom));
        }
        let [top, bottom] = with_extension!(self, |field| {
            let ring = Sparses::new(field, variables.len());
            let [top, bottom] = [&top, &bottom].map(|side| {
                let scale = ring.base.inv(&ring.base.element(&side.denominator()));
                ring.scale(&ring.import(side, &variables), &scale)
            });
            let [top, bottom] = ring.cancelled(top, bottom);
            let unit = ring.base.inv(&bottom.coefficients[0]);
            [top, bottom].map(|side| ring.export(&ring.scale(&side, &unit), &variables))
        });
        top / bottom
    }

    /// Coefficients with other symbols in their denominators were put over a common one, in Z.
    pub(super) fn in_base(&self, a: Expr) -> Expr {
        if a.is_polynomial() { a } else { self.base().reduce(&a) }
    }
}

/// Where the modulus is composite there may be no gcd, and the fraction then stays as it is.
fn cancelled<R: Liftable>(ring: &Sparses<R>, top: Sparse<R::E>, bottom: Sparse<R::E>) -> [Sparse<R::E>; 2] {
    match catch_all(|| ring.cancelled(top.clone(), bottom.clone())) {
        Err(error) if error.is(Reason::InexactDivision) && !is_prime(&ring.characteristic()) => [top, bottom],
        outcome => outcome.or_raise(),
    }
}

/// Coefficients in `0..m`, and a monic denominator that is coprime to the numerator.
fn reduce_coefficients<R: Coefficients + Liftable>(ring: &R, a: &Expr) -> Expr {
    match a.as_dense() {
        _ if a.as_rational().is_some() => ring.expr(&ring.element(a)),
        Some((symbol, terms)) => Expr::dense(symbol, ring.export(ring.import(terms))),
        None => {
            let fraction = a.fraction();
            let sparse = Sparses::new(ring.clone(), fraction.atoms.len());
            let [top, bottom] = [&fraction.numerator, &fraction.denominator].map(|a| sparse.image(a));
            if bottom.is_empty() {
                raise(error!(Math, "division by zero modulo {}", ring.characteristic()))
            }
            let [top, bottom] = if bottom.is_constant() { [top, bottom] } else { cancelled(&sparse, top, bottom) };
            let unit = ring.inv(&bottom.coefficients[0]);
            let [numerator, denominator] = [top, bottom]
                .map(|a| sparse.scale(&a, &unit))
                .map(|a| a.with_coefficients(ring.lift(a.coefficients.clone())));
            Fraction { atoms: fraction.atoms.clone(), numerator, denominator }.assemble()
        }
    }
}

//! Remainder sequences, and all that comes of them: gcds, resultants and Chinese remainders.

pub mod classical;
pub mod crt;
pub mod diophantine;
pub mod gcd;
pub mod half_gcd;
pub mod normal_forms;
pub mod pseudo;
pub mod resultant;
pub mod sturm;

use super::error::Result;
use super::integer::{self, Int, Rational};
use super::poly::sparse::Sparse;
use super::poly::{Poly, Polys, integral};
use super::ring::{BigModulus, Integers, Rationals, Ring, Word, zero_divisor};
use gcd::{modular_gcd, small_field, zippel};
use num_traits::Signed;
use resultant::{lane_resultant, modular_resultant};

/// `[g, u, v]` with `u*a + v*b = g`.
pub type Bezout<E> = [E; 3];

/// A ring with gcds, and its hooks for gcds of polynomials over it. The defaults suit a finite field.
pub trait Gcd: Ring {
    fn gcd(&self, a: &Self::E, b: &Self::E) -> Self::E {
        [a, b].into_iter().find(|c| !self.is_zero(c)).map_or_else(
            || self.zero(),
            |c| {
                self.require_regular(c);
                self.one()
            },
        )
    }

    /// The unit by which `a` differs from its normal form, which is positive or monic.
    fn unit(&self, a: &Self::E) -> Self::E {
        a.clone()
    }

    /// Hook: the quotient of two polynomials, if it is exact.
    fn poly_quotient(&self, a: &Poly<Self>, b: &Poly<Self>) -> Option<Vec<Self::E>> {
        Polys::new(self.clone()).divide(a, b)
    }

    /// Hook: a gcd of two polynomials that are not zero, up to a constant factor.
    fn poly_gcd(&self, _a: &[Self::E], _b: &[Self::E]) -> Option<Vec<Self::E>> {
        None
    }

    /// Hook: `[r, u, v]` for two polynomials that are not constant, with `r` their resultant and not 0.
    fn poly_cofactors(&self, _a: &[Self::E], _b: &[Self::E]) -> Option<Bezout<Vec<Self::E>>> {
        None
    }

    /// Hook: the resultant of two polynomials that are not zero.
    fn poly_resultant(&self, _a: &[Self::E], _b: &[Self::E]) -> Option<Self::E> {
        None
    }

    /// Hook: the resultant of two polynomials in one parameter, in which it has at most `count` coefficients.
    fn bivariate_resultant(&self, _a: &[Poly<Self>], _b: &[Poly<Self>], _count: usize) -> Option<Poly<Self>> {
        None
    }

    /// Hook: the part of the gcd that is primitive in variable 0, which occurs in both.
    fn sparse_gcd(&self, _a: &Sparse<Self::E>, _b: &Sparse<Self::E>) -> Option<Sparse<Self::E>> {
        None
    }
}

impl Gcd for BigModulus {}

impl Gcd for Word {
    fn bivariate_resultant(&self, a: &[Vec<u64>], b: &[Vec<u64>], count: usize) -> Option<Vec<u64>> {
        lane_resultant::with_parameter(self, a, b, count)
    }

    fn sparse_gcd(&self, a: &Sparse<u64>, b: &Sparse<u64>) -> Option<Sparse<u64>> {
        small_field::gcd(self, a, b)
    }
}

impl Gcd for Integers {
    fn gcd(&self, a: &Int, b: &Int) -> Int {
        integer::gcd(a, b)
    }

    fn unit(&self, a: &Int) -> Int {
        a.signum()
    }

    fn poly_quotient(&self, a: &Poly<Self>, b: &Poly<Self>) -> Option<Vec<Int>> {
        integral::divide(a, b)
    }

    fn poly_gcd(&self, a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
        Some(modular_gcd::word_primes(&integral::primitive(a), &integral::primitive(b)))
    }

    fn sparse_gcd(&self, a: &Sparse<Int>, b: &Sparse<Int>) -> Option<Sparse<Int>> {
        Some(zippel::gcd_over_integers(a, b))
    }
}

impl Gcd for Rationals {
    fn gcd(&self, a: &Rational, b: &Rational) -> Rational {
        a.gcd(b)
    }

    fn unit(&self, a: &Rational) -> Rational {
        a.numer().signum().into()
    }

    fn poly_gcd(&self, a: &[Rational], b: &[Rational]) -> Option<Vec<Rational>> {
        Some(Rationals::over(&Integers.poly_gcd(&integral::cleared(a), &integral::cleared(b))?, &Int::ONE))
    }

    fn poly_cofactors(&self, a: &[Rational], b: &[Rational]) -> Option<Bezout<Vec<Rational>>> {
        let ((a, a_scale), (b, b_scale)) = (Rational::common_denominator(a), Rational::common_denominator(b));
        let [r, u, v] = modular_resultant::cofactors(&a, &b)?;
        let scale = modular_resultant::scale(&a, &a_scale, &b, &b_scale);
        Some([
            Rationals::over(&r, &scale),
            Rationals::over(&u, &(&scale / a_scale)),
            Rationals::over(&v, &(&scale / b_scale)),
        ])
    }

    fn poly_resultant(&self, a: &[Rational], b: &[Rational]) -> Option<Rational> {
        Some(modular_resultant::over_rationals(a, b))
    }
}

/// The fronts for polynomials over a field. Each picks the fastest method, silently.
impl<R: Gcd> Polys<R> {
    /// The monic gcd.
    pub fn gcd(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        self.monic(&self.any_gcd(a, b))
    }

    /// A gcd up to a constant factor.
    pub fn any_gcd(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        match (a.len(), b.len()) {
            (0, _) => b.to_vec(),
            (_, 0) => a.to_vec(),
            (1, _) | (_, 1) if self.base.characteristic().bits() == 0 => self.one(),
            _ => self.base.poly_gcd(a, b).unwrap_or_else(|| half_gcd::Run::fastest(self).last_remainder(a, b)),
        }
    }

    pub fn is_squarefree(&self, a: &[R::E]) -> bool {
        self.any_gcd(a, &self.derivative(a)).len() == 1
    }

    /// With `g` monic, and the cofactors of least degree, which are those of Euclid's algorithm.
    pub fn xgcd(&self, a: &[R::E], b: &[R::E]) -> Bezout<Poly<R>> {
        if a.len().min(b.len()) > 2 && self.base.cutoffs().half_gcd == usize::MAX {
            let g = self.gcd(a, b);
            let (a, b) = (self.quo(a, &g), self.quo(b, &g));
            if let Some([r, u, v]) = (a.len().min(b.len()) > 1).then(|| self.base.poly_cofactors(&a, &b)).flatten() {
                return [g, self.unscale(&u, &r[0]), self.unscale(&v, &r[0])];
            }
        }
        half_gcd::Run::fastest(self).bezout(a, b)
    }

    pub fn inverse_mod(&self, a: &[R::E], m: &[R::E]) -> Result<Poly<R>> {
        let a = self.rem(a, m);
        let [g, u, _] = self.xgcd(&a, m);
        if g.len() == 1 { Ok(u) } else { Err(zero_divisor(self.form(&a), self.form(m), self.form(&g))) }
    }

    pub fn resultant(&self, a: &[R::E], b: &[R::E]) -> R::E {
        if a.is_empty() || b.is_empty() {
            return self.base.zero();
        }
        self.base.poly_resultant(a, b).unwrap_or_else(|| resultant::by_half_gcd(half_gcd::Run::fastest(self), a, b))
    }

    /// The gcd of the coefficients.
    pub fn content(&self, a: &[R::E]) -> R::E {
        a.iter().rev().fold(self.base.zero(), |common, c| self.base.gcd(&common, c))
    }
}

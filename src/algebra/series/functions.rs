//! `log`, `exp` and powers of a series modulo `x^n`, in O(M(n)).
//!
//! Source: Brent and Kung, Fast algorithms for manipulating formal power series, 1978.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::poly::{Poly, Polys, high, low};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

impl<R: Ring> Polys<R> {
    /// The antiderivative, with one inversion for all its divisions where those are dear.
    fn series_integral(&self, a: &[R::E]) -> Poly<R> {
        let ring = &self.base;
        if ring.characteristic() <= a.len().into() {
            return self.integral(a);
        }
        let mut factorials = vec![ring.one()];
        (1..=a.len()).for_each(|k| factorials.push(ring.mul(&factorials[k - 1], &ring.small(k as i64))));
        let mut inverse = ring.inv(&factorials[a.len()]);
        for k in (1..=a.len()).rev() {
            factorials[k] = ring.mul(&a[k - 1], &ring.mul(&inverse, &factorials[k - 1]));
            inverse = ring.mul(&inverse, &ring.small(k as i64));
        }
        factorials[0] = ring.zero();
        self.trimmed(factorials)
    }

    /// The series with no constant term whose derivative is `numerator/denominator`.
    pub fn integral_of_quotient(&self, numerator: &[R::E], denominator: &[R::E], n: usize) -> Poly<R> {
        self.series_integral(&self.series_quotient(numerator, denominator, n.saturating_sub(1), Steps::OFF))
    }

    /// The first `n` terms of `log(a/a(0))`.
    pub fn series_log(&self, a: &[R::E], n: usize) -> Poly<R> {
        self.integral_of_quotient(&self.derivative(low(a, n)), a, n)
    }

    fn has_few_terms(&self, a: &[R::E], n: usize) -> bool {
        n < self.base.cutoffs().newton || a.iter().filter(|c| !self.base.is_zero(c)).nth(8).is_none()
    }

    /// The series `y` with `y(0) = 1` and `k*y[k] = sum of weight(k, j)*a[j]*y[k - j]` over `j >= 1`.
    fn by_recurrence(&self, a: &[R::E], n: usize, weight: impl Fn(i64, i64) -> R::E) -> Poly<R> {
        let ring = &self.base;
        let support: Vec<usize> = (1..a.len()).filter(|&j| !ring.is_zero(&a[j])).collect_vec();
        let mut y = vec![ring.one()];
        for k in (1..n).checked() {
            let terms = support
                .iter()
                .take_while(|&&j| j <= k)
                .map(|&j| ring.mul(&ring.mul(&weight(k as i64, j as i64), &a[j]), &y[k - j]));
            y.push(ring.div(&ring.sum(terms), &ring.small(k as i64)));
        }
        self.truncated(&y, n)
    }

    /// `exp(a - a(0))`, by `y += y*(a - log(y))`.
    pub fn series_exp(&self, a: &[R::E], n: usize) -> Poly<R> {
        if self.has_few_terms(low(a, n), n) {
            return self.by_recurrence(low(a, n), n, |_, j| self.base.small(j));
        }
        let half = n.div_ceil(2);
        let mut y = self.series_exp(a, half);
        let correction =
            self.mul_low(&y, &self.sub(high(low(a, n), half), high(&self.series_log(&y, n), half)), n - half);
        self.accumulate(&mut y, &correction, half);
        self.trimmed(y)
    }

    /// `a^exponent`, for `a(0) = 1` and any exponent in the field.
    pub fn series_power(&self, a: &[R::E], exponent: &R::E, n: usize) -> Poly<R> {
        let ring = &self.base;
        if !self.has_few_terms(low(a, n), n) {
            return self.series_exp(&self.scale(&self.series_log(a, n), exponent), n);
        }
        self.by_recurrence(low(a, n), n, |k, j| ring.add(&ring.mul(exponent, &ring.small(j)), &ring.small(j - k)))
    }
}

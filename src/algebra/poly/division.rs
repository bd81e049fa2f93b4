//! Division with remainder, and pseudo-division.
//!
//! Cost: O(n^2), or O(M(n)) by Newton's iteration. Source: Modern Computer Algebra, 2.4, 6.12 and 9.1.

use super::product::{cycle_length, cyclic};
use super::{Poly, Polys, degree, high, low, require_divisor};
use crate::algebra::budget::{self, copied, filled};
use crate::algebra::ring::Ring;
use crate::algebra::steps::{Event, Steps};

impl<R: Ring> Polys<R> {
    pub fn div_rem(&self, a: &[R::E], b: &[R::E]) -> (Poly<R>, Poly<R>) {
        let mut r = copied(a);
        (self.reduce(&mut r, b), r)
    }

    pub fn rem(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        self.div_rem(a, b).1
    }

    pub fn quo(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        require_divisor(b);
        // The quotient depends on no more coefficients of `b` than it has itself.
        let unused = (2 * b.len()).saturating_sub(a.len() + 1).min(degree(b));
        if self.prefers_newton(a, b) {
            self.newton_quotient(a, b, Steps::OFF)
        } else {
            self.div_rem(high(a, unused), high(b, unused)).0
        }
    }

    fn prefers_newton(&self, a: &[R::E], b: &[R::E]) -> bool {
        let cutoff = self.base.cutoffs().newton;
        b.len().min(a.len().saturating_sub(b.len())) >= cutoff
            && b.iter().filter(|c| !self.base.is_zero(c)).nth(2).is_some()
    }

    /// Replaces `a` by its remainder, and returns the quotient.
    pub fn reduce(&self, a: &mut Poly<R>, b: &[R::E]) -> Poly<R> {
        require_divisor(b);
        let ring = &self.base;
        let n = degree(b);
        let q;
        (q, *a) = if a.len() < b.len() {
            return Vec::new();
        } else if a.len() == n + 2 && n > 0 {
            // The usual step of Euclid's algorithm, in one pass.
            let inverse = ring.inv(&b[n]);
            let q1 = ring.mul(&a[n + 1], &inverse);
            let q = vec![ring.mul(&ring.sub(&a[n], &ring.mul(&q1, &b[n - 1])), &inverse), q1];
            a.truncate(n);
            ring.add_poly_product(a, &[ring.neg(&q[0]), ring.neg(&q[1])], b);
            (q, self.trimmed(std::mem::take(a)))
        } else if self.prefers_newton(a, b) {
            self.newton_division(a, b, Steps::OFF)
        } else {
            self.long_division(std::mem::take(a), b, Steps::OFF)
        };
        q
    }

    /// `(q, r)`, one term of `q` a round: `x^2 + 1 = (x + 1)*(x - 1) + 2`.
    pub fn long_division(&self, mut r: Poly<R>, b: &[R::E], steps: Steps) -> (Poly<R>, Poly<R>) {
        require_divisor(b);
        let ring = &self.base;
        let n = degree(b);
        let dividend = if steps.on() { self.term_forms(&r) } else { Vec::new() };
        let mut rounds = Vec::new();
        let inverse = ring.inv(&b[n]);
        let mut q = filled(ring.zero(), r.len().saturating_sub(n));
        let tail = self.truncated(b, n);
        for k in (0..q.len()).rev() {
            let Some(top) = r.pop().filter(|top| !ring.is_zero(top)) else { continue };
            budget::check();
            q[k] = ring.mul(&top, &inverse);
            ring.add_scaled(&mut r[k..], &tail, &ring.neg(&q[k]));
            if steps.on() {
                rounds.push([self.term_forms(&self.shifted(&self.scale(b, &q[k]), k)), self.term_forms(&r)]);
            }
        }
        if steps.records() {
            steps.record(Event::Division { dividend, divisor: self.form(b), quotient: self.form(&q), rounds });
        }
        (q, self.trimmed(r))
    }

    /// Reversed, the quotient is a quotient of series.
    fn newton_quotient(&self, a: &[R::E], b: &[R::E], steps: Steps) -> Poly<R> {
        let length = (a.len() + 1).saturating_sub(b.len());
        let [a, b] = [a, b].map(|a| self.reversed(high(a, a.len().saturating_sub(length))));
        show!(steps, "rev(A)", self.series_form(&a, length));
        show!(steps, "rev(B)", self.series_form(&b, length));
        let q = self.series_quotient(&a, &b, length, steps.nested());
        show!(steps, "rev(Q)", self.series_form(&q, length), "rev(A)/rev(B)");
        self.reversed(&self.padded(&q, length))
    }

    pub fn newton_division(&self, a: &[R::E], b: &[R::E], steps: Steps) -> (Poly<R>, Poly<R>) {
        require_divisor(b);
        let q = self.newton_quotient(a, b, steps);
        let n = degree(b);
        // The remainder has at most n coefficients, so it can be computed modulo x^N - 1 for any N >= n.
        let length = cycle_length(n);
        let ring = &self.base;
        let product = if q.len() > length {
            self.multiplier(b, cyclic(n))(&self.wrapped(&q, length), 0..n)
        } else {
            self.multiplier(b, cyclic(n))(&q, 0..n)
        };
        let mut r = self.wrapped(a, length);
        r.truncate(n);
        r.iter_mut().zip(&product).for_each(|(r, c)| *r = ring.sub(r, c));
        let r = self.trimmed(r);
        show!(steps, "Q", self.form(&q));
        show!(steps, "R", self.form(&r), "A - Q*B");
        (q, r)
    }

    /// `(q, r)` with `lc(b)^(deg a - deg b + 1)*a = q*b + r`, without any division. `q` is empty unless wanted.
    pub fn pseudo_division(&self, a: &[R::E], b: &[R::E], want_quotient: bool) -> (Poly<R>, Poly<R>) {
        require_divisor(b);
        let ring = &self.base;
        let n = degree(b);
        let mut r = copied(a);
        let mut q = Vec::new();
        let rounds = a.len().saturating_sub(n);
        let powers = ring.powers(&b[n], rounds + 1);
        for k in (0..rounds).rev() {
            let top = r.pop().unwrap_or_else(|| ring.zero());
            // Coefficients below x^k are scaled only when the divisor reaches them.
            r[k..]
                .iter_mut()
                .enumerate()
                .for_each(|(i, c)| *c = ring.mul(c, &powers[if i == 0 { rounds - k } else { 1 }]));
            ring.add_scaled(&mut r[k..], low(b, n), &ring.neg(&top));
            if want_quotient {
                q.push(ring.mul(&top, &powers[if n == 0 { rounds - 1 } else { k }]));
            }
        }
        (self.reversed(&q), self.trimmed(r))
    }
}

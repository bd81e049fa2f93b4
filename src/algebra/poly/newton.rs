//! Quotients of power series: by Newton's iteration in O(M(n)), and by ascending powers.
//!
//! Source: Modern Computer Algebra, 9.1.

use super::product::cyclic;
use super::{Poly, Polys, high, low};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::ntt::Extent;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

impl<R: Ring> Polys<R> {
    /// `(q, r)` with `a = q*b + x^n*r` and `deg q < n`: long division from the lowest power up.
    pub fn ascending_division(&self, a: &[R::E], b: &[R::E], n: usize, steps: Steps) -> (Poly<R>, Poly<R>) {
        let ring = &self.base;
        let inverse = ring.inv(&self.coefficient(b, 0));
        let mut r = self.padded(a, a.len().max(n + b.len()));
        let mut q = Vec::with_capacity(n);
        for k in 0..n {
            budget::check();
            q.push(ring.mul(&r[k], &inverse));
            ring.add_scaled(&mut r[k..], b, &ring.neg(&q[k]));
            row!(
                steps,
                "term" = self.form(&self.monomial(q[k].clone(), k)),
                "remainder" = Form::sum(self.term_forms(&r))
            );
        }
        (self.trimmed(q), self.trimmed(r.split_off(n)))
    }

    /// `a/b mod x^n`, each coefficient by one dot product.
    fn recurrent_quotient(&self, a: &[R::E], b: &[R::E], n: usize) -> Poly<R> {
        let ring = &self.base;
        let inverse = self.base.inv(&self.coefficient(b, 0));
        let reversed: Vec<R::E> = high(low(b, n), 1).iter().rev().cloned().collect_vec();
        let mut q: Vec<R::E> = Vec::with_capacity(n);
        for k in 0..n {
            budget::check();
            let overlap = k.min(reversed.len());
            let known = ring.dot(&q[k - overlap..], &reversed[reversed.len() - overlap..]);
            q.push(ring.mul(&ring.sub(&self.coefficient(a, k), &known), &inverse));
        }
        self.trimmed(q)
    }

    fn is_short(&self, b: &[R::E], n: usize) -> bool {
        let cutoff = self.base.cutoffs().newton;
        n < cutoff || b.len() < (cutoff / 8).max(8)
    }

    pub fn series_inverse(&self, b: &[R::E], n: usize) -> Poly<R> {
        if self.is_short(b, n) {
            self.recurrent_quotient(&self.one(), b, n)
        } else {
            self.newton_inverse(b, n, self.base.cutoffs().newton, Steps::OFF)
        }
    }

    /// `1/b mod x^n` by `g += g*(1 - b*g)`, which doubles the precision, from `start` coefficients.
    pub fn newton_inverse(&self, b: &[R::E], n: usize, start: usize, steps: Steps) -> Poly<R> {
        let g = if n <= start.max(1) {
            self.recurrent_quotient(&self.one(), b, n)
        } else {
            let half = n.div_ceil(2);
            let mut g = self.padded(&self.newton_inverse(b, half, start, steps), half);
            // The low half of b*g is known to be 1, so the top of the product may wrap around onto it.
            let by_g = self.multiplier(&g, cyclic(n));
            let error = by_g(low(b, n), half..n);
            g.extend(by_g(&error, 0..n - half).iter().map(|c| self.base.neg(c)));
            self.trimmed(g)
        };
        let k = n.next_power_of_two().ilog2();
        if k == 0 {
            show!(steps, "G0", self.series_form(&g, n), "the inverse of the constant term");
        } else {
            let last = || Form::symbol(format!("G{}", k - 1));
            let factor = || Form::from(2).plus(Form::symbol("P").times(last()).negated());
            show!(steps, format!("G{k}"), self.series_form(&g, n), "{}", last().times(factor()));
        }
        g
    }

    /// `a/b mod x^n`. The last step of the iteration is applied to the quotient itself (Karp and Markstein).
    pub fn series_quotient(&self, a: &[R::E], b: &[R::E], n: usize, steps: Steps) -> Poly<R> {
        if n == 0 {
            return Vec::new();
        }
        if steps.on() {
            title!(steps, "Newton's iteration for the inverse of P = {}", self.series_form(b, n));
            return self.mul_low(a, &self.newton_inverse(b, n, 1, steps), n);
        }
        if self.is_short(b, n) {
            return self.recurrent_quotient(a, b, n);
        }
        let half = n.div_ceil(2);
        let by_inverse = self.multiplier(&self.series_inverse(b, half), Extent::Whole(2 * half));
        let mut q = by_inverse(low(a, half), 0..half);
        let known = self.multiplier(&q, cyclic(n))(low(b, n), half..n);
        q.extend(by_inverse(&self.sub(high(low(a, n), half), &known), 0..n - half));
        self.trimmed(q)
    }
}

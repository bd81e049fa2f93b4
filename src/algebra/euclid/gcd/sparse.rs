//! The front for gcds in several variables: it takes off what is easy, and leaves the rest to the ring's hook.

use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::euclid::pseudo::{self, Divisor};
use crate::algebra::integer::gcd_word;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;

impl<R: Gcd> Gcd for Sparses<R> {
    /// With its leading coefficient in normal form.
    fn gcd(&self, a: &Self::E, b: &Self::E) -> Self::E {
        if a.is_empty() || b.is_empty() || a == b {
            return self.normal(if a.is_empty() { b } else { a });
        }
        let (a_low, b_low) = (a.valuations(), b.valuations());
        let common = if a.len() == 1 || b.len() == 1 {
            self.constant(self.numeric_content(a.coefficients.iter().chain(&b.coefficients)))
        } else {
            // Exponents are divided by their gcd, so that x^(10^9) - 1 costs nothing.
            let stride = |i: usize| {
                a.terms()
                    .map(|(m, _)| m[i] - a_low[i])
                    .chain(b.terms().map(|(m, _)| m[i] - b_low[i]))
                    .try_fold(0, |g, e| match gcd_word(g, e.into()) {
                        1 => None,
                        common => Some(common),
                    })
                    .unwrap_or(1)
                    .max(1) as u32
            };
            let strides: Vec<u32> = (0..self.arity).map(stride).collect_vec();
            let deflated = |a: &Self::E, low: &[u32]| {
                a.clone().with_exponents(|i, e| if strides[i] == 1 { e - low[i] } else { (e - low[i]) / strides[i] })
            };
            self.deflated_gcd(&deflated(a, &a_low), &deflated(b, &b_low)).with_exponents(|i, e| e * strides[i])
        };
        self.normal(&common.with_exponents(|i, e| e + a_low[i].min(b_low[i])))
    }

    fn unit(&self, a: &Self::E) -> Self::E {
        a.coefficients.first().map_or_else(|| self.one(), |lc| self.constant(self.base.unit(lc)))
    }
}

impl<R: Gcd> Sparses<R> {
    pub fn normal(&self, a: &Sparse<R::E>) -> Sparse<R::E> {
        let unit = self.unit(a);
        if self.is_one(&unit) { a.clone() } else { self.scale(a, &self.base.inv(&unit.coefficients[0])) }
    }

    /// The exact quotient, through the dense algorithms where they apply.
    pub fn quotient(&self, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<Sparse<R::E>> {
        if self.arity != 1 || b.len() < 16 || a.degree(0).max(b.degree(0)) as usize > 16 * (a.len() + b.len()) {
            return self.divide(a, b);
        }
        Some(self.of_dense(&self.base.poly_quotient(&self.dense(a, 0), &self.dense(b, 0))?, 0))
    }

    /// Both divided by their gcd.
    pub fn cancelled(&self, a: Sparse<R::E>, b: Sparse<R::E>) -> [Sparse<R::E>; 2] {
        if self.is_one(&b) {
            return [a, b];
        }
        if !b.is_constant()
            && let Some(q) = self.quotient(&a, &b)
        {
            return [q, self.one()];
        }
        let common = self.gcd(&a, &b);
        if self.is_one(&common) { [a, b] } else { [a, b].map(|a| self.div(&a, &common)) }
    }

    pub fn numeric_content<'a>(&self, coefficients: impl IntoIterator<Item = &'a R::E>) -> R::E {
        let mut common = self.base.zero();
        for c in coefficients {
            common = self.base.gcd(&common, c);
            if self.base.is_one(&common) {
                break;
            }
        }
        common
    }

    /// The gcd of many, shortest first.
    pub fn gcd_of_all(&self, mut parts: Vec<Sparse<R::E>>) -> Sparse<R::E> {
        parts.arrange_by_key(Sparse::len);
        let mut common = self.zero();
        for part in &parts {
            if self.is_one(&common) {
                break;
            }
            if common.len() < 2 || self.divide(part, &common).is_none() {
                common = self.gcd(&common, part);
            }
        }
        common
    }

    /// The gcd of the coefficients of the powers of one variable.
    pub fn content_in(&self, a: &Sparse<R::E>, variable: usize) -> Sparse<R::E> {
        self.gcd_of_all(a.collected(variable).into_iter().map(|(_, c)| c).collect_vec())
    }

    pub fn primitive_in(&self, a: &Sparse<R::E>, variable: usize) -> Sparse<R::E> {
        self.normal(&self.div(a, &self.content_in(a, variable)))
    }

    fn deflated_gcd(&self, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Sparse<R::E> {
        let (in_a, in_b) = (a.variables(), b.variables());
        let shared_content = |variable: usize| {
            self.gcd_of_all(
                a.collected(variable).into_iter().chain(b.collected(variable)).map(|(_, c)| c).collect_vec(),
            )
        };
        if let Some(&lonely) = in_a.iter().chain(&in_b).find(|i| !in_a.contains(i) || !in_b.contains(i)) {
            return shared_content(lonely);
        }
        if let [only] = in_a[..] {
            let gcd = Polys::new(self.base.clone()).any_gcd(&self.dense(a, only), &self.dense(b, only));
            return self.scale(
                &self.of_dense(&gcd, only),
                &self.numeric_content(a.coefficients.iter().chain(&b.coefficients)),
            );
        }
        // A main variable with a small leading coefficient keeps the interpolated multiple of the gcd small.
        let cost = |i: usize| {
            [a, b]
                .map(|a| {
                    let top = a.degree(i);
                    (a.terms().filter(|(m, _)| m[i] == top).count(), top > 1000)
                })
                .into_iter()
                .min()
                .map(|(terms, long)| (long, terms))
        };
        let mut order = in_a;
        let main = (0..order.len()).min_by_key(|&k| cost(order[k])).unwrap_or(0);
        order[..=main].rotate_right(1);
        let ring = Sparses::new(self.base.clone(), order.len());
        let left = a.permuted(&order);
        let right = b.permuted(&order);
        let primitive = self.base.sparse_gcd(&left, &right).unwrap_or_else(|| {
            let sequence = pseudo::sequence(
                &Polys::new(ring.clone()),
                &left.split(0),
                &right.split(0),
                Divisor::Subresultant,
                Steps::OFF,
            );
            ring.primitive_in(&ring.joined(&sequence.remainders[sequence.remainders.len() - 1], 0), 0)
        });
        self.mul(&primitive.unpermuted(&order, self.arity), &shared_content(order[0]))
    }
}

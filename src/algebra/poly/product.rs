//! The front for products: the ring's own hook, else Karatsuba, else the schoolbook.
//!
//! Cost: O(n^1.59) without a hook. Source: Modern Computer Algebra, 8.1.

use super::{Poly, Polys, low};
use crate::algebra::budget::{self, Limit, filled};
use crate::algebra::ntt::{Extent, Summand};
use crate::algebra::ring::{Multiplier, Ring};
use crate::algebra::steps::Steps;

impl<R: Ring> Polys<R> {
    pub fn mul(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        budget::check();
        Limit::Degree.admit((a.len() + b.len()) / 2);
        match self.base.poly_product(a, b) {
            Some(product) => self.trimmed(product),
            None => self.karatsuba(a, b, self.base.cutoffs().karatsuba, Steps::OFF),
        }
    }

    pub fn schoolbook(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let mut product = filled(self.base.zero(), (a.len() + b.len()).saturating_sub(1));
        for (index, part) in short.chunks(256).enumerate() {
            budget::check();
            self.base.add_poly_product(&mut product[256 * index..], part, long);
        }
        self.trimmed(product)
    }

    /// The product `a*b` modulo `x^n`.
    pub fn mul_low(&self, a: &[R::E], b: &[R::E], n: usize) -> Poly<R> {
        let mut product = self.mul(low(a, n), low(b, n));
        product.truncate(n);
        self.trimmed(product)
    }

    /// `a -= q*b`, which may leave zeros on top.
    pub fn subtract_product(&self, a: &mut Vec<R::E>, q: &[R::E], b: &[R::E]) {
        if let [q0, q1] = q {
            a.resize(a.len().max(b.len() + 1), self.base.zero());
            return self.base.add_poly_product(a, &[self.base.neg(q0), self.base.neg(q1)], b);
        }
        *a = self.sub(a, &self.mul(q, b));
    }

    /// Sums of products with shared operands. No term may be subtracted.
    pub fn sums_of_products(&self, operands: &[&[R::E]], sums: &[&[Summand]]) -> Vec<Poly<R>> {
        match self.base.poly_sums(operands, sums) {
            Some(results) => results.into_iter().map(|sum| self.trimmed(sum)).collect(),
            None => sums
                .iter()
                .map(|sum| self.sum(sum.iter().map(|term| self.mul(operands[term.left], operands[term.right]))))
                .collect(),
        }
    }

    /// `a mod (x^n - 1)`, with exactly `n` coefficients.
    pub fn wrapped(&self, a: &[R::E], n: usize) -> Vec<R::E> {
        let mut total = self.padded(a, n);
        a.chunks(n).skip(1).for_each(|turn| self.accumulate(&mut total, turn, 0));
        total
    }

    /// Prepares for many products by `b`.
    pub fn multiplier(&self, b: &[R::E], extent: Extent) -> Multiplier<R::E> {
        self.base.poly_multiplier(b, extent).unwrap_or_else(|| {
            let ring = self.clone();
            let b = b.to_vec();
            Box::new(move |a, range| {
                let product = match extent {
                    Extent::Cyclic(n) if a.len() + b.len() > n + range.start + 1 => ring.wrapped(&ring.mul(a, &b), n),
                    _ => ring.mul_low(a, &b, range.end),
                };
                ring.padded(super::high(&product, range.start), range.len())
            })
        })
    }
}

/// The shortest cyclic extent with at least `n` coefficients.
pub fn cyclic(n: usize) -> Extent {
    Extent::Cyclic(cycle_length(n))
}

pub fn cycle_length(n: usize) -> usize {
    n.next_power_of_two().max(16)
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::Int;
    use crate::algebra::poly::{Poly, Polys};
    use crate::algebra::ring::{BigModulus, Integers, Ring, Word};
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::{PRIMES, polynomial};
    use fastrand::Rng;

    /// With nothing but the ring's `add` and `mul`.
    fn naive_product<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E]) -> Poly<R> {
        let mut product = vec![polys.base.zero(); a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            for (j, y) in b.iter().enumerate() {
                product[i + j] = polys.base.add(&product[i + j], &polys.base.mul(x, y));
            }
        }
        polys.trimmed(product)
    }

    fn check_products<R: Ring>(ring: R, lengths: &[usize], bits: usize) {
        let polys = Polys::new(ring);
        let mut random = Rng::with_seed(1);
        for (&m, &n) in lengths.iter().zip(lengths.iter().rev()).chain(lengths.iter().zip(lengths)) {
            let (a, b) = (polynomial(&polys, &mut random, m, bits), polynomial(&polys, &mut random, n, bits));
            let expected = naive_product(&polys, &a, &b);
            assert_eq!(polys.mul(&a, &b), expected, "{} with lengths {m} and {n}", polys.name());
            assert_eq!(polys.karatsuba(&a, &b, 4, Steps::OFF), expected);
            assert_eq!(polys.mul(&a, &a), naive_product(&polys, &a, &a));
        }
    }

    #[test]
    fn polynomial_products_match_the_definition() {
        for m in PRIMES.into_iter().chain([1 << 63, u64::MAX]) {
            check_products(Word::new(m), &[1, 2, 3, 5, 31, 33, 55, 57, 64, 65, 129, 200, 513], 70);
        }
        check_products(BigModulus { m: (Int::ONE << 127) - 1 }, &[1, 5, 7, 40, 130], 130);
        for bits in [1, 30, 64, 200] {
            check_products(Integers, &[1, 5, 6, 7, 9, 40, 130], bits);
        }
    }
}

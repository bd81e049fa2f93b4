//! Arithmetic modulo one fixed polynomial, with its reciprocal and transforms computed once.
//!
//! Cost: O(M(n)) for a product. Source: Modern Computer Algebra, 9.1.

use super::product::{cycle_length, cyclic};
use super::{Poly, Polys, degree, high};
use crate::algebra::integer::Int;
use crate::algebra::ntt::Extent;
use crate::algebra::parallel;
use crate::algebra::ring::growth::Algebra;
use crate::algebra::ring::{Multiplier, Ring};

pub struct Residues<R: Ring> {
    pub ring: Polys<R>,
    pub modulus: Poly<R>,
    /// Products by `x^2n quo modulus` and by the modulus, for Barrett's reduction.
    barrett: Option<[Multiplier<R::E>; 2]>,
    /// For a small modulus: entry `n*j + i` is coefficient `j` of `x^(n + i)`, so that a reduction is `n` dot products.
    folds: Vec<R::E>,
}

/// The degree up to which the table is faster than long division, in a ring whose elements do not grow.
const TABLE_CUTOFF: usize = 16;

fn fold_table<R: Ring>(ring: &Polys<R>, modulus: &[R::E]) -> Vec<R::E> {
    let n = degree(modulus);
    let base = &ring.base;
    let monic = ring.monic(modulus);
    let mut folds = vec![base.zero(); n * n];
    for i in 0..n {
        let top = base.neg(&if i == 0 { base.one() } else { folds[n * (n - 1) + i - 1].clone() });
        for j in 0..n {
            let term = base.mul(&top, &monic[j]);
            folds[n * j + i] = if i * j == 0 { term } else { base.add(&term, &folds[n * (j - 1) + i - 1]) };
        }
    }
    folds
}

impl<R: Ring> Residues<R> {
    pub fn new(ring: &Polys<R>, modulus: &[R::E]) -> Self {
        let n = degree(modulus);
        let barrett = (n >= ring.base.cutoffs().newton / 3).then(|| {
            let reciprocal = ring.quo(&ring.monomial(ring.base.one(), 2 * n), modulus);
            [ring.multiplier(&reciprocal, Extent::Whole(2 * n)), ring.multiplier(modulus, cyclic(n))]
        });
        let is_small = n <= TABLE_CUTOFF && barrett.is_none() && ring.base.cutoffs().half_gcd < usize::MAX;
        let folds = if is_small { fold_table(ring, modulus) } else { Vec::new() };
        Residues { ring: ring.clone(), modulus: modulus.to_vec(), barrett, folds }
    }

    pub fn reduce(&self, mut a: Poly<R>) -> Poly<R> {
        let n = degree(&self.modulus);
        while self.barrett.is_some() && a.len() > 2 * n {
            let top = a.split_off(a.len() - 2 * n);
            a.extend(self.reduce(top));
            a = self.ring.trimmed(a);
        }
        match &self.barrett {
            Some([by_reciprocal, by_modulus]) if a.len() > n + 8 && a.len() <= 2 * n => {
                let product = by_modulus(&by_reciprocal(high(&a, n), n..a.len()), 0..n);
                self.ring.sub(&self.ring.wrapped(&a, cycle_length(n))[..n], &product)
            }
            _ if !self.folds.is_empty() && (n + 1..=2 * n).contains(&a.len()) => {
                let base = &self.ring.base;
                let (low, high) = a.split_at_mut(n);
                for (c, folds) in low.iter_mut().zip(self.folds.chunks(n)) {
                    *c = base.add(c, &base.dot(high, folds));
                }
                a.truncate(n);
                self.ring.trimmed(a)
            }
            _ => {
                self.ring.reduce(&mut a, &self.modulus);
                a
            }
        }
    }

    pub fn mul(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        self.reduce(self.ring.mul(a, b))
    }

    pub fn pow(&self, a: &Poly<R>, exponent: &Int) -> Poly<R> {
        let (ring, relation) = (&self.ring.base, &self.modulus[..]);
        let algebra = Algebra { ring, dimension: degree(relation), relation, coordinates: Vec::as_slice };
        algebra.power(&self.reduce(a.clone()), exponent, || self.reduce(self.ring.one()), |a, b| self.mul(a, b))
    }

    /// `1, a, ..., a^(count - 1)`, for a reduced `a`.
    pub fn powers(&self, a: &[R::E], count: usize) -> Vec<Poly<R>> {
        let n = degree(&self.modulus);
        let mut powers = vec![self.reduce(self.ring.one()), a.to_vec()];
        while powers.len() < count {
            // Each round multiplies every power by the highest one, so that its products are independent.
            let known = powers.len() - 1;
            let top = &powers[powers.len() - 1];
            let fresh = known.min(count - powers.len());
            let by_top = self.ring.multiplier(top, Extent::Whole(2 * n));
            let next = parallel::map(fresh, fresh * n * 100, |k| {
                self.reduce(self.ring.trimmed(by_top(&powers[k + 1], 0..2 * n)))
            });
            powers.extend(next);
        }
        powers.truncate(count);
        powers
    }
}

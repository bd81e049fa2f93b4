//! Product trees, for remainders by many moduli at once and for the way back.
//!
//! Cost: O(M(n) log n). Source: Modern Computer Algebra, 10.1 and 10.3.

use super::Euclidean;
use crate::algebra::{budget, parallel};

pub struct ProductTree<R: Euclidean> {
    ring: R,
    /// The moduli, then the products of pairs, and so on up to the product of all.
    levels: Vec<Vec<R::E>>,
}

impl<R: Euclidean> ProductTree<R> {
    /// There must be at least one modulus.
    pub fn new(ring: &R, moduli: Vec<R::E>) -> Self {
        let mut tree = ProductTree { ring: ring.clone(), levels: vec![moduli] };
        while let Some(level) = tree.levels.last().filter(|level| level.len() > 1) {
            let next = tree.each(level.len().div_ceil(2), |i| match level.get(2 * i + 1) {
                Some(right) => ring.mul(&level[2 * i], right),
                None => level[2 * i].clone(),
            });
            tree.levels.push(next);
        }
        tree
    }

    fn each(&self, count: usize, task: impl Fn(usize) -> R::E + Sync) -> Vec<R::E> {
        parallel::map(count, 16 * self.levels[0].len(), |i| {
            budget::check();
            task(i)
        })
    }

    pub fn product(&self) -> &R::E {
        &self.levels[self.levels.len() - 1][0]
    }

    /// `a` modulo the products of `2^level` consecutive moduli.
    pub fn remainders(&self, a: &R::E, level: usize) -> Vec<R::E> {
        self.levels
            .iter()
            .skip(level)
            .rev()
            .fold(vec![a.clone()], |above, level| self.each(level.len(), |i| self.ring.rem(&above[i / 2], &level[i])))
    }

    /// The product of all the other moduli, modulo each one.
    pub fn cofactors(&self) -> Vec<R::E> {
        self.levels.iter().rev().fold(vec![self.ring.one()], |above, level| {
            self.each(level.len(), |i| match level.get(i ^ 1) {
                Some(sibling) => {
                    self.ring.rem(&self.ring.mul(&self.ring.rem(&above[i / 2], &level[i]), sibling), &level[i])
                }
                None => above[i / 2].clone(),
            })
        })
    }

    /// The sum of `weights[i]` times the product of the moduli other than the i-th.
    pub fn combine(&self, weights: Vec<R::E>) -> R::E {
        let ring = &self.ring;
        let mut total = self.levels[..self.levels.len() - 1].iter().fold(weights, |sums, level| {
            self.each(level.len().div_ceil(2), |i| match level.get(2 * i + 1) {
                Some(right) => ring.add(&ring.mul(&sums[2 * i], right), &ring.mul(&sums[2 * i + 1], &level[2 * i])),
                None => sums[2 * i].clone(),
            })
        });
        total.swap_remove(0)
    }
}

//! Products and exact quotients of sparse polynomials, with each monomial packed into one number.
//!
//! Cost: O(s*t) operations for s and t terms, and a logarithm more on a heap. Source: Monagan and Pearce, Sparse
//! polynomial division using a heap, 2011.

use super::Polys;
use super::sparse::{Sparse, Sparses};
use crate::algebra::budget::{self, Limit};
use crate::algebra::error::raise;
use crate::algebra::integer::{Natural, gcd_word};
use crate::algebra::ring::Ring;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// A monomial in mixed radix: sums of keys are products of monomials, and the order is kept.
trait Key: num_integer::Integer + Clone + std::hash::Hash + From<u64> + ToPrimitive {}
impl Key for u64 {}
impl Key for Natural {}

fn keys<K: Key, E: Clone>(a: &Sparse<E>, radices: &[u64]) -> Vec<K> {
    a.terms()
        .map(|(monomial, _)| {
            monomial.iter().zip(radices).fold(K::zero(), |key, (&e, &radix)| key * radix.into() + u64::from(e).into())
        })
        .collect()
}

fn unpack<K: Key>(mut key: K, radices: &[u64], monomial: &mut [u32]) {
    for (exponent, &radix) in monomial.iter_mut().zip(radices).rev() {
        let digit;
        (key, digit) = key.div_rem(&radix.into());
        *exponent = digit.to_u32().unwrap_or_else(|| raise(error!(Limit, "an exponent would be above {}", u32::MAX)));
    }
}

/// The number of monomials below these radices.
fn volume(radices: &[u64]) -> Option<u64> {
    radices.iter().try_fold(1u64, |volume, &radix| volume.checked_mul(radix))
}

impl<R: Ring> Sparses<R> {
    fn unpacked<K: Key>(&self, terms: impl Iterator<Item = (K, R::E)>, radices: &[u64]) -> Sparse<R::E> {
        let mut result = self.zero();
        let mut monomial = vec![0; self.arity];
        for (key, c) in terms.filter(|(_, c)| !self.base.is_zero(c)) {
            unpack(key, radices, &mut monomial);
            result.push(&monomial, c);
        }
        result
    }

    pub(super) fn packed_product(&self, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Sparse<R::E> {
        let (a, b) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if a.len() <= 1 {
            let Some((monomial, c)) = a.terms().next() else { return self.zero() };
            let too_large = || raise(error!(Limit, "an exponent would be above {}", u32::MAX));
            return self.scale(b, c).with_exponents(|i, e| e.checked_add(monomial[i]).unwrap_or_else(too_large));
        }
        let radices: Vec<u64> = (0..self.arity).map(|i| u64::from(a.degree(i)) + u64::from(b.degree(i)) + 1).collect();
        if volume(&radices).is_none() {
            return self.hashed_product::<Natural>(a, b, &radices);
        }
        self.dense_product(a, b, &radices).unwrap_or_else(|| self.hashed_product::<u64>(a, b, &radices))
    }

    /// Kronecker's substitution, down to one variable; `None` if that leaves mostly zeros. The keys of a homogeneous
    /// polynomial are evenly spaced, so the gaps that all keys share are closed.
    fn dense_product(&self, a: &Sparse<R::E>, b: &Sparse<R::E>, radices: &[u64]) -> Option<Sparse<R::E>> {
        let keys = [a, b].map(|a| keys::<u64, _>(a, radices));
        let mut gaps = keys.iter().flat_map(|keys| keys.windows(2).map(|pair| pair[0] - pair[1]));
        let stride = gaps.try_fold(0, |g, gap| Some(gcd_word(g, gap)).filter(|&g| g > 1)).unwrap_or(1);
        let lowest = keys.each_ref().map(|keys| keys[keys.len() - 1]);
        let place = |side: usize, key: u64| ((key - lowest[side]) / stride) as usize;
        if place(0, keys[0][0]) + place(1, keys[1][0]) >= (a.len() * b.len() / 4).min(1 << 24) {
            return None;
        }
        let [a, b] = [(0, a), (1, b)].map(|(side, a)| {
            let mut dense = vec![self.base.zero(); place(side, keys[side][0]) + 1];
            keys[side].iter().zip(&a.coefficients).for_each(|(&key, c)| dense[place(side, key)] = c.clone());
            dense
        });
        let terms = Polys::new(self.base.clone()).mul(&a, &b).into_iter().enumerate().rev();
        Some(self.unpacked(terms.map(|(k, c)| (lowest[0] + lowest[1] + stride * k as u64, c)), radices))
    }

    fn hashed_product<K: Key>(&self, a: &Sparse<R::E>, b: &Sparse<R::E>, radices: &[u64]) -> Sparse<R::E> {
        let right = keys::<K, _>(b, radices);
        let mut sums = FxHashMap::<K, R::E>::default();
        for (key, c) in keys::<K, _>(a, radices).into_iter().zip(&a.coefficients) {
            budget::check();
            Limit::Terms.admit(sums.len());
            for (other, d) in right.iter().zip(&b.coefficients) {
                self.base.add_product(
                    sums.entry(key.clone() + other.clone()).or_insert_with(|| self.base.zero()),
                    c,
                    d,
                );
            }
        }
        let mut terms: Vec<(K, R::E)> = sums.into_iter().collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        self.unpacked(terms.into_iter(), radices)
    }

    pub(super) fn packed_quotient(&self, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<Sparse<R::E>> {
        if a.is_empty() || b.is_empty() {
            return (!b.is_empty()).then(|| self.zero());
        }
        let divides = |j: usize, i: usize| a.monomial(i).iter().zip(b.monomial(j)).all(|(e, f)| e >= f);
        if b.len() == 1 {
            let quotients = (0..a.len())
                .map(|i| divides(0, i).then(|| self.base.divide(&a.coefficients[i], &b.coefficients[0])).flatten());
            return Some(
                a.with_coefficients(quotients.collect::<Option<_>>()?).with_exponents(|i, e| e - b.monomial(0)[i]),
            );
        }
        if a.len() == 1 || !divides(0, 0) || !divides(b.len() - 1, a.len() - 1) {
            return None;
        }
        let degrees = a.degrees();
        let room: Vec<u32> = degrees.iter().zip(b.degrees()).map(|(e, f)| e.checked_sub(f)).collect::<Option<_>>()?;
        let radices: Vec<u64> = degrees.iter().map(|&e| u64::from(e) + 1).collect();
        if volume(&radices).is_some() {
            self.heap_quotient::<u64>(a, b, &radices, &room)
        } else {
            self.heap_quotient::<Natural>(a, b, &radices, &room)
        }
    }

    /// Cancels the leading term of the remainder until none is left; `room` bounds the degrees of the quotient.
    /// The terms of `a` come in order, so only those that a subtraction creates go through the heap.
    fn heap_quotient<K: Key>(
        &self,
        a: &Sparse<R::E>,
        b: &Sparse<R::E>,
        radices: &[u64],
        room: &[u32],
    ) -> Option<Sparse<R::E>> {
        let (mut original, divisor) = (keys::<K, _>(a, radices), keys::<K, _>(b, radices));
        let mut remainder: FxHashMap<K, R::E> = original.iter().cloned().zip(a.coefficients.iter().cloned()).collect();
        let mut created = BinaryHeap::new();
        let mut q = self.zero();
        let mut monomial = vec![0; self.arity];
        original.reverse();
        while let Some(key) = if created.peek() > original.last() { created.pop() } else { original.pop() } {
            let Some(top) = remainder.remove(&key).filter(|c| !self.base.is_zero(c)) else { continue };
            budget::check();
            Limit::Terms.admit(q.len());
            unpack(key.clone(), radices, &mut monomial);
            for ((e, f), room) in monomial.iter_mut().zip(b.monomial(0)).zip(room) {
                *e = e.checked_sub(*f).filter(|e| e <= room)?;
            }
            let c = self.base.divide(&top, &b.coefficients[0])?;
            let shift = key - divisor[0].clone();
            let negated = self.base.neg(&c);
            for (other, d) in divisor.iter().zip(&b.coefficients).skip(1) {
                let entry = remainder.entry(shift.clone() + other.clone()).or_insert_with_key(|key| {
                    created.push(key.clone());
                    self.base.zero()
                });
                self.base.add_product(entry, &negated, d);
            }
            q.push(&monomial, c);
        }
        Some(q)
    }
}

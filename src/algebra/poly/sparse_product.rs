//! Products and exact quotients of sparse polynomials, with each monomial packed into one number.
//!
//! Cost: O(s*t) operations for s and t terms, and a logarithm more on a heap. Source: Monagan and Pearce, Sparse
//! polynomial division using a heap, 2011.

use super::Polys;
use super::cells::Operand;
use super::sparse::{Sparse, Sparses};
use super::word_product::{self, Division, Product};
use crate::algebra::budget::{self, Limit};
use crate::algebra::error::raise;
use crate::algebra::integer::{Int, Natural, gcd_word};
use crate::algebra::ring::{BigModulus, Integers, Ring};
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// The number of products from which packing the terms into words pays.
const LEAST_IN_WORDS: usize = 100;

/// The length at which a quotient is checked for how far it has yet to go.
const LONG_QUOTIENT: usize = 1 << 12;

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

pub fn exponent_sum(exponents: impl IntoIterator<Item = u32>) -> u32 {
    exponents.into_iter().try_fold(0, u32::checked_add).unwrap_or_else(exponent_overflow)
}

fn exponent_overflow() -> u32 {
    raise(error!(Limit, "an exponent would be above {}", u32::MAX))
}

fn unpack<K: Key>(mut key: K, radices: &[u64], monomial: &mut [u32]) {
    for (exponent, &radix) in monomial.iter_mut().zip(radices).rev() {
        let digit;
        (key, digit) = key.div_rem(&radix.into());
        *exponent = digit.to_u32().unwrap_or_else(exponent_overflow);
    }
}

/// The number of monomials below these radices.
fn volume(radices: &[u64]) -> Option<u64> {
    radices.iter().try_fold(1u64, |volume, &radix| volume.checked_mul(radix))
}

fn operand<'a, E: Clone>(a: &'a Sparse<E>, coefficients: &'a [Int]) -> Operand<'a> {
    Operand { arity: a.arity, exponents: a.exponents(), coefficients }
}

impl Sparses<Integers> {
    /// The sum of `sign*a*b`.
    pub fn sum_of_products(&self, terms: &[(i64, &Sparse<Int>, &Sparse<Int>)]) -> Sparse<Int> {
        let terms = || terms.iter().filter(|(_, a, b)| !a.is_empty() && !b.is_empty());
        let products: Vec<Product> =
            terms().map(|&(sign, a, b)| Product { sign, factors: [a, b].map(Operand::of) }).collect();
        (products.len() > 1 && self.arity > 0)
            .then(|| word_product::sum(&products))
            .flatten()
            .unwrap_or_else(|| self.sum(terms().map(|&(sign, a, b)| self.negated_if(sign < 0, self.mul(a, b)))))
    }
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

            return self
                .scale(b, c)
                .with_exponents(|i, e| e.checked_add(monomial[i]).unwrap_or_else(exponent_overflow));
        }
        let radices: Vec<u64> =
            a.degrees().iter().zip(b.degrees()).map(|(&e, f)| u64::from(e) + u64::from(f) + 1).collect();
        let work = a.len() * b.len();
        let lifts = (work >= LEAST_IN_WORDS)
            .then(|| self.base.lifted(&a.coefficients).zip(self.base.lifted(&b.coefficients)))
            .flatten();
        let products =
            lifts.as_ref().map(|(left, right)| [Product { sign: 1, factors: [operand(a, left), operand(b, right)] }]);
        // Beside a product of words, a coefficient of a dense product costs about this much.
        let dearer = |[product]: &[Product; 1]| {
            let bits = product.factors[0].height() + product.factors[1].height();
            Some((60 + 3 * bits as usize) / word_product::limbs_of(&[*product])?.cost)
        };
        let longest = work / products.as_ref().and_then(dearer).unwrap_or(4).max(4);
        let fits_a_word = volume(&radices).is_some();
        let in_words = || Some(self.of_integers(word_product::sum(&products?)?));
        fits_a_word.then(|| self.dense_product(a, b, &radices, longest)).flatten().or_else(in_words).unwrap_or_else(
            || {
                if fits_a_word {
                    self.hashed_product::<u64>(a, b, &radices)
                } else {
                    self.hashed_product::<Natural>(a, b, &radices)
                }
            },
        )
    }

    fn of_integers(&self, a: Sparse<Int>) -> Sparse<R::E> {
        if self.base.characteristic() == Int::ZERO { a.converted(|c| self.base.of_integer(c)) } else { self.image(&a) }
    }

    /// Kronecker's substitution, down to one variable; `None` if that passes `longest` coefficients. The keys of a
    /// homogeneous polynomial are evenly spaced, so the gaps that all keys share are closed.
    fn dense_product(
        &self,
        a: &Sparse<R::E>,
        b: &Sparse<R::E>,
        radices: &[u64],
        longest: usize,
    ) -> Option<Sparse<R::E>> {
        let keys = [a, b].map(|a| keys::<u64, _>(a, radices));
        let mut gaps = keys.iter().flat_map(|keys| keys.windows(2).map(|pair| pair[0] - pair[1]));
        let stride = gaps
            .try_fold(0, |g, gap| match gcd_word(g, gap) {
                0 | 1 => None,
                common => Some(common),
            })
            .unwrap_or(1);
        let lowest = keys.each_ref().map(|keys| keys[keys.len() - 1]);
        let place = |side: usize, key: u64| ((key - lowest[side]) / stride) as usize;
        if place(0, keys[0][0]) + place(1, keys[1][0]) >= longest.min(1 << 24) {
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
        if a.len() >= LEAST_IN_WORDS
            && b.len() >= 4
            && self.base.characteristic() == Int::ZERO
            && let Some((top, bottom)) = self.base.lifted(&a.coefficients).zip(self.base.lifted(&b.coefficients))
        {
            match word_product::quotient(operand(a, &top), operand(b, &bottom), &radices, &room) {
                Division::Exact(q) => return Some(self.of_integers(q)),
                Division::Inexact => return None,
                Division::Unsuited => {}
            }
        }
        if volume(&radices).is_some() {
            self.heap_quotient::<u64>(a, b, &radices, &room)
        } else {
            self.heap_quotient::<Natural>(a, b, &radices, &room)
        }
    }

    /// Whether the values at one point suggest that `b` divides `a`; `None` if they refute it.
    fn may_divide(&self, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<bool> {
        let over_z = |factor: &Sparse<R::E>| {
            Some(factor.with_coefficients(self.base.lifted(&factor.coefficients)?.into_owned()))
        };
        let is_testable = self.base.characteristic() == Int::ZERO && b.total_degree() <= 1000;
        let Some((a, b)) = is_testable.then(|| over_z(a).zip(over_z(b))).flatten() else { return Some(false) };
        let mut random = fastrand::Rng::with_seed(1);
        let point: Vec<Int> = (0..self.arity).map(|_| random.u64(1 << 40..1 << 41).into()).collect();
        let m = Sparses::new(Integers, self.arity).value_at(&b, &point).abs();
        if m.bits() < 20 {
            return Some(false);
        }
        (Sparses::new(BigModulus { m }, self.arity).value_at(&a, &point) == Int::ZERO).then_some(true)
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
            if q.len() == LONG_QUOTIENT {
                // What is left cannot vanish before it meets the next term of `a`.
                let gap = key.clone() - original.last().cloned().unwrap_or_else(K::zero);
                let ahead = gap / (divisor[0].clone() - divisor[b.len() - 1].clone());
                let ahead = ahead.to_usize().unwrap_or(usize::MAX);
                if ahead > LONG_QUOTIENT && self.may_divide(a, b)? {
                    Limit::Terms.admit(ahead);
                }
            }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::sparse;
    use fastrand::Rng;

    #[test]
    fn words_agree_with_integers_at_every_density_and_size() {
        let mut random = Rng::with_seed(4);
        for (arity, degree, terms) in [(2, 12, 150), (3, 9, 300), (4, 5, 90), (5, 40, 20), (9, 200, 70), (30, 30, 12)] {
            for [left, right] in [[3, 3], [62, 63], [64, 20], [200, 130], [1700, 1700]] {
                let ring = Sparses::new(Integers, arity);
                let terms = if left > 1000 { 12 } else { terms };
                let [a, b] = [left, right].map(|bits| sparse(&mut random, arity, degree, terms, bits));
                let product = ring.hashed_product::<Natural>(&a, &b, &vec![2 * u64::from(degree) + 1; arity]);
                assert_eq!(ring.mul(&a, &b), product);
                assert_eq!(ring.sum_of_products(&[(1, &a, &b), (-1, &b, &a), (-1, &a, &b)]), ring.neg(&product));
                assert_eq!(ring.divide(&product, &b).as_ref(), Some(&a));
                assert_eq!(ring.divide(&ring.add(&product, &a), &b), None);
            }
        }
    }
}

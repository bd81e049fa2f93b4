//! Z/m for every modulus below 2^64.

use super::{Cutoffs, Multiplier, Ring, residue_ring_name, word_convolution, word_kernels, word_matrix, zero_divisor};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, inverse_word};
use crate::algebra::ntt::{Extent, FLOAT_MODULUS_BOUND, Prime, Summand};
use num_traits::Signed;
use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

/// Its elements lie in `0..m`.
#[derive(Clone)]
pub struct Word {
    pub m: u64,
    /// Leading zeros of `m`, and Möller and Granlund's reciprocal of `m << shift`.
    shift: u32,
    reciprocal: u64,
    roots: Arc<OnceLock<Option<Prime>>>,
}

impl Word {
    pub fn new(m: u64) -> Word {
        let shift = m.leading_zeros();
        Word { m, shift, reciprocal: (u128::MAX / u128::from(m << shift)) as u64, roots: Arc::default() }
    }

    /// Divides by `m << shift`, when the quotient fits a word.
    #[inline(always)]
    fn divide_shifted(&self, n: u128) -> (u64, u64) {
        let d = self.m << self.shift;
        let estimate = (u128::from(self.reciprocal) * (n >> 64)).wrapping_add(n);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (n as u64).wrapping_sub(q.wrapping_mul(d));
        let over = r > estimate as u64;
        let q = q.wrapping_sub(u64::from(over));
        let r = std::hint::select_unpredictable(over, r.wrapping_add(d), r);
        if r >= d { (q + 1, r - d) } else { (q, r) }
    }

    /// For `n < m*2^64`.
    #[inline(always)]
    pub fn reduce(&self, n: u128) -> u64 {
        self.divide_shifted(n << (self.shift & 63)).1 >> self.shift
    }

    /// The residue of `top*2^128 + n`.
    #[inline(always)]
    pub fn reduce_long(&self, top: u64, n: u128) -> u64 {
        if top == 0 && ((n >> 64) as u64) < self.m {
            return self.reduce(n);
        }
        let top = if top < self.m { top } else { top % self.m };
        self.reduce(u128::from(self.reduce(u128::from(top) << 64 | n >> 64)) << 64 | u128::from(n as u64))
    }

    /// Shoup's `a*2^64/m`, with which a product by `a` needs no division.
    #[inline(always)]
    pub fn scaled_quotient(&self, a: u64) -> u64 {
        self.divide_shifted(u128::from(a << self.shift) << 64).0
    }

    /// The modulus itself, if it can be the prime of a transform.
    pub fn as_transform_prime(&self) -> Option<&Prime> {
        self.roots.get_or_init(|| Prime::new(self.m)).as_ref()
    }

    pub fn fits_floats(&self) -> bool {
        self.m < FLOAT_MODULUS_BOUND
    }

    pub fn reduce_all(&self, values: &[Int]) -> Vec<u64> {
        word_kernels::reduce_all(self, values)
    }

    pub fn random(&self, random: &mut fastrand::Rng) -> u64 {
        random.u64(..self.m)
    }

    /// Multiplies `values[i]` by `factors[i]`, and returns the sum of the results.
    pub fn scale_and_sum(&self, values: &mut [u64], factors: &[u64]) -> u64 {
        word_kernels::scale_and_sum(self, values, factors)
    }
}

impl Ring for Word {
    type E = u64;

    fn zero(&self) -> u64 {
        0
    }
    fn one(&self) -> u64 {
        1
    }
    fn integer(&self, n: &Int) -> u64 {
        let residue =
            n.iter_u64_digits().rev().fold(0, |high, word| self.reduce(u128::from(high) << 64 | u128::from(word)));
        self.negated_if(n.is_negative(), residue)
    }
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.sub(a, &(self.m - b))
    }
    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.wrapping_sub(*b).wrapping_add(std::hint::select_unpredictable(a < b, self.m, 0))
    }
    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }
    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.divide_shifted(u128::from(a << self.shift) * u128::from(*b)).1 >> self.shift
    }
    fn try_inv(&self, a: &u64) -> Result<u64> {
        inverse_word(*a, self.m).map_err(|factor| zero_divisor((*a).into(), self.m.into(), factor.into()))
    }
    fn pow(&self, a: &u64, exponent: usize) -> u64 {
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }
    fn characteristic(&self) -> Int {
        self.m.into()
    }
    fn form(&self, a: &u64) -> Form {
        (*a).into()
    }
    fn name(&self) -> String {
        residue_ring_name(&self.m.into())
    }
    /// Each is near where the times on its two sides meet, on the hardware of docs/performance.md.
    fn cutoffs(&self) -> Cutoffs {
        let (newton, half_gcd) = if self.fits_floats() { (110, 320) } else { (100, 96) };
        Cutoffs { karatsuba: usize::MAX, newton, half_gcd, strassen: 1400 }
    }
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        word_kernels::dot(self, a, b)
    }
    fn add_scaled(&self, target: &mut [u64], source: &[u64], factor: &u64) {
        word_kernels::add_scaled(self, target, source, *factor)
    }
    fn add_poly_product(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        word_kernels::add_poly_product(self, target, a, b)
    }
    fn lifted<'a>(&self, a: &'a [u64]) -> Option<Cow<'a, [Int]>> {
        Some(a.iter().map(|&c| c.into()).collect())
    }
    fn poly_product(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        word_convolution::product(self, a, b)
    }
    fn poly_sums(&self, operands: &[&[u64]], sums: &[&[Summand]]) -> Option<Vec<Vec<u64>>> {
        word_convolution::sums(self, operands, sums)
    }
    fn poly_multiplier(&self, b: &[u64], extent: Extent) -> Option<Multiplier<u64>> {
        word_convolution::multiplier(self, b, extent)
    }
    fn matrix_product(&self, a: &[u64], b: &[u64], sizes: [usize; 3]) -> Option<Vec<u64>> {
        word_matrix::product(self, a, b, sizes)
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::ring::{Ring, Word};
    use crate::algebra::testing::PRIMES;
    use fastrand::Rng;
    use num_integer::Integer;

    #[test]
    fn word_arithmetic_matches_wide_division() {
        let mut random = Rng::with_seed(1);
        for m in PRIMES.into_iter().chain([4, 1 << 32, 1 << 63, u64::MAX]) {
            let ring = Word::new(m);
            let wide = u128::from(m);
            for round in 0..2000 {
                let [a, b] = [round % 3, round % 5].map(|kind| if kind == 0 { m - 1 } else { random.u64(..m) });
                assert_eq!(u128::from(ring.mul(&a, &b)), u128::from(a) * u128::from(b) % wide);
                assert_eq!(u128::from(ring.add(&a, &b)), (u128::from(a) + u128::from(b)) % wide);
                assert_eq!(ring.try_inv(&a).map(|inverse| ring.mul(&inverse, &a)).ok(), (a.gcd(&m) == 1).then_some(1));
            }
        }
    }
}

//! Z/m on words as a ring, with its hooks.

use super::{
    Cutoffs, Multiplier, Ring, Word, residue_ring_name, word_convolution, word_kernels, word_matrix, zero_divisor,
};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, inverse_word};
use crate::algebra::ntt::{Extent, Summand};
use num_traits::Signed;
use std::borrow::Cow;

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
        self.sub(a, &self.m.wrapping_sub(*b))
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
        self.reduced_product(*a, *b)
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

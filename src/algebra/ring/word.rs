//! A modulus below 2^64, and reduction by it without a division.

use crate::algebra::ntt::{FLOAT_MODULUS_BOUND, Prime};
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
        let d = self.m.wrapping_shl(self.shift);
        let estimate = (u128::from(self.reciprocal) * u128::from((n >> 64) as u64)).wrapping_add(n);
        let q = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (n as u64).wrapping_sub(q.wrapping_mul(d));
        let over = r > estimate as u64;
        let q = q.wrapping_sub(u64::from(over));
        let r = std::hint::select_unpredictable(over, r.wrapping_add(d), r);
        if r >= d { (q.wrapping_add(1), r - d) } else { (q, r) }
    }

    /// For `n < m*2^64`.
    #[inline(always)]
    pub fn reduce(&self, n: u128) -> u64 {
        self.divide_shifted(n << (self.shift & 63)).1.wrapping_shr(self.shift)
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

    #[inline(always)]
    pub(super) fn reduced_product(&self, a: u64, b: u64) -> u64 {
        self.divide_shifted(u128::from(a.wrapping_shl(self.shift)) * u128::from(b)).1.wrapping_shr(self.shift)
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

    pub fn random(&self, random: &mut fastrand::Rng) -> u64 {
        random.u64(..self.m)
    }
}

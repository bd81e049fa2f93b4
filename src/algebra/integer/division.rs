//! Division of integers, by halves on top of the fast product.
//!
//! Cost: O(M(n)). Source: Brent and Zimmermann, Modern Computer Arithmetic, 1.4.3.

use super::product::mul_natural;
use super::reciprocal::Divisor;
use super::{Int, Natural};
use crate::algebra::budget;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Bits in both the quotient and the divisor from which the recursion wins.
const RECURSION_CUTOFF: u64 = 64 * 200;
const NEWTON_CUTOFF: u64 = 64 * 600;

pub fn low_bits(n: &Natural, count: u64) -> Natural {
    let mut words: Vec<u64> = n.iter_u64_digits().take(count.div_ceil(64) as usize).collect();
    if let Some(top) = words.get_mut((count / 64) as usize) {
        *top &= (1 << (count % 64)) - 1;
    }
    super::limbs::to_natural(&words)
}

pub fn div_rem_natural(a: &Natural, b: &Natural) -> (Natural, Natural) {
    let size = b.bits();
    let quotient_size = a.bits().saturating_sub(b.bits());
    if size.min(quotient_size) < RECURSION_CUTOFF {
        return a.div_rem(b);
    }
    budget::check();
    if size > quotient_size + 128 {
        // The leading bits give the quotient, or one more.
        let shift = size - quotient_size - 64;
        let (mut q, r) = div_rem_natural(&(a >> shift), &(b >> shift));
        let mut r = (r << shift) + low_bits(a, shift);
        let excess = mul_natural(&q, &low_bits(b, shift));
        while r < excess {
            q -= 1u32;
            r += b;
        }
        return (q, r - excess);
    }
    let shift = quotient_size / 2;
    // One reciprocal serves both halves of the quotient.
    let divisor = (NEWTON_CUTOFF..2 * size).contains(&quotient_size).then(|| Divisor::new(b, shift + 2));
    let divide = |a: &Natural| divisor.as_ref().map_or_else(|| div_rem_natural(a, b), |prepared| prepared.div_rem(a));
    let (high, r) = divide(&(a >> shift));
    let (low, r) = divide(&((r << shift) + low_bits(a, shift)));
    ((high << shift) + low, r)
}

/// `(q, r)` with `0 <= r < abs(b)`.
pub fn div_rem(a: &Int, b: &Int) -> (Int, Int) {
    let (mut q, mut r) = div_rem_natural(a.magnitude(), b.magnitude());
    if a.is_negative() && !r.is_zero() {
        q += 1u32;
        r = b.magnitude() - r;
    }
    (Int::from_biguint(a.sign() * b.sign(), q), r.into())
}

pub fn modulo(a: &Int, m: &Int) -> Int {
    if !a.is_negative() && a < m { a.clone() } else { div_rem(a, m).1 }
}

/// The residue of least magnitude.
pub fn symmetric(a: &Int, m: &Int) -> Int {
    let r = modulo(a, m);
    if r.bits() + 1 >= m.bits() && &r << 1u8 > *m { r - m } else { r }
}

/// `a/b` if it is an integer.
pub fn divide(a: &Int, b: &Int) -> Option<Int> {
    if b.is_zero() {
        return None;
    }
    let (q, r) = div_rem(a, b);
    r.is_zero().then_some(q)
}

/// `a/b`, which the caller knows to be an integer.
pub fn exact_quotient(a: &Int, b: &Int) -> Int {
    if b.is_one() { a.clone() } else { div_rem(a, b).0 }
}

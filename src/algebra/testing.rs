//! Moduli and random input for the tests that stand beside each algorithm.

use super::integer::{Int, limbs};
use super::poly::{Poly, Polys};
use super::ring::Ring;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Integers;
use fastrand::Rng;

/// 2; a small prime; transform primes; each side of 2^49, 2^61 and 2^63; and the largest prime word.
pub const PRIMES: [u64; 9] = [
    2,
    65_521,
    998_244_353,
    (131_070 << 32) + 1,
    (1 << 49) + 69,
    (1 << 60) - 93,
    (1 << 61) + 15,
    (1 << 63) + 29,
    u64::MAX - 58,
];

pub fn integer(random: &mut Rng, bits: usize) -> Int {
    // Runs of ones and zeros provoke the carries that random words never do.
    let is_extreme = random.u8(..4) == 0;
    let words: Vec<u64> = (0..=bits / 64)
        .map(|_| if is_extreme { [0, u64::MAX, u64::MAX][random.usize(..3)] } else { random.u64(..) })
        .collect();
    Int::from(limbs::to_natural(&words) >> (64 * words.len() - bits)) * if random.bool() { 1 } else { -1 }
}

pub fn polynomial<R: Ring>(polys: &Polys<R>, random: &mut Rng, length: usize, bits: usize) -> Poly<R> {
    let mut a: Vec<R::E> = (1..length).map(|_| polys.base.integer(&integer(random, bits))).collect();
    a.push(polys.base.small(-1));
    a
}

/// With at most this many terms, and this degree in each variable.
pub fn sparse(random: &mut Rng, arity: usize, degree: u32, terms: usize, bits: usize) -> Sparse<Int> {
    let mut all = Sparse::zero(arity);
    for _ in 0..terms {
        all.push(&(0..arity).map(|_| random.u32(..=degree)).collect::<Vec<_>>(), integer(random, bits));
    }
    Sparses::new(Integers, arity).normalised(all)
}

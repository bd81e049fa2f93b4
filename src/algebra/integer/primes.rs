//! Primality, and supplies of primes.
//!
//! Cost: O(n) products modulo a number of n bits. Source: Baillie and Wagstaff, Lucas pseudoprimes, 1980.

use super::odd_word::OddWord;
use super::{Int, modulo, mul};
use crate::algebra::budget;
use crate::algebra::ntt::FLOAT_MODULUS_BOUND;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::sync::Mutex;

const FIRST_PRIMES: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// Miller–Rabin, with Sinclair's seven bases, which decide every word.
pub fn is_prime_word(n: u64) -> bool {
    if let Some(&p) = FIRST_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < 53 * 53 {
        return n > 1;
    }
    let word = OddWord::new(n);
    word.is_strong_probable_prime([2]) && word.is_strong_probable_prime([325, 9375, 28178, 450775, 9780504, 1795265022])
}

/// For a positive odd `n`.
pub fn jacobi(a: &Int, n: &Int) -> i32 {
    let mut a = modulo(a, n);
    let mut n = n.clone();
    let mut sign = 1;
    while let Some(twos) = a.trailing_zeros() {
        budget::check();
        a >>= twos;
        if (twos % 2 == 1 && n.bit(1) != n.bit(2)) != (a.bit(1) && n.bit(1)) {
            sign = -sign;
        }
        (a, n) = (modulo(&n, &a), a);
    }
    if n.is_one() { sign } else { 0 }
}

fn is_strong_probable_prime(n: &Int) -> bool {
    let minus_one = n - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = super::power_mod(&2.into(), &(&minus_one >> twos), n);
    let square = |x: &Int| Some(modulo(&mul(x, x), n)).inspect(|_| budget::check());
    first.is_one() || std::iter::successors(Some(first), square).take(twos as usize).any(|x| x == minus_one)
}

/// With Selfridge's parameters: `P = 1`, and `D` the first of 5, -7, 9, ... that is no square modulo `n`.
pub fn is_strong_lucas_prime(n: &Int) -> bool {
    if n.sqrt().pow(2) == *n {
        return false;
    }
    let mut d = 5i64;
    while jacobi(&Int::from(d), n) == 1 {
        d = -d - 2 * d.signum();
    }
    if jacobi(&Int::from(d), n) == 0 {
        return false;
    }
    let half = |x: Int| modulo(&(if x.is_odd() { x + n } else { x } >> 1u8), n);
    let index = n + 1u32;
    let twos = index.trailing_zeros().unwrap_or(0);
    let mut u = Int::ZERO;
    let mut v = Int::from(2);
    let mut q = Int::one();
    for bit in (1..index.bits()).rev() {
        budget::check();
        u = modulo(&mul(&u, &v), n);
        v = modulo(&(mul(&v, &v) - &q * 2), n);
        q = modulo(&mul(&q, &q), n);
        if index.bit(bit) {
            (u, v, q) = (half(&u + &v), half(&u * d + &v), q * ((1 - d) / 4));
        }
        if bit == twos && u.is_zero() || bit <= twos && v.is_zero() {
            return true;
        }
    }
    false
}

/// Certain below 2^64; above, the Baillie–PSW test, which no known composite passes.
pub fn is_prime(n: &Int) -> bool {
    match n.to_u64() {
        Some(word) => is_prime_word(word),
        None => {
            n.is_positive()
                && small_primes().take(100).all(|p| !(n % p).is_zero())
                && is_strong_probable_prime(n)
                && is_strong_lucas_prime(n)
        }
    }
}

/// The least prime above `n`.
pub fn next_prime(n: &Int) -> Int {
    let mut candidate = n.max(&Int::ONE) + 1u32;
    while !is_prime(&candidate) {
        candidate += 1u32;
    }
    candidate
}

/// 2, 3, 5, ...
pub fn small_primes() -> impl Iterator<Item = u64> {
    (2..).filter(|&n| is_prime_word(n))
}

/// The primes of the modular methods, falling from 2^49. Each is 1 modulo 2^22, so that one transform serves it.
pub fn transform_primes() -> impl Iterator<Item = u64> {
    const STEP: u64 = 1 << 22;
    static FOUND: Mutex<Vec<u64>> = Mutex::new(Vec::new());
    (0..).map(|index| {
        let mut found = FOUND.lock().unwrap();
        if found.len() == index {
            let last = found.last().copied().unwrap_or(FLOAT_MODULUS_BOUND + 1);
            found.extend((1..).map(|k| last - k * STEP).find(|&n| is_prime_word(n)));
        }
        found[index]
    })
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::{self, Int};
    use crate::algebra::testing::PRIMES;

    #[test]
    fn primality_agrees_with_trial_division_and_known_values() {
        assert!((0..5_000u64).all(|n| integer::is_prime_word(n) == (n > 1 && (2..n).all(|d| n % d != 0))));
        assert!(PRIMES.into_iter().all(integer::is_prime_word));
        // Strong pseudoprimes to the base 2, the last to every base up to 31.
        assert!(
            ![8321, 3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051]
                .into_iter()
                .any(integer::is_prime_word)
        );
        assert_eq!((1 << 32..(1 << 32) + 2000).filter(|&n| integer::is_prime_word(n)).count(), {
            (1u64 << 32..(1 << 32) + 2000).filter(|n| (2..=1 << 16).all(|d| n % d != 0)).count()
        });
        let mersenne: Vec<u32> = (65..620).filter(|&k| integer::is_prime(&((Int::ONE << k) - 1))).collect();
        assert_eq!(mersenne, [89, 107, 127, 521, 607]);
    }
}

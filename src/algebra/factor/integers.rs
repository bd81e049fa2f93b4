//! Factoring integers: trial division, perfect powers, Pollard's rho, then elliptic curves.

use super::{Powers, elliptic_curves};
use crate::algebra::budget;
use crate::algebra::integer::{self, Int, is_prime, small_primes};
use crate::algebra::ring::{BigModulus, Montgomery, Ring};
use num_traits::{One, Signed};

const TRIAL_BOUND: u64 = 2000;

/// Takes the prime factors below `bound` out of `n`.
pub fn trial_division(n: &mut Int, bound: u64) -> Powers<Int> {
    let mut found = Vec::new();
    for p in small_primes().take_while(|&p| p < bound).map(Int::from) {
        if &p * &p > *n {
            break;
        }
        let multiplicity = remove_powers(n, &p);
        if multiplicity > 0 {
            found.push((p, multiplicity));
        }
    }
    found
}

/// Divides by `p` as often as possible, by `p^2` first so that high powers come off fast.
fn remove_powers(n: &mut Int, p: &Int) -> usize {
    budget::check();
    let Some(quotient) = integer::divide(n, p) else { return 0 };
    *n = quotient;
    let even = 2 * remove_powers(n, &integer::mul(p, p));
    even + 1
        + integer::divide(n, p).map_or(0, |quotient| {
            *n = quotient;
            1
        })
}

/// `(root, exponent)` with the largest exponent, for `n` with no prime factor below `2^least_bits`.
pub fn perfect_power(n: &Int, least_bits: u64) -> (Int, usize) {
    for k in small_primes().take_while(|&k| k * least_bits < n.bits()) {
        budget::check();
        let root = n.nth_root(k as u32);
        if integer::pow(&root, k) == *n {
            let (root, exponent) = perfect_power(&root, least_bits);
            return (root, exponent * k as usize);
        }
    }
    (n.clone(), 1)
}

/// The primes of `abs(n)`, rising. `n` is not zero.
pub fn factor(n: &Int) -> Powers<Int> {
    let mut rest = n.abs();
    let mut found = trial_division(&mut rest, TRIAL_BOUND);
    while !rest.is_one() {
        let mut divisor = rest.clone();
        while !is_prime(&divisor) {
            divisor = match perfect_power(&divisor, TRIAL_BOUND.ilog2().into()) {
                (n, 1) => proper_divisor(&n),
                (root, _) => root,
            };
        }
        let multiplicity = remove_powers(&mut rest, &divisor);
        found.push((divisor, multiplicity));
    }
    found.sort();
    found
}

/// For an odd composite that is no perfect power.
fn proper_divisor(n: &Int) -> Int {
    fn search<R: Ring>(ring: &R, lift: impl Fn(&R::E) -> Int + Sync) -> Int {
        let n = ring.characteristic();
        let shared = |a: &R::E| integer::gcd(&lift(a), &n);
        let found =
            (1..).take(if n.bits() < 64 { 100 } else { 1 }).find_map(|c| rho(ring, c, shared).filter(|d| *d != n));
        let divisor = found.unwrap_or_else(|| elliptic_curves::divisor(ring, shared));
        (&n / &divisor).min(divisor)
    }
    fn fixed<const N: usize>(n: &Int) -> Int {
        let ring = Montgomery::<N>::new(n);
        search(&ring, |a| ring.lift(a))
    }
    match n.bits() / 64 {
        0 | 1 => fixed::<2>(n),
        2 => fixed::<3>(n),
        3 => fixed::<4>(n),
        4..8 => fixed::<8>(n),
        _ => search(&BigModulus { m: n.clone() }, Int::clone),
    }
}

/// Brent's variant on `x^2 + c`, for a bounded number of steps. The divisor may be the modulus itself.
fn rho<R: Ring>(ring: &R, c: i64, shared: impl Fn(&R::E) -> Int) -> Option<Int> {
    let (c, mut hare, mut product) = (ring.small(c), ring.small(2), ring.one());
    for doubling in 0..17 {
        let (tortoise, batch) = (hare.clone(), 1 << (doubling / 2));
        for step in 1..=1 << doubling {
            hare = ring.add(&ring.mul(&hare, &hare), &c);
            product = ring.mul(&product, &ring.sub(&hare, &tortoise));
            if step % batch == 0
                && let divisor = shared(&product)
                && !divisor.is_one()
            {
                return Some(divisor);
            }
            budget::check();
        }
    }
    None
}

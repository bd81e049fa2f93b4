//! Factoring integers: trial division, perfect powers, Pollard's rho, elliptic curves, then the quadratic sieve.
//!
//! Cost: O(sqrt(p)) products for the rho method to find a factor p. Source: Modern Computer Algebra, 19.2 and 19.4.

use super::{Powers, elliptic_curves, quadratic_sieve};
use crate::algebra::budget;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, is_prime, small_primes};
use crate::algebra::ring::{BigModulus, Montgomery, Ring};
use crate::algebra::steps::Steps;
use num_traits::{One, Signed};

const TRIAL_BOUND: u64 = 2000;

/// Takes the prime factors below `bound` out of `n`, and calls `found(p, multiplicity, what is left)` for each.
pub fn divide_by_small_primes(n: &mut Int, bound: u64, mut found: impl FnMut(Int, usize, &Int)) {
    for p in small_primes().take_while(|&p| p < bound).map(Int::from) {
        if &p * &p > *n {
            break;
        }
        if let multiplicity @ 1.. = remove_powers(n, &p) {
            found(p, multiplicity, n);
        }
    }
}

/// Divides by `p` as often as possible, by `p^2` first so that high powers come off fast.
pub fn remove_powers(n: &mut Int, p: &Int) -> usize {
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
pub fn factor(n: &Int, steps: Steps) -> Powers<Int> {
    title!(
        steps,
        "Factoring {}: trial division below {}, then Pollard's rho, elliptic curves and the quadratic sieve",
        &n.abs(),
        TRIAL_BOUND
    );
    let mut rest = n.abs();
    let mut found = Vec::new();
    let mut report = |p: Int, multiplicity: usize, how: &str, rest: &Int| {
        row!(steps, "factor" = Form::from(&p).power(multiplicity), "found by" = how, "leaves" = rest);
        found.push((p, multiplicity));
    };
    divide_by_small_primes(&mut rest, TRIAL_BOUND, |p, multiplicity, rest| {
        report(p, multiplicity, "trial division", rest)
    });
    while !rest.is_one() {
        let mut divisor = rest.clone();
        let mut how = "a primality test";
        while !is_prime(&divisor) {
            (divisor, how) = match perfect_power(&divisor, TRIAL_BOUND.ilog2().into()) {
                (n, 1) => proper_divisor(&n),
                (root, _) => (root, "an exact root"),
            };
        }
        let multiplicity = remove_powers(&mut rest, &divisor);
        report(divisor, multiplicity, how, &rest);
    }
    found.sort();
    found
}

/// For an odd composite that is no perfect power: a divisor, and the method that found it.
fn proper_divisor(n: &Int) -> (Int, &'static str) {
    fn search<R: Ring>(ring: &R, lift: impl Fn(&R::E) -> Int + Sync) -> (Int, &'static str) {
        let n = ring.characteristic();
        let shared = |a: &R::E| integer::gcd(&lift(a), &n);
        let found =
            (1..).take(if n.bits() < 64 { 100 } else { 1 }).find_map(|c| rho(ring, c, shared).filter(|d| *d != n));
        // Curves get about a sixth of the time that the sieve would take, which doubles with every ten bits.
        let effort =
            if quadratic_sieve::BITS.contains(&n.bits()) { 1 << (n.bits() / 10).saturating_sub(1) } else { usize::MAX };
        let (divisor, how) = found
            .map(|divisor| (divisor, "Pollard's rho"))
            .or_else(|| Some((elliptic_curves::divisor(ring, effort, shared)?, "an elliptic curve")))
            .unwrap_or_else(|| (quadratic_sieve::divisor(&n), "the quadratic sieve"));
        ((&n / &divisor).min(divisor), how)
    }
    fn fixed<const N: usize>(n: &Int) -> (Int, &'static str) {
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
    let c = ring.small(c);
    let mut hare = ring.small(2);
    let mut product = ring.one();
    for doubling in 0..17 {
        let tortoise = hare.clone();
        let batch = 1 << (doubling / 2);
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

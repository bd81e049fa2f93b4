//! Functions of a positive integer that its prime factors decide, its digits, and the primes of an interval.
//!
//! Cost: that of factoring; the sieve takes O(w log log w) for a width w. Source: Crandall and Pomerance, Prime
//! Numbers, 1.4 and 3.2.

use crate::algebra::budget::{self, Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::factor::integers::factor;
use crate::algebra::integer::{self, Int};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use num_traits::ToPrimitive;
use std::sync::LazyLock;

const SEGMENT: usize = 1 << 18;
/// What survives the primes up to here is tested.
const SIEVING_BOUND: u64 = 1 << 16;

pub fn divisors(n: &Int) -> Vec<Int> {
    let primes = factor(n, Steps::OFF);
    Limit::List.admit(primes.iter().fold(1, |count, (_, e)| count.saturating_mul(e + 1)));
    let mut found = vec![Int::ONE];
    for (p, e) in primes {
        let powers = Integers.powers(&p, e + 1);
        found = powers.iter().flat_map(|power| found.iter().map(move |d| d * power)).checked().collect_vec();
    }
    found.arrange_by(Int::cmp);
    found
}

pub fn totient(n: &Int) -> Int {
    Integers.product(factor(n, Steps::OFF).into_iter().map(|(p, e)| integer::pow(&p, e as u64 - 1) * (p - 1u8)))
}

/// The same by trial division alone; `None` for 0, and for an `n` that would need more primes.
pub fn small_totient(n: u32) -> Option<u32> {
    const BOUND: u32 = 4096;
    static PRIMES: LazyLock<Vec<u32>> =
        LazyLock::new(|| integer::small_primes().map(|p| p as u32).take_while(|&p| p < BOUND).collect_vec());
    if n == 0 || n >= BOUND * BOUND {
        return None;
    }
    let (mut totient, mut rest) = (n, n);
    for &p in PRIMES.iter() {
        if p * p > rest {
            break;
        }
        if rest.is_multiple_of(p) {
            totient -= totient / p;
            while rest.is_multiple_of(p) {
                rest /= p;
            }
        }
    }
    Some(if rest > 1 { totient - totient / rest } else { totient })
}

pub fn moebius(n: &Int) -> i64 {
    factor(n, Steps::OFF).iter().map(|&(_, e)| if e == 1 { -1 } else { 0 }).product()
}

/// The greatest `k` with `base^k <= n`.
pub fn logarithm(n: &Int, base: &Int) -> u64 {
    let mut k = ((integer::log2(n) / integer::log2(base)) as u64).saturating_sub(1);
    let mut above = integer::pow(base, k + 1);
    while above <= *n {
        above = integer::mul(&above, base);
        k += 1;
    }
    k
}

/// The leading digit first. It splits by halves.
pub fn digits(n: &Int, base: &Int) -> Vec<Int> {
    fn split(n: Int, count: u64, base: &Int, digits: &mut Vec<Int>) {
        budget::check();
        if count == 1 {
            return digits.push(n);
        }
        let (high, low) = integer::div_rem(&n, &integer::pow(base, count / 2));
        split(high, count - count / 2, base, digits);
        split(low, count / 2, base, digits);
    }
    let count = logarithm(n, base) + 1;
    Limit::List.admit(count as usize);
    let mut digits = Vec::new();
    split(n.clone(), count, base, &mut digits);
    digits
}

pub fn primes_between(first: &Int, last: &Int) -> Vec<Int> {
    let mut start = first.max(&2.into()).clone();
    let mut primes = Vec::new();
    if start > *last {
        return primes;
    }
    // About one number in ln(last) is prime.
    let expected = (last - &start).to_f64().unwrap_or(f64::MAX) / (integer::log2(last) * std::f64::consts::LN_2);
    Limit::List.admit((0.9 * expected) as usize);
    let root = integer::sqrt(last).to_u64().unwrap_or(u64::MAX);
    let sieving: Vec<u64> = integer::small_primes().take_while(|&p| p <= root.min(SIEVING_BOUND)).collect_vec();
    while start <= *last {
        let width = (last - &start + 1u8).to_usize().map_or(SEGMENT, |width| width.min(SEGMENT));
        let mut is_struck = vec![false; width];
        for &p in &sieving {
            let offset = integer::modulo(&-&start, &p.into()).max(Int::from(p * p) - &start);
            (offset.to_usize().unwrap_or(width)..width).step_by(p as usize).for_each(|i| is_struck[i] = true);
        }
        let survivors = (0..width).filter(|&i| !is_struck[i]).checked().map(|i| &start + i);
        primes.extend(survivors.filter(|n| root <= SIEVING_BOUND || integer::is_prime(n)));
        Limit::List.admit(primes.len());
        start += width;
    }
    primes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_totient_counts_the_coprime_residues() {
        for n in 1..100u64 {
            assert_eq!(totient(&n.into()), Int::from((1..=n).filter(|&k| integer::gcd_word(k, n) == 1).count()));
        }
    }

    #[test]
    fn the_sieve_agrees_with_the_test_across_segments_and_its_bound() {
        for (first, width) in [(-5i64, 300), (0, SEGMENT as i64 + 500), ((1 << 32) + 130_000, 2000)] {
            let tested: Vec<Int> = (first..=first + width).map(Int::from).filter(integer::is_prime).collect();
            assert_eq!(primes_between(&first.into(), &(first + width).into()), tested);
        }
    }
}

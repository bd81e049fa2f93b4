//! Bernoulli's numbers. For an even `n`, `B(n)` is `2*n!*zeta(n)/(2*pi)^n` up to sign, and von Staudt's theorem gives
//! its denominator.
//!
//! Cost: O(n/log n) divisions of O(n log n) bits for one, and O(n) short products for each of a run. Source: Chowla and
//! Hartung, An "exact" formula for the m-th Bernoulli number, 1972; Bloemen, Even faster zeta(2n) calculation, 2009.

use super::arithmetic::{divisors, primes_between};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::elementary;
use crate::algebra::budget::{self, Checked};
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::power;
use std::sync::{Arc, OnceLock};

/// The even indices that share their powers.
const RUN: u64 = 32;
const GUARD_BITS: u64 = 128;

/// What is known of `B(n)` before `zeta(n)` is.
struct Outline {
    n: u64,
    denominator: Int,
    /// The relative precision that fixes the numerator.
    bits: f64,
}

impl Outline {
    fn new(n: u64) -> Outline {
        let primes: Vec<Int> = divisors(&n.into()).into_iter().map(|d| d + 1u8).filter(integer::is_prime).collect_vec();
        let denominator = integer::product(&primes);
        let size: f64 = (1..=n).map(|k| (k as f64 / std::f64::consts::TAU).log2()).sum();
        Outline { n, bits: (size + integer::log2(&denominator)).max(0.0) + 9.0, denominator }
    }

    /// The terms of `zeta(n)` beyond `k` add up to less than `k^(1 - n)`.
    fn last_term(&self) -> u64 {
        (self.bits / (self.n - 1) as f64).exp2() as u64 + 1
    }

    /// From a value of its magnitude.
    fn nearest(&self, magnitude: &Ball) -> Rational {
        let denominator = Ball::integer(self.denominator.clone(), magnitude.precision);
        let [numerator, _] = magnitude.mul(&denominator).nearest_integers();
        let signed = if self.n.is_multiple_of(4) { -numerator } else { numerator };
        Rational::from_coprime(signed, self.denominator.clone())
    }
}

fn raised(base: &Ball, n: u64) -> Ball {
    power(base, &n.into(), || Ball::integer(1, base.precision), Ball::mul)
}

fn quotient(a: &Ball, b: &Ball) -> Ball {
    a.div(b).expect("the divisor is positive")
}

/// A ball of `2*n!/(2*pi)^n`, which turns `zeta(n)` into the size of a Bernoulli number.
fn factor_of_zeta(n: u64, precision: u64) -> Ball {
    let turn = elementary::pi(precision).times_power_of_two(1);
    quotient(&Ball::integer(integer::factorial(n) * 2u8, precision), &raised(&turn, n))
}

/// By Euler's product for `zeta(n)`.
pub fn bernoulli(n: u64) -> Rational {
    match n {
        0 => return 1.into(),
        1 => return Rational::ratio(-1, 2),
        _ if n % 2 == 1 => return 0.into(),
        _ => budget::admit_bits(n as f64 * (n as f64).log2()),
    }
    let outline = Outline::new(n);
    let precision = outline.bits as u64 + GUARD_BITS;
    let mut reciprocal = Ball::integer(1, precision);
    for p in primes_between(&2.into(), &outline.last_term().into()) {
        reciprocal = reciprocal.sub(&quotient(&reciprocal, &raised(&Ball::integer(p, precision), n)));
    }
    outline.nearest(&quotient(&factor_of_zeta(n, precision), &reciprocal))
}

/// The run of even indices that ends at `top`. From the top down, each term of `zeta` only gains a square.
fn run_up_to(top: u64) -> Vec<Rational> {
    budget::progress("Bernoulli numbers", (top / 2 - RUN) as usize, 0);
    let falling: Vec<Outline> = (0..RUN).map(|i| Outline::new(top - 2 * i)).collect_vec();
    let count = falling.iter().map(Outline::last_term).max().unwrap_or(1);
    // The rounding error of a term gains those squares too.
    let needed = |outline: &Outline| outline.bits + (top - outline.n) as f64 * (count as f64).log2();
    let precision = falling.iter().map(needed).fold(0.0, f64::max) as u64 + GUARD_BITS;
    let unit = Int::ONE << precision;
    let term = |k: u64| integer::div_rem(&unit, &integer::pow(&k.into(), top)).0;
    let mut terms: Vec<Int> = (1..=count).checked().map(term).collect_vec();
    let square_of_turn = raised(&elementary::pi(precision).times_power_of_two(1), 2);
    let mut factor = factor_of_zeta(top, precision);
    let mut numbers = Vec::new();
    for outline in falling.iter().checked() {
        let zeta = Ball::dyadic(terms.iter().sum(), -(precision as i64), precision);
        numbers.push(outline.nearest(&factor.mul(&zeta)));
        terms.iter_mut().zip(1u64..).for_each(|(term, k)| *term *= k * k);
        factor = quotient(&factor.mul(&square_of_turn), &Ball::integer(outline.n * (outline.n - 1), precision));
    }
    numbers.reverse();
    numbers
}

/// Refuses so many numbers if together they would pass the limit.
pub fn admit_numbers(count: usize) {
    budget::admit_bits((count as f64).powi(2) * (count as f64).log2());
}

/// `B(2), B(4), ...`, at most `count` of them. They are computed as they are taken.
pub fn even_bernoulli_numbers(count: usize) -> impl Iterator<Item = Rational> {
    static RUNS: Cache<u64, Arc<Vec<Rational>>> = Cache::new(128);
    // The series of the first values of `zeta` are too slow for a run, and most callers need only a few of them.
    static FIRST: [OnceLock<Rational>; RUN as usize] = [const { OnceLock::new() }; RUN as usize];
    admit_numbers(count);
    let first = FIRST.iter().zip(1..).map(|(number, k)| number.get_or_init(|| bernoulli(2 * k)).clone());
    let run = |index: u64| {
        let numbers = RUNS.get(index, |_| Arc::new(run_up_to(2 * RUN * (index + 1))));
        (0..numbers.len()).map(move |i| numbers[i].clone())
    };
    first.chain((1..).flat_map(run)).take(count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::numbers::sequences::binomial;

    #[test]
    fn runs_agree_with_single_numbers_and_with_the_recurrence() {
        let numbers: Vec<Rational> = even_bernoulli_numbers(400).collect();
        assert!(numbers.iter().zip(1..).all(|(number, k)| *number == bernoulli(2 * k)));
        let terms = numbers.iter().zip(1..).map(|(number, k)| number * &Rational::from(binomial(&801.into(), 2 * k)));
        assert_eq!(terms.fold(Rational::from(0), |sum, term| &sum + &term), Rational::ratio(799, 2));
    }
}

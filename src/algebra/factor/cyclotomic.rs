//! Cyclotomic polynomials, which are the factors of `x^n - 1` and `x^n + 1`.
//!
//! Cost: O(n) for each square-free divisor of n. Source: Modern Computer Algebra, 14.10; Bradford and Davenport,
//! Effective tests for cyclotomic polynomials, 1988.

use super::integers;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, height};
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::Integers;
use crate::algebra::steps::Steps;
use num_traits::{One, ToPrimitive, Zero};

/// The product of `(1 - x^(n/d))^mu(d)` over the square-free divisors `d`, as a series.
pub fn cyclotomic(n: usize) -> Vec<Int> {
    if n == 1 {
        return ZX.linear(&Int::ONE);
    }
    let primes: Vec<usize> =
        integers::factor(&n.into(), Steps::OFF).iter().filter_map(|(p, _)| p.to_usize()).collect_vec();
    let radical: usize = primes.iter().product();
    let totient: usize = primes.iter().map(|p| p - 1).product();
    Limit::Degree.admit(totient * (n / radical));
    let mut series = ZX.padded(&[Int::ONE], totient + 1);
    for subset in 0..1usize << primes.len() {
        budget::check();
        let step = radical
            / primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|(_, p)| p).product::<usize>();
        if subset.count_ones() % 2 == 0 {
            (step..=totient).rev().for_each(|k| series[k] = &series[k] - &series[k - step]);
        } else {
            (step..=totient).for_each(|k| series[k] = &series[k] + &series[k - step]);
        }
    }
    ZX.inflated(&series, n / radical)
}

/// The factors of `f` if it is `x^n - 1` or `x^n + 1`.
pub fn split_binomial(f: &[Int]) -> Option<Vec<Vec<Int>>> {
    let n = degree(f);
    if !f[n].is_one() || !f[0].magnitude().is_one() || !f[1..n].iter().all(Zero::is_zero) {
        return None;
    }
    let is_order =
        |d: usize| if f[0].is_one() { (2 * n).is_multiple_of(d) && !n.is_multiple_of(d) } else { n.is_multiple_of(d) };
    Some((1..=2 * n).filter(|&d| is_order(d)).map(cyclotomic).collect_vec())
}

/// For a primitive polynomial with a positive leading coefficient. Squaring the roots keeps roots of unity among
/// finitely many, and sends any other root of a monic polynomial past every bound (Kronecker).
pub fn has_only_roots_of_unity(polys: &Polys<Integers>, f: &[Int], steps: Steps) -> bool {
    title!(steps, "Graeffe's iteration squares the roots; roots of unity come back, and others outgrow the binomials");
    let n = degree(f);
    let mut f = f.to_vec();
    if !f[n].is_one() || !f[0].magnitude().is_one() {
        return false;
    }
    loop {
        budget::check();
        let [even, odd] = [0, 1].map(|first| ZX.trimmed(f.iter().skip(first).step_by(2).cloned().collect_vec()));
        let next = primitive(&ZX.sub(&ZX.mul(&even, &even), &ZX.shifted(&ZX.mul(&odd, &odd), 1)));
        show!(steps, "G", polys.form(&next));
        if next == f || height(&next) > n as u64 {
            return next == f;
        }
        f = next;
    }
}

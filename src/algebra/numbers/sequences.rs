//! The numbers of Fibonacci, by doubling, and of Bernoulli, from the zeta function.
//!
//! Cost: O(log n) products, and O(n/log n) divisions of O(n log n) bits. Source: Chowla and Hartung, An "exact"
//! formula for the m-th Bernoulli number, Acta Arith. 22, 1972.

use super::arithmetic::{divisors, primes_between};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::elementary;
use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::{Ring, power};
use num_traits::Signed;

pub fn fibonacci<R: Ring>(ring: &R, n: &Int) -> R::E {
    let size = n.abs();
    let [mut current, mut next] = [ring.zero(), ring.one()];
    for bit in (0..size.bits()).rev() {
        budget::check();
        let even = ring.mul(&current, &ring.sub(&ring.add(&next, &next), &current));
        let odd = ring.add(&ring.mul(&current, &current), &ring.mul(&next, &next));
        [current, next] = if size.bit(bit) { [odd.clone(), ring.add(&even, &odd)] } else { [even, odd] };
    }
    ring.negated_if(n.is_negative() && !size.bit(0), current)
}

/// For any integer `n`. Where `k` is not far below it, each prime comes with the number of carries in the sum of `k`
/// and `n - k` (Kummer).
pub fn binomial(n: &Int, k: u64) -> Int {
    if n.is_negative() {
        return binomial(&(Int::from(k) - n - 1), k) * if k.is_multiple_of(2) { 1 } else { -1 };
    }
    budget::admit_bits(k as f64 * (integer::log2(n) - (k as f64).log2().max(0.0) + 1.5));
    let Some(n) = u64::try_from(n).ok().filter(|&n| k > 100 && k <= n && n / 30 < k) else {
        let falling: Vec<Int> = (0..k).checked().map(|i| n - i).collect();
        return integer::exact_quotient(&integer::product(&falling), &integer::factorial(k));
    };
    let mut words = vec![1u64];
    for p in primes_between(&2.into(), &n.into()).iter().checked().filter_map(|p| u64::try_from(p).ok()) {
        let powers = std::iter::successors(Some(p), |q| q.checked_mul(p).filter(|&q| q <= n));
        for _ in powers.filter(|q| n % q < k % q) {
            match words[words.len() - 1].checked_mul(p) {
                Some(product) => *words.last_mut().expect("it starts with one") = product,
                None => words.push(p),
            }
        }
    }
    integer::product(&words.into_iter().map(Int::from).collect::<Vec<_>>())
}

/// The sum of `1/k^order` for `k` from 1 to `n`, by halves. Each half keeps the least common denominator.
pub fn harmonic(n: u64, order: u32) -> Rational {
    fn between(first: u64, end: u64, order: u32) -> [Int; 2] {
        budget::check();
        if end - first <= 32 {
            let powers = (first..end).map(|k| Int::from(k).pow(order));
            return powers.fold([Int::ZERO, Int::ONE], |[top, bottom], power| [top * &power + &bottom, bottom * power]);
        }
        let [a, b] = between(first, first.midpoint(end), order);
        let [c, d] = between(first.midpoint(end), end, order);
        let sum = Rational::new(&(integer::mul(&a, &d) + integer::mul(&c, &b)), &integer::mul(&b, &d));
        [sum.numer().clone(), sum.denom().clone()]
    }
    budget::admit_bits(3.0 * n as f64 * f64::from(order));
    let [top, bottom] = between(1, n + 1, order);
    Rational::new(&top, &bottom)
}

/// For an even `n` it is `2*n!*zeta(n)/(2*pi)^n` up to sign, and von Staudt's theorem gives its denominator.
pub fn bernoulli(n: u64) -> Rational {
    match n {
        0 => return 1.into(),
        1 => return Rational::ratio(-1, 2),
        _ if n % 2 == 1 => return 0.into(),
        _ => budget::admit_bits(n as f64 * (n as f64).log2()),
    }
    let primes: Vec<Int> = divisors(&n.into()).into_iter().map(|d| d + 1u8).filter(integer::is_prime).collect();
    let denominator = integer::product(&primes);
    let scale = integer::factorial(n) * &denominator * 2u8;
    let bits = (integer::log2(&scale) - n as f64 * std::f64::consts::TAU.log2()).max(0.0) + 8.0;
    let precision = bits as u64 + 128;
    let raised = |base: &Ball| power(base, &n.into(), || Ball::integer(1, precision), Ball::mul);
    // The primes beyond P change Euler's product by less than P^(1 - n) of itself.
    let last = (bits / (n - 1) as f64).exp2() as u64 + 1;
    let mut divisor = raised(&elementary::pi(precision).times_power_of_two(1));
    for p in primes_between(&2.into(), &last.into()) {
        divisor = divisor.sub(&divisor.div(&raised(&Ball::integer(p, precision))).expect("a power is not zero"));
    }
    let [numerator, _] =
        Ball::integer(scale, precision).div(&divisor).expect("nor is their product").nearest_integers();
    Rational::from_coprime(if n.is_multiple_of(4) { -numerator } else { numerator }, denominator)
}

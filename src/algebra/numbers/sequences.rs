//! The numbers of Fibonacci, by doubling; binomial coefficients; harmonic numbers.
//!
//! Cost: O(log n) products of the size of the result. Source: Goetgheluck, Computing binomial coefficients, 1987.

use super::arithmetic::primes_between;
use crate::algebra::budget::{self, Checked};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::Ring;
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
        let falling: Vec<Int> = (0..k).checked().map(|i| n - i).collect_vec();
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
    integer::product(&words.into_iter().map(Int::from).collect_vec())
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

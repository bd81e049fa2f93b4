//! The group of units modulo an integer: orders, generators and logarithms.
//!
//! Cost: that of factoring the modulus and the order; a logarithm takes O(sqrt(q)) products for the largest prime q of
//! the order. Source: Pohlig and Hellman, IEEE Trans. Inform. Theory 24, 1978.

use crate::algebra::budget::{self, Checked};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::Powers;
use crate::algebra::factor::integers::factor;
use crate::algebra::integer::{self, Int, modulo, power_mod};
use crate::algebra::steps::Steps;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const MOST_BABY_STEPS: u64 = 1 << 22;
const MOST_PRIME_BITS: u64 = 52;

fn expanded(primes: &Powers<Int>) -> Int {
    primes.iter().map(|(p, e)| integer::pow(p, *e as u64)).product()
}

/// The factors of the number of units, from those of the modulus.
fn group_order(primes: &Powers<Int>) -> Powers<Int> {
    let mut exponents = BTreeMap::<Int, usize>::new();
    for (p, e) in primes {
        for (q, f) in factor(&(p - 1u8), Steps::OFF).into_iter().chain((*e > 1).then(|| (p.clone(), e - 1))) {
            *exponents.entry(q).or_default() += f;
        }
    }
    exponents.into_iter().collect_vec()
}

fn factored_order(unit: &Int, m: &Int) -> Powers<Int> {
    let mut primes = group_order(&factor(m, Steps::OFF));
    let mut order = expanded(&primes);
    for (q, e) in &mut primes {
        while *e > 0 && power_mod(unit, &(&order / &*q), m).is_one() {
            order /= &*q;
            *e -= 1;
        }
    }
    primes.retain(|(_, e)| *e > 0);
    primes
}

pub fn order(a: &Int, m: &Int) -> Result<Int> {
    let shared = integer::gcd(a, m);
    ensure!(shared.is_one(), Math, "no power of {a} is 1 modulo {m}: they share the factor {shared}");
    Ok(expanded(&factored_order(a, m)))
}

pub fn primitive_root(m: &Int) -> Result<Int> {
    let primes = factor(m, Steps::OFF);
    let odd_primes = primes.iter().filter(|(p, _)| p.bit(0)).count();
    let is_cyclic = *m <= 4.into() || odd_primes == 1 && m.trailing_zeros() < Some(2);
    ensure!(
        is_cyclic,
        Math,
        "there is no primitive root modulo {m}: only 1, 2, 4, p^k and 2*p^k for an odd prime p have one"
    );
    let primes = group_order(&primes);
    let count = expanded(&primes);
    let generates =
        |g: &Int| integer::gcd(g, m).is_one() && primes.iter().all(|(q, _)| !power_mod(g, &(&count / q), m).is_one());
    Ok((0u64..).checked().map(Int::from).find(generates).expect("a cyclic group has a generator"))
}

/// Shanks's baby steps and giant steps, for a `g` of the prime order `q`.
fn logarithm_of_prime_order(a: &Int, g: &Int, q: u64, m: &Int) -> Option<u64> {
    let stride = (q.isqrt() + 1).min(MOST_BABY_STEPS);
    let multiples = |start: Int, factor: Int| std::iter::successors(Some(start), move |x| Some(x * &factor % m));
    let babies: FxHashMap<Int, u64> = multiples(Int::ONE, g.clone()).zip(0..stride).checked().collect();
    let back = power_mod(g, &(q - stride % q).into(), m);
    let mut giants = multiples(a.clone(), back).zip(0..=q / stride).checked();
    giants.find_map(|(x, i)| Some((i * stride + babies.get(&x)?) % q))
}

/// A logarithm to a unit, and the order of that unit. It finds one digit for each prime of the order.
fn unit_logarithm(a: &Int, g: &Int, m: &Int) -> Result<Option<[Int; 2]>> {
    let primes = factored_order(g, m);
    let order = expanded(&primes);
    let [mut known, mut place] = [Int::ZERO, Int::ONE];
    for q in primes.iter().flat_map(|(q, e)| std::iter::repeat_n(q, *e)) {
        budget::check();
        let rest = a * power_mod(g, &(&order - &known), m);
        let target = power_mod(&rest, &(&order / &place / q), m);
        if !target.is_one() {
            let Some(small) = q.to_u64().filter(|_| q.bits() <= MOST_PRIME_BITS) else {
                bail!(Unsupported, "the order of {g} has the prime factor {q}, which is too large to search")
            };
            let base = power_mod(g, &(&order / q), m);
            let Some(digit) = logarithm_of_prime_order(&target, &base, small, m) else { return Ok(None) };
            known += &place * digit;
        }
        place *= q;
    }
    Ok((power_mod(g, &known, m) == modulo(a, m)).then_some([known, order]))
}

/// The least `k` with `g^k = a`, for any `g`.
pub fn logarithm(a: &Int, g: &Int, m: &Int) -> Result<Int> {
    // From the exponent `early` on, the powers are 0 modulo the primes that `g` shares with `m`.
    let early = Int::from(m.bits());
    let target = modulo(a, m);
    let mut current = modulo(&Int::ONE, m);
    for k in (0..m.bits()).checked() {
        if current == target {
            return Ok(k.into());
        }
        current = modulo(&(current * g), m);
    }
    let shared = integer::gcd(&current, m);
    let found = if modulo(a, &shared).is_zero() { unit_logarithm(a, g, &(m / &shared))? } else { None };
    let Some([k, order]) = found else { bail!(Math, "{a} is no power of {g} modulo {m}") };
    Ok(modulo(&(k - &early), &order) + early)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_and_orders_agree_with_a_search() {
        for (m, g) in (1..50i64).flat_map(|m| (0..m).map(move |g| (m, g))) {
            let powers: Vec<i64> = std::iter::successors(Some(1 % m), |x| Some(x * g % m)).take(60).collect();
            let least = |a: i64, from: usize| (from..60).find(|&k| powers[k] == a).map(Int::from);
            assert_eq!(order(&g.into(), &m.into()).ok(), least(1 % m, 1));
            for a in 0..m {
                assert_eq!(logarithm(&a.into(), &g.into(), &m.into()).ok(), least(a, 0), "{a}, {g}, {m}");
            }
        }
    }
}

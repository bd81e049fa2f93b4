//! The group of units modulo an integer: orders, generators and logarithms.
//!
//! Cost: that of factoring the modulus and the order; a logarithm is found as in `groups`.
//! Source: Cohen, A Course in Computational Algebraic Number Theory, 1.4.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::Powers;
use crate::algebra::factor::integers::factor;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, modulo, power_mod};
use crate::algebra::numbers::groups::{Group, expanded};
use crate::algebra::numbers::index_calculus;
use crate::algebra::steps::Steps;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// The bits of a prime order up to which a search beats index calculus.
const SEARCHED_BITS: u64 = 32;

struct Units<'a>(&'a Int);

impl Group for Units<'_> {
    type Member = Int;

    fn identity(&self) -> Int {
        Int::ONE % self.0
    }

    fn times(&self, a: &Int, b: &Int) -> Int {
        a * b % self.0
    }

    fn is_cyclic(&self) -> bool {
        integer::is_prime(self.0)
    }

    fn raised(&self, a: &Int, exponent: &Int) -> Int {
        power_mod(a, exponent, self.0)
    }

    fn own_logarithm(&self, h: &Int, g: &Int, q: &Int) -> Option<Int> {
        let p = self.0;
        let pays = q.bits() > SEARCHED_BITS.max(p.bits() * 4 / 9) && p.bits() <= index_calculus::MOST_BITS;
        (pays && self.is_cyclic() && !((p - 1u8) % (q * q)).is_zero()).then(|| index_calculus::logarithm(h, g, q, p))
    }
}

/// The orders of the cyclic groups whose product it is, each dividing the next, and none 1.
pub fn invariant_factors(m: &Int, steps: Steps) -> Vec<Int> {
    title!(steps, "The units modulo each prime power, by the Chinese remainder theorem");
    let mut orders = Vec::new();
    for (p, e) in factor(m, Steps::OFF) {
        let count = integer::pow(&p, e as u64 - 1) * (&p - 1u8);
        let cycles = if p == 2.into() && e > 2 { vec![p.clone(), count / 2u8] } else { vec![count] };
        row!(steps, "modulo" = Form::from(&p).power(e), "cyclic groups of the orders" = Form::list(&cycles));
        orders.extend(cycles);
    }
    remark!(steps, "Two orders give way to their gcd and their lcm, until each divides the next.");
    for i in 0..orders.len() {
        for j in i + 1..orders.len() {
            [orders[i], orders[j]] = [integer::gcd(&orders[i], &orders[j]), integer::lcm(&orders[i], &orders[j])];
        }
    }
    orders.retain(|order| !order.is_one());
    orders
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

fn factored_order(unit: &Int, m: &Int, steps: Steps) -> Powers<Int> {
    Units(m).factored_order(&modulo(unit, m), group_order(&factor(m, Steps::OFF)), steps)
}

pub fn order(a: &Int, m: &Int, steps: Steps) -> Result<Int> {
    let shared = integer::gcd(a, m);
    ensure!(shared.is_one(), Math, "no power of {a} is 1 modulo {m}: they share the factor {shared}");
    Ok(expanded(&factored_order(a, m, steps)))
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

/// A logarithm to a unit, and the order of that unit.
fn unit_logarithm(a: &Int, g: &Int, m: &Int, steps: Steps) -> Result<Option<[Int; 2]>> {
    let primes = factored_order(g, m, steps);
    Ok(Units(m).logarithm(&modulo(a, m), &modulo(g, m), &primes, steps)?.map(|k| [k, expanded(&primes)]))
}

/// The least `k` with `g^k = a`, for any `g`.
pub fn logarithm(a: &Int, g: &Int, m: &Int, steps: Steps) -> Result<Int> {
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
    let found = if modulo(a, &shared).is_zero() { unit_logarithm(a, g, &(m / &shared), steps)? } else { None };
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
            assert_eq!(order(&g.into(), &m.into(), Steps::OFF).ok(), least(1 % m, 1));
            for a in 0..m {
                assert_eq!(logarithm(&a.into(), &g.into(), &m.into(), Steps::OFF).ok(), least(a, 0), "{a}, {g}, {m}");
            }
        }
    }
}

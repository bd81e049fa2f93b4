//! What is special to Z[x]: content, exact division and bounds on factors.

use super::{Polys, degree};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::{Integers, Ring, multimodular};
use num_traits::{One, Signed, Zero};

pub const ZX: Polys<Integers> = Polys { base: Integers, variable: "x" };

/// The gcd of the coefficients: positive, or 0 for the zero polynomial.
pub fn content(a: &[Int]) -> Int {
    integer::gcd_all(Int::ZERO, a.iter().rev())
}

/// Without content, and with a positive leading coefficient.
pub fn primitive(a: &[Int]) -> Vec<Int> {
    let content = if a.last().is_some_and(Signed::is_negative) { -content(a) } else { content(a) };
    if content.is_one() { a.to_vec() } else { ZX.unscale(a, &content) }
}

pub fn cleared(a: &[Rational]) -> Vec<Int> {
    primitive(&Rational::common_denominator(a).0)
}

/// Mignotte's bound on the coefficients of a factor of degree `k`: the ceiling of `sqrt(deg a + 1)*2^k*height(a)`.
pub fn mignotte(a: &[Int], k: usize) -> Int {
    budget::admit_bits(2.0 * k as f64);
    let height = a.iter().map(Signed::abs).max().unwrap_or_default();
    let square = (integer::mul(&height, &height) * a.len()) << (2 * k);
    let root = integer::sqrt(&square);
    if integer::mul(&root, &root) == square { root } else { root + 1 }
}

/// `a/b` if it is in Z[x].
pub fn divide(a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
    if a.len() < b.len() || b.is_empty() {
        return (a.is_empty() && !b.is_empty()).then(Vec::new);
    }
    if !a[0].is_zero() {
        integer::divide(&a[0], &b[0])?;
    }
    let bound = (a.len() - b.len()) as f64 + integer::norm_bits(a);
    if b.len().min(a.len() - b.len()) < 24 { divide_by_terms(a, b, bound) } else { divide_by_primes(a, b, bound) }
}

fn divide_by_terms(a: &[Int], b: &[Int], bound: f64) -> Option<Vec<Int>> {
    let n = degree(b);
    let mut r = a.to_vec();
    let mut q = vec![Int::ZERO; a.len() - n];
    for k in (0..q.len()).rev() {
        q[k] = integer::divide(&r.pop()?, &b[n]).filter(|c| c.bits() as f64 <= bound + 1.0)?;
        Integers.add_scaled(&mut r[k..], b, &-&q[k]);
    }
    r.iter().all(Zero::is_zero).then_some(q)
}

/// Guesses the quotient from ever more primes, until a product confirms it or Mignotte's bound is passed.
fn divide_by_primes(a: &[Int], b: &[Int], bound: f64) -> Option<Vec<Int>> {
    let mut supply = integer::transform_primes().filter(|&p| !(&b[degree(b)] % p).is_zero());
    let mut found = Vec::new();
    let mut batch = (integer::height(a).saturating_sub(integer::height(b)) as usize + 8).div_ceil(48);
    loop {
        let primes: Vec<u64> = supply.by_ref().take(batch).collect_vec();
        let images = multimodular::images(&primes, &[a, b], 100 * a.len(), |ring, images| {
            let ring = Polys::new(ring.clone());
            let a = ring.trimmed(images[0].clone());
            if found.is_empty() && ring.base.m != primes[0] {
                Some(ring.quo(&a, &images[1]))
            } else {
                ring.divide(&a, &images[1])
            }
        });
        for (p, image) in primes.iter().zip(images) {
            found.push((*p, image?));
        }
        let (q, modulus) = multimodular::combine(&found);
        if ZX.mul(&q, b) == a {
            return Some(q);
        }
        if modulus.bits() as f64 > bound + 2.0 {
            return None;
        }
        batch = found.len();
    }
}

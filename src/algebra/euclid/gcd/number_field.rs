//! The monic gcd over a number field, in any number of variables, from its images modulo primes
//! (Encarnación, Computing GCDs of polynomials over algebraic number fields, 1995).
//!
//! Modulo a prime that keeps the minimal polynomial square-free and the leading coefficients invertible, the gcd has
//! at least its true leading monomial. So a reconstructed candidate that divides both polynomials is the gcd.
//!
//! Cost: one gcd modulo each prime, and as many primes as the result has words.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, catch, raise};
use crate::algebra::euclid::Gcd;
use crate::algebra::field::extension::{Extension, GaloisField, NumberField};
use crate::algebra::integer::{self, Rational};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, high};
use crate::algebra::ring::{Rationals, Ring, Word, multimodular};

type Polynomial = Sparse<Vec<Rational>>;

impl Gcd for NumberField {
    fn poly_gcd(&self, a: &[Self::E], b: &[Self::E]) -> Option<Vec<Self::E>> {
        let ring = Sparses::new(self.clone(), 1);
        Some(ring.dense(&gcd(&ring, &ring.of_dense(a, 0), &ring.of_dense(b, 0))?, 0))
    }

    fn sparse_gcd(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let ring = Sparses::new(self.clone(), a.arity);
        Some(ring.primitive_in(&gcd(&ring, a, b)?, 0))
    }
}

/// `None` for a prime that divides a denominator, lowers a degree or meets a zero divisor.
fn image_modulo(p: u64, field: &NumberField, a: &Polynomial, b: &Polynomial) -> Option<Sparse<Vec<u64>>> {
    let polys = Polys::new(Word::new(p));
    let reduce = |c: &[Rational]| {
        polys.map(c, |q| polys.base.div(&polys.base.integer(q.numer()), &polys.base.integer(q.denom())))
    };
    let attempt = || {
        let m = reduce(field.modulus());
        let ring = Sparses::<GaloisField>::new(Extension::new(&polys, &m), a.arity);
        [a, b].iter().for_each(|a| ring.base.require_regular(&reduce(&a.coefficients[0])));
        polys.is_squarefree(&m).then(|| ring.gcd(&ring.map(a, |c| reduce(c)), &ring.map(b, |c| reduce(c))))
    };
    catch(attempt).unwrap_or_else(|error| if error.kind == Kind::Math { None } else { raise(error) })
}

/// By halves, on fast products. Newton's method would invert a series, whose coefficients swell.
fn quotient(polys: &Polys<NumberField>, a: &[Vec<Rational>], b: &[Vec<Rational>]) -> Vec<Vec<Rational>> {
    let length = (a.len() + 1).saturating_sub(b.len());
    if length <= 8 {
        return polys.quo(a, b);
    }
    let (unused, half) = (b.len().saturating_sub(length), length / 2);
    let (a, b) = (high(a, unused), high(b, unused));
    let top = quotient(polys, high(a, half), b);
    let rest = polys.sub(a, &polys.shifted(&polys.mul(&top, b), half));
    polys.add(&polys.shifted(&top, half), &quotient(polys, &rest, b))
}

fn divides(ring: &Sparses<NumberField>, b: &Polynomial, a: &Polynomial) -> bool {
    if ring.arity > 1 || b.len() <= 8 || 4 * b.len() < b.degree(0) as usize {
        return ring.divide(a, b).is_some();
    }
    let (polys, [a, b]) = (Polys::new(ring.base.clone()), [a, b].map(|operand| ring.dense(operand, 0)));
    polys.mul(&quotient(&polys, &a, &b), &b) == a
}

/// Primes that may fail in a row before the modulus is taken to be no field.
const MOST_FAILURES: usize = 20;
/// The bits by which a fraction is shorter than the modulus when a division tries it.
const MARGIN: u64 = 12;

/// For polynomials that are not zero. `None` if no prime serves, as when the minimal polynomial has a square.
fn gcd(ring: &Sparses<NumberField>, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    let field = &ring.base;
    let n = ring.base.degree();
    let mut shape = Sparse::<Vec<u64>>::zero(ring.arity);
    let mut found: Vec<(u64, Vec<u64>)> = Vec::new();
    let mut failures = 0;
    for p in integer::transform_primes() {
        budget::progress("primes", found.len(), 0);
        let Some(image) = image_modulo(p, field, a, b) else {
            failures += 1;
            if failures > MOST_FAILURES {
                return None;
            }
            continue;
        };
        if image.is_constant() {
            return Some(ring.one());
        }
        if !shape.terms().map(|term| term.0).eq(image.terms().map(|term| term.0)) {
            found.clear();
        }
        found.push((p, image.coefficients.iter().flat_map(|c| Polys::new(Word::new(p)).padded(c, n)).collect_vec()));
        (shape, failures) = (image, 0);
        if !found.len().is_multiple_of((found.len().next_power_of_two() / 8).max(1)) {
            continue;
        }
        let (residues, modulus) = multimodular::combine(&found);
        let Ok((numerators, denominator)) = integer::short_fractions(residues, &modulus, MARGIN) else { continue };
        let fractions = Rationals::over(&numerators, &denominator);
        let candidate =
            shape.with_coefficients(fractions.chunks(n).map(|c| field.polys().truncated(c, n)).collect_vec());
        if [a, b].iter().all(|a| divides(ring, &candidate, a)) {
            return Some(candidate);
        }
    }
    None
}

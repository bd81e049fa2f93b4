//! Fractions from their residues: one by Euclid's algorithm, and many over a common denominator.
//!
//! Cost: a product for each fraction, and a half-gcd for each new factor of the denominator. Source: Modern Computer
//! Algebra, 5.10.

use super::gcd::remainders_down_to;
use super::{Int, Rational, gcd, modulo, mul, symmetric};
use crate::algebra::budget;
use num_traits::{One, Signed};

/// Numerators, and their common denominator.
pub type Fractions = (Vec<Int>, Int);

/// The fraction congruent to `a` modulo `m` whose terms are within these bounds.
pub fn rational_reconstruction(a: &Int, m: &Int, numerator: &Int, denominator: &Int) -> Option<Rational> {
    let [_, (r, v)] = remainders_down_to(m.magnitude(), modulo(a, m).magnitude(), numerator.magnitude());
    (v.abs() <= *denominator && gcd(&r, &v).is_one()).then(|| Rational::from_coprime(r, v))
}

/// Each residue is multiplied by the denominator so far. Unless that leaves an integer up to `largest`, a fraction is
/// sought within the `bounds` for that denominator. `Err` holds the index of a residue that has none.
fn over_one_denominator(
    residues: impl Iterator<Item = Int>,
    modulus: &Int,
    largest: &Int,
    bounds: impl Fn(&Int) -> [Int; 2],
) -> Result<Fractions, usize> {
    let mut numerators = Vec::new();
    let mut denominator = Int::ONE;
    for (index, residue) in residues.enumerate() {
        budget::check();
        let mut scaled = symmetric(&mul(&residue, &denominator), modulus);
        if scaled.magnitude() > largest.magnitude() {
            let [above, below] = bounds(&denominator);
            let fraction = rational_reconstruction(&scaled, modulus, &above, &below).ok_or(index)?;
            numerators.iter_mut().for_each(|numerator| *numerator *= fraction.denom());
            denominator *= fraction.denom();
            scaled = fraction.numer().clone();
        }
        numerators.push(scaled);
    }
    Ok((numerators, denominator))
}

/// Those whose numerators and denominators have at most these bits.
pub fn bounded_fractions(residues: impl Iterator<Item = Int>, modulus: &Int, bits: [f64; 2]) -> Option<Fractions> {
    let bounds = bits.map(|bits| Int::ONE << bits as usize);
    over_one_denominator(residues, modulus, &bounds[0], |_| bounds.clone()).ok()
}

/// Where no bound is known: those that are shorter than the modulus by `margin` bits, which is unlikely to be chance.
/// `Err` holds the index of a residue that needs a larger modulus.
pub fn short_fractions(residues: Vec<Int>, modulus: &Int, margin: u64) -> Result<Fractions, usize> {
    let room = modulus.bits().saturating_sub(margin);
    let half = Int::ONE << (room / 2);
    let bounds = |known: &Int| [&half << (known.bits() / 2), &half >> (known.bits() / 2)];
    over_one_denominator(residues.into_iter(), modulus, &(Int::ONE << room), bounds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::pow;
    use crate::algebra::ring::{BigModulus, Ring};
    use crate::algebra::testing::integer;

    #[test]
    fn a_fraction_comes_back_from_a_modulus_just_above_its_bounds() {
        let mut random = fastrand::Rng::with_seed(6);
        for bits in [5, 48, 100, 1_600, 25_000] {
            let values: Vec<Int> = (0..3).map(|_| integer(&mut random, bits)).collect();
            let fraction = Rational::new(&values[0], &(values[1].abs() * 65_521 / 131_072 * 2 + 1));
            let ring = BigModulus { m: pow(&65_521.into(), bits as u64 / 7 + 1) };
            let residue = ring.div(&ring.integer(fraction.numer()), fraction.denom());
            let bound = Int::ONE << bits;
            assert_eq!(rational_reconstruction(&residue, &ring.m, &bound, &bound), Some(fraction));
        }
    }

    #[test]
    fn fractions_come_back_from_a_modulus_that_is_large_enough() {
        let mut random = fastrand::Rng::with_seed(7);
        for bits in [5, 48, 100, 1_600, 25_000] {
            let denominators = [1, 3, 2].map(|k| (integer(&mut random, bits).abs() * 65_521 + 1) * k);
            let given = denominators.map(|below: Int| Rational::new(&integer(&mut random, bits), &below));
            let ring = BigModulus { m: pow(&65_521.into(), bits as u64 / 2 + 16) };
            let residues = given.iter().map(|q| ring.div(&ring.integer(q.numer()), q.denom()));
            let expected = Rational::common_denominator(&given);
            assert_eq!(short_fractions(residues.clone().collect(), &ring.m, 40), Ok(expected.clone()));
            assert_eq!(bounded_fractions(residues.clone(), &ring.m, [3.0 * bits as f64 + 60.0; 2]), Some(expected));
            assert_eq!(bounded_fractions(residues, &ring.m, [2.0; 2]), None);
        }
    }
}

//! Linear Hensel lifting in base `q`, a word. It is quadratic in the size of the result, but touches no large integer.
//!
//! Source: Zassenhaus, On Hensel factorization I, 1969.

use crate::algebra::budget;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::{Polys, Residues};
use crate::algebra::ring::{Ring, Word};

/// With a base below `2^BASE_BITS`, and at most `MOST_WORDS` digits in all, sums of products fit a double word.
pub const BASE_BITS: f64 = 52.0;
const MOST_WORDS: usize = 100_000;
const MOST_DIGITS: usize = 200;

/// A polynomial in base `q`: one polynomial of digits for each power of `q`, lowest first, all of one length.
pub struct Digits(Vec<Vec<u64>>);

/// Whether it beats quadratic lifting, for a polynomial with this many coefficients.
pub fn is_faster(length: usize, digits: usize) -> bool {
    (3..=MOST_DIGITS).contains(&digits) && length * digits <= MOST_WORDS
}

/// Adds the product `a*b` to `total`.
fn add_product(total: &mut [u128], a: &[u64], b: &[u64]) {
    let reversed: Vec<u64> = b.iter().rev().copied().collect();
    for (k, total) in total.iter_mut().enumerate() {
        let pairs = a[k.saturating_sub(b.len() - 1)..].iter().zip(&reversed[(b.len() - 1).saturating_sub(k)..]);
        *total += pairs.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>();
    }
}

impl Digits {
    /// For coefficients in `0..q^count`.
    pub fn new(ring: &Word, a: &[Int], count: usize) -> Digits {
        let mut digits = vec![Vec::new(); count];
        let q = Int::from(ring.m);
        for c in a {
            digits.iter_mut().fold(c.clone(), |rest, place| {
                let (rest, digit) = integer::div_rem(&rest, &q);
                place.push(ring.integer(&digit));
                rest
            });
        }
        Digits(digits)
    }

    pub fn value(&self, ring: &Word) -> Vec<Int> {
        let coefficient = |k: usize| self.0.iter().rev().fold(Int::ZERO, |high, place| high * ring.m + place[k]);
        (0..self.0[0].len()).map(coefficient).collect()
    }

    /// The two monic factors that are `moduli` modulo `q`, given the inverse of each modulo the other.
    pub fn split(&self, polys: &Polys<Word>, moduli: &[Residues<Word>; 2], inverses: &[Vec<u64>; 2]) -> [Digits; 2] {
        let ring = &polys.base;
        let [mut g, mut h] = moduli.each_ref().map(|residues| vec![residues.modulus.clone()]);
        // What the digits so far contribute to the current place of the product, with the carry from below.
        let mut column = vec![0; self.0[0].len()];
        add_product(&mut column, &g[0], &h[0]);
        for (k, wanted) in self.0.iter().enumerate().skip(1) {
            budget::check();
            column.iter_mut().for_each(|sum| *sum /= u128::from(ring.m));
            (1..k).for_each(|i| add_product(&mut column, &g[i], &h[k - i]));
            let error = wanted.iter().zip(&column).map(|(digit, &sum)| ring.sub(digit, &ring.reduce_long(0, sum)));
            let error = polys.trimmed(error.collect());
            for (factor, residues, inverse) in [(&mut g, &moduli[0], &inverses[1]), (&mut h, &moduli[1], &inverses[0])]
            {
                let digit = residues.mul(inverse, &residues.reduce(error.clone()));
                factor.push(polys.padded(&digit, residues.modulus.len()));
            }
            add_product(&mut column, &g[k], &h[0]);
            add_product(&mut column, &g[0], &h[k]);
        }
        [Digits(g), Digits(h)]
    }
}

//! Powers of matrices and of residues, whose size cannot be told from the base: it is judged from the first squares.

use super::{Ring, power};
use crate::algebra::budget::{self, Limit};
use crate::algebra::integer::{self, Int};
use std::cell::Cell;

/// Up to this many times the dimension, in the exponent and in the size, a growth may yet come to an end.
const SETTLING: f64 = 8.0;
const LEAST_JUDGED_BITS: f64 = 2048.0;
/// The share of a forecast that is trusted.
const CAUTION: f64 = 0.75;

/// An algebra of finite dimension over a ring.
pub struct Algebra<'a, R: Ring, T> {
    pub ring: &'a R,
    pub dimension: usize,
    /// The coefficients of what defines it, if anything does.
    pub relation: &'a [R::E],
    pub coordinates: fn(&T) -> &[R::E],
}

impl<R: Ring, T: Clone> Algebra<'_, R, T> {
    /// The bits of the largest, and of all.
    fn sizes(&self, elements: &[R::E]) -> [f64; 2] {
        let each = elements.iter().map(|c| self.ring.grown_bits(c) as f64);
        each.fold([0.0; 2], |[largest, total], bits| [largest.max(bits), total + bits])
    }

    /// Once a square doubles the size, each further one will: a power that would pass a limit is refused then.
    pub fn power(&self, base: &T, exponent: &Int, one: impl FnOnce() -> T, mul: impl Fn(&T, &T) -> T) -> T {
        let settled = SETTLING * self.dimension as f64;
        let given = self.sizes((self.coordinates)(base))[0] + self.sizes(self.relation)[0];
        let squares = Cell::new(0);
        let watched = |a: &T, b: &T| {
            let product = mul(a, b);
            if std::ptr::eq(a, b) && given > 0.0 {
                squares.update(|count| count + 1);
                let [[before, _], [largest, total]] =
                    [a, &product].map(|element| self.sizes((self.coordinates)(element)));
                let is_settled = f64::from(squares.get()).exp2() > settled && largest > settled * given;
                if is_settled && before > LEAST_JUDGED_BITS && largest > 1.8 * before {
                    let squares_left = exponent.bits() - 1 - squares.get() as u64;
                    let ahead = integer::log2(exponent) - integer::log2(&(exponent >> squares_left));
                    // A polynomial grows in its length and in its height.
                    let ways = if largest > 3.6 * before { 2.0 } else { 1.0 };
                    let scale = CAUTION * (ways * ahead).exp2();
                    budget::admit_bits(largest * scale);
                    Limit::Memory.admit((total * scale / 8e6) as usize);
                }
            }
            product
        };
        power(base, exponent, one, watched)
    }
}

//! Division by Newton's reciprocal, which pays for very long numbers, and for many divisions by one number.
//!
//! Cost: O(M(n)), and two products for each division. Source: Brent and Zimmermann, Modern Computer Arithmetic, 2.4.1
//! and 3.4.1.

use super::{Int, Natural, mul};
use crate::algebra::budget;
use num_integer::Integer;

/// The bits up to which a reciprocal is found by one plain division.
const DIRECT_BITS: u64 = 4000;
const GUARD_BITS: u64 = 8;

/// `2^(b.bits() + precision)/b`, to within a few units.
fn reciprocal(b: &Int, precision: u64) -> Int {
    let b = b >> b.bits().saturating_sub(precision + GUARD_BITS);
    let size = b.bits();
    if precision <= DIRECT_BITS {
        return (Int::ONE << (size + precision)) / b;
    }
    budget::check();
    let known = precision / 2 + GUARD_BITS;
    let rough = reciprocal(&b, known);
    let dropped = size.saturating_sub(precision - known + GUARD_BITS);
    let error = ((Int::ONE << (size + known)) - mul(&b, &rough)) >> dropped;
    (mul(&rough, &error) >> (size + 2 * known - precision - dropped)) + (rough << (precision - known))
}

pub struct Divisor {
    value: Int,
    reciprocal: Int,
    precision: u64,
}

impl Divisor {
    /// For quotients of at most about these bits.
    pub fn new(value: &Natural, quotient_bits: u64) -> Divisor {
        let (value, precision) = (Int::from(value.clone()), quotient_bits + GUARD_BITS);
        Divisor { reciprocal: reciprocal(&value, precision), value, precision }
    }

    pub fn div_rem(&self, a: &Natural) -> (Natural, Natural) {
        budget::check();
        let (a, size) = (Int::from(a.clone()), self.value.bits());
        let dropped = size.saturating_sub(GUARD_BITS);
        let guess = mul(&(&a >> dropped), &self.reciprocal) >> (size + self.precision - dropped);
        // The guess is off by a few units, which a short division finds.
        let (error, remainder) = (a - mul(&guess, &self.value)).div_mod_floor(&self.value);
        ((guess + error).into_parts().1, remainder.into_parts().1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::integer;
    use num_traits::Signed;

    #[test]
    fn reciprocals_are_close_and_divisions_exact() {
        let mut random = fastrand::Rng::with_seed(6);
        for (divisor_bits, quotient_bits) in [(1, 9000), (70, 5), (9000, 30), (9000, 9000), (5000, 40_000)] {
            let a = integer(&mut random, divisor_bits + quotient_bits).abs();
            let edge = Int::ONE << divisor_bits;
            for b in [integer(&mut random, divisor_bits).abs() + 1u8, &edge - 1u8, edge] {
                let bits = quotient_bits as u64;
                assert!((reciprocal(&b, bits) - (Int::ONE << (b.bits() + bits)) / &b).bits() <= 3);
                let (a, b) = (a.magnitude(), b.magnitude());
                assert_eq!(Divisor::new(b, bits).div_rem(a), a.div_rem(b));
            }
        }
    }
}

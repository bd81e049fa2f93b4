//! Polynomials over GF(2) modulo one of degree below 64, as the bits of a word.
//!
//! A sum is an exclusive or. A product is Horner's scheme in the bits of one factor, reduced after each shift.
//! Cost: O(n) word operations for degree n.

use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::ring::{Ring, zero_divisor};

/// Bit `k` is the coefficient of the k-th power. The modulus has a positive degree.
#[derive(Clone)]
pub struct BinaryResidues {
    pub modulus: u64,
}

impl Ring for BinaryResidues {
    type E = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn integer(&self, n: &Int) -> u64 {
        n.bit(0).into()
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    fn neg(&self, a: &u64) -> u64 {
        *a
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let mut product = 0u64;
        for bit in (0..u64::BITS - b.leading_zeros()).rev() {
            let shifted = product << 1;
            product = shifted.min(shifted ^ self.modulus) ^ (a * (b >> bit & 1));
        }
        product
    }

    /// Euclid's algorithm, one term of a quotient at a time. Each row is a remainder and its cofactor of `a`.
    fn try_inv(&self, a: &u64) -> Result<u64> {
        let (mut upper, mut lower) = ([self.modulus, 0], [*a, 1]);
        while lower[0] > 1 {
            let shift = lower[0].leading_zeros() - upper[0].leading_zeros();
            upper = [upper[0] ^ lower[0] << shift, upper[1] ^ lower[1] << shift];
            if upper[0] < lower[0] {
                (upper, lower) = (lower, upper);
            }
        }
        if lower[0] == 0 {
            return Err(zero_divisor(self.form(a), self.form(&self.modulus), self.form(&upper[0])));
        }
        Ok(lower[1])
    }

    fn characteristic(&self) -> Int {
        2.into()
    }

    fn form(&self, a: &u64) -> Form {
        Form::sum((0..u64::BITS).rev().filter(|k| a >> k & 1 == 1).map(|k| Form::symbol("t").power(k)))
    }

    fn name(&self) -> String {
        format!("GF(2)[t]/({})", self.form(&self.modulus))
    }
}

//! Z/m for a modulus of any size.

use super::integers::product_of_any_size;
use super::{Cutoffs, Integers, Multiplier, Ring, residue_ring_name, zero_divisor};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::ntt::Extent;
use crate::algebra::parallel;
use num_traits::Zero;
use std::borrow::Cow;

#[derive(Clone)]
pub struct BigModulus {
    pub m: Int,
}

impl BigModulus {
    pub fn reduce_all(&self, values: &[Int]) -> Vec<Int> {
        let limbs = self.m.bits() as usize / 64 + 4;
        parallel::map(values.len(), values.len() * limbs * limbs, |i| self.integer(&values[i]))
    }

    /// The residues of least magnitude.
    pub fn symmetric(&self, values: &[Int]) -> Vec<Int> {
        values.iter().map(|c| integer::symmetric(c, &self.m)).collect()
    }
}

impl Ring for BigModulus {
    type E = Int;

    fn zero(&self) -> Int {
        Int::ZERO
    }
    fn integer(&self, n: &Int) -> Int {
        integer::modulo(n, &self.m)
    }
    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Int, b: &Int) -> Int {
        let sum = a + b;
        if sum >= self.m { sum - &self.m } else { sum }
    }
    fn sub(&self, a: &Int, b: &Int) -> Int {
        if a >= b { a - b } else { a - b + &self.m }
    }
    fn neg(&self, a: &Int) -> Int {
        if a.is_zero() { Int::ZERO } else { &self.m - a }
    }
    fn mul(&self, a: &Int, b: &Int) -> Int {
        self.integer(&integer::mul(a, b))
    }
    fn try_inv(&self, a: &Int) -> Result<Int> {
        integer::inverse_mod(a, &self.m).map_err(|factor| zero_divisor(a.into(), (&self.m).into(), (&factor).into()))
    }
    fn characteristic(&self) -> Int {
        self.m.clone()
    }
    fn form(&self, a: &Int) -> Form {
        a.into()
    }
    fn name(&self) -> String {
        residue_ring_name(&self.m)
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs { newton: 8, half_gcd: 24, ..Cutoffs::NEVER }
    }
    fn dot(&self, a: &[Int], b: &[Int]) -> Int {
        self.integer(&Integers.dot(a, b))
    }
    fn lifted<'a>(&self, a: &'a [Int]) -> Option<Cow<'a, [Int]>> {
        Some(a.into())
    }
    fn poly_product(&self, a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
        Some(self.reduce_all(&product_of_any_size(a, b)))
    }
    fn poly_multiplier(&self, b: &[Int], extent: Extent) -> Option<Multiplier<Int>> {
        let ring = self.clone();
        if b.is_empty() {
            return None;
        }
        let b = b.to_vec();
        // Reductions cost as much as the product, so only the wanted coefficients get one.
        Some(Box::new(move |a, range| {
            let product = if a.is_empty() { Vec::new() } else { product_of_any_size(a, &b) };
            let period = if let Extent::Cyclic(n) = extent { n } else { usize::MAX };
            range.map(|k| ring.integer(&product.iter().skip(k).step_by(period).sum())).collect()
        }))
    }
    fn matrix_product(&self, a: &[Int], b: &[Int], sizes: [usize; 3]) -> Option<Vec<Int>> {
        Some(self.reduce_all(&Integers.matrix_product(a, b, sizes)?))
    }
}

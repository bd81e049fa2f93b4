//! The ring Z of the integers, with its fast products of polynomials and matrices.

use super::{Cutoffs, Euclidean, Integers, Ring, kronecker, multimodular};
use crate::algebra::error::{Error, Result, raise};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;

/// The size up to which the transforms of all entries of two matrices are held at once.
const MOST_SHARED_ROWS: usize = 8;

impl Ring for Integers {
    type E = Int;

    fn zero(&self) -> Int {
        Int::ZERO
    }
    fn integer(&self, n: &Int) -> Int {
        n.clone()
    }
    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Int, b: &Int) -> Int {
        a + b
    }
    fn sub(&self, a: &Int, b: &Int) -> Int {
        a - b
    }
    fn neg(&self, a: &Int) -> Int {
        -a
    }
    fn mul(&self, a: &Int, b: &Int) -> Int {
        integer::mul(a, b)
    }
    fn add_product(&self, total: &mut Int, a: &Int, b: &Int) {
        *total += integer::mul(a, b);
    }
    fn try_inv(&self, a: &Int) -> Result<Int> {
        if a.magnitude().is_one() { Ok(a.clone()) } else { Err(error!(Math, "{a} has no inverse among the integers")) }
    }
    fn divide(&self, a: &Int, b: &Int) -> Option<Int> {
        integer::divide(a, b)
    }
    fn pow(&self, a: &Int, exponent: usize) -> Int {
        integer::pow(a, exponent as u64)
    }
    fn characteristic(&self) -> Int {
        Int::ZERO
    }
    fn form(&self, a: &Int) -> Form {
        a.into()
    }
    fn name(&self) -> String {
        "Z".into()
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs { karatsuba: 8, ..Cutoffs::NEVER }
    }
    fn grown_bits(&self, a: &Int) -> u64 {
        a.bits()
    }
    fn lifted<'a>(&self, a: &'a [Int]) -> Option<Cow<'a, [Int]>> {
        Some(a.into())
    }
    fn of_integer(&self, n: Int) -> Int {
        n
    }
    fn poly_product(&self, a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
        kronecker::product(a, b)
    }
    fn matrix_product(&self, a: &[Int], b: &[Int], sizes: [usize; 3]) -> Option<Vec<Int>> {
        let heights = [a, b].map(integer::height);
        if sizes.iter().all(|&size| size <= MOST_SHARED_ROWS) {
            return (heights[0].min(heights[1]) > 1024).then(|| integer::matrix_product(a, b, sizes))?;
        }
        let bits = (heights[0] + heights[1]) as f64 + (sizes[1] as f64).log2();
        // Short entries times long ones are cheaper as they stand than the images of the long ones are.
        let is_lopsided = heights[0].min(heights[1]) <= 64 && bits > 16.0 * sizes[1] as f64;
        (sizes.iter().all(|&size| size >= 24) && !is_lopsided).then(|| {
            multimodular::reconstruct(&[a, b], bits, sizes.iter().product(), |ring, images| {
                ring.matrix_product(&images[0], &images[1], sizes)
            })
        })
    }
}

impl Euclidean for Integers {
    fn div_rem(&self, a: &Int, b: &Int) -> (Int, Int) {
        if b.is_zero() {
            raise(Error::division_by_zero())
        }
        integer::div_rem(a, b)
    }

    fn normaliser(&self, a: &Int) -> Int {
        if a.is_negative() { Int::NEG_ONE } else { Int::ONE }
    }
}

pub fn product_of_any_size(a: &[Int], b: &[Int]) -> Vec<Int> {
    kronecker::product(a, b).unwrap_or_else(|| {
        let mut total = vec![Int::ZERO; a.len() + b.len() - 1];
        Integers.add_poly_product(&mut total, a, b);
        total
    })
}

//! Q. Products of polynomials and matrices go through Z, over one denominator.

use super::integers::product_of_any_size;
use super::{Cutoffs, Integers, Ring};
use crate::algebra::error::{Error, Result};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::parallel;

#[derive(Clone, Copy)]
pub struct Rationals;

fn through_integers(
    a: &[Rational],
    b: &[Rational],
    product: impl Fn(&[Int], &[Int]) -> Option<Vec<Int>>,
) -> Option<Vec<Rational>> {
    let (a, a_denominator) = Rational::common_denominator(a);
    let (b, b_denominator) = Rational::common_denominator(b);
    Some(Rationals::over(&product(&a, &b)?, &integer::mul(&a_denominator, &b_denominator)))
}

impl Rationals {
    pub fn over(numerators: &[Int], denominator: &Int) -> Vec<Rational> {
        let work = numerators.len() * denominator.bits() as usize;
        parallel::map(numerators.len(), work, |i| Rational::new(&numerators[i], denominator))
    }
}

impl Ring for Rationals {
    type E = Rational;

    fn zero(&self) -> Rational {
        0.into()
    }
    fn integer(&self, n: &Int) -> Rational {
        n.clone().into()
    }
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        a + b
    }
    fn neg(&self, a: &Rational) -> Rational {
        -a
    }
    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        a * b
    }
    fn try_inv(&self, a: &Rational) -> Result<Rational> {
        if a.is_zero() { Err(Error::division_by_zero()) } else { Ok(a.recip()) }
    }
    fn pow(&self, a: &Rational, exponent: usize) -> Rational {
        a.pow(exponent as i64)
    }
    fn characteristic(&self) -> Int {
        Int::ZERO
    }
    fn form(&self, a: &Rational) -> Form {
        a.into()
    }
    fn name(&self) -> String {
        "Q".into()
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs { newton: 16, ..Cutoffs::NEVER }
    }
    fn grown_bits(&self, a: &Rational) -> u64 {
        a.numer().bits().max(a.denom().bits())
    }
    fn poly_product(&self, a: &[Rational], b: &[Rational]) -> Option<Vec<Rational>> {
        if a.len().min(b.len()) < 3 {
            return None;
        }
        through_integers(a, b, |a, b| Some(product_of_any_size(a, b)))
    }
    fn matrix_product(&self, a: &[Rational], b: &[Rational], sizes: [usize; 3]) -> Option<Vec<Rational>> {
        if sizes.iter().any(|&size| size < 24) {
            return None;
        }
        through_integers(a, b, |a, b| Integers.matrix_product(a, b, sizes))
    }
}

//! Small integer relations among constants, guessed from their digits by lattice reduction (Cohen, A Course in
//! Computational Algebraic Number Theory, 2.7.2).

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::{Matrix, lattice};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;

/// The size of the coefficients that are looked for, and the number of constants among which.
const COEFFICIENT_BITS: u64 = 12;
const MOST_CONSTANTS: usize = 48;

/// Those in which the last value occurs, and whose combination is proved to be below 1 in modulus.
pub fn likely_relations(values: &[&Expr]) -> Vec<Vec<Int>> {
    let n = values.len();
    let bits = 30 + COEFFICIENT_BITS * n.min(16) as u64 + 4 * n as u64;
    let precision = (2 * bits + 64).next_power_of_two();
    let balls: Option<Vec<Complex>> = values.iter().map(|value| value.enclose(precision, &[])).collect_some();
    let Some(balls) = balls.filter(|balls| n <= MOST_CONSTANTS && balls.iter().all(|z| z.upper_bits() < 200)) else {
        return Vec::new();
    };
    let entry = |i: usize, j: usize| match j.checked_sub(n) {
        Some(part) => [&balls[i].re, &balls[i].im][part].times_power_of_two(bits as i64).nearest_integers()[0].clone(),
        None => u8::from(i == j).into(),
    };
    let reduced = lattice::lll(&Matrix::new(n, n + 2, entry), Steps::OFF).or_raise();
    let is_likely = |relation: &Vec<Int>| {
        let terms = balls.iter().zip(relation).map(|(z, k)| z.mul(&Complex::integer(k.clone(), precision)));
        let total = terms.fold(Complex::ZERO, |total, term| total.add(&term));
        relation[n - 1] != Int::ZERO
            && integer::height(relation) <= COEFFICIENT_BITS + 4
            && !total.excludes_zero()
            && total.upper_bits() < 0
    };
    (0..n).map(|i| reduced.row(i)[..n].to_vec()).filter(is_likely).collect_vec()
}

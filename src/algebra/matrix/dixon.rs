//! Dixon's method: a linear system over Z, solved digit by digit in base `p`, and read back as fractions.

use super::elimination::{Echelon, Reduced};
use super::{Matrix, float_dixon, product};
use crate::algebra::budget;
use crate::algebra::integer::{self, Int, norm_bits};
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Integers, Ring, Word, multimodular};
use num_traits::{One, Signed, ToPrimitive};

/// Hadamard's bound on the determinant.
pub fn hadamard_bits(a: &Matrix<Int>) -> f64 {
    (0..a.rows).map(|i| norm_bits(a.row(i))).sum()
}

/// `a*x` over Z, in double words when they hold it.
fn exact_product(a: &Matrix<Int>, small: Option<&Matrix<i64>>, x: &Matrix<u64>) -> Matrix<Int> {
    let Some(a) = small else { return product::mul(&Integers, a, &x.map(|&c| c.into())) };
    let columns = x.transposed();
    Matrix::new(a.rows, x.columns, |i, j| {
        a.row(i).iter().zip(columns.row(j)).map(|(&a, &x)| i128::from(a) * i128::from(x as i64)).sum::<i128>().into()
    })
}

fn digits_by_inverse(ring: &Word, a: &Matrix<Int>, b: &Matrix<Int>, rounds: usize, wanted: usize) -> Vec<Vec<Int>> {
    let (n, image) = (a.rows, a.map(|c| ring.integer(c)));
    let inverse = Reduced::new(ring, &image.augmented(&Matrix::identity(ring, n))).matrix.block(0..n, n..2 * n);
    let small = (integer::height(&a.entries) <= 62).then(|| a.map(|c| c.to_i64().unwrap_or(0)));
    let (mut residual, mut digits) = (b.clone(), vec![Vec::new(); wanted]);
    for round in 0..rounds {
        budget::progress("p-adic digits", round, rounds);
        let image = residual.map(|c| ring.integer(c));
        let x = if b.columns == 1 {
            image.with_entries(product::apply(ring, &inverse, &image.entries))
        } else {
            product::mul(ring, &inverse, &image)
        };
        residual = residual.zip_with(&exact_product(a, small.as_ref(), &x), |r, c| (r - c) / ring.m);
        digits.iter_mut().zip(x.entries).for_each(|(digits, digit)| digits.push(digit.into()));
    }
    digits
}

/// The first `wanted` entries of `X` with `A*X = B`, over a common denominator, for an `A` that is invertible modulo
/// the prime. `echelon` gives its echelon form there.
pub fn solve(
    ring: &Word,
    a: &Matrix<Int>,
    echelon: impl FnOnce() -> Echelon<u64>,
    b: &Matrix<Int>,
    wanted: usize,
) -> Option<(Vec<Int>, Int)> {
    // By Cramer's rule, both terms of each entry are determinants.
    let denominator_bits = (0..a.columns).map(|j| norm_bits((0..a.rows).map(|i| &a[(i, j)]))).sum::<f64>().ceil();
    let numerator_bits = denominator_bits + (0..b.columns).map(|j| norm_bits(&b.column(j))).fold(0.0, f64::max).ceil();
    let rounds = ((numerator_bits + denominator_bits + 2.0) / multimodular::PRIME_BITS).ceil() as usize;
    let digits = if b.columns == 1 && float_dixon::suits(a, &b.entries) {
        float_dixon::digits(ring, a, &echelon(), &b.entries, rounds, wanted)
    } else {
        digits_by_inverse(ring, a, b, rounds, wanted)
    };
    let (p, bounds) = (Int::from(ring.m), [numerator_bits, denominator_bits].map(|bits| Int::one() << bits as usize));
    let (modulus, mut numerators, mut denominator) = (integer::pow(&p, rounds as u64), Vec::<Int>::new(), Int::one());
    for digits in digits {
        let mut scaled = integer::symmetric(&integer::mul(&ZX.evaluate(&digits, &p), &denominator), &modulus);
        if scaled.abs() > bounds[0] {
            let fraction = integer::rational_reconstruction(&scaled, &modulus, &bounds[0], &bounds[1])?;
            numerators.iter_mut().for_each(|c| *c *= fraction.denom());
            (scaled, denominator) = (fraction.numer().clone(), denominator * fraction.denom());
        }
        numerators.push(scaled);
    }
    Some((numerators, denominator))
}

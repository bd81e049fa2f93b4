//! Dixon's method: a linear system over Z, solved digit by digit in base `p`, and read back as fractions.
//!
//! Cost: O(n^3) for the inverse modulo p, then O(n^2) for each digit. Source: Dixon, Exact solution of linear equations
//! using p-adic expansions, 1982.

use super::elimination::{Echelon, Reduced};
use super::float_dixon::{self, Rounds};
use super::{Matrix, product};
use crate::algebra::integer::{self, Fractions, Int, limbs, norm_bits};
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Integers, Ring, Word, multimodular};
use crate::algebra::{budget, parallel};
use num_traits::Signed;

/// With this margin a trial on too few digits fails at its first entry.
pub const SPARE_BITS: f64 = 24.0;

/// Hadamard's bound on the determinant.
pub fn hadamard_bits(a: &Matrix<Int>) -> f64 {
    (0..a.rows).map(|i| norm_bits(a.row(i))).sum()
}

/// The width of a limb, whose products by digits are summed in double words.
const LIMB_BITS: u64 = 62;

/// The matrices of the limbs of `a`, highest first.
fn limbs_of(a: &Matrix<Int>) -> Vec<Matrix<i64>> {
    let limb = |c: &Int, k: u64| {
        let limb = (limbs::leading(c.magnitude(), k * LIMB_BITS) % (1 << LIMB_BITS)) as i64;
        if c.is_negative() { -limb } else { limb }
    };
    (0..integer::height(&a.entries).div_ceil(LIMB_BITS)).rev().map(|k| a.map(|c| limb(c, k))).collect()
}

fn exact_dot(a: &[Matrix<i64>], i: usize, x: &[u64]) -> Int {
    let dot = |limbs_of_a: &Matrix<i64>| {
        limbs_of_a.row(i).iter().zip(x).map(|(&a, &x)| i128::from(a) * i128::from(x as i64)).sum::<i128>()
    };
    a.iter().fold(Int::ZERO, |high, limbs_of_a| (high << LIMB_BITS) + dot(limbs_of_a))
}

fn rounds_by_inverse<'a>(ring: &'a Word, a: &Matrix<Int>, b: &Matrix<Int>) -> Rounds<'a> {
    let n = a.rows;
    let image = a.map(|c| ring.integer(c));
    let inverse = Reduced::new(ring, &image.augmented(&Matrix::identity(ring, n))).matrix.block(0..n, n..2 * n);
    let limbs = limbs_of(a);
    let mut residual = b.clone();
    Box::new(move || {
        let image = residual.map(|c| ring.integer(c));
        let x = if image.columns == 1 {
            image.with_entries(product::apply(ring, &inverse, &image.entries))
        } else {
            product::mul(ring, &inverse, &image)
        };
        let columns = x.transposed();
        parallel::chunks(&mut residual.entries, x.columns, x.entries.len() * n * limbs.len(), |i, row| {
            budget::check();
            for (j, r) in row.iter_mut().enumerate() {
                *r = (std::mem::take(r) - exact_dot(&limbs, i, columns.row(j))) / ring.m;
            }
        });
        x.entries.iter().map(|&digit| digit as i64).collect()
    })
}

fn of_digits(digits: &[Vec<Int>], p: u64, bits: [f64; 2]) -> Option<Fractions> {
    let p = Int::from(p);
    let modulus = integer::pow(&p, digits.first().map_or(0, Vec::len) as u64);
    integer::bounded_fractions(digits.iter().map(|digits_of_entry| ZX.evaluate(digits_of_entry, &p)), &modulus, bits)
}

/// By Cramer's rule, the numerators and the denominator of a solution are determinants. These bound their bits.
pub fn cramer_bits(a: &Matrix<Int>, b: &Matrix<Int>) -> [f64; 2] {
    let denominator_bits = (0..a.columns).map(|j| norm_bits((0..a.rows).map(|i| &a[(i, j)]))).sum::<f64>().ceil();
    [denominator_bits + (0..b.columns).map(|j| norm_bits(&b.column(j))).fold(0.0, f64::max).ceil(), denominator_bits]
}

pub fn is_solution(a: &Matrix<Int>, b: &Matrix<Int>, (numerators, denominator): &Fractions) -> bool {
    product::mul(&Integers, a, &b.with_entries(numerators.clone())) == b.map(|c| c * denominator)
}

/// The first `wanted` entries of `X` with `A*X = B`, over a common denominator, for an `A` that is invertible modulo
/// the prime. `echelon` gives its echelon form there.
pub fn solve(
    ring: &Word,
    a: &Matrix<Int>,
    echelon: impl FnOnce() -> Echelon<u64>,
    b: &Matrix<Int>,
    wanted: usize,
) -> Option<Fractions> {
    let [numerator_bits, denominator_bits] = cramer_bits(a, b);
    let rounds = ((numerator_bits + denominator_bits + 2.0) / multimodular::PRIME_BITS).ceil() as usize;
    let mut next_round = if b.columns == 1 && float_dixon::suits(a, &b.entries) {
        float_dixon::rounds(ring, a, &echelon(), &b.entries)
    } else {
        rounds_by_inverse(ring, a, b)
    };
    let mut digits = vec![Vec::new(); wanted];
    let mut next_trial = 2;
    for round in 1..=rounds {
        budget::progress("p-adic digits", round, rounds);
        digits.iter_mut().zip(next_round()).for_each(|(digits, digit)| digits.push(digit.into()));
        // The bound is far too high for a structured matrix, so shorter fractions are tried, and checked.
        if round == next_trial && 4 * round < 3 * rounds && wanted == b.entries.len() {
            next_trial += round.div_ceil(2);
            let bits = (round as f64 * multimodular::PRIME_BITS - SPARE_BITS) / 2.0;
            if let Some(solution) =
                of_digits(&digits, ring.m, [bits; 2]).filter(|candidate| is_solution(a, b, candidate))
            {
                return Some(solution);
            }
        }
    }
    of_digits(&digits, ring.m, [numerator_bits, denominator_bits])
}

#[cfg(test)]
mod tests {
    use crate::algebra::matrix::{Matrix, fraction_free, integral, product};
    use crate::algebra::ring::{Integers, Rationals};
    use crate::algebra::testing::integer;
    use fastrand::Rng;

    #[test]
    fn short_and_long_solutions_are_those_of_bareiss() {
        let mut random = Rng::with_seed(9);
        for (n, sides, solution_bits) in [(10, 1, 3), (14, 3, 3), (14, 1, 150), (12, 2, 900), (12, 9, 3), (11, 11, 200)]
        {
            let a = Matrix::new(n, n, |_, _| integer(&mut random, 30));
            let x = Matrix::new(n, sides, |_, _| integer(&mut random, solution_bits));
            // The first has a solution far below Hadamard's bound, and the second has one that reaches it.
            for b in [product::mul(&Integers, &a, &x), x] {
                let system = a.augmented(&b).map(|c| c.clone().into());
                assert_eq!(integral::reduced(&system).matrix, fraction_free::reduced(&Rationals, &system).matrix);
            }
        }
    }
}

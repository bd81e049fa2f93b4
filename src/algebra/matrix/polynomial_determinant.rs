//! Determinants over Z[x1, ..., xv]: by minors, by Bareiss's method or by interpolation, whichever is estimated to cost
//! least.
//!
//! Cost: minors take up to n*2^n products of an entry by a minor, and far fewer in a sparse matrix; interpolation takes
//! n^3 for each point of the box of degrees. Source: Gentleman and Johnson, 1976; Modern Computer Algebra, 5.5.

use super::elimination::Echelon;
use super::{Matrix, fraction_free};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::evaluation::Interpolator;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::sparse_power::simplex;
use crate::algebra::ring::{Integers, Ring, multimodular};
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::Signed;

type Entries = Matrix<Sparse<Int>>;

const MOST_MINORS: usize = 1 << 18;
const MOST_POINTS: f64 = 4e6;

/// For each number of leading rows, the sets of columns whose minor is needed and is not plainly 0.
fn column_sets(a: &Entries) -> Option<Vec<Vec<u128>>> {
    if a.rows > 128 {
        return None;
    }
    let filled = |i: usize| (0..a.rows).filter(move |&j| !a[(i, j)].is_empty()).map(|j| 1u128 << j);
    let mut levels = vec![vec![0]];
    for i in 0..a.rows {
        let (all, below) =
            (u128::MAX >> (128 - a.rows), (i + 1..a.rows).flat_map(filled).fold(0, |set, bit| set | bit));
        let grown =
            levels[i].iter().flat_map(|&set| filled(i).filter(move |bit| set & bit == 0).map(move |bit| set | bit));
        let mut sets: Vec<u128> = grown.filter(|set| set | below == all).collect_vec();
        sets.sort_unstable();
        sets.dedup();
        if sets.len() > MOST_MINORS / a.rows {
            return None;
        }
        levels.push(sets);
    }
    Some(levels)
}

fn by_minors(ring: &Sparses<Integers>, a: &Entries, levels: &[Vec<u128>]) -> Sparse<Int> {
    let mut minors = vec![ring.one()];
    for (i, pair) in levels.windows(2).enumerate() {
        budget::progress("rows", i, a.rows);
        let work = 100 * a.rows * minors.iter().map(Sparse::len).sum::<usize>();
        minors = parallel::map(pair[1].len(), work, |k| {
            let set = pair[1][k];
            let columns = (0..a.rows).rev().filter(|j| set >> j & 1 == 1).zip([1, -1].into_iter().cycle());
            let term = |(j, sign)| Some((sign, &a[(i, j)], &minors[pair[0].binary_search(&(set ^ 1 << j)).ok()?]));
            ring.sum_of_products(&columns.filter_map(term).collect_vec())
        });
    }
    minors.pop().unwrap_or_else(|| ring.zero())
}

/// A bound on a degree of the determinant.
fn degree_bound(a: &Entries, degree: impl Fn(&Sparse<Int>) -> usize) -> usize {
    let degrees = a.map(degree);
    let by_rows = |a: &Matrix<usize>| (0..a.rows).filter_map(|i| a.row(i).iter().max()).sum::<usize>();
    by_rows(&degrees).min(by_rows(&degrees.transposed()))
}

/// Goldstein and Graham's bound on its coefficients.
fn bits(a: &Entries) -> f64 {
    super::dixon::hadamard_bits(&a.map(|entry| entry.coefficients.iter().map(Signed::abs).sum()))
}

/// Kronecker's substitution leaves one variable.
fn by_interpolation(ring: &Sparses<Integers>, a: &Entries, radices: &[usize]) -> Sparse<Int> {
    let count: usize = radices.iter().product();
    let degrees: Vec<usize> = (0..ring.arity)
        .map(|i| a.entries.iter().map(|entry| entry.degree(i) as usize).max().unwrap_or(0))
        .collect_vec();
    let points: Vec<u64> = (0..count as u64).collect_vec();
    let values = multimodular::reconstruct(&[], bits(a), count * a.rows.pow(3), |field, _| {
        let images = a.map(|entry| field.reduce_all(&entry.coefficients));
        let values = parallel::map(count, count * a.rows.pow(3), |point| {
            budget::check();
            let (mut value, mut powers) = (point as u64, vec![Vec::new(); ring.arity]);
            for i in (0..ring.arity).rev() {
                (powers[i], value) = (field.powers(&value, degrees[i] + 1), field.pow(&value, radices[i]));
            }
            let term = |(monomial, &c): (&[u32], &u64)| {
                monomial
                    .iter()
                    .zip(&powers)
                    .filter(|(e, _)| **e > 0)
                    .fold(c, |c, (&e, powers_of_point)| field.mul(&c, &powers_of_point[e as usize]))
            };
            let at = Matrix::new(a.rows, a.rows, |i, j| {
                let terms = a[(i, j)].terms().map(|(monomial, _)| monomial).zip(&images[(i, j)]);
                terms.map(term).fold(0, |total, value| field.add(&total, &value))
            });
            Echelon::new(field, &at, Steps::OFF).determinant(field)
        });
        Some(Interpolator::new(&Polys::new(field.clone()), &points).through(&values))
    });
    ring.of_box(values, radices)
}

pub fn determinant(ring: &Sparses<Integers>, a: &Entries) -> Sparse<Int> {
    let n = a.rows as f64;
    let radices: Vec<usize> =
        (0..ring.arity).map(|i| degree_bound(a, |entry| entry.degree(i) as usize) + 1).collect_vec();
    let (count, total) =
        (radices.iter().filter(|&&radix| radix > 1).count(), degree_bound(a, Sparse::total_degree) as f64);
    let in_a_row = a.entries.iter().map(Sparse::len).sum::<usize>() as f64 / n;
    // The terms of a minor of k rows, and the times below in nanoseconds, are rough.
    let room = |k: usize| {
        let in_a_box: f64 = radices.iter().map(|&radix| (radix - 1) as f64 * k as f64 / n + 1.0).product();
        in_a_box.min(simplex(count, total * k as f64 / n))
    };
    let terms = |k: usize| room(k).min((1..=k).map(|j| (in_a_row * j as f64 / n).max(1.0)).product());
    let (words, levels) = (bits(a) / multimodular::PRIME_BITS + 1.0, column_sets(a));
    let of_level = |(k, sets): (usize, &Vec<u128>)| {
        sets.len() as f64 * (2000.0 + terms(k) * (in_a_row * words + 100.0 + 20.0 * k as f64))
    };
    let minors = levels.as_ref().map_or(f64::INFINITY, |levels| levels.iter().enumerate().map(of_level).sum());
    let of_step = |k: usize| {
        let products = terms(k).powi(2);
        3.0 * (n - k as f64).powi(2) * (products * (words / 2.0).powi(2).max(1.0) + 300.0 * products.min(room(2 * k)))
    };
    let bareiss: f64 = (1..a.rows).map(of_step).sum();
    let points: f64 = radices.iter().map(|&radix| radix as f64).product();
    let interpolation = words * points * (n.powi(3) / 3.0 + 30.0 * n * n + 6.0 * n * in_a_row + 5000.0);
    match levels {
        _ if points <= MOST_POINTS && interpolation < minors.min(bareiss) => by_interpolation(ring, a, &radices),
        Some(levels) if minors <= bareiss || a.rows <= 4 => by_minors(ring, a, &levels),
        _ => fraction_free::determinant(ring, a, Steps::OFF),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_three_methods_agree() {
        let mut random = fastrand::Rng::with_seed(5);
        for (n, arity, most_terms, bits) in
            [(1, 1, 3, 5), (4, 2, 3, 70), (6, 1, 2, 4), (5, 3, 1, 9), (7, 2, 1, 2), (3, 2, 0, 2)]
        {
            let ring = Sparses::new(Integers, arity);
            let a = Matrix::new(n, n, |_, _| {
                let terms = random.usize(..=most_terms);
                crate::algebra::testing::sparse(&mut random, arity, 2, terms, bits)
            });
            let expected = fraction_free::determinant(&ring, &a, Steps::OFF);
            assert_eq!(by_minors(&ring, &a, &column_sets(&a).unwrap()), expected);
            assert_eq!(by_interpolation(&ring, &a, &vec![2 * n + 1; arity]), expected);
        }
    }
}

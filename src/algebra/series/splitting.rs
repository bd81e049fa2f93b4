//! A far term of a recurrence with coefficients in Z[n], by binary splitting: the matrices of its steps are multiplied
//! by halves.
//!
//! Cost: O(M(b) log N) for the term N, of b bits. Source: Chudnovsky and Chudnovsky, Approximations and complex
//! multiplication according to Ramanujan, 1988.

use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::matrix::{Matrix, product};
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::Integers;
use crate::algebra::{budget, parallel};
use std::ops::Range;

/// The number of steps that are taken one by one.
const SHORT: u64 = 48;

/// The sum of `coefficients[i](n)*u(n + i)` is `right(n)`.
///
/// A state is a column of numerators of `order` terms in a row, and then their common denominator.
struct Recurrence<'a> {
    coefficients: &'a [Vec<Int>],
    right: &'a [Int],
    order: usize,
}

impl Recurrence<'_> {
    /// Takes each column of `states` through these steps, in place.
    fn step_by_step(&self, states: &mut Matrix<Int>, steps: Range<u64>) {
        let order = self.order;
        let mut weights = Vec::new();
        for n in steps.map(Int::from) {
            weights.clear();
            weights.extend(self.coefficients[..order].iter().map(|p| -ZX.evaluate(p, &n)));
            weights.push(ZX.evaluate(self.right, &n));
            let lead = ZX.evaluate(&self.coefficients[order], &n);
            for j in 0..states.columns {
                let mut next = std::mem::take(&mut states[(0, j)]);
                next *= &weights[0];
                for i in (1..=order).filter(|&i| weights[i] != Int::ZERO && states[(i, j)] != Int::ZERO) {
                    next += &weights[i] * &states[(i, j)];
                }
                states[(0, j)] = next;
            }
            states.entries[..order * states.columns].rotate_left(states.columns);
            if lead != Int::ONE {
                (0..=order)
                    .filter(|&i| i != order - 1)
                    .for_each(|i| states.row_mut(i).iter_mut().for_each(|c| *c *= &lead));
            }
        }
    }

    /// The rows `wanted` of the states after these steps. Only the later half needs a whole matrix.
    fn advanced(&self, mut states: Matrix<Int>, steps: Range<u64>, wanted: Range<usize>) -> Matrix<Int> {
        budget::check();
        let (count, size) = (steps.end - steps.start, self.order + 1);
        if count <= SHORT {
            self.step_by_step(&mut states, steps);
            return if wanted.len() == size { states } else { states.block(wanted, 0..states.columns) };
        }
        let middle = steps.start.midpoint(steps.end);
        let (earlier, later) = parallel::join(
            200 * count as usize,
            || self.advanced(states, steps.start..middle, 0..size),
            || self.advanced(Matrix::identity(&Integers, size), middle..steps.end, wanted),
        );
        product::mul(&Integers, &later, &earlier)
    }
}

/// The last term after `count` steps from the `first` ones. `parts` are the coefficients of `u(n)`, `u(n + 1)`, ..., of
/// which the last is 0 at no step, and then the right side.
pub fn last_term(parts: &[Vec<Int>], first: &[Rational], count: u64) -> Rational {
    let order = first.len();
    let recurrence = Recurrence { coefficients: &parts[..=order], right: &parts[order + 1], order };
    let (mut entries, denominator) = Rational::common_denominator(first);
    entries.push(denominator);
    let end = recurrence.advanced(Matrix { rows: order + 1, columns: 1, entries }, 0..count, order - 1..order + 1);
    let [top, bottom] = &end.entries[..] else { unreachable!("two rows were wanted") };
    integer::divide(top, bottom).map_or_else(|| Rational::new(top, bottom), Rational::from)
}

#[cfg(test)]
mod tests {
    use super::last_term;
    use crate::algebra::integer::{Int, Rational};
    use crate::algebra::poly::integral::ZX;
    use fastrand::Rng;

    #[test]
    fn halves_agree_with_single_steps_across_the_cutoffs() {
        let mut random = Rng::with_seed(21);
        for (order, count) in [(1, 1), (1, 900), (2, 48), (2, 49), (2, 700), (3, 600), (5, 500)] {
            let mut polynomial = |least: i64| (0..3).map(|_| Int::from(random.i64(least..99))).collect::<Vec<_>>();
            let parts: Vec<Vec<Int>> = (0..order + 2).map(|i| polynomial(if i == order { 1 } else { -99 })).collect();
            let first: Vec<Rational> = (0..order as i64).map(|i| Rational::ratio(i - 1, 3)).collect();
            let (mut last, mut below) = Rational::common_denominator(&first);
            for n in (0..count).map(Int::from) {
                let at = |i: usize| ZX.evaluate(&parts[i], &n);
                let next = at(order + 1) * &below - (0..order).map(|i| at(i) * &last[i]).sum::<Int>();
                last = last[1..].iter().map(|c| c * at(order)).chain([next]).collect();
                below *= at(order);
            }
            assert_eq!(last_term(&parts, &first, count), Rational::new(&last[order - 1], &below));
        }
    }
}

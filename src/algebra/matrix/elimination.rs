//! Gaussian elimination over a field, by halves of the columns so that most of the work is matrix products.
//!
//! Cost: O(n^3), or that of a matrix product. Source: Bunch and Hopcroft, Triangular factorization and inversion by
//! fast matrix multiplication, 1974.

use super::Matrix;
use super::product::mul;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use std::ops::Range;

/// Columns that are cleared by plain row operations.
const PANEL: usize = 48;

/// `P*A = L*U`, with `U` in echelon form.
pub struct Echelon<E> {
    pub upper: Matrix<E>,
    /// The multipliers: `L` without its diagonal of ones.
    pub lower: Matrix<E>,
    /// Row `i` of `P*A` is row `order[i]` of `A`.
    pub order: Vec<usize>,
    pub odd: bool,
    pub pivots: Vec<usize>,
}

/// A reduced row echelon form.
pub struct Reduced<E> {
    pub matrix: Matrix<E>,
    pub pivots: Vec<usize>,
}

pub fn row_name(i: usize) -> Form {
    Form::symbol(format!("L{}", i + 1))
}

/// Subtracts from the rows `targets` of `a`, in these columns, their multiples `factors` of the rows `sources`.
fn subtract_rows<R: Ring>(
    ring: &R,
    a: &mut Matrix<R::E>,
    factors: &Matrix<R::E>,
    targets: Range<usize>,
    sources: Range<usize>,
    columns: Range<usize>,
) {
    let product = mul(ring, &factors.block(targets.clone(), sources.clone()), &a.block(sources, columns.clone()));
    for (k, i) in targets.enumerate() {
        a.row_mut(i)[columns.clone()].iter_mut().zip(product.row(k)).for_each(|(entry, c)| *entry = ring.sub(entry, c));
    }
}

/// Forward substitution on a block of `a`, by the unit lower triangle of `lower`.
fn substitute<R: Ring>(
    ring: &R,
    a: &mut Matrix<R::E>,
    lower: &Matrix<R::E>,
    rows: Range<usize>,
    columns: Range<usize>,
) {
    if rows.len() > PANEL {
        let middle = rows.start.midpoint(rows.end);
        substitute(ring, a, lower, rows.start..middle, columns.clone());
        subtract_rows(ring, a, lower, middle..rows.end, rows.start..middle, columns.clone());
        return substitute(ring, a, lower, middle..rows.end, columns);
    }
    for i in rows.clone() {
        for k in rows.start..i {
            let [target, source] = a.rows_mut(i, k);
            ring.add_scaled(&mut target[columns.clone()], &source[columns.clone()], &ring.neg(&lower[(i, k)]));
        }
    }
}

impl<E: Clone> Echelon<E> {
    pub fn new<R: Ring<E = E>>(ring: &R, a: &Matrix<E>, steps: Steps) -> Self {
        title!(steps, "Gaussian elimination over {}", ring.name());
        show!(steps, "A", a.form(ring));
        let lower = Matrix::new(a.rows, a.rows.min(a.columns), |_, _| ring.zero());
        let mut echelon =
            Echelon { upper: a.clone(), lower, order: (0..a.rows).collect_vec(), odd: false, pivots: Vec::new() };
        echelon.clear(ring, 0..a.columns, steps);
        echelon
    }

    fn clear<R: Ring<E = E>>(&mut self, ring: &R, columns: Range<usize>, steps: Steps) {
        if columns.len() <= PANEL || steps.on() {
            return columns.clone().for_each(|j| self.clear_column(ring, j..columns.end, steps));
        }
        let middle = columns.start.midpoint(columns.end);
        let first = self.pivots.len();
        self.clear(ring, columns.start..middle, steps);
        let rank = self.pivots.len();
        let rows = self.upper.rows;
        substitute(ring, &mut self.upper, &self.lower, first..rank, middle..columns.end);
        subtract_rows(ring, &mut self.upper, &self.lower, rank..rows, first..rank, middle..columns.end);
        self.clear(ring, middle..columns.end, steps);
    }

    /// Clears the first of these columns below its pivot.
    fn clear_column<R: Ring<E = E>>(&mut self, ring: &R, columns: Range<usize>, steps: Steps) {
        budget::progress("columns", columns.start, self.upper.columns);
        let j = columns.start;
        let top = self.pivots.len();
        // A ring that is no field may hold a unit below a zero divisor.
        let mut candidates = (top..self.upper.rows).filter(|&i| !ring.is_zero(&self.upper[(i, j)])).peekable();
        let Some(&first) = candidates.peek() else { return };
        let unit = candidates.find_map(|i| Some((i, ring.try_inv(&self.upper[(i, j)]).ok()?)));
        let (pivot, inverse) = unit.unwrap_or_else(|| (first, ring.inv(&self.upper[(first, j)])));
        if pivot != top {
            self.upper.swap_rows(pivot, top);
            self.lower.swap_rows(pivot, top);
            self.order.swap(pivot, top);
            self.odd = !self.odd;
            show!(steps, "A", self.upper.form(ring), "swap {} and {}", row_name(top), row_name(pivot));
        }
        let mut changed = false;
        for i in top + 1..self.upper.rows {
            let [target, source] = self.upper.rows_mut(i, top);
            if ring.is_zero(&target[j]) {
                continue;
            }
            self.lower[(i, top)] = ring.mul(&target[j], &inverse);
            let factor = ring.neg(&self.lower[(i, top)]);
            ring.add_scaled(&mut target[columns.clone()], &source[columns.clone()], &factor);
            show!(
                steps,
                row_name(i),
                row_form(ring, target),
                "{}",
                row_name(i).plus(ring.form(&factor).times(row_name(top)))
            );
            changed = true;
        }
        if changed {
            show!(steps, "A", self.upper.form(ring));
        }
        self.pivots.push(j);
    }

    pub fn determinant<R: Ring<E = E>>(&self, ring: &R) -> E {
        ring.negated_if(self.odd, ring.product((0..self.upper.rows).map(|i| self.upper[(i, i)].clone())))
    }

    /// Scales the pivots to 1, and clears above them.
    pub fn reduced<R: Ring<E = E>>(self, ring: &R, steps: Steps) -> Reduced<E> {
        let Echelon { upper: mut a, pivots, .. } = self;
        for (i, &j) in pivots.iter().enumerate() {
            if ring.is_one(&a[(i, j)]) {
                continue;
            }
            let inverse = ring.inv(&a[(i, j)]);
            a.row_mut(i)[j..].iter_mut().for_each(|entry| *entry = ring.mul(entry, &inverse));
            show!(steps, row_name(i), row_form(ring, a.row(i)), "{}", ring.form(&inverse).times(row_name(i)));
        }
        let rank = pivots.len();
        if rank > PANEL && !steps.on() {
            // Upside down, this is a forward substitution.
            let rows = (0..rank).rev().collect_vec();
            let free = free_columns(&pivots, a.columns);
            let mut solved = a.select(&rows, &free);
            substitute(
                ring,
                &mut solved,
                &a.select(&rows, &rows.iter().map(|&i| pivots[i]).collect_vec()),
                0..rank,
                0..free.len(),
            );
            return Reduced::assemble(ring, [a.rows, a.columns], pivots, |i, k| solved[(rank - 1 - i, k)].clone());
        }
        for (k, &j) in pivots.iter().enumerate().rev() {
            for i in 0..k {
                let [target, source] = a.rows_mut(i, k);
                if ring.is_zero(&target[j]) {
                    continue;
                }
                let factor = ring.neg(&target[j]);
                ring.add_scaled(&mut target[j..], &source[j..], &factor);
                show!(
                    steps,
                    row_name(i),
                    row_form(ring, target),
                    "{}",
                    row_name(i).plus(ring.form(&factor).times(row_name(k)))
                );
            }
        }
        show!(steps, "A", a.form(ring), "reduced");
        Reduced { matrix: a, pivots }
    }
}

fn row_form<R: Ring>(ring: &R, row: &[R::E]) -> Form {
    Form::list(row.iter().map(|c| ring.form(c)))
}

pub fn free_columns(pivots: &[usize], columns: usize) -> Vec<usize> {
    (0..columns).filter(|j| pivots.binary_search(j).is_err()).collect_vec()
}

impl<E: Clone> Reduced<E> {
    pub fn new<R: Ring<E = E>>(ring: &R, a: &Matrix<E>) -> Self {
        Echelon::new(ring, a, Steps::OFF).reduced(ring, Steps::OFF)
    }

    /// From `entry(row, k)` in the k-th free column.
    pub fn assemble<R: Ring<E = E>>(
        ring: &R,
        [rows, columns]: [usize; 2],
        pivots: Vec<usize>,
        entry: impl Fn(usize, usize) -> E,
    ) -> Self {
        let matrix = Matrix::new(rows, columns, |i, j| match pivots.binary_search(&j) {
            Ok(row) if row == i => ring.one(),
            Err(before) if i < before => entry(i, j - before),
            _ => ring.zero(),
        });
        Reduced { matrix, pivots }
    }

    /// One vector for each free column, with 1 there.
    pub fn kernel<R: Ring<E = E>>(&self, ring: &R) -> Vec<Vec<E>> {
        let vector = |free: usize| {
            (0..self.matrix.columns)
                .map(|j| match self.pivots.binary_search(&j) {
                    Ok(row) => ring.neg(&self.matrix[(row, free)]),
                    Err(_) => ring.small(i64::from(j == free)),
                })
                .collect_vec()
        };
        free_columns(&self.pivots, self.matrix.columns).into_iter().map(vector).collect_vec()
    }

    /// The solution of a system whose last column is its right side, with the free unknowns 0.
    pub fn solution<R: Ring<E = E>>(&self, ring: &R) -> Option<Vec<E>> {
        let last = self.matrix.columns - 1;
        let unknown =
            |j| self.pivots.binary_search(&j).map_or_else(|_| ring.zero(), |row| self.matrix[(row, last)].clone());
        (self.pivots.last() != Some(&last)).then(|| (0..last).map(unknown).collect_vec())
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::matrix::elimination::Echelon;
    use crate::algebra::matrix::{Matrix, product};
    use crate::algebra::ring::{Ring, Word};
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::PRIMES;
    use fastrand::Rng;

    #[test]
    fn matrix_products_and_elimination_hold_for_every_limb_count() {
        let mut random = Rng::with_seed(7);
        for m in PRIMES.into_iter().chain([(1 << 21) - 9, (1 << 43) - 57]) {
            let ring = Word::new(m);
            for [rows, inner, columns] in [[3, 4, 5], [13, 12, 17], [25, 330, 13], [110, 60, 115]] {
                let mut matrix =
                    |rows, columns| Matrix::new(rows, columns, |i, _| if i % 4 == 0 { m / 2 } else { random.u64(..m) });
                let (a, b) = (matrix(rows, inner), matrix(inner, columns));
                let c = product::mul(&ring, &a, &b);
                assert_eq!(
                    c,
                    Matrix::new(rows, columns, |i, j| (0..inner)
                        .fold(0, |total, k| ring.add(&total, &ring.mul(&a[(i, k)], &b[(k, j)]))))
                );
                assert_eq!(product::strassen(&ring, &a, &b, 12, Steps::OFF), c);
                let echelon = Echelon::new(&ring, &c, Steps::OFF);
                let lower = Matrix::new(rows, rows, |i, j| {
                    if j < i.min(echelon.lower.columns) { echelon.lower[(i, j)] } else { u64::from(i == j) }
                });
                assert_eq!(
                    product::mul(&ring, &lower, &echelon.upper),
                    c.select(&echelon.order, &(0..columns).collect::<Vec<_>>())
                );
                let kernel = echelon.reduced(&ring, Steps::OFF).kernel(&ring);
                assert!(
                    kernel.len() >= columns.saturating_sub(inner)
                        && kernel.iter().all(|v| product::apply(&ring, &c, v).iter().all(|&entry| entry == 0))
                );
            }
        }
    }
}

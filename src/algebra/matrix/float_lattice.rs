//! LLL on an exact basis of small integers, steered by floating-point Gram–Schmidt data.
//!
//! Rounding can make the reduction worse but not wrong: every step is unimodular, and a row is only dropped on a
//! proved lower bound.
//!
//! Cost: O(n^2) operations on words and doubles for each swap. Source: Schnorr and Euchner, Lattice basis reduction,
//! 1994.

use crate::algebra::budget;
use crate::algebra::error::raise;
use crate::algebra::ntt::lanes::{Lanes, Quad};

const LOVASZ: f64 = 0.8;
/// Entries stay below this, where doubles are exact.
const EXACT: f64 = (1u64 << 52) as f64;

#[inline(always)]
fn subtract_kernel<V: Lanes>(target: &mut [Quad], source: &[Quad], factor: f64) {
    let factor = V::splat(factor);
    for (target, source) in target.iter_mut().zip(source) {
        *target = V::load(source).neg_mul_add(factor, V::load(target)).store();
    }
}
vectorised!(fn subtract(target: &mut [Quad], source: &[Quad], factor: f64) = subtract_kernel);

#[inline(always)]
fn dot_kernel<V: Lanes>(a: &[Quad], b: &[Quad], total: &mut f64) {
    let (mut even, mut odd) = (V::splat(0.0), V::splat(0.0));
    for (a, b) in a.iter().zip(b) {
        (even, odd) = (odd, V::load(a).mul_add(V::load(b), even));
    }
    *total = even.add(odd).store().iter().sum();
}
vectorised!(fn dot_into(a: &[Quad], b: &[Quad], total: &mut f64) = dot_kernel);

fn dot(a: &[Quad], b: &[Quad]) -> f64 {
    let mut total = 0.0;
    dot_into(a, b, &mut total);
    total
}

#[derive(Clone, Default)]
pub struct Row {
    quads: Vec<Quad>,
    /// An integer that follows the row operations but adds nothing to the length.
    pub tag: f64,
    /// The row in an orthonormal basis, in which the matrix is lower triangular.
    coordinates: Vec<Quad>,
    /// At least the largest magnitude among the entries and the tag.
    ceiling: f64,
}

impl Row {
    pub fn entries(&self) -> &[f64] {
        self.quads.as_flattened()
    }

    pub fn set(&mut self, column: usize, value: f64) {
        self.quads.resize(self.quads.len().max(column / 4 + 1), [0.0; 4]);
        self.quads.as_flattened_mut()[column] = value;
    }

    fn at(&self, j: usize) -> f64 {
        self.coordinates[j / 4][j % 4]
    }

    fn measure(&mut self) {
        self.ceiling = self.entries().iter().fold(self.tag.abs(), |most, entry| most.max(entry.abs()));
    }

    /// Subtracts the multiple of row `j` that makes coordinate `j` small.
    fn size_reduce(&mut self, source: &mut Row, j: usize) {
        if self.at(j).abs() <= 0.51 * source.at(j).abs() {
            return;
        }
        let q = (self.at(j) / source.at(j)).round();
        if self.ceiling + q.abs() * source.ceiling >= EXACT {
            self.measure();
            source.measure();
            if self.ceiling + q.abs() * source.ceiling >= EXACT {
                raise(error!(
                    Unsupported,
                    "there are too many factors modulo a prime to recombine: their lattice outgrows double precision"
                ))
            }
        }
        subtract(&mut self.quads, &source.quads, q);
        subtract(&mut self.coordinates[..=j / 4], &source.coordinates, q);
        (self.tag, self.ceiling) = (self.tag - q * source.tag, self.ceiling + q.abs() * source.ceiling);
    }
}

/// Modified Gram–Schmidt, which is as accurate for the coordinates as Householder's method.
fn orthogonalise(rows: &mut [Row]) {
    let mut units: Vec<Vec<Quad>> = Vec::new();
    let quads = rows.len().div_ceil(4);
    for row in rows {
        let mut rest = row.quads.clone();
        row.coordinates = vec![[0.0; 4]; quads];
        for (coordinate, unit) in row.coordinates.as_flattened_mut().iter_mut().zip(&units) {
            *coordinate = dot(&rest, unit);
            subtract(&mut rest, unit, *coordinate);
        }
        let length = dot(&rest, &rest).sqrt();
        row.coordinates.as_flattened_mut()[units.len()] = length;
        rest.as_flattened_mut().iter_mut().for_each(|entry| *entry /= length);
        units.push(rest);
        row.measure();
    }
}

/// Reduces rows of one width.
pub fn reduce(rows: &mut [Row]) {
    orthogonalise(rows);
    let mut k = 1;
    while k < rows.len() {
        budget::check();
        let (before, after) = rows.split_at_mut(k);
        after[0].size_reduce(&mut before[k - 1], k - 1);
        let a = after[0].at(k - 1);
        let b = after[0].at(k);
        if a * a + b * b >= LOVASZ * before[k - 1].at(k - 1).powi(2) {
            (0..k - 1).rev().for_each(|j| after[0].size_reduce(&mut before[j], j));
            k += 1;
            continue;
        }
        rows.swap(k - 1, k);
        // A Givens rotation restores the triangle.
        let length = (a * a + b * b).sqrt();
        let (cosine, sine) = (a / length, b / length);
        for row in &mut rows[k - 1..] {
            let pair = &mut row.coordinates.as_flattened_mut()[k - 1..=k];
            (pair[0], pair[1]) = (cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
        }
        rows[k - 1].coordinates.as_flattened_mut()[k] = 0.0;
        k = (k - 1).max(1);
    }
}

/// Drops the last rows for as long as their Gram–Schmidt vectors have squared length above `bound`.
///
/// Cholesky's method in floating point is exact for a nearby matrix. Shrinking the diagonal of the Gram matrix by
/// more than that distance makes the computed pivots lower bounds on the true ones.
pub fn drop_long_rows(rows: &mut Vec<Row>, bound: f64) {
    let Some(last) = rows.last().filter(|last| last.at(rows.len() - 1).powi(2) > bound) else { return };
    let slack = 2.0 * (rows.len() * (rows.len() + last.entries().len() + 4)) as f64 * f64::EPSILON;
    let mut lower: Vec<Vec<Quad>> = Vec::new();
    let mut pivots = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let mut line = vec![[0.0; 4]; i / 4 + 1];
        for (j, above) in lower.iter().enumerate() {
            line[j / 4][j % 4] = (dot(&row.quads, &rows[j].quads) - dot(&line, above)) / above[j / 4][j % 4];
        }
        let pivot = dot(&row.quads, &row.quads) * (1.0 - slack) - dot(&line, &line);
        if pivot <= 0.0 {
            return;
        }
        line[i / 4][i % 4] = pivot.sqrt();
        lower.push(line);
        pivots.push(pivot);
    }
    rows.truncate(pivots.iter().rposition(|&pivot| pivot <= bound * 1.001).map_or(0, |i| i + 1));
}

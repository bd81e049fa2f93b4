//! Dense matrices, and linear algebra over any ring.

pub mod binary;
pub mod charpoly;
mod dixon;
pub mod elimination;
mod float_dixon;
pub mod float_lattice;
pub mod fraction_free;
pub mod integral;
pub mod lattice;
mod many_sides;
pub mod minors;
pub mod polynomial_determinant;
pub mod product;
pub mod short_vectors;

use super::budget::{self, Checked, Limit};
use super::form::Form;
use super::ring::Ring;
use crate::algebra::collecting::Collect;
use std::ops::{Index, IndexMut, Range};

/// Stored by rows, with exactly `rows*columns` entries.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<E> {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<E>,
}

impl<E: Clone> Matrix<E> {
    pub fn new(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        Matrix::new_dyn(rows, columns, &mut entry)
    }

    fn new_dyn(rows: usize, columns: usize, entry: &mut dyn FnMut(usize, usize) -> E) -> Self {
        Limit::Matrix.admit(rows.saturating_mul(columns));
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            budget::check();
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Matrix { rows, columns, entries }
    }

    pub fn identity<R: Ring<E = E>>(ring: &R, n: usize) -> Self {
        Matrix::new(n, n, |i, j| if i == j { ring.one() } else { ring.zero() })
    }

    /// With these columns, each padded with zeros or cut to `rows` entries.
    pub fn of_columns<R: Ring<E = E>>(ring: &R, rows: usize, columns: &[Vec<E>]) -> Self {
        Matrix::new(rows, columns.len(), |i, j| columns[j].get(i).cloned().unwrap_or_else(|| ring.zero()))
    }

    pub fn with_entries<T>(&self, entries: Vec<T>) -> Matrix<T> {
        debug_assert_eq!(entries.len(), self.rows * self.columns);
        Matrix { rows: self.rows, columns: self.columns, entries }
    }

    pub fn map<T>(&self, convert: impl FnMut(&E) -> T) -> Matrix<T> {
        self.with_entries(self.entries.iter().checked().map(convert).collect_vec())
    }

    pub fn zip_with(&self, other: &Self, combine: impl Fn(&E, &E) -> E) -> Self {
        self.with_entries(self.entries.iter().checked().zip(&other.entries).map(|(a, b)| combine(a, b)).collect_vec())
    }

    pub fn row(&self, i: usize) -> &[E] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.entries[i * self.columns..][..self.columns]
    }

    pub fn column(&self, j: usize) -> Vec<E> {
        (0..self.rows).map(|i| self[(i, j)].clone()).collect_vec()
    }

    /// Rows `i` and `j`, to change both at once. Needs `i != j`.
    pub fn rows_mut(&mut self, i: usize, j: usize) -> [&mut [E]; 2] {
        let range = |i: usize| i * self.columns..(i + 1) * self.columns;
        let ranges = [range(i), range(j)];
        self.entries.get_disjoint_mut(ranges).expect("the rows differ")
    }

    pub fn swap_rows(&mut self, i: usize, j: usize) {
        if i != j {
            let [a, b] = self.rows_mut(i, j);
            a.swap_with_slice(b);
        }
    }

    pub fn transposed(&self) -> Self {
        Matrix::new(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * columns.len());
        rows.clone().for_each(|i| entries.extend_from_slice(&self.row(i)[columns.clone()]));
        Matrix { rows: rows.len(), columns: columns.len(), entries }
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Matrix::new(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
    }

    /// With `right` beside it.
    pub fn augmented(&self, right: &Self) -> Self {
        Matrix::new(self.rows, self.columns + right.columns, |i, j| {
            if j < self.columns { &self[(i, j)] } else { &right[(i, j - self.columns)] }.clone()
        })
    }

    pub fn form<R: Ring<E = E>>(&self, ring: &R) -> Form {
        Form::Matrix(
            (0..self.rows).checked().map(|i| self.row(i).iter().map(|c| ring.form(c)).collect_vec()).collect_vec(),
        )
    }
}

impl<E> Index<(usize, usize)> for Matrix<E> {
    type Output = E;

    fn index(&self, (i, j): (usize, usize)) -> &E {
        &self.entries[i * self.columns + j]
    }
}

impl<E> IndexMut<(usize, usize)> for Matrix<E> {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut E {
        &mut self.entries[i * self.columns + j]
    }
}

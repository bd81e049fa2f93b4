//! Matrix products: rows by columns, and Strassen's recursion.
//!
//! Cost: O(n^3), and O(n^2.81). Source: Modern Computer Algebra, 12.1.

use super::Matrix;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};

pub fn mul<R: Ring>(ring: &R, a: &Matrix<R::E>, b: &Matrix<R::E>) -> Matrix<R::E> {
    strassen(ring, a, b, ring.cutoffs().strassen, Steps::OFF)
}

pub fn apply<R: Ring>(ring: &R, a: &Matrix<R::E>, vector: &[R::E]) -> Vec<R::E> {
    budget::check();
    parallel::map(a.rows, a.entries.len(), |i| ring.dot(a.row(i), vector))
}

pub fn schoolbook<R: Ring>(ring: &R, a: &Matrix<R::E>, b: &Matrix<R::E>) -> Matrix<R::E> {
    budget::Limit::Matrix.admit(a.rows * b.columns);
    let entries = ring.matrix_product(&a.entries, &b.entries, [a.rows, a.columns, b.columns]).unwrap_or_else(|| {
        let columns = b.transposed();
        (0..a.rows).flat_map(|i| apply(ring, &columns, a.row(i))).collect()
    });
    Matrix { rows: a.rows, columns: b.columns, entries }
}

/// Seven products of half the size, down to `cutoff`. Odd sizes are padded with zeros.
pub fn strassen<R: Ring>(ring: &R, a: &Matrix<R::E>, b: &Matrix<R::E>, cutoff: usize, steps: Steps) -> Matrix<R::E> {
    if a.rows.min(a.columns).min(b.columns) < cutoff.max(2) {
        return schoolbook(ring, a, b);
    }
    title!(
        steps,
        "Strassen's seven products, for matrices of {} by {} and {} by {}",
        a.rows,
        a.columns,
        b.rows,
        b.columns
    );
    let quarters = |m: &Matrix<R::E>| {
        let (rows, columns) = (m.rows.div_ceil(2), m.columns.div_ceil(2));
        [(0, 0), (0, columns), (rows, 0), (rows, columns)].map(|(top, left)| {
            Matrix::new(rows, columns, |i, j| {
                if top + i < m.rows && left + j < m.columns { m[(top + i, left + j)].clone() } else { ring.zero() }
            })
        })
    };
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (quarters(a), quarters(b));
    let add = |a: &Matrix<R::E>, b: &Matrix<R::E>| a.zip_with(b, |a, b| ring.add(a, b));
    let sub = |a: &Matrix<R::E>, b: &Matrix<R::E>| a.zip_with(b, |a, b| ring.sub(a, b));
    let shown = |label: &str, formula: &str, m: Matrix<R::E>| {
        show!(steps, label, if m.entries.len() == 1 { ring.form(&m.entries[0]) } else { m.form(ring) }, formula);
        m
    };
    let product = |label, formula, a: &Matrix<R::E>, b: &Matrix<R::E>| {
        shown(label, formula, strassen(ring, a, b, cutoff, steps.nested()))
    };
    let m1 = product("M1", "(A11 + A22)*(B11 + B22)", &add(&a11, &a22), &add(&b11, &b22));
    let m2 = product("M2", "(A21 + A22)*B11", &add(&a21, &a22), &b11);
    let m3 = product("M3", "A11*(B12 - B22)", &a11, &sub(&b12, &b22));
    let m4 = product("M4", "A22*(B21 - B11)", &a22, &sub(&b21, &b11));
    let m5 = product("M5", "(A11 + A12)*B22", &add(&a11, &a12), &b22);
    let m6 = product("M6", "(A21 - A11)*(B11 + B12)", &sub(&a21, &a11), &add(&b11, &b12));
    let m7 = product("M7", "(A12 - A22)*(B21 + B22)", &sub(&a12, &a22), &add(&b21, &b22));
    let c = [
        [
            shown("C11", "M1 + M4 - M5 + M7", add(&sub(&add(&m1, &m4), &m5), &m7)),
            shown("C12", "M3 + M5", add(&m3, &m5)),
        ],
        [
            shown("C21", "M2 + M4", add(&m2, &m4)),
            shown("C22", "M1 - M2 + M3 + M6", add(&add(&sub(&m1, &m2), &m3), &m6)),
        ],
    ];
    Matrix::new(a.rows, b.columns, |i, j| c[i / m1.rows][j / m1.columns][(i % m1.rows, j % m1.columns)].clone())
}

#[cfg(test)]
mod tests {
    use crate::algebra::matrix::{Matrix, product};
    use crate::algebra::ring::{Ring, Word};
    use crate::algebra::testing::PRIMES;
    use fastrand::Rng;

    #[test]
    fn the_default_product_is_right_where_it_turns_to_strassen() {
        let ring = Word::new(PRIMES[1]);
        let mut random = Rng::with_seed(8);
        let n = ring.cutoffs().strassen + 1;
        let [a, b] = [0; 2].map(|_| Matrix::new(n, n, |_, _| ring.random(&mut random)));
        let apply = |a: &Matrix<u64>, v: &[u64]| product::apply(&ring, a, v);
        assert_eq!(apply(&product::mul(&ring, &a, &b), a.row(0)), apply(&a, &apply(&b, a.row(0))));
    }
}

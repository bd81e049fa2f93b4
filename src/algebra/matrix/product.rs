//! Matrix products: rows by columns, and Strassen's recursion.
//!
//! Cost: O(n^3), and O(n^2.81). Source: Modern Computer Algebra, 12.1.

use super::Matrix;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::ring::Ring;
use crate::algebra::ring::growth::Algebra;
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
        (0..a.rows).flat_map(|i| apply(ring, &columns, a.row(i))).collect_vec()
    });
    Matrix { rows: a.rows, columns: b.columns, entries }
}

const QUARTERS: [&str; 4] = ["top left", "top right", "bottom left", "bottom right"];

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
    let (rows, columns) = (a.rows, b.columns);
    let ([a, b, c, d], [x, y, z, t]) = (quarters(a), quarters(b));
    let block = |m: &Matrix<R::E>| if m.entries.len() == 1 { ring.form(&m.entries[0]) } else { m.form(ring) };
    for (side, names, blocks) in [("first", "abcd", [&a, &b, &c, &d]), ("second", "xyzt", [&x, &y, &z, &t])] {
        for ((name, quarter), place) in names.chars().zip(blocks).zip(QUARTERS) {
            show!(steps, name, block(quarter), "the {} of the {} matrix", place, side);
        }
    }
    let add = |a: &Matrix<R::E>, b: &Matrix<R::E>| a.zip_with(b, |a, b| ring.add(a, b));
    let sub = |a: &Matrix<R::E>, b: &Matrix<R::E>| a.zip_with(b, |a, b| ring.sub(a, b));
    let shown = |label: &str, formula: &str, m: Matrix<R::E>| {
        show!(steps, label, block(&m), formula);
        m
    };
    let product = |label, formula, a: &Matrix<R::E>, b: &Matrix<R::E>| {
        shown(label, formula, strassen(ring, a, b, cutoff, steps.nested()))
    };
    let p1 = product("p1", "a*(x + z)", &a, &add(&x, &z));
    let p2 = product("p2", "d*(y + t)", &d, &add(&y, &t));
    let p3 = product("p3", "(d - a)*(z - y)", &sub(&d, &a), &sub(&z, &y));
    let p4 = product("p4", "(b - d)*(z + t)", &sub(&b, &d), &add(&z, &t));
    let p5 = product("p5", "(b - a)*z", &sub(&b, &a), &z);
    let p6 = product("p6", "(c - a)*(x + y)", &sub(&c, &a), &add(&x, &y));
    let p7 = product("p7", "(c - d)*y", &sub(&c, &d), &y);
    let blocks = [
        shown("c11", "p1 + p5", add(&p1, &p5)),
        shown("c12", "p2 + p3 + p4 - p5", sub(&add(&add(&p2, &p3), &p4), &p5)),
        shown("c21", "p1 + p3 + p6 - p7", sub(&add(&add(&p1, &p3), &p6), &p7)),
        shown("c22", "p2 + p7", add(&p2, &p7)),
    ];
    remark!(steps, "These four are the quarters of the product.");
    let (height, width) = (p1.rows, p1.columns);
    Matrix::new(rows, columns, |i, j| blocks[2 * (i / height) + j / width][(i % height, j % width)].clone())
}

/// For a square matrix, and an exponent that is not negative.
pub fn power<R: Ring>(ring: &R, a: &Matrix<R::E>, exponent: &Int) -> Matrix<R::E> {
    let algebra = Algebra { ring, dimension: a.rows, relation: &[], coordinates: |a: &Matrix<R::E>| &a.entries };
    algebra.power(a, exponent, || Matrix::identity(ring, a.rows), |a, b| mul(ring, a, b))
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

//! Characteristic polynomials, and the minimal polynomial of a vector.
//!
//! Cost: O(n^3) by Hessenberg's form, and O(n^4) without division. Source: Cohen, A Course in Computational Algebraic
//! Number Theory, 2.2.4; Berkowitz, 1984.

use super::Matrix;
use super::elimination::Reduced;
use super::product::apply;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// Over a field, in O(n^3): a similar matrix that is zero below its subdiagonal, then a recurrence on its minors.
pub fn hessenberg<R: Ring>(polys: &Polys<R>, a: &Matrix<R::E>, steps: Steps) -> Poly<R> {
    let ring = &polys.base;
    let n = a.rows;
    let mut h = a.clone();
    for j in 0..n.saturating_sub(2) {
        budget::check();
        let Some(pivot) = (j + 1..n).find(|&i| !ring.is_zero(&h[(i, j)])) else { continue };
        h.swap_rows(pivot, j + 1);
        (0..n).for_each(|i| h.row_mut(i).swap(pivot, j + 1));
        let inverse = ring.inv(&h[(j + 1, j)]);
        let factors: Vec<R::E> = (j + 2..n).map(|i| ring.mul(&h[(i, j)], &inverse)).collect_vec();
        for (i, factor) in (j + 2..).zip(&factors) {
            let [target, source] = h.rows_mut(i, j + 1);
            ring.add_scaled(&mut target[j..], &source[j..], &ring.neg(factor));
        }
        for i in 0..n {
            h[(i, j + 1)] = ring.add(&h[(i, j + 1)], &ring.dot(&h.row(i)[j + 2..], &factors));
        }
    }
    title!(steps, "A similar matrix in Hessenberg form, and the characteristic polynomials of its leading blocks");
    show!(steps, "H", h.form(ring));
    let mut minors = vec![polys.one()];
    for k in 0..n {
        budget::check();
        let mut next = polys.shifted(&minors[k], 1);
        let mut chain = ring.small(-1);
        for i in (0..=k).rev() {
            ring.add_scaled(&mut next, &minors[i], &ring.mul(&chain, &h[(i, k)]));
            if i > 0 {
                chain = ring.mul(&chain, &h[(i, i - 1)]);
            }
        }
        show!(steps, format!("P{}", k + 1), polys.form(&next));
        minors.push(next);
    }
    minors.swap_remove(n)
}

/// Berkowitz's method, in O(n^4) but with no division, so over any ring.
pub fn berkowitz<R: Ring>(polys: &Polys<R>, a: &Matrix<R::E>) -> Poly<R> {
    let ring = &polys.base;
    let reversed = (0..a.rows).fold(polys.one(), |previous, k| {
        let block = a.block(0..k, 0..k);
        let mut vector = a.block(0..k, k..k + 1).entries;
        let mut series = vec![ring.one(), ring.neg(&a[(k, k)])];
        for power in 0..k {
            if power > 0 {
                vector = apply(ring, &block, &vector);
            }
            series.push(ring.neg(&ring.dot(a.row(k), &vector)));
        }
        let mut next = vec![ring.zero(); k + 2];
        ring.add_poly_product(&mut next, &previous, &series);
        next
    });
    polys.reversed(&reversed)
}

/// The monic relation of least degree among `v, A*v, A^2*v, ...`, sought among the first `most + 1` of them.
pub fn krylov_relation<R: Ring>(
    ring: &R,
    a: &Matrix<R::E>,
    v: Vec<R::E>,
    most: usize,
    reduce: impl Fn(&Matrix<R::E>) -> Reduced<R::E>,
    steps: Steps,
) -> Poly<R> {
    let vectors: Vec<Vec<R::E>> =
        std::iter::successors(Some(v), |v| Some(apply(ring, a, v))).take(most + 1).collect_vec();
    let relation = reduce(&Matrix::of_columns(ring, a.rows, &vectors)).kernel(ring).swap_remove(0);
    let relation = Polys::new(ring.clone()).trimmed(relation);
    let name = |k: usize| Form::symbol(format!("v{k}"));
    for (k, vector) in vectors.iter().enumerate().take(relation.len()).skip(1) {
        show!(
            steps,
            name(k),
            Form::list(vector.iter().map(|c| ring.form(c))),
            "{}",
            Form::symbol("A").times(name(k - 1))
        );
    }
    let terms = relation.iter().enumerate().rev().map(|(k, c)| ring.form(c).times(name(k)));
    remark!(steps, "The first linear relation among them is {}.", Form::sum(terms).equals(0.into()));
    relation
}

/// The vector `f(A)*v`.
pub fn apply_polynomial<R: Ring>(ring: &R, f: &[R::E], a: &Matrix<R::E>, v: &[R::E]) -> Vec<R::E> {
    f.iter().rev().fold(vec![ring.zero(); v.len()], |value, c| {
        let mut next = apply(ring, a, &value);
        ring.add_scaled(&mut next, v, c);
        next
    })
}

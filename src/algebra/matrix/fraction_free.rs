//! Bareiss's elimination: every entry is a minor, so every division is exact and symbolic entries stay polynomials.
//!
//! Cost: O(n^3) operations on minors. Source: Bareiss, Math. Comp. 22, 1968.

use super::Matrix;
use super::elimination::{Reduced, row_name};
use crate::algebra::budget;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// Eliminates in place, above the pivots too if `upward`. Returns the pivot columns and the signed last pivot.
fn eliminate<R: Ring>(ring: &R, a: &mut Matrix<R::E>, upward: bool, steps: Steps) -> (Vec<usize>, R::E) {
    let mut pivots = Vec::new();
    let mut previous = ring.one();
    let mut odd = false;
    for j in 0..a.columns {
        budget::progress("columns", j, a.columns);
        let top = pivots.len();
        let Some(row) = (top..a.rows).find(|&i| !ring.is_zero(&a[(i, j)])) else { continue };
        a.swap_rows(row, top);
        odd ^= row != top;
        if row != top {
            remark!(steps, "{} and {} are swapped, which changes the sign.", row_name(top), row_name(row));
        }
        for i in (if upward { 0 } else { top }..a.rows).filter(|&i| i != top) {
            let [target, source] = a.rows_mut(i, top);
            let factor = target[j].clone();
            for (entry, above) in target.iter_mut().zip(source.iter()) {
                budget::check();
                *entry = ring.div(&ring.sub(&ring.mul(entry, &source[j]), &ring.mul(above, &factor)), &previous);
            }
        }
        if top + 1 < a.rows {
            show!(steps, "A", a.form(ring), "pivot {}, divided by {}", ring.form(&a[(top, j)]), ring.form(&previous));
        }
        previous = a[(top, j)].clone();
        pivots.push(j);
    }
    (pivots, ring.negated_if(odd, previous))
}

pub fn determinant<R: Ring>(ring: &R, a: &Matrix<R::E>, steps: Steps) -> R::E {
    title!(steps, "Bareiss's elimination: each 2 by 2 minor with the pivot is divided by the pivot before");
    let (pivots, last) = eliminate(ring, &mut a.clone(), false, steps);
    remark!(steps, "The determinant is the last entry, with a change of sign for each swap.");
    if pivots.len() == a.rows { last } else { ring.zero() }
}

/// Over a field of fractions: the only true divisions are the last ones.
pub fn reduced<R: Ring>(ring: &R, a: &Matrix<R::E>) -> Reduced<R::E> {
    let mut matrix = a.clone();
    let (pivots, _) = eliminate(ring, &mut matrix, true, Steps::OFF);
    for (i, &j) in pivots.iter().enumerate() {
        let pivot = matrix[(i, j)].clone();
        matrix.row_mut(i).iter_mut().for_each(|entry| *entry = ring.div(entry, &pivot));
    }
    Reduced { matrix, pivots }
}

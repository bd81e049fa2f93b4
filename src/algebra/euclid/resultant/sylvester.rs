//! The Sylvester matrix, and the gcd that its echelon form shows.
//!
//! Cost: O(n^3). Source: Laidacker, Another theorem relating Sylvester's matrix and the greatest common divisor, 1969.

use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// `deg b` shifted rows of `a`, then `deg a` of `b`, highest power first.
pub fn matrix<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E]) -> Matrix<R::E> {
    let (m, n) = (degree(a), degree(b));
    Matrix::new(m + n, m + n, |i, j| {
        let (source, top) = if i < n { (a, m + i) } else { (b, i) };
        top.checked_sub(j).map_or_else(|| polys.base.zero(), |k| polys.coefficient(source, k))
    })
}

/// The rows span the `u*a + v*b` of low degree, and the last one that is not zero has the least degree.
pub fn gcd<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E], steps: Steps) -> Poly<R> {
    if a.is_empty() || b.is_empty() {
        return polys.add(a, b);
    }
    title!(steps, "The Sylvester matrix of {} and {}", polys.form(a), polys.form(b));
    let echelon = Echelon::new(&polys.base, &matrix(polys, a, b), steps);
    let Some(last) = echelon.pivots.len().checked_sub(1) else { return polys.one() };
    let gcd = polys.reversed(echelon.upper.row(last));
    show!(steps, "G", polys.form(&gcd), "read off the last non-zero row");
    gcd
}

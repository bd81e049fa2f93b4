//! Modular composition by Brent and Kung: one table of powers, one matrix product, and a short Horner scheme.
//!
//! Cost: O(sqrt(n)) products modulo the polynomial, and one of matrices. Source: Modern Computer Algebra, 12.2.

use crate::algebra::collecting::Collect;
use crate::algebra::matrix::{Matrix, product};
use crate::algebra::ntt::Extent;
use crate::algebra::poly::{Poly, Residues, degree};
use crate::algebra::ring::{Multiplier, Ring};

/// Computes `a(h)` modulo a fixed polynomial.
pub struct Composer<'a, R: Ring> {
    residues: &'a Residues<R>,
    /// Column `k` is `h^k`.
    powers: Matrix<R::E>,
    /// Multiplies by the first power that the table lacks.
    by_next: Multiplier<R::E>,
}

impl<'a, R: Ring> Composer<'a, R> {
    /// The table grows with the number of `uses`, to balance its cost against theirs.
    pub fn new(residues: &'a Residues<R>, h: &[R::E], uses: usize) -> Self {
        let polys = &residues.ring;
        let n = degree(&residues.modulus);
        let width = (n * uses).isqrt().min((1 << 23) / n).clamp(1, n);
        let mut powers = residues.powers(h, width + 1);
        let by_next = polys.multiplier(&powers.pop().unwrap_or_default(), Extent::Whole(2 * n));
        Composer { residues, powers: Matrix::of_columns(&polys.base, n, &powers), by_next }
    }

    pub fn compose(&self, a: &[R::E]) -> Poly<R> {
        let polys = &self.residues.ring;
        let n = self.powers.rows;
        let width = self.powers.columns;
        let blocks: Vec<Vec<R::E>> = a.chunks(width).map(<[R::E]>::to_vec).collect_vec();
        let values = product::schoolbook(&polys.base, &self.powers, &Matrix::of_columns(&polys.base, width, &blocks));
        (0..blocks.len()).rev().fold(Vec::new(), |total, k| {
            let shifted = if total.is_empty() {
                total
            } else {
                self.residues.reduce(polys.trimmed((self.by_next)(&total, 0..2 * n)))
            };
            polys.add(&shifted, &values.column(k))
        })
    }
}

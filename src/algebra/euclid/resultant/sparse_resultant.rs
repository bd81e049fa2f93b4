//! The front for resultants in variable 0 of polynomials in several.

use super::modular_resultant;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::{pseudo, resultant};
use crate::algebra::integer::Int;
use crate::algebra::matrix::{Matrix, polynomial_determinant};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, degree, high, low};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;

const LARGEST_BY_MINORS: u32 = 13;

/// A matrix of size `deg a`, which is at least `deg b`, whose determinant is the resultant (Bézout, 1764).
fn bezout_matrix<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E]) -> Matrix<R::E> {
    let (m, n) = (degree(a), degree(b));
    let raised = polys.shifted(b, m - n);
    // The top coefficients of each, times the other, cancel down to a degree below m.
    let crossed = |k: usize| {
        polys.sub(
            &polys.mul(high(a, m + 1 - k), low(&raised, m + 1 - k)),
            &polys.mul(high(b, n + 1 - k), low(a, m + 1 - k)),
        )
    };
    let rows: Vec<Vec<R::E>> = (0..m - n).map(|j| polys.shifted(b, j)).chain((1..=n).map(crossed)).collect_vec();
    Matrix::new(m, m, |i, j| polys.coefficient(&rows[i], j))
}

/// Interpolation pays when the result fills a good part of its box of degrees.
pub fn suits_interpolation(a: &Sparse<Int>, b: &Sparse<Int>) -> bool {
    let volume: f64 = (1..a.arity).map(|i| resultant::degree_bound(a, b, i) as f64 + 1.0).product();
    let least = a.degree(0).min(b.degree(0));
    least >= 3 && volume < 1e6 && a.arity <= if least >= 6 { 4 } else { 3 }
}

/// For polynomials in which variable 0 occurs.
pub fn over_integers(a: &Sparse<Int>, b: &Sparse<Int>) -> Sparse<Int> {
    if suits_interpolation(a, b) {
        return modular_resultant::with_parameters(a, b);
    }
    let polys = Polys::new(Sparses::new(Integers, a.arity));
    let (m, n) = (a.degree(0), b.degree(0));
    if m.min(n) >= 2 && m.max(n) <= LARGEST_BY_MINORS {
        let (first, second) = if m < n { (b, a) } else { (a, b) };
        let matrix = bezout_matrix(&polys, &first.split(0), &second.split(0));
        return polys
            .base
            .negated_if(m < n && m * n % 2 == 1, polynomial_determinant::determinant(&polys.base, &matrix));
    }
    polys.lc(&pseudo::subresultant(&polys, &a.split(0), &b.split(0), 0, Steps::OFF))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bezouts_matrix_gives_the_last_subresultant() {
        let mut random = fastrand::Rng::with_seed(8);
        let polys = Polys::new(Sparses::new(Integers, 4));
        for degrees in [[2, 2], [3, 2], [3, 5], [5, 3], [2, 5], [4, 4]] {
            let [a, b] = degrees.map(|n| {
                let rest = crate::algebra::testing::sparse(&mut random, 4, 1, 4, 5);
                polys.base.add(&rest, &Sparse::term(&[n, 0, 1, 0], 3.into()))
            });
            assert_eq!(
                over_integers(&a, &b),
                polys.lc(&pseudo::subresultant(&polys, &a.split(0), &b.split(0), 0, Steps::OFF))
            );
        }
    }
}

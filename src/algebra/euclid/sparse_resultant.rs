//! The front for resultants in variable 0 of polynomials in several.

use super::{modular_resultant, pseudo, resultant};
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Integers;
use crate::algebra::steps::Steps;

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
    polys.lc(&pseudo::subresultant(&polys, &a.split(0), &b.split(0), 0, Steps::OFF))
}

//! The inverse of a series under composition, by Newton's iteration.
//!
//! Cost: O(sqrt(n)*M(n) + n^2). Source: Brent and Kung, J. ACM 25, 1978.

use crate::algebra::poly::{Poly, Polys, low};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// `f(g)` below degree `n`, by Horner's scheme on blocks of `sqrt(n)` coefficients.
fn compose<R: Ring>(polys: &Polys<R>, f: &[R::E], g: &Poly<R>, n: usize) -> Poly<R> {
    let times = |a: &Poly<R>, b: &Poly<R>| polys.truncated(&polys.mul(a, b), n);
    let block = n.isqrt();
    let mut powers = vec![polys.one()];
    (0..block).for_each(|k| powers.push(times(&powers[k], g)));
    low(f, n).chunks(block).rev().fold(Vec::new(), |total, coefficients| {
        let mut total = polys.padded(&times(&total, &powers[block]), n);
        coefficients.iter().zip(&powers).for_each(|(c, power)| polys.base.add_scaled(&mut total, power, c));
        polys.trimmed(total)
    })
}

/// Below degree `n`, for an `f` that starts at degree 1. Since `g'` stands in for `1/f'(g)`, only `f[1]` is inverted.
pub fn revert<R: Ring>(polys: &Polys<R>, f: &[R::E], n: usize, steps: Steps) -> Poly<R> {
    title!(
        steps,
        "Newton's iteration for f(g) = {}: g becomes g - (f(g) - {})*g'",
        polys.form(&polys.x()),
        polys.form(&polys.x())
    );
    let mut g = polys.monomial(polys.base.inv(&f[1]), 1);
    let mut known = 2;
    show!(steps, "g", polys.series_form(&g, known));
    while known < n {
        known = n.min(2 * known - 1);
        let excess = polys.sub(&compose(polys, f, &g, known), &polys.x());
        g = polys.sub(&g, &polys.truncated(&polys.mul(&excess, &polys.derivative(&g)), known));
        show!(steps, "g", polys.series_form(&g, known));
    }
    g
}

//! Padé approximants: extended Euclid on `x^(m+n+1)` and the series, stopped half-way.
//!
//! Cost: O(n^2), or O(M(n) log n) by the half-gcd. Source: Modern Computer Algebra, 5.9.

use crate::algebra::error::Result;
use crate::algebra::euclid::classical::extended_until;
use crate::algebra::euclid::half_gcd::{Pair, Run};
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Euclid,
    HalfGcd,
    Fastest,
}

/// `[numerator, denominator]`, of degrees at most `m` and `n`. They are coprime.
pub fn pade<R: Ring>(
    polys: &Polys<R>,
    f: &[R::E],
    [m, n]: [usize; 2],
    method: Method,
    steps: Steps,
) -> Result<Pair<R>> {
    let power = polys.monomial(polys.base.one(), m + n + 1);
    let f = polys.truncated(f, m + n + 1);
    title!(steps, "The Padé approximant of type ({}, {})", m, n);
    show!(steps, "R0", polys.form(&power), "it must agree with the series below this power");
    show!(steps, "R1", polys.form(&f), "the series, cut there");
    remark!(steps, "A remainder r = u*R0 + v*R1 of Euclid's algorithm has r/v = R1 below that power.");
    let [r, v] = match method {
        Method::Euclid => {
            let [_, [r, _, v]] = extended_until(polys, &power, &f, steps, |r| r.len() <= m + 1);
            [r, v]
        }
        Method::HalfGcd => Run::recursive(polys, steps).first_below(&power, &f, m + 1),
        Method::Fastest => Run::fastest(polys).first_below(&power, &f, m + 1),
    };
    remark!(
        steps,
        "The first remainder of degree at most {} is r = {}, with v = {}.",
        m,
        polys.form(&r),
        polys.form(&v)
    );
    // A common factor of r and v divides the power of x.
    ensure!(
        !polys.base.is_zero(&v[0]),
        Math,
        "there is no Padé approximant of type ({m}, {n}): the only candidate, {}, has terms that share the factor {}",
        polys.form(&r).over(polys.form(&v)).brief(),
        polys.variable
    );
    remark!(steps, "They are coprime, so r/v is the approximant.");
    Ok([r, v])
}

//! Recurrences and equations that a list of terms satisfies.
//!
//! Cost: one half-gcd for a recurrence, and one linear system for each shape of equation. Source: Modern Computer
//! Algebra, 12.3; Salvy and Zimmermann, Gfun, 1994.

use super::hermite_pade::{system, unflatten};
use crate::algebra::error::Result;
use crate::algebra::euclid::classical::extended_until;
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// Equations that a guess must satisfy beyond those that determine it.
const SPARE_TERMS: usize = 3;

/// The monic characteristic polynomial of least degree `d`, which needs `2d` terms.
///
/// With the N terms as the coefficients of `S` from the top down, `P` is characteristic exactly when `P*S mod x^N`
/// has a lower degree than `P`. So it is a cofactor in Euclid's algorithm on `x^N` and `S`.
pub fn recurrence<R: Ring>(polys: &Polys<R>, terms: &[R::E], steps: Steps) -> Result<Poly<R>> {
    let power = polys.monomial(polys.base.one(), terms.len());
    let reversed = polys.reversed(terms);
    let bound = terms.len().div_ceil(2);
    let [r, v] = if steps.on() {
        let [_, [r, _, v]] = extended_until(polys, &power, &reversed, steps, |r| r.len() <= bound);
        [r, v]
    } else {
        Run::fastest(polys).first_below(&power, &reversed, bound)
    };
    if r.len() >= v.len() {
        let message = error!(
            Math,
            "these {} terms support no recurrence: one of order d needs 2d terms, and none of order {} or less fits",
            terms.len(),
            terms.len() / 2
        );
        return Err(message.hint("give more terms"));
    }
    remark!(steps, "In the last row r has a lower degree than v, so v is the characteristic polynomial.");
    Ok(polys.monic(&v))
}

/// Polynomials `p` with `sum p[i]*member(i) = 0`, with as few coefficients as possible and at least `least + 1`
/// members. `member(i)` is a series and the number of its terms that are known.
pub fn relation<R: Ring>(
    polys: &Polys<R>,
    count: usize,
    least: usize,
    member: impl Fn(usize) -> (Poly<R>, usize),
    reduce: impl Fn(&Matrix<R::E>) -> Reduced<R::E>,
    steps: Steps,
) -> Result<Vec<Poly<R>>> {
    title!(steps, "Hermite–Padé approximants of growing size, each with at least {} equations to spare", SPARE_TERMS);
    let mut members: Vec<(Poly<R>, usize)> = Vec::new();
    for unknowns in 1..=count {
        for size in (least + 1..=unknowns).filter(|size| unknowns % size == 0) {
            members.extend((members.len()..size).map(&member));
            let (series, known): (Vec<Poly<R>>, Vec<usize>) = members[..size].iter().cloned().unzip();
            let order = known.into_iter().min().unwrap_or(0);
            let degrees = vec![unknowns / size - 1; size];
            let matrix = system(polys, &series, &degrees, order);
            // An equation that reads 0 = 0 confirms nothing.
            let equations = (0..order).filter(|&i| matrix.row(i).iter().any(|c| !polys.base.is_zero(c))).count();
            if order + 1 < unknowns + SPARE_TERMS {
                continue;
            }
            let reduced = reduce(&matrix);
            let is_confirmed = equations >= reduced.pivots.len() + SPARE_TERMS || order >= 2 * (unknowns + SPARE_TERMS);
            let found = reduced.kernel(&polys.base).into_iter().next().filter(|_| is_confirmed);
            row!(
                steps,
                "order" = size - 1,
                "degree" = degrees[0],
                "equations" = order,
                "solution" = if found.is_some() { "yes" } else { "none" }
            );
            if let Some(vector) = found {
                return Ok(unflatten(polys, &vector, &degrees));
            }
        }
    }
    Err(error!(Math, "these {count} terms support no equation that {SPARE_TERMS} spare terms confirm")
        .hint("give more terms"))
}

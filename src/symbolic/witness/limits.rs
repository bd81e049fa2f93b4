//! A limit against values ever nearer to its point. Only values that have settled elsewhere refute it.

use super::samples::samples;
use super::{at, unless_refuted};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::Rational;
use crate::symbolic::limit::Side;
use crate::symbolic::line::stretches::Answer;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};

/// The distances are near 2 to minus these. The later ones are tried only while the limit is in doubt.
const NEARNESS: [i64; 3] = [20, 120, 720];

fn near(f: &Expr, x: Symbol, point: &Bound, side: Side, bits: i64) -> Option<Complex> {
    let precision = 6 * bits as u64 + 64;
    let odd = Complex::rational(&Rational::ratio(1009 + bits, 997), precision);
    let place = match point {
        Bound::Finite(at) => at.enclose(precision, &[])?.add(&odd.times(side as i64).times_power_of_two(-bits)),
        Bound::Infinite(sign) => odd.times(*sign).times_power_of_two(bits),
    };
    f.enclose(precision, &[(x, place)]).filter(|z| z.radius_bits() < -30)
}

fn has_settled_elsewhere(limit: &Bound, f: &Expr, x: Symbol, point: &Bound, side: Side) -> Option<bool> {
    let first = near(f, x, point, side, NEARNESS[0])?;
    let is_near = |a: &Complex, b: &Complex, share: f64| a.sub(b).size() <= share * (1.0 + b.size());
    let looks_right = match limit {
        Bound::Finite(value) => is_near(&first, &value.rough_enclosure()?, 1e-2),
        Bound::Infinite(_) => !(1e-3..1e3).contains(&first.size()),
    };
    if looks_right {
        return Some(false);
    }
    let second = near(f, x, point, side, NEARNESS[1]).filter(|second| is_near(&first, second, 1e-3))?;
    Some(is_near(&second, &near(f, x, point, side, NEARNESS[2])?, 1e-20))
}

/// Each case of the answer is one limit, as `Bound::as_scalar` gives it.
pub fn limit(answer: &Answer, f: &Expr, x: Symbol, point: &Bound, side: Option<Side>) -> Result<()> {
    // Along the integers, or with huge constants, the points here would not show the limit.
    if f.is_rational_in(x) && f.symbols() == [x] || x.expr().is_evidently_integer() || f.form().height() > 64 {
        return Ok(());
    }
    let conditions = answer.iter().map(|(condition, _)| condition.indicator()).collect_vec();
    let place = point.finite().unwrap_or_else(Expr::zero);
    unless_refuted(samples(&[f, &place], &[x], &conditions.iter().collect_vec()), &|sample| {
        let case = conditions.iter().position(|condition| at(condition, sample).is_some_and(|truth| truth.is_one()))?;
        let [limit, point] =
            [at(&answer[case].1[0], sample)?, at(&point.as_scalar(), sample)?].each_ref().map(Bound::of_scalar);
        let f = at(f, sample)?;
        // With no side named, one on which the function is not real does not count.
        let counts = |direction: &Side| match (side, &point) {
            (_, Bound::Infinite(_)) => *direction == Side::Right,
            (Some(named), _) => named == *direction,
            (None, _) => f
                .kernels(x)
                .iter()
                .all(|atom| near(&atom.expr(), x, &point, *direction, NEARNESS[0]).is_none_or(|z| z.is_real())),
        };
        let is_refuted = |side: &Side| has_settled_elsewhere(&limit, &f, x, &point, *side) == Some(true);
        [Side::Left, Side::Right]
            .iter()
            .filter(|side| point.finite().is_some() || **side == Side::Right)
            .any(|side| is_refuted(side) && counts(side))
            .then(Vec::new)
    })
}

//! The explicit solution through an initial point, as far as its formula holds.
//!
//! Solving a first integral for `y` takes principal values and squares. So the formula may jump by a turn, or go over
//! into a solution of another equation.

use super::solves;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, catch};
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::functions::Rounding;
use crate::symbolic::integrate;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Signs, Symbol};
use std::cmp::Ordering;

/// A principal arctangent may jump by a whole turn, which the solution through the point does not.
pub fn continued(u: &Expr, f: &Expr, [y, x]: [Symbol; 2], at: &Expr, value: &Expr) -> Expr {
    let mended = if_applicable(|| {
        let mended = integrate::without_jumps(u, x).ok().filter(|mended| mended != u)?;
        let reached = Way { x, point: &Bound::Finite(at.clone()), side: Side::Right }.limit(&mended).ok()?.finite()?;
        Some(mended - reached + value)
    });
    let is_solution = |mended: &Expr| {
        let turns = (mended - u).rewrite(&mut |atom| atom.is::<Rounding>().then(Expr::one));
        solves(f, [y, x], 1, mended) || solves(f, [y, x], 1, &(u + turns))
    };
    let u = mended.filter(is_solution).unwrap_or_else(|| u.clone());
    if catch(|| u.subs(x, at)).is_ok() {
        return u;
    }
    let at_start = Condition::Compare(x.expr(), Ordering::Equal.into(), at.clone());
    Piecewise::of(vec![(at_start, value.clone()), (true.into(), u)]).or_raise()
}

/// A branch that was found by squaring may turn into one of another equation, where a root in the slope reaches 0.
/// Beyond that it gets no value. `None` if it holds throughout, or wherever it is real.
pub fn where_it_holds(whole: &Expr, u: &Expr, slope: &Expr, [y, x]: [Symbol; 2], at: &Expr) -> Option<Expr> {
    let along = slope.subs(y, u);
    let residual = u.derivative(x) - &along;
    if !slope.kernels(y).iter().any(|atom| atom.radicand().is_some()) || residual.is_provably_zero() {
        return None;
    }
    let mut zeros = Zeros::new(x, None, Steps::OFF);
    breaks::critical(&residual, x).iter().try_for_each(|g| zeros.add(g)).ok()?;
    let mut points = zeros.points;
    for family in &zeros.families {
        points.extend(family.around([&(at - &family.period * 2), &(at + &family.period * 2)]).ok()?);
    }
    let ends = breaks::ends(points, &None).ok()?;
    let fails = |pair: &&[Bound]| {
        let ball = |g: &Expr| if_applicable(|| g.subs(x, &breaks::between(&pair[0], &pair[1])).rough_enclosure());
        ball(&along).is_some_and(|z| z.is_real()) && ball(&residual).is_some_and(|z| z.excludes_zero())
    };
    let failing = ends.windows(2).filter(fails).collect_vec();
    let side_of = |end: &Bound| breaks::compare(end, &Bound::Finite(at.clone())).ok();
    let low =
        failing.iter().rfind(|pair| side_of(&pair[1]).is_some_and(Ordering::is_le)).and_then(|pair| pair[1].finite());
    let high =
        failing.iter().find(|pair| side_of(&pair[0]).is_some_and(Ordering::is_ge)).and_then(|pair| pair[0].finite());
    let bound = |(end, outside): (Option<Expr>, Signs)| Some(Condition::Compare(x.expr(), outside.complement(), end?));
    let inside =
        Condition::joined([(low, Signs::NEGATIVE), (high, Signs::POSITIVE)].into_iter().filter_map(bound), true);
    Piecewise::of(vec![(inside, whole.clone())]).ok()
}

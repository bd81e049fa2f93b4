//! Whether two expressions are equal wherever all their parts are real.

use super::samples;
use super::undecided;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::simplify::simplify;
use crate::symbolic::lessons::equations::systems::Point;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::line::breaks;
use crate::symbolic::line::domain::Domain;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::sorted;
use crate::symbolic::term::Restrictions;
use std::cmp::Ordering;

/// A point, and the two values there.
type Difference = (Point, [Form; 2]);

/// The values at the point, if each part is real there.
fn values_at(pair: [&Expr; 2], restrictions: &Restrictions, point: &Point) -> Option<[Expr; 2]> {
    let at = |g: &Expr| if_applicable(|| Some(g.substitute(point, &Modulus::PLAIN).normal()));
    let own = point.iter().map(|(x, _)| Domain::new(&pair, &[], *x)).flat_map(|domain| domain.bounds).collect_vec();
    let is_nonnegative = |g: &Expr| at(g).is_some_and(|value| value.try_sign().is_ok_and(Ordering::is_ge));
    let is_nonzero = |g: &Expr| at(g).is_some_and(|value| value.vanishes().is_ok_and(|is_zero| !is_zero));
    let is_inside =
        restrictions.bounds.iter().chain(&own).all(is_nonnegative) && restrictions.divisors.iter().all(is_nonzero);
    if is_inside { Some([at(pair[0])?, at(pair[1])?]) } else { None }
}

fn difference_at(pair: [&Expr; 2], restrictions: &Restrictions, point: &Point) -> Option<Difference> {
    let [a, b] = values_at(pair, restrictions, point)?;
    (!(&a - &b).vanishes().unwrap_or(true)).then(|| (point.clone(), [a.form(), b.form()]))
}

fn is_zero(gap: &Expr) -> bool {
    gap.is_provably_zero() || simplify(&gap.revalued(), Steps::OFF).is_zero()
}

/// Between two breaks the difference is analytic. It is 0 there if it is so at one point, and has the derivative 0.
fn piece_by_piece(pair: [&Expr; 2], restrictions: &Restrictions, x: Symbol) -> Result<Option<Difference>> {
    let gap = pair[0] - pair[1];
    let own = pair.iter().flat_map(|side| breaks::critical(side, x));
    let critical = own.chain(restrictions.bounds.iter().chain(&restrictions.divisors).cloned()).collect_vec();
    let ends = breaks::cut(&critical, x, [&Bound::Infinite(-1), &Bound::Infinite(1)]).map_err(|_| undecided())?;
    let middles = ends.windows(2).map(|piece| breaks::between(&piece[0], &piece[1])).collect_vec();
    for at in middles.iter().cloned().chain(ends.iter().filter_map(Bound::finite)) {
        let is_allowed = x.facts().is_none_or(|facts| facts.allow(&at));
        if let Some(found) = difference_at(pair, restrictions, &vec![(x, at)]).filter(|_| is_allowed) {
            return Ok(Some(found));
        }
    }
    for (piece, middle) in ends.windows(2).zip(&middles) {
        let Some([a, b]) = values_at(pair, restrictions, &vec![(x, middle.clone())]) else { continue };
        let smooth = breaks::on_piece_at(&gap, x, middle)?;
        let is_steady =
            || is_zero(&smooth.revalued()) || is_zero(&smooth.derivative(x).revalued()) && are_equal(&a, &b);
        if !x.assuming(Facts::between(piece[0].finite(), piece[1].finite()), is_steady) {
            return Err(undecided());
        }
    }
    Ok(None)
}

/// With each symbol positive that must not be negative.
fn is_zero_within(gap: &Expr, bounds: &[Expr]) -> bool {
    match bounds.split_first() {
        None => is_zero(&gap.revalued()),
        Some((first, rest)) => match first.as_symbol().filter(|x| x.facts().is_none()) {
            Some(x) => x.assuming(Facts::positive(), || is_zero_within(gap, rest)),
            None => is_zero_within(gap, rest),
        },
    }
}

/// `None` if they are proved equal.
pub(super) fn difference(pair: [&Expr; 2], restrictions: &Restrictions) -> Result<Option<Difference>> {
    let gap = pair[0] - pair[1];
    if gap.is_provably_zero() {
        return Ok(None);
    }
    let symbols = sorted(
        pair.into_iter()
            .chain(&restrictions.bounds)
            .chain(&restrictions.divisors)
            .flat_map(Expr::symbols)
            .collect_vec(),
    );
    if let Some(found) = samples(&symbols).iter().find_map(|point| difference_at(pair, restrictions, point)) {
        return Ok(Some(found));
    }
    match symbols[..] {
        _ if is_zero_within(&gap, &restrictions.bounds) => Ok(None),
        [x] => piece_by_piece(pair, restrictions, x),
        _ => Err(undecided()),
    }
}

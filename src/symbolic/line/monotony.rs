//! Zeros that no formula gives. Between the zeros of its derivative a function has at most one: either the limits at
//! the ends rule it out, or it is guessed from its digits and checked exactly.

use super::breaks;
use super::domain::{Domain, Truth};
use super::quadrature::value_at;
use super::zeros::Zeros;
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::method::first_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::functions::{Absolute, Extreme, Rounding};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;

const HIGHEST_ORDER: usize = 2;
const MOST_TERMS: usize = 12;
const LARGEST_DENOMINATOR: i64 = 60;
/// No zero is guessed beyond this.
const REACH: f64 = 1e4;

/// Near an end of a piece, or at it if the function tends to 0 there.
fn sign_at(f: &Expr, x: Symbol, point: &Bound, side: Side) -> Option<Ordering> {
    match (Way { x, point, side }).limit(f).ok()? {
        Bound::Finite(value) => value.try_sign().ok(),
        Bound::Infinite(sign) => Some(sign.cmp(&0)),
    }
}

/// The zero on a piece where the function crosses once, if that is a simple fraction, or one times pi.
fn guessed(f: &Expr, x: Symbol, ends: [&Bound; 2], first_sign: Ordering) -> Option<Expr> {
    let [low, high] = ends.map(|end| match end {
        Bound::Finite(at) => Some(at.rough_enclosure()?.re.to_f64()),
        Bound::Infinite(sign) => Some(REACH * *sign as f64),
    });
    let (mut low, mut high) = (low?, high?);
    while high - low > 1e-11 * high.abs().max(1.0) {
        let middle = low.midpoint(high);
        let sign = value_at(f, x, Ball::of_float(middle, 128).into()).and_then(|value| value.re.sign());
        if sign == Some(first_sign) { low = middle } else { high = middle }
    }
    let fraction = |t: f64| {
        let below = (1..=LARGEST_DENOMINATOR).find(|&d| (t * d as f64 - (t * d as f64).round()).abs() < 1e-6)?;
        Some(Expr::ratio((t * below as f64).round() as i64, below))
    };
    let guess = fraction(high).or_else(|| Some(fraction(high / std::f64::consts::PI)? * Expr::pi()))?;
    let at = Bound::Finite(guess.clone());
    let is_inside = breaks::compare(ends[0], &at).ok()?.is_lt() && breaks::compare(&at, ends[1]).ok()?.is_lt();
    (is_inside && f.subs(x, &guess).verdict() == Verdict::Zero).then_some(guess)
}

impl Zeros<'_> {
    /// The ends of pieces on which it is analytic, and rises or falls throughout.
    fn monotone_pieces(&self, f: &Expr) -> Option<Vec<Bound>> {
        let (x, slope) = (self.x, f.derivative(self.x));
        if slope.verdict() != Verdict::NotZero {
            return None;
        }
        let mut inner = Zeros::new(x, self.window.clone(), Steps::OFF);
        inner.order = self.order + 1;
        breaks::critical(f, x).iter().try_for_each(|g| inner.add(g)).ok()?;
        let signs = self.within(|| slope.signs());
        if signs.positive && signs.negative {
            inner.add(&slope).ok()?;
        }
        if inner.may_fill_an_interval {
            return None;
        }
        let points = inner.candidates().ok().filter(|_| inner.families.is_empty())?;
        let is_real = |point: &Expr| point.is_real().unwrap_or(true);
        breaks::ends(points.into_iter().filter(is_real), &self.window).ok()
    }

    /// The ends of those pieces that are zeros, and the zeros inside them.
    fn on_monotone_pieces(&self, f: &Expr) -> Option<Vec<Expr>> {
        let (x, ends) = (self.x, self.monotone_pieces(f)?);
        let may_vanish =
            |at: &Expr| !catch(|| f.subs(x, at).verdict()).is_ok_and(|verdict| verdict == Verdict::NotZero);
        let finite = ends.iter().filter_map(Bound::finite);
        let mut found: Vec<Expr> = finite.filter(may_vanish).collect_vec();
        let domain = Domain::new(&[f], &[], x);
        for pair in ends.windows(2) {
            if let Truth::Fails(_) = domain.holds(&breaks::between(&pair[0], &pair[1])).ok()? {
                continue;
            }
            let first = sign_at(f, x, &pair[0], Side::Right)?;
            if first.is_ne() && sign_at(f, x, &pair[1], Side::Left)? == first.reverse() {
                found.push(guessed(f, x, [&pair[0], &pair[1]], first)?);
            }
        }
        Some(found)
    }

    /// `None` if this way fails too.
    pub(super) fn add_by_monotony(&mut self, p: &Expr) -> Option<()> {
        let x = self.x;
        let has_corners = |atom: &Atom| atom.is::<Absolute>() || atom.is::<Rounding>() || atom.is::<Extreme>();
        let is_real = p.has_real_constants();
        let is_simple = self.order <= HIGHEST_ORDER && self.depth <= 2 && p.size() <= MOST_TERMS;
        let is_within_reach = is_simple && is_real && p.symbols() == [x] && !p.kernels(x).iter().any(has_corners);
        if !is_within_reach {
            return None;
        }
        // A sum of exponentials may be monotone once it is divided by one of them.
        let monomials = p.grouped(|atom| atom.is_kernel(x)).into_iter().map(|[monomial, _]| monomial);
        let divisors = monomials.filter(|monomial| self.order == 0 && !monomial.is_one() && !monomial.signs().zero);
        let divided_by = |divisor: Expr, _: Steps| {
            let f = p / divisor;
            Some((self.on_monotone_pieces(&f)?, f))
        };
        let (found, f) = first_applicable(std::iter::once(Expr::one()).chain(divisors), Steps::OFF, divided_by)?;
        remark!(self.steps, "Wherever {} rises or falls it is 0 once at most, and only if its sign changes.", &f);
        found.into_iter().for_each(|point| self.add_point(point));
        Some(())
    }
}

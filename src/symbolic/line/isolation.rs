//! Every zero of a real function in an interval, proved: by bisection, and Newton's method on balls.
//!
//! If Newton's step takes a ball into itself, the ball holds exactly one zero. Cost: a few values for each zero and
//! each near miss. Source: Moore, Kearfott and Cloud, Introduction to Interval Analysis, chapter 8.

use super::breaks;
use super::end_bounds::keeps_its_sign;
use super::quadrature::{self, Dyadic, analytic_on, value_at};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::attempt;
use crate::symbolic::functions::{Exponential, Rounding, Trigonometric, WholeExponential};
use crate::symbolic::numbers::approximation::{approximate, decimals};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::f64::consts::LOG2_10;

/// The intervals that a piece may take, and that each zero adds to those.
const MOST_INTERVALS: [usize; 2] = [6000, 200];
const ZEROS_BEFORE_A_FORECAST: usize = 32;
const DEEPEST: i64 = 200;
const MOST_DERIVATIVES: usize = 5;
/// The zeros that count towards the intervals, where they may be infinitely many.
const MOST_CROWDED: usize = 50;

struct Piece<'a> {
    /// It has the zeros of the function, and no poles.
    g: Expr,
    slope: Expr,
    /// The function is real where none of the first is negative, and has a value where none of the second is 0.
    domain: [&'a [Expr]; 2],
    x: Symbol,
    ends: [&'a Expr; 2],
}

enum Finding {
    Nothing,
    /// A ball with exactly one zero.
    Zero(Ball),
    Unknown,
}

fn real_at(f: &Expr, x: Symbol, ball: &Ball) -> Option<Ball> {
    value_at(f, x, ball.clone().into()).filter(|z| z.is_real()).map(|z| z.re)
}

fn is_inside(inner: &Ball, outer: &Ball) -> bool {
    let end = |side: i64| Ball { mid: &outer.mid + &outer.radius * side, radius: Int::ZERO, ..outer.clone() };
    inner.sub(&end(-1)).sign().is_some_and(|sign| sign.is_gt())
        && inner.sub(&end(1)).sign().is_some_and(|sign| sign.is_lt())
}

impl Piece<'_> {
    fn ball(&self, interval: &Dyadic, eighths: u8) -> Option<Ball> {
        let precision = 96 + 2 * interval.depth as u64;
        let [start, length] =
            [self.ends[0].clone(), self.ends[1] - self.ends[0]].map(|end| Some(end.enclose(precision, &[])?.re));
        Some(start?.add(&length?.mul(&interval.ball(eighths, precision))))
    }

    /// Holds every zero in the ball.
    fn newton(&self, ball: &Ball) -> Option<Ball> {
        let g = analytic_on(&self.g, self.x, ball)?;
        let slope = if g == self.g { self.slope.clone() } else { g.derivative(self.x) };
        let middle = ball.centre(ball.precision);
        real_at(&g, self.x, ball)?;
        Some(middle.sub(&real_at(&g, self.x, &middle)?.div(&real_at(&slope, self.x, ball)?)?))
    }

    /// Whether the interval is at an end, and a bound keeps the function from 0 on the rest of it.
    fn is_clear_end(&self, interval: &Dyadic) -> bool {
        let h = Symbol::new("#distance");
        let is_at = [interval.index == Int::ZERO, &interval.index + 1 == Int::ONE << interval.depth];
        (0..2).filter(|&side| is_at[side] && interval.depth % 4 == 3).any(|side| {
            let at = self.ends[side] + (self.ends[1 - side] - self.ends[side]) * h.expr();
            let sign = |g: &Expr| attempt(|| keeps_its_sign(&g.with(self.x, &at), h, interval.depth as i32)).flatten();
            self.domain[0].iter().any(|bound| sign(bound).is_some_and(|sign| sign.is_lt())) || {
                // A function that starts from 0 keeps the sign that its derivative keeps.
                let starts_from_zero = |g: &Expr| {
                    let is_continuous = !g.kernels(self.x).iter().any(Atom::is::<Rounding>);
                    is_continuous && catch(|| g.subs(self.x, self.ends[side]).is_provably_zero()).unwrap_or(false)
                };
                let next = |g: &Expr| starts_from_zero(g).then(|| g.derivative(self.x));
                std::iter::successors(Some(self.g.clone()), next).take(MOST_DERIVATIVES).any(|g| sign(&g).is_some())
            }
        })
    }

    fn examine(&self, interval: &Dyadic) -> Option<Finding> {
        let (x, ball) = (self.x, self.ball(interval, 8)?);
        let is_outside =
            |bound: &Expr| real_at(bound, x, &ball).and_then(|value| value.sign()).is_some_and(|sign| sign.is_lt());
        if self.domain[0].iter().any(is_outside)
            || value_at(&self.g, x, ball.clone().into()).is_some_and(|z| z.excludes_zero())
        {
            return Some(Finding::Nothing);
        }
        let by_mean_value = || {
            let middle = ball.centre(ball.precision);
            analytic_on(&self.g, x, &ball).filter(|g| *g == self.g)?;
            real_at(&self.g, x, &ball)?;
            Some(real_at(&self.g, x, &middle)?.add(&real_at(&self.slope, x, &ball)?.mul(&ball.sub(&middle))))
        };
        if by_mean_value().is_some_and(|value| value.excludes_zero()) || self.is_clear_end(interval) {
            return Some(Finding::Nothing);
        }
        let wide = self.ball(interval, 10)?;
        let [low, high] = self.ends.map(|end| Some(end.enclose(wide.precision, &[])?.re));
        let is_off_the_ends = !wide.overlaps(&low?) && !wide.overlaps(&high?);
        Some(match self.newton(&wide) {
            Some(next) if !next.overlaps(&ball) => Finding::Nothing,
            Some(next) if is_off_the_ends && is_inside(&next, &wide) && self.is_defined_on(&wide) => {
                Finding::Zero(wide)
            }
            _ => Finding::Unknown,
        })
    }

    fn is_defined_on(&self, ball: &Ball) -> bool {
        self.domain.into_iter().flatten().all(|g| real_at(g, self.x, ball).is_some_and(|value| value.excludes_zero()))
    }

    fn has_unbounded_angle(&self) -> bool {
        let inside = Facts::between(Some(self.ends[0].clone()), Some(self.ends[1].clone()));
        let is_unbounded =
            |atom: &Atom| atom.argument_of::<Trigonometric>().is_some_and(|u| !u.interval().is_bounded());
        self.x.assuming(inside, || self.g.kernels(self.x).iter().any(is_unbounded))
    }

    fn unclear(&self, interval: &Dyadic) -> Error {
        let near = self.ball(interval, 0).map_or(f64::NAN, |ball| ball.to_f64());
        let width = near.abs().max(1e-3) * 1e-9;
        error!(
            Unsupported,
            "cannot tell how many solutions lie between {:.12} and {:.12}: the sides may touch there, or cross \
             without end",
            near - width,
            near + width
        )
    }

    fn refined(&self, mut ball: Ball, digits: usize) -> Option<(Ball, Expr, Form)> {
        let most = (digits as f64 * LOG2_10) as u64 + 2 * ball.precision;
        for _ in 0..200 {
            budget::check();
            if let Some((value, form)) =
                decimals(&ball.clone().into(), digits).filter(|_| ball.radius_bits() < ball.upper_bits() - 60)
            {
                return Some((ball, value, form));
            }
            let known = (ball.upper_bits() - ball.radius_bits()).max(0) as u64;
            ball = self.newton(&ball.with_precision((2 * known + 64).min(most).max(ball.precision)))?;
        }
        None
    }

    /// Refuses to go on if even parts that outnumber the longest list are crowded.
    fn admit_zeros(&self, whole: &Dyadic) -> Result<()> {
        let halvings = (i64::from(Limit::List.get().ilog2()) + 6).clamp(28, 60);
        let is_crowded = whole.is_mostly(halvings, |part| matches!(self.examine(part), Some(Finding::Unknown)));
        if is_crowded { Err(Limit::List.exceeded()) } else { Ok(()) }
    }

    /// Those strictly between its ends, rising.
    fn zeros(&self, digits: usize, steps: Steps) -> Result<Vec<(Expr, Form)>> {
        let mut found: Vec<(Ball, Expr, Form)> = Vec::new();
        let most_counted = if self.has_unbounded_angle() { MOST_CROWDED } else { usize::MAX };
        let whole = Dyadic { index: Int::ZERO, depth: 0 };
        let mut pending = vec![whole.clone()];
        for count in 0.. {
            budget::progress("intervals", count, 0);
            let Some(interval) = pending.pop() else { break };
            match self.examine(&interval).unwrap_or(Finding::Unknown) {
                Finding::Nothing => {}
                Finding::Zero(ball) if found.last().is_some_and(|last| is_inside(&last.0, &ball)) => {}
                Finding::Zero(ball) => {
                    let zero = self.refined(ball.clone(), digits).ok_or_else(|| self.unclear(&interval))?;
                    if !found.last().is_some_and(|last| last.0.overlaps(&zero.0)) {
                        row!(steps, "halvings" = interval.depth, "the one solution there" = zero.2.clone());
                        found.push(zero);
                        if found.len() == ZEROS_BEFORE_A_FORECAST {
                            self.admit_zeros(&whole)?;
                        }
                    }
                }
                Finding::Unknown
                    if interval.depth > DEEPEST
                        || count > MOST_INTERVALS[0] + MOST_INTERVALS[1] * found.len().min(most_counted) =>
                {
                    return Err(self.unclear(&interval));
                }
                Finding::Unknown => {
                    pending.extend([1, 0].map(|k| Dyadic { index: &interval.index * 2 + k, depth: interval.depth + 1 }))
                }
            }
        }
        Ok(found.into_iter().map(|(_, value, form)| (value, form)).collect_vec())
    }
}

/// As decimals, rising. `is_solution` decides the points where the interval is cut.
pub fn zeros(
    f: &Expr,
    domain: [&[Expr]; 2],
    x: Symbol,
    window: [&Expr; 2],
    digits: usize,
    is_solution: &dyn Fn(&Expr) -> Result<bool>,
    steps: Steps,
) -> Result<Vec<(Expr, Form)>> {
    title!(steps, "The interval is halved until each part has no solution, or Newton's step proves that it has one");
    let top = f.without_tangents().numerator();
    let is_exponential = |factor: &Expr| factor.as_atom().is_some_and(Atom::is::<Exponential>);
    let factors = Product::formal(&top, Task::SQUAREFREE).factors.into_iter().map(|(factor, _)| factor);
    let g = WholeExponential::merged(&Expr::product(factors.filter(|factor| !is_exponential(factor))));
    let [low, high] = window.map(|end| Bound::Finite(end.clone()));
    // The digits of a solution at 0 would never settle, so 0 is tried exactly.
    let cuts = quadrature::pieces(&(f / x.expr().square() + x.expr().inverse()), x, [&low, &high]);
    let cuts = breaks::in_order(cuts.iter().filter_map(Bound::finite).collect_vec())?;
    let mut found = Vec::new();
    for (i, end) in cuts.iter().enumerate() {
        if is_solution(end)? {
            found.push(approximate(end, digits)?);
        }
        if let Some(next) = cuts.get(i + 1) {
            found.extend(
                Piece { slope: g.derivative(x), g: g.clone(), domain, x, ends: [end, next] }.zeros(digits, steps)?,
            );
        }
    }
    Ok(found)
}

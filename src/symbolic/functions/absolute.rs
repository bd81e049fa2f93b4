//! `abs`, and `min` and `max`, which can be written with it.

use super::Entry;
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::{OrRaise, Result};
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol, sorted};
use std::cmp::Ordering;

pub const ABS: Entry = Entry::new(
    "abs",
    &Absolute,
    "The absolute value of a real or complex number, or of an expression.",
    &[("abs(3 - 4I)", "5"), ("abs(-2x)", "2*abs(x)")],
);

pub struct Absolute;

impl Expr {
    /// Of any scalar; `abs` is for constants.
    pub fn absolute(&self) -> Expr {
        if self.is_constant() {
            return self.abs().or_raise();
        }
        if !self.is_evidently_real()
            && let Ok([re, im]) = self.cartesian()
        {
            return (re.square() + im.square()).normal().sqrt();
        }
        let content = self.signed_content();
        let rest = self / Expr::from(content.clone());
        let size = match rest.known_sign() {
            Some(sign) => rest * sign as i64,
            None => Call::new(&Absolute, [rest]).expr(),
        };
        Expr::from(content.abs()) * size
    }
}

impl Function for Absolute {
    fn name(&self) -> &'static str {
        "abs"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].absolute()
    }

    /// Where the argument is real, as `sign` demands.
    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().signum() * call.argument().derivative(x)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let z = at.scalar(call.argument())?;
        let size = match z.re.sign() {
            _ if !z.excludes_zero() => Ball::ZERO.widened(z.upper_bits().max(-(at.precision as i64)) + 1),
            Some(Ordering::Greater) if z.is_real() => z.re,
            Some(Ordering::Less) if z.is_real() => z.re.neg(),
            _ => z.mul(&z.conjugate()).re.sqrt()?,
        };
        Some(size.into())
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        arguments[0].abs()
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let u = call.argument();
        // Where the first term has not shown yet, the root asks for more of them.
        let sign = u.is_evidently_real().then(approach)?.lead.known_sign().filter(|sign| sign.is_ne());
        Some(Recipe::Same(sign.map_or_else(|| u.square().sqrt(), |sign| u * sign as i64)))
    }

    fn interval(&self, call: &Call) -> Interval {
        if call.argument().is_evidently_real() { call.argument().interval().abs() } else { Interval::NONNEGATIVE }
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        call.argument().is_evidently_real().then(|| call.argument().square())
    }

    fn range(&self, _: &Call) -> Range {
        Range::NonNegative
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        (u.is_evidently_real() || u.is_constant()).then(|| (u * u.conjugate()).sqrt())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Extreme {
    Min,
    Max,
}

impl Extreme {
    pub fn side(self) -> Ordering {
        if self == Extreme::Min { Ordering::Less } else { Ordering::Greater }
    }

    /// Whether `a` is evidently as good as `b` everywhere.
    fn covers(self, a: &Expr, b: &Expr) -> Result<bool> {
        let margin = (a - b) * self.side() as i64;
        Ok(if margin.is_constant() { margin.try_sign()?.is_ge() } else { margin.is_evidently_nonnegative() })
    }

    /// There must be at least one.
    pub fn of(self, candidates: &[Expr]) -> Result<Expr> {
        let mut kept: Vec<Expr> = Vec::new();
        let flattened = candidates.iter().flat_map(|u| match u.as_atom().and_then(|atom| atom.call_of::<Extreme>()) {
            Some((function, call)) if *function == self => &call.arguments[..],
            _ => std::slice::from_ref(u),
        });
        for u in flattened {
            u.require_real()?;
            if !kept.iter().any(|other| self.covers(other, u).or_raise()) {
                kept.retain(|other| !self.covers(u, other).or_raise());
                kept.push(u.clone());
            }
        }
        let function = if self == Extreme::Min { &Extreme::Min } else { &Extreme::Max };
        Ok(if kept.len() == 1 { kept.swap_remove(0) } else { Call::new(function, sorted(kept)).expr() })
    }

    fn in_absolute_values(self, call: &Call) -> Expr {
        let better = |a: Expr, b: &Expr| ((&a - b).absolute() * self.side() as i64 + a + b) / 2;
        call.arguments[1..].iter().fold(call.argument().clone(), better)
    }
}

impl Function for Extreme {
    fn name(&self) -> &'static str {
        ["min", "max"][*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        self.of(arguments).or_raise()
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        self.in_absolute_values(call).derivative(x)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let are_real = call.arguments.iter().all(|u| at.scalar(u).is_some_and(|z| z.is_real()));
        are_real.then(|| at.scalar(&self.in_absolute_values(call)))?
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        let better = |a: f64, b: f64| if b.is_nan() || b.partial_cmp(&a) == Some(self.side()) { b } else { a };
        arguments.iter().copied().fold(arguments[0], better)
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Same(self.in_absolute_values(call)))
    }

    fn range(&self, call: &Call) -> Range {
        let ranges = call.arguments.iter().map(|u| u.range().max(Range::Real));
        if *self == Extreme::Min { ranges.min() } else { ranges.max() }.unwrap_or(Range::Real)
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(self.in_absolute_values(call))
    }
}

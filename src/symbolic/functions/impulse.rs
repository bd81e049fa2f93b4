//! The unit step of Heaviside, and its derivative, the impulse of Dirac.

use super::Entry;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::{OrRaise, raise};
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Signs, Symbol};

pub const HEAVISIDE: Entry = Entry::new(
    "heaviside",
    &Heaviside,
    "The unit step: 0 below 0, and 1 from 0 on.",
    &[("heaviside([-1, 0, pi - 3])", "[0, 1, 1]")],
);

pub const DIRAC: Entry = Entry::new(
    "dirac",
    &Dirac,
    "The unit impulse at 0, for `integrate` and `dsolve`. One at a bound counts whole.",
    &[("integrate(x^2*dirac(2x - 6), x, 0, 5)", "9/2")],
);

pub struct Heaviside;

pub struct Dirac;

fn signs(u: &Expr) -> Signs {
    u.require_real().or_raise();
    if u.is_constant() { u.try_sign().or_raise().into() } else { u.signs() }
}

impl Function for Heaviside {
    fn name(&self) -> &'static str {
        "heaviside"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let u = &arguments[0];
        match signs(u) {
            Signs::NEGATIVE => Expr::zero(),
            Signs { negative: false, .. } => Expr::one(),
            _ => Call::new(&Heaviside, [u.clone()]).expr(),
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        Dirac.value(&call.arguments) * call.argument().derivative(x)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let sign = at.scalar(call.argument()).filter(Complex::is_real)?.re.sign()?;
        Some(Complex::integer(u8::from(sign.is_ge()), at.precision))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if arguments[0].is_nan() { f64::NAN } else { (arguments[0] >= 0.0).into() }
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Same((call.argument().signum() + 1) / 2))
    }

    fn range(&self, _: &Call) -> Range {
        Range::NonNegative
    }

    fn interval(&self, _: &Call) -> Interval {
        Interval { low: 0.0, high: 1.0 }
    }

    fn is_integer(&self, _: &Call) -> bool {
        true
    }
}

impl Function for Dirac {
    fn name(&self) -> &'static str {
        "dirac"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let u = &arguments[0];
        match signs(u) {
            Signs { zero: false, .. } => Expr::zero(),
            _ if u.is_constant() => raise(error!(Math, "dirac has no value at 0")),
            _ => Call::new(&Dirac, [if u.leads_negative() { -u } else { u.clone() }]).expr(),
        }
    }

    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        raise(error!(Unsupported, "the derivative of dirac is not supported"))
    }

    /// It has none, since it must never be taken for 0.
    fn enclose(&self, _: &Call, _: &Encloser) -> Option<Complex> {
        None
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if arguments[0].abs() > 0.0 { 0.0 } else { f64::NAN }
    }

    fn range(&self, _: &Call) -> Range {
        Range::Real
    }
}

//! Lambert's function: the solution `w` of `w*exp(w) = u`, on the two branches that have real values.

use super::tail::Tail;
use super::{Entry, Exponential, Extra, Logarithm, direction, float_by_balls};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::special::lambert::lambert;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use std::cmp::Ordering;

pub const LAMBERT_W: Entry = Entry::new(
    "lambert_w",
    &Lambert,
    "The solution `w` of `w*exp(w) = u` that is at least -1; with `k` = -1, the other real one.",
    &[("lambert_w(2exp(2))", "2"), ("lambert_w(-log(2)/2, -1)", "-2*log(2)")],
)
.with(Extra::After);

/// The multiples of a logarithm that are tried as values.
const HIGHEST_MULTIPLE: i64 = 64;

/// The arguments are the variable and the branch.
pub struct Lambert;

fn branch(call: &Call) -> i64 {
    call.arguments[1].as_i64().expect("the branch is an integer")
}

/// `e*u + 1`, which is 0 at the branch point.
fn gap(u: &Expr) -> Expr {
    u * Expr::one().exp() + 1
}

/// The exponent of `u`, or a multiple of its logarithm that a double suggests, if that solves the equation.
fn known_value(u: &Expr, branch: i64) -> Option<Expr> {
    let exponents = u
        .factors()?
        .into_iter()
        .filter_map(|(atom, e)| Some(Exponential::exponent(atom.call_of::<Exponential>()?.1) * e));
    let near = u.rough_enclosure().and_then(|z| lambert(&z, branch)).filter(Complex::is_real).map(|w| w.re.to_f64());
    let logarithms = u.atoms().iter().filter(|atom| atom.is::<Logarithm>()).filter_map(|atom| {
        let halves = (2.0 * near? / atom.expr().rough_enclosure()?.re.to_f64()).round() as i64;
        (halves.abs() <= 2 * HIGHEST_MULTIPLE).then(|| atom.expr() * halves / 2)
    });
    let is_on_branch =
        |w: &Expr| (w + 1).known_sign().is_some_and(|side| side.is_eq() || side.is_gt() == (branch == 0));
    [Expr::sum(exponents)].into_iter().chain(logarithms).find(|w| w * w.exp() == *u && is_on_branch(w))
}

impl Lambert {
    pub fn of(u: &Expr, branch: i64) -> Expr {
        match (u.is_zero(), branch) {
            (true, 0) => Expr::zero(),
            (true, _) => raise(error!(Math, "the branch -1 of lambert_w has a pole at 0")),
            _ => known_value(u, branch).unwrap_or_else(|| Call::new(&Lambert, [u.clone(), branch.into()]).expr()),
        }
    }
}

impl Function for Lambert {
    fn name(&self) -> &'static str {
        "lambert_w"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        match arguments.get(1).map_or(Some(0), Expr::as_i64) {
            Some(branch @ (0 | -1)) => Lambert::of(&arguments[0], branch),
            _ => raise(error!(Unsupported, "the branches of lambert_w are 0 and -1")),
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let w = call.clone().expr();
        call.argument().derivative(x) * (-&w).exp() / (w + 1)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        lambert(&at.near_negative_axis(call.argument())?, branch(call))
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(|z| lambert(z, branch(call)), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let (u, sign) = (call.argument(), 1 + 2 * branch(call));
        let approach = approach();
        let far_out = || {
            let first = (u * sign).log();
            let ratio = (&first * sign).log() / &first;
            &first - &ratio * &first + &ratio + ratio.square() * Tail::Bounded.of(u, 0)
        };
        Some(Recipe::Same(match &approach.limit {
            Some(c) if c.is_zero() && sign > 0 => Tail::Lambert.of(u, 0),
            Some(c) if c.is_zero() => (direction(&approach)? < 0).then(far_out)?,
            Some(c) if gap(c).is_zero() => Tail::LambertNearBranchPoint.of(&((gap(u) * 2).sqrt() * sign), 0),
            Some(_) => return (!u.has_imaginary_unit()).then_some(Recipe::Taylor),
            None => (direction(&approach)? > 0 && sign > 0).then(far_out)?,
        }))
    }

    fn form(&self, call: &Call) -> Form {
        let count = if branch(call) == 0 { 1 } else { 2 };
        Form::Call("lambert_w", call.arguments[..count].iter().map(Expr::compact_form).collect_vec())
    }

    fn range(&self, call: &Call) -> Range {
        let is_real = self.real_domain(call).iter().all(|bound| bound.known_sign().is_some_and(Ordering::is_ge));
        if is_real { Range::Real } else { Range::Complex }
    }

    fn interval(&self, call: &Call) -> Interval {
        match branch(call) {
            0 if call.argument().interval().low >= 0.0 => Interval::NONNEGATIVE,
            0 => Interval { low: -1.0, high: f64::INFINITY },
            _ => Interval { low: f64::NEG_INFINITY, high: -1.0 },
        }
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        [gap(call.argument())].into_iter().chain((branch(call) != 0).then(|| -call.argument())).collect_vec()
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().clone())
    }

    fn exponential(&self, call: &Call) -> Option<Expr> {
        Some(call.argument() / call.clone().expr())
    }

    fn nature(&self, call: &Call) -> Nature {
        if call.argument().has_only_symbols() { Nature::Transcendental } else { Nature::Unknown }
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        argument.may_meet_negative_axis()
    }
}

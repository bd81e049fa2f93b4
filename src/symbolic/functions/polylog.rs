//! Polylogarithms of whole order. Those of order 1 and below are elementary.

use super::tail::Tail;
use super::{Entry, Extra, Harmonic, Zeta, float_by_balls, index_of};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::form::Form;
use crate::algebra::integer::factorial;
use crate::algebra::special::polylog::polylog;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use std::cmp::Ordering;

pub const POLYLOG: Entry = Entry::new(
    "polylog",
    &Polylog,
    "The sum of `u^j/j^k` over `j` from 1, continued to all `u`; `k` is an integer.",
    &[("polylog(2, -1)", "-pi^2/12"), ("polylog(1, x)", "-log(-x + 1)")],
)
.with(Extra::Before);

/// The arguments are the variable and the order, which is at least 2.
pub struct Polylog;

fn order(call: &Call) -> i64 {
    call.arguments[1].as_i64().expect("the order is an integer")
}

/// By the value at `1/u`, off the segment from 0 to 1.
fn inverted(order: i64, u: &Expr) -> Expr {
    let logarithm = (-u).log();
    let power = |k: i64| logarithm.pow(k) / Expr::from(factorial(k as u64));
    let lower = Expr::sum((1..=order / 2).map(|k| Polylog::of(2 * k, &(-1).into()) * power(order - 2 * k) * 2));
    lower - power(order) - Expr::from(-1).pow(order) * Polylog::of(order, &u.inverse())
}

impl Polylog {
    pub fn of(order: i64, u: &Expr) -> Expr {
        let two = || Expr::from(2).log();
        let zeta = || Zeta::of(&order.into());
        match (order, u.as_i64()) {
            (_, Some(0)) => Expr::zero(),
            (1, _) => -(-u + 1).log(),
            (..=0, _) => {
                let v = Symbol::new("#variable");
                (order..0).fold(v.expr() / (-v.expr() + 1), |f, _| f.derivative(v) * v.expr()).replace_atom(v, u)
            }
            (_, Some(1)) => zeta(),
            (_, Some(-1)) => (Expr::from(2).pow(1 - order) - 1) * zeta(),
            (2, _) if *u == Expr::ratio(1, 2) => (zeta() - two().square()) / 2,
            (3, _) if *u == Expr::ratio(1, 2) => zeta() * 7 / 8 - Expr::pi().square() * two() / 12 + two().pow(3) / 6,
            _ if (u - 1).evident_sign() == Some(Ordering::Greater) => inverted(order, u),
            _ => Call::new(&Polylog, [u.clone(), order.into()]).expr(),
        }
    }
}

impl Function for Polylog {
    fn name(&self) -> &'static str {
        "polylog"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let sign = if arguments[1].leads_negative() { -1 } else { 1 };
        Polylog::of(
            i64::from(index_of(&(&arguments[1] * sign), "the size of the order of polylog")) * sign,
            &arguments[0],
        )
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let u = call.argument();
        u.derivative(x) / u * Polylog::of(order(call) - 1, u)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        polylog(order(call) as u32, &at.scalar(call.argument())?)
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(|z| polylog(order(call) as u32, z), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let (u, n) = (call.argument(), order(call));
        Some(Recipe::Same(match approach().limit {
            Some(c) if c.is_zero() => Tail::Polylog.of(u, n),
            Some(c) if c.is_one() => {
                let mu = u.log();
                let weight = Harmonic::of(1, &(n - 1).into()) - (-&mu).log();
                Tail::PolylogNearOne.of(&mu, n) + mu.pow(n - 1) / Expr::from(factorial(n as u64 - 1)) * weight
            }
            Some(c) if c.rough_enclosure().is_none_or(|z| !self.may_meet_cut(&z)) => return Some(Recipe::Integral),
            _ => inverted(n, u),
        }))
    }

    fn form(&self, call: &Call) -> Form {
        Form::Call("polylog", vec![order(call).into(), call.argument().compact_form()])
    }

    fn range(&self, call: &Call) -> Range {
        if (-call.argument() + 1).is_evidently_nonnegative() { Range::Real } else { Range::Complex }
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        vec![-call.argument() + 1]
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().clone())
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        (arguments[1].as_i64()? <= 1).then(|| &arguments[0] - 1)
    }

    fn nature(&self, call: &Call) -> Nature {
        let u = call.argument();
        if u.has_only_symbols() && !u.is_constant() { Nature::Transcendental } else { Nature::Unknown }
    }

    /// A real constant is brought between -1 and 1, and for the dilogarithm below 1/2.
    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        if (u + 1).evident_sign()?.is_lt() {
            return Some(inverted(order(call), u));
        }
        let rest = -u + 1;
        let is_reflected = order(call) == 2 && (u - &rest).evident_sign()?.is_gt();
        is_reflected.then(|| Zeta::of(&2.into()) - u.log() * rest.log() - Polylog::of(2, &rest))
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        argument.neg().plus(1).may_meet_negative_axis()
    }
}

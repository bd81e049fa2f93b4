//! Riemann's zeta function and its derivatives, and the constants of its series at 1.

use super::tail::Tail;
use super::{Entry, Extra, direction, float_by_balls, index_of};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::integer::factorial;
use crate::algebra::numbers::bernoulli::bernoulli;
use crate::algebra::special::gamma;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

pub const ZETA: Entry = Entry::new(
    "ZETA",
    &Zeta,
    "Riemann's zeta function, or its k-th derivative. `zeta(u)` means the same unless `u` is a sum: `zeta` is also a \
     symbol.",
    &[("ZETA(4)", "pi^4/90"), ("diff(ZETA(s))", "ZETA(s, 1)")],
)
.with(Extra::After);
pub const STIELTJES: Entry = Entry::new(
    "stieltjes",
    &Stieltjes,
    "The constant of this index in the series of `ZETA` at 1.",
    &[("stieltjes(0)", "euler_gamma")],
);

/// The size up to which the value at an integer is written out.
const LARGEST_EXACT: i64 = 100_000;

/// The arguments are the variable and the order of the derivative.
pub struct Zeta;
pub struct Stieltjes;

impl Zeta {
    pub fn of(s: &Expr) -> Expr {
        Zeta.value(std::slice::from_ref(s))
    }
}

fn order(call: &Call) -> usize {
    index_of(&call.arguments[1], "the order") as usize
}

impl Function for Zeta {
    fn name(&self) -> &'static str {
        "ZETA"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        let order = arguments.get(1).map_or(0, |k| index_of(k, "the order of the derivative of ZETA"));
        match (arguments[0].as_i64().filter(|s| s.abs() <= LARGEST_EXACT), order) {
            (Some(1), _) => raise(error!(Math, "ZETA has a pole at 1")),
            (Some(0), 0) => Expr::ratio(-1, 2),
            (Some(0), 1) => -(Expr::pi() * 2).log() / 2,
            (Some(s @ ..0), 0) => Expr::from(bernoulli((1 - s) as u64)) / (s - 1),
            (Some(s), 0) if s % 2 == 0 => {
                Expr::from(bernoulli(s as u64).abs()) * (Expr::pi() * 2).pow(s) / Expr::from(factorial(s as u64)) / 2
            }
            _ => Call::new(&Zeta, [arguments[0].clone(), i64::from(order).into()]).expr(),
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) * self.value(&[call.argument().clone(), &call.arguments[1] + 1])
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        match call.argument().as_i64().and_then(|s| u32::try_from(s).ok()) {
            Some(s) if order(call) == 0 => gamma::zeta_of_integer(s, at.precision),
            _ => gamma::zeta(order(call), &at.scalar(call.argument())?),
        }
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(|s| gamma::zeta(order(call), s), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let s = call.argument();
        let approach = approach();
        match &approach.limit {
            Some(c) if c.is_one() => {
                let v = Symbol::new("#variable");
                let near = v.expr().inverse() + Tail::Zeta.of(&v.expr(), 0);
                let derivative = (0..order(call)).fold(near, |f, _| f.derivative(v));
                Some(Recipe::Same(derivative.rewrite(&mut |atom| (*atom == v).then(|| s - 1))))
            }
            Some(_) => Some(Recipe::Taylor),
            None => (direction(&approach)? > 0 && order(call) == 0).then(|| {
                let term = |n: i64| Expr::from(n).power(&-s);
                Recipe::Same(Expr::sum((1..5).map(term)) + term(5) * Tail::Bounded.of(s, 0))
            }),
        }
    }

    fn form(&self, call: &Call) -> Form {
        let count = if order(call) == 0 { 1 } else { 2 };
        Form::Call("ZETA", call.arguments[..count].iter().map(Expr::compact_form).collect_vec())
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range().min(Range::Real)
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        Some(&arguments[0] - 1)
    }
}

impl Expr {
    pub fn euler_gamma() -> Expr {
        Call::new(&Stieltjes, []).expr()
    }
}

impl Function for Stieltjes {
    fn name(&self) -> &'static str {
        "stieltjes"
    }

    fn rank(&self) -> u8 {
        0
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        match arguments.first().map_or(0, |k| index_of(k, "the index of stieltjes")) {
            0 => Expr::euler_gamma(),
            _ => Call::new(&Stieltjes, arguments).expr(),
        }
    }

    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        Expr::zero()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        match call.arguments.first() {
            None => Some(gamma::euler_gamma(at.precision)),
            Some(k) => gamma::stieltjes(k.as_i64()? as usize, at.precision),
        }
    }

    fn form(&self, call: &Call) -> Form {
        call.arguments.first().map_or(Form::symbol("euler_gamma"), |k| Form::Call("stieltjes", vec![k.form()]))
    }

    fn range(&self, _: &Call) -> Range {
        Range::Real
    }
}

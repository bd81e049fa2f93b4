//! The digamma function and its derivatives, and the harmonic numbers, which are their values up to constants.

use super::gamma::{multiple, stirling, whole_part};
use super::{Conic, Entry, Extra, Zeta, direction, float_by_balls, index_of};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::integer::{Rational, factorial};
use crate::algebra::numbers::sequences::harmonic;
use crate::algebra::special::gamma::polygamma;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use num_traits::ToPrimitive;

pub const DIGAMMA: Entry = Entry::new(
    "digamma",
    &Polygamma,
    "The derivative of `log(GAMMA(u))`. `euler_gamma` is Euler's constant.",
    &[("digamma(2)", "-euler_gamma + 1")],
);
pub const POLYGAMMA: Entry =
    Entry::new("polygamma", &Polygamma, "The k-th derivative of `digamma`.", &[("polygamma(1, 1/2)", "pi^2/2")])
        .with(Extra::Before);
pub const HARMONIC: Entry = Entry::new(
    "harmonic",
    &Harmonic,
    "The sum of `1/j`, or of `1/j^k`, for `j` from 1 to `u`; through `polygamma`, for any `u`.",
    &[("harmonic(4, 2)", "205/144")],
)
.with(Extra::After);

/// The denominator up to which Gauss's formula defines the digamma function at a fraction.
const LARGEST_DENOMINATOR: i64 = 24;

/// The arguments are the variable and the order.
pub struct Polygamma;
pub struct Harmonic;

/// The derivative of this order of `function`, at `u`.
fn derivative_at(function: impl Fn(&Expr) -> Expr, order: u32, u: &Expr) -> Expr {
    let v = Symbol::new("#variable");
    (0..order).fold(function(&v.expr()), |f, _| f.derivative(v)).rewrite(&mut |atom| (*atom == v).then(|| u.clone()))
}

/// The derivative of this order of `1/u` is that times `1/u^(order + 1)`.
fn weight(order: u32) -> Expr {
    Expr::from(factorial(order.into())) * if order.is_multiple_of(2) { 1 } else { -1 }
}

/// The value at `u + count`, less that at `u`.
fn increase(order: u32, u: &Expr, count: i64) -> Expr {
    let terms = (count.min(0)..count.max(0)).map(|j| (u + j).pow(-i64::from(order) - 1));
    Expr::sum(terms) * weight(order) * count.signum()
}

fn reflected(order: u32, u: &Expr) -> Option<Expr> {
    let cotangent = |v: &Expr| Conic::Circular.cosine(&(Expr::pi() * v)) / Conic::Circular.sine(&(Expr::pi() * v));
    let mirrored = Polygamma::of(order, &(-u + 1)) * if order.is_multiple_of(2) { 1 } else { -1 };
    (!u.is_evidently_integer()).then(|| mirrored - Expr::pi() * derivative_at(cotangent, order, u))
}

/// Gauss's formula for `digamma(p/q)`, between 0 and 1.
fn by_gauss(p: i64, q: i64) -> Expr {
    let angle = |k: i64| Expr::pi() * k / q;
    let sine = |u: Expr| Conic::Circular.sine(&u);
    let cosine = |u: Expr| Conic::Circular.cosine(&u);
    let logarithms = Expr::sum((1..=(q - 1) / 2).map(|k| cosine(angle(2 * k * p)) * sine(angle(k)).log() * 2));
    logarithms
        - Expr::euler_gamma()
        - Expr::from(2).log()
        - Expr::from(q).log()
        - Expr::pi() / 2 * cosine(angle(p)) / sine(angle(p))
}

impl Polygamma {
    /// Its value at `m - u`, written in that at `u`.
    pub fn mirrored(order: u32, u: &Expr, m: i64) -> Option<Expr> {
        Some(reflected(order, &(-u + 1))? + increase(order, &(-u + 1), m - 1))
    }

    pub fn of(order: u32, u: &Expr) -> Expr {
        let call = |u: &Expr| Call::new(&Polygamma, [u.clone(), i64::from(order).into()]).expr();
        if u.as_integer().is_some_and(|n| *n <= 0.into()) {
            raise(error!(Math, "digamma and its derivatives have a pole at {u}"))
        }
        let (Some(q), Some(shift)) = (u.as_rational(), whole_part(u)) else { return call(u) };
        let shift = shift - i64::from(q.as_integer().is_some());
        let base = u - shift;
        let zeta = || -weight(order) * Zeta::of(&(i64::from(order) + 1).into());
        let at_base = match (order, q.denom().to_i64()) {
            (0, Some(1)) => -Expr::euler_gamma(),
            (0, Some(below @ (2 | 3 | 4 | 6))) => {
                by_gauss((&base * below).as_i64().expect("it is small"), below).normal()
            }
            (_, Some(1)) => zeta(),
            (_, Some(2)) => zeta() * (Expr::from(2).pow(i64::from(order) + 1) - 1),
            _ => call(&base),
        };
        at_base + increase(order, &base, shift)
    }
}

fn order(call: &Call) -> u32 {
    index_of(&call.arguments[1], "the order")
}

impl Function for Polygamma {
    fn name(&self) -> &'static str {
        "polygamma"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Polygamma::of(arguments.get(1).map_or(0, |k| index_of(k, "the order of polygamma")), &arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) * Polygamma::of(order(call) + 1, call.argument())
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        polygamma(order(call), &at.scalar(call.argument())?)
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(|z| polygamma(order(call), z), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let (u, order) = (call.argument(), order(call));
        let approach = approach();
        Some(Recipe::Same(match approach.limit.as_ref().map(Expr::as_i64) {
            Some(Some(pole @ ..=0)) => Polygamma::of(order, &(u + (1 - pole))) - increase(order, u, 1 - pole),
            Some(_) => return Some(Recipe::Taylor),
            None if direction(&approach)? > 0 => derivative_at(stirling, order + 1, u),
            None => reflected(order, u)?,
        }))
    }

    fn form(&self, call: &Call) -> Form {
        match order(call) {
            0 => Form::Call("digamma", vec![call.argument().compact_form()]),
            order => Form::Call("polygamma", vec![order.into(), call.argument().compact_form()]),
        }
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range().min(Range::Real)
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let (u, order) = (call.argument(), order(call));
        match (whole_part(u)?, u.as_rational()) {
            (0, Some(q)) if order == 0 && *q.denom() <= LARGEST_DENOMINATOR.into() => {
                Some(by_gauss(q.numer().to_i64()?, q.denom().to_i64()?))
            }
            (0, Some(q)) if *q > Rational::ratio(1, 2) => reflected(order, u),
            // At 1/4 and 1/3, the values at u and 1 - u have a known sum for an even order.
            (0, Some(q)) => {
                let below = q.denom().to_i64().filter(|below| matches!(below, 3 | 4) && order.is_multiple_of(2))?;
                let power = |n: i64| Expr::from(n).pow(i64::from(order) + 1);
                let total = Polygamma::of(order, &Expr::one())
                    * (power(below) - if below == 4 { power(2) } else { Expr::one() });
                Some((total + reflected(order, u)? - Polygamma::of(order, &(-u + 1))) / 2)
            }
            (0, None) if u.leads_negative() => reflected(order, u),
            (0, None) => {
                let k = multiple(u)?;
                let mean = Expr::sum((0..k).map(|j| Polygamma::of(order, &((u + j) / k))))
                    / Expr::from(k).pow(i64::from(order) + 1);
                Some(if order == 0 { mean + Expr::from(k).log() } else { mean })
            }
            (shift, _) => Some(Polygamma::of(order, &(u - shift)) + increase(order, &(u - shift), shift)),
        }
    }
}

impl Harmonic {
    /// For an order from 1 up.
    pub fn of(order: u32, u: &Expr) -> Expr {
        match u.as_integer() {
            Some(n) if *n < 0.into() => raise(error!(Math, "harmonic has a pole at {u}")),
            Some(n) => harmonic(n.to_u64().unwrap_or(u64::MAX / 2), order).into(),
            None if u.is_constant() => Harmonic::by_polygamma(order, u),
            None => Call::new(&Harmonic, [u.clone(), i64::from(order).into()]).expr(),
        }
    }

    fn by_polygamma(order: u32, u: &Expr) -> Expr {
        (Polygamma::of(order - 1, &(u + 1)) - Polygamma::of(order - 1, &Expr::one())) / weight(order - 1)
    }

    fn written_out(call: &Call) -> Expr {
        Harmonic::by_polygamma(order(call), call.argument())
    }
}

impl Function for Harmonic {
    fn name(&self) -> &'static str {
        "harmonic"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        match arguments.get(1).map_or(1, |k| index_of(k, "the order of harmonic")) {
            0 => arguments[0].clone(),
            order => Harmonic::of(order, &arguments[0]),
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        Harmonic::written_out(call).derivative(x)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&Harmonic::written_out(call))
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        let at = |u: f64| float_by_balls(|z| polygamma(order(call) - 1, z), u);
        (at(arguments[0] + 1.0) - at(1.0)) / weight(order(call) - 1).as_rational().map_or(f64::NAN, Rational::to_f64)
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Same(Harmonic::written_out(call)))
    }

    fn form(&self, call: &Call) -> Form {
        let count = if order(call) == 1 { 1 } else { 2 };
        Form::Call("harmonic", call.arguments[..count].iter().map(Expr::compact_form).collect_vec())
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range()
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(Harmonic::written_out(call))
    }
}

//! The parts of a complex value, and the rounding of a real one.

use crate::algebra::budget::Limit;
use crate::algebra::error::{OrRaise, Result};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use num_traits::{Signed, ToPrimitive};

const V: Parameter = Takes::Plain.named("v");

pub const TABLE: &[Builtin] = &[
    function(
        "round",
        &[V, Takes::Count.named("places").optional()],
        round,
        "The nearest integer to a real number, or the nearest decimal with this many places. Halves round away from 0.",
        &[("round(-5/2)", "-3"), ("round(pi, 3)", "3.142")],
    ),
    function(
        "re",
        &[V],
        |call| each(call, &|v| Ok(v.with_parts_named().cartesian()?[0].clone().into())),
        "The real part. Symbols are real.",
        &[("re((x + I*y)^2)", "x^2 - y^2")],
    ),
    function(
        "im",
        &[V],
        |call| each(call, &|v| Ok(v.with_parts_named().cartesian()?[1].clone().into())),
        "The imaginary part.",
        &[("im(exp(I*t))", "sin(t)")],
    ),
    function(
        "conj",
        &[V],
        |call| each(call, &|v| Ok(v.with_parts_named().conjugate_at_real_points()?.into())),
        "The complex conjugate.",
        &[("conj(2 + 3I)", "2 - 3*I")],
    ),
    function(
        "arg",
        &[V],
        |call| each(call, &|v| Ok(v.with_parts_named().argument()?.into())),
        "The argument, in `(-pi, pi]`.",
        &[("arg(-1 + I)", "3*pi/4")],
    ),
];

/// Maps over lists and matrices.
fn each(call: &Call, change: &dyn Fn(&Expr) -> Result<Value>) -> Outcome<Value> {
    let wrong = || call.wrong(0, "a plain number or expression");
    let entry = |v: &Expr| change(v).or_raise().as_expr().expect("a scalar gives a scalar").clone();
    let changed = call.value(0).map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.modulus.is_plain() => change(&scalar.expr),
        Value::Matrix(grid) if grid.modulus.is_plain() => leaf.map_exprs(&Modulus::PLAIN, &entry),
        _ => Err(wrong()),
    });
    call.blame(0, changed)
}

/// `units/10^places`, printed with all those places.
pub fn decimal(units: &Int, places: usize) -> Value {
    let mut digits = integer::to_decimal(units.magnitude());
    digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
    digits.insert(digits.len() - places, '.');
    let size = Form::Decimal(digits);
    let value = Expr::from(units.clone()) / Expr::from(10).pow(places as i64);
    Value::shaped(value, &Modulus::PLAIN, if units.is_negative() { size.negated() } else { size })
}

fn round(call: &mut Call) -> Outcome<Value> {
    let places =
        if call.get(1).is_some() { call.integer(1)?.to_i32().ok_or_else(|| Limit::Digits.exceeded())? } else { 0 };
    let scale = Expr::from(10).pow(places.into());
    each(call, &|v| {
        let sign = v.try_sign()? as i64;
        let units = (v * sign * &scale + Expr::ratio(1, 2)).floor()? * sign;
        Ok(if places > 0 { decimal(&units, places as usize) } else { (Expr::from(units) / &scale).into() })
    })
}

//! Division with remainder.

use crate::algebra::error::Error;
use crate::builtins::entry::words;
use crate::builtins::entry::{A, B, Builtin, Call, MAYBE_X, function};
use crate::builtins::numbers::gaussian::{self, RING};
use crate::builtins::on_index;
use crate::symbolic::polynomial::division::{self, Method};
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::direct::Operand;

pub const TABLE: &[Builtin] = &[
    function(
        "divmod",
        &[A, B, MAYBE_X],
        |call| Ok(call.scalars(divide(call)?)),
        "`[q, r]` with `a = q*b + r`; for integers `0 <= r < abs(b)`. With `ring = gaussian`, `q` is the nearest \
         Gaussian integer to `a/b`.",
        &[("divmod(x^3 + 1, x - 2)", "[x^2 + 2*x + 4, 9]"), ("divmod(-7, 2)", "[-4, 1]")],
    )
    .on_index(on_index::refuse)
    .over_a_field()
    .options(&[RING])
    .methods::<Method>(),
    function(
        "quo",
        &[A, B, MAYBE_X],
        |call| divide(call).map(|[q, _]| call.scalar(q)),
        "The quotient of `divmod`.",
        &[("quo(x^2, 2x + 1)", "1/2*x - 1/4")],
    )
    .on_numbers(|arguments| words(arguments).and_then(|[a, b]| a.checked_div_euclid(b)).map(Operand::Word))
    .on_index(on_index::quotient)
    .over_a_field()
    .options(&[RING])
    .methods::<Method>(),
    function("rem", &[A, B, MAYBE_X], rem, "The remainder of `divmod`.", &[("rem(x*y, x + y, x)", "-y^2")])
        .over_a_field()
        .options(&[RING])
        .methods::<Method>()
        .on_numbers(|arguments| words(arguments).and_then(|[a, b]| a.checked_rem_euclid(b)).map(Operand::Word))
        .on_index(on_index::remainder)
        .aliases(&["reste"]),
    function(
        "prem",
        &[A, B, MAYBE_X],
        |call| pseudo_divide(call, false).map(|[_, r]| call.scalar(r)),
        "The remainder of `lc(b)^(deg a - deg b + 1)*a`, which needs no fractions.",
        &[("prem(x^2, 2x + 1)", "1")],
    )
    .on_index(on_index::refuse),
    function(
        "pquo",
        &[A, B, MAYBE_X],
        |call| pseudo_divide(call, true).map(|[q, _]| call.scalar(q)),
        "The quotient that goes with `prem`.",
        &[("pquo(x^2, 2x + 1)", "2*x - 1")],
    )
    .on_index(on_index::refuse),
];

fn divide(call: &Call) -> Outcome<[Expr; 2]> {
    if gaussian::is_asked_for(call)? {
        return gaussian::divide(call);
    }
    if call.expr(1)?.is_zero() {
        return call.blame(1, Err(Error::division_by_zero()));
    }
    if let Some([a, b]) = call.integers() {
        return Ok(division::of_integers(a, b, call.request()).map(Expr::from));
    }
    let ([a, b], x) = call.polynomials(2)?;
    Ok(division::of_polynomials(&call.modulus, [a, b], x, call.request()))
}

fn rem(call: &mut Call) -> Outcome<Value> {
    if call.integers().is_some() || call.expr(1)?.is_zero() || gaussian::is_asked_for(call)? {
        return divide(call).map(|[_, r]| call.scalar(r));
    }
    let ([a, b], x) = call.polynomials(2)?;
    Ok(call.scalar(division::remainder(&call.modulus, [a, b], x, call.request())?))
}

fn pseudo_divide(call: &Call, wants_quotient: bool) -> Outcome<[Expr; 2]> {
    let ([a, b], x) = call.dense(2)?;
    Ok(division::pseudo(&call.modulus, [&a, &b], x, wants_quotient, call.steps))
}

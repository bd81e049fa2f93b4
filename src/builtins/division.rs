//! Division with remainder.

use super::entry::{A, B, Builtin, Call, MAYBE_X, Pairs, function};
use crate::algebra::budget;
use crate::algebra::error::Error;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::degree;
use crate::algebra::ring::{Euclidean, Integers, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::ops::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use num_traits::{Signed, Zero};

const METHODS: Pairs = &[
    ("long", "one term of the quotient at a time: O(n^2)"),
    ("newton", "the reversed divisor is inverted by Newton's iteration: O(M(n))"),
];

pub const TABLE: &[Builtin] = &[
    function(
        "divmod",
        &[A, B, MAYBE_X],
        |call| Ok(call.scalars(divide(call)?)),
        "`[q, r]` with `a = q*b + r`; for integers `0 <= r < abs(b)`.",
        &[("divmod(x^3 + 1, x - 2)", "[x^2 + 2*x + 4, 9]"), ("divmod(-7, 2)", "[-4, 1]")],
    )
    .over_a_field()
    .methods(METHODS),
    function(
        "quo",
        &[A, B, MAYBE_X],
        |call| divide(call).map(|[q, _]| call.scalar(q)),
        "The quotient of `divmod`.",
        &[("quo(x^2, 2x + 1)", "1/2*x - 1/4")],
    )
    .over_a_field()
    .methods(METHODS),
    function(
        "rem",
        &[A, B, MAYBE_X],
        |call| divide(call).map(|[_, r]| call.scalar(r)),
        "The remainder of `divmod`.",
        &[("rem(x*y, x + y, x)", "-y^2")],
    )
    .over_a_field()
    .methods(METHODS)
    .aliases(&["reste"]),
    function(
        "prem",
        &[A, B, MAYBE_X],
        |call| pseudo_divide(call).map(|[_, r]| call.scalar(r)),
        "The remainder of `lc(b)^(deg a - deg b + 1)*a`, which needs no fractions.",
        &[("prem(x^2, 2x + 1)", "1")],
    ),
    function(
        "pquo",
        &[A, B, MAYBE_X],
        |call| pseudo_divide(call).map(|[q, _]| call.scalar(q)),
        "The quotient that goes with `prem`.",
        &[("pquo(x^2, 2x + 1)", "2*x - 1")],
    ),
];

/// One decimal digit of the quotient at a time.
fn long_division(a: &Int, b: &Int, steps: Steps) -> (Int, Int) {
    title!(steps, "Long division of {} by {}", &a.abs(), &b.abs());
    let (divisor, mut q, mut r) = (b.abs(), Int::ZERO, Int::ZERO);
    for digit in integer::to_decimal(a.magnitude()).bytes() {
        budget::check();
        let brought: Int = r * 10 + (digit - b'0');
        let next: Int = &brought / &divisor;
        (q, r) = (q * 10 + &next, &brought - &next * &divisor);
        if !q.is_zero() {
            row!(steps, "brought down" = &brought, "digit" = &next, "subtract" = &(&next * &divisor), "leaves" = &r);
        }
    }
    if a.is_negative() && !r.is_zero() {
        (q, r) = (q + 1, divisor - r);
    }
    (q * a.signum() * b.signum(), r)
}

/// Newton's iteration `y += y*(1 - b*y)` in fixed point, and a last correction.
fn newton_division(a: &Int, b: &Int, steps: Steps) -> (Int, Int) {
    let (divisor, bits) = (b.abs(), a.bits().max(b.bits()) + 2);
    title!(steps, "Newton's iteration for the reciprocal of {}, scaled by {}", &divisor, Form::from(2).power(bits));
    let mut y = Int::ONE << (bits - divisor.bits());
    while let step = integer::mul(&y, &((Int::ONE << bits) - integer::mul(&divisor, &y))) >> bits
        && step.is_positive()
    {
        y += step;
        show!(steps, "y", &y);
    }
    let estimate = (integer::mul(a, &y) >> bits) * b.signum();
    let (correction, r) = Integers.div_rem(&(a - integer::mul(&estimate, b)), b);
    (estimate + correction, r)
}

fn divide(call: &Call) -> Outcome<[Expr; 2]> {
    let (steps, method) = (call.steps, call.chosen_method());
    if call.expr(1)?.is_zero() {
        return call.blame(1, Err(Error::division_by_zero()));
    }
    if let Some([a, b]) = call.integers() {
        let (q, r) = match method {
            Some("long") => long_division(a, b, steps),
            Some(_) => newton_division(a, b, steps),
            None => Integers.div_rem(a, b),
        };
        remark!(
            steps,
            "So {}.",
            Form::from(a).equals(Form::Sum(vec![Form::Product(vec![(&q).into(), b.into()]), (&r).into()]))
        );
        return Ok([q.into(), r.into()]);
    }
    let ([a, b], x) = call.polynomials(2)?;
    if call.builtin.name == "rem"
        && method.is_none()
        && a.degree(x) > Some(1 << 20)
        && call.modulus.relation().is_none()
        && b.atoms() == [x]
        && a.size() < 1000
    {
        // The quotient of a sparse dividend would be huge; powers modulo the divisor avoid it.
        return Ok([Expr::zero(), Modulus::modulo(b)?.join(&call.modulus)?.reduce(a)]);
    }
    Ok(with_polys!(&call.modulus, x, [a = &*a.coefficients(x), b = &*b.coefficients(x)], |polys| {
        title!(
            steps,
            "{} in {}",
            if method == Some("long") { "Long division" } else { "Division through reversed series" },
            polys.name()
        );
        let (q, r) = match method {
            Some("long") => polys.long_division(a, &b, steps),
            Some(_) => polys.newton_division(&a, &b, steps),
            None => polys.div_rem(&a, &b),
        };
        [polys.expr(q), polys.expr(r)]
    }))
}

fn pseudo_divide(call: &Call) -> Outcome<[Expr; 2]> {
    let (([a, b], x), steps) = (call.dense(2)?, call.steps);
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| {
        let rounds = (a.len() + 1).saturating_sub(b.len());
        let (q, r) = if steps.on() && !b.is_empty() && polys.base.try_inv(&b[degree(&b)]).is_ok() {
            title!(
                steps,
                "Pseudo-division: the dividend is first multiplied by {}",
                polys.base.form(&polys.lc(&b)).power(rounds)
            );
            polys.long_division(polys.scale(&a, &polys.base.pow(&polys.lc(&b), rounds)), &b, steps)
        } else {
            polys.pseudo_division(&a, &b, call.builtin.name == "pquo")
        };
        [polys.expr(q), polys.expr(r)]
    }))
}

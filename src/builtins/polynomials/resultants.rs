//! Resultants and their relatives.

use crate::algebra::euclid::resultant::sylvester;
use crate::builtins::entry::{A, B, Builtin, Call, F, K, MAYBE_X, function};
use crate::symbolic::polynomial::resultant::{self, Method};
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;

pub const TABLE: &[Builtin] = &[
    function(
        "sylvester",
        &[A, B, MAYBE_X],
        sylvester,
        "The Sylvester matrix, with the rows of `a` first.",
        &[("sylvester(x + 3, 2x^2 - x + 1)", "matrix([[1, 3, 0], [0, 1, 3], [2, -1, 1]])")],
    ),
    function(
        "resultant",
        &[A, B, MAYBE_X],
        resultant,
        "The determinant of the Sylvester matrix, sign included; 0 if either polynomial is 0. With parameters, its \
         working is by `subresultant`.",
        &[("resultant(x + 4, x^3)", "-64"), ("resultant(x^2 + y^2 - 1, x - y, y)", "2*x^2 - 1")],
    )
    .aliases(&["res"])
    .offering_steps()
    .methods::<Method>(),
    function(
        "xresultant",
        &[A, B, MAYBE_X],
        xresultant,
        "`[r, u, v]` with `u*a + v*b = r`, the resultant, and no division.",
        &[("xresultant(x^2 + 1, x - 2)", "[5, 1, -x - 2]")],
    )
    .over_a_field(),
    function(
        "subresultant",
        &[A, B, K, MAYBE_X],
        subresultant,
        "The k-th subresultant, as the minors of the Sylvester matrix define it.",
        &[("subresultant(x^3 + 1, 2x^2 + 1, 1)", "-2*x + 4")],
    )
    .over_a_field(),
    function(
        "discriminant",
        &[F, MAYBE_X],
        discriminant,
        "`(-1)^(n(n-1)/2)*resultant(f, f')/lc(f)`.",
        &[("discriminant(x^3 + p*x + q, x)", "-4*p^3 - 27*q^2")],
    )
    .aliases(&["disc"]),
];

fn sylvester(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(2)?;
    ensure!(!a.is_empty() && !b.is_empty(), Math, "the zero polynomial has no Sylvester matrix");
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| Value::matrix(
        &polys.base,
        sylvester::matrix(&polys, &a, &b),
        &call.modulus
    )))
}

fn resultant(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.polynomials(2)?;
    Ok(call.scalar(resultant::by_method(&call.modulus, [a, b], x, call.request())?))
}

fn xresultant(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(2)?;
    let steps = call.steps;
    ensure!(
        a.len().max(b.len()) > 1 || a.is_empty() || b.is_empty(),
        Math,
        "the resultant of two constants is 1, which is no combination of them without division"
    );
    Ok(call.scalars(resultant::with_cofactors(&call.modulus, [&a, &b], x, steps)?))
}

fn subresultant(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(3)?;
    let k = call.count(2)?;
    if a.is_empty() || b.is_empty() {
        return Ok(call.scalar(Expr::zero()));
    }
    let count = a.len().min(b.len()) - usize::from(a.len() == b.len());
    if count == 0 && k == 0 {
        return Ok(call.scalar(Expr::one()));
    }
    if k >= count {
        return call.blame(
            2,
            Err(error!(
                Math,
                "for degrees {} and {} the last subresultant has k = {}",
                a.len() - 1,
                b.len() - 1,
                count.max(1) - 1
            )),
        );
    }
    Ok(call.scalar(resultant::subresultant(&call.modulus, [&a, &b], x, k, call.steps)?))
}

fn discriminant(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    Ok(call.scalar(resultant::discriminant(&call.modulus, f, x, call.steps)?))
}

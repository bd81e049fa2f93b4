//! Products by a chosen method, and evaluation.

use crate::algebra::collecting::Collect;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::builtins::entry::{A, B, Builtin, Call, F, Takes, function};
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::product::{self, Method};
use crate::symbolic::scalar::{Expr, Vector};
use crate::syntax::Outcome;
use crate::syntax::ast::Operator;
use crate::value::matrix_arithmetic::multiply;
use crate::value::{Value, arithmetic, substitution};

pub const TABLE: &[Builtin] = &[
    function(
        "mul",
        &[A, B],
        mul,
        "`a*b`, for polynomials, integers (by their decimal digits) and matrices.",
        &[("mul(x + 1, x - 2, method = karatsuba)", "x^2 - x - 2")],
    )
    .methods::<Method>(),
    function(
        "dft",
        &[Takes::Element.named("list"), Takes::Element.named("w")],
        dft,
        "The values at `1, w, w^2, ...` of the polynomial with these coefficients.",
        &[("dft([1, 2, 3, 4], 4) mod 17", "[10, 7, 15, 6] mod 17")],
    ),
    function("horner", &[F, A], horner, "`f(a)`, by Horner's scheme.", &[("horner(2x^3 - 6x^2 + 2x - 1, 3)", "5")]),
    function(
        "evaluate",
        &[F, Takes::Element.named("xs")],
        evaluate,
        "The values at many points, by a remainder tree when that is faster.",
        &[("evaluate(x^3 - x, [0, 2, 1/2])", "[0, 6, -3/8]")],
    ),
];

fn mul(call: &mut Call) -> Outcome<Value> {
    let is_matrix = |index: usize| matches!(call.value(index), Value::Matrix(_)) || call.value(index).has_rows();
    let request = call.request::<Method>();
    if is_matrix(0) && is_matrix(1) {
        let [a, b] = [call.grid(0)?, call.grid(1)?];
        return Ok(multiply(&a, &b, &call.modulus, product::strassen_cutoff(a.rows, request)?, call.steps)?);
    }
    let are_polynomials = call.values_from(0).all(|value| value.as_expr().is_some_and(Expr::is_polynomial));
    if request.named.is_none() && !(call.steps.on() && are_polynomials) {
        return Ok(arithmetic::operate(Operator::Multiply, call.value(0), call.value(1), &call.modulus)?);
    }
    if let Some([a, b]) = call.integers() {
        return Ok(product::of_integers(a, b, request)?.into());
    }
    let (a, b) = (call.expr(0)?, call.expr(1)?);
    let x = call.modulus.main_variable(&[a, b]);
    [a, b].iter().enumerate().try_for_each(|(index, f)| call.blame(index, f.require_polynomial_in(x)))?;
    Ok(call.scalar(product::of_polynomials(&call.modulus, [&a.coefficients(x), &b.coefficients(x)], x, request)?))
}

fn dft(call: &mut Call) -> Outcome<Value> {
    let list = call.vector(0)?;
    let w = Vector::General(vec![call.expr(1)?.clone()]);
    Ok(with_ring!(&call.modulus, list.is_numeric() && w.is_numeric(), |field| {
        call.element_list(
            &field,
            &Polys::new(field.clone()).dft(&field.import(&list), &field.import(&w)[0], call.steps),
        )
    }))
}

fn horner(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(2)?;
    let Some(a) = call.value(1).as_expr() else {
        return Ok(substitution::substitute(call.value(0), &[(x, call.value(1).clone())], &call.modulus)?);
    };
    title!(call.steps, "Horner's scheme for {} at {}", f, a);
    Ok(call.scalar(with_polys!(
        &call.modulus,
        x,
        [f = &*f.coefficients(x), a = &Vector::General(vec![a.clone()])],
        |polys| polys.base.expr(&polys.horner(&f, &polys.lc(&a), call.steps))
    )))
}

fn evaluate(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.dense(2)?;
    let points = call.vector(1)?;
    Ok(with_ring!(&call.modulus, f.is_numeric() && points.is_numeric(), |field| {
        let polys = Polys { base: field.clone(), variable: x.name() };
        let [f, points] = [polys.import(&f), field.import(&points)];
        let by_horner = |point| {
            title!(call.steps, "Horner's scheme for {} at {}", polys.form(&f), field.form(point));
            polys.horner(&f, point, call.steps)
        };
        let values =
            if call.steps.on() { points.iter().map(by_horner).collect_vec() } else { polys.evaluate_many(&f, &points) };
        call.element_list(&field, &values)
    }))
}

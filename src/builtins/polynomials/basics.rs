//! Taking polynomials and fractions apart.

use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::ring::Ring;
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{A, Builtin, Call, F, K, MAYBE_X, Takes, X, function};
use crate::builtins::lessons;
use crate::builtins::on_index;
use crate::symbolic::decide::simplify;
use crate::symbolic::functions::{Binomial, Extreme};
use crate::symbolic::lessons::algebra::expanding;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::At;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::indexing::integer_of;
use crate::value::substitution::substitute;
use num_traits::ToPrimitive;

const FUNCTION: crate::builtins::entry::Parameter = Takes::Function.named("f");

pub const TABLE: &[Builtin] = &[
    function("degree", &[F, MAYBE_X], degree, "The degree; that of 0 is -1.", &[("degree(x^3*y + 1, x)", "3")])
        .on_index(on_index::refuse),
    function(
        "total_degree",
        &[F],
        total_degree,
        "The degree in all the symbols together; that of 0 is -1.",
        &[("total_degree(x^3*y^2 + x^4)", "5")],
    ),
    function(
        "height",
        &[F],
        height,
        "The greatest absolute value of a coefficient.",
        &[("height(3x^2 - 7x*y + 5)", "7")],
    )
    .without_modulus(),
    function("lc", &[F, MAYBE_X], lc, "The leading coefficient.", &[("lc(5x^2 + 1)", "5")]).on_index(on_index::refuse),
    function(
        "coeff",
        &[F, X, K],
        coeff,
        "The coefficient of `x^k` in a polynomial or a series.",
        &[("coeff((x + y)^3, x, 2)", "3*y")],
    ),
    function(
        "coeffs",
        &[F, MAYBE_X],
        coeffs,
        "The coefficients, from the constant term up. `length` pads them with zeros.",
        &[("coeffs(x^3 - 2x)", "[0, -2, 0, 1]"), ("coeffs(x + 2, length = 4)", "[2, 1, 0, 0]")],
    )
    .options(&[Takes::Count.named("length")]),
    function(
        "poly",
        &[Takes::Element.named("list"), X],
        poly,
        "The polynomial with these coefficients, from the constant term up.",
        &[("poly([1, 0, 3], t)", "3*t^2 + 1")],
    ),
    function(
        "content",
        &[F, MAYBE_X],
        |call| Ok(call.scalar(content(call)?)),
        "The gcd of the coefficients; a numeric one is positive.",
        &[("content(-6x^2 + 4)", "2")],
    )
    .on_index(on_index::refuse),
    function(
        "primpart",
        &[F, MAYBE_X],
        primpart,
        "The polynomial divided by its content.",
        &[("primpart(-6x^2 + 4)", "-3*x^2 + 2")],
    )
    .on_index(on_index::refuse),
    function(
        "monic",
        &[F, MAYBE_X],
        monic,
        "The polynomial divided by its leading coefficient.",
        &[("monic(2x + 1)", "x + 1/2")],
    )
    .on_index(on_index::refuse),
    function(
        "numer",
        &[F],
        |call| Ok(call.scalar(call.expr(0)?.numerator())),
        "The numerator, in lowest terms.",
        &[("numer(1/x + 1/2)", "x + 2")],
    )
    .on_index(on_index::refuse),
    function(
        "denom",
        &[F],
        |call| Ok(call.scalar(call.expr(0)?.denominator())),
        "The denominator, in lowest terms.",
        &[("denom(1/x + 1/2)", "2*x")],
    )
    .on_index(on_index::refuse),
    function(
        "expand",
        &[F],
        expand,
        "The same value, without the shape that `factor` or `apart` gave it. With `trig = true`, the sines and cosines \
         of sums and multiples are written in those of their parts.",
        &[("expand(factor(x^2 - 1))", "x^2 - 1"), ("expand(sin(2x), trig = true)", "2*sin(x)*cos(x)")],
    )
    .with_lesson(lessons::algebra::EXPAND)
    .options(&[Takes::Plain.named("trig")]),
    function(
        "collect",
        &[F, X],
        collect,
        "The same value, printed by powers of `x`.",
        &[("collect(a*x + b*x + 1, x)", "(a + b)*x + 1")],
    ),
    function(
        "subs",
        &[FUNCTION, Takes::Binding.named("x = a").repeated()],
        subs,
        "Substitutes all the values at once; maps over lists and matrices.",
        &[("subs(x - y, x = y, y = x)", "-x + y")],
    )
    .with_integrals(HeldIntegrals::TriedAfter)
    .reading_conditions(),
    function(
        "binomial",
        &[Takes::Plain.named("n"), K],
        binomial,
        "The binomial coefficient; both arguments may be any expressions.",
        &[("binomial(10, 3)", "120"), ("binomial(n, 2)", "1/2*n^2 - 1/2*n")],
    )
    .aliases(&["nCr"]),
    function(
        "lift",
        &[crate::builtins::entry::Parameter { takes: Takes::Any, ..A }],
        |call| Ok(call.value(0).map_exprs(&Modulus::PLAIN, &Expr::clone)?),
        "The same value without its modulus.",
        &[("lift(-1 mod 7)", "6")],
    )
    .on_numbers(|arguments| if let [residue] = arguments { residue.lifted() } else { None }),
];

fn degree(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    Ok(Value::count(f.degree(x).map_or(-1, |degree| degree as i64)))
}

/// The monomials in all the symbols, and their coefficients, of the numerator of a polynomial.
fn terms(call: &Call) -> Outcome<Vec<[Expr; 2]>> {
    let f = call.expr(0)?;
    let generator = call.modulus.symbol();
    f.symbols().into_iter().try_for_each(|x| call.blame(0, f.require_polynomial_in(x)))?;
    let mut terms = f.grouped(|atom| atom.is_symbol() && atom.as_symbol() != generator);
    terms.retain(|[_, c]| !call.modulus.is_zero(c));
    Ok(terms)
}

fn total_degree(call: &mut Call) -> Outcome<Value> {
    let highest = terms(call)?.iter().map(|[monomial, _]| monomial.total_degree(&monomial.symbols())).max();
    Ok(Value::count(highest.map_or(-1, |degree| degree as i64)))
}

fn height(call: &mut Call) -> Outcome<Value> {
    let denominator = call.expr(0)?.denominator();
    let sizes = terms(call)?.iter().map(|[_, c]| (c / &denominator).abs()).chain([Ok(Expr::zero())]).collect_ok()?;
    Ok(Extreme::Max.of(&sizes)?.into())
}

fn lc(call: &mut Call) -> Outcome<Value> {
    call.polynomials(1).map(|([f], x)| call.scalar(f.leading_coefficient(x)))
}

fn coeff(call: &mut Call) -> Outcome<Value> {
    let k = call.integer(2)?;
    if let Value::Series(series, _) = call.value(0)
        && series.place.x == call.symbol(1)?
    {
        let known = k.to_i64().and_then(|k| series.whole_coefficient(k));
        let c = known.ok_or_else(|| error!(Math, "the series is only known below degree {}", series.whole_order()))?;
        return Ok(call.scalar(call.modulus.reduce(&c)));
    }
    let ([f], x) = call.polynomials(1)?;
    Ok(call.scalar(k.to_usize().map_or_else(Expr::zero, |k| f.coefficient(x, k))))
}

fn coeffs(call: &mut Call) -> Outcome<Value> {
    let mut coefficients = match call.value(0) {
        Value::Series(series, _) => {
            ensure!(call.option("length").is_none(), Type, "a series has as many coefficients as its order says");
            let terms = series.taylor_terms()?;
            Limit::List.admit(series.order.max(0) as usize);
            (0..series.order).map(|k| terms.get(k as usize)).collect_vec()
        }
        _ => call.dense::<1>(1)?.0[0].exprs(),
    };
    if let Some((value, span)) = call.option("length") {
        let length = usize::try_from(integer_of(value, "`length`").at(span)?)
            .ok()
            .filter(|&length| length >= coefficients.len());
        let length =
            length.ok_or_else(|| error!(Math, "the polynomial has {} coefficients", coefficients.len())).at(span)?;
        Limit::List.admit(length);
        coefficients.resize(length, Expr::zero());
    }
    Ok(call.scalars(coefficients))
}

fn poly(call: &mut Call) -> Outcome<Value> {
    Ok(call.scalar(call.modulus.reduce(&Expr::polynomial(call.symbol(1)?, call.vector(0)?))))
}

fn content(call: &Call) -> Outcome<Expr> {
    let ([f], x) = call.polynomials(1)?;
    Ok(call.modulus.content_in(f, &x.into()))
}

fn divided(call: &Call, divisor: &Expr) -> Outcome<Value> {
    Ok(call.scalar(if divisor.is_zero() { Expr::zero() } else { call.modulus.div(call.expr(0)?, divisor) }))
}

fn primpart(call: &mut Call) -> Outcome<Value> {
    divided(call, &content(call)?)
}

fn monic(call: &mut Call) -> Outcome<Value> {
    call.polynomials(1).and_then(|([f], x)| divided(call, &f.leading_coefficient(x)))
}

fn collect(call: &mut Call) -> Outcome<Value> {
    let (f, x) = (call.expr(0)?, call.symbol(1)?);
    let shape = if f.denominator().degree(x) == Some(0) {
        f.collected_form(x)
    } else {
        f.numerator().collected_form(x).over(f.denominator().collected_form(x))
    };
    Ok(Value::shaped(f.clone(), &call.modulus, shape))
}

fn expand(call: &mut Call) -> Outcome<Value> {
    let change = if call.flag("trig")? { simplify::expanded } else { Expr::clone };
    let expanded = call.value(0).without_brackets()?.map_exprs(&call.modulus, &change)?;
    if !call.flag("trig")? {
        return Ok(expanded);
    }
    let in_tangents =
        call.written(0).filter(|term| term.has_call(&["tan", "tanh"])).and_then(expanding::with_angles_opened);
    match expanded.as_expr().zip(in_tangents).filter(|(f, term)| term.length() < f.form().length()) {
        Some((f, term)) => Ok(Value::shaped(f.clone(), &call.modulus, term)),
        None => Ok(expanded.as_spelled()?),
    }
}

fn binomial(call: &mut Call) -> Outcome<Value> {
    ensure!(call.value(0).join_modulus(Modulus::PLAIN)?.is_plain(), Type, "`n` of binomial must not have a modulus");
    if !call.value(1).join_modulus(Modulus::PLAIN)?.is_plain() {
        call.integer(1)?;
    }
    Ok(Binomial::at_each_integer(call.expr(0)?, call.expr(1)?).into())
}

fn subs(call: &mut Call) -> Outcome<Value> {
    let mut bindings: Vec<(Symbol, Value)> = Vec::new();
    for index in 1..call.slots.len() {
        for binding in call.value(index).several() {
            let Value::Equation(sides) = binding else {
                return call.blame(index, Err(call.wrong(index, "an equation such as x = 2")));
            };
            let x = call.blame(
                index,
                sides[0]
                    .as_expr()
                    .and_then(Expr::as_symbol)
                    .ok_or_else(|| error!(Type, "only a symbol can be substituted for, not {}", sides[0].describe())),
            )?;
            ensure!(bindings.iter().all(|(other, _)| *other != x), Type, "{x:?} is given two values");
            bindings.push((x, sides[1].clone()));
        }
    }
    Ok(substitute(call.value(0), &bindings, &call.modulus)?)
}

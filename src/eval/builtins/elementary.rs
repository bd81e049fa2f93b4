//! The elementary functions, of scalars and of series.

use super::{Builtin, Call, Parameter, Takes, function};
use crate::algebra::error::Result;
use crate::eval::value::Value;
use crate::symbolic::scalar::series::Series;
use crate::symbolic::scalar::{Conic, Domain, Expr};
use crate::syntax::Outcome;

const U: &[Parameter] = &[Takes::Plain.named("u")];

pub const TABLE: &[Builtin] = &[
    function(
        "sqrt",
        U,
        |call| of(call, Expr::sqrt, |s, domain| s.power(&Expr::ratio(1, 2), domain)),
        "The principal square root. `a^(1/3)` is the principal root too, but an odd root of a negative real is real.",
        &[("sqrt(8)", "2*sqrt(2)"), ("sqrt(5 + 2sqrt(6))", "sqrt(2) + sqrt(3)")],
    ),
    function(
        "exp",
        U,
        |call| of(call, Expr::exp, Series::exp),
        "The exponential; `e^u` means the same unless `u` is a number.",
        &[("exp(2x) - exp(x)^2", "0")],
    ),
    function(
        "log",
        U,
        |call| of(call, Expr::log, Series::log),
        "The principal natural logarithm.",
        &[("log(8) - log(2)", "2*log(2)")],
    )
    .aliases(&["ln"]),
    function(
        "sin",
        U,
        |call| of(call, |u| Conic::Circular.sine(u), |s, domain| s.sine(Conic::Circular, domain)),
        "The sine.",
        &[("sin(pi/6)", "1/2")],
    ),
    function(
        "cos",
        U,
        |call| of(call, |u| Conic::Circular.cosine(u), |s, domain| s.cosine(Conic::Circular, domain)),
        "The cosine.",
        &[("sin(x)^2 + cos(x)^2", "1")],
    ),
    function(
        "tan",
        U,
        |call| of(call, |u| Conic::Circular.tangent(u), |s, domain| s.tangent(Conic::Circular, domain)),
        "The tangent.",
        &[("sin(x)/cos(x)", "tan(x)")],
    ),
    function("atan", U, |call| of(call, Expr::atan, Series::atan), "The principal arctangent.", &[("atan(1)", "pi/4")])
        .aliases(&["arctan"]),
    function(
        "sinh",
        U,
        |call| of(call, |u| Conic::Hyperbolic.sine(u), |s, domain| s.sine(Conic::Hyperbolic, domain)),
        "The hyperbolic sine.",
        &[("diff(sinh(x))", "cosh(x)")],
    ),
    function(
        "cosh",
        U,
        |call| of(call, |u| Conic::Hyperbolic.cosine(u), |s, domain| s.cosine(Conic::Hyperbolic, domain)),
        "The hyperbolic cosine.",
        &[("cosh(x) - exp(x)/2", "exp(-x)/2")],
    ),
    function(
        "tanh",
        U,
        |call| of(call, |u| Conic::Hyperbolic.tangent(u), |s, domain| s.tangent(Conic::Hyperbolic, domain)),
        "The hyperbolic tangent.",
        &[("tanh(log(2))", "3/5")],
    ),
];

type OfSeries = fn(&Series, &Domain) -> Result<Series>;

fn apply(value: &Value, ambient: &Domain, of_scalar: fn(&Expr) -> Expr, of_series: OfSeries) -> Result<Value> {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.domain.is_plain() => Ok(of_scalar(&scalar.expr).into()),
        Value::Scalar(_) => {
            Err(error!(Unsupported, "this function has no meaning for the residue {}", leaf.describe())
                .hint("roots(x^2 - a) mod p finds square roots"))
        }
        Value::Series(series, own) => {
            let domain = own.join(ambient)?;
            Ok(Value::series(of_series(&series.reduced(&domain), &domain)?, &domain))
        }
        other => bail!(Type, "expected a number, an expression or a series, found {}", other.describe()),
    })
}

fn of(call: &Call, of_scalar: fn(&Expr) -> Expr, of_series: OfSeries) -> Outcome<Value> {
    call.blame(0, apply(call.value(0), &call.domain, of_scalar, of_series))
}

pub fn exp(value: &Value) -> Result<Value> {
    apply(value, &Domain::PLAIN, Expr::exp, Series::exp)
}

pub fn log(value: &Value) -> Result<Value> {
    apply(value, &Domain::PLAIN, Expr::log, Series::log)
}

//! Substituting values for symbols, in any value.

use super::Value;
use super::arithmetic::operate;
use super::cases;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::matrix::Matrix;
use crate::symbolic::expansion::expand_terms;
use crate::symbolic::expansion::series::{Place, Series};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::Operator;

/// Horner's scheme with the operators of the language, for a matrix in the place of `x`.
fn at_matrix(f: &Expr, x: Symbol, point: &Value, size: usize, modulus: &Modulus) -> Result<Value> {
    if !f.is_polynomial_in(x) {
        return operate(
            Operator::Divide,
            &at_matrix(&f.numerator(), x, point, size, modulus)?,
            &at_matrix(&f.denominator(), x, point, size, modulus)?,
            modulus,
        );
    }
    let constant = |c: &Expr| {
        Value::matrix(
            &Modulus::PLAIN,
            Matrix::new(size, size, |i, j| if i == j { modulus.reduce(c) } else { Expr::zero() }),
            modulus,
        )
    };
    f.coefficients(x).exprs().iter().rev().try_fold(constant(&Expr::zero()), |value, c| {
        operate(Operator::Add, &operate(Operator::Multiply, &value, point, modulus)?, &constant(c), modulus)
    })
}

/// Horner's scheme for a rational function whose coefficients hold the variable of the series.
fn beside_its_variable(f: &Expr, x: Symbol, series: &Value, modulus: &Modulus) -> Result<Value> {
    let at = |part: Expr| {
        part.coefficients(x).exprs().into_iter().rev().try_fold(Expr::zero().into(), |value: Value, c| {
            operate(
                Operator::Add,
                &operate(Operator::Multiply, &value, series, modulus)?,
                &Value::scalar(c, modulus),
                modulus,
            )
        })
    };
    operate(Operator::Divide, &at(f.numerator())?, &at(f.denominator())?, modulus)
}

/// `f(inner)`, through the series of `f` at the value that `inner` tends to.
fn at_series(f: &Expr, x: Symbol, inner: &Series, modulus: &Modulus) -> Result<Series> {
    ensure!(
        x == inner.place.x || !f.depends_on(inner.place.x),
        Unsupported,
        "cannot substitute a series in {:?} into an expression that holds that symbol too",
        inner.place.x
    );
    let place = match inner.valuation {
        0.. => Place::new(x, Some(inner.coefficient(0))),
        _ => Place::infinite(x, inner.terms.get(0).known_sign().map_or(1, |sign| if sign.is_lt() { -1 } else { 1 })),
    };
    expand_terms(f, &place, inner.precision().max(inner.order.max(1) as usize), modulus)?.compose(inner, modulus)
}

fn in_series(
    series: &Series,
    bindings: &[(Symbol, Value)],
    scalars: &[(Symbol, Expr)],
    modulus: &Modulus,
) -> Result<Value> {
    let x = series.place.x;
    let others: Vec<_> = scalars.iter().filter(|(symbol, _)| *symbol != series.place.x).cloned().collect_vec();
    ensure!(
        others.iter().all(|(symbol, value)| !value.depends_on(x) && !series.place.local().depends_on(*symbol)),
        Unsupported,
        "this substitution would move the point of the series or put its variable among its coefficients"
    );
    let bare = series.shifted(&-&series.exponent).map(|c| c.substitute(&others, modulus));
    let series = bare.shifted(&series.exponent.substitute(&others, modulus));
    let inner = match bindings.iter().find(|(symbol, _)| *symbol == x).map(|(_, value)| value) {
        None => return Ok(Value::series(series, modulus)),
        Some(Value::Series(inner, _)) => (**inner).clone(),
        Some(Value::Scalar(point)) if Some(&point.expr) == series.place.point.as_ref() && series.order > 0 => {
            return Ok(Value::scalar(series.taylor_terms()?.get(0), modulus));
        }
        Some(Value::Scalar(value))
            if let [t] =
                value.expr.symbols().into_iter().filter(|&t| t == x || !value.expr.depends_on(x)).collect_vec()[..] =>
        {
            expand_terms(
                &value.expr,
                &Place::origin(t),
                series.precision().max(1) * value.expr.degree(t).unwrap_or(1).max(1) + 1,
                modulus,
            )?
        }
        Some(other) => {
            return Err(
                error!(Math, "a series has no value at {}", other.describe()).hint("truncate(s) drops the O term")
            );
        }
    };
    Ok(Value::series(series.compose(&inner, modulus)?, modulus))
}

pub fn substitute(value: &Value, bindings: &[(Symbol, Value)], modulus: &Modulus) -> Result<Value> {
    let scalars: Vec<(Symbol, Expr)> =
        bindings.iter().filter_map(|(x, value)| Some((*x, value.as_expr()?.clone()))).collect_vec();
    let in_scalar = |f: &Expr| {
        let is_reducible = modulus.admits(f) && scalars.iter().all(|(_, value)| modulus.admits(value));
        let f = if is_reducible {
            f.substitute(&scalars.iter().map(|(x, value)| (*x, modulus.reduce(value))).collect_vec(), modulus)
        } else {
            f.substitute(&scalars, &Modulus::PLAIN)
        };
        modulus.reduce(&f)
    };
    if let Some((x, _)) = modulus.relation().filter(|(x, _)| bindings.iter().any(|(other, _)| other == x)) {
        return Err(error!(Type, "{x:?} is the symbol of the modulus, so it cannot be given a value")
            .hint("lift(v) drops the modulus of v"));
    }
    value.map_leaves(&mut |leaf| match leaf {
        Value::Series(series, _) => in_series(series, bindings, &scalars, modulus),
        Value::Scalar(scalar) if !scalar.is_count => match &bindings
            .iter()
            .filter(|(x, value)| value.as_expr().is_none() && scalar.expr.depends_on(*x))
            .collect_vec()[..]
        {
            [] => Ok(Value::scalar(in_scalar(&scalar.expr), modulus)),
            [(x, point @ Value::Matrix(grid))] if scalar.expr.is_rational_in(*x) => {
                at_matrix(&in_scalar(&scalar.expr), *x, point, grid.rows, modulus)
            }
            [(x, series @ Value::Series(inner, _))]
                if *x != inner.place.x && scalar.expr.depends_on(inner.place.x) && scalar.expr.is_rational_in(*x) =>
            {
                beside_its_variable(&in_scalar(&scalar.expr), *x, series, modulus)
            }
            [(x, Value::Series(inner, _))] => Ok(Value::series(
                at_series(&scalar.expr.substitute(&scalars, &Modulus::PLAIN), *x, inner, modulus)?,
                modulus,
            )),
            [.., (x, other)] => bail!(Type, "cannot substitute {} for {x:?} in {}", other.describe(), scalar.expr),
        },
        Value::Condition(condition) if scalars.len() == bindings.len() => Ok(condition.substitute(&scalars)?.into()),
        Value::Cases(all) if scalars.len() == bindings.len() => {
            cases::changed(all, &|condition| condition.substitute(&scalars), &|value| {
                substitute(value, bindings, modulus)
            })
        }
        Value::Matrix(_) if scalars.len() < bindings.len() => {
            bail!(Type, "only scalars can be substituted into a matrix")
        }
        other => other.map_exprs(modulus, &in_scalar),
    })
}

//! `diff`, and the operators of vector calculus.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::method::if_applicable;
use crate::builtins::entry::Call;
use crate::builtins::equations::solving::symbols_at;
use crate::symbolic::cases::has_cases;
use crate::symbolic::line::pieces;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::symbolic::shape::LARGEST_SHAPED;
use crate::symbolic::shape::book;
use crate::syntax::Outcome;
use crate::value::Value;

/// `None` stands for the only symbol.
fn derivative(call: &Call, leaf: &Value, x: Option<Symbol>, times: usize) -> Result<Value> {
    let modulus = &call.modulus;
    let only = |exprs: &[&Expr]| call.variable_of(1, exprs).map_err(|fault| fault.0.error);
    let x = match (x, leaf) {
        (Some(x), _) => x,
        (_, Value::Series(series, _)) => series.place.x,
        (_, Value::Matrix(grid)) => only(&grid.entries.exprs().iter().collect_vec())?,
        _ => only(leaf.as_expr().as_slice())?,
    };
    let once = |f: &Expr| match call.context.dependent() {
        Some(dependent) if dependent.x == x => dependent.derivative(f),
        _ if has_cases(f, x) => pieces::derivative(f, x),
        _ => f.derivative(x),
    };
    let mut value = leaf.clone();
    for _ in 0..times {
        budget::check();
        value = match &value {
            Value::Scalar(scalar) if scalar.expr.is_zero() => break,
            Value::Scalar(scalar) if !modulus.admits(&scalar.expr) => once(&scalar.expr).into(),
            Value::Scalar(scalar) => Value::scalar(modulus.reduce(&once(&scalar.expr)).kept_small(), modulus),
            Value::Series(series, _) if series.place.x == x => Value::series(series.derivative(modulus), modulus),
            Value::Series(series, _) if series.exponent.depends_on(x) || series.place.local().depends_on(x) => {
                bail!(Unsupported, "the exponent or the point of the series depends on {x:?}")
            }
            Value::Series(..) | Value::Matrix(_) => value.map_exprs(modulus, &|f| modulus.reduce(&once(f)))?,
            other => bail!(Type, "{} has no derivative", other.describe()),
        };
    }
    Ok(value)
}

/// The order up to which the rules are followed on the term, for the grouping of the result.
const MOST_BY_RULES: usize = 4;

/// Each symbol with how often the derivative is taken in it. `None` stands for the only symbol.
pub fn rounds(call: &Call) -> Outcome<Vec<(Option<Symbol>, usize)>> {
    let mut rounds = vec![(call.get(1).map(|_| call.symbol(1)).transpose()?, None)];
    for index in 2..call.slots.len() {
        let is_symbol = call.value(index).as_expr().is_some_and(|x| x.as_symbol().is_some());
        match rounds.last_mut() {
            Some((_, times @ None)) if !is_symbol => *times = Some(call.count(index)?),
            _ => rounds.push((Some(call.symbol(index)?), None)),
        }
    }
    Ok(rounds.into_iter().map(|(x, times)| (x, times.unwrap_or(1))).collect_vec())
}

/// A polynomial that was typed without brackets stays multiplied out.
fn shaped(call: &Call, rounds: &[(Option<Symbol>, usize)], slope: &Expr) -> Option<Value> {
    let f = call.value(0).as_expr().filter(|f| call.is_shown && f.size() <= LARGEST_SHAPED)?;
    let term = call.term(0);
    if f.is_polynomial() && f.has_only_symbols() && !term.has_groups() {
        return None;
    }
    let symbols =
        rounds.iter().flat_map(|&(x, times)| std::iter::repeat_n(x.or_else(|| call.variable_of(1, &[f]).ok()), times));
    let symbols = symbols.take(MOST_BY_RULES + 1).collect_some().filter(|symbols| symbols.len() <= MOST_BY_RULES);
    let by_rules = if_applicable(|| Some(symbols?.iter().fold(term, |term, &x| term.derivative(x))));
    Some(call.in_book_form(slope, by_rules.as_slice()))
}

pub fn diff(call: &mut Call) -> Outcome<Value> {
    let rounds = rounds(call)?;
    let all =
        |leaf: &Value| rounds.iter().try_fold(leaf.clone(), |value, &(x, times)| derivative(call, &value, x, times));
    let value = call.blame(0, call.value(0).map_leaves(&mut { all }))?;
    Ok(value.as_expr().and_then(|slope| shaped(call, &rounds, slope)).unwrap_or(value))
}

/// The second argument, or else all the symbols of the first in their order.
fn coordinates(call: &Call, functions: &[Expr]) -> Outcome<Vec<Symbol>> {
    match call.get(1) {
        Some(_) => symbols_at(call, 1),
        None => Ok(sorted(functions.iter().flat_map(Expr::variables).collect_vec())),
    }
}

/// The derivative of each function in each coordinate, a row for each function.
fn partials(call: &Call, functions: &[Expr], symbols: &[Symbol]) -> Matrix<Expr> {
    Matrix::new(functions.len(), symbols.len(), |i, j| {
        let slope = pieces::derivative(&functions[i], symbols[j]);
        show!(call.steps, format!("derivative in {}", symbols[j].name()), book(&slope), "of {}", &functions[i]);
        slope
    })
}

/// The partial derivatives of the first argument: a list of expressions, or else one.
fn first_partials(call: &Call, is_field: bool) -> Outcome<(Matrix<Expr>, Vec<Symbol>)> {
    let functions = if is_field { call.exprs(0)? } else { vec![call.expr(0)?.clone()] };
    let symbols = coordinates(call, &functions)?;
    ensure!(
        !functions.is_empty() && !symbols.is_empty(),
        Type,
        "{} needs at least one function and one symbol",
        call.builtin.name
    );
    title!(call.steps, "The partial derivatives in {}", Form::list(symbols.iter().copied()));
    Ok((partials(call, &functions, &symbols), symbols))
}

pub fn gradient(call: &mut Call) -> Outcome<Value> {
    Ok(Value::list(first_partials(call, false)?.0.entries.iter().map(|slope| call.in_book_form(slope, &[]))))
}

pub fn jacobian(call: &mut Call) -> Outcome<Value> {
    Ok(Value::matrix(&Modulus::PLAIN, first_partials(call, true)?.0, &Modulus::PLAIN))
}

fn second_partials(call: &Call) -> Outcome<Matrix<Expr>> {
    first_partials(call, false).map(|(slopes, symbols)| partials(call, &slopes.entries, &symbols))
}

pub fn hessian(call: &mut Call) -> Outcome<Value> {
    Ok(Value::matrix(&Modulus::PLAIN, second_partials(call)?, &Modulus::PLAIN))
}

fn diagonal_sum(call: &Call, slopes: &Matrix<Expr>) -> Value {
    let diagonal = (0..slopes.rows).map(|i| slopes[(i, i)].clone()).collect_vec();
    show!(
        call.steps,
        "sum",
        Form::Sum(diagonal.iter().map(book).collect_vec()),
        "of the derivatives, each in its own symbol"
    );
    call.in_book_form(&Expr::sum(diagonal), &[])
}

pub fn laplacian(call: &mut Call) -> Outcome<Value> {
    Ok(diagonal_sum(call, &second_partials(call)?))
}

fn of_field(call: &Call) -> Outcome<Matrix<Expr>> {
    let (slopes, symbols) = first_partials(call, true)?;
    let error = error!(Type, "the field has {} components and {} symbols", slopes.rows, symbols.len());
    let hint = format!("name as many symbols as components, as in {}(F, [x, y, z])", call.builtin.name);
    if slopes.rows == symbols.len() { Ok(slopes) } else { Err(error.hint(hint).into()) }
}

pub fn divergence(call: &mut Call) -> Outcome<Value> {
    Ok(diagonal_sum(call, &of_field(call)?))
}

pub fn curl(call: &mut Call) -> Outcome<Value> {
    let slopes = of_field(call)?;
    let crossed = |(i, j): (usize, usize)| {
        show!(
            call.steps,
            "component",
            book(&slopes[(j, i)]) - book(&slopes[(i, j)]),
            "a difference of two cross derivatives"
        );
        call.in_book_form(&(&slopes[(j, i)] - &slopes[(i, j)]), &[])
    };
    match slopes.rows {
        2 => Ok(crossed((0, 1))),
        3 => Ok(Value::list([(1, 2), (2, 0), (0, 1)].map(crossed))),
        count => bail!(Type, "a curl takes a field of 2 or 3 components, not {count}"),
    }
}

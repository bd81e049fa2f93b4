//! Equality and order of values.

use super::Value;
use crate::algebra::budget::Checked;
use crate::algebra::error::Reason;
use crate::algebra::error::Result;
use crate::symbolic::line::pieces::vanishes_by_cases;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::ast::Operator;
use std::cmp::Ordering;

fn all<T>(a: &[T], b: &[T], same: impl Fn(&T, &T) -> Result<bool>) -> Result<bool> {
    Ok(a.len() == b.len()
        && a.iter().zip(b).map(|(a, b)| same(a, b)).find(|outcome| !matches!(outcome, Ok(true))).transpose()?.is_none())
}

/// Series are equal when they agree as far as both are known.
pub fn equal(a: &Value, b: &Value, ambient: &Modulus) -> Result<bool> {
    let modulus = || a.join_modulus(b.join_modulus(ambient.clone())?);
    match (a, b) {
        (Value::Scalar(left), Value::Scalar(right)) => match modulus()?.are_equal(&left.expr, &right.expr) {
            Err(error) if error.is(Reason::Unproved) && vanishes_by_cases(&(&left.expr - &right.expr)) => Ok(true),
            verdict => verdict,
        },
        (Value::List(left), Value::List(right)) => all(left.items(), right.items(), |a, b| equal(a, b, ambient)),
        (Value::Equation(left), Value::Equation(right)) => all(&left[..], &right[..], |a, b| equal(a, b, ambient)),
        (Value::Matrix(left), Value::Matrix(right)) => {
            let modulus = modulus()?;
            Ok(left.rows == right.rows
                && all(&left.entries.exprs(), &right.entries.exprs(), |a, b| modulus.are_equal(a, b))?)
        }
        (Value::Series(..), Value::Series(..) | Value::Scalar(_)) | (Value::Scalar(_), Value::Series(..)) => {
            let gap = super::arithmetic::operate(Operator::Subtract, a, b, ambient)?;
            Ok(matches!(gap, Value::Series(gap, _) if gap.terms.is_empty()))
        }
        (Value::Boolean(left), Value::Boolean(right))
        | (Value::Infinity { negative: left }, Value::Infinity { negative: right }) => Ok(left == right),
        (Value::Text(left) | Value::Verbatim(left), Value::Text(right) | Value::Verbatim(right)) => Ok(left == right),
        (Value::Matrix(grid), Value::Scalar(zero)) | (Value::Scalar(zero), Value::Matrix(grid)) => {
            let modulus = modulus()?;
            let is_zero = |entry: &Expr| modulus.are_equal(entry, &Expr::zero());
            Ok(is_zero(&zero.expr)?
                && grid.entries.exprs().iter().map(is_zero).find(|is| !matches!(is, Ok(true))).transpose()?.is_none())
        }
        (Value::Matrix(_), Value::List(_)) | (Value::List(_), Value::Matrix(_)) => {
            Err(error!(Type, "cannot compare a matrix with a list").hint("matrix(rows) makes a matrix"))
        }
        (Value::Condition(left), Value::Condition(right)) => {
            ensure!(left == right, Unsupported, "cannot compare two conditions that are written differently");
            Ok(true)
        }
        (Value::Cases(_), _) | (_, Value::Cases(_)) => {
            ensure!(a.form() == b.form(), Unsupported, "cannot compare values by cases that are written differently");
            Ok(true)
        }
        (Value::Table(left), Value::Table(right)) => {
            let is_shared = |[key, item]: &[Value; 2], _: &[Value; 2]| {
                right.get(key)?.map_or(Ok(false), |other| equal(item, other, ambient))
            };
            all(left.entries(), right.entries(), is_shared)
        }
        (Value::Builtin(left), Value::Builtin(right)) => Ok(left == right),
        _ => Ok(false),
    }
}

pub fn contains(list: &[Value], item: &Value, ambient: &Modulus) -> Result<bool> {
    for other in list.iter().checked() {
        if equal(other, item, ambient)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Real numbers, strings, and lists of them.
pub fn order(a: &Value, b: &Value) -> Result<Ordering> {
    match (a, b) {
        (Value::Scalar(left), Value::Scalar(right)) => {
            if let (Some(p), Some(q)) = (left.expr.as_rational(), right.expr.as_rational()) {
                return Ok(p.cmp(q));
            }
            for side in [&left.expr, &right.expr] {
                ensure!(side.is_real_constant()?, Type, "{side} is not a real number, so it has no order");
            }
            (&left.expr - &right.expr).try_sign()
        }
        (Value::Infinity { negative: left }, Value::Infinity { negative: right }) => Ok(right.cmp(left)),
        (Value::Infinity { negative }, Value::Scalar(_)) => {
            Ok(if *negative { Ordering::Less } else { Ordering::Greater })
        }
        (Value::Scalar(_), Value::Infinity { .. }) => order(b, a).map(Ordering::reverse),
        (Value::Text(left), Value::Text(right)) => Ok(left.cmp(right)),
        (Value::List(left), Value::List(right)) => {
            let first = left
                .items()
                .iter()
                .zip(right.items())
                .map(|(a, b)| order(a, b))
                .find(|outcome| !matches!(outcome, Ok(Ordering::Equal)));
            first.unwrap_or(Ok(left.len().cmp(&right.len())))
        }
        _ => bail!(Type, "cannot order {} and {}", a.describe(), b.describe()),
    }
}

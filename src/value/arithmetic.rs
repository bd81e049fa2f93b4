//! `+ - * / ^` on every kind of value.

use super::{Grid, Scalar, Value, elementary, matrix_arithmetic};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::collecting::Source;
use crate::algebra::error::{Error, OrRaise, Result, catch};
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::minors::leading_minors;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::expansion::series::Series;
use crate::symbolic::expansion::{expand, expand_terms};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::ast::Operator;
use num_traits::{One, ToPrimitive};
use std::borrow::Cow;

/// Under `mod`, integers below this many bits stay exact, since one may yet serve as a count or an exponent.
/// Reducing them later gives the same residue.
const EXACT_BITS: u64 = 4096;

/// A longer table would not be read.
const MOST_SQUARINGS: u64 = 200;

fn mismatch(operator: Operator, a: &Value, b: &Value) -> Error {
    let (a, b) = (a.describe(), b.describe());
    match operator {
        Operator::Add | Operator::Subtract => error!(Type, "cannot add or subtract {a} and {b}"),
        Operator::Divide => error!(Type, "cannot divide {a} by {b}"),
        Operator::Power => error!(Type, "cannot raise {a} to {b}"),
        _ => error!(Type, "cannot multiply {a} by {b}"),
    }
}

pub(super) fn exactly(operator: Operator, a: &Int, b: &Int, ambient: &Modulus) -> Option<Int> {
    if a.bits().max(b.bits()) > EXACT_BITS {
        return None;
    }
    match operator {
        Operator::Add => Some(a + b),
        Operator::Subtract => Some(a - b),
        Operator::Divide => {
            integer::divide(a, b).filter(|_| ambient.integer_modulus().is_none_or(|m| integer::gcd(b, m).is_one()))
        }
        Operator::Power => b.to_u64().filter(|&k| k.saturating_mul(a.bits()) <= EXACT_BITS).map(|k| integer::pow(a, k)),
        _ => Some(a * b),
    }
}

fn image<'a>(a: &'a Scalar, modulus: &Modulus) -> Cow<'a, Expr> {
    if a.modulus == *modulus { Cow::Borrowed(&a.expr) } else { Cow::Owned(modulus.reduce(&a.expr)) }
}

fn power(base: &Expr, exponent: &Expr, modulus: &Modulus) -> Result<Expr> {
    let is_positive = exponent.evident_sign().is_some_and(|sign| sign.is_ge());
    let base = &if !is_positive && base.vanishes()? { Expr::zero() } else { base.clone() };
    match exponent.as_integer() {
        Some(exponent) => Ok(modulus.pow_big(base, exponent)),
        None if modulus.is_plain() => Ok(base.normal().power(exponent)),
        None => bail!(Unsupported, "under a modulus an exponent must be an integer, not {exponent}"),
    }
}

fn scalars(operator: Operator, a: &Scalar, b: &Scalar, ambient: &Modulus) -> Result<Value> {
    let are_plain = a.modulus.is_plain() && b.modulus.is_plain();
    if are_plain
        && let (Some(m), Some(n)) = (a.expr.as_integer(), b.expr.as_integer())
        && let Some(result) = exactly(operator, m, n, ambient)
    {
        let is_count = a.is_count || b.is_count && operator != Operator::Power;
        return Ok(if is_count { Value::count(result) } else { Expr::from(result).into() });
    }
    if operator == Operator::Power && !b.modulus.is_plain() {
        return Err(error!(Type, "an exponent cannot have a modulus").hint("lift(v) drops the modulus of v"));
    }
    // What has no residue yet, such as exp(x), may still become a series that has.
    let waits = are_plain
        && (ambient.is_plain()
            || !ambient.admits(&a.expr)
            || !ambient.admits(&b.expr)
            || operator == Operator::Power && b.expr.as_integer().is_none());
    let modulus = if waits { Modulus::PLAIN } else { a.modulus.join(&b.modulus)?.join(ambient)? };
    let left = image(a, &modulus);
    let right = || image(b, &modulus);
    let result = match operator {
        Operator::Add => modulus.add(&left, &right()),
        Operator::Subtract => modulus.sub(&left, &right()),
        Operator::Divide => modulus.mul(&left, &modulus.try_inv(&right())?),
        Operator::Power => power(&left, &b.expr.normal(), &modulus)?,
        _ => modulus.mul(&left, &right()),
    };
    Ok(Value::scalar(result, &modulus))
}

/// `other` as a series that is precise enough to lose nothing against `series`.
fn beside(series: &Series, other: &Value, additive: bool, modulus: &Modulus) -> Result<Option<Series>> {
    Ok(match other {
        Value::Series(other, series_modulus) => {
            Some(if series_modulus == modulus { (**other).clone() } else { other.reduced(modulus) })
        }
        Value::Scalar(Scalar { expr, .. }) if additive || expr.is_zero() => {
            let bare = expr * series.place.power(&-&series.exponent);
            let order = -series.place.whole_power(-series.order);
            Some(expand(&bare, &series.place, order, modulus)?.times_power_of(series))
        }
        Value::Scalar(Scalar { expr, .. }) => {
            Some(expand_terms(expr, &series.place, series.precision().max(1), modulus)?)
        }
        _ => None,
    })
}

fn with_series(operator: Operator, a: &Value, b: &Value, model: &Series, modulus: &Modulus) -> Result<Value> {
    if operator == Operator::Power {
        if let (Value::Series(base, series_modulus), Some(exponent)) = (a, b.as_expr())
            && !exponent.depends_on(model.place.x)
        {
            return Ok(Value::series(base.raised(&exponent.normal(), series_modulus, modulus)?, modulus));
        }
        return elementary::exp(&operate(Operator::Multiply, &elementary::log(a)?, b, modulus)?);
    }
    let additive = matches!(operator, Operator::Add | Operator::Subtract);
    let is_zero = |value: &Value| value.as_expr().is_some_and(|expr| modulus.is_zero(expr));
    if operator == Operator::Divide && is_zero(b) {
        return Err(Error::division_by_zero());
    }
    if !additive && (is_zero(a) || is_zero(b)) {
        return Ok(Value::scalar(Expr::zero(), modulus));
    }
    let (Some(left), Some(right)) = (beside(model, a, additive, modulus)?, beside(model, b, additive, modulus)?) else {
        return Err(mismatch(operator, a, b));
    };
    let result = Series::with_true_order([&left, &right], &|[left, right]| match operator {
        Operator::Add => left.add(right, modulus),
        Operator::Subtract => left.add(&right.scale(&modulus.small(-1), modulus), modulus),
        Operator::Divide => left.div(right, modulus),
        _ => left.mul(right, modulus),
    });
    Ok(Value::series(result?, modulus))
}

/// `ambient` is the modulus of the `mod` around the operation.
pub fn operate(operator: Operator, a: &Value, b: &Value, ambient: &Modulus) -> Result<Value> {
    if let (Value::Scalar(a), Value::Scalar(b)) = (a, b) {
        return scalars(operator, a, b, ambient);
    }
    let modulus = || a.join_modulus(b.join_modulus(ambient.clone())?);
    let each = |pairs: &mut dyn Source<(&Value, &Value)>| {
        pairs.map(|(a, b)| operate(operator, a, b, ambient)).collect_ok().map(Value::list)
    };
    match (operator, a, b) {
        (_, Value::Matrix(_), _) | (_, _, Value::Matrix(_)) => {
            matrix_arithmetic::operate(operator, a, b, &modulus()?)?.ok_or_else(|| mismatch(operator, a, b))
        }
        (Operator::Multiply, Value::List(_), Value::List(_)) | (Operator::Power, Value::List(_), Value::Scalar(_))
            if a.has_rows() || b.has_rows() =>
        {
            let modulus = modulus()?;
            let [a, b] = [a, b].map(|side| {
                if side.has_rows() { Grid::of(side, &modulus).map(Value::Matrix) } else { Ok(side.clone()) }
            });
            operate(operator, &a?, &b?, ambient)
        }
        (Operator::Add | Operator::Subtract, Value::List(left), Value::List(right)) if left.len() == right.len() => {
            each(&mut left.items().iter().zip(right.items()))
        }
        (Operator::Multiply | Operator::Divide, Value::List(list), Value::Scalar(_)) => {
            each(&mut list.items().iter().map(|item| (item, b)))
        }
        (Operator::Multiply, Value::Scalar(_), Value::List(list)) => {
            each(&mut list.items().iter().map(|item| (a, item)))
        }
        (_, Value::Series(model, _), _) | (_, _, Value::Series(model, _)) => {
            with_series(operator, a, b, model, &modulus()?)
        }
        (Operator::Multiply, Value::Scalar(sign), Value::Infinity { negative }) if sign.expr.as_i64() == Some(-1) => {
            Ok(Value::Infinity { negative: !negative })
        }
        (Operator::Add, Value::Text(left), Value::Text(right)) => {
            Limit::Digits.admit(left.len() + right.len());
            Ok(Value::Text(format!("{left}{right}").into()))
        }
        _ => Err(mismatch(operator, a, b)),
    }
}

/// A power of a number, a residue or a matrix, with its working. `None` for any other.
pub fn by_squaring(base: &Value, exponent: &Value, ambient: &Modulus, steps: Steps) -> Result<Option<Value>> {
    let modulus = base.join_modulus(ambient.clone())?;
    let is_suitable = match base {
        Value::Scalar(scalar) => {
            scalar.expr.as_rational().is_some() || modulus.relation().is_some() && modulus.admits(&scalar.expr)
        }
        other => matches!(other, Value::Matrix(grid) if grid.rows == grid.columns),
    };
    let is_plain = exponent.join_modulus(Modulus::PLAIN)?.is_plain();
    let n = exponent.as_expr().and_then(Expr::as_integer).filter(|n| **n > Int::ONE && n.bits() <= MOST_SQUARINGS);
    let Some(n) = n.filter(|n| is_suitable && is_plain && (!modulus.is_plain() || n.bits() <= 12)) else {
        return Ok(None);
    };
    let base = base.reduced(&modulus)?;
    title!(steps, "Powering by squares: for each binary digit of {}, a square, and for a 1 a product by the base", n);
    let mut power = base.clone();
    for bit in (0..n.bits()).rev() {
        if bit + 1 < n.bits() {
            power = operate(Operator::Multiply, &power, &power, &modulus)?;
            if n.bit(bit) {
                power = operate(Operator::Multiply, &power, &base, &modulus)?;
            }
        }
        let lifted = power.map_exprs(&Modulus::PLAIN, &Expr::clone)?;
        row!(steps, "digit" = usize::from(n.bit(bit)), "exponent" = &(n >> bit), "power" = lifted.form());
    }
    Ok(Some(power))
}

/// Folds by pairs, so that no operand is handled more than a logarithmic number of times.
pub fn fold(operator: Operator, mut values: Vec<Value>, ambient: &Modulus) -> Result<Option<Value>> {
    while values.len() > 1 {
        budget::check();
        values = values
            .chunks(2)
            .map(|pair| {
                pair.get(1).map_or_else(|| Ok(pair[0].clone()), |second| operate(operator, &pair[0], second, ambient))
            })
            .collect_ok()?;
    }
    Ok(values.pop())
}

pub fn sum(terms: Vec<Value>, ambient: &Modulus) -> Result<Value> {
    let is_gathered = |term: &Value| matches!(term, Value::Scalar(scalar) if !scalar.is_count);
    let (scalars, mut others): (Vec<Value>, Vec<Value>) = terms.into_iter().partition(is_gathered);
    if !scalars.is_empty() {
        let modulus = scalars.iter().try_fold(Modulus::PLAIN, |known, term| term.join_modulus(known))?;
        let total = Expr::sum(
            scalars
                .into_iter()
                .filter_map(|term| if let Value::Scalar(scalar) = term { Some(scalar.expr) } else { None }),
        );
        let modulus = if modulus.is_plain() && (total.as_integer().is_some() || !ambient.admits(&total)) {
            modulus
        } else {
            modulus.join(ambient)?
        };
        others.insert(
            0,
            Value::scalar(if modulus.is_plain() { total.kept_small() } else { modulus.reduce(&total) }, &modulus),
        );
    }
    Ok(fold(Operator::Add, others, ambient)?.unwrap_or_else(|| Expr::zero().into()))
}

/// Without a division, since a series may have no inverse.
pub fn determinant(rows: &[Vec<Value>], ambient: &Modulus) -> Result<Value> {
    let add_product = |total: &Value, is_negative: bool, a: &Value, b: &Value| {
        let term = operate(Operator::Multiply, a, b, ambient).or_raise();
        operate(if is_negative { Operator::Subtract } else { Operator::Add }, total, &term, ambient).or_raise()
    };
    let mut minors = catch(|| leading_minors(rows, [Expr::zero().into(), Expr::one().into()], &add_product))?;
    Ok(minors.pop().expect("the empty minor is always there"))
}

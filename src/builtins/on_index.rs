//! What a function does when an argument holds the index of a sum or a recurrence.
//!
//! An index stands for each integer in turn, and is no symbol in general position: `gcd(k, 6)` is not 1.

use super::entry::Call;
use crate::algebra::error::{Error, Result};
use crate::algebra::integer::Int;
use crate::algebra::numbers::arithmetic::{divisors, totient};
use crate::symbolic::functions::Rounding;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Expr, Symbol};
use num_traits::Signed;

/// The value that is right at each integer. `None` if the usual one is.
pub type OnIndex = fn(&Call, &[Symbol]) -> Result<Option<Expr>>;

/// The greatest constant whose gcd with an index gets a formula.
const LARGEST_PERIOD: i64 = 1000;

fn no_formula(call: &Call, indices: &[Symbol]) -> Error {
    let k = indices.iter().rfind(|&&k| call.values_from(0).any(|value| value.holds(k))).expect("it holds an index");
    error!(Unsupported, "{} has no formula that holds for each integer {k:?}", call.builtin.name)
        .hint("between bounds that are numbers, the terms are taken one by one")
}

pub fn refuse(call: &Call, indices: &[Symbol]) -> Result<Option<Expr>> {
    Err(no_formula(call, indices))
}

pub fn floor(u: &Expr) -> Expr {
    Rounding::Floor.value(&[u.normal()])
}

/// The two arguments, if they are integers at each value of the indices.
fn integers<'a>(call: &'a Call, indices: &[Symbol]) -> Option<[&'a Expr; 2]> {
    let is_whole = |u: &&Expr| {
        u.is_evidently_integer()
            || u.denominator().is_one() && u.atoms().iter().all(|atom| indices.iter().any(|k| atom == k))
    };
    let whole = |index: usize| call.value(index).as_expr().filter(is_whole);
    if call.slots.len() == 2 && call.modulus.is_plain() { Some([whole(0)?, whole(1)?]) } else { None }
}

/// A division of polynomials in another symbol is linear, so it holds for each index that is only in the dividend.
fn divide(call: &Call, indices: &[Symbol]) -> Result<Option<[Expr; 2]>> {
    if let Some([a, b]) = integers(call, indices) {
        let quotient = floor(&(a / b.absolute())) * b.signum();
        return Ok(Some([quotient.clone(), a - b * quotient]));
    }
    let is_polynomial = call.value(1).as_expr().is_some_and(|b| !b.is_constant()) || call.get(2).is_some();
    let holds_index = call.values_from(1).any(|value| indices.iter().any(|&k| value.holds(k)));
    if is_polynomial && !holds_index { Ok(None) } else { Err(no_formula(call, indices)) }
}

pub fn quotient(call: &Call, indices: &[Symbol]) -> Result<Option<Expr>> {
    Ok(divide(call, indices)?.map(|[quotient, _]| quotient))
}

pub fn remainder(call: &Call, indices: &[Symbol]) -> Result<Option<Expr>> {
    Ok(divide(call, indices)?.map(|[_, remainder]| remainder))
}

/// By Gauss's identity, the gcd of `u` and a constant is the sum of `euler_phi(d)` over their common divisors `d`.
pub fn gcd(call: &Call, indices: &[Symbol]) -> Result<Option<Expr>> {
    let pair = integers(call, indices).map(|[a, b]| if a.is_constant() { [b, a] } else { [a, b] });
    let period = pair.and_then(|[u, m]| Some((u, m.as_integer()?.abs())));
    let (u, m) = period
        .filter(|(_, m)| m.is_positive() && *m <= LARGEST_PERIOD.into())
        .ok_or_else(|| no_formula(call, indices))?;
    let term = |d: Int| {
        let divisor = Expr::from(d.clone());
        let divides = floor(&(u / &divisor)) - floor(&((u - 1) / &divisor));
        divides * Expr::from(totient(&d))
    };
    Ok(Some(Expr::sum(divisors(&m).into_iter().map(term))))
}

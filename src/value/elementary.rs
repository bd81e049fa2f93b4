//! Functions of calculus, applied to scalars, series and lists of them.

use super::Value;
use crate::algebra::error::Result;
use crate::symbolic::functions::{Exponential, Logarithm};
use crate::symbolic::ops::Domain;
use crate::symbolic::scalar::function::Function;

pub fn apply(function: &dyn Function, value: &Value, ambient: &Domain) -> Result<Value> {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.domain.is_plain() => Ok(scalar.expr.apply(function)?.into()),
        Value::Scalar(_) => {
            Err(error!(Unsupported, "this function has no meaning for the residue {}", leaf.describe())
                .hint("roots(x^2 - a) mod p finds square roots"))
        }
        Value::Series(series, own) => {
            let domain = own.join(ambient)?;
            Ok(Value::series(series.apply(&|u| function.value(std::slice::from_ref(u)), own, &domain)?, &domain))
        }
        other => bail!(Type, "expected a number, an expression or a series, found {}", other.describe()),
    })
}

pub fn exp(value: &Value) -> Result<Value> {
    apply(&Exponential, value, &Domain::PLAIN)
}

pub fn log(value: &Value) -> Result<Value> {
    apply(&Logarithm, value, &Domain::PLAIN)
}

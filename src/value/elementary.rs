//! Functions of calculus, applied to scalars, series and lists of them.

use super::Value;
use crate::algebra::error::Result;
use crate::symbolic::functions::{Exponential, Logarithm};
use crate::symbolic::ops::Modulus;
use crate::symbolic::scalar::function::Function;

pub fn apply(function: &dyn Function, value: &Value, ambient: &Modulus) -> Result<Value> {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.modulus.is_plain() => Ok(scalar.expr.apply(function)?.into()),
        Value::Scalar(_) => {
            Err(error!(Unsupported, "this function has no meaning for the residue {}", leaf.describe())
                .hint("roots(x^2 - a) mod p finds square roots"))
        }
        Value::Series(series, own) => {
            let modulus = own.join(ambient)?;
            Ok(Value::series(series.apply(&|u| function.value(std::slice::from_ref(u)), own, &modulus)?, &modulus))
        }
        other => bail!(Type, "expected a number, an expression or a series, found {}", other.describe()),
    })
}

pub fn exp(value: &Value) -> Result<Value> {
    apply(&Exponential, value, &Modulus::PLAIN)
}

pub fn log(value: &Value) -> Result<Value> {
    apply(&Logarithm, value, &Modulus::PLAIN)
}

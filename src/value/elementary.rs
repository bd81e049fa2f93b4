//! Functions of calculus, applied to scalars, series and lists of them.

use super::Value;
use crate::algebra::error::Result;
use crate::symbolic::functions::{Exponential, Logarithm};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::function::Function;

pub fn apply(function: &dyn Function, value: &Value, extra: &[Expr], ambient: &Modulus) -> Result<Value> {
    value.map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) if scalar.modulus.is_plain() => Ok(scalar.expr.apply(function, extra)?.into()),
        Value::Scalar(_) => {
            Err(error!(Unsupported, "this function has no meaning for the residue {}", leaf.describe())
                .hint("lift(v) drops the modulus of v"))
        }
        Value::Series(series, series_modulus) => {
            let modulus = series_modulus.join(ambient)?;
            Ok(Value::series(
                series.apply(
                    &|u| function.value(&[std::slice::from_ref(u), extra].concat()),
                    series_modulus,
                    &modulus,
                )?,
                &modulus,
            ))
        }
        Value::Matrix(grid) if function.name() == Exponential.name() => {
            super::matrix_arithmetic::function_of(grid, &grid.modulus.join(ambient)?, &|spectrum| {
                spectrum.exponential()
            })
        }
        other => bail!(Type, "expected a number, an expression or a series, found {}", other.describe()),
    })
}

pub fn exp(value: &Value) -> Result<Value> {
    apply(&Exponential, value, &[], &Modulus::PLAIN)
}

pub fn log(value: &Value) -> Result<Value> {
    apply(&Logarithm, value, &[], &Modulus::PLAIN)
}

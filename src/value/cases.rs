//! Values by cases. Scalars make a `piecewise` scalar, conditions one condition, and anything else a `Value::Cases`.

use super::Value;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::symbolic::cases::{Cases, Piecewise, pruned};
use crate::symbolic::decide::condition::Condition;
use std::sync::Arc;

impl Value {
    /// The first value whose condition holds; an error if none can.
    pub fn by_cases(cases: Cases<Value>) -> Result<Value> {
        if let [(condition, only)] = &cases[..]
            && condition.as_truth() == Some(true)
        {
            return Ok(only.clone());
        }
        let mut cases = pruned(cases, &|a, b| a.as_expr() == b.as_expr() && a.form() == b.form())?;
        if cases[0].0.as_truth() == Some(true) {
            return Ok(cases.remove(0).1);
        }
        let as_scalar = |(condition, value): &(Condition, Value)| match value {
            Value::Scalar(scalar) if scalar.modulus.is_plain() => Some((condition.clone(), scalar.expr.clone())),
            _ => None,
        };
        if let Some(scalars) = cases.iter().map(as_scalar).collect_some() {
            return Ok(Piecewise::of(scalars)?.into());
        }
        let Some(truths) = cases.iter().map(|(_, value)| value.as_condition()).collect_some() else {
            return Ok(Value::Cases(Arc::new(cases)));
        };
        let mut rest = Condition::from(false);
        for ((condition, _), truth) in cases.into_iter().zip(truths).rev() {
            let otherwise = Condition::joined([condition.negated(), rest], true);
            rest = Condition::joined([Condition::joined([condition, truth], true), otherwise], false);
        }
        Ok(rest.into())
    }
}

/// The call of `piecewise` that makes them, with each value laid out by `part`.
pub fn form(cases: &Cases<Value>, part: &dyn Fn(&Value) -> Form) -> Form {
    let arguments = cases.iter().flat_map(|(condition, value)| {
        condition.as_truth().is_none().then(|| condition.form()).into_iter().chain([part(value)])
    });
    Form::Call("piecewise", arguments.collect_vec())
}

/// With each condition changed, and each value that may then be taken.
pub fn changed(
    cases: &Cases<Value>,
    of_condition: &dyn Fn(&Condition) -> Result<Condition>,
    of_value: &dyn Fn(&Value) -> Result<Value>,
) -> Result<Value> {
    let conditions =
        cases.iter().map(|(condition, value)| Ok((of_condition(condition)?, value))).collect::<Result<Vec<_>>>()?;
    let reached = pruned(conditions, &|_, _| false)?;
    Value::by_cases(
        reached.into_iter().map(|(condition, value)| Ok((condition, of_value(value)?))).collect::<Result<_>>()?,
    )
}

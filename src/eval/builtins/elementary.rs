//! The functions of `symbolic::functions`, of scalars and of series.

use super::{Builtin, Call, Parameter, Takes, function};
use crate::algebra::error::Result;
use crate::eval::value::Value;
use crate::symbolic::functions::{self, Entry, Exponential, Logarithm};
use crate::symbolic::ops::Domain;
use crate::symbolic::scalar::function::Function;
use crate::syntax::Outcome;

const U: &[Parameter] = &[Takes::Plain.named("u")];

pub static TABLE: [Builtin; functions::TABLE.len()] = {
    let mut table = [const { function("", U, run, "", &[]) }; functions::TABLE.len()];
    let mut index = 0;
    while index < table.len() {
        let entry = &functions::TABLE[index];
        table[index] = function(entry.name, U, run, entry.summary, entry.examples).aliases(entry.aliases);
        index += 1;
    }
    table
};

pub fn find(name: &str) -> Option<&'static Entry> {
    functions::TABLE.iter().find(|entry| entry.name == name)
}

fn apply(function: &dyn Function, value: &Value, ambient: &Domain) -> Result<Value> {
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

fn run(call: &mut Call) -> Outcome<Value> {
    let function = find(call.builtin.name).expect("the table was made from the entries").function;
    if let (Some(divisors), Some(u)) = (&mut call.interpreter.divisors, &call.slots[0]) {
        divisors.extend(u.0.as_expr().and_then(|u| function.pole(std::slice::from_ref(u))));
    }
    call.blame(0, apply(function, call.value(0), &call.domain))
}

pub fn exp(value: &Value) -> Result<Value> {
    apply(&Exponential, value, &Domain::PLAIN)
}

pub fn log(value: &Value) -> Result<Value> {
    apply(&Logarithm, value, &Domain::PLAIN)
}

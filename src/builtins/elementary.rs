//! The functions of `symbolic::functions`, of scalars and of series.

use super::entry::{Builtin, Call, Parameter, Takes, function};
use crate::symbolic::functions::{self, Entry};
use crate::symbolic::ops::modular_roots;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::elementary::apply;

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

fn run(call: &mut Call) -> Outcome<Value> {
    let function = find(call.builtin.name).expect("the table was made from the entries").function;
    let u = call.value(0).as_expr().cloned();
    call.context.note_divisor(&|| function.pole(std::slice::from_ref(u.as_ref()?)));
    if call.builtin.name == "sqrt"
        && let Some(root) = modular_square_root(call)?
    {
        return Ok(root);
    }
    call.blame(0, apply(function, call.value(0), &call.modulus))
}

/// Of a residue; or under `mod`, of a plain value whose exact root has no residue and does not cancel.
fn modular_square_root(call: &mut Call) -> Outcome<Option<Value>> {
    let Value::Scalar(a) = call.value(0).clone() else { return Ok(None) };
    let modulus = a.modulus.join(&call.modulus)?;
    let is_exact = a.modulus.is_plain()
        && (modulus.is_plain()
            || !modulus.admits(&a.expr)
            || a.expr.symbols().iter().any(|&x| modulus.relation().is_none_or(|(own, _)| own != x))
            || modulus.admits(&a.expr.sqrt())
            || !call.context.takes_modular_roots());
    if is_exact {
        return Ok(None);
    }
    let root = call.blame(0, modular_roots::square_root(&modulus.reduce(&a.expr), &modulus))?;
    Ok(Some(Value::scalar(root, &modulus)))
}

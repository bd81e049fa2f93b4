//! The functions of `symbolic::functions`, of scalars and of series.

use crate::algebra::collecting::Collect;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::symbolic::functions::{self, Entry, Extra};
use crate::symbolic::modular::modular_roots;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::elementary::apply;

const U: Parameter = Takes::Plain.named("u");
const K: Parameter = Takes::Plain.named("k");
const EXTRA_BEFORE: &[Parameter] = &[K, U];
const EXTRA_AFTER: &[Parameter] = &[U, K.optional()];

const fn rows<const N: usize>(entries: &[Entry]) -> [Builtin; N] {
    let mut table = [const { function("", &[], run, "", &[]) }; N];
    let mut index = 0;
    while index < N {
        let entry = &entries[index];
        let parameters = match entry.extra {
            Extra::None => &[U],
            Extra::Before => EXTRA_BEFORE,
            Extra::After => EXTRA_AFTER,
        };
        table[index] = function(entry.name, parameters, run, entry.summary, entry.examples).aliases(entry.aliases);
        index += 1;
    }
    table
}

pub const ELEMENTARY: [Builtin; functions::ELEMENTARY.len()] = rows(functions::ELEMENTARY);
pub const SPECIAL: [Builtin; functions::SPECIAL.len()] = rows(functions::SPECIAL);

pub fn find(name: &str) -> Option<&'static Entry> {
    functions::entries().find(|entry| entry.name == name)
}

fn run(call: &mut Call) -> Outcome<Value> {
    let Entry { function, extra, holds_off_the_axis, .. } =
        *find(call.builtin.name).expect("the table was made from the entries");
    let main = usize::from(extra == Extra::Before);
    let extra: Vec<Expr> =
        call.get(1 - main).map(|_| call.expr(1 - main).cloned()).transpose()?.into_iter().collect_vec();
    let u = call.value(main).as_expr().cloned();
    let is_square = |rows: &[Value]| rows.iter().all(|row| row.as_list().is_some_and(|row| row.len() == rows.len()));
    if call.builtin.name == "exp" && call.value(0).has_rows() && call.value(0).as_list().is_some_and(is_square) {
        call.context.warn("exp of a list of rows is taken item by item; that of a matrix is exp(matrix(rows))".into());
    }
    if let Some((provisos, u)) = call.context.provisos().zip(u.as_ref()) {
        let arguments = [std::slice::from_ref(u), &extra].concat();
        provisos.divisors.extend(function.pole(&arguments));
        provisos.bounds.extend(if call.builtin.name == "sqrt" {
            arguments
        } else {
            function.real_domain(&crate::symbolic::scalar::function::Call::new(function, arguments))
        });
    }
    if call.builtin.name == "sqrt"
        && let Some(root) = modular_square_root(call)?
    {
        return Ok(root);
    }
    let value = call.blame(main, apply(function, call.value(main), &extra, &call.modulus))?;
    if let Some((provisos, u)) = call.context.provisos().zip(u) {
        let has_vanished = |part: &Expr| u.symbols().iter().all(|&x| part.rational_in(x).is_some());
        provisos.are_symbols_real |=
            !u.is_constant() && !holds_off_the_axis && value.as_expr().is_some_and(has_vanished);
    }
    Ok(value)
}

/// Of a residue; or under `mod`, of a plain value whose exact root has no residue and does not cancel.
fn modular_square_root(call: &mut Call) -> Outcome<Option<Value>> {
    let Value::Scalar(a) = call.value(0).clone() else { return Ok(None) };
    let modulus = a.modulus.join(&call.modulus)?;
    let is_exact = a.modulus.is_plain()
        && (modulus.is_plain()
            || !modulus.admits(&a.expr)
            || a.expr.symbols().iter().any(|&x| modulus.symbol() != Some(x))
            || modulus.admits(&a.expr.sqrt())
            || !call.context.takes_modular_roots());
    if is_exact {
        return Ok(None);
    }
    let root = call.blame(0, modular_roots::square_root(&modulus.reduce(&a.expr), &modulus))?;
    Ok(Some(Value::scalar(root, &modulus)))
}

pub fn is_called(name: &str) -> bool {
    functions::entries().any(|entry| entry.is_called(name))
}

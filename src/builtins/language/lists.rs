//! Lists.

use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::builtins::entry::words;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes, function};
use crate::builtins::on_index;
use crate::symbolic::functions::Extreme;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::direct::Operand;
use crate::value::{Value, comparison, indexing};
use rustc_hash::FxHashSet;

pub const LIST: Parameter = Takes::Any.named("list").of_rows();
const MORE: Parameter = Takes::Any.named("more").repeated().of_rows();

pub const TABLE: &[Builtin] = &[
    function(
        "len",
        &[Takes::Any.named("list")],
        len,
        "The number of items of a list, rows of a matrix, keys of a table, or characters of a string.",
        &[("len(1..5)", "5")],
    ),
    function(
        "append",
        &[LIST, Takes::Any.named("item")],
        append,
        "The list with one more item.",
        &[("append([1, 2], x)", "[1, 2, x]")],
    ),
    function(
        "reverse",
        &[LIST],
        |call| Ok(Value::list(call.list(0)?.iter().rev().cloned())),
        "The list, last item first.",
        &[("reverse(1..3)", "[3, 2, 1]")],
    ),
    function(
        "concat",
        &[LIST, MORE],
        concat,
        "The items of the lists, one list after another.",
        &[("concat([1, 2], [x])", "[1, 2, x]")],
    ),
    function(
        "zip",
        &[LIST, MORE],
        zip,
        "The lists of the first items, of the second ones, and so on, as far as the shortest list goes.",
        &[("zip([1, 2], [x, y])", "[[1, x], [2, y]]")],
    ),
    function(
        "remove",
        &[LIST, Takes::Count.named("i")],
        remove,
        "The list without the item at an index.",
        &[("remove([a, b, c], -1)", "[a, b]")],
    ),
    function(
        "unique",
        &[LIST],
        unique,
        "The list without the items that equal an earlier one.",
        &[("unique([2, x, 4/2])", "[2, x]")],
    )
    .on_index(on_index::refuse),
    function(
        "min",
        &[LIST, MORE],
        |call| extreme(call, Extreme::Min),
        "The least item of a list, or the least argument.",
        &[("min(3, 1/2)", "1/2")],
    )
    .on_numbers(|arguments| words(arguments).map(|[a, b]| Operand::Word(a.min(b)))),
    function(
        "max",
        &[LIST, MORE],
        |call| extreme(call, Extreme::Max),
        "The greatest item of a list, or the greatest argument.",
        &[("max([pi, 22/7])", "22/7"), ("max(x, 1, x + 2)", "max(1, x + 2)")],
    )
    .on_numbers(|arguments| words(arguments).map(|[a, b]| Operand::Word(a.max(b)))),
];

fn len(call: &mut Call) -> Outcome<Value> {
    Ok(Value::count(match call.value(0) {
        Value::Text(text) => text.chars().count(),
        Value::Matrix(grid) => grid.rows,
        Value::Table(table) => table.entries().len(),
        Value::List(list) => list.len(),
        _ => call.list(0)?.len(),
    }))
}

fn append(call: &mut Call) -> Outcome<Value> {
    Ok(Value::list(call.list(0)?.iter().chain([call.value(1)]).cloned()))
}

fn lists<'a>(call: &'a Call) -> Outcome<Vec<&'a [Value]>> {
    (0..call.slots.len()).map(|index| call.list(index)).collect_ok()
}

fn concat(call: &mut Call) -> Outcome<Value> {
    let lists = lists(call)?;
    Limit::List.admit(lists.iter().map(|list| list.len()).sum());
    Ok(Value::list(lists.into_iter().flatten().cloned()))
}

fn zip(call: &mut Call) -> Outcome<Value> {
    let lists = lists(call)?;
    let length = lists.iter().map(|list| list.len()).min().unwrap_or(0);
    Ok(Value::list((0..length).map(|i| Value::list(lists.iter().map(|list| list[i].clone())))))
}

fn remove(call: &mut Call) -> Outcome<Value> {
    let mut items = call.list(0)?.to_vec();
    items.remove(call.blame(1, indexing::position(call.value(1), items.len()))?);
    Ok(Value::list(items))
}

fn unique(call: &mut Call) -> Outcome<Value> {
    let items = call.list(0)?;
    // Plain rational functions are equal only if they are spelled alike.
    let is_plain = call.value(0).join_modulus(call.modulus.clone()).is_ok_and(|modulus| modulus.is_plain());
    if is_plain && items.iter().all(|item| item.as_expr().is_some_and(Expr::has_only_symbols)) {
        let mut seen = FxHashSet::default();
        return Ok(Value::list(items.iter().filter(|item| seen.insert(item.as_expr())).cloned()));
    }
    let mut kept = Vec::new();
    for item in items {
        if !comparison::contains(&kept, item, &call.modulus)? {
            kept.push(item.clone());
        }
    }
    Ok(Value::list(kept))
}

fn extreme(call: &mut Call, extreme: Extreme) -> Outcome<Value> {
    let items: Vec<&Value> = if call.slots.len() == 1
        && let Some(items) = call.value(0).as_list()
    {
        items.iter().collect_vec()
    } else {
        call.values_from(0).collect_vec()
    };
    let first = *items.first().ok_or_else(|| error!(Math, "an empty list has no {}imum", call.builtin.name))?;
    if items.iter().any(|item| item.as_expr().is_some_and(|u| !u.is_constant()))
        && let Some(exprs) = items.iter().map(|item| item.as_expr().cloned()).collect_some()
        && items.iter().all(|item| item.join_modulus(Modulus::PLAIN).is_ok_and(|modulus| modulus.is_plain()))
    {
        return Ok(extreme.of(&exprs)?.into());
    }
    items
        .into_iter()
        .try_fold(first, |best, item| Ok(if comparison::order(item, best)? == extreme.side() { item } else { best }))
        .cloned()
}

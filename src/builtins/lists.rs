//! Lists.

use super::entry::{Builtin, Call, Parameter, Takes, function};
use crate::algebra::budget;
use crate::algebra::error::OrRaise;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::syntax::ast::Operator;
use crate::value::Value;
use crate::value::{arithmetic, comparison};
use std::cmp::Ordering;

const LIST: Parameter = Takes::Any.named("list");
const MORE: Parameter = Takes::Any.named("more").repeated();

pub const TABLE: &[Builtin] = &[
    function(
        "len",
        &[LIST],
        len,
        "The number of items of a list, rows of a matrix, or characters of a string.",
        &[("len(1..5)", "5")],
    ),
    function("sum", &[LIST], sum, "The sum of the items.", &[("sum([1/k for k in 1..4])", "25/12")]),
    function(
        "product",
        &[LIST],
        product,
        "The product of the items.",
        &[("product([x - k for k in 1..2])", "x^2 - 3*x + 2")],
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
        "sort",
        &[LIST],
        sort,
        "Real numbers, strings or lists of them, in rising order.",
        &[("sort([2, sqrt(2), -1])", "[-1, sqrt(2), 2]")],
    ),
    function(
        "min",
        &[LIST, MORE],
        |call| extreme(call, Ordering::Less),
        "The least item of a list, or the least argument.",
        &[("min(3, 1/2)", "1/2")],
    ),
    function(
        "max",
        &[LIST, MORE],
        |call| extreme(call, Ordering::Greater),
        "The greatest item of a list, or the greatest argument.",
        &[("max([pi, 22/7])", "22/7")],
    ),
];

fn len(call: &mut Call) -> Outcome<Value> {
    Ok(Value::count(match call.value(0) {
        Value::Text(text) => text.chars().count(),
        Value::Matrix(grid) => grid.rows,
        Value::List(list) => list.len(),
        _ => call.list(0)?.len(),
    }))
}

fn sum(call: &mut Call) -> Outcome<Value> {
    Ok(arithmetic::sum(call.list(0)?.to_vec(), &call.modulus)?)
}

fn product(call: &mut Call) -> Outcome<Value> {
    Ok(arithmetic::fold(Operator::Multiply, call.list(0)?.to_vec(), &call.modulus)?
        .unwrap_or_else(|| Expr::one().into()))
}

fn append(call: &mut Call) -> Outcome<Value> {
    Ok(Value::list(call.list(0)?.iter().chain([call.value(1)]).cloned()))
}

fn sort(call: &mut Call) -> Outcome<Value> {
    let mut items = call.list(0)?.to_vec();
    items.arrange_by(|a, b| {
        budget::check();
        comparison::order(a, b).or_raise()
    });
    Ok(Value::list(items))
}

fn extreme(call: &mut Call, better: Ordering) -> Outcome<Value> {
    let items: Vec<&Value> = if call.slots.len() == 1
        && let Some(items) = call.value(0).as_list()
    {
        items.iter().collect()
    } else {
        call.values_from(0).collect()
    };
    let first = *items.first().ok_or_else(|| error!(Math, "an empty list has no {}imum", call.builtin.name))?;
    items
        .into_iter()
        .try_fold(first, |best, item| Ok(if comparison::order(item, best)? == better { item } else { best }))
        .cloned()
}

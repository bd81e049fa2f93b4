//! Lists that are made by a rule, or by a function of the user's.

use super::lists::LIST;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::sorting::Arrange;
use crate::builtins::entry::N;
use crate::builtins::entry::{Builtin, Call, K, Parameter, Takes, function};
use crate::symbolic::scalar::Expr;
use crate::syntax::{Outcome, Span};
use crate::value::{Grid, Value, comparison};
use num_traits::ToPrimitive;

const FUNCTION: Parameter = Takes::Any.named("f");

pub const TABLE: &[Builtin] = &[
    function(
        "range",
        &[Takes::Count.named("a"), Takes::Count.named("b"), Takes::Count.named("step").optional()],
        range,
        "The numbers from `a` to `b` in steps, with both ends included.",
        &[("range(10, 1, -3)", "[10, 7, 4, 1]")],
    ),
    function(
        "map",
        &[FUNCTION, Takes::Any.named("list")],
        map,
        "The values of `f` at the items of a list or the entries of a matrix.",
        &[("map(t -> t^2, 1..3)", "[1, 4, 9]")],
    ),
    function(
        "filter",
        &[FUNCTION, LIST],
        filter,
        "The items for which `f` is true.",
        &[("filter(is_prime, 1..10)", "[2, 3, 5, 7]")],
    ),
    function(
        "sort",
        &[LIST],
        sort,
        "Real numbers, strings or lists of them, in rising order; with `key`, any items, by their values under it.",
        &[("sort([2, sqrt(2), -1])", "[-1, sqrt(2), 2]"), ("sort([x^2, 1, x], key = degree)", "[1, x, x^2]")],
    )
    .options(&[Takes::Any.named("key")]),
    function(
        "all",
        &[LIST],
        |call| Ok((!truths(call)?.contains(&false)).into()),
        "Whether every item is true.",
        &[("all([k^2 >= k for k in 0..9])", "true")],
    ),
    function(
        "any",
        &[LIST],
        |call| Ok(truths(call)?.contains(&true).into()),
        "Whether some item is true.",
        &[("any(map(is_prime, 24..28))", "false")],
    ),
    function(
        "subsets",
        &[LIST, K],
        subsets,
        "The choices of `k` items, in the order of their indices.",
        &[("subsets([a, b, c], 2)", "[[a, b], [a, c], [b, c]]")],
    ),
    function(
        "tuples",
        &[LIST, K],
        tuples,
        "The lists of `k` items, with repeats, in the order of their indices.",
        &[("tuples([0, 1], 2)", "[[0, 0], [0, 1], [1, 0], [1, 1]]")],
    ),
    function(
        "permutations",
        &[LIST],
        permutations,
        "The items in each order, by their indices.",
        &[("permutations([a, b])", "[[a, b], [b, a]]")],
    ),
    function(
        "partitions",
        &[N],
        partitions,
        "The lists of falling positive integers whose sum is `n`, from `[n]` to all ones.",
        &[("partitions(3)", "[[3], [2, 1], [1, 1, 1]]")],
    ),
];

fn range(call: &mut Call) -> Outcome<Value> {
    let (first, last) = (call.expr(0)?, call.expr(1)?);
    let step = if call.get(2).is_some() { call.expr(2)?.clone() } else { Expr::one() };
    ensure!(!step.vanishes()?, Math, "the step of a range must not be 0");
    let span = (last - first) / &step;
    ensure!(span.is_constant(), Type, "the number of steps from {first} to {last} is not known");
    let count = (span.floor()? + 1u8).max(0.into()).to_usize().unwrap_or(usize::MAX);
    Limit::List.admit(count);
    Ok(Value::list(std::iter::successors(Some(first.clone()), |item| Some(item + &step)).take(count)))
}

fn images(call: &mut Call, (function, span): (Value, Span), items: &[Value]) -> Outcome<Vec<Value>> {
    items.iter().map(|item| call.context.call(&function, vec![item.clone()], span)).collect_ok()
}

fn images_under_first(call: &mut Call, items: &[Value]) -> Outcome<Vec<Value>> {
    if !call.value(0).is_function() && call.value(0).as_expr().is_none() {
        return call
            .blame(0, Err(call.wrong(0, "a function").hint(format!("call it as {}", call.builtin.signature()))));
    }
    let function = call.slots[0].clone().expect("the argument is required");
    images(call, function, items)
}

fn map(call: &mut Call) -> Outcome<Value> {
    let Value::Matrix(grid) = call.value(1).clone() else {
        let items = call.list(1)?.to_vec();
        return Ok(Value::list(images_under_first(call, &items)?));
    };
    let entries: Vec<Value> =
        grid.entries.exprs().into_iter().map(|entry| Value::scalar(entry, &grid.modulus)).collect_vec();
    let entries = images_under_first(call, &entries)?;
    let rows = Value::list((0..grid.rows).map(|i| Value::list(entries[i * grid.columns..][..grid.columns].to_vec())));
    Ok(Value::Matrix(Grid::of(&rows, &rows.join_modulus(call.modulus.clone())?)?))
}

fn filter(call: &mut Call) -> Outcome<Value> {
    let items = call.list(1)?.to_vec();
    let mut kept = Vec::new();
    for (answer, item) in images_under_first(call, &items)?.iter().zip(items) {
        match answer {
            Value::Boolean(is_kept) => kept.extend(is_kept.then_some(item)),
            other => {
                return call
                    .blame(0, Err(error!(Type, "`f` of filter must give true or false, not {}", other.describe())));
            }
        }
    }
    Ok(Value::list(kept))
}

fn sort(call: &mut Call) -> Outcome<Value> {
    let items = call.list(0)?.to_vec();
    let keys = match call.option("key").map(|(key, span)| (key.clone(), span)) {
        Some(function) => images(call, function, &items)?,
        None => items.clone(),
    };
    let mut pairs: Vec<(Value, Value)> = keys.into_iter().zip(items).collect_vec();
    pairs.arrange_by(|(a, _), (b, _)| {
        budget::check();
        comparison::order(a, b).or_raise()
    });
    Ok(Value::list(pairs.into_iter().map(|(_, item)| item)))
}

fn truths(call: &Call) -> Outcome<Vec<bool>> {
    let truth = |item: &Value| match item {
        Value::Boolean(truth) => Ok(*truth),
        other => {
            Err(error!(Type, "the items of {} must be true or false, not {}", call.builtin.name, other.describe()))
        }
    };
    call.blame(0, call.list(0)?.iter().map(truth).collect_ok())
}

fn subsets(call: &mut Call) -> Outcome<Value> {
    let (items, k) = (call.list(0)?, call.count(1)?);
    let Some(spare) = items.len().checked_sub(k) else { return Ok(Value::list(Vec::<Value>::new())) };
    let count: f64 = (0..k.min(spare)).map(|i| (items.len() - i) as f64 / (i + 1) as f64).product();
    Limit::List.admit(count as usize);
    let next = |chosen: &Vec<usize>| {
        let moved = (0..k).rfind(|&i| chosen[i] < spare + i)?;
        Some(chosen[..moved].iter().copied().chain(chosen[moved] + 1..).take(k).collect_vec())
    };
    Ok(by_indices(items, Some((0..k).collect_vec()), &next))
}

fn by_indices(items: &[Value], first: Option<Vec<usize>>, next: &dyn Fn(&Vec<usize>) -> Option<Vec<usize>>) -> Value {
    let choices = std::iter::successors(first, next);
    Value::list(choices.map(|chosen| Value::list(chosen.into_iter().map(|i| items[i].clone()))))
}

fn tuples(call: &mut Call) -> Outcome<Value> {
    let (items, k) = (call.list(0)?, call.count(1)?);
    Limit::List.admit(k.max((items.len() as f64).powf(k as f64) as usize));
    let next = |chosen: &Vec<usize>| {
        let moved = chosen.iter().rposition(|&i| i + 1 < items.len())?;
        Some([&chosen[..moved], &[chosen[moved] + 1], &vec![0; k - moved - 1]].concat())
    };
    Ok(by_indices(items, (k == 0 || !items.is_empty()).then(|| vec![0; k]), &next))
}

fn permutations(call: &mut Call) -> Outcome<Value> {
    let items = call.list(0)?;
    Limit::List.admit((1..=items.len()).fold(1, usize::saturating_mul));
    let next = |order: &Vec<usize>| {
        let rise = order.windows(2).rposition(|pair| pair[0] < pair[1])?;
        let mut next = order.clone();
        next.swap(rise, order.iter().rposition(|&i| i > order[rise])?);
        next[rise + 1..].reverse();
        Some(next)
    };
    Ok(by_indices(items, Some((0..items.len()).collect_vec()), &next))
}

fn partitions(call: &mut Call) -> Outcome<Value> {
    let n = call.count(0)?;
    // Hardy and Ramanujan's estimate of their number.
    Limit::List.admit(((std::f64::consts::PI * (n as f64 / 1.5).sqrt()).exp() / (8 * n + 1) as f64) as usize);
    let next = |parts: &Vec<usize>| {
        let moved = parts.iter().rposition(|&part| part > 1)?;
        let (size, rest) = (parts[moved] - 1, parts[moved..].iter().sum::<usize>());
        Some([&parts[..moved], &vec![size; rest / size], &vec![rest % size; usize::from(rest % size > 0)]].concat())
    };
    Ok(by_indices(&(0..=n).map(|k| Expr::from(k).into()).collect_vec(), Some(vec![n; n.min(1)]), &next))
}

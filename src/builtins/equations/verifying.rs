//! `verify`: its arguments as the lines of a student's working.

use crate::algebra::collecting::Collect;
use crate::builtins::entry::Call;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::lessons::relations::signs_named;
use crate::symbolic::lessons::verification::{self, Content, Line};
use crate::symbolic::numbers::bound::Bound;
use crate::syntax::Outcome;
use crate::value::Value;

/// `a = b = c` is three expressions.
fn chained(value: &Value) -> Vec<&Value> {
    match value {
        Value::Equation(sides) => [chained(&sides[0]), vec![&sides[1]]].concat(),
        single => vec![single],
    }
}

fn content(value: &Value) -> Option<Content> {
    let condition = |item: &Value| match item {
        Value::Equation(sides) => {
            Some(Condition::Compare(sides[0].as_expr()?.clone(), signs_named("=="), sides[1].as_expr()?.clone()))
        }
        other => other.as_condition(),
    };
    if let Value::Matrix(grid) = value {
        return Some(Content::Values(grid.entries.exprs().into_iter().map(Bound::Finite).collect_vec()));
    }
    match value.several().iter().map(Value::as_bound).collect_some() {
        Some(values) => Some(Content::Values(values)),
        None => {
            Some(Content::Condition(Condition::joined(value.several().iter().map(condition).collect_some()?, true)))
        }
    }
}

pub fn verify(call: &mut Call) -> Outcome<Value> {
    let mut lines = Vec::new();
    for index in 0..call.slots.len() {
        let values = chained(call.value(index));
        let is_chain = values.len() > 2 || values.len() == 2 && call.slots.len() == 1;
        let typed = call
            .terms
            .get(index)
            .and_then(Option::as_ref)
            .filter(|term| term.as_relation().is_some() && values.len() == 1);
        let written = call.written(index).or(typed).filter(|_| !is_chain).and_then(Line::of_term);
        for value in if is_chain { values } else { vec![call.value(index)] } {
            let line = written.clone().or_else(|| Some(Line { content: content(value)?, term: None }));
            lines.push((
                index,
                call.blame(index, line.ok_or_else(|| call.wrong(index, "an expression, an equation or a condition")))?,
            ));
        }
    }
    ensure!(lines.len() > 1, Type, "verify needs at least two lines");
    let (places, lines): (Vec<usize>, Vec<Line>) = lines.into_iter().unzip();
    match verification::verify(&lines, call.steps) {
        Ok(warnings) => warnings.into_iter().for_each(|warning| call.context.warn(warning)),
        Err((line, error)) => return call.blame(places[line], Err(error)),
    }
    Ok(true.into())
}

//! Checks a student's own lines. That a line follows is proved, and that it does not is shown at a point.

mod expressions;
mod slips;
mod solutions;

use super::relations::condition_of;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::error::Kind;
use crate::algebra::error::Result;
use crate::algebra::error::catch;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::term::Term;

/// The values of the symbols at which two lines differ.
type Point = Vec<(Symbol, Expr)>;

#[derive(Clone)]
pub enum Content {
    /// One expression, or the items of a list.
    Values(Vec<Bound>),
    Condition(Condition),
}

#[derive(Clone)]
pub struct Line {
    pub content: Content,
    /// How it was typed, where that is known.
    pub term: Option<Term>,
}

enum Verdict {
    /// It follows, but for the zeros of these.
    Follows(Vec<Expr>),
    /// It does not, and the text says how that shows.
    Fails(String),
}

impl Line {
    pub fn of_term(term: &Term) -> Option<Line> {
        let values = || match term {
            Form::List(items) => items.iter().map(|item| Bound::Finite(item.value())).collect_vec(),
            single => vec![Bound::Finite(single.value())],
        };
        let content =
            if_applicable(|| Some(condition_of(term).map_or_else(|| Content::Values(values()), Content::Condition)))?;
        Some(Line { content, term: Some(term.clone()) })
    }
}

fn place(point: &Point) -> String {
    let values = point.iter().map(|(x, value)| format!("{x:?} = {value}")).collect_vec();
    if values.is_empty() { String::new() } else { format!("at {} ", values.join(", ")) }
}

fn undecided() -> Error {
    error!(Unsupported because Unproved, "no value was found at which the two differ, but they are not proved alike")
}

/// Values for the symbols that the assumptions allow, the simplest first.
fn samples(symbols: &[Symbol]) -> Vec<Point> {
    const VALUES: [[i64; 2]; 14] = [
        [1, 1],
        [2, 1],
        [3, 1],
        [-1, 1],
        [0, 1],
        [-2, 1],
        [1, 2],
        [5, 1],
        [-1, 3],
        [-5, 1],
        [7, 3],
        [12, 1],
        [-23, 2],
        [1009, 7],
    ];
    let sample = |round: usize| {
        let value = |(i, &x): (usize, &Symbol)| {
            let all = VALUES.iter().cycle().skip(round + i * (1 + round / 4)).take(VALUES.len());
            let is_allowed =
                |value: &Expr| x.facts().is_none_or(|facts| facts.relations.is_empty() && facts.allow(value));
            Some((x, all.map(|[p, q]| Expr::ratio(*p, *q)).find(is_allowed)?))
        };
        symbols.iter().enumerate().map(value).collect_some()
    };
    (0..if symbols.is_empty() { 1 } else { VALUES.len() }).filter_map(sample).collect_vec()
}

fn compare(before: &Line, after: &Line) -> Result<Verdict> {
    match (&before.content, &after.content) {
        (Content::Condition(a), Content::Condition(b)) => solutions::compare(a, b),
        (Content::Values(a), Content::Values(b)) if a.len() == b.len() => {
            let terms = Form::list([before, after].into_iter().filter_map(|line| line.term.clone()));
            let restrictions = terms.restrictions();
            for pair in a.iter().zip(b) {
                let difference = match pair {
                    (Bound::Finite(a), Bound::Finite(b)) => expressions::difference([a, b], &restrictions)?,
                    (a, b) => (!a.equals(b)?).then(|| (Vec::new(), [a.form(), b.form()])),
                };
                if let Some((point, [old, new])) = difference {
                    return Ok(Verdict::Fails(format!(
                        "{}it is {}, and the line before is {}",
                        place(&point),
                        new.brief(),
                        old.brief()
                    )));
                }
            }
            Ok(Verdict::Follows(Vec::new()))
        }
        _ => bail!(Type, "the lines must be all expressions, or all equations and inequalities"),
    }
}

/// The warnings, if each line follows from the one before. Else the index of the first that does not, and the error.
pub fn verify(lines: &[Line], steps: Steps) -> std::result::Result<Vec<String>, (usize, Error)> {
    let mut warnings = Vec::new();
    title!(steps, "Each line is compared with the one before");
    for (index, pair) in (1..).zip(lines.windows(2)) {
        let number = index + 1;
        let with_line = |error: Error| match error.kind {
            Kind::Unsupported => {
                Error { message: format!("cannot tell whether line {number} follows: {}", error.message), ..error }
            }
            _ => error,
        };
        match catch(|| compare(&pair[0], &pair[1]))
            .and_then(|verdict| verdict)
            .map_err(|error| (index, with_line(error)))?
        {
            Verdict::Follows(excluded) => {
                warnings.extend(excluded.iter().map(|g| format!("line {number} follows only where {g} is not 0")));
                let is_condition = matches!(pair[1].content, Content::Condition(_));
                row!(
                    steps,
                    "line" = number,
                    "proved to have" = if is_condition { "the same real solutions" } else { "the same value" }
                );
            }
            Verdict::Fails(how) => {
                let error = error!(Assertion, "line {number} does not follow: {how}");
                return Err((index, Error { hint: slips::explanation(&pair[0], &pair[1]), ..error }));
            }
        }
    }
    Ok(warnings)
}

//! One JSON object for each statement.

use super::steps::{falling_sum, sentence};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Step};
use serde_json::{Value, json};

/// Prose becomes a string of the language, so that every `value` is an expression.
fn entry(label: &str, value: &Form, depth: usize) -> Value {
    let value = if let Form::Words(words) = value { Form::Text(words.clone()).to_string() } else { value.to_string() };
    json!({"label": label, "value": value, "depth": depth})
}

pub fn steps(steps: &[Step]) -> Value {
    let entries = |Step { depth, event }: &Step| match event {
        Event::Title(text) => vec![entry("title", &sentence(text).into(), *depth)],
        Event::Remark(text) => vec![entry("remark", &sentence(text).into(), *depth)],
        Event::Value { label, value, reason } => {
            let mut entry = entry(label, value, *depth);
            if !reason.is_empty() {
                entry["reason"] = sentence(reason).into();
            }
            vec![entry]
        }
        Event::Line { continues, statement, reason, claim } => {
            let mut entry = entry(if *continues { "=" } else { "line" }, statement, *depth);
            if !reason.is_empty() {
                entry["reason"] = sentence(reason).into();
            }
            if let Some(claim) = claim {
                entry["claim"] = claim.to_string().into();
            }
            vec![entry]
        }
        Event::Row { columns, cells } => columns
            .iter()
            .zip(cells)
            .filter(|(_, cell)| **cell != Form::from(""))
            .map(|(label, cell)| entry(&label.to_string(), cell, *depth))
            .collect_vec(),
        Event::Division { dividend, divisor, quotient, rounds } => {
            let sum = |label: &str, terms: &[Form]| entry(label, &falling_sum(terms), *depth);
            let rounds = rounds.iter().flat_map(|[product, rest]| [sum("subtract", product), sum("remainder", rest)]);
            [sum("dividend", dividend), entry("divisor", divisor, *depth)]
                .into_iter()
                .chain(rounds)
                .chain([entry("quotient", quotient, *depth)])
                .collect_vec()
        }
    };
    steps.iter().flat_map(entries).collect()
}

pub fn error(error: &Error, column: usize) -> Value {
    json!({"kind": error.kind.name(), "message": error.in_full(), "column": column})
}

/// With a space after each colon and comma, and seconds without an exponent.
struct Spaced;

impl serde_json::ser::Formatter for Spaced {
    fn begin_array_value<W: ?Sized + std::io::Write>(&mut self, out: &mut W, first: bool) -> std::io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: ?Sized + std::io::Write>(&mut self, out: &mut W, first: bool) -> std::io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + std::io::Write>(&mut self, out: &mut W) -> std::io::Result<()> {
        out.write_all(b": ")
    }

    fn write_f64<W: ?Sized + std::io::Write>(&mut self, out: &mut W, value: f64) -> std::io::Result<()> {
        write!(out, "{value:.7}")
    }
}

pub fn line(object: &Value) -> String {
    let mut bytes = Vec::new();
    serde::Serialize::serialize(object, &mut serde_json::Serializer::with_formatter(&mut bytes, Spaced))
        .expect("memory takes any write");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

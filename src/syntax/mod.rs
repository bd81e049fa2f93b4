//! From bytes to statements with spans.

pub mod ast;
mod diagnosis;
pub mod lines;
mod literals;
mod name;
mod parser;
pub mod reader;
pub mod resolved;
mod scanner;
pub mod superscripts;
#[cfg(test)]
mod tests;

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, catch_all};
pub use parser::{parse, parse_plainly};
use std::sync::Arc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Whole lines of input that hold whole statements.
#[derive(Debug)]
pub struct Source {
    pub file: Option<Arc<str>>,
    pub first_line: usize,
    pub text: String,
}

impl Source {
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// The line and the column of a byte, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        (
            self.first_line + before.matches('\n').count(),
            before.rsplit('\n').next().map_or(0, |line| line.chars().count()) + 1,
        )
    }
}

/// An error and where it happened.
#[derive(Debug)]
pub struct Fault(pub Box<Located>);

#[derive(Debug)]
pub struct Located {
    pub error: Error,
    /// In the source of the statement that is running.
    pub span: Option<Span>,
    /// The place inside a function or a loaded file, if it happened there.
    pub origin: Option<(Arc<Source>, Span)>,
    /// The calls of the user's functions that it came out of, innermost first, with how often each repeats.
    pub calls: Vec<(String, usize)>,
}

pub type Outcome<T> = Result<T, Fault>;

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault(Box::new(Located { error, span: None, origin: None, calls: Vec::new() }))
    }
}

impl Located {
    /// The calls in words, if there are several. Those in the middle of a long chain are left out.
    pub fn trail(&self) -> Option<String> {
        const KEPT: usize = 4;
        let written =
            |(call, count): &(String, usize)| if *count > 1 { format!("{call} ({count} times)") } else { call.clone() };
        let mut calls: Vec<String> = self.calls.iter().map(written).collect_vec();
        if calls.len() > 2 * KEPT {
            calls.splice(KEPT..calls.len() - KEPT, ["...".into()]);
        }
        (calls.len() > 1).then(|| format!("in {}", calls.join(", from ")))
    }
}

impl Fault {
    pub fn leaving_call(mut self, call: String) -> Fault {
        match self.0.calls.last_mut().filter(|(last, _)| *last == call) {
            Some((_, count)) => *count += 1,
            None => self.0.calls.push((call, 1)),
        }
        self
    }

    /// On its way out of code that came from `source`.
    pub fn leaving(mut self, source: &Arc<Source>) -> Fault {
        let span = self.0.span.take();
        self.0.origin = self.0.origin.take().or(span.map(|span| (source.clone(), span)));
        self
    }
}

pub trait At<T> {
    /// Points at `span`, unless something more precise is known.
    fn at(self, span: Span) -> Outcome<T>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, span: Span) -> Outcome<T> {
        self.map_err(|fault| {
            let mut fault = fault.into();
            fault.0.span.get_or_insert(span);
            fault
        })
    }
}

/// Runs engine code, so that what it raises points at `span`.
pub fn guarded<T>(span: Span, work: impl FnOnce() -> Result<T, Error>) -> Outcome<T> {
    catch_all(work).and_then(|outcome| outcome).at(span)
}

//! The working of an algorithm, reported by the run itself. The macros evaluate nothing when steps are off.

use super::error::{OrRaise, catch_all};
use super::form::Form;
use crate::algebra::collecting::Collect;
use std::collections::VecDeque;
use std::fmt::Display;
use std::sync::Mutex;

/// Prose ([`Form::Words`]) and formulas, in reading order.
pub type Sentence = Vec<Form>;

#[derive(Clone, Debug)]
pub enum Event {
    /// An algorithm, or a part of one, begins.
    Title(Sentence),
    /// A value was computed; `reason` says from what.
    Value {
        label: String,
        value: Form,
        reason: Sentence,
    },
    /// A line of a table. Consecutive rows with the same columns belong together.
    Row {
        columns: Vec<Form>,
        cells: Vec<Form>,
    },
    /// A line of a lesson. If it `continues`, its statement is a value that equals the line above.
    Line {
        continues: bool,
        statement: Form,
        reason: Sentence,
        /// What the line asserts, as a statement of the language that is `true`. A definition has none.
        claim: Option<Form>,
    },
    /// A long division: each round subtracts a multiple of the divisor and leaves a partial remainder.
    /// Polynomials are given by their terms, indexed by degree, so that they can be set in columns.
    Division {
        dividend: Vec<Form>,
        divisor: Form,
        quotient: Form,
        rounds: Vec<[Vec<Form>; 2]>,
    },
    Remark(Sentence),
}

impl Event {
    /// For a value or a line: what stands before its `=`, if it has one of its own; its formula; and its reason.
    pub fn as_formula(&self) -> Option<(Option<&str>, &Form, &Sentence)> {
        match self {
            Event::Value { label, value, reason } => Some((Some(label), value, reason)),
            Event::Line { continues, statement, reason, .. } => Some((continues.then_some(""), statement, reason)),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    pub event: Event,
}

/// The steps that are kept at each end of a working: more than anyone reads.
const KEPT_STEPS: usize = 10_000;

#[derive(Default)]
struct Record {
    first: Vec<Step>,
    last: VecDeque<Step>,
    left_out: usize,
}

#[derive(Default)]
pub struct Log {
    record: Mutex<Record>,
    is_silent: bool,
}

impl Log {
    /// Records nothing, so that an algorithm can be timed on the path that it takes when watched.
    pub fn silent() -> Log {
        Log { is_silent: true, ..Log::default() }
    }

    /// Those that were left out too.
    pub fn count(&self) -> usize {
        let record = self.record.lock().unwrap();
        record.first.len() + record.left_out + record.last.len()
    }

    fn push(&self, step: Step) {
        let mut record = self.record.lock().unwrap();
        if record.first.len() < KEPT_STEPS {
            return record.first.push(step);
        }
        if record.last.len() == KEPT_STEPS {
            record.last.pop_front();
            record.left_out += 1;
        }
        record.last.push_back(step);
    }

    pub fn extend(&self, steps: Vec<Step>) {
        steps.into_iter().for_each(|step| self.push(step));
    }

    pub fn take(&self) -> Vec<Step> {
        let Record { mut first, last, left_out } = std::mem::take(&mut *self.record.lock().unwrap());
        if left_out > 0 {
            first.push(Step {
                depth: 0,
                event: Event::Remark(sentence("Steps left out here: {}.", &[left_out.into()])),
            });
        }
        first.extend(last);
        first
    }
}

#[derive(Clone, Copy)]
pub struct Steps<'a> {
    log: Option<&'a Log>,
    depth: usize,
}

impl<'a> Steps<'a> {
    pub const OFF: Steps<'static> = Steps { log: None, depth: 0 };

    pub fn to(log: &'a Log) -> Self {
        Steps { log: Some(log), depth: 0 }
    }

    #[inline]
    pub fn on(self) -> bool {
        self.log.is_some()
    }

    pub fn nested(self) -> Self {
        Steps { depth: self.depth + 1, ..self }
    }

    /// Whether the next event will be kept, and is worth writing down.
    #[inline]
    pub fn records(self) -> bool {
        self.log.is_some_and(|log| !log.is_silent)
    }

    #[cold]
    pub fn record(self, event: Event) {
        if let Some(log) = self.log {
            log.push(Step { depth: self.depth, event });
        }
    }

    /// The number of steps so far.
    pub fn count(self) -> usize {
        self.log.map_or(0, Log::count)
    }

    /// For a try that may come to nothing: its steps are kept only if it `succeeds`.
    pub fn tentatively<T>(self, work: impl FnOnce(Steps) -> T, succeeds: impl FnOnce(&T) -> bool) -> T {
        let Some(log) = self.log else { return work(self) };
        let draft = Log { is_silent: log.is_silent, ..Log::default() };
        let outcome = work(Steps { log: Some(&draft), depth: self.depth });
        if succeeds(&outcome) {
            log.extend(draft.take());
        }
        outcome
    }

    /// For work that may take one of many ways: it gets this title unless it opens with its own.
    pub fn under_title<T>(self, title: impl FnOnce(Steps), work: impl FnOnce(Steps) -> T) -> T {
        let Some(log) = self.log.filter(|log| !log.is_silent) else { return work(self) };
        let draft = Log::default();
        let outcome = catch_all(|| work(Steps { log: Some(&draft), depth: self.depth }));
        let steps = draft.take();
        if steps.first().is_some_and(|first| first.depth > self.depth || !matches!(first.event, Event::Title(_))) {
            title(self);
        }
        log.extend(steps);
        outcome.or_raise()
    }

    #[cold]
    pub fn record_title(self, template: &str, forms: &[Form]) {
        self.record(Event::Title(sentence(template, forms)));
    }

    #[cold]
    pub fn record_remark(self, template: &str, forms: &[Form]) {
        self.record(Event::Remark(sentence(template, forms)));
    }

    #[cold]
    pub fn record_value(self, label: &dyn Display, value: Form, template: &str, forms: &[Form]) {
        self.record(Event::Value { label: label.to_string(), value, reason: sentence(template, forms) });
    }

    #[cold]
    pub fn record_row(self, columns: &'static [&'static str], cells: &[Form]) {
        self.record(Event::Row {
            columns: columns.iter().map(|&name| name.into()).collect_vec(),
            cells: cells.to_vec(),
        });
    }
}

/// Puts the forms in the places marked `{}`.
pub fn sentence(template: &str, forms: &[Form]) -> Sentence {
    let mut forms = forms.iter().cloned();
    let pieces = template.split("{}").flat_map(|words| [(!words.is_empty()).then(|| words.into()), forms.next()]);
    pieces.flatten().collect_vec()
}

pub fn bit_count(bits: u64) -> String {
    // A coefficient 1 is not written, so its form has no bits.
    if bits <= 1 { "1 bit".into() } else { format!("{bits} bits") }
}

/// A sentence with these forms in the places marked `{}`.
macro_rules! say {
    ($template:expr $(, $form:expr)*) => {
        $crate::algebra::steps::sentence($template, &[$($crate::algebra::form::Form::from($form)),*])
    };
}

macro_rules! title {
    ($steps:expr, $template:expr $(, $form:expr)*) => {
        if $steps.records() {
            $steps.record_title($template, &[$($crate::algebra::form::Form::from($form)),*])
        }
    };
}

macro_rules! remark {
    ($steps:expr, $template:expr $(, $form:expr)*) => {
        if $steps.records() {
            $steps.record_remark($template, &[$($crate::algebra::form::Form::from($form)),*])
        }
    };
}

macro_rules! show {
    ($steps:expr, $label:expr, $value:expr) => {
        show!($steps, $label, $value, "")
    };
    ($steps:expr, $label:expr, $value:expr, $reason:expr $(, $form:expr)*) => {
        if $steps.records() {
            $steps.record_value(&$label, $value.into(), $reason, &[$($crate::algebra::form::Form::from($form)),*])
        }
    };
}

macro_rules! row {
    ($steps:expr, $($column:literal = $cell:expr),+) => {
        if $steps.records() {
            $steps.record_row(&[$($column),+], &[$($cell.into()),+])
        }
    };
}

//! The working of an algorithm, reported by the run itself. The macros evaluate nothing when steps are off.

use super::form::Form;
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
        columns: &'static [&'static str],
        cells: Vec<Form>,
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

#[derive(Clone, Debug)]
pub struct Step {
    pub depth: usize,
    pub event: Event,
}

/// More than anyone reads; the run goes on unrecorded.
const MOST_STEPS: usize = 20_000;

#[derive(Default)]
pub struct Log(Mutex<Vec<Step>>);

impl Log {
    pub fn count(&self) -> usize {
        self.0.lock().unwrap().len()
    }

    pub fn take(&self) -> Vec<Step> {
        std::mem::take(&mut self.0.lock().unwrap())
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

    #[inline]
    pub fn report(self, event: impl FnOnce() -> Event) {
        if let Some(log) = self.log {
            let event = match log.count() {
                ..MOST_STEPS => event(),
                MOST_STEPS => Event::Remark(vec!["Further steps are left out.".into()]),
                _ => return,
            };
            log.0.lock().unwrap().push(Step { depth: self.depth, event });
        }
    }
}

/// Puts the forms in the places marked `{}`.
pub fn sentence(template: &str, forms: Vec<Form>) -> Sentence {
    let mut forms = forms.into_iter();
    let pieces = template.split("{}").flat_map(|words| [(!words.is_empty()).then(|| words.into()), forms.next()]);
    pieces.flatten().collect()
}

pub fn bit_count(bits: u64) -> String {
    if bits == 1 { "1 bit".into() } else { format!("{bits} bits") }
}

macro_rules! sentence {
    () => { Vec::new() };
    ($template:expr $(, $form:expr)*) => {
        $crate::algebra::steps::sentence($template, vec![$($crate::algebra::form::Form::from($form)),*])
    };
}

macro_rules! title {
    ($steps:expr, $($sentence:expr),+) => {
        $steps.report(|| $crate::algebra::steps::Event::Title(sentence!($($sentence),+)))
    };
}

macro_rules! remark {
    ($steps:expr, $($sentence:expr),+) => {
        $steps.report(|| $crate::algebra::steps::Event::Remark(sentence!($($sentence),+)))
    };
}

macro_rules! show {
    ($steps:expr, $label:expr, $value:expr $(, $reason:expr)*) => {
        $steps.report(|| $crate::algebra::steps::Event::Value {
            label: $label.to_string(),
            value: $value.into(),
            reason: sentence!($($reason),*),
        })
    };
}

macro_rules! row {
    ($steps:expr, $($column:literal = $cell:expr),+) => {
        $steps.report(|| $crate::algebra::steps::Event::Row {
            columns: &[$($column),+],
            cells: vec![$($cell.into()),+],
        })
    };
}

//! Hands the exercise of a call, and its result, to the lesson for it.

pub mod algebra;
pub mod calculus;
pub mod equations;
pub mod matrices;

use super::entry::Pairs;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::error::catch;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::builtins::entry::Call;
use crate::symbolic::lessons::page::{Page, are_equal};
use crate::symbolic::term::Term;
use crate::syntax::Outcome;
use crate::value::Value;

/// What a function has given: its value, or the proof that there is none.
pub type Given<'a> = Option<&'a Value>;

#[derive(Clone, Copy)]
pub struct Lesson {
    /// The rules that `method =` can ask for, each with what it does.
    pub rules: Pairs,
    pub teach: fn(&Call, Given, Page) -> Option<()>,
}

/// The method that stands for no lesson.
pub const GENERAL: (&str, &str) = ("general", "the general algorithm, with none of the methods of a first course");

impl Lesson {
    pub const fn new(teach: fn(&Call, Given, Page) -> Option<()>) -> Lesson {
        Lesson { rules: &[GENERAL], teach }
    }
}

/// Whether the term stands for this value.
fn stands_for(term: &Term, value: &Value) -> bool {
    match (term, value) {
        (Form::Infix(left, "=", right), Value::Equation(sides)) => {
            stands_for(left, &sides[0]) && stands_for(right, &sides[1])
        }
        (Form::List(terms), Value::List(list)) => {
            terms.len() == list.len() && terms.iter().zip(list.items()).all(|(term, item)| stands_for(term, item))
        }
        (Form::Infix(..), Value::Condition(condition)) => {
            let sides = term
                .subterms()
                .into_iter()
                .filter(|part| part.as_relation().is_some_and(|(_, sign, _)| !["and", "or"].contains(&sign)));
            let (terms, values) = (sides.flat_map(Term::parts).collect_vec(), condition.sides().concat());
            terms.len() == values.len()
                && terms.iter().zip(values).all(|(term, value)| stands_for(term, &value.clone().into()))
        }
        (Form::Infix(..), Value::Boolean(_)) => true,
        (_, Value::Scalar(scalar)) => term.try_value().is_some_and(|own| are_equal(&own, &scalar.expr)),
        _ => false,
    }
}

impl Call<'_> {
    /// The argument as it was typed, if it has been kept and has the argument's value.
    pub fn written(&self, index: usize) -> Option<&Term> {
        self.terms.get(index)?.as_ref().filter(|term| self.modulus.is_plain() && stands_for(term, self.value(index)))
    }

    /// The same, or else as it is printed.
    pub fn term(&self, index: usize) -> Term {
        self.written(index).cloned().unwrap_or_else(|| self.value(index).form())
    }

    /// Runs the function unwatched, and then its lesson. `None` unless the lesson arrives at the same result.
    pub fn run_with_lesson(
        &mut self,
        lesson: Lesson,
        run: &dyn Fn(&mut Call) -> Outcome<Value>,
    ) -> Option<Outcome<Value>> {
        let steps = std::mem::replace(&mut self.steps, Steps::OFF);
        let slots = self.slots.clone();
        let outcome = catch(|| run(self)).unwrap_or_else(|error| Err(error.into()));
        (self.steps, self.slots) = (steps, slots);
        let given = match &outcome {
            Ok(value) => Some(value),
            Err(fault) if fault.0.error.kind == Kind::Math => None,
            Err(_) => return None,
        };
        let options = self.options.iter().map(|(_, value, _)| value);
        let exercise = self
            .values_from(0)
            .chain(options)
            .map(Value::form)
            .chain(self.terms.iter().flatten().cloned())
            .collect_vec();
        if exercise.iter().chain(&given.map(Value::form)).any(|form| form.length() > LONGEST_EXERCISE) {
            return None;
        }
        Page::write(steps, &exercise, |page| (lesson.teach)(self, given, page))?;
        Some(outcome)
    }
}

/// The length of an argument or a result beyond which nobody works by hand.
const LONGEST_EXERCISE: usize = 400;

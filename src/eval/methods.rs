//! `compare f(...)`: every method of a function, side by side.

use super::{Interpreter, Output, StepMode};
use crate::algebra::budget;
use crate::algebra::error::{Kind, catch};
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Log, Steps, bit_count};
use crate::builtins;
use crate::symbolic::ops::Modulus;
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::{At, Outcome};
use crate::value::Value;
use crate::value::comparison;
use std::time::{Duration, Instant};

/// A method is given up after this long, or ten times as long as the default one takes.
const PATIENCE: Duration = Duration::from_secs(2);

impl Interpreter<'_> {
    /// Evaluates under a deadline of its own, within that of the statement.
    fn attempt(&mut self, node: &Node, mode: StepMode, patience: Duration) -> (Outcome<Value>, Duration) {
        let (start, outer, random) = (Instant::now(), budget::start(None), self.environment.random.clone());
        budget::start(Some(outer.map_or(start + patience, |outer| outer.min(start + patience))));
        let state = (std::mem::replace(&mut self.mode, mode), self.ambient.clone());
        let outcome = catch(|| self.evaluate(node)).at(node.span).and_then(|outcome| outcome);
        ((self.mode, self.ambient), self.environment.random) = (state, random);
        budget::start(outer);
        budget::enforce_deadline();
        budget::check();
        (outcome, start.elapsed())
    }

    /// The size of the largest number in the working, which takes a second, watched run.
    fn largest_intermediate(&mut self, node: &Node) -> Option<u64> {
        let finished = self.attempt(node, StepMode::Always, PATIENCE / 4).0.is_ok();
        let height = |event: &Event| match event {
            Event::Value { value, .. } => Some(value.height()),
            Event::Row { cells, .. } => cells.iter().map(Form::height).max(),
            _ => None,
        };
        self.log.take().iter().filter_map(|step| height(&step.event)).max().filter(|_| finished)
    }

    pub(super) fn compare_methods(&mut self, node: &Node) -> Outcome<Value> {
        let builtin = if let Syntax::Call(name, _) = &node.core().kind {
            builtins::find(name).filter(|builtin| !builtin.methods.is_empty())
        } else {
            None
        };
        let builtin = builtin
            .ok_or_else(|| {
                error!(Type, "`compare` needs a call of a function that has methods").hint("try compare gcd(a, b)")
            })
            .at(node.span)?;
        let (expected, usual) = self.attempt(node, StepMode::Never, Duration::from_secs(u32::MAX.into()));
        let (expected, log, outer) = (expected?, Log::default(), self.main_call.replace(node.core().span));
        let seconds = |time: Duration| format!("{:.6} s", time.as_secs_f64());
        row!(Steps::to(&log), "method" = "(default)", "time" = seconds(usual), "largest number" = "", "result" = "");
        for (method, _) in builtin.methods {
            self.imposed_method = Some(method);
            let (outcome, time) = self.attempt(node, StepMode::Never, PATIENCE.max(10 * usual));
            let bits = outcome.is_ok().then(|| self.largest_intermediate(node)).flatten();
            let (time, verdict) = match outcome {
                Ok(value) if comparison::equal(&value, &expected, &Modulus::PLAIN).unwrap_or(false) => {
                    (seconds(time), "agrees".into())
                }
                Ok(_) => (seconds(time), "differs".into()),
                Err(fault) if fault.0.error.kind == Kind::Timeout => {
                    (format!("> {:.0} s", time.as_secs_f64()), "given up".into())
                }
                Err(fault) => (String::new(), fault.0.error.message),
            };
            row!(
                Steps::to(&log),
                "method" = *method,
                "time" = time,
                "largest number" = bits.map_or(String::new(), bit_count),
                "result" = verdict
            );
        }
        (self.imposed_method, self.main_call) = (None, outer);
        self.host.show(Output::Table(log.take()));
        Ok(expected)
    }
}

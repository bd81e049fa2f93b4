//! `compare f(...)`: every method of a function, side by side.

use super::{Interpreter, Output, StepMode, Trial};
use crate::algebra::budget;
use crate::algebra::error::Kind;
use crate::algebra::form::Form;
use crate::algebra::steps::{Event, Log, Steps, bit_count};
use crate::builtins;
use crate::symbolic::modular::Modulus;
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::{At, Outcome};
use crate::value::{Value, comparison};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// A method is given up after this long, or ten times as long as the default one takes.
const PATIENCE: Duration = Duration::from_secs(2);

fn seconds(time: Duration) -> String {
    format!("{:.6} s", time.as_secs_f64())
}

impl Interpreter<'_> {
    /// Evaluates under a deadline of its own, within that of the statement.
    fn attempt(&mut self, node: &Node, patience: Duration) -> (Outcome<Value>, Duration) {
        let (start, outer, random) = (Instant::now(), budget::start(None), self.environment.random.clone());
        budget::start(Some(outer.map_or(start + patience, |outer| outer.min(start + patience))));
        let outcome = self.recovering(node.span, |this| {
            this.mode = StepMode::Never;
            this.evaluate(node).map(Value::from)
        });
        self.environment.random = random;
        budget::start(outer);
        budget::enforce_deadline();
        budget::check();
        (outcome, start.elapsed())
    }

    fn try_method(&mut self, node: &Node, trial: &Arc<Trial>, patience: Duration) -> (Outcome<Value>, Duration) {
        self.trial = Some(trial.clone());
        let outcome = self.attempt(node, patience);
        self.trial = None;
        outcome
    }

    /// The size of the largest number in the working, which takes a second run.
    fn largest_intermediate(&mut self, node: &Node, method: &'static str) -> Option<u64> {
        let trial = Arc::new(Trial { method, log: Log::default(), substitute: OnceLock::new() });
        self.try_method(node, &trial, PATIENCE / 4).0.ok()?;
        let height = |event: &Event| match event {
            Event::Value { value, .. } => Some(value.height()),
            Event::Row { cells, .. } => cells.iter().map(Form::height).max(),
            _ => None,
        };
        trial.log.take().iter().filter_map(|step| height(&step.event)).max()
    }

    /// Its time, its largest number and its verdict. Both runs take the path that the working shows.
    fn judge(&mut self, node: &Node, method: &'static str, expected: &Value, patience: Duration) -> [String; 3] {
        let trial = Arc::new(Trial { method, log: Log::silent(), substitute: OnceLock::new() });
        let (outcome, time) = self.try_method(node, &trial, patience);
        let only = |verdict: String| [String::new(), String::new(), verdict];
        match outcome {
            Ok(_) if trial.substitute.get().is_some() => only("does not apply".into()),
            Ok(value) => {
                let agrees = comparison::equal(&value, expected, &Modulus::PLAIN).unwrap_or(false);
                let size = self.largest_intermediate(node, method).map_or(String::new(), bit_count);
                [seconds(time), size, if agrees { "agrees" } else { "differs" }.into()]
            }
            Err(fault) if fault.0.error.kind == Kind::Timeout => {
                [format!("> {:.0} s", time.as_secs_f64()), String::new(), "given up".into()]
            }
            Err(fault) => only(fault.0.error.message),
        }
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
        let (expected, usual) = self.attempt(node, Duration::from_secs(u32::MAX.into()));
        let expected = expected?;
        let log = Log::default();
        let table = Steps::to(&log);
        let outer = self.main_call.replace(node.core().span);
        row!(table, "method" = "(default)", "time" = seconds(usual), "largest number" = "", "result" = "");
        for (method, _) in builtin.methods {
            let [time, size, verdict] = self.judge(node, method, &expected, PATIENCE.max(10 * usual));
            row!(table, "method" = *method, "time" = time, "largest number" = size, "result" = verdict);
        }
        self.main_call = outer;
        self.host.show(Output::Table(log.take()));
        Ok(expected)
    }
}

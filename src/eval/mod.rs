//! Runs statements: names, calls, control flow, `mod` and workspaces.

mod arguments;
mod calls;
mod comparison;
mod context;
mod control;
pub mod environment;
mod expressions;
pub mod files;
mod frame;
mod functions;
mod loading;
mod methods;
pub mod misreadings;
mod modular;
mod ranges;
mod small;
mod small_calls;
mod suggestions;
#[cfg(test)]
mod tests;
pub mod workspace;
mod written;

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch_all;
use crate::algebra::form::Form;
use crate::algebra::steps::{Log, Step};
use crate::builtins;
use crate::builtins::context::Provisos;
use crate::symbolic::modular::Modulus;
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::Symbol;
use crate::syntax::ast::{Name, Node, Syntax};
use crate::syntax::{At, Outcome, Source, Span};
use crate::value::Value;
use environment::Environment;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// The stack that the thread of the interpreter must have.
pub const STACK_SIZE: usize = 256 << 20;

/// What a statement shows besides its result.
pub enum Output {
    Line(Vec<Form>),
    Table(Vec<Step>),
    Help(builtins::help::Page),
    Plot(Picture),
}

/// What the interpreter needs of its surroundings.
pub trait Host {
    fn show(&mut self, output: Output);
    fn warn(&mut self, message: &str);
    fn latex(&self, form: &Form) -> String;
    fn svg(&self, picture: &Picture) -> String;
}

#[derive(Clone, Copy, PartialEq)]
pub enum StepMode {
    Never,
    /// Only for a small gcd, xgcd or resultant that is the whole statement.
    IfSmall,
    Always,
}

/// One run of a call under `compare`.
struct Trial {
    method: &'static str,
    log: Log,
    /// What ran, if the method could not.
    substitute: OnceLock<&'static str>,
}

/// Under `mod`, the root of a number first stays exact, since it may cancel.
#[derive(Clone, Copy, PartialEq)]
enum SquareRoots {
    Waiting { count: usize },
    Modular,
}

/// What becomes of a comparison of scalars with symbols.
#[derive(Clone, Copy, PartialEq)]
enum Conditions {
    /// An inequality is true or false if the assumptions say so, and else a condition.
    Decided,
    /// It stays a condition, for a function that reads it.
    Kept,
    /// So do `==` and `!=`.
    WithEqualities,
}

/// The symbols that a statement has used.
#[derive(Clone, Copy, Default)]
enum SymbolsUsed {
    #[default]
    None,
    Only(Name),
    Several,
}

impl SymbolsUsed {
    fn note(&mut self, name: Name) {
        *self = match *self {
            SymbolsUsed::None => SymbolsUsed::Only(name),
            SymbolsUsed::Only(known) if known == name => return,
            _ => SymbolsUsed::Several,
        };
    }
}

enum Jump {
    Return(Value),
    Break,
    Continue,
}

/// One statement while it runs.
pub struct Interpreter<'a> {
    environment: &'a mut Environment,
    host: &'a mut dyn Host,
    source: Arc<Source>,
    /// The modulus of the innermost `mod`.
    ambient: Modulus,
    /// Inside a differential equation: the unknown function and its variable.
    dependent: Option<[Symbol; 2]>,
    /// Inside a recurrence: the unknown sequence.
    sequence: Option<Name>,
    /// While the equations of `solve` are read: what they take for granted.
    provisos: Option<Provisos>,
    log: &'a Log,
    mode: StepMode,
    /// The call that is the whole statement.
    main_call: Option<Span>,
    /// The method that `compare` imposes on it.
    trial: Option<Arc<Trial>>,
    /// The scripts that are running, outermost first.
    scripts: Vec<PathBuf>,
    /// Whether `e` was used as a symbol, and as the base of the exponential.
    uses_of_e: [bool; 2],
    symbols_used: SymbolsUsed,
    /// The arguments of calls that have not begun yet.
    arguments: Vec<Value>,
    /// What the fault that is on its way out stands for, if it is no error.
    jump: Option<Jump>,
    /// The loops around this point, in the running function.
    loop_depth: usize,
    has_asked_for_steps: bool,
    square_roots: SquareRoots,
    conditions: Conditions,
    warnings: Vec<String>,
    stack_start: usize,
}

pub struct Report {
    pub outcome: Outcome<Value>,
    pub steps: Vec<Step>,
    /// Whether the steps were asked for, rather than offered.
    pub steps_requested: bool,
}

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Runs one top-level statement. Whatever happens, the environment stays usable.
pub fn run(
    environment: &mut Environment,
    host: &mut dyn Host,
    source: &Arc<Source>,
    script: Option<&PathBuf>,
    statement: &Node,
    mode: StepMode,
) -> Report {
    let log = Log::default();
    let inner = if let Syntax::Steps(inner) = &statement.kind { inner } else { statement };
    let mut interpreter = Interpreter {
        mode,
        main_call: Some(inner.core().span),
        scripts: script.into_iter().cloned().collect_vec(),
        ..Interpreter::new(environment, host, source, &log)
    };
    let outcome = catch_all(|| {
        budget::check();
        interpreter.evaluate(statement)
    })
    .at(statement.span)
    .and_then(|outcome| outcome.at(statement.span));
    let steps_requested = mode == StepMode::Always || interpreter.has_asked_for_steps;
    if outcome.is_ok() {
        interpreter.warn_of_lone_symbol();
    }
    environment.unwind();
    if let Ok(value) = &outcome
        && !matches!(value, Value::Nothing)
    {
        environment.last_result = Some(value.clone());
    }
    Report { outcome, steps: log.take(), steps_requested }
}

impl<'a> Interpreter<'a> {
    fn new(environment: &'a mut Environment, host: &'a mut dyn Host, source: &Arc<Source>, log: &'a Log) -> Self {
        Interpreter {
            environment,
            host,
            source: source.clone(),
            ambient: Modulus::PLAIN,
            dependent: None,
            sequence: None,
            provisos: None,
            log,
            mode: StepMode::Never,
            main_call: None,
            trial: None,
            scripts: Vec::new(),
            uses_of_e: [false; 2],
            symbols_used: SymbolsUsed::None,
            arguments: Vec::new(),
            jump: None,
            loop_depth: 0,
            has_asked_for_steps: false,
            square_roots: SquareRoots::Waiting { count: 0 },
            conditions: Conditions::Decided,
            warnings: Vec::new(),
            stack_start: stack_position(),
        }
    }

    fn has_stack_left(&self) -> bool {
        self.stack_start.abs_diff(stack_position()) < STACK_SIZE / 4 * 3
    }
}

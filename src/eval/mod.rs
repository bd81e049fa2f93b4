//! Runs resolved statements: calls, control flow, `mod` and workspaces.

mod arguments;
mod bindings;
mod calls;
mod cases;
mod comparison;
mod context;
mod control;
pub mod corrections;
mod derivatives;
pub mod environment;
mod expressions;
pub mod files;
mod functions;
mod loading;
mod methods;
mod modular;
mod operators;
mod ranges;
mod suggestions;
#[cfg(test)]
mod tests;
mod variables;
pub mod workspace;
mod written;

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch_all;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::{Log, Step};
use crate::builtins;
use crate::builtins::context::{Context, Dependent, Provisos};
use crate::resolve::misreadings::Misreading;
use crate::resolve::{self, Surroundings};
use crate::symbolic::modular::Modulus;
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::Symbol;
use crate::syntax::ast::{Name, Node, Syntax};
use crate::syntax::resolved::{Binds, Reference};
use crate::syntax::{At, Outcome, Source, Span};
use crate::value::Value;
use crate::value::direct::Operand;
use environment::Environment;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};
use variables::Slot;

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
    Return(Operand),
    Break,
    Continue,
}

/// Local variables with their values, as they are lent to a statement that is read while another runs.
type Locals = Vec<(Reference, Slot)>;

/// One statement while it runs.
pub struct Interpreter<'a> {
    environment: &'a mut Environment,
    host: &'a mut dyn Host,
    source: Arc<Source>,
    /// The frames of the running calls, one after another. The last one starts at `base`.
    slots: Vec<Slot>,
    base: usize,
    /// The number of running calls.
    depth: usize,
    /// The loops around this point, in the running function.
    loop_depth: usize,
    /// What the fault that is on its way out stands for, if it is no error.
    jump: Option<Jump>,
    /// The modulus of the innermost `mod`.
    ambient: Modulus,
    square_roots: SquareRoots,
    /// The symbols that the calls around this point have bound, the innermost last.
    bound: Vec<(Symbol, Binds)>,
    /// Inside a differential equation.
    dependent: Option<Rc<Dependent>>,
    /// Inside a recurrence: the name of the unknown sequence, for the functions that the equation calls.
    sequence: Option<Name>,
    /// While the equations of `solve` are read: what they take for granted.
    provisos: Option<Provisos>,
    /// How often `==` or `!=` on symbols has been taken for true or false.
    closed_equalities: usize,
    log: &'a Log,
    mode: StepMode,
    has_asked_for_steps: bool,
    /// The call that is the whole statement.
    main_call: Option<Span>,
    /// The method that `compare` imposes on it.
    trial: Option<Arc<Trial>>,
    /// The scripts that are running, outermost first, and the variables that the next one may use.
    scripts: Vec<PathBuf>,
    lent: Locals,
    symbols_used: SymbolsUsed,
    warnings: Vec<String>,
    note: Sentence,
    /// The number of `if`s around that run both their branches.
    open_conditions: usize,
    /// `None` unless an integral without a closed form may be left as it is. Else whether one was.
    has_held_integral: Option<bool>,
    stack_start: usize,
}

pub struct Report {
    pub outcome: Outcome<Value>,
    pub steps: Vec<Step>,
    /// Whether the steps were asked for, rather than offered.
    pub steps_requested: bool,
    /// How the result is to be read, for the eye alone.
    pub note: Sentence,
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Resolves and runs one top-level statement. Whatever happens, the environment stays usable.
pub fn run(
    environment: &mut Environment,
    host: &mut dyn Host,
    source: &Arc<Source>,
    script: Option<&PathBuf>,
    statement: &mut Node,
    mode: StepMode,
) -> Report {
    let log = Log::default();
    let inner = if let Syntax::Steps(inner) = &statement.kind { inner } else { &*statement };
    let mut interpreter = Interpreter {
        mode,
        main_call: Some(inner.core().span),
        scripts: script.into_iter().cloned().collect_vec(),
        ..Interpreter::new(environment, host, source, &log)
    };
    let span = statement.span;
    let outcome = catch_all(|| interpreter.statement(statement, &mut Vec::new()).map(Value::from));
    let outcome = outcome.at(span).and_then(|outcome| outcome.at(span));
    let steps_requested = mode == StepMode::Always || interpreter.has_asked_for_steps;
    if outcome.is_ok() {
        interpreter.warn_of_lone_symbol();
    }
    let note = std::mem::take(&mut interpreter.note);
    if let Ok(value) = &outcome
        && !matches!(value, Value::Nothing)
    {
        environment.last_result = Some(value.clone());
    }
    Report { outcome, steps: log.take(), steps_requested, note }
}

impl<'a> Interpreter<'a> {
    fn new(environment: &'a mut Environment, host: &'a mut dyn Host, source: &Arc<Source>, log: &'a Log) -> Self {
        Interpreter {
            environment,
            host,
            source: source.clone(),
            slots: Vec::new(),
            base: 0,
            depth: 0,
            loop_depth: 0,
            jump: None,
            ambient: Modulus::PLAIN,
            square_roots: SquareRoots::Waiting { count: 0 },
            bound: Vec::new(),
            dependent: None,
            sequence: None,
            provisos: None,
            closed_equalities: 0,
            log,
            mode: StepMode::Never,
            has_asked_for_steps: false,
            main_call: None,
            trial: None,
            scripts: Vec::new(),
            lent: Vec::new(),
            symbols_used: SymbolsUsed::None,
            warnings: Vec::new(),
            note: Vec::new(),
            open_conditions: 0,
            has_held_integral: None,
            stack_start: stack_position(),
        }
    }

    /// Resolves a statement among these local variables, and runs it in a frame of its own. They get its changes.
    fn statement(&mut self, node: &mut Node, locals: &mut Locals) -> Outcome<Operand> {
        let names = locals.iter().map(|(name, _)| *name).collect_vec();
        let around = Surroundings { locals: &names, is_in_function: self.depth > 0 };
        let resolution = resolve::statement(node, around, &self.source, self.environment);
        self.environment.note_symbols(&resolution.symbols);
        resolution.misreadings.iter().for_each(|misreading| self.warn(misreading.to_string()));

        let base = self.slots.len();
        let outer = std::mem::replace(&mut self.base, base);
        self.slots.extend(locals.drain(..).map(|(_, slot)| slot));
        self.slots.resize_with(base + resolution.frame_size, Slot::default);
        budget::check();
        let outcome = self.evaluate(node);
        locals.extend(resolution.locals.into_iter().zip(self.slots.drain(base..)));
        self.base = outer;
        outcome
    }

    /// Runs work that may be cut short, and leaves the interpreter fit to go on.
    fn recovering<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let heights = [self.slots.len(), self.base, self.depth, self.loop_depth, self.bound.len()];
        let state = (self.ambient.clone(), self.source.clone(), self.dependent.clone(), self.mode, self.main_call);
        let outcome = catch_all(|| work(self)).at(span).and_then(|outcome| outcome);
        let [slots, base, depth, loop_depth, bound] = heights;
        self.slots.truncate(slots);
        self.bound.truncate(bound);
        (self.base, self.depth, self.loop_depth) = (base, depth, loop_depth);
        (self.ambient, self.source, self.dependent, self.mode, self.main_call) = state;
        outcome
    }

    /// A place in a function or a loop gets its warning once.
    #[cold]
    fn warn_once(&mut self, span: Span, misreading: Misreading) {
        if self.environment.is_first_warning(&self.source, span.end) {
            self.warn(misreading.to_string());
        }
    }

    fn warn_of_lone_symbol(&mut self) {
        let SymbolsUsed::Only(name) = self.symbols_used else { return };
        let is_explained = &*name == "e" && self.warnings.contains(&Misreading::LetterE.to_string());
        if matches!(&*name, "i" | "e") && !is_explained && !self.is_taken(name.into()) {
            self.warn(Misreading::LoneSymbol(name).to_string());
        }
    }

    #[inline(always)]
    fn has_stack_left(&self) -> bool {
        self.stack_start.abs_diff(stack_position()) < STACK_SIZE / 4 * 3
    }
}

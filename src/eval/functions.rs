//! Functions as values: making them, calling them, and leaving them early.

use super::{Interpreter, Jump};
use crate::algebra::budget::{self, Limit};
use crate::algebra::error::{Error, Kind};
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::context::Context;
use crate::syntax::ast::{Definition, Meaning, Node, Syntax, Worded};
use crate::syntax::{self, Fault, Outcome, Span};
use crate::value::{Closure, Value};
use std::sync::Arc;

impl Interpreter<'_> {
    pub(super) fn closure(&self, definition: &Arc<Definition>) -> Value {
        // A name that is only part of another is captured too, which does no harm.
        let text = self.source.slice(definition.span);
        let is_free =
            |name: &str| text.contains(name) && definition.parameters.iter().all(|parameter| **parameter != *name);
        Value::Function(Arc::new(Closure {
            definition: definition.clone(),
            source: self.source.clone(),
            captured: self.environment.locals(is_free),
            is_inner: self.environment.call_depth() > 0,
        }))
    }

    pub(super) fn call_closure(&mut self, closure: &Arc<Closure>, arguments: &[Node], span: Span) -> Outcome<Value> {
        let first = self.arguments.len();
        for argument in arguments {
            let value = self.value(argument).inspect_err(|_| self.arguments.truncate(first))?;
            self.arguments.push(value);
        }
        self.run_closure(closure, first)
            .map_err(|fault| fault.leaving_call(Form::symbol(self.source.slice(span)).brief()))
    }

    /// With the arguments from `first` on.
    fn run_closure(&mut self, closure: &Arc<Closure>, first: usize) -> Outcome<Value> {
        budget::check();
        let definition = &*closure.definition;
        let count = self.arguments.len() - first;
        if count != definition.parameters.len() {
            self.arguments.truncate(first);
            bail!(Type, "{} was given {count} argument{}", closure.signature(), if count == 1 { "" } else { "s" })
        }
        if self.environment.call_depth() as u64 >= Limit::Recursion.get() || !self.has_stack_left() {
            return Err(Limit::Recursion.exceeded().into());
        }
        self.environment.enter_function();
        if let Some(name) = definition.name.filter(|_| closure.is_inner) {
            self.environment.bind(name, Some(Value::Function(closure.clone())));
        }
        for (name, value) in &closure.captured {
            self.environment.bind(*name, Some(value.clone()));
        }
        for &name in definition.parameters.iter().rev() {
            self.environment.bind(name, self.arguments.pop());
        }
        let is_elsewhere = !Arc::ptr_eq(&self.source, &closure.source);
        let source = is_elsewhere.then(|| std::mem::replace(&mut self.source, closure.source.clone()));
        let outer = (self.main_call.take(), std::mem::take(&mut self.loop_depth));
        // A formula is part of the equation that calls it. What a program divides by is its own affair.
        let is_program = matches!(definition.body.kind, Syntax::Block(_));
        let mut outcome = self.noting_provisos_if(!is_program, |this| this.evaluate(&definition.body));
        if let Err(fault) = outcome {
            outcome = match self.jump.take() {
                Some(Jump::Return(value)) => Ok(value),
                _ => Err(fault.leaving(&closure.source)),
            };
        }
        (self.main_call, self.loop_depth) = outer;
        if let Some(source) = source {
            self.source = source;
        }
        self.environment.leave_function();
        outcome
    }

    /// A function, or an expression in one symbol, at these values.
    pub(super) fn call_with_values(&mut self, function: &Value, values: Vec<Value>, span: Span) -> Outcome<Value> {
        match (function, &values[..]) {
            (Value::Function(closure), _) => {
                let first = self.arguments.len();
                self.arguments.extend(values);
                self.run_closure(closure, first).map_err(|fault| fault.leaving_call(closure.signature()))
            }
            (Value::Builtin(name), _) => {
                self.call_builtin_with_values(builtins::find(name).expect("it was found by that name"), values, span)
            }
            (_, [point]) => self.value_at_point(function, point, span),
            _ => bail!(Type, "{} is not a function of {} arguments", function.describe(), values.len()),
        }
    }

    /// The fault that carries a jump out to its loop or its call, or else an error if there is none.
    pub(super) fn jump(&mut self, jump: Jump) -> Fault {
        let missing = match jump {
            Jump::Return(_) => (self.environment.call_depth() == 0).then_some("`return` stands outside any function"),
            Jump::Break => (self.loop_depth == 0).then_some("`break` stands outside any loop"),
            Jump::Continue => (self.loop_depth == 0).then_some("`continue` stands outside any loop"),
        };
        self.jump = missing.is_none().then_some(jump);
        Error::new(Kind::Syntax, missing.unwrap_or_default()).into()
    }

    pub(super) fn worded(&mut self, statement: &Worded, span: Span) -> Outcome<Value> {
        if self.environment.is_taken(statement.word)
            && let Ok(plain) = syntax::parse_plainly(&statement.code, span.start)
        {
            return self.evaluate(&plain);
        }
        match &statement.meaning {
            Meaning::Return(node) => {
                let value = self.evaluate(node)?;
                return Err(self.jump(Jump::Return(value)));
            }
            Meaning::Global(names) if self.environment.call_depth() > 0 => {
                if let Some(name) = names.iter().find(|&&name| self.environment.is_loop_variable(name)) {
                    bail!(Name, "`{name}` is the variable of a loop, so it cannot be global here")
                }
                names.iter().for_each(|&name| self.environment.bind(name, None));
            }
            Meaning::Global(_) => {}
            Meaning::Help(topic) => self.show_help(topic.as_deref())?,
        }
        Ok(Value::Nothing)
    }
}

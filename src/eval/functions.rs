//! Functions as values: making them, calling them, and leaving them early.

use super::variables::Slot;
use super::{Interpreter, Jump};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind};
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::context::Context;
use crate::syntax::ast::{Definition, Meaning, Node, Syntax, Worded};
use crate::syntax::resolved::{Reference, Role};
use crate::syntax::{self, Fault, Outcome, Span};
use crate::value::direct::Operand;
use crate::value::{Closure, Value};
use std::rc::Rc;
use std::sync::Arc;

impl Interpreter<'_> {
    pub(super) fn closure(&self, definition: &Arc<Definition>) -> Value {
        let capture = |&[outer, inner]: &[Reference; 2]| match self.slot(outer)? {
            Slot::Set(value) => Some((inner, value.clone().into())),
            _ => None,
        };
        let captured = definition.layout.captures.iter().filter_map(capture).collect_vec();
        Value::Function(Arc::new(Closure { definition: definition.clone(), source: self.source.clone(), captured }))
    }

    /// The user's function that the name holds.
    #[inline(always)]
    pub(super) fn function_in(&self, name: Reference) -> Option<Rc<Value>> {
        match self.held(name)? {
            Operand::Boxed(value) if matches!(**value, Value::Function(_)) && name.role() != Some(Role::Sequence) => {
                Some(value.clone())
            }
            _ => None,
        }
    }

    /// The arguments become the first slots of the new frame.
    #[inline(never)]
    pub(super) fn call_closure(&mut self, function: &Value, arguments: &[Node], span: Span) -> Outcome<Operand> {
        let Value::Function(closure) = function else { unreachable!("the caller saw a function") };
        let base = self.slots.len();
        for argument in arguments {
            if let Some(word) = self.word(argument) {
                self.slots.push(Slot::Set(Operand::Word(word)));
                continue;
            }
            let value = self.required(argument).inspect_err(|_| self.slots.truncate(base))?;
            self.slots.push(Slot::Set(value));
        }
        match self.run_closure(closure, base) {
            // Built anew, a word is not copied through memory as a whole operand.
            Ok(Operand::Word(word)) => Ok(Operand::Word(word)),
            outcome => outcome.map_err(|fault| self.leaving_call(fault, span)),
        }
    }

    #[cold]
    fn leaving_call(&self, fault: Fault, span: Span) -> Fault {
        let mut fault = fault.leaving_call(Form::symbol(self.source.slice(span)).brief());
        fault.0.span.get_or_insert(span);
        fault
    }

    #[cold]
    fn refuse_call(&mut self, closure: &Closure, base: usize) -> Fault {
        let count = self.slots.len() - base;
        self.slots.truncate(base);
        if count == closure.definition.parameters.len() {
            return Limit::Recursion.exceeded().into();
        }
        error!(Type, "{} was given {count} argument{}", closure.signature(), if count == 1 { "" } else { "s" }).into()
    }

    /// Fills the slots after the parameters.
    #[inline(never)]
    fn complete_frame(&mut self, closure: &Arc<Closure>) {
        let layout = &closure.definition.layout;
        self.slots.resize_with(self.base + layout.size, Slot::default);
        if let Some(slot) = layout.own_slot {
            self.slots[self.base + slot] = Slot::Set(Value::Function(closure.clone()).into());
        }
        for (name, value) in &closure.captured {
            *self.slot_mut(*name) = Slot::Set(value.into());
        }
    }

    /// With its arguments in the slots from `base` on.
    #[inline(always)]
    fn run_closure(&mut self, closure: &Arc<Closure>, base: usize) -> Outcome<Operand> {
        budget::check();
        let definition = &*closure.definition;
        let count = definition.parameters.len();
        if self.slots.len() - base != count || self.depth as u64 >= Limit::Recursion.get() {
            return Err(self.refuse_call(closure, base));
        }
        let outer = (self.base, self.depth, self.main_call.take(), std::mem::take(&mut self.loop_depth));
        (self.base, self.depth) = (base, self.depth + 1);
        if definition.layout.size > count {
            self.complete_frame(closure);
        }
        let is_elsewhere = !Arc::ptr_eq(&self.source, &closure.source);
        let source = is_elsewhere.then(|| std::mem::replace(&mut self.source, closure.source.clone()));
        // A formula is part of the equation that calls it. What a program divides by is its own affair.
        let is_program = matches!(definition.body.kind, Syntax::Block(_));
        let mut outcome = self.noting_provisos_if(!is_program, |this| this.evaluate(&definition.body));
        if let Err(fault) = outcome {
            outcome = match self.jump.take() {
                Some(Jump::Return(value)) => Ok(value),
                _ => Err(fault.leaving(&closure.source)),
            };
        }
        (self.base, self.depth, self.main_call, self.loop_depth) = outer;
        if let Some(source) = source {
            self.source = source;
        }
        self.slots.truncate(base);
        outcome
    }

    /// A function, or an expression in one symbol, at these values.
    pub(super) fn call_with_values(&mut self, function: &Value, values: Vec<Value>, span: Span) -> Outcome<Value> {
        match (function, &values[..]) {
            (Value::Function(closure), _) => {
                let base = self.slots.len();
                self.slots.extend(values.into_iter().map(|value| Slot::Set(value.into())));
                self.run_closure(closure, base)
                    .map(Value::from)
                    .map_err(|fault| fault.leaving_call(closure.signature()))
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
            Jump::Return(_) => (self.depth == 0).then_some("`return` stands outside any function"),
            Jump::Break => (self.loop_depth == 0).then_some("`break` stands outside any loop"),
            Jump::Continue => (self.loop_depth == 0).then_some("`continue` stands outside any loop"),
        };
        self.jump = missing.is_none().then_some(jump);
        Error::new(Kind::Syntax, missing.unwrap_or_default()).into()
    }

    #[inline(never)]
    pub(super) fn worded(&mut self, statement: &Worded, span: Span) -> Outcome<Operand> {
        if self.is_taken(statement.word)
            && let Ok(mut plain) = syntax::parse_plainly(&statement.code, span.start)
        {
            return self.lending(&statement.locals, |this| {
                let mut locals = std::mem::take(&mut this.lent);
                let outcome = this.statement(&mut plain, &mut locals);
                this.lent = locals;
                outcome
            });
        }
        match &statement.meaning {
            Meaning::Return(node) => {
                let value = self.operand(node)?;
                return Err(self.jump(Jump::Return(value)));
            }
            Meaning::Global(names) if self.depth > 0 => {
                if let Some(name) = names.iter().find(|name| name.role() == Some(Role::Item)) {
                    bail!(Name, "`{name}` is the variable of a loop, so it cannot be global here")
                }
                names.iter().for_each(|&name| *self.slot_mut(name) = Slot::Global);
            }
            Meaning::Global(_) => {}
            Meaning::Help(topic) => self.show_help(topic.as_deref())?,
        }
        Ok(Operand::Nothing)
    }

    /// Lends these variables to the statements that `work` reads, and takes them back with their changes.
    pub(super) fn lending(
        &mut self,
        names: &[Reference],
        work: impl FnOnce(&mut Self) -> Outcome<Operand>,
    ) -> Outcome<Operand> {
        let lent = names.iter().map(|&name| (name, self.slot_mut(name).clone())).collect_vec();
        let outer = std::mem::replace(&mut self.lent, lent);
        let outcome = work(self);
        let returned = std::mem::replace(&mut self.lent, outer);
        if outcome.is_ok() {
            names.iter().zip(returned).for_each(|(&name, (_, slot))| *self.slot_mut(name) = slot);
        }
        outcome
    }
}

//! Reading and setting the variable that a resolved name stands for.

use super::environment::CONSTANTS;
use super::{Interpreter, Jump, Output, SymbolsUsed, suggestions};
use crate::builtins;
use crate::resolve::TopLevel;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::resolved::Reference;
use crate::syntax::{Outcome, Span};
use crate::value::Value;
use crate::value::direct::Operand;
use std::cell::Cell;

/// One place of a frame.
#[derive(Clone)]
pub enum Slot {
    Set(Operand),
    /// The name is that of the top level, until an assignment makes it local.
    Unset {
        was_read: Cell<bool>,
    },
    /// `global` has named it.
    Global,
}

impl Default for Slot {
    fn default() -> Slot {
        Slot::Unset { was_read: Cell::new(false) }
    }
}

impl Interpreter<'_> {
    #[inline(always)]
    pub(super) fn slot(&self, name: Reference) -> Option<&Slot> {
        Some(&self.slots[self.base + name.slot()?])
    }

    /// For a name that has a slot.
    #[inline(always)]
    pub(super) fn slot_mut(&mut self, name: Reference) -> &mut Slot {
        &mut self.slots[self.base + name.slot().expect("the resolver gave it a slot")]
    }

    /// What the name holds, if it has a value.
    #[inline(always)]
    pub(super) fn held(&self, name: Reference) -> Option<&Operand> {
        match self.slot(name) {
            Some(Slot::Set(value)) => return Some(value),
            Some(Slot::Unset { was_read }) => was_read.set(true),
            _ => {}
        }
        self.environment.value_of(name.name)
    }

    pub(super) fn held_symbol(&self, name: Reference) -> Option<Symbol> {
        self.held(name)?.as_boxed()?.as_expr()?.as_symbol()
    }

    /// The variable that an assignment here would replace.
    #[inline(always)]
    pub(super) fn variable_mut(&mut self, name: Reference) -> Option<&mut Operand> {
        match name.slot().map(|slot| &mut self.slots[self.base + slot]) {
            Some(Slot::Set(value)) => Some(value),
            Some(Slot::Unset { .. }) => None,
            _ => self.environment.value_mut(name.name),
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, name: Reference, value: Operand, span: Span) {
        match self.variable_mut(name) {
            Some(variable) => *variable = value,
            None => self.create(name, value, span),
        }
    }

    /// The same with no warning, for a definition.
    pub(super) fn set_anew(&mut self, name: Reference, value: Operand) {
        match self.slot(name) {
            None | Some(Slot::Global) => self.environment.set(name.name, value),
            Some(_) => *self.slot_mut(name) = Slot::Set(value),
        }
    }

    /// The first assignment. Inside a function the new variable hides that of the top level.
    fn create(&mut self, name: Reference, value: Operand, span: Span) {
        let Some(Slot::Unset { was_read }) = self.slot(name) else { return self.environment.set(name.name, value) };
        if was_read.get() && self.depth > 0 {
            if self.environment.has_value(name.name) {
                self.warn_once(span, Misreading::LocalCopy(name.name));
            } else if value.as_boxed().and_then(Value::as_expr).is_some_and(|f| f.depends_on(Symbol::new(&name))) {
                self.warn_once(span, Misreading::SumFromSymbol(name.name));
            }
        }
        *self.slot_mut(name) = Slot::Set(value);
    }

    /// Whether the user has made the name a variable, a function or a symbol.
    pub(super) fn is_taken(&self, name: Reference) -> bool {
        let declared = &self.environment.declared_symbols;
        self.held(name).is_some() || !declared.is_empty() && declared.contains(&*name)
    }

    pub(super) fn is_meaningless(&self, name: Reference) -> bool {
        self.held(name).is_none() && !self.environment.is_symbol(&name) && !CONSTANTS.contains(&&*name)
    }

    /// Whether the name is a symbol just now.
    pub(super) fn is_free_symbol(&self, name: Reference) -> bool {
        self.held(name).is_none() && self.environment.is_symbol(&name) && !CONSTANTS.contains(&&*name)
    }

    pub(super) fn lookup(&mut self, name: Reference) -> Outcome<Operand> {
        let Some(value) = self.held(name).cloned() else { return self.meaning_of(name).map(Operand::from) };
        if value.as_boxed().is_some_and(|value| value.as_expr().is_none_or(|f| !f.atoms().is_empty())) {
            self.symbols_used = SymbolsUsed::Several;
        }
        Ok(value)
    }

    /// What a name without a value stands for.
    #[inline(never)]
    fn meaning_of(&mut self, name: Reference) -> Outcome<Value> {
        Ok(match &*name {
            word @ ("true" | "false") => (word == "true").into(),
            "I" => Expr::imaginary_unit().into(),
            "pi" => Expr::pi().into(),
            "ℯ" if !self.environment.has_only_symbols => Expr::one().exp().into(),
            "inf" => Value::Infinity { negative: false },
            "ans" => {
                let last = self.environment.last_result.clone();
                last.ok_or_else(|| error!(Name, "there is no result yet for `ans` to stand for"))?
            }
            "help" => {
                self.host.show(Output::Help(builtins::help::Page::Overview));
                Value::Nothing
            }
            "oo" | "infinity" if !self.is_taken(name) && !self.environment.has_only_symbols => {
                Value::Infinity { negative: false }
            }
            "euler_gamma" if !self.is_taken(name) => Expr::euler_gamma().into(),
            _ if self.environment.is_symbol(&name) => {
                self.symbols_used.note(name.name);
                Symbol::new(&name).expr().into()
            }
            "return" => return Err(self.jump(Jump::Return(Operand::Nothing))),
            "break" => return Err(self.jump(Jump::Break)),
            "continue" => return Err(self.jump(Jump::Continue)),
            word if let Some(builtin) = builtins::find(word) => Value::Builtin(builtin.name),
            _ => return Err(suggestions::unknown_name(&name, self.environment).into()),
        })
    }
}

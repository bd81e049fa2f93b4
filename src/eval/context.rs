//! The interpreter as the built-in functions see it.

use super::SquareRoots;
use super::environment::CONSTANTS;
use super::{Interpreter, Output, files};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::builtins;
use crate::builtins::context::Context;
use crate::builtins::context::Dependent;
use crate::builtins::context::Provisos;
use crate::builtins::help::{self, Page};
use crate::builtins::random::Random;
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::syntax::{At, Outcome, Span};
use crate::value::Value;
use std::path::Path;
use std::sync::Arc;

const MOST_WARNINGS: usize = 10;

impl Context for Interpreter<'_> {
    fn warn(&mut self, message: String) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&message) {
            self.host.warn(&message);
            self.warnings.push(message);
        }
    }

    fn print(&mut self, line: Vec<Form>) {
        self.host.show(Output::Line(line));
    }

    fn annotate(&mut self, note: Sentence) {
        self.note = note;
    }

    fn show_help(&mut self, topic: Option<&str>) -> Result<()> {
        self.host.show(Output::Help(topic.map_or(Ok(Page::Overview), help::page)?));
        Ok(())
    }

    fn plot(&mut self, picture: Picture, file: Option<&str>) -> Result<()> {
        let Some(name) = file else {
            self.host.show(Output::Plot(picture));
            return Ok(());
        };
        files::write_atomically(Path::new(name), &self.host.svg(&picture), true)
            .map_err(|cause| error!(Io, "cannot write {name}: {cause}"))
    }

    fn latex(&self, form: &Form) -> String {
        self.host.latex(form)
    }

    fn call(&mut self, function: &Value, arguments: Vec<Value>, span: Span) -> Outcome<Value> {
        self.call_with_values(function, arguments, span).at(span)
    }

    fn takes_modular_roots(&mut self) -> bool {
        if let SquareRoots::Waiting { count } = &mut self.square_roots {
            *count += 1;
        }
        self.square_roots == SquareRoots::Modular
    }

    fn load(&mut self, file: &str) -> Outcome<()> {
        self.load_script(file)
    }

    fn declare_symbols(&mut self, names: Vec<Arc<str>>) -> Result<()> {
        let is_reserved = |name: &&Arc<str>| CONSTANTS.iter().chain(&["help", "mod"]).any(|word| *word == &***name);
        if let Some(name) = names.iter().find(is_reserved) {
            bail!(Name, "`{name}` has a meaning of its own, and cannot be a symbol")
        }
        if let Some(name) = names.iter().find(|name| self.environment.get(name).is_some()) {
            self.warn(format!("`{name}` keeps its value; unset({name}) frees it"));
        }
        self.environment.declared_symbols.extend(names);
        Ok(())
    }

    fn declare_functions(&mut self, names: Vec<Arc<str>>) -> Result<()> {
        if let Some(name) = names.iter().find(|name| builtins::find(name).is_some() || CONSTANTS.contains(&&***name)) {
            bail!(Name, "`{name}` has a meaning of its own, and cannot be an unknown function")
        }
        if let Some(name) = names.iter().find(|name| self.environment.get(name).is_some()) {
            self.warn(format!("`{name}` keeps its value; unset({name}) frees it"));
        }
        self.environment.declared_functions.extend(names);
        Ok(())
    }

    fn is_defined(&self, name: &str) -> bool {
        self.environment.get(name).is_some()
    }

    fn unset(&mut self, name: &str) {
        self.environment.unset(name);
    }

    fn random(&mut self) -> &mut Random {
        &mut self.environment.random
    }

    fn dependent(&self) -> Option<&Dependent> {
        self.dependent.as_deref()
    }

    fn forget_integers(&mut self, symbols: &[Symbol]) -> Result<()> {
        let is_stale = |value: &&Value| symbols.iter().any(|&n| value.holds(n));
        let mut changed = Vec::new();
        for (name, value) in self.environment.variables() {
            if let Some(value) = value.as_boxed().filter(is_stale) {
                changed.push((name, value.respelled(&Expr::with_signs_as_powers)?));
            }
        }
        changed.into_iter().for_each(|(name, value)| self.environment.set(name, value.into()));
        if let Some(last) = self.environment.last_result.as_ref().filter(is_stale) {
            self.environment.last_result = Some(last.respelled(&Expr::with_signs_as_powers)?);
        }
        Ok(())
    }

    fn holds_integral(&mut self) -> bool {
        self.has_held_integral = self.has_held_integral.map(|_| true);
        self.has_held_integral.is_some()
    }

    fn provisos(&mut self) -> Option<&mut Provisos> {
        self.provisos.as_mut()
    }
}

//! All that a built-in function may ask of the interpreter.

use super::random::Random;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::Outcome;
use crate::syntax::ast::Name;

pub trait Context {
    /// Says it once a statement, however often a loop comes by.
    fn warn(&mut self, message: String);

    fn print(&mut self, line: Vec<Form>);

    fn show_help(&mut self, topic: Option<&str>) -> Result<()>;

    /// On the screen, or into a file.
    fn plot(&mut self, picture: Picture, file: Option<&str>) -> Result<()>;

    fn latex(&self, form: &Form) -> String;

    fn load(&mut self, file: &str) -> Outcome<()>;

    fn declare_symbols(&mut self, names: Vec<Name>) -> Result<()>;

    fn unset(&mut self, name: &str);

    fn random(&mut self) -> &mut Random;

    /// Inside a differential equation: the unknown function and its variable.
    fn dependent(&self) -> Option<[Symbol; 2]>;

    /// Tells an equation that is being read that it has no value where this vanishes.
    fn note_divisor(&mut self, divisor: &dyn Fn() -> Option<Expr>);
}

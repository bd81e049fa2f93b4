//! All that a built-in function may ask of the interpreter.

use super::random::Random;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::ode::total_derivative;
use crate::symbolic::plot::Picture;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::{Outcome, Span};
use crate::value::Value;
use std::sync::Arc;

pub trait Context {
    /// Says it once a statement, however often a loop comes by.
    fn warn(&mut self, message: String);

    fn print(&mut self, line: Vec<Form>);
    /// Says how the result of the statement is to be read. Only a person gets to see that.
    fn annotate(&mut self, note: Sentence);

    fn show_help(&mut self, topic: Option<&str>) -> Result<()>;

    /// On the screen, or into a file.
    fn plot(&mut self, picture: Picture, file: Option<&str>) -> Result<()>;

    fn latex(&self, form: &Form) -> String;

    /// Calls a function, or evaluates an expression in one symbol. Its errors point at `span`.
    fn call(&mut self, function: &Value, arguments: Vec<Value>, span: Span) -> Outcome<Value>;

    /// Whether the square root of a plain number is to be a residue. If not, it is noted as waiting.
    fn takes_modular_roots(&mut self) -> bool;

    fn load(&mut self, file: &str) -> Outcome<()>;

    fn declare_symbols(&mut self, names: Vec<Arc<str>>) -> Result<()>;

    fn declare_functions(&mut self, names: Vec<Arc<str>>) -> Result<()>;

    fn is_defined(&self, name: &str) -> bool;

    fn unset(&mut self, name: &str);

    fn random(&mut self) -> &mut Random;

    /// `None` outside a differential equation.
    fn dependent(&self) -> Option<&Dependent>;

    /// Lets the variables follow a change of the assumptions, after which these symbols need be no integers.
    fn forget_integers(&mut self, symbols: &[Symbol]) -> Result<()>;

    /// Whether an integral without a closed form may be left as it is here. If so, that is noted.
    fn holds_integral(&mut self) -> bool;

    /// `None` unless the equations of `solve` are being read.
    fn provisos(&mut self) -> Option<&mut Provisos>;
}

/// What an equation took for granted as it was read and simplified.
#[derive(Default)]
pub struct Provisos {
    /// These are not 0.
    pub divisors: Vec<Expr>,
    /// These are not negative, as the arguments of roots and logarithms.
    pub bounds: Vec<Expr>,
    /// As `abs(x^2 + 1)` needs, to become `x^2 + 1`.
    pub are_symbols_real: bool,
}

/// The unknown functions of a differential equation, and their variable.
pub struct Dependent {
    pub unknowns: Vec<Symbol>,
    pub x: Symbol,
}

impl Dependent {
    /// By the chain rule through each unknown.
    pub fn derivative(&self, f: &Expr) -> Expr {
        let direct = f.derivative(self.x);
        Expr::sum(self.unknowns.iter().map(|&y| total_derivative(f, y, self.x) - &direct)) + direct
    }
}

//! A scalar in brackets, which arithmetic does not open.
//!
//! The formulas of Cardano and Ferrari are kept in these. Multiplied out, with their roots cleared from the
//! denominators, a few powers of one would fill the memory.

use super::stand_in;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::form::Form;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe, Relation};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};

/// The first argument is the value. Any others are the lower coefficients of a monic polynomial that has it as a root.
pub struct Bracket;

impl Bracket {
    pub fn around(value: &Expr) -> Expr {
        if value.as_rational().is_some() { value.clone() } else { Call::new(&Bracket, [value.clone()]).expr() }
    }

    /// Its powers are reduced by the monic `polynomial`.
    pub fn around_root(value: &Expr, polynomial: &[Expr]) -> Expr {
        Call::new(&Bracket, stand_in::root_arguments(value, polynomial)).expr()
    }
}

impl Function for Bracket {
    fn name(&self) -> &'static str {
        "bracket"
    }

    fn rank(&self) -> u8 {
        9
    }

    /// A number needs no brackets.
    fn value(&self, arguments: &[Expr]) -> Expr {
        if arguments[0].is_constant() { arguments[0].without_brackets() } else { Call::new(&Bracket, arguments).expr() }
    }

    stand_in::has_the_value_of_its_argument!();

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        self.definition(call).map(Recipe::Same)
    }

    fn form(&self, call: &Call) -> Form {
        let value = call.argument();
        if value.has_brackets() {
            return value.form();
        }
        let by_terms = Form::sum(value.summands().iter().map(Expr::single_term_form));
        [by_terms, value.form()].into_iter().min_by_key(Form::length).expect("there are two")
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().clone())
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().without_brackets())
    }

    fn relation(&self, call: &Call) -> Option<Relation> {
        (call.arguments.len() > 1).then(|| Relation::monic(&call.arguments[1..]))
    }
}

impl Expr {
    pub fn has_brackets(&self) -> bool {
        !self.has_only_symbols() && self.all_atoms().iter().any(Atom::is::<Bracket>)
    }

    /// The same value with every bracket multiplied out.
    pub fn without_brackets(&self) -> Expr {
        if !self.has_brackets() {
            return self.clone();
        }
        self.rewrite(&mut |atom| atom.argument_of::<Bracket>().map(Expr::without_brackets))
    }
}

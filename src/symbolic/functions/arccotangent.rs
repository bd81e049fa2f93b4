//! `acot(u)`: it is `atan(1/u)`, but has the value `pi/2` at 0, where it jumps.

use super::{Arctangent, Entry};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

pub const ACOT: Entry =
    Entry::new("acot", &Arccotangent, "`atan(1/u)`, and `pi/2` at 0.", &[("acot(-1)", "-pi/4")]).aliases(&["arccot"]);

pub struct Arccotangent;

fn as_arctangent(call: &Call) -> Expr {
    call.argument().inverse().atan()
}

impl Expr {
    /// The same function wherever no argument of `acot` is 0.
    pub fn without_arccotangents(&self) -> Expr {
        self.rewrite(&mut |atom| Some(atom.argument_of::<Arccotangent>()?.without_arccotangents().inverse().atan()))
    }
}

impl Function for Arccotangent {
    fn name(&self) -> &'static str {
        "acot"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        match &arguments[0] {
            u if u.is_zero() => Expr::pi() / 2,
            u if u.is_constant() || !u.numerator().signs().zero => u.inverse().atan(),
            u => Call::new(&Arccotangent, [u.clone()]).expr(),
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        -call.argument().derivative(x) / (call.argument().square() + 1)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&as_arctangent(call))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        (1.0 / (arguments[0] + 0.0)).atan()
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Same(as_arctangent(call)))
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range()
    }

    fn interval(&self, _: &Call) -> Interval {
        Interval::ALL.rising(f64::atan)
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        Arctangent.pole(arguments)
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(as_arctangent(call))
    }
}

//! The constant `pi`: a function of no arguments.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::symbolic::scalar::function::{Call, Function, Nature, Range};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

pub struct Pi;

impl Function for Pi {
    fn name(&self) -> &'static str {
        "pi"
    }

    fn rank(&self) -> u8 {
        0
    }

    fn value(&self, _: &[Expr]) -> Expr {
        Expr::pi()
    }

    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        Expr::zero()
    }

    fn enclose(&self, _: &Call, at: &Encloser) -> Option<Complex> {
        Some(elementary::pi(at.precision).into())
    }

    fn form(&self, _: &Call) -> Form {
        Form::symbol("pi")
    }

    fn range(&self, _: &Call) -> Range {
        Range::NonNegative
    }

    fn nature(&self, _: &Call) -> Nature {
        Nature::Transcendental
    }
}

impl Expr {
    pub fn pi() -> Expr {
        Call::new(&Pi, []).expr()
    }

    /// `q`, if it is `q*pi`.
    pub fn as_multiple_of_pi(&self) -> Option<Rational> {
        self.as_multiple_of_atom().filter(|(_, atom)| atom.is::<Pi>()).map(|(q, _)| q)
    }
}

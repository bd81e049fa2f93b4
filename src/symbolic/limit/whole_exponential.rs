//! An exponential that is not split by the terms of its exponent, each of which may grow faster than their sum.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::form::Form;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

pub struct WholeExponential;

impl Function for WholeExponential {
    fn name(&self) -> &'static str {
        "whole exponential"
    }

    fn rank(&self) -> u8 {
        2
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        if arguments[0].summands().len() <= 1 {
            arguments[0].exp()
        } else {
            Call::new(&WholeExponential, arguments).expr()
        }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&call.argument().exp())
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Exp(call.argument().clone()))
    }

    fn form(&self, call: &Call) -> Form {
        Form::Call("exp", vec![call.argument().form()])
    }

    fn range(&self, call: &Call) -> Range {
        if call.argument().is_evidently_real() { Range::NonNegative } else { Range::Complex }
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().exp())
    }
}

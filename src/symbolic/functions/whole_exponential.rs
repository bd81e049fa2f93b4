//! An exponential that is not split by the terms of its exponent, each of which may grow faster than their sum.

use super::Exponential;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::form::Form;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};

pub struct WholeExponential;

impl WholeExponential {
    fn gathered(p: &Expr, divisor: &Expr, is_chosen: impl Fn(&Atom) -> bool) -> Expr {
        let term = |[monomial, c]: [Expr; 2]| match monomial.total_exponent() - divisor.total_exponent() {
            exponent if exponent.is_zero() => c,
            exponent => c * Call::new(&WholeExponential, [exponent]).expr(),
        };
        Expr::sum(p.grouped(is_chosen).into_iter().map(term))
    }

    /// A polynomial over a product of exponentials, with one of these in each term.
    pub fn in_terms(p: &Expr, divisor: &Expr) -> Expr {
        WholeExponential::gathered(p, divisor, |atom| !atom.is_constant() && atom.exponent().is_some())
    }

    /// The same value with one exponential in each term, whose ball is much narrower than those of its factors.
    pub fn merged(f: &Expr) -> Expr {
        let is_chosen = |atom: &Atom| atom.is::<Exponential>() && !atom.is_number();
        let f =
            f.replace(&mut |atom| (!is_chosen(atom)).then(|| atom.with_arguments(&mut WholeExponential::merged))?);
        let [first, _] = f.denominator().grouped(is_chosen).remove(0);
        let [top, bottom] =
            [f.numerator(), f.denominator()].map(|side| WholeExponential::gathered(&side, &first, is_chosen));
        top / bottom
    }
}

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
        elementary::exp(&at.scalar(call.argument())?)
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Exp(call.argument().clone()))
    }

    fn form(&self, call: &Call) -> Form {
        Form::Call("exp", vec![call.argument().form()])
    }

    fn interval(&self, call: &Call) -> Interval {
        call.argument().interval().rising(f64::exp).meet(Interval::NONNEGATIVE)
    }

    fn range(&self, call: &Call) -> Range {
        if call.argument().is_evidently_real() { Range::NonNegative } else { Range::Complex }
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().exp())
    }
}

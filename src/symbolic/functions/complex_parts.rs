//! `re` and `im` of a function whose parts depend on where its symbols lie, such as `sqrt(x)`.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::error::OrRaise;
use crate::symbolic::scalar::function::{Call, Function, Range};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};

/// The argument is an atom.
#[derive(Clone, Copy, PartialEq)]
pub enum ComplexPart {
    Real,
    Imaginary,
}

impl ComplexPart {
    /// The atom written as `re(atom) + I*im(atom)`.
    pub(super) fn named(atom: &Atom) -> Expr {
        let [re, im] = [&ComplexPart::Real, &ComplexPart::Imaginary].map(|part| Call::new(part, [atom.expr()]).expr());
        re + Expr::imaginary_unit() * im
    }
}

impl Function for ComplexPart {
    fn name(&self) -> &'static str {
        ["re", "im"][*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].with_parts_named().cartesian().or_raise()[*self as usize].clone()
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        self.value(&[call.argument().derivative(x)])
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let Complex { re, im } = at.scalar(call.argument())?;
        Some(if *self == ComplexPart::Real { re } else { im }.into())
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if *self == ComplexPart::Real { arguments[0] } else { arguments[0] * 0.0 }
    }

    fn range(&self, _: &Call) -> Range {
        Range::Real
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let imaginary = || Call::new(&ComplexPart::Imaginary, call.arguments.clone()).expr();
        (*self == ComplexPart::Real).then(|| call.argument() - Expr::imaginary_unit() * imaginary())
    }
}

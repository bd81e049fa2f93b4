//! `(-1)^n` for an integer `n`, whose square is 1.

use super::{Conic, Part, Power, Trigonometric};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::form::Form;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe, Relation};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

/// Its argument is a product of distinct atoms.
pub struct Alternating;

/// For a polynomial over Z in integers.
pub fn alternating(n: &Expr) -> Expr {
    let of_term = |term: Expr| {
        let atoms = Expr::product(term.atoms().iter().map(|atom| atom.expr()));
        match term.signed_content().numer().bit(0) {
            false => Expr::one(),
            true if atoms.is_one() => (-1).into(),
            true => Call::new(&Alternating, [atoms]).expr(),
        }
    };
    Expr::product(n.terms().into_iter().map(of_term))
}

impl Expr {
    /// With each `(-1)^n` whose exponent is no longer known to be an integer as an ordinary power.
    pub fn with_signs_as_powers(&self) -> Expr {
        self.rewrite(&mut |atom| Alternating.definition(atom.call_of::<Alternating>()?.1))
    }

    /// With each power `(-1)^n` of a symbol that is known to be an integer as such a sign.
    pub fn with_powers_as_signs(&self) -> Expr {
        self.replace(&mut |atom| {
            let [base, n] = &atom.call_of::<Power>()?.1.arguments[..] else { return None };
            (*base == (-1).into() && n.is_evidently_integer()).then(|| alternating(n))
        })
    }
}

fn as_cosine(call: &Call) -> Expr {
    Trigonometric::new(Conic::Circular, Part::Cosine).as_it_stands(&(Expr::pi() * call.argument()))
}

impl Function for Alternating {
    fn name(&self) -> &'static str {
        "alternating sign"
    }

    fn rank(&self) -> u8 {
        3
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Expr::from(-1).power(&arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) * Expr::imaginary_unit() * Expr::pi() * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&as_cosine(call))
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        self.definition(call).map(Recipe::Same)
    }

    fn form(&self, call: &Call) -> Form {
        Form::from(-1).power(call.argument())
    }

    fn range(&self, _: &Call) -> Range {
        Range::Real
    }

    fn interval(&self, _: &Call) -> Interval {
        Interval::UNIT
    }

    fn is_integer(&self, _: &Call) -> bool {
        true
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        (!call.argument().is_evidently_integer())
            .then(|| Call::new(&Power, [(-1).into(), call.argument().clone()]).expr())
    }

    fn relation(&self, _: &Call) -> Option<Relation> {
        Some(Relation::binomial(2, Expr::one()))
    }
}

//! `exp`. Each term `(p/q)*m` of the argument gives the factor `exp(m/q)^p`, so products need no rule of their own.

use super::alternating::alternating;
use super::{Conic, Entry, Inverse, Logarithm, Radical};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::integer::{Int, Rational};
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe, Relation};
use crate::symbolic::scalar::{Encloser, Expr, HIGHEST_MERGED_POWER, Symbol};
use num_traits::{Signed, ToPrimitive};

pub const EXP: Entry = Entry::new(
    "exp",
    &Exponential,
    "The exponential; `e^u` means the same unless `u` is a number.",
    &[("exp(2x) - exp(x)^2", "0")],
)
.holding_off_the_axis();

/// A call stands for `exp(argument/index)`.
pub struct Exponential;

impl Exponential {
    pub fn exponent(call: &Call) -> Expr {
        call.argument() / i64::from(call.index)
    }

    /// `q`, if the call is `exp(I*pi*q)`.
    pub fn turn(call: &Call) -> Option<Rational> {
        let [real, imaginary] = call.argument().split_imaginary_unit()?;
        Some(&imaginary.as_multiple_of_pi().filter(|_| real.is_zero())? / &call.index.into())
    }

    /// `exp(q*kernel)`, with no special value looked for.
    pub(super) fn as_it_stands(q: &Rational, kernel: &Expr) -> Expr {
        let small = |n: &Int| n.abs().to_u32().filter(|&n| n <= HIGHEST_MERGED_POWER);
        let index = small(q.denom()).unwrap_or(1);
        let power = small(q.numer()).unwrap_or(1);
        let argument = kernel * Expr::from(&q.abs() * &Rational::ratio(index.into(), power.into()));
        let atom = Call { function: &Exponential, arguments: vec![argument], index }.expr();
        atom.pow(if q.is_negative() { -i64::from(power) } else { power.into() })
    }

    fn of_term(term: &Expr) -> Expr {
        let q = term.signed_content();
        let kernel = term.primitive();
        if let Some(base) = kernel.as_atom().and_then(|atom| atom.argument_of::<Logarithm>()) {
            return Radical::Principal.power(base, &q);
        }
        if let Some((inverse, _)) = kernel.as_atom().and_then(|atom| atom.call_of::<Inverse>())
            && inverse.conic() == Conic::Hyperbolic
            && q.as_integer().is_some()
            && let Some([cosine, sine]) = Conic::Hyperbolic.of_inverse(term)
        {
            return cosine + sine;
        }
        if let Some([_, angle]) = term.split_imaginary_unit().filter(|[real, _]| real.is_zero()) {
            if let Some(turn) = angle.as_multiple_of_pi() {
                return Expr::root_of_unity(&turn);
            }
            if let turns = &angle / Expr::pi()
                && turns.is_evidently_integer()
            {
                return alternating(&turns);
            }
            if let Some([cosine, sine]) = Conic::Circular.of_inverse(&angle) {
                return cosine + Expr::imaginary_unit() * sine;
            }
        }
        Exponential::as_it_stands(&q, &kernel)
    }
}

impl Function for Exponential {
    fn name(&self) -> &'static str {
        "exp"
    }

    fn rank(&self) -> u8 {
        2
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].exp()
    }

    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        (change(call.argument()) / i64::from(call.index)).exp()
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        Exponential::exponent(call).derivative(x) * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let exponent = Exponential::exponent(call);
        match exponent.as_rational() {
            Some(q) => elementary::exp_of_rational(q, at.precision),
            None => elementary::exp(&at.scalar(&exponent)?),
        }
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        (arguments[0] / f64::from(call.index)).exp()
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Exp(Exponential::exponent(call)))
    }

    fn interval(&self, call: &Call) -> Interval {
        Exponential::exponent(call).interval().rising(f64::exp).meet(Interval::NONNEGATIVE)
    }

    fn of_same_sign(&self, _: &Call) -> Option<Expr> {
        Some(Expr::one())
    }

    fn range(&self, call: &Call) -> Range {
        if call.argument().is_evidently_real() { Range::NonNegative } else { Range::Complex }
    }

    fn nature(&self, call: &Call) -> Nature {
        match call.argument() {
            u if u.has_only_symbols() => Nature::Transcendental,
            _ if Exponential::turn(call).is_some() => Nature::Number,
            _ => Nature::Unknown,
        }
    }

    fn relation(&self, call: &Call) -> Option<Relation> {
        Exponential::turn(call).filter(|turn| *turn == Rational::ratio(1, call.index.into()))?;
        Some(Relation::binomial(call.index, (-1).into()))
    }
}

impl Expr {
    pub fn exp(&self) -> Expr {
        Expr::product(self.summands().iter().map(Exponential::of_term))
    }
}

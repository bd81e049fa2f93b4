//! The principal logarithm. Symbols are real, so `log(exp(x))` is `x`.

use super::{Entry, Exponential, Extra, Radical};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::raise;
use crate::algebra::factor::integers::perfect_power;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use std::cmp::Ordering;

pub const LOG: Entry = Entry::new(
    "log",
    &Logarithm,
    "The principal logarithm: natural, or to the base `k`.",
    &[("log(8) - log(2)", "2*log(2)"), ("log(8, 4)", "3/2")],
)
.aliases(&["ln"])
.with(Extra::After);

pub struct Logarithm;

impl Function for Logarithm {
    fn name(&self) -> &'static str {
        "log"
    }

    fn rank(&self) -> u8 {
        7
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments.get(1).map_or_else(|| arguments[0].log(), |base| arguments[0].log() / base.log())
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) / call.argument()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        elementary::log(&at.near_negative_axis(call.argument())?)
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        arguments[0].ln()
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Log(call.argument().clone()))
    }

    fn interval(&self, call: &Call) -> Interval {
        call.argument().interval().meet(Interval::NONNEGATIVE).rising(f64::ln)
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        call.arguments.clone()
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument() - 1)
    }

    fn range(&self, call: &Call) -> Range {
        if call.argument().is_evidently_nonnegative() { Range::Real } else { Range::Complex }
    }

    fn nature(&self, call: &Call) -> Nature {
        if call.argument().has_only_symbols() { Nature::Transcendental } else { Nature::Unknown }
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        Some(arguments.get(1).map_or_else(|| arguments[0].clone(), |base| &arguments[0] * base * (base - 1)))
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        argument.may_meet_negative_axis()
    }
}

/// By modulus and angle, if the two parts of the number show their signs.
fn of_complex_number(z: &Expr) -> Option<Expr> {
    let [a, b] = z.split_imaginary_unit().filter(|[_, b]| !b.is_zero() && z.is_algebraic_number())?;
    let quarter = Expr::pi() * b.evident_sign()? as i64 / 2;
    let angle = match a.evident_sign()? {
        Ordering::Equal => quarter,
        Ordering::Greater => (&b / &a).atan(),
        Ordering::Less => (&b / &a).atan() + quarter * 2,
    };
    Some((a.square() + b.square()).log() / 2 + Expr::imaginary_unit() * angle)
}

/// With one factor taken out: a real exponential, a positive root in a monomial, or a lone principal root.
fn with_factor_apart(u: &Expr) -> Option<Expr> {
    let fraction = u.fraction();
    let (above, below) = (fraction.numerator.valuations(), fraction.denominator.valuations());
    fraction.atoms.iter().enumerate().filter(|&(i, _)| above[i] != below[i]).find_map(|(i, atom)| {
        let is_positive = || atom.range() == Range::NonNegative;
        let logarithm = match (atom.call_of::<Exponential>(), atom.call_of::<Radical>()) {
            (Some((_, call)), _) if is_positive() => Exponential::exponent(call),
            (_, Some((Radical::Principal, call)))
                if u.size() == 1 && (atom.is_number() && is_positive() || u.as_atom().is_some()) =>
            {
                call.argument().log() / i64::from(call.index)
            }
            _ => return None,
        };
        let exponent = i64::from(above[i]) - i64::from(below[i]);
        Some(logarithm * exponent + (u / atom.expr().pow(exponent)).log())
    })
}

impl Expr {
    pub fn log(&self) -> Expr {
        if self.is_zero() {
            raise(error!(Math, "the logarithm of 0 is not defined"))
        }
        if self.is_one() {
            return Expr::zero();
        }
        if self.evident_sign() == Some(Ordering::Less) {
            return (-self).log() + Expr::imaginary_unit() * Expr::pi();
        }
        if let Some(q) = self.as_rational() {
            let Some(n) = q.as_integer() else { return self.numerator().log() - self.denominator().log() };
            let (root, exponent) = if n.bits() < 2000 { perfect_power(n, 1) } else { (n.clone(), 1) };
            return Call::new(&Logarithm, [root.into()]).expr() * exponent as i64;
        }
        let special = of_complex_number(self).or_else(|| with_factor_apart(self));
        special.unwrap_or_else(|| Call::new(&Logarithm, [self.clone()]).expr())
    }
}

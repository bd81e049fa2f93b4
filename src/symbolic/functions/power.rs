//! `b^u` for an exponent that is not rational.
//!
//! It is `exp(u*log(b))`, but stays a function of its own where the base may be 0 or negative: once `u` gets a
//! rational value, it follows the rule for roots.

use super::alternating::alternating;
use super::{Exponential, Logarithm};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Signs, Symbol};
use std::cmp::Ordering;

/// The arguments are the base and the exponent.
pub struct Power;

impl Power {
    fn logarithm(call: &Call) -> Expr {
        &call.arguments[1] * call.argument().log()
    }
}

impl Function for Power {
    fn name(&self) -> &'static str {
        "power"
    }

    fn rank(&self) -> u8 {
        3
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].power(&arguments[1])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        Power::logarithm(call).derivative(x) * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        elementary::exp(
            &elementary::log(&at.near_negative_axis(call.argument())?)?.mul(&at.scalar(&call.arguments[1])?),
        )
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if arguments[0] < 0.0 { f64::NAN } else { arguments[0].powf(arguments[1]) }
    }

    fn series(&self, call: &Call, x: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let base = call.argument().clone();
        let exponent = call.arguments[1].clone();
        Some(if exponent.depends_on(x) {
            Recipe::Exp(Power::logarithm(call))
        } else {
            Recipe::Power { base, exponent, keeps_real: false }
        })
    }

    fn form(&self, call: &Call) -> Form {
        call.argument().form().power(call.arguments[1].form())
    }

    fn interval(&self, call: &Call) -> Interval {
        // A whole power of a negative base is real too.
        if call.arguments[1].is_evidently_integer() && !call.argument().is_evidently_nonnegative() {
            return Interval::ALL;
        }
        Power::logarithm(call).interval().rising(f64::exp).meet(Interval::NONNEGATIVE)
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        vec![call.argument().clone()]
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        call.argument().is_evidently_nonnegative().then(|| call.argument().clone())
    }

    fn range(&self, call: &Call) -> Range {
        let is_real = call.argument().is_evidently_nonnegative() && call.arguments[1].is_evidently_real();
        if is_real { Range::NonNegative } else { Range::Complex }
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(Power::logarithm(call).exp())
    }
}

impl Expr {
    /// For a single term: the sum of the exponents of its exponentials and powers.
    pub fn total_exponent(&self) -> Expr {
        Expr::sum(self.factors().unwrap_or_default().into_iter().filter_map(|(atom, e)| Some(atom.exponent()? * e)))
    }

    /// Raises it to any exponent, rational or not.
    pub fn power(&self, exponent: &Expr) -> Expr {
        if let Some(q) = exponent.as_rational() {
            return self.pow_rational(q);
        }
        if self.is_zero() {
            let is_positive = exponent.rough_enclosure().is_some_and(|z| z.re.sign() == Some(Ordering::Greater))
                || exponent.signs() == Signs::POSITIVE;
            return if is_positive { Expr::zero() } else { raise(error!(Math, "0^({exponent}) is not defined")) };
        }
        if self.evident_sign() == Some(Ordering::Less) && exponent.is_evidently_integer() {
            return alternating(exponent) * (-self).power(exponent);
        }
        let logarithm = self.log();
        let may_vanish = logarithm.atoms().iter().any(|atom| atom.is::<Logarithm>() && !atom.is_constant());
        if !may_vanish && (exponent.is_constant() || self.evident_sign() != Some(Ordering::Less)) {
            return (exponent * logarithm).exp();
        }
        let whole = exponent.summands().into_iter().find(|term| term.as_integer().is_some()).unwrap_or_else(Expr::zero);
        let rest = exponent - &whole;
        let sign = if rest.leads_negative() { -1 } else { 1 };
        self.power(&whole) * Call::new(&Power, [self.clone(), rest * sign]).expr().pow(sign)
    }
}

impl Atom {
    /// `u`, if it is `exp(u)` or a power that stands for that.
    pub fn exponent(&self) -> Option<Expr> {
        let of_power = || self.call_of::<Power>().map(|(_, call)| Power::logarithm(call));
        self.call_of::<Exponential>().map(|(_, call)| Exponential::exponent(call)).or_else(of_power)
    }
}

//! The Gamma function and the factorial. A call stays as it was typed; its definition relates it to others.

use super::tail::Tail;
use super::{Conic, Entry, Polygamma, direction, float_by_balls};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::budget;
use crate::algebra::error::raise;
use crate::algebra::integer::{self, Rational};
use crate::algebra::special::gamma;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Signs, Symbol};
use num_traits::ToPrimitive;

pub const GAMMA: Entry = Entry::new(
    "GAMMA",
    &Gamma::Gamma,
    "The Gamma function. `gamma(u)` means the same unless `u` is a sum: `gamma` is also a symbol.",
    &[("GAMMA(5/2)", "3*sqrt(pi)/4")],
);
pub const FACTORIAL: Entry =
    Entry::new("factorial", &Gamma::Factorial, "`u!`, which is `GAMMA(u + 1)`.", &[("(n + 1)! == (n + 1)*n!", "true")]);

/// The shift and the multiple up to which a call is written in others.
pub(super) const LONGEST_SHIFT: i64 = 1000;
const HIGHEST_MULTIPLE: i64 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Gamma {
    Gamma,
    Factorial,
}

/// The quotient `GAMMA(u + count)/GAMMA(u)`, as a rational function of `u`.
pub fn rising_product(u: &Expr, count: i64) -> Expr {
    if count < 0 {
        return rising_product(&(u + count), -count).inverse();
    }
    Expr::product((0..count).map(|k| u + k))
}

/// `u*(u - 1)*...`, with `count` factors.
pub fn falling_product(u: &Expr, count: i64) -> Expr {
    rising_product(&(u - count + 1), count)
}

/// The integer part of its rational term, if that is of a modest size.
pub(super) fn whole_part(u: &Expr) -> Option<i64> {
    u.rational_term().floor().to_i64().filter(|shift| (-LONGEST_SHIFT..=LONGEST_SHIFT).contains(shift))
}

/// `k`, if it is `k*v` plus a rational, for a polynomial `v` without content.
pub(super) fn multiple(u: &Expr) -> Option<i64> {
    let moving = u - Expr::from(u.rational_term());
    Expr::from(moving.signed_content()).as_i64().filter(|k| (2..=HIGHEST_MULTIPLE).contains(k))
}

/// Stirling's series for the logarithm, as the argument grows.
pub(super) fn stirling(u: &Expr) -> Expr {
    (u - Expr::ratio(1, 2)) * u.log() - u + (Expr::pi() * 2).log() / 2 + Tail::Stirling.of(&u.inverse(), 0)
}

fn reflected(u: &Expr) -> Option<Expr> {
    let sine = Conic::Circular.sine(&(Expr::pi() * u));
    (!sine.is_zero()).then(|| Expr::pi() / sine / Gamma::of(&(-u + 1)))
}

impl Gamma {
    pub fn of(u: &Expr) -> Expr {
        let Some(q) = u.as_rational() else { return Call::new(&Gamma::Gamma, [u.clone()]).expr() };
        if let Some(n) = q.as_integer() {
            if *n <= 0.into() {
                raise(error!(Math, "GAMMA has a pole at {u}"))
            }
            return integer::factorial((n - 1u8).to_u64().unwrap_or(u64::MAX)).into();
        }
        let is_half = *q.denom() == 2.into();
        let Some(shift) =
            q.floor().to_i64().filter(|shift| (-LONGEST_SHIFT..=LONGEST_SHIFT).contains(shift) || is_half)
        else {
            return Call::new(&Gamma::Gamma, [u.clone()]).expr();
        };
        budget::admit_bits((shift as f64).abs() * ((shift as f64).abs() + 2.0).log2());
        let base = u - shift;
        rising_product(&base, shift) * if is_half { Expr::pi().sqrt() } else { Call::new(&Gamma::Gamma, [base]).expr() }
    }

    pub fn factorial(u: &Expr) -> Expr {
        match u.as_integer() {
            Some(n) if *n < 0.into() => raise(error!(Math, "a negative integer has no factorial")),
            _ if u.as_rational().is_some() => Gamma::of(&(u + 1)),
            _ => Call::new(&Gamma::Factorial, [u.clone()]).expr(),
        }
    }

    /// The argument of the Gamma function that a call stands for.
    pub fn argument(self, call: &Call) -> Expr {
        call.argument() + i64::from(self == Gamma::Factorial)
    }
}

impl Function for Gamma {
    fn name(&self) -> &'static str {
        if *self == Gamma::Gamma { "GAMMA" } else { "factorial" }
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        if *self == Gamma::Gamma { Gamma::of(&arguments[0]) } else { Gamma::factorial(&arguments[0]) }
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) * Polygamma::of(0, &self.argument(call)) * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        gamma::gamma(&at.scalar(&self.argument(call))?)
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(gamma::gamma, arguments[0] + f64::from(*self == Gamma::Factorial))
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let u = &self.argument(call);
        let approach = approach();
        Some(Recipe::Same(match &approach.limit {
            _ if *self == Gamma::Factorial => Gamma::of(u),
            Some(c) => match c.as_i64() {
                Some(pole @ ..=0) => Gamma::of(&(u + (1 - pole))) / rising_product(u, 1 - pole),
                _ => return Some(Recipe::Taylor),
            },
            None if direction(&approach)? > 0 => stirling(u).exp(),
            None => reflected(u)?,
        }))
    }

    fn range(&self, call: &Call) -> Range {
        self.argument(call).range()
    }

    fn interval(&self, call: &Call) -> Interval {
        if self.argument(call).interval().low >= 0.0 {
            Interval { low: 0.88, high: f64::INFINITY }
        } else {
            Interval::ALL
        }
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        (self.argument(call).signs() == Signs::POSITIVE).then(Expr::one)
    }

    /// By the recurrence, the reflection and Gauss's multiplication formula.
    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = &self.argument(call);
        if let Some(q) = u.as_rational().filter(|q| q.floor() == 0.into()) {
            let third = || Gamma::of(&Expr::ratio(1, 3));
            return match q {
                _ if *q > Rational::ratio(1, 2) => reflected(u),
                _ if *q == Rational::ratio(1, 6) => {
                    Some(third().square() * (Expr::from(3) / Expr::pi()).sqrt() / Expr::from(2).root(3))
                }
                _ => None,
            };
        }
        match whole_part(u)? {
            0 if *self == Gamma::Factorial => Some(Gamma::of(u)),
            0 if u.leads_negative() => reflected(u),
            0 => {
                let k = multiple(u)?;
                let scale = (Expr::pi() * 2).pow_rational(&Rational::ratio(1 - k, 2))
                    * Expr::from(k).power(&(u - Expr::ratio(1, 2)));
                Some(scale * Expr::product((0..k).map(|j| Gamma::of(&((u + j) / k)))))
            }
            shift => Some(rising_product(&(u - shift), shift) * Gamma::of(&(u - shift))),
        }
    }
}

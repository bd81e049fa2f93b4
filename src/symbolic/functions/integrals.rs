//! The functions that are defined as integrals: of `exp(-u^2)`, and of an exponential, a sine or a cosine over `u`.

use super::tail::Tail;
use super::{Conic, Entry, Logarithm, direction, float_by_balls};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::raise;
use crate::algebra::special::integrals;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};
use std::cmp::Ordering;

pub const ERF: Entry = Entry::new(
    "erf",
    &Erf,
    "The error function: the integral of `2*exp(-u^2)/sqrt(pi)` from 0.",
    &[("approx(erf(1), 5)", "0.84270")],
);
pub const ERFI: Entry = Entry::new("erfi", &Erfi, "`erf(I*u)/I`.", &[("erf(2I)", "I*erfi(2)")]);
pub const EI: Entry = Entry::new(
    "Ei",
    &Ei,
    "The exponential integral, which is real for a negative `u` too.",
    &[("diff(Ei(x))", "exp(x)/x")],
);
pub const LI: Entry =
    Entry::new("li", &Li, "The logarithmic integral, `Ei(log(u))`.", &[("approx(li(1000), 5)", "177.61")]);
pub const SI: Entry = Entry::new("Si", &Si, "The integral of `sin(u)/u` from 0.", &[("Si(-x)", "-Si(x)")]);
pub const CI: Entry =
    Entry::new("Ci", &Ci, "The integral of `cos(u)/u` that vanishes at infinity.", &[("diff(Ci(2x))", "cos(2*x)/x")]);
pub const SHI: Entry = Entry::new("Shi", &Shi, "The integral of `sinh(u)/u` from 0.", &[("Si(I*x)", "I*Shi(x)")]);
pub const CHI: Entry = Entry::new(
    "Chi",
    &Chi,
    "The integral of `cosh(u)/u` that starts as `log(u) + euler_gamma`. Before a sum, `Chi` is a symbol.",
    &[("diff(Chi(x))", "cosh(x)/x")],
);

#[derive(Clone, Copy, PartialEq)]
pub enum Integral {
    Erf,
    Erfi,
    Ei,
    Li,
    Si,
    Ci,
    Shi,
    Chi,
}

use Integral::{Chi, Ci, Ei, Erf, Erfi, Li, Shi, Si};

impl Integral {
    /// For an odd one: the function `g` with `f(I*u) = I*g(u)`.
    fn turned(self) -> Option<Integral> {
        [(Erf, Erfi), (Erfi, Erf), (Si, Shi), (Shi, Si)].into_iter().find(|pair| pair.0 == self).map(|pair| pair.1)
    }

    fn conic(self) -> Conic {
        if matches!(self, Si | Ci) { Conic::Circular } else { Conic::Hyperbolic }
    }

    pub fn of(self, u: &Expr) -> Expr {
        const ALL: &[Integral; 8] = &[Erf, Erfi, Ei, Li, Si, Ci, Shi, Chi];
        if self.pole(std::slice::from_ref(u)).is_some_and(|pole| pole.is_zero()) {
            raise(error!(Math, "{} has a pole at {u}", self.name()))
        }
        match (self.turned(), u.split_imaginary_unit()) {
            _ if u.is_zero() => Expr::zero(),
            (Some(_), _) if u.leads_negative() => -self.of(&-u),
            (Some(other), Some([real, v])) if real.is_zero() => Expr::imaginary_unit() * other.of(&v),
            _ if matches!(self, Ci | Chi) && u.evident_sign() == Some(Ordering::Less) => {
                self.of(&-u) + Expr::imaginary_unit() * Expr::pi()
            }
            _ if self == Ei
                && let Some(v) = u.as_atom().and_then(Atom::argument_of::<Logarithm>) =>
            {
                Li.of(v)
            }
            _ => Call::new(&ALL[self as usize], [u.clone()]).expr(),
        }
    }

    fn ball(self, z: &Complex) -> Option<Complex> {
        match self {
            Erf => integrals::erf(z),
            Erfi => integrals::erfi(z),
            Ei => integrals::ei(z),
            Li => integrals::ei(&elementary::log(z)?),
            Si => integrals::si(z),
            Ci => integrals::ci(z),
            Shi => integrals::shi(z),
            Chi => integrals::chi(z),
        }
    }

    /// For a large positive `u`; `Ei` also for a negative one.
    fn far_out(self, u: &Expr) -> Expr {
        let waves = || {
            let [first, second] = [0, 1].map(|k| Tail::EveryOtherFactorial.of(&-u.pow(-2), k) / u.pow(k + 1));
            let (sine, cosine) = (Conic::Circular.sine(u), Conic::Circular.cosine(u));
            [&first * &cosine + &second * &sine, first * sine - second * cosine]
        };
        let gaussian =
            |square: Expr| square.exp() * Tail::OddProducts.of(&(square * 2).inverse(), 0) / u / Expr::pi().sqrt();
        match self {
            Erf => -gaussian(-u.square()) + 1,
            Erfi => gaussian(u.square()),
            Ei | Li => u.exp() * Tail::Factorials.of(&u.inverse(), 0) / u,
            Si => Expr::pi() / 2 - &waves()[0],
            Ci => waves()[1].clone(),
            Shi => (Ei.far_out(u) - Ei.far_out(&-u)) / 2,
            Chi => (Ei.far_out(u) + Ei.far_out(&-u)) / 2,
        }
    }
}

fn of_logarithm(call: &Call) -> Expr {
    Call::new(&Ei, [call.argument().log()]).expr()
}

impl Function for Integral {
    fn name(&self) -> &'static str {
        ["erf", "erfi", "Ei", "li", "Si", "Ci", "Shi", "Chi"][*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        self.of(&arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let u = call.argument();
        u.derivative(x)
            * match self {
                Erf => (-u.square()).exp() * 2 / Expr::pi().sqrt(),
                Erfi => u.square().exp() * 2 / Expr::pi().sqrt(),
                Ei => u.exp() / u,
                Li => u.log().inverse(),
                Si | Shi => self.conic().sine(u) / u,
                Ci | Chi => self.conic().cosine(u) / u,
            }
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        self.ball(&at.near_negative_axis(call.argument())?)
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        float_by_balls(|z| self.ball(z), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let u = call.argument();
        let approach = approach();
        // Off the real axis, the negative one is a cut.
        let is_real = u.has_real_constants();
        let sign = -self.conic().sign();
        Some(Recipe::Same(match (self, &approach.limit) {
            (Li, limit) if limit.as_ref().is_none_or(Expr::is_zero) => {
                (is_real && direction(&approach)? > 0).then(|| Ei.far_out(&u.log()))?
            }
            (Li, Some(c)) if c.is_one() => {
                let size = u.log().square().log() / 2;
                Expr::euler_gamma() + size + Tail::Exponential.of(&u.log(), 0)
            }
            (Ei, Some(c)) if c.is_zero() => {
                let logarithm = if is_real { u.square().log() / 2 } else { u.log() };
                Expr::euler_gamma() + logarithm + Tail::Exponential.of(u, 0)
            }
            (Si | Shi, Some(c)) if c.is_zero() => Tail::Sine.of(u, sign),
            (Ci | Chi, Some(c)) if c.is_zero() => Expr::euler_gamma() + u.log() + Tail::Cosine.of(u, sign),
            (Ci | Chi, Some(c)) if is_real && c.known_sign() == Some(Ordering::Less) => {
                self.of(&-u) + Expr::imaginary_unit() * Expr::pi()
            }
            (_, Some(c)) => {
                let is_off_cut = is_real || c.rough_enclosure().is_some_and(|z| !self.may_meet_cut(&z));
                return is_off_cut.then_some(Recipe::Integral);
            }
            (Ei, None) => (direction(&approach).is_some() && is_real).then(|| self.far_out(u))?,
            (Ci | Chi, None) if direction(&approach)? < 0 => {
                is_real.then(|| self.far_out(&-u) + Expr::imaginary_unit() * Expr::pi())?
            }
            // The error function has one series in a whole sector.
            (Erf, None) if let Some(side) = approach.lead.known_sign() => {
                self.far_out(&(u * side as i64)) * side as i64
            }
            (Erfi, None) if (&approach.lead * Expr::imaginary_unit()).known_sign().is_some() => {
                -Call::new(&Erf, [u * Expr::imaginary_unit()]).expr() * Expr::imaginary_unit()
            }
            (_, None) => {
                let side = direction(&approach)?;
                self.far_out(&(u * side)) * side
            }
        }))
    }

    fn range(&self, call: &Call) -> Range {
        match call.argument().range() {
            range if self.turned().is_some() => range,
            Range::Real if *self != Ei => Range::Complex,
            range => range.min(Range::Real),
        }
    }

    fn interval(&self, _: &Call) -> Interval {
        match self {
            Erf => Interval::UNIT,
            Si => Interval { low: -1.86, high: 1.86 },
            _ => Interval::ALL,
        }
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        if matches!(self, Li | Ci | Chi) { call.arguments.clone() } else { Vec::new() }
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        self.turned().map(|_| call.argument().clone())
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        self.turned().is_none().then(|| &arguments[0] - i64::from(*self == Li))
    }

    fn nature(&self, call: &Call) -> Nature {
        let u = call.argument();
        if u.has_only_symbols() && !u.is_constant() { Nature::Transcendental } else { Nature::Unknown }
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        match self {
            Li => Some(of_logarithm(call)),
            Shi if u.is_evidently_real() => Some((Ei.of(u) - Ei.of(&-u)) / 2),
            Chi if u.is_evidently_nonnegative() => Some((Ei.of(u) + Ei.of(&-u)) / 2),
            _ => None,
        }
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        self.turned().is_none() && argument.may_meet_negative_axis()
    }
}

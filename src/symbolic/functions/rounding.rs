//! `floor`, `ceil` and `sign`: real functions that are constant between their jumps.

use super::Entry;
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::{OrRaise, Result};
use crate::algebra::integer::Int;
use crate::symbolic::scalar::facts;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Signs, Symbol};

pub const FLOOR: Entry = Entry::new(
    "floor",
    &Rounding::Floor,
    "The greatest integer that is not above a real number.",
    &[("floor([-7/2, 100pi, x + 1])", "[-4, 314, floor(x) + 1]")],
);

pub const CEIL: Entry = Entry::new(
    "ceil",
    &Rounding::Ceil,
    "The least integer that is not below a real number.",
    &[("ceil(log(8)/log(2))", "3")],
)
.aliases(&["ceiling"]);

pub const SIGN: Entry =
    Entry::new("sign", &Rounding::Sign, "The sign of a real number: -1, 0 or 1.", &[("sign(pi - 22/7)", "-1")]);

#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    Floor,
    Ceil,
    Sign,
}

impl Expr {
    /// The function `sign`; `Expr::sign` decides one.
    pub fn signum(&self) -> Expr {
        Rounding::Sign.of(self).or_raise()
    }

    /// Of a real constant.
    pub fn floor(&self) -> Result<Int> {
        if let Some(q) = self.as_rational() {
            return Ok(q.floor());
        }
        self.require_real()?;
        let [near, _] = self.refine(|z| (z.re.radius_bits() < -3).then(|| z.re.nearest_integers()))?;
        let is_above = (self - Expr::from(near.clone())).try_sign()?.is_lt();
        Ok(near - u8::from(is_above))
    }
}

impl Atom {
    pub fn is_sign(&self) -> bool {
        matches!(self.call_of(), Some((Rounding::Sign, _)))
    }
}

impl Rounding {
    pub fn as_it_stands(self, u: Expr) -> Expr {
        Call::new([&Rounding::Floor, &Rounding::Ceil, &Rounding::Sign][self as usize], [u]).expr()
    }

    /// The floor or the ceiling of what is assumed to lie strictly between two integers in a row.
    fn by_assumptions(self, u: &Expr) -> Option<Expr> {
        let range = (facts::epoch() != 0 && u.is_evidently_real()).then(|| u.interval())?;
        let below = (range.high - range.low < 1.5).then(|| ((range.low + range.high) / 2.0).floor() as i64)?;
        let is_inside = (u - below).signs() == Signs::POSITIVE && (u - below - 1).signs() == Signs::NEGATIVE;
        is_inside.then(|| (below + i64::from(self == Rounding::Ceil)).into())
    }

    fn of(self, u: &Expr) -> Result<Expr> {
        u.require_real()?;
        Ok(match self {
            Rounding::Floor if u.is_constant() => u.floor()?.into(),
            Rounding::Ceil if u.is_constant() => (-(-u).floor()?).into(),
            Rounding::Sign if u.is_constant() => (u.try_sign()? as i64).into(),
            Rounding::Sign if let signs @ (Signs::POSITIVE | Signs::NEGATIVE) = u.signs() => {
                if signs == Signs::POSITIVE { 1 } else { -1 }.into()
            }
            Rounding::Sign => {
                self.as_it_stands(u / Expr::from(u.signed_content()))
                    * if u.signed_content().is_negative() { -1 } else { 1 }
            }
            _ => {
                let whole = Expr::sum(u.summands().into_iter().filter(Expr::is_evidently_integer));
                if whole.is_zero() {
                    self.by_assumptions(u).unwrap_or_else(|| self.as_it_stands(u.clone()))
                } else {
                    self.of(&(u - &whole))? + whole
                }
            }
        })
    }
}

impl Function for Rounding {
    fn name(&self) -> &'static str {
        ["floor", "ceil", "sign"][*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        self.of(&arguments[0]).or_raise()
    }

    /// Away from the jumps.
    fn derivative(&self, _: &Call, _: Symbol) -> Expr {
        Expr::zero()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let u = at.scalar(call.argument()).filter(Complex::is_real)?.re;
        let floor = |u: &Ball| {
            // The digits of a huge ball would fill the memory, and are not known anyway.
            if u.upper_bits() > u.precision.max(at.precision) as i64 + 64 {
                return None;
            }
            let [low, high] = u.sub(&Ball::dyadic(Int::ONE, -1, at.precision)).nearest_integers();
            (low == high).then_some(low)
        };
        let value = match self {
            Rounding::Floor => floor(&u)?,
            Rounding::Ceil => -floor(&u.neg())?,
            Rounding::Sign => (u.sign()? as i8).into(),
        };
        Some(Complex::integer(value, at.precision))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        match (self, arguments[0]) {
            (Rounding::Floor, u) => u.floor(),
            (Rounding::Ceil, u) => u.ceil(),
            (Rounding::Sign, 0.0) => 0.0,
            (Rounding::Sign, u) => u.signum(),
        }
    }

    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let Approach { limit, lead, .. } = call.argument().is_evidently_real().then(approach)?;
        if *self == Rounding::Sign {
            let u = call.argument();
            let sign = lead.known_sign().filter(|sign| sign.is_ne());
            return Some(Recipe::Same(sign.map_or_else(|| u.square().sqrt() / u, |sign| (sign as i64).into())));
        }
        let limit = limit.filter(Expr::is_constant)?;
        let value = self.of(&limit).ok()?;
        if !value.equals(&limit).ok()? {
            return Some(Recipe::Same(value));
        }
        let side = Rounding::Sign.of(&(call.argument() - limit)).ok()?;
        Some(Recipe::Same(value + (side + if *self == Rounding::Floor { -1 } else { 1 }) / 2))
    }

    fn interval(&self, call: &Call) -> Interval {
        let Interval { low, high } = call.argument().interval();
        Interval { low: self.float(call, &[low]), high: self.float(call, &[high]) }
    }

    fn is_integer(&self, _: &Call) -> bool {
        true
    }

    fn range(&self, _: &Call) -> Range {
        Range::Real
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        match self {
            Rounding::Ceil => Rounding::Floor.of(&-u).ok().map(|floor| -floor),
            // Anything else may be 0 on a whole interval.
            Rounding::Sign if u.has_only_symbols() => Some(u.square().sqrt() / u),
            _ => None,
        }
    }
}

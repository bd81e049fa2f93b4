//! The inverse sines and cosines, and the inverse hyperbolic tangent. Their logarithms fix their values on the cuts.

use super::arctangent::ANGLE_STEPS;
use super::{Conic, Entry, Part, Trigonometric, unity};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::raise;
use crate::algebra::integer::Rational;
use crate::algebra::special::inverse;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use Inverse::{Cosine, HyperbolicCosine, HyperbolicSine, HyperbolicTangent, Sine};
use std::cmp::Ordering;

pub const ASIN: Entry =
    Entry::new("asin", &Inverse::Sine, "The principal arcsine.", &[("asin(1/2)", "pi/6")]).aliases(&["arcsin"]);
pub const ACOS: Entry =
    Entry::new("acos", &Inverse::Cosine, "The principal arccosine.", &[("acos(cos(4))", "2*pi - 4")])
        .aliases(&["arccos"]);
pub const ASINH: Entry = Entry::new(
    "asinh",
    &Inverse::HyperbolicSine,
    "`log(u + sqrt(u^2 + 1))`.",
    &[("diff(asinh(x))", "1/sqrt(x^2 + 1)")],
)
.aliases(&["arcsinh", "arsinh"]);
pub const ACOSH: Entry =
    Entry::new("acosh", &Inverse::HyperbolicCosine, "`log(u + sqrt(u - 1)*sqrt(u + 1))`.", &[("acosh(1)", "0")])
        .aliases(&["arccosh", "arcosh"]);
pub const ATANH: Entry =
    Entry::new("atanh", &Inverse::HyperbolicTangent, "`(log(1 + u) - log(1 - u))/2`.", &[("tanh(atanh(x))", "x")])
        .aliases(&["arctanh", "artanh"]);

#[derive(Clone, Copy, PartialEq)]
pub enum Inverse {
    Sine,
    Cosine,
    HyperbolicSine,
    HyperbolicCosine,
    HyperbolicTangent,
}

fn half_turn() -> Expr {
    Expr::imaginary_unit() * Expr::pi()
}

/// The angle is guessed in floating point, and confirmed exactly.
fn known_arcsine(u: &Expr) -> Option<Expr> {
    if let Some((wave, call)) = u.as_atom().and_then(|atom| atom.call_of::<Trigonometric>())
        && wave.conic == Conic::Circular
        && wave.part != Part::Tangent
    {
        let angle = if wave.part == Part::Sine { call.argument().clone() } else { Expr::pi() / 2 - call.argument() };
        let turns = unity::nearest_half_turns(&angle)?;
        let sign = if turns.bit(0) { -1 } else { 1 };
        return Some((angle - Expr::pi() * Expr::from(turns)) * sign);
    }
    let z = u.is_algebraic_number().then(|| u.rough_enclosure())?.filter(Complex::is_real)?;
    let steps = z.re.to_f64().asin() / std::f64::consts::PI * ANGLE_STEPS as f64;
    let turn = ((steps - steps.round()).abs() < 1e-7).then(|| Rational::ratio(steps.round() as i64, ANGLE_STEPS))?;
    (unity::sine(&turn) - u).vanishes().ok()?.then(|| Expr::pi() * Expr::from(turn))
}

impl Inverse {
    pub fn conic(self) -> Conic {
        if matches!(self, Sine | Cosine) { Conic::Circular } else { Conic::Hyperbolic }
    }

    pub fn part(self) -> Part {
        match self {
            Sine | HyperbolicSine => Part::Sine,
            Cosine | HyperbolicCosine => Part::Cosine,
            HyperbolicTangent => Part::Tangent,
        }
    }

    /// The cosine and the sine of its value at `u`, each times the root of the second result.
    pub(super) fn point(self, u: &Expr) -> ([Expr; 2], Expr) {
        let root = self.radical(u);
        match self.part() {
            Part::Sine => ([root, u.clone()], Expr::one()),
            Part::Cosine => ([u.clone(), root], Expr::one()),
            Part::Tangent => ([Expr::one(), u.clone()], root),
        }
    }

    /// The derivative is 1 over this, up to sign.
    fn radical(self, u: &Expr) -> Expr {
        match self {
            Sine | Cosine => (-u.square() + 1).sqrt(),
            HyperbolicSine => (u.square() + 1).sqrt(),
            HyperbolicCosine if u.is_evidently_nonnegative() => (u.square() - 1).sqrt(),
            HyperbolicCosine => (u - 1).sqrt() * (u + 1).sqrt(),
            HyperbolicTangent => -u.square() + 1,
        }
    }

    fn as_it_stands(self, u: &Expr) -> Expr {
        const ALL: &[Inverse; 5] = &[Sine, Cosine, HyperbolicSine, HyperbolicCosine, HyperbolicTangent];
        Call::new(&ALL[self as usize], [u.clone()]).expr()
    }

    /// A real constant off its real domain, by the functions that are real there.
    fn on_the_cut(self, u: &Expr) -> Option<Expr> {
        let [above, below] = [(u - 1).evident_sign()?.is_gt(), (u + 1).evident_sign()?.is_lt()];
        let unit = Expr::imaginary_unit();
        match self {
            Sine if above => Some(Expr::pi() / 2 - unit * HyperbolicCosine.of(u)),
            Cosine if above || below => Some(Expr::pi() / 2 - Sine.of(u)),
            HyperbolicCosine if below => Some(self.of(&-u) + half_turn()),
            HyperbolicCosine if !above => Some(unit * Cosine.of(u)),
            HyperbolicTangent if above => Some(self.of(&u.inverse()) - half_turn() / 2),
            _ => None,
        }
    }

    fn special_value(self, u: &Expr) -> Option<Expr> {
        if self.conic() == Conic::Circular {
            let angle = if u.leads_negative() { -known_arcsine(&-u)? } else { known_arcsine(u)? };
            return Some(if self == Sine { angle } else { Expr::pi() / 2 - angle });
        }
        let (wave, call) = u.as_atom()?.call_of::<Trigonometric>()?;
        let v = call.argument();
        let is_undone = (wave.conic, wave.part) == (self.conic(), self.part()) && v.is_evidently_real();
        is_undone.then(|| if self == HyperbolicCosine { v.absolute() } else { v.clone() })
    }

    pub fn of(self, u: &Expr) -> Expr {
        let is_odd = self.part() != Part::Cosine;
        if is_odd && u.is_zero() {
            return Expr::zero();
        }
        let is_negative = u.evident_sign().map_or_else(|| u.leads_negative(), Ordering::is_lt);
        if is_odd && is_negative {
            return -self.of(&-u);
        }
        if self == HyperbolicTangent && u.is_one() {
            raise(error!(Math, "atanh has a pole at 1 and at -1"))
        }
        if let Some([_, v]) = u.split_imaginary_unit().filter(|[real, _]| real.is_zero() && is_odd) {
            let turned = match self {
                Sine => HyperbolicSine.of(&v),
                HyperbolicSine => Sine.of(&v),
                _ => v.atan(),
            };
            // On the cuts of the hyperbolic functions the two sides differ.
            if self == Sine
                || self == HyperbolicTangent
                || v.is_evidently_real() && v.interval().is_within(Interval::UNIT)
            {
                return Expr::imaginary_unit() * turned;
            }
        }
        self.special_value(u).or_else(|| self.on_the_cut(u)).unwrap_or_else(|| self.as_it_stands(u))
    }

    fn ball(self) -> fn(&Complex) -> Option<Complex> {
        match self {
            Sine => inverse::asin,
            Cosine => inverse::acos,
            HyperbolicSine => inverse::asinh,
            HyperbolicCosine => inverse::acosh,
            HyperbolicTangent => inverse::atanh,
        }
    }

    fn domain(self) -> Interval {
        match self {
            HyperbolicSine => Interval::ALL,
            HyperbolicCosine => Interval { low: 1.0, high: f64::INFINITY },
            _ => Interval::UNIT,
        }
    }
}

impl Function for Inverse {
    fn name(&self) -> &'static str {
        ["asin", "acos", "asinh", "acosh", "atanh"][*self as usize]
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        self.of(&arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) / self.radical(call.argument()) * if *self == Cosine { -1 } else { 1 }
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        self.ball()(&at.scalar(call.argument())?).or_else(|| at.scalar(&self.definition(call)?))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        [f64::asin, f64::acos, f64::asinh, f64::acosh, f64::atanh][*self as usize](arguments[0])
    }

    /// Near a branch point the half angle is small, and keeps the terms real.
    fn series(&self, call: &Call, x: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let u = call.argument();
        let approach = approach();
        let is_regular = |c: &Expr| match c.rough_enclosure() {
            Some(z) => !self.may_meet_cut(&z),
            None => !c.is_constant() && !c.depends_on(x),
        };
        let half = |gap: Expr| (gap / 2).sqrt();
        Some(Recipe::Same(match (self, approach.limit.as_ref()) {
            (_, Some(c)) if is_regular(c) => return Some(Recipe::Integral),
            (Sine, Some(c)) if let Some(side @ (1 | -1)) = c.as_i64() => {
                (Expr::pi() / 2 - Sine.of(&half(-u * side + 1)) * 2) * side
            }
            (HyperbolicCosine, Some(c)) if c.is_one() => HyperbolicSine.of(&half(u - 1)) * 2,
            (HyperbolicSine, None) if approach.lead.known_sign() == Some(Ordering::Less) => {
                -(self.radical(u) - u).log()
            }
            _ => self.definition(call)?,
        }))
    }

    fn range(&self, call: &Call) -> Range {
        let is_inside = |bound: &Expr| bound.known_sign().is_some_and(Ordering::is_ge);
        match call.argument().is_evidently_real() && self.real_domain(call).iter().all(is_inside) {
            true => Range::Real,
            false => Range::Complex,
        }
    }

    fn interval(&self, call: &Call) -> Interval {
        let u = call.argument().interval().meet(self.domain());
        if *self == Cosine {
            u.neg().rising(|u| (-u).acos()).meet(Interval::NONNEGATIVE)
        } else {
            u.rising(|u| self.float(call, &[u]))
        }
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        let u = call.argument();
        match self {
            HyperbolicSine => Vec::new(),
            HyperbolicCosine => vec![u - 1, u + 1],
            _ => vec![-u + 1, u + 1],
        }
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        Some(if self.part() == Part::Cosine { (u - 1).square() } else { u.clone() })
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        (*self == HyperbolicTangent).then(|| arguments[0].square() - 1)
    }

    fn nature(&self, call: &Call) -> Nature {
        if call.argument().has_only_symbols() { Nature::Transcendental } else { Nature::Unknown }
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        let unit = Expr::imaginary_unit();
        Some(match self {
            Sine if u.is_constant() && self.range(call) == Range::Real => (u / self.radical(u)).atan(),
            Sine => -&unit * (&unit * u + self.radical(u)).log(),
            Cosine => Expr::pi() / 2 - Sine.of(u),
            HyperbolicSine | HyperbolicCosine => (u + self.radical(u)).log(),
            HyperbolicTangent => ((u + 1).log() - (-u + 1).log()) / 2,
        })
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        let z = if *self == HyperbolicSine { argument.times_i() } else { argument.clone() };
        let sides = if *self == HyperbolicCosine { vec![z.plus(-1)] } else { vec![z.plus(1), z.neg().plus(1)] };
        sides.iter().any(Complex::may_meet_negative_axis)
    }
}

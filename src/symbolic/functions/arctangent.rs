//! The principal arctangent. Its branch cuts run along the imaginary axis, from `I` up and from `-I` down.

use super::{Conic, Entry, Part, Trigonometric, unity};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::error::raise;
use crate::algebra::integer::Rational;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

pub const ATAN: Entry =
    Entry::new("atan", &Arctangent, "The principal arctangent.", &[("atan(1)", "pi/4")]).aliases(&["arctan"]);

/// A multiple of the denominators of the angles that are recognised.
pub(super) const ANGLE_STEPS: i64 = 840;

pub struct Arctangent;

impl Function for Arctangent {
    fn name(&self) -> &'static str {
        "atan"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].atan()
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) / (call.argument().square() + 1)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        elementary::atan(&at.scalar(call.argument())?).or_else(|| at.scalar(&self.definition(call)?))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        arguments[0].atan()
    }

    fn series(&self, call: &Call, x: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let Approach { limit, lead, is_real } = approach();
        let is_regular = |c: &Expr| match c.rough_enclosure() {
            Some(z) => !self.may_meet_cut(&z),
            None => is_real || !c.is_constant() && !c.depends_on(x),
        };
        let side = || {
            let sign = if lead.is_constant() { lead.rough_enclosure()?.re.sign() } else { lead.known_sign() };
            sign.filter(|sign| sign.is_ne())
        };
        Some(match limit {
            Some(c) if is_regular(&c) => Recipe::Integral,
            None if let Some(sign) = side() => {
                Recipe::Same(Expr::pi() * sign as i64 / 2 - call.argument().inverse().atan())
            }
            None if !lead.is_constant() && !lead.depends_on(x) => raise(lead.unknown_sign()),
            None if !lead.is_constant() => return None,
            _ => Recipe::Same(self.definition(call)?),
        })
    }

    fn interval(&self, call: &Call) -> Interval {
        call.argument().interval().rising(f64::atan)
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().clone())
    }

    fn range(&self, call: &Call) -> Range {
        call.argument().range()
    }

    fn nature(&self, call: &Call) -> Nature {
        if call.argument().has_only_symbols() { Nature::Transcendental } else { Nature::Unknown }
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        Some(arguments[0].square() + 1)
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        let turned = call.argument() * Expr::imaginary_unit();
        Some(((-&turned + 1).log() - (turned + 1).log()) * Expr::imaginary_unit() / 2)
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        let one = Complex::integer(1, argument.precision());
        [one.add(&argument.times_i()), one.sub(&argument.times_i())].iter().any(Complex::may_meet_negative_axis)
    }
}

/// The angle is guessed in floating point, and confirmed exactly.
fn known_angle(u: &Expr) -> Option<Expr> {
    let z = u.is_algebraic_number().then(|| u.rough_enclosure())?.filter(Complex::is_real)?;
    let steps = z.re.to_f64().atan() / std::f64::consts::PI * ANGLE_STEPS as f64;
    let is_plausible = (steps - steps.round()).abs() < 1e-9 && 2 * (steps.round().abs() as i64) < ANGLE_STEPS;
    let turn = Rational::ratio(steps.round() as i64, ANGLE_STEPS);
    (is_plausible && unity::tangent(&turn) == *u).then(|| Expr::pi() * Expr::from(turn))
}

fn of_tangent(u: &Expr) -> Option<Expr> {
    let (wave, call) = u.as_atom()?.call_of::<Trigonometric>()?;
    let angle = call.argument();
    let turns =
        ((wave.conic, wave.part) == (Conic::Circular, Part::Tangent)).then(|| unity::nearest_half_turns(angle))??;
    Some(angle - Expr::pi() * Expr::from(turns))
}

impl Expr {
    pub fn atan(&self) -> Expr {
        if self.leads_negative() {
            return -(-self).atan();
        }
        if *self == Expr::imaginary_unit() {
            raise(error!(Math, "atan has a pole at {self}"))
        }
        known_angle(self).or_else(|| of_tangent(self)).unwrap_or_else(|| Call::new(&Arctangent, [self.clone()]).expr())
    }
}

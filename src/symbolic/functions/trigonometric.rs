//! Circular and hyperbolic functions. They stay as typed, but for signs, quarter turns and inverse functions.

use super::Arccotangent;
use super::alternating::alternating;
use super::{Arctangent, Entry, Inverse, Logarithm, Pi, unity};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::power;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use num_traits::{Signed, ToPrimitive};

const fn entry(conic: Conic, part: Part, summary: &'static str, examples: &'static [(&str, &str)]) -> Entry {
    let function = Trigonometric::new(conic, part);
    Entry::new(function.written(), function, summary, examples).holding_off_the_axis()
}

pub const SIN: Entry = entry(Conic::Circular, Part::Sine, "The sine.", &[("sin(pi/6)", "1/2")]);
pub const COS: Entry = entry(Conic::Circular, Part::Cosine, "The cosine.", &[("sin(x)^2 + cos(x)^2", "1")]);
pub const TAN: Entry = entry(Conic::Circular, Part::Tangent, "The tangent.", &[("sin(x)/cos(x)", "tan(x)")]);
pub const SINH: Entry = entry(Conic::Hyperbolic, Part::Sine, "The hyperbolic sine.", &[("diff(sinh(x))", "cosh(x)")]);
pub const COSH: Entry =
    entry(Conic::Hyperbolic, Part::Cosine, "The hyperbolic cosine.", &[("cosh(x) - exp(x)/2", "exp(-x)/2")]);
pub const TANH: Entry = entry(Conic::Hyperbolic, Part::Tangent, "The hyperbolic tangent.", &[("tanh(log(2))", "3/5")]);

/// The multiple of an inverse function up to which its sine and cosine are written out.
const HIGHEST_MULTIPLE: u32 = 64;

/// Whether `sin^2` is added to `cos^2`, or subtracted from it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Conic {
    Circular,
    Hyperbolic,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Part {
    Sine,
    Cosine,
    Tangent,
}

pub struct Trigonometric {
    pub conic: Conic,
    pub part: Part,
}

impl Conic {
    pub fn sign(self) -> i64 {
        if self == Conic::Circular { 1 } else { -1 }
    }

    pub(super) fn other(self) -> Conic {
        if self == Conic::Circular { Conic::Hyperbolic } else { Conic::Circular }
    }

    /// The cosine and the sine of a sum, from those of its two terms.
    pub fn add_angles(self, [a, b]: &[Expr; 2], [c, d]: &[Expr; 2]) -> [Expr; 2] {
        [a * c - b * d * self.sign(), a * d + b * c]
    }

    /// The cosine and the sine of a whole multiple of an angle, from its own.
    pub fn multiply_angle(self, point: &[Expr; 2], count: &Int) -> [Expr; 2] {
        let [cosine, sine] = power(point, &count.abs(), || [Expr::one(), Expr::zero()], |a, b| self.add_angles(a, b));
        [cosine, if count.is_negative() { -sine } else { sine }]
    }

    /// The cosine and the sine.
    pub fn point(self, u: &Expr) -> [Expr; 2] {
        [self.cosine(u), self.sine(u)]
    }

    /// The cosine and the sine of a whole multiple of an inverse function.
    pub(super) fn of_inverse(self, angle: &Expr) -> Option<[Expr; 2]> {
        let (k, atom) = angle.as_multiple_of_atom()?;
        let count = k.as_integer().filter(|count| count.abs() <= HIGHEST_MULTIPLE.into())?;
        let (point, norm) = match (atom.argument_of::<Arctangent>(), atom.call_of::<Inverse>()) {
            (Some(v), _) if self == Conic::Circular => ([Expr::one(), v.clone()], v.square() + 1),
            (_, Some((inverse, call))) if inverse.conic() == self => inverse.point(call.argument()),
            _ => return None,
        };
        let scale = norm.pow_rational(&Rational::new(&count.abs(), &(-2).into()));
        Some(self.multiply_angle(&point, count).map(|part| part * &scale))
    }

    pub fn sine(self, u: &Expr) -> Expr {
        Trigonometric::new(self, Part::Sine).of(u)
    }

    pub fn cosine(self, u: &Expr) -> Expr {
        Trigonometric::new(self, Part::Cosine).of(u)
    }

    pub fn tangent(self, u: &Expr) -> Expr {
        Trigonometric::new(self, Part::Tangent).of(u)
    }
}

impl Trigonometric {
    pub const fn new(conic: Conic, part: Part) -> &'static Trigonometric {
        const fn family(conic: Conic) -> [Trigonometric; 3] {
            [
                Trigonometric { conic, part: Part::Sine },
                Trigonometric { conic, part: Part::Cosine },
                Trigonometric { conic, part: Part::Tangent },
            ]
        }
        const ALL: &[[Trigonometric; 3]; 2] = &[family(Conic::Circular), family(Conic::Hyperbolic)];
        &ALL[conic as usize][part as usize]
    }

    const fn written(&self) -> &'static str {
        [["sin", "cos", "tan"], ["sinh", "cosh", "tanh"]][self.conic as usize][self.part as usize]
    }

    pub fn as_it_stands(&self, u: &Expr) -> Expr {
        Call::new(Trigonometric::new(self.conic, self.part), [u.clone()]).expr()
    }

    /// Its value, given the sine and the cosine.
    pub fn pick(&self, sine: Expr, cosine: Expr) -> Expr {
        match self.part {
            Part::Sine => sine,
            Part::Cosine => cosine,
            Part::Tangent => sine / cosine,
        }
    }

    pub fn in_exponentials(&self, u: &Expr) -> Expr {
        let unit = if self.conic == Conic::Circular { Expr::imaginary_unit() } else { Expr::one() };
        let [up, down] = [1, -1].map(|sign| (u * &unit * sign).exp());
        self.pick((&up - &down) / unit / 2, (up + down) / 2)
    }

    pub fn of(&self, u: &Expr) -> Expr {
        let is_even = self.part == Part::Cosine;
        if u.is_zero() {
            return i64::from(is_even).into();
        }
        if u.atoms().iter().any(Atom::is::<Arccotangent>) {
            return self.of(&u.without_arccotangents());
        }
        if u.leads_negative() {
            return self.of(&-u) * if is_even { 1 } else { -1 };
        }
        if let Some([_, v]) = u.split_imaginary_unit().filter(|[real, _]| real.is_zero()) {
            let turned = Trigonometric::new(self.conic.other(), self.part).of(&v);
            return if is_even { turned } else { turned * Expr::imaginary_unit() };
        }
        let special = match self.conic {
            Conic::Circular => self.of_turns(u).or_else(|| self.of_whole_turns(u)),
            Conic::Hyperbolic => self.of_logarithm(u),
        };
        special
            .or_else(|| self.conic.of_inverse(u).map(|[cosine, sine]| self.pick(sine, cosine)))
            .unwrap_or_else(|| self.as_it_stands(u))
    }

    /// For a rational multiple of pi, and for a sum with a multiple of `pi/2` among its terms.
    fn of_turns(&self, u: &Expr) -> Option<Expr> {
        let q = u.summands().iter().find_map(Expr::as_multiple_of_pi)?;
        let rest = u - Expr::pi() * Expr::from(q.clone());
        if rest.is_zero() {
            return Some([unity::sine, unity::cosine, unity::tangent][self.part as usize](&q));
        }
        let quarters = integer::modulo((&q + &q).as_integer()?, &4.into()).to_i64()?;
        if self.part == Part::Tangent {
            return Some(if quarters % 2 == 0 { self.of(&rest) } else { -self.of(&rest).inverse() });
        }
        let [cosine, sine] = self.conic.add_angles(&self.conic.point(&rest), &[unity::cosine(&q), unity::sine(&q)]);
        Some(self.pick(sine, cosine))
    }

    /// For a sum with `pi` times an integer among its terms.
    fn of_whole_turns(&self, u: &Expr) -> Option<Expr> {
        u.atoms().iter().find(|atom| atom.is::<Pi>())?;
        let turns =
            Expr::sum(u.summands().into_iter().map(|term| term / Expr::pi()).filter(Expr::is_evidently_integer));
        let rest = (!turns.is_zero()).then(|| self.of(&(u - Expr::pi() * &turns)))?;
        Some(if self.part == Part::Tangent { rest } else { rest * alternating(&turns) })
    }

    fn of_logarithm(&self, u: &Expr) -> Option<Expr> {
        u.as_multiple_of_atom().filter(|(_, atom)| atom.is::<Logarithm>())?;
        Some(self.in_exponentials(u))
    }
}

impl Function for Trigonometric {
    fn name(&self) -> &'static str {
        self.written()
    }

    fn rank(&self) -> u8 {
        4 + self.part as u8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        self.of(&arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let u = call.argument();
        let conic = self.conic;
        u.derivative(x)
            * match self.part {
                Part::Sine => conic.cosine(u),
                Part::Cosine => conic.sine(u) * -conic.sign(),
                Part::Tangent => self.as_it_stands(u).square() * conic.sign() + 1,
            }
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let z = at.scalar(call.argument())?;
        let [sine, cosine] =
            if self.conic == Conic::Circular { elementary::sin_cos(&z) } else { elementary::sinh_cosh(&z) }?;
        match self.part {
            Part::Sine => Some(sine),
            Part::Cosine => Some(cosine),
            Part::Tangent => sine.div(&cosine),
        }
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        let functions = [[f64::sin, f64::cos, f64::tan], [f64::sinh, f64::cosh, f64::tanh]];
        functions[self.conic as usize][self.part as usize](arguments[0])
    }

    /// The addition formula makes the terms of a tangent polynomials in its value at the point.
    fn series(&self, call: &Call, _: Symbol, approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let u = call.argument();
        let conic = self.conic;
        if self.part != Part::Tangent {
            return Some(Recipe::Wave { sign: -conic.sign() });
        }
        let wave = |part: Part, u: &Expr| Trigonometric::new(conic, part).as_it_stands(u);
        let is_regular = |c: &Expr| {
            !conic.cosine(c).is_zero() && c.all_atoms().iter().all(|atom| atom.is_constant() || !atom.is::<Logarithm>())
        };
        let centre = approach().limit.filter(is_regular).unwrap_or_else(Expr::zero);
        let rest = u - &centre;
        let tangent = self.of(&centre);
        let (sine, cosine) = (wave(Part::Sine, &rest), wave(Part::Cosine, &rest));
        Some(Recipe::Same((&tangent * &cosine + &sine) / (cosine - tangent * sine * conic.sign())))
    }

    fn interval(&self, call: &Call) -> Interval {
        let u = call.argument().interval();
        let around = |radius: f64| u.is_within(Interval { low: -radius, high: radius });
        match (self.conic, self.part) {
            (Conic::Hyperbolic, Part::Sine) => u.rising(f64::sinh),
            (Conic::Hyperbolic, Part::Cosine) => u.abs().rising(f64::cosh),
            (Conic::Hyperbolic, Part::Tangent) => u.rising(f64::tanh).meet(Interval::UNIT),
            (_, Part::Sine) if around(1.57) => u.rising(f64::sin).meet(Interval::UNIT),
            (_, Part::Cosine) if around(3.125) => u.abs().neg().rising(f64::cos).meet(Interval::UNIT),
            (_, Part::Tangent) if around(1.57) => u.rising(f64::tan),
            (_, Part::Tangent) => Interval::ALL,
            _ => Interval::UNIT,
        }
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        let u = call.argument();
        // The factor is a square that may be 0, as the function may at the ends of its half turn.
        let reduced = |angle: Expr| {
            let square = Symbol::new("#any").expr().square();
            Some(if unity::nearest_half_turns(&angle)?.bit(0) { -square } else { square })
        };
        match (self.conic, self.part) {
            (Conic::Hyperbolic, Part::Cosine) => Some(Expr::one()),
            (Conic::Hyperbolic, _) => Some(u.clone()),
            (_, Part::Sine) => reduced(u - Expr::pi() / 2),
            (_, Part::Cosine) => reduced(u.clone()),
            (_, Part::Tangent) => Some(self.conic.sine(u) * self.conic.cosine(u)),
        }
    }

    fn range(&self, call: &Call) -> Range {
        match (self.conic, self.part) {
            _ if !call.argument().is_evidently_real() => Range::Complex,
            (Conic::Hyperbolic, Part::Cosine) => Range::NonNegative,
            _ => Range::Real,
        }
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        (self.part == Part::Tangent).then(|| self.conic.cosine(&arguments[0]))
    }

    fn nature(&self, call: &Call) -> Nature {
        let is_turn = self.conic == Conic::Circular && call.argument().as_multiple_of_pi().is_some();
        match call.argument() {
            _ if is_turn => Nature::Number,
            u if u.has_only_symbols() => Nature::Transcendental,
            _ => Nature::Unknown,
        }
    }

    fn companion(&self) -> Option<(&'static dyn Function, i64)> {
        let cosine: &dyn Function = Trigonometric::new(self.conic, Part::Cosine);
        (self.part == Part::Sine).then_some((cosine, self.conic.sign()))
    }
}

impl Expr {
    /// With the sines and cosines that hold `x` as exponentials.
    pub fn without_waves(&self, x: Symbol) -> Expr {
        self.replace(&mut |atom| {
            let (wave, call) = atom.call_of::<Trigonometric>().filter(|_| atom.depends_on(x))?;
            Some(wave.in_exponentials(call.argument()))
        })
    }

    pub fn without_tangents(&self) -> Expr {
        self.replace(&mut |atom| {
            let (wave, call) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.part == Part::Tangent)?;
            Some(wave.conic.sine(call.argument()) / wave.conic.cosine(call.argument()))
        })
    }
}

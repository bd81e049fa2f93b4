//! Circular and hyperbolic functions. They stay as typed, but for signs, quarter turns and inverse functions.

use super::{Arctangent, Entry, Logarithm, unity};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::integer::{self, Rational};
use crate::algebra::ring::power;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use num_traits::ToPrimitive;

const fn entry(conic: Conic, part: Part, summary: &'static str, examples: &'static [(&str, &str)]) -> Entry {
    let function = Trigonometric::new(conic, part);
    Entry { name: function.written(), aliases: &[], function, summary, examples }
}

pub const SIN: Entry = entry(Conic::Circular, Part::Sine, "The sine.", &[("sin(pi/6)", "1/2")]);
pub const COS: Entry = entry(Conic::Circular, Part::Cosine, "The cosine.", &[("sin(x)^2 + cos(x)^2", "1")]);
pub const TAN: Entry = entry(Conic::Circular, Part::Tangent, "The tangent.", &[("sin(x)/cos(x)", "tan(x)")]);
pub const SINH: Entry = entry(Conic::Hyperbolic, Part::Sine, "The hyperbolic sine.", &[("diff(sinh(x))", "cosh(x)")]);
pub const COSH: Entry =
    entry(Conic::Hyperbolic, Part::Cosine, "The hyperbolic cosine.", &[("cosh(x) - exp(x)/2", "exp(-x)/2")]);
pub const TANH: Entry = entry(Conic::Hyperbolic, Part::Tangent, "The hyperbolic tangent.", &[("tanh(log(2))", "3/5")]);

/// The multiple of an arctangent up to which its sine and cosine are written out.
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

    pub fn of(&self, u: &Expr) -> Expr {
        let is_even = self.part == Part::Cosine;
        if u.is_zero() {
            return i64::from(is_even).into();
        }
        if u.leads_negative() {
            return self.of(&-u) * if is_even { 1 } else { -1 };
        }
        if let Some([_, v]) = u.split_imaginary_unit().filter(|[real, _]| real.is_zero()) {
            let turned = Trigonometric::new(self.conic.other(), self.part).of(&v);
            return if is_even { turned } else { turned * Expr::imaginary_unit() };
        }
        let special = match self.conic {
            Conic::Circular => self.of_turns(u).or_else(|| self.of_arctangent(u)),
            Conic::Hyperbolic => self.of_logarithm(u),
        };
        special.unwrap_or_else(|| self.as_it_stands(u))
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
        let sine = unity::sine(&q);
        let cosine = unity::cosine(&q);
        let [sin, cos] = [self.conic.sine(&rest), self.conic.cosine(&rest)];
        Some(self.pick(&sin * &cosine + &cos * &sine, cos * cosine - sin * sine))
    }

    /// `exp(I*atan(v))` is `(1 + I*v)/sqrt(1 + v^2)`.
    fn of_arctangent(&self, u: &Expr) -> Option<Expr> {
        let (k, atom) = u.as_multiple_of_atom()?;
        let v = atom.argument_of::<Arctangent>()?;
        let k = k.as_integer().filter(|&k| *k <= HIGHEST_MULTIPLE.into())?;
        let product = |[a, b]: &[Expr; 2], [c, d]: &[Expr; 2]| [a * c - b * d, a * d + b * c];
        let [cosine, sine] = power(&[Expr::one(), v.clone()], k, || [Expr::one(), Expr::zero()], product);
        let value = self.pick(sine, cosine);
        Some(if self.part == Part::Tangent {
            value
        } else {
            value * (v.square() + 1).pow_rational(&Rational::new(k, &(-2).into()))
        })
    }

    fn of_logarithm(&self, u: &Expr) -> Option<Expr> {
        u.as_multiple_of_atom().filter(|(_, atom)| atom.is::<Logarithm>())?;
        let up = u.exp();
        let down = (-u).exp();
        Some(self.pick((&up - &down) / 2, (up + down) / 2))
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

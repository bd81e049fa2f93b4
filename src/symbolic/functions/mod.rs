//! The table of functions. A file holds all that is known of one family: it implements `Function`, and has an `Entry`
//! for each name that users type. Dispatch, help, derivatives, series, decimals and plots all come from that.

mod absolute;
mod alternating;
mod arccotangent;
mod arctangent;
mod binomial;
mod bracket;
mod cartesian;
mod complex_parts;
mod denesting;
mod exponential;
mod gamma;
mod generator;
mod impulse;
mod integrals;
mod inverse;
mod lambert;
mod logarithm;
mod pi;
mod polygamma;
mod polylog;
mod power;
mod radical;
mod rounding;
mod shorthands;
mod stand_in;
mod tail;
mod trigonometric;
mod unity;
mod unknown;
mod whole_exponential;
mod zeta;

use super::scalar::Expr;
use super::scalar::function::{Approach, Function};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::error::raise;
pub use absolute::{Absolute, Extreme};
pub use alternating::Alternating;
pub use arccotangent::Arccotangent;
pub use arctangent::Arctangent;
pub use binomial::Binomial;
pub use bracket::Bracket;
pub use exponential::Exponential;
pub use gamma::{Gamma, falling_product, rising_product};
pub use generator::Generator;
pub use impulse::{Dirac, Heaviside};
pub use integrals::Integral;
pub use inverse::Inverse;
pub use lambert::Lambert;
pub use logarithm::Logarithm;
pub use pi::Pi;
pub use polygamma::{Harmonic, Polygamma};
pub use polylog::Polylog;
pub use power::Power;
pub use radical::{Radical, easy_factors};
pub use rounding::Rounding;
pub use trigonometric::{Conic, Part, Trigonometric};
pub use unknown::Unknown;
pub use whole_exponential::WholeExponential;
pub use zeta::{Stieltjes, Zeta};

const HIGHEST_INDEX: u32 = 10_000;

/// Where a call has a further argument `k`. The function gets it after the main one.
#[derive(Clone, Copy, PartialEq)]
pub enum Extra {
    None,
    Before,
    /// It comes after the argument, and may be left out.
    After,
}

/// A function, as the language offers it.
pub struct Entry {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub function: &'static dyn Function,
    pub extra: Extra,
    /// Whether its rules also hold where a symbol is not real.
    pub holds_off_the_axis: bool,
    pub summary: &'static str,
    /// Input, and what it prints.
    pub examples: &'static [(&'static str, &'static str)],
}

impl Entry {
    const fn new(
        name: &'static str,
        function: &'static dyn Function,
        summary: &'static str,
        examples: &'static [(&'static str, &'static str)],
    ) -> Entry {
        Entry { name, aliases: &[], function, extra: Extra::None, holds_off_the_axis: false, summary, examples }
    }

    const fn aliases(self, aliases: &'static [&'static str]) -> Entry {
        Entry { aliases, ..self }
    }

    const fn with(self, extra: Extra) -> Entry {
        Entry { extra, ..self }
    }

    const fn holding_off_the_axis(self) -> Entry {
        Entry { holds_off_the_axis: true, ..self }
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.aliases.contains(&name)
    }
}

pub const ELEMENTARY: &[Entry] = &[
    radical::SQRT,
    exponential::EXP,
    logarithm::LOG,
    shorthands::LOG2,
    shorthands::LOG10,
    trigonometric::SIN,
    trigonometric::COS,
    trigonometric::TAN,
    shorthands::SEC,
    shorthands::CSC,
    shorthands::COT,
    inverse::ASIN,
    inverse::ACOS,
    arctangent::ATAN,
    shorthands::ASEC,
    shorthands::ACSC,
    arccotangent::ACOT,
    trigonometric::SINH,
    trigonometric::COSH,
    trigonometric::TANH,
    shorthands::SECH,
    shorthands::CSCH,
    shorthands::COTH,
    inverse::ASINH,
    inverse::ACOSH,
    inverse::ATANH,
    shorthands::ASECH,
    shorthands::ACSCH,
    shorthands::ACOTH,
    absolute::ABS,
    rounding::SIGN,
    rounding::FLOOR,
    rounding::CEIL,
];

pub const SPECIAL: &[Entry] = &[
    gamma::GAMMA,
    gamma::FACTORIAL,
    polygamma::DIGAMMA,
    polygamma::POLYGAMMA,
    polygamma::HARMONIC,
    zeta::ZETA,
    zeta::STIELTJES,
    integrals::ERF,
    integrals::ERFI,
    shorthands::ERFC,
    integrals::EI,
    integrals::LI,
    integrals::SI,
    integrals::CI,
    integrals::SHI,
    integrals::CHI,
    polylog::POLYLOG,
    lambert::LAMBERT_W,
    impulse::HEAVISIDE,
    impulse::DIRAC,
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    ELEMENTARY.iter().chain(SPECIAL)
}

/// For plots: the value of an enclosure at a double, or NaN where that is not real.
fn float_by_balls(enclose: impl Fn(&Complex) -> Option<Complex>, u: f64) -> f64 {
    let value = u.is_finite().then(|| enclose(&Ball::of_float(u, 64).into())).flatten();
    value.filter(Complex::is_real).map_or(f64::NAN, |z| z.re.to_f64())
}

/// An argument that counts something.
fn index_of(k: &Expr, role: &str) -> u32 {
    let index = k.as_i64().and_then(|k| u32::try_from(k).ok()).filter(|&k| k <= HIGHEST_INDEX);
    index.unwrap_or_else(|| raise(error!(Unsupported, "{role} must be an integer from 0 to {HIGHEST_INDEX}, not {k}")))
}

/// The sign with which an argument grows without bound, if it does so along the real axis.
fn direction(approach: &Approach) -> Option<i64> {
    let lead = &approach.lead;
    let sign = approach.is_real.then(|| lead.known_sign().unwrap_or_else(|| raise(lead.unknown_sign())))?;
    sign.is_ne().then_some(sign as i64)
}

//! The table of functions. A file holds all that is known of one family: it implements `Function`, and has an `Entry`
//! for each name that users type. Dispatch, help, derivatives, series, decimals and plots all come from that.

mod absolute;
mod arctangent;
mod cartesian;
mod denesting;
mod exponential;
mod generator;
mod logarithm;
mod pi;
mod power;
mod radical;
mod rounding;
mod trigonometric;
mod unity;

pub use absolute::{Absolute, Extreme};
pub use arctangent::Arctangent;
pub use exponential::Exponential;
pub use generator::Generator;
pub use logarithm::Logarithm;
pub use pi::Pi;
pub use power::Power;
pub use radical::{Radical, easy_factors};
pub use trigonometric::{Conic, Part, Trigonometric};

use super::scalar::function::Function;

/// A function of one argument, as the language offers it.
pub struct Entry {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub function: &'static dyn Function,
    pub summary: &'static str,
    /// Input, and what it prints.
    pub examples: &'static [(&'static str, &'static str)],
}

impl Entry {
    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.aliases.contains(&name)
    }
}

pub const TABLE: &[Entry] = &[
    radical::SQRT,
    exponential::EXP,
    logarithm::LOG,
    trigonometric::SIN,
    trigonometric::COS,
    trigonometric::TAN,
    arctangent::ATAN,
    trigonometric::SINH,
    trigonometric::COSH,
    trigonometric::TANH,
    absolute::ABS,
    rounding::SIGN,
    rounding::FLOOR,
    rounding::CEIL,
];

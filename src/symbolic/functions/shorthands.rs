//! Names for combinations of other functions. They are written out at once, so no atom is a call of one.

use super::{Conic, Entry, Integral, Inverse};
use crate::algebra::algebraic::complex::Complex;
use crate::symbolic::scalar::function::{Call, Function};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};

struct Shorthand {
    name: &'static str,
    value: fn(&Expr) -> Expr,
    pole: fn(&Expr) -> Expr,
}

pub const SEC: Entry = Entry::new(
    "sec",
    &Shorthand { name: "sec", value: |u| Conic::Circular.cosine(u).inverse(), pole: |u| Conic::Circular.cosine(u) },
    "`1/cos(u)`.",
    &[("sec(pi/3)", "2")],
);

pub const CSC: Entry = Entry::new(
    "csc",
    &Shorthand { name: "csc", value: |u| Conic::Circular.sine(u).inverse(), pole: |u| Conic::Circular.sine(u) },
    "`1/sin(u)`.",
    &[("csc(pi/4)", "sqrt(2)")],
);

pub const COT: Entry = Entry::new(
    "cot",
    &Shorthand {
        name: "cot",
        value: |u| Conic::Circular.cosine(u) / Conic::Circular.sine(u),
        pole: |u| Conic::Circular.sine(u),
    },
    "`cos(u)/sin(u)`.",
    &[("cot(pi/2)", "0")],
);

pub const SECH: Entry = Entry::new(
    "sech",
    &Shorthand {
        name: "sech",
        value: |u| Conic::Hyperbolic.cosine(u).inverse(),
        pole: |u| Conic::Hyperbolic.cosine(u),
    },
    "`1/cosh(u)`.",
    &[("sech(0)", "1")],
);

pub const CSCH: Entry = Entry::new(
    "csch",
    &Shorthand { name: "csch", value: |u| Conic::Hyperbolic.sine(u).inverse(), pole: |u| Conic::Hyperbolic.sine(u) },
    "`1/sinh(u)`.",
    &[("csch(log(2))", "4/3")],
);

pub const COTH: Entry = Entry::new(
    "coth",
    &Shorthand {
        name: "coth",
        value: |u| Conic::Hyperbolic.cosine(u) / Conic::Hyperbolic.sine(u),
        pole: |u| Conic::Hyperbolic.sine(u),
    },
    "`cosh(u)/sinh(u)`.",
    &[("coth(log(3))", "5/4")],
);

pub const ASEC: Entry = Entry::new(
    "asec",
    &Shorthand { name: "asec", value: |u| Inverse::Cosine.of(&u.inverse()), pole: Expr::clone },
    "`acos(1/u)`.",
    &[("asec(2)", "pi/3")],
)
.aliases(&["arcsec"]);

pub const ACSC: Entry = Entry::new(
    "acsc",
    &Shorthand { name: "acsc", value: |u| Inverse::Sine.of(&u.inverse()), pole: Expr::clone },
    "`asin(1/u)`.",
    &[("acsc(-2)", "-pi/6")],
)
.aliases(&["arccsc"]);

pub const ASECH: Entry = Entry::new(
    "asech",
    &Shorthand { name: "asech", value: |u| Inverse::HyperbolicCosine.of(&u.inverse()), pole: Expr::clone },
    "`acosh(1/u)`.",
    &[("asech(1)", "0")],
)
.aliases(&["arcsech"]);

pub const ACSCH: Entry = Entry::new(
    "acsch",
    &Shorthand { name: "acsch", value: |u| Inverse::HyperbolicSine.of(&u.inverse()), pole: Expr::clone },
    "`asinh(1/u)`.",
    &[("acsch(2)", "asinh(1/2)")],
)
.aliases(&["arccsch"]);

pub const ACOTH: Entry = Entry::new(
    "acoth",
    &Shorthand {
        name: "acoth",
        value: |u| Inverse::HyperbolicTangent.of(&u.inverse()),
        pole: |u| u * (u.square() - 1),
    },
    "`atanh(1/u)`.",
    &[("acoth(x)", "atanh(1/x)")],
)
.aliases(&["arccoth"]);

pub const LOG2: Entry = Entry::new(
    "log2",
    &Shorthand { name: "log2", value: |u| u.log() / Expr::from(2).log(), pole: Expr::clone },
    "The logarithm to the base 2.",
    &[("log2(1024)", "10")],
);

pub const LOG10: Entry = Entry::new(
    "log10",
    &Shorthand { name: "log10", value: |u| u.log() / Expr::from(10).log(), pole: Expr::clone },
    "The logarithm to the base 10.",
    &[("log10(1/1000)", "-3")],
);

pub const ERFC: Entry = Entry::new(
    "erfc",
    &Shorthand { name: "erfc", value: |u| -Integral::Erf.of(u) + 1, pole: |_| Expr::one() },
    "`1 - erf(u)`.",
    &[("erfc(0)", "1")],
);

impl Function for Shorthand {
    fn name(&self) -> &'static str {
        self.name
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        (self.value)(&arguments[0])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        (self.value)(call.argument()).derivative(x)
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&(self.value)(call.argument()))
    }

    fn pole(&self, arguments: &[Expr]) -> Option<Expr> {
        Some((self.pole)(&arguments[0]))
    }
}

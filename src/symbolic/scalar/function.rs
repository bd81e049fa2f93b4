//! What the engine may ask of a function. `symbolic::functions` has the answers, one file a family.

use super::enclosure::Encloser;
use super::{Atom, Expr, Symbol};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use std::any::Any;

/// `function(arguments)^(1/index)`. Only `exp` and the radicals use an index above 1. Calls that differ in the index
/// alone are powers of one another, and are merged when they meet.
#[derive(Clone)]
pub struct Call {
    pub function: &'static dyn Function,
    pub arguments: Vec<Expr>,
    pub index: u32,
}

impl Call {
    pub fn new(function: &'static dyn Function, arguments: impl Into<Vec<Expr>>) -> Call {
        Call { function, arguments: arguments.into(), index: 1 }
    }

    /// The first argument.
    pub fn argument(&self) -> &Expr {
        &self.arguments[0]
    }

    /// Its value at another first argument.
    pub fn at(&self, u: &Expr) -> Expr {
        let mut is_first = true;
        self.function.rebuilt(self, &mut |argument| if std::mem::take(&mut is_first) { u } else { argument }.clone())
    }

    /// The coefficients of its Taylor series in the first argument, around `centre`.
    pub fn taylor_terms(&self, centre: &Expr, count: usize) -> Vec<Expr> {
        let v = Symbol::new("#centre");
        let mut derivative = self.at(&v.expr());
        let term = |k: usize| {
            if k > 0 {
                derivative = derivative.derivative(v) / k as i64;
            }
            derivative.rewrite(&mut |atom| (*atom == v).then(|| centre.clone()))
        };
        (0..count).map(term).collect_vec()
    }

    /// As it stands, with no special value looked for.
    pub fn expr(self) -> Expr {
        Atom::of_call(self).expr()
    }
}

/// What is known of a value at every real point where it is defined. Each implies the ones before.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub enum Range {
    Complex,
    Real,
    NonNegative,
}

/// `atom^degree` is the sum of the `c*atom^k` in `lower`, whose `c` hold earlier atoms only.
pub struct Relation {
    pub degree: u32,
    pub lower: Vec<(u32, Expr)>,
}

impl Relation {
    pub fn binomial(degree: u32, power: Expr) -> Relation {
        Relation { degree, lower: vec![(0, power)] }
    }

    /// For a root of the monic polynomial with these coefficients below the leading one.
    pub fn monic(coefficients: &[Expr]) -> Relation {
        let lower = (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()).map(|(k, c)| (k, -c));
        Relation { degree: coefficients.len() as u32, lower: lower.collect_vec() }
    }

    /// `atom^degree`, if no lower power of the atom is part of it.
    pub fn radicand(&self) -> Option<&Expr> {
        if let [(0, power)] = &self.lower[..] { Some(power) } else { None }
    }

    /// The coefficients of the monic polynomial that has the atom as a root.
    pub fn polynomial(&self) -> Vec<Expr> {
        let mut coefficients = vec![Expr::zero(); self.degree as usize];
        self.lower.iter().for_each(|(k, c)| coefficients[*k as usize] = -c);
        coefficients.push(Expr::one());
        coefficients
    }
}

/// What is known of an atom's relations to others, without a search.
#[derive(Clone, Copy, PartialEq)]
pub enum Nature {
    /// `I`, or a real root of a prime. These have no relations but their definitions (Besicovitch).
    PlainRadical,
    /// A generator of a tower that is known to have no relation but its own.
    Independent,
    /// Any other algebraic number.
    Number,
    /// Proved transcendental over the algebraic functions of the symbols.
    Transcendental,
    Unknown,
}

/// How the argument of a function behaves where a series is taken.
pub struct Approach {
    /// Its constant term; `None` at a pole.
    pub limit: Option<Expr>,
    /// The coefficient of the leading term of the argument.
    pub lead: Expr,
    /// Whether the limit, or at a pole the first coefficient, is known to be real.
    pub is_real: bool,
}

/// How the series of a call comes from series of other scalars.
pub enum Recipe {
    Exp(Expr),
    Log(Expr),
    /// A constant power. If `keeps_real`, it is an odd root, which is real for a negative base.
    Power {
        base: Expr,
        exponent: Expr,
        keeps_real: bool,
    },
    /// The function solves `y'' = sign*y`.
    Wave {
        sign: i64,
    },
    /// The function is analytic at the limit, and its derivative has a series.
    Integral,
    /// The function is analytic at the limit, and its derivatives there are taken one by one.
    Taylor,
    /// The argument tends to 0, and these are the coefficients of its powers. The series may be only asymptotic.
    Terms(Box<dyn Fn(usize) -> Expr>),
    /// It equals this scalar near the point.
    Same(Expr),
}

pub trait Function: Any + Sync {
    /// Unique: it is what atoms are told apart by.
    fn name(&self) -> &'static str;

    /// Among atoms of equal depth, those of lower rank come first.
    fn rank(&self) -> u8;

    /// A special value, or else a call in normal form. It decides nothing that needs the test for zero.
    fn value(&self, arguments: &[Expr]) -> Expr;

    fn derivative(&self, call: &Call, x: Symbol) -> Expr;

    /// `None` if the precision is too low to keep clear of a pole or a branch cut.
    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex>;

    /// For plots: NaN where it is not real.
    fn float(&self, _call: &Call, _arguments: &[f64]) -> f64 {
        f64::NAN
    }

    /// `approach` expands the first argument, so it is called only when needed.
    fn series(&self, _call: &Call, _x: Symbol, _approach: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        None
    }

    fn form(&self, call: &Call) -> Form {
        Form::Call(self.name(), call.arguments.iter().map(Expr::compact_form).collect_vec())
    }

    fn range(&self, _call: &Call) -> Range {
        Range::Complex
    }

    /// Holds its values wherever it and its arguments are real.
    fn interval(&self, _call: &Call) -> Interval {
        Interval::ALL
    }

    fn is_integer(&self, _call: &Call) -> bool {
        false
    }

    /// With real arguments, it is real where none of these is negative. It is analytic where none is 0.
    fn real_domain(&self, _call: &Call) -> Vec<Expr> {
        Vec::new()
    }

    /// A scalar that has the sign of the call, wherever both are real.
    fn of_same_sign(&self, _call: &Call) -> Option<Expr> {
        None
    }

    /// The exponential of the call, if other functions express it.
    fn exponential(&self, _call: &Call) -> Option<Expr> {
        None
    }

    /// A scalar that is 0 exactly where the function has no value.
    fn pole(&self, _arguments: &[Expr]) -> Option<Expr> {
        None
    }

    /// The same value in more basic functions, through which relations are found and branch cuts followed.
    fn definition(&self, _call: &Call) -> Option<Expr> {
        None
    }

    /// Whether an argument in this ball may lie on a branch cut.
    fn may_meet_cut(&self, _argument: &Complex) -> bool {
        false
    }

    /// The value with `change` applied to the arguments.
    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        self.value(&call.arguments.iter().map(change).collect_vec())
    }

    /// Whether it may have a value where an argument has none, so that only `rebuilt` may change its arguments.
    fn is_lazy(&self) -> bool {
        false
    }

    fn bound_symbol(&self, _call: &Call) -> Option<Symbol> {
        None
    }

    fn nature(&self, _call: &Call) -> Nature {
        Nature::Unknown
    }

    fn relation(&self, _call: &Call) -> Option<Relation> {
        None
    }

    /// Whether it is an algebraic generator of a tower, which arithmetic clears from denominators.
    fn is_cleared(&self) -> bool {
        false
    }

    /// `(g, sign)` with `g(u)^2 + sign*f(u)^2 = 1`.
    fn companion(&self) -> Option<(&'static dyn Function, i64)> {
        None
    }
}

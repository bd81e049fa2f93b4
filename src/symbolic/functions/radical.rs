//! Roots of scalars: principal values, but an odd root of a negative real is real.

use super::{Entry, Exponential};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::factor::{Powers, integers};
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::function::{Approach, Call, Function, Nature, Range, Recipe, Relation};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Symbol};
use num_traits::{One, ToPrimitive};
use std::cmp::Ordering;

pub const SQRT: Entry = Entry::new(
    "sqrt",
    &Radical::Principal,
    "The principal square root. `a^(1/3)` is the principal root too, but an odd root of a negative real is \
              real.",
    &[("sqrt(8)", "2*sqrt(2)"), ("sqrt(5 + 2sqrt(6))", "sqrt(2) + sqrt(3)")],
);

const LARGEST_INDEX: u32 = 1_000_000;

/// The index of the call is that of the root. The two differ only for a negative base.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Radical {
    /// The principal root, `exp(log(u)/index)`.
    Principal,
    /// Of odd index, and real for a real base.
    Odd,
}

impl Function for Radical {
    fn name(&self) -> &'static str {
        if *self == Radical::Principal { "principal root" } else { "odd root" }
    }

    fn rank(&self) -> u8 {
        1
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        arguments[0].sqrt()
    }

    fn rebuilt(&self, call: &Call, change: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        self.root(&change(call.argument()), call.index)
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        call.argument().derivative(x) / call.argument() / i64::from(call.index) * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        let base = at.near_negative_axis(call.argument())?;
        if *self == Radical::Odd {
            elementary::root(&base, call.index)
        } else {
            elementary::principal_root(&base, call.index)
        }
    }

    fn float(&self, call: &Call, arguments: &[f64]) -> f64 {
        let base = arguments[0];
        let exponent = f64::from(call.index).recip();
        if *self == Radical::Odd { base.abs().powf(exponent).copysign(base) } else { base.powf(exponent) }
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        let exponent = Expr::ratio(1, call.index.into());
        Some(Recipe::Power { base: call.argument().clone(), exponent, keeps_real: *self == Radical::Odd })
    }

    fn interval(&self, call: &Call) -> Interval {
        let base = call.argument().interval();
        let base = if *self == Radical::Odd { base } else { base.meet(Interval::NONNEGATIVE) };
        base.rising(|u| self.float(call, &[u]))
    }

    fn real_domain(&self, call: &Call) -> Vec<Expr> {
        vec![if *self == Radical::Odd { call.argument().square() } else { call.argument().clone() }]
    }

    fn of_same_sign(&self, call: &Call) -> Option<Expr> {
        Some(call.argument().clone())
    }

    fn range(&self, call: &Call) -> Range {
        match call.argument().range() {
            Range::Real if *self == Radical::Principal => Range::Complex,
            range => range,
        }
    }

    fn may_meet_cut(&self, argument: &Complex) -> bool {
        argument.may_meet_negative_axis()
    }

    fn nature(&self, call: &Call) -> Nature {
        let is_plain = |n: &Int| *n == Int::NEG_ONE || n.bits() < 1000 && integer::is_prime(n);
        if call.argument().as_integer().is_some_and(is_plain) { Nature::PlainRadical } else { Nature::Unknown }
    }

    fn relation(&self, call: &Call) -> Option<Relation> {
        Some(Relation::binomial(call.index, call.argument().clone()))
    }
}

/// Coprime factors of a positive integer: its primes, unless they are hard to find.
pub fn easy_factors(n: &Int) -> Powers<Int> {
    let mut rest = n.clone();
    let mut factors = Vec::new();
    integers::divide_by_small_primes(&mut rest, 1 << 14, |p, multiplicity, _| factors.push((p, multiplicity)));
    let (root, exponent) = integers::perfect_power(&rest, 13);
    if root.bits() <= 90 {
        factors.extend(integers::factor(&root, Steps::OFF).into_iter().map(|(p, e)| (p, e * exponent)));
    } else {
        factors.push((root, exponent));
    }
    factors.retain(|(p, _)| !p.is_one());
    factors
}

fn index_of(exponent: &Rational) -> u32 {
    let index = exponent.denom().to_u32().filter(|&index| index <= LARGEST_INDEX);
    index.unwrap_or_else(|| raise(error!(Limit, "the index of a root must not be above {LARGEST_INDEX}")))
}

/// For a positive rational.
fn rational_root(q: &Rational, index: u32) -> Expr {
    let of_integer = |n: &Int| {
        Expr::product(easy_factors(n).into_iter().map(|(p, e)| {
            let exponent = Rational::ratio(e as i64, index.into());
            Radical::Principal.as_it_stands(&p.into(), index_of(&exponent)).pow_big(exponent.numer())
        }))
    };
    of_integer(q.numer()) / of_integer(q.denom())
}

impl Radical {
    /// With nothing taken out.
    pub fn as_it_stands(self, base: &Expr, index: u32) -> Expr {
        let function: &'static Radical = if self == Radical::Odd { &Radical::Odd } else { &Radical::Principal };
        if index == 1 { base.clone() } else { Call { function, arguments: vec![base.clone()], index }.expr() }
    }

    pub fn power(self, base: &Expr, exponent: &Rational) -> Expr {
        self.root(base, index_of(exponent)).pow_big(exponent.numer())
    }

    pub fn root(self, base: &Expr, index: u32) -> Expr {
        if index == 1 || base.is_zero() || base.is_one() {
            return base.clone();
        }
        let content = base.signed_content().abs();
        if !content.is_one() {
            return rational_root(&content, index) * self.root(&(base / Expr::from(content)), index);
        }
        if base.evident_sign() == Some(Ordering::Less) {
            let turn = if self == Radical::Odd {
                -Expr::one()
            } else {
                Expr::root_of_unity(&Rational::ratio(1, index.into()))
            };
            return turn * self.root(&-base, index);
        }
        if let Some(root) = self.root_of_factors(base, index) {
            return root;
        }
        if index.is_multiple_of(2)
            && let Some(root) = base.denested_sqrt()
        {
            return self.root(&root, index / 2);
        }
        let is_off_the_cut = base.is_evidently_nonnegative()
            || base.is_constant() && base.rough_enclosure().is_some_and(|z| !z.may_meet_negative_axis());
        if is_off_the_cut { Radical::Principal } else { self }.as_it_stands(base, index)
    }

    /// The root of a root, and of a monomial whose factors are not negative.
    fn root_of_factors(self, base: &Expr, index: u32) -> Option<Expr> {
        let of_radical = |kind: Radical, call: &Call, e: i64| {
            kind.power(call.argument(), &Rational::ratio(e, i64::from(call.index) * i64::from(index)))
        };
        if let Some((&kind, call)) = base.as_atom().and_then(Atom::call_of::<Radical>)
            && (kind == Radical::Principal || self == Radical::Odd)
        {
            return Some(of_radical(kind, call, 1));
        }
        let factors = base.factors().filter(|_| !base.leads_negative())?;
        let is_positive_root =
            |atom: &Atom| atom.is_number() && atom.is::<Radical>() && atom.range() == Range::NonNegative;
        if !base.is_constant()
            && let Some((atom, e)) = factors.iter().find(|(atom, _)| is_positive_root(atom))
        {
            let factor = atom.expr().pow(*e);
            return Some(self.root(&factor, index) * self.root(&(base / factor), index));
        }
        let root = |&(atom, e): &(&Atom, i64)| match (atom.call_of::<Radical>(), atom.call_of::<Exponential>()) {
            _ if atom.range() < Range::NonNegative => None,
            (Some((&kind, call)), _) => Some(of_radical(kind, call, e)),
            (_, Some((_, call))) => Some((Exponential::exponent(call) * e / i64::from(index)).exp()),
            _ => (factors.len() == 1 && e != 1).then(|| Radical::Principal.root(&atom.expr(), index).pow(e)),
        };
        Some(Expr::product(factors.iter().map(root).collect_some()?))
    }
}

impl Atom {
    pub fn is_imaginary_unit(&self) -> bool {
        self.argument_of::<Radical>().is_some_and(|base| base.as_i64() == Some(-1))
    }
}

impl Expr {
    pub fn imaginary_unit() -> Expr {
        Radical::Principal.as_it_stands(&(-1).into(), 2)
    }

    /// Whether `I` occurs in it, at any depth.
    pub fn has_imaginary_unit(&self) -> bool {
        self.all_atoms().iter().any(Atom::is_imaginary_unit)
    }

    /// `[a, b]` with `self = a + I*b`, where `I` is no atom of either. `None` if it is in the denominator.
    pub fn split_imaginary_unit(&self) -> Option<[Expr; 2]> {
        match self.atoms().iter().find(|atom| atom.is_imaginary_unit()) {
            Some(unit) => (!self.atoms_below().contains(&unit)).then(|| [0, 1].map(|k| self.coefficient(unit, k))),
            None => Some([self.clone(), Expr::zero()]),
        }
    }

    pub fn sqrt(&self) -> Expr {
        self.root(2)
    }

    pub fn root(&self, index: u32) -> Expr {
        if index % 2 == 1 { Radical::Odd } else { Radical::Principal }.root(self, index)
    }

    pub fn pow_rational(&self, exponent: &Rational) -> Expr {
        self.root(index_of(exponent)).pow_big(exponent.numer())
    }
}

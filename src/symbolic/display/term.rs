//! One term as a person writes it: its roots, powers and exponentials merged, and its factors in their usual order.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::integral::ZX;
use crate::algebra::sorting::Arrange;
use crate::symbolic::functions::{Exponential, Logarithm, Part, Power, Radical, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr};

/// Where a factor stands in a term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Unit,
    ConstantRoot,
    Constant,
    Symbol,
    Root,
    Power,
    Wave,
    Function,
}

struct Factor {
    place: Rank,
    form: Form,
    exponent: i64,
}

#[derive(Default)]
pub struct Term {
    /// Atoms that are printed alone, with their exponents.
    plain: Vec<(Atom, i64)>,
    roots: Vec<(Radical, Expr, Rational)>,
    /// The terms of the argument of one `exp`.
    exponent: Vec<Expr>,
    /// Bases, with exponents that are not rational.
    powers: Vec<(Expr, Expr)>,
}

/// For an atom that is never merged with its neighbours.
fn atom_form(atom: &Atom) -> Form {
    match atom.as_root() {
        Some((roots, index)) => Form::Call("rootof", vec![ZX.form(&roots.polynomial), (index + 1).into()]),
        None => atom.call_form().unwrap_or_else(|| Form::symbol(atom.name())),
    }
}

/// For a positive exponent. A principal power with an odd denominator must not be read back as a real root.
fn root_form(kind: Radical, base: &Expr, exponent: &Rational) -> Form {
    let square_root = || Form::Call("sqrt", vec![base.form()]);
    let may_be_negative =
        || !base.is_evidently_nonnegative() && base.rough_enclosure().is_none_or(|z| z.may_meet_negative_axis());
    if *exponent == Rational::ratio(1, 2) {
        square_root()
    } else if kind == Radical::Principal
        && exponent.denom().bit(0)
        && exponent.as_integer().is_none()
        && may_be_negative()
    {
        square_root().power(&(exponent + exponent))
    } else {
        base.form().power(exponent)
    }
}

impl Term {
    pub fn new<'a>(factors: impl IntoIterator<Item = (&'a Atom, i64)>) -> Term {
        let mut term = Term::default();
        for (atom, e) in factors.into_iter().filter(|(_, e)| *e != 0) {
            if let Some((&kind, call)) = atom.call_of::<Radical>().filter(|_| !atom.is_imaginary_unit()) {
                term.roots.push((kind, call.argument().clone(), Rational::ratio(e, call.index.into())));
            } else if let Some((_, call)) = atom.call_of::<Exponential>() {
                term.push_exponential(Exponential::exponent(call) * e);
            } else if let Some((_, call)) = atom.call_of::<Power>() {
                term.push_power(call.argument(), &call.arguments[1] * e);
            } else {
                term.plain.push((atom.clone(), e));
            }
        }
        term
    }

    /// Times a whole power of the base of its root `i`.
    pub fn raise_root(&mut self, base: &Expr, whole: i64) {
        if let Some((_, _, exponent)) = self.roots.iter_mut().find(|(_, known_base, _)| known_base == base) {
            *exponent = &*exponent + &whole.into();
        }
    }

    fn push_power(&mut self, base: &Expr, exponent: Expr) {
        match self.powers.iter_mut().find(|(other, _)| other == base) {
            Some((_, total)) => *total = &*total + exponent,
            None => self.powers.push((base.clone(), exponent)),
        }
    }

    /// `exp(u*log(b))` is shown as `b^u` if `b` is not negative.
    fn push_exponential(&mut self, u: Expr) {
        let logarithm = u.atoms().iter().rev().find_map(|atom| {
            let base = atom.argument_of::<Logarithm>().filter(|base| base.is_evidently_nonnegative())?;
            let exponent = &u / atom.expr();
            (!exponent.atoms().contains(atom)).then_some((base, exponent))
        });
        match logarithm {
            Some((base, exponent)) => self.push_power(base, exponent),
            None => self.exponent.push(u),
        }
    }

    /// Takes out the plain factor that is a power of `base`, if its exponent is wanted, and returns that exponent.
    fn take_plain(plain: &mut Vec<(Atom, i64)>, base: &Expr, is_wanted: impl Fn(i64) -> bool) -> i64 {
        plain.extract_if(.., |(atom, e)| base.as_atom() == Some(atom) && is_wanted(*e)).map(|(_, e)| e).sum()
    }

    /// Roots of integers with the same index share one sign: `sqrt(6)`.
    fn root_factors(&mut self) -> Vec<Factor> {
        let mut merged: Vec<(Radical, Expr, Rational)> = Vec::new();
        for (kind, base, exponent) in std::mem::take(&mut self.roots) {
            let exponent = &exponent + &Term::take_plain(&mut self.plain, &base, |e| e < 0).into();
            let is_alike = |(_, other, e): &&mut (Radical, Expr, Rational)| {
                let is_short = *e.denom() <= 12.into() || e.numer() == exponent.numer() && *e.numer() == Int::ONE;
                e.denom() == exponent.denom()
                    && other.as_rational().is_some()
                    && base.as_rational().is_some()
                    && is_short
            };
            match merged.iter_mut().find(is_alike) {
                Some((_, other, e)) => {
                    *other = other.pow_big(e.numer()) * base.pow_big(exponent.numer());
                    *e = Rational::new(&Int::ONE, e.denom());
                }
                None => merged.push((kind, base, exponent)),
            }
        }
        let factor = |(kind, base, exponent): (Radical, Expr, Rational)| Factor {
            place: if base.is_constant() { Rank::ConstantRoot } else { Rank::Root },
            form: root_form(kind, &base, &exponent.abs()),
            exponent: if exponent.is_negative() { -1 } else { 1 },
        };
        merged.into_iter().map(factor).collect_vec()
    }

    /// `x*x^n` is shown as `x^(n + 1)`.
    fn power_factors(&mut self) -> Vec<Factor> {
        let mut forms = Vec::new();
        for (base, exponent) in std::mem::take(&mut self.powers) {
            let exponent = exponent + Term::take_plain(&mut self.plain, &base, |_| true);
            forms.push(match exponent.as_rational() {
                Some(q) => Radical::Principal.power(&base, q).form(),
                None => base.form().power(exponent.form()),
            });
        }
        let exponent = Expr::sum(std::mem::take(&mut self.exponent));
        forms.extend((!exponent.is_zero()).then(|| Form::Call("exp", vec![exponent.compact_form()])));
        forms.into_iter().map(|form| Factor { place: Rank::Power, form, exponent: 1 }).collect_vec()
    }

    /// A sine over its cosine is shown as a tangent.
    fn make_tangents(&mut self) {
        for i in 0..self.plain.len() {
            let (sine, e) = self.plain[i].clone();
            let Some((wave, call)) = sine.call_of::<Trigonometric>().filter(|(wave, _)| wave.part == Part::Sine) else {
                continue;
            };
            let position = |part: Part| {
                let twin = Trigonometric::new(wave.conic, part).as_it_stands(call.argument());
                (self.plain.iter().position(|(atom, _)| twin.as_atom() == Some(atom)), twin.atoms()[0].clone())
            };
            let ((Some(j), _), (k, tangent)) = (position(Part::Cosine), position(Part::Tangent)) else { continue };
            let cosines = self.plain[j].1;
            let tangents = if e > 0 && cosines < 0 || e == -cosines { e.min(-cosines) } else { 0 };
            self.plain[i].1 -= tangents;
            self.plain[j].1 += tangents;
            match k {
                Some(k) => self.plain[k].1 += tangents,
                None => self.plain.insert(i + 1, (tangent, tangents)),
            }
        }
    }

    /// `exp(6*I*pi/7)` with a minus before it is shown as `exp(-I*pi/7)`. Returns whether that took the sign.
    fn turn_back(&mut self) -> bool {
        let half_turn = || Expr::imaginary_unit() * Expr::pi();
        let is_obtuse = |u: &&mut Expr| (&**u / half_turn()).as_rational().is_some_and(|q| *q > Rational::ratio(1, 2));
        self.exponent.iter_mut().find(is_obtuse).map(|u| *u = &*u - half_turn()).is_some()
    }

    /// The forms above and below the line.
    pub fn sides(mut self, coefficient: &Rational) -> [Form; 2] {
        let coefficient =
            if coefficient.is_negative() && self.turn_back() { -coefficient } else { coefficient.clone() };
        self.make_tangents();
        let mut factors = self.root_factors();
        factors.extend(self.power_factors());
        for (atom, exponent) in self.plain.into_iter().filter(|(_, e)| *e != 0) {
            let (place, form) = match atom.arguments() {
                _ if atom.is_imaginary_unit() => (Rank::Unit, Form::symbol("I")),
                _ if atom.is_symbol() => (Rank::Symbol, atom_form(&atom)),
                [] => (Rank::Constant, atom_form(&atom)),
                _ if atom.is::<Trigonometric>() => (Rank::Wave, atom_form(&atom)),
                _ => (Rank::Function, atom_form(&atom)),
            };
            factors.push(Factor { place, form, exponent });
        }
        factors.arrange_by_key(|factor| factor.place);
        let (above, below): (Vec<_>, Vec<_>) = factors.into_iter().partition(|factor| factor.exponent > 0);
        [(coefficient.numer(), above), (coefficient.denom(), below)].map(|(number, factors)| {
            let powers = factors.into_iter().map(|factor| factor.form.power(factor.exponent.abs()));
            Form::product(std::iter::once(number.into()).chain(powers))
        })
    }
}

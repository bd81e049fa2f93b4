//! The form in which a scalar is printed.

use super::display_trigonometric::in_sines_and_cosines;
use super::{Atom, Conic, Expr, Kind, Vector};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::parallel;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::Sparse;

/// What a variable of a printed polynomial stands for. A cosine follows its sine.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Atom(Atom),
    Sine(Conic, &'static Expr),
    Cosine,
}

pub(super) struct Layout {
    pub slots: Vec<Slot>,
    pub numerator: Sparse<Int>,
    pub denominator: Sparse<Int>,
}

fn atom_form(atom: Atom) -> Form {
    let call = |name, u: &Expr| Form::Call(name, vec![u.compact_form()]);
    match atom.kind() {
        Kind::Symbol(name) => Form::symbol(*name),
        Kind::Pi => Form::symbol("pi"),
        Kind::Root { roots, index } => Form::Call("rootof", vec![ZX.form(&roots.polynomial), (index + 1).into()]),
        Kind::Log(u) => call("log", u),
        Kind::Atan(u) => call("atan", u),
        Kind::RootSum { polynomial, symbol, body } => {
            Form::Call("rootsum", vec![polynomial.collected_form(*symbol), atom_form(*symbol), body.grouped_form()])
        }
        Kind::Radical { .. } | Kind::Exp(_) | Kind::HalfTangent(..) => {
            unreachable!("these are merged with their neighbours")
        }
    }
}

/// The factors of one term, by where they are printed.
#[derive(Default)]
struct Term {
    unit: Option<Form>,
    radicals: Vec<(Expr, Rational)>,
    exponent: Vec<Expr>,
    powers: Vec<(Expr, Expr)>,
    plain: Vec<(u8, Form, i64)>,
}

impl Term {
    fn push_radical(&mut self, atom: Atom, exponent: i64) {
        let (mut base, mut exponent) = (atom.expr(), Rational::from(exponent));
        while let Some(inner) = base.as_atom().filter(|inner| !inner.is_imaginary_unit())
            && let Kind::Radical { base: next, index } = inner.kind()
        {
            (base, exponent) = (next.clone(), &exponent / &Rational::from(*index));
        }
        // An odd root of a base that may be negative is no power of its principal even roots.
        let is_odd = |exponent: &Rational| exponent.denom().bit(0);
        let merges = |(other, known): &(Expr, Rational)| {
            *other == base
                && (atom.is_plain()
                    || is_odd(known) == is_odd(&exponent) && is_odd(known) == is_odd(&(known + &exponent)))
        };
        match self.radicals.iter().position(merges) {
            Some(index) => self.radicals[index].1 = &self.radicals[index].1 + &exponent,
            None => self.radicals.push((base, exponent)),
        }
    }

    /// `exp(u*log(b))` is shown as `b^u`.
    fn push_exponential(&mut self, u: Expr) {
        let logarithm = u.atoms().iter().rev().find_map(|&atom| match atom.kind() {
            Kind::Log(base) if u.size() == 1 && u.degree(atom) == Some(1) => Some((base.clone(), &u / atom.expr())),
            _ => None,
        });
        let Some((base, exponent)) = logarithm else { return self.exponent.push(u) };
        match self.powers.iter_mut().find(|(other, _)| *other == base) {
            Some((_, total)) => *total = &*total + exponent,
            None => self.powers.push((base, exponent)),
        }
    }

    /// Roots of integers with the same exponent share one sign: `sqrt(6)`. Whole powers go to the coefficient.
    fn radical_forms(&mut self, coefficient: &mut Rational) -> Vec<(u8, Form, i64)> {
        let mut merged: Vec<(Expr, Rational)> = Vec::new();
        for (base, mut exponent) in std::mem::take(&mut self.radicals) {
            if let Some(q) = base.as_rational()
                && exponent > 1.into()
            {
                let whole = exponent.floor();
                *coefficient = &*coefficient * &q.pow(num_traits::ToPrimitive::to_i64(&whole).unwrap_or(0));
                exponent = &exponent - &whole.into();
            }
            match merged
                .iter_mut()
                .find(|(other, e)| *e == exponent && other.as_rational().is_some() && base.as_rational().is_some())
            {
                Some((other, _)) => *other = &*other * base,
                None => merged.push((base, exponent)),
            }
        }
        let form = |(base, exponent): (Expr, Rational)| {
            let root = if exponent == Rational::ratio(1, 2) {
                Form::Call("sqrt", vec![base.form()])
            } else {
                base.form().power(&exponent)
            };
            (if base.is_constant() { 1 } else { 4 }, root, 1)
        };
        merged.into_iter().map(form).collect()
    }
}

impl Layout {
    fn has_only_symbols(&self) -> bool {
        self.slots.iter().all(|slot| matches!(slot, Slot::Atom(atom) if atom.is_symbol()))
    }

    fn term(&self, mut coefficient: Rational, exponents: &[i64]) -> Form {
        let mut term = Term::default();
        for (i, (slot, &e)) in self.slots.iter().zip(exponents).enumerate() {
            match *slot {
                Slot::Sine(conic, u) => {
                    let (cosines, names) = (
                        exponents[i + 1],
                        if conic == Conic::Circular { ["tan", "sin", "cos"] } else { ["tanh", "sinh", "cosh"] },
                    );
                    let tangents = if e > 0 && cosines < 0 {
                        e.min(-cosines)
                    } else if e == -cosines {
                        e
                    } else {
                        0
                    };
                    let powers =
                        names.into_iter().zip([tangents, e - tangents, cosines + tangents]).filter(|(_, e)| *e != 0);
                    term.plain.extend(powers.map(|(name, e)| (6, Form::Call(name, vec![u.compact_form()]), e)));
                }
                Slot::Atom(atom) if e != 0 => match atom.kind() {
                    _ if atom.is_imaginary_unit() => term.unit = Some(Form::symbol("I")),
                    Kind::Radical { .. } => term.push_radical(atom, e),
                    Kind::Exp(u) => term.push_exponential(u * e),
                    Kind::Symbol(_) => term.plain.push((3, atom_form(atom), e)),
                    Kind::Pi | Kind::Root { .. } => term.plain.push((2, atom_form(atom), e)),
                    _ => term.plain.push((7, atom_form(atom), e)),
                },
                _ => {}
            }
        }
        let mut factors = term.radical_forms(&mut coefficient);
        factors.extend(term.unit.map(|unit| (0, unit, 1)));
        factors.extend(term.powers.iter().map(|(base, exponent)| (5, base.form().power(exponent.form()), 1)));
        if !term.exponent.is_empty() {
            factors.push((5, Form::Call("exp", vec![Expr::sum(term.exponent).compact_form()]), 1));
        }
        factors.extend(term.plain);
        factors.sort_by_key(|(rank, ..)| *rank);
        let (above, below): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(_, _, e)| *e > 0);
        let product =
            |factors: Vec<(u8, Form, i64)>| Form::product(factors.into_iter().map(|(_, form, e)| form.power(e.abs())));
        if below.is_empty() && self.has_only_symbols() {
            return Form::from(&coefficient).times(product(above));
        }
        Form::from(coefficient.numer())
            .times(product(above))
            .over(Form::from(coefficient.denom()).times(product(below)))
    }

    /// `a/(divisor*monomial)`, term by term.
    fn terms(&self, a: &Sparse<Int>, divisor: &Int, monomial: &[u32]) -> Vec<Form> {
        let term = |(exponents, c): (&[u32], &Int)| {
            crate::algebra::budget::check();
            self.term(
                Rational::new(c, divisor),
                &exponents.iter().zip(monomial).map(|(&e, &f)| i64::from(e) - i64::from(f)).collect::<Vec<_>>(),
            )
        };
        a.terms().map(term).collect()
    }

    fn form(&self) -> Form {
        let (none, lowest) = (vec![0; self.slots.len()], self.denominator.valuations());
        let is_symbol = |slot: &Slot| matches!(slot, Slot::Atom(atom) if atom.is_symbol() || matches!(atom.kind(), Kind::Pi | Kind::Log(_)));
        if let [divisor] = &self.denominator.coefficients[..]
            && (self.numerator.len() == 1
                || self.slots.iter().zip(&lowest).all(|(slot, &e)| e == 0 || !is_symbol(slot)))
        {
            return Form::sum(self.terms(&self.numerator, divisor, &lowest));
        }
        // An exponential that divides the denominator goes upstairs.
        let moved: Vec<u32> = self
            .slots
            .iter()
            .zip(lowest)
            .map(
                |(slot, e)| if matches!(slot, Slot::Atom(atom) if matches!(atom.kind(), Kind::Exp(_))) { e } else { 0 },
            )
            .collect();
        let moved = if self.denominator.len() == 1 || self.numerator.len() == 1 { &moved } else { &none };
        Form::sum(self.terms(&self.numerator, &Int::ONE, moved)).over(Form::sum(self.terms(
            &self.denominator,
            &Int::ONE,
            moved,
        )))
    }
}

impl Vector {
    /// The terms `c*variable^(k + shift)`, rising, without the zeros.
    pub fn term_forms(&self, variable: &Form, shift: i64) -> Vec<Form> {
        let term = |k: usize| {
            crate::algebra::budget::check();
            self.get(k).form().times(variable.clone().power(k as i64 + shift))
        };
        let present: Vec<usize> = (0..self.len()).filter(|&k| !self.is_zero_at(k)).collect();
        parallel::map(present.len(), 10 * present.len(), |i| term(present[i]))
    }
}

impl Expr {
    pub fn form(&self) -> Form {
        if let Some(q) = self.as_rational() {
            return q.into();
        }
        if let Some(terms) = self.dense_terms() {
            return Form::sum(terms.term_forms(&atom_form(self.atoms()[0]), 0).into_iter().rev());
        }
        let layout = in_sines_and_cosines(&self.fraction());
        if !self.is_algebraic_number() || layout.numerator.len() == 1 {
            return layout.form();
        }
        // Numbers are written as `(1 + sqrt(5))/2`, with the real part first.
        let mut terms = layout.terms(&layout.numerator, &Int::ONE, &vec![0; layout.slots.len()]);
        terms.reverse();
        terms.sort_by_cached_key(|term| {
            (
                term.to_string().contains('I'),
                !matches!(term.clone().negated(), Form::Integer(_)) && !matches!(term, Form::Integer(_)),
            )
        });
        Form::sum(terms).over((&layout.denominator.coefficients[0]).into())
    }

    /// A single term as one quotient: `3*x/2` rather than `3/2*x`.
    pub fn single_term_form(&self) -> Form {
        if self.has_only_symbols() { self.numerator().form().over(self.denominator().form()) } else { self.form() }
    }

    /// The usual form inside a function.
    pub fn compact_form(&self) -> Form {
        if self.fraction().numerator.len() == 1 { self.single_term_form() } else { self.form() }
    }

    /// Divided by the number that its printed numerator and denominator have in front.
    pub fn without_printed_content(&self) -> Expr {
        let Layout { slots, numerator, denominator } = in_sines_and_cosines(&self.fraction());
        let ring = crate::algebra::poly::sparse::Sparses::new(crate::algebra::ring::Integers, slots.len());
        let [top, bottom] = [numerator, denominator]
            .map(|a| ring.numeric_content(&a.coefficients) * num_traits::Signed::signum(&a.coefficients[0]));
        self * Expr::from(bottom) / Expr::from(top)
    }

    /// By falling powers of `x`.
    pub fn collected_form(&self, x: Atom) -> Form {
        Form::sum(self.collected(x).iter().map(|(exponent, c)| c.form().times(x.expr().form().power(*exponent))))
    }

    /// With each logarithm written once.
    fn grouped_form(&self) -> Form {
        match self.atoms().iter().rfind(|atom| matches!(atom.kind(), Kind::Log(_))) {
            Some(&log) if self.denominator().degree(log) == Some(0) => {
                Form::sum(self.collected(log).iter().map(|(e, c)| {
                    c.numerator().grouped_form().times(atom_form(log).power(*e)).over(c.denominator().form())
                }))
            }
            _ => self.form(),
        }
    }
}

impl From<&Expr> for Form {
    fn from(expr: &Expr) -> Form {
        expr.form()
    }
}

impl From<Atom> for Form {
    fn from(atom: Atom) -> Form {
        atom.expr().form()
    }
}

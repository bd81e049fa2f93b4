//! The form in which a scalar is printed.

use super::display_trigonometric::in_sines_and_cosines;
use super::{Atom, Conic, Expr, Kind, Vector};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Integers;
use crate::algebra::{budget, parallel};

/// What a variable of a printed polynomial stands for.
#[derive(Clone)]
pub(super) enum Slot {
    Atom(Atom),
    Tangent(Conic, Expr),
    Sine(Conic, Expr),
    /// With the cosine after it, stands for the sine or cosine of a multiple of the angle.
    Harmonic(Conic, Expr),
    /// Follows each of the three before.
    Cosine,
}

#[derive(Clone)]
pub(super) struct Layout {
    pub slots: Vec<Slot>,
    pub numerator: Sparse<Int>,
    pub denominator: Sparse<Int>,
}

/// The tangent, sine or cosine, for `function` 0, 1 or 2, as a factor of a term.
fn trigonometric(conic: Conic, function: usize, u: &Expr, exponent: i64) -> Option<(u8, Form, i64)> {
    let names = if conic == Conic::Circular { ["tan", "sin", "cos"] } else { ["tanh", "sinh", "cosh"] };
    (exponent != 0).then(|| (6, Form::Call(names[function], vec![u.compact_form()]), exponent))
}

fn atom_form(atom: Atom) -> Form {
    let call = |name, u: &Expr| Form::Call(name, vec![u.compact_form()]);
    match atom.kind() {
        Kind::Symbol(name) => Form::symbol(*name),
        Kind::Pi => Form::symbol("pi"),
        Kind::Root { roots, index } => Form::Call("rootof", vec![ZX.form(&roots.polynomial), (index + 1).into()]),
        Kind::Log(u) => call("log", u),
        Kind::Atan(u) => call("atan", u),
        Kind::RootSum { polynomial, symbol, body } => Form::Call(
            "rootsum",
            vec![polynomial.collected_form(*symbol), atom_form(*symbol), body.grouped_form(*symbol)],
        ),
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

    /// Roots of integers with the same index share one sign: `sqrt(6)`. Whole powers go to the coefficient.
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
            match merged.iter_mut().find(|(other, e)| {
                e.denom() == exponent.denom() && other.as_rational().is_some() && base.as_rational().is_some()
            }) {
                Some((other, e)) => {
                    (*other, *e) =
                        (other.pow_big(e.numer()) * base.pow_big(exponent.numer()), Rational::new(&Int::ONE, e.denom()))
                }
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
            match slot {
                Slot::Tangent(conic, u) => term.plain.extend(trigonometric(*conic, 0, u, e)),
                Slot::Harmonic(conic, u) if e + exponents[i + 1] > 0 => {
                    term.plain.extend(trigonometric(*conic, 2 - e as usize, &(u * (e + exponents[i + 1])), 1))
                }
                Slot::Sine(conic, u) => {
                    let cosines = exponents[i + 1];
                    let tangents = if e > 0 && cosines < 0 {
                        e.min(-cosines)
                    } else if e == -cosines {
                        e
                    } else {
                        0
                    };
                    let powers = [tangents, e - tangents, cosines + tangents].into_iter().enumerate();
                    term.plain.extend(powers.filter_map(|(function, e)| trigonometric(*conic, function, u, e)));
                }
                &Slot::Atom(atom) if e != 0 => match atom.kind() {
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
        for (base, exponent) in term.powers.iter_mut().filter(|(base, _)| base.as_symbol().is_some()) {
            // x*x^n is shown as x^(n + 1).
            let whole: i64 = term.plain.extract_if(.., |(_, form, _)| *form == base.form()).map(|(_, _, e)| e).sum();
            *exponent = &*exponent + whole;
        }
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
            budget::check();
            self.term(
                Rational::new(c, divisor),
                &exponents.iter().zip(monomial).map(|(&e, &f)| i64::from(e) - i64::from(f)).collect::<Vec<_>>(),
            )
        };
        a.terms().map(term).collect()
    }

    /// Smaller for what reads better: few terms, then few halves and multiples of angles, then few factors.
    pub(super) fn weight(&self) -> usize {
        let parts = [&self.numerator, &self.denominator];
        let angle = |(i, slot): (usize, &Slot)| match slot {
            Slot::Tangent(_, u) | Slot::Sine(_, u) => {
                3 * usize::from(!u.denominator().is_one()) + usize::from(!u.numerator().signed_content().is_one())
            }
            Slot::Harmonic(..) => {
                1 + parts[0].terms().filter(|(monomial, _)| monomial[i] + monomial[i + 1] > 1).count()
            }
            _ => 0,
        };
        let factors: usize = parts
            .iter()
            .flat_map(|a| a.terms())
            .map(|(monomial, _)| 4 + monomial.iter().filter(|&&e| e > 0).count())
            .sum();
        factors + self.slots.iter().enumerate().map(angle).sum::<usize>() + 2 * usize::from(self.denominator.len() > 1)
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
            budget::check();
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
            let roots = term.to_string().trim_start_matches(|c: char| !c.is_alphabetic()).to_string();
            (roots.contains('I'), roots.len(), roots)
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
        let ring = Sparses::new(Integers, slots.len());
        let [top, bottom] = [numerator, denominator]
            .map(|a| ring.numeric_content(&a.coefficients) * num_traits::Signed::signum(&a.coefficients[0]));
        self * Expr::from(bottom) / Expr::from(top)
    }

    /// By falling powers of `x`.
    pub fn collected_form(&self, x: Atom) -> Form {
        Form::sum(self.collected(x).iter().map(|(exponent, c)| c.form().times(x.expr().form().power(*exponent))))
    }

    /// The body of a sum over the roots `bound`: each logarithm is written once, with `bound` last in it.
    fn grouped_form(&self, bound: Atom) -> Form {
        let last = self
            .atoms()
            .iter()
            .rev()
            .find_map(|&atom| if let Kind::Log(u) = atom.kind() { Some((atom, u)) } else { None });
        let Some((log, u)) = last.filter(|(log, _)| self.denominator().degree(*log) == Some(0)) else {
            return self.form();
        };
        let main = u.atoms().iter().rfind(|&&atom| {
            atom != bound && !atom.is_number() && u.is_polynomial() && !matches!(atom.kind(), Kind::HalfTangent(..))
        });
        let call = Form::Call("log", vec![main.map_or_else(|| u.form(), |&x| u.collected_form(x))]);
        let term = |(e, c): &(u32, Expr)| {
            if c.has_only_symbols() {
                c.numerator().form().times(call.clone().power(*e)).over(c.denominator().form())
            } else {
                c.grouped_form(bound).times(call.clone().power(*e))
            }
        };
        Form::sum(self.collected(log).iter().map(term))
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

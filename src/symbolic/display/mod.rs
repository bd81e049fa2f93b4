//! Scalars laid out for print, as they are spelled. `decide::normal` looks for a shorter spelling first.

mod brackets;
mod greek;
mod term;

use super::functions::{Bracket, Exponential, Generator, Logarithm, Pi, Power, Radical, Trigonometric};
use super::scalar::{Atom, Expr, Fraction, Symbol, Vector};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::{budget, parallel};
pub use greek::GREEK;
use num_traits::Signed;
use term::Term;

/// The number of terms up to which several layouts of a scalar are compared.
const LARGEST_COMPARED: usize = 60;

impl Fraction {
    /// `a/(divisor*monomial)`, term by term.
    fn term_forms(&self, a: &Sparse<Int>, divisor: &Int, monomial: &[u32]) -> Vec<Form> {
        let is_polynomial = self.atoms.iter().all(Atom::is_symbol) && monomial.iter().all(|&e| e == 0);
        let term = |(exponents, c): (&[u32], &Int)| {
            budget::check();
            let coefficient = Rational::new(c, divisor);
            if is_polynomial {
                let present = self.atoms.iter().zip(exponents).filter(|(_, e)| **e > 0);
                return Form::from(&coefficient)
                    .times(Form::product(present.map(|(x, &e)| Form::symbol(x.name()).power(e))));
            }
            let exponents = exponents.iter().zip(monomial).map(|(&e, &f)| i64::from(e) - i64::from(f));
            let [above, below] = Term::new(self.atoms.iter().zip(exponents)).sides(&coefficient);
            above.over(below)
        };
        a.terms().map(term).collect_vec()
    }

    /// For a denominator of one term.
    fn form_by_terms(&self) -> Form {
        Form::sum(self.term_forms(&self.numerator, &self.denominator.coefficients[0], self.denominator.monomial(0)))
    }

    fn form_as_quotient(&self) -> Form {
        // An exponential that divides the denominator goes upstairs.
        let has_single_term = self.denominator.len() == 1 || self.numerator.len() == 1;
        let is_moved = |atom: &Atom| has_single_term && (atom.is::<Exponential>() || atom.is::<Power>());
        let lowest = self.atoms.iter().zip(self.denominator.valuations());
        let moved: Vec<u32> = lowest.map(|(atom, e)| if is_moved(atom) { e } else { 0 }).collect_vec();
        let [top, mut bottom] = [&self.numerator, &self.denominator].map(|a| self.term_forms(a, &Int::ONE, &moved));
        // `1/(1 - cos(x))` reads better than `-1/(cos(x) - 1)`.
        let is_negative = |terms: &[Int]| terms.iter().all(Signed::is_negative);
        if self.atoms.iter().any(Atom::is::<Trigonometric>)
            && is_negative(&self.numerator.coefficients)
            && let Some(first) = self.denominator.coefficients.iter().position(Signed::is_negative)
        {
            bottom.rotate_left(first);
            let [top, bottom] = [top, bottom].map(|terms| Form::sum(terms.into_iter().map(Form::negated)));
            return top.over(bottom);
        }
        Form::sum(top).over(Form::sum(bottom))
    }

    /// `(1 + sqrt(5))/2`, with the real part first.
    fn form_as_number(&self) -> Form {
        let sum = |a: &Sparse<Int>| {
            let mut terms = self.term_forms(a, &Int::ONE, &vec![0; self.atoms.len()]);
            terms.reverse();
            terms.arrange_by_key(|term| {
                let roots = term.to_string().trim_start_matches(|c: char| !c.is_alphabetic()).to_string();
                (roots.contains('I'), roots.len(), roots)
            });
            Form::sum(terms)
        };
        sum(&self.numerator).over(sum(&self.denominator))
    }
}

impl Vector {
    /// The terms `c*variable^(k + shift)`, rising, without the zeros.
    pub fn term_forms(&self, variable: &Form, shift: i64) -> Vec<Form> {
        let term = |k: usize| {
            budget::check();
            self.get(k).form().times(variable.clone().power(k as i64 + shift))
        };
        let present: Vec<usize> = (0..self.len()).filter(|&k| !self.is_zero_at(k)).collect_vec();
        parallel::map(present.len(), 10 * present.len(), |i| term(present[i]))
    }
}

impl Expr {
    /// With the generators of a tower replaced by their values, and the roots of binomials by radicals.
    pub fn spelled(&self) -> Option<Expr> {
        let spelling = |atom: &Atom| atom.argument_of::<Generator>().cloned().or_else(|| atom.as_radical());
        self.atoms().iter().any(|atom| spelling(atom).is_some()).then(|| self.replace(&mut |atom| spelling(atom)))
    }

    pub fn form(&self) -> Form {
        if let Some(q) = self.as_rational() {
            return q.into();
        }
        if let Some(terms) = self.dense_terms() {
            return Form::sum(terms.term_forms(&Form::symbol(self.atoms()[0].name()), 0).into_iter().rev());
        }
        if let Some(spelled) = self.spelled() {
            return spelled.form();
        }
        if self.atoms().iter().any(Atom::is::<Bracket>) {
            return self.form_by_brackets();
        }
        if let Some(form) = self.form_with_root_apart() {
            return form;
        }
        let fraction = self.fraction();
        let is_like_symbol = |atom: &&Atom| atom.is_symbol() || atom.is::<Pi>() || atom.is::<Logarithm>();
        match (fraction.numerator.len(), fraction.denominator.len()) {
            (1, 1) => fraction.form_by_terms(),
            _ if self.is_algebraic_number() => fraction.form_as_number(),
            (_, 1) if !self.atoms_below().iter().any(is_like_symbol) => fraction.form_by_terms(),
            (..=LARGEST_COMPARED, 1)
                if !self.has_only_symbols() && self.atoms().iter().all(|atom| atom.height() < 4) =>
            {
                let forms = [fraction.form_as_quotient(), fraction.form_by_terms()];
                forms.into_iter().min_by_key(Form::length).expect("there are two")
            }
            _ => fraction.form_as_quotient(),
        }
    }

    /// `(root, whole, rest)` with `self = rest*root*base^whole`, where a power of the root divides the whole numerator,
    /// and taking out whole powers of its base leaves fewer terms.
    pub fn with_root_apart(&self) -> Option<(Expr, i64, Expr)> {
        let fraction = self.fraction();
        let lowest = fraction.numerator.valuations();
        fraction.atoms.iter().enumerate().rev().find_map(|(i, atom)| {
            let base = atom.argument_of::<Radical>().filter(|base| base.as_rational().is_none())?;
            if lowest[i] == 0
                || lowest[i] < fraction.numerator.degree(i)
                || self.size() == 1 && base.as_atom().is_some()
            {
                return None;
            }
            let ring = fraction.ring();
            let root = ring.variable(i).with_exponents(|_, e| e * lowest[i]);
            let numerator = ring.div(&fraction.numerator, &root);
            let bare = Fraction { numerator, ..fraction.clone().into_owned() }.assemble();
            [1, -1].into_iter().find_map(|step| {
                let shorter = |(count, rest): &(i64, Expr)| {
                    let weight = |f: &Expr| (f.size(), f.total_degree(&f.symbols()), f.atoms().len());
                    // A high power comes out in growing strides.
                    let mut strides =
                        std::iter::successors(Some(count / 16 + 1), |stride| (*stride > 1).then(|| stride / 2));
                    strides.find_map(|stride| {
                        let next = rest * base.pow(-step * stride);
                        (weight(&next) < weight(rest)).then_some((count + stride, next))
                    })
                };
                let (count, rest) = std::iter::successors(Some((0, bare.clone())), shorter).last()?;
                (count > 0).then(|| (Expr::of_sparse(&fraction.atoms, root.clone()), count * step, rest))
            })
        })
    }

    /// The forms above and below the line of the power that `with_root_apart` took out.
    pub fn root_sides(&self, whole: i64) -> [Form; 2] {
        let factors = self.factors().expect("it is a power of an atom");
        let mut term = Term::new(factors.iter().copied());
        term.raise_root(&factors[0].0.arguments()[0], whole);
        term.sides(&1.into())
    }

    /// `x/sqrt(x^2 + 1)`, which arithmetic keeps as `x*sqrt(x^2 + 1)/(x^2 + 1)`.
    fn form_with_root_apart(&self) -> Option<Form> {
        let (root, whole, rest) = (self.size() <= LARGEST_COMPARED).then(|| self.with_root_apart())??;
        let [above, below] = root.root_sides(whole);
        let is_negative = rest.leads_negative() && rest.fraction().numerator.len() == 1;
        let rest = if is_negative { -rest } else { rest };
        let (top, bottom) = match rest.single_term_form() {
            Form::Quotient(top, bottom) => (*top, *bottom),
            whole => (whole, 1.into()),
        };
        let form = top.times(above).over(bottom.times(below));
        Some(if is_negative { form.negated() } else { form })
    }

    /// A single term as one quotient: `3*x/2` rather than `3/2*x`.
    pub fn single_term_form(&self) -> Form {
        if self.has_only_symbols() { self.numerator().form().over(self.denominator().form()) } else { self.form() }
    }

    /// The usual form inside a function.
    pub fn compact_form(&self) -> Form {
        if self.fraction().numerator.len() == 1 { self.single_term_form() } else { self.form() }
    }

    /// By falling powers of `x`.
    pub fn collected_form(&self, x: impl Into<Atom>) -> Form {
        let x = x.into();
        Form::sum(self.collected(&x).iter().map(|(exponent, c)| c.form().times(x.expr().form().power(*exponent))))
    }
}

impl From<&Expr> for Form {
    fn from(expr: &Expr) -> Form {
        expr.form()
    }
}

impl From<&Atom> for Form {
    fn from(atom: &Atom) -> Form {
        atom.expr().form()
    }
}

impl From<Symbol> for Form {
    fn from(symbol: Symbol) -> Form {
        Form::symbol(symbol.name())
    }
}

/// Cut to a length that suits an error message.
impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.form().brief())
    }
}

impl std::fmt::Debug for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}", self.form())
    }
}

impl std::fmt::Debug for Atom {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}", self.expr())
    }
}

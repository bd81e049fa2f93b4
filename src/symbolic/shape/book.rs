//! The shape of a result, as the back of a book has it: the user's own grouping, or the shortest of a few cheap forms.
//!
//! Each candidate is a term. The one that is chosen is evaluated again, and must give the value that it stands for.

use super::polishing::polished;
use super::shortest::{factored_form, shortest, with_squares_in};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::symbolic::decide::attempt;
use crate::symbolic::functions::Part;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Expr};
use crate::symbolic::term::{Factors, Term};

/// The number of terms up to which a result is given a shape, and up to which it is factored for that.
pub const LARGEST_SHAPED: usize = 600;
const LARGEST_FACTORED: usize = 120;

/// Each further radical may double the degree of the field in which two forms are compared.
const MOST_RADICALS: usize = 5;

/// Whether a polynomial is printed as a product where that is shorter.
#[derive(Clone, Copy, PartialEq)]
pub enum Polynomials {
    Expanded,
    MayBeFactored,
}

/// As it is spelled, with the last touches.
pub fn neat(f: &Expr) -> Term {
    let form = f.form();
    if f.as_rational().is_some() { form } else { if_applicable(|| Some(polished(&form))).unwrap_or(form) }
}

/// A sum as its common factor times the rest, which is multiplied out if that is shorter.
pub fn with_common_factor(sum: &Term) -> Term {
    let common = sum.common_factor().term();
    if !sum.is_sum() || common.is_one() {
        return sum.clone();
    }
    let rest = sum.divided_termwise(&common);
    let rest = [neat(&rest.value()), rest].into_iter().rev().min_by_key(Form::length).expect("there are two");
    let is_negative = rest.summands().iter().all(|term| matches!(term, Form::Negative(_)));
    Factors::of(&if is_negative { -(common * Form::sum((-rest).summands())) } else { common * rest }).term()
}

/// With each part replaced by another form of its value, where that is shorter.
fn shortened(term: &Term) -> Term {
    if term.parts().is_empty() {
        return term.clone();
    }
    let own = term.with_parts(&mut shortened).tidied();
    let value = own.value();
    let others = (value.size() <= LARGEST_FACTORED).then(|| [neat(&value), with_common_factor(&own)]);
    [own].into_iter().chain(others.into_iter().flatten()).min_by_key(Form::length).expect("there is one")
}

/// One term for each product of functions in it, each with its own denominator.
fn by_functions(f: &Expr) -> Option<Term> {
    let groups = f.grouped(|atom| !atom.is_symbol() && !atom.is_constant());
    let each = groups.iter().map(|[monomial, c]| shortest(&(monomial * c / f.denominator())).1);
    (groups.len() > 1).then(|| Form::sum(each))
}

fn of_the_value(f: &Expr, polynomials: Polynomials) -> Vec<Term> {
    let mut forms = vec![f.form()];
    if f.is_constant() && f.size() == 2 && !f.has_imaginary_unit() {
        forms.push(f.numerator().form() / f.denominator().form());
    }
    let is_plain_polynomial = f.is_polynomial() && f.has_only_symbols();
    if f.size() > LARGEST_FACTORED || f.is_constant() || is_plain_polynomial && polynomials == Polynomials::Expanded {
        return forms;
    }
    forms.extend(attempt(|| by_functions(f)).flatten());
    forms.push(shortest(f).1);
    forms.extend(attempt(|| factored_form(f, Task::SQUAREFREE)));
    if super::has_waves(f) {
        for kept in [Part::Cosine, Part::Sine] {
            let g = f.without_tangents();
            let other = with_squares_in(&g.numerator(), kept) / g.denominator();
            forms.push(Form::sum(other.summands().iter().map(Expr::single_term_form)));
            forms.extend(attempt(|| factored_form(&other, Task::FASTEST)));
        }
    }
    forms
}

/// `written` holds terms of the same value, in the grouping of the exercise.
pub fn book_form(f: &Expr, written: &[Term], polynomials: Polynomials) -> Term {
    let f = &f.printed();
    if f.as_rational().is_some() || f.size() > LARGEST_SHAPED || f.all_atoms().iter().any(Atom::is_opaque) {
        return if f.as_cases().is_some() { shortest(f).1 } else { f.form() };
    }
    // A function that has dropped out of a polynomial or a constant does not come back.
    let plain = f.form();
    let is_stale = |part: &Term| matches!(part, Form::Call(..)) && !plain.subterms().contains(&part);
    let is_worked_out = f.has_only_symbols() || f.is_constant();
    let written = written.iter().filter(|term| !is_worked_out || !term.subterms().into_iter().any(is_stale));
    let own = written.filter_map(|term| if_applicable(|| Some([term.tidied(), shortened(term)]))).flatten();
    // The user's grouping wins a near tie, and a plain sum one with a product.
    let handicaps = own.map(|term| (term, 0)).chain(of_the_value(f, polynomials).into_iter().map(|term| (term, 1)));
    let mut candidates =
        handicaps.filter_map(|(term, handicap)| if_applicable(|| Some((polished(&term), handicap)))).collect_vec();
    candidates.arrange_by_key(|(term, handicap)| term.length() + handicap);

    candidates.into_iter().map(|(term, _)| term).find(|term| has_the_value(term, f)).unwrap_or_else(|| f.form())
}

/// A form of `f` that is chosen already, polished if it can be.
pub fn with_last_touches(f: &Expr, form: Form) -> Term {
    if f.size() > LARGEST_SHAPED {
        return form;
    }
    if_applicable(|| Some(polished(&form)).filter(|term| has_the_value(term, f))).unwrap_or(form)
}

fn has_the_value(term: &Term, f: &Expr) -> bool {
    let is_cheaply_zero = |difference: Expr| {
        let radicals = difference.all_atoms().iter().filter(|atom| atom.is_algebraic()).count();
        radicals <= MOST_RADICALS && difference.is_provably_zero()
    };
    term.try_value().is_some_and(|value| value == *f || is_cheaply_zero(value - f))
}

/// For a value with no exercise behind it.
pub fn book(f: &Expr) -> Term {
    book_form(f, &[], Polynomials::MayBeFactored)
}

impl Atom {
    /// Whether its form cannot be evaluated as a term.
    fn is_opaque(&self) -> bool {
        self.as_root().is_some() || self.as_call().is_some_and(|call| call.function.is_lazy())
    }
}

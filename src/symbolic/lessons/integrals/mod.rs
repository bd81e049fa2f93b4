//! Antiderivatives as they are taught. The first rule that leads to the table is the one that is shown.

mod by_parts;
pub mod definite;
mod rewriting;
mod substitution;
mod table;
mod waves;

use super::page::Page;
use super::page::are_equal;
use super::page::is_derivative;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::integrate::vanishes_piecewise;
use crate::symbolic::integrate::without_jumps;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Term;
use std::cell::Cell;

const DEEPEST: usize = 7;
/// The integrals that one search may look at.
const MOST_TRIED: usize = 80;
/// The length of an integrand at which a search has gone astray.
const LONGEST: usize = 70;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    x: Symbol,
    depth: usize,
    /// The rule that must come first, if the exercise names one.
    named: Option<&'a str>,
    /// Whether only the rules are allowed whose results hold wherever the integrand has a value.
    is_global: bool,
    tried: &'a Cell<usize>,
}

type Method = fn(Search, &Term, Page) -> Option<Term>;

/// Each with the name by which it is asked for, and whether its result holds wherever the integrand has a value.
const METHODS: [(&str, bool, Method); 14] = [
    ("", true, table::looked_up),
    ("", true, term_by_term),
    ("substitution", true, substitution::of_inner_function),
    ("", true, rewriting::of_quadratic),
    ("partial_fractions", false, rewriting::by_partial_fractions),
    ("", true, waves::by_identity),
    ("substitution", true, substitution::of_power_or_root),
    ("", true, rewriting::multiplied_out_or_divided),
    ("parts", false, by_parts::once),
    ("parts", false, by_parts::until_it_returns),
    ("substitution", false, substitution::of_any_part),
    ("substitution", false, substitution::trigonometric),
    ("", false, rewriting::simplified),
    ("substitution", false, substitution::of_half_angle),
];

pub fn integral(f: &Term, x: Symbol) -> Term {
    Form::Call("integrate", vec![f.clone(), x.into()])
}

fn term_by_term(search: Search, f: &Term, page: Page) -> Option<Term> {
    let summands = f.summands();
    if summands.len() < 2 {
        return None;
    }
    let mut parts = Vec::new();
    for (is_negative, term) in summands.into_iter().map(Form::split_sign) {
        let is_at_hand = page.trial(|page| table::looked_up(search, &term, page)).is_some();
        if !is_at_hand {
            page.nested().title(say!("The term {}", &term));
        }
        parts.push(search.of(&term, if is_at_hand { page } else { page.nested() })?.signed(is_negative));
    }
    search.concludes(f, Form::sum(parts).tidied(), say!("term by term"), page)
}

impl Search<'_> {
    fn of(self, f: &Term, page: Page) -> Option<Term> {
        if self.depth > DEEPEST
            || self.depth > 0 && !f.is_sum() && f.length() > LONGEST
            || self.tried.replace(self.tried.get() + 1) > MOST_TRIED
        {
            return None;
        }
        let deeper = Search { depth: self.depth + 1, named: None, ..self };
        let is_allowed = |(name, is_global, _): &&(&str, bool, Method)| {
            self.named.is_none_or(|named| named == *name) && (*is_global || !self.is_global)
        };
        METHODS.iter().filter(is_allowed).find_map(|(_, _, method)| page.attempt(|page| method(deeper, f, page)))
    }

    fn concludes(self, f: &Term, antiderivative: Term, reason: Sentence, page: Page) -> Option<Term> {
        page.line(
            integral(f, self.x).equals(antiderivative.clone()),
            reason,
            is_derivative(f, &antiderivative, self.x),
        );
        Some(antiderivative)
    }

    /// Writes that the integrand is `next`, and goes on with that.
    fn rewritten(self, f: &Term, next: &Term, reason: Sentence, page: Page) -> Option<Term> {
        if next.to_string() == f.to_string() {
            return None;
        }
        page.chain(f).then(next, reason);
        self.of(next, page)
    }
}

fn is_proved(antiderivative: &Term, f: &Term, x: Symbol) -> bool {
    let gap = antiderivative.value().derivative(x) - f.value();
    gap.is_provably_zero() || vanishes_piecewise(&gap, x)
}

/// An antiderivative that has been differentiated back, with its working.
pub fn antiderivative(f: &Term, x: Symbol, named: Option<&str>, page: Page) -> Option<Term> {
    let search = Search { x, depth: 0, named, is_global: false, tried: &Cell::new(0) };
    page.attempt(|page| search.of(f, page).filter(|found| is_proved(found, f, x)))
}

/// One in the grouping of the exercise, by the table and by substitutions, that has no jump of its own and is
/// shorter than `length`.
pub fn in_own_grouping(f: &Term, x: Symbol, length: usize) -> Option<Term> {
    let search = Search { x, depth: DEEPEST / 2, named: None, is_global: true, tried: &Cell::new(MOST_TRIED * 2 / 3) };
    Page::write(Steps::OFF, std::slice::from_ref(f), |page| {
        let found = polished(&search.of(f, page)?);
        let value = found.value();
        (found.length() < length && is_proved(&found, f, x) && without_jumps(&value, x).ok()? == value).then_some(found)
    })
}

/// `shown` is the result as it is printed.
pub fn lesson(f: &Term, x: Symbol, named: Option<&str>, shown: &Term, page: Page) -> Option<()> {
    page.title(say!("The integral of {} in {}", f, x));
    let found = antiderivative(f, x, named, page)?;
    if are_equal(&found.value(), &shown.value()) {
        page.chain(&found).under_title().then(shown, say!("tidy up"));
    } else {
        let reason = say!("this has the same derivative, so it differs from that by a constant on each interval");
        page.line(integral(f, x).equals(shown.clone()), reason, is_derivative(f, shown, x));
    }
    Some(())
}

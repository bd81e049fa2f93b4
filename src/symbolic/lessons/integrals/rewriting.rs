//! Integrands that algebra prepares: quadratics, partial fractions, and products that are multiplied out.

use super::Search;
use super::table::as_square_and_constant;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::simplify;
use crate::symbolic::lessons::algebra::expanding::multiplied_out;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::algebra::partial_fractions::decompose;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

const MOST_TERMS: usize = 12;

/// `a*(x - h)^2 + k`, with the positive term first.
pub fn completed_square(quadratic: &Expr, x: Symbol) -> Term {
    let [c, b, a] = [0, 1, 2].map(|k| quadratic.coefficient(x, k));
    let shift = &b / &a / 2;
    let square = Factors::of(&(neat(&a) * (Form::from(x) + neat(&shift)).power(2))).term();
    let constant = neat(&(c - &a * shift.square()));
    if a.leads_negative() && !matches!(constant, Form::Negative(_)) { constant + square } else { square + constant }
}

/// A linear function times a power of a quadratic, which has no rational root unless it is under a root.
pub(super) fn of_quadratic(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    let factors = Factors::of(f);
    let is_quadratic = |power: &Raised| {
        let q = power.base.value();
        let is_irreducible = || matches!(Product::in_order(&q).factors[..], [(_, 1)]);
        let is_kept = power.whole_exponent().is_none_or(|e| e < 0 && is_irreducible());
        q.is_polynomial_in(x) && q.degree(x) == Some(2) && !power.exponent.holds(x) && is_kept
    };
    let place = factors.powers.iter().position(is_quadratic)?;
    let (power, other) = (&factors.powers[place], factors.without(place).term().value());
    let (q, slope) = (power.base.value(), power.base.value().derivative(x));
    if let Some([lead, _]) = other.as_linear(x) {
        let multiple = lead / slope.coefficient(x, 1);
        let parts = [neat(&multiple) * slope.form(), neat(&(other - &multiple * &slope))];
        let split = Form::sum(parts.map(|part| Factors::of(&(part * power.term())).term()));
        return search.rewritten(f, &split, say!("one part has {}, the derivative of {}", &slope, &power.base), page);
    }
    if other.depends_on(x) {
        return None;
    }
    let completed = completed_square(&q, x);
    if as_square_and_constant(&power.base, x).is_none() {
        page.equal(&power.base, &completed, say!("complete the square"));
        return search.rewritten(f, &f.with(&power.base, &completed), say!("so for the integrand"), page);
    }
    let (c, w, k) = as_square_and_constant(&power.base, x).filter(|_| power.whole_exponent() == Some(-1))?;
    let root = (-&k / &c).sqrt();
    root.known_sign().filter(|_| root.is_evidently_real())?;
    let part = |sign: i64| Factors::of(&(neat(&(&other / &c / &root / 2)) / (&w + neat(&(&root * sign))))).term();
    search.rewritten(f, &(part(-1) - part(1)), say!("partial fractions, with the real roots of the denominator"), page)
}

pub(super) fn by_partial_fractions(search: Search, f: &Term, page: Page) -> Option<Term> {
    if f.value().denominator().size() == 1 {
        return None;
    }
    let parts = decompose(f, search.x, page).filter(Term::is_sum)?;
    search.of(&parts, page)
}

pub(super) fn multiplied_out_or_divided(search: Search, f: &Term, page: Page) -> Option<Term> {
    let [top, bottom] = above_and_below(f);
    let opened = multiplied_out(&top, page).filter(|sum| sum.is_sum() && sum.summands().len() <= MOST_TERMS)?;
    let is_single = Factors::of(&bottom).powers.iter().all(|power| !power.base.is_sum() || !power.base.holds(search.x));
    let reason = match (top.has_groups(), bottom.holds(search.x)) {
        (true, false) => say!("multiply out"),
        (true, true) => say!("multiply out, and divide each term"),
        (false, _) => say!("divide each term"),
    };
    let is_rational = f.value().is_rational_in(search.x);
    (is_single || !is_rational)
        .then(|| search.rewritten(f, &opened.divided_termwise(&bottom).tidied(), reason, page))?
}

pub(super) fn simplified(search: Search, f: &Term, page: Page) -> Option<Term> {
    let simpler = book(&simplify::simplify(&f.value(), Steps::OFF));
    (simpler.length() < f.length()).then(|| search.rewritten(f, &simpler, say!("simplify"), page))?
}

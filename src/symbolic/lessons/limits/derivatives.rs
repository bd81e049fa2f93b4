//! Limits by l'Hôpital's rule, and by Taylor's formula.

use super::Approach;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::same;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

const HIGHEST_ORDER: i64 = 7;
/// The length beyond that of the exercise at which a new quotient counts as no progress.
const MOST_GROWTH: usize = 14;

/// A product of the form `0*inf` as a quotient. A logarithm stays above the line, where it is differentiated.
fn as_quotients(approach: Approach, f: &Term) -> Vec<Term> {
    let factors = Factors::of(f);
    let mut places = (0..factors.powers.len()).filter(|&i| factors.powers[i].term().holds(approach.x)).collect_vec();
    places.arrange_by_key(|&i| {
        (factors.powers[i].term().has_call(&["log", "atan", "acot"]), !factors.powers[i].is_exponential())
    });
    let moved = |&place: &usize| {
        let below = Factors::of_powers([factors.powers[place].inverse()]).term();
        Form::Quotient(factors.without(place).term().into(), polished(&below).into())
    };
    places.iter().map(moved).collect_vec()
}

pub(super) fn by_lhopital(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let x = approach.x;
    let form = approach.form(f)?;
    if form == "0*inf" {
        return as_quotients(approach, f).iter().find_map(|quotient| {
            page.attempt(|page| {
                page.equal(f, quotient, say!("as a quotient"));
                by_lhopital(approach, quotient, page)
            })
        });
    }
    let Form::Quotient(top, bottom) = f else { return None };
    let is_evident = |part: &Term| approach.is_plain(part) || part.value().is_rational_in(x);
    if !["0/0", "inf/inf"].contains(&form) || !is_evident(top) || !is_evident(bottom) {
        return None;
    }
    let written = top.derivative(x) / bottom.derivative(x);
    let brings_no_function = |other: &Term| {
        other.subterms().into_iter().all(|part| !matches!(part, Form::Call(..)) || written.subterms().contains(&part))
    };
    let others = [written.tidied(), book(&written.value())].into_iter().filter(brings_no_function);
    let tidy = [written.clone()].into_iter().chain(others).min_by_key(Form::length)?;
    if tidy.length() > f.length() + MOST_GROWTH || approach.named.is_none() && approach.depth > 4 {
        return None;
    }
    let primes = (**top).clone().primed() / (**bottom).clone().primed();
    let mut chain = page.chain(&primes);
    let reason = say!("l'Hôpital's rule for the form {}: if this has a limit, it is the same", form);
    chain.then_claiming(&written, reason, same(&approach.of(f), &approach.of(&written)));
    chain.then(&tidy, say!("simplify"));
    approach.find(&tidy, page)
}

/// The terms below this order in the distance from the point.
fn taylor_polynomial(f: &Term, x: Symbol, at: &Expr, order: i64) -> Option<Term> {
    let distance = (x.expr() - at).form();
    let mut derivative = f.value();
    let mut terms = Vec::new();
    for k in 0..order {
        let coefficient = if_applicable(|| Some(derivative.subs(x, at).normal()))?;
        terms.push(Factors::of(&(coefficient.form() * distance.clone().power(k))).term());
        derivative = derivative.derivative(x) / (k + 1);
    }
    Some(Form::sum(terms))
}

pub(super) fn by_taylor(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let (x, at) = (approach.x, approach.point.finite()?);
    let Form::Quotient(top, bottom) = f else { return None };
    approach.form(f).filter(|form| *form == "0/0")?;
    let order = (2..=HIGHEST_ORDER)
        .find(|&order| taylor_polynomial(bottom, x, &at, order).is_some_and(|terms| !terms.is_zero()))?;
    let distance = (x.expr() - &at).form();
    let mut done = Vec::new();
    let mut expanded = |part: &Term, reason: Sentence| {
        let polynomial = taylor_polynomial(part, x, &at, order)?;
        if !done.contains(part) && polynomial.value() != part.value() {
            let rest = (part - &polynomial) / distance.clone().power(order - 1);
            let statement = part.clone().equals(&polynomial + Form::call("O", distance.clone().power(order)));
            page.line(statement, reason, same(&approach.of(&rest), &0.into()));
        }
        done.push(part.clone());
        Some(polynomial)
    };
    let is_function = |part: &&Term| part.holds(x) && matches!(part, Form::Call(..));
    for call in f.subterms().into_iter().rev().filter(is_function) {
        expanded(call, say!("Taylor's formula"))?;
    }
    let next = expanded(top, say!("so for the numerator"))? / expanded(bottom, say!("so for the denominator"))?;
    page.equal(&approach.of(f), &approach.of(&next), say!("the remainders are smaller than the denominator"));
    let tidy = next.tidied();
    page.chain(&next).then(&tidy, say!("cancel"));
    Approach { named: None, ..approach }.find(&tidy, page)
}

//! Multiplying out: the binomial theorem, the difference of squares, each term by each, and like terms.

use super::identities;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Binomial;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::rules::Rule;
use crate::symbolic::lessons::rules::exhaust;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

const HIGHEST_POWER: i64 = 12;

fn worked_out(term: &Term) -> Term {
    Factors::of(term).term()
}

fn binomial_theorem(term: &Term, _: Page) -> Option<Term> {
    let Form::Power(base, exponent) = term else { return None };
    let n = exponent.as_number()?.as_i64().filter(|n| (2..=HIGHEST_POWER).contains(n))?;
    let [a, b] = <[Term; 2]>::try_from(base.summands()).ok()?;
    let (is_difference, b) = b.split_sign();
    let summand = |k: i64| {
        let count = Binomial::of(&n.into(), &k.into()).form();
        let factors = [count, a.clone().power(n - k), b.clone().power(k)];
        Form::product(factors).signed(is_difference && k % 2 == 1)
    };
    Some(Form::sum((0..=n).map(summand)))
}

fn power_as_product(term: &Term, _: Page) -> Option<Term> {
    let Form::Power(base, exponent) = term else { return None };
    let n = exponent.as_number()?.as_i64().filter(|n| (2..=4).contains(n) && base.is_sum())?;
    Some(Form::product((0..n).map(|_| (**base).clone())))
}

fn difference_of_squares(term: &Term, _: Page) -> Option<Term> {
    let Form::Product(factors) = term else { return None };
    (1..factors.len()).find_map(|i| {
        let [first, second] =
            [&factors[i - 1], &factors[i]].map(|factor| <[Term; 2]>::try_from(factor.summands()).ok());
        let ([a, b], second) = (first?, second?);
        let [a, b] = [[&a, &b], [&b, &a]].into_iter().find(|[a, b]| second.contains(a) && second.contains(&-*b))?;
        let [a, b] = [a, b].map(|part| part.clone().split_sign().1.power(2));
        Some(Form::product(factors[..i - 1].iter().cloned().chain([a - b]).chain(factors[i + 1..].iter().cloned())))
    })
}

/// The first two brackets of a product, or else its only one and the other factors.
fn each_by_each(term: &Term, _: Page) -> Option<Term> {
    let Form::Product(factors) = term else { return None };
    let (mut sums, others): (Vec<Term>, Vec<Term>) = factors.iter().cloned().partition(Term::is_sum);
    let products = |a: &Term, b: &Term| {
        let by_one = |left: &Term| b.summands().iter().map(|right| worked_out(&(left * right))).collect_vec();
        Form::sum(a.summands().iter().flat_map(by_one))
    };
    match &sums[..] {
        [] => None,
        [only] => Some(products(&Form::product(others), only)),
        [first, second, ..] => {
            let product = products(first, second);
            sums.splice(0..2, [product]);
            Some(Form::product(others.into_iter().chain(sums)))
        }
    }
}

fn minus_before_bracket(term: &Term, _: Page) -> Option<Term> {
    matches!(term, Form::Negative(inner) if inner.is_sum()).then(|| Form::sum(term.summands()))
}

fn over_a_number(term: &Term, _: Page) -> Option<Term> {
    let Form::Quotient(top, bottom) = term else { return None };
    (top.is_sum() && bottom.as_number().is_some()).then(|| top.divided_termwise(bottom))
}

fn each_term_worked_out(term: &Term, _: Page) -> Option<Term> {
    let Form::Sum(terms) = term else { return None };
    let worked = Form::sum(terms.iter().map(|term| if term.has_groups() { term.clone() } else { term.tidied() }));
    (worked.length() < term.length() && !terms.iter().any(|term| term.clone().split_sign().1.is_sum()))
        .then_some(worked)
}

fn like_terms(term: &Term, _: Page) -> Option<Term> {
    let Form::Sum(terms) = term else { return None };
    let is_open = |term: &Term| !term.clone().split_sign().1.is_sum();
    let collected = term.tidied();
    (terms.iter().all(is_open) && collected.summands().len() < terms.len()).then_some(collected)
}

fn power_of_product(term: &Term, _: Page) -> Option<Term> {
    let Form::Power(base, exponent) = term else { return None };
    let is_product = matches!(**base, Form::Product(_) | Form::Quotient(..) | Form::Power(..) | Form::Negative(_));
    (is_product && exponent.as_number()?.as_i64().is_some()).then(|| worked_out(term))
}

const RULES: [Rule; 9] = [
    Rule::new("work out each term", each_term_worked_out),
    Rule::new("collect like terms", like_terms),
    Rule::new("(a + b)*(a - b) = a^2 - b^2", difference_of_squares),
    Rule::new("the binomial theorem", binomial_theorem),
    Rule::new("the power of a product is the product of the powers", power_of_product),
    Rule::new("write the power as a product", power_as_product),
    Rule::new("multiply each term by each", each_by_each),
    Rule::new("divide each term", over_a_number),
    Rule::new("a minus before a bracket changes each sign in it", minus_before_bracket),
];

/// A sum without brackets, in which like terms are collected.
pub fn multiplied_out(term: &Term, page: Page) -> Option<Term> {
    page.trial(|page| {
        let mut chain = page.chain(term);
        exhaust(&RULES, &mut chain)?;
        Some(chain.last.tidied())
    })
}

/// The same, but each term of the sum by itself, so that like terms are still apart.
pub fn with_brackets_opened(term: &Term, page: Page) -> Option<Term> {
    term.summands().iter().map(|summand| multiplied_out(summand, page)).collect_some().map(Form::sum)
}

/// By the addition formulas, with each tangent kept as one.
pub fn with_angles_opened(term: &Term) -> Option<Term> {
    Page::write(Steps::OFF, &[], |page| {
        let mut chain = page.chain(term);
        exhaust(&[&identities::ANGLES[..], &RULES].concat(), &mut chain)?;
        Some(chain.last)
    })
}

/// `shown` is the result as it is printed.
pub fn lesson(term: &Term, shown: &Term, opens_angles: bool, page: Page) -> Option<()> {
    page.title(say!("Multiplying out {}", term));
    let mut chain = page.chain(term).under_title();
    let angles = if opens_angles { &identities::ANGLES[..] } else { &[] };
    exhaust(&[angles, &RULES].concat(), &mut chain)?;
    if chain.last == *term || chain.last.tidied().length() > shown.length() + shown.summands().len() {
        return None;
    }
    chain.then(shown, say!("in order"));
    Some(())
}

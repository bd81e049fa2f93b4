//! Fractions: one denominator, a fraction of fractions, factoring and cancelling.

use super::expanding::with_brackets_opened;
use super::factoring::factorise_term;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::rules::Rule;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

/// The numerator and the denominator. Unlike `Factors`, it cancels nothing.
pub fn above_and_below(term: &Term) -> [Term; 2] {
    match term {
        Form::Quotient(top, bottom) => {
            let ([a, b], [c, d]) = (above_and_below(top), above_and_below(bottom));
            [a * d, b * c]
        }
        Form::Negative(inner) => {
            let [top, bottom] = above_and_below(inner);
            [-top, bottom]
        }
        Form::Product(factors) => {
            let sides = factors.iter().map(above_and_below).collect_vec();
            [0, 1].map(|side| Form::product(sides.iter().map(|pair| pair[side].clone())))
        }
        Form::Power(..) => Factors::of(term).sides(),
        _ => [term.clone(), 1.into()],
    }
}

/// As a product of irreducible factors. One that is irreducible stays as it is written.
pub fn in_factors(term: &Term) -> Term {
    let Factors { coefficient, powers } = Factors::of(term);
    let mut all = Factors { coefficient, powers: Vec::new() };
    for power in powers {
        let product = power.base.is_sum().then(|| Product::in_order(&power.base.value()));
        match (product, power.whole_exponent()) {
            (Some(product), Some(count)) if !(product.unit.is_one() && matches!(product.factors[..], [(_, 1)])) => {
                all.include(&product.form(), count)
            }
            _ => all.push(power),
        }
    }
    all.term()
}

/// The least common multiple of these, as a product.
pub fn common_multiple(denominators: &[Term]) -> Term {
    let mut common = Factors::one();
    for Factors { coefficient, powers } in denominators.iter().map(|below| Factors::of(&in_factors(below))) {
        common.coefficient = &common.coefficient * (coefficient.absolute() / &common.coefficient).numerator();
        for power in powers {
            let gap = power.exponent.value() - common.exponent_of(&power.base);
            if !gap.looks_negative() && !gap.is_zero() {
                common.push(Raised::new(&power.base, &gap));
            }
        }
    }
    common.term()
}

/// A sum times a multiple of its denominators, term by term, with those cancelled.
pub fn cleared_by(sum: &Term, multiple: &Term) -> Term {
    let cleared = |summand: &Term| {
        let [top, bottom] = above_and_below(summand);
        let missing = Factors::of(&(multiple / in_factors(&bottom))).term();
        let keeps_bracket = missing.is_one() && top.is_sum();
        if keeps_bracket { top } else { Factors::of(&(top * missing)).term() }
    };
    let summands = if let Form::Sum(terms) = sum { terms.clone() } else { vec![sum.clone()] };
    Form::sum(summands.iter().map(cleared))
}

fn one_denominator(term: &Term, page: Page) -> Option<Term> {
    let Form::Sum(terms) = term else { return None };
    let denominators = terms.iter().map(|term| above_and_below(term)[1].clone()).collect_vec();
    let common = common_multiple(&denominators);
    if common.is_one() {
        return None;
    }
    if !denominators.iter().all(|below| Factors::of(below).powers.iter().all(|power| !power.base.is_sum())) {
        show!(page.steps, "common denominator", &common);
    }
    Some(cleared_by(term, &common) / common)
}

fn single_fraction(term: &Term, _: Page) -> Option<Term> {
    let has_fraction = term.parts().into_iter().any(|part| !above_and_below(part)[1].is_one());
    let [top, bottom] = above_and_below(term);
    (matches!(term, Form::Quotient(..) | Form::Product(_)) && has_fraction).then(|| top / bottom)
}

fn numerator_multiplied_out(term: &Term, page: Page) -> Option<Term> {
    let Form::Quotient(top, bottom) = term else { return None };
    let opened = with_brackets_opened(top, page).filter(|_| top.is_sum())?;
    let collected = opened.tidied();
    if top.has_groups() && collected != opened {
        let mut chain = page.chain(top);
        chain.then(&opened, say!("multiply out"));
        chain.then(&collected, say!("collect like terms"));
    } else if top.has_groups() {
        page.equal(top, &collected, say!("multiply out"));
    }
    Some(collected / &**bottom)
}

/// Whether the value of a sum has the terms that are written, so that factoring it uses no identity.
pub fn is_formal_sum(sum: &Term) -> bool {
    let hides_squares = sum.has_groups() && sum.has_call(&["sin", "cos", "sinh", "cosh"]);
    let is_respelled = hides_squares || sum.has_call(&["cot", "sec", "csc", "coth", "sech", "csch"]);
    sum.is_sum() && sum.summands().len() == sum.value().size() && !is_respelled && !sum.value().is_constant()
}

fn factored(term: &Term, page: Page) -> Option<Term> {
    let Form::Quotient(top, bottom) = term else { return None };
    let side = |side: &Term| {
        // A sum that only an identity shortens waits for that identity.
        let is_formal = |power: &Raised| !power.base.is_sum() || is_formal_sum(&power.base);
        let is_ready = Factors::of(side).powers.iter().all(is_formal);
        let product = is_ready.then(|| page.attempt(|page| factorise_term(side, page))).flatten();
        product.map_or_else(|| side.clone(), |_| in_factors(side))
    };
    let has_fractions = |side: &Term| side.summands().iter().any(|part| !above_and_below(part)[1].is_one());
    (!has_fractions(top) && !has_fractions(bottom)).then(|| side(top) / side(bottom))
}

fn cancelled(term: &Term, _: Page) -> Option<Term> {
    let is_fraction = |part: &Term| matches!(part, Form::Quotient(..));
    let is_product_of_fractions = matches!(term, Form::Product(factors) if factors.iter().any(is_fraction));
    let shorter = (is_fraction(term) || is_product_of_fractions).then(|| Factors::of(term).term())?;
    (shorter.length() < term.length() || shorter.height() < term.height()).then_some(shorter)
}

fn termwise(term: &Term, _: Page) -> Option<Term> {
    let Form::Quotient(top, bottom) = term else { return None };
    (top.is_sum() && !bottom.is_sum()).then(|| top.divided_termwise(bottom))
}

pub const ONE_DENOMINATOR: Rule = Rule::new("over one denominator", one_denominator);
pub const SINGLE_FRACTION: Rule = Rule::new("as one fraction: to divide, multiply by the reciprocal", single_fraction);
pub const NUMERATOR: Rule = Rule::new("multiply out and collect above the line", numerator_multiplied_out);
pub const FACTORED: Rule = Rule::new("factor above and below the line", factored);
pub const CANCELLED: Rule = Rule::new("cancel the common factors", cancelled);
pub const TERMWISE: Rule = Rule::new("divide each term", termwise);

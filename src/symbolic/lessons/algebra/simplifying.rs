//! Simplifying: the shortest run of rules from the exercise, as it was set, to a term as short as the answer.

use super::expanding::with_brackets_opened;
use super::factoring::factorise_term;
use super::fractions;
use super::fractions::in_factors;
use super::identities;
use super::powers;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::enumerated;
use crate::symbolic::lessons::rules::Rule;
use crate::symbolic::lessons::rules::shortest_run;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::sorted;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Term;

fn collected(term: &Term, _: Page) -> Option<Term> {
    let tidy = matches!(term, Form::Sum(_)).then(|| term.tidied())?;
    (tidy.summands().len() < term.summands().len()).then_some(tidy)
}

fn opened(term: &Term, page: Page) -> Option<Term> {
    (term.has_groups() && !matches!(term.clone().split_sign().1, Form::Quotient(..) | Form::Call(..)))
        .then(|| with_brackets_opened(term, page))?
}

fn sum_factored(term: &Term, page: Page) -> Option<Term> {
    fractions::is_formal_sum(term).then(|| factorise_term(term, page))?.map(|_| in_factors(term))
}

const OF_SUMS: [Rule; 9] = [
    fractions::CANCELLED,
    Rule::new("collect like terms", collected),
    fractions::SINGLE_FRACTION,
    fractions::ONE_DENOMINATOR,
    fractions::NUMERATOR,
    fractions::FACTORED,
    Rule::new("multiply out", opened),
    fractions::TERMWISE,
    Rule::new("factor", sum_factored),
];

/// `shown` is the result as it is printed.
pub fn lesson(term: &Term, shown: &Term, page: Page) -> Option<()> {
    page.title(say!("Simplifying {}", term));
    let has_functions = |term: &Term| term.subterms().into_iter().any(|part| matches!(part, Form::Call(..)));
    let is_goal = |other: &Term| {
        other.length() <= shown.length()
            && other.height() <= shown.height()
            && has_functions(other) <= has_functions(shown)
    };
    if is_goal(term) && term.tidied().length() >= term.length() {
        page.equal(term, shown, say!("no rule makes it shorter"));
        return Some(());
    }
    let rules = [&identities::RULES[..1], &OF_SUMS, &powers::RULES, &identities::RULES[1..]].concat();

    let is_reached = |other: &Term| {
        is_goal(other) || other != term && is_goal(&polished(&other.tidied())) && other.length() <= shown.length() + 2
    };
    let mut chain = page.chain(term).under_title();
    for rule in shortest_run(&rules, term, &is_reached, page)? {
        rule.continues(&mut chain);
    }
    chain.then(shown, say!("tidy up"));
    let divisors = term.restrictions().divisors;
    let lost = divisors.iter().flat_map(|g| Product::in_order(&g.numerator()).factors).map(|(p, _)| p);
    let is_lost =
        |p: &Expr| p.has_only_symbols() && p.signs().zero && !(shown.value().denominator() / p).is_polynomial();
    let excluded = sorted(lost.filter(is_lost).collect_vec()).iter().map(Expr::form).collect_vec();
    if !excluded.is_empty() {
        page.remark([say!("The exercise has no value at the zeros of "), enumerated(&excluded), say!(".")].concat());
    }
    Some(())
}

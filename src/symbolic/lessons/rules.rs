//! Named rules that rewrite a part of a term, and the search for the shortest run of them.

use super::page::Chain;
use super::page::Page;
use crate::algebra::form::Form;
use crate::symbolic::term::Term;

/// The rules that a run may have, and the terms that a search may look at.
const LONGEST_RUN: usize = 9;
const MOST_VISITED: usize = 600;

#[derive(Clone, Copy)]
pub struct Rule {
    pub reason: &'static str,
    /// `None` unless its condition holds for this very term. It may write side calculations.
    pub apply: fn(&Term, Page) -> Option<Term>,
}

/// Without the brackets that a replaced part has left around a sum in a sum, or a product in a product.
fn regrouped(term: Term) -> Term {
    match term {
        Form::Sum(terms) => Form::sum(terms),
        Form::Product(factors) => Form::product(factors),
        Form::Negative(inner) => inner.negated(),
        Form::Quotient(top, bottom) if bottom.is_one() => *top,
        other => other,
    }
}

impl Rule {
    pub const fn new(reason: &'static str, apply: fn(&Term, Page) -> Option<Term>) -> Rule {
        Rule { reason, apply }
    }

    /// With the rule used at each innermost place where it applies.
    pub fn used_on(self, term: &Term, page: Page) -> Option<Term> {
        let mut has_changed = false;
        let inner = term.with_parts(&mut |part| {
            let changed = self.used_on(part, page);
            has_changed |= changed.is_some();
            changed.unwrap_or_else(|| part.clone())
        });
        if has_changed {
            return Some(regrouped(inner));
        }
        if term.parts().is_empty() {
            return None;
        }
        page.attempt(|page| (self.apply)(term, page).filter(|next| next.to_string() != term.to_string()))
    }

    /// Writes the next line of the chain, and says whether there was one.
    pub fn continues(self, chain: &mut Chain) -> bool {
        let next = self.used_on(&chain.last, chain.page.nested());
        next.iter().for_each(|next| chain.then(next, say!(self.reason)));
        next.is_some()
    }
}

/// Uses the first rule that applies, for as long as one does. `None` if that does not end soon.
pub fn exhaust(rules: &[Rule], chain: &mut Chain) -> Option<()> {
    (0..4 * LONGEST_RUN).find(|_| !rules.iter().any(|rule| rule.continues(chain))).map(drop)
}

/// The rules that lead to a term that `is_goal`. Short runs through short terms are looked at first.
pub fn shortest_run(rules: &[Rule], start: &Term, is_goal: &dyn Fn(&Term) -> bool, page: Page) -> Option<Vec<Rule>> {
    let mut waiting = vec![(start.clone(), Vec::<Rule>::new())];
    let mut seen = vec![start.to_string()];
    while seen.len() < MOST_VISITED {
        let best = (0..waiting.len()).min_by_key(|&i| waiting[i].0.length() + 6 * waiting[i].1.len())?;
        let (term, run) = waiting.remove(best);
        if is_goal(&term) {
            return Some(run);
        }
        for &rule in rules.iter().filter(|_| run.len() < LONGEST_RUN) {
            let next = page.trial(|page| rule.used_on(&term, page));
            if let Some(next) = next.filter(|next| next.length() <= 5 * start.length() + 30)
                && !seen.contains(&next.to_string())
            {
                seen.push(next.to_string());
                waiting.push((next, [&run[..], &[rule]].concat()));
            }
        }
    }
    None
}

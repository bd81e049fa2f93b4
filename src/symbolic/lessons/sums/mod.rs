//! Sums as they are taught: arithmetic, of powers, geometric, binomial, telescoping, and the known series.

mod finite;
mod series;

use super::algebra::expanding::multiplied_out;
use super::algebra::fractions::above_and_below;
use super::page::Page;
use super::page::are_equal;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::neat;
use crate::symbolic::summation;
use crate::symbolic::term::Term;

const DEEPEST: usize = 6;

/// The range of a sum, while a lesson works on it.
#[derive(Clone)]
pub struct Indices {
    pub k: Symbol,
    pub first: Expr,
    pub last: Bound,
    pub depth: usize,
}

type Method = fn(&Indices, &Term, Page) -> Option<Term>;

const METHODS: [Method; 9] = [
    finite::written_out,
    finite::arithmetic,
    finite::by_power_sums,
    finite::geometric,
    finite::binomial,
    finite::by_shifting,
    finite::telescoping,
    series::known,
    term_by_term,
];

fn term_by_term(indices: &Indices, f: &Term, page: Page) -> Option<Term> {
    let [top, bottom] = above_and_below(f);
    let split = multiplied_out(&top, page).filter(Term::is_sum)?.divided_termwise(&bottom);
    page.chain(f).then(&split, say!("split the term"));
    let mut parts = Vec::new();
    for (is_negative, term) in split.summands().into_iter().map(Form::split_sign) {
        page.nested().title(say!("The sum of {}", &term));
        parts.push(indices.sum(&term, page.nested())?.signed(is_negative));
    }
    indices.concludes(f, Form::sum(parts), say!("add those"), page)
}

impl Indices {
    fn of(&self, f: &Term) -> Term {
        Form::Call("sum", vec![f.clone(), self.k.into(), self.first.form(), self.last.form()])
    }

    /// The term at an index, tidied.
    fn at(&self, f: &Term, index: &Expr) -> Term {
        let written = f.with(self.k, &neat(index)).tidied();
        if index.is_constant() { book(&written.value()) } else { written }
    }

    fn count(&self) -> Option<Expr> {
        Some(self.last.finite()? - &self.first + 1)
    }

    /// The quotient of a term and the one before, if that is the same for all.
    fn ratio(&self, f: &Term) -> Option<Expr> {
        let f = f.value();
        let ratio = (summation::shifted(&f, self.k, 1) / f).normal();
        (!ratio.depends_on(self.k)).then_some(ratio)
    }

    fn concludes(&self, f: &Term, value: Term, reason: Sentence, page: Page) -> Option<Term> {
        let mut chain = page.chain(&self.of(f));
        chain.then(&value, reason);
        let shorter = book_form(&value.value(), std::slice::from_ref(&value), Polynomials::MayBeFactored);
        if shorter.length() < value.length() {
            chain.then(&shorter, Vec::new());
        }
        Some(chain.last)
    }

    fn sum(&self, f: &Term, page: Page) -> Option<Term> {
        let deeper = Indices { depth: self.depth + 1, ..self.clone() };
        METHODS
            .iter()
            .find_map(|method| page.attempt(|page| (self.depth < DEEPEST).then(|| method(&deeper, f, page))?))
    }
}

/// `shown` is the sum as it is printed, or `None` if the engine has proved that it diverges.
pub fn lesson(f: &Term, indices: &Indices, shown: Option<&Term>, page: Page) -> Option<()> {
    page.title(say!("The sum of {} for {} from {} to {}", f, indices.k, &indices.first, indices.last.form()));
    let Some(shown) = shown else { return series::divergent(indices, f, page) };
    let found = indices.sum(f, page)?;
    page.remark(say!("So the sum is {}.", shown));
    if are_equal(&found.value(), &shown.value()) { Some(()) } else { None }
}

//! The search for an antiderivative: the methods that are taught first, then the algorithms, then the substitutions
//! that lead to those.
//!
//! A rule may solve smaller problems by the same search. Its answer is formal: it has the right derivative wherever
//! it has one, on every branch. The cost is bounded by the number of problems that one search may open.

mod binomials;
mod curves;
mod exponential_integrals;
mod inverse_functions;
mod parts;
mod polylogarithms;
mod radical_curve;
mod radical_logarithms;
mod rationalising;
mod reduction;
mod roots_of_functions;
mod signs;
mod substitution;
mod table;
mod waves;

use super::Method;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, raise};
use crate::algebra::form::Form;
use crate::algebra::method::{Request, first_applicable};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
pub(super) use parts::is_primitive;
pub use signs::with_absolute_values_as_signs;
use std::cell::{Cell, RefCell};

const MOST_PROBLEMS: usize = 400;
const DEEPEST: usize = 40;
/// The number of terms beyond which only the algorithms are tried.
const MOST_TERMS: usize = 400;

pub(super) enum Answer {
    /// The terms of an antiderivative.
    Found(Vec<Expr>),
    /// The proof that none is elementary.
    Impossible(Error),
}

impl Answer {
    fn of(term: Expr) -> Option<Answer> {
        Some(Answer::Found(vec![term]))
    }

    pub fn terms(self) -> Option<Vec<Expr>> {
        if let Answer::Found(terms) = self { Some(terms) } else { None }
    }

    fn map(self, change: impl Fn(&Expr) -> Expr) -> Answer {
        match self {
            Answer::Found(terms) => Answer::Found(terms.iter().map(change).collect_vec()),
            impossible => impossible,
        }
    }

    fn after(self, first: Vec<Expr>) -> Answer {
        match self {
            Answer::Found(terms) => Answer::Found([first, terms].concat()),
            impossible => impossible,
        }
    }
}

/// `None` where the rule does not apply, or leads nowhere.
type Rule = fn(Problem) -> Option<Answer>;

const BY_HAND: &[Rule] = &[
    signs::constant_between_jumps,
    table::known,
    parts::twice,
    substitution::of_an_inner_function,
    waves::polynomial,
    table::linearity,
    polylogarithms::logarithm_over_linear,
    exponential_integrals::rational_times_exponential,
    parts::of_a_logarithm,
    parts::of_a_polynomial,
    waves::rational,
    inverse_functions::trigonometric_substitution,
];

const ALGORITHMS: &[Rule] = &[risch, curves::one_radical];

const LAST_RESORTS: &[Rule] = &[
    rationalising::linear_root,
    rationalising::euler_alone,
    rationalising::conjugates,
    waves::any,
    substitution::of_an_exponential,
    inverse_functions::as_the_variable,
    rationalising::euler,
    roots_of_functions::exact,
    table::linearity_over_any_denominator,
    table::by_definitions,
    waves::as_exponentials,
];

pub(super) struct Search<'a> {
    request: Request<'a, Method>,
    allows_special_functions: bool,
    opened: Cell<usize>,
    /// The integrands that are waiting for an answer, in one symbol and without their content.
    waiting: RefCell<Vec<Expr>>,
}

#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    f: &'a Expr,
    x: Symbol,
    steps: Steps<'a>,
    search: &'a Search<'a>,
    substitutions: usize,
    /// Whether a square root in it stands for either of its values, so that no `asin` may hide one.
    has_formal_root: bool,
}

fn integral(f: &Expr, x: Symbol) -> Form {
    Form::Call("integrate", vec![crate::symbolic::shape::short_form(f), x.into()])
}

fn risch(problem: Problem) -> Option<Answer> {
    let request = Request { steps: problem.steps, ..problem.search.request };
    match super::risch::integrate(problem.f, problem.x, request) {
        Ok(terms) => Some(Answer::Found(terms.into_iter().map(|(value, _)| value).collect_vec())),
        Err(error) if error.kind == Kind::Nonelementary => Some(Answer::Impossible(error)),
        Err(error) => raise(error),
    }
}

impl<'a> Search<'a> {
    pub fn new(request: Request<'a, Method>, allows_special_functions: bool) -> Search<'a> {
        Search { request, allows_special_functions, opened: Cell::new(0), waiting: RefCell::default() }
    }

    fn problem(&'a self, f: &'a Expr, x: Symbol, steps: Steps<'a>) -> Problem<'a> {
        Problem { f, x, steps, search: self, substitutions: 0, has_formal_root: false }
    }

    pub fn by_hand(&'a self, f: &'a Expr, x: Symbol, steps: Steps<'a>) -> Option<Answer> {
        (f.size() <= MOST_TERMS).then(|| self.problem(f, x, steps).by(&[BY_HAND]))?
    }

    pub fn with_roots(&'a self, f: &'a Expr, x: Symbol, steps: Steps<'a>) -> Option<Answer> {
        self.problem(f, x, steps).by(&[&[curves::one_radical], LAST_RESORTS])
    }

    pub fn on_a_curve(&'a self, f: &'a Expr, x: Symbol) -> Option<Answer> {
        self.problem(f, x, Steps::OFF).by(&[&[curves::one_radical]])
    }

    pub fn by_any_rule(&'a self, f: &'a Expr, x: Symbol, steps: Steps<'a>) -> Option<Answer> {
        self.problem(f, x, steps).by(&[BY_HAND, ALGORITHMS, LAST_RESORTS])
    }
}

impl Problem<'_> {
    fn by(self, rules: &[&[Rule]]) -> Option<Answer> {
        let search = self.search;
        if !self.f.depends_on(self.x) {
            let value = self.f * self.x.expr();
            if !value.is_zero() {
                show!(self.steps, "integral", integral(self.f, self.x).equals(value.form()), "a constant");
            }
            return Answer::of(value);
        }
        let key = self.f.primitive().with(self.x, &Symbol::new("#variable").expr());
        let is_open = search.waiting.borrow().contains(&key) || search.waiting.borrow().len() > DEEPEST;
        if is_open || search.opened.replace(search.opened.get() + 1 + self.f.size() / 8) > MOST_PROBLEMS {
            return None;
        }
        search.waiting.borrow_mut().push(key);
        let is_wanted = |answer: &Answer| !search.allows_special_functions || matches!(answer, Answer::Found(_));
        let rules = rules.iter().copied().flatten();
        let answer =
            first_applicable(rules, self.steps, |rule, steps| rule(Problem { steps, ..self }).filter(is_wanted));
        search.waiting.borrow_mut().pop();
        answer
    }

    /// Another integrand in the same variable.
    fn solve(self, f: &Expr) -> Option<Answer> {
        let inner = Problem { f, steps: self.steps.nested(), ..self };
        inner.by(&[if f.size() <= MOST_TERMS { BY_HAND } else { &[] }, ALGORITHMS, LAST_RESORTS])
    }

    fn kernels(self) -> Vec<Atom> {
        self.f.kernels(self.x)
    }

    fn has_roots(self) -> bool {
        self.kernels().iter().any(|atom| atom.radicand().is_some())
    }

    /// A symbol that is new here, and of which nothing is assumed.
    fn new_symbol(self) -> Symbol {
        let stems = ["u", "v", "w", "t", "s"].into_iter().cycle().skip(self.substitutions).take(5);
        let fresh = |stem: &str| Symbol::fresh(stem, &[self.f, &self.x.expr()]);
        stems.map(fresh).find(|symbol| symbol.facts().is_none()).unwrap_or_else(|| fresh("#new"))
    }

    /// Integrates `g` in the symbol `u`, which stands for `value`. `restore` gives any other atom that stands for
    /// something. An answer whose derivative is seen to be wrong is dropped.
    fn in_variable(self, g: &Expr, u: Symbol, value: &Expr, restore: &dyn Fn(&Atom) -> Option<Expr>) -> Option<Answer> {
        show!(self.steps, u.name(), value, "with derivative {}", &value.derivative(self.x).normal());
        show!(self.steps, "integral", integral(g, u));
        let answer = Problem { x: u, substitutions: self.substitutions + 1, ..self }.solve(g)?;
        let back = |term: &Expr| term.rewrite(&mut |atom| if *atom == u { Some(value.clone()) } else { restore(atom) });
        self.unless_refuted(answer.map(back))
    }

    fn unless_refuted(self, answer: Answer) -> Option<Answer> {
        let Answer::Found(terms) = &answer else { return Some(answer) };
        let slopes = terms.iter().map(|term| term.derivative(self.x)).chain([-self.f]);
        (!is_visibly_not_zero(&slopes.collect_vec())).then_some(answer)
    }
}

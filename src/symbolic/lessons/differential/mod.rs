//! Differential equations and linear recurrences as they are taught.

pub mod constant;
mod first_order;
pub mod linear_systems;
mod second_order;

use super::equations::systems::by_conditions;
use super::integrals::antiderivative;
use super::integrals::integral;
use super::page::Page;
use super::page::are_equal;
use super::page::is_derivative;
use super::page::same;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Absolute;
use crate::symbolic::integrate;
use crate::symbolic::ode::closed;
use crate::symbolic::ode::closed::Solution;
use crate::symbolic::ode::closed::Start;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::by_constants;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Term;

/// One equation `f = 0` in the unknown `y` of `x`, with the values that pick its solution.
#[derive(Clone)]
pub struct Problem<'a> {
    pub f: Expr,
    pub y: Symbol,
    pub x: Symbol,
    pub data: Vec<Datum>,
    /// The only class to try, if the exercise names one.
    pub named: Option<&'a str>,
}

/// A lesson gives the solution as a function of `x`, or as an equation in `x` and `y`.
type Method = fn(&Problem, Page) -> Option<Term>;

const METHODS: [(&str, Method); 10] = [
    ("", first_order::by_integrating),
    ("linear", first_order::linear),
    ("separable", first_order::separable),
    ("exact", first_order::exact),
    ("bernoulli", first_order::bernoulli),
    ("homogeneous", first_order::homogeneous),
    ("undetermined", second_order::with_trial_solution),
    ("", second_order::without_the_unknown),
    ("variation", second_order::with_variation),
    ("separable", first_order::of_a_line),
];

/// An integral with its working, or from the engine where no rule reaches it.
fn integrated(f: &Term, x: Symbol, page: Page) -> Option<Term> {
    if let Some(found) = antiderivative(f, x, None, page.nested()) {
        return Some(found);
    }
    let request = Request { named: None, steps: Steps::OFF, substitute: &Default::default() };
    let found = integrate::integrate(&f.value(), x, request, true).ok()?.form;
    page.line(
        integral(f, x).equals(found.clone()),
        say!("steps on this integral shows how"),
        is_derivative(f, &found, x),
    );
    Some(found)
}

/// `exp(u)`, in which a logarithm has cancelled.
fn exponential_of(u: &Term) -> Term {
    book(&u.value().exp().replace(&mut |atom| atom.argument_of::<Absolute>().cloned()))
}

/// Fixes the constants of a general solution. `at` gives what a datum speaks of, as a term.
fn fitted(
    general: &Term,
    constants: &[Symbol],
    data: &[Datum],
    at: &dyn Fn(&Datum) -> (Term, Expr),
    page: Page,
) -> Option<Term> {
    if data.is_empty() {
        return Some(general.clone());
    }
    let condition = |datum: &Datum| {
        let (subject, value) = at(datum);
        (say!("from {}", subject.equals(datum.value.form())), [value, datum.value.clone()])
    };
    let values = by_conditions(&data.iter().map(condition).collect_vec(), constants, page)?;
    Some(values.iter().fold(general.clone(), |term, (c, value)| term.with(*c, &neat(value))).tidied())
}

impl Problem<'_> {
    fn order(&self) -> usize {
        (1..10).rev().find(|&i| self.f.depends_on(self.y.primed(i))).unwrap_or(0)
    }

    /// The coefficients of `y`, `y'`, ... with the last one 1, and the right side.
    fn as_linear(&self) -> Option<(Vec<Expr>, Expr)> {
        let unknowns = (0..=self.order()).map(|i| self.y.primed(i)).collect_vec();
        let f = self.f.numerator();
        if !unknowns.iter().all(|&y| f.is_polynomial_in(y)) || f.total_degree(&unknowns) != 1 {
            return None;
        }
        let lead = f.coefficient(unknowns[self.order()], 1);
        let right = -unknowns.iter().fold(f.clone(), |rest, &y| rest.coefficient(y, 0));
        Some((unknowns.iter().map(|&y| f.coefficient(y, 1) / &lead).collect_vec(), right / lead))
    }

    /// The claim that a function solves the equation.
    fn is_solved_by(&self, u: &Term) -> Form {
        let derivative =
            |i: usize| if i == 0 { u.clone() } else { Form::Call("diff", vec![u.clone(), self.x.into(), i.into()]) };
        let at_solution = (0..=self.order()).fold(self.f.form(), |f, i| f.with(self.y.primed(i), &derivative(i)));
        same(&at_solution, &0.into())
    }

    fn states(&self, u: &Term, reason: Sentence, page: Page) {
        page.line(Form::from(self.y).equals(u.clone()), reason, self.is_solved_by(u));
    }

    /// With the constants that the data give.
    fn particular(&self, general: &Term, constants: &[Symbol], page: Page) -> Option<Term> {
        let mut derivatives = vec![general.clone()];
        for i in 1..=self.data.iter().map(|datum| datum.order).max().unwrap_or(0) {
            let slope = book_form(
                &derivatives[i - 1].value().derivative(self.x),
                &[derivatives[i - 1].derivative(self.x)],
                Polynomials::Expanded,
            );
            let claim = is_derivative(&slope, &derivatives[i - 1], self.x);
            page.line(Form::from(self.y.primed(i)).equals(slope.clone()), say!("differentiate"), claim);
            derivatives.push(slope);
        }
        let at = |datum: &Datum| {
            (
                Form::call(self.y.primed(datum.order).name(), &datum.at),
                derivatives[datum.order].value().subs(self.x, &datum.at),
            )
        };
        let found = fitted(general, constants, &self.data, &at, page)?;
        if !self.data.is_empty() {
            self.states(&found, say!("with that put in"), page);
        }
        Some(found)
    }

    fn solve(&self, page: Page) -> Option<Term> {
        let mut allowed = METHODS.iter().filter(|(name, _)| self.named.is_none_or(|named| named == *name));
        allowed.find_map(|(_, method)| page.attempt(|page| method(self, page)))
    }

    /// The branches that the engine finds by solving for `y`, each with its line.
    fn made_explicit(&self, page: Page) -> Option<Vec<Term>> {
        let start = Start::of(&self.data, 1, self.order()).filter(|_| !self.data.is_empty());
        let (Solution::Explicit(branches), _) =
            closed::solve(&self.f, [self.y, self.x], start.as_ref(), Steps::OFF).ok()?
        else {
            return None;
        };
        let reason = if self.data.is_empty() {
            "solve for {}; the constant may take another form"
        } else {
            "solve for {}, on the branch through the point"
        };
        let terms = branches.iter().map(|u| by_constants(u, self.x).1).collect_vec();
        terms.iter().for_each(|u| self.states(u, say!(reason, self.y), page));
        Some(terms)
    }
}

/// Ends a working whose last line gives `found`.
fn concluded(found: &Term, shown: &Term, has_constants: bool, page: Page) -> Option<()> {
    if are_equal(&found.value(), &shown.value()) {
        page.chain(found).under_title().then(shown, Vec::new());
    } else {
        has_constants.then(|| page.remark(say!("With other names for the constants, that is {}.", shown)))?;
    }
    Some(())
}

/// `shown` is the solution as it is printed: a function, a list of branches, or an equation.
pub fn lesson(equation: &Term, problem: &Problem, shown: &Term, page: Page) -> Option<()> {
    if shown.has_call(&["piecewise", "floor", "integral"])
        || equation.has_call(&["abs", "piecewise", "heaviside", "dirac", "floor", "sign"])
    {
        return None;
    }
    page.title(say!("Solving {}", equation));
    let found = problem.solve(page)?;
    match (found.as_relation(), shown) {
        (None, Form::Infix(..) | Form::List(_)) => {
            page.remark(say!("That is {}, with another form of the constant.", shown))
        }
        (None, _) => return concluded(&found, shown, problem.data.is_empty(), page),
        (Some(_), Form::Infix(..)) if found == *shown => {}
        (Some(_), Form::Infix(..)) => page.remark(say!("Another form of that is {}.", shown)),
        (Some(_), _) => drop(problem.made_explicit(page)?),
    }
    Some(())
}

//! Equations of order 2 and more: constant coefficients, Euler's, reduction of the order, and variation of parameters.

use super::Problem;
use super::constant::Constant;
use super::constant::Step;
use super::constant::basis_by_roots;
use super::constant::combination;
use super::exponential_of;
use super::integrated;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::simplify;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::Polynomials;
use crate::symbolic::shape::book;
use crate::symbolic::shape::book_form;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

/// `C1*u1 + C2*u2 + ... + particular`, with its line and with the constants that the data give.
fn completed(problem: &Problem, basis: &[Term], particular: Term, page: Page) -> Option<Term> {
    let constants = basis.iter().map(|_| page.constant()).collect_vec();
    let general = combination(&constants, basis) + particular;
    problem.states(&general, say!("the general solution"), page);
    problem.particular(&general, &constants, page)
}

fn with_constant_coefficients(problem: &Problem) -> Option<Constant> {
    let (operator, right) = problem.as_linear()?;
    let are_constant = operator.iter().all(|a| !a.depends_on(problem.x));
    are_constant.then_some(Constant { operator, right, x: problem.x, step: Step::Derivative })
}

pub(super) fn with_trial_solution(problem: &Problem, page: Page) -> Option<Term> {
    let equation = with_constant_coefficients(problem)?;
    let basis = equation.basis(page)?;
    completed(problem, &basis, equation.by_trial(page)?, page)
}

pub(super) fn without_the_unknown(problem: &Problem, page: Page) -> Option<Term> {
    let (x, y) = (problem.x, problem.y);
    if problem.order() != 2 || problem.f.depends_on(y) || with_constant_coefficients(problem).is_some() {
        return None;
    }
    let p = page.define("pvw", &y.primed(1).into(), say!("the equation does not hold {} itself", y));
    let f = problem.f.with(y.primed(2), &p.primed(1).expr()).with(y.primed(1), &p.expr());
    page.set(neat(&f).equals(0.into()), say!("so it is of the first order in {}", p));
    let (of_slope, of_value): (Vec<Datum>, Vec<Datum>) =
        problem.data.iter().cloned().partition(|datum| datum.order == 1);
    let lower = Problem {
        f,
        y: p,
        x,
        data: of_slope.into_iter().map(|datum| Datum { order: 0, ..datum }).collect_vec(),
        named: None,
    };
    let mut slope = lower.solve(page)?;
    if slope.as_relation().is_some() {
        [slope] = lower.made_explicit(page)?.try_into().ok()?;
    }
    let c = page.constant();
    let general = integrated(&slope, x, page)? + c;
    problem.states(&general, say!("integrate {}", p), page);
    Problem { data: of_value, ..problem.clone() }.particular(&general, &[c], page)
}

fn of_euler(operator: &[Expr], x: Symbol, page: Page) -> Option<Vec<Term>> {
    let order = operator.len() as i64 - 1;
    let weights = operator.iter().zip(0..).map(|(a, i)| a * x.expr().pow(order - i)).collect_vec();
    if weights.iter().any(|c| c.depends_on(x)) {
        return None;
    }
    let r = page.fresh("rms");
    let falling = |i: i64| Form::product((0..i).map(|j| (r.expr() - j).form()));
    let indicial = Form::sum(weights.iter().enumerate().rev().map(|(i, c)| neat(c) * falling(i as i64)));
    page.set(
        indicial.clone().equals(0.into()),
        say!("it is Euler's equation: put in {}, for positive {}", Form::from(x).power(r), x),
    );
    let logarithm = Form::call("log", x);
    let growth = |root: &Expr| Factors::of_powers([Raised::new(&x.into(), root)]).term();
    basis_by_roots(&indicial, r, &logarithm, &growth, &|re, im| (growth(re), neat(im) * &logarithm), page)
}

fn by_reduction(operator: &[Expr], x: Symbol, page: Page) -> Option<Vec<Term>> {
    let [q, p, _] = operator else { return None };
    let t = x.expr();
    let powers = [1, 2, -1, 3, -2].map(|k| t.pow(k));
    let guesses =
        powers.into_iter().chain([1, -1, 2, -2].map(|k| (&t * k).exp())).chain([&t + 1, &t - 1, t.square().exp()]);
    let left_side = |u: &Expr| u.derivative(x).derivative(x) + p * u.derivative(x) + q * u;
    let known = neat(&guesses.into_iter().find(|u| left_side(u).is_provably_zero())?);
    show!(page.steps, "one solution", &known, "of the equation without its right side, found by trying");
    let w = page.fresh("wvu");
    let rate = book(&-(p + known.value().derivative(x) / known.value() * 2));
    page.set(
        Form::from(w.primed(2)).equals(&rate * w.primed(1)),
        say!("put in {}: the terms in {} itself cancel", &known * w, w),
    );
    let slope = exponential_of(&integrated(&rate, x, page)?);
    page.line(
        Form::from(w.primed(1)).equals(slope.clone()),
        say!("the exponential of that integral"),
        is_derivative(&(&rate * &slope), &slope, x),
    );
    let second = book(&(integrated(&slope, x, page)?.value() * known.value()).primitive());
    show!(page.steps, "another solution", &second, "that times {}, without a constant factor", &known);
    Some(vec![known, second])
}

fn by_variation(basis: &[Term], right: &Expr, x: Symbol, page: Page) -> Option<Term> {
    let [u, v] = basis else { return None };
    let [du, dv] = [u, v].map(|solution| solution.derivative(x));
    let written = u * dv - du * v;
    let wronskian = simplify::simplify(&written.value(), Steps::OFF);
    page.title(say!("Variation of parameters, for the right side {}", book(right)));
    page.equal(&written, &book(&wronskian), say!("the Wronskian"));
    let mut parts = Vec::new();
    for (own, other) in [(u, -v), (v, u.clone())] {
        let rate = book(&(other.value() * right / &wronskian));
        page.equal(&(other * book(right) / book(&wronskian)), &rate, say!("the derivative of the factor of {}", own));
        parts.push(integrated(&rate, x, page)? * own);
    }
    let sum = Form::sum(parts);
    let short =
        book_form(&simplify::simplify(&sum.value(), Steps::OFF), std::slice::from_ref(&sum), Polynomials::Expanded);
    show!(page.steps, "particular solution", &sum, "each solution times its factor");
    page.chain(&sum).under_title().then(&short, say!("simplify"));
    Some(short)
}

pub(super) fn with_variation(problem: &Problem, page: Page) -> Option<Term> {
    let ((operator, right), x) = (problem.as_linear()?, problem.x);
    let basis = match with_constant_coefficients(problem) {
        Some(equation) => equation.basis(page)?,
        None => page.attempt(|page| of_euler(&operator, x, page)).or_else(|| by_reduction(&operator, x, page))?,
    };
    completed(problem, &basis, if right.is_zero() { 0.into() } else { by_variation(&basis, &right, x, page)? }, page)
}

//! Factors of a polynomial in the generators of a tower, over the field of its algebraic coefficients.
//!
//! Numbers are put in one number field, and the polynomial is factored over that. Roots of parameters are removed one
//! at a time by Trager's method: shift until the norm is square-free, factor the norm, and take gcds.

use super::rational_factors::{Task, over_rationals};
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::factor::{Powers, squarefree, trager};
use crate::algebra::field::extension::NumberField;
use crate::algebra::form::Form;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::common_factor::{self, are_over_a_number_field, content, leading_constant};
use crate::symbolic::decide::subfield::Subfield;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

/// Shifts that may fail before the roots in the coefficients are taken to be dependent.
const MOST_SHIFTS: i64 = 24;

pub fn over_number_field(
    ring: &Sparses<NumberField>,
    f: &trager::Polynomial,
    variables: &[Atom],
    task: Task,
    steps: Steps,
) -> Powers<trager::Polynomial> {
    let names: Vec<Form> = variables.iter().map(Form::from).collect_vec();
    match task {
        Task::Squarefree(method) => squarefree::sparse(ring, &ring.normal(f), &names, method, steps),
        Task::Irreducible(..) => trager::factor(ring, f, &names, steps),
    }
}

/// The factors that hold a variable. `over` are further numbers that they may use.
pub fn parts(f: &Expr, over: &[Expr], task: Task, steps: Steps) -> Powers<Expr> {
    let all: Vec<&Expr> = over.iter().chain([f]).collect_vec();
    let variables = common_factor::variables(&[f]);
    if variables.is_empty() {
        return Vec::new();
    }
    if !all.iter().any(|a| a.has_algebraic_atoms()) {
        return over_rationals(f, task, steps);
    }
    if !are_over_a_number_field(&all) {
        return with_parametric_roots(f, &algebraic_generators(&all), &variables, task, steps);
    }
    let coefficients = f.grouped(|atom| !atom.is_number()).into_iter().map(|[_, c]| c);
    let subfield = Subfield::generated_by(coefficients.chain(over.iter().cloned()));
    remark!(
        steps,
        "The coefficients lie in the field that {} generates.",
        Form::symbol("alpha").equals(subfield.generator.form())
    );
    let ring = Sparses::new(subfield.field.clone(), variables.len());
    let parts = over_number_field(&ring, &subfield.import(f, &variables), &variables, task, steps);
    parts.into_iter().map(|(factor, e)| (subfield.export(&factor, &variables), e)).collect_vec()
}

/// With those that their relations hold, in order.
fn algebraic_generators(exprs: &[&Expr]) -> Vec<Atom> {
    let all = exprs.iter().flat_map(|f| f.all_atoms());
    sorted(all.filter(|atom| atom.as_call().is_some_and(|call| call.function.is_cleared())).collect_vec())
}

/// In one variable over the field of all the rest, and then the content in the others.
pub fn with_parametric_roots(
    f: &Expr,
    generators: &[Atom],
    variables: &[Atom],
    task: Task,
    steps: Steps,
) -> Powers<Expr> {
    let Some(x) = variables.iter().find(|x| f.atoms().contains(x)) else { return Vec::new() };
    let mut found = with_parametric_roots(&content(f, x, variables), generators, variables, task, steps);
    let whole = |factor: &Expr| {
        let primitive = factor.numerator() / content(&factor.numerator(), x, variables);
        &primitive / leading_constant(&primitive, variables)
    };
    let polys = Polys { base: Modulus::PLAIN, variable: x.name() };
    let (method, shown) =
        if let Task::Squarefree(method) = task { (method, steps) } else { (squarefree::Method::Yun, Steps::OFF) };
    for (part, e) in squarefree::over_field(&polys, &f.coefficients(x).exprs(), method, shown) {
        let part = Expr::of_coefficients(x, &part);
        match (task, found.iter_mut().find(|known| known.1 == e)) {
            (Task::Squarefree(_), Some(known)) => known.0 = &known.0 * whole(&part),
            (Task::Squarefree(_), None) => found.push((whole(&part), e)),
            _ => found.extend(by_norms(&part, x, generators, steps).iter().map(|factor| (whole(factor), e))),
        }
    }
    found
}

/// Trager's method, one generator at a time, for a square-free polynomial in `x`.
fn by_norms(f: &Expr, x: &Atom, generators: &[Atom], steps: Steps) -> Vec<Expr> {
    let degree = |f: &Expr| f.degree(x).unwrap_or(0);
    if degree(f) <= 1 {
        return vec![f.clone()];
    }
    let Some((root, lower)) = generators.split_last() else {
        let factors = over_rationals(&f.numerator(), Task::FASTEST, Steps::OFF).into_iter();
        return factors.map(|(factor, _)| factor).filter(|factor| degree(factor) > 0).collect_vec();
    };
    let polys = Polys::new(Modulus::PLAIN);
    let y = Symbol::fresh("#y", &[f]);
    let relation = Expr::of_coefficients(y, &root.relation().expect("it is a generator").polynomial());
    let dense = |f: &Expr| f.coefficients(x).exprs();
    title!(steps, "Trager's method for {}, over {}", f, root);
    for s in i64::from(!f.atoms().contains(root))..MOST_SHIFTS {
        let shifted = f.replace_atom(x, &(x.expr() - root.expr() * s)).numerator();
        let norm = relation.resultant(&shifted.replace_atom(root, &y.expr()), y).numerator();
        show!(steps, "N", &norm, "the norm of {}", &shifted);
        if norm.is_zero() || !polys.is_squarefree(&dense(&norm)) {
            remark!(steps, "It is not square-free: the next shift is tried.");
            continue;
        }
        let factors = by_norms(&norm, x, lower, Steps::OFF);
        if factors.len() == 1 {
            return vec![f.clone()];
        }
        let part = |factor: &Expr| {
            let part = Expr::of_coefficients(x, &polys.gcd(&dense(factor), &dense(&shifted)));
            let part = part.replace_atom(x, &(x.expr() + root.expr() * s));
            row!(steps, "factor of N" = factor, "its gcd, shifted back" = &part);
            part
        };
        return factors.iter().map(part).collect_vec();
    }
    raise(error!(Unsupported, "cannot factor {f}: the roots in its coefficients depend on one another"))
}

//! The way into the algorithm of Risch: a tower for the integrand, or one for each of its frequencies.

mod binomial_poles;
mod differential_equation;
pub mod field;
pub mod hermite;
pub mod integrator;
pub mod logarithmic;
pub mod piece;
pub mod presentation;
mod working;

use super::Method;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::symbolic::decide::attempt;
use crate::symbolic::decide::harmonics::harmonics;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use field::DifferentialField;
use piece::Terms;
use std::collections::BTreeMap;

/// The multiple of their common unit up to which angles share one tangent. Past it, products become sums first.
const HIGHEST_MULTIPLE: u32 = 24;
const MOST_ANGLES: usize = 2000;

/// The terms are not yet checked.
pub fn integrate(f: &Expr, x: Symbol, request: Request<Method>) -> Result<Terms> {
    match attempt(|| DifferentialField::build(f, x, HIGHEST_MULTIPLE)) {
        Some(problem) => by_risch(problem, f, request),
        None if let Some(waves) = by_frequency(f, x) => term_by_term(&waves, x, request),
        None => by_risch(catch(|| DifferentialField::build(f, x, u32::MAX))?, f, request),
    }
}

fn by_risch((tower, integrand): (DifferentialField, Expr), f: &Expr, request: Request<Method>) -> Result<Terms> {
    let steps = request.steps;
    tower.report(&integrand, steps);
    let is_real = !f.all_atoms().iter().any(Atom::may_be_nonreal_number);
    let style = logarithmic::Style { request, is_real, needs_linear_sums: false };
    let terms = integrator::Integrator { tower: &tower, style, steps }.integrate(&integrand).map_err(|error| {
        match (error.kind == Kind::Nonelementary).then(|| tower.doubt(&integrand)).flatten() {
            Some(doubt) => {
                error!(Unsupported because Unproved,
                    "no elementary antiderivative was found, but {doubt}, so that is no proof")
            }
            None => error,
        }
    })?;
    Ok(presentation::realise(&tower, terms))
}

/// A polynomial in sines and cosines of `x` as a sum with one part for each frequency, if there are several.
fn by_frequency(f: &Expr, x: Symbol) -> Option<Vec<Expr>> {
    let mut parts = BTreeMap::<Expr, Expr>::new();
    for [angle, wave] in harmonics(f, &|atom| atom.depends_on(x), MOST_ANGLES)? {
        let frequency = angle.derivative(x);
        let part =
            parts.entry(if frequency.leads_negative() { -frequency } else { frequency }).or_insert_with(Expr::zero);
        *part = &*part + wave;
    }
    (parts.len() > 1).then(|| parts.into_values().rev().collect_vec())
}

fn term_by_term(parts: &[Expr], x: Symbol, request: Request<Method>) -> Result<Terms> {
    let steps = request.steps;
    title!(steps, "Products of sines and cosines become a sum, with one part for each frequency");
    show!(steps, "f", Form::sum(parts.iter().map(Expr::form)));
    let (mut terms, mut failures) = (Vec::new(), Vec::new());
    for part in parts {
        match by_risch(
            catch(|| DifferentialField::build(part, x, u32::MAX))?,
            part,
            Request { steps: steps.nested(), ..request },
        ) {
            Ok(found) => terms.extend(found),
            Err(error) if error.kind == Kind::Nonelementary => failures.push(error),
            Err(error) => return Err(error),
        }
    }
    // Parts with other frequencies have other exponentials, so none can make up for another.
    let is_simple =
        |atom: &Atom| !atom.depends_on(x) || atom.is_symbol() || atom.arguments().iter().all(Expr::has_only_symbols);
    let is_proof = failures.len() <= 1 || parts.iter().flat_map(Expr::atoms).all(is_simple);
    ensure!(is_proof, Unsupported because Unproved,
        "several parts have no elementary antiderivative, which is no proof for their sum");
    failures.into_iter().next().map_or(Ok(terms), Err)
}

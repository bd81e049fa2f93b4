//! Integration in finite terms: rational functions completely, and the transcendental Risch algorithm.

pub mod definite;
mod differential_equation;
mod field;
pub mod fractions;
pub mod hermite;
mod logarithmic;
mod presentation;
mod risch;
mod textbook_fractions;
mod working;

use crate::symbolic::expansion::series::Series;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::method::Request;
pub use logarithmic::Method;
pub use presentation::short_form;

use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::harmonics::harmonics;
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::decide::{Verdict, attempt};
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use field::DifferentialField;
use std::collections::BTreeMap;

/// One term of an antiderivative, in the variables of the tower.
#[derive(Clone)]
enum Piece {
    Plain(Expr),
    Log {
        weight: Expr,
        argument: Expr,
    },
    /// `weight*atan(argument/divisor)`; the divisor is kept apart because its inverse can be much longer.
    Atan {
        weight: Expr,
        argument: Expr,
        divisor: Expr,
    },
    /// The sum of `weight*log(argument)` over the roots `symbol` of `polynomial`.
    RootSum {
        polynomial: Expr,
        symbol: Symbol,
        weight: Expr,
        argument: Expr,
    },
}

/// The multiple of their common unit up to which angles share one tangent. Past it, products become sums first.
const HIGHEST_MULTIPLE: u32 = 24;
const MOST_ANGLES: usize = 2000;

/// Each term of an antiderivative, as a value and as it is printed.
type Terms = Vec<(Expr, Form)>;

impl Piece {
    fn map(&self, change: impl Fn(&Expr) -> Expr) -> Piece {
        match self {
            Piece::Plain(f) => Piece::Plain(change(f)),
            Piece::Log { weight, argument } => Piece::Log { weight: change(weight), argument: change(argument) },
            Piece::Atan { weight, argument, divisor } => {
                Piece::Atan { weight: change(weight), argument: change(argument), divisor: change(divisor) }
            }
            Piece::RootSum { polynomial, symbol, weight, argument } => Piece::RootSum {
                polynomial: change(polynomial),
                symbol: *symbol,
                weight: change(weight),
                argument: change(argument),
            },
        }
    }
}

/// The antiderivative, and its form as a sum of short terms. It has been differentiated back.
pub fn integrate(f: &Expr, x: Symbol, request: Request<Method>) -> Result<(Expr, Form)> {
    let terms = match attempt(|| DifferentialField::build(f, x, HIGHEST_MULTIPLE)) {
        Some(problem) => by_risch(problem, f, request)?,
        None if let Some(waves) = by_frequency(f, x) => term_by_term(&waves, x, request)?,
        None => by_risch(catch(|| DifferentialField::build(f, x, u32::MAX))?, f, request)?,
    };
    let (values, forms): (Vec<Expr>, Vec<Form>) = terms.into_iter().unzip();
    Ok((Expr::sum(values), Form::sum(forms)))
}

pub fn series(modulus: &Modulus, series: &Series, request: Request<Method>) -> Result<Series> {
    request.runs_instead("integration term by term");
    let silent = Request { named: None, steps: Steps::OFF, ..request };
    let antiderivative = |term: &Expr| match integrate(term, series.place.x, silent) {
        Err(error) if error.kind == Kind::Nonelementary => {
            bail!(Unsupported, "the integral of the term {term} is not elementary, so it has no series here")
        }
        outcome => Ok(outcome?.0),
    };
    series.reduced(modulus).integral(modulus, &antiderivative)
}

fn by_risch((tower, integrand): (DifferentialField, Expr), f: &Expr, request: Request<Method>) -> Result<Terms> {
    let steps = request.steps;
    tower.report(&integrand, steps);
    let is_real = f.all_atoms().iter().all(|atom| !atom.is_number() || atom.expr().is_evidently_real());
    let style = logarithmic::Style { request, is_real, needs_linear_sums: false };
    let terms =
        risch::Integrator { tower: &tower, style, steps }.integrate(&integrand).map_err(|error| {
            match (error.kind == Kind::Nonelementary).then(|| tower.doubt(&integrand)).flatten() {
                Some(doubt) => {
                    error!(Unsupported, "no elementary antiderivative was found, but {doubt}, so that is no proof")
                }
                None => error,
            }
        })?;
    let terms = presentation::realise(&tower, terms);
    verify(&terms, f, tower.levels[0].t)?;
    Ok(terms)
}

/// A polynomial in sines and cosines of `x` as a sum with one part for each frequency, if there are several.
fn by_frequency(f: &Expr, x: Symbol) -> Option<Vec<Expr>> {
    let mut parts = BTreeMap::<Expr, Expr>::new();
    for [angle, wave] in harmonics(f, |atom| atom.depends_on(x), MOST_ANGLES)? {
        let frequency = angle.derivative(x);
        let part =
            parts.entry(if frequency.leads_negative() { -frequency } else { frequency }).or_insert_with(Expr::zero);
        *part = &*part + wave;
    }
    (parts.len() > 1).then(|| parts.into_values().rev().collect())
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
    ensure!(is_proof, Unsupported, "several parts have no elementary antiderivative, which is no proof for their sum");
    failures.into_iter().next().map_or(Ok(terms), Err)
}

fn verify(terms: &[(Expr, Form)], f: &Expr, x: Symbol) -> Result<()> {
    let slopes: Vec<Expr> = terms.iter().map(|(value, _)| value.derivative(x)).chain([-f]).collect();
    // In a tower the sum stays in lowest terms.
    let has_roots_below = slopes.iter().any(|slope| slope.atoms_below().into_iter().any(Atom::is_algebraic));
    let lift = || attempt(|| Tower::lift(&slopes.iter().collect::<Vec<_>>(), Purpose::ZeroTest).1);
    let gap = Expr::sum((has_roots_below && slopes.len() > 8).then(lift).flatten().unwrap_or(slopes));
    match gap.verdict() {
        Verdict::Zero => Ok(()),
        Verdict::NotZero => {
            bail!(Internal, "the antiderivative that was found does not differentiate back to the integrand")
        }
        Verdict::Unknown => {
            bail!(Unsupported, "an antiderivative was found, but its derivative is not proved to be the integrand")
        }
    }
}

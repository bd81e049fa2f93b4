//! The algorithms of Gosper and of Zeilberger.
//!
//! Cost: a linear system whose size is the degree bound, for each order that is tried. Source: Petkovšek, Wilf and
//! Zeilberger, A = B, chapters 5 and 6.

use super::difference::{cleared, polynomial_solutions, primitive};
use super::hypergeometric::{STEEPEST, Term, gosper_form, terms};
use super::shifted;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::shortest;

const HIGHEST_ORDER: usize = 8;

/// `certificate*t` has as its difference the combination of the multiples of `t` with these weights.
pub struct Telescoper {
    pub weights: Vec<Expr>,
    pub certificate: Expr,
}

/// For rational multiples of a term with this ratio: a combination in which the one at `needed` takes part.
pub fn telescope(ratio: &Expr, multiples: &[Expr], needed: usize, k: Symbol, steps: Steps) -> Option<Telescoper> {
    let whole = cleared(&[multiples, &[Expr::one()]].concat());
    let (below, above) = whole.split_last()?;
    let [p, q, r] = gosper_form(&(ratio * below / shifted(below, k, 1)), k);
    let (r, right): (Expr, Vec<Expr>) = (shifted(&r, k, -1), above.iter().map(|side| side * &p).collect_vec());
    let (solutions, bound) = polynomial_solutions(&[-&r, q.clone()], &right, k);
    if let [only] = &right[..] {
        show!(steps, "p", shortest(only).1, "the term is p times one whose ratio is q(k)/r(k + 1)");
    }
    show!(steps, "q", shortest(&q).1);
    show!(steps, "r", shortest(&r).1, "no factor of q is a shift of one of r by 1 or more");
    show!(steps, "degree bound", bound, "of a polynomial s for which q*s(k + 1) - r*s(k) is the part p");
    let found = solutions.into_iter().find(|solution| !solution.weights[needed].is_zero());
    let Some(found) = found else {
        remark!(steps, "No such polynomial exists.");
        return None;
    };
    let scale = found.weights[needed].clone();
    show!(steps, "s", shortest(&(&found.polynomial / &scale)).1);
    let telescoper = Telescoper {
        certificate: found.polynomial * r / p / below / &scale,
        weights: found.weights.iter().map(|c| c / &scale).collect_vec(),
    };
    let combination = Expr::sum(telescoper.weights.iter().zip(multiples).map(|(c, multiple)| c * multiple));
    assert!(
        (shifted(&telescoper.certificate, k, 1) * ratio - &telescoper.certificate - combination).is_provably_zero(),
        "the certificate fails"
    );
    Some(telescoper)
}

pub(super) fn not_hypergeometric(f: &Expr, k: Symbol) -> Error {
    let reason = format!("the ratio of two terms in a row is not rational in {k:?}");
    error!(Unsupported because NotHypergeometric,
        "{f} is not hypergeometric: {reason}, or a factorial moves by more than {STEEPEST} between them"
    )
}

/// A term whose difference is this one.
pub(super) fn of_term(term: &Term, k: Symbol, steps: Steps) -> Result<Term> {
    let ratio = term.kernel_ratio(k).ok_or_else(|| not_hypergeometric(&term.value(), k))?;
    title!(steps, "Gosper's algorithm for {}", &term.value());
    let Some(found) = telescope(&ratio, std::slice::from_ref(&term.rational), 0, k, steps) else {
        bail!(
            Nonelementary,
            "{} is the difference of no hypergeometric term: Gosper's equation has no polynomial solution",
            term.value()
        )
    };
    show!(
        steps,
        "certificate",
        shortest(&(&found.certificate / &term.rational)).1,
        "r*s/p, which times the term is the antidifference"
    );
    Ok(Term { rational: found.certificate, kernel: term.kernel.clone() })
}

pub fn antidifference(f: &Expr, k: Symbol, steps: Steps) -> Result<Expr> {
    let parts = terms(f, &[k]).ok_or_else(|| not_hypergeometric(f, k))?;
    Ok(Expr::sum(parts.iter().map(|term| Ok(of_term(term, k, steps)?.value())).collect_ok()?))
}

/// The weights are those of `f(n, k)`, `f(n + 1, k)`, ..., as few as can be: polynomials without a common factor.
pub fn zeilberger(f: &Expr, k: Symbol, n: Symbol, steps: Steps) -> Result<Telescoper> {
    let parts = terms(f, &[k, n]).filter(|parts| parts.len() == 1).ok_or_else(|| not_hypergeometric(f, k))?;
    let [in_k, in_n] = [k, n].map(|index| parts[0].ratio(index).ok_or_else(|| not_hypergeometric(f, index)));
    let (in_k, in_n) = (in_k?, in_n?);
    title!(steps, "Zeilberger's algorithm: Gosper's, for a combination of the shifts of {} in {}", f, n);
    let mut multiples = vec![Expr::one()];
    for order in 0..=HIGHEST_ORDER {
        let attempt = |steps: Steps| telescope(&in_k, &multiples, order, k, steps);
        if let Some(Telescoper { weights, certificate }) = steps.tentatively(attempt, Option::is_some) {
            let weights = primitive(&weights, n);
            let found = Telescoper { certificate: certificate * &weights[order], weights };
            show!(steps, "weights", Form::list(found.weights.iter().map(|c| shortest(c).1)));
            show!(
                steps,
                "certificate",
                shortest(&found.certificate).1,
                "times the term, it has their combination as its difference"
            );
            return Ok(found);
        }
        remark!(steps, "There is none of order {}.", order);
        multiples.push(&multiples[order] * shifted(&in_n, n, order as i64));
    }
    bail!(Unsupported, "no recurrence up to order {HIGHEST_ORDER} was found")
}

//! A rational function times a power of a logarithm or an arctangent, in polylogarithms.
//!
//! The rational function is split at its simple poles. Beside each, repeated parts with `polylog(n + 1, v)' =
//! polylog(n, v)/v` lower the power of the logarithm to 0. What is left has no simple pole, and goes back to the
//! search.

use super::parts::is_primitive;
use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::functions::{Logarithm, Polylog, rising_product};
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The poles of the first order, each with its residue.
fn residues(f: &Expr, x: Symbol) -> Option<Vec<[Expr; 2]>> {
    let mut found = Vec::new();
    for pole in
        PartialFractions::new(f, x, Splitting::Irreducible).poles.iter().filter(|pole| !pole.numerators[0].is_zero())
    {
        let residue = &pole.numerators[0] / pole.factor.derivative(x);
        for root in roots::manageable(&pole.factor, x, false).ok()? {
            found.push([residue.with(x, &root).normal(), root]);
        }
    }
    Some(found)
}

/// The integral of `atom^k/(x - pole)`.
fn over_linear(atom: &Atom, k: i64, pole: &Expr, x: Symbol) -> Option<Vec<Expr>> {
    let (logarithm, distance) = (atom.expr(), x.expr() - pole);
    if let Some(u) = atom.argument_of::<Logarithm>().filter(|u| u.as_linear(x).is_some()) {
        let at_pole = u.with(x, pole).normal();
        if at_pole.is_zero() {
            return Some(vec![logarithm.pow(k + 1) / (k + 1)]);
        }
        let v = u / &at_pole;
        if k == 1 && at_pole.is_evidently_real() && !at_pole.looks_negative() {
            return Some(vec![at_pole.log() * distance.log(), -Polylog::of(2, &(-v + 1))]);
        }
        let term = |j: i64| -rising_product(&(-k).into(), j) * logarithm.pow(k - j) * Polylog::of(j + 1, &v);
        return Some((0..=k).map(term).collect_vec());
    }
    let mut terms = (k == 1).then(|| vec![logarithm * distance.log()])?;
    for [weight, root] in residues(&atom.derivative(x), x)? {
        let gap = (&root - pole).normal();
        terms.push(
            -weight
                * match gap.is_zero() {
                    true => distance.log().square() / 2,
                    false => distance.log() * (-(&distance / &gap) + 1).log() + Polylog::of(2, &(&distance / gap)),
                },
        );
    }
    Some(terms)
}

pub fn logarithm_over_linear(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let [atom] = &problem.search.allows_special_functions.then(|| problem.kernels())?[..] else { return None };
    let k = f.degree(atom).filter(|_| is_primitive(atom) && atom.derivative(x).is_rational_in(x))? as i64;
    let rational = f / atom.expr().pow(k);
    if !rational.is_rational_in(x) {
        return None;
    }
    let poles = residues(&rational, x)?;
    if poles.is_empty() {
        return None;
    }
    title!(steps, "Each simple pole beside {} gives polylogarithms", &atom.expr().pow(k));
    let mut terms = Vec::new();
    for [residue, pole] in &poles {
        let terms_of_pole: Vec<Expr> =
            over_linear(atom, k, pole, x)?.into_iter().map(|term| term * residue).collect_vec();
        row!(steps, "pole" = pole, "residue" = residue, "integral" = &Expr::sum(terms_of_pole.clone()));
        terms.extend(terms_of_pole);
    }
    let simple = PartialFractions::new(&rational, x, Splitting::Irreducible)
        .poles
        .into_iter()
        .map(|pole| &pole.numerators[0] / pole.factor);
    let rest = (rational - Expr::sum(simple)) * atom.expr().pow(k);
    Some(problem.solve(&rest)?.after(terms))
}

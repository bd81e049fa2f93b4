//! A rational function times one product of roots of rational functions, on the curve `y^n = q`.
//!
//! Hermite's reduction leaves simple poles only. A curve of genus 0 is then parametrised; on any other the logarithms
//! are looked for. What has no residue, or a multiple pole at infinity, is not elementary, which includes Chebyshev's
//! theorem. Source: Trager, Integration of Algebraic Functions, 1984, chapter 4.

use super::radical_curve::Curve;
use super::reduction::Reduced;
use super::{Answer, Problem, binomials, radical_logarithms};
use crate::algebra::collecting::Collect;
use crate::symbolic::decide::have_no_relations;
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Atom, Expr};
use crate::symbolic::shape::short_form;

/// The integral of `(polynomial + poles)*y/branches`.
fn logarithmic_part(problem: Problem, curve: &Curve, reduced: &Reduced) -> Option<Answer> {
    let (x, branches) = (curve.x, curve.branches());
    let order = |a: &Expr| {
        let gap = degree(&a.numerator(), x) as i64 - degree(&a.denominator(), x) as i64 - degree(&branches, x) as i64;
        &curve.growth() + &(gap + 1).into()
    };
    let left = reduced.left();
    if left.is_zero() {
        return Some(Answer::Found(Vec::new()));
    }
    show!(problem.steps, "left", short_form(&(&left * &curve.y / &branches)), "with simple poles only");
    let at_infinity = order(&left);
    if at_infinity > 0.into() || reduced.poles.is_empty() && !at_infinity.is_zero() {
        let constants: Vec<Atom> = (&left * curve.radicand()).atoms().to_vec();
        let what = if at_infinity.is_negative() { "no pole at all" } else { "a multiple pole at infinity" };
        let proof =
            error!(Nonelementary, "the integral is not elementary: Hermite's reduction leaves a part with {what}");
        return have_no_relations(&constants).then_some(Answer::Impossible(proof));
    }
    let logarithms = |a: &Expr| radical_logarithms::integral(problem, curve, &(a / &branches));
    if let Some(answer) = binomials::with_two_branch_points(problem, curve, &(&left / &branches)) {
        return Some(answer);
    }
    if curve.index > 2 || degree(&branches, x) > 2 {
        return logarithms(&left).map(Answer::Found);
    }
    // On a conic each pole has a logarithm of its own.
    let pieces = reduced.poles.iter().map(|[numerator, factor]| numerator / factor).chain([reduced.polynomial.clone()]);
    let each = |a: Expr| logarithms(&a).or_else(|| binomials::on_conic(problem, curve, &(a / &branches))?.terms());
    Some(Answer::Found(pieces.filter(|a| !a.is_zero()).map(each).collect_some()?.concat()))
}

pub fn one_radical(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let [[product, _]] = &f.grouped(|atom| atom.is_kernel(x))[..] else { return None };
    if product.is_one() || !f.denominator().is_rational_in(x) {
        return None;
    }
    let mut curve = Curve::of(product, x)?;
    let rational = f / &curve.y;
    if curve.index == 1 {
        remark!(steps, "The factor {} is constant on intervals.", &curve.y);
        return Some(problem.solve(&rational)?.map(|term| term * &curve.y));
    }
    let (c, unit) = (problem.new_constant(), curve.unit.clone());
    if unit.depends_on(x) {
        curve.unit = c.expr();
    }
    title!(steps, "Hermite's reduction of a rational function times y");
    show!(steps, "y", &curve.y, "a root of index {} of {}", curve.index, &curve.radicand());
    let (q, branches) = (curve.radicand(), curve.branches());
    let slope = q.derivative(x) / q * &branches / curve.index;
    let reduced = Reduced::new(&(rational * &branches), [&slope, &branches], x);
    let integrated: Vec<Expr> = reduced.integrated.iter().map(|g| g * &curve.y).collect_vec();
    if !integrated.is_empty() {
        show!(steps, "algebraic part", short_form(&Expr::sum(integrated.clone())), "it takes the multiple poles away");
    }
    let answer = logarithmic_part(problem, &curve, &reduced)?.map(|term| term.with(c, &unit));
    problem.unless_refuted(answer.after(integrated))
}

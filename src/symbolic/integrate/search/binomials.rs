//! The integral of `a*y` on a curve of genus 0, by a rational parametrisation.
//!
//! A conic takes Euler's parameter. A curve with two branch points takes a root of the quotient of its linear factors.
//! Either way the integrand becomes rational in the parameter.

use super::radical_curve::Curve;
use super::rationalising::conic_parameter;
use super::{Answer, Problem};
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Expr, Symbol};

/// `t` stands for the first of these, and gives `x` and `y` as the others.
fn parametrised(problem: Problem, curve: &Curve, a: &Expr, t: Symbol, [value, x, y]: [Expr; 3]) -> Option<Answer> {
    let steps = problem.steps;
    title!(steps, "The curve has a rational parameter");
    show!(steps, t.name(), &value);
    show!(steps, curve.x.name(), &x);
    show!(steps, "y", &y);
    let g = a.with(curve.x, &x) * y * x.derivative(t);
    show!(steps, "integral", super::integral(&g, t));
    Some(
        Problem { x: t, substitutions: problem.substitutions + 1, ..problem }
            .solve(&g)?
            .map(|term| term.with(t, &value)),
    )
}

pub fn on_conic(problem: Problem, curve: &Curve, a: &Expr) -> Option<Answer> {
    let t = problem.new_symbol();
    parametrised(problem, curve, a, t, conic_parameter(&curve.radicand(), curve.x, &curve.y, &t.expr()))
}

/// Then `y` is a rational function times a power of the root of a quotient of linear functions.
pub fn with_two_branch_points(problem: Problem, curve: &Curve, a: &Expr) -> Option<Answer> {
    let (x, n) = (curve.x, curve.index);
    if !curve.factors.iter().all(|(factor, _)| degree(factor, x) == 1) {
        return None;
    }
    let (first, e, second) = match &curve.factors[..] {
        [(first, e)] => (first, *e, Expr::one()),
        [(first, e), (second, other)] if e + other == n && n > 2 => (first, *e, second.clone()),
        _ => return None,
    };
    // With z = y/second, z^n is unit*ratio^e; the parameter is z^j/ratio^i, where e*j - n*i = 1.
    let ratio = first / &second;
    let j = (1..n).find(|j| e * j % n == 1)?;
    let value = (&curve.y / &second).pow(j) / ratio.pow(e * j / n);
    let t = problem.new_symbol();
    let of_x = ratio.moebius_inverse(x, &(t.expr().pow(n) / curve.unit.pow(j)))?;
    let of_y = t.expr().pow(e) / curve.unit.pow(e * j / n) * second.with(x, &of_x);
    parametrised(problem, curve, a, t, [value, of_x, of_y])
}

//! A rational function times the exponential of one, in `Ei`, `erf` and `erfi`.
//!
//! The exponent becomes a polynomial, and Hermite's reduction leaves what is not elementary: each simple pole gives
//! an `Ei`, and a constant beside a quadratic exponent an error function.

use super::reduction::Reduced;
use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::symbolic::fractions::{Splitting, split};
use crate::symbolic::functions::Integral;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::short_form;

/// The integral of `power`, whose exponent is quadratic.
fn gaussian(power: &Expr, exponent: &Expr, x: Symbol) -> Expr {
    let a = exponent.coefficient(x, 2);
    let centre = -exponent.coefficient(x, 1) / &a / 2;
    let (function, root) =
        if a.looks_negative() { (Integral::Erf, (-a).some_sqrt()) } else { (Integral::Erfi, a.some_sqrt()) };
    power.with(x, &centre) * Expr::pi().sqrt() * function.of(&(&root * (x.expr() - centre))) / root / 2
}

pub fn rational_times_exponential(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let kernels = problem.search.allows_special_functions.then(|| f.outer_kernels(x))?;
    let exponent_in = |side: Expr, atom| side.degree(atom).map(|k| k as i64);
    let count = |atom| Some(exponent_in(f.numerator(), atom)? - exponent_in(f.denominator(), atom)?);
    let powers: Vec<_> = kernels
        .iter()
        .map(|atom| Some((atom.expr().pow(count(atom)?), atom.exponent()? * count(atom)?)))
        .collect_some()?;
    let (power, exponent) = powers.into_iter().reduce(|(a, u), (b, v)| (a * b, u + v))?;
    let rational = f / &power;
    if !rational.is_rational_in(x) || !exponent.is_rational_in(x) || !exponent.depends_on(x) {
        return None;
    }
    if !exponent.is_polynomial_in(x) {
        let [(linear, _)] = &split(&exponent.denominator(), x, Splitting::Squarefree)[..] else { return None };
        let (u, value) = (problem.new_symbol(), linear.inverse());
        let inverse =
            value.moebius_inverse(x, &u.expr()).filter(|inverse| exponent.with(x, inverse).is_polynomial_in(u))?;
        title!(steps, "The exponent becomes a polynomial");
        return problem.rationalised(u, &value, &inverse, &|_| None);
    }
    let reduced = Reduced::new(&rational, [&exponent.derivative(x), &Expr::one()], x);
    let mut terms: Vec<Expr> = reduced.integrated.iter().map(|g| g * &power).collect_vec();
    title!(steps, "Hermite's reduction beside {}", &power);
    show!(steps, "elementary part", short_form(&Expr::sum(terms.clone())));
    show!(
        steps,
        "left",
        short_form(&(reduced.left() * &power)),
        "a simple pole gives Ei, and a constant an error function"
    );
    let n = degree(&exponent, x);
    if !reduced.polynomial.is_zero() {
        terms.push((n == 2).then(|| &reduced.polynomial * gaussian(&power, &exponent, x))?);
    }
    for [numerator, factor] in &reduced.poles {
        for root in roots::manageable(factor, x, false).ok()? {
            let moved = &exponent - exponent.with(x, &root);
            if (&moved / (x.expr() - &root).pow(n as i64)).normal().depends_on(x) {
                return None;
            }
            let residue = (numerator / factor.derivative(x)).with(x, &root);
            terms.push(residue * power.with(x, &root) * Integral::Ei.of(&moved) / n as i64);
        }
    }
    Some(Answer::Found(terms))
}

//! The solutions of a linear equation with polynomial coefficients whose logarithmic derivative is rational.
//!
//! At each singular point the Newton polygon gives the polar parts that `y'/y` may have; each choice of one at every
//! point leaves a polynomial to be found. Cost: exponential in the number of singular points. Source: Beke, 1894; van
//! der Put and Singer, Galois Theory of Linear Differential Equations, 4.1.

use super::quadratures::derivatives;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::symbolic::functions::falling_product;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::symbolic::summation::difference::{cleared, degree_bound, factors, up_to_degree};

const MOST_CHOICES: usize = 3000;

pub fn apply(operator: &[Expr], u: &Expr, x: Symbol) -> Expr {
    Expr::sum(operator.iter().zip(derivatives(u, x, operator.len())).map(|(a, derivative)| a * derivative))
}

/// The operator for `w`, where `y = e*w` and `e' = rate*e`, divided by `e`.
pub fn twisted(operator: &[Expr], rate: &Expr, x: Symbol) -> Vec<Expr> {
    let (mut power, mut total) = (vec![Expr::one()], vec![Expr::zero(); operator.len()]);
    for a in operator {
        total.iter_mut().zip(&power).for_each(|(sum, c)| *sum = &*sum + a * c);
        let part = |j: usize| {
            power.get(j).map_or_else(Expr::zero, |c| c.derivative(x) + c * rate)
                + j.checked_sub(1).map_or_else(Expr::zero, |j| power[j].clone())
        };
        power = (0..=power.len()).map(part).collect_vec();
    }
    total
}

/// The weight and the first coefficient of each coefficient that is not 0: at infinity, or else at 0.
fn edges(operator: &[Expr], x: Symbol, is_far: bool) -> Vec<(i64, i64, Expr)> {
    let edge = |(a, i): (&Expr, i64)| {
        let mut terms =
            a.collected(x).into_iter().map(|(k, c)| (i64::from(k), c.normal())).filter(|(_, c)| !c.is_zero());
        if is_far { terms.next().map(|(k, c)| (i, -k, c)) } else { terms.next_back().map(|(k, c)| (i, k, c)) }
    };
    cleared(operator).iter().zip(0..).filter_map(edge).collect_vec()
}

/// The roots of the terms of least weight, if `y'/y` has this order; `power` gives the factor of each derivative.
fn leading_roots(edges: &[(i64, i64, Expr)], order: i64, power: impl Fn(&Expr, i64) -> Expr) -> Vec<Expr> {
    let c = Symbol::new("#leading");
    let least = edges.iter().map(|(i, weight, _)| weight - order * i).min();
    let terms = edges.iter().filter(|(i, weight, _)| Some(weight - order * i) == least);
    let polynomial = Expr::sum(terms.map(|(i, _, lead)| lead * power(&c.expr(), *i)));
    if polynomial.depends_on(c) {
        roots::manageable(&polynomial.numerator(), c, false).unwrap_or_default()
    } else {
        Vec::new()
    }
}

/// The polar parts of `y'/y` at 0, or its polynomial parts at infinity, with an order up to `highest`.
fn local_parts(operator: &[Expr], x: Symbol, is_far: bool, highest: i64) -> Vec<Expr> {
    budget::check();
    let edges = edges(operator, x, is_far);
    let mut found = Vec::new();
    if is_far {
        found.push(Expr::zero());
    } else {
        let exponents = leading_roots(&edges, 1, falling_product);
        let is_least = |e: &&Expr| !exponents.iter().any(|other| (*e - other).as_i64().is_some_and(|gap| gap > 0));
        found.extend(exponents.iter().filter(is_least).map(|e| e / x.expr()));
    }
    // Only at the slope between two terms can both have the least weight.
    let pairs = edges.iter().flat_map(|a| edges.iter().filter(|b| b.0 > a.0).map(move |b| (b.1 - a.1, b.0 - a.0)));
    let slopes = sorted(pairs.filter(|(rise, run)| rise % run == 0).map(|(rise, run)| rise / run).collect_vec());
    for order in slopes.into_iter().filter(|order| (if is_far { 0 } else { 2 }..=highest).contains(order)) {
        for c in leading_roots(&edges, order, Expr::pow).into_iter().filter(|c| !c.is_zero()) {
            let term = c * x.expr().pow(if is_far { order } else { -order });
            found.extend(
                local_parts(&twisted(operator, &term, x), x, is_far, order - 1).into_iter().map(|rest| rest + &term),
            );
        }
    }
    found
}

/// A basis of them. The coefficients are rational functions.
pub fn polynomial_solutions(operator: &[Expr], x: Symbol) -> Vec<Expr> {
    let operator = cleared(operator);
    let found = up_to_degree(degree_bound(&operator, &[], x), |u| apply(&operator, u, x), &[], x);
    found.into_iter().map(|solution| solution.polynomial).collect_vec()
}

/// Pairs of a rational function and a polynomial: the exponential of the integral of the first, times the second.
pub fn solutions(operator: &[Expr], x: Symbol) -> Vec<[Expr; 2]> {
    let highest = operator.iter().map(|a| degree(a, x)).max().unwrap_or(0) as i64;
    let mut rates = local_parts(operator, x, true, highest);
    for (factor, _) in factors(&operator[operator.len() - 1], x) {
        let at = |root: &Expr| {
            local_parts(&operator.iter().map(|a| a.with(x, &(x.expr() + root))).collect_vec(), x, false, highest)
        };
        let points = roots::manageable(&factor, x, false).unwrap_or_default();
        let choices: Vec<Vec<Expr>> = match &points[..] {
            // At the many roots of one factor, only a rational exponent that they all share is tried.
            [first, _, _, ..] => vec![
                at(first)
                    .iter()
                    .map(|part| part * x.expr())
                    .filter(Expr::is_constant)
                    .filter(Expr::has_only_symbols)
                    .map(|e| e * factor.derivative(x) / &factor)
                    .collect_vec(),
            ],
            _ => points
                .iter()
                .map(|root| at(root).iter().map(|part| part.with(x, &(x.expr() - root))).collect_vec())
                .collect_vec(),
        };
        for parts in choices {
            rates = rates
                .iter()
                .flat_map(|rate| parts.iter().map(move |part| rate + part))
                .take(MOST_CHOICES)
                .collect_vec();
        }
    }
    let with_polynomials = |rate: Expr| {
        polynomial_solutions(&twisted(operator, &rate, x), x).into_iter().map(move |solution| [rate.clone(), solution])
    };
    rates.into_iter().flat_map(with_polynomials).collect_vec()
}

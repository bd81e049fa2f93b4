//! Systems that are not rational, when each unknown but one can be taken from an equation that is linear in it.

use super::equation::{self, Solutions};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::line::domain::{Domain, Truth};
use crate::symbolic::scalar::{Expr, Symbol};

/// The solutions in the last unknown that is left, and each unknown as a function of that.
pub struct Reduced {
    pub x: Symbol,
    pub solutions: Solutions,
    pub coordinates: Vec<Expr>,
}

/// The indices of an equation and of an unknown, and the value that the one gives the other.
fn pivot(equations: &[Expr], unknowns: &[Symbol]) -> Option<(usize, usize, Expr)> {
    let pairs = (0..equations.len()).flat_map(|i| (0..unknowns.len()).rev().map(move |j| (i, j)));
    let solved = |(i, j): (usize, usize)| {
        let [slope, rest] = equations[i].numerator().as_linear(unknowns[j])?;
        let is_safe = slope.is_constant() && slope.verdict() == Verdict::NotZero || !slope.signs().zero;
        // Where the slope is 0, a constant rest leaves no solution.
        (is_safe || rest.as_rational().is_some_and(|q| !q.is_zero())).then(|| (i, j, -rest / slope))
    };
    pairs.filter_map(solved).min_by_key(|(.., value)| value.form().length())
}

/// The real solutions. `None` if the system is not of that kind.
pub fn solve(equations: &[Expr], divisors: &[Expr], unknowns: &[Symbol], steps: Steps) -> Option<Result<Reduced>> {
    if equations.len() != unknowns.len() {
        return None;
    }
    let (mut left, mut free) = (equations.to_vec(), unknowns.to_vec());
    let mut coordinates: Vec<Expr> = unknowns.iter().map(|x| x.expr()).collect_vec();
    // What must have a value and be real; an equation that was used up still says where it has one.
    let domains = unknowns.iter().map(|&x| Domain::new(&equations.iter().collect_vec(), divisors, x));
    let (bounds, divisors): (Vec<_>, Vec<_>) = domains.map(|domain| (domain.bounds, domain.divisors)).unzip();
    let (mut bounds, mut divisors) = (bounds.concat(), divisors.concat());
    title!(steps, "Each equation that is linear in an unknown gives it to the others");
    while free.len() > 1 {
        let (i, j, value) = pivot(&left, &free)?;
        left.remove(i);
        let y = free.remove(j);
        show!(steps, y.name(), &value);
        divisors.push(value.denominator());
        let all = left.iter_mut().chain(&mut coordinates).chain(&mut bounds).chain(&mut divisors);
        all.for_each(|expression| *expression = expression.with(y, &value));
    }
    let x = free[0];
    if !left[0].depends_on(x) {
        return None;
    }
    let mut solutions = match equation::solve(&left[0], &divisors, x, None, steps) {
        Ok(solutions) => solutions,
        Err(error) => return Some(Err(error)),
    };
    let mut domain = Domain::new(&coordinates.iter().collect_vec(), &divisors, x);
    domain.bounds.extend(bounds);
    if !solutions.families.is_empty() && !domain.bounds.is_empty() {
        return None;
    }
    for point in std::mem::take(&mut solutions.points) {
        let truth = domain.holds(&point).ok()?;
        solutions.are_conditional |= matches!(truth, Truth::Provided(_));
        solutions.points.extend((!matches!(truth, Truth::Fails(_))).then_some(point));
    }
    Some(Ok(Reduced { x, solutions, coordinates }))
}

//! Differential equations in closed form. Each solution is checked by substitution.

mod exponential;
mod first_order;
mod kovacic;
mod linear;
pub mod operators;
mod quadratures;
pub mod systems;

use super::required_order;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::integrate;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::summation::solution_space::{constants, fitted};
use linear::Linear;
use quadratures::{derivatives, integral, real_near, unsolved, value_at};

pub enum Solution {
    /// The solution as a function of the variable, with one item for each branch.
    Explicit(Vec<Expr>),
    /// The two sides of an equation in `x` and `y`.
    Implicit([Expr; 2]),
}

/// The values of `y`, `y'`, ... at a point.
pub struct Start {
    pub at: Expr,
    pub values: Vec<Expr>,
}

/// An equation of order 2 without `y` is one of order 1 in `y'`.
fn without_the_unknown(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<Solution> {
    title!(steps, "The equation does not hold {}, so it is of order 1 in its derivative", y);
    let lowered = f.substitute(&[1, 2].map(|i| (y.primed(i), y.primed(i - 1).expr())), &Modulus::PLAIN);
    let slope = start.map(|Start { at, values }| Start { at: at.clone(), values: values[1..].to_vec() });
    let Solution::Explicit(slopes) = solve(&lowered, [y, x], slope.as_ref(), steps.nested())? else {
        return Err(unsolved());
    };
    let integrated = |slope: &Expr| {
        let u = integral(slope, x)?;
        Ok(match start {
            Some(Start { at, values }) => real_near(&(&u - value_at(&u, x, at)? + &values[0]), x, at),
            None => u + constants(1, &[f, slope]).remove(0),
        })
    };
    slopes.iter().map(integrated).collect_ok().map(Solution::Explicit)
}

/// Whether `u` is proved to solve `f = 0`.
fn solves(f: &Expr, [y, x]: [Symbol; 2], order: usize, u: &Expr) -> bool {
    let values: Vec<(Symbol, Expr)> = (0..).map(|i| y.primed(i)).zip(derivatives(u, x, order + 1)).collect_vec();
    catch(|| f.substitute(&values, &Modulus::PLAIN)).is_ok_and(|gap| integrate::vanishes_piecewise(&gap, x))
}

fn solve_linear(f: &Expr, [y, x]: [Symbol; 2], equation: &Linear, start: Option<&Start>, steps: Steps) -> Result<Expr> {
    let order = equation.order();
    let basis = equation.basis(steps)?;
    let particular = equation.particular(&basis, steps)?;
    let value = match start {
        None if basis.len() < order => return Err(equation.unsolved()),
        None => particular + Expr::sum(constants(order, &[f]).iter().zip(&basis).map(|(c, u)| c * u)),
        Some(Start { at, values }) => {
            let at_start =
                |u: &Expr| derivatives(u, x, order).iter().map(|derivative| value_at(derivative, x, at)).collect_ok();
            let regular: Vec<Expr> = basis.iter().filter(|u| at_start(u).is_ok()).cloned().collect_vec();
            at_start(&particular)?;
            let values_of = |u: &Expr| at_start(u).unwrap_or_default();
            let free = regular
                .iter()
                .enumerate()
                .any(|(i, u)| fitted(&Expr::zero(), &regular[..i], &values_of(u), &values_of).is_some());
            ensure!(!free, Math, "{x:?} = {at} is a singular point, where these values do not pick one solution");
            let none = || {
                if basis.len() < order {
                    equation.unsolved()
                } else {
                    error!(Math, "no solution has these values at the singular point {x:?} = {at}")
                }
            };
            remark!(steps, "The values at {} fix the constants.", x.expr().form().equals(at.form()));
            real_near(&fitted(&particular, &regular, values, &values_of).ok_or_else(none)?, x, at)
        }
    };
    ensure!(
        solves(f, [y, x], order, &value),
        Unsupported,
        "a solution was found, but it is not proved to satisfy the equation"
    );
    Ok(value)
}

pub fn solve(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<Solution> {
    let f = &f.normal().numerator();
    let order = required_order(f, y, x)?;
    let count = start.map_or(order, |start| start.values.len());
    ensure!(count == order, Type, "an equation of order {order} needs {order} initial values, not {count}");
    match Linear::of(f, y, x) {
        Some(equation) => Ok(Solution::Explicit(vec![solve_linear(f, [y, x], &equation, start, steps)?])),
        None if order == 1 => first_order::solve(f, [y, x], start, steps),
        None if order == 2 && !f.depends_on(y) => without_the_unknown(f, [y, x], start, steps),
        None => Err(unsolved()),
    }
}

//! Differential equations in closed form. Each solution is checked by substitution.

mod branches;
mod by_pieces;
pub mod data;
mod exponential;
mod first_order;
mod kovacic;
mod linear;
pub mod operators;
mod quadratures;
pub mod systems;

use super::required_order;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Reason;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::has_cases;
use crate::symbolic::integrate;
use crate::symbolic::line::parameters::{scalar_by_cases, with_exceptional_integers};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::sorted;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::summation::solution_space::{constants, fitted};
use crate::symbolic::witness;
use linear::Linear;
use quadratures::{derivatives, integral, real_near, unsolved, value_at};
use std::cell::{Cell, RefCell};

pub enum Solution {
    /// The solution as a function of the variable, with one item for each branch.
    Explicit(Vec<Expr>),
    /// The two sides of an equation in `x` and `y`.
    Implicit([Expr; 2]),
}

/// The values of `y`, `y'`, ... at a point.
#[derive(Clone)]
pub struct Start {
    pub at: Expr,
    pub values: Vec<Expr>,
}

/// An equation of order 2 without `y` is one of order 1 in `y'`.
fn without_the_unknown(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<Solution> {
    title!(steps, "The equation does not hold {}, so it is of order 1 in its derivative", y);
    let lowered = f.substitute(&[1, 2].map(|i| (y.primed(i), y.primed(i - 1).expr())), &Modulus::PLAIN);
    let slope = start.map(|Start { at, values }| Start { at: at.clone(), values: values[1..].to_vec() });
    let Solution::Explicit(slopes) = of_one_formula(&lowered, [y, x], slope.as_ref(), steps.nested())? else {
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

/// By methods that take the equation for one formula. Those that integrate are right across its corners in `x` too.
fn of_one_formula(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<Solution> {
    let f = &f.normal().numerator();
    let order = required_order(f, y, x)?;
    match Linear::of(f, y, x) {
        Some(equation) => Ok(Solution::Explicit(vec![solve_linear(f, [y, x], &equation, start, steps)?])),
        None if order == 1 => first_order::solve(f, [y, x], start, steps),
        None if order == 2 && !f.depends_on(y) => without_the_unknown(f, [y, x], start, steps),
        None => Err(unsolved()),
    }
}

fn by_any_way(
    f: &Expr,
    [y, x]: [Symbol; 2],
    start: Option<&Start>,
    caveats: &mut Vec<String>,
    steps: Steps,
) -> Result<Solution> {
    let order = required_order(f, y, x)?;
    let unknowns = (0..order).map(|i| y.primed(i)).collect_vec();
    let signed = by_pieces::with_signs(f, &[&unknowns[..], &[x]].concat());
    let changes_with = |variable: Symbol| signed.kernels(variable).iter().any(by_pieces::changes_formula);
    let has_corners_in_y = start.is_some() && unknowns.iter().any(|&y| changes_with(y));
    if !has_corners_in_y && !changes_with(x) {
        return of_one_formula(f, [y, x], start, steps);
    }
    let needs_pieces = has_corners_in_y || has_cases(f, x);
    let at_once = || steps.tentatively(|steps| catch(|| of_one_formula(f, [y, x], start, steps))?, Result::is_ok);
    if !needs_pieces && let Ok(solution) = at_once() {
        return Ok(solution);
    }
    let mut found_caveats = Vec::new();
    match steps.tentatively(|steps| by_pieces::solve(f, [y, x], order, start, &mut found_caveats, steps), Result::is_ok)
    {
        Ok(u) => {
            caveats.extend(found_caveats);
            Ok(Solution::Explicit(vec![u]))
        }
        Err(error) if has_cases(f, x) || error.is(Reason::UnknownSign) => Err(error),
        Err(_) => {
            let solution = at_once()?;
            caveats.push("this holds only until the equation changes its formula".into());
            Ok(solution)
        }
    }
}

/// The solution, and what limits it.
pub fn solve(f: &Expr, [y, x]: [Symbol; 2], start: Option<&Start>, steps: Steps) -> Result<(Solution, Vec<String>)> {
    let f = &f.normal().numerator();
    let order = required_order(f, y, x)?;
    let count = start.map_or(order, |start| start.values.len());
    ensure!(count == order, Type, "an equation of order {order} needs {order} initial values, not {count}");
    let given = start.into_iter().flat_map(|start| [&start.at].into_iter().chain(&start.values));
    let inputs = [f].into_iter().chain(given).cloned().collect_vec();
    let caveats = RefCell::new(Vec::new());
    // Only one explicit solution can have cases. Any other kind waits here.
    let other_kind = RefCell::new(None);
    let in_general = |current: &[Expr], steps: Steps| {
        let start = start.map(|_| Start { at: current[1].clone(), values: current[2..].to_vec() });
        match by_any_way(&current[0], [y, x], start.as_ref(), &mut caveats.borrow_mut(), steps)? {
            Solution::Explicit(mut branches) if branches.len() == 1 => Ok((branches.remove(0), Vec::new())),
            solution => {
                other_kind.replace(Some(solution));
                Err(unsolved())
            }
        }
    };
    let runs = Cell::new(0);
    let work = |current: &[Expr], steps: Steps| {
        runs.set(runs.get() + 1);
        with_exceptional_integers(current, &in_general, steps)
    };
    let variables = (0..=order).map(|i| y.primed(i)).chain([x]).collect_vec();
    let found = scalar_by_cases(&inputs, &variables, &work, steps);
    let caveats = sorted(caveats.into_inner());
    let u = match (found, other_kind.into_inner()) {
        (Err(_), Some(solution)) if runs.get() == 1 => return Ok((solution, caveats)),
        (found, _) => found?,
    };
    if let Some(Start { at, values }) = start.filter(|_| caveats.is_empty() || u.as_cases().is_some()) {
        witness::initial_value_problem(&u, f, [y, x], at, values)?;
    }
    Ok((Solution::Explicit(vec![u]), caveats))
}

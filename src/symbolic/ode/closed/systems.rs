//! Systems `Y' = A*Y + b` with a constant matrix, through its exponential.
//!
//! The equations are solved for the derivatives. By variation of constants, `Y` is `exp(A*x)` times the integral of
//! `exp(-A*x)*b`. The result is checked by substitution.

use super::Start;
use super::quadratures::{integral, value_at};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::matrix::Matrix;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::has_cases;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::pieces::Pieces;
use crate::symbolic::linear::spectrum::Spectrum;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::ode::order_in;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::summation::solution_space::constants;

pub fn solve(
    equations: &[Expr],
    unknowns: &[Symbol],
    x: Symbol,
    start: Option<&Start>,
    steps: Steps,
) -> Result<Vec<Expr>> {
    let (n, field) = (unknowns.len(), Modulus::PLAIN);
    ensure!(
        equations.len() == n && start.is_none_or(|start| start.values.len() == n),
        Type,
        "{n} unknown functions need {n} equations, and as many initial values"
    );
    let all: Vec<Symbol> = unknowns.iter().map(|y| y.primed(1)).chain(unknowns.iter().copied()).collect_vec();
    let unfit = || error!(Unsupported, "a system must have the form Y' = A*Y + b, with a constant matrix A");
    let is_linear = |f: &Expr| {
        all.iter().all(|&y| f.is_polynomial_in(y))
            && f.total_degree(&all) == 1
            && unknowns.iter().all(|&y| order_in(f, y) <= Some(1))
    };
    if !equations.iter().all(is_linear) {
        return Err(unfit());
    }
    let entry = |i: usize, j: usize| {
        all.get(j).map_or_else(
            || all.iter().fold(equations[i].clone(), |rest, &y| rest.coefficient(y, 0)),
            |&y| equations[i].coefficient(y, 1),
        )
    };
    let reduced = field.reduced(&Matrix::new(n, 2 * n + 1, entry));
    if !reduced.pivots.iter().copied().eq(0..n) {
        return Err(unfit());
    }
    let a = Matrix::new(n, n, |i, j| -&reduced.matrix[(i, n + j)]);
    if a.entries.iter().any(|c| c.depends_on(x)) {
        return Err(unfit());
    }
    let flow = Spectrum::new(&field, &a.map(|c| c * x.expr()), Steps::OFF)?.exponential();
    title!(steps, "A system Y' = A*Y + b: Y is exp(A*x) times the integral of exp(-A*x)*b");
    show!(steps, "A", a.form(&field));
    show!(steps, "exp(A*x)", flow.form(&field));
    let times = |at: &Expr, vector: &[Expr]| {
        (0..n).map(|i| Expr::sum((0..n).map(|j| flow[(i, j)].subs(x, at) * &vector[j])).normal()).collect_vec()
    };
    let forcing: Vec<Expr> = (0..n).map(|i| -&reduced.matrix[(i, 2 * n)]).collect_vec();
    let varied = times(&-x.expr(), &forcing).iter().map(|f| integral(f, x)).collect_ok()?;
    let free = match start {
        None => constants(n, &equations.iter().collect_vec()),
        Some(Start { at, values }) => times(&-at, values)
            .iter()
            .zip(&varied)
            .map(|(wanted, moved)| {
                // An impulse at the initial point counts whole, so the value is the one just before it.
                let before = Way { x, point: &Bound::Finite(at.clone()), side: Side::Left }.in_its_case(moved)?;
                Ok(wanted - value_at(&before, x, at)?)
            })
            .collect_ok()?,
    };
    let solution = times(&x.expr(), &varied.iter().zip(free).map(|(moved, c)| moved + c).collect_vec());
    let values: Vec<(Symbol, Expr)> =
        all.iter().copied().zip(solution.iter().map(|u| u.derivative(x)).chain(solution.iter().cloned())).collect_vec();
    let is_zero = |gap: &Expr| gap.is_provably_zero() || has_cases(gap, x) && vanishes_between_joints(gap, x);
    let holds = equations.iter().all(|f| is_zero(&f.substitute(&values, &field)));
    ensure!(holds, Unsupported, "a solution was found, but it is not proved to satisfy the system");
    Ok(solution)
}

/// The integrals that make the solution are continuous but for the impulses, so its joints need no check.
fn vanishes_between_joints(gap: &Expr, x: Symbol) -> bool {
    Pieces::of(gap, x).is_ok_and(|pieces| pieces.formulas.iter().flatten().all(Expr::is_provably_zero))
}

//! The antiderivative of a function by cases: one for each piece, with constants that make them meet.

use super::{Antiderivative, Caveat};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::functions::Heaviside;
use crate::symbolic::limit::Side;
use crate::symbolic::line::breaks;
use crate::symbolic::line::pieces::{self, Pieces};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::shortest;

fn step(x: Symbol, point: &Expr) -> Expr {
    Heaviside.value(&[x.expr() - point])
}

/// `smooth` integrates a function without cases.
pub fn integrate(
    f: &Expr,
    x: Symbol,
    smooth: &dyn Fn(&Expr, Steps) -> Result<Antiderivative>,
    steps: Steps,
) -> Result<(Expr, Vec<Caveat>)> {
    let (f, impulses) = pieces::impulses(f, x, [&Bound::Infinite(-1), &Bound::Infinite(1)])?;
    let mut pieces = Pieces::of(&f, x)?;
    let mut caveats = Vec::new();
    title!(steps, "The integral of {}, piece by piece", &f);
    for index in 0..pieces.formulas.len() {
        let Some(g) = pieces.formulas[index].clone() else { continue };
        let found = smooth(&g, steps.nested())?;
        caveats.extend(found.caveats);
        pieces.formulas[index] = Some(found.value.clone());
        if index > 0
            && let (Some(left), Some(right)) =
                (pieces.limit(index - 1, Side::Left)?, pieces.limit(index - 1, Side::Right)?)
        {
            pieces.formulas[index] = Some((found.value + left - right).normal());
        }
        let [from, to] = pieces.ends(index);
        let formula = pieces.formulas[index].as_ref().expect("it was just set");
        row!(
            steps,
            "from" = from.form(),
            "to" = to.form(),
            "f" = &g,
            "F, continued from the left" = shortest(formula).1
        );
    }
    let of_impulses = Expr::sum(impulses.iter().map(|[point, weight]| weight * step(x, point)));
    let is_entire = |formula: &Option<Expr>| {
        formula.as_ref().is_some_and(|g| breaks::critical(g, x).iter().all(|p| !p.signs().zero))
    };
    if !f.kernels(x).iter().any(Atom::is::<Piecewise>) && pieces.formulas.iter().all(is_entire) {
        let formulas = pieces.formulas.into_iter().flatten().collect_vec();
        let changes =
            formulas.windows(2).zip(&pieces.joints).map(|(pair, joint)| (&pair[1] - &pair[0]) * step(x, joint));
        return Ok((Expr::sum(changes) + &formulas[0] + of_impulses, caveats));
    }
    Ok((pieces.joined_by_limits()? + of_impulses, caveats))
}

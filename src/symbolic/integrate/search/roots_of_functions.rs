//! A root of a transcendental function: its multiples that are derivatives solve a differential equation of Risch.

use super::{Answer, Problem};
use crate::symbolic::integrate::risch::field::DifferentialField;
use crate::symbolic::scalar::{Expr, Symbol};

const HIGHEST_MULTIPLE: u32 = 12;

/// The integral of `a*y` is `g*y` if `g' + g*y'/y = a`.
pub fn exact(Problem { f, x, steps, .. }: Problem) -> Option<Answer> {
    let [[y, _]] = &f.grouped(|atom| atom.is_kernel(x) && atom.is_algebraic())[..] else { return None };
    let (a, rate) = (f / y, y.derivative(x) / y);
    // One tower must hold both, so they go in as one scalar.
    let marker = Symbol::fresh("#marker", &[f]);
    let (tower, both) =
        (!y.is_one()).then(|| DifferentialField::build(&(&a + &rate * marker.expr()), x, HIGHEST_MULTIPLE))?;
    let [right, left]: [Expr; 2] = [0, 1].map(|k| both.coefficient(marker, k));
    let g = tower.realise(&tower.particular(tower.levels.len(), &left, &[right])?.y);
    title!(steps, "The integral is g*y if g' + g*y'/y is the integrand over y");
    show!(steps, "y", y);
    show!(steps, "g", &g, "by the algorithm of Risch");
    Answer::of(g * y)
}

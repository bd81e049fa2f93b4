//! What is to be drawn, and the points of it that exact algebra finds.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, catch, raise};
use crate::algebra::steps::Steps;
use crate::symbolic::line::float::number;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::solve::curves::implicitize;
use crate::symbolic::solve::systems::Solver;

pub type Point = [f64; 2];
pub type Interval = [f64; 2];

pub enum Shape {
    /// `f(x, y) = 0`
    Implicit(Expr),
    /// The graph `y = f(x)`.
    Graph(Expr),
    Parametric([Expr; 2], Symbol, Option<Interval>),
}

/// The product of degrees up to which intersections are found exactly.
const MOST_EXACT_POINTS: usize = 64;

/// The real common zeros, unless they are out of reach or infinitely many.
pub(super) fn exact_points(a: &Expr, b: &Expr, axes: [Symbol; 2]) -> Option<Vec<Point>> {
    if a.total_degree(&axes) * b.total_degree(&axes) > MOST_EXACT_POINTS {
        return None;
    }
    match catch(|| {
        Solver { real_only: true, is_parametric: false, assumptions: Vec::new() }.solve(
            &[a.clone(), b.clone()],
            &[],
            &axes,
            Steps::OFF,
        )
    })
    .and_then(|points| points)
    {
        Ok(points) => points.iter().map(|point| Some([number(&point[0])?, number(&point[1])?])).collect_some(),
        Err(error) if matches!(error.kind, Kind::Math | Kind::Unsupported | Kind::Type) => None,
        Err(error) => raise(error),
    }
}

impl Shape {
    /// Its equation, if that is a polynomial with algebraic coefficients.
    pub(super) fn equation(&self, axes: [Symbol; 2]) -> Option<Expr> {
        let f = match self {
            Shape::Implicit(f) => f.numerator(),
            Shape::Graph(f) => (axes[1].expr() - f).numerator(),
            Shape::Parametric([x, y], t, _) if x.size() + y.size() < 24 && axes.map(Symbol::name) == ["x", "y"] => {
                implicitize([x, y], *t, Steps::OFF).ok()?
            }
            Shape::Parametric(..) => return None,
        };
        f.atoms().iter().all(|atom| atom.is_number() || axes.iter().any(|axis| atom == axis)).then_some(f)
    }
}

//! The solution of an initial value problem against the classical steps of Runge and Kutta, in doubles.
//!
//! Two lengths of step must agree before their value counts, so the march ends at a singular point.

use super::samples::samples;
use super::{at, ball_at, unless_refuted};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::functions::Dirac;
use crate::symbolic::line::float;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The distances from the start at which the two are compared, in sixteenths.
const MARKS: [i64; 6] = [1, 5, 13, 23, 37, 53];
const STEPS_BETWEEN_MARKS: usize = 16;

/// `state` is `x`, then `y` and its derivatives. `None` where the slope is huge, or the equation becomes singular.
fn march(
    highest: &float::Function,
    below: &float::Function,
    mut state: Vec<f64>,
    end: f64,
    count: usize,
) -> Option<Vec<f64>> {
    let h = (end - state[0]) / count as f64;
    let side = below.at(&state);
    let slope = |state: &[f64]| {
        let top = highest.at(state);
        (top.abs() < 1e3 && below.at(state) * side > 0.0).then(|| [&[1.0], &state[2..], &[top]].concat())
    };
    let moved =
        |state: &[f64], slope: &[f64], length: f64| state.iter().zip(slope).map(|(u, v)| u + length * v).collect_vec();
    for _ in 0..count {
        let mut slopes = vec![slope(&state)?];
        for share in [0.5, 0.5, 1.0] {
            slopes.push(slope(&moved(&state, &slopes[slopes.len() - 1], h * share))?);
        }
        for (slope, weight) in slopes.iter().zip([1.0, 2.0, 2.0, 1.0]) {
            state = moved(&state, slope, h * weight / 6.0);
        }
    }
    Some(state)
}

/// For `f = 0`, where `y` and its derivatives have these values at the point.
pub fn initial_value_problem(
    solution: &Expr,
    f: &Expr,
    [y, x]: [Symbol; 2],
    point: &Expr,
    values: &[Expr],
) -> Result<()> {
    let order = values.len();
    let variables = [x].into_iter().chain((0..=order).map(|i| y.primed(i))).collect_vec();
    let linear = f.numerator().as_linear(y.primed(order)).filter(|_| !f.kernels(x).iter().any(Atom::is::<Dirac>));
    let Some([lead, rest]) = linear else { return Ok(()) };
    let highest = -rest / lead;
    let problem = values.iter().chain([f, point]).collect_vec();
    unless_refuted(samples(&problem, &variables, &[solution]).into_iter().take(3).collect_vec(), &|sample| {
        let (solution, highest, point) = (at(solution, sample)?, at(&highest, sample)?, at(point, sample)?);
        let [slope, below] = [&highest, &highest.denominator()].map(|g| float::Function::new(g, &variables));
        let start =
            [&point].into_iter().chain(values).map(|value| float::number(&at(value, sample)?)).collect_some()?;
        let to_one_side = |side: i64| {
            let (mut rough, mut fine) = (start.clone(), start.clone());
            for mark in MARKS {
                let end = &point + Expr::ratio(mark * side, 16);
                rough = march(&slope, &below, rough, float::number(&end)?, STEPS_BETWEEN_MARKS - 5)?;
                fine = march(&slope, &below, fine, float::number(&end)?, 2 * STEPS_BETWEEN_MARKS + 1)?;
                let (doubt, size) = ((rough[1] - fine[1]).abs(), 1.0 + fine[1].abs());
                if doubt > 1e-2 * size {
                    return None;
                }
                let claimed = ball_at(&solution, x, &end)?;
                if (claimed.re.to_f64() - fine[1]).hypot(claimed.im.to_f64()) > 5e-2 * size + 100.0 * doubt {
                    return Some(vec![(x, end)]);
                }
            }
            None
        };
        to_one_side(1).or_else(|| to_one_side(-1))
    })
}

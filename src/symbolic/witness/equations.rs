//! The real solutions of an equation or an inequality against the signs on a grid.

use super::samples::samples;
use super::{PRECISION, at, ball_at, unless_refuted};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::line::float;
use crate::symbolic::line::zeros::Family;
use crate::symbolic::scalar::{Expr, Symbol};

const GRID_POINTS: i64 = 48;

/// Rising points of the window, or else from about -6 to 6, that avoid simple numbers.
fn grid(window: &Option<[Expr; 2]>) -> Option<Vec<f64>> {
    let [low, high] = window.as_ref().map_or([Some(-6.0), Some(6.0)], |ends| ends.each_ref().map(float::number));
    let (low, high) = (low?, high?);
    Some((0..GRID_POINTS).map(|k| low + (high - low) * (k as f64 + 0.4142) / GRID_POINTS as f64).collect_vec())
}

fn real_ball(point: f64) -> Complex {
    Ball::of_float(point, PRECISION).into()
}

/// Whether each part of these has a real ball there.
fn are_real(parts: &[&Expr], x: Symbol, ball: &Complex) -> bool {
    let mut all =
        parts.iter().flat_map(|f| f.kernels(x)).map(|atom| atom.expr()).chain(parts.iter().map(|&f| f.clone()));
    all.all(|part| part.enclose(PRECISION, &[(x, ball.clone())]).is_some_and(|z| z.is_real()))
}

/// A tiny interval on which `f` is proved continuous, with a change of sign, and away from the zeros of the divisors.
fn proved_zero(f: &Expr, divisors: &[Expr], x: Symbol, [mut low, mut high]: [f64; 2]) -> Option<f64> {
    let compiled = float::Function::new(f, &[x]);
    for _ in 0..24 {
        let middle = (low + high) / 2.0;
        *if compiled.at(&[middle]) * compiled.at(&[low]) > 0.0 { &mut low } else { &mut high } = middle;
    }
    let sign = |point: f64| f.enclose(PRECISION, &[(x, real_ball(point))])?.re.sign();
    let around = real_ball(low).widened((high - low).log2().ceil() as i64 + 1, true);
    let is_clear =
        |divisor: &Expr| divisor.enclose(PRECISION, &[(x, around.clone())]).is_some_and(|z| z.excludes_zero());
    (sign(low)? == sign(high)?.reverse()
        && sign(low)?.is_ne()
        && are_real(&[f], x, &around)
        && divisors.iter().all(is_clear))
    .then_some(low)
}

/// No listed point may fail, and no change of sign may be missed.
pub fn equation(
    points: &[Expr],
    families: &[Family],
    f: &Expr,
    divisors: &[Expr],
    x: Symbol,
    window: &Option<[Expr; 2]>,
) -> Result<()> {
    let has_parameters = f.symbols() != [x];
    unless_refuted(samples(&[f], &[x], &[]), &|sample| {
        let f = at(f, sample)?;
        let divisors = divisors.iter().map(|divisor| at(divisor, sample)).collect_some()?;
        // With parameters, a solution counts only where it is real.
        let number = |value: &Expr| float::number(&at(value, sample)?);
        let firsts = points.iter().chain(families.iter().map(|family| &family.first));
        if let Some(extra) =
            firsts.filter(|_| !has_parameters).find(|point| ball_at(&f, x, point).is_some_and(|z| z.excludes_zero()))
        {
            return Some(vec![(x, extra.clone())]);
        }
        let compiled = float::Function::new(&f, &[x]);
        let values = grid(window)?.into_iter().map(|point| [point, compiled.at(&[point])]).collect_vec();
        let changes =
            values.windows(2).filter(|pair| pair[0][1] * pair[1][1] < 0.0).map(|pair| [pair[0][0], pair[1][0]]);
        let is_listed = |[low, high]: &[f64; 2]| {
            let has_member = |family: &Family| {
                number(&family.first).zip(number(&family.period)).is_some_and(|(first, period)| {
                    ((low - first) / period).floor() != ((high - first) / period).floor()
                })
            };
            points.iter().filter_map(number).any(|point| (*low..=*high).contains(&point))
                || families.iter().any(has_member)
        };
        let missed = changes.filter(|ends| !is_listed(ends)).find_map(|ends| proved_zero(&f, &divisors, x, ends))?;
        Some(vec![(x, Expr::ratio((missed * 1000.0) as i64, 1000))])
    })
}

pub fn inequality(
    answer: &Condition,
    problem: &Condition,
    divisors: &[Expr],
    x: Symbol,
    window: &Option<[Expr; 2]>,
) -> Result<()> {
    let (answer, problem) = (answer.indicator(), problem.indicator());
    unless_refuted(samples(&[&problem], &[x], &[&answer]), &|sample| {
        let (answer, problem) = (at(&answer, sample)?, at(&problem, sample)?);
        let divisors = divisors.iter().map(|divisor| at(divisor, sample)).collect_some()?;
        let [claimed, wanted] = [&answer, &problem].map(|truth| float::Function::new(truth, &[x]));
        let fails = |point: &f64| {
            let ball = real_ball(*point);
            let truth = |condition: &Expr| Some(condition.enclose(PRECISION, &[(x, ball.clone())])?.excludes_zero());
            claimed.at(&[*point]) != wanted.at(&[*point])
                && are_real(&divisors.iter().chain([&problem]).collect_vec(), x, &ball)
                && truth(&answer).zip(truth(&problem)).is_some_and(|(claimed, wanted)| claimed != wanted)
        };
        let point = grid(window)?.into_iter().find(fails)?;
        Some(vec![(x, Expr::ratio((point * 1000.0) as i64, 1000))])
    })
}

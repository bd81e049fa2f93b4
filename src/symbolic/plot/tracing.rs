//! From a shape to polylines.
//!
//! An implicit curve is cut by vertical and by horizontal lines, and each root is joined to the nearest one on the
//! line before. Unlike a grid of signs, this follows branches however close they come, as at a cusp.

use super::shape::{Interval, Point, Shape};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::symbolic::line::float::Function;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Expr, Symbol};

const SCAN_LINES: usize = 600;
const SAMPLES: usize = 2400;
/// The degree up to which roots on a line are separated through the derivatives.
const HIGHEST_DEGREE: usize = 40;

pub fn grid([low, high]: Interval, count: usize) -> impl Iterator<Item = f64> {
    (0..=count).map(move |k| low + (high - low) * k as f64 / count as f64)
}

/// A root in each interval between these points where the sign changes without a pole.
fn roots_between(f: &dyn Fn(f64) -> f64, points: &[f64]) -> Vec<f64> {
    let values: Vec<f64> = points.iter().map(|&x| f(x)).collect_vec();
    let root = |i: usize| {
        let mut low = points[i];
        let mut high = points[i + 1];
        for _ in 0..40 {
            if (f(low.midpoint(high)) < 0.0) == (values[i] < 0.0) {
                low = low.midpoint(high)
            } else {
                high = low.midpoint(high)
            }
        }
        (f(low).abs() <= values[i].abs().max(values[i + 1].abs())).then_some(low)
    };
    (0..points.len() - 1)
        .filter(|&i| (values[i] < 0.0) != (values[i + 1] < 0.0) && !(values[i] * values[i + 1]).is_nan())
        .filter_map(root)
        .collect_vec()
}

/// A polynomial is monotonic between the roots of its derivative.
fn polynomial_roots(f: &[f64], [low, high]: Interval) -> Vec<f64> {
    if f.len() < 2 {
        return Vec::new();
    }
    let turns = polynomial_roots(&f.iter().enumerate().skip(1).map(|(k, c)| c * k as f64).collect_vec(), [low, high]);
    roots_between(&|x| f.iter().rev().fold(0.0, |value, c| value * x + c), &[vec![low], turns, vec![high]].concat())
}

/// Scans along `axes[0]`, and returns points in the order of `axes`.
fn scan(f: &Expr, axes: [Symbol; 2], window: [Interval; 2]) -> Vec<Vec<Point>> {
    let is_polynomial = f.is_polynomial_in(axes[1]) && f.degree(axes[1]) <= Some(HIGHEST_DEGREE);
    let coefficients: Option<Vec<Function>> =
        is_polynomial.then(|| f.coefficients(axes[1]).exprs().iter().map(|c| Function::new(c, &axes)).collect_vec());
    let whole = Function::new(f, &axes);
    let samples = grid(window[1], SCAN_LINES / 2).collect_vec();
    let reach = 1.6 * (window[1][1] - window[1][0]) / SCAN_LINES as f64;
    let mut finished = Vec::new();
    let mut open = Vec::<Vec<Point>>::new();
    for x in grid(window[0], SCAN_LINES) {
        let roots = match &coefficients {
            Some(coefficients) => polynomial_roots(&coefficients.iter().map(|c| c.at(&[x])).collect_vec(), window[1]),
            None => roots_between(&|y| whole.at(&[x, y]), &samples),
        };
        let extend = |y: f64| {
            let gap = |path: &Vec<Point>| (path[path.len() - 1][1] - y).abs();
            let nearest = (0..open.len())
                .filter(|&i| gap(&open[i]) <= reach)
                .min_by(|&i, &j| gap(&open[i]).total_cmp(&gap(&open[j])));
            [nearest.map_or_else(Vec::new, |i| open.swap_remove(i)), vec![[x, y]]].concat()
        };
        let next = roots.into_iter().map(extend).collect_vec();
        finished.extend(std::mem::replace(&mut open, next));
    }
    finished.into_iter().chain(open).filter(|path| path.len() > 1).collect_vec()
}

/// Follows `position` over the parameters, halving each step until it is short. One that stays long is a jump.
fn follow(position: &dyn Fn(f64) -> Point, parameters: Interval, window: [Interval; 2]) -> Vec<Vec<Point>> {
    let unit = |point: Point| [0, 1].map(|axis| (point[axis] - window[axis][0]) / (window[axis][1] - window[axis][0]));
    let is_near = |point: Point| unit(point).iter().all(|u| (-0.05..1.05).contains(u));
    let mut pending: Vec<(f64, u32)> = grid(parameters, SAMPLES).map(|t| (t, 0)).collect_vec();
    let mut paths = vec![Vec::new()];
    pending.reverse();
    let mut last = (parameters[0], position(parameters[0]));
    while let Some((t, depth)) = pending.pop() {
        let point = position(t);
        let is_short = (0..2).all(|axis| (unit(point)[axis] - unit(last.1)[axis]).abs() < 0.005);
        if !is_short && depth < 14 && (is_near(point) || is_near(last.1)) {
            pending.extend([(t, depth + 1), (t.midpoint(last.0), depth + 1)]);
            continue;
        }
        if !is_short || !is_near(point) {
            paths.retain(|path| !path.is_empty());
            paths.push(Vec::new());
        }
        if let Some(path) = paths.last_mut().filter(|_| is_near(point)) {
            path.push(point);
        }
        last = (t, point);
    }
    paths.into_iter().filter(|path| path.len() > 1).collect_vec()
}

/// Without a range, a rational curve is run over the whole line, and any other over two turns.
fn parametrisation(coordinates: &[Expr; 2], t: Symbol, range: Option<Interval>) -> (impl Fn(f64) -> Point, Interval) {
    let functions = coordinates.each_ref().map(|c| Function::new(c, &[t]));
    let is_whole = range.is_none() && coordinates.iter().all(|c| c.is_rational_in(t));
    let reach = if is_whole { std::f64::consts::FRAC_PI_2 - 1e-7 } else { std::f64::consts::TAU };
    (
        move |s: f64| functions.each_ref().map(|f| f.at(&[if is_whole { s.tan() } else { s }])),
        range.unwrap_or([-reach, reach]),
    )
}

pub fn parametric_samples(coordinates: &[Expr; 2], t: Symbol, range: Option<Interval>) -> Vec<Point> {
    let (position, parameters) = parametrisation(coordinates, t, range);
    grid(parameters, 1000).map(position).collect_vec()
}

pub fn trace(shape: &Shape, [x, y]: [Symbol; 2], window: [Interval; 2]) -> Vec<Vec<Point>> {
    match shape {
        Shape::Graph(f) => {
            let f = Function::new(f, &[x]);
            follow(&|x| [x, f.at(&[x])], window[0], window)
        }
        Shape::Parametric(coordinates, t, range) => {
            let (position, parameters) = parametrisation(coordinates, *t, *range);
            follow(&position, parameters, window)
        }
        Shape::Implicit(f) => {
            // A repeated factor does not change sign.
            let f = if f.has_only_symbols() {
                Expr::product(
                    Product::formal(&f.numerator(), Task::SQUAREFREE).factors.into_iter().map(|(part, _)| part),
                )
            } else {
                f.clone()
            };
            let across = scan(&f, [y, x], [window[1], window[0]])
                .into_iter()
                .map(|path| path.into_iter().map(|[y, x]| [x, y]).collect_vec());
            scan(&f, [x, y], window).into_iter().chain(across).collect_vec()
        }
    }
}

/// Where two sets of polylines cross.
pub fn crossings(first: &[Vec<Point>], second: &[Vec<Point>]) -> Vec<Point> {
    let side = |[a, b]: &[Point; 2], p: Point| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
    let segments = |paths: &[Vec<Point>]| {
        paths.iter().flat_map(|path| path.windows(2).map(|pair| [pair[0], pair[1]])).collect_vec()
    };
    let others = segments(second);
    let mut found = Vec::new();
    for a in segments(first) {
        budget::check();
        for b in others.iter().filter(|b| side(&a, b[0]) * side(&a, b[1]) <= 0.0) {
            let (before, after) = (side(b, a[0]), side(b, a[1]));
            if before * after <= 0.0 && before != after {
                found.push([0, 1].map(|axis| a[0][axis] + (a[1][axis] - a[0][axis]) * before / (before - after)));
            }
        }
    }
    found
}

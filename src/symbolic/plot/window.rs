//! The part of the plane that a picture shows, and the ticks on its axes.

use super::shape::{Interval, Point, Shape, exact_points};
use super::tracing;
use crate::algebra::collecting::Collect;
use crate::algebra::sorting::Arrange;
use crate::symbolic::line::float::Function;
use crate::symbolic::scalar::Symbol;

/// The size of a value that only a pole explains, in rounded arithmetic.
const NEAR_POLE: f64 = 1e12;

impl Shape {
    /// Points that a window should show: where the curve turns, and where it meets the axes.
    fn landmarks(&self, axes: [Symbol; 2]) -> Vec<Point> {
        if let Shape::Parametric(coordinates, t, range) = self {
            return trimmed_extent(tracing::parametric_samples(coordinates, *t, *range), 50)
                .into_iter()
                .flatten()
                .collect_vec();
        }
        let Some(f) = self.equation(axes) else { return Vec::new() };
        let conditions = axes.iter().flat_map(|&axis| [f.derivative(axis), axis.expr()]);
        let poles =
            if let Shape::Graph(g) = self { exact_points(&g.denominator(), &axes[1].expr(), axes) } else { None };
        conditions.filter_map(|condition| exact_points(&f, &condition, axes)).chain(poles).flatten().collect_vec()
    }
}

/// The corners of a box around the points. The outer `1/tail` on each side is left out if it is far away.
fn trimmed_extent(points: Vec<Point>, tail: usize) -> Option<[Point; 2]> {
    let extent = |axis: usize| {
        let mut values: Vec<f64> =
            points.iter().map(|point| point[axis]).filter(|value| value.is_finite()).collect_vec();
        values.arrange_by(f64::total_cmp);
        let all = [*values.first()?, *values.last()?];
        let most = [values[values.len() / tail], values[values.len() - 1 - values.len() / tail]];
        Some(if all[1] - all[0] > 4.0 * (most[1] - most[0]) {
            [values[values.len() / 10], values[values.len() - 1 - values.len() / 10]]
        } else {
            all
        })
    };
    let [x, y] = [extent(0)?, extent(1)?];
    Some([[x[0], y[0]], [x[1], y[1]]])
}

/// Widened, and rounded outward to a tick.
fn padded([low, high]: Interval, margin: f64) -> Interval {
    let room =
        if high - low > 1e-9 * high.abs().max(low.abs()) { (high - low) * margin } else { 3f64.max(high.abs() / 10.0) };
    let step = tick_step([low - room, high + room]) / 2.0;
    [((low - room) / step).floor() * step, ((high + room) / step).ceil() * step]
}

pub(super) fn choose_window(
    shapes: &[(Shape, String)],
    axes: [Symbol; 2],
    given: [Option<Interval>; 2],
    marks: &[Point],
) -> [Interval; 2] {
    if let [Some(x), Some(y)] = given {
        return [x, y];
    }
    let mut points: Vec<Point> =
        shapes.iter().flat_map(|(shape, _)| shape.landmarks(axes)).chain(marks.iter().copied()).collect_vec();
    let hull = |points: &[Point], axis: usize| {
        points.iter().map(|point| [point[axis]; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    };
    let graphs: Vec<Function> = shapes
        .iter()
        .filter_map(|(shape, _)| if let Shape::Graph(f) = shape { Some(Function::new(f, &axes)) } else { None })
        .collect_vec();
    if graphs.len() == shapes.len() {
        // Beside a pole the curve needs room to come back from it.
        let has_pole = points.iter().any(|point| graphs.iter().any(|f| f.at(&[point[0]]).abs() > NEAR_POLE));
        let margin = if has_pole { 5.0 / points.len() as f64 } else { 0.3 };
        let x = given[0].or(hull(&points, 0).map(|range| padded(range, margin.max(0.3)))).unwrap_or([-7.0, 7.0]);
        points.retain(|point| (x[0]..=x[1]).contains(&point[0]));
        let samples = graphs.iter().flat_map(|f| tracing::grid(x, 500).map(|x| [x, f.at(&[x])])).collect_vec();
        points.extend(trimmed_extent(samples, 20).into_iter().flatten());
        return [x, given[1].or(hull(&points, 1).map(|range| padded(range, 0.05))).unwrap_or([-1.0, 1.0])];
    }
    // Other curves keep their shape: both axes get the same scale.
    let ranges = [0, 1].map(|axis| given[axis].or(hull(&points, axis)).unwrap_or([-5.0, 5.0]));
    let side = ranges.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    let side = if given == [None, None] {
        let [low, high] = padded([-side / 2.0, side / 2.0], 0.15);
        high - low
    } else {
        side
    };
    [0, 1].map(|axis| {
        given[axis].unwrap_or_else(|| {
            let step = tick_step([0.0, side]) / 2.0;
            let centre = (ranges[axis][0].midpoint(ranges[axis][1]) / step).round() * step;
            [centre - side / 2.0, centre + side / 2.0]
        })
    })
}

/// 1, 2 or 5 times a power of ten, for five to twelve ticks.
fn tick_step([low, high]: Interval) -> f64 {
    let decade = 10f64.powf(((high - low) / 5.0).log10().floor());
    [1.0, 2.0, 5.0].map(|k| k * decade).into_iter().find(|step| (high - low) / step <= 12.0).unwrap_or(10.0 * decade)
}

pub fn ticks(range: Interval) -> Vec<f64> {
    let step = tick_step(range);
    (0..14)
        .map(|k| ((range[0] / step - 1e-9).ceil() + f64::from(k)) * step)
        .filter(|&tick| tick <= range[1] + step * 1e-9)
        .collect_vec()
}

pub fn tick_label(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e6).contains(&value.abs()) {
        return format!("{value:.1e}");
    }
    format!("{:.4}", value + 0.0).trim_end_matches('0').trim_end_matches('.').into()
}

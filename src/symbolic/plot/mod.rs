//! Curves as polylines in floating point. Only the window and the marked intersections come from exact algebra.

mod float;
mod tracing;

use crate::algebra::error::{Kind, Result, catch, raise};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::solve::curves::implicitize;
use crate::symbolic::solve::systems::Solver;
use float::Function;

pub type Point = [f64; 2];
pub type Interval = [f64; 2];

pub enum Shape {
    /// `f(x, y) = 0`
    Implicit(Expr),
    /// `y = f(x)`
    Graph(Expr),
    Parametric([Expr; 2], Symbol, Option<Interval>),
}

pub struct Curve {
    pub label: String,
    pub paths: Vec<Vec<Point>>,
}

pub struct Picture {
    pub axes: [String; 2],
    pub window: [Interval; 2],
    pub curves: Vec<Curve>,
    pub marks: Vec<Point>,
}

/// The product of degrees up to which intersections are found exactly.
const MOST_EXACT_POINTS: usize = 64;

pub fn number(value: &Expr) -> Option<f64> {
    value.is_real().ok()?.then(|| value.enclose(96, &[]))?.map(|z| z.re.to_f64()).filter(|x| x.is_finite())
}

/// The real common zeros, unless they are out of reach or infinitely many.
fn exact_points(a: &Expr, b: &Expr, axes: [Symbol; 2]) -> Option<Vec<Point>> {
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
        Ok(points) => points.iter().map(|point| Some([number(&point[0])?, number(&point[1])?])).collect(),
        Err(error) if matches!(error.kind, Kind::Math | Kind::Unsupported | Kind::Type) => None,
        Err(error) => raise(error),
    }
}

impl Shape {
    /// Its equation, if that is a polynomial with algebraic coefficients.
    fn equation(&self, axes: [Symbol; 2]) -> Option<Expr> {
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

    /// Points that a window should show: where the curve turns, and where it meets the axes.
    fn landmarks(&self, axes: [Symbol; 2]) -> Vec<Point> {
        if let Shape::Parametric(coordinates, t, range) = self {
            return trimmed_extent(tracing::parametric_samples(coordinates, *t, *range), 50)
                .into_iter()
                .flatten()
                .collect();
        }
        let Some(f) = self.equation(axes) else { return Vec::new() };
        let conditions = axes.iter().flat_map(|&axis| [f.derivative(axis), axis.expr()]);
        let poles =
            if let Shape::Graph(g) = self { exact_points(&g.denominator(), &axes[1].expr(), axes) } else { None };
        conditions.filter_map(|condition| exact_points(&f, &condition, axes)).chain(poles).flatten().collect()
    }
}

/// The corners of a box around the points. The outer `1/tail` on each side is left out if it is far away.
fn trimmed_extent(points: Vec<Point>, tail: usize) -> Option<[Point; 2]> {
    let extent = |axis: usize| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).filter(|value| value.is_finite()).collect();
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

fn choose_window(
    shapes: &[(Shape, String)],
    axes: [Symbol; 2],
    given: [Option<Interval>; 2],
    marks: &[Point],
) -> [Interval; 2] {
    if let [Some(x), Some(y)] = given {
        return [x, y];
    }
    let mut points: Vec<Point> =
        shapes.iter().flat_map(|(shape, _)| shape.landmarks(axes)).chain(marks.iter().copied()).collect();
    let hull = |points: &[Point], axis: usize| {
        points.iter().map(|point| [point[axis]; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    };
    let graphs: Vec<Function> = shapes
        .iter()
        .filter_map(|(shape, _)| if let Shape::Graph(f) = shape { Some(Function::new(f, &axes)) } else { None })
        .collect();
    if graphs.len() == shapes.len() {
        let x = given[0].or(hull(&points, 0).map(|range| padded(range, 0.3))).unwrap_or([-7.0, 7.0]);
        points.retain(|point| (x[0]..=x[1]).contains(&point[0]));
        let samples = graphs.iter().flat_map(|f| tracing::grid(x, 500).map(|x| [x, f.at(&[x])])).collect();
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

impl Picture {
    pub fn new(shapes: &[(Shape, String)], axes: [Symbol; 2], given: [Option<Interval>; 2]) -> Result<Picture> {
        let equations: Vec<Option<Expr>> =
            shapes.iter().map(|(shape, _)| (shapes.len() > 1).then(|| shape.equation(axes))?).collect();
        let pairs: Vec<(usize, usize)> = (0..shapes.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
        let exact: Vec<Option<Vec<Point>>> =
            pairs.iter().map(|&(i, j)| exact_points(equations[i].as_ref()?, equations[j].as_ref()?, axes)).collect();
        let window = choose_window(shapes, axes, given, &exact.iter().flatten().flatten().copied().collect::<Vec<_>>());
        ensure!(
            window.iter().all(|[low, high]| (high - low).is_normal()),
            Math,
            "the window is too large or too small to draw"
        );
        let curves = shapes
            .iter()
            .map(|(shape, label)| Curve { label: label.clone(), paths: tracing::trace(shape, axes, window) })
            .collect();
        let mut picture = Picture { axes: axes.map(|axis| axis.name().into()), window, curves, marks: Vec::new() };
        for (&(i, j), points) in pairs.iter().zip(exact) {
            for point in
                points.unwrap_or_else(|| tracing::crossings(&picture.curves[i].paths, &picture.curves[j].paths))
            {
                let is_near = |other: &Point, tolerance: f64| {
                    (0..2)
                        .all(|axis| (other[axis] - point[axis]).abs() < tolerance * (window[axis][1] - window[axis][0]))
                };
                // The equation of a parametric curve holds more than the arc that is drawn.
                let is_drawn = |k: usize| {
                    !matches!(shapes[k].0, Shape::Parametric(..))
                        || picture.curves[k].paths.iter().flatten().any(|other| is_near(other, 0.01))
                };
                let is_inside = picture.unit_position(point).iter().all(|u| (-1e-9..=1.0 + 1e-9).contains(u));
                if is_inside && is_drawn(i) && is_drawn(j) && !picture.marks.iter().any(|mark| is_near(mark, 0.002)) {
                    picture.marks.push(point);
                }
            }
        }
        Ok(picture)
    }

    /// From 0 to 1 across the window.
    pub fn unit_position(&self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.window[axis][0]) / (self.window[axis][1] - self.window[axis][0]))
    }

    pub fn is_square(&self) -> bool {
        let [x, y] = self.window.map(|[low, high]| high - low);
        (x / y - 1.0).abs() < 0.01
    }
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
        .collect()
}

pub fn tick_label(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e6).contains(&value.abs()) {
        return format!("{value:.1e}");
    }
    format!("{:.4}", value + 0.0).trim_end_matches('0').trim_end_matches('.').into()
}

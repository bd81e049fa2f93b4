//! Curves as polylines in floating point. Only the window and the marked intersections come from exact algebra.

pub mod shape;
mod tracing;
pub mod window;

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::scalar::{Expr, Symbol};
use shape::{Interval, Point, Shape, exact_points};
use window::choose_window;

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

impl Picture {
    pub fn new(shapes: &[(Shape, String)], axes: [Symbol; 2], given: [Option<Interval>; 2]) -> Result<Picture> {
        let equations: Vec<Option<Expr>> =
            shapes.iter().map(|(shape, _)| (shapes.len() > 1).then(|| shape.equation(axes))?).collect_vec();
        let pairs: Vec<(usize, usize)> = (0..shapes.len()).flat_map(|j| (0..j).map(move |i| (i, j))).collect_vec();
        let exact: Vec<Option<Vec<Point>>> = pairs
            .iter()
            .map(|&(i, j)| exact_points(equations[i].as_ref()?, equations[j].as_ref()?, axes))
            .collect_vec();
        let window = choose_window(shapes, axes, given, &exact.iter().flatten().flatten().copied().collect_vec());
        ensure!(
            window.iter().all(|[low, high]| (high - low).is_normal()),
            Math,
            "the window is too large or too small to draw"
        );
        let curves = shapes
            .iter()
            .map(|(shape, label)| Curve { label: label.clone(), paths: tracing::trace(shape, axes, window) })
            .collect_vec();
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

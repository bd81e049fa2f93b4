//! Interpolation as the textbooks do it. There must be at least one point.
//!
//! Cost: O(n^2) operations, and O(M(n) log n) on a tree. Source: Modern Computer Algebra, 5.2, 5.6 and 10.2.

use super::evaluation::Interpolator;
use super::{Poly, Polys};
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// The inverse of the gap between two points.
fn closeness<R: Ring>(ring: &R, a: &R::E, b: &R::E) -> R::E {
    let gap = ring.sub(a, b);
    if ring.is_zero(&gap) {
        raise(error!(Math, "the point {} is given twice", ring.form(a).brief()))
    }
    ring.inv(&gap)
}

pub fn lagrange<R: Ring>(polys: &Polys<R>, points: &[R::E], values: &[R::E], steps: Steps) -> Poly<R> {
    let ring = &polys.base;
    let vanishing = polys.product(points.iter().map(|point| polys.linear(point)));
    title!(steps, "Lagrange's formula: the sum of value*weight*M/(x - point), with M = {}", polys.form(&vanishing));
    polys.sum(points.iter().zip(values).enumerate().map(|(i, (point, value))| {
        let others = points[..i].iter().chain(&points[i + 1..]);
        let weight = ring.product(others.map(|other| closeness(ring, point, other)));
        row!(steps, "point" = ring.form(point), "value" = ring.form(value), "weight 1/M'(point)" = ring.form(&weight));
        polys.scale(&polys.quo(&vanishing, &polys.linear(point)), &ring.mul(value, &weight))
    }))
}

pub fn newton<R: Ring>(polys: &Polys<R>, points: &[R::E], values: &[R::E], steps: Steps) -> Poly<R> {
    let ring = &polys.base;
    title!(steps, "Newton's divided differences: the first of each order multiplies its basis polynomial");
    let mut differences = values.to_vec();
    let [mut total, mut basis] = [polys.zero(), polys.one()];
    for (order, point) in points.iter().enumerate().checked() {
        row!(
            steps,
            "order" = order,
            "differences" = Form::list(differences.iter().map(|c| ring.form(c))),
            "basis" = Form::product(points[..order].iter().map(|point| polys.form(&polys.linear(point))))
        );
        total = polys.add(&total, &polys.scale(&basis, &differences[0]));
        basis = polys.mul(&basis, &polys.linear(point));
        let next = |(i, pair): (usize, &[R::E])| {
            ring.mul(&ring.sub(&pair[1], &pair[0]), &closeness(ring, &points[i + order + 1], &points[i]))
        };
        differences = differences.windows(2).enumerate().map(next).collect_vec();
    }
    total
}

pub fn on_a_tree<R: Ring>(polys: &Polys<R>, points: &[R::E], values: &[R::E], steps: Steps) -> Poly<R> {
    let interpolator = Interpolator::new(polys, points);
    if !steps.on() {
        return interpolator.through(values);
    }
    title!(steps, "Interpolation on a tree: neighbours N1/M1 and N2/M2 merge into (N1*M2 + N2*M1)/(M1*M2)");
    remark!(steps, "A leaf has M = x - point, and N = value/P'(point) for the product P of all leaves.");
    let numerators = values.iter().zip(&interpolator.weights).map(|(a, b)| polys.constant(polys.base.mul(a, b)));
    let mut nodes: Vec<[Poly<R>; 2]> =
        numerators.zip(points).map(|(top, point)| [top, polys.linear(point)]).collect_vec();
    for level in 0usize.. {
        nodes.iter().for_each(|[n, m]| row!(steps, "level" = level, "N" = polys.form(n), "M" = polys.form(m)));
        if nodes.len() == 1 {
            break;
        }
        let merged = |pair: &[[Poly<R>; 2]]| match pair {
            [[n1, m1], [n2, m2]] => [polys.add(&polys.mul(n1, m2), &polys.mul(n2, m1)), polys.mul(m1, m2)],
            alone => alone[0].clone(),
        };
        nodes = nodes.chunks(2).map(merged).collect_vec();
    }
    let [total, _] = nodes.swap_remove(0);
    total
}

/// Finds the `c[i]` from the sums of `c[i]*nodes[i]^k` for `k` from 1 on: the values of a polynomial with known terms
/// at the powers of a point.
pub struct Vandermonde<R: Ring> {
    master: Poly<R>,
    inverse: Vec<Vec<R::E>>,
}

impl<R: Ring> Vandermonde<R> {
    /// `None` unless the nodes differ from one another and from 0.
    pub fn new(polys: &Polys<R>, nodes: &[R::E]) -> Option<Self> {
        let field = &polys.base;
        let master = polys.product(nodes.iter().map(|node| polys.linear(node)));
        let row = |node: &R::E| {
            let mut others = master[1..].to_vec();
            (1..others.len())
                .rev()
                .for_each(|k| others[k - 1] = field.add(&others[k - 1], &field.mul(&others[k], node)));
            let scale = field.try_inv(&field.mul(&polys.evaluate(&others, node), node)).ok()?;
            Some(polys.scale(&others, &scale))
        };
        Some(Vandermonde { inverse: nodes.iter().map(row).collect_some()?, master })
    }

    /// One spare value checks the others.
    pub fn solve(&self, field: &R, values: &[R::E]) -> Option<Vec<R::E>> {
        field
            .is_zero(&field.dot(&self.master, values))
            .then(|| self.inverse.iter().map(|row| field.dot(row, values)).collect_vec())
    }
}

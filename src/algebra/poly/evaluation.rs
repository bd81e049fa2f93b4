//! Evaluation, composition and interpolation.
//!
//! Cost: O(n) at one point, and O(M(n) log n) at n points. Source: Modern Computer Algebra, 5.2, 10.1 and 10.2.

use super::{Poly, Polys};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, raise};
use crate::algebra::ring::Ring;
use crate::algebra::ring::tree::ProductTree;
use crate::algebra::steps::Steps;

/// Points at a leaf of the remainder tree are `2^LEAF_LEVEL`.
const LEAF_LEVEL: usize = 5;

impl<R: Ring> Polys<R> {
    pub fn horner(&self, a: &[R::E], point: &R::E, steps: Steps) -> R::E {
        let ring = &self.base;
        a.iter().enumerate().rev().fold(ring.zero(), |value, (k, c)| {
            budget::check();
            let next = ring.add(&ring.mul(&value, point), c);
            show!(
                steps,
                format!("h{k}"),
                ring.form(&next),
                "{}",
                ring.form(&value).written_times(ring.form(point)).plus(ring.form(c))
            );
            next
        })
    }

    /// By halves, so that growing values meet in balanced products.
    pub fn evaluate(&self, a: &[R::E], point: &R::E) -> R::E {
        if a.len() <= 64 {
            return self.horner(a, point, Steps::OFF);
        }
        let values: Vec<R::E> = a.chunks(8).map(|part| self.horner(part, point, Steps::OFF)).collect_vec();
        self.evaluate(&values, &self.base.pow(point, 8))
    }

    fn tree(&self, points: &[R::E]) -> ProductTree<Self> {
        ProductTree::new(self, points.iter().map(|point| self.linear(point)).collect_vec())
    }

    fn evaluate_by_tree(&self, a: &Poly<R>, points: &[R::E], tree: &ProductTree<Self>) -> Vec<R::E> {
        let remainders = tree.remainders(a, LEAF_LEVEL);
        points.iter().enumerate().map(|(i, point)| self.evaluate(&remainders[i >> LEAF_LEVEL], point)).collect_vec()
    }

    pub fn evaluate_many(&self, a: &Poly<R>, points: &[R::E]) -> Vec<R::E> {
        if a.len().min(points.len()) > self.base.cutoffs().half_gcd {
            return self.evaluate_by_tree(a, points, &self.tree(points));
        }
        points.iter().map(|point| self.evaluate(a, point)).collect_vec()
    }

    /// The composition `a(b)`.
    pub fn compose(&self, a: &[R::E], b: &Poly<R>) -> Poly<R> {
        self.compose_with(a, b, |a, b| self.mul(a, b))
    }

    /// `a(b)` by pairing neighbouring coefficients, under any product, such as a truncated one.
    pub fn compose_with(&self, a: &[R::E], b: &Poly<R>, mul: impl Fn(&[R::E], &[R::E]) -> Poly<R>) -> Poly<R> {
        let mut parts: Vec<Poly<R>> = a.iter().map(|c| self.constant(c.clone())).collect_vec();
        let mut power = b.clone();
        while parts.len() > 1 {
            parts = parts
                .chunks(2)
                .map(|pair| {
                    pair.get(1).map_or_else(|| pair[0].clone(), |upper| self.add(&pair[0], &mul(upper, &power)))
                })
                .collect_vec();
            if parts.len() > 1 {
                power = mul(&power, &power);
            }
        }
        parts.pop().unwrap_or_default()
    }

    /// The polynomial `a(x + c)`.
    pub fn translated(&self, a: &[R::E], c: &R::E) -> Poly<R> {
        self.compose(a, &vec![c.clone(), self.base.one()])
    }
}

/// Lagrange's formula on a product tree, for any number of lists of values at the same points.
pub struct Interpolator<R: Ring> {
    ring: Polys<R>,
    tree: ProductTree<Polys<R>>,
    pub weights: Vec<R::E>,
}

impl<R: Ring> Interpolator<R> {
    /// There must be at least one point.
    pub fn new(ring: &Polys<R>, points: &[R::E]) -> Self {
        let tree = ring.tree(points);
        let slopes = ring.evaluate_by_tree(&ring.derivative(tree.product()), points, &tree);
        let repeated =
            |point: &R::E| -> Error { error!(Math, "the point {} is given twice", ring.base.form(point).brief()) };
        let weights = slopes
            .iter()
            .zip(points)
            .map(|(slope, point)| {
                if ring.base.is_zero(slope) && points.iter().filter(|other| *other == point).count() > 1 {
                    raise(repeated(point))
                }
                ring.base.inv(slope)
            })
            .collect_vec();
        Interpolator { ring: ring.clone(), tree, weights }
    }

    pub fn through(&self, values: &[R::E]) -> Poly<R> {
        self.tree.combine(
            values
                .iter()
                .zip(&self.weights)
                .map(|(value, weight)| self.ring.constant(self.ring.base.mul(value, weight)))
                .collect_vec(),
        )
    }
}

//! Lifts a split of an image in one variable to all the variables, one at a time, over a field.
//!
//! Both factors are given the leading coefficient of the whole, so it need not be shared out first. Cost: polynomial in
//! the dense size. Source: Wang, An improved multivariate polynomial factoring algorithm, 1978.

use crate::algebra::budget;
use crate::algebra::euclid::Gcd;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;

/// Works with the point moved to the origin, variable by variable.
pub struct Lifter<'a, R: Gcd> {
    ring: &'a Sparses<R>,
    polys: Polys<R>,
    point: Vec<R::E>,
    /// `f*lc(f)` and `lc(f)`, with the variables after each one given their values.
    targets: Vec<[Sparse<R::E>; 2]>,
    images: [Poly<R>; 2],
    /// The inverse of the second image modulo the first.
    inverse: Poly<R>,
}

type Pair<R> = [Sparse<<R as Ring>::E>; 2];

impl<'a, R: Gcd> Lifter<'a, R> {
    /// `None` if the field does not suit the images.
    pub fn new(ring: &'a Sparses<R>, f: &Sparse<R::E>, point: Vec<R::E>, images: &[Poly<R>; 2]) -> Option<Self> {
        let polys = Polys::new(ring.base.clone());
        let lc = f.leading_coefficient(0);

        let mut targets = vec![[ring.mul(f, &lc), lc]];
        for i in (1..ring.arity).rev() {
            targets.insert(0, targets[0].each_ref().map(|a| ring.evaluate(a, i, &point[i])));
        }
        let lc = targets[0][1].coefficients.first()?;
        let images = images.each_ref().map(|image| polys.scale(&polys.monic(image), lc));
        let inverse = polys.inverse_mod(&images[1], &images[0]).ok()?;
        Some(Lifter { ring, polys, point, targets, images, inverse })
    }

    /// The coefficients in powers of `variable - point`.
    fn expand(&self, a: &Sparse<R::E>, variable: usize) -> Vec<Sparse<R::E>> {
        self.ring.translated(a, variable, &self.point[variable]).split(variable)
    }

    fn collapse(&self, series: &[Sparse<R::E>], variable: usize) -> Sparse<R::E> {
        self.ring.translated(&self.ring.joined(series, variable), variable, &self.ring.base.neg(&self.point[variable]))
    }

    /// `[s, t]` with `s*h + t*g = c` and `deg s < deg g` in variable 0, where `known[i]` holds the expansions of `g`
    /// and `h` in variable `i + 1`. `None` if there is no polynomial solution within the degrees of the target.
    fn solve(&self, known: &[[Vec<Sparse<R::E>>; 2]], c: &Sparse<R::E>) -> Option<Pair<R>> {
        let ring = self.ring;
        let polys = &self.polys;
        let variable = known.len();
        if c.is_empty() {
            return Some([ring.zero(), ring.zero()]);
        }
        let Some(([g, h], lower)) = known.split_last() else {
            let c = ring.dense(c, 0);
            let s = polys.rem(&polys.mul(&c, &self.inverse), &self.images[0]);
            return Some([
                ring.of_dense(&s, 0),
                ring.of_dense(&polys.quo(&polys.sub(&c, &polys.mul(&s, &self.images[1])), &self.images[0]), 0),
            ]);
        };
        let outer = Polys::new(ring.clone());
        let mut rest = self.expand(c, variable);
        let mut solution = [Vec::new(), Vec::new()];
        for k in 0..=self.targets[ring.arity - 1][0].degree(variable) as usize {
            budget::check();
            if k >= rest.len() {
                break;
            }
            let [s, t] = self.solve(lower, &rest[k])?;
            rest = outer.sub(&rest, &outer.shifted(&outer.add(&outer.scale(h, &s), &outer.scale(g, &t)), k));
            solution[0].push(s);
            solution[1].push(t);
        }
        rest.is_empty().then(|| solution.map(|series| self.collapse(&series, variable)))
    }

    /// The first factor, scaled to the leading coefficient of `f`.
    pub fn lift(&self) -> Option<Sparse<R::E>> {
        let ring = self.ring;
        let outer = Polys::new(self.ring.clone());
        let mut factors = self.images.each_ref().map(|image| ring.of_dense(image, 0));
        let mut known = Vec::new();
        for variable in 1..ring.arity {
            let [target, lc] = self.targets[variable].each_ref().map(|a| self.expand(a, variable));
            let mut series = factors.each_ref().map(|factor| {
                let mut series = outer
                    .padded(&outer.scale(&lc, &ring.pow(&ring.variable(0), factor.degree(0) as usize)), target.len());
                series[0] = factor.clone();
                series
            });
            for k in 1..target.len() {
                let product = ring.sum((0..=k).map(|i| ring.mul(&series[0][i], &series[1][k - i])));
                for (series, correction) in series.iter_mut().zip(self.solve(&known, &ring.sub(&target[k], &product))?)
                {
                    series[k] = ring.add(&series[k], &correction);
                }
            }
            let series = series.map(|series| outer.trimmed(series));
            if series[0].len() + series[1].len() != target.len() + 1 {
                return None;
            }
            factors = series.each_ref().map(|series| self.collapse(series, variable));
            known.push(series);
        }
        let [factor, _] = factors;
        Some(factor)
    }
}

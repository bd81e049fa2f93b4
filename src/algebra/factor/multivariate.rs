//! Factoring over Z in several variables: factor an image in one, and lift it one variable at a time (Wang).
//!
//! Both factors of a split are given the leading coefficient of the whole, so it need not be shared out first.
//!
//! Cost: polynomial in the dense size, so exponential in the number of variables. Source: Wang, An improved
//! multivariate polynomial factoring algorithm, 1978.

use super::over_integers::{self, Method};
use super::recombination::advance;
use super::{Powers, squarefree};
use crate::algebra::budget;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::{Integers, Rationals, Ring, Word};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;

/// A prime under 2^61, in whose field most lifts fit.
const PRIME: u64 = (1 << 61) - 1;

/// The irreducible factors that are not constant, primitive and with positive leading coefficients.
pub fn factor(f: &Sparse<Int>, names: &[Form], steps: Steps) -> Powers<Sparse<Int>> {
    let ring = Sparses::new(Integers, f.arity);
    let f = ring.normal(&ring.div(f, &ring.constant(ring.numeric_content(&f.coefficients))));
    let parts = squarefree::sparse(&ring, &f, names, squarefree::Method::Yun, Steps::OFF);
    squarefree::report(&parts, |part| ring.form_in(part, names), steps);
    parts
        .iter()
        .flat_map(|(part, e)| split(&ring, part, names, steps).into_iter().map(|factor| (ring.normal(&factor), *e)))
        .collect()
}

/// For a square-free polynomial without numeric content.
fn split(ring: &Sparses<Integers>, f: &Sparse<Int>, names: &[Form], steps: Steps) -> Vec<Sparse<Int>> {
    let mut order = f.variables();
    if let [only] = order[..] {
        return over_integers::split(&ZX, &primitive(&ring.dense(f, only)), Method::Fastest, Steps::OFF)
            .iter()
            .map(|factor| ring.of_dense(factor, only))
            .collect();
    }
    if let Some(content) = order.iter().map(|&i| ring.content_in(f, i)).find(|content| !content.is_constant()) {
        remark!(steps, "{} is a content of {}.", ring.form_in(&content, names), ring.form_in(f, names));
        return [split(ring, &content, names, steps), split(ring, &ring.div(f, &content), names, steps)].concat();
    }
    if order.iter().any(|&i| f.degree(i) == 1) {
        return vec![f.clone()];
    }
    order.arrange_by_key(|&i| (f.leading_coefficient(i).len(), f.degree(i)));
    let names: Vec<Form> = order.iter().filter_map(|&i| names.get(i).cloned()).collect();
    let factors = split_primitive(&Sparses::new(Integers, order.len()), f.permuted(&order), &names, steps);
    factors.iter().map(|factor| factor.unpermuted(&order, ring.arity)).collect()
}

/// Of a few points that keep `f` square-free and of full degree in variable 0, the one with the fewest factors.
fn choose_point(ring: &Sparses<Integers>, f: &Sparse<Int>) -> (Vec<Int>, Vec<Vec<Int>>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut tried = Vec::new();
    for attempt in 1.. {
        let point: Vec<Int> = (0..ring.arity).map(|_| random.i64(-3 * attempt..=3 * attempt).into()).collect();
        let image =
            ring.dense(&(1..ring.arity).rev().fold(f.clone(), |image, i| ring.evaluate(&image, i, &point[i])), 0);
        if image.len() <= f.degree(0) as usize || ZX.any_gcd(&image, &ZX.derivative(&image)).len() > 1 {
            continue;
        }
        tried.push((point, over_integers::split(&ZX, &primitive(&image), Method::Fastest, Steps::OFF)));
        if tried.len() == 3 || tried[tried.len() - 1].1.len() == 1 {
            break;
        }
    }
    tried.into_iter().min_by_key(|(_, factors)| factors.len()).expect("one point was tried")
}

fn split_primitive(ring: &Sparses<Integers>, mut f: Sparse<Int>, names: &[Form], steps: Steps) -> Vec<Sparse<Int>> {
    title!(steps, "Factoring {} from an image in {}", ring.form_in(&f, names), names[0].clone());
    let (point, mut local) = choose_point(ring, &f);
    let values = || Form::list(names.iter().zip(&point).skip(1).map(|(name, value)| name.clone().equals(value.into())));
    show!(
        steps,
        "factors",
        Form::list(local.iter().map(|factor| ring.form_in(&ring.of_dense(factor, 0), names))),
        "at {}",
        values()
    );
    let mut subset = vec![0];
    let mut found = Vec::new();
    while 2 * subset.len() <= local.len() {
        let images = [true, false].map(|inside| {
            ZX.product((0..local.len()).filter(|i| subset.contains(i) == inside).map(|i| local[i].clone()))
        });
        let lifted = lift_split(ring, &f, &point, &images);
        row!(
            steps,
            "image" = ring.form_in(&ring.of_dense(&images[0], 0), names),
            "lifts to" = lifted.as_ref().map_or("no factor".into(), |[g, _]| ring.form_in(g, names))
        );
        if let Some([factor, cofactor]) = lifted {
            found.push(factor);
            f = cofactor;
            subset.iter().rev().for_each(|&i| _ = local.remove(i));
            subset = (0..subset.len()).collect();
        } else if !advance(&mut subset, local.len()) {
            subset = (0..=subset.len()).collect();
        }
    }
    found.push(f);
    found
}

/// The two factors with these images, if there are any.
fn lift_split(
    ring: &Sparses<Integers>,
    f: &Sparse<Int>,
    point: &[Int],
    images: &[Vec<Int>; 2],
) -> Option<[Sparse<Int>; 2]> {
    let confirm = |multiple: Sparse<Int>| {
        let factor = ring.primitive_in(&multiple, 0);
        ring.divide(f, &factor).map(|cofactor| [factor, cofactor])
    };
    let word = Sparses::new(Word::new(PRIME), ring.arity);
    if let Some(lifter) = Lifter::new(&word, f, point, images) {
        // A true split would lift modulo the prime too.
        let factor = lifter.lift()?;
        if let Some(split) = confirm(ring.map(&factor, |&c| integer::symmetric(&c.into(), &PRIME.into()))) {
            return Some(split);
        }
    }
    let factor = Lifter::new(&Sparses::new(Rationals, ring.arity), f, point, images)?.lift()?;
    confirm(factor.with_coefficients(Rational::common_denominator(&factor.coefficients).0))
}

/// Works with the point moved to the origin, variable by variable.
struct Lifter<'a, R: Gcd> {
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
    fn new(ring: &'a Sparses<R>, f: &Sparse<Int>, point: &[Int], images: &[Vec<Int>; 2]) -> Option<Self> {
        let polys = Polys::new(ring.base.clone());
        let lc = ring.image(&f.leading_coefficient(0));
        let point: Vec<R::E> = point.iter().map(|c| ring.base.integer(c)).collect();
        let mut targets = vec![[ring.mul(&ring.image(f), &lc), lc]];
        for i in (1..ring.arity).rev() {
            targets.insert(0, targets[0].each_ref().map(|a| ring.evaluate(a, i, &point[i])));
        }
        let lc = targets[0][1].coefficients.first()?;
        let images = images.each_ref().map(|image| polys.scale(&polys.monic(&polys.image(image)), lc));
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
    fn lift(&self) -> Option<Sparse<R::E>> {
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

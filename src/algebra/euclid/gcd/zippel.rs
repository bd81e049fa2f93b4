//! Modular gcds in several variables: Brown's dense interpolation, and Zippel's sparse one.
//!
//! Both find `H = scale*G/lc(G)`, where leading coefficients are taken in variable 0 and `scale` is the gcd of those
//! of the inputs. Interpolation stops on a guess, which a division then proves, as in `modular_gcd`.
//!
//! Cost: the product of the degrees in images when dense, and their sum times the terms when sparse. Source: Brown, J.
//! ACM 18, 1971; Zippel, Probabilistic algorithms for sparse polynomials, 1979.

use super::sampler::Sampler;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::field::finite::Sampled;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::interpolation::Vandermonde;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{Integers, Ring, Word, multimodular};
use crate::algebra::{budget, parallel};
use std::ops::Range;

/// The two polynomials, and the leading coefficient to which their gcd is scaled.
type Problem<E> = [Sparse<E>; 3];

/// At the powers of one point, the coefficients of an `H` with known terms solve Vandermonde systems.
struct Plan<R: Ring> {
    skeleton: Sparse<R::E>,
    samplers: [Sampler<R>; 3],
    /// For each exponent of variable 0.
    systems: Vec<(usize, Vandermonde<R>)>,
    widest: usize,
}

struct Images<R> {
    ring: Sparses<R>,
    polys: Polys<R>,
    random: fastrand::Rng,
}

impl<R: Sampled> Images<R> {
    fn new(ring: &Sparses<R>) -> Self {
        Images {
            ring: ring.clone(),
            polys: Polys::new(ring.base.clone()),
            random: fastrand::Rng::with_seed(ring.base.order().iter_u64_digits().fold(0, u64::wrapping_add)),
        }
    }

    fn univariate(&self, a: &[R::E], b: &[R::E], scale: &R::E) -> Vec<R::E> {
        self.polys.scale(&self.polys.gcd(a, b), scale)
    }

    /// `H`, for a problem in the variables up to `last`, by Newton's interpolation in that one. `None` on bad luck.
    fn dense(&mut self, problem: &Problem<R::E>, last: usize) -> Option<Sparse<R::E>> {
        let ring = self.ring.clone();
        let field = self.ring.base.clone();
        let [a, b, scale] = problem;
        if last == 0 {
            return Some(
                ring.of_dense(&self.univariate(&ring.dense(a, 0), &ring.dense(b, 0), scale.coefficients.first()?), 0),
            );
        }
        let most = (scale.degree(last) + a.degree(last).min(b.degree(last))) as usize;
        let mut known = ring.zero();
        let mut vanishing = self.polys.one();
        let mut skeleton = None::<Sparse<R::E>>;
        let (mut plan, mut failures) = (None, 0);
        while degree(&vanishing) <= most {
            budget::check();
            let point = field.sample(&mut self.random);
            let weight = self.polys.evaluate(&vanishing, &point);
            let at = |a| ring.evaluate(a, last, &point);
            let coefficients = |k: usize| {
                let powers = field.powers(&point, problem[k].degree(last) as usize + 1);
                problem[k].terms().map(|(monomial, c)| field.mul(c, &powers[monomial[last] as usize])).collect_vec()
            };
            let by_plan = plan.as_ref().and_then(|plan| self.sparse(plan, &coefficients));
            let from_scratch = || {
                let images = problem.each_ref().map(at);
                let keeps_degree =
                    |k: usize| !images[k].is_empty() && images[k].monomial(0)[0] == problem[k].monomial(0)[0];
                (0..2).all(keeps_degree).then(|| self.dense(&images, last - 1))?
            };
            let image = by_plan.or_else(from_scratch).filter(|_| !field.is_zero(&weight));
            let Some(image) =
                image.filter(|image| skeleton.as_ref().is_none_or(|first| first.degree(0) == image.degree(0)))
            else {
                failures += 1;
                if failures > 8 {
                    return None;
                }
                continue;
            };
            if image.degree(0) == 0 {
                return Some(ring.one());
            }
            let error = ring.sub(&image, &at(&known));
            if error.is_empty() {
                break;
            }
            known = ring.add(
                &known,
                &ring.mul(&error, &ring.of_dense(&self.polys.scale(&vanishing, &field.inv(&weight)), last)),
            );
            vanishing = self.polys.mul(&vanishing, &self.polys.linear(&point));
            if skeleton.is_none() {
                (plan, skeleton) = (self.plan(&image, problem, last - 1), Some(image));
            }
        }
        Some(known)
    }

    /// For the variables up to `last`. `None` if dense interpolation is cheaper, or on bad luck.
    fn plan(&mut self, skeleton: &Sparse<R::E>, problem: &Problem<R::E>, last: usize) -> Option<Plan<R>> {
        let widest = skeleton.collected(0).iter().map(|(_, c)| c.len()).max().unwrap_or(0);
        let grid: f64 = (1..=last).map(|i| f64::from(skeleton.degree(i) + 2)).product();
        let one_gcd = 200.0 * f64::from(problem[0].degree(0) + 1);
        let terms = (problem[0].len() + problem[1].len()) as f64;
        // The dense way also evaluates every term at each value of the last variable, and not in vectors.
        let dense_cost = grid * one_gcd + 8.0 * terms * f64::from(skeleton.degree(last) + 2);
        let is_cheaper_than_dense = last > 0 && (widest + 1) as f64 * (one_gcd + terms / 2.0) < dense_cost;
        if !is_cheaper_than_dense {
            return None;
        }
        let field = &self.ring.base;
        let point: Vec<R::E> = (0..=last).map(|_| field.sample(&mut self.random)).collect_vec();
        let Sampler { ratios, runs, .. } = Sampler::new(field, skeleton, &point);
        let system =
            |(exponent, run): (usize, Range<usize>)| Some((exponent, Vandermonde::new(&self.polys, &ratios[run])?));
        Some(Plan {
            systems: runs.into_iter().map(system).collect_some()?,
            samplers: problem.each_ref().map(|a| Sampler::new(field, a, &point)),
            skeleton: skeleton.clone(),
            widest,
        })
    }

    /// `H`, where the terms of each polynomial of the problem have these `coefficients`.
    fn sparse(&self, plan: &Plan<R>, coefficients: &(dyn Fn(usize) -> Vec<R::E> + Sync)) -> Option<Sparse<R::E>> {
        let (field, widest) = (&self.ring.base, plan.widest);
        let samples = parallel::map(3, plan.samplers[0].ratios.len() * widest, |k| {
            let mut values = coefficients(k);
            (0..=widest).map(|_| plan.samplers[k].advance(field, &mut values)).collect_some()
        });
        let (a, b, scale) = (samples[0].as_ref()?, samples[1].as_ref()?, samples[2].as_ref()?);
        let images =
            parallel::map(widest + 1, widest * a[0].len() * 200, |k| self.univariate(&a[k], &b[k], &scale[k][0]));
        if images.iter().any(|image| degree(image) != plan.skeleton.degree(0) as usize) {
            return None;
        }
        let mut found = Vec::new();
        for (exponent, system) in &plan.systems {
            found.extend(system.solve(field, &images.iter().map(|image| image[*exponent].clone()).collect_vec())?);
        }
        Some(self.ring.map(&plan.skeleton.with_coefficients(found), Clone::clone))
    }

    /// `H`, by sparse interpolation if its terms are known and that is cheaper.
    fn like(&mut self, skeleton: Option<&Sparse<R::E>>, problem: &Problem<R::E>, last: usize) -> Option<Sparse<R::E>> {
        let plan = skeleton.and_then(|skeleton| self.plan(skeleton, problem, last));
        plan.and_then(|plan| self.sparse(&plan, &|k| problem[k].coefficients.clone()))
            .or_else(|| self.dense(problem, last))
    }
}

fn confirmed<R: Gcd>(
    ring: &Sparses<R>,
    multiple: &Sparse<R::E>,
    a: &Sparse<R::E>,
    b: &Sparse<R::E>,
) -> Option<Sparse<R::E>> {
    let candidate = ring.primitive_in(multiple, 0);
    let divides = |a| candidate.is_constant() || ring.divide(a, &candidate).is_some();
    (parallel::join(20 * a.len(), || divides(a), || divides(b)) == (true, true)).then_some(candidate)
}

fn scale_of<R: Gcd>(ring: &Sparses<R>, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Sparse<R::E> {
    ring.gcd(&a.leading_coefficient(0), &b.leading_coefficient(0))
}

/// `None` if the field is too small to offer good points.
pub fn gcd_in_field<R: Sampled>(ring: &Sparses<R>, a: &Sparse<R::E>, b: &Sparse<R::E>) -> Option<Sparse<R::E>> {
    let mut images = Images::new(ring);
    let problem = [a.clone(), b.clone(), scale_of(ring, a, b)];
    (0..3).find_map(|_| confirmed(ring, &images.dense(&problem, ring.arity - 1)?, a, b))
}

pub fn gcd_over_integers(a: &Sparse<Int>, b: &Sparse<Int>) -> Sparse<Int> {
    let integers = Sparses::new(Integers, a.arity);
    let scale = scale_of(&integers, a, b);
    let mut skeleton = None::<Sparse<u64>>;
    let mut found = Vec::new();
    let attempt = |p: u64| {
        let ring = Sparses::new(Word::new(p), a.arity);
        if [a, b].iter().any(|a| ring.base.integer(&a.coefficients[0]) == 0) {
            return None;
        }
        let image = Images::new(&ring).like(skeleton.as_ref(), &[a, b, &scale].map(|a| ring.image(a)), a.arity - 1)?;
        if image.degree(0) == 0 {
            return Some(integers.one());
        }
        let same_terms = |known: &Sparse<u64>| known.terms().map(|term| term.0).eq(image.terms().map(|term| term.0));
        if !skeleton.as_ref().is_some_and(same_terms) {
            found.clear();
        }
        found.push((p, image.coefficients.clone()));
        let shape = skeleton.insert(image);
        if found.len() > 8 && !found.len().is_multiple_of(found.len().next_power_of_two() / 8) {
            return None;
        }
        let (lifted, modulus) = multimodular::combine(&found);
        if integer::height(&lifted) + 8 >= modulus.bits() {
            return None;
        }
        confirmed(&integers, &shape.with_coefficients(lifted), a, b)
    };
    integer::transform_primes().find_map(attempt).expect("only finitely many primes are unlucky")
}

//! Factoring over a number field, in any number of variables (Trager, Algebraic factoring and rational function
//! integration, 1976).
//!
//! Once the norm of `f(x - s*a)` is square-free, its factors over Q correspond to those of `f`. The cost is that of
//! factoring the norm, whose degree is that of `f` times that of the field.

use super::{Powers, multivariate, prime_ideal, squarefree};
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::euclid::resultant::sparse_resultant;
use crate::algebra::field::extension::NumberField;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::integral::cleared;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;

/// The degree of a norm from which it is quicker to work modulo a prime ideal.
const LARGE_NORM: usize = 48;

pub type Polynomial = Sparse<Vec<Rational>>;

/// Up to a rational factor, with the generator of the field as a new variable 0.
fn flattened(f: &Polynomial) -> Sparse<Int> {
    let mut terms = Sparse::zero(f.arity + 1);
    for (monomial, c) in f.terms() {
        for (exponent, q) in (0..).zip(c).filter(|(_, q)| !q.is_zero()) {
            terms.push(&[&[exponent], monomial].concat(), q.clone());
        }
    }
    Sparses::new(Integers, f.arity + 1).normalised(terms.cleared())
}

fn without_generator(f: &Sparse<Int>) -> Sparse<Int> {
    f.permuted(&(1..f.arity).collect_vec())
}

/// The product of the conjugates of `f`, up to a rational factor.
pub fn norm(field: &NumberField, f: &Polynomial) -> Sparse<Int> {
    let ring = Sparses::new(Integers, f.arity + 1);
    let f = flattened(f);
    let norm = if f.degree(0) == 0 {
        ring.pow(&f, field.degree())
    } else {
        sparse_resultant::over_integers(&ring.of_dense(&cleared(field.modulus()), 0), &f)
    };
    without_generator(&norm)
}

/// The monic irreducible factors of a polynomial that is not zero. `names` are those of its variables, for the steps.
pub fn factor(ring: &Sparses<NumberField>, f: &Polynomial, names: &[Form], steps: Steps) -> Powers<Polynomial> {
    let parts = if f.coefficients.iter().all(|c| c.len() == 1) {
        // Its factors over Q have smaller norms than it has.
        let factors = multivariate::factor(&without_generator(&flattened(f)), &[], Steps::OFF);
        factors.iter().map(|(factor, e)| (ring.normal(&ring.image(factor)), *e)).collect_vec()
    } else {
        squarefree::sparse(ring, &ring.normal(f), &[], squarefree::Method::Yun, Steps::OFF)
    };
    let with_multiplicity =
        |(part, e): (Polynomial, usize)| split(ring, &part, names, steps).into_iter().map(move |factor| (factor, e));
    parts.into_iter().flat_map(with_multiplicity).collect_vec()
}

/// Whether an image in variable `x` alone keeps the degree and is irreducible.
fn has_irreducible_image(ring: &Sparses<NumberField>, f: &Polynomial, x: usize) -> bool {
    let others = (0..ring.arity).rev().filter(|&i| i != x);
    let image = others.fold(f.clone(), |image, i| ring.evaluate(&image, i, &ring.base.small(7 + 4 * i as i64)));
    image.degree(x) == f.degree(x) && matches!(factor(ring, &image, &[], Steps::OFF)[..], [(_, 1)])
}

/// For a monic square-free polynomial.
pub fn split(ring: &Sparses<NumberField>, f: &Polynomial, names: &[Form], steps: Steps) -> Vec<Polynomial> {
    let variables = f.variables();
    let Some(&x) = variables.iter().min_by_key(|&&i| f.degree(i)) else { return Vec::new() };
    if variables.len() > 1
        && let content = ring.content_in(f, x)
        && !content.is_constant()
    {
        return [split(ring, &content, names, steps), split(ring, &ring.div(f, &content), names, steps)].concat();
    }
    if f.degree(x) == 1 || variables.len() > 1 && has_irreducible_image(ring, f, x) {
        return vec![f.clone()];
    }
    if variables.len() == 1
        && !steps.on()
        && f.degree(x) as usize * ring.base.degree() >= LARGE_NORM
        && let Some(factors) = prime_ideal::split(&ring.base, &ring.dense(&ring.normal(f), x))
    {
        return factors.iter().map(|factor| ring.of_dense(factor, x)).collect_vec();
    }
    let relation = ring.base.polys().form(ring.base.modulus()).equals(0.into());
    title!(steps, "Trager's method for {}, where {}", ring.form_in(f, names), relation);
    let first_shift = i64::from(f.coefficients.iter().all(|c| c.len() == 1));
    (first_shift..).find_map(|s| with_shift(ring, f, x, s, names, steps)).expect("only finitely many shifts fail")
}

/// `None` if the norm of `f(x - s*a)` is not square-free.
fn with_shift(
    ring: &Sparses<NumberField>,
    f: &Polynomial,
    x: usize,
    s: i64,
    names: &[Form],
    steps: Steps,
) -> Option<Vec<Polynomial>> {
    let field = &ring.base;
    let integers = Sparses::new(Integers, ring.arity);
    let shift = field.mul(&field.generator(), &field.small(s));
    let mut rest = ring.translated(f, x, &field.neg(&shift));
    let norm = norm(field, &rest);
    show!(steps, "N", integers.form_in(&norm, names), "the norm of {}", ring.form_in(&rest, names));
    if integers.gcd(&norm, &integers.derivative(&norm, x)).degree(x) > 0 {
        remark!(steps, "It is not square-free: the next shift is tried.");
        return None;
    }
    let factors = multivariate::factor(&norm, &[], Steps::OFF);
    let mut found = Vec::new();
    for (factor, _) in &factors {
        let is_last = found.len() + 1 == factors.len();
        let part = if is_last { rest.clone() } else { ring.gcd(&ring.image(factor), &rest) };
        rest = ring.div(&rest, &part);
        let part = ring.normal(&ring.translated(&part, x, &shift));
        row!(
            steps,
            "factor of N" = integers.form_in(factor, names),
            "its gcd, shifted back" = ring.form_in(&part, names)
        );
        found.push(part);
    }
    Some(found)
}

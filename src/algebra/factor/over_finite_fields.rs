//! Factoring in several variables over a finite field: an image in one variable is factored, and lifted.
//!
//! A field with too few good points is extended by a prime degree above that of the polynomial, which splits no
//! irreducible factor. Cost: a lift for each subset of the factors of the image. Source: Modern Computer Algebra, 15.2
//! and 16.5.

use super::recombination::{pass_over, take_out};
use super::wang::Lifter;
use super::{FiniteField, FiniteMethod, Powers, squarefree};
use crate::algebra::budget;
use crate::algebra::euclid::Gcd;
use crate::algebra::euclid::extension::Extension;
use crate::algebra::euclid::small_field_gcd::extension_of_degree;
use crate::algebra::euclid::zippel::Sampled;
use crate::algebra::form::Form;
use crate::algebra::integer::small_primes;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::{Ring, power};
use crate::algebra::steps::Steps;

const MOST_POINTS: usize = 40;
const COMPARED_POINTS: usize = 4;
/// The least degree of an extension, which has enough points even over the field of two.
const LEAST_DEGREE: u64 = 13;

/// The factors of a polynomial that is primitive, square-free and separable in variable 0.
pub type Splitter<'a, R> =
    &'a dyn Fn(&Sparses<R>, &Sparse<<R as Ring>::E>, &[Form], Steps) -> Vec<Sparse<<R as Ring>::E>>;

/// `None` if no point keeps the polynomial square-free and of full degree.
fn at_a_point<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    steps: Steps,
) -> Option<Vec<Sparse<R::E>>> {
    let (field, polys) = (&ring.base, Polys::new(ring.base.clone()));
    let mut random = fastrand::Rng::with_seed(1);
    let image = |_| {
        let point: Vec<R::E> = (0..ring.arity).map(|_| field.random_element(&mut random)).collect();
        let image =
            ring.dense(&(1..ring.arity).rev().fold(f.clone(), |image, i| ring.evaluate(&image, i, &point[i])), 0);
        (image.len() > f.degree(0) as usize && polys.gcd(&image, &polys.derivative(&image)).len() == 1).then_some(())?;
        let factors = super::over_finite_field(&polys, &image, FiniteMethod::Fastest, Steps::OFF);
        Some((point, factors.into_iter().map(|(factor, _)| factor).collect::<Vec<_>>()))
    };
    let (point, mut local) =
        (0..MOST_POINTS).filter_map(image).take(COMPARED_POINTS).min_by_key(|(_, factors)| factors.len())?;
    title!(steps, "Factoring {} from an image in {}", ring.form_in(f, names), names[0].clone());
    let values = || Form::list(names.iter().zip(&point).skip(1).map(|(name, c)| name.clone().equals(field.form(c))));
    show!(
        steps,
        "factors",
        Form::list(local.iter().map(|own| ring.form_in(&ring.of_dense(own, 0), names))),
        "at {}",
        values()
    );
    let (mut f, mut subset, mut found) = (f.clone(), vec![0], Vec::new());
    while 2 * subset.len() <= local.len() {
        budget::check();
        let images = [true, false].map(|inside| {
            polys.product((0..local.len()).filter(|i| subset.contains(i) == inside).map(|i| local[i].clone()))
        });
        let lifted = Lifter::new(ring, &f, point.clone(), &images).and_then(|lifter| lifter.lift());
        let split = lifted
            .map(|multiple| ring.normal(&ring.primitive_in(&multiple, 0)))
            .and_then(|factor| Some((ring.divide(&f, &factor)?, factor)));
        let outcome = || split.as_ref().map_or("no factor".into(), |(_, factor)| ring.form_in(factor, names));
        row!(steps, "image" = ring.form_in(&ring.of_dense(&images[0], 0), names), "lifts to" = outcome());
        if let Some((cofactor, factor)) = split {
            found.push(factor);
            f = cofactor;
            take_out(&mut subset, &mut local);
        } else {
            pass_over(&mut subset, local.len());
        }
    }
    found.push(ring.normal(&f));
    Some(found)
}

/// For a field so large that a good point is certain to be found.
pub fn in_a_large_field<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    steps: Steps,
) -> Vec<Sparse<R::E>> {
    at_a_point(ring, f, names, steps).unwrap_or_else(|| {
        crate::algebra::error::raise(error!(Unsupported, "no point keeps this polynomial square-free"))
    })
}

pub fn in_any_field<R: FiniteField + Sampled>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    steps: Steps,
) -> Vec<Sparse<R::E>>
where
    Extension<R>: Gcd<E = Poly<R>>,
{
    at_a_point(ring, f, names, steps).unwrap_or_else(|| {
        let least = f.degrees().into_iter().min().unwrap_or(0);
        let n = small_primes().find(|&n| n >= LEAST_DEGREE && n > least.into()).expect("primes have no end");
        remark!(steps, "No point of the field keeps it square-free, so one is taken in the extension of degree {}.", n);
        let larger = Sparses::new(extension_of_degree(&ring.base, n as usize), ring.arity);
        let factors = in_a_large_field(&larger, &larger.map(f, |c| vec![c.clone()]), names, Steps::OFF);
        factors.iter().map(|factor| ring.map(factor, |c| c[0].clone())).collect()
    })
}

/// For a square-free polynomial.
fn split<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    splitter: Splitter<R>,
    steps: Steps,
) -> Vec<Sparse<R::E>> {
    let mut order = f.variables();
    if let [only] = order[..] {
        let factors = super::over_finite_field(
            &Polys::new(ring.base.clone()),
            &ring.dense(f, only),
            FiniteMethod::Fastest,
            Steps::OFF,
        );
        return factors.iter().map(|(factor, _)| ring.of_dense(factor, only)).collect();
    }
    order.sort_by_key(|&i| (ring.derivative(f, i).is_empty(), f.leading_coefficient(i).len(), f.degree(i)));
    // A factor whose derivative in the main variable is 0 needs another one.
    let inseparable = || ring.gcd(f, &ring.derivative(f, order[0]));
    let contents = order.iter().map(|&i| ring.content_in(f, i)).chain(std::iter::once_with(inseparable));
    if let Some(part) = contents.into_iter().find(|part| !part.is_constant()) {
        return [ring.div(f, &part), part].iter().flat_map(|own| split(ring, own, names, splitter, steps)).collect();
    }
    if order.iter().any(|&i| f.degree(i) == 1) {
        return vec![f.clone()];
    }
    let names: Vec<Form> = order.iter().filter_map(|&i| names.get(i).cloned()).collect();
    let factors = splitter(&Sparses::new(ring.base.clone(), order.len()), &f.permuted(&order), &names, steps);
    factors.iter().map(|factor| factor.unpermuted(&order, ring.arity)).collect()
}

/// Monic square-free parts.
pub fn parts<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    method: squarefree::Method,
    steps: Steps,
) -> Powers<Sparse<R::E>> {
    let field = &ring.base;
    let exponent = field.order() / field.characteristic();
    let root = |c: &R::E| power(c, &exponent, || field.one(), |a, b| field.mul(a, b));
    squarefree::sparse_with_roots(ring, &ring.normal(f), names, method, &root, steps)
}

/// The monic irreducible factors.
pub fn factor<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    splitter: Splitter<R>,
    steps: Steps,
) -> Powers<Sparse<R::E>> {
    let parts = parts(ring, f, names, squarefree::Method::Yun, Steps::OFF);
    squarefree::report(&parts, |part| ring.form_in(part, names), steps);
    let each = |(part, e): &(Sparse<R::E>, usize)| {
        split(ring, part, names, splitter, steps).iter().map(|factor| (ring.normal(factor), *e)).collect::<Vec<_>>()
    };
    parts.iter().flat_map(each).collect()
}

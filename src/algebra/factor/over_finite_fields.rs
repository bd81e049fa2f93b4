//! Factoring in several variables over a finite field: an image in one variable is factored, and lifted.
//!
//! A field with too few good points is extended by a prime degree above that of the polynomial, which splits no
//! irreducible factor. Cost: a lift for each subset of the factors of the image. Source: Modern Computer Algebra, 15.2
//! and 16.5.

use super::image::Image;
use super::wang::Lifter;
use super::{FiniteMethod, Powers, squarefree};
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::euclid::Gcd;
use crate::algebra::field::extension::Extension;
use crate::algebra::field::finite::{FiniteField, Sampled, extension_of_degree};
use crate::algebra::form::Form;
use crate::algebra::integer::small_primes;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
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
    let factor = |image: &[R::E]| {
        let factors = super::over_finite_field(&polys, image, FiniteMethod::Fastest, Steps::OFF);
        factors.into_iter().map(|(factor, _)| factor).collect_vec()
    };
    let image =
        |_| Image::new(ring, f, (0..ring.arity).map(|_| field.random_element(&mut random)).collect_vec(), factor);
    let image =
        (0..MOST_POINTS).filter_map(image).take(COMPARED_POINTS).min_by_key(|candidate| candidate.factors.len())?;
    let lift = |f: &Sparse<R::E>, point: &[R::E], images: &[Poly<R>; 2]| {
        let factor = ring.primitive_in(&Lifter::new(ring, f, point.to_vec(), images)?.lift()?, 0);
        ring.divide(f, &factor).map(|cofactor| [factor, cofactor])
    };
    Some(image.split(ring, f.clone(), &lift, names, steps).iter().map(|factor| ring.normal(factor)).collect_vec())
}

/// For a field so large that a good point is certain to be found.
pub fn in_a_large_field<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    steps: Steps,
) -> Vec<Sparse<R::E>> {
    at_a_point(ring, f, names, steps)
        .unwrap_or_else(|| raise(error!(Unsupported, "no point keeps this polynomial square-free")))
}

pub fn in_any_field<R: Sampled>(ring: &Sparses<R>, f: &Sparse<R::E>, names: &[Form], steps: Steps) -> Vec<Sparse<R::E>>
where
    Extension<R>: Gcd<E = Poly<R>>,
{
    at_a_point(ring, f, names, steps).unwrap_or_else(|| {
        let least = f.degrees().into_iter().min().unwrap_or(0);
        let n = small_primes().find(|&n| n >= LEAST_DEGREE && n > least.into()).expect("primes have no end");
        remark!(steps, "No point of the field keeps it square-free, so one is taken in the extension of degree {}.", n);
        let larger = Sparses::new(extension_of_degree(&ring.base, n as usize), ring.arity);
        let factors = in_a_large_field(&larger, &larger.map(f, |c| vec![c.clone()]), names, Steps::OFF);
        factors.iter().map(|factor| ring.map(factor, |c| c[0].clone())).collect_vec()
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
        return factors.iter().map(|(factor, _)| ring.of_dense(factor, only)).collect_vec();
    }
    order.arrange_by_key(|&i| (ring.derivative(f, i).is_empty(), f.leading_coefficient(i).len(), f.degree(i)));
    // A factor whose derivative in the main variable is 0 needs another one.
    let inseparable = || ring.gcd(f, &ring.derivative(f, order[0]));
    let contents = order.iter().map(|&i| ring.content_in(f, i)).chain(std::iter::once_with(inseparable));
    if let Some(part) = contents.into_iter().find(|part| !part.is_constant()) {
        return [ring.div(f, &part), part]
            .iter()
            .flat_map(|piece| split(ring, piece, names, splitter, steps))
            .collect_vec();
    }
    if order.iter().any(|&i| f.degree(i) == 1) {
        return vec![f.clone()];
    }
    let names: Vec<Form> = order.iter().filter_map(|&i| names.get(i).cloned()).collect_vec();
    let factors = splitter(&Sparses::new(ring.base.clone(), order.len()), &f.permuted(&order), &names, steps);
    factors.iter().map(|factor| factor.unpermuted(&order, ring.arity)).collect_vec()
}

/// The monic square-free parts, each with its multiplicity.
pub fn parts<R: FiniteField>(
    ring: &Sparses<R>,
    f: &Sparse<R::E>,
    names: &[Form],
    method: squarefree::Method,
    steps: Steps,
) -> Powers<Sparse<R::E>> {
    squarefree::sparse_with_roots(ring, &ring.normal(f), names, method, &|c| ring.base.frobenius_root(c), steps)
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
        split(ring, part, names, splitter, steps).iter().map(|factor| (ring.normal(factor), *e)).collect_vec()
    };
    parts.iter().flat_map(each).collect_vec()
}

//! Factoring over Z in several variables: factor an image in one, and lift it one variable at a time (Wang).
//!
//! Cost: polynomial in the number of terms; after bad luck, in the dense size. Source: Wang, An improved
//! multivariate polynomial factoring algorithm, 1978.

use super::image::Image;
use super::over_integers::{self, Method};
use super::sparse_hensel::{self, Failure};
use super::wang::Lifter;
use super::{Powers, squarefree};
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Rationals, Ring, Word, multimodular};
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;

/// A prime under 2^61, in whose field most lifts fit.
const PRIME: u64 = (1 << 61) - 1;

/// The sizes of a point that is shown, and of one at which hardly any term of a factor vanishes.
const SMALL: i64 = 3;
const LARGE: i64 = 1 << 10;

/// The irreducible factors that are not constant, primitive and with positive leading coefficients.
pub fn factor(f: &Sparse<Int>, names: &[Form], steps: Steps) -> Powers<Sparse<Int>> {
    let ring = Sparses::new(Integers, f.arity);
    let f = ring.normal(&ring.div(f, &ring.constant(ring.numeric_content(&f.coefficients))));
    let parts = squarefree::sparse(&ring, &f, names, squarefree::Method::Yun, Steps::OFF);
    squarefree::report(&parts, |part| ring.form_in(part, names), steps);
    parts
        .iter()
        .flat_map(|(part, e)| split(&ring, part, names, steps).into_iter().map(|factor| (ring.normal(&factor), *e)))
        .collect_vec()
}

/// For a square-free polynomial without numeric content.
fn split(ring: &Sparses<Integers>, f: &Sparse<Int>, names: &[Form], steps: Steps) -> Vec<Sparse<Int>> {
    let mut order = f.variables();
    if let [only] = order[..] {
        return over_integers::split(&ZX, &primitive(&ring.dense(f, only)), Method::Fastest, Steps::OFF)
            .iter()
            .map(|factor| ring.of_dense(factor, only))
            .collect_vec();
    }
    if let Some(content) = order.iter().map(|&i| ring.content_in(f, i)).find(|content| !content.is_constant()) {
        remark!(steps, "{} is a content of {}.", ring.form_in(&content, names), ring.form_in(f, names));
        return [split(ring, &content, names, steps), split(ring, &ring.div(f, &content), names, steps)].concat();
    }
    if order.iter().any(|&i| f.degree(i) == 1) {
        return vec![f.clone()];
    }
    order.arrange_by_key(|&i| (f.leading_coefficient(i).len(), f.degree(i)));
    let names: Vec<Form> = order.iter().filter_map(|&i| names.get(i).cloned()).collect_vec();
    let factors = split_primitive(&Sparses::new(Integers, order.len()), f.permuted(&order), &names, steps);
    factors.iter().map(|factor| factor.unpermuted(&order, ring.arity)).collect_vec()
}

/// Of a few points that keep `f` square-free and of full degree in variable 0, the one with the fewest factors.
fn choose_image(ring: &Sparses<Integers>, f: &Sparse<Int>, size: i64) -> Image<Integers> {
    let mut random = fastrand::Rng::with_seed(1);
    let factor = |image: &[Int]| over_integers::split(&ZX, &primitive(image), Method::Fastest, Steps::OFF);
    let mut tried = Vec::new();
    for attempt in 1.. {
        let point = (0..ring.arity).map(|_| random.i64(-size * attempt..=size * attempt).into()).collect_vec();
        let Some(image) = Image::new(ring, f, point, factor) else { continue };
        let is_irreducible = image.factors.len() == 1;
        tried.push(image);
        if tried.len() == 3 || size > SMALL && tried[0].factors.len() <= 3 || is_irreducible {
            break;
        }
    }
    tried.into_iter().min_by_key(|image| image.factors.len()).expect("one point was tried")
}

fn split_primitive(ring: &Sparses<Integers>, f: Sparse<Int>, names: &[Form], steps: Steps) -> Vec<Sparse<Int>> {
    let image = choose_image(ring, &f, if steps.on() || ring.arity == 2 { SMALL } else { LARGE });
    image.split(ring, f, &|f, point, images| lift_split(ring, f, point, images), names, steps)
}

/// Modulo more and more primes, until the coefficients stop growing.
fn lift_sparsely(
    ring: &Sparses<Integers>,
    f: &Sparse<Int>,
    point: &[Int],
    image: &[Int],
    confirm: &dyn Fn(Sparse<Int>) -> Option<[Sparse<Int>; 2]>,
) -> Result<[Sparse<Int>; 2], Failure> {
    let mut found = Vec::new();
    let mut shape = None;
    for p in integer::transform_primes().take(4 + integer::height(&f.coefficients) as usize / 24) {
        let words = Sparses::new(Word::new(p), ring.arity);
        let image = words.base.reduce_all(image);
        if image.last() == Some(&0) {
            return Err(Failure::BadLuck);
        }
        let factor = sparse_hensel::lift(&words, &words.image(f), &words.base.reduce_all(point), &image)?;
        if shape.get_or_insert(factor.len()) != &factor.len() {
            break;
        }
        found.push((p, factor.coefficients.clone()));
        let (lifted, modulus) = multimodular::combine(&found);
        if integer::height(&lifted) + 6 < modulus.bits()
            && let Some(split) = confirm(factor.with_coefficients(lifted))
        {
            return Ok(split);
        }
    }
    Err(Failure::BadLuck)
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
    let side = usize::from(images[1].len() < images[0].len());
    match lift_sparsely(ring, f, point, &images[side], &confirm) {
        Ok([lifted, other]) => return Some(if side == 0 { [lifted, other] } else { [other, lifted] }),
        Err(Failure::NoFactor) => return None,
        Err(Failure::BadLuck) => {}
    }
    let word = Sparses::new(Word::new(PRIME), ring.arity);
    if let Some(lifter) = lifter(&word, f, point, images) {
        // A true split would lift modulo the prime too.
        let factor = lifter.lift()?;
        if let Some(split) = confirm(ring.map(&factor, |&c| integer::symmetric(&c.into(), &PRIME.into()))) {
            return Some(split);
        }
    }
    let factor = lifter(&Sparses::new(Rationals, ring.arity), f, point, images)?.lift()?;
    confirm(factor.cleared())
}

/// `None` if the field does not suit the images.
fn lifter<'a, R: Gcd>(
    ring: &'a Sparses<R>,
    f: &Sparse<Int>,
    point: &[Int],
    images: &[Vec<Int>; 2],
) -> Option<Lifter<'a, R>> {
    let (image, polys) = (ring.image(f), Polys::new(ring.base.clone()));
    let point = point.iter().map(|c| ring.base.integer(c)).collect_vec();
    (image.degree(0) == f.degree(0)).then(|| {
        Lifter::new(ring, &image, point, &images.each_ref().map(|image_of_factor| polys.image(image_of_factor)))
    })?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparse_and_dense_products_split_into_their_factors() {
        let mut random = fastrand::Rng::with_seed(9);
        for (arity, degree, terms, bits) in [(2, 6, 30, 8), (3, 2, 20, 90), (5, 4, 8, 15), (8, 3, 9, 4)] {
            let ring = Sparses::new(Integers, arity);
            let part =
                |_| ring.add(&crate::algebra::testing::sparse(&mut random, arity, degree, terms, bits), &ring.one());
            let parts: Vec<_> = (0..3).map(part).collect();
            let found = factor(&ring.product(parts.clone()), &[], Steps::OFF);
            assert!(
                found.len() == 3
                    && found.iter().all(|(factor, _)| parts.iter().any(|part| ring.divide(part, factor).is_some()))
            );
        }
    }
}

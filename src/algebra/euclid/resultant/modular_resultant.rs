//! Resultants over Z and Z[y, ...] from their images modulo primes, within Hadamard's bound.
//!
//! Cost: O(n*h) word primes for coefficients of h words, each with one resultant. Source: Modern Computer Algebra,
//! 6.11; Collins, J. ACM 18, 1971.

use super::lane_resultant;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::half_gcd::{Pair, Run};
use crate::algebra::euclid::{Bezout, Gcd, resultant};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, Rational, norm_bits};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{Integers, Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use num_traits::Signed;

fn hadamard_bits(a: &[Int], b: &[Int]) -> f64 {
    degree(b) as f64 * norm_bits(a) + degree(a) as f64 * norm_bits(b)
}

/// `None` if a leading coefficient vanishes.
fn resultant_of_images(ring: &Word, images: &[Vec<u64>]) -> Option<u64> {
    images
        .iter()
        .all(|image| image.last() != Some(&0))
        .then(|| Polys::new(ring.clone()).resultant(&images[0], &images[1]))
}

/// What the resultant gains when each polynomial is multiplied by its scale.
pub fn scale(a: &[Int], a_scale: &Int, b: &[Int], b_scale: &Int) -> Int {
    Integers.pow(a_scale, degree(b)) * Integers.pow(b_scale, degree(a))
}

pub fn over_rationals(a: &[Rational], b: &[Rational]) -> Rational {
    let ((a, a_scale), (b, b_scale)) = (Rational::common_denominator(a), Rational::common_denominator(b));
    Rational::new(&over_integers(&ZX, &a, &b, Steps::OFF), &scale(&a, &a_scale, &b, &b_scale))
}

/// For polynomials that are not zero. When it is watched the primes start from 2.
pub fn over_integers(polys: &Polys<Integers>, a: &[Int], b: &[Int], steps: Steps) -> Int {
    let bits = hadamard_bits(a, b);
    if !steps.on() {
        let batch = |primes: &[u64]| {
            let values = if lane_resultant::suits(a.len(), b.len()) {
                let pairs = multimodular::images(primes, &[a, b], 10 * a.len(), |ring, images| (ring.clone(), images));
                lane_resultant::modulo_primes(&pairs)
            } else {
                multimodular::images(primes, &[a, b], a.len() * b.len(), |ring, images| {
                    resultant_of_images(ring, &images)
                })
            };
            values.into_iter().map(|value| Some(vec![value?])).collect_vec()
        };
        return multimodular::reconstruct_by_batches(bits, batch).remove(0);
    }
    title!(steps, "Resultant of {} and {}, by small primes", polys.form(a), polys.form(b));
    let bound = Int::ONE << bits.ceil() as usize;
    show!(steps, "B", &bound, "Hadamard's bound, rounded up to a power of 2");
    let mut found = Vec::new();
    let mut modulus = Int::ONE;
    for p in integer::small_primes() {
        if modulus > &bound * 2 {
            break;
        }
        let image = multimodular::images(&[p], &[a, b], 0, |ring, images| resultant_of_images(ring, &images))[0];
        row!(steps, "p" = p, "resultant modulo p" = image.map_or("a leading coefficient vanishes".into(), Form::from));
        if let Some(image) = image {
            found.push((p, vec![image]));
            modulus *= p;
        }
    }
    let value = multimodular::combine(&found).0.remove(0);
    show!(steps, "R", &value, "by Chinese remainders modulo {}, which is above 2*B", &modulus);
    value
}

/// `[r, u, v]` for polynomials that are not constant; their coefficients are minors too. `None` if `r` is 0.
pub fn cofactors(a: &[Int], b: &[Int]) -> Option<Bezout<Vec<Int>>> {
    if a.len() < b.len() {
        let [r, v, u] = cofactors(b, a)?.map(|part| ZX.negated_if(degree(a) * degree(b) % 2 == 1, part));
        return Some([r, u, v]);
    }
    if Integers.poly_gcd(a, b)?.len() > 1 {
        return None;
    }
    let mut values = multimodular::reconstruct(&[a, b], hadamard_bits(a, b), 3 * a.len() * b.len(), |ring, images| {
        let mut pair = Pair::<Word>::try_from(images).ok().filter(|pair| pair.iter().all(|a| a.last() != Some(&0)))?;
        let polys = Polys::new(ring.clone());
        let mut run = Run::fastest(&polys);
        let [u, v, ..] = run.whole(&mut pair, true);
        let r = resultant::of_finished_run(&run, &pair[0]);
        if r == 0 {
            return None;
        }
        let scaled =
            |cofactor: &[u64], length| polys.padded(&polys.scale(cofactor, &ring.div(&r, &pair[0][0])), length);
        Some([vec![r], scaled(&u, degree(b)), scaled(&v, degree(a))].concat())
    });
    let v = values.split_off(b.len());
    let u = values.split_off(1);
    Some([values, u, v].map(|part| ZX.trimmed(part)))
}

/// The resultant in variable 0. Goldstein and Graham's bound is Hadamard's, with each entry replaced by its 1-norm.
pub fn with_parameters(a: &Sparse<Int>, b: &Sparse<Int>) -> Sparse<Int> {
    let norms = |a: &Sparse<Int>| a.split(0).iter().map(|c| c.coefficients.iter().map(Signed::abs).sum()).collect_vec();
    let radices: Vec<usize> = (1..a.arity).map(|i| resultant::degree_bound(a, b, i) + 1).collect_vec();
    let volume = radices.iter().fold(1usize, |volume, &radix| volume.saturating_mul(radix));
    Limit::Terms.admit(volume);
    let values =
        multimodular::reconstruct(&[], hadamard_bits(&norms(a), &norms(b)), volume * a.len() * 8, |field, _| {
            let ring = Sparses::new(field.clone(), a.arity);
            let (a_image, b_image) = (ring.image(a), ring.image(b));
            if a_image.degree(0) < a.degree(0)
                || b_image.degree(0) < b.degree(0)
                || a_image.is_empty()
                || b_image.is_empty()
            {
                return None;
            }
            let mut dense = vec![0; volume];
            for (monomial, &c) in resultant::by_interpolation(&ring, &a_image, &b_image, &[], Steps::OFF)?.terms() {
                dense[monomial[1..].iter().zip(&radices).fold(0, |index, (&e, radix)| index * radix + e as usize)] = c;
            }
            Some(dense)
        });
    Sparses::new(Integers, a.arity).of_box(values, &[vec![1], radices].concat())
}

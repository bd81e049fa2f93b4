//! The gcd of primitive polynomials in Z[x], from its images modulo primes.
//!
//! A prime that divides neither leading coefficient gives a gcd of at least the true degree. So a candidate of that
//! degree which divides both polynomials is the gcd.
//!
//! Cost: one gcd modulo each prime, and as many primes as the result has words. Source: Modern Computer Algebra, 6.6
//! and 6.7.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::integral::{ZX, divide, mignotte, primitive};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Integers, Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::Zero;
use std::cmp::Ordering;

/// The gcd of the leading coefficients, and a bound on the coefficients of the gcd scaled to lead with it.
fn scale_and_bound(a: &[Int], b: &[Int], steps: Steps) -> (Int, Int) {
    let scale = integer::gcd(&ZX.lc(a), &ZX.lc(b));
    let k = degree(a).min(degree(b));
    let bound = mignotte(a, k).min(mignotte(b, k)) * &scale;
    show!(steps, "b", &scale, "the gcd of the leading coefficients");
    show!(steps, "B", &bound, "b times Mignotte's bound on the coefficients of a common factor");
    (scale, bound)
}

fn confirmed(polys: &Polys<Integers>, lifted: &[Int], a: &[Int], b: &[Int], steps: Steps) -> Option<Vec<Int>> {
    let candidate = primitive(lifted);
    let divides = parallel::join(
        a.len() * candidate.len(),
        || divide(a, &candidate).is_some(),
        || divide(b, &candidate).is_some(),
    ) == (true, true);
    let verdict = if divides { "divides both polynomials: it is the gcd" } else { "does not divide both polynomials" };
    remark!(steps, "Its primitive part, {}, {}.", polys.form(&candidate), verdict);
    divides.then_some(candidate)
}

pub fn big_prime(polys: &Polys<Integers>, a: &[Int], b: &[Int], steps: Steps) -> Vec<Int> {
    title!(steps, "Modular gcd in {}, by one big prime", polys.name());
    let (scale, bound) = scale_and_bound(a, b, steps);
    let mut p: Int = bound * 2;
    loop {
        p = integer::next_prime(&p);
        show!(steps, "p", &p, "a prime above 2*B");
        let field = polys.over(BigModulus { m: p.clone() });
        let image = field.gcd(&field.image(a), &field.image(b));
        show!(steps, "G", field.form(&image), "the monic gcd modulo p");
        let lifted = field.base.symmetric(&field.scale(&image, &scale));
        show!(steps, "S", polys.form(&lifted), "b*G, with coefficients between -p/2 and p/2");
        if let Some(gcd) = confirmed(polys, &lifted, a, b, steps) {
            return gcd;
        }
        remark!(steps, "The prime {} is unlucky.", &p);
    }
}

/// The images of least degree so far, each with its prime.
#[derive(Default)]
struct Images(Vec<(u64, Vec<u64>)>);

impl Images {
    /// Says how the degree of the new image compares with that of the others.
    fn take_in(&mut self, p: u64, image: &[u64]) -> Ordering {
        let order = self.0.first().map_or(Ordering::Equal, |(_, known)| image.len().cmp(&known.len()));
        if order == Ordering::Less {
            self.0.clear();
        }
        if order != Ordering::Greater {
            self.0.push((p, image.to_vec()));
        }
        order
    }

    /// Their lift, if its coefficients are far below the modulus. Only every `stride`-th one is looked at.
    fn settled(&self, stride: usize) -> Option<Vec<Int>> {
        let thinned = |(p, image): &(u64, Vec<u64>)| (*p, image.iter().step_by(stride).copied().collect_vec());
        let (lifted, modulus) = multimodular::combine(&self.0.iter().map(thinned).collect_vec());
        (integer::height(&lifted) + 8 < modulus.bits()).then_some(lifted)
    }
}

/// The gcd modulo each prime, scaled to lead with `scale`.
fn gcds_modulo(primes: &[u64], a: &[Int], b: &[Int], scale: &Int) -> Vec<Vec<u64>> {
    multimodular::images(primes, &[a, b], a.len() * b.len(), |ring: &Word, mut images| {
        let field = Polys::new(ring.clone());
        let gcd = field.gcd(&field.trimmed(images.remove(0)), &field.trimmed(images.remove(0)));
        field.scale(&gcd, &ring.integer(scale))
    })
}

/// As the textbook does it: from 2 up, so that unlucky primes can be seen, and until Mignotte's bound is passed.
pub fn smallest_primes(polys: &Polys<Integers>, a: &[Int], b: &[Int], steps: Steps) -> Vec<Int> {
    title!(steps, "Modular gcd in {}, by small primes", polys.name());
    let (scale, bound) = scale_and_bound(a, b, steps);
    let mut images = Images::default();
    let mut modulus = Int::ONE;
    for p in integer::small_primes() {
        budget::progress("primes", images.0.len(), 0);
        if (&scale % p).is_zero() {
            row!(steps, "p" = p, "b*gcd modulo p" = "", "verdict" = "divides b: passed over");
            continue;
        }
        let image = gcds_modulo(&[p], a, b, &scale).remove(0);
        let verdict = match images.take_in(p, &image) {
            Ordering::Less => {
                modulus = p.into();
                "lower degree: the earlier primes were unlucky"
            }
            Ordering::Equal => {
                modulus *= p;
                "kept"
            }
            Ordering::Greater => "higher degree: unlucky",
        };
        row!(steps, "p" = p, "b*gcd modulo p" = polys.over(Word::new(p)).form(&image), "verdict" = verdict);
        if image.len() == 1 {
            remark!(steps, "The gcd modulo {} is a constant: the polynomials are coprime.", p);
            return ZX.one();
        }
        if modulus > &bound * 2 {
            let (lifted, _) = multimodular::combine(&images.0);
            show!(steps, "S", polys.form(&lifted), "by Chinese remainders modulo {}, which is above 2*B", &modulus);
            if let Some(gcd) = confirmed(polys, &lifted, a, b, steps) {
                return gcd;
            }
        }
    }
    unreachable!("only finitely many primes are unlucky")
}

/// The fast way: primes of a word, in growing batches, with a trial division as soon as the lift settles.
pub fn word_primes(a: &[Int], b: &[Int]) -> Vec<Int> {
    let scale = integer::gcd(&ZX.lc(a), &ZX.lc(b));
    let mut supply = integer::transform_primes().filter(|&p| !(&scale % p).is_zero());
    let mut images = Images::default();
    loop {
        let count = images.0.len();
        budget::progress("primes", count, 0);
        let batch = if count == 0 && a.len() < 500 { 1 } else { (count / 2).max(2).next_multiple_of(2) };
        let primes: Vec<u64> = supply.by_ref().take(batch).collect_vec();
        for (&p, image) in primes.iter().zip(gcds_modulo(&primes, a, b, &scale)) {
            if image.len() == 1 {
                return ZX.one();
            }
            images.take_in(p, &image);
        }
        let length = images.0[0].1.len();
        if length > 16 && images.settled(length / 4).is_none() {
            continue;
        }
        if let Some(gcd) = images.settled(1).and_then(|lifted| confirmed(&ZX, &lifted, a, b, Steps::OFF)) {
            return gcd;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{big_prime, smallest_primes, word_primes};
    use crate::algebra::integer::{self, Int};
    use crate::algebra::poly::integral::{ZX, primitive};
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::polynomial;
    use fastrand::Rng;

    #[test]
    fn every_supply_of_primes_finds_a_planted_gcd() {
        let mut random = Rng::with_seed(10);
        let unlucky: Int = integer::transform_primes().take(3).map(Int::from).product::<Int>() * 30;
        for (length, bits) in [(1, 3), (3, 3), (8, 70), (20, 5)] {
            let g = primitive(&[polynomial(&ZX, &mut random, length, bits), vec![6.into()]].concat());
            // The cofactors x and x + unlucky share a factor modulo the first primes of either supply.
            let [a, b] = [Int::ZERO, unlucky.clone()].map(|c| ZX.mul(&g, &[c, Int::ONE]));
            assert_eq!(word_primes(&a, &b), g);
            assert_eq!(smallest_primes(&ZX, &a, &b, Steps::OFF), g);
            assert_eq!(big_prime(&ZX, &a, &b, Steps::OFF), g);
        }
    }
}

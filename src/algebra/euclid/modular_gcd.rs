//! The gcd of primitive polynomials in Z[x], from its images modulo primes.
//!
//! A prime that divides neither leading coefficient gives a gcd of at least the true degree. So a candidate of that
//! degree which divides both polynomials is the gcd.

use crate::algebra::budget;
use crate::algebra::integer::{self, Int};
use crate::algebra::parallel;
use crate::algebra::poly::integral::{ZX, divide, mignotte, primitive};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Integers, Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use num_traits::Zero;

/// The gcd of the leading coefficients, and a bound on the coefficients of the gcd scaled to lead with it.
fn scale_and_bound(a: &[Int], b: &[Int], steps: Steps) -> (Int, Int) {
    let (scale, k) = (integer::gcd(&ZX.lc(a), &ZX.lc(b)), degree(a).min(degree(b)));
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

/// When it is watched it starts from 2, so that the numbers stay small and unlucky primes can be seen.
pub fn small_primes(polys: &Polys<Integers>, a: &[Int], b: &[Int], steps: Steps) -> Vec<Int> {
    title!(steps, "Modular gcd in {}, by small primes", polys.name());
    let (scale, bound) =
        if steps.on() { scale_and_bound(a, b, steps) } else { (integer::gcd(&ZX.lc(a), &ZX.lc(b)), Int::ZERO) };
    let supply: Box<dyn Iterator<Item = u64>> =
        if steps.on() { Box::new(integer::small_primes()) } else { Box::new(integer::transform_primes()) };
    let mut supply = supply.filter(|&p| {
        let usable = !(&scale % p).is_zero();
        if !usable {
            row!(steps, "p" = p, "b*gcd modulo p" = "", "verdict" = "divides b: passed over");
        }
        usable
    });
    let mut found: Vec<(u64, Vec<u64>)> = Vec::new();
    loop {
        budget::progress("primes", found.len(), 0);
        let batch = if steps.on() || found.is_empty() && a.len() < 500 {
            1
        } else {
            (found.len() / 2).max(2).next_multiple_of(2)
        };
        let primes: Vec<u64> = supply.by_ref().take(batch).collect();
        let images = multimodular::images(&primes, &[a, b], a.len() * b.len(), |ring: &Word, mut images| {
            let field = Polys::new(ring.clone());
            let gcd = field.gcd(&field.trimmed(images.remove(0)), &field.trimmed(images.remove(0)));
            field.scale(&gcd, &ring.integer(&scale))
        });
        for (p, image) in primes.into_iter().zip(images) {
            let least = found.first().map_or(image.len(), |(_, known)| known.len());
            let verdict = ["lower degree: the earlier primes were unlucky", "kept", "higher degree: unlucky"]
                [(image.len().cmp(&least) as i8 + 1) as usize];
            row!(steps, "p" = p, "b*gcd modulo p" = polys.over(Word::new(p)).form(&image), "verdict" = verdict);
            if image.len() == 1 {
                remark!(steps, "The gcd modulo {} is a constant: the polynomials are coprime.", p);
                return ZX.one();
            }
            if image.len() < least {
                found.clear();
            }
            if image.len() <= least {
                found.push((p, image));
            }
        }
        // Coefficients far below the modulus are worth a trial division. A few of them tell that cheaply.
        let has_settled = |images: &[(u64, Vec<u64>)]| {
            let (lifted, modulus) = multimodular::combine(images);
            let ready = if steps.on() { modulus > &bound * 2 } else { integer::height(&lifted) + 8 < modulus.bits() };
            ready.then_some((lifted, modulus))
        };
        let sample = || {
            found
                .iter()
                .map(|(p, image)| (*p, image.iter().step_by(image.len() / 4).copied().collect()))
                .collect::<Vec<_>>()
        };
        if found[0].1.len() > 16 && has_settled(&sample()).is_none() {
            continue;
        }
        let Some((lifted, modulus)) = has_settled(&found) else { continue };
        show!(steps, "S", polys.form(&lifted), "by Chinese remainders modulo {}, which is above 2*B", &modulus);
        if let Some(gcd) = confirmed(polys, &lifted, a, b, steps) {
            return gcd;
        }
    }
}

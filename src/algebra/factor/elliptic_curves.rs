//! Lenstra's method, on Montgomery curves with Suyama's parameters, and a baby-step giant-step second stage.
//!
//! Cost: about exp(sqrt(2 log p log log p)) products for a factor p. Source: Modern Computer Algebra, 19.7; Montgomery,
//! Math. Comp. 48, 1987.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, gcd_word};
use crate::algebra::ring::Ring;
use crate::algebra::{budget, parallel};
use num_traits::One;

/// The first-stage bound and the number of curves, for factors of about 12, 15, 20, 25, 30 and 35 digits.
const SCHEDULE: [(usize, usize); 6] =
    [(400, 16), (2_000, 32), (11_000, 128), (50_000, 400), (250_000, 1_000), (1_000_000, usize::MAX)];
const GIANT_STEP: usize = 420;
const SECOND_STAGE_RATIO: usize = 80;

/// A point by its projective coordinates `(X : Z)`.
type Point<E> = [E; 2];

struct Curve<'a, R: Ring> {
    ring: &'a R,
    a24: R::E,
}

impl<R: Ring> Curve<'_, R> {
    fn double(&self, [x, z]: &Point<R::E>) -> Point<R::E> {
        let ring = self.ring;
        let [sum, difference] = [ring.add(x, z), ring.sub(x, z)].map(|a| ring.mul(&a, &a));
        let gap = ring.sub(&sum, &difference);
        [ring.mul(&sum, &difference), ring.mul(&gap, &ring.add(&difference, &ring.mul(&self.a24, &gap)))]
    }

    /// `p + q`, given `p - q`.
    fn add(&self, p: &Point<R::E>, q: &Point<R::E>, difference: &Point<R::E>) -> Point<R::E> {
        let ring = self.ring;
        let u = ring.mul(&ring.sub(&p[0], &p[1]), &ring.add(&q[0], &q[1]));
        let v = ring.mul(&ring.add(&p[0], &p[1]), &ring.sub(&q[0], &q[1]));
        let [x, z] = [ring.add(&u, &v), ring.sub(&u, &v)].map(|a| ring.mul(&a, &a));
        [ring.mul(&x, &difference[1]), ring.mul(&z, &difference[0])]
    }

    fn multiple(&self, p: &Point<R::E>, k: usize) -> Point<R::E> {
        budget::check();
        let ladder = (0..k.ilog2()).rev().fold((p.clone(), self.double(p)), |(low, high), bit| {
            let middle = self.add(&high, &low, p);
            if k >> bit & 1 == 1 { (middle, self.double(&high)) } else { (self.double(&low), middle) }
        });
        ladder.0
    }

    /// A product that vanishes modulo a prime where the order of `p` is a prime above `bound` in the sieve.
    fn second_stage(&self, p: &Point<R::E>, bound: usize, is_prime: &[bool]) -> R::E {
        let ring = self.ring;
        let babies: Vec<_> = (1..GIANT_STEP / 2)
            .filter(|&j| gcd_word(j as u64, GIANT_STEP as u64) == 1)
            .map(|j| (j, self.multiple(p, j)))
            .collect_vec();
        let step = self.multiple(p, GIANT_STEP);
        let first = (bound / GIANT_STEP).max(1);
        let mut product = ring.one();
        let mut current = self.multiple(&step, first);
        let mut next = self.multiple(&step, first + 1);
        for centre in (first * GIANT_STEP..is_prime.len() - GIANT_STEP).step_by(GIANT_STEP) {
            budget::check();
            for (_, [x, z]) in babies.iter().filter(|(j, _)| is_prime[centre - j] || is_prime[centre + j]) {
                product = ring.mul(&product, &ring.sub(&ring.mul(x, &current[1]), &ring.mul(z, &current[0])));
            }
            (next, current) = (self.add(&next, &step, &current), next);
        }
        product
    }
}

fn sieve(limit: usize) -> Vec<bool> {
    let mut is_prime = vec![true; limit];
    for p in 2..=limit.isqrt() {
        if is_prime[p] {
            budget::check();
            (p * p..limit).step_by(p).for_each(|k| is_prime[k] = false);
        }
    }
    is_prime
}

/// The gcd that one curve leads to: 1 if it finds nothing.
fn try_curve<R: Ring>(ring: &R, sigma: i64, bound: usize, is_prime: &[bool], shared: &impl Fn(&R::E) -> Int) -> Int {
    let u = ring.small(sigma * sigma - 5);
    let v = ring.small(4 * sigma);
    let mut point = [ring.pow(&u, 3), ring.pow(&v, 3)];
    let denominator = ring.mul(&ring.mul(&point[0], &v), &ring.small(16));
    let Ok(inverse) = ring.try_inv(&denominator) else { return shared(&denominator) };
    let numerator = ring.mul(&ring.pow(&ring.sub(&v, &u), 3), &ring.add(&ring.mul(&u, &ring.small(3)), &v));
    let curve = Curve { ring, a24: ring.mul(&numerator, &inverse) };
    for p in (2..bound).filter(|&p| is_prime[p]) {
        point = curve.multiple(&point, p.pow(bound.ilog(p)));
    }
    let divisor = shared(&point[1]);
    if divisor.is_one() { None } else { Some(divisor) }
        .unwrap_or_else(|| shared(&curve.second_stage(&point, bound, is_prime)))
}

/// A proper divisor of the modulus, from curves whose bounds add up to about `effort`. `shared` takes the gcd of an
/// element with it.
pub fn divisor<R: Ring>(ring: &R, mut effort: usize, shared: impl Fn(&R::E) -> Int + Sync) -> Option<Int> {
    let n = ring.characteristic();
    let batch = 2 * parallel::threads();
    let mut tried = 0;
    SCHEDULE.iter().find_map(|&(bound, curves)| {
        let batches = (curves / batch + 1).min(effort / (bound * batch));
        effort -= batches * bound * batch;
        let is_prime = sieve(if batches > 0 { bound * SECOND_STAGE_RATIO } else { 0 });
        (0..batches).find_map(|_| {
            budget::progress("elliptic curves", tried, 0);
            tried += batch;
            let divisors = parallel::map(batch, usize::MAX, |k| {
                try_curve(ring, (6 + tried + k) as i64, bound, &is_prime, &shared)
            });
            divisors.into_iter().find(|divisor| !divisor.is_one() && *divisor != n)
        })
    })
}

//! Four resultants at once, one in each lane of a vector: for four primes, or for four values of a parameter.
//!
//! No step divides. With `c = lc(b)` and `n = deg b`, cancelling the top term of `c*a` multiplies the resultant by
//! `(-1)^n*c^(n-1)`. A lane in which some `c` is 0 gives no result, and is left to Euclid's algorithm.
//!
//! Cost: O(n^2) vector operations. Source: Modern Computer Algebra, 6.10.

use crate::algebra::collecting::Collect;
use crate::algebra::ntt::centred;
use crate::algebra::ntt::lanes::{Lanes, Modulo, Quad};
use crate::algebra::poly::evaluation::Interpolator;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{Ring, Word};
use crate::algebra::{budget, parallel};

/// Coefficients from which the half-gcd is faster, and points from which a product tree interpolates faster.
const LONGEST: usize = 2000;
const MOST_DIFFERENCES: usize = 1500;

/// Whether the lanes are faster, for polynomials with these numbers of coefficients.
pub fn suits(a: usize, b: usize) -> bool {
    a.min(b) >= 2 && a.max(b) <= LONGEST.min(2 * a.min(b) + 4)
}

/// For `deg a >= deg b`: `[top, bottom]`, whose quotient is the resultant but for the sign of the first round.
/// Coefficients stay below `2.1p`, and the factors that multiply them near `p/2`.
#[inline(always)]
fn fraction_kernel<V: Lanes>(a: &mut [Quad], b: &mut [Quad], primes: &Quad, fraction: &mut [Quad; 2]) {
    let m = Modulo::<V>::for_lanes(primes);
    let mut a = a;
    let mut b = b;
    let (mut scales, mut bottom) = (V::splat(1.0), V::splat(1.0));
    while b.len() > 1 {
        let n = degree(b);
        let c = m.reduce(V::load(&b[degree(b)]));
        while a.len() == n + 1 || a.len() > n + 2 {
            let top = m.reduce(V::load(&a[degree(a)]));
            let shift = degree(a) - n;
            a = &mut a[..n + shift];
            for (k, entry) in a.iter_mut().enumerate() {
                let scaled = m.mul(V::load(entry), c);
                *entry = if k < shift { scaled } else { scaled.sub(m.mul(V::load(&b[k - shift]), top)) }.store();
            }
            scales = m.mul(scales, c);
        }
        if a.len() == n + 2 {
            let top = m.reduce(V::load(&a[n + 1]));
            let square = m.mul(c, c);
            let q = [m.reduce(m.mul(V::load(&a[n]), c).sub(m.mul(V::load(&b[n - 1]), top))), m.mul(top, c)];
            let mut below = V::splat(0.0);
            a = &mut a[..n];
            for (entry, b) in a.iter_mut().zip(&*b) {
                *entry = m.mul(V::load(entry), square).sub(m.mul(V::load(b), q[0])).sub(m.mul(below, q[1])).store();
                below = V::load(b);
            }
            scales = m.mul(scales, square);
        }
        if n > 1 {
            bottom = m.mul(bottom, scales);
        }
        (a, b) = (b, a);
    }
    *fraction = [m.canonical(V::load(&b[0])).store(), m.canonical(bottom).store()];
}
vectorised!(fn eliminate(a: &mut [Quad], b: &mut [Quad], primes: &Quad, fraction: &mut [Quad; 2]) = fraction_kernel);

/// `None` in a lane that is left to Euclid's algorithm, if its own leading coefficients vanish.
fn of_lanes(rings: [&Word; 4], mut a: Vec<Quad>, mut b: Vec<Quad>) -> [Option<u64>; 4] {
    budget::check();
    let m = degree(&a);
    let n = degree(&b);
    let mut fraction = [[0.0; 4]; 2];
    let primes = rings.map(|ring| ring.m as f64);
    let odd = m >= n && m * n % 2 == 1;
    let originals = [a.clone(), b.clone()];
    if m >= n {
        eliminate(&mut a, &mut b, &primes, &mut fraction)
    } else {
        eliminate(&mut b, &mut a, &primes, &mut fraction)
    }
    std::array::from_fn(|lane| {
        let ring = rings[lane];
        let [top, bottom] = fraction.map(|part| part[lane] as u64);
        if bottom != 0 {
            return Some(ring.negated_if(odd, ring.mul(&top, &ring.inv(&bottom))));
        }
        let residue = |c: &Quad| (c[lane] as i64).rem_euclid(ring.m as i64) as u64;
        let [a, b] = originals.each_ref().map(|a| a.iter().map(residue).collect_vec());
        (a[m] != 0 && b[n] != 0).then(|| Polys::new(ring.clone()).resultant(&a, &b))
    })
}

/// The resultant of each pair of images, which all have the same lengths.
pub fn modulo_primes(images: &[(Word, Vec<Vec<u64>>)]) -> Vec<Option<u64>> {
    let work = images.len() * images[0].1[0].len() * images[0].1[1].len();
    let groups = parallel::map(images.len().div_ceil(4), work, |group| {
        let lanes = [0, 1, 2, 3].map(|lane| &images[(4 * group + lane).min(images.len() - 1)]);
        let quads =
            |side: usize| (0..lanes[0].1[side].len()).map(|k| lanes.map(|lane| lane.1[side][k] as f64)).collect_vec();
        of_lanes(lanes.map(|lane| &lane.0), quads(0), quads(1))
    });
    groups.into_flattened().into_iter().take(images.len()).collect_vec()
}

#[inline(always)]
fn horner_kernel<V: Lanes>(coefficients: &[Vec<f64>], points: &Quad, p: f64, values: &mut [Quad]) {
    let m = Modulo::<V>::new(p);
    let points = V::load(points);
    // Degree by degree, so that the products of one round do not wait for each other.
    for k in (0..coefficients.iter().map(Vec::len).max().unwrap_or(0)).rev() {
        for (value, c) in values.iter_mut().zip(coefficients) {
            if let Some(&c) = c.get(k) {
                *value = m.mul(V::load(value), points).add(V::splat(c)).store();
            }
        }
    }
}
vectorised!(fn horner(coefficients: &[Vec<f64>], points: &Quad, p: f64, values: &mut [Quad]) = horner_kernel);

/// Newton's forward differences, for values at `start, start + 1, ...`.
fn through_consecutive(ring: &Word, start: u64, mut values: Vec<u64>) -> Vec<u64> {
    let mut factorial = 1;
    for k in 1..values.len() {
        (k..values.len()).rev().for_each(|i| values[i] = ring.sub(&values[i], &values[i - 1]));
        factorial = ring.mul(&factorial, &(k as u64));
    }
    let mut weight = ring.inv(&factorial);
    let mut total = Vec::new();
    let mut next = Vec::new();
    for (k, difference) in values.iter().enumerate().rev() {
        let k = k as u64;
        next.clear();
        next.push(ring.mul(difference, &weight));
        next.extend_from_slice(&total);
        ring.add_scaled(&mut next, &total, &ring.neg(&(start + k)));
        (total, next, weight) = (next, total, ring.mul(&weight, &k));
    }
    total
}

/// The resultant of two polynomials whose coefficients are polynomials in a parameter, from `count` of its values.
/// `None` if the prime or the degrees do not suit, or the points are unlucky.
pub fn with_parameter(ring: &Word, a: &[Vec<u64>], b: &[Vec<u64>], count: usize) -> Option<Vec<u64>> {
    if !ring.fits_floats() || ring.m / 8 < count as u64 || !suits(a.len(), b.len()) {
        return None;
    }
    // Far from 0, where structured polynomials tend to degenerate.
    let start = ring.m / 3;
    let polys = Polys::new(ring.clone());
    let floats = [a, b].map(|a| a.iter().map(|c| c.iter().map(|&c| centred(c, ring.m)).collect_vec()).collect_vec());
    let groups = parallel::map(count.div_ceil(4), 2 * count * a.len() * b.len(), |group| {
        let points = [0, 1, 2, 3].map(|lane| (start + 4 * group as u64 + lane) as f64);
        let [a, b] = floats.each_ref().map(|coefficients| {
            let mut values = vec![[0.0; 4]; coefficients.len()];
            horner(coefficients, &points, ring.m as f64, &mut values);
            values
        });
        of_lanes([ring; 4], a, b)
    });
    let values: Vec<u64> = groups.into_flattened().into_iter().take(count).collect_some()?;
    Some(if count <= MOST_DIFFERENCES {
        polys.trimmed(through_consecutive(ring, start, values))
    } else {
        Interpolator::new(&polys, &(start..start + count as u64).collect_vec()).through(&values)
    })
}

//! The truncated transform, depth first so that each block is finished while it is in the cache.
//! Lengths are in quads, and multiples of 4.
//!
//! Cost: O(n log n). Source: van der Hoeven, The truncated Fourier transform and applications, 2004.

use super::butterflies::{Pair, forward_radix4, inverse_radix4, radix2};
use super::lanes::Quad;
use super::prime::Twiddles;
use crate::algebra::{budget, parallel};

/// 32 kB: a block that the first-level cache holds.
const LEAF: usize = 1024;

fn is_power_of_four(n: usize) -> bool {
    n.ilog2().is_multiple_of(2)
}

/// Leaves in `block[..wanted]` the first values of node `j`.
pub fn forward(block: &mut [Quad], t: &Twiddles, j: usize, wanted: usize) {
    let n = block.len();
    let half = block.len() / 2;
    if wanted == n && is_power_of_four(n) {
        forward_radix4(block, t, j, n <= LEAF);
        if n > LEAF {
            budget::check();
            parallel::chunks(block, n / 4, 2 * n, |i, part| forward(part, t, 4 * j + i, n / 4));
        }
        return;
    }
    let (low, high) = block.split_at_mut(half);
    if wanted <= half {
        radix2(Pair::Fold, low, high, t.w[j], t.p);
        return forward(low, t, 2 * j, wanted);
    }
    radix2(Pair::Forward, low, high, t.w[j], t.p);
    parallel::join(2 * n, || forward(low, t, 2 * j, half), || forward(high, t, 2 * j + 1, wanted - half));
}

/// Given `known` values of node `j`, followed by its remaining coefficients, leaves its first `known` coefficients.
/// Coefficients, in and out, are multiplied by the number of points in the block.
pub fn inverse(block: &mut [Quad], t: &Twiddles, j: usize, known: usize) {
    let n = block.len();
    let half = block.len() / 2;
    if known == 0 {
        return;
    }
    if known == n && is_power_of_four(n) {
        if n > LEAF {
            budget::check();
            parallel::chunks(block, n / 4, 2 * n, |i, part| inverse(part, t, 4 * j + i, n / 4));
        }
        return inverse_radix4(block, t, j, n <= LEAF);
    }
    let (low, high) = block.split_at_mut(half);
    if known < half {
        radix2(Pair::HalfFold, &mut low[known..], &mut high[known..], t.w[j], t.p);
        inverse(low, t, 2 * j, known);
        return radix2(Pair::Unfold, &mut low[..known], high, t.w[j], t.p);
    }
    let rest = known - half;
    if rest == half {
        parallel::join(2 * n, || inverse(low, t, 2 * j, half), || inverse(high, t, 2 * j + 1, half));
    } else {
        inverse(low, t, 2 * j, half);
        radix2(Pair::Cross, &mut low[rest..], &mut high[rest..], t.w[j], t.p);
        inverse(high, t, 2 * j + 1, rest);
    }
    radix2(Pair::Inverse, &mut low[..rest], high, t.negated_inverses::<1>(j)[0], t.p);
}

#[cfg(test)]
mod tests {
    use crate::algebra::poly::Polys;
    use crate::algebra::ring::{Ring, Word};
    use crate::algebra::testing::{PRIMES, polynomial};
    use fastrand::Rng;

    #[test]
    fn long_transforms_are_exact_on_the_largest_coefficients() {
        for (m, length) in
            [(u64::MAX - 58, 9_000), (u64::MAX - 58, 140_000), (998_244_353, 70_001), ((1 << 60) - 93, 20_000)]
        {
            let polys = Polys::new(Word::new(m));
            let product = polys.mul(&vec![m - 1; length], &vec![m - 1; length]);
            assert!(
                product.iter().enumerate().all(|(k, &c)| c == (k + 1).min(2 * length - 1 - k) as u64),
                "modulo {m}"
            );
        }
    }

    #[test]
    fn every_truncation_of_the_transform_is_right() {
        let polys = Polys::new(Word::new(PRIMES[5]));
        let mut random = Rng::with_seed(1);
        for length in (4096..8300).step_by(127) {
            let a = polynomial(&polys, &mut random, length - 300, 64);
            let b = polynomial(&polys, &mut random, 300, 64);
            let point = random.u64(..PRIMES[5]);
            assert_eq!(
                polys.evaluate(&polys.mul(&a, &b), &point),
                polys.base.mul(&polys.evaluate(&a, &point), &polys.evaluate(&b, &point))
            );
        }
    }
}

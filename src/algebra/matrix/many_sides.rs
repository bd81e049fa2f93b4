//! A linear system over Z with many right sides, solved modulo many primes and read back as fractions.
//!
//! Cost: O(n^3) for each prime, which is less than one digit of Dixon's method costs for so many sides. Source: Modern
//! Computer Algebra, 5.5 and 5.10.

use super::Matrix;
use super::dixon::{SPARE_BITS, cramer_bits, is_solution};
use super::elimination::Reduced;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Fractions, Int, bounded_fractions};
use crate::algebra::ring::{Word, multimodular};
use crate::algebra::{budget, parallel};

pub fn suits(a: &Matrix<Int>, b: &Matrix<Int>) -> bool {
    b.columns > 1 && b.columns * (2 + integer::height(&a.entries) as usize / 62) >= a.rows
}

/// `X` with `A*X = B`, over a common denominator, for an invertible `A`.
pub fn solve(a: &Matrix<Int>, b: &Matrix<Int>) -> Option<Fractions> {
    let (n, system, bounds) = (a.rows, a.augmented(b), cramer_bits(a, b));
    let enough = ((bounds[0] + bounds[1] + 2.0) / multimodular::PRIME_BITS).ceil() as usize;
    let image = |p: u64| {
        let ring = Word::new(p);
        let Reduced { matrix, pivots } = Reduced::new(&ring, &system.with_entries(ring.reduce_all(&system.entries)));
        (pivots.get(n - 1) == Some(&(n - 1))).then(|| (p, matrix.block(0..n, n..system.columns).entries))
    };
    let (mut primes, mut images) = (integer::transform_primes(), Vec::new());
    loop {
        budget::progress("primes", images.len(), enough);
        let batch: Vec<u64> = primes.by_ref().take((images.len() / 4).max(2).min(enough - images.len())).collect_vec();
        images.extend(parallel::map(batch.len(), batch.len() * n.pow(3), |i| image(batch[i])).into_iter().flatten());
        let read = |images: &[(u64, Vec<u64>)], bits: [f64; 2]| {
            let (residues, modulus) = (!images.is_empty()).then(|| multimodular::combine(images))?;
            bounded_fractions(residues.into_iter(), &modulus, bits)
        };
        if images.len() == enough {
            return read(&images, bounds);
        }
        // The bound is far too high for a structured matrix, so shorter fractions are tried, on a sample first.
        let bits = [(images.len() as f64 * multimodular::PRIME_BITS - SPARE_BITS) / 2.0; 2];
        let stride = b.entries.len().div_ceil(7);
        let sample: Vec<_> =
            images.iter().map(|(p, image)| (*p, image.iter().step_by(stride).copied().collect_vec())).collect_vec();
        if let Some(found) =
            read(&sample, bits).and_then(|_| read(&images, bits)).filter(|candidate| is_solution(a, b, candidate))
        {
            return Some(found);
        }
    }
}

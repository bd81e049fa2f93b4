//! Products in (Z/m)[x] for a word `m`, through the transform.

use super::{Multiplier, Word};
use crate::algebra::ntt::{Extent, Images, Plan, Summand, digit_weights};
use crate::algebra::parallel;
use std::ops::Range;

/// Length of the shorter operand from which the transform wins, and the same when transforms are shared.
const CUTOFF: usize = 56;
const SHARED_CUTOFF: usize = 20;

/// A plan for coefficients that are sums of at most `terms` products.
fn plan(ring: &Word, terms: usize, extent: Extent) -> Plan {
    let (Extent::Whole(length) | Extent::Cyclic(length)) = extent;
    match ring.as_transform_prime() {
        Some(prime) if length <= prime.longest_transform() => Plan::new(std::slice::from_ref(prime), extent),
        _ => Plan::for_bits(2 * (ring.m.ilog2() + 1) + terms.next_power_of_two().ilog2(), extent),
    }
}

fn gather<const PRIMES: usize>(ring: &Word, residues: &Images, first: usize, target: &mut [u64]) {
    let weights = digit_weights(ring.m);
    let mut target = target;
    residues.for_batches(first..first + target.len(), |digits, indices| {
        let batch = target.split_off_mut(..indices.len()).expect("the batches cover the range");
        for (target, k) in batch.iter_mut().zip(indices) {
            *target =
                ring.reduce((1..PRIMES).fold(u128::from(digits[0][k]), |total, i| {
                    total + u128::from(digits[i][k]) * u128::from(weights[i])
                }));
        }
    });
}

fn coefficients(ring: &Word, residues: &Images, range: Range<usize>) -> Vec<u64> {
    const CHUNK: usize = 4096;
    let mut values = vec![0; range.len()];
    let gather = [gather::<1>, gather::<2>, gather::<3>, gather::<4>][residues.primes() - 1];
    parallel::chunks(&mut values, CHUNK, 8 * range.len(), |index, part| {
        gather(ring, residues, range.start + index * CHUNK, part)
    });
    values
}

pub fn product(ring: &Word, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    let shorter = a.len().min(b.len());
    let length = a.len() + b.len() - 1;
    (shorter >= CUTOFF)
        .then(|| coefficients(ring, &plan(ring, shorter, Extent::Whole(length)).product(a, b), 0..length))
}

pub fn sums(ring: &Word, operands: &[&[u64]], sums: &[&[Summand]]) -> Option<Vec<Vec<u64>>> {
    let lengths = |term: &Summand| (operands[term.left].len(), operands[term.right].len());
    let terms = sums.iter().map(|sum| sum.iter().map(lengths).map(|(a, b)| a.min(b)).sum()).max()?;
    let length = sums.iter().copied().flatten().map(lengths).map(|(a, b)| (a + b).saturating_sub(1)).max()?;
    (terms >= 2 * SHARED_CUTOFF).then(|| {
        plan(ring, terms, Extent::Whole(length))
            .sums_of_products(operands, sums, |_, residues| coefficients(ring, &residues, 0..length))
    })
}

pub fn multiplier(ring: &Word, b: &[u64], extent: Extent) -> Option<Multiplier<u64>> {
    if b.len() < SHARED_CUTOFF + 12 {
        return None;
    }
    // An operand may wrap around once.
    let (ring, plan) = (ring.clone(), plan(ring, 2 * b.len(), extent));
    let image = plan.image(b);
    Some(Box::new(move |a, range| coefficients(&ring, &plan.product_with_image(a, &image), range)))
}

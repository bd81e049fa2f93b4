//! From integers to their residues modulo many word primes, and back.
//!
//! Cost: O(k^2) for a few primes, and O(M(k) log k) on a tree. Source: Modern Computer Algebra, 10.3.

use super::tree::ProductTree;
use super::{Integers, Ring, Word};
use crate::algebra::integer::{self, Int, limbs};
use crate::algebra::{budget, parallel};

/// Each prime of `transform_primes` is above `2^PRIME_BITS`.
pub const PRIME_BITS: f64 = 48.9;
/// Primes that are combined by plain sums of limbs, at the leaves of the tree.
const GROUP: usize = 32;

/// `image(ring, reduced inputs)` for each prime; `work` is the cost of one image.
pub fn images<T: Send>(
    primes: &[u64],
    inputs: &[&[Int]],
    work: usize,
    image: impl Fn(&Word, Vec<Vec<u64>>) -> T + Sync,
) -> Vec<T> {
    images_dyn(primes, inputs, work, &image)
}

type Image<'a, T> = &'a (dyn Fn(&Word, Vec<Vec<u64>>) -> T + Sync);

fn images_dyn<T: Send>(primes: &[u64], inputs: &[&[Int]], work: usize, image: Image<T>) -> Vec<T> {
    let large = primes.len() > 4 * GROUP && inputs.iter().any(|input| integer::height(input) > 20_000);
    let shrunk: Option<Vec<Vec<Vec<Int>>>> = large.then(|| {
        let tree = ProductTree::new(&Integers, primes.iter().map(|&p| p.into()).collect());
        inputs.iter().map(|input| input.iter().map(|n| tree.remainders(n, GROUP.ilog2() as usize)).collect()).collect()
    });
    parallel::map(primes.len(), work.saturating_mul(primes.len()), |i| {
        budget::check();
        let ring = Word::new(primes[i]);
        let reduced = match &shrunk {
            Some(inputs) => {
                inputs.iter().map(|input| input.iter().map(|n| ring.integer(&n[i / GROUP])).collect()).collect()
            }
            None => inputs.iter().map(|input| ring.reduce_all(input)).collect(),
        };
        image(&ring, reduced)
    })
}

/// Integers below `2^bits` in magnitude, from their images. A prime whose image is `None` is passed over.
pub fn reconstruct(
    inputs: &[&[Int]],
    bits: f64,
    work: usize,
    image: impl Fn(&Word, Vec<Vec<u64>>) -> Option<Vec<u64>> + Sync,
) -> Vec<Int> {
    reconstruct_by_batches(bits, |primes| images(primes, inputs, work, &image))
}

/// The same, for a function that finds the images modulo many primes at once.
pub fn reconstruct_by_batches(bits: f64, images: impl Fn(&[u64]) -> Vec<Option<Vec<u64>>>) -> Vec<Int> {
    budget::admit_bits(bits);
    let needed = ((bits.max(0.0) + 1.0) / PRIME_BITS).ceil() as usize;
    let mut supply = integer::transform_primes();
    let mut found = Vec::new();
    while found.len() < needed {
        budget::progress("primes", found.len(), needed);
        let primes: Vec<u64> = supply.by_ref().take((needed - found.len()).min((needed / 8).max(64))).collect();
        let batch = images(&primes);
        found.extend(primes.into_iter().zip(batch).filter_map(|(p, image)| Some((p, image?))));
    }
    combine(&found).0
}

/// The integers of least magnitude with these images (missing entries are 0), and the product of the primes.
/// One or two primes, which is what small inputs need, take a short cut.
pub fn combine(images: &[(u64, Vec<u64>)]) -> (Vec<Int>, Int) {
    if let [(p, image)] = images {
        return (image.iter().map(|&r| if r > p / 2 { -Int::from(p - r) } else { r.into() }).collect(), (*p).into());
    }
    if let [(p, first), (q, second)] = images {
        let ring = Word::new(*q);
        let modulus = i128::from(*p) * i128::from(*q);
        let inverse = ring.inv(&(p % q));
        let at = |image: &[u64], k: usize| image.get(k).copied().unwrap_or(0);
        let value = |k: usize| {
            i128::from(at(first, k))
                + i128::from(*p) * i128::from(ring.mul(&ring.sub(&at(second, k), &(at(first, k) % q)), &inverse))
        };
        return (
            (0..first.len().max(second.len()))
                .map(value)
                .map(|n| if n > modulus / 2 { n - modulus } else { n }.into())
                .collect(),
            modulus.into(),
        );
    }
    let rings: Vec<Word> = images.iter().map(|(p, _)| Word::new(*p)).collect();
    let moduli: Vec<Int> = rings.chunks(GROUP).map(|group| group.iter().map(|ring| ring.m).product()).collect();
    let tree = ProductTree::new(&Integers, moduli.clone());
    let outer = tree.cofactors();
    // For each prime: the product of the others in its group, and the inverse of the product of all the others.
    let leaves: Vec<(Vec<u64>, u64)> = rings
        .iter()
        .enumerate()
        .map(|(i, ring)| {
            let inner = &moduli[i / GROUP] / ring.m;
            (
                inner.magnitude().to_u64_digits(),
                ring.inv(&ring.mul(&ring.integer(&inner), &ring.integer(&outer[i / GROUP]))),
            )
        })
        .collect();
    let length = images.iter().map(|(_, image)| image.len()).max().unwrap_or(0);
    let values = parallel::map(length, length * images.len() * 32, |k| {
        let sums = (0..moduli.len()).map(|group| {
            let mut columns = [0u128; GROUP + 1];
            for i in (group * GROUP..images.len()).take(GROUP) {
                let weight = u128::from(rings[i].mul(images[i].1.get(k).unwrap_or(&0), &leaves[i].1));
                columns.iter_mut().zip(&leaves[i].0).for_each(|(column, &limb)| *column += weight * u128::from(limb));
            }
            let mut carry = 0;
            Int::from(limbs::to_natural(
                &columns.map(|column| {
                    carry = column + (carry >> 64);
                    carry as u64
                })[..images.len().min(GROUP) + 1],
            ))
        });
        integer::symmetric(&tree.combine(sums.collect()), tree.product())
    });
    (values, tree.product().clone())
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::Int;
    use crate::algebra::ring::multimodular;
    use crate::algebra::testing::integer;
    use fastrand::Rng;

    #[test]
    fn residues_are_reconstructed() {
        let mut random = Rng::with_seed(6);
        for bits in [5, 48, 100, 1_600, 25_000] {
            let values: Vec<Int> = (0..3).map(|_| integer(&mut random, bits)).collect();
            assert_eq!(multimodular::reconstruct(&[&values], bits as f64, 0, |_, mut images| images.pop()), values);
        }
    }
}

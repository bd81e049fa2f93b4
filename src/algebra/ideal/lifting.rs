//! Vectors of fractions from their images modulo many primes, when no bound on their size is known.
//!
//! A fraction is accepted when it is far smaller than the modulus would allow. Cost: the images, and one reconstruction
//! for each new denominator. Source: Modern Computer Algebra, 5.10.

use crate::algebra::collecting::Collect;
use crate::algebra::collecting::Source;
use crate::algebra::integer::{self, Fractions, is_prime_word};
use crate::algebra::ring::{Word, multimodular};
use crate::algebra::{budget, parallel};

/// The bits by which an accepted fraction is shorter than the modulus.
const MARGIN: u64 = 40;
/// The primes that may fail, beyond as many as serve, before the first one is taken to be the odd one out.
const MOST_FAILURES: usize = 8;

/// Falling, from a point below 2^31 that the seed picks.
pub fn primes(seed: u64) -> impl Iterator<Item = Word> {
    (1 << 29..(1 << 31) - seed % (1 << 29)).rev().filter(|&n| is_prime_word(n)).map(Word::new)
}

/// The vectors have these lengths, and `image` gives them all in a row. `None` if too many primes have no image.
pub fn lift(
    lengths: &[usize],
    primes: &mut dyn Source<Word>,
    image: impl Fn(&Word) -> Option<Vec<u64>> + Sync,
) -> Option<Vec<Fractions>> {
    let starts: Vec<usize> =
        lengths.iter().scan(0, |start, length| Some(std::mem::replace(start, *start + length))).collect_vec();
    let total: usize = lengths.iter().sum();
    let mut found: Vec<Option<Fractions>> = vec![None; lengths.len()];
    let (mut images, mut failures): (Vec<(u64, Vec<u64>)>, usize) = (Vec::new(), 0);
    // The entry that failed last is tried alone, with the first of its vector, before all the others are.
    let mut hardest: Vec<usize> = total.checked_sub(1).into_iter().collect_vec();
    while found.iter().any(Option::is_none) {
        budget::progress("primes", images.len(), 0);
        let batch: Vec<Word> =
            primes.take((images.len() / 8).max(2).next_multiple_of(parallel::threads())).collect_vec();
        for (field, residues_of_field) in
            batch.iter().zip(parallel::map(batch.len(), 2000 * total * batch.len(), |i| image(&batch[i])))
        {
            failures += usize::from(residues_of_field.is_none());
            images.extend(residues_of_field.map(|image| (field.m, image)));
        }
        if failures > MOST_FAILURES + images.len() {
            return None;
        }
        let attempt = |indices: &mut dyn Source<usize>| {
            let indices: Vec<usize> = indices.collect_vec();
            let picked: Vec<_> = images
                .iter()
                .map(|(p, residues)| (*p, indices.iter().map(|&i| residues[i]).collect_vec()))
                .collect_vec();
            let (residues, modulus) = multimodular::combine(&picked);
            integer::short_fractions(residues, &modulus, MARGIN)
        };
        if images.len() < 2 || attempt(&mut hardest.iter().copied()).is_err() {
            continue;
        }
        for (i, fraction) in found.iter_mut().enumerate().rev().filter(|(_, fraction)| fraction.is_none()) {
            match attempt(&mut (starts[i]..starts[i] + lengths[i])) {
                Ok(fractions) => *fraction = Some(fractions),
                Err(index) => {
                    hardest = vec![starts[i] + index];
                    break;
                }
            }
        }
    }
    found.into_iter().collect_some()
}

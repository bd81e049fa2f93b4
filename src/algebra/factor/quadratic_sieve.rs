//! The self-initialising quadratic sieve, with one large prime.
//!
//! For many polynomials `(a*x + b)^2 - k*n`, a sieve finds the values that have only small prime factors. A product of
//! these that is a square gives two square roots of one residue. Cost: about exp(sqrt(log n log log n)). Source:
//! Contini, Factoring integers with the self-initializing quadratic sieve, 1997.

use crate::algebra::integer::{self, Int, inverse_word, jacobi, small_primes};
use crate::algebra::matrix::binary;
use crate::algebra::ring::{BigModulus, Ring, Word, power};
use crate::algebra::sorting::Arrange;
use crate::algebra::{budget, parallel};
use num_traits::{Signed, ToPrimitive};
use rustc_hash::{FxHashMap, FxHashSet};

/// The bits of the numbers that it suits.
pub const BITS: std::ops::Range<u64> = 80..290;
/// The size of the factor base and the length of the sieve, for numbers of up to so many bits.
const SIZES: [(u64, usize, usize); 11] = [
    (100, 150, 1 << 14),
    (120, 280, 1 << 15),
    (140, 600, 1 << 15),
    (155, 1000, 1 << 16),
    (170, 1500, 1 << 16),
    (185, 2400, 1 << 16),
    (200, 4000, 1 << 17),
    (220, 7000, 1 << 17),
    (240, 13_000, 3 << 16),
    (260, 22_000, 1 << 18),
    (u64::MAX, 36_000, 1 << 19),
];
/// Smaller primes cost more to sieve with than they tell.
const LEAST_SIEVED: u32 = 60;
const SPARE_RELATIONS: usize = 40;

/// `root^2` is, modulo `n`, `large` times the product of these members of the base, of which the first stands for -1.
#[derive(Clone)]
struct Relation {
    root: Int,
    factors: Vec<u32>,
    large: u64,
}

struct Sieve {
    kn: Int,
    primes: Vec<u32>,
    /// The square roots of `kn`.
    roots: Vec<u32>,
    length: usize,
}

/// Knuth and Schroeppel's multiplier, for which many small primes divide the values.
fn multiplier(n: &Int) -> u64 {
    let score = |k: u64| {
        let kn = n * k;
        let share = |p: u64| [0.0, 1.0, 2.0][(jacobi(&(&kn % p), &p.into()) + 1) as usize] * (p as f64).ln() / p as f64;
        let twos = [2.0, 0.5, 1.0, 0.5][(&kn % 8u8).to_usize().unwrap_or(0) / 2] * 2f64.ln();
        twos + small_primes().skip(1).take(60).map(share).sum::<f64>() - (k as f64).ln() / 2.0
    };
    let scored = [1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29, 31, 33, 35, 37, 41, 43, 47].map(|k| (score(k), k));
    scored.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or(1, |(_, k)| k)
}

/// Cipolla's method, for an odd prime.
fn square_root(field: &Word, a: u64) -> Option<u64> {
    let is_square = |c: &u64| field.pow(c, field.m as usize / 2) != field.m - 1;
    if a == 0 || !is_square(&a) {
        return (a == 0).then_some(0);
    }
    let (t, d) = (0..field.m).map(|t| (t, field.sub(&field.mul(&t, &t), &a))).find(|(_, d)| !is_square(d))?;
    let times =
        |[p, q]: &[u64; 2], [r, s]: &[u64; 2]| [(p * r + q * s % field.m * d) % field.m, (p * s + q * r) % field.m];
    Some(power(&[t, 1], &field.m.div_ceil(2).into(), || [1, 0], times)[0])
}

impl Sieve {
    fn new(n: &Int) -> Sieve {
        let kn = n * multiplier(n);
        let (_, size, length) = SIZES.into_iter().find(|row| n.bits() <= row.0).expect("the last size has no bound");
        let with_root = |p: u64| Some((p as u32, square_root(&Word::new(p), (&kn % p).to_u64()?)? as u32));
        let (primes, roots) =
            [(1, 0), (2, 0)].into_iter().chain(small_primes().skip(1).filter_map(with_root)).take(size).unzip();
        Sieve { kn, primes, roots, length }
    }

    /// The members of the base whose product is an `a` that keeps the values smallest.
    fn choose(&self, random: &mut fastrand::Rng) -> Vec<usize> {
        let wanted = (integer::log2(&self.kn) + 1.0) / 2.0 - (self.length as f64 / 2.0).log2();
        let bits = |i: usize| f64::from(self.primes[i]).log2();
        let near =
            |bits: f64| self.primes.partition_point(|&p| f64::from(p) < bits.exp2()).clamp(12, self.primes.len() - 1);
        let count = (wanted / bits(self.primes.len() / 2).min(11.0)).ceil().max(3.0);
        let centre = near(wanted / count);
        let mut chosen = Vec::new();
        while chosen.len() < count as usize {
            let is_last = chosen.len() + 1 == count as usize;
            let i = if is_last {
                near(wanted - chosen.iter().map(|&i| bits(i)).sum::<f64>()) - random.usize(..8)
            } else {
                random.usize(centre / 2..self.primes.len().min(3 * centre / 2 + 10))
            };
            chosen.extend((self.roots[i] != 0 && !chosen.contains(&i)).then_some(i));
        }
        chosen.sort_unstable();
        chosen
    }

    /// The relation at `root = a*x + b`, if its value has at most one prime outside the base. The prime of index `i`
    /// divides that where `place` is `starts[0][i]` or `starts[1][i]` modulo it.
    fn relation(&self, root: Int, a: &Int, chosen: &[usize], place: u32, starts: &[Vec<u32>; 2]) -> Option<Relation> {
        let value = (&root * &root - &self.kn) / a;
        let mut factors: Vec<u32> = chosen.iter().map(|&i| i as u32).chain(value.is_negative().then_some(0)).collect();
        let mut rest = value.magnitude().clone();
        if rest.bits() == 0 {
            return None;
        }
        let is_hit = |&i: &usize| {
            let residue = if place < self.primes[i] { place } else { place % self.primes[i] };
            residue == starts[0][i] || residue == starts[1][i]
        };
        for i in (2..self.primes.len()).filter(is_hit).chain([1]).chain(chosen.iter().copied()) {
            while (&rest % self.primes[i]).bits() == 0 {
                rest /= self.primes[i];
                factors.push(i as u32);
            }
        }
        Some(Relation { root, factors, large: rest.to_u64().filter(|&large| large < self.large_bound())? })
    }

    fn large_bound(&self) -> u64 {
        60 * u64::from(self.primes[self.primes.len() - 1])
    }

    /// The relations from every `b` that goes with one `a`. A Gray code changes one sign in `b` at a time.
    fn family(&self, chosen: &[usize]) -> Vec<Relation> {
        let a: Int = chosen.iter().map(|&i| self.primes[i]).product();
        let part = |&i: &usize| {
            let (field, others) = (Word::new(self.primes[i].into()), &a / self.primes[i]);
            &others * field.div(&self.roots[i].into(), &field.integer(&others))
        };
        let parts: Vec<Int> = chosen.iter().map(part).collect();
        let (mut b, half) = (parts.iter().sum::<Int>(), self.length as u64 / 2);
        let mut starts = [vec![0; self.primes.len()], vec![0; self.primes.len()]];
        let mut moves = vec![vec![0; self.primes.len()]; parts.len()];
        let mut weights = vec![0; self.primes.len()];
        for (i, p) in self.primes.iter().map(|&p| u64::from(p)).enumerate().skip(2) {
            let residue = |n: &Int| n.iter_u32_digits().rev().fold(0, |high, word| (high << 32 | u64::from(word)) % p);
            let Ok(inverse) = inverse_word(residue(&a), p) else { continue };
            let (root, below) = (u64::from(self.roots[i]), p - residue(&b));
            [starts[0][i], starts[1][i]] =
                [root, p - root].map(|signed_root| (((signed_root + below) * inverse + half) % p) as u32);
            parts.iter().zip(&mut moves).for_each(|(part, moved)| moved[i] = (2 * residue(part) * inverse % p) as u32);
            weights[i] = if root == 0 { 0 } else { (p as f64).log2().round() as u8 };
        }
        let enough = integer::log2(&self.kn) / 2.0 + (half as f64).log2() - (self.large_bound() as f64).log2() - 12.0;
        let first = self.primes.partition_point(|&p| p < LEAST_SIEVED);
        let (mut sums, mut found) = (vec![0u8; self.length], Vec::new());
        for index in 1usize..=1 << (parts.len() - 1) {
            budget::check();
            sums.fill(128 - (enough as u8).min(128));
            for i in first..self.primes.len() {
                add_weight(&mut sums, [starts[0][i], starts[1][i]], self.primes[i], weights[i]);
            }
            for (block, block_sums) in sums
                .chunks_exact(64)
                .enumerate()
                .filter(|(_, block_sums)| block_sums.iter().fold(0, |any, sum| any | sum) >= 128)
            {
                for place in (0..64).filter(|&k| block_sums[k] >= 128).map(|k| 64 * block + k) {
                    found.extend(self.relation(
                        &a * (place as i64 - half as i64) + &b,
                        &a,
                        chosen,
                        place as u32,
                        &starts,
                    ));
                }
            }
            let changed = index.trailing_zeros() as usize;
            let falls = index >> (changed + 1) & 1 == 0;
            b += &parts[changed] * if falls { -2 } else { 2 };
            for side in &mut starts {
                for ((start, &step), &p) in side.iter_mut().zip(&moves[changed]).zip(&self.primes) {
                    let moved = *start + if falls { step } else { p - step };
                    *start = moved.min(moved.wrapping_sub(p));
                }
            }
        }
        found
    }
}

#[inline(always)]
fn add_weight(sums: &mut [u8], starts: [u32; 2], p: u32, weight: u8) {
    let (mut low, mut high) = (starts[0].min(starts[1]) as usize, starts[0].max(starts[1]) as usize);
    while high < sums.len() {
        sums[high] = sums[high].wrapping_add(weight);
        sums[low] = sums[low].wrapping_add(weight);
        (low, high) = (low + p as usize, high + p as usize);
    }
    if let Some(sum) = sums.get_mut(low) {
        *sum = sum.wrapping_add(weight);
    }
}

/// From the products of relations that are squares. Here each `large` stands for its square.
fn combine(n: &Int, primes: &[u32], relations: &[Relation]) -> Option<Int> {
    let ring = BigModulus { m: n.clone() };
    // The rare primes and the short relations come first, which keeps the rows sparse for longer.
    let mut rows = vec![vec![0; relations.len().div_ceil(64)]; primes.len()];
    for (j, relation) in relations.iter().enumerate() {
        relation.factors.iter().for_each(|&i| binary::flip(&mut rows[primes.len() - 1 - i as usize], j));
    }
    binary::kernel(rows, relations.len()).find_map(|v| {
        let used = || relations.iter().enumerate().filter(|(j, _)| binary::bit(&v, *j)).map(|(_, relation)| relation);
        let mut exponents = vec![0; primes.len()];
        used().flat_map(|relation| &relation.factors).for_each(|&i| exponents[i as usize] += 1);
        let powers = primes.iter().zip(exponents).map(|(&p, e)| ring.pow(&p.into(), e / 2));
        let other = ring.product(powers.chain(used().map(|relation| relation.large.into())));
        let divisor = integer::gcd(&(ring.product(used().map(|relation| relation.root.clone())) - other), n);
        let is_proper = divisor != Int::ONE && divisor != *n;
        is_proper.then_some(divisor)
    })
}

/// A proper divisor of an odd composite that is no perfect power.
pub fn divisor(n: &Int) -> Int {
    let sieve = Sieve::new(n);
    if let Some(&p) = sieve.primes[1..].iter().find(|&&p| n % p == Int::ZERO) {
        return p.into();
    }
    let (mut random, mut tried) = (fastrand::Rng::with_seed(1), FxHashSet::default());
    let (mut full, mut partial) = (Vec::new(), FxHashMap::<u64, Relation>::default());
    let mut needed = sieve.primes.len();
    loop {
        needed += SPARE_RELATIONS;
        while full.len() < needed {
            budget::progress("relations", full.len(), needed);
            let fresh = std::iter::repeat_with(|| sieve.choose(&mut random))
                .inspect(|_| budget::check())
                .filter(|choice| tried.insert(choice.clone()));
            let batch: Vec<Vec<usize>> = fresh.take(parallel::threads()).collect();
            for family in parallel::map(batch.len(), usize::MAX, |k| sieve.family(&batch[k])).concat() {
                match partial.get(&family.large) {
                    _ if family.large == 1 => full.push(family),
                    Some(other) => full.push(Relation {
                        root: family.root * &other.root,
                        factors: [&family.factors[..], &other.factors].concat(),
                        ..family
                    }),
                    None => _ = partial.insert(family.large, family),
                }
            }
        }
        full.arrange_by_key(|relation| std::cmp::Reverse(relation.factors.iter().max().copied()));
        if let Some(found) = combine(n, &sieve.primes, &full) {
            return found;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn semiprimes_of_every_size_split() {
        for bits in [40, 45, 52, 60, 68] {
            let [p, q] = [3, 5].map(|k| integer::next_prime(&((Int::ONE << bits) / 2 * k / 3)));
            assert!([&p, &q].contains(&&divisor(&(&p * &q))));
        }
    }
}

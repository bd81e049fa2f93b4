//! Orders and logarithms in any finite commutative group.
//!
//! Cost: O(sqrt(q)) products for the largest prime q of the order. Source: Crandall and Pomerance, Prime Numbers, 5.2
//! and 5.3; Pohlig and Hellman, IEEE Trans. Inform. Theory 24, 1978.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::Powers;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::ring::Ring;
use crate::algebra::ring::Word;
use crate::algebra::ring::power;
use crate::algebra::steps::Steps;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash};

const MOST_BABY_STEPS: u64 = 1 << 22;
/// The bits of a prime order from which a table takes too much memory, and up to which it is searched at all.
const RHO_BITS: u64 = 36;
const MOST_PRIME_BITS: u64 = 52;
const RHO_MULTIPLIERS: usize = 20;

pub fn expanded(primes: &Powers<Int>) -> Int {
    primes.iter().map(|(p, e)| integer::pow(p, *e as u64)).product()
}

pub trait Group {
    type Member: Clone + Eq + Hash;

    fn identity(&self) -> Self::Member;
    fn times(&self, a: &Self::Member, b: &Self::Member) -> Self::Member;

    /// Then each member whose order divides that of `g` is a power of `g`.
    fn is_cyclic(&self) -> bool {
        false
    }

    /// For an exponent that is not negative.
    fn raised(&self, a: &Self::Member, exponent: &Int) -> Self::Member {
        power(a, exponent, || self.identity(), |a, b| self.times(a, b))
    }

    /// Hook: a faster way to the logarithm of a power `h` of a `g` of the prime order `q`.
    fn own_logarithm(&self, _h: &Self::Member, _g: &Self::Member, _q: &Int) -> Option<Int> {
        None
    }

    /// From the factors of a multiple of it.
    fn factored_order(&self, g: &Self::Member, mut primes: Powers<Int>, steps: Steps) -> Powers<Int> {
        let mut order = expanded(&primes);
        title!(steps, "The order divides {}. A prime is left out for as long as the power stays 1", &order);
        for (q, e) in &mut primes {
            while *e > 0 && self.raised(g, &(&order / &*q)) == self.identity() {
                order /= &*q;
                *e -= 1;
            }
            row!(steps, "prime" = &*q, "its exponent in the order" = *e, "multiple of the order" = &order);
        }
        primes.retain(|(_, e)| *e > 0);
        primes
    }

    /// Shanks's method, for a `g` of the order `q`.
    fn by_giant_steps(&self, h: &Self::Member, g: &Self::Member, q: u64) -> Option<u64> {
        let stride = (q.isqrt() + 1).min(MOST_BABY_STEPS);
        let multiples = |start: Self::Member, factor: Self::Member| {
            std::iter::successors(Some(start), move |x| Some(self.times(x, &factor)))
        };
        let babies: FxHashMap<Self::Member, u64> =
            multiples(self.identity(), g.clone()).zip(0..stride).checked().collect();
        let back = self.raised(g, &(q - stride % q).into());
        let mut giants = multiples(h.clone(), back).zip(0..=q / stride).checked();
        giants.find_map(|(x, i)| Some((i * stride + babies.get(&x)?) % q))
    }

    /// Pollard's walk through members `g^i*h^j`, with Brent's search for a cycle. `h` is a power of `g`.
    fn by_rho(&self, h: &Self::Member, g: &Self::Member, q: u64) -> u64 {
        let (field, mut random) = (Word::new(q), fastrand::Rng::with_seed(q));
        loop {
            let mut draw = || {
                let [i, j] = [random.u64(..q), random.u64(..q)];
                (self.times(&self.raised(g, &i.into()), &self.raised(h, &j.into())), i, j)
            };
            let multipliers = (0..RHO_MULTIPLIERS).map(|_| draw()).collect_vec();
            let mut walker = draw();
            let mut marked = walker.clone();
            for count in (1u64..).checked() {
                let (factor, i, j) = &multipliers[FxBuildHasher.hash_one(&walker.0) as usize % RHO_MULTIPLIERS];
                walker = (self.times(&walker.0, factor), field.add(&walker.1, i), field.add(&walker.2, j));
                if walker.0 == marked.0 {
                    break;
                }
                if count.is_power_of_two() {
                    marked = walker.clone();
                }
            }
            if walker.2 != marked.2 {
                return field.div(&field.sub(&walker.1, &marked.1), &field.sub(&marked.2, &walker.2));
            }
        }
    }

    /// The least one, to a `g` whose order has these factors. It finds one digit for each prime.
    fn logarithm(&self, h: &Self::Member, g: &Self::Member, primes: &Powers<Int>, steps: Steps) -> Result<Option<Int>> {
        let order = expanded(primes);
        if self.raised(h, &order) != self.identity() {
            return Ok(None);
        }
        title!(steps, "Pohlig and Hellman: one digit of the logarithm for each prime of the order, {}", &order);
        let [mut known, mut place] = [Int::zero(), Int::one()];
        for q in primes.iter().flat_map(|(q, e)| std::iter::repeat_n(q, *e)).checked() {
            let rest = self.times(h, &self.raised(g, &(&order - &known)));
            let (target, base) = (self.raised(&rest, &(&order / &place / q)), self.raised(g, &(&order / q)));
            let (digit, method) = match q.to_u64().filter(|_| q.bits() <= MOST_PRIME_BITS) {
                _ if target == self.identity() => (Some(Int::zero()), "seen at once"),
                _ if let Some(digit) = self.own_logarithm(&target, &base, q) => (Some(digit), "index calculus"),
                Some(small) if q.bits() > RHO_BITS && self.is_cyclic() => {
                    (Some(self.by_rho(&target, &base, small).into()), "Pollard's rho")
                }
                Some(small) => (self.by_giant_steps(&target, &base, small).map(Int::from), "baby and giant steps"),
                None => {
                    bail!(Unsupported, "the order has the prime factor {q}, and a search stops at 2^{MOST_PRIME_BITS}")
                }
            };
            let Some(digit) = digit else { return Ok(None) };
            known += &place * &digit;
            place *= q;
            row!(steps, "prime" = q, "digit" = &digit, "by" = method, "logarithm" = &known, "modulo" = &place);
        }
        Ok((self.raised(g, &known) == *h).then_some(known))
    }
}

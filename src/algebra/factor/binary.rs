//! Berlekamp's method over GF(2), with 64 coefficients in a word.
//!
//! Cost: O(n^3/64) word operations, with a very small constant. Source: Modern Computer Algebra, 14.8.

use crate::algebra::budget;
use crate::algebra::integer::limbs::{bits, trim};
use crate::algebra::matrix::binary::{Bits, bit, flip, kernel};

/// The degrees for which it beats the general method.
pub const DEGREES: std::ops::Range<usize> = 32..40_000;

/// Leaves the remainder in `a`, and returns the quotient.
fn divide(a: &mut Bits, b: &[u64]) -> Bits {
    let mut quotient = vec![0; a.len()];
    while let Some(shift) = bits(a).checked_sub(bits(b)) {
        flip(&mut quotient, shift as usize);
        let below = [&0].into_iter().chain(b);
        for ((target, &high), &low) in a[shift as usize / 64..].iter_mut().zip(b.iter().chain([&0])).zip(below) {
            *target ^= high << (shift % 64) | low >> 1 >> (63 - shift % 64);
        }
        trim(a);
    }
    trim(&mut quotient);
    quotient
}

fn gcd(mut a: Bits, mut b: Bits) -> Bits {
    while !b.is_empty() {
        budget::check();
        divide(&mut a, &b);
        (a, b) = (b, a);
    }
    a
}

/// A basis of the polynomials that are their own squares modulo `f`.
fn idempotents(f: &[u64]) -> Vec<Bits> {
    let n = bits(f) as usize - 1;
    // Column i holds x^(2i) - x^i.
    let mut rows: Vec<Bits> = (0..n).map(|_| vec![0; n.div_ceil(64)]).collect();
    let mut power: Bits = vec![1];
    for i in 0..n {
        budget::check();
        flip(&mut rows[i], i);
        for (k, mut word) in power.iter().copied().enumerate() {
            while word != 0 {
                flip(&mut rows[64 * k + word.trailing_zeros() as usize], i);
                word &= word - 1;
            }
        }
        power = (0..=power.len())
            .map(|k| power.get(k).unwrap_or(&0) << 2 | k.checked_sub(1).map_or(0, |k| power[k] >> 62))
            .collect();
        trim(&mut power);
        divide(&mut power, f);
    }
    kernel(rows, n).collect()
}

/// The irreducible factors of a square-free polynomial, whose coefficients are given lowest first.
pub fn factor(f: &[bool]) -> Vec<Vec<bool>> {
    let packed: Bits =
        f.chunks(64).map(|word| word.iter().rev().fold(0, |high, &c| high << 1 | u64::from(c))).collect();
    let basis = idempotents(&packed);
    let mut factors = vec![packed];
    for v in &basis {
        let known = if factors.len() < basis.len() { factors.len() } else { 0 };
        for k in 0..known {
            let part = gcd(v.clone(), factors[k].clone());
            if (2..bits(&factors[k])).contains(&bits(&part)) {
                factors[k] = divide(&mut factors[k], &part);
                factors.push(part);
            }
        }
    }
    factors.iter().map(|factor| (0..bits(factor) as usize).map(|k| bit(factor, k)).collect()).collect()
}

#[cfg(test)]
mod tests {
    use crate::algebra::factor::{FiniteMethod, over_finite_field};
    use crate::algebra::poly::Polys;
    use crate::algebra::ring::Word;
    use crate::algebra::steps::Steps;

    #[test]
    fn packed_bits_give_the_factors_that_words_do() {
        let (mut random, polys) = (fastrand::Rng::with_seed(2), Polys::new(Word::new(2)));
        for n in [31, 33, 63, 64, 65, 128, 200] {
            let f: Vec<u64> = (0..n).map(|_| random.u64(..2)).chain([1]).collect();
            let [mut a, mut b] = [FiniteMethod::Fastest, FiniteMethod::Berlekamp]
                .map(|method| over_finite_field(&polys, &f, method, Steps::OFF));
            a.sort();
            b.sort();
            assert_eq!(a, b);
        }
    }
}

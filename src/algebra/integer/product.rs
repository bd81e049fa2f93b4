//! Products of integers, through the transform when they are large.
//!
//! Cost: O(n log n) word operations. Source: Modern Computer Algebra, 8.3.

use super::limbs::{self, BitWriter};
use super::{Int, Natural, log2};
use crate::algebra::ntt::{Extent, Images, PRIMES, Plan, Summand};
use crate::algebra::{budget, parallel};
use num_bigint::Sign;
use num_traits::One;

/// Bits in the smaller operand from which the transform wins.
const TRANSFORM_CUTOFF: u64 = 64 * 110;
/// The same when transforms are shared between several products.
const SHARED_TRANSFORM_CUTOFF: u64 = 64 * 48;

#[inline]
pub fn mul(a: &Int, b: &Int) -> Int {
    if a.bits().min(b.bits()) < TRANSFORM_CUTOFF {
        return a * b;
    }
    Int::from_biguint(a.sign() * b.sign(), mul_natural(a.magnitude(), b.magnitude()))
}

pub fn mul_natural(a: &Natural, b: &Natural) -> Natural {
    if a.bits().min(b.bits()) < TRANSFORM_CUTOFF {
        return a * b;
    }
    budget::admit_bits((a.bits() + b.bits()) as f64);
    let left = a.to_u64_digits();
    limbs::to_natural(&if std::ptr::eq(a, b) { mul_limbs(&left, &left) } else { mul_limbs(&left, &b.to_u64_digits()) })
}

/// The widest pieces for which a signed sum of two convolutions fits three primes.
fn piece_width(shorter_bits: u64) -> u32 {
    ((143 - (shorter_bits / 48 + 1).ilog2()) / 2).min(64)
}

fn pieces(limbs: &[u64], width: u32) -> std::borrow::Cow<'_, [u64]> {
    if width == 64 {
        return limbs.into();
    }
    let mut pieces = vec![0; (64 * limbs.len()).div_ceil(width as usize)];
    parallel::chunks(&mut pieces, 4096, 2 * limbs.len(), |chunk, part| {
        (4096 * chunk as u64..)
            .zip(part)
            .for_each(|(k, piece)| *piece = limbs::window(limbs, k * u64::from(width)) & ((1 << width) - 1));
    });
    pieces.into()
}

/// The sum of `coefficient[k] << k*width`, in two's complement. Long ones are summed in segments, on all threads.
fn propagate_carries(residues: &Images, length: usize, width: u32) -> Vec<u64> {
    const SEGMENT: usize = 1 << 13;
    if length < 4 * SEGMENT {
        return segment_sum(residues, 0..length, width);
    }
    let stride = SEGMENT / 64 * width as usize;
    let mut total = vec![0; (length * width as usize).div_ceil(64) + 3];
    let overflows = std::sync::Mutex::new(Vec::new());
    parallel::chunks(&mut total, stride, 8 * length, |index, part| {
        let sum = segment_sum(residues, length.min(index * SEGMENT)..length.min((index + 1) * SEGMENT), width);
        let sign = ((sum[sum.len() - 1] as i64) >> 63) as u64;
        part.iter_mut().zip(sum.iter().chain(std::iter::repeat(&sign))).for_each(|(target, &word)| *target = word);
        if part.len() == stride {
            let word = |k: usize| u128::from(sum.get(stride + k).copied().unwrap_or(sign));
            overflows.lock().unwrap().push((index + 1, (word(0) | word(1) << 64) as i128));
        }
    });
    for (index, mut carry) in overflows.into_inner().unwrap() {
        for word in &mut total[index * stride..] {
            if carry == 0 {
                break;
            }
            carry += i128::from(*word);
            *word = carry as u64;
            carry >>= 64;
        }
    }
    total
}

fn segment_sum(residues: &Images, range: std::ops::Range<usize>, width: u32) -> Vec<u64> {
    let [p0, p1, p2] = [0, 1, 2].map(|i| PRIMES[i].p as i64);
    let mut out = BitWriter::with_capacity(u64::from(width) * (range.len() as u64 + 3));
    let mut carry = 0i128;
    residues.for_batches(range, |digits, indices| {
        for k in indices {
            let top = digits[2][k] as i64;
            let upper =
                i128::from(if top > p2 / 2 { top - p2 } else { top }) * i128::from(p1) + i128::from(digits[1][k]);
            let low = (u128::from(upper as u64) * u128::from(p0 as u64)) as i128 + i128::from(digits[0][k]) + carry;
            out.push(low as u64, width);
            carry = (low >> width) + ((i128::from((upper >> 64) as i64) * i128::from(p0)) << (64 - width));
        }
    });
    out.push(carry as u64, 64);
    out.push((carry >> 64) as u64, 64);
    out.finish((carry >> 127) as u64)
}

pub fn mul_limbs(a: &[u64], b: &[u64]) -> Vec<u64> {
    let shorter = 64 * a.len().min(b.len()) as u64;
    if shorter < TRANSFORM_CUTOFF {
        return (limbs::to_natural(a) * limbs::to_natural(b)).to_u64_digits();
    }
    let width = piece_width(shorter);
    let left = pieces(a, width);
    let right = if std::ptr::eq(a, b) { (&*left).into() } else { pieces(b, width) };
    let length = left.len() + right.len() - 1;
    let residues = Plan::new(&PRIMES[..3], Extent::Whole(length)).product(&left, &right);
    propagate_carries(&residues, length, width)
}

/// Sums of products, with every operand transformed once.
pub fn sums_of_products(operands: &[&Natural], sums: &[&[Summand]]) -> Vec<Int> {
    let sizes = || sums.iter().copied().flatten().map(|term| (operands[term.left].bits(), operands[term.right].bits()));
    let shorter = sizes().map(|(a, b)| a.min(b)).max().unwrap_or(0);
    if shorter < SHARED_TRANSFORM_CUTOFF {
        let value = |term: &Summand| {
            Int::from_biguint(
                if term.subtracted { Sign::Minus } else { Sign::Plus },
                operands[term.left] * operands[term.right],
            )
        };
        return sums.iter().map(|sum| sum.iter().map(value).sum()).collect();
    }
    let most_terms = sums.iter().map(|sum| sum.len()).max().unwrap_or(0);
    let width = piece_width(shorter * most_terms.div_ceil(2) as u64);
    let split: Vec<Vec<u64>> = operands.iter().map(|n| pieces(&n.to_u64_digits(), width).into_owned()).collect();
    let length =
        sums.iter().copied().flatten().map(|term| split[term.left].len() + split[term.right].len()).max().unwrap_or(0);
    let split: Vec<&[u64]> = split.iter().map(Vec::as_slice).collect();
    Plan::new(&PRIMES[..3], Extent::Whole(length)).sums_of_products(&split, sums, |_, residues| {
        let mut words = propagate_carries(&residues, length, width);
        let negative = words.last().is_some_and(|top| top >> 63 == 1);
        if negative {
            limbs::negate(&mut words);
        }
        Int::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, limbs::to_natural(&words))
    })
}

/// The product of two small matrices of long integers, stored by rows. `None` if they are too short for transforms.
pub fn matrix_product(a: &[Int], b: &[Int], [rows, inner, columns]: [usize; 3]) -> Option<Vec<Int>> {
    let entries: Vec<&Int> = a.iter().chain(b).collect();
    let is_long = |index: usize| entries[index].bits() >= SHARED_TRANSFORM_CUTOFF;
    let pairs = |k: usize| (0..inner).map(move |l| (k / columns * inner + l, a.len() + l * columns + k % columns));
    let long: Vec<usize> = (0..entries.len()).filter(|&index| is_long(index)).collect();
    let summand = |(left, right): (usize, usize)| {
        let subtracted = entries[left].sign() != entries[right].sign();
        Some(Summand { left: long.binary_search(&left).ok()?, right: long.binary_search(&right).ok()?, subtracted })
    };
    let sums: Vec<Vec<Summand>> = (0..rows * columns).map(|k| pairs(k).filter_map(summand).collect()).collect();
    let present: Vec<&[Summand]> = sums.iter().map(Vec::as_slice).filter(|sum| !sum.is_empty()).collect();
    // A product on its own takes three transforms.
    if 3 * present.iter().map(|sum| sum.len()).sum::<usize>() <= long.len() + present.len() {
        return None;
    }
    budget::admit_bits((super::height(a) + super::height(b)) as f64);
    let operands: Vec<&Natural> = long.iter().map(|&index| entries[index].magnitude()).collect();
    let mut transformed = sums_of_products(&operands, &present).into_iter();
    let entry = |k: usize| {
        let short = pairs(k).filter(|&(left, right)| !is_long(left) || !is_long(right));
        let start = (!sums[k].is_empty()).then(|| transformed.next()).flatten().unwrap_or_default();
        short.fold(start, |total, (left, right)| total + entries[left] * entries[right])
    };
    Some((0..rows * columns).map(entry).collect())
}

pub fn pow(base: &Int, exponent: u64) -> Int {
    budget::admit_bits(log2(base) * exponent as f64);
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let power = (0..64 - exponent.leading_zeros()).rev().fold(Int::one(), |power, bit| {
        let square = mul(&power, &power);
        if exponent >> bit & 1 == 1 { mul(&square, &odd) } else { square }
    });
    power << (twos * exponent)
}

/// By a balanced tree.
pub fn product(factors: &[Int]) -> Int {
    match factors {
        [] => Int::one(),
        [only] => only.clone(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            mul(&product(left), &product(right))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::{self, Int};
    use crate::algebra::ring::{Ring, Word};
    use crate::algebra::testing::{PRIMES, integer};
    use fastrand::Rng;

    #[test]
    fn products_summed_in_segments_carry_across_them() {
        let ones = (Int::ONE << 1_500_000u32) - 1;
        let mut random = Rng::with_seed(4);
        assert_eq!(integer::mul(&ones, &ones), (Int::ONE << 3_000_000u32) - (Int::ONE << 1_500_001u32) + 1);
        for bits in [1_048_000, 1_048_576, 1_310_700, 9_000_000] {
            let ring = Word::new(PRIMES[8]);
            let a = integer(&mut random, bits);
            let b = integer(&mut random, bits);
            assert_eq!(ring.integer(&integer::mul(&a, &b)), ring.mul(&ring.integer(&a), &ring.integer(&b)));
        }
    }
}

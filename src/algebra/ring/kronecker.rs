//! Products in Z[x] by Kronecker's substitution: one product of integers, at `x = 2^width`.
//!
//! Cost: one product of integers of n*width bits. Source: Modern Computer Algebra, 8.4.

use crate::algebra::integer::limbs::{self, BitWriter};
use crate::algebra::integer::{Int, height, mul_limbs};
use crate::algebra::{budget, parallel};
use num_bigint::Sign;
use num_traits::{Signed, Zero};

/// Terms in the shorter operand from which packing wins.
const CUTOFF: usize = 6;

fn leads_negative(a: &[Int]) -> bool {
    a.iter().rfind(|c| !c.is_zero()).is_some_and(Signed::is_negative)
}

/// The limbs of `abs(a(2^width))`.
fn pack(a: &[Int], width: u64) -> Vec<u64> {
    let mut out = BitWriter::with_capacity(a.len() as u64 * width);
    let mut borrow = false;
    let flip = leads_negative(a);
    for c in a {
        // Writes `c - borrow` in two's complement: `!(abs(c) - 1 + borrow)` when `c` is negative.
        let negative = !c.is_zero() && c.is_negative() != flip;
        let mut decrement = borrow != negative;
        let mut words = c.iter_u64_digits();
        for position in (0..width).step_by(64) {
            let word;
            (word, decrement) = words.next().unwrap_or(0).overflowing_sub(u64::from(decrement));
            out.push(if negative { !word } else { word }, (width - position).min(64) as u32);
        }
        borrow = negative || borrow && c.is_zero();
    }
    out.finish(0)
}

/// The signed digit at `index`. A negative digit below it has borrowed 1, and shows it in its top bit.
fn unpack(packed: &[u64], width: u64, index: usize, flip: bool, words: &mut Vec<u64>) -> Int {
    let start = index as u64 * width;
    let bit = |position: u64| limbs::window(packed, position) & 1 == 1;
    let negative = bit(start + width - 1);
    words.clear();
    words.extend(
        (0..width).step_by(64).map(|offset| limbs::window(packed, start + offset) ^ u64::from(negative).wrapping_neg()),
    );
    let last = words.len() - 1;
    words[last] &= u64::MAX >> (width.wrapping_neg() % 64);
    if (index > 0 && bit(start - 1)) != negative {
        for word in words.iter_mut() {
            *word = word.wrapping_add(1);
            if *word != 0 {
                break;
            }
        }
    }
    limbs::trim(words);
    Int::from_biguint(if negative != flip { Sign::Minus } else { Sign::Plus }, limbs::to_natural(words))
}

/// `None` where the schoolbook is faster.
pub fn product(a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
    let terms = |a: &[Int]| a.iter().filter(|c| !c.is_zero()).count();
    let shorter = terms(a).min(terms(b));
    let length = a.len() + b.len() - 1;
    if shorter < CUTOFF || terms(a) * terms(b) < length {
        return None;
    }
    let (a_height, b_height) = (height(a), height(b));
    if shorter < 64 && a_height.max(b_height) > 20 * a_height.min(b_height).max(64) {
        return None;
    }
    let width = a_height + b_height + u64::from(shorter.ilog2()) + 2;
    budget::admit_bits(width as f64 * length as f64);
    let work = length * (width as usize / 16 + 8);
    let packed = if std::ptr::eq(a, b) {
        let packed = pack(a, width);
        mul_limbs(&packed, &packed)
    } else {
        let (a, b) = parallel::join(work, || pack(a, width), || pack(b, width));
        mul_limbs(&a, &b)
    };
    let flip = leads_negative(a) != leads_negative(b);
    let mut coefficients = vec![Int::ZERO; length];
    parallel::chunks(&mut coefficients, 512, work, |chunk, part| {
        budget::check();
        let mut words = Vec::new();
        (512 * chunk..).zip(part).for_each(|(index, c)| *c = unpack(&packed, width, index, flip, &mut words));
    });
    Some(coefficients)
}

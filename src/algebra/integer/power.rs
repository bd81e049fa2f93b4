//! Powers modulo an integer.
//!
//! Cost: for an odd modulus of k words, about 1.7*k^2 word products for each bit of the exponent. Source: Koç, Acar and
//! Kaliski, Analyzing and comparing Montgomery multiplication algorithms, 1996.

use super::{Int, OddWord, limbs, modulo, mul};
use crate::algebra::budget;

/// The words of a modulus from which products through the transform win.
const MOST_WORDS: u64 = 400;

/// A sum of products of words, in three words.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    top: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, low: u128, top: u64) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(low);
        self.top = self.top.wrapping_add(top).wrapping_add(carry.into());
    }

    #[inline(always)]
    fn add_dot(&mut self, a: &[u64], b: &[u64]) {
        a.iter().zip(b.iter().rev()).for_each(|(&a, &b)| self.add(u128::from(a) * u128::from(b), 0));
    }

    #[inline(always)]
    fn shift_out(&mut self) -> u64 {
        let word = self.low as u64;
        *self = Column { low: self.low >> 64 | u128::from(self.top) << 64, top: 0 };
        word
    }
}

/// Montgomery's form, with values below `2^(64k)` that need not be below the modulus.
struct OddModulus {
    m: Vec<u64>,
    inverse: u64,
}

impl OddModulus {
    fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (m, n) = (&self.m, self.m.len());
        // The digits of the quotient give way to those of the result as they go out of use.
        let (mut digits, mut column) = (vec![0; n], Column::default());
        for k in 0..2 * n - 1 {
            let (first, end) = (k.saturating_sub(n - 1), n.min(k + 1));
            if std::ptr::eq(a, b) {
                let (half, mut once) = ((end - first) / 2, Column::default());
                once.add_dot(&a[first..first + half], &a[end - half..end]);
                column.add(once.low << 1, once.top << 1 | (once.low >> 127) as u64);
                column.add(if k % 2 == 0 { u128::from(a[k / 2]).pow(2) } else { 0 }, 0);
            } else {
                column.add_dot(&a[first..end], &b[first..end]);
            }
            if k < n {
                column.add_dot(&digits[..k], &m[1..end]);
                digits[k] = (column.low as u64).wrapping_mul(self.inverse);
                column.add(u128::from(digits[k]) * u128::from(m[0]), 0);
                column.shift_out();
            } else {
                column.add_dot(&digits[first..], &m[first..]);
                digits[k - n] = column.shift_out();
            }
        }
        digits[n - 1] = column.shift_out();
        if column.low != 0 {
            let mut borrow = false;
            digits
                .iter_mut()
                .zip(m)
                .for_each(|(word, &subtracted)| (*word, borrow) = word.borrowing_sub(subtracted, borrow));
        }
        digits
    }
}

/// By sliding windows, for a positive exponent.
fn windowed<T: Clone>(base: T, exponent: &Int, mul: &dyn Fn(&T, &T) -> T) -> T {
    let width = u64::from(exponent.bits().ilog2().saturating_sub(4).clamp(1, 7));
    let square = mul(&base, &base);
    let odd: Vec<T> =
        std::iter::successors(Some(base), |last| Some(mul(last, &square))).take(1 << (width - 1)).collect();
    let (mut power, mut end) = (None::<T>, exponent.bits());
    while end > 0 {
        budget::check();
        let start = (end.saturating_sub(width)..end).find(|&bit| exponent.bit(bit)).filter(|_| exponent.bit(end - 1));
        let window = start.map(|start| {
            &odd[(start + 1..end).rev().fold(0, |bits_so_far, bit| 2 * bits_so_far + usize::from(exponent.bit(bit)))]
        });
        let start = start.unwrap_or(end - 1);
        power = match (power.map(|power| (start..end).fold(power, |square, _| mul(&square, &square))), window) {
            (Some(power), Some(window)) => Some(mul(&power, window)),
            (power, window) => power.or(window.cloned()),
        };
        end = start;
    }
    power.expect("the exponent has a leading bit")
}

/// For an exponent that is not negative, and a positive modulus.
pub fn power_mod(base: &Int, exponent: &Int, m: &Int) -> Int {
    if *exponent == Int::ZERO {
        return modulo(&Int::ONE, m);
    }
    if !m.bit(0) || m.bits() > 64 * MOST_WORDS || exponent.bits() < 4 {
        return windowed(modulo(base, m), exponent, &|a, b| modulo(&mul(a, b), m));
    }
    let words = m.magnitude().to_u64_digits();
    let ring = OddModulus { inverse: OddWord::new(words[0]).inverse.wrapping_neg(), m: words };
    let padded = |n: &Int| n.iter_u64_digits().chain(std::iter::repeat(0)).take(ring.m.len()).collect::<Vec<u64>>();
    let power = windowed(padded(&modulo(&(base << (64 * ring.m.len())), m)), exponent, &|a, b| ring.mul(a, b));
    modulo(&limbs::to_natural(&ring.mul(&power, &padded(&Int::ONE))).into(), m)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::testing::integer;
    use num_traits::Signed;

    #[test]
    fn powers_match_num_bigint() {
        let mut random = fastrand::Rng::with_seed(7);
        for bits in [2, 63, 64, 65, 128, 500, 1024] {
            for round in 0..12u8 {
                let m = if round < 2 { (Int::ONE << bits) - round } else { integer(&mut random, bits).abs() + 1 };
                let (base, exponent) = (integer(&mut random, bits + 9), integer(&mut random, 1 << (round % 10)).abs());
                assert_eq!(power_mod(&base, &exponent, &m), base.modpow(&exponent, &m));
            }
        }
    }
}

//! Möller's half-gcd for integers, with Lehmer's method as its base case.
//!
//! A pair is *reduced to `s` bits* by subtracting one from the other for as long as both keep more than `s` bits.
//! Reducing the top `k` bits of a pair to `k/2 + 1` gives a matrix that is also valid for the whole pair.
//!
//! Cost: O(M(n) log n). Source: Möller, On Schönhage's algorithm and subquadratic integer gcd computation, 2008.

use super::Natural;
use super::division::{div_rem_natural, low_bits};
use super::limbs::{bits, to_natural, trim, window};
use super::product::{mul_natural, sums_of_products};
use crate::algebra::ntt::Summand;
use crate::algebra::{budget, parallel};

/// Bits to remove from which the recursion beats Lehmer's method.
const RECURSION_CUTOFF: u64 = 64 * 70;

/// `[m00, m01, m10, m11]`, with determinant 1, such that `(old a, old b) = M*(a, b)`.
pub type Cofactors = [Natural; 4];

pub fn identity() -> Cofactors {
    [1u32, 0, 0, 1].map(Natural::from)
}

fn compose(m: &mut Cofactors, n: Cofactors) {
    if m[1].bits() + m[2].bits() == 0 {
        *m = n;
        return;
    }
    let entry = |i: usize, j: usize| [Summand::plus(2 * i, 4 + j), Summand::plus(2 * i + 1, 6 + j)];
    let operands: Vec<&Natural> = m.iter().chain(&n).collect();
    let product = sums_of_products(&operands, &[&entry(0, 0), &entry(0, 1), &entry(1, 0), &entry(1, 1)]);
    m.iter_mut().zip(product).for_each(|(entry, value)| *entry = value.into_parts().1);
}

/// One division, cut short so as to keep `s` bits. False if the pair was already reduced.
fn step(pair: &mut [Natural; 2], s: u64, m: Option<&mut Cofactors>) -> bool {
    let (large, small) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
    if (&pair[large] - &pair[small]).bits() <= s {
        return false;
    }
    let (mut q, mut r) = div_rem_natural(&pair[large], &pair[small]);
    if r.bits() <= s {
        q -= 1u32;
        r += &pair[small];
    }
    pair[large] = r;
    if let Some(m) = m {
        for row in [0, 2] {
            let increase = mul_natural(&q, &m[row + large]);
            m[row + small] += increase;
        }
    }
    true
}

/// The matrix that reduces two double words to `s >= 65` bits. Its entries are below 2^63.
fn reduce_words(mut a: u128, mut b: u128, s: u64) -> Option<[u64; 4]> {
    let floor = 1u128 << s;
    let mut m = [1u64, 0, 0, 1];
    if a.min(b) < floor || a.abs_diff(b) < floor {
        return None;
    }
    let subtract = |large: &mut u128, small: u128| {
        let room = *large - floor;
        // The high words nearly give a small quotient, and dividing them is faster.
        let mut q = match ((small >> 64) as u64).checked_add(1) {
            Some(above) if room >> 8 < small => (room >> 64) as u64 / above,
            _ => (room / small) as u64,
        };
        *large -= u128::from(q) * small;
        while *large - floor >= small {
            *large -= small;
            q += 1;
        }
        q
    };
    loop {
        let q = subtract(&mut a, b);
        (m[1], m[3]) = (m[1] + q * m[0], m[3] + q * m[2]);
        let q = subtract(&mut b, a);
        if q == 0 {
            return Some(m);
        }
        (m[0], m[2]) = (m[0] + q * m[1], m[2] + q * m[3]);
    }
}

/// `(a, b) = (w0*a + w1*b, w2*a + w3*b)`, or with `w1` and `w2` subtracted. The results must not be negative.
#[inline]
fn combine<const SUBTRACT: bool>(a: &mut Vec<u64>, b: &mut Vec<u64>, w: [u64; 4]) {
    let length = a.len().max(b.len()) + usize::from(!SUBTRACT);
    a.resize(length, 0);
    b.resize(length, 0);
    let [w0, w1, w2, w3] = w.map(u128::from);
    let mut first = 0u128;
    let mut second = 0u128;
    let carry = |sum: u128| if SUBTRACT { (sum as i128 >> 64) as u128 } else { sum >> 64 };
    let add = |x: u128, y: u128| if SUBTRACT { x.wrapping_sub(y) } else { x + y };
    for (a, b) in a.iter_mut().zip(b.iter_mut()) {
        let (x, y) = (u128::from(*a), u128::from(*b));
        first = add(w0 * x, w1 * y).wrapping_add(carry(first));
        second = add(w3 * y, w2 * x).wrapping_add(carry(second));
        (*a, *b) = (first as u64, second as u64);
    }
    trim(a);
    trim(b);
}

/// Applies word-sized matrices, each found from the leading 128 bits, for as long as there is one.
fn lehmer(pair: &mut [Natural; 2], s: u64, m: Option<&mut Cofactors>) {
    let [mut a, mut b] = pair.each_ref().map(Natural::to_u64_digits);
    let mut rows = m.as_ref().map(|m| m.each_ref().map(Natural::to_u64_digits));
    loop {
        budget::check();
        let shift = bits(&a).max(bits(&b)).saturating_sub(128);
        let top = |x: &[u64]| u128::from(window(x, shift)) | u128::from(window(x, shift + 64)) << 64;
        let kept = (s + 1).saturating_sub(shift).max(65);
        let Some([m00, m01, m10, m11]) = (kept < 127).then(|| reduce_words(top(&a), top(&b), kept)).flatten() else {
            break;
        };
        combine::<true>(&mut a, &mut b, [m11, m01, m10, m00]);
        if let Some([p, q, r, t]) = &mut rows {
            combine::<false>(p, q, [m00, m10, m01, m11]);
            combine::<false>(r, t, [m00, m10, m01, m11]);
        }
    }
    *pair = [to_natural(&a), to_natural(&b)];
    if let (Some(m), Some(rows)) = (m, rows) {
        *m = rows.map(|entry| to_natural(&entry));
    }
}

/// Reduces the pair by what its bits above `shift` determine.
fn reduce_top(pair: &mut [Natural; 2], shift: u64, m: Option<&mut Cofactors>) {
    let mut top = pair.each_ref().map(|x| x >> shift);
    let mut n = identity();
    let size = top[0].bits().max(top[1].bits());
    reduce(&mut top, size / 2 + 1, Some(&mut n));
    let [a, b] = pair.each_ref().map(|x| low_bits(x, shift));
    let sums: [&[Summand]; 2] =
        [&[Summand::plus(3, 4), Summand::minus(1, 5)], &[Summand::plus(0, 5), Summand::minus(2, 4)]];
    let (low, ()) = parallel::join(
        if m.is_some() { 2 * size as usize } else { 0 },
        || sums_of_products(&[&n[0], &n[1], &n[2], &n[3], &a, &b], &sums),
        || m.into_iter().for_each(|m| compose(m, n.clone())),
    );
    for ((x, top), low) in pair.iter_mut().zip(top).zip(low) {
        *x = (low + super::Int::from(top << shift)).into_parts().1;
    }
}

/// Reduces the pair to `s` bits, and multiplies `m` on the right by the matrix of the reduction.
pub fn reduce(pair: &mut [Natural; 2], s: u64, mut m: Option<&mut Cofactors>) {
    if pair[0].bits().min(pair[1].bits()) <= s {
        return;
    }
    let size = |pair: &[Natural; 2]| pair[0].bits().max(pair[1].bits());
    // Each recursive call removes at most half of the excess, and a third of what is left.
    let longest = size(pair) - s;
    loop {
        let n = size(pair);
        let excess = size(pair) - s;
        if longest < RECURSION_CUTOFF || excess < 256 {
            lehmer(pair, s, m.as_deref_mut());
        } else {
            let top = if excess > longest / 2 + 128 { longest } else { 2 * excess - 1 };
            reduce_top(pair, n - top.min(2 * n / 3), m.as_deref_mut());
        }
        let stalled = size(pair) + 32 > n || size(pair) < s + 64;
        if stalled && !step(pair, s, m.as_deref_mut()) {
            return;
        }
    }
}

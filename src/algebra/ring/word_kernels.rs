//! The inner loops of Z/m on words: delayed reduction, Shoup's products, and vectors for small moduli.
//!
//! The sums in these loops cannot overflow, by the bounds that each tests first. They say `wrapping_` so that no check
//! for it slows them.

use super::{Ring, Word};
use crate::algebra::budget::Checked;
use crate::algebra::integer::Int;
use crate::algebra::ntt::centred;
use crate::algebra::ntt::lanes::{Lanes, Modulo};
use num_traits::Signed;

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

#[inline(always)]
fn sum_of_products(ring: &Word, start: u64, pairs: impl ExactSizeIterator<Item = (u64, u64)>) -> u64 {
    if (pairs.len() as u128) < 1 << (2 * ring.m.leading_zeros()) {
        return ring.reduce_long(0, pairs.fold(u128::from(start), |total, (a, b)| total.wrapping_add(wide(a, b))));
    }
    long_sum_of_products(ring, start, pairs)
}

/// For any words, reduced or not.
#[inline(always)]
fn long_sum_of_products(ring: &Word, start: u64, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
    let (top, total) = pairs.fold((0u64, u128::from(start)), |(top, total), (a, b)| {
        let (total, carry) = total.overflowing_add(wide(a, b));
        (top.wrapping_add(carry.into()), total)
    });
    ring.reduce_long(top, total)
}

/// For entries of 32 bits. The halves of the products are summed apart, which the compiler does in vectors.
#[inline(always)]
#[expect(clippy::extra_unused_type_parameters)]
fn narrow_dot_kernel<V>(a: &[u64], b: &[u64], total: &mut u128) {
    let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a as u32) * u64::from(b as u32));
    let (low, high) = products.fold((0, 0), |(low, high): (u64, u64), product| {
        (low.wrapping_add(product & 0xffff_ffff), high.wrapping_add(product >> 32))
    });
    *total = u128::from(low) + (u128::from(high) << 32);
}
vectorised!(fn narrow_dot(a: &[u64], b: &[u64], total: &mut u128) = narrow_dot_kernel);

pub fn dot(ring: &Word, a: &[u64], b: &[u64]) -> u64 {
    if ring.m >> 32 == 0 && (24..1 << 30).contains(&a.len()) {
        debug_assert!(a.iter().chain(b).all(|c| c >> 32 == 0));
        let mut total = 0;
        narrow_dot(a, b, &mut total);
        return ring.reduce(total);
    }
    sum_of_products(ring, 0, a.iter().copied().zip(b.iter().copied()))
}

/// `target += f*a + g*b`; `b` is ignored when `g` is 0.
#[inline(always)]
fn combine_kernel<V: Lanes>(target: &mut [[u64; 4]], a: &[[u64; 4]], b: &[[u64; 4]], factors: [f64; 2], p: f64) {
    let m = Modulo::<V>::new(p);
    let f = V::splat(factors[0]);
    let g = V::splat(factors[1]);
    for ((target, a), b) in target.iter_mut().zip(a).zip(b) {
        let mut total = V::from_words(*target).add(m.mul(V::from_words(*a), f));
        if factors[1] != 0.0 {
            total = total.add(m.mul(V::from_words(*b), g));
        }
        *target = m.canonical(total).to_words();
    }
}
vectorised! {
    fn combine_quads(
        target: &mut [[u64; 4]], a: &[[u64; 4]], b: &[[u64; 4]], factors: [f64; 2], p: f64
    ) = combine_kernel
}

/// `target[i] += f*a[i] + g*b[i]`, for slices of one length.
#[inline(always)]
fn combine<const BOTH: bool>(ring: &Word, target: &mut [u64], a: &[u64], b: &[u64], f: u64, g: u64) {
    let m = ring.m;
    let done = if ring.fits_floats() && target.len() >= 4 {
        combine_quads(
            target.as_chunks_mut().0,
            a.as_chunks().0,
            b.as_chunks().0,
            [centred(f, m), centred(g, m)],
            m as f64,
        );
        target.len() / 4 * 4
    } else {
        0
    };
    let entries = target[done..].iter_mut().zip(&a[done..]).zip(&b[done..]);
    if entries.len() < 4 || m >> 61 != 0 {
        return entries.for_each(|((target, &a), &b)| {
            let first = ring.reduce(wide(a, f) + u128::from(*target));
            *target = if BOTH { ring.reduce(wide(b, g) + u128::from(first)) } else { first };
        });
    }
    let (f_quotient, g_quotient) = (ring.scaled_quotient(f), ring.scaled_quotient(g));
    for ((target, &a), &b) in entries {
        // Each product is left below 2m.
        let mut total = target.wrapping_add(a.wrapping_mul(f));
        let mut q = (wide(a, f_quotient) >> 64) as u64;
        if BOTH {
            total = total.wrapping_add(b.wrapping_mul(g));
            q = q.wrapping_add((wide(b, g_quotient) >> 64) as u64);
        }
        total = total.wrapping_sub(q.wrapping_mul(m));
        if BOTH {
            total = total.min(total.wrapping_sub(4 * m));
        }
        total = total.min(total.wrapping_sub(2 * m));
        *target = total.min(total.wrapping_sub(m));
    }
}

pub fn add_scaled(ring: &Word, target: &mut [u64], source: &[u64], factor: u64) {
    let length = if factor == 0 { 0 } else { target.len().min(source.len()) };
    combine::<false>(ring, &mut target[..length], &source[..length], &source[..length], factor, 0);
}

pub fn add_poly_product(ring: &Word, target: &mut [u64], a: &[u64], b: &[u64]) {
    if a.is_empty() || b.is_empty() {
        return;
    }
    if a.len() > 3 && (!ring.fits_floats() || b.len() < 32) {
        for (k, target) in target.iter_mut().enumerate().take(a.len() + b.len() - 1) {
            let first = k.saturating_sub(b.len() - 1);
            let last = k.min(a.len() - 1);
            *target = sum_of_products(
                ring,
                *target,
                a[first..=last].iter().copied().zip(b[k - last..=k - first].iter().rev().copied()),
            );
        }
        return;
    }
    // Two coefficients a pass: a quotient in Euclid's algorithm nearly always has two.
    for (shift, pair) in (0..target.len()).step_by(2).zip(a.chunks(2)) {
        let target = &mut target[shift..];
        let &[f, g] = pair else { return add_scaled(ring, target, b, pair[0]) };
        let length = target.len().min(b.len());
        target[0] = ring.reduce(wide(f, b[0]) + u128::from(target[0]));
        combine::<true>(ring, &mut target[1..length], &b[1..length], &b[..length - 1], f, g);
        if let Some(last) = target.get_mut(b.len()) {
            *last = ring.reduce(wide(g, b[b.len() - 1]) + u128::from(*last));
        }
    }
}

#[inline(always)]
fn scale_kernel<V: Lanes>(values: &mut [[u64; 4]], factors: &[[u64; 4]], p: f64, total: &mut u128) {
    let m = Modulo::<V>::new(p);
    for (values, factors) in values.chunks_mut(4096).zip(factors.chunks(4096)) {
        let mut sums = [0u64; 4];
        for (value, factor) in values.iter_mut().zip(factors) {
            // The product is within 0.7p of zero.
            *value = m.mul(V::from_words(*value), V::from_words(*factor)).add_if_negative(V::splat(p)).to_words();
            sums = std::array::from_fn(|lane| sums[lane].wrapping_add(value[lane]));
        }
        *total += u128::from(sums[0] + sums[1] + sums[2] + sums[3]);
    }
}
vectorised!(fn scale_quads(values: &mut [[u64; 4]], factors: &[[u64; 4]], p: f64, total: &mut u128) = scale_kernel);

impl Word {
    /// Multiplies `values[i]` by `factors[i]`, and returns the sum of the results.
    pub fn scale_and_sum(&self, values: &mut [u64], factors: &[u64]) -> u64 {
        let mut total = 0;
        let done = if self.fits_floats() { values.len() / 4 * 4 } else { 0 };
        scale_quads(values[..done].as_chunks_mut().0, factors.as_chunks().0, self.m as f64, &mut total);
        for (value, factor) in values[done..].iter_mut().zip(&factors[done..]) {
            *value = self.mul(value, factor);
            total += u128::from(*value);
        }
        self.reduce_long(0, total)
    }

    /// The residue of an integer is a dot product of its words with the powers of 2^64.
    pub fn reduce_all(&self, values: &[Int]) -> Vec<u64> {
        let words = values.iter().map(|n| n.iter_u64_digits().len()).max().unwrap_or(0);
        if words < 3 || values.len() < 3 {
            return values.iter().checked().map(|n| self.integer(n)).collect();
        }
        let powers = self.powers(&self.reduce(1 << 64), words);
        let magnitude = |n: &Int| long_sum_of_products(self, 0, n.iter_u64_digits().zip(powers.iter().copied()));
        values.iter().checked().map(|n| self.negated_if(n.is_negative(), magnitude(n))).collect()
    }
}

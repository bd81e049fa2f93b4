//! The real roots of a square-free integer polynomial: isolated by Descartes's rule, refined by secants.
//!
//! Cost: one Taylor shift for each interval that is split. Source: Collins and Akritas, 1976; Abbott, Quadratic
//! interval refinement for real roots, 2006.

use super::ball::Ball;
use super::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::degree;
use crate::algebra::{budget, parallel};
use num_traits::{Signed, Zero};
use std::cmp::Ordering;

/// The open interval from `start*2^exponent` to `(start + 1)*2^exponent`, or its start alone if `exact`.
#[derive(Clone, Debug)]
pub struct Segment {
    start: Int,
    exponent: i64,
    exact: bool,
}

/// Every root is below `2^root_bits` in modulus (Fujiwara).
pub fn root_bits(f: &[Int]) -> i64 {
    let n = degree(f);
    let ratios =
        (0..n).filter(|&i| !f[i].is_zero()).map(|i| (integer::log2(&f[i]) - integer::log2(&f[n])) / (n - i) as f64);
    ratios.fold(-1e9, f64::max).max(-1e6).floor() as i64 + 2
}

/// Turns `f(x)` into `f(x + 1)`, and shows each coefficient to `done` from the lowest up; stops when that says so.
fn shift_by_one(f: &mut [Int], mut done: impl FnMut(&Int) -> bool) {
    for i in 0..f.len() {
        budget::check();
        for j in (i + 1..f.len()).rev() {
            let (lower, upper) = f.split_at_mut(j);
            lower[j - 1] += &upper[0];
        }
        if done(&f[i]) {
            return;
        }
    }
}

/// Descartes's bound on the roots between 0 and 1, counted up to 2.
fn variations(f: &[Int]) -> usize {
    let mut moved: Vec<Int> = f.iter().rev().cloned().collect_vec();
    let mut last = None;
    let mut count = 0;
    shift_by_one(&mut moved, |c| {
        if !c.is_zero() {
            count += usize::from(last.replace(c.sign()).is_some_and(|sign| sign != c.sign()));
        }
        count >= 2
    });
    count
}

/// `f(x*2^bits)`, up to a power of two.
fn scaled(f: &[Int], bits: i64) -> Vec<Int> {
    let raised: Vec<Int> = f
        .iter()
        .enumerate()
        .map(|(i, c)| c << (if bits < 0 { degree(f) - i } else { i } as u64 * bits.unsigned_abs()))
        .collect_vec();
    let twos = raised.iter().filter_map(Int::trailing_zeros).min().unwrap_or(0);
    raised.into_iter().map(|c| c >> twos).collect_vec()
}

/// The positive roots, rising.
fn positive_roots(f: &[Int]) -> Vec<Segment> {
    let bits = root_bits(f);
    let mut found = Vec::new();
    let mut pending = vec![(scaled(f, bits), Segment { start: Int::ZERO, exponent: bits, exact: false })];
    while let Some((g, interval)) = pending.pop() {
        budget::progress("real roots", found.len(), 0);
        let count = if interval.exact { 1 } else { variations(&g) };
        // A root at an end would spoil the signs that refining relies on.
        if interval.exact || count == 1 && !g[0].is_zero() && !g.iter().sum::<Int>().is_zero() {
            found.push(interval);
        } else if count > 0 {
            let left = scaled(&g, -1);
            let half = |offset: u8, exact| Segment {
                start: &interval.start * 2 + offset,
                exponent: interval.exponent - 1,
                exact,
            };
            let mut right = left.clone();
            shift_by_one(&mut right, |_| false);
            let middle = right[0].is_zero().then(|| (Vec::new(), half(1, true)));
            pending.extend([Some((right, half(1, false))), middle, Some((left, half(0, false)))].into_iter().flatten());
        }
    }
    found
}

/// One segment around each real root, in rising order.
pub fn isolate(f: &[Int]) -> Vec<Segment> {
    let mirrored: Vec<Int> = f.iter().enumerate().map(|(i, c)| if i % 2 == 1 { -c } else { c.clone() }).collect_vec();
    let (negative, positive) = if mirrored == f {
        let roots = positive_roots(f);
        (roots.clone(), roots)
    } else {
        parallel::join(f.len().pow(2) * 20, || positive_roots(&mirrored), || positive_roots(f))
    };
    let negative = negative.into_iter().rev().map(|i| Segment { start: -i.start - u8::from(!i.exact), ..i });
    negative
        .chain(f[0].is_zero().then_some(Segment { start: Int::ZERO, exponent: 0, exact: true }))
        .chain(positive)
        .collect_vec()
}

/// `f(point*2^exponent)`, with its sign and `bits` leading bits certain.
fn value_at(f: &[Int], point: &Int, exponent: i64, bits: u64) -> Ball {
    let mut precision = point.bits() + bits + 64 + if exponent + point.bits() as i64 > 0 { f.len() as u64 } else { 0 };
    loop {
        let value = Complex::from(Ball::dyadic(point.clone(), exponent, precision)).evaluate(f).re;
        if value.radius.is_zero() || value.mid.bits() > value.radius.bits() + bits {
            return value;
        }
        precision += precision / 2;
    }
}

impl Segment {
    pub fn ball(&self) -> Ball {
        let offset = u8::from(!self.exact);
        Ball {
            mid: &self.start * 2 + offset,
            radius: offset.into(),
            exponent: self.exponent - 1,
            precision: self.start.bits() + 2,
        }
    }

    /// Abbott's quadratic refinement, until `precision` leading bits are known.
    pub fn refine(&mut self, f: &[Int], precision: u64) {
        // Nearly every interval that has been refined before is close enough for secants to double its bits.
        let mut gain = (self.start.bits() / 2).saturating_sub(4).max(2);
        let mut ends: Option<[Ball; 2]> = None;
        while !self.exact && self.start.abs().bits() < precision {
            gain = (precision + 1 - self.start.bits()).min(gain);
            let [left, right] = ends
                .take()
                .unwrap_or_else(|| [0, 1].map(|end| value_at(f, &(&self.start + end), self.exponent, gain + 2)));
            let crossing = left.div(&left.sub(&right)).map_or(Int::ZERO, |ratio| {
                ratio.times_power_of_two(gain as i64).centre(gain + 2).nearest_integers()[0].clone()
            });
            let point = (&self.start << gain) + crossing.clamp(Int::ONE, (Int::ONE << gain) - 1);
            let exponent = self.exponent - gain as i64;
            let at =
                |point: &Int| value_at(f, point, exponent, (2 * gain).min(precision.saturating_sub(point.bits())) + 2);
            let here = at(&point);
            let is_left = here.sign() == left.sign();
            let neighbour = if is_left { &point + 1 } else { &point - 1 };
            let there = at(&neighbour);
            match (here.sign(), there.sign()) {
                (Some(Ordering::Equal), _) => *self = Segment { start: point, exponent, exact: true },
                (_, Some(Ordering::Equal)) => *self = Segment { start: neighbour, exponent, exact: true },
                (one, other) if one != other => {
                    ends = Some(if is_left { [here, there] } else { [there, here] });
                    (*self, gain) = (Segment { start: point.min(neighbour), exponent, exact: false }, 2 * gain)
                }
                _ => (gain, ends) = (gain / 2, Some([left, right])),
            }
        }
    }
}

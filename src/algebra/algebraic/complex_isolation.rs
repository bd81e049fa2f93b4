//! The complex roots of a square-free integer polynomial: found by Aberth's iteration, then proved.
//!
//! The discs around `z[i]` with radius `n*abs(f(z[i])/(lc*product(z[i] - z[j])))` hold all the roots, and one each
//! if they are disjoint.
//!
//! Cost: O(n^2) operations on balls for each round. Source: Aberth, Math. Comp. 27, 1973; Bini and Fiorentino,
//! Numerical Algorithms 23, 2000.

use super::ball::Ball;
use super::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, log2};
use crate::algebra::poly::degree;
use crate::algebra::poly::integral::ZX;
use crate::algebra::{budget, parallel};
use num_complex::Complex64;
use num_traits::{Signed, Zero};
use std::cell::LazyCell;

/// Holds one root within `2^radius` of the centre, and no other for a good many radii around.
#[derive(Clone, Debug)]
pub struct Disc {
    pub centre: Complex,
    radius: i64,
}

/// `(log2 of the modulus, angle)` of starting points, on the circles that the Newton polygon suggests.
fn starting_points(f: &[Int]) -> Vec<(f64, f64)> {
    let n = degree(f);
    let mut points = Vec::new();
    while points.len() < n {
        let i = points.len();
        let slopes =
            (i + 1..=n).filter(|&j| !f[j].is_zero()).map(|j| ((log2(&f[i]) - log2(&f[j])) / (j - i) as f64, j));
        let (size, j) = slopes.rev().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, n));
        points.extend(
            (0..j - i).map(|k| (size, std::f64::consts::TAU * (k as f64 / (j - i) as f64 + i as f64 / n as f64) + 0.7)),
        );
    }
    points
}

/// Aberth's iteration in doubles; `None` if they overflow.
fn rough_roots(f: &[Int], starts: &[(f64, f64)]) -> Option<Vec<Complex64>> {
    let top = f.iter().map(log2).fold(0.0, f64::max);
    if top - log2(&f[0]).min(log2(&f[degree(f)])) > 900.0 {
        return None;
    }
    let f: Vec<f64> = f
        .iter()
        .map(|c| if c.is_zero() { 0.0 } else { (log2(c) - top).exp2() * if c.is_negative() { -1.0 } else { 1.0 } })
        .collect_vec();
    let mut z: Vec<Complex64> =
        starts.iter().map(|(size, angle)| Complex64::from_polar(size.exp2(), *angle)).collect_vec();
    let mut settled = vec![false; z.len()];
    for _ in 0..100 {
        budget::check();
        for i in 0..z.len() {
            if settled[i] {
                continue;
            }
            // Outside the unit disc the reversed polynomial is evaluated, at 1/z.
            let outside = z[i].norm_sqr() > 1.0;
            let zero = Complex64::ZERO;
            let w = if outside { z[i].inv() } else { z[i] };
            let (value, slope) = (0..f.len()).fold((zero, zero), |(value, slope), k| {
                (value * w + f[if outside { k } else { f.len() - 1 - k }], slope * w + value)
            });
            let ratio = if outside { (z.len() as f64 - w * slope.fdiv(value)) * w } else { slope.fdiv(value) };
            let step = (ratio - (0..z.len()).filter(|&j| j != i).map(|j| (z[i] - z[j]).inv()).sum::<Complex64>()).inv();
            settled[i] = !step.is_finite() || step.norm() < 1e-13 * z[i].norm();
            if step.is_finite() {
                z[i] -= step;
            }
        }
    }
    z.iter().all(|z| z.is_finite()).then_some(z)
}

fn as_floats(z: &[Complex]) -> Vec<Complex64> {
    z.iter().map(|z| Complex64::new(z.re.to_f64(), z.im.to_f64())).collect_vec()
}

/// The difference, if doubles give it to nine digits.
fn clear_gap(a: Complex64, b: Complex64) -> Option<Complex64> {
    let gap = a - b;
    let is_clear = (1e-100..1e100).contains(&gap.l1_norm()) && gap.l1_norm() > 1e-6 * a.l1_norm().max(b.l1_norm());
    is_clear.then_some(gap)
}

/// The discs, if they are far apart and exactly `real` of them meet the axis.
fn certify(f: &[Int], z: &[Complex], real: usize) -> Option<Vec<Disc>> {
    let n = z.len();
    let margin = i64::from(z.len().ilog2()) + 1;
    let floats = as_floats(z);
    let measured = parallel::map(n, n * n * 200, |i| {
        let mut product = log2(&f[n]);
        let mut nearest = i64::MAX;
        for j in (0..n).filter(|&j| j != i) {
            if let Some(bits) = clear_gap(floats[i], floats[j]).map(|gap| gap.norm().log2() - 1e-5) {
                (product, nearest) = (product + bits, nearest.min(bits.floor() as i64));
                continue;
            }
            let gap = z[i].sub(&z[j]);
            let scale = gap.lower_bits().filter(|&bits| gap.radius_bits() < bits - 20)?;
            let [x, y] = [&gap.re, &gap.im].map(|part| part.times_power_of_two(-scale).to_f64());
            product = product + scale as f64 + x.hypot(y).log2() - 1e-5;
            nearest = nearest.min(scale);
        }
        let radius = (z[i].evaluate(f).upper_bits() - product.floor() as i64 + margin)
            .max(z[i].upper_bits() - z[i].precision() as i64);
        (radius + 2 * margin + 5 < nearest).then(|| Disc { centre: z[i].clone(), radius })
    });
    let discs: Vec<Disc> = measured.into_iter().collect_some()?;
    (discs.iter().filter(|disc| !disc.enclosure().im.excludes_zero()).count() == real).then_some(discs)
}

/// The roots above the real axis, given the number of real ones. The constant term is not zero.
pub fn isolate(f: &[Int], real: usize) -> Vec<Disc> {
    // Rectangles grow by half a bit with each product.
    let n = degree(f);
    let starts = starting_points(f);
    let derivative = ZX.derivative(f);
    let mut precision = 96 + n as u64 / 2;
    let of_floats = |z: Complex64, scale: i64| {
        Complex { re: Ball::of_float(z.re, 64), im: Ball::of_float(z.im, 64) }.times_power_of_two(scale)
    };
    let mut z: Vec<Complex> = match rough_roots(f, &starts) {
        Some(roots) => roots.into_iter().map(|z| of_floats(z, 0)).collect_vec(),
        None => starts
            .iter()
            .map(|(size, angle)| of_floats(Complex64::from_polar(size.fract().exp2(), *angle), *size as i64))
            .collect_vec(),
    };
    // A root is left alone once this precision can tell no more of it, and a proof waits until none moves far.
    let mut settled = vec![false; n];
    let mut are_close = true;
    for round in 1.. {
        budget::progress("complex roots, bits", precision as usize, 0);
        z = z.iter().map(|z| z.centre(precision)).collect_vec();
        if let Some(discs) = are_close.then(|| certify(f, &z, real)).flatten() {
            return discs
                .into_iter()
                .filter(|disc| disc.enclosure().im.sign().is_some_and(|sign| sign.is_gt()))
                .collect_vec();
        }
        let has_stalled = !settled.contains(&false);
        let mut floats = as_floats(&z);
        are_close = true;
        for i in 0..n {
            if std::mem::replace(&mut settled[i], true) {
                continue;
            }
            let value = z[i].evaluate(f);
            let one = Complex::integer(1, precision);
            let Some(ratio) = z[i].evaluate(&derivative).div(&value) else { continue };
            let (mut far, mut near) = (Complex64::ZERO, Complex::ZERO);
            for j in (0..n).filter(|&j| j != i) {
                match clear_gap(floats[i], floats[j]) {
                    Some(gap) => far += gap.inv(),
                    None => near = near.add(&one.div(&z[i].sub(&z[j])).unwrap_or(Complex::ZERO)),
                }
            }
            let repulsion = near.add(&of_floats(far, 0));
            let Some(step) = one.div(&ratio.sub(&repulsion).centre(precision)) else { continue };
            let agreeing = z[i].upper_bits() - step.upper_bits();
            settled[i] = agreeing > precision as i64 / 2;
            are_close &= agreeing > 12;
            z[i] = z[i].sub(&step).centre(precision);
            floats[i] = as_floats(&z[i..=i])[0];
        }
        if has_stalled || round % 64 == 0 {
            precision *= 2;
            settled.fill(false);
            // A nudge breaks the symmetry that keeps a conjugate pair from becoming two real roots.
            z = z
                .iter()
                .enumerate()
                .map(|(i, z)| {
                    z.centre(precision).add(&of_floats(Complex64::cis(i as f64), z.upper_bits() - precision as i64 / 2))
                })
                .collect_vec();
        }
    }
    unreachable!("the rounds have no end")
}

impl Disc {
    pub fn enclosure(&self) -> Complex {
        self.centre.map(|part| part.widened(self.radius))
    }

    /// Newton's iteration, until `precision` leading bits are known. A root lies within `n*abs(f/f')` of any point.
    pub fn refine(&mut self, f: &[Int], precision: u64) {
        let derivative = LazyCell::new(|| ZX.derivative(f));
        let margin = i64::from(f.len().ilog2()) + 1;
        let mut spare = 64 + f.len() as u64 / 2;
        let mut z = self.centre.clone();
        while let known = (self.centre.upper_bits() - self.radius).max(0) as u64
            && known < precision
        {
            z = z.centre((4 * known).min(precision) + spare);
            let Some(step) = z.evaluate(f).div(&z.evaluate(&derivative)) else {
                spare *= 2;
                continue;
            };
            let radius = (step.upper_bits() + margin).max(z.upper_bits() - z.precision() as i64);
            if radius < self.radius && z.sub(&self.centre).upper_bits() <= self.radius + 3 {
                *self = Disc { centre: z.clone(), radius };
            }
            if step.excludes_zero() { z = z.sub(&step) } else { spare += spare / 2 }
        }
    }
}

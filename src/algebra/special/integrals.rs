//! The error function and the exponential, sine and cosine integrals: by Taylor's series, and far out by the
//! asymptotic series of the incomplete Gamma function.
//!
//! Cost: O(n) products of n bits. Source: DLMF 6.6, 6.12, 7.6 and 7.12. An asymptotic series that stops before term `k`
//! is within `k + 2` times that term (Nemes, Error bounds for the large-argument asymptotic expansions of the Hankel
//! and Bessel functions, 2017, appendix B).

use super::gamma::euler_gamma;
use super::pi;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary::{exp, log, principal_root, sinh_cosh};
use std::cmp::Ordering;

/// The size of an argument above which Taylor's series is not tried.
const LARGEST_SUMMED: f64 = 1e6;

/// The sum from `k = first` of `z^k/(k!*divisor(k))`, over every `stride`-th `k`.
fn taylor(z: &Complex, first: i64, stride: i64, divisor: fn(i64) -> i64) -> Option<Complex> {
    let size = z.size() + 1.0;
    let can_be_summed = size < LARGEST_SUMMED;
    if !can_be_summed {
        return None;
    }
    let working = z.precision() + 20 + (3.0 * size) as u64;
    let z = z.with_precision(working);
    let mut term = if first == 0 { Complex::integer(1, working) } else { z.pow(first as u32).over(first) };
    let least = term.upper_bits().min(0) - working as i64;
    let mut total = Complex::ZERO;
    for k in first.. {
        // From here on the terms at least halve.
        if k as f64 > 2.0 * size && term.upper_bits() < least {
            break;
        }
        if (k - first) % stride == 0 {
            total = total.add(&term.over(divisor(k)));
        }
        term = term.mul(&z).over(k + 1);
    }
    Some(total.widened(least + 1, z.is_real() || z.re.is_exact_zero() && total.is_real()))
}

/// The sum of `factor(1)*...*factor(k)/z^k`, if its terms become small enough.
fn asymptotic(z: &Complex, factor: fn(i64) -> i64) -> Option<Complex> {
    let inverse = z.recip()?;
    let mut term = Complex::integer(1, z.precision());
    let mut total = Complex::ZERO;
    for k in (1..).take_while(|&k| (factor(k).abs() as f64) < z.size()) {
        total = total.add(&term);
        term = term.mul(&inverse).times(factor(k));
        let error = term.upper_bits() + i64::from((k + 2).ilog2()) + 1;
        if error < -(z.precision() as i64) {
            return Some(total.widened(error, z.is_real()));
        }
    }
    None
}

/// `exp`, which far to the left is only bounded.
fn decaying(z: &Complex) -> Option<Complex> {
    let is_tiny = z.re.sign() == Some(Ordering::Less) && z.re.lower_bits() > Some(40);
    if is_tiny { Some(Complex::ZERO.widened(-(1 << 40), z.is_real())) } else { exp(z) }
}

/// The value at the midpoint and the slope on the whole ball, which loses far less than the series on the ball.
fn around_centre(z: &Complex, value: impl Fn(&Complex) -> Option<Complex>, slope: Option<Complex>) -> Option<Complex> {
    let centre = z.centre(z.precision() + 32);
    let result = match slope {
        Some(slope) => value(&centre)?.add(&slope.mul(&z.sub(&centre))),
        None => (z.radius_bits() < 0).then(|| value(z))??,
    };
    Some(result.with_precision(z.precision()))
}

fn is_left(z: &Complex) -> bool {
    z.re.to_f64() < 0.0
}

pub fn erf(z: &Complex) -> Option<Complex> {
    let scale = principal_root(&pi(z.precision() + 32), 2)?.recip()?;
    let value = |z: &Complex| {
        let square = z.pow(2);
        let Some(sum) = asymptotic(&square.times(2), |k| 1 - 2 * k) else {
            return Some(taylor(&square.neg(), 0, 1, |k| 2 * k + 1)?.mul(z).mul(&scale).times(2));
        };
        let rest = decaying(&square.neg())?.mul(&sum).mul(&scale).div(z)?;
        Some(rest.neg().plus(z.re.sign()? as i64))
    };
    around_centre(z, value, decaying(&z.pow(2).neg()).map(|power| power.mul(&scale).times(2)))
}

pub fn erfi(z: &Complex) -> Option<Complex> {
    let value = erf(&z.times_i())?.times_i().neg();
    Some(if z.is_real() { value.re.into() } else { value })
}

/// `-E1(-z)`, for a large `z`: Ei without its constant.
fn far_exponential_integral(z: &Complex) -> Option<Complex> {
    let sum = asymptotic(z, |k| k)?;
    decaying(z)?.mul(&sum).div(z)
}

/// It is real on the negative axis too.
pub fn ei(z: &Complex) -> Option<Complex> {
    if !z.is_real() && z.may_meet_negative_axis() {
        return None;
    }
    let value = |z: &Complex| match far_exponential_integral(z) {
        Some(far) => Some(far.add(&pi(z.precision()).times_i().times(z.im.sign()? as i64))),
        None => {
            let sum = taylor(z, 1, 1, |k| k)?;
            let z = &z.with_precision(sum.precision());
            let logarithm = log(&if z.is_real() && is_left(z) { z.neg() } else { z.clone() })?;
            Some(sum.add(&logarithm).add(&euler_gamma(sum.precision())))
        }
    };
    around_centre(z, value, Some(decaying(z)?.div(z)?))
}

pub fn shi(z: &Complex) -> Option<Complex> {
    let value = |z: &Complex| match far_exponential_integral(z).zip(far_exponential_integral(&z.neg())) {
        Some((up, down)) => Some(up.sub(&down).add(&pi(z.precision()).times_i().times(z.im.sign()? as i64)).over(2)),
        None => taylor(z, 1, 2, |k| k),
    };
    around_centre(z, value, sinh_cosh(z).and_then(|[sine, _]| sine.div(z)))
}

/// `Chi(z) - log(z)`, which is entire and even.
fn regular_chi(z: &Complex) -> Option<Complex> {
    let value = |z: &Complex| {
        let z = &if is_left(z) { z.neg() } else { z.clone() };
        let Some((up, down)) = far_exponential_integral(z).zip(far_exponential_integral(&z.neg())) else {
            return Some(taylor(z, 2, 2, |k| k)?.add(&euler_gamma(z.precision())));
        };
        let turn = pi(z.precision()).times_i().times(z.im.sign()? as i64);
        Some(up.add(&down).add(&turn).over(2).sub(&log(z)?))
    };
    around_centre(z, value, sinh_cosh(z).and_then(|[_, cosine]| cosine.plus(-1).div(z)))
}

pub fn chi(z: &Complex) -> Option<Complex> {
    Some(regular_chi(z)?.add(&log(z)?))
}

pub fn si(z: &Complex) -> Option<Complex> {
    let value = shi(&z.times_i())?.times_i().neg();
    Some(if z.is_real() { value.re.into() } else { value })
}

pub fn ci(z: &Complex) -> Option<Complex> {
    let regular = regular_chi(&z.times_i())?;
    Some(if z.is_real() { regular.re.into() } else { regular }.add(&log(z)?))
}

//! Polylogarithms of whole order: by the defining series, by inversion, and near the unit circle in powers of `log(z)`.
//!
//! Cost: O(n) products of n bits. Source: DLMF 25.12; Crandall, Note on fast polylogarithm computation, 2006.

use super::gamma::zeta_of_integer;
use super::pi;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary::log;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational, factorial};
use crate::algebra::numbers::bernoulli::even_bernoulli_numbers;
use std::cmp::Ordering;
use std::f64::consts::TAU;

/// An upper bound on the modulus.
fn reach(z: &Complex) -> f64 {
    z.size() * 1.001 + (z.radius_bits() as f64 + 1.0).exp2()
}

/// The number of terms after which those of a geometric series of this ratio add up to less than `2^-bits`.
fn terms_needed(ratio: f64, bits: u64) -> Option<u32> {
    (ratio < 0.9).then(|| ((bits + 4) as f64 / -ratio.log2()) as u32 + 1)
}

fn near_zero(order: u32, z: &Complex) -> Option<Complex> {
    let count = terms_needed(reach(z), z.precision())?;
    let one = Complex::integer(1, z.precision());
    let sum = (1..=count).rev().fold(Complex::ZERO, |sum, k| sum.mul(z).add(&one.over(Int::from(k).pow(order))));
    Some(sum.widened(-(z.precision() as i64), z.is_real()).mul(z))
}

/// `Li(n, z) + (-1)^n*Li(n, 1/z)` is a polynomial in `log(-z)`, whose coefficients are values of `Li` at -1.
fn by_inversion(order: u32, z: &Complex) -> Option<Complex> {
    let logarithm = log(&z.neg())?;
    let power = |k: u32| logarithm.pow(k).over(factorial(k.into()));
    let mut total = power(order).neg();
    for k in 1..=order / 2 {
        let zeta = zeta_of_integer(2 * k, z.precision())?;
        total = total.add(&zeta.over(Int::ONE << (2 * k - 1)).sub(&zeta).times(2).mul(&power(order - 2 * k)));
    }
    Some(total.add(&near_zero(order, &z.recip()?)?.times(if order.is_multiple_of(2) { -1 } else { 1 })))
}

fn near_the_circle(order: u32, z: &Complex) -> Option<Complex> {
    let precision = z.precision();
    let mu = if z.re.to_f64() < 0.0 { log(&z.neg())?.add(&pi(precision).times_i()) } else { log(z)? };
    let bits = precision + 3 * u64::from(order) + 2;
    let count = terms_needed(reach(&mu) / TAU, bits)? + order + 2;
    let bernoulli: Vec<Rational> = even_bernoulli_numbers(count as usize / 2 + 1).collect_vec();
    let mut power = Complex::integer(1, precision);
    let mut total = Complex::ZERO;
    for k in 0..count {
        let weight = match i64::from(order) - i64::from(k) {
            n @ 2.. => zeta_of_integer(n as u32, precision)?,
            1 => {
                let harmonic = (1..order).fold(Rational::from(0), |sum, j| &sum + &Rational::ratio(1, j.into()));
                Complex::rational(&harmonic, precision).sub(&log(&mu.neg())?)
            }
            0 => Complex::integer(-1, precision).over(2),
            n if n % 2 == 0 => Complex::ZERO,
            n => Complex::rational(&bernoulli[(-n / 2) as usize], precision).over(n - 1),
        };
        total = total.add(&weight.mul(&power));
        power = power.mul(&mu).over(k + 1);
    }
    Some(total.widened(-(precision as i64), false))
}

/// For an order from 2 up. On its cut, above 1, it has the value from below.
pub fn polylog(order: u32, z: &Complex) -> Option<Complex> {
    let fine = z.with_precision(z.precision() + 24);
    let value = match z.size() {
        ..0.6 => near_zero(order, &fine),
        0.6..1.7 => near_the_circle(order, &fine),
        _ => by_inversion(order, &fine),
    }?;
    let is_real = z.is_real() && z.plus(-1).re.sign() == Some(Ordering::Less);
    Some(if is_real { value.re.into() } else { value }.with_precision(z.precision()))
}

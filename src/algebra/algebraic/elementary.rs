//! Enclosures of pi and the elementary functions. `None` means that the argument is too wide or too large, or on a
//! branch cut.
//!
//! Cost: O(sqrt(n)) products of n bits for exp, and a few times that for log. Source: Brent and Zimmermann, Modern
//! Computer Arithmetic, 4.2 to 4.4.

use super::ball::Ball;
use super::complex::Complex;
use crate::algebra::integer::{Int, mul};
use std::cmp::Ordering;

/// The Chudnovskys' series by binary splitting; each term adds 47 bits.
pub fn pi(precision: u64) -> Ball {
    fn split(first: u64, end: u64) -> [Int; 3] {
        if end == first + 1 {
            let p = -Int::from(6 * first - 5) * (2 * first - 1) * (6 * first - 1);
            let t = &p * (Int::from(first) * 545_140_134u64 + 13_591_409u64);
            return [p, Int::from(first).pow(3) * 10_939_058_860_032_000u64, t];
        }
        let [p, q, t] = split(first, first.midpoint(end));
        let [r, s, u] = split(first.midpoint(end), end);
        [mul(&p, &r), mul(&q, &s), mul(&t, &s) + mul(&p, &u)]
    }
    let working = precision + 16;
    let [_, q, t] = split(1, working / 47 + 4);
    let root = Ball::integer(10_005, working).sqrt().expect("it is positive");
    let value = root.mul(&Ball::integer(&q * 426_880, working)).div(&Ball::integer(q * 13_591_409 + t, working));
    value.expect("the sum is positive").widened(-(working as i64))
}

/// The exponential of a larger number would overflow the exponent of a ball.
const LARGEST_EXPONENT_BITS: i64 = 50;

/// Taylor's series at a halved argument, squared back.
pub fn exp(z: &Complex) -> Option<Complex> {
    if z.radius_bits() > -2 || z.re.upper_bits() > LARGEST_EXPONENT_BITS {
        return None;
    }
    let halvings = (z.upper_bits() + z.precision().isqrt() as i64 + 2).max(0);
    let working = z.precision() + 2 * halvings as u64 + 20;
    let small = z.map(|part| part.with_precision(working).times_power_of_two(-halvings));
    let mut term = Complex::integer(1, working);
    let mut sum = Complex::ZERO;
    for k in 1.. {
        sum = sum.add(&term);
        term = term.mul(&small).div(&Complex::integer(k, working))?;
        if term.upper_bits() < -(working as i64) {
            break;
        }
    }
    let tail = 1 - working as i64;
    sum = Complex { re: sum.re.widened(tail), im: if z.is_real() { Ball::ZERO } else { sum.im.widened(tail) } };
    Some((0..halvings).fold(sum, |power, _| power.mul(&power)).map(|part| part.with_precision(z.precision())))
}

/// The principal value. Newton's iteration finds `y`; then `z*exp(-y) = 1 + e` gives `y + e`, within `e^2`.
pub fn log(z: &Complex) -> Option<Complex> {
    let precision = z.precision();
    let scale = z.lower_bits()?;
    if z.re.sign() != Some(Ordering::Greater) && z.im.sign().is_none() {
        return None;
    }
    if z.is_real() && z.re.sign() == Some(Ordering::Less) {
        return Some(Complex { re: log(&z.neg())?.re, im: pi(precision) });
    }
    let [x, y] = [&z.re, &z.im].map(|part| part.times_power_of_two(-scale).to_f64());
    let modulus = x.hypot(y).ln() + scale as f64 * std::f64::consts::LN_2;
    let mut guess = Complex {
        re: Ball::of_float(modulus, 64),
        im: if z.is_real() { Ball::ZERO } else { Ball::of_float(y.atan2(x), 64) },
    };
    let mut working = 32;
    loop {
        working = (2 * working).min(precision);
        guess = guess.centre(working + 70);
        let error = z.mul(&exp(&guess.neg())?).sub(&Complex::integer(1, working));
        guess = guess.add(&error);
        if working == precision {
            let bits = Some(2 * error.upper_bits()).filter(|&bits| bits < -2)?;
            return Some(
                Complex {
                    re: guess.re.widened(bits),
                    im: if z.is_real() { Ball::ZERO } else { guess.im.widened(bits) },
                }
                .map(|part| part.with_precision(precision)),
            );
        }
    }
}

pub fn principal_root(z: &Complex, index: u32) -> Option<Complex> {
    match (z.is_real().then(|| z.re.sign()).flatten(), index) {
        (Some(Ordering::Equal), _) => Some(z.clone()),
        (Some(Ordering::Greater), 2) => Some(z.re.sqrt()?.into()),
        (Some(Ordering::Less), 2) => Some(Complex::from(z.re.neg().sqrt()?).times_i()),
        _ => exp(&log(z)?.div(&Complex::integer(index, z.precision()))?),
    }
}

/// The principal root, but an odd root of a negative real is real.
pub fn root(z: &Complex, index: u32) -> Option<Complex> {
    let is_real_root = index % 2 == 1 && z.is_real() && z.re.sign()? == Ordering::Less;
    if is_real_root { Some(principal_root(&z.neg(), index)?.neg()) } else { principal_root(z, index) }
}

/// Exactly real for a real argument; for an imaginary one, exactly imaginary and exactly real.
pub fn sinh_cosh(z: &Complex) -> Option<[Complex; 2]> {
    let up = exp(z)?;
    if z.re.is_exact_zero() {
        return Some([Complex::from(up.im).times_i(), up.re.into()]);
    }
    let down = exp(&z.neg())?;
    Some([up.sub(&down), up.add(&down)].map(|twice| twice.map(|part| part.times_power_of_two(-1))))
}

pub fn sin_cos(z: &Complex) -> Option<[Complex; 2]> {
    let [sine, cosine] = sinh_cosh(&z.times_i())?;
    Some([sine.times_i().neg(), cosine])
}

pub fn atan(z: &Complex) -> Option<Complex> {
    let one = Complex::integer(1, z.precision());
    let left = log(&one.add(&z.times_i()))?;
    if z.is_real() {
        return Some(left.im.into());
    }
    Some(log(&one.sub(&z.times_i()))?.sub(&left).times_i().map(|part| part.times_power_of_two(-1)))
}

//! Enclosures of pi and the elementary functions. `None` means that the argument is too wide or too large, or on a
//! branch cut.
//!
//! Cost: O(sqrt(n)) products of n bits for exp, and a few times that for log. Source: Brent and Zimmermann, Modern
//! Computer Arithmetic, 4.2 to 4.4.

use super::ball::Ball;
use super::complex::Complex;
use super::splitting;
use crate::algebra::budget;
use crate::algebra::integer::{Int, Rational, mul};
use std::cmp::Ordering;

pub use splitting::pi;

/// The precision from which binary splitting wins.
const SPLITTING_BITS: u64 = 8000;
/// The exponential of a larger number would overflow the exponent of a ball.
const LARGEST_EXPONENT_BITS: i64 = 50;
/// Each bit of an angle costs a product of as many bits.
const LARGEST_ANGLE_BITS: i64 = 1 << 20;

/// For a wide ball, a huge angle, or one far to the left: only the size of its exponential is bounded.
fn crude_exp(z: &Complex) -> Option<Complex> {
    let largest = 2f64.powi(LARGEST_EXPONENT_BITS as i32 - 10);
    let highest = Ball { mid: &z.re.mid + &z.re.radius, radius: Int::ZERO, ..z.re.clone() }.to_f64().max(-largest);
    let bits = (highest < largest).then(|| (highest * std::f64::consts::LOG2_E).ceil() as i64 + 1)?;
    let around_zero = Ball { precision: z.precision(), ..Ball::ZERO }.widened(bits);
    let positive = Ball { mid: Int::ONE, radius: Int::ONE, exponent: bits - 1, precision: z.precision() };
    Some(if z.is_real() { positive.into() } else { Complex { re: around_zero.clone(), im: around_zero } })
}

/// `exp(z)*2^bits` for `z*2^bits`, where `z` is at most 1/2 in size: Taylor's series at a halved argument, squared
/// back. It is off by less than `bits*4^(halvings + 2)`.
fn fixed_exp(z: [Int; 2], bits: u64, halvings: u64) -> [Int; 2] {
    let product =
        |[a, b]: &[Int; 2], [c, d]: &[Int; 2]| [mul(a, c) - mul(b, d), mul(a, d) + mul(b, c)].map(|part| part >> bits);
    let small = z.map(|part| part >> halvings);
    let mut term = small.clone();
    let mut sum = [(Int::ONE << bits) + &term[0], term[1].clone()];
    for k in 2u64.. {
        budget::check();
        term = product(&term, &small).map(|part| part / k);
        if term.iter().all(|part| part.bits() <= 1) {
            break;
        }
        sum.iter_mut().zip(&term).for_each(|(total, part)| *total += part);
    }
    (0..halvings).fold(sum, |power, _| product(&power, &power))
}

/// A short fraction needs only one series.
pub fn exp_of_rational(q: &Rational, precision: u64) -> Option<Complex> {
    let is_short = q.denom().bits() <= 64 && !q.is_zero() && q.numer().magnitude() <= q.denom().magnitude();
    if precision >= SPLITTING_BITS && is_short {
        return Some(splitting::exp_of_fraction(q.numer(), q.denom(), precision + 8).with_precision(precision).into());
    }
    exp(&Complex::rational(q, precision))
}

pub fn exp(z: &Complex) -> Option<Complex> {
    if z.radius_bits() > -2 || z.re.upper_bits() > LARGEST_EXPONENT_BITS || z.im.upper_bits() > LARGEST_ANGLE_BITS {
        return crude_exp(z);
    }
    let (squarings, halvings) = ((z.upper_bits() + 1).max(0) as u64, z.precision().isqrt() / 2);
    let bits = z.precision() + 2 * (squarings + halvings) + 48;
    let fixed = |part: &Ball| match part.exponent + (bits - squarings) as i64 {
        shift @ 0.. => &part.mid << shift as u64,
        shift => &part.mid >> shift.unsigned_abs(),
    };
    let start = if z.precision() >= SPLITTING_BITS {
        splitting::exp([&z.re, &z.im].map(fixed), bits)
    } else {
        let [re, im] =
            fixed_exp([&z.re, &z.im].map(fixed), bits, halvings).map(|part| Ball::dyadic(part, -(bits as i64), bits));
        Complex { re, im }
    };
    let error = i64::from(bits.ilog2()) + 2 * halvings as i64 + 5 - bits as i64;
    let at_centre = (0..squarings).fold(start.widened(error, z.is_real()), |power, _| power.mul(&power));
    // Within r of the centre, where r is below 1/2, the exponential changes by a factor within 1.5*r of 1.
    let spread = [&z.re, &z.im].map(|part| Ball {
        mid: Int::ZERO,
        radius: &part.radius * 3,
        exponent: part.exponent - 1,
        precision: bits,
    });
    let spread = spread[0].add(&spread[1]);
    let factor = Complex { im: if z.is_real() { Ball::ZERO } else { spread.clone() }, re: spread }.plus(1);
    Some(at_centre.mul(&factor).with_precision(z.precision()))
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
    if z.radius_bits() > scale - 3 {
        // The slope is 1/z, and a rectangle holds the segments from its centre.
        return Some(log(&z.centre(precision.max(32)))?.widened(z.radius_bits() - scale, z.is_real()));
    }
    if z.is_real() && precision >= SPLITTING_BITS {
        return Some(splitting::log(&z.re)?.into());
    }
    let [x, y] = [&z.re, &z.im].map(|part| part.times_power_of_two(-scale).to_f64());
    let modulus = x.hypot(y).ln() + scale as f64 * std::f64::consts::LN_2;
    let mut guess = Complex {
        re: Ball::of_float(modulus, 64),
        im: if z.is_real() { Ball::ZERO } else { Ball::of_float(y.atan2(x), 64) },
    };
    let mut working = 48;
    loop {
        working = (2 * working).min(precision);
        guess = guess.centre(working + 70);
        let error = z.mul(&exp(&guess.neg())?).sub(&Complex::integer(1, working));
        guess = guess.add(&error);
        if working == precision {
            let bits = 2 * error.upper_bits();
            if bits >= -2 {
                return None;
            }
            return Some(
                Complex {
                    re: guess.re.widened(bits),
                    im: if z.is_real() { Ball::ZERO } else { guess.im.widened(bits) },
                }
                .with_precision(precision),
            );
        }
    }
}

const ROUGH_BITS: u64 = 128;

pub fn principal_root(z: &Complex, index: u32) -> Option<Complex> {
    match (z.is_real().then(|| z.re.sign()).flatten(), index) {
        (Some(Ordering::Equal), _) => Some(z.clone()),
        (Some(Ordering::Greater), 2) => Some(z.re.sqrt()?.into()),
        (Some(Ordering::Less), 2) => Some(Complex::from(z.re.neg().sqrt()?).times_i()),
        _ if z.precision() > 2 * ROUGH_BITS && z.radius_bits() < z.lower_bits()? - ROUGH_BITS as i64 => {
            root_by_newton(z, index)
        }
        _ => exp(&log(z)?.div(&Complex::integer(index, z.precision()))?),
    }
}

/// For a narrow ball. A rough root picks the branch.
fn root_by_newton(z: &Complex, index: u32) -> Option<Complex> {
    let (one, n) = (Complex::integer(1, 0), Complex::integer(index, 64));
    let mut guess = principal_root(&z.with_precision(ROUGH_BITS), index)?;
    let mut working = ROUGH_BITS / 2;
    loop {
        working = (2 * working).min(z.precision());
        guess = guess.centre(working + 70);
        let error = z.with_precision(working + 70).div(&guess.pow(index))?.sub(&one);
        // The n-th root of 1 + e is within |e|^2 of 1 + e/n.
        let mut factor = one.add(&error.div(&n)?);
        if working == z.precision() {
            let bits = 2 * error.upper_bits();
            if bits >= -2 {
                return None;
            }
            factor = factor.widened(bits, factor.is_real());
            return Some(guess.mul(&factor).with_precision(working));
        }
        guess = guess.mul(&factor);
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
    Some([up.sub(&down), up.add(&down)].map(|twice| twice.times_power_of_two(-1)))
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
    Some(log(&one.sub(&z.times_i()))?.sub(&left).times_i().times_power_of_two(-1))
}

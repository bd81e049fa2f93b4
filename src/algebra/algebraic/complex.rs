//! Complex numbers as a pair of balls. A part that is exactly zero stays so, which keeps real numbers real.

use super::ball::Ball;
use crate::algebra::budget;
use crate::algebra::integer::{Int, Rational, mul};
use crate::algebra::ring::power;

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl From<Ball> for Complex {
    fn from(re: Ball) -> Complex {
        Complex { re, im: Ball::ZERO }
    }
}

impl Complex {
    pub const ZERO: Complex = Complex { re: Ball::ZERO, im: Ball::ZERO };

    pub fn integer(n: impl Into<Int>, precision: u64) -> Complex {
        Ball::integer(n, precision).into()
    }

    pub fn map(&self, change: impl Fn(&Ball) -> Ball) -> Complex {
        Complex { re: change(&self.re), im: change(&self.im) }
    }

    pub fn rational(q: &Rational, precision: u64) -> Complex {
        Ball::rational(q, precision).into()
    }

    pub fn with_precision(&self, precision: u64) -> Complex {
        self.map(|part| part.with_precision(precision))
    }

    pub fn times_power_of_two(&self, exponent: i64) -> Complex {
        self.map(|part| part.times_power_of_two(exponent))
    }

    /// With `2^bits` more radius; in the real part alone if the value `is_real`.
    pub fn widened(&self, bits: i64, is_real: bool) -> Complex {
        Complex { re: self.re.widened(bits), im: if is_real { Ball::ZERO } else { self.im.widened(bits) } }
    }

    pub fn plus(&self, n: i64) -> Complex {
        self.add(&Complex::integer(n, self.precision()))
    }

    pub fn times(&self, n: impl Into<Int>) -> Complex {
        self.mul(&Complex::integer(n, self.precision()))
    }

    /// For an integer other than 0.
    pub fn over(&self, n: impl Into<Int>) -> Complex {
        self.div(&Complex::integer(n, self.precision())).expect("the divisor is not 0")
    }

    pub fn recip(&self) -> Option<Complex> {
        Complex::integer(1, self.precision()).div(self)
    }

    /// The modulus of its midpoint, roughly.
    pub fn size(&self) -> f64 {
        self.re.to_f64().hypot(self.im.to_f64())
    }

    pub fn precision(&self) -> u64 {
        self.re.precision.max(self.im.precision)
    }

    pub fn centre(&self, precision: u64) -> Complex {
        self.map(|part| part.centre(precision))
    }

    pub fn is_real(&self) -> bool {
        self.im.is_exact_zero()
    }

    pub fn excludes_zero(&self) -> bool {
        self.re.excludes_zero() || self.im.excludes_zero()
    }

    /// 0 counts as part of the axis.
    pub fn may_meet_negative_axis(&self) -> bool {
        !self.im.excludes_zero() && self.re.sign() != Some(std::cmp::Ordering::Greater)
    }

    pub fn overlaps(&self, other: &Complex) -> bool {
        !self.sub(other).excludes_zero()
    }

    /// Every member is below `2^upper_bits` in modulus.
    pub fn upper_bits(&self) -> i64 {
        self.re.upper_bits().max(self.im.upper_bits()) + 1
    }

    /// Every member is at least `2^lower_bits` in modulus.
    pub fn lower_bits(&self) -> Option<i64> {
        self.re.lower_bits().max(self.im.lower_bits())
    }

    pub fn radius_bits(&self) -> i64 {
        self.re.radius_bits().max(self.im.radius_bits())
    }

    pub fn conjugate(&self) -> Complex {
        Complex { re: self.re.clone(), im: self.im.neg() }
    }

    pub fn times_i(&self) -> Complex {
        Complex { re: self.im.neg(), im: self.re.clone() }
    }

    pub fn neg(&self) -> Complex {
        self.map(Ball::neg)
    }

    pub fn add(&self, other: &Complex) -> Complex {
        Complex { re: self.re.add(&other.re), im: self.im.add(&other.im) }
    }

    pub fn sub(&self, other: &Complex) -> Complex {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Complex) -> Complex {
        budget::check();
        if self.is_real() && other.is_real() {
            return self.re.mul(&other.re).into();
        }
        Complex {
            re: self.re.mul(&other.re).sub(&self.im.mul(&other.im)),
            im: self.re.mul(&other.im).add(&self.im.mul(&other.re)),
        }
    }

    /// `None` if the divisor may be zero.
    pub fn div(&self, other: &Complex) -> Option<Complex> {
        if other.is_real() {
            return Some(Complex { re: self.re.div(&other.re)?, im: self.im.div(&other.re)? });
        }
        self.mul(&other.conjugate()).div(&other.re.mul(&other.re).add(&other.im.mul(&other.im)).into())
    }

    pub fn pow(&self, exponent: u32) -> Complex {
        power(self, &exponent.into(), || Complex::integer(1, self.precision()), Complex::mul)
    }

    /// For an exact point of moderate size. Each step is off by less than 2 in the last place.
    fn evaluate_in_fixed_point(&self, f: &[Int]) -> Complex {
        let (precision, shift) = (self.precision(), -self.re.exponent.min(self.im.exponent).min(0));
        let [x, y] = [&self.re, &self.im].map(|part| &part.mid << (part.exponent + shift) as u64);
        let (sum, mut re, mut im) = (&x + &y, Int::ZERO, Int::ZERO);
        for c in f.iter().rev() {
            budget::check();
            if y == Int::ZERO {
                re = (mul(&re, &x) >> shift as u64) + (c << precision);
                continue;
            }
            let (first, second) = (mul(&re, &x), mul(&im, &y));
            im = (mul(&(re + im), &sum) - &first - &second) >> shift as u64;
            re = ((first - second) >> shift as u64) + (c << precision);
        }
        let growth =
            (f.len() as f64 * (self.size().log2() + 1e-6).max(0.0)) as i64 + i64::from(f.len().max(1).ilog2()) + 4;
        let [re, im] = [re, im].map(|part| Ball::dyadic(part, -(precision as i64), precision));
        let (value, is_exact) = (Complex { re, im }, precision >= shift as u64 * f.len() as u64);
        if is_exact { value } else { value.widened(growth - precision as i64, self.is_real()) }
    }

    /// For a narrow ball of moderate size: the value at its centre, widened by its radius times a bound on the slope.
    fn evaluate_around_centre(&self, f: &[Int]) -> Complex {
        let size = self.size().log2() + 1e-6;
        let terms = f.iter().zip(0..).skip(1).filter(|(c, _)| **c != Int::ZERO);
        let largest = terms.map(|(c, k)| c.bits() as f64 + size * f64::from(k - 1)).fold(-1e9, f64::max);
        let slope_bits = (largest + 2.0 * (f.len() as f64).log2()).ceil() as i64;
        let centre = self.map(|part| Ball { radius: Int::ZERO, ..part.clone() });
        centre.evaluate_in_fixed_point(f).widened(self.radius_bits() + 1 + slope_bits, self.is_real())
    }

    /// `f(self)`, at the precision of `self`.
    pub fn evaluate(&self, f: &[Int]) -> Complex {
        let is_near_one = (-16..8).contains(&self.upper_bits());
        if self.re.radius == Int::ZERO && self.im.radius == Int::ZERO && is_near_one {
            return self.evaluate_in_fixed_point(f);
        }
        if f.len() > 8 && self.radius_bits() < -60 && is_near_one {
            return self.evaluate_around_centre(f);
        }
        f.iter()
            .rev()
            .fold(Complex::ZERO, |value, c| value.mul(self).add(&Complex::integer(c.clone(), self.precision())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_value_at_a_ball_holds_those_at_its_corners() {
        let mut random = fastrand::Rng::with_seed(7);
        for scale in [-210, -202, -200, -197] {
            let f: Vec<Int> = (0..30).map(|_| crate::algebra::testing::integer(&mut random, 90)).collect();
            let [re, im] = [0; 2].map(|_| Ball::dyadic(crate::algebra::testing::integer(&mut random, 200), scale, 300));
            let centre = Complex { re, im };
            let value = centre.widened(-100, false).evaluate(&f);
            for [x, y] in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
                let [re, im] = [x, y].map(|side: i64| Ball::dyadic(side.into(), -100, 300));
                assert!(value.overlaps(&centre.add(&Complex { re, im }).evaluate(&f)));
            }
        }
    }
}

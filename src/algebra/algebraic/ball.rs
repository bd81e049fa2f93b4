//! Real balls: a dyadic midpoint and a radius, such that every operation encloses the true result.
//! An operation rounds to the larger precision of its operands, and is exact when that suffices.
//!
//! Cost: one or two operations on integers of the working precision. Source: van der Hoeven, Ball arithmetic, 2009.

use crate::algebra::integer::{self, Int, Rational};
use num_traits::{Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// `(mid ± radius)*2^exponent`. The radius is never negative.
#[derive(Clone, Debug)]
pub struct Ball {
    pub mid: Int,
    pub radius: Int,
    pub exponent: i64,
    pub precision: u64,
}

impl Ball {
    pub const ZERO: Ball = Ball { mid: Int::ZERO, radius: Int::ZERO, exponent: 0, precision: 0 };

    pub fn dyadic(mid: Int, exponent: i64, precision: u64) -> Ball {
        Ball { mid, radius: Int::ZERO, exponent, precision }.rounded()
    }

    pub fn integer(n: impl Into<Int>, precision: u64) -> Ball {
        Ball::dyadic(n.into(), 0, precision)
    }

    pub fn rational(q: &Rational, precision: u64) -> Ball {
        Ball::integer(q.numer().clone(), precision)
            .div(&Ball::integer(q.denom().clone(), precision))
            .expect("a denominator is not zero")
    }

    pub fn of_float(x: f64, precision: u64) -> Ball {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
        Ball::dyadic(Int::from(mantissa) * sign, exponent.into(), precision)
    }

    fn coarsened(self, shift: u64) -> Ball {
        let inexact = self.mid.trailing_zeros().is_some_and(|zeros| zeros < shift);
        let radius = -(-self.radius >> shift) + u8::from(inexact);
        Ball { mid: self.mid >> shift, radius, exponent: self.exponent + shift as i64, ..self }
    }

    fn rounded(self) -> Ball {
        match self.mid.bits().saturating_sub(self.precision.max(32)).max(self.radius.bits().saturating_sub(30)) {
            0 => self,
            shift => self.coarsened(shift),
        }
    }

    /// The midpoint alone, as an exact number with a new precision.
    pub fn centre(&self, precision: u64) -> Ball {
        Ball::dyadic(self.mid.clone(), self.exponent, precision).without_radius()
    }

    fn without_radius(self) -> Ball {
        Ball { radius: Int::ZERO, ..self }
    }

    pub fn with_precision(&self, precision: u64) -> Ball {
        Ball { precision, ..self.clone() }.rounded()
    }

    /// With `2^bits` more radius.
    pub fn widened(&self, bits: i64) -> Ball {
        self.add(&Ball { mid: Int::ZERO, radius: Int::ONE, exponent: bits, precision: 0 })
    }

    pub fn is_exact_zero(&self) -> bool {
        self.mid.is_zero() && self.radius.is_zero()
    }

    /// `None` if it holds numbers of several signs.
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || self.mid.magnitude() > self.radius.magnitude()).then(|| self.mid.cmp(&Int::ZERO))
    }

    pub fn excludes_zero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    /// Every member is below `2^upper_bits` in magnitude.
    pub fn upper_bits(&self) -> i64 {
        if self.is_exact_zero() { i64::MIN / 4 } else { (self.mid.abs() + &self.radius).bits() as i64 + self.exponent }
    }

    /// Every member is at least `2^lower_bits` in magnitude.
    pub fn lower_bits(&self) -> Option<i64> {
        self.excludes_zero().then(|| (self.mid.abs() - &self.radius).bits() as i64 - 1 + self.exponent)
    }

    /// The radius is below `2^radius_bits`.
    pub fn radius_bits(&self) -> i64 {
        if self.radius.is_zero() { i64::MIN / 4 } else { self.radius.bits() as i64 + self.exponent }
    }

    pub fn to_f64(&self) -> f64 {
        let shift = self.mid.bits().saturating_sub(60);
        (&self.mid >> shift).to_f64().unwrap_or(0.0) * ((self.exponent + shift as i64) as f64).exp2()
    }

    /// The integers nearest to its two ends.
    pub fn nearest_integers(&self) -> [Int; 2] {
        [&self.mid - &self.radius, &self.mid + &self.radius].map(|end| {
            if self.exponent >= 0 { end << self.exponent } else { ((end >> (-self.exponent - 1)) + 1) >> 1u8 }
        })
    }

    pub fn times_power_of_two(&self, exponent: i64) -> Ball {
        Ball { exponent: self.exponent + exponent, ..self.clone() }
    }

    pub fn neg(&self) -> Ball {
        Ball { mid: -&self.mid, ..self.clone() }
    }

    pub fn add(&self, other: &Ball) -> Ball {
        let precision = self.precision.max(other.precision);
        if self.is_exact_zero() || other.is_exact_zero() {
            return Ball { precision, ..if self.is_exact_zero() { other } else { self }.clone() };
        }
        let top = |a: &Ball| a.mid.bits().max(a.radius.bits()) as i64 + a.exponent;
        let exponent = self.exponent.min(other.exponent).max(top(self).max(top(other)) - precision.max(32) as i64 - 2);
        let [a, b] = [self, other].map(|a| match a.exponent - exponent {
            up @ 0.. => (&a.mid << up, &a.radius << up),
            down => {
                let coarse = a.clone().coarsened(down.unsigned_abs());
                (coarse.mid, coarse.radius)
            }
        });
        Ball { mid: a.0 + b.0, radius: a.1 + b.1, exponent, precision }.rounded()
    }

    pub fn sub(&self, other: &Ball) -> Ball {
        self.add(&other.neg())
    }

    pub fn mul(&self, other: &Ball) -> Ball {
        let spread =
            |a: &Ball, b: &Ball| if b.radius.is_zero() { Int::ZERO } else { (a.mid.abs() + &a.radius) * &b.radius };
        let exponent = self.exponent + other.exponent;
        let precision = self.precision.max(other.precision);
        Ball {
            mid: integer::mul(&self.mid, &other.mid),
            radius: spread(self, other) + spread(other, self),
            exponent,
            precision,
        }
        .rounded()
    }

    /// `None` if the divisor may be zero.
    pub fn div(&self, other: &Ball) -> Option<Ball> {
        let precision = self.precision.max(other.precision);
        let least = other.excludes_zero().then(|| other.mid.abs() - &other.radius)?;
        let shift = (precision.max(32) + 2 + other.mid.bits()).saturating_sub(self.mid.bits());
        let (mid, rest) = integer::div_rem(&(&self.mid << shift), &other.mid);
        let spread: Int = (&self.radius << shift) + (mid.abs() + u8::from(!rest.is_zero())) * &other.radius;
        let radius = if spread.is_zero() { Int::ZERO } else { integer::div_rem(&spread, &least).0 + 1 }
            + u8::from(!rest.is_zero());
        Some(Ball { mid, radius, exponent: self.exponent - other.exponent - shift as i64, precision }.rounded())
    }

    /// `None` unless it is positive.
    pub fn sqrt(&self) -> Option<Ball> {
        if self.sign()? != Ordering::Greater {
            return None;
        }
        let mut shift = (2 * self.precision.max(32) + 4).saturating_sub(self.mid.bits()) as i64;
        shift += (self.exponent - shift) & 1;
        let mid = integer::sqrt(&(&self.mid << shift));
        let radius = (&self.radius << shift) / &mid + 2;
        Some(Ball { mid, radius, exponent: (self.exponent - shift) / 2, precision: self.precision }.rounded())
    }

    pub fn overlaps(&self, other: &Ball) -> bool {
        !self.sub(other).excludes_zero()
    }
}

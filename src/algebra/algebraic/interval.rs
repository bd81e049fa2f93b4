//! Intervals of doubles, which may be unbounded. Each operation rounds outwards, and only where it is inexact.
//!
//! Source: Moore, Kearfott and Cloud, Introduction to Interval Analysis, chapters 2 and 3.

use super::ball::Ball;
use crate::algebra::integer::Int;
use crate::algebra::ring::power;

/// `low <= high`; an infinite end is not a member.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

/// The relative error that is allowed to the functions of the platform.
const SLACK: f64 = 1e-13;

/// The neighbours of `value`, given the sign of what it lacks; NaN where that is not known.
fn rounded(value: f64, lack: f64) -> Interval {
    Interval {
        low: if lack >= 0.0 && value < f64::INFINITY { value } else { value.next_down() },
        high: if lack <= 0.0 && value > f64::NEG_INFINITY { value } else { value.next_up() },
    }
}

fn sum(a: f64, b: f64) -> Interval {
    let total = a + b;
    let part = total - a;
    rounded(total, (a - (total - part)) + (b - part))
}

fn product(a: f64, b: f64) -> Interval {
    if a == 0.0 || b == 0.0 {
        return Interval::point(0.0);
    }
    let value = a * b;
    let near = rounded(value, if value.abs() < 1e-280 { f64::NAN } else { a.mul_add(b, -value) });
    near.meet(if (a > 0.0) == (b > 0.0) { Interval::NONNEGATIVE } else { Interval::NONNEGATIVE.neg() })
}

impl Interval {
    pub const ALL: Interval = Interval { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const NONNEGATIVE: Interval = Interval { low: 0.0, high: f64::INFINITY };
    pub const UNIT: Interval = Interval { low: -1.0, high: 1.0 };

    pub fn point(value: f64) -> Interval {
        Interval { low: value, high: value }
    }

    pub fn integer(n: &Int) -> Interval {
        Interval::of_ball(&Ball::integer(n.clone(), 64))
    }

    pub fn of_ball(ball: &Ball) -> Interval {
        let end = |mid: Int| {
            let is_exact = mid.bits() - mid.trailing_zeros().unwrap_or(0) <= 53 && ball.exponent.abs() < 900;
            let sign = mid.sign();
            let value = Ball { mid, radius: Int::ZERO, ..ball.clone() }.to_f64();
            match sign {
                num_bigint::Sign::NoSign => Interval::point(0.0),
                _ if is_exact && value.is_finite() => Interval::point(value),
                _ if ball.exponent < -900 => Interval::UNIT.scaled(((ball.upper_bits().max(-900)) as f64).exp2()),
                _ => Interval::near(value),
            }
        };
        end(&ball.mid - &ball.radius).hull(end(&ball.mid + &ball.radius))
    }

    fn near(value: f64) -> Interval {
        let ends = [value * (1.0 - SLACK), value * (1.0 + SLACK)];
        Interval { low: ends[0].min(ends[1]).next_down(), high: ends[0].max(ends[1]).next_up() }
    }

    fn scaled(self, factor: f64) -> Interval {
        self.mul(Interval::point(factor))
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The part of it in `other`, or else the nearest end of that.
    pub fn meet(self, other: Interval) -> Interval {
        Interval { low: self.low.clamp(other.low, other.high), high: self.high.clamp(other.low, other.high) }
    }

    pub fn is_within(self, other: Interval) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub fn excludes_zero(self) -> bool {
        self.low > 0.0 || self.high < 0.0
    }

    pub fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }

    pub fn add(self, other: Interval) -> Interval {
        Interval { low: sum(self.low, other.low).low, high: sum(self.high, other.high).high }
    }

    pub fn mul(self, other: Interval) -> Interval {
        let by = |end: f64| product(end, other.low).hull(product(end, other.high));
        by(self.low).hull(by(self.high))
    }

    pub fn abs(self) -> Interval {
        Interval { low: self.low.max(-self.high).max(0.0), high: self.high.max(-self.low) }
    }

    pub fn pow(self, exponent: u32) -> Interval {
        let raised =
            |end: f64| power(&Interval::point(end), &exponent.into(), || Interval::point(1.0), |a, b| a.mul(*b));
        let base = if exponent.is_multiple_of(2) { self.abs() } else { self };
        Interval { low: raised(base.low).low, high: raised(base.high).high }
    }

    /// Of its members other than 0.
    pub fn recip(self) -> Interval {
        let of = |end: f64| match end {
            0.0 => Interval { low: f64::MAX, high: f64::INFINITY },
            f64::INFINITY => Interval::point(0.0),
            _ => rounded(end.recip(), (-end).mul_add(end.recip(), 1.0)),
        };
        match self {
            _ if self.low >= 0.0 => Interval { low: of(self.high).low, high: of(self.low).high },
            _ if self.high <= 0.0 => self.neg().recip().neg(),
            _ => Interval::ALL,
        }
    }

    /// Its image under a rising function. Where that takes 0 or 1 to 0 or 1, it must do so exactly.
    pub fn rising(self, function: impl Fn(f64) -> f64) -> Interval {
        let at = |end: f64| match function(end) {
            value if value.is_nan() => Interval::ALL,
            value if [end, value].iter().all(|corner| [0.0, 1.0].contains(corner)) => Interval::point(value),
            value => Interval::near(value),
        };
        Interval { low: at(self.low).low, high: at(self.high).high }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::integer::Rational;

    #[test]
    fn exact_results_lie_inside() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| Rational::ratio(random.i64(-99..100), random.i64(1..50)));
            let [x, y] = [&a, &b].map(|q| Interval::of_ball(&Ball::rational(q, 80)));
            let mut pairs = vec![(x.add(y), &a + &b), (x.mul(y), &a * &b), (x.pow(3), a.pow(3))];
            pairs.extend((!a.is_zero()).then(|| (x.recip(), a.recip())));
            for (interval, exact) in pairs {
                let above = |end: f64| Ball::rational(&exact, 200).sub(&Ball::of_float(end, 200)).sign().unwrap();
                assert!(
                    above(interval.low).is_ge() && above(interval.high).is_le() && interval.high - interval.low < 1e-5
                );
            }
        }
    }
}

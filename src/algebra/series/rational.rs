//! Series over Q with one denominator for all their terms, so that a product costs no gcd for each.
//!
//! Cost: O(M(n)) for each operation, by Newton's iteration. Source: Brent and Kung, Fast algorithms for manipulating
//! formal power series, 1978.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int, Rational, exact_quotient, mul};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::{high, low};
use crate::algebra::ring::Ring;
use num_traits::Signed;

/// Shorter series, and those with so few terms, are better left to recurrences.
const LEAST_LENGTH: usize = 40;
const FEW_TERMS: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Scaled {
    pub numerators: Vec<Int>,
    pub denominator: Int,
}

impl Scaled {
    /// The series `numerators/denominator`, put in lowest terms.
    pub fn new(numerators: Vec<Int>, denominator: Int) -> Scaled {
        let common = integer::gcd_all(denominator.clone(), numerators.iter().rev()) * denominator.signum();
        let numerators = ZX.trimmed(numerators.iter().map(|c| exact_quotient(c, &common)).collect_vec());
        Scaled { numerators, denominator: exact_quotient(&denominator, &common) }
    }

    fn one() -> Scaled {
        Scaled::new(ZX.one(), Int::ONE)
    }

    /// Whether `n` terms of a function of it are found faster here.
    pub fn is_dense(&self, n: usize) -> bool {
        n >= LEAST_LENGTH && low(&self.numerators, n).iter().filter(|c| **c != Int::ZERO).nth(FEW_TERMS).is_some()
    }

    fn low(&self, n: usize) -> Scaled {
        if self.numerators.len() <= n {
            self.clone()
        } else {
            Scaled::new(self.numerators[..n].to_vec(), self.denominator.clone())
        }
    }

    fn times(&self, c: &Rational) -> Scaled {
        Scaled::new(ZX.scale(&self.numerators, c.numer()), mul(&self.denominator, c.denom()))
    }

    /// The series `self + sign*other`.
    fn plus(&self, sign: i64, other: &Scaled) -> Scaled {
        let common = integer::lcm(&self.denominator, &other.denominator);
        let part = |operand: &Scaled, sign: i64| {
            ZX.scale(&operand.numerators, &(exact_quotient(&common, &operand.denominator) * sign))
        };
        Scaled::new(ZX.add(&part(self, 1), &part(other, sign)), common)
    }

    pub fn mul(&self, other: &Scaled, n: usize) -> Scaled {
        // The zeros that a correction starts with shorten the other factor.
        let shift = ZX.valuation(&other.numerators).unwrap_or(n).min(n);
        let (a, b) = (self.low(n - shift), other.low(n));
        let product = ZX.mul_low(&a.numerators, high(&b.numerators, shift), n - shift);
        Scaled::new(ZX.shifted(&product, shift), mul(&a.denominator, &b.denominator))
    }

    fn derivative(&self) -> Scaled {
        Scaled::new(ZX.derivative(&self.numerators), self.denominator.clone())
    }

    fn integral(&self) -> Scaled {
        let needed =
            |(c, k): (&Int, u64)| k / integer::gcd_word(k, (c.magnitude() % k).iter_u64_digits().next().unwrap_or(0));
        let scale = self
            .numerators
            .iter()
            .zip(1..)
            .map(needed)
            .fold(Int::ONE, |scale, needed_scale| integer::lcm(&scale, &needed_scale.into()));
        let terms = self.numerators.iter().zip(1u64..).map(|(c, k)| mul(c, &scale) / k);
        Scaled::new([Int::ZERO].into_iter().chain(terms).collect_vec(), mul(&self.denominator, &scale))
    }

    /// Its constant term is not 0.
    pub fn inverse(&self, n: usize) -> Scaled {
        if n <= 1 {
            return Scaled::new(vec![self.denominator.clone()], self.numerators[0].clone());
        }
        let a = self.low(n);
        let known = a.inverse(n.div_ceil(2));
        known.plus(-1, &known.mul(&a.mul(&known, n).plus(-1, &Scaled::one()), n))
    }

    /// Karp and Markstein's way, which inverts the divisor to half the length.
    pub fn div(&self, other: &Scaled, n: usize) -> Scaled {
        let inverse = other.inverse(n.div_ceil(2));
        let known = inverse.mul(self, n.div_ceil(2));
        known.plus(-1, &inverse.mul(&other.mul(&known, n).plus(-1, &self.low(n)), n))
    }

    /// The first `n` terms of the logarithm of the series divided by its constant term.
    pub fn log(&self, n: usize) -> Scaled {
        self.derivative().div(self, n - 1).integral()
    }

    /// The functions from here on are for a series without a constant term.
    pub fn exp(&self, n: usize) -> Scaled {
        if n <= 1 {
            return Scaled::one();
        }
        let a = self.low(n);
        let known = a.exp(n.div_ceil(2));
        known.plus(1, &known.mul(&a.plus(-1, &known.log(n)), n))
    }

    /// `tan` where `sign` is -1, and `tanh` where it is 1.
    fn tangent(&self, sign: i64, n: usize) -> Scaled {
        let a = self.low(n);
        if n <= 3 {
            return a;
        }
        let known = a.tangent(sign, n.div_ceil(2));
        let slope = Scaled::one().plus(-sign, &known.mul(&known, n));
        known.plus(1, &slope.mul(&a.plus(-1, &known.derivative().div(&slope, n - 1).integral()), n))
    }

    /// The sine and the cosine, circular or hyperbolic as in `tangent`, from the tangent of the half.
    pub fn waves(&self, sign: i64, n: usize) -> [Scaled; 2] {
        let t = self.times(&Rational::ratio(1, 2)).tangent(sign, n);
        let twice = Scaled::one().plus(-sign, &t.mul(&t, n)).inverse(n).times(&2.into());
        [twice.mul(&t, n), twice.plus(-1, &Scaled::one())]
    }

    /// For a series that starts with 1.
    pub fn power(&self, exponent: &Rational, n: usize) -> Scaled {
        self.log(n).times(exponent).exp(n)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::poly::Polys;
    use crate::algebra::ring::Rationals;

    #[test]
    fn one_denominator_gives_what_fractions_do() {
        let (mut random, polys) = (fastrand::Rng::with_seed(1), Polys::new(Rationals));
        let fractions = |scaled: &Scaled| Rationals::over(&scaled.numerators, &scaled.denominator);
        for n in [2, 5, 16, 23] {
            let a = Scaled::new((0..n).map(|k| (random.i64(-9..9) * k.min(1) as i64).into()).collect(), 6.into());
            let (unit, third) = (a.plus(1, &Scaled::one()), Rational::ratio(-1, 3));
            assert_eq!(fractions(&a.exp(n)), polys.series_exp(&fractions(&a), n));
            assert_eq!(fractions(&unit.power(&third, n)), polys.series_power(&fractions(&unit), &third, n));
            for sign in [-1, 1] {
                let [sine, cosine] = a.waves(sign, n);
                assert_eq!(cosine.mul(&cosine, n).plus(-sign, &sine.mul(&sine, n)), Scaled::one());
                assert_eq!(sine.derivative(), cosine.mul(&a.derivative(), n - 1));
            }
        }
    }
}

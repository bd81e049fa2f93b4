//! Fractions in lowest terms. `num-rational` stores them; its arithmetic would use the slow binary gcd.

use super::gcd::{gcd, lcm};
use super::{Int, div_rem, exact_quotient, mul, pow};
use crate::algebra::budget::{self, Checked};
use crate::algebra::error::{Error, raise};
use crate::algebra::parallel;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug)]
pub struct Rational(BigRational);

impl Rational {
    pub fn new(numer: &Int, denom: &Int) -> Rational {
        if denom.is_zero() {
            raise(Error::division_by_zero())
        }
        if denom.is_one() {
            return numer.clone().into();
        }
        let common = gcd(numer, denom);
        Rational::from_coprime(exact_quotient(numer, &common), exact_quotient(denom, &common))
    }

    pub fn ratio(numer: i64, denom: i64) -> Rational {
        Rational::new(&numer.into(), &denom.into())
    }

    pub fn from_coprime(numer: Int, denom: Int) -> Rational {
        Rational(if denom.is_negative() {
            BigRational::new_raw(-numer, -denom)
        } else {
            BigRational::new_raw(numer, denom)
        })
    }

    pub fn numer(&self) -> &Int {
        self.0.numer()
    }

    pub fn denom(&self) -> &Int {
        self.0.denom()
    }

    pub fn as_integer(&self) -> Option<&Int> {
        self.denom().is_one().then(|| self.numer())
    }

    pub fn is_zero(&self) -> bool {
        self.numer().is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numer().is_one() && self.denom().is_one()
    }

    pub fn is_negative(&self) -> bool {
        self.numer().is_negative()
    }

    pub fn abs(&self) -> Rational {
        Rational::from_coprime(self.numer().abs(), self.denom().clone())
    }

    pub fn floor(&self) -> Int {
        div_rem(self.numer(), self.denom()).0
    }

    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().unwrap_or(f64::NAN)
    }

    pub fn recip(&self) -> Rational {
        if self.is_zero() {
            raise(Error::division_by_zero())
        }
        Rational::from_coprime(self.denom().clone(), self.numer().clone())
    }

    pub fn pow(&self, exponent: i64) -> Rational {
        let power = Rational::from_coprime(
            pow(self.numer(), exponent.unsigned_abs()),
            pow(self.denom(), exponent.unsigned_abs()),
        );
        if exponent < 0 { power.recip() } else { power }
    }

    /// The largest rational of which both are integer multiples.
    pub fn gcd(&self, other: &Rational) -> Rational {
        Rational::from_coprime(gcd(self.numer(), other.numer()), lcm(self.denom(), other.denom()))
    }

    /// Neighbours are added over their least common denominator, and only the whole is put in lowest terms.
    pub fn sum(terms: &[&Rational]) -> Rational {
        fn unreduced(terms: &[&Rational]) -> [Int; 2] {
            if let [only] = terms {
                return [only.numer().clone(), only.denom().clone()];
            }
            budget::check();
            let (left, right) = terms.split_at(terms.len() / 2);
            let ([a, b], [c, d]) = parallel::join(100 * terms.len(), || unreduced(left), || unreduced(right));
            if b == d {
                return [a + c, b];
            }
            // Short denominators are cheaper to multiply out than to compare.
            let common = if b.bits() + d.bits() < 2000 { Int::ONE } else { gcd(&b, &d) };
            let [first_part, other] = [&b, &d].map(|below| exact_quotient(below, &common));
            [mul(&a, &other) + mul(&c, &first_part), mul(&b, &other)]
        }
        let [top, bottom] = if terms.is_empty() { [Int::ZERO, Int::ONE] } else { unreduced(terms) };
        Rational::new(&top, &bottom)
    }

    /// The numerators over the least common denominator, and that denominator.
    pub fn common_denominator(values: &[Rational]) -> (Vec<Int>, Int) {
        let denominator = values.iter().rev().checked().fold(Int::one(), |common, value| lcm(&common, value.denom()));
        (
            values
                .iter()
                .checked()
                .map(|value| mul(value.numer(), &exact_quotient(&denominator, value.denom())))
                .collect(),
            denominator,
        )
    }
}

impl<T: Into<Int>> From<T> for Rational {
    fn from(n: T) -> Rational {
        Rational(BigRational::new_raw(n.into(), Int::one()))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Rational) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Rational {}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        mul(self.numer(), other.denom()).cmp(&mul(other.numer(), self.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Rational {
    type Output = Rational;

    /// Henrici's way: only a factor that the denominators share can cancel.
    fn add(self, other: &Rational) -> Rational {
        if self.denom().is_one() && other.denom().is_one() {
            return (self.numer() + other.numer()).into();
        }
        let shared = gcd(self.denom(), other.denom());
        let (left, right) = (exact_quotient(self.denom(), &shared), exact_quotient(other.denom(), &shared));
        let numer = mul(self.numer(), &right) + mul(other.numer(), &left);
        let common = gcd(&numer, &shared);
        Rational::from_coprime(exact_quotient(&numer, &common), mul(&left, &exact_quotient(other.denom(), &common)))
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: &Rational) -> Rational {
        self + &-other
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational::from_coprime(-self.numer(), self.denom().clone())
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: &Rational) -> Rational {
        if self.denom().is_one() && other.denom().is_one() {
            return mul(self.numer(), other.numer()).into();
        }
        let (a, b) = (Rational::new(self.numer(), other.denom()), Rational::new(other.numer(), self.denom()));
        Rational::from_coprime(mul(a.numer(), b.numer()), mul(a.denom(), b.denom()))
    }
}

impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: &Rational) -> Rational {
        Mul::mul(self, &other.recip())
    }
}

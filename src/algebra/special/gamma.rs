//! The Gamma function by Stirling's series, and Hurwitz's zeta function by Euler and Maclaurin's formula.
//!
//! Cost: O(n) products of n bits, and O(n) of Bernoulli's numbers. Source: DLMF 5.11; Johansson, Rigorous
//! high-precision computation of the Hurwitz zeta function and its derivatives, 2015.

use super::pi;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary::{exp, log, sin_cos};
use crate::algebra::budget::Checked;
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::factorial;
use crate::algebra::numbers::bernoulli::{admit_numbers, even_bernoulli_numbers};

/// The terms that are added one by one before a formula takes over.
const MOST_TERMS: f64 = 1e6;
/// The coefficients up to which a product of two series is cheaper than a logarithm.
const LONGEST_MULTIPLIED: usize = 8;

/// For a real part of at least a quarter of the precision. The error is below `2^k` times term `k`.
fn stirling(z: &Complex) -> Option<Complex> {
    let precision = z.precision();
    let main = z.sub(&Complex::integer(1, precision).over(2)).mul(&log(z)?).sub(z);
    let mut total = main.add(&log(&pi(precision).times(2))?.over(2));
    let mut power = z.recip()?;
    let square = power.pow(2);
    for (bernoulli, k) in even_bernoulli_numbers(precision as usize / 5 + 8).zip(1..) {
        let term = power.mul(&Complex::rational(&bernoulli, precision)).over(2 * k * (2 * k - 1));
        if term.upper_bits() + k < -(precision as i64) {
            return Some(total.widened(-(precision as i64), z.is_real()));
        }
        total = total.add(&term);
        power = power.mul(&square);
    }
    None
}

pub fn gamma(z: &Complex) -> Option<Complex> {
    let precision = z.precision();
    if z.radius_bits() > 0 || z.upper_bits() > 44 {
        return None;
    }
    let working = precision + 24 + z.upper_bits().max(0) as u64;
    admit_numbers(working as usize / 5);
    let z = z.with_precision(working);
    if z.re.to_f64() < -20.0 {
        let [sine, _] = sin_cos(&z.mul(&pi(working)))?;
        return pi(precision).div(&sine.mul(&gamma(&z.neg().plus(1))?));
    }
    let shift = (working as f64 / 4.0 + 8.0 - z.re.to_f64()).max(0.0) as i64;
    let rising = (0..shift).fold(Complex::integer(1, working), |product, k| product.mul(&z.plus(k)));
    Some(exp(&stirling(&z.plus(shift))?)?.div(&rising)?.with_precision(precision))
}

/// A function of `s + e`, by its first coefficients in `e`.
#[derive(Clone)]
struct Jet(Vec<Complex>);

impl Jet {
    /// The first terms of `base^-(s + e)`, as a series in `e`.
    fn power(base: &Complex, s: &Exponent, length: usize) -> Option<Jet> {
        let logarithm = if length > 1 || s.whole.is_none() { log(base)?.neg() } else { Complex::ZERO };
        let first = match s.whole {
            Some(n) => base.recip()?.pow(n),
            None => exp(&logarithm.mul(&s.ball))?,
        };
        let mut terms = vec![first];
        (1..length).for_each(|k| terms.push(terms[k - 1].mul(&logarithm).over(k)));
        Some(Jet(terms))
    }

    fn add(&mut self, other: &Jet) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, term)| *sum = sum.add(term));
    }

    fn mul(&self, other: &Jet) -> Jet {
        let coefficient = |k: usize| (0..=k).fold(Complex::ZERO, |sum, i| sum.add(&self.0[i].mul(&other.0[k - i])));
        Jet((0..self.0.len()).map(coefficient).collect_vec())
    }

    fn scaled(&self, factor: &Complex) -> Jet {
        Jet(self.0.iter().map(|c| c.mul(factor)).collect_vec())
    }

    /// Times `c + e`.
    fn times_linear(&self, c: &Complex) -> Jet {
        let below = |k: usize| k.checked_sub(1).map_or(Complex::ZERO, |k| self.0[k].clone());
        Jet((0..self.0.len()).map(|k| self.0[k].mul(c).add(&below(k))).collect_vec())
    }

    fn over_linear(&self, c: &Complex) -> Option<Jet> {
        let mut last = Complex::ZERO;
        let quotient = |term: &Complex| {
            last = term.sub(&last).div(c)?;
            Some(last.clone())
        };
        self.0.iter().map(quotient).collect_some().map(Jet)
    }
}

struct Exponent {
    ball: Complex,
    /// Its value, if that is a positive integer. Otherwise the shift `a` must be real and positive.
    whole: Option<u32>,
}

/// The first Taylor coefficients at `s` of the sum of `(a + k)^-s`; at 1, without the pole. The remainder is bounded
/// on the disc of radius 1 around `s`, and so by Cauchy is each of its coefficients.
fn hurwitz(s: &Exponent, a: &Complex, length: usize) -> Option<Vec<Complex>> {
    let precision = a.precision();
    let (size, real_part) = (s.ball.size() + 2.0, s.ball.re.to_f64() - 2.0);
    let count = (precision as f64 / 4.0 + size + 8.0 - a.re.to_f64()).max(0.0);
    if count > MOST_TERMS || s.ball.radius_bits().max(a.radius_bits()) > -1 && a.upper_bits() < 60 {
        return None;
    }
    let bernoulli_numbers = even_bernoulli_numbers((precision as f64 / 3.0 + size) as usize + 8);
    let mut total = Jet(vec![Complex::ZERO; length]);
    let is_riemann = s.whole.is_none() && length <= LONGEST_MULTIPLIED && a.plus(-1).re.is_exact_zero();
    let mut powers: Vec<Jet> = Vec::new();
    for n in (1..=count as usize).checked() {
        // In Riemann's sum only a prime needs a logarithm.
        let power = match (2..=n.isqrt()).find(|&d| is_riemann && n % d == 0) {
            Some(d) => powers[d - 1].mul(&powers[n / d - 1]),
            None => Jet::power(&a.plus(n as i64 - 1), s, length)?,
        };
        total.add(&power);
        powers.extend((is_riemann && 2 * n <= count as usize).then_some(power));
    }
    let far = a.plus(count as i64);
    let power = Jet::power(&far, s, length + usize::from(s.whole == Some(1)))?;
    total.add(&match s.whole {
        Some(1) => Jet(power.scaled(&far).0.split_off(1)),
        _ => power.scaled(&far).over_linear(&s.ball.plus(-1))?,
    });
    total.add(&power.scaled(&Complex::integer(1, precision).over(2)));
    let target = total.0[0].upper_bits().min(0) - precision as i64;
    let distance = far.re.lower_bits()? as f64;
    let mut bound = 3.0 + (1.0 - real_part) * (distance + f64::from(real_part < 1.0));
    let mut term = power.times_linear(&s.ball).scaled(&far.recip()?.over(2));
    let square = far.pow(2).recip()?;
    for (bernoulli, j) in bernoulli_numbers.zip(1..) {
        total.add(&term.scaled(&Complex::rational(&bernoulli, precision)));
        bound += 2.0 * ((size + (2 * j) as f64).log2() - std::f64::consts::TAU.log2() - distance);
        if bound < target as f64 && real_part + (2 * j) as f64 >= 2.0 {
            return Some(total.0.iter().map(|c| c.widened(target, s.ball.is_real() && a.is_real())).collect_vec());
        }
        let next = term.times_linear(&s.ball.plus(2 * j - 1)).times_linear(&s.ball.plus(2 * j));
        term = next.scaled(&square.over((2 * j + 1) * (2 * j + 2)));
    }
    None
}

fn whole(n: u32, precision: u64) -> Exponent {
    Exponent { ball: Complex::integer(n, precision), whole: Some(n) }
}

/// The derivative of this order of the digamma function.
pub fn polygamma(order: u32, z: &Complex) -> Option<Complex> {
    let working = z.precision() + 24;
    let sum = hurwitz(&whole(order + 1, working), &z.with_precision(working), 1)?.remove(0);
    Some(sum.times(factorial(order.into()) * if order.is_multiple_of(2) { -1 } else { 1 }))
}

/// The derivative of this order of Riemann's zeta function.
pub fn zeta(order: usize, s: &Complex) -> Option<Complex> {
    let cancelled = (-s.re.to_f64()).clamp(0.0, MOST_TERMS) * (s.size() + s.precision() as f64).log2();
    let working = s.precision() + 24 + cancelled as u64;
    let s = Exponent { ball: s.with_precision(working), whole: None };
    Some(hurwitz(&s, &Complex::integer(1, working), order + 1)?.pop()?.times(factorial(order as u64)))
}

pub fn zeta_of_integer(n: u32, precision: u64) -> Option<Complex> {
    hurwitz(&whole(n, precision + 16), &Complex::integer(1, precision + 16), 1)?.pop()
}

/// Stieltjes's constant of this index; that of 0 is Euler's.
pub fn stieltjes(index: usize, precision: u64) -> Option<Complex> {
    let working = precision + 24 + 8 * index as u64;
    let coefficient = hurwitz(&whole(1, working), &Complex::integer(1, working), index + 1)?.pop()?;
    Some(coefficient.times(factorial(index as u64) * if index.is_multiple_of(2) { 1 } else { -1 }))
}

pub fn euler_gamma(precision: u64) -> Complex {
    static KNOWN: Cache<u64, Complex> = Cache::new(4);
    let value = KNOWN.get(precision.next_multiple_of(64), |&bits| stieltjes(0, bits).expect("the series converges"));
    value.with_precision(precision)
}

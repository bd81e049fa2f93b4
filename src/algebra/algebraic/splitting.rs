//! Constants and elementary functions to thousands of digits, by binary splitting.
//!
//! An argument is taken apart into pieces of doubling length, each of which gives a series of short fractions. Cost:
//! O(M(n) log^2 n) for n bits. Source: Brent and Zimmermann, Modern Computer Arithmetic, 4.9.

use super::ball::Ball;
use super::complex::Complex;
use crate::algebra::integer::{self, Int, mul};
use crate::algebra::{budget, parallel};

/// `[a, p, q]`, for the term that is `a` times the product of all the `p/q` so far.
type Terms<'a> = &'a (dyn Fn(u64) -> [Int; 3] + Sync);

/// `[t, p, q]`: the sum of the terms is `t/q`, and the product of their ratios `p/q`. The last `p` is never needed.
fn split(range: std::ops::Range<u64>, terms: Terms, is_last: bool) -> [Int; 3] {
    if range.end == range.start + 1 {
        let [a, p, q] = terms(range.start);
        return [a * &p, p, q];
    }
    budget::check();
    let (middle, work) = (range.start.midpoint(range.end), 300 * (range.end - range.start) as usize);
    let ([t, p, q], [u, r, s]) =
        parallel::join(work, || split(range.start..middle, terms, false), || split(middle..range.end, terms, is_last));
    [mul(&t, &s) + mul(&p, &u), if is_last { Int::ZERO } else { mul(&p, &r) }, mul(&q, &s)]
}

/// The terms from 1 to `count`, for a series whose other terms add up to less than `2^-precision`.
fn sum(count: u64, precision: u64, terms: Terms) -> Ball {
    let [t, _, q] = split(1..count + 1, terms, true);
    Ball::integer(t, precision)
        .div(&Ball::integer(q, precision))
        .expect("no ratio has a pole")
        .widened(-(precision as i64))
}

/// The Chudnovskys' series; each term adds 47 bits.
pub fn pi(precision: u64) -> Ball {
    let working = precision + 16;
    let term = |k: u64| {
        let p = -Int::from(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
        [Int::from(k) * 545_140_134u64 + 13_591_409u64, p, Int::from(k).pow(3) * 10_939_058_860_032_000u64]
    };
    let [t, _, q] = split(1..working / 47 + 4, &term, true);
    let root = Ball::integer(10_005, working).sqrt().expect("it is positive");
    let value = root.mul(&Ball::integer(&q * 426_880, working)).div(&Ball::integer(q * 13_591_409 + t, working));
    value.expect("the sum is positive").widened(-(working as i64))
}

/// Zuniga's series, whose ratios are below 1/3888 from the third on.
fn log_of_two(precision: u64) -> Ball {
    let term = |k: u64| {
        let p = if k == 1 { 1 } else { (k - 1) * (2 * k - 3) };
        [(1794 * k - 297).into(), p.into(), Int::from((6 * k - 1) * (6 * k - 5)) * 216]
    };
    sum((precision as f64 / 11.92) as u64 + 6, precision, &term).times_power_of_two(-1)
}

/// For `abs(p/q) < 1/3`.
fn atanh(p: &Int, q: &Int, precision: u64) -> Ball {
    if *p == Int::ZERO {
        return Ball::ZERO;
    }
    let (above, below) = (mul(p, p), mul(q, q));
    let count = (precision as f64 / (integer::log2(&below) - integer::log2(&above))) as u64 + 3;
    let term = |k: u64| {
        if k == 1 { [Int::ONE, p.clone(), q.clone()] } else { [Int::ONE, &above * (2 * k - 3), &below * (2 * k - 1)] }
    };
    sum(count, precision, &term)
}

/// For a narrow positive ball.
pub fn log(x: &Ball) -> Option<Ball> {
    let precision = x.precision + 64;
    let mut twos = x.upper_bits();
    twos -= i64::from(x.times_power_of_two(-twos).to_f64() < 0.7);
    let mut rest = x.times_power_of_two(-twos).with_precision(precision);
    let mut total = if twos == 0 { Ball::ZERO } else { log_of_two(precision).mul(&Ball::integer(twos, 64)) };
    let one = Ball::integer(1, precision);
    for bits in (3..).map(|k| 1i64 << k) {
        // The logarithm of 1 + e is within e^2 of e.
        let error = rest.sub(&one);
        if error.is_exact_zero() || bits > 2 * precision as i64 || 2 * error.upper_bits() < -(precision as i64) {
            let spread = if error.is_exact_zero() {
                error
            } else {
                let bits = 2 * error.upper_bits();
                if bits >= -2 {
                    return None;
                }
                error.widened(bits)
            };
            return Some(total.add(&spread).with_precision(x.precision));
        }
        let ([near, _], unit) = (rest.centre(precision).times_power_of_two(bits).nearest_integers(), Int::ONE << bits);
        let common = integer::gcd(&(&near - &unit), &(&near + &unit));
        total = total
            .add(&atanh(&((&near - &unit) / &common), &((&near + &unit) / &common), precision).times_power_of_two(1));
        rest = rest.div(&Ball::dyadic(near, -bits, precision))?;
    }
    None
}

/// The terms that the series of `exp` needs at an argument of these bits, which are not above 0.
fn terms_of_exp(argument_bits: f64, precision: u64) -> u64 {
    let (mut count, mut gained) = (1, 0.0);
    while gained < precision as f64 + 4.0 {
        (count, gained) = (count + 1, gained - argument_bits + (count as f64).log2());
    }
    count
}

/// `exp(p/q)`, for `0 < abs(p) <= q`.
pub fn exp_of_fraction(p: &Int, q: &Int, precision: u64) -> Ball {
    let count = terms_of_exp(integer::log2(p) - integer::log2(q), precision);
    sum(count, precision, &|k| [Int::ONE, p.clone(), q * k]).add(&Ball::integer(1, precision))
}

/// `exp(c/2^bits)` or `exp(I*c/2^bits)`, for an argument below 1 in size.
fn exp_of_piece(c: &Int, bits: u64, is_imaginary: bool, precision: u64) -> Complex {
    if !is_imaginary {
        return exp_of_fraction(c, &(Int::ONE << bits), precision).into();
    }
    let (count, one) = (terms_of_exp(integer::log2(c) - bits as f64, precision), Ball::integer(1, precision));
    let square = -mul(c, c);
    let term = |k: u64| {
        if k == 1 {
            [Int::ONE, c.clone(), Int::ONE << bits]
        } else {
            [Int::ONE, square.clone(), Int::from((2 * k - 2) * (2 * k - 1)) << (2 * bits)]
        }
    };
    let sine = sum(count / 2 + 2, precision, &term);
    Complex { re: one.sub(&sine.mul(&sine)).sqrt().expect("the cosine is above 1/2"), im: sine }
}

/// `exp(z/2^bits)`, where both parts of that argument are below 1 in size.
pub fn exp(z: [Int; 2], bits: u64) -> Complex {
    let mut product = Complex::integer(1, bits);
    for (mut rest, is_imaginary) in z.into_iter().zip([false, true]) {
        let mut length = 8;
        while rest != Int::ZERO {
            length = bits.min(2 * length);
            let piece = Int::from_biguint(rest.sign(), rest.magnitude() >> (bits - length));
            rest -= &piece << (bits - length);
            if let Some(zeros) = piece.trailing_zeros() {
                product = product.mul(&exp_of_piece(&(piece >> zeros), length - zeros, is_imaginary, bits));
            }
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::super::elementary;
    use super::*;

    #[test]
    fn long_values_lie_in_short_ones_and_undo_one_another() {
        for (top, bottom) in [(2, 1), (1, 3), (1000, 7), (-22, 7), (1, 1 << 40)] {
            let at = |precision| Ball::rational(&integer::Rational::ratio(top, bottom), precision);
            let long = Complex::from(at(9000));
            for [z, short] in [[long.clone(), at(900).into()], [long.times_i(), Complex::from(at(900)).times_i()]] {
                let value = elementary::exp(&z).unwrap();
                assert!(
                    value.overlaps(&elementary::exp(&short).unwrap())
                        && value.radius_bits() < value.upper_bits() - 8900
                );
            }
            if top == 1 {
                let value = exp_of_fraction(&top.into(), &bottom.into(), 9000);
                assert!(value.overlaps(&elementary::exp(&long).unwrap().re) && value.radius_bits() < -8900);
            }
            let back = elementary::exp(&elementary::log(&long).unwrap()).unwrap();
            assert!(back.overlaps(&long) && back.radius_bits() < -8900);
        }
    }
}

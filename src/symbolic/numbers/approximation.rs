//! Decimal approximations in which every digit is right.
//!
//! The value is enclosed in a ball, at a growing precision, until both ends round to the same digits. A part that may
//! be 0, and a value close to a tie, are settled exactly.

use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::budget::Limit;
use crate::algebra::error::{Result, raise};
use crate::algebra::factor::integers::remove_powers;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::power;
use crate::symbolic::decide::{UNDECIDED_BITS, Verdict, attempt};
use crate::symbolic::polynomial::root_sum::RootSum;
use crate::symbolic::scalar::{Atom, Expr};
use num_traits::{Signed, Zero};
use std::f64::consts::{LOG2_10, LOG10_2};

/// The bits past the last digit after which a ball around a tie is no longer refined.
const TIE_BITS: i64 = 100;

/// The number `digits*10^exponent`.
struct Decimal {
    digits: Int,
    exponent: i64,
}

impl Decimal {
    /// Rounded to `count` significant digits, with halves away from 0. `None` if the ball is too wide. Where it lies
    /// close around a tie, the exact `value` says on which side.
    fn of(ball: &Ball, count: usize, value: &dyn Fn() -> Expr) -> Option<Result<Decimal>> {
        if ball.is_exact_zero() {
            return Some(Ok(Decimal { digits: Int::ZERO, exponent: 0 }));
        }
        let limit = integer::pow(&10.into(), count as u64);
        let ten = Ball::integer(10, ball.precision);
        let mut exponent = (ball.lower_bits()? as f64 * LOG10_2).floor() as i64 - count as i64;
        loop {
            let scale = power(&ten, &exponent.abs().into(), || Ball::integer(1, 0), Ball::mul);
            let scaled = if exponent < 0 { ball.mul(&scale) } else { ball.div(&scale)? };
            let [low, high] = scaled.nearest_integers();
            if low.abs().min(high.abs()) >= limit {
                exponent += 1;
                continue;
            }
            if low == high {
                return Some(Ok(Decimal { digits: low, exponent }));
            }
            let tie = Decimal { digits: (&low + &high) * 5, exponent: exponent - 1 };
            let side = (scaled.radius_bits() < -TIE_BITS).then(|| (value() - tie.value()).try_sign())?;
            return Some(side.map(|side| {
                let digits = if side.is_gt() || side.is_eq() && high.is_positive() { high } else { low };
                if digits.abs() < limit {
                    Decimal { digits, exponent }
                } else {
                    Decimal { digits: digits / 10, exponent: exponent + 1 }
                }
            }));
        }
    }

    fn value(&self) -> Expr {
        let Some(twos) = self.digits.trailing_zeros().filter(|_| self.exponent < 0) else {
            return (&self.digits * integer::pow(&10.into(), self.exponent.max(0) as u64)).into();
        };
        // Only 2 and 5 can cancel, so no gcd is needed.
        let places = self.exponent.unsigned_abs();
        let mut top = &self.digits >> twos.min(places);
        let fives = remove_powers(&mut top, &5.into()) as u64;
        let five = |exponent: u64| integer::pow(&5.into(), exponent);
        Rational::from_coprime(
            top * five(fives.saturating_sub(places)),
            five(places.saturating_sub(fives)) << places.saturating_sub(twos),
        )
        .into()
    }

    fn form(&self) -> Form {
        if self.digits.is_zero() {
            return 0.into();
        }
        let digits = integer::to_decimal(self.digits.magnitude());
        let point = digits.len() as i64 + self.exponent;
        let text = match point {
            _ if self.exponent == 0 => digits,
            -4..=0 => format!("0.{}{digits}", "0".repeat(-point as usize)),
            1.. if self.exponent < 0 => format!("{}.{}", &digits[..point as usize], &digits[point as usize..]),
            _ => format!("{}{}{}e{}", &digits[..1], if digits.len() > 1 { "." } else { "" }, &digits[1..], point - 1),
        };
        if self.digits.is_negative() { Form::Decimal(text).negated() } else { Form::Decimal(text) }
    }
}

fn spelled(re: Decimal, im: Decimal) -> (Expr, Form) {
    let unit = Expr::imaginary_unit();
    (re.value() + im.value() * &unit, re.form().plus(im.form().times(unit.form())))
}

fn constant(value: &Expr, count: usize) -> Result<(Expr, Form)> {
    let needed = (count as f64 * LOG2_10) as u64;
    let exact_part = |index: usize| match index {
        _ if value.is_evidently_real() => [value.clone(), Expr::zero()][index].clone(),
        0 => (value + value.conjugate()) / 2,
        _ => (value - value.conjugate()) / Expr::imaginary_unit() / 2,
    };
    let mut spare = 40;
    let mut verdicts = [None, None];
    loop {
        if let Some(z) = value.enclose(needed + spare, &[]) {
            let mut part = |index: usize, ball: &Ball| {
                let is_in_doubt = ball.sign().is_none() && spare > 100;
                let is_zero =
                    is_in_doubt && *verdicts[index].get_or_insert_with(|| exact_part(index).verdict()) == Verdict::Zero;
                Decimal::of(if is_zero { &Ball::ZERO } else { ball }, count, &|| exact_part(index))
            };
            if let (Some(re), Some(im)) = (part(0, &z.re).transpose()?, part(1, &z.im).transpose()?) {
                return Ok(spelled(re, im));
            }
        }
        let is_hopeless = spare > UNDECIDED_BITS + 4 * value.form().height()
            && (!value.is_algebraic_number() || verdicts.contains(&Some(Verdict::Unknown)));
        ensure!(
            !is_hopeless,
            Unsupported,
            "cannot approximate {value}: a part of it is too large, is 0 to thousands of digits, or lies on a branch \
             cut"
        );
        spare *= 4;
    }
}

/// The value that the decimals spell, and the decimals. In a polynomial each coefficient is approximated.
pub fn approximate(value: &Expr, count: usize) -> Result<(Expr, Form)> {
    Limit::Digits.admit(count.saturating_mul(10));
    let value = &if value.is_constant() { value.clone() } else { value.normal() };
    let Some(&symbol) = value.symbols().first() else { return constant(value, count) };
    let has_root_sums = value.atoms().iter().any(Atom::is::<RootSum>);
    ensure!(
        value.is_polynomial_in(symbol) && !has_root_sums,
        Type,
        "cannot approximate {value}: {symbol:?} has no value"
    );
    let mut total = Expr::zero();
    let mut terms = Vec::new();
    for (exponent, c) in value.collected(symbol) {
        let (c, form) = if c.is_one() { (c, 1.into()) } else { approximate(&c, count)? };
        total = total + c * symbol.expr().pow(exponent.into());
        terms.push(form.times(symbol.expr().form().power(exponent)));
    }
    Ok((total, Form::sum(terms)))
}

/// The same from a ball alone; `None` if that does not settle every digit.
pub fn decimals(z: &Complex, count: usize) -> Option<(Expr, Form)> {
    let at_a_tie = || raise(error!(Unsupported, "the value is not known exactly"));
    let part = |ball: &Ball| attempt(|| Decimal::of(ball, count, &at_a_tie))??.ok();
    Some(spelled(part(&z.re)?, part(&z.im)?))
}

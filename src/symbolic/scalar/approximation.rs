//! Decimal approximations in which every digit is right.

use super::numeric::UNDECIDED_BITS;
use super::{Expr, Kind};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::budget::Limit;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::power;
use num_traits::{Signed, Zero};
use std::f64::consts::{LOG2_10, LOG10_2};

/// `digits*10^exponent`
struct Decimal {
    digits: Int,
    exponent: i64,
}

impl Decimal {
    /// Rounded to `count` significant digits, if the ball decides them. Within `tie_bits` of a tie, either side does.
    fn of(ball: &Ball, count: usize, tie_bits: i64) -> Option<Decimal> {
        if ball.is_exact_zero() {
            return Some(Decimal { digits: Int::ZERO, exponent: 0 });
        }
        let (limit, ten) = (integer::pow(&10.into(), count as u64), Ball::integer(10, ball.precision));
        let mut exponent = (ball.lower_bits()? as f64 * LOG10_2).floor() as i64 - count as i64;
        loop {
            let scale = power(&ten, &exponent.abs().into(), || Ball::integer(1, 0), Ball::mul);
            let scaled = if exponent < 0 { ball.mul(&scale) } else { ball.div(&scale)? };
            let [low, high] = scaled.nearest_integers();
            let digits = if high.is_positive() { high.clone() } else { low.clone() };
            if digits.abs() < limit {
                return (low == high || scaled.radius_bits() < -tie_bits).then_some(Decimal { digits, exponent });
            }
            exponent += 1;
        }
    }

    fn value(&self) -> Expr {
        (&Rational::from(self.digits.clone()) * &Rational::from(10).pow(self.exponent)).into()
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

fn constant(value: &Expr, count: usize) -> Result<(Expr, Form)> {
    let needed = (count as f64 * LOG2_10) as u64;
    let (mut spare, mut vanishes) = (40, [None, None]);
    loop {
        if let Some(z) = value.enclose(needed + spare, &[]) {
            let mut part = |index: usize, ball: &Ball| {
                let is_zero = || (value.conjugate() + value * [1, -1][index]).is_zero();
                let is_zero = ball.sign().is_none() && spare > 100 && *vanishes[index].get_or_insert_with(is_zero);
                Decimal::of(if is_zero { &Ball::ZERO } else { ball }, count, 200)
            };
            if let (Some(re), Some(im)) = (part(0, &z.re), part(1, &z.im)) {
                let unit = Expr::imaginary_unit();
                return Ok((re.value() + im.value() * &unit, re.form().plus(im.form().times(unit.form()))));
            }
        }
        let is_hopeless = spare > UNDECIDED_BITS + 4 * value.form().height() && !value.is_algebraic_number();
        ensure!(
            !is_hopeless,
            Unsupported,
            "cannot approximate {value}: a part of it is 0 to thousands of digits, or lies on a branch cut"
        );
        spare *= 4;
    }
}

/// The value that the decimals spell, and the decimals. In a polynomial each coefficient is approximated.
pub fn approximate(value: &Expr, count: usize) -> Result<(Expr, Form)> {
    Limit::Digits.admit(count.saturating_mul(10));
    let Some(&symbol) = value.symbols().first() else { return constant(value, count) };
    let has_root_sums = value.atoms().iter().any(|atom| matches!(atom.kind(), Kind::RootSum { .. }));
    ensure!(
        value.is_polynomial_in(symbol) && !has_root_sums,
        Type,
        "cannot approximate {value}: {symbol:?} has no value"
    );
    let (mut total, mut terms) = (Expr::zero(), Vec::new());
    for (exponent, c) in value.collected(symbol) {
        let (c, form) = if c.is_one() { (c, 1.into()) } else { approximate(&c, count)? };
        total = total + c * symbol.expr().pow(exponent.into());
        terms.push(form.times(symbol.expr().form().power(exponent)));
    }
    Ok((total, Form::sum(terms)))
}

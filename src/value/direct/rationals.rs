//! Integers and fractions.

use super::Operand;
use crate::algebra::integer::{self, Int, Rational};
use crate::symbolic::modular::Modulus;
use crate::syntax::ast::Operator;
use crate::value::arithmetic::exactly;
use num_traits::{ToPrimitive, Zero};

/// `None` unless the result is an integer of one word too. It holds under any `mod`, but for a quotient.
#[inline(always)]
pub fn on_words(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide if a.checked_rem(b)? == 0 => Some(a / b),
        Operator::Remainder => a.checked_rem_euclid(b),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

pub fn on_integers(operator: Operator, a: &Int, b: &Int, ambient: &Modulus) -> Option<Operand> {
    Some(match operator {
        Operator::Divide | Operator::Remainder if b.is_zero() => return None,
        Operator::Remainder if *b < Int::ZERO => integer::modulo(a, &-b).into(),
        Operator::Remainder => integer::modulo(a, b).into(),
        _ if !ambient.is_plain() => exactly(operator, a, b, ambient)?.into(),
        Operator::Add => (a + b).into(),
        Operator::Subtract => (a - b).into(),
        Operator::Divide => Rational::new(a, b).into(),
        Operator::Power if *b == Int::from(2) => integer::mul(a, a).into(),
        Operator::Power if a.bits() > 1 => integer::pow(a, b.to_u32()?.into()).into(),
        Operator::Power => return None,
        _ => integer::mul(a, b).into(),
    })
}

pub fn on_fractions(operator: Operator, a: &Rational, b: &Rational) -> Option<Operand> {
    Some(match operator {
        Operator::Add => (a + b).into(),
        Operator::Subtract => (a - b).into(),
        Operator::Multiply => (a * b).into(),
        Operator::Divide if !b.is_zero() => (a / b).into(),
        Operator::Power => a.pow(b.as_integer()?.to_i32()?.into()).into(),
        _ => return None,
    })
}

//! Integers of up to four words, held in place. A product of two residues of 38 digits fits, and needs no vector.
//!
//! The remainder is Knuth's algorithm D for a divisor of two words (The Art of Computer Programming, 4.3.1).

use super::{Number, Operand};
use crate::algebra::integer::{Int, gcd_of_two_words};
use crate::syntax::ast::Operator;
use num_traits::Signed;
use std::rc::Rc;

/// The high half and the low half of a natural number. Pairs compare as the numbers do.
type Halves = (u128, u128);

#[derive(Clone, Copy)]
pub struct Wide {
    is_negative: bool,
    size: Halves,
}

fn sum(a: Halves, b: Halves) -> Option<Halves> {
    let (low, carry) = a.1.overflowing_add(b.1);
    Some((a.0.checked_add(b.0)?.checked_add(carry.into())?, low))
}

/// Needs `a >= b`.
fn difference(a: Halves, b: Halves) -> Halves {
    let (low, borrow) = a.1.overflowing_sub(b.1);
    (a.0 - b.0 - u128::from(borrow), low)
}

fn product(a: u128, b: u128) -> Halves {
    let (low, high) = a.carrying_mul(b, 0);
    (high, low)
}

/// `(rest*2^64 + digit) % m`, where `rest < m` and the top bit of `m` is set. The guess is at most 2 too large.
fn with_next_digit(rest: u128, digit: u64, m: u128) -> u128 {
    let whole = (rest >> 64, rest << 64 | u128::from(digit));
    let guess = (rest / (m >> 64)).min(u64::MAX.into());
    let mut multiple = product(guess, m);
    while multiple > whole {
        multiple = difference(multiple, (0, m));
    }
    difference(whole, multiple).1
}

fn remainder((high, low): Halves, m: u128) -> u128 {
    if high == 0 {
        return low % m;
    }
    let shift = m.leading_zeros();
    let rest = (if high < m { high } else { high % m }) << shift | low.unbounded_shr(128 - shift);
    let rest = with_next_digit(rest, (low << shift >> 64) as u64, m << shift);
    with_next_digit(rest, (low << shift) as u64, m << shift) >> shift
}

impl Wide {
    fn of(operand: &Operand) -> Option<Wide> {
        match (operand, operand.as_number()) {
            (Operand::Word(n), _) => Some(Wide { is_negative: *n < 0, size: (0, n.unsigned_abs().into()) }),
            (_, Some(Number::Wide(n))) => Some(*n),
            _ => {
                let n = operand.integer()?;
                Some(Wide { is_negative: n.is_negative(), size: (0, n.magnitude().try_into().ok()?) })
            }
        }
    }

    /// Its size, if that fits two words.
    fn short(self) -> Option<u128> {
        (self.size.0 == 0).then_some(self.size.1)
    }

    pub(super) fn integer(self) -> Int {
        let size = (Int::from(self.size.0) << 128u8) + self.size.1;
        if self.is_negative { -size } else { size }
    }

    fn operand(self) -> Operand {
        let signed = self.short().and_then(|size| i128::try_from(size).ok());
        match signed.and_then(|size| i64::try_from(if self.is_negative { -size } else { size }).ok()) {
            Some(word) => Operand::Word(word),
            None => Operand::Number(Rc::new(Number::Wide(self))),
        }
    }

    fn plus(self, other: Wide) -> Option<Wide> {
        let [smaller, larger] = if self.size < other.size { [self, other] } else { [other, self] };
        let size = if self.is_negative == other.is_negative {
            sum(larger.size, smaller.size)?
        } else {
            difference(larger.size, smaller.size)
        };
        Some(Wide { size, ..larger })
    }

    fn times(self, other: Wide) -> Option<Wide> {
        Some(Wide { is_negative: self.is_negative != other.is_negative, size: product(self.short()?, other.short()?) })
    }
}

/// For plain integers outside any `mod`. `None` unless the operands and the result are short enough.
pub fn on_wide_integers(operator: Operator, a: &Operand, b: &Operand) -> Option<Operand> {
    let (left, right) = (Wide::of(a)?, Wide::of(b)?);
    let result = match operator {
        Operator::Add => left.plus(right)?,
        Operator::Subtract => left.plus(Wide { is_negative: !right.is_negative, ..right })?,
        Operator::Multiply => left.times(right)?,
        Operator::Power if b.as_word() == Some(2) => left.times(left)?,
        Operator::Remainder => {
            let m = right.short().filter(|&m| m > 0)?;
            let rest = remainder(left.size, m);
            Wide { is_negative: false, size: (0, if left.is_negative && rest > 0 { m - rest } else { rest }) }
        }
        _ => return None,
    };
    Some(result.operand())
}

/// `None` unless both are integers of two words.
pub fn short_gcd(a: &Operand, b: &Operand) -> Option<Operand> {
    let size = gcd_of_two_words(Wide::of(a)?.short()?, Wide::of(b)?.short()?);
    Some(Wide { is_negative: false, size: (0, size) }.operand())
}

//! Sets of signs, and their arithmetic.

use std::cmp::Ordering;

/// The signs that a value may have.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Signs {
    pub negative: bool,
    pub zero: bool,
    pub positive: bool,
}

impl From<Ordering> for Signs {
    fn from(sign: Ordering) -> Signs {
        Signs { negative: sign.is_lt(), zero: sign.is_eq(), positive: sign.is_gt() }
    }
}

impl Signs {
    pub const ANY: Signs = Signs { negative: true, zero: true, positive: true };
    pub const POSITIVE: Signs = Signs { negative: false, zero: false, positive: true };
    pub const NEGATIVE: Signs = Signs { negative: true, zero: false, positive: false };

    pub fn times(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative && other.positive || self.positive && other.negative,
            zero: self.zero || other.zero,
            positive: self.positive && other.positive || self.negative && other.negative,
        }
    }

    pub fn plus(self, other: Signs) -> Signs {
        let (negative, positive) = (self.negative || other.negative, self.positive || other.positive);
        Signs { negative, zero: self.zero && other.zero || negative && positive, positive }
    }

    pub fn power(self, exponent: usize) -> Signs {
        match exponent {
            0 => Signs::POSITIVE,
            _ if exponent % 2 == 1 => self,
            _ => Signs { negative: false, zero: self.zero, positive: self.positive || self.negative },
        }
    }

    /// The signs that are in both sets.
    pub fn and(self, other: Signs) -> Signs {
        Signs {
            negative: self.negative && other.negative,
            zero: self.zero && other.zero,
            positive: self.positive && other.positive,
        }
    }

    pub fn complement(self) -> Signs {
        Signs { negative: !self.negative, zero: !self.zero, positive: !self.positive }
    }

    pub fn has(self, sign: Ordering) -> bool {
        self.and(sign.into()) == sign.into()
    }

    pub fn is_strict(self) -> bool {
        self == Signs::POSITIVE || self == Signs::NEGATIVE
    }
}

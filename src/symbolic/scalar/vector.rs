//! Many scalars, stored so that the rings of the engine can take them without conversion.

use super::Expr;
use crate::algebra::budget::{Checked, copied};
use crate::algebra::integer::{self, Int, Rational};
use num_traits::{One, Zero};
use std::borrow::Cow;
use std::ops::Range;

/// The denominator of `Scaled` is positive. Zeros at the end are kept.
#[derive(Debug)]
pub enum Vector {
    Words(Vec<u64>),
    /// Numerators over one positive denominator.
    Scaled(Vec<Int>, Int),
    General(Vec<Expr>),
}

impl Clone for Vector {
    fn clone(&self) -> Vector {
        match self {
            Vector::Words(words) => Vector::Words(copied(words)),
            Vector::Scaled(numerators, denominator) => Vector::Scaled(copied(numerators), denominator.clone()),
            Vector::General(exprs) => Vector::General(copied(exprs)),
        }
    }
}

impl Vector {
    pub fn integers(values: Vec<Int>) -> Vector {
        Vector::Scaled(values, Int::ONE)
    }

    /// With the factor that the denominator shares with all the numerators cancelled.
    pub fn in_lowest_terms(numerators: Vec<Int>, denominator: Int) -> Vector {
        let common =
            integer::gcd_all(denominator.clone(), numerators.iter().rev()) * num_traits::Signed::signum(&denominator);
        if common.is_one() {
            return Vector::Scaled(numerators, denominator);
        }
        Vector::Scaled(numerators.iter().map(|c| integer::exact_quotient(c, &common)).collect(), denominator / common)
    }

    pub fn len(&self) -> usize {
        match self {
            Vector::Words(words) => words.len(),
            Vector::Scaled(numerators, _) => numerators.len(),
            Vector::General(exprs) => exprs.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// 0 past the end.
    pub fn get(&self, index: usize) -> Expr {
        match self {
            _ if index >= self.len() => Expr::zero(),
            Vector::Words(words) => words[index].into(),
            Vector::Scaled(numerators, denominator) => Rational::new(&numerators[index], denominator).into(),
            Vector::General(exprs) => exprs[index].clone(),
        }
    }

    pub fn is_zero_at(&self, index: usize) -> bool {
        match self {
            Vector::Words(words) => words[index] == 0,
            Vector::Scaled(numerators, _) => numerators[index].is_zero(),
            Vector::General(exprs) => exprs[index].is_zero(),
        }
    }

    /// Cut to its own length.
    pub fn slice(&self, range: Range<usize>) -> Vector {
        let range = range.start.min(range.end).min(self.len())..range.end.min(self.len());
        match self {
            Vector::Words(words) => Vector::Words(words[range].to_vec()),
            Vector::Scaled(numerators, denominator) => {
                Vector::in_lowest_terms(copied(&numerators[range]), denominator.clone())
            }
            Vector::General(exprs) => Vector::General(copied(&exprs[range])),
        }
    }

    /// Without zeros at the end.
    pub fn trimmed(self) -> Vector {
        let length = (0..self.len()).rfind(|&index| !self.is_zero_at(index)).map_or(0, |last| last + 1);
        if length == self.len() { self } else { self.slice(0..length) }
    }

    pub fn exprs(&self) -> Vec<Expr> {
        (0..self.len()).checked().map(|index| self.get(index)).collect()
    }

    pub fn is_packed(&self) -> bool {
        !matches!(self, Vector::General(_))
    }

    pub fn is_numeric(&self) -> bool {
        if let Vector::General(exprs) = self { exprs.iter().all(|expr| expr.as_rational().is_some()) } else { true }
    }

    /// For a numeric vector.
    pub fn rationals(&self) -> Vec<Rational> {
        let rational = |index: usize| self.get(index).as_rational().expect("the vector is numeric").clone();
        (0..self.len()).checked().map(rational).collect()
    }

    /// For a numeric vector: numerators, and their common denominator.
    pub fn scaled(&self) -> (Cow<'_, [Int]>, Int) {
        match self {
            Vector::Words(words) => (words.iter().map(|&word| word.into()).collect(), Int::ONE),
            Vector::Scaled(numerators, denominator) => (numerators.into(), denominator.clone()),
            Vector::General(_) => {
                let (numerators, denominator) = Rational::common_denominator(&self.rationals());
                (numerators.into(), denominator)
            }
        }
    }
}

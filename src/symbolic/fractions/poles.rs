//! A rational function as its polynomial part and its poles.

use crate::symbolic::scalar::Expr;

/// `polynomial`, plus `numerators[j]/factor^(j + 1)` for each pole, with numerators of lower degree than their factor.
pub struct PartialFractions {
    pub polynomial: Expr,
    pub poles: Vec<Pole>,
}

pub struct Pole {
    pub factor: Expr,
    pub numerators: Vec<Expr>,
}

impl Pole {
    pub fn value(&self) -> Expr {
        self.numerators.iter().rev().fold(Expr::zero(), |inner, numerator| (inner + numerator) / &self.factor)
    }
}

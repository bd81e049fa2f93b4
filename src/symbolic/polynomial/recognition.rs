//! A scalar that is used as a polynomial: what only looks like a denominator, a function or a leading term goes.

use crate::algebra::error::Result;
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::decide::{attempt, have_no_relations};
use crate::symbolic::scalar::{Expr, Symbol};

impl Expr {
    /// The same value, with `x` in no function if a relation removes them all.
    pub fn rational_in(&self, x: Symbol) -> Option<Expr> {
        if self.is_rational_in(x) {
            return Some(self.clone());
        }
        self.through_tower().filter(|f| f.is_rational_in(x))
    }

    fn through_tower(&self) -> Option<Expr> {
        (!self.has_only_symbols()).then(|| attempt(|| Tower::lift(&[self], Purpose::Field).1[0].restored()))?
    }

    /// The same value, as a polynomial in `x` whose leading coefficient is not 0.
    pub fn polynomial_in(&self, x: Symbol) -> Result<Expr> {
        let simpler = (!self.is_polynomial_in(x)).then(|| self.through_tower()).flatten();
        let mut f = simpler.filter(|f| f.is_polynomial_in(x)).unwrap_or_else(|| self.clone());
        f.require_polynomial_in(x)?;
        while !f.is_zero() && !have_no_relations(f.atoms()) && f.leading_coefficient(x).vanishes()? {
            f = &f - f.leading_coefficient(x) * x.expr().pow(f.degree(x).unwrap_or(0) as i64);
        }
        Ok(f)
    }
}

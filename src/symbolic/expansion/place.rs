//! Where a series is taken.

use crate::algebra::form::Form;
use crate::symbolic::scalar::{Expr, Symbol};

/// Its local variable is positive: `x - point`, or at infinity (`None`) `1/x` or `-1/x`.
#[derive(Clone, PartialEq)]
pub struct Place {
    pub x: Symbol,
    pub point: Option<Expr>,
    /// -1 at minus infinity, else 1.
    pub sign: i64,
    /// The terms of a series are in powers of `t`, this root of the local variable.
    pub(super) ramification: i64,
}

impl Place {
    pub fn new(x: Symbol, point: Option<Expr>) -> Place {
        Place { x, point, sign: 1, ramification: 1 }
    }

    pub fn origin(x: Symbol) -> Place {
        Place::new(x, Some(Expr::zero()))
    }

    pub fn infinite(x: Symbol, sign: i64) -> Place {
        Place { sign, ..Place::new(x, None) }
    }

    pub fn unramified(&self) -> Place {
        Place { ramification: 1, ..self.clone() }
    }

    /// The local variable is this to the power `direction`.
    fn base(&self) -> Expr {
        self.point.as_ref().map_or_else(|| self.x.expr() * self.sign, |point| self.x.expr() - point)
    }

    pub(super) fn direction(&self) -> i64 {
        if self.point.is_some() { 1 } else { -1 }
    }

    pub fn local(&self) -> Expr {
        self.base().pow(self.direction())
    }

    /// The greatest whole power of the local variable that is not above this power of `t`.
    pub fn whole_power(&self, exponent: i64) -> i64 {
        exponent.div_euclid(self.ramification)
    }

    /// The logarithm of the local variable `t`.
    pub fn logarithm(&self) -> Expr {
        self.base().log() * self.direction() / self.ramification
    }

    /// A power of the local variable `t`.
    pub fn power(&self, exponent: &Expr) -> Expr {
        self.base().power(&(exponent * self.direction() / self.ramification))
    }

    /// `t^exponent` as a sign, and a form without it.
    pub(super) fn power_form(&self, exponent: &Expr) -> (i64, Form) {
        let exponent = exponent * self.direction() / self.ramification;
        match exponent.as_integer() {
            Some(k) if self.sign < 0 => (if k.bit(0) { -1 } else { 1 }, Form::from(self.x).power(k)),
            None if exponent == Expr::ratio(1, 2) && (self.point.is_some() || self.ramification > 1) => {
                (1, Form::Call("sqrt", vec![self.base().form()]))
            }
            _ => (1, self.base().form().power(&exponent)),
        }
    }

    pub fn point_form(&self) -> Form {
        self.point.as_ref().map_or(Form::from(self.sign).times(Form::symbol("inf")), Expr::form)
    }
}

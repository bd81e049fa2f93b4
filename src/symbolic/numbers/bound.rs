//! An end of an interval of the real line.

use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::symbolic::scalar::{Expr, Symbol};
use std::cmp::Ordering;

#[derive(Clone)]
pub enum Bound {
    Finite(Expr),
    /// Its sign, 1 or -1.
    Infinite(i64),
}

impl Bound {
    pub fn finite(&self) -> Option<Expr> {
        if let Bound::Finite(point) = self { Some(point.clone()) } else { None }
    }

    /// With a symbol for infinity, so that it can stand in a list of scalars.
    pub fn as_scalar(&self) -> Expr {
        match self {
            Bound::Finite(point) => point.clone(),
            Bound::Infinite(sign) => Symbol::new("#infinity").expr() * *sign,
        }
    }

    /// Undoes `as_scalar`.
    pub fn of_scalar(end: &Expr) -> Bound {
        match end.depends_on(Symbol::new("#infinity")) {
            true => Bound::Infinite(if end.leads_negative() { -1 } else { 1 }),
            false => Bound::Finite(end.clone()),
        }
    }

    pub fn constant(&self) -> Option<Expr> {
        self.finite().filter(Expr::is_constant)
    }

    /// What a polynomial is there, or at infinity what it is up to a positive power of the distance.
    pub fn leading(&self, p: &Expr, x: Symbol) -> Expr {
        match self {
            Bound::Finite(point) => p.subs(x, point),
            Bound::Infinite(sign) => p.leading_coefficient(x) * Expr::from(*sign).pow(p.degree(x).unwrap_or(0) as i64),
        }
    }

    pub fn form(&self) -> Form {
        match self {
            Bound::Finite(point) => point.form(),
            Bound::Infinite(sign) => Form::from(*sign).times(Form::symbol("inf")),
        }
    }

    pub fn equals(&self, other: &Bound) -> Result<bool> {
        match (self, other) {
            (Bound::Finite(a), Bound::Finite(b)) => a.equals(b),
            (Bound::Infinite(a), Bound::Infinite(b)) => Ok(a == b),
            _ => Ok(false),
        }
    }

    pub fn compare(&self, point: &Expr) -> Result<Ordering> {
        match self {
            Bound::Infinite(sign) => Ok(sign.cmp(&0)),
            Bound::Finite(end) if end.is_constant() => (end - point).try_sign(),
            Bound::Finite(end) => bail!(Unsupported, "whether the pole at {point} is on the path depends on {end}"),
        }
    }
}

//! Numbers as a program computes with them: integers, fractions, residues and elements of quadratic fields do their
//! arithmetic here, with no general scalar. A word needs no allocation.
//!
//! Each operation gives what `arithmetic::operate` would, or else `None`, and the caller then takes that general way.
//! So errors, counts and shapes all belong to the general way.

mod quadratic;
mod rationals;
mod residues;
#[cfg(test)]
mod tests;
mod wide;

use super::List;
use super::{Scalar, Value};
use crate::algebra::integer::{Int, Rational};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Vector;
use crate::syntax::ast::Operator;
use num_traits::ToPrimitive;
use quadratic::Quadratic;
pub use rationals::on_words;
use residues::Residue;
pub use residues::{Quotient, on_word_residues};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;
pub use wide::{on_wide_integers, short_gcd};

/// A value as the interpreter holds it. A plain integer that fits a word is always a `Word`.
///
/// The tag fills a word, since a copy of the bytes around a shorter one stalls the processor.
#[derive(Clone)]
#[repr(u64)]
pub enum Operand {
    Nothing,
    Truth(bool),
    Word(i64),
    /// A residue that fits a word.
    Residue(u64, Rc<Quotient>),
    Number(Rc<Number>),
    Boxed(Rc<Value>),
}

#[derive(Clone)]
pub enum Number {
    Integer(Int),
    Wide(wide::Wide),
    /// It is no integer.
    Fraction(Rational),
    Residue(Residue, Rc<Quotient>),
    /// It is not rational.
    Quadratic(Quadratic),
}

impl From<Value> for Operand {
    fn from(value: Value) -> Operand {
        match value {
            Value::Nothing => Operand::Nothing,
            Value::Boolean(truth) => Operand::Truth(truth),
            _ => value.as_small().map_or_else(|| Operand::Boxed(Rc::new(value)), Operand::Word),
        }
    }
}

impl From<&Value> for Operand {
    fn from(value: &Value) -> Operand {
        value.as_small().map_or_else(|| value.clone().into(), Operand::Word)
    }
}

impl From<Expr> for Operand {
    fn from(expr: Expr) -> Operand {
        Value::from(expr).into()
    }
}

impl From<Int> for Operand {
    fn from(n: Int) -> Operand {
        n.to_i64().map_or_else(|| Operand::Number(Rc::new(Number::Integer(n))), Operand::Word)
    }
}

impl From<Rational> for Operand {
    fn from(q: Rational) -> Operand {
        match q.as_integer() {
            Some(n) => n.clone().into(),
            None => Operand::Number(Rc::new(Number::Fraction(q))),
        }
    }
}

impl From<Operand> for Value {
    fn from(operand: Operand) -> Value {
        match operand {
            Operand::Nothing => Value::Nothing,
            Operand::Truth(truth) => truth.into(),
            Operand::Word(n) => Expr::from(n).into(),
            Operand::Residue(word, quotient) => quotient.value(&Residue::Word(word)),
            Operand::Number(number) => match Rc::unwrap_or_clone(number) {
                Number::Integer(n) => Expr::from(n).into(),
                Number::Wide(n) => Expr::from(n.integer()).into(),
                Number::Fraction(q) => Expr::from(q).into(),
                Number::Residue(residue, quotient) => quotient.value(&residue),
                Number::Quadratic(quadratic) => quadratic.expr().into(),
            },
            Operand::Boxed(value) => Rc::unwrap_or_clone(value),
        }
    }
}

impl Operand {
    pub fn value(&self) -> Cow<'_, Value> {
        match self {
            Operand::Boxed(value) => Cow::Borrowed(value),
            direct => Cow::Owned(direct.clone().into()),
        }
    }

    pub fn as_boxed(&self) -> Option<&Value> {
        if let Operand::Boxed(value) = self { Some(value) } else { None }
    }

    pub fn as_word(&self) -> Option<i64> {
        if let Operand::Word(n) = self { Some(*n) } else { None }
    }

    /// Whether it is a number in one of the direct forms.
    pub fn is_number(&self) -> bool {
        matches!(self, Operand::Word(_) | Operand::Residue(..) | Operand::Number(_))
    }

    fn as_number(&self) -> Option<&Number> {
        if let Operand::Number(number) = self { Some(number) } else { None }
    }

    /// A boxed scalar that is no count.
    fn as_scalar(&self) -> Option<&Scalar> {
        if let Some(Value::Scalar(scalar @ Scalar { is_count: false, .. })) = self.as_boxed() {
            Some(scalar)
        } else {
            None
        }
    }

    fn as_plain_expr(&self) -> Option<&Expr> {
        self.as_scalar().filter(|scalar| scalar.modulus.is_plain()).map(|scalar| &scalar.expr)
    }

    /// The integer, if it is a plain one.
    pub fn integer(&self) -> Option<Cow<'_, Int>> {
        match (self, self.as_number()) {
            (Operand::Word(n), _) => Some(Cow::Owned((*n).into())),
            (_, Some(Number::Integer(n))) => Some(Cow::Borrowed(n)),
            (_, Some(Number::Wide(n))) => Some(Cow::Owned(n.integer())),
            _ => self.as_plain_expr()?.as_integer().map(Cow::Borrowed),
        }
    }

    /// The rational number, if it is a plain one.
    pub fn rational(&self) -> Option<Cow<'_, Rational>> {
        match (self.as_number(), self.as_plain_expr()) {
            (Some(Number::Fraction(q)), _) => Some(Cow::Borrowed(q)),
            (_, Some(expr)) => expr.as_rational().map(Cow::Borrowed),
            _ => Some(Cow::Owned(self.integer()?.into_owned().into())),
        }
    }
}

impl Value {
    /// A long list of natural numbers is packed.
    pub fn list_of_operands(items: Vec<Operand>) -> Value {
        const SHORTEST_PACKED: usize = 1000;
        let natural = |item: &Operand| u64::try_from(item.as_word()?).ok();
        match (items.len() >= SHORTEST_PACKED).then(|| items.iter().map(natural).collect()) {
            Some(Some(words)) => {
                Value::List(Arc::new(List::of_integers(Arc::new(Vector::Words(words)), &Modulus::PLAIN)))
            }
            _ => Value::list(items),
        }
    }
}

/// `ambient` is the modulus of the `mod` around the operation.
pub fn operate(operator: Operator, a: &Operand, b: &Operand, ambient: &Modulus) -> Option<Operand> {
    if let Some(quotient) = a.quotient().or_else(|| b.quotient()) {
        let is_at_home = ambient.is_plain() || *ambient == quotient.modulus;
        return if is_at_home { quotient.operate(operator, a, b) } else { None };
    }
    if let Some((m, n)) = a.integer().zip(b.integer()) {
        return rationals::on_integers(operator, &m, &n, ambient).or_else(|| {
            let is_modular_power = operator == Operator::Power && ambient.relation().is_none();
            if is_modular_power { Quotient::of(ambient)?.operate(operator, a, b) } else { None }
        });
    }
    if !ambient.is_plain() {
        return None;
    }
    match (a.rational(), b.rational()) {
        (Some(p), Some(q)) => rationals::on_fractions(operator, &p, &q),
        _ => quadratic::operate(operator, a, b),
    }
}

/// The order of two plain rational numbers.
pub fn order(a: &Operand, b: &Operand) -> Option<Ordering> {
    match (a.integer(), b.integer()) {
        (Some(m), Some(n)) => Some(m.cmp(&n)),
        _ => Some(a.rational()?.cmp(&b.rational()?)),
    }
}

/// Whether two numbers are equal, outside any `mod`.
pub fn are_equal(a: &Operand, b: &Operand) -> Option<bool> {
    match a.quotient().or_else(|| b.quotient()) {
        Some(quotient) => Some(quotient.residue(a)? == quotient.residue(b)?),
        None => order(a, b).map(Ordering::is_eq),
    }
}

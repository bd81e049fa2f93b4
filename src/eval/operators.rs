//! `+ - * / % ^` on two operands: directly for numbers, and otherwise in the general way, with its working.

use super::{Interpreter, StepMode, modular};
use crate::algebra::error::Result;
use crate::algebra::method::Request;
use crate::builtins::context::{Context, Provisos};
use crate::builtins::on_index::floor;
use crate::symbolic::expansion::approximants;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::Operator;
use crate::syntax::resolved::Binds;
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::direct::{self, Operand};
use crate::value::{Value, arithmetic, matrix_arithmetic};
use std::cmp::Ordering;

impl Interpreter<'_> {
    #[inline(always)]
    pub(super) fn operate(&mut self, operator: Operator, a: Operand, b: Operand, span: Span) -> Outcome<Operand> {
        if let (&Operand::Word(m), &Operand::Word(n)) = (&a, &b)
            && self.ambient.is_plain()
            && let Some(result) = direct::on_words(operator, m, n)
        {
            // Words own nothing, and the compiler need not look for something to drop.
            std::mem::forget((a, b));
            return Ok(Operand::Word(result));
        }
        self.operate_on_any(operator, a, b, span)
    }

    #[inline(never)]
    fn operate_on_any(&mut self, operator: Operator, a: Operand, b: Operand, span: Span) -> Outcome<Operand> {
        if self.mode != StepMode::Always
            && self.ambient.is_plain()
            && let Some(result) =
                direct::on_word_residues(operator, &a, &b).or_else(|| direct::on_wide_integers(operator, &a, &b))
        {
            return Ok(result);
        }
        let shows_reduction =
            self.mode == StepMode::Always && (!self.ambient.is_plain() || a.is_residue() || b.is_residue());
        if !shows_reduction
            && let Some(result) = guarded(span, || Ok(direct::operate(operator, &a, &b, &self.ambient)))?
        {
            return Ok(result);
        }
        self.operate_in_general(operator, &a.value(), &b.value(), span).map(Operand::from)
    }

    /// A power that is the `whole` statement shows its squarings.
    #[inline]
    pub(super) fn raise(&mut self, base: Operand, exponent: Operand, whole: Span, span: Span) -> Outcome<Operand> {
        if self.mode == StepMode::Always && self.main_call == Some(whole) {
            let by_squaring = || arithmetic::by_squaring(&base.value(), &exponent.value(), &self.ambient, self.steps());
            if let Some(power) = guarded(span, by_squaring)? {
                return Ok(power.into());
            }
        }
        self.operate(Operator::Power, base, exponent, span)
    }

    /// Whether the scalar is a number at each value of the bound variables and the integer symbols.
    fn stands_for_number(&self, u: &Expr) -> Result<bool> {
        let is_number =
            |x: &Symbol| x.expr().is_evidently_integer() || self.binder_of(*x).is_some_and(|kind| kind != Binds::Point);
        if u.is_constant() { u.is_real() } else { Ok(u.symbols().iter().all(is_number) && u.has_real_constants()) }
    }

    /// `a % b`. Between integers it is that of Z, whatever modulus is about, and it is not negative.
    fn remainder(&mut self, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        let is_plain = |value: &Value| matches!(value, Value::Scalar(scalar) if scalar.modulus.is_plain());
        if let (Some(u), Some(v)) = (a.as_expr(), b.as_expr()) {
            let are_integers = u.as_integer().is_some() && v.as_integer().is_some();
            let are_plain = is_plain(a) && is_plain(b) && self.ambient.is_plain();
            let are_real = || Ok(are_plain && self.stands_for_number(u)? && self.stands_for_number(v)?);
            if are_integers || guarded(span, are_real)? {
                return guarded(span, || {
                    let divisor =
                        if u.is_evidently_integer() && v.is_evidently_integer() { v.absolute() } else { v.clone() };
                    Ok((u - floor(&(u / &divisor)) * divisor).into())
                });
            }
        }
        self.call_with_values(&Value::Builtin("rem"), vec![a.clone(), b.clone()], span).at(span)
    }

    #[inline(never)]
    pub(super) fn operate_in_general(
        &mut self,
        operator: Operator,
        a: &Value,
        b: &Value,
        span: Span,
    ) -> Outcome<Value> {
        if operator == Operator::Remainder {
            return self.remainder(a, b, span);
        }
        if let Some(Provisos { divisors, .. }) = &mut self.provisos {
            let is_negative = |exponent: &Expr| exponent.evident_sign().is_some_and(Ordering::is_lt);
            let divisor = match operator {
                Operator::Divide => b.as_expr(),
                Operator::Power if b.as_expr().is_some_and(is_negative) => a.as_expr(),
                _ => None,
            };
            divisors.extend(divisor.filter(|divisor| !divisor.is_constant()).cloned());
        }
        let result = guarded(span, || match self.mode {
            StepMode::Always => self.operate_with_steps(operator, a, b),
            _ => arithmetic::operate(operator, a, b, &self.ambient),
        })?;
        if operator == Operator::Power
            && matches!(result, Value::Matrix(_))
            && b.as_expr().is_some_and(|n| !n.is_constant())
            && let least @ 1.. = guarded(span, || matrix_arithmetic::least_regular_exponent(a))?
        {
            self.warn(format!("the matrix is singular, so this holds for exponents from {least} up"));
        }
        Ok(result)
    }

    fn operate_with_steps(&self, operator: Operator, a: &Value, b: &Value) -> Result<Value> {
        if let (Some(left), Some(right)) = (a.as_expr(), b.as_expr()) {
            let ambient = self.ambient.clone();
            let modulus =
                a.join_modulus(if operator == Operator::Power { ambient } else { b.join_modulus(ambient)? })?;
            let has_residues = !modulus.is_plain() && modulus.admits(left) && modulus.admits(right);
            if has_residues && let Some(result) = modular::worked(&modulus, operator, left, right, self.steps()) {
                return Ok(Value::scalar(result, &modulus));
            }
        }
        if let (Operator::Divide, Value::Series(divisor, series_modulus)) = (operator, b)
            && self.ambient.is_plain()
        {
            let request = Request { named: None, steps: self.steps(), substitute: &Default::default() };
            let inverse = Value::series(approximants::inverse(series_modulus, divisor, request)?, series_modulus);
            return arithmetic::operate(Operator::Multiply, a, &inverse, &self.ambient);
        }
        arithmetic::operate(operator, a, b, &self.ambient)
    }
}

//! `E mod m`, and the working of arithmetic in a quotient.

use super::{Interpreter, SquareRoots, StepMode, small};
use crate::algebra::error::{Kind, OrRaise};
use crate::algebra::euclid::classical;
use crate::algebra::method::Request;
use crate::algebra::ring::{Euclidean, Integers, Ring};
use crate::algebra::steps::Steps;
use crate::builtins::context::{Context, Provisos};
use crate::symbolic::expansion::approximants;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::ast::{Link, Node, Operator};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::{Value, arithmetic, matrix_arithmetic};
use std::cmp::Ordering;

/// Degrees up to which a reduction is shown as one division.
const SHOWN_DEGREE: usize = 200;

impl<'a> Interpreter<'a> {
    fn within<T>(&mut self, modulus: Modulus, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.ambient, modulus);
        let outcome = work(self);
        self.ambient = outer;
        outcome
    }

    /// Outside any modulus: for exponents, indices and counts.
    pub(super) fn plainly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(Modulus::PLAIN, work)
    }

    pub(super) fn steps(&self) -> Steps<'a> {
        if self.mode == StepMode::Always { Steps::to(self.log) } else { Steps::OFF }
    }

    #[inline(never)]
    pub(super) fn modulo(&mut self, inner: &Node, links: &[Link]) -> Outcome<Value> {
        let mut modulus = Modulus::PLAIN;
        for Link { operand, .. } in links {
            let m = self.plainly(|this| this.value(operand))?;
            modulus = guarded(operand.span, || {
                let expr = m
                    .as_expr()
                    .ok_or_else(|| error!(Type, "a modulus is an integer or a polynomial, not {}", m.describe()))?;
                m.join_modulus(modulus.join(&Modulus::modulo(expr)?)?)
            })?;
        }
        // An inner `mod` of the other kind refines the outer one; of the same kind it stands alone, as in `k mod 2 ==
        // 1`.
        let refines = self.ambient.integer_modulus().is_none() || modulus.integer_modulus().is_none();
        if refines && let Ok(both) = modulus.join(&self.ambient) {
            modulus = both;
        }
        let earlier_roots = self.square_roots;
        let outcome = self.reduced(inner, &modulus, links[0].span);
        if self.square_roots == earlier_roots
            || !matches!(&outcome, Err(fault) if fault.0.error.kind == Kind::Unsupported)
        {
            return outcome;
        }
        // Some exact root has not cancelled, so each one is taken among the residues.
        self.square_roots = SquareRoots::Modular;
        let outcome = self.reduced(inner, &modulus, links[0].span);
        self.square_roots = earlier_roots;
        outcome
    }

    fn reduced(&mut self, inner: &Node, modulus: &Modulus, span: Span) -> Outcome<Value> {
        let value = self.within(modulus.clone(), |this| this.evaluate(inner))?;
        if let (Value::Scalar(scalar), Some(m)) = (&value, modulus.integer_modulus())
            && scalar.is_count
            && scalar.expr.as_integer() >= Some(m)
        {
            self.warn("`mod` leaves a count as it is; `n % m` gives its remainder".into());
        }
        guarded(span, || value.reduced(&value.join_modulus(modulus.clone())?))
    }

    /// `a % b`. Between integers it is that of Z, whatever modulus is about.
    fn remainder(&mut self, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        match [a, b].map(|value| value.as_expr().and_then(Expr::as_integer)) {
            [Some(m), Some(n)] => guarded(span, || Ok(Expr::from(Integers.rem(m, n)).into())),
            _ => self.call_with_values(&Value::Builtin("rem"), vec![a.clone(), b.clone()], span).at(span),
        }
    }

    /// A power that is the `whole` statement shows its squarings.
    pub(super) fn raise(&mut self, base: &Value, exponent: &Value, whole: Span, span: Span) -> Outcome<Value> {
        if self.mode == StepMode::Always
            && self.main_call == Some(whole)
            && let Some(power) = guarded(span, || arithmetic::by_squaring(base, exponent, &self.ambient, self.steps()))?
        {
            return Ok(power);
        }
        let power = self.operate(Operator::Power, base, exponent, span)?;
        if matches!(power, Value::Matrix(_))
            && exponent.as_expr().is_some_and(|n| !n.is_constant())
            && let least @ 1.. = guarded(span, || matrix_arithmetic::least_regular_exponent(base))?
        {
            self.warn(format!("the matrix is singular, so this holds for exponents from {least} up"));
        }
        Ok(power)
    }

    #[inline]
    pub(super) fn operate(&mut self, operator: Operator, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        if let (Some(m), Some(n), true) = (a.as_small(), b.as_small(), self.ambient.is_plain())
            && let Some(result) = small::operate(operator, m, n)
        {
            return Ok(Expr::from(result).into());
        }
        self.operate_in_general(operator, a, b, span)
    }

    #[inline(never)]
    fn operate_in_general(&mut self, operator: Operator, a: &Value, b: &Value, span: Span) -> Outcome<Value> {
        if operator == Operator::Remainder {
            return self.remainder(a, b, span);
        }
        if let Some(Provisos { divisors, .. }) = &mut self.provisos {
            let divisor = match operator {
                Operator::Divide => b.as_expr(),
                Operator::Power
                    if b.as_expr().is_some_and(|exponent| exponent.evident_sign().is_some_and(Ordering::is_lt)) =>
                {
                    a.as_expr()
                }
                _ => None,
            };
            divisors.extend(divisor.filter(|divisor| !divisor.is_constant()).cloned());
        }
        guarded(span, || {
            if self.mode == StepMode::Always
                && let (Some(left), Some(right)) = (a.as_expr(), b.as_expr())
            {
                let modulus = a.join_modulus(if operator == Operator::Power {
                    self.ambient.clone()
                } else {
                    b.join_modulus(self.ambient.clone())?
                })?;
                let shown = (!modulus.is_plain() && modulus.admits(left) && modulus.admits(right))
                    .then(|| worked(&modulus, operator, left, right, self.steps()));
                if let Some(result) = shown.flatten() {
                    return Ok(Value::scalar(result, &modulus));
                }
            }
            if let (Operator::Divide, Value::Series(divisor, series_modulus), StepMode::Always) =
                (operator, b, self.mode)
                && self.ambient.is_plain()
            {
                let request = Request { named: None, steps: self.steps(), substitute: &Default::default() };
                let inverse = Value::series(approximants::inverse(series_modulus, divisor, request)?, series_modulus);
                return arithmetic::operate(Operator::Multiply, a, &inverse, &self.ambient);
            }
            arithmetic::operate(operator, a, b, &self.ambient)
        })
    }
}

/// The operation with its reduction and inversion shown, if there is any to show.
fn worked(modulus: &Modulus, operator: Operator, a: &Expr, b: &Expr, steps: Steps) -> Option<Expr> {
    let base = modulus.base();
    let a = modulus.reduce(a);
    match operator {
        Operator::Multiply => shown_remainder(modulus, &base.mul(&a, &modulus.reduce(b)), steps),
        Operator::Power => {
            let degree = a.degree(modulus.relation()?.0)?;
            let exponent = usize::try_from(b.as_i64()?).ok()?;
            (degree.saturating_mul(exponent) <= SHOWN_DEGREE && degree > 0)
                .then(|| shown_remainder(modulus, &base.pow(&a, exponent), steps))?
        }
        Operator::Divide => {
            let b = modulus.reduce(b);
            let [gcd, _, inverse] = match (modulus.relation(), b.as_integer()) {
                (Some((x, m)), _) if b.depends_on(x) => {
                    with_polys!(base, x, [m = &*m.coefficients(x), b = &*b.coefficients(x)], |polys| {
                        classical::extended(&polys, &m, &b, steps).map(|part| polys.expr(part))
                    })
                }
                (_, Some(n)) if !b.is_zero() && !b.is_one() => {
                    classical::extended(&Integers, modulus.integer_modulus()?, n, steps).map(Expr::from)
                }
                _ => return None,
            };
            let inverse = if gcd.is_one() { base.reduce(&inverse) } else { modulus.try_inv(&b).or_raise() };
            show!(steps, "inverse", &inverse, "of {}", &b);
            let product = base.mul(&a, &inverse);
            Some(shown_remainder(modulus, &product, steps).unwrap_or(product))
        }
        _ => None,
    }
}

fn shown_remainder(modulus: &Modulus, a: &Expr, steps: Steps) -> Option<Expr> {
    let (x, m) = modulus.relation().filter(|(x, m)| a.is_polynomial_in(*x) && a.degree(*x) >= m.degree(*x))?;
    let [q, r] =
        with_polys!(modulus.base(), x, [a = &*a.coefficients(x), m = &*m.coefficients(x)], |polys| <[_; 2]>::from(
            polys.div_rem(&a, &m)
        )
        .map(|part| polys.expr(part)));
    title!(steps, "Reduction of {} modulo {}", a, m);
    show!(steps, "remainder", &r, "with the quotient {}", &q);
    Some(r)
}

//! `E mod m`, and the working of arithmetic in a quotient.

use super::{Interpreter, SquareRoots, StepMode};
use crate::algebra::error::{Kind, OrRaise};
use crate::algebra::euclid::classical;
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::At;
use crate::syntax::ast::Syntax;
use crate::syntax::ast::{Link, Node, Operator};
use crate::syntax::{Outcome, Span, guarded};
use crate::value::Value;
use crate::value::direct::{Operand, Quotient};

/// Degrees up to which a reduction is shown as one division.
const SHOWN_DEGREE: usize = 200;

/// The functions whose counts are taken in the ring, so that nobody expects their remainders.
const ORDERS: [&str; 3] = ["ec_order", "mult_order", "discrete_log"];

impl<'a> Interpreter<'a> {
    #[inline(always)]
    fn within<T>(&mut self, modulus: Modulus, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.ambient, modulus);
        let outcome = work(self);
        self.ambient = outer;
        outcome
    }

    /// Outside any modulus: for exponents, indices and counts.
    #[inline(always)]
    pub(super) fn plainly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.within(Modulus::PLAIN, work)
    }

    pub(super) fn steps(&self) -> Steps<'a> {
        if self.mode == StepMode::Always { Steps::to(self.log) } else { Steps::OFF }
    }

    #[inline(never)]
    pub(super) fn modulo(&mut self, inner: &Node, links: &[Link]) -> Outcome<Operand> {
        let mut modulus = Modulus::PLAIN;
        for Link { operand, .. } in links.iter().rev() {
            let m = self.plainly(|this| this.required(operand))?;
            if let (Some(word @ 2..), true) = (m.as_word(), modulus.is_plain()) {
                modulus = Modulus::modulo(&word.into()).at(operand.span)?;
                continue;
            }
            let m = Value::from(m);
            modulus = guarded(operand.span, || {
                let expr = m
                    .as_expr()
                    .ok_or_else(|| error!(Type, "a modulus is an integer or a polynomial, not {}", m.describe()))?;
                m.join_modulus(modulus.clone())?.refined(expr)
            })?;
        }
        // An inner `mod` of the other kind refines the outer one. Of the same kind it stands alone, as in `k mod 2`.
        let refines = self.ambient.integer_modulus().is_none() || modulus.integer_modulus().is_none();
        if refines
            && !self.ambient.is_plain()
            && let Ok(both) = modulus.join(&self.ambient)
        {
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

    fn reduced(&mut self, inner: &Node, modulus: &Modulus, span: Span) -> Outcome<Operand> {
        let operand = self.within(modulus.clone(), |this| this.evaluate(inner))?;
        if operand.is_number()
            && let Some(residue) = Quotient::of(modulus).and_then(|ring| ring.reduce(&operand))
        {
            return Ok(residue);
        }
        let value = Value::from(operand);
        let is_order = matches!(&inner.kind, Syntax::Call(name, _) if ORDERS.contains(&&**name));
        if let (Value::Scalar(scalar), Some(m)) = (&value, modulus.integer_modulus())
            && !is_order
            && scalar.is_count
            && scalar.expr.as_integer() >= Some(m)
        {
            self.warn_once(span, Misreading::CountUnderModulus);
        }
        guarded(span, || Ok(value.reduced(&value.join_modulus(modulus.clone())?)?.into()))
    }
}

/// The operation with its reduction and inversion shown, if there is any to show.
pub(super) fn worked(modulus: &Modulus, operator: Operator, a: &Expr, b: &Expr, steps: Steps) -> Option<Expr> {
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

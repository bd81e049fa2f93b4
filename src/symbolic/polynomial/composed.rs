//! The front for polynomials whose roots are made from those of others: by power sums, or else by a resultant.

use super::resultant::resultant;
use crate::algebra::algebraic::composed::{self, Operation};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::poly::Residues;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};

/// The roots of `f`, a polynomial in `x` that is not zero. Each operation gives a monic polynomial.
pub struct Roots<'a> {
    modulus: &'a Modulus,
    f: &'a Expr,
    x: Symbol,
    steps: Steps<'a>,
}

impl<'a> Roots<'a> {
    pub fn new(modulus: &'a Modulus, f: &'a Expr, x: Symbol, steps: Steps<'a>) -> Self {
        Roots { modulus, f, x, steps }
    }

    fn count(&self) -> usize {
        self.f.degree(self.x).unwrap_or(0)
    }

    /// Power sums divide by every integer up to the degree of the result.
    fn suit_power_sums(&self, degree: usize) -> bool {
        !self.steps.on()
            && self.modulus.relation().is_none()
            && self.modulus.integer_modulus().is_none_or(|m| *m > degree.into() && integer::is_prime(m))
    }

    /// The resultant with `other(y)`, where `y` stands for a root and is not in `g`.
    fn eliminated(&self, g: &Expr, other: &dyn Fn(Expr) -> Expr) -> Expr {
        let y = Symbol::fresh("y", &[g, self.f, &self.x.expr()]);
        let f = self.f.subs(self.x, &y.expr());
        let other = self.modulus.reduce(&other(y.expr()));
        title!(self.steps, "A resultant eliminates {}, which stands for a root of the first polynomial", y);
        let result = resultant(self.modulus, &f, &other, y);
        show!(self.steps, "R", &result, "{}", Form::Call("res", vec![f.form(), other.form(), y.into()]));
        self.modulus.div(&result, &result.leading_coefficient(self.x))
    }

    pub fn combined_with(&self, g: &Expr, operation: Operation) -> Expr {
        let x = self.x;
        let n = g.degree(x).unwrap_or(0);
        if self.suit_power_sums(self.count().saturating_mul(n)) {
            return with_polys!(self.modulus, x, [f = &*self.f.coefficients(x), g = &*g.coefficients(x)], |polys| {
                polys.expr(composed::by_newton_sums(&polys, &f, &g, operation))
            });
        }
        self.eliminated(g, &|y| match operation {
            Operation::Sum => g.subs(x, &(x.expr() - y)),
            Operation::Difference => g.subs(x, &(y - x.expr())),
            Operation::Product => g.subs(x, &(x.expr() / &y)) * y.pow(n as i64),
        })
    }

    fn under_polynomial(&self, g: &Expr) -> Expr {
        let x = self.x;
        if self.count() == 0 {
            return Expr::one();
        }
        if !self.suit_power_sums(self.count()) {
            return self.eliminated(g, &|y| x.expr() - g.subs(x, &y));
        }
        with_polys!(self.modulus, x, [f = &*self.f.coefficients(x), g = &*g.coefficients(x)], |polys| {
            polys.expr(composed::root_image(&polys, &f, &g))
        })
    }

    /// The polynomial whose roots are the values of the rational function `g` at these roots.
    pub fn mapped(&self, g: &Expr) -> Result<Expr> {
        let x = self.x;
        if g.is_polynomial_in(x) {
            return Ok(self.under_polynomial(g));
        }
        let below = g.denominator();
        let inverse =
            with_polys!(self.modulus, x, [b = &*below.coefficients(x), f = &*self.f.coefficients(x)], |polys| {
                polys.expr(polys.inverse_mod(&b, &f)?)
            });
        Ok(self.under_polynomial(&self.modulus.mul(&g.numerator(), &inverse)))
    }

    pub fn raised(&self, k: usize) -> Expr {
        let x = self.x;
        if self.steps.on() || self.count() == 0 {
            return self.under_polynomial(&x.expr().pow(k as i64));
        }
        self.under_polynomial(&with_polys!(self.modulus, x, [f = &*self.f.coefficients(x)], |polys| {
            polys.expr(Residues::new(&polys, &f).pow(&polys.x(), &k.into()))
        }))
    }
}

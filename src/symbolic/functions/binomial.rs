//! Binomial coefficients. For a lower index that is an integer they are polynomials, and 0 if it is negative.

use super::{Gamma, falling_product, float_by_balls};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::budget;
use crate::algebra::integer::{self, Int};
use crate::algebra::numbers::sequences;
use crate::algebra::special::gamma::gamma;
use crate::symbolic::scalar::function::{Approach, Call, Function, Range, Recipe};
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use num_traits::ToPrimitive;

pub struct Binomial;

fn with_whole_index(n: &Expr, k: &Int) -> Expr {
    let k = match n.as_integer().filter(|n| **n >= Int::ZERO) {
        Some(n) => (n - k).min(k.clone()),
        None => k.clone(),
    };
    if k < Int::ZERO {
        return Expr::zero();
    }
    let k = k.to_u64().unwrap_or(u64::MAX);
    if let Some(n) = n.as_integer() {
        return sequences::binomial(n, k).into();
    }
    budget::admit_bits(k as f64 * n.as_rational().map_or(k as f64, |q| (q.numer().bits() + q.denom().bits()) as f64));
    falling_product(n, k as i64) / Expr::from(integer::factorial(k))
}

fn in_factorials(n: &Expr, k: &Expr) -> Expr {
    Gamma::factorial(n) / Gamma::factorial(k) / Gamma::factorial(&(n - k))
}

fn of_balls(n: &Complex, k: &Complex) -> Option<Complex> {
    gamma(&n.plus(1))?.div(&gamma(&k.plus(1))?.mul(&gamma(&n.sub(k).plus(1))?))
}

impl Binomial {
    pub fn of(n: &Expr, k: &Expr) -> Expr {
        match (k.as_integer(), (n - k).as_integer()) {
            (Some(k), _) => with_whole_index(n, k),
            (_, Some(gap)) if k.is_constant() || *gap <= 100.into() => with_whole_index(n, gap),
            _ if n.is_constant() && k.is_constant() => in_factorials(n, k),
            _ => Call::new(&Binomial, [n.clone(), k.clone()]).expr(),
        }
    }

    /// The same, but right too at the few integers `k` from 0 on at which `binomial(k - c, k)` is not 0.
    pub fn at_each_integer(n: &Expr, k: &Expr) -> Expr {
        match (k - n).as_i64().filter(|&c| c > 0 && !k.is_constant() && k.is_evidently_integer()) {
            Some(c) if n.signs().negative => Expr::from(-1).power(k) * Binomial::of(&(c - 1).into(), k),
            _ => Binomial::of(n, k),
        }
    }

    fn quotient(call: &Call) -> Expr {
        let (n, k) = (call.argument(), &call.arguments[1]);
        match n.as_integer() {
            // It has values only where `k` is an integer.
            Some(upper) if *upper < Int::ZERO => Expr::from(-1).power(k) * Binomial::of(&(k - n - 1), k),
            _ => in_factorials(n, k),
        }
    }
}

impl Function for Binomial {
    fn name(&self) -> &'static str {
        "binomial"
    }

    fn rank(&self) -> u8 {
        8
    }

    fn value(&self, arguments: &[Expr]) -> Expr {
        Binomial::of(&arguments[0], &arguments[1])
    }

    fn derivative(&self, call: &Call, x: Symbol) -> Expr {
        let quotient = Binomial::quotient(call);
        quotient.derivative(x) / quotient * call.clone().expr()
    }

    fn enclose(&self, call: &Call, at: &Encloser) -> Option<Complex> {
        at.scalar(&Binomial::quotient(call))
    }

    fn float(&self, _: &Call, arguments: &[f64]) -> f64 {
        if !arguments[1].is_finite() {
            return f64::NAN;
        }
        float_by_balls(|n| of_balls(n, &Ball::of_float(arguments[1], 64).into()), arguments[0])
    }

    fn series(&self, call: &Call, _: Symbol, _: &mut dyn FnMut() -> Approach) -> Option<Recipe> {
        Some(Recipe::Same(Binomial::quotient(call)))
    }

    fn range(&self, call: &Call) -> Range {
        Binomial::quotient(call).range().min(Range::Real)
    }

    fn definition(&self, call: &Call) -> Option<Expr> {
        Some(Binomial::quotient(call))
    }
}

//! Differential equations. The derivatives of the unknown `y` are the symbols `y'`, `y''`, ...

pub mod closed;
pub mod closure;
mod frobenius;
pub mod initial_value;
pub mod operator;
mod rational_recurrence;

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::expansion::series::Place;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
pub use frobenius::{Basis, basis};

methods!(Method {
    Recurrence = "recurrence": "the recurrence of the coefficients, and Frobenius's method at a singular point: O(n)",
    Cauchy = "cauchy": "at an ordinary point: differentiates the equation n times",
    EulerNewton = "euler_newton": "at an ordinary point: substitutes the series so far, for each new term",
});

/// The order of the highest derivative of `y` in `f`.
fn order_in(f: &Expr, y: Symbol) -> Option<usize> {
    f.symbols()
        .iter()
        .filter_map(|symbol| {
            symbol.name().strip_prefix(y.name()).filter(|primes| primes.bytes().all(|byte| byte == b'\''))
        })
        .map(str::len)
        .max()
}

/// The same, with an error unless `f = 0` is a differential equation.
pub fn required_order(f: &Expr, y: Symbol, x: Symbol) -> Result<usize> {
    ensure!(x != y, Type, "the unknown function and its variable are both {x:?}");
    order_in(f, y).filter(|&order| order > 0).ok_or_else(|| error!(Type, "{f} = 0 holds no derivative of {y:?}"))
}

/// With `y` a function of `x`.
pub fn total_derivative(f: &Expr, y: Symbol, x: Symbol) -> Expr {
    let through = |i: usize| f.derivative(y.primed(i)) * y.primed(i + 1).expr();
    f.derivative(x) + Expr::sum((0..order_in(f, y).map_or(0, |order| order + 1)).map(through))
}

/// `f = 0`, written in the local variable of a place, which keeps the name of `x`.
pub struct Equation {
    f: Expr,
    y: Symbol,
    x: Symbol,
    order: usize,
}

impl Equation {
    pub fn new(f: &Expr, y: Symbol, place: &Place) -> Result<Equation> {
        let x = place.x;
        let f = &f.normal();
        let order = required_order(f, y, x)?;
        let f = match &place.point {
            Some(point) if point.is_zero() => f.clone(),
            Some(point) => f.subs(x, &(x.expr() + point)),
            None => {
                let derivatives = std::iter::successors(Some(y.expr()), |last| {
                    Some(-x.expr().square() * place.sign * total_derivative(last, y, x))
                });
                let values: Vec<(Symbol, Expr)> = (0..=order)
                    .map(|i| y.primed(i))
                    .zip(derivatives)
                    .chain([(x, x.expr().inverse() * place.sign)])
                    .collect_vec();
                f.substitute(&values, &Modulus::PLAIN)
            }
        };
        Ok(Equation { f, y, x, order })
    }

    fn unknowns(&self) -> Vec<Symbol> {
        (0..=self.order).map(|i| self.y.primed(i)).collect_vec()
    }

    fn is_linear(&self) -> bool {
        self.unknowns().iter().all(|&y| self.f.is_polynomial_in(y)) && self.f.total_degree(&self.unknowns()) == 1
    }
}

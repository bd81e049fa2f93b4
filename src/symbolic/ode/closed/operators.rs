//! Euclid's algorithm on linear differential operators, which are divided on the right.
//!
//! Cost: O(n^2) derivatives and products of coefficients. Source: Ore, Theory of non-commutative polynomials, 1933.

use super::linear::Linear;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::ode::{order_in, total_derivative};
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::summation::difference::primitive;

/// An operator is its value at `y`, an expression that is linear in `y`, `y'`, ...
pub struct Operators {
    pub y: Symbol,
    pub x: Symbol,
}

impl Operators {
    pub fn require(&self, f: &Expr) -> Result<()> {
        let is_fit = f.is_zero() || Linear::of(f, self.y, self.x).is_some_and(|linear| linear.right.is_zero());
        ensure!(is_fit, Type, "{f} = 0 is not a linear homogeneous equation in {:?}", self.y);
        Ok(())
    }

    pub fn coefficients(&self, f: &Expr) -> Vec<Expr> {
        (0..order_in(f, self.y).map_or(0, |order| order + 1)).map(|i| f.coefficient(self.y.primed(i), 1)).collect_vec()
    }

    pub fn form(&self, f: &Expr) -> Form {
        Form::sum(self.coefficients(f).iter().enumerate().rev().map(|(i, c)| c.form().times(self.y.primed(i).into())))
    }

    /// With polynomial coefficients that have no common factor, the highest leading with a positive term.
    pub fn normalised(&self, f: &Expr) -> Expr {
        Expr::sum(primitive(&self.coefficients(f), self.x).iter().enumerate().map(|(i, c)| c * self.y.primed(i).expr()))
    }

    /// The last remainder that is not 0, and the multiple of the first operator in the one that is.
    fn euclid(&self, [a, b]: [&Expr; 2], steps: Steps) -> [Expr; 2] {
        let (y, x) = (self.y, self.x);
        title!(
            steps,
            "Euclid's algorithm on operators: multiples of the derivatives of each are taken from the one before"
        );
        show!(steps, "R0", self.form(a));
        show!(steps, "R1", self.form(b));
        let (mut earlier, mut later) = ([a.clone(), a.clone()], [b.clone(), Expr::zero()]);
        for index in 2.. {
            let Some(order) = order_in(&later[0], y) else { break };
            let mut quotient = Expr::zero();
            while let Some(gap) = order_in(&earlier[0], y).and_then(|earlier_order| earlier_order.checked_sub(order)) {
                let weight =
                    earlier[0].coefficient(y.primed(order + gap), 1) / later[0].coefficient(y.primed(order), 1);
                earlier = [0, 1].map(|i| {
                    (&earlier[i] - &weight * (0..gap).fold(later[i].clone(), |f, _| total_derivative(&f, y, x)))
                        .normal()
                });
                quotient = quotient + weight * Symbol::new("D").expr().pow(gap as i64);
            }
            let (dividend, divisor) =
                (Form::symbol(format!("R{}", index - 2)), Form::symbol(format!("R{}", index - 1)));
            show!(
                steps,
                format!("R{index}"),
                self.form(&earlier[0]),
                "{} less {} applied to {}, where D differentiates",
                dividend,
                quotient.collected_form(Symbol::new("D")),
                divisor
            );
            std::mem::swap(&mut earlier, &mut later);
        }
        let ([gcd, _], [_, multiple]) = (earlier, later);
        [gcd, multiple]
    }

    pub fn gcrd(&self, pair: [&Expr; 2], steps: Steps) -> Expr {
        self.normalised(&self.euclid(pair, steps)[0])
    }

    pub fn lclm(&self, pair: [&Expr; 2], steps: Steps) -> Expr {
        let [_, multiple] = self.euclid(pair, steps);
        remark!(steps, "The last remainder is U(R0) + V(R1) = 0, so U(R0) is a multiple of both, and the least.");
        self.normalised(&multiple)
    }
}

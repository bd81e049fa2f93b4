//! Hermite's reduction of `a*y/d`, where `y'/y = h/d` is rational and `d` is square-free.
//!
//! The derivative of `g*y` is `(g'*d + g*h)*y/d`. Cost: an inverse modulo each factor of the denominator, and a step
//! for each order of a pole. Source: Bostan and others, Hermite reduction and creative telescoping for
//! hyperexponential functions, 2013.

use crate::algebra::budget;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::polynomial::univariate::{degree, inverse_mod, quo, rem};
use crate::symbolic::scalar::{Expr, Symbol};

pub struct Reduced {
    /// The terms of `g`.
    pub integrated: Vec<Expr>,
    /// What is left of `a` is this, of the least possible degree, plus the poles.
    pub polynomial: Expr,
    /// Numerators, over irreducible factors that do not divide `d`.
    pub poles: Vec<[Expr; 2]>,
}

impl Reduced {
    /// No residue of `h/d` may be an integer, nor may it be `-k/x` at infinity.
    pub fn new(a: &Expr, [h, d]: [&Expr; 2], x: Symbol) -> Reduced {
        let image = |g: &Expr| g.derivative(x) * d + g * h;
        let PartialFractions { mut polynomial, poles } = PartialFractions::new(a, x, Splitting::Irreducible);
        let (mut integrated, mut simple) = (Vec::new(), Vec::new());
        for pole in poles {
            let v = &pole.factor;
            let is_branch = rem(d, v, x).is_zero();
            let mut carried = Expr::zero();
            for (order, numerator) in pole.numerators.iter().enumerate().map(|(j, top)| (j as i64 + 1, top)).rev() {
                budget::check();
                let top = carried + numerator;
                let exponent = if is_branch { order } else { order - 1 };
                let (b, exact) = if exponent == 0 {
                    let b = rem(&top, v, x);
                    simple.extend((!b.is_zero()).then(|| [b.clone(), v.clone()]));
                    (Expr::zero(), b)
                } else {
                    let scaled = |b: &Expr| image(&(b / v.pow(exponent))) * v.pow(order);
                    let b = rem(&(&top * inverse_mod(&scaled(&Expr::one()), v, x)), v, x);
                    let exact = scaled(&b);
                    (b, exact)
                };
                integrated.push(b / v.pow(exponent));
                carried = quo(&(top - exact), v, x);
            }
            polynomial = polynomial + carried;
        }
        let shift = degree(h, x).max(degree(d, x).saturating_sub(1));
        while let Some(k) = polynomial.degree(x).and_then(|n| n.checked_sub(shift)) {
            budget::check();
            let power = x.expr().pow(k as i64);
            let term = polynomial.leading_coefficient(x) / image(&power).leading_coefficient(x) * power;
            polynomial = polynomial - image(&term);
            integrated.push(term);
        }
        integrated.retain(|term| !term.is_zero());
        Reduced { integrated, polynomial, poles: simple }
    }

    pub fn left(&self) -> Expr {
        Expr::sum(self.poles.iter().map(|[numerator, factor]| numerator / factor)) + &self.polynomial
    }
}

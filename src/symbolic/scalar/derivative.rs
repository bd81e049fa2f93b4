//! Differentiation.
//!
//! Each side of the fraction is a polynomial in atoms, so its derivative is the sum of its partial derivatives times
//! those of the atoms (the chain rule). The quotient rule joins the two.

use super::{Atom, Expr, Symbol, Vector};
use crate::algebra::collecting::Collect;
use crate::algebra::poly::integral::ZX;

impl Expr {
    pub fn derivative(&self, x: Symbol) -> Expr {
        if !self.depends_on(x) {
            return Expr::zero();
        }
        if let Some(terms) = self.dense_terms() {
            let (numerators, denominator) = terms.scaled();
            return Expr::dense(x, Vector::in_lowest_terms(ZX.derivative(&numerators), denominator));
        }
        self.derive(&|atom| atom.derivative(x))
    }

    /// The derivation that takes each atom to `of_atom(atom)`.
    pub fn derive(&self, of_atom: &dyn Fn(&Atom) -> Expr) -> Expr {
        let fraction = self.fraction();
        let ring = fraction.ring();
        let slopes: Vec<Expr> = fraction.atoms.iter().map(of_atom).collect_vec();
        let moving = || slopes.iter().enumerate().filter(|(_, slope)| !slope.is_zero());
        let [top, bottom] = [&fraction.numerator, &fraction.denominator].map(|a| {
            Expr::sum(moving().map(|(i, slope)| Expr::of_sparse(&fraction.atoms, ring.derivative(a, i)) * slope))
        });
        let denominator = self.denominator();
        if bottom.is_zero() {
            return top / denominator;
        }
        // The logarithmic derivative has a square-free denominator, which keeps the gcds small.
        (top - self.numerator() * (bottom / &denominator)) / denominator
    }
}

impl Atom {
    pub fn derivative(&self, x: Symbol) -> Expr {
        match self.as_call() {
            _ if !self.depends_on(x) => Expr::zero(),
            Some(call) => call.function.derivative(call, x),
            None => Expr::one(),
        }
    }
}

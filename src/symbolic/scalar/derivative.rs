//! Differentiation.

use super::{Atom, Expr, Kind, Vector};
use crate::algebra::poly::integral::ZX;

impl Expr {
    pub fn derivative(&self, x: Atom) -> Expr {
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
    pub fn derive(&self, of_atom: &dyn Fn(Atom) -> Expr) -> Expr {
        let fraction = self.fraction();
        let (ring, slopes): (_, Vec<Expr>) =
            (fraction.ring(), fraction.atoms.iter().map(|&atom| of_atom(atom)).collect());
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
    pub fn derivative(self, x: Atom) -> Expr {
        match self.kind() {
            _ if !self.depends_on(x) => Expr::zero(),
            Kind::Symbol(_) | Kind::Pi | Kind::Root { .. } => Expr::one(),
            Kind::Radical { base, index } => base.derivative(x) / base / i64::from(*index) * self.expr(),
            Kind::Exp(u) => u.derivative(x) * self.expr(),
            Kind::Log(u) => u.derivative(x) / u,
            Kind::HalfTangent(conic, u) => (self.expr().square() * conic.sign() + 1) * u.derivative(x) / 2,
            Kind::Atan(u) => u.derivative(x) / (u.square() + 1),
            Kind::RootSum { polynomial, symbol, body } => {
                // The roots move too if the polynomial depends on x.
                let drift = polynomial.derivative(x) / polynomial.derivative(*symbol);
                let moved = if drift.is_zero() { drift } else { drift * body.derivative(*symbol) };
                Expr::root_sum(polynomial, *symbol, &(body.derivative(x) - moved))
            }
        }
    }
}

//! Square roots that have a form with less nesting, or with `I` outside.

use super::Radical;
use crate::algebra::factor::squarefree;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;
use std::cmp::Ordering;

impl Expr {
    /// `sqrt(a + b) = sqrt((a + d)/2) ± sqrt((a - d)/2)` with `d^2 = a^2 - b^2`, where that removes a nesting or `I`.
    pub(super) fn denested_sqrt(&self) -> Option<Expr> {
        if !self.is_algebraic_number() || !self.atoms_below().is_empty() {
            return None;
        }
        if let Some([a, b]) = self.split_imaginary_unit().filter(|[_, b]| !b.is_zero()) {
            let sign = b.evident_sign().filter(|_| a.is_evidently_real())?;
            let modulus = (a.square() + b.square()).sqrt();
            return Some(
                ((&modulus + &a) / 2).sqrt() + Expr::imaginary_unit() * ((modulus - a) / 2).sqrt() * sign as i64,
            );
        }
        let top = self.atoms().last().filter(|atom| atom.is::<Radical>() && atom.index() == 2)?;
        let a = self.coefficient(top, 0);
        let b = self - &a;
        let sign = b.evident_sign()?;
        let norm = a.square() - b.square();
        if !a.is_evidently_real() || norm.evident_sign()? != Ordering::Greater {
            return None;
        }
        let content = Expr::from(norm.signed_content().abs());
        let d = content.sqrt() * if norm == content { Expr::one() } else { (norm / content).denested_sqrt()? };
        let is_simpler = d.atoms().iter().all(|atom| a.atoms().contains(atom));
        is_simpler.then(|| ((&a + &d) / 2).sqrt() + ((a - d) / 2).sqrt() * sign as i64)
    }

    /// One of the two square roots, with all square factors taken out. For when either will do.
    pub fn some_sqrt(&self) -> Expr {
        if self.is_algebraic_number() {
            return self.sqrt();
        }
        let whole = self.numerator() * self.denominator();
        let denominator = self.denominator() * whole.denominator();
        let whole = whole.numerator() * whole.denominator();
        let primitive = whole.primitive();
        let fraction = primitive.fraction();
        let ring = fraction.ring();
        let parts = squarefree::sparse(&ring, &fraction.numerator, &[], squarefree::Method::Yun, Steps::OFF);
        let power = |exponent: fn(usize) -> usize| {
            Expr::of_sparse(&fraction.atoms, ring.product(parts.iter().map(|(part, e)| ring.pow(part, exponent(*e)))))
        };
        power(|e| e / 2) * (Expr::from(whole.signed_content()) * power(|e| e % 2)).sqrt() / denominator
    }
}

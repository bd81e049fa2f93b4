//! Determinants and echelon forms of matrices of scalars, in the fastest ring that holds their entries.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::Rational;
use crate::algebra::matrix::elimination::{Echelon, Reduced};
use crate::algebra::matrix::{Matrix, charpoly, fraction_free, polynomial_determinant};
use crate::algebra::method::Request;
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::series;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::common_factor::are_over_a_number_field;
use crate::symbolic::decide::subfield::Subfield;
use crate::symbolic::decide::tower::are_lifted;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Cleared, Expr};
use std::sync::Arc;

methods!(MinpolyMethod {
    Krylov = "krylov": "relations among the vectors v, A*v, ...: O(n^3)",
    Wiedemann = "wiedemann": "recurrences of the numbers u*A^k*v: 2n products by A",
});

/// By the fastest method, or by that of Gauss when it is watched.
pub fn reduce<R: Coefficients>(field: &R, a: &Matrix<R::E>, steps: Steps) -> Reduced<R::E> {
    if steps.on() { Echelon::new(field, a, steps).reduced(field, steps) } else { field.reduced(a) }
}

pub fn minimal_polynomial<R: Coefficients>(
    polys: &Polys<R>,
    a: &Matrix<R::E>,
    request: Request<MinpolyMethod>,
) -> Result<Poly<R>> {
    let by_sequences = match request.chosen() {
        Some(MinpolyMethod::Krylov) => false,
        Some(MinpolyMethod::Wiedemann) => true,
        None => {
            // A characteristic polynomial without repeated roots is minimal, and far quicker to find.
            let f = polys.base.characteristic_polynomial(a);
            if polys.is_squarefree(&f) {
                return Ok(f);
            }
            false
        }
    };
    series::minimal_polynomial::minimal_polynomial(polys, a, by_sequences, |m| polys.base.reduced(m), request.steps)
}

type Coordinates = Matrix<Vec<Rational>>;

impl Modulus {
    /// Each row times its own denominator, and the product of those. `None` where exact divisions would be no gain.
    fn cleared_rows(&self, a: &Matrix<Expr>) -> Option<(Matrix<Expr>, Expr)> {
        if self.relation().is_some() || a.entries.iter().any(Expr::has_algebraic_atoms) || !are_lifted(&a.entries) {
            return None;
        }
        let rows: Vec<Cleared> = (0..a.rows).map(|i| Cleared::new(a.row(i))).collect_vec();
        let scale = self.product(rows.iter().map(|row| self.reduce(&row.expr(row.denominator.clone()))));
        Some((
            a.with_entries(rows.iter().flat_map(Cleared::exprs).map(|entry| self.reduce(&entry)).collect_vec()),
            scale,
        ))
    }

    /// Whether the entries lie in the field that its polynomial modulus defines.
    fn holds_in_own_field(&self, a: &Matrix<Expr>) -> bool {
        self.relation().is_some_and(|(symbol, _)| a.entries.iter().all(|entry| entry.has_only(symbol)))
            && self.has_own_field()
    }

    /// If the entries are numbers of a tower, and not all rational.
    fn in_number_field(&self, a: &Matrix<Expr>) -> Option<(Arc<Subfield>, Coordinates)> {
        let entries: Vec<&Expr> = a.entries.iter().collect_vec();
        let are_numbers = entries.iter().all(|entry| entry.is_algebraic_number()) && are_over_a_number_field(&entries);
        (self.is_plain() && are_numbers && entries.iter().any(|entry| entry.has_algebraic_atoms())).then(|| {
            let subfield =
                Subfield::generated_by(entries.iter().flat_map(|entry| entry.atoms()).map(|atom| atom.expr()));
            let coordinates = a.with_entries(subfield.elements(&a.entries));
            (subfield, coordinates)
        })
    }
}

impl Coefficients for Modulus {
    fn element(&self, a: &Expr) -> Expr {
        self.reduce(a)
    }

    fn expr(&self, a: &Expr) -> Expr {
        a.clone()
    }

    fn determinant(&self, a: &Matrix<Expr>) -> Expr {
        if self.holds_in_own_field(a) {
            return with_extension!(self, |field| field.expr(&field.determinant(&a.map(|entry| field.element(entry)))));
        }
        if let Some((subfield, a)) = (a.rows >= 8).then(|| self.in_number_field(a)).flatten() {
            return subfield.expr(&subfield.field.determinant(&a));
        }
        match self.cleared_rows(a).filter(|_| self.is_field()) {
            Some((a, scale)) => {
                let whole = Cleared::new(&a.entries);
                let value =
                    polynomial_determinant::determinant(&whole.ring(), &a.with_entries(whole.numerators.clone()));
                self.div(&self.reduce(&whole.expr(value)), &scale)
            }
            None if a.rows < 8 || !self.is_field() => {
                self.negated_if(a.rows % 2 == 1, self.characteristic_polynomial(a).swap_remove(0))
            }
            None => Echelon::new(self, a, Steps::OFF).determinant(self),
        }
    }

    fn reduced(&self, a: &Matrix<Expr>) -> Reduced<Expr> {
        fn through<R: Coefficients>(field: &R, a: &Matrix<R::E>, expr: impl Fn(&R::E) -> Expr) -> Reduced<Expr> {
            let Reduced { matrix, pivots } = field.reduced(a);
            Reduced { matrix: matrix.map(expr), pivots }
        }
        if self.is_plain() && a.entries.iter().all(|entry| entry.as_rational().is_some()) {
            return through(&Rationals, &a.map(|entry| Rationals.element(entry)), |q| Rationals.expr(q));
        }
        if self.holds_in_own_field(a) {
            return with_extension!(self, |field| through(&field, &a.map(|entry| field.element(entry)), |c| field
                .expr(c)));
        }
        if let Some((subfield, a)) = (a.rows.min(a.columns) >= 8).then(|| self.in_number_field(a)).flatten() {
            return through(&subfield.field, &a, |c| subfield.expr(c));
        }
        self.cleared_rows(a).map_or_else(|| Reduced::new(self, a), |(a, _)| fraction_free::reduced(self, &a))
    }

    fn characteristic_polynomial(&self, a: &Matrix<Expr>) -> Vec<Expr> {
        charpoly::berkowitz(&Polys::new(self.clone()), a)
    }
}

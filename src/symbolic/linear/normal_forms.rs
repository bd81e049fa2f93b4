//! The forms of Hermite and Smith, over the integers or the polynomials in one symbol.

use crate::algebra::euclid::normal_forms::NormalForms;
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::Polys;
use crate::algebra::ring::{Euclidean, Integers};
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};

#[derive(Clone, Copy)]
pub enum NormalForm {
    Hermite,
    Smith,
}

impl NormalForm {
    fn of<R: Euclidean>(self, forms: NormalForms<R>, a: Matrix<R::E>, steps: Steps) -> Matrix<R::E> {
        match self {
            NormalForm::Hermite => forms.hermite(a, steps),
            NormalForm::Smith => forms.smith(a, steps),
        }
    }

    pub fn of_integers(self, a: Matrix<Int>, steps: Steps) -> Matrix<Expr> {
        let forms = NormalForms { ring: &Integers, xgcd: &|a, b| integer::xgcd(a, b).into() };
        self.of(forms, a, steps).map(|entry| entry.clone().into())
    }

    pub fn of_polynomials(self, modulus: &Modulus, a: &Matrix<Expr>, x: Symbol, steps: Steps) -> Matrix<Expr> {
        with_ring!(modulus, a.entries.iter().all(|entry| entry.coefficients(x).is_numeric()), |field| {
            let polys = Polys { base: field, variable: x.name() };
            let forms = NormalForms { ring: &polys, xgcd: &|a, b| polys.xgcd(a, b) };
            self.of(forms, a.map(|entry| polys.import(&entry.coefficients(x))), steps)
                .map(|entry| polys.expr(entry.clone()))
        })
    }
}

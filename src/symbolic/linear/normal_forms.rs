//! The forms of Hermite and Smith, over the integers or the polynomials in one symbol.

use crate::algebra::collecting::Collect;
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
    HermiteWithTransform,
    SmithWithTransforms,
}

impl NormalForm {
    fn of<R: Euclidean>(self, forms: NormalForms<R>, a: Matrix<R::E>, steps: Steps) -> Vec<Matrix<R::E>> {
        match self {
            NormalForm::Hermite => vec![forms.hermite(a, steps)],
            NormalForm::Smith => vec![forms.smith(a, steps)],
            NormalForm::HermiteWithTransform => forms.hermite_with_transform(&a, steps).into(),
            NormalForm::SmithWithTransforms => forms.smith_with_transforms(&a, steps).into(),
        }
    }

    pub fn of_integers(self, a: Matrix<Int>, steps: Steps) -> Vec<Matrix<Expr>> {
        let forms = NormalForms { ring: &Integers, xgcd: &|a, b| integer::xgcd(a, b).into() };
        self.of(forms, a, steps).iter().map(|part| part.map(|entry| entry.clone().into())).collect_vec()
    }

    pub fn of_polynomials(self, modulus: &Modulus, a: &Matrix<Expr>, x: Symbol, steps: Steps) -> Vec<Matrix<Expr>> {
        with_ring!(modulus, a.entries.iter().all(|entry| entry.coefficients(x).is_numeric()), |field| {
            let polys = Polys { base: field, variable: x.name() };
            let forms = NormalForms { ring: &polys, xgcd: &|a, b| polys.xgcd(a, b) };
            self.of(forms, a.map(|entry| polys.import(&entry.coefficients(x))), steps)
                .iter()
                .map(|part| part.map(|entry| polys.expr(entry.clone())))
                .collect_vec()
        })
    }
}

//! What linear recurrences and differential equations share: a basis from characteristic roots, and its constants.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol};

/// The first of `C1`, `C2`, ... that are not taken.
pub fn constants(count: usize, taken: &[&Expr]) -> Vec<Expr> {
    let free = (1..).map(|j| Symbol::new(&format!("C{j}"))).filter(|&c| taken.iter().all(|f| !f.depends_on(c)));
    free.take(count).map(Symbol::expr).collect_vec()
}

/// For each root of a characteristic polynomial and its multiplicity: `real` of it, or for a pair of conjugates of a
/// real polynomial, `pair` of its real and its positive imaginary part. All times the powers of `factor`.
pub fn by_roots(
    polynomial: &Expr,
    r: Symbol,
    factor: &Expr,
    real: &dyn Fn(&Expr) -> Expr,
    pair: &dyn Fn(&Expr, &Expr) -> [Expr; 2],
    steps: Steps,
) -> Result<Vec<Expr>> {
    show!(steps, "characteristic equation", polynomial.collected_form(r).equals(0.into()));
    let mut all = roots::with_multiplicities(polynomial, r)?;
    if all.iter().all(|(root, _)| root.is_constant()) {
        all.arrange_by(|a, b| roots::compare(&a.0, &b.0).unwrap_or(std::cmp::Ordering::Equal));
    }
    let mut basis = Vec::new();
    for (root, multiplicity) in &all {
        let is_paired = |[re, im]: &[Expr; 2]| {
            !im.is_zero()
                && polynomial.is_evidently_real()
                && all.iter().any(|other| (&other.0 - re + im * Expr::imaginary_unit()).is_provably_zero())
        };
        let parts = if root.is_constant() { root.cartesian().ok() } else { root.split_imaginary_unit() };
        let solutions_here = match parts.filter(is_paired) {
            Some([_, im]) if im.looks_negative() => continue,
            Some([re, im]) => pair(&re, &im).into(),
            None => vec![real(root)],
        };
        let terms_here: Vec<Expr> =
            (0..*multiplicity as i64).flat_map(|j| solutions_here.iter().map(move |u| u * factor.pow(j))).collect_vec();
        row!(steps, "root" = root, "multiplicity" = *multiplicity, "solutions" = Form::list(&terms_here));
        basis.extend(terms_here);
    }
    Ok(basis)
}

/// The weights for which `values` of the particular solution, plus those of the basis, are the wanted ones.
pub fn fitted(particular: &Expr, basis: &[Expr], wanted: &[Expr], values: &dyn Fn(&Expr) -> Vec<Expr>) -> Option<Expr> {
    let gaps = wanted.iter().zip(values(particular)).map(|(wanted, actual)| wanted - actual).collect_vec();
    let columns: Vec<Vec<Expr>> = basis.iter().map(values).chain([gaps]).collect_vec();
    let field = Modulus::PLAIN;
    let weights = field.reduced(&Matrix::of_columns(&field, wanted.len(), &columns)).solution(&field)?;
    Some(particular + Expr::sum(weights.iter().zip(basis).map(|(c, u)| c.normal() * u)))
}

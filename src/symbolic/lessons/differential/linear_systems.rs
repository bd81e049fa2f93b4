//! Systems `Y' = A*Y` with a constant matrix, by eigenvalues and eigenvectors.

use super::constant::combination;
use super::fitted;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::product;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::matrices;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::page::is_derivative;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::ode::closed::data::Datum;
use crate::symbolic::scalar::Cleared;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Term;

type Vector = Vec<Expr>;

fn scaled(vector: &[Expr], factor: &Expr) -> Vector {
    vector.iter().map(|entry| entry * factor).collect_vec()
}

/// The solutions that belong to one eigenvalue, and to its conjugate, each with the reason why it is one.
fn solutions(
    a: &Matrix<Expr>,
    value: &Expr,
    multiplicity: usize,
    x: Symbol,
    page: Page,
) -> Option<Vec<(Vector, Sentence)>> {
    let vectors = matrices::eigenvectors(a, value, page).iter().map(|v| Cleared::new(v).exprs()).collect_vec();
    let growth = (value * x.expr()).exp();
    let product = |v: &Vector| say!("{} times {}", neat(&growth), Form::list(v));
    if value.has_imaginary_unit() {
        let [v] = &vectors[..] else { return None };
        let parts = v.iter().map(|entry| (entry * growth.by_euler()).split_imaginary_unit()).collect_some()?;
        let part = |i: usize| {
            (
                parts.iter().map(|pair| pair[i].clone()).collect_vec(),
                [say!("the {} part of ", ["real", "imaginary"][i]), product(v)].concat(),
            )
        };
        return (multiplicity == 1).then(|| vec![part(0), part(1)]);
    }
    let mut found = vectors.iter().map(|v| (scaled(v, &growth), product(v))).collect_vec();
    if let ([v], 2) = (&vectors[..], multiplicity) {
        let n = a.rows;
        let augmented =
            Matrix::new(n, n + 1, |i, j| if j == n { v[i].clone() } else { &a[(i, j)] - value * i64::from(i == j) });
        let w = Modulus::PLAIN.reduced(&augmented).solution(&Modulus::PLAIN)?;
        page.set(Form::list(&w), say!("the root is double, and that matrix sends this vector to {}", Form::list(v)));
        let second = v.iter().zip(&w).map(|(first, next)| (first * x.expr() + next) * &growth).collect_vec();
        found.push((second, say!("{} times the eigenvector, plus that vector, all times {}", x, neat(&growth))));
    }
    (found.len() == multiplicity).then_some(found)
}

/// `shown` holds the solutions as they are printed.
pub fn lesson(
    equations: &[Expr],
    unknowns: &[Symbol],
    x: Symbol,
    data: &[Datum],
    shown: &[Term],
    page: Page,
) -> Option<()> {
    let row = |&y: &Symbol| {
        let [lead, rest] = equations.iter().find_map(|f| f.as_linear(y.primed(1)))?;
        let slope = -rest / lead;
        let row = unknowns.iter().map(|&z| slope.coefficient(z, 1)).collect_vec();
        let is_whole = Expr::sum(row.iter().zip(unknowns).map(|(c, z)| c * z.expr())) == slope;
        (is_whole && row.iter().all(Expr::is_constant)).then_some(row)
    };
    let a = Matrix::of_columns(&Modulus::PLAIN, unknowns.len(), &unknowns.iter().map(row).collect_some()?).transposed();
    page.title(say!(
        "A linear system for {}, whose derivative is a matrix times it",
        Form::list(unknowns.iter().copied())
    ));
    show!(page.steps, "matrix", a.form(&Modulus::PLAIN));
    let mut basis = Vec::new();
    for (value, multiplicity) in matrices::eigenvalues(&a, page)? {
        if value.split_imaginary_unit().is_some_and(|[_, im]| im.looks_negative()) {
            continue;
        }
        for (solution, reason) in solutions(&a, &value, multiplicity, x, page)? {
            let terms = Form::list(solution.iter().map(book));
            let image = Form::list(product::apply(&Modulus::PLAIN, &a, &solution).iter());
            page.line(terms.clone(), [say!("a solution: "), reason].concat(), is_derivative(&image, &terms, x));
            basis.push(solution);
        }
    }
    page.title(say!("The general solution combines those"));
    let constants = basis.iter().map(|_| page.constant()).collect_vec();
    let coordinate = |i: usize| combination(&constants, &basis.iter().map(|solution| book(&solution[i])).collect_vec());
    let general = Form::list((0..unknowns.len()).map(coordinate));
    unknowns.iter().zip(general.parts()).for_each(|(&y, u)| page.set(Form::from(y).equals(u.clone()), Vec::new()));
    let at = |datum: &Datum| {
        (
            Form::call(unknowns[datum.unknown].name(), &datum.at),
            general.parts()[datum.unknown].value().subs(x, &datum.at),
        )
    };
    let found = fitted(&general, &constants, data, &at, page)?;
    let is_same = found.parts().iter().zip(shown).all(|(u, v)| are_equal(&u.value(), &v.value()));
    match (is_same, data.is_empty()) {
        (true, _) => page.remark(say!("So the solution is {}.", Form::list(shown))),
        (false, true) => page.remark(say!("With other names for the constants, that is {}.", Form::list(shown))),
        (false, false) => return None,
    }
    Some(())
}

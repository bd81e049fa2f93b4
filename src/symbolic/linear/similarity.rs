//! The forms of Frobenius and Dunford, which need no eigenvalue.
//!
//! Cost: O(n^4) operations. Source: Gantmacher, The Theory of Matrices, chapter 7; Couty, Esterle and Zarouf,
//! Décomposition effective de Jordan-Chevalley, 2011.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::product;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

type Entries = Matrix<Expr>;

/// Of a polynomial of positive degree, from its constant term up.
pub fn companion(field: &Modulus, f: &[Expr]) -> Entries {
    let n = f.len() - 1;
    Matrix::new(
        n,
        n,
        |i, j| if j == n - 1 { field.neg(&field.div(&f[i], &f[n])) } else { i64::from(i == j + 1).into() },
    )
}

pub fn block_diagonal(blocks: &[Entries]) -> Entries {
    let mut whole = Matrix::new(
        blocks.iter().map(|block| block.rows).sum(),
        blocks.iter().map(|block| block.columns).sum(),
        |_, _| Expr::zero(),
    );
    let [mut top, mut left] = [0, 0];
    for block in blocks {
        (0..block.rows).for_each(|i| whole.row_mut(top + i)[left..left + block.columns].clone_from_slice(block.row(i)));
        [top, left] = [top + block.rows, left + block.columns];
    }
    whole
}

/// `f(a)*b`, by Horner's scheme.
fn applied(field: &Modulus, f: &[Expr], a: &Entries, b: &Entries) -> Entries {
    let step =
        |total: Entries, c: &Expr| product::mul(field, a, &total).zip_with(b, |u, v| field.add(u, &field.mul(c, v)));
    f.iter().rev().fold(b.map(|_| Expr::zero()), step)
}

fn iterates(field: &Modulus, a: &Entries, start: Vec<Expr>, count: usize) -> Entries {
    let images = std::iter::successors(Some(start), |v| Some(product::apply(field, a, v)));
    Matrix::of_columns(field, a.rows, &images.take(count).collect_vec())
}

/// The iterates of a vector among these columns' span that no vector there outlasts, and its minimal polynomial.
fn longest_cycle(field: &Modulus, a: &Entries, space: &Entries) -> (Entries, Vec<Expr>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mixed = std::iter::repeat_with(|| {
        product::apply(field, space, &(0..space.columns).map(|_| field.drawn(&mut random)).collect_vec())
    });
    let cycle = |v: Vec<Expr>| {
        let all = iterates(field, a, v, space.columns + 1);
        let reduced = field.reduced(&all);
        let f = reduced.kernel(field).swap_remove(0)[..=reduced.pivots.len()].to_vec();
        let kills_all = applied(field, &f, a, space).entries.iter().all(|entry| field.is_zero(entry));
        kills_all.then(|| (all.block(0..a.rows, 0..f.len() - 1), f))
    };
    [space.column(0)].into_iter().chain(mixed).checked().find_map(cycle).expect("there is such a vector")
}

/// `[p, f]` with `a*p = p*f`.
pub fn frobenius(field: &Modulus, a: &Entries, steps: Steps) -> [Entries; 2] {
    title!(
        steps,
        "A vector whose minimal polynomial is that of the whole space spans a block, which has a stable complement"
    );
    let (mut space, mut change, mut blocks) = (Matrix::identity(field, a.rows), a.block(0..a.rows, 0..0), Vec::new());
    let x = Symbol::fresh("x", &a.entries.iter().collect_vec());
    while space.columns > 0 {
        let (cycle, f) = longest_cycle(field, a, &space);
        row!(
            steps,
            "vector" = Form::list(&cycle.column(0)),
            "invariant factor" = Expr::of_coefficients(x, &f).collected_form(x)
        );
        // The linear form that picks the last iterate, and its own iterates, vanish on the complement.
        let last = Matrix::new(cycle.columns, 1, |i, _| i64::from(i + 1 == cycle.columns).into());
        let form =
            field.reduced(&cycle.transposed().augmented(&last)).solution(field).expect("the iterates are independent");
        let forms = iterates(field, &a.transposed(), form, cycle.columns).transposed();
        let weights = field.reduced(&product::mul(field, &forms, &space)).kernel(field);
        space =
            Matrix::of_columns(field, a.rows, &weights.iter().map(|w| product::apply(field, &space, w)).collect_vec());
        change = cycle.augmented(&change);
        blocks.insert(0, companion(field, &f));
    }
    [change, block_diagonal(&blocks)]
}

/// `[d, n]` with the sum `a`, which commute. `d` has a minimal polynomial without repeated roots, and `n` is nilpotent.
pub fn dunford(field: &Modulus, a: &Entries, steps: Steps) -> Result<[Entries; 2]> {
    let x = Symbol::fresh("x", &a.entries.iter().collect_vec());
    let polys = Polys { base: field.clone(), variable: x.name() };
    let characteristic = field.characteristic_polynomial(a);
    let parts = Product::new(field, &polys.expr(characteristic.clone()), Task::SQUAREFREE, &[], Steps::OFF)?.factors;
    let simple = field
        .product(parts.into_iter().map(|(part, _)| part).filter(|part| part.depends_on(x)))
        .coefficients(x)
        .exprs();
    title!(
        steps,
        "Newton's iteration towards a root of P, modulo the characteristic polynomial, {}",
        polys.form(&characteristic)
    );
    show!(steps, "P", polys.form(&simple), "which has each of its roots once");
    let at = |f: &[Expr], u: &[Expr]| {
        f.iter().rev().fold(Vec::new(), |total, c| {
            polys.rem(&polys.add(&polys.mul(&total, u), &polys.constant(c.clone())), &characteristic)
        })
    };
    let mut root = polys.x();
    while !at(&simple, &root).is_empty() {
        let inverse = polys.inverse_mod(&at(&polys.derivative(&simple), &root), &characteristic)?;
        root = polys.rem(&polys.sub(&root, &polys.mul(&at(&simple, &root), &inverse)), &characteristic);
        show!(steps, "u", polys.form(&root), "the one before, less P(u)/P'(u)");
    }
    remark!(steps, "The first part is {} at the matrix, and the second is the rest.", polys.form(&root));
    let diagonalisable = applied(field, &root, a, &Matrix::identity(field, a.rows));
    let nilpotent = a.zip_with(&diagonalisable, |u, v| field.sub(u, v));
    Ok([diagonalisable, nilpotent])
}

//! Berlekamp's factoring of a monic square-free polynomial over a finite field with q elements.
//!
//! Cost: O(n^3 + M(n) log q). Source: Modern Computer Algebra, 14.8.

use super::{splitter, splitter_formula};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::field::finite::FiniteField;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use num_traits::ToPrimitive;

/// The polynomials with `v^q = v` are those that are constant modulo each factor, so there are as many independent
/// ones as factors.
pub fn factor<R: FiniteField>(polys: &Polys<R>, f: &[R::E], steps: Steps) -> Vec<Poly<R>> {
    let field = &polys.base;
    let n = degree(f);
    let residues = Residues::new(polys, f);
    title!(steps, "Berlekamp's algorithm on F = {} over {}", polys.form(f), field.name());
    show!(steps, "q", &field.order(), "the number of elements");
    budget::Limit::Matrix.admit(n * n);
    let frobenius = Matrix::of_columns(field, n, &residues.powers(&residues.pow(&polys.x(), &field.order()), n));
    show!(
        steps,
        "Q",
        frobenius.form(field),
        "column j, from 0, holds {} modulo F",
        Form::symbol(polys.variable).power(Form::symbol("q").times(Form::symbol("j")))
    );
    let kernel =
        Reduced::new(field, &frobenius.zip_with(&Matrix::identity(field, n), |a, b| field.sub(a, b))).kernel(field);
    let kernel: Vec<Poly<R>> = kernel.into_iter().map(|v| polys.trimmed(v)).collect_vec();
    show!(
        steps,
        "kernel",
        Form::list(kernel.iter().map(|v| polys.form(v))),
        "of Q - I; its dimension, {}, is the number of factors",
        kernel.len()
    );
    // Over a small prime field every constant is tried; otherwise random combinations are.
    let constants = field.order().to_i64().filter(|&q| q < 30 && field.characteristic() == q.into()).unwrap_or(0);
    match (kernel.len(), constants) {
        (1, _) => remark!(steps, "So F is irreducible."),
        (_, 0) => remark!(
            steps,
            "A random v of the kernel is a constant modulo each factor, so T = {} is 0 modulo about half of them.",
            splitter_formula(field, "v")
        ),
        _ => remark!(steps, "Each v of the kernel is a constant c modulo each factor, which then divides T = v - c."),
    }
    let mut shifts = kernel.iter().skip(1).flat_map(|v| (0..constants).map(move |c| polys.sub(v, &polys.small(c))));
    let mut factors = vec![f.to_vec()];
    let mut random = fastrand::Rng::with_seed(1);
    while factors.len() < kernel.len() {
        budget::progress("factors", factors.len(), kernel.len());
        let test = shifts.next().unwrap_or_else(|| {
            splitter(&residues, &polys.sum(kernel.iter().map(|v| polys.scale(v, &field.random_element(&mut random)))))
        });
        for i in 0..factors.len() {
            let divisor = polys.gcd(&factors[i], &test);
            if divisor.len() == 1 || divisor.len() == factors[i].len() {
                continue;
            }
            let cofactor = polys.quo(&factors[i], &divisor);
            row!(
                steps,
                "factor" = polys.form(&factors[i]),
                "T" = polys.form(&test),
                "gcd(factor, T)" = polys.form(&divisor),
                "cofactor" = polys.form(&cofactor)
            );
            factors[i] = divisor;
            factors.push(cofactor);
        }
    }
    factors
}

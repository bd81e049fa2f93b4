//! The minimal polynomial of a matrix, from relations among vectors (Krylov) or among numbers (Wiedemann).
//!
//! Cost: O(n) products by the matrix for each factor. Source: Modern Computer Algebra, 12.4.

use super::guess;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::{Matrix, charpoly, product};
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// Multiplies together what each basis vector still needs, so the result is proved whichever way a factor is found.
pub fn minimal_polynomial<R: Ring>(
    polys: &Polys<R>,
    a: &Matrix<R::E>,
    by_sequences: bool,
    reduce: impl Fn(&Matrix<R::E>) -> Reduced<R::E>,
    steps: Steps,
) -> Result<Poly<R>> {
    let field = &polys.base;
    let n = a.rows;
    let mut random = fastrand::Rng::with_seed(1);
    let mut known = polys.one();
    let mut random_vector = || (0..n).map(|_| field.small(random.i64(-9..10))).collect_vec();
    // A random vector mostly does at once, but those of the basis are easier by hand.
    let starts = (!steps.on())
        .then(&mut random_vector)
        .into_iter()
        .chain((0..n).map(|j| (0..n).map(|i| field.small(i64::from(i == j))).collect_vec()));
    title!(
        steps,
        "{}",
        if by_sequences {
            "Wiedemann's method: the recurrence of the numbers u*A^k*v"
        } else {
            "Krylov's method: the first relation among v, A*v, A^2*v, ..."
        }
    );
    for start in starts {
        while degree(&known) < n
            && let v = charpoly::apply_polynomial(field, &known, a, &start)
            && v.iter().any(|c| !field.is_zero(c))
        {
            let room = n - degree(&known);
            let list = |values: &[R::E]| Form::list(values.iter().map(|c| field.form(c)));
            let name = if by_sequences { "v" } else { "v0" };
            if known.len() == 1 {
                show!(steps, name, list(&v), "a vector to start from");
            } else {
                let at_matrix = || Polys { variable: "A", ..polys.clone() }.form(&known);
                show!(steps, name, list(&v), "the factors so far, {}, applied to {}", at_matrix(), list(&start));
            }
            let factor = if by_sequences {
                let u = random_vector();
                let terms: Vec<R::E> = std::iter::successors(Some(v), |v| Some(product::apply(field, a, v)))
                    .take(2 * room)
                    .map(|v| field.dot(&u, &v))
                    .collect_vec();
                show!(steps, "terms", list(&terms), "with u = {}", list(&u));
                guess::recurrence(polys, &terms, Steps::OFF)?
            } else {
                charpoly::krylov_relation(field, a, v, room, &reduce, steps)
            };
            show!(
                steps,
                "factor",
                polys.form(&factor),
                "the polynomial of that {}",
                if by_sequences { "recurrence" } else { "relation" }
            );
            known = polys.mul(&known, &factor);
        }
    }
    let reason = if degree(&known) == n { "has the degree of the matrix" } else { "cancels every vector of the basis" };
    remark!(steps, "The product of the factors {}, so it is the minimal polynomial.", reason);
    Ok(known)
}

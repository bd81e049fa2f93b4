//! What a factoring is asked to find, and how that is done over Q.

use crate::algebra::collecting::Collect;
use crate::algebra::factor::{FiniteMethod, Powers, integers, multivariate, over_integers, squarefree};
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;

#[derive(Clone, Copy)]
pub enum Task {
    Squarefree(squarefree::Method),
    Irreducible(over_integers::Method, FiniteMethod),
}

pub fn integer_parts(n: &integer::Int, task: Task, steps: Steps) -> Powers<Expr> {
    let mut primes: Powers<Expr> = integers::factor(n, steps).into_iter().map(|(p, e)| (p.into(), e)).collect_vec();
    if let Task::Irreducible(..) = task {
        return primes;
    }
    primes.arrange_by_key(|(_, e)| *e);
    primes
        .chunk_by(|a, b| a.1 == b.1)
        .map(|run| (Expr::product(run.iter().map(|(p, _)| p.clone())), run[0].1))
        .collect_vec()
}

pub fn over_rationals(f: &Expr, task: Task, steps: Steps) -> Powers<Expr> {
    if f.atoms().is_empty() {
        return Vec::new();
    }
    if let (Some((x, terms)), Task::Irreducible(method, _)) = (f.as_dense(), task) {
        let factors = over_integers::factor(&Polys { variable: x.name(), ..ZX }, &terms.scaled().0, method, steps);
        return factors.into_iter().map(|(factor, e)| (Expr::of_integers(x, factor), e)).collect_vec();
    }
    let primitive = f.primitive();
    let fraction = primitive.fraction();
    let names: Vec<Form> = if steps.on() { fraction.atoms.iter().map(Form::from).collect_vec() } else { Vec::new() };
    let ring = fraction.ring();
    let parts = match task {
        Task::Squarefree(method) => squarefree::sparse(&ring, &fraction.numerator, &names, method, steps),
        Task::Irreducible(method, _)
            if ring.arity == 1 && fraction.numerator.len() > 1 && fraction.numerator.valuations() == [0] =>
        {
            let factors = over_integers::factor(
                &Polys { variable: fraction.atoms[0].name(), ..ZX },
                &ring.dense(&fraction.numerator, 0),
                method,
                steps,
            );
            factors.into_iter().map(|(factor, e)| (ring.of_dense(&factor, 0), e)).collect_vec()
        }
        Task::Irreducible(..) => multivariate::factor(&fraction.numerator, &names, steps),
    };
    parts.into_iter().map(|(factor, e)| (Expr::of_sparse(&fraction.atoms, factor), e)).collect_vec()
}

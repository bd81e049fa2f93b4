//! The factors of a polynomial under a modulus: picks the field that it defines.

use super::Modulus;
use super::coefficients::Coefficients;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::over_finite_fields::{self, Splitter, in_a_large_field, in_any_field};
use crate::algebra::factor::{self, Powers, squarefree};
use crate::algebra::field::extension::GaloisField;
use crate::algebra::field::finite::FiniteField;
use crate::algebra::field::logarithms::Logarithms;
use crate::algebra::form::Form;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::ring::{BigModulus, Rationals, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::functions::Generator;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::tower_factors;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// `None` unless the field is small beside the work.
fn by_tables(field: &GaloisField, f: &Expr, x: Symbol, task: Task, steps: Steps) -> Option<Powers<Expr>> {
    let (Task::Irreducible(_, method), false) = (task, steps.on()) else { return None };
    let (polys, tables) =
        (Polys { base: field.clone(), variable: x.name() }, Logarithms::new(field, f.degree(x)?.saturating_pow(3))?);
    let f = tables.import(&polys.import(&f.coefficients(x)));
    let parts = factor::over_finite_field(&polys.over(tables.clone()), &f, method, steps);
    Some(parts.into_iter().map(|(part, e)| (polys.expr(tables.export(&part)), e)).collect_vec())
}

fn over_finite_field<R: Coefficients + FiniteField>(
    field: R,
    f: &Expr,
    x: Symbol,
    task: Task,
    steps: Steps,
) -> Powers<Expr> {
    let polys = Polys { base: field, variable: x.name() };
    let f = polys.import(&f.coefficients(x));
    let parts = match task {
        Task::Squarefree(method) => squarefree::over_finite_field(&polys, &f, method, steps),
        Task::Irreducible(_, method) => factor::over_finite_field(&polys, &f, method, steps),
    };
    parts.into_iter().map(|(part, e)| (polys.expr(part), e)).collect_vec()
}

fn in_several_symbols<R: Coefficients + FiniteField>(
    field: R,
    f: &Expr,
    variables: &[Atom],
    task: Task,
    splitter: Splitter<R>,
    steps: Steps,
) -> Powers<Expr> {
    let names: Vec<Form> = variables.iter().map(Form::from).collect_vec();
    let ring = Sparses::new(field, variables.len());
    let f = ring.import(f, variables);
    let parts = match task {
        Task::Squarefree(method) => over_finite_fields::parts(&ring, &f, &names, method, steps),
        Task::Irreducible(..) => over_finite_fields::factor(&ring, &f, &names, splitter, steps),
    };
    parts.into_iter().map(|(part, e)| (ring.export(&part, variables), e)).collect_vec()
}

/// For a polynomial modulus with other numbers than rationals in it. Its symbol becomes a generator.
fn over_quotient(f: &Expr, (symbol, m): (Symbol, &Expr), task: Task, steps: Steps) -> Powers<Expr> {
    let (_, [f, m]) = Tower::lift_each([f, m], Purpose::Field);
    let root = Generator::algebraic(&symbol.expr(), &m.monic(symbol).coefficients(symbol).exprs(), true).expr();
    let parts = tower_factors::parts(&f.replace_atom(symbol, &root), &[root], task, steps);
    parts.into_iter().map(|(factor, e)| (factor.restored(), e)).collect_vec()
}

pub fn parts(modulus: &Modulus, f: &Expr, task: Task, steps: Steps) -> Result<Powers<Expr>> {
    modulus.require_field()?;
    let variables = modulus.variables(&[f]);
    if let (None, Some(relation)) = (modulus.integer_modulus(), modulus.relation()) {
        if !f.has_only_symbols() || !modulus.has_own_field() {
            return Ok(over_quotient(f, relation, task, steps));
        }
        let ring = Sparses::new(modulus.extension(Rationals), variables.len());
        let parts = tower_factors::over_number_field(&ring, &ring.import(f, &variables), &variables, task, steps);
        return Ok(parts.into_iter().map(|(factor, e)| (ring.export(&factor, &variables), e)).collect_vec());
    }
    let x = variables[0].as_symbol().expect("a residue has only symbols");
    let big = || BigModulus { m: modulus.characteristic() };
    if variables.len() > 1 {
        return Ok(match (modulus.relation(), modulus.word().cloned()) {
            (None, Some(word)) => in_several_symbols(word, f, &variables, task, &in_any_field, steps),
            (None, None) => in_several_symbols(big(), f, &variables, task, &in_a_large_field, steps),
            (Some(_), Some(word)) => {
                in_several_symbols(modulus.extension(word), f, &variables, task, &in_any_field, steps)
            }
            (Some(_), None) => {
                in_several_symbols(modulus.extension(big()), f, &variables, task, &in_a_large_field, steps)
            }
        });
    }
    Ok(match (modulus.relation(), modulus.word()) {
        (Some(_), Some(word)) => {
            let field = modulus.extension(word.clone());
            by_tables(&field, f, x, task, steps).unwrap_or_else(|| over_finite_field(field, f, x, task, steps))
        }
        (Some(_), None) => over_finite_field(modulus.extension(big()), f, x, task, steps),
        (None, Some(word)) => over_finite_field(word.clone(), f, x, task, steps),
        (None, None) => over_finite_field(big(), f, x, task, steps),
    })
}

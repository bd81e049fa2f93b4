//! Eliminating symbols by successive resultants.

use super::groebner::Ideal;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::ring::Rationals;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::factoring::{Product, Task};
use crate::symbolic::scalar::{Atom, Domain, Expr, sorted};

/// Terms of a Gröbner basis beyond which extraneous factors are kept rather than looked for.
const LARGEST_BASIS: usize = 1500;

fn distinct_factors(f: &Expr) -> Vec<Expr> {
    Product::formal(f, Task::FASTEST)
        .factors
        .into_iter()
        .map(|(factor, _)| factor)
        .filter(|factor| !factor.is_constant())
        .collect()
}

pub(super) fn shown_resultant(a: &Expr, b: &Expr, x: Atom, steps: Steps) -> Expr {
    let resultant = a.resultant(b, x);
    show!(steps, "R", &resultant, "{}", Form::Call("res", vec![a.form(), b.form(), x.into()]));
    resultant
}

fn project(mut equations: Vec<Expr>, symbols: &[Atom], steps: Steps) -> Vec<Expr> {
    let Some((&x, later)) = symbols.split_first() else { return equations };
    equations.sort_by_key(|f| (f.degree(x), f.size()));
    let first = equations.partition_point(|f| !f.depends_on(x));
    let mut next = equations[..first].to_vec();
    for i in first + 1..equations.len() {
        let (a, b) = (&equations[first], &equations[i]);
        let resultant = shown_resultant(a, b, x, steps);
        if resultant.is_zero() {
            // A solution is on the common factor or on both cofactors, so products of both projections vanish.
            let common = Domain::PLAIN.gcd(a, b);
            remark!(steps, "The two share the factor {}, which is treated apart.", &common);
            let others =
                || equations.iter().enumerate().filter(|(j, _)| *j != first && *j != i).map(|(_, f)| f.clone());
            let [off, on] = [vec![a / &common, b / &common], vec![common]]
                .map(|own| project(others().chain(own).collect(), symbols, steps.nested()));
            return on.iter().flat_map(|f| off.iter().map(move |g| f * g)).collect();
        }
        next.push(Expr::product(distinct_factors(&resultant)));
        if next.last() != Some(&resultant) {
            show!(steps, "kept", &next[next.len() - 1], "each factor once");
        }
    }
    project(next, later, steps)
}

/// Polynomials free of these symbols that vanish on the solutions.
pub fn eliminate(equations: &[Expr], symbols: &[Atom], steps: Steps) -> Result<Vec<Expr>> {
    let equations: Vec<Expr> = equations.iter().filter(|f| !f.is_zero()).map(Expr::numerator).collect();
    equations.iter().try_for_each(|f| symbols.iter().try_for_each(|&x| f.require_polynomial_in(x)))?;
    title!(steps, "Eliminating {} by resultants", Form::list(symbols.iter().copied()));
    let (all, ideal) = (sorted(equations.iter().flat_map(Expr::symbols).collect()), std::cell::OnceCell::new());
    let vanishes = |f: &Expr| {
        let ideal = ideal.get_or_init(|| {
            equations
                .iter()
                .all(Expr::has_only_symbols)
                .then(|| Ideal::new(Rationals, &equations, &all, LARGEST_BASIS))
                .flatten()
        });
        ideal.as_ref().is_some_and(|ideal| (1..=2).any(|k| ideal.normal_form(ideal.import(&f.pow(k))).is_empty()))
    };
    let mut results: Vec<Expr> = Vec::new();
    for f in project(equations.clone(), symbols, steps) {
        let mut kept = Expr::product(distinct_factors(&f));
        for factor in distinct_factors(&f) {
            if kept != factor && vanishes(&(&kept / &factor)) {
                remark!(steps, "The factor {} is dropped: the rest is a consequence of the equations too.", &factor);
                kept = kept / factor;
            }
        }
        if !results.contains(&kept) {
            results.push(kept);
        }
    }
    Ok(results)
}

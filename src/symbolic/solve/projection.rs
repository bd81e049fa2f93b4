//! Eliminating symbols by successive resultants.
//!
//! Cost: each symbol may square the degrees. Source: Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, 3.6.

use super::groebner::Ideal;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::ring::Rationals;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::ops::factoring::{Product, Task};
use crate::symbolic::scalar::{Expr, Symbol, sorted};

/// Terms of a Gröbner basis beyond which extraneous factors are kept rather than looked for.
const LARGEST_BASIS: usize = 1500;

/// The number of symbols from which a basis is tried before resultants.
const MOST_ROUNDS: usize = 3;

fn distinct_factors(f: &Expr) -> Vec<Expr> {
    Product::formal(f, Task::FASTEST)
        .factors
        .into_iter()
        .map(|(factor, _)| factor)
        .filter(|factor| !factor.is_constant())
        .collect()
}

pub(super) fn shown_resultant(a: &Expr, b: &Expr, x: Symbol, steps: Steps) -> Expr {
    let resultant = a.resultant(b, x);
    show!(steps, "R", &resultant, "{}", Form::Call("res", vec![a.form(), b.form(), x.into()]));
    resultant
}

fn project(mut equations: Vec<Expr>, symbols: &[Symbol], steps: Steps) -> Vec<Expr> {
    let Some((&x, later)) = symbols.split_first() else { return equations };
    equations.arrange_by_key(|f| (f.degree(x), f.size()));
    let first = equations.partition_point(|f| !f.depends_on(x));
    let mut next = equations[..first].to_vec();
    for i in first + 1..equations.len() {
        let (a, b) = (&equations[first], &equations[i]);
        let resultant = shown_resultant(a, b, x, steps);
        if resultant.is_zero() {
            // A solution is on the common factor or on both cofactors, so products of both projections vanish.
            let common = Modulus::PLAIN.gcd(a, b);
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

/// The polynomials of a Gröbner basis that are free of these symbols, each factor once. If one unknown is left and the
/// solutions are finitely many, the least polynomial in it. `None` otherwise, if it `must_be_finite`.
fn by_basis<R: Coefficients>(
    field: R,
    equations: &[Expr],
    symbols: &[Symbol],
    must_be_finite: bool,
) -> Option<Vec<Expr>> {
    let is_kept = |x: &Symbol| !symbols.contains(x) && equations.iter().all(|f| f.is_polynomial_in(*x));
    let kept = sorted(equations.iter().flat_map(Expr::symbols).filter(is_kept).collect());
    let unknowns = [symbols, &kept].concat();
    let basis = |eliminated: usize| {
        Ideal::new(field.clone(), equations, &unknowns, eliminated, usize::MAX).expect("no bound was set")
    };
    let found = match kept[..] {
        [x] if let Some(ideal) = Some(basis(0)).filter(Ideal::has_finitely_many_zeros) => vec![ideal.univariate(x).0],
        _ if must_be_finite => return None,
        _ => basis(symbols.len())
            .generators()
            .into_iter()
            .filter(|f| symbols.iter().all(|&x| !f.depends_on(x)))
            .collect(),
    };
    Some(found.iter().map(|f| Expr::product(distinct_factors(&f.numerator()))).collect())
}

/// Polynomials free of these symbols that vanish on the solutions.
pub fn eliminate(equations: &[Expr], symbols: &[Symbol], steps: Steps) -> Result<Vec<Expr>> {
    equations.iter().try_for_each(|f| symbols.iter().try_for_each(|&x| f.numerator().require_polynomial_in(x)))?;
    let lifted = tower::lifted(&equations.iter().collect::<Vec<_>>(), true).unwrap_or_else(|| equations.to_vec());
    let equations: Vec<Expr> = lifted.iter().filter(|f| !f.is_zero()).map(Expr::numerator).collect();
    let by_basis = |must_be_finite: bool| {
        let found = if equations.iter().all(Expr::has_only_symbols) {
            by_basis(Rationals, &equations, symbols, must_be_finite)
        } else {
            by_basis(Modulus::PLAIN, &equations, symbols, must_be_finite)
        }?;
        title!(steps, "Eliminating {} by a Gröbner basis", Form::list(symbols.iter().copied()));
        show!(steps, "kept", Form::list(&found), "what the ideal holds without them, each factor once");
        Some(found)
    };
    // Each round of resultants squares the degrees, and may bring in a common factor that hides all the rest.
    let is_determined = equations.len() > symbols.len();
    let found = match (is_determined && symbols.len() >= MOST_ROUNDS).then(|| by_basis(true)).flatten() {
        Some(found) => found,
        None => match by_resultants(&equations, symbols, steps) {
            none if none.is_empty() && is_determined => by_basis(false).unwrap_or(none),
            found => found,
        },
    };
    Ok(found.iter().map(|f| f.restored().numerator()).collect())
}

fn by_resultants(equations: &[Expr], symbols: &[Symbol], steps: Steps) -> Vec<Expr> {
    title!(steps, "Eliminating {} by resultants", Form::list(symbols.iter().copied()));
    let all = sorted(equations.iter().flat_map(Expr::symbols).collect());
    let ideal = std::cell::OnceCell::new();
    let vanishes = |f: &Expr| {
        let ideal = ideal.get_or_init(|| {
            equations
                .iter()
                .all(Expr::has_only_symbols)
                .then(|| Ideal::new(Rationals, equations, &all, 0, LARGEST_BASIS))
                .flatten()
        });
        ideal.as_ref().is_some_and(|ideal| (1..=2).any(|k| ideal.normal_form(ideal.import(&f.pow(k))).is_empty()))
    };
    let mut results: Vec<Expr> = Vec::new();
    for f in project(equations.to_vec(), symbols, steps) {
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
    results
}

//! Eliminating symbols by successive resultants, and by a Gröbner basis where those fall short.
//!
//! Cost: each symbol may square the degrees. Source: Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, 3.6.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::ring::Rationals;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::ideals::{Field, Space};
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Expr, Symbol, sorted};

/// The numbers of symbols and of terms up to which resultants are tried, as they are by hand.
const MOST_ROUNDS: usize = 2;
const MOST_TERMS: usize = 30;

fn distinct_factors(f: &Expr) -> Vec<Expr> {
    Product::formal(f, Task::FASTEST)
        .factors
        .into_iter()
        .map(|(factor, _)| factor)
        .filter(|factor| !factor.is_constant())
        .collect_vec()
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
                .map(|with_case| project(others().chain(with_case).collect_vec(), symbols, steps.nested()));
            return on.iter().flat_map(|f| off.iter().map(move |g| f * g)).collect_vec();
        }
        next.push(Expr::product(distinct_factors(&resultant)));
        if next.last() != Some(&resultant) {
            show!(steps, "kept", &next[next.len() - 1], "each factor once");
        }
    }
    project(next, later, steps)
}

/// Generators of the polynomials of the ideal that are free of these symbols.
fn by_basis<R: Field>(field: R, equations: &[Expr], symbols: &[Symbol], kept: &[Symbol]) -> Vec<Expr> {
    let space = Space::new(field, Order::Eliminating(symbols.len()), &[symbols, kept].concat());
    let basis = space.basis(&space.import_all(equations));
    basis.iter().filter(|g| g.monomial(0)[0] == 0).map(|g| space.export(g)).collect_vec()
}

/// Tells whether a polynomial, or its square, is in the ideal.
fn membership(generators: &[Expr], symbols: &[Symbol]) -> impl Fn(&Expr) -> bool + use<> {
    let space = Space::new(Rationals, Order::Grevlex, symbols);
    let basis = space.basis(&space.import_all(generators));
    move |f| (1..=2).any(|k| space.ordered.remainder(&space.import(&f.pow(k)), &basis).is_empty())
}

/// Polynomials free of these symbols whose zeros are the closure of the projection of the solutions.
pub fn eliminate(equations: &[Expr], symbols: &[Symbol], steps: Steps) -> Result<Vec<Expr>> {
    equations.iter().try_for_each(|f| symbols.iter().try_for_each(|&x| f.numerator().require_polynomial_in(x)))?;
    let lifted = tower::lifted(&equations.iter().collect_vec(), true).unwrap_or_else(|| equations.to_vec());
    let equations: Vec<Expr> = lifted.iter().filter(|f| !f.is_zero()).map(Expr::numerator).collect_vec();
    let is_kept = |x: &Symbol| !symbols.contains(x) && equations.iter().all(|f| f.is_polynomial_in(*x));
    let kept = sorted(equations.iter().flat_map(Expr::symbols).filter(is_kept).collect_vec());
    let is_numeric = equations.iter().all(Expr::has_only_symbols);
    let is_small = symbols.len() <= MOST_ROUNDS && equations.iter().map(Expr::size).sum::<usize>() <= MOST_TERMS;
    // The resultant of two equations misses nothing, unless both leading coefficients vanish.
    let is_one_resultant = equations.len() == 2
        && symbols.len() == 1
        && (!is_small || equations.iter().any(|f| f.leading_coefficient(symbols[0]).is_constant()));
    let resultants = (is_small || is_one_resultant || !is_numeric)
        .then(|| by_resultants(&equations, symbols, is_small && is_numeric, steps));
    let found = match resultants {
        Some(found) if !found.is_empty() && (is_one_resultant || !is_numeric) || equations.len() < 2 => found,
        _ => {
            let basis = if is_numeric {
                by_basis(Rationals, &equations, symbols, &kept)
            } else {
                by_basis(Modulus::PLAIN, &equations, symbols, &kept)
            };
            let basis: Vec<Expr> = basis.iter().map(|f| Expr::product(distinct_factors(&f.numerator()))).collect_vec();
            resultants.filter(|found| is_numeric && basis.iter().all(membership(found, &kept))).unwrap_or_else(|| {
                title!(steps, "Eliminating {} by a Gröbner basis", Form::list(symbols.iter().copied()));
                show!(steps, "kept", Form::list(&basis), "what the ideal holds without them, each factor once");
                basis
            })
        }
    };
    Ok(found.iter().map(|f| f.restored().numerator()).collect_vec())
}

fn by_resultants(equations: &[Expr], symbols: &[Symbol], drops_factors: bool, steps: Steps) -> Vec<Expr> {
    title!(steps, "Eliminating {} by resultants", Form::list(symbols.iter().copied()));
    let all = sorted(equations.iter().flat_map(Expr::symbols).collect_vec());
    let ideal = std::cell::OnceCell::new();
    let vanishes = |f: &Expr| drops_factors && ideal.get_or_init(|| membership(equations, &all))(f);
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

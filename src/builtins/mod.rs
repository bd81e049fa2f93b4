//! The one table of built-in functions. Dispatch, argument errors, `mod`, help, completion and the manual all come
//! from it, and its examples run as tests.

mod call;
pub mod context;
mod division;
pub mod elementary;
pub mod entry;
mod equations;
mod factoring;
mod gcd;
pub mod help;
mod integration;
mod lists;
mod matrices;
mod modular;
mod numbers;
mod ode;
mod plot;
mod polynomials;
mod products;
pub mod random;
mod resultants;
mod series;
mod session;
pub mod spelling;

use crate::symbolic::scalar::sorted;
use crate::value::Value;
use entry::Builtin;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub functions: &'static [Builtin],
}

pub static SECTIONS: &[Section] = &[
    Section { name: "basics", title: "Polynomials and fractions", functions: polynomials::TABLE },
    Section { name: "lists", title: "Lists", functions: lists::TABLE },
    Section { name: "session", title: "The session", functions: session::TABLE },
    Section { name: "products", title: "Products and evaluation", functions: products::TABLE },
    Section { name: "division", title: "Division", functions: division::TABLE },
    Section { name: "euclid", title: "Gcds and remainder sequences", functions: gcd::TABLE },
    Section { name: "modular", title: "Modular methods", functions: modular::TABLE },
    Section { name: "resultants", title: "Resultants", functions: resultants::TABLE },
    Section { name: "matrices", title: "Matrices", functions: matrices::TABLE },
    Section { name: "factoring", title: "Factoring", functions: factoring::TABLE },
    Section { name: "algebraic", title: "Algebraic numbers", functions: numbers::TABLE },
    Section { name: "systems", title: "Equations and curves", functions: equations::TABLE },
    Section { name: "elementary", title: "Elementary functions", functions: &elementary::TABLE },
    Section { name: "integration", title: "Integration", functions: integration::TABLE },
    Section { name: "expansions", title: "Series and approximants", functions: series::TABLE },
    Section { name: "odes", title: "Differential equations", functions: ode::TABLE },
];

static BY_NAME: LazyLock<FxHashMap<&str, &Builtin>> = LazyLock::new(|| {
    SECTIONS
        .iter()
        .flat_map(|section| section.functions)
        .flat_map(|builtin| builtin.aliases.iter().chain([&builtin.name]).map(move |&name| (name, builtin)))
        .collect()
});

pub fn find(name: &str) -> Option<&'static Builtin> {
    BY_NAME.get(name).copied()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    BY_NAME.keys().copied()
}

/// Whether the textbook method is instant on these arguments, so that its working can be offered.
pub fn are_small<'a>(values: impl Iterator<Item = &'a Value>) -> bool {
    let Some(exprs) = values.map(Value::as_expr).collect::<Option<Vec<_>>>() else { return false };
    let atoms = sorted(exprs.iter().flat_map(|expr| expr.atoms()).cloned().collect());
    let most_degree = [0, 40, 8, 4].get(atoms.len()).copied().unwrap_or(2);
    exprs.len() <= 4
        && exprs
            .iter()
            .all(|expr| expr.size() <= 41 && expr.degree_in(&atoms) <= most_degree && expr.form().height() <= 128)
}

//! Short ways to make scalars in the tests that stand beside the engine's parts.

use super::scalar::{Expr, Symbol};

/// A symbol and its scalar. Assumptions hold for the whole process, so a test that makes one uses a name of its own.
pub fn symbol(name: &str) -> (Symbol, Expr) {
    let symbol = Symbol::new(name);
    (symbol, symbol.expr())
}

/// A polynomial of at most this degree, with small random coefficients.
pub fn random_polynomial(random: &mut fastrand::Rng, x: &Expr, degree: i64) -> Expr {
    Expr::sum((0..=degree).map(|k| x.pow(k) * random.i64(-4..=4)))
}

//! Sums, products and recurrences in closed form. While they are found, the index is assumed to be an integer.

mod classes;
pub mod difference;
pub mod far_term;
mod finite;
pub mod first_terms;
pub mod gosper;
mod hypergeometric;
mod infinite;
mod known_series;
pub mod products;
mod rational;
pub mod recurrence;
mod reflections;
pub mod solution_space;

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Gamma, rising_product};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};
use num_traits::ToPrimitive;

/// A value, and the conditions under which it holds.
pub struct Closed {
    pub value: Expr,
    pub caveats: Vec<String>,
}

impl Closed {
    fn in_factorials(self) -> Closed {
        Closed { value: in_factorials(&self.value), ..self }
    }
}

impl From<Expr> for Closed {
    fn from(value: Expr) -> Closed {
        Closed { value, caveats: Vec::new() }
    }
}

/// Runs `work` with these symbols taken for integers.
pub fn with_integers<T>(symbols: &[Symbol], work: impl FnOnce() -> T) -> T {
    fn nested<'a, T>(symbols: &[Symbol], work: Box<dyn FnOnce() -> T + 'a>) -> T {
        let Some((first, rest)) = symbols.split_first() else { return work() };
        let whole = Facts { is_integer: true, ..Facts::default() };
        let facts = first.facts().and_then(|known| known.and(&whole, *first).ok()).unwrap_or(whole);
        first.assuming(facts, || nested(rest, work))
    }
    nested(symbols, Box::new(work))
}

/// `f` with `k + by` for `k`.
pub fn shifted(f: &Expr, k: Symbol, by: i64) -> Expr {
    f.with(k, &(k.expr() + by))
}

/// With `GAMMA(n - 3/2)` written in `GAMMA(n + 1/2)`, whose factorials have a value from `n = 0` on.
fn from_the_start(f: &Expr) -> Expr {
    f.replace(&mut |atom| {
        let u = atom.argument_of::<Gamma>().filter(|u| !u.is_constant())?;
        let constant = u.rational_term();
        let shift = (-constant.floor()).to_i64().filter(|shift| (1..100).contains(shift))?;
        constant.as_integer().is_none().then(|| Gamma::of(&(u + shift)) / rising_product(u, shift))
    })
}

/// By Gauss's multiplication formula, `GAMMA(n + 1/2)` is a quotient of `(2*n)!` and `n!`; likewise thirds and
/// quarters.
fn in_factorials(f: &Expr) -> Expr {
    let count = |g: &Expr| g.atoms().iter().filter(|atom| matches!(atom.call_of(), Some((Gamma::Gamma, _)))).count();
    (2..5).fold(f.clone(), |f, m: i64| {
        let merged = from_the_start(&f).replace(&mut |atom| {
            let u = atom.argument_of::<Gamma>()? - Expr::ratio(1, m);
            let is_count = u.is_evidently_integer() && !u.is_constant() && !u.leads_negative();
            if !is_count {
                return None;
            }
            let others = (2..m).map(|j| Gamma::of(&Expr::ratio(j, m)) / Gamma::of(&(&u + Expr::ratio(j, m))));
            let whole = Gamma::factorial(&(&u * m)) / Gamma::factorial(&u) / Expr::from(m).power(&(&u * m));
            Some(whole * Gamma::of(&Expr::ratio(1, m)) * Expr::product(others))
        });
        if count(&merged) < count(&f) { merged } else { f }
    })
}

/// The index gets a name of its own if a bound holds it.
fn over_range(
    f: &Expr,
    k: Symbol,
    bounds: [&Bound; 2],
    work: impl FnOnce(&Expr, Symbol) -> Result<Closed>,
) -> Result<Closed> {
    let ends: Vec<Expr> = bounds.into_iter().filter_map(Bound::finite).collect_vec();
    for end in &ends {
        let is_whole = end.has_only_symbols() && end.denominator().is_one() || end.is_evidently_integer();
        ensure!(is_whole || !end.is_constant() && !end.has_only_symbols(), Type, "the bound {end} is not an integer");
    }
    let is_taken = k.facts().is_some() || ends.iter().any(|end| end.depends_on(k));
    let index = if is_taken { Symbol::fresh("#k", &[f]) } else { k };
    let symbols: Vec<Symbol> =
        ends.iter().filter(|end| end.has_only_symbols()).flat_map(|end| end.symbols()).chain([index]).collect_vec();
    let found = catch(|| {
        with_integers(&symbols, || work(&f.with(k, &index.expr()).revalued(), index).map(Closed::in_factorials))
    })??;
    Ok(Closed { value: found.value.revalued(), ..found })
}

pub fn sum(f: &Expr, k: Symbol, bounds: [&Bound; 2], steps: Steps) -> Result<Closed> {
    over_range(f, k, bounds, |f, k| {
        let mirrored = || f.with(k, &-k.expr());
        match bounds {
            [Bound::Finite(a), Bound::Finite(b)] => finite::sum(f, k, [a, b], steps),
            [Bound::Finite(a), Bound::Infinite(1)] => infinite::sum(f, k, a, steps),
            [Bound::Infinite(-1), Bound::Finite(b)] => infinite::sum(&mirrored(), k, &-b, steps),
            [Bound::Infinite(-1), Bound::Infinite(1)] => {
                let (left, right) =
                    (infinite::sum(&mirrored(), k, &Expr::one(), steps)?, infinite::sum(f, k, &Expr::zero(), steps)?);
                let value = reflections::with_reflections(&(left.value + right.value));
                Ok(Closed { value, caveats: [left.caveats, right.caveats].concat() })
            }
            _ => Ok(Expr::zero().into()),
        }
    })
}

//! Sums, products and recurrences in closed form. While they are found, the index is assumed to be an integer.

mod binomials;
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
mod stretches;

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Gamma, rising_product};
use crate::symbolic::line::parameters::scalar_by_cases;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::witness::{self, Fold};
use num_traits::ToPrimitive;
use std::cell::RefCell;
use stretches::Stretch;

/// A value, and the conditions under which it holds.
pub struct Closed {
    pub value: Expr,
    pub caveats: Vec<String>,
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

/// From a finite index on, stretch by stretch.
fn from_index(f: &Expr, k: Symbol, a: &Expr, b: &Bound, fold: Fold, steps: Steps) -> Result<Closed> {
    let smooth = |f: &Expr, a: &Expr, b: &Bound, steps: Steps| match (fold, b.finite()) {
        (Fold::Product, b) => products::from_index(f, k, a, b.as_ref(), steps),
        (Fold::Sum, Some(b)) => finite::sum(f, k, [a, &b], steps),
        (Fold::Sum, None) => infinite::sum(f, k, a, steps),
    };
    let Some(stretches) = stretches::cut(f, k, a, b, fold)? else { return smooth(f, a, b, steps) };
    if stretches.len() > 1 {
        title!(steps, "The formula of {} changes, so each stretch of indices is taken by itself", f);
    }
    let mut total = Closed::from(Expr::from(i64::from(fold == Fold::Product)));
    for Stretch { term, first, last } in &stretches {
        let part = smooth(term, first, last, steps.nested())?;
        row!(steps, "from" = first, "to" = last.form(), "term" = term, "value" = &part.value);
        total.value = if fold == Fold::Sum { total.value + part.value } else { total.value * part.value };
        total.caveats.extend(part.caveats);
    }
    Ok(total)
}

fn between(f: &Expr, k: Symbol, bounds: [&Bound; 2], fold: Fold, steps: Steps) -> Result<Closed> {
    let from = |f: &Expr, a: &Expr| from_index(f, k, a, &Bound::Infinite(1), fold, steps);
    let mirrored = || f.with(k, &-k.expr());
    match bounds {
        [Bound::Finite(a), b @ (Bound::Finite(_) | Bound::Infinite(1))] => from_index(f, k, a, b, fold, steps),
        _ if fold == Fold::Product => bail!(Unsupported, "a product must start at a finite index"),
        [Bound::Infinite(-1), Bound::Finite(b)] => from(&mirrored(), &-b),
        [Bound::Infinite(-1), Bound::Infinite(1)] => {
            let (left, right) = (from(&mirrored(), &Expr::one())?, from(f, &Expr::zero())?);
            let value = reflections::with_reflections(&(left.value + right.value));
            Ok(Closed { value, caveats: [left.caveats, right.caveats].concat() })
        }
        _ => Ok(Expr::zero().into()),
    }
}

/// A sum or a product. The index gets a name of its own if a bound holds it.
pub fn over_range(f: &Expr, k: Symbol, bounds: [&Bound; 2], fold: Fold, steps: Steps) -> Result<Closed> {
    let ends: Vec<Expr> = bounds.into_iter().filter_map(Bound::finite).collect_vec();
    for end in &ends {
        let is_whole = end.has_only_symbols() && end.denominator().is_one() || end.is_evidently_integer();
        ensure!(is_whole || !end.is_constant() && !end.has_only_symbols(), Type, "the bound {end} is not an integer");
    }
    let is_taken = k.facts().is_some() || ends.iter().any(|end| end.depends_on(k));
    let index = if is_taken { Symbol::fresh("#k", &[f]) } else { k };
    let in_bounds = ends.iter().filter(|end| end.has_only_symbols()).flat_map(|end| end.symbols());
    let caveats = RefCell::new(Vec::new());
    let work = |inputs: &[Expr], steps: Steps| {
        let bounds = [&inputs[1], &inputs[2]].map(Bound::of_scalar);
        let found = between(&inputs[0], index, bounds.each_ref(), fold, steps)?;
        caveats.borrow_mut().extend(found.caveats);
        Ok(in_factorials(&found.value))
    };
    let value = catch(|| {
        with_integers(&in_bounds.chain([index]).collect_vec(), || -> Result<Expr> {
            let inputs = [f.with(k, &index.expr()).revalued(), bounds[0].as_scalar(), bounds[1].as_scalar()];
            let value = scalar_by_cases(&inputs, &[index], &work, steps)?;
            if caveats.borrow().is_empty() || bounds[1].finite().is_none() {
                witness::over_range(&value, &inputs[0], index, bounds, fold)?;
            }
            Ok(value)
        })
    })??;
    Ok(Closed { value: value.revalued(), caveats: caveats.into_inner() })
}

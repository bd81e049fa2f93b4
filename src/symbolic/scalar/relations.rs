//! Linear relations among symbols, such as `a < b`, and what follows from them.
//!
//! A symbol is taken out of a system by adding each of its lower bounds to each of its upper ones. Cost: up to a square
//! of the size for each symbol. Source: Schrijver, Theory of Linear and Integer Programming, 12.2 (Fourier and
//! Motzkin).

use super::facts::{self, End, Facts};
use super::{Expr, Signs, Symbol, sorted};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Rational;

/// Consequences beyond this many are dropped, which only leaves more signs open.
const MOST_CONSEQUENCES: usize = 400;

/// `form > 0`, or `form >= 0`. The form is linear in symbols, over Q.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Inequality {
    pub form: Expr,
    pub is_strict: bool,
}

impl Expr {
    /// Whether it is a polynomial of degree 1 in symbols, over Q.
    pub fn is_linear_form(&self) -> bool {
        self.has_only_symbols() && self.is_polynomial() && self.total_degree(&self.symbols()) == 1
    }
}

impl Inequality {
    /// Each of its symbols keeps it among its facts. It lapses while one of them is bound, or once one is forgotten.
    pub fn is_in_force(&self) -> bool {
        self.form.symbols().iter().all(|x| x.facts().is_some_and(|facts| facts.relations.contains(self)))
    }

    /// Runs `work` with it assumed.
    pub fn assuming<T>(&self, work: &mut dyn FnMut() -> T) -> T {
        self.assuming_of(&self.form.symbols(), work)
    }

    fn assuming_of<T>(&self, symbols: &[Symbol], work: &mut dyn FnMut() -> T) -> T {
        let Some((x, others)) = symbols.split_first() else { return work() };
        let mut facts = x.facts().unwrap_or_default();
        facts.relations.push(self.clone());
        x.assuming(facts, || self.assuming_of(others, work))
    }
}

fn is_related(x: Symbol) -> bool {
    x.facts().is_some_and(|facts| facts.relations.iter().any(Inequality::is_in_force))
}

/// The relations that are in force, and the rational bounds on all symbols.
fn system() -> Vec<Inequality> {
    let mut all = Vec::new();
    for x in facts::assumed() {
        let Facts { lower, upper, relations, .. } = x.facts().unwrap_or_default();
        all.extend(relations.into_iter().filter(Inequality::is_in_force));
        for (end, side) in [(lower, 1), (upper, -1)] {
            if let Some(End { value, is_strict }) = end.filter(|end| end.value.as_rational().is_some()) {
                all.push(Inequality { form: (x.expr() - value) * side, is_strict });
            }
        }
    }
    sorted(all)
}

fn without(system: Vec<Inequality>, x: Symbol) -> Vec<Inequality> {
    let (bounds, mut rest): (Vec<_>, Vec<_>) = system.into_iter().partition(|bound| bound.form.depends_on(x));
    let slope = |bound: &Inequality| bound.form.coefficient(x, 1);
    for lower in bounds.iter().filter(|bound| !slope(bound).leads_negative()) {
        for upper in bounds.iter().filter(|bound| slope(bound).leads_negative()) {
            let form = &lower.form / slope(lower) - &upper.form / slope(upper);
            rest.push(Inequality { form, is_strict: lower.is_strict || upper.is_strict });
        }
    }
    sorted(rest).into_iter().take(MOST_CONSEQUENCES).collect_vec()
}

fn symbols_of(system: &[Inequality]) -> Vec<Symbol> {
    sorted(system.iter().flat_map(|bound| bound.form.symbols()).collect_vec())
}

/// Whether what is assumed can hold together with these.
pub fn allow(more: &[Inequality]) -> bool {
    let all = [&system()[..], more].concat();
    let numbers = symbols_of(&all).into_iter().fold(all, without);
    numbers
        .iter()
        .all(|Inequality { form, is_strict }| if form.is_zero() { !is_strict } else { !form.leads_negative() })
}

/// The signs that the relations leave to a scalar.
pub fn signs(f: &Expr) -> Signs {
    if facts::epoch() == 0 || !f.symbols().into_iter().any(is_related) || !f.is_linear_form() {
        return Signs::ANY;
    }
    let side = |sign: i64, is_strict: bool| Inequality { form: f * sign, is_strict };
    Signs {
        negative: allow(&[side(-1, true)]),
        zero: allow(&[side(1, false), side(-1, false)]),
        positive: allow(&[side(1, true)]),
    }
}

/// The tightest lower and upper bound of `x` in the system.
fn ends(system: Vec<Inequality>, x: Symbol) -> [Option<End>; 2] {
    let others = symbols_of(&system).into_iter().filter(|&other| other != x);
    let bounds = others.fold(system, without);
    [1, -1].map(|side: i64| {
        let on_side = bounds.iter().filter_map(|Inequality { form, is_strict }| {
            let [slope, intercept] = form.as_linear(x).filter(|[slope, _]| slope.leads_negative() == (side < 0))?;
            Some((-intercept / slope * side, *is_strict))
        });
        on_side.max().map(|(value, is_strict)| End { value: value * side, is_strict })
    })
}

/// The bounds by numbers that follow for each related symbol.
pub fn implied_bounds() -> Vec<(Symbol, Facts)> {
    let of_symbol = |x: Symbol| {
        let [lower, upper] = ends(system(), x);
        (x, Facts { lower, upper, ..Facts::default() })
    };
    facts::assumed().into_iter().filter(|&x| is_related(x)).map(of_symbol).collect_vec()
}

/// The value of a related symbol at one point that the relations allow. `free` gives any value for each symbol.
pub fn sample(wanted: Symbol, free: &dyn Fn(Symbol) -> Rational) -> Option<Rational> {
    if !is_related(wanted) {
        return None;
    }
    let mut system = system();
    for x in symbols_of(&system) {
        let size = Expr::from(free(x).abs());
        let [low, high] = ends(system.clone(), x).map(|end| end.map(|end| end.value));
        let is_integer = x.expr().is_evidently_integer();
        let value = match (low, high) {
            (None, None) => free(x).into(),
            (Some(low), None) => low + size + i64::from(is_integer),
            (None, Some(high)) => high - size,
            (Some(low), Some(high)) => (low + high * &size) / (size + 1),
        };
        let value = if is_integer { value.as_rational()?.floor().into() } else { value };
        if x == wanted {
            return value.as_rational().cloned();
        }
        system.iter_mut().for_each(|bound| bound.form = bound.form.replace_atom(x, &value));
    }
    None
}

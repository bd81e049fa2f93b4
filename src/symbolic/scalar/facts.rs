//! What is assumed of symbols.
//!
//! The facts hold for the whole process. Whatever is cached of an atom with symbols is filed under their `epoch`.

use super::relations::Inequality;
use super::{Expr, Symbol};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, catch_all};
use crate::algebra::integer::{Int, Rational};
use std::collections::BTreeMap;
use std::sync::RwLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A bound on a symbol: a real constant.
#[derive(Clone, PartialEq)]
pub struct End {
    pub value: Expr,
    pub is_strict: bool,
}

/// The lower end is below the upper one. The ends of an integer are integers, and not strict.
#[derive(Clone, Default, PartialEq)]
pub struct Facts {
    pub lower: Option<End>,
    pub upper: Option<End>,
    pub is_integer: bool,
    /// Those that hold this symbol and another.
    pub relations: Vec<Inequality>,
    /// Functions of this symbol alone that a method has proved positive between the ends.
    pub positive: Vec<Expr>,
}

static KNOWN: RwLock<BTreeMap<Symbol, Facts>> = RwLock::new(BTreeMap::new());
/// 0 while nothing is assumed.
static EPOCH: AtomicU64 = AtomicU64::new(0);
static CHANGES: AtomicU64 = AtomicU64::new(0);

pub fn epoch() -> u64 {
    EPOCH.load(Relaxed)
}

/// Runs `work` with nothing assumed.
pub fn without_assumptions<T>(work: impl FnOnce() -> T) -> T {
    let known = KNOWN.read().unwrap().clone();
    known.keys().for_each(|x| x.set_facts(Facts::default()));
    let outcome = catch_all(work);
    known.into_iter().for_each(|(x, facts)| x.set_facts(facts));
    outcome.or_raise()
}

/// The symbols of which something is assumed, in order.
pub fn assumed() -> Vec<Symbol> {
    KNOWN.read().unwrap().keys().copied().collect_vec()
}

impl Facts {
    /// For an open interval; `None` stands for an infinite end.
    pub fn between(lower: Option<Expr>, upper: Option<Expr>) -> Facts {
        let [lower, upper] = [lower, upper].map(|end| end.map(|value| End { value, is_strict: true }));
        Facts { lower, upper, ..Facts::default() }
    }

    pub fn positive() -> Facts {
        Facts::between(Some(Expr::zero()), None)
    }

    pub(super) fn interval(&self) -> Interval {
        let around = |end: &Option<End>| end.as_ref().map_or(Interval::ALL, |end| end.value.interval());
        Interval { low: around(&self.lower).low, high: around(&self.upper).high }
    }

    /// A value that the facts allow, from any `free` one. `enclose` gives the ball of an end.
    pub(super) fn allowed(
        &self,
        free: &Rational,
        precision: u64,
        enclose: impl Fn(&Expr) -> Option<Ball>,
    ) -> Option<Ball> {
        let free = if self.is_integer { &(free * &7.into()).floor().into() } else { free };
        let size = Ball::rational(&free.abs(), precision);
        Some(match [&self.lower, &self.upper].map(|end| end.as_ref().map(|end| &end.value)) {
            [None, None] => Ball::rational(free, precision),
            [Some(low), None] => enclose(low)?.add(&size),
            [None, Some(high)] => enclose(high)?.sub(&size),
            [Some(low), Some(high)] if self.is_integer => {
                let count: Int = (high - low + 1).as_integer()?.clone();
                enclose(low)?.add(&Ball::integer(free.abs().floor() % count, precision))
            }
            [Some(low), Some(high)] => {
                enclose(low)?.add(&enclose(high)?.mul(&size)).div(&size.add(&Ball::integer(1, precision)))?
            }
        })
    }
}

impl Symbol {
    pub fn facts(self) -> Option<Facts> {
        (epoch() != 0).then(|| KNOWN.read().unwrap().get(&self).cloned())?
    }

    /// In place of those that it had.
    pub fn set_facts(self, facts: Facts) {
        if self.facts().unwrap_or_default() == facts {
            return;
        }
        let mut known = KNOWN.write().unwrap();
        if facts == Facts::default() {
            known.remove(&self);
        } else {
            known.insert(self, facts);
        }
        EPOCH.store(if known.is_empty() { 0 } else { CHANGES.fetch_add(1, Relaxed) + 1 }, Relaxed);
    }

    /// Runs `work` with these facts in place of its own.
    pub fn assuming<T>(self, facts: Facts, work: impl FnOnce() -> T) -> T {
        let outer = self.facts().unwrap_or_default();

        self.set_facts(facts);
        let outcome = catch_all(work);
        self.set_facts(outer);
        outcome.or_raise()
    }
}

impl Expr {
    /// Whether it is a polynomial over Z in atoms that are integers.
    pub fn is_evidently_integer(&self) -> bool {
        let is_integer = |atom: &super::Atom| match atom.as_call() {
            Some(call) => call.function.is_integer(call),
            None => atom.as_symbol().and_then(Symbol::facts).is_some_and(|facts| facts.is_integer),
        };
        self.atoms().iter().all(is_integer) && self.denominator().is_one()
    }

    /// With each function evaluated again, under what is assumed now.
    pub fn revalued(&self) -> Expr {
        self.rewrite(&mut |atom| atom.as_symbol().map(Symbol::expr))
    }
}

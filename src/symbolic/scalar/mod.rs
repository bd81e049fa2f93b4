//! The one scalar that users see: a reduced fraction of polynomials in atoms.
//!
//! It is light: arithmetic applies the local `rules` and looks for no other relation between atoms. So `==` and
//! `is_zero` compare spellings. Whether two scalars have the same value is for `decide` to say.

mod arithmetic;
mod atom;
mod derivative;
mod enclosure;
pub mod facts;
mod fraction;
pub mod function;
mod polynomial;
mod range;
pub mod relations;
mod rewrite;
mod ring;
mod rules;
mod signs;
mod symbol;
mod vector;

use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational};
pub use arithmetic::admit_power;
pub use atom::Atom;
pub use enclosure::{Encloser, Point, sample_generator};
pub use fraction::{Cleared, Fraction, HIGHEST_MERGED_POWER};
use num_traits::ToPrimitive;
pub use rewrite::Ratio;
pub use ring::{Scalars, rational_relations};
pub use rules::{form_a_known_field, root_relation};
use rustc_hash::FxHashSet;
pub use signs::Signs;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
pub use symbol::Symbol;
pub use vector::Vector;

/// It has the first of the forms of `Repr` that can hold it, so equal spellings are stored alike.
#[derive(Clone)]
pub struct Expr(Repr);

#[derive(Clone)]
enum Repr {
    Number(Rational),
    /// A polynomial of positive degree in one symbol, with numeric coefficients of which few are zero.
    Dense(Atom, Arc<Vector>),
    Fraction(Arc<Fraction>),
}

impl Expr {
    pub fn zero() -> Expr {
        0.into()
    }

    pub fn one() -> Expr {
        1.into()
    }

    pub fn ratio(numerator: i64, denominator: i64) -> Expr {
        Rational::ratio(numerator, denominator).into()
    }

    /// Whether it is spelled 0.
    pub fn is_zero(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_rational().is_some_and(Rational::is_one)
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        if let Repr::Number(q) = &self.0 { Some(q) } else { None }
    }

    pub fn as_integer(&self) -> Option<&Int> {
        self.as_rational()?.as_integer()
    }

    /// Only one that leaves room in a word, so that it can be negated or moved by a count.
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.to_i64().filter(|n| n.unsigned_abs() < (1 << 63) - (1 << 32))
    }

    pub fn as_atom(&self) -> Option<&Atom> {
        let [atom] = self.atoms() else { return None };
        (self.degree(atom) == Some(1) && *self == atom.expr()).then_some(atom)
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        self.as_atom()?.as_symbol()
    }

    /// `(q, atom)` if it is `q*atom`.
    pub fn as_multiple_of_atom(&self) -> Option<(Rational, &Atom)> {
        let [atom] = self.atoms() else { return None };
        (self.size() == 1 && self.degree(atom) == Some(1)).then(|| (self.signed_content(), atom))
    }

    /// The variables of its numerator and denominator, in order.
    pub fn atoms(&self) -> &[Atom] {
        match &self.0 {
            Repr::Number(_) => &[],
            Repr::Dense(symbol, _) => std::slice::from_ref(symbol),
            Repr::Fraction(fraction) => &fraction.atoms,
        }
    }

    /// Its atoms and all that they are built from, in order.
    pub fn all_atoms(&self) -> Vec<Atom> {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<&Atom> = self.atoms().iter().collect_vec();
        while let Some(atom) = pending.pop() {
            if seen.insert(atom) {
                pending.extend(atom.arguments().iter().flat_map(Expr::atoms));
            }
        }
        sorted(seen.into_iter().cloned().collect_vec())
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        sorted(self.atoms().iter().flat_map(Atom::symbols).copied().collect_vec())
    }

    pub fn depends_on(&self, symbol: Symbol) -> bool {
        self.atoms().iter().any(|atom| atom.depends_on(symbol))
    }

    pub fn is_constant(&self) -> bool {
        self.atoms().iter().all(Atom::is_constant)
    }

    /// Whether it is a rational function of `x` over Q.
    pub fn has_only(&self, x: Symbol) -> bool {
        self.atoms().iter().all(|atom| *atom == x)
    }

    pub fn is_algebraic_number(&self) -> bool {
        self.atoms().iter().all(|atom| atom.is_number())
    }

    pub fn has_algebraic_atoms(&self) -> bool {
        self.atoms().iter().any(|atom| atom.is_algebraic())
    }

    /// Whether it is a rational function of symbols, over Q.
    pub fn has_only_symbols(&self) -> bool {
        self.atoms().iter().all(|atom| atom.is_symbol())
    }

    /// The number of terms above and below the line.
    pub fn size(&self) -> usize {
        match &self.0 {
            Repr::Number(_) => 1,
            Repr::Dense(_, terms) => (0..terms.len()).filter(|&k| !terms.is_zero_at(k)).count(),
            Repr::Fraction(fraction) => fraction.numerator.len() + fraction.denominator.len() - 1,
        }
    }
}

/// In order, and each once.
pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}

impl Symbol {
    /// The first of `stem`, `stem1`, `stem2`, ... that none of these scalars depends on.
    pub fn fresh(stem: &str, taken: &[&Expr]) -> Symbol {
        let mut candidates = (0..).map(|k| Symbol::new(&if k == 0 { stem.into() } else { format!("{stem}{k}") }));
        candidates.find(|&symbol| taken.iter().all(|expr| !expr.depends_on(symbol))).expect("there is no end of names")
    }

    pub fn expr(self) -> Expr {
        Expr::monomial(self.into(), 1)
    }
}

impl From<Rational> for Expr {
    fn from(q: Rational) -> Expr {
        Expr(Repr::Number(q))
    }
}

macro_rules! from_integers {
    ($($type:ty),*) => {$(
        impl From<$type> for Expr {
            fn from(n: $type) -> Expr {
                Rational::from(n).into()
            }
        }
    )*};
}
from_integers!(Int, i32, i64, u64, usize);

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        match (&self.0, &other.0) {
            (Repr::Number(a), Repr::Number(b)) => a == b,
            (Repr::Number(_), _) | (_, Repr::Number(_)) => false,
            (Repr::Dense(x, a), Repr::Dense(y, b)) => x == y && a.len() == b.len() && a.scaled() == b.scaled(),
            _ => self.atoms() == other.atoms() && self.fraction() == other.fraction(),
        }
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let fraction = self.fraction();
        fraction.atoms.hash(state);
        fraction.numerator.terms().chain(fraction.denominator.terms()).for_each(|term| term.hash(state));
    }
}

/// An order of spellings, which for rational numbers is that of their values.
impl Ord for Expr {
    fn cmp(&self, other: &Expr) -> Ordering {
        if let (Repr::Number(a), Repr::Number(b)) = (&self.0, &other.0) {
            return a.cmp(b);
        }
        self.atoms().cmp(other.atoms()).then_with(|| {
            let (a, b) = (self.fraction(), other.fraction());
            a.denominator.terms().cmp(b.denominator.terms()).then_with(|| a.numerator.terms().cmp(b.numerator.terms()))
        })
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Expr) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

//! The one scalar that users see: a reduced fraction of polynomials in atoms.
//!
//! The atoms of one scalar have no unknown relations: `relations` rewrites dependent transcendental ones before
//! they meet, and `tower` reduces algebraic ones and keeps them out of denominators. So zero is always spelled 0.

#[macro_use]
pub mod field;

pub mod approximation;
mod arithmetic;
mod atom;
mod derivative;
mod display;
mod display_trigonometric;
mod domain;
pub mod expansion;
mod exponential;
pub mod factoring;
mod fraction;
pub mod gcd;
pub mod number_field;
mod numeric;
mod polynomial;
mod radicals;
mod relations;
pub mod resultant;
pub mod roots;
pub mod series;
mod substitution;
mod tower;
mod trigonometric;
mod vector;

pub use atom::{Atom, Conic, Kind};
pub use domain::Domain;
pub use fraction::{Cleared, Fraction};
pub use relations::rational_relations;
pub use vector::Vector;

use crate::algebra::integer::{Int, Rational};
use num_traits::ToPrimitive;
use std::sync::Arc;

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

    pub fn pi() -> Expr {
        Atom::intern(Kind::Pi).expr()
    }

    pub fn imaginary_unit() -> Expr {
        Atom::intern(Kind::Radical { base: (-1).into(), index: 2 }).expr()
    }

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

    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.to_i64()
    }

    pub fn as_atom(&self) -> Option<Atom> {
        let &[atom] = self.atoms() else { return None };
        (self.degree(atom) == Some(1) && *self == atom.expr()).then_some(atom)
    }

    pub fn as_symbol(&self) -> Option<Atom> {
        self.as_atom().filter(|atom| atom.is_symbol())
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
        let inner = self.atoms().iter().flat_map(|atom| atom.kind().arguments()).flat_map(Expr::all_atoms);
        sorted(inner.chain(self.atoms().iter().copied()).collect())
    }

    pub fn symbols(&self) -> Vec<Atom> {
        sorted(self.atoms().iter().flat_map(|atom| atom.symbols()).collect())
    }

    pub fn depends_on(&self, symbol: Atom) -> bool {
        self.atoms().iter().any(|atom| atom.depends_on(symbol))
    }

    pub fn is_constant(&self) -> bool {
        self.atoms().iter().all(|atom| atom.symbols().next().is_none())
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

pub fn sorted(mut atoms: Vec<Atom>) -> Vec<Atom> {
    atoms.sort();
    atoms.dedup();
    atoms
}

impl From<Rational> for Expr {
    fn from(q: Rational) -> Expr {
        Expr(Repr::Number(q))
    }
}

impl From<Atom> for Expr {
    fn from(atom: Atom) -> Expr {
        Expr::monomial(atom, 1)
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
            _ => {
                self.fraction() == other.fraction()
                    || !(self.has_only_symbols() && other.has_only_symbols()) && (self - other).is_zero()
            }
        }
    }
}

/// Cut to a length that suits an error message.
impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.form().brief())
    }
}

impl std::fmt::Debug for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}", self.form())
    }
}

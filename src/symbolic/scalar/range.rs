//! What is evident of the values of a scalar at the real points that the facts allow.
//!
//! Each atom has an interval of doubles, from the assumptions or from its function. Interval arithmetic, term by term,
//! gives one for the scalar. It may be too wide, and is never too narrow.

use super::function::Range;
use super::{Atom, Expr};
use crate::algebra::algebraic::interval::Interval;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::sparse::Sparse;
use num_traits::Signed;
use std::cmp::Ordering;

impl Atom {
    fn values(&self) -> (Range, Interval) {
        let sharpened = |range: Range, interval: Interval| match range {
            Range::Complex => (range, interval),
            Range::Real if interval.low < 0.0 => (range, interval),
            _ => (Range::NonNegative, interval.meet(Interval::NONNEGATIVE)),
        };
        let Some(node) = self.node() else {
            let facts = self.as_symbol().and_then(super::Symbol::facts);
            return sharpened(Range::Real, facts.map_or(Interval::ALL, |facts| facts.interval()));
        };
        node.range.get(self.epoch(), |_| {
            let range = match (self.as_root(), self.as_call()) {
                (Some((roots, index)), _) if index < roots.real_count() => Range::Real,
                (_, Some(call)) => call.function.range(call),
                _ => Range::Complex,
            };
            if !self.is_constant() {
                return sharpened(range, self.as_call().map_or(Interval::ALL, |call| call.function.interval(call)));
            }
            let ball = (range > Range::Complex).then(|| self.expr().rough_enclosure()).flatten();
            let is_positive = range == Range::Real && self.expr().evident_sign() == Some(Ordering::Greater);
            let interval = ball.map_or(Interval::ALL, |z| Interval::of_ball(&z.re));
            sharpened(if is_positive { Range::NonNegative } else { range }, interval)
        })
    }

    pub fn range(&self) -> Range {
        self.values().0
    }

    pub fn interval(&self) -> Interval {
        self.values().1
    }

    /// Whether it is an algebraic number that is not evidently real.
    pub fn may_be_nonreal_number(&self) -> bool {
        self.is_number() && self.range() == Range::Complex
    }
}

impl Expr {
    /// Whether it is real wherever it is defined, as far as its atoms show.
    pub fn is_evidently_real(&self) -> bool {
        self.atoms().iter().all(|atom| atom.is_symbol() || atom.range() >= Range::Real)
    }

    /// Then it is real wherever its functions are inside their real domains.
    pub fn has_real_constants(&self) -> bool {
        self.all_atoms().iter().all(|atom| !atom.is_constant() || atom.range() >= Range::Real)
    }

    /// Holds its values at the points where all its functions are real.
    pub fn interval(&self) -> Interval {
        if self.atoms().iter().any(|atom| atom.is_constant() && atom.range() == Range::Complex) {
            return Interval::ALL;
        }
        let fraction = self.fraction();
        let values: Vec<Interval> = fraction.atoms.iter().map(Atom::interval).collect_vec();
        let term = |(monomial, c): (&[u32], &Int)| {
            let factors = monomial.iter().zip(&values).filter(|(e, _)| **e > 0);
            factors.fold(Interval::integer(c), |product, (&e, value)| product.mul(value.pow(e)))
        };
        let total = |a: &Sparse<Int>| a.terms().map(term).fold(Interval::point(0.0), Interval::add);
        total(&fraction.numerator).mul(total(&fraction.denominator).recip())
    }

    /// As far as its atoms, the signs of its terms, an interval and a rough ball show.
    pub fn range(&self) -> Range {
        if !self.is_evidently_real() {
            return Range::Complex;
        }
        let fraction = self.fraction();
        let is_nonnegative = |(monomial, c): (&[u32], &Int)| {
            let mut factors = monomial.iter().zip(&fraction.atoms);
            c.is_positive() && factors.all(|(e, atom)| e % 2 == 0 || atom.range() == Range::NonNegative)
        };
        let by_terms = fraction.numerator.terms().chain(fraction.denominator.terms()).all(is_nonnegative);
        let by_size = || {
            if self.is_constant() {
                return self.evident_sign() == Some(Ordering::Greater);
            }
            self.is_definite_quadratic()
                || self.atoms().iter().any(|atom| atom.interval() != Interval::ALL) && self.interval().low >= 0.0
        };
        if by_terms || by_size() { Range::NonNegative } else { Range::Real }
    }

    fn is_definite_quadratic(&self) -> bool {
        self.as_dense().is_some_and(|(_, terms)| {
            terms.len() == 3
                && !self.leads_negative()
                && (terms.get(1).square() - terms.get(0) * terms.get(2) * 4).leads_negative()
        })
    }

    pub fn is_evidently_nonnegative(&self) -> bool {
        self.range() == Range::NonNegative
    }
}

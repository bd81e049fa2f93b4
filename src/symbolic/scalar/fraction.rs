//! The general form of a scalar, and the way from raw polynomials back to a scalar.

use super::{Atom, Expr, Repr, Vector, sorted};
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{Int, Rational, gcd_word, lcm_word};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use num_traits::{One, Signed};
use std::borrow::Cow;
use std::sync::Arc;

/// Variable `i` of both polynomials is `atoms[i]`. In a scalar the atoms are in order and all occur, the polynomials
/// are coprime over Z, the denominator leads with a positive term, and no rule applies.
#[derive(Clone, Debug, PartialEq)]
pub struct Fraction {
    pub atoms: Vec<Atom>,
    pub numerator: Sparse<Int>,
    pub denominator: Sparse<Int>,
}

/// Several scalars over one denominator, in the same atoms.
pub struct Cleared {
    pub atoms: Vec<Atom>,
    pub numerators: Vec<Sparse<Int>>,
    pub denominator: Sparse<Int>,
}

/// Whether a polynomial in one symbol is stored with all its zeros.
pub(super) fn is_dense(degree: usize, terms: usize) -> bool {
    degree < 16 + 8 * terms
}

impl Fraction {
    pub fn ring(&self) -> Sparses<Integers> {
        Sparses::new(Integers, self.atoms.len())
    }

    pub fn position(&self, atom: impl Into<Atom>) -> Option<usize> {
        let atom = atom.into();
        self.atoms.iter().position(|other| *other == atom)
    }

    fn map(&self, atoms: Vec<Atom>, change: impl Fn(&Sparse<Int>) -> Sparse<Int>) -> Fraction {
        Fraction { atoms, numerator: change(&self.numerator), denominator: change(&self.denominator) }
    }

    fn over_atoms(&self, atoms: &[Atom]) -> Fraction {
        let sources: Vec<Option<usize>> =
            atoms.iter().map(|atom| self.atoms.iter().position(|held| held == atom)).collect_vec();
        self.map(atoms.to_vec(), |a| a.renumbered(&sources))
    }

    fn has_sibling(&self, i: usize) -> bool {
        let neighbours = [i.wrapping_sub(1), i + 1].into_iter().filter_map(|j| self.atoms.get(j));
        neighbours.into_iter().any(|other| other.is_sibling_of(&self.atoms[i]))
    }

    /// With the first of each pair of atoms written as a power of the second, its sibling.
    fn inflated(&self, merges: &[(Atom, Atom)]) -> Fraction {
        let target = |atom| merges.iter().find(|(old, _)| old == atom).map_or(atom, |(_, new)| new).clone();
        let atoms: Vec<Atom> = self.atoms.iter().map(target).collect_vec();
        let scaled = |i: usize, e: u32| e * (atoms[i].index() / self.atoms[i].index());
        self.map(atoms.clone(), |a| a.clone().with_exponents(scaled))
    }

    /// With the least index for each root: `exp(x/6)^3` is `exp(x/2)`.
    fn deflated(mut self) -> Fraction {
        for i in 0..self.atoms.len() {
            let index = self.atoms[i].index();
            if index == 1 || self.has_sibling(i) {
                continue;
            }
            let exponents = self.numerator.terms().chain(self.denominator.terms()).map(|(monomial, _)| monomial[i]);
            let step = exponents.fold(u64::from(index), |step, e| gcd_word(step, e.into())) as u32;
            if step > 1 {
                self.atoms[i] = self.atoms[i].with_index(index / step);
                self = self
                    .map(self.atoms.clone(), |a| a.clone().with_exponents(|j, e| if j == i { e / step } else { e }));
            }
        }
        self
    }

    /// For coprime polynomials to which no rule applies.
    pub fn assemble(mut self) -> Expr {
        let occurs = |i: usize| {
            [&self.numerator, &self.denominator].iter().any(|a| a.terms().any(|(monomial, _)| monomial[i] > 0))
        };
        let used: Vec<Atom> = (0..self.atoms.len()).filter(|&i| occurs(i)).map(|i| self.atoms[i].clone()).collect_vec();
        if used.is_empty() || self.numerator.is_empty() {
            return self.numerator.coefficients.pop().map_or_else(Expr::zero, |top| {
                Rational::from_coprime(top, self.denominator.coefficients.remove(0)).into()
            });
        }
        if used.len() < self.atoms.len() {
            self = self.over_atoms(&used);
        }
        if self.denominator.coefficients[0].is_negative() {
            [self.numerator, self.denominator] = [&self.numerator, &self.denominator].map(|a| self.ring().neg(a));
        }
        if let [symbol] = &used[..]
            && symbol.is_symbol()
            && self.denominator.is_constant()
            && is_dense(self.numerator.monomial(0)[0] as usize, self.numerator.len())
        {
            return Expr(Repr::Dense(
                symbol.clone(),
                Arc::new(Vector::Scaled(
                    self.ring().dense(&self.numerator, 0),
                    self.denominator.coefficients.remove(0),
                )),
            ));
        }
        Expr(Repr::Fraction(Arc::new(self.deflated())))
    }

    /// The same scalars, in the same atoms.
    pub fn align<'a>(exprs: &[&'a Expr]) -> Vec<Cow<'a, Fraction>> {
        let atoms = sorted(exprs.iter().flat_map(|expr| expr.atoms()).cloned().collect_vec());
        let merges = merges(exprs, &atoms);
        if !merges.is_empty() {
            let fractions: Vec<Fraction> = exprs.iter().map(|expr| expr.fraction().inflated(&merges)).collect_vec();
            let atoms = sorted(fractions.iter().flat_map(|fraction| &fraction.atoms).cloned().collect_vec());
            return fractions.iter().map(|fraction| Cow::Owned(fraction.over_atoms(&atoms))).collect_vec();
        }
        exprs
            .iter()
            .checked()
            .map(|expr| {
                if expr.atoms().len() == atoms.len() {
                    expr.fraction()
                } else {
                    Cow::Owned(expr.fraction().over_atoms(&atoms))
                }
            })
            .collect_vec()
    }
}

/// The exponent up to which roots of one value are written as powers of one atom.
pub const HIGHEST_MERGED_POWER: u32 = 1 << 14;

/// For each of these atoms that has siblings among them, the sibling of which they are all powers.
fn merges(exprs: &[&Expr], atoms: &[Atom]) -> Vec<(Atom, Atom)> {
    let mut merges = Vec::new();
    for siblings in atoms.chunk_by(Atom::is_sibling_of).filter(|siblings| siblings.len() > 1) {
        let index = siblings.iter().map(|atom| atom.index().into()).fold(1, lcm_word);
        let Ok(index) = u32::try_from(index) else { continue };
        let stays_small = |expr: &&Expr| {
            let fraction = expr.fraction();
            let mut present = siblings.iter().filter_map(|atom| Some((fraction.position(atom)?, index / atom.index())));
            let first = present.next().map_or(0, |(i, step)| {
                step.saturating_mul(fraction.numerator.degree(i).max(fraction.denominator.degree(i)))
            });
            first <= HIGHEST_MERGED_POWER && present.next().is_none()
        };
        if exprs.iter().all(stays_small) {
            let common = siblings[0].with_index(index);
            merges.extend(siblings.iter().map(|atom| (atom.clone(), common.clone())));
        }
    }
    merges
}

impl Cleared {
    pub fn new<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Cleared {
        let fractions = Fraction::align(&exprs.into_iter().collect_vec());
        let atoms = fractions.first().map_or(Vec::new(), |first| first.atoms.clone());
        let ring = Sparses::new(Integers, atoms.len());
        let denominator = fractions.iter().checked().fold(ring.one(), |common, fraction| {
            match ring.divide(&common, &fraction.denominator) {
                Some(_) => common,
                None => ring.mul(&ring.div(&common, &ring.gcd(&common, &fraction.denominator)), &fraction.denominator),
            }
        });
        let numerator = |fraction: Cow<Fraction>| {
            if fraction.denominator == denominator {
                fraction.into_owned().numerator
            } else {
                ring.mul(&fraction.numerator, &ring.div(&denominator, &fraction.denominator))
            }
        };
        Cleared { numerators: fractions.into_iter().checked().map(numerator).collect_vec(), atoms, denominator }
    }

    pub fn ring(&self) -> Sparses<Integers> {
        Sparses::new(Integers, self.atoms.len())
    }

    /// A polynomial in the same atoms, as a scalar.
    pub fn expr(&self, polynomial: Sparse<Int>) -> Expr {
        Expr::of_sparse(&self.atoms, polynomial)
    }

    pub fn exprs(&self) -> Vec<Expr> {
        self.numerators.iter().map(|numerator| self.expr(numerator.clone())).collect_vec()
    }
}

impl Expr {
    pub fn fraction(&self) -> Cow<'_, Fraction> {
        let atoms = || self.atoms().to_vec();
        let ring = Sparses::new(Integers, self.atoms().len());
        match &self.0 {
            Repr::Number(q) => Cow::Owned(Fraction {
                atoms: atoms(),
                numerator: ring.integer(q.numer()),
                denominator: ring.integer(q.denom()),
            }),
            Repr::Dense(_, terms) => {
                let (numerators, denominator) = terms.scaled();
                Cow::Owned(Fraction {
                    atoms: atoms(),
                    numerator: ring.of_dense(&numerators, 0),
                    denominator: ring.constant(denominator),
                })
            }
            Repr::Fraction(fraction) => Cow::Borrowed(fraction),
        }
    }

    /// The atoms are in order.
    pub fn of_sparse(atoms: &[Atom], polynomial: Sparse<Int>) -> Expr {
        Fraction {
            atoms: atoms.to_vec(),
            numerator: polynomial,
            denominator: Sparses::new(Integers, atoms.len()).one(),
        }
        .normalise()
    }

    /// `atom^exponent`, for an exponent that needs no reduction.
    pub(super) fn monomial(atom: Atom, exponent: u32) -> Expr {
        if atom.is_symbol() && exponent > 0 && is_dense(exponent as usize, 1) {
            return Expr(Repr::Dense(
                atom,
                Arc::new(Vector::integers((0..=exponent).map(|k| u8::from(k == exponent).into()).collect_vec())),
            ));
        }
        Fraction {
            atoms: vec![atom],
            numerator: Sparse::term(&[exponent], Int::one()),
            denominator: Sparse::term(&[0], Int::one()),
        }
        .assemble()
    }

    pub fn numerator(&self) -> Expr {
        let fraction = self.fraction();
        Fraction {
            atoms: fraction.atoms.clone(),
            numerator: fraction.numerator.clone(),
            denominator: fraction.ring().one(),
        }
        .assemble()
    }

    pub fn denominator(&self) -> Expr {
        match &self.0 {
            Repr::Number(q) => q.denom().clone().into(),
            Repr::Dense(_, terms) => {
                if let Vector::Scaled(_, denominator) = &**terms {
                    denominator.clone().into()
                } else {
                    Expr::one()
                }
            }
            Repr::Fraction(fraction) => Expr::of_sparse(&fraction.atoms, fraction.denominator.clone()),
        }
    }

    pub(super) fn has_integer_denominator(&self) -> bool {
        if let Repr::Fraction(fraction) = &self.0 { fraction.denominator.is_constant() } else { true }
    }

    /// The atoms of its denominator.
    pub fn atoms_below(&self) -> Vec<&Atom> {
        let Repr::Fraction(fraction) = &self.0 else { return Vec::new() };
        fraction.denominator.variables().into_iter().map(|i| &fraction.atoms[i]).collect_vec()
    }

    /// Whether its denominator is an algebraic number.
    pub fn is_polynomial(&self) -> bool {
        self.atoms_below().into_iter().all(Atom::is_number)
    }

    /// Its terms if its denominator is a monomial, else itself.
    pub fn summands(&self) -> Vec<Expr> {
        if self.fraction().denominator.len() == 1 { self.terms() } else { vec![self.clone()] }
    }

    /// The one of its summands that is a rational number, or 0.
    pub fn rational_term(&self) -> Rational {
        self.summands().iter().find_map(|term| term.as_rational().cloned()).unwrap_or(0.into())
    }

    /// Its atoms and their exponents, if it is a single term.
    pub fn factors(&self) -> Option<Vec<(&Atom, i64)>> {
        let fraction = self.fraction();
        let exponent = |i: usize| i64::from(fraction.numerator.degree(i)) - i64::from(fraction.denominator.degree(i));
        (self.size() == 1).then(|| self.atoms().iter().enumerate().map(|(i, atom)| (atom, exponent(i))).collect_vec())
    }

    /// The numerator as a sum of `monomial*coefficient`, where the monomials hold the chosen atoms and no others.
    pub fn grouped(&self, is_chosen: impl Fn(&Atom) -> bool) -> Vec<[Expr; 2]> {
        self.grouped_dyn(&is_chosen)
    }

    fn grouped_dyn(&self, is_chosen: &dyn Fn(&Atom) -> bool) -> Vec<[Expr; 2]> {
        let fraction = self.fraction();
        let chosen: Vec<bool> = fraction.atoms.iter().map(is_chosen).collect_vec();
        let mut groups = std::collections::BTreeMap::new();
        for (monomial, c) in fraction.numerator.terms() {
            let part = |kind: bool| {
                monomial.iter().zip(&chosen).map(|(&e, &choice)| if choice == kind { e } else { 0 }).collect_vec()
            };
            groups.entry(part(true)).or_insert_with(|| Sparse::zero(chosen.len())).push(&part(false), c.clone());
        }
        let exprs = |(monomial, c): (Vec<u32>, _)| {
            [Sparse::term(&monomial, Int::ONE), c].map(|part| Expr::of_sparse(&fraction.atoms, part))
        };
        groups.into_iter().rev().map(exprs).collect_vec()
    }

    /// Each term of the numerator, over the denominator.
    pub fn terms(&self) -> Vec<Expr> {
        let fraction = self.fraction();
        let term = |(monomial, c): (&[u32], &Int)| {
            Fraction {
                atoms: fraction.atoms.clone(),
                numerator: Sparse::term(monomial, c.clone()),
                denominator: fraction.denominator.clone(),
            }
            .normalise()
        };
        fraction.numerator.terms().map(term).collect_vec()
    }

    /// The rational `c` for which `self/c` has primitive terms with positive leading coefficients; 0 for 0.
    pub fn signed_content(&self) -> Rational {
        let fraction = self.fraction();
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|a| fraction.ring().numeric_content(&a.coefficients));
        Rational::from_coprime(if self.leads_negative() { -top } else { top }, bottom)
    }

    /// Whether the first term of the numerator is negative. Of `u` and `-u` exactly one is, unless `u` is 0.
    pub fn leads_negative(&self) -> bool {
        self.fraction().numerator.coefficients.first().is_some_and(Signed::is_negative)
    }

    /// Divided by its signed content.
    pub fn primitive(&self) -> Expr {
        if self.is_zero() { Expr::zero() } else { self / Expr::from(self.signed_content()) }
    }
}

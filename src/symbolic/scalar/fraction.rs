//! The general form of a scalar, and the way from raw polynomials back to a canonical one.

use super::{Atom, Expr, Repr, Vector, relations, sorted, tower};
use crate::algebra::budget::{self, Checked};
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use num_traits::{One, Signed};
use std::borrow::Cow;
use std::sync::Arc;

/// Variable `i` of both polynomials is `atoms[i]`.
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

    pub fn position(&self, atom: Atom) -> Option<usize> {
        self.atoms.iter().position(|&other| other == atom)
    }

    fn over_atoms(&self, atoms: &[Atom]) -> Fraction {
        let sources: Vec<Option<usize>> = atoms.iter().map(|&atom| self.position(atom)).collect();
        Fraction {
            atoms: atoms.to_vec(),
            numerator: self.numerator.renumbered(&sources),
            denominator: self.denominator.renumbered(&sources),
        }
    }

    /// For coprime polynomials that the tower leaves alone.
    pub(super) fn assemble(mut self) -> Expr {
        let occurs = |i: usize| {
            [&self.numerator, &self.denominator].iter().any(|a| a.terms().any(|(monomial, _)| monomial[i] > 0))
        };
        let used: Vec<Atom> = (0..self.atoms.len()).filter(|&i| occurs(i)).map(|i| self.atoms[i]).collect();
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
        if let [symbol] = used[..]
            && symbol.is_symbol()
            && self.denominator.is_constant()
            && is_dense(self.numerator.monomial(0)[0] as usize, self.numerator.len())
        {
            return Expr(Repr::Dense(
                symbol,
                Arc::new(Vector::Scaled(
                    self.ring().dense(&self.numerator, 0),
                    self.denominator.coefficients.remove(0),
                )),
            ));
        }
        Expr(Repr::Fraction(Arc::new(self)))
    }

    /// For any numerator, and a denominator that is not zero and has no algebraic atoms.
    pub fn normalise(mut self) -> Expr {
        budget::check();
        if let Some(expr) = tower::reduce(&mut self) {
            return expr;
        }
        [self.numerator, self.denominator] = self.ring().cancelled(self.numerator, self.denominator);
        self.assemble()
    }

    /// The same scalars, in the same independent atoms.
    pub fn align<'a>(exprs: &[&'a Expr]) -> Vec<Cow<'a, Fraction>> {
        let atoms = sorted(exprs.iter().flat_map(|expr| expr.atoms()).copied().collect());
        if exprs.iter().all(|expr| expr.atoms().len() < atoms.len())
            && let Some(rules) = relations::among(&atoms)
        {
            let rewritten: Vec<Expr> = exprs.iter().map(|expr| expr.replace_atoms(&rules)).collect();
            return Fraction::align(&rewritten.iter().collect::<Vec<_>>())
                .into_iter()
                .map(|fraction| Cow::Owned(fraction.into_owned()))
                .collect();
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
            .collect()
    }
}

impl Cleared {
    pub fn new<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Cleared {
        let fractions = Fraction::align(&exprs.into_iter().collect::<Vec<_>>());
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
        Cleared { numerators: fractions.into_iter().checked().map(numerator).collect(), atoms, denominator }
    }

    pub fn ring(&self) -> Sparses<Integers> {
        Sparses::new(Integers, self.atoms.len())
    }

    /// A polynomial in the same atoms, as a scalar.
    pub fn expr(&self, polynomial: Sparse<Int>) -> Expr {
        Expr::of_sparse(&self.atoms, polynomial)
    }

    pub fn exprs(&self) -> Vec<Expr> {
        self.numerators.iter().map(|numerator| self.expr(numerator.clone())).collect()
    }
}

impl Expr {
    pub fn fraction(&self) -> Cow<'_, Fraction> {
        let (atoms, ring) = (|| self.atoms().to_vec(), Sparses::new(Integers, self.atoms().len()));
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

    /// The atoms are in order, and independent.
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
                Arc::new(Vector::integers((0..=exponent).map(|k| u8::from(k == exponent).into()).collect())),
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

    /// Whether its denominator is a number.
    pub fn is_polynomial(&self) -> bool {
        if let Repr::Fraction(fraction) = &self.0 { fraction.denominator.is_constant() } else { true }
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
        fraction.numerator.terms().map(term).collect()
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

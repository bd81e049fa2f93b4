//! Algebraic atoms: reducing their powers, clearing them from denominators, and finding hidden zeros.
//!
//! Atoms such as `sqrt(5 + 2*sqrt(6))` and `sqrt(2)` can be related in ways that their definitions do not show.
//! Where that is possible, each coefficient is tested for being rational. The test is a proof: an algebraic integer
//! that is not 0 has a norm of at least 1, so it cannot be closer to 0 than the size of its conjugates allows.

use super::numeric::enclose_polynomial;
use super::{Atom, Domain, Expr, Fraction, Kind, Vector, sorted};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::error::{Error, raise};
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The precision beyond which a zero test is given up.
const MOST_BITS: f64 = 2e7;

/// The polynomial that `atoms[i]` is a root of. Earlier roots of the same polynomial are divided out of it.
fn root_relation(ring: &Sparses<Integers>, atoms: &[Atom], i: usize) -> Vec<Sparse<Int>> {
    let Kind::Root { roots, .. } = atoms[i].kind() else { unreachable!("the caller checked the kind") };
    let siblings =
        (0..i).filter(|&j| matches!(atoms[j].kind(), Kind::Root { roots: others, .. } if Arc::ptr_eq(roots, others)));
    let polys = Polys::new(ring.clone());
    siblings.fold(polys.image(&roots.polynomial), |relation, j| polys.quo(&relation, &polys.linear(&ring.variable(j))))
}

/// Reduces the numerator in place, or returns the finished scalar.
pub(super) fn reduce(fraction: &mut Fraction) -> Option<Expr> {
    if !fraction.atoms.iter().any(|atom| atom.is_algebraic()) {
        return None;
    }
    let ring = fraction.ring();
    for i in (0..ring.arity).rev() {
        match fraction.atoms[i].kind() {
            Kind::Radical { base, index } if fraction.numerator.degree(i) >= *index => {
                let mut by_turns: BTreeMap<u32, Sparse<Int>> = BTreeMap::new();
                for (monomial, c) in fraction.numerator.terms() {
                    by_turns.entry(monomial[i] / index).or_insert_with(|| ring.zero()).push_with(
                        monomial,
                        i,
                        monomial[i] % index,
                        c.clone(),
                    );
                }
                let Some(base) = base.as_integer() else {
                    let total = Expr::sum(
                        by_turns
                            .into_iter()
                            .map(|(turns, part)| Expr::of_sparse(&fraction.atoms, part) * base.pow(turns.into())),
                    );
                    return Some(total / Expr::of_sparse(&fraction.atoms, fraction.denominator.clone()));
                };
                fraction.numerator =
                    ring.sum(by_turns.iter().map(|(&turns, part)| ring.scale(part, &integer::pow(base, turns.into()))));
            }
            Kind::Root { roots, .. } if fraction.numerator.degree(i) as usize + i >= roots.degree() => {
                let (relation, dense) = (root_relation(&ring, &fraction.atoms, i), fraction.numerator.split(i));
                let rounds = (dense.len() + 1).saturating_sub(relation.len());
                fraction.numerator =
                    ring.joined(&Polys::new(ring.clone()).pseudo_division(&dense, &relation, false).1, i);
                fraction.denominator =
                    ring.scale(&fraction.denominator, &integer::pow(&roots.polynomial[roots.degree()], rounds as u64));
            }
            _ => {}
        }
    }
    settle(fraction)
}

fn may_be_related(numbers: &[Atom]) -> bool {
    !numbers.iter().all(|atom| atom.is_plain())
        && !matches!(numbers, [only] if matches!(only.kind(), Kind::Root { .. }))
}

/// The coefficient, a polynomial in algebraic numbers, of each monomial in the other atoms.
pub(super) fn numeric_coefficients(fraction: &Fraction) -> BTreeMap<Vec<u32>, Sparse<Int>> {
    let mut groups = BTreeMap::new();
    for (monomial, c) in fraction.numerator.terms() {
        let [numbers, others] = [true, false].map(|kind| {
            monomial
                .iter()
                .zip(&fraction.atoms)
                .map(|(&e, atom)| if atom.is_number() == kind { e } else { 0 })
                .collect::<Vec<u32>>()
        });
        groups.entry(others).or_insert_with(|| Sparse::zero(monomial.len())).push(&numbers, c.clone());
    }
    groups
}

/// Replaces the coefficients that are rational numbers in disguise.
fn settle(fraction: &mut Fraction) -> Option<Expr> {
    let atoms = fraction.atoms.clone();
    if !may_be_related(&atoms.iter().copied().filter(|atom| atom.is_number()).collect::<Vec<_>>()) {
        return None;
    }
    let ring = fraction.ring();
    for (monomial, coefficient) in numeric_coefficients(fraction) {
        let Some((numerator, denominator)) = rational_value(&atoms, &coefficient) else { continue };
        let correction = ring.mul(
            &ring.sub(&ring.constant(numerator), &ring.scale(&coefficient, &denominator)),
            &Sparse::term(&monomial, Int::ONE),
        );
        fraction.numerator = ring.add(&ring.scale(&fraction.numerator, &denominator), &correction);
        fraction.denominator = ring.scale(&fraction.denominator, &denominator);
        return Some(fraction.clone().normalise());
    }
    None
}

/// `(d, bits)`: `d` times the value is an algebraic integer, and no conjugate of the value is above `2^bits`.
fn size_of(atoms: &[Atom], polynomial: &Sparse<Int>) -> (Int, f64) {
    let sizes: Vec<(Int, f64)> = atoms
        .iter()
        .enumerate()
        .map(|(i, atom)| match atom.kind() {
            _ if polynomial.degree(i) == 0 => (Int::ONE, 0.0),
            Kind::Root { roots, .. } => (roots.polynomial[roots.degree()].clone(), roots.bits() as f64),
            Kind::Radical { base, index } => {
                let base = base.fraction();
                let (denominator, bits) = size_of(&base.atoms, &base.numerator);
                (denominator * &base.denominator.coefficients[0], bits / f64::from(*index))
            }
            _ => unreachable!("only algebraic numbers occur"),
        })
        .collect();
    let term_bits = |(monomial, c): (&[u32], &Int)| {
        integer::log2(c) + monomial.iter().zip(&sizes).map(|(&e, size)| f64::from(e) * size.1).sum::<f64>()
    };
    let denominator =
        sizes.iter().enumerate().map(|(i, size)| integer::pow(&size.0, polynomial.degree(i).into())).product();
    (denominator, polynomial.terms().map(term_bits).fold(0.0, f64::max) + (polynomial.len() as f64).log2() + 0.01)
}

/// A bound on the degree of the field that these numbers generate.
fn field_degree(numbers: &[Atom]) -> f64 {
    let all = sorted(numbers.iter().flat_map(|atom| atom.expr().all_atoms()).collect());
    let ring = Sparses::new(Integers, all.len());
    let degree = |i: usize| {
        if let Kind::Radical { index, .. } = all[i].kind() {
            f64::from(*index)
        } else {
            (root_relation(&ring, &all, i).len() - 1) as f64
        }
    };
    (0..all.len()).map(degree).product()
}

/// `(numerator, denominator)`, if the value is 0, or another rational that can be recognised cheaply.
fn rational_value(atoms: &[Atom], polynomial: &Sparse<Int>) -> Option<(Int, Int)> {
    let numbers: Vec<Atom> = polynomial.variables().into_iter().map(|i| atoms[i]).collect();
    if !may_be_related(&numbers) || polynomial.len() == 1 && numbers.len() == 1 {
        return None;
    }
    let (denominator, bits) = size_of(atoms, polynomial);
    let (mut precision, conjugate_bits) = (128, bits + integer::log2(&denominator) + 1.0);
    let scale = if conjugate_bits < 2000.0 {
        precision += conjugate_bits as u64;
        denominator.clone()
    } else {
        Int::ONE
    };
    loop {
        if let Some(value) = enclose_polynomial(atoms, polynomial, precision, &[]) {
            let value = value.mul(&Complex::integer(scale.clone(), precision));
            let nearest =
                if scale == denominator { value.re.centre(precision).nearest_integers()[0].clone() } else { Int::ZERO };
            let gap = value.sub(&Complex::integer(nearest.clone(), precision));
            if gap.excludes_zero() {
                return None;
            }
            let needed = (conjugate_bits + 1.0) * field_degree(&numbers);
            if (gap.upper_bits() as f64) < -needed {
                return Some((nearest, scale));
            }
            if precision > 4000 && needed > MOST_BITS {
                if nearest != Int::ZERO {
                    return None;
                }
                raise(error!(
                    Unsupported,
                    "a combination of {} algebraic numbers seems to be 0, but their field is too large to prove it",
                    numbers.len()
                ))
            }
            if precision > 4000 {
                precision = precision.max((needed / 2.0 + conjugate_bits) as u64 + 64);
            }
        }
        precision *= 2;
    }
}

/// The inverse of a polynomial in atoms, with no algebraic atom in its denominator.
pub(super) fn inverse(a: &Expr) -> Expr {
    let Some(&top) = a.atoms().iter().rfind(|atom| atom.is_algebraic()) else { return a.inverse() };
    let (polys, coefficients) = (Polys::new(Domain::PLAIN), a.coefficients(top).exprs());
    let mut relation: Vec<Expr> = match top.kind() {
        Kind::Radical { base, index } => {
            if coefficients.iter().filter(|c| !c.is_zero()).count() == 1 {
                return top.expr().pow(i64::from(*index) + 1 - coefficients.len() as i64)
                    / (base * polys.lc(&coefficients));
            }
            if *index == 2
                && let norm = coefficients[0].square() - coefficients[1].square() * base
                && !norm.is_zero()
            {
                return (&coefficients[0] * 2 - a) / norm;
            }
            polys.sub(&polys.monomial(Expr::one(), *index as usize), std::slice::from_ref(base))
        }
        Kind::Root { roots, .. } => polys.image(&roots.polynomial),
        _ => unreachable!("the atom is algebraic"),
    };
    loop {
        let [common, inverse, _] = polys.xgcd(&coefficients, &relation);
        if common.len() == 1 {
            return Expr::polynomial(top, Vector::General(inverse));
        }
        if !a.is_algebraic_number() && !top.is_number() {
            raise(vanishes_on_a_branch(a))
        }
        // The value is not 0, so the atom is a root of the other factor.
        relation = polys.quo(&relation, &common);
    }
}

fn vanishes_on_a_branch(a: &Expr) -> Error {
    error!(Unsupported, "cannot divide by {a}, which is 0 for a whole range of values of its symbols")
}

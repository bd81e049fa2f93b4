//! The one field of the algebraic numbers of a computation.
//!
//! Each number is adjoined with its minimal polynomial over those before it, so it either becomes a generator or is
//! written in them. Rational multiples of pi share one cyclotomic generator.

use super::cyclotomic::{self, Cosine};
use super::subfield::Subfield;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::factor::trager;
use crate::algebra::integer::{gcd_word, lcm_word};
use crate::algebra::poly::degree;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Generator;
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Expr, HIGHEST_MERGED_POWER, Scalars};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Numbers {
    pub images: FxHashMap<Atom, Expr>,
    generators: Vec<Atom>,
    degree: usize,
    /// Past this degree of the field, relations are no longer looked for.
    most_degree: usize,
    /// Whether the generators are known to have no other relations than their own.
    pub are_independent: bool,
}

impl Numbers {
    /// The atoms are in order, and include all the numbers that they are built from.
    pub fn of(atoms: Vec<Atom>, most_degree: usize) -> Arc<Numbers> {
        static KNOWN: Cache<(Vec<Atom>, usize), Arc<Numbers>> = Cache::new(16);
        KNOWN.get((atoms, most_degree), |(atoms, _)| Arc::new(Numbers::new(atoms, most_degree)))
    }

    fn new(atoms: &[Atom], most_degree: usize) -> Numbers {
        let mut numbers = Numbers {
            images: FxHashMap::default(),
            generators: Vec::new(),
            degree: 1,
            most_degree,
            are_independent: true,
        };
        let (turns, others): (Vec<Atom>, Vec<Atom>) =
            atoms.iter().cloned().partition(|atom| cyclotomic::order_of(atom).is_some());
        let (plain, others): (Vec<Atom>, Vec<Atom>) =
            others.into_iter().partition(|atom| atom.nature() == Nature::PlainRadical);
        let (unit, real): (Vec<Atom>, Vec<Atom>) = plain.into_iter().partition(Atom::is_imaginary_unit);
        unit.iter().for_each(|unit| numbers.adjoin(unit, true));
        numbers.adjoin_turns(&turns);
        for siblings in real.chunk_by(Atom::is_sibling_of) {
            numbers.adjoin_siblings(siblings, turns.is_empty());
        }
        others.iter().for_each(|atom| numbers.adjoin(atom, false));
        numbers
    }

    fn push(&mut self, value: &Expr, polynomial: &[Expr], is_irreducible: bool) -> Expr {
        if let [c, _] = polynomial {
            return -c;
        }
        self.are_independent &= is_irreducible;
        self.degree = self.degree.saturating_mul(degree(polynomial));
        self.generators.push(Generator::algebraic(value, polynomial, self.are_independent));
        self.generators[self.generators.len() - 1].expr()
    }

    /// A real cyclotomic field has no `I`, so its minimal polynomial stays irreducible over it.
    fn adjoin_turns(&mut self, turns: &[Atom]) {
        if turns.is_empty() {
            return;
        }
        let Some(cosine) = Cosine::common(turns, 4 * self.most_degree) else {
            self.are_independent = false;
            let image = |atom: &Atom| match atom.relation() {
                Some(relation) => Generator::algebraic(&atom.expr(), &relation.polynomial(), false),
                None => Generator::transcendental(&atom.expr()),
            };
            return self.images.extend(turns.iter().map(|atom| (atom.clone(), image(atom).expr())));
        };
        let generator = self.push(&cosine.value(), &cosine.minimal_polynomial(), true);
        let unit = self.image(&Expr::imaginary_unit());
        self.images.extend(turns.iter().map(|atom| (atom.clone(), cosine.express(atom, &generator, &unit))));
    }

    /// Roots of one prime are powers of one generator.
    fn adjoin_siblings(&mut self, siblings: &[Atom], is_independent: bool) {
        let index = siblings.iter().map(|atom| atom.index().into()).fold(1, lcm_word);
        if siblings.len() > 1 && index > HIGHEST_MERGED_POWER.into() {
            return siblings.iter().for_each(|atom| self.adjoin(atom, false));
        }
        let common = siblings[0].with_index(index as u32);
        self.adjoin(&common, is_independent);
        for atom in siblings {
            self.images.insert(atom.clone(), self.images[&common].pow(index as i64 / i64::from(atom.index())));
        }
    }

    fn image(&self, a: &Expr) -> Expr {
        a.replace(&mut |atom| self.images.get(atom).cloned())
    }

    /// A monic polynomial over the field so far that has the atom as a root.
    fn polynomial_of(&self, atom: &Atom) -> Vec<Expr> {
        let polys = &Scalars::POLYS;
        let Some((roots, _)) = atom.as_root() else {
            return atom.relation().expect("it is a radical").polynomial().iter().map(|c| self.image(c)).collect_vec();
        };
        let is_conjugate =
            |other: &Atom| other.as_root().is_some_and(|(other_roots, _)| other_roots.polynomial == roots.polynomial);
        let known = self.images.iter().filter(|(other, _)| is_conjugate(other));
        known.fold(polys.monic(&polys.image(&roots.polynomial)), |f, (_, root)| polys.quo(&f, &polys.linear(root)))
    }

    fn adjoin(&mut self, atom: &Atom, is_known_irreducible: bool) {
        let f = self.polynomial_of(atom);
        let is_irreducible_over_q = atom.nature() == Nature::PlainRadical
            || atom.as_root().is_some_and(|(roots, _)| roots.degree() == degree(&f));
        let image = if is_known_irreducible
            || is_irreducible_over_q && gcd_word(self.degree as u64, degree(&f) as u64) == 1
        {
            self.push(&atom.expr(), &f, true)
        } else if f[0].is_zero() {
            Expr::zero()
        } else if degree(&f) > 1 && self.are_independent && self.degree.saturating_mul(degree(&f)) <= self.most_degree {
            self.push(&atom.expr(), &self.factor_with_root(&f, atom), true)
        } else {
            self.push(&atom.expr(), &f, false)
        };
        self.images.insert(atom.clone(), image);
    }

    fn factor_with_root(&self, f: &[Expr], root: &Atom) -> Vec<Expr> {
        let subfield = Subfield::generated_by(self.generators.iter().map(Atom::expr));
        let ring = Sparses::new(subfield.field.clone(), 1);
        let factors = trager::split(&ring, &ring.of_dense(&subfield.elements(f), 0), &[], Steps::OFF);
        let mut factors: Vec<Vec<Expr>> = factors
            .iter()
            .map(|factor| ring.dense(factor, 0).iter().map(|c| subfield.expr(c)).collect_vec())
            .collect_vec();
        let mut precision = 64;
        while factors.len() > 1 {
            let value = |factor: &[Expr]| {
                let z = root.expr().enclose(precision, &[])?;
                let mut coefficients = factor.iter().rev().map(|c| c.enclose(precision, &[]));
                coefficients.try_fold(Complex::ZERO, |total, c| Some(total.mul(&z).add(&c?)))
            };
            factors.retain(|factor| value(factor).is_none_or(|z| !z.excludes_zero()));
            precision *= 2;
        }
        factors.swap_remove(0)
    }
}

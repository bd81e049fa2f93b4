//! The local rules of arithmetic. Each is cheap, and holds wherever its operands are defined.
//!
//! - A power of an algebraic atom is reduced by its relation: `sqrt(u)^2` is `u`.
//! - A root that divides a whole denominator moves up, and a denominator that is a number of a known field is
//!   inverted. Neither makes a pole. Only the generators of a tower are cleared from every denominator.
//! - `sin(u)^2 + cos(u)^2` is 1, where that leaves fewer terms.

use super::function::{Nature, Relation};
use super::{Atom, Expr, Fraction, Scalars};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, raise};
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use std::collections::BTreeMap;

/// The degree in a sine or cosine up to which Pythagoras's rule is tried.
const HIGHEST_CIRCULAR_DEGREE: u32 = 40;

/// What a rule did to a fraction.
enum Effect {
    None,
    Changed,
    Finished(Expr),
}

/// Whether these numbers generate a field in which their own relations are the only ones.
pub fn form_a_known_field(numbers: &[&Atom]) -> bool {
    let all = |nature: Nature| numbers.iter().all(|atom| atom.nature() == nature);
    let have_siblings = numbers.windows(2).any(|pair| pair[0].is_sibling_of(pair[1]));
    all(Nature::PlainRadical) && !have_siblings
        || all(Nature::Independent)
        || matches!(numbers, [only] if only.as_root().is_some())
}

/// The polynomial that `atoms[i]`, a root of `f`, is a root of. Earlier roots of `f` are divided out.
pub fn root_relation(atoms: &[Atom], i: usize, f: &[Int]) -> Vec<Sparse<Int>> {
    let ring = Sparses::new(Integers, atoms.len());
    let polys = Polys::new(ring.clone());
    let earlier = (0..i).filter(|&j| atoms[j].as_root().is_some_and(|(roots, _)| roots.polynomial == f));
    earlier.fold(polys.image(f), |relation, j| polys.quo(&relation, &polys.linear(&ring.variable(j))))
}

/// The coefficient of each power of `atom^degree`, where the atom is variable `i`.
fn by_turns(a: &Sparse<Int>, i: usize, degree: u32) -> BTreeMap<u32, Sparse<Int>> {
    let mut parts = BTreeMap::new();
    for (monomial, c) in a.terms() {
        let part = parts.entry(monomial[i] / degree).or_insert_with(|| Sparse::zero(a.arity));
        part.push_with(monomial, i, monomial[i] % degree, c.clone());
    }
    parts
}

impl Fraction {
    /// For any numerator and denominator.
    pub fn normalise(self) -> Expr {
        self.finish(false)
    }

    pub(super) fn finish(mut self, mut is_coprime: bool) -> Expr {
        budget::check();
        while self.atoms.iter().any(Atom::is_algebraic) {
            match self.apply_a_rule() {
                Effect::None => break,
                Effect::Changed => is_coprime = false,
                Effect::Finished(expr) => return expr,
            }
        }
        if !is_coprime {
            self = self.cancelled();
        }
        if self.apply_pythagoras() {
            self = self.cancelled();
        }
        self.assemble()
    }

    fn cancelled(mut self) -> Fraction {
        if self.denominator.is_empty() {
            raise(Error::division_by_zero())
        }
        [self.numerator, self.denominator] = self.ring().cancelled(self.numerator, self.denominator);
        self
    }

    fn parts(&self) -> [&Sparse<Int>; 2] {
        [&self.numerator, &self.denominator]
    }

    fn apply_a_rule(&mut self) -> Effect {
        for i in (0..self.atoms.len()).rev() {
            let atom = self.atoms[i].clone();
            let degree = || self.numerator.degree(i).max(self.denominator.degree(i));
            if let Some(relation) = atom.relation().filter(|relation| degree() >= relation.degree) {
                return self.reduce(i, relation);
            }
            if let Some((roots, _)) = atom.as_root().filter(|(roots, _)| degree() as usize + i >= roots.degree())
                && let relation = root_relation(&self.atoms, i, &roots.polynomial)
                && degree() as usize + 1 >= relation.len()
            {
                return self.reduce_densely(i, &relation);
            }
        }
        if self.denominator.is_constant() { Effect::None } else { self.clear_denominator() }
    }

    fn reduce(&mut self, i: usize, relation: &Relation) -> Effect {
        let ring = self.ring();
        if let Some(base) = relation.radicand().and_then(Expr::as_integer) {
            [self.numerator, self.denominator] = self.parts().map(|a| {
                let parts = by_turns(a, i, relation.degree);
                ring.sum(parts.iter().map(|(&turns, part)| ring.scale(part, &integer::pow(base, turns.into()))))
            });
            return Effect::Changed;
        }
        let expr = |part: &Sparse<Int>| Expr::of_sparse(&self.atoms, part.clone());
        if let Some(base) = relation.radicand() {
            let [top, bottom] = self.parts().map(|a| {
                Expr::sum(
                    by_turns(a, i, relation.degree).iter().map(|(&turns, part)| expr(part) * base.pow(turns.into())),
                )
            });
            return Effect::Finished(top / bottom);
        }
        let m = relation.polynomial();
        if let Some(rationals) = m.iter().map(|c| c.as_rational().cloned()).collect_some() {
            return self.reduce_densely(i, &Polys::new(ring).image(&Rational::common_denominator(&rationals).0));
        }
        let [top, bottom] = self.parts().map(|a| {
            let coefficients: Vec<Expr> = a.split(i).iter().map(expr).collect_vec();
            Expr::of_coefficients(&self.atoms[i], &Scalars::POLYS.rem(&Scalars::POLYS.trimmed(coefficients), &m))
        });
        Effect::Finished(top / bottom)
    }

    /// By a relation with an integer as its leading coefficient.
    fn reduce_densely(&mut self, i: usize, relation: &[Sparse<Int>]) -> Effect {
        let ring = self.ring();
        let polys = Polys::new(ring.clone());
        let [(top, top_scale), (bottom, bottom_scale)] = self.parts().map(|a| {
            let dense = a.split(i);
            let rounds = (dense.len() + 1).saturating_sub(relation.len());
            (ring.joined(&polys.pseudo_division(&dense, relation, false).1, i), ring.pow(&polys.lc(relation), rounds))
        });
        self.numerator = ring.mul(&top, &bottom_scale);
        self.denominator = ring.mul(&bottom, &top_scale);
        Effect::Changed
    }

    fn clear_denominator(&mut self) -> Effect {
        let ring = self.ring();
        let lowest = self.denominator.valuations();
        for i in (0..ring.arity).rev().filter(|&i| lowest[i] > 0) {
            if let Some(relation) = self.atoms[i].relation().filter(|relation| relation.radicand().is_some()) {
                let complement = ring.variable(i).with_exponents(|_, e| e * (relation.degree - lowest[i]));
                [self.numerator, self.denominator] = self.parts().map(|a| ring.mul(a, &complement));
                return Effect::Changed;
            }
        }
        let below: Vec<&Atom> = self.denominator.variables().into_iter().map(|i| &self.atoms[i]).collect_vec();
        let algebraic: Vec<&Atom> = below.iter().copied().filter(|atom| atom.is_algebraic()).collect_vec();
        let are_generators = algebraic.iter().all(|atom| atom.as_call().is_some_and(|call| call.function.is_cleared()));
        let is_known_number = below.iter().all(|atom| atom.is_number()) && form_a_known_field(&below);
        if algebraic.is_empty() || !are_generators && !is_known_number {
            return Effect::None;
        }
        let [top, bottom] = self.parts().map(|a| Expr::of_sparse(&self.atoms, a.clone()));
        Effect::Finished(top * cleared_inverse(&bottom))
    }

    /// Returns whether anything changed. A denominator keeps its factors unless it becomes a single term.
    fn apply_pythagoras(&mut self) -> bool {
        let mut has_changed = false;
        for sine in 0..self.atoms.len() {
            let Some(call) = self.atoms[sine].as_call() else { continue };
            let Some((companion, sign)) = call.function.companion() else { continue };
            let is_cosine = |other: &Atom| {
                other.as_call().is_some_and(|other_call| {
                    other_call.function.name() == companion.name() && other_call.arguments == call.arguments
                })
            };
            let Some(cosine) = self.atoms.iter().position(is_cosine) else { continue };
            let [top, bottom] = self.parts().map(|a| with_fewer_terms(a, [sine, cosine], sign));
            if let Some(top) = top {
                (self.numerator, has_changed) = (top, true);
            }
            if let Some(bottom) = bottom.filter(|bottom| bottom.len() <= 1) {
                (self.denominator, has_changed) = (bottom, true);
            }
        }
        has_changed
    }
}

/// `a` without squares of the sine, or of the cosine, if either is shorter. `cosine^2 + sign*sine^2` is 1.
fn with_fewer_terms(a: &Sparse<Int>, [sine, cosine]: [usize; 2], sign: i64) -> Option<Sparse<Int>> {
    if [sine, cosine].iter().any(|&i| !(2..=HIGHEST_CIRCULAR_DEGREE).contains(&a.degree(i))) {
        return None;
    }
    let ring = Sparses::new(Integers, a.arity);
    let lowest = a.valuations();
    let square = |i: usize| ring.pow(&ring.variable(i), 2);
    let signed = |a: Sparse<Int>| ring.negated_if(sign < 0, a);
    let squares = [
        (sine, signed(ring.sub(&ring.one(), &square(cosine)))),
        (cosine, ring.sub(&ring.one(), &signed(square(sine)))),
    ];
    let bare = a.clone().with_exponents(|i, e| e - lowest[i]);
    let reduced = squares.map(|(i, square)| {
        ring.sum(by_turns(&bare, i, 2).iter().map(|(&turns, part)| ring.mul(part, &ring.pow(&square, turns as usize))))
    });
    let shortest = reduced.into_iter().min_by_key(Sparse::len).filter(|shortest| shortest.len() < a.len())?;
    Some(shortest.with_exponents(|i, e| e + lowest[i]))
}

/// The inverse of a polynomial in atoms, by Bézout's identity with the relation of its last algebraic atom.
fn cleared_inverse(a: &Expr) -> Expr {
    let Some(top) = a.atoms().iter().rfind(|atom| atom.is_algebraic()) else { return a.inverse() };
    let polys = &Scalars::POLYS;
    let coefficients = a.coefficients(top).exprs();
    let relation = match top.as_root() {
        Some((roots, _)) => polys.image(&roots.polynomial),
        None => top.relation().expect("it is algebraic").polynomial(),
    };
    let inverse = match (&relation[..], &coefficients[..]) {
        ([c, b, _], [p, q]) if b.is_zero() => {
            let norm = p.square() + q.square() * c;
            (!norm.is_zero()).then(|| vec![p / &norm, -q / norm])
        }
        _ => Scalars::inverse_modulo(&coefficients, &relation),
    };
    let inverse = inverse.unwrap_or_else(|| {
        raise(error!(Unsupported, "cannot divide by {a}, which is 0 for one of the values that its roots can take"))
    });
    Expr::of_coefficients(top, &inverse)
}

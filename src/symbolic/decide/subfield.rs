//! The field that some numbers of a tower generate, as a ring of its own with one primitive element.
//!
//! The numbers are added one at a time: `generator + k*number` is tried for k = 1, 2, ... until its powers span the new
//! number too, as in the proof of the primitive element theorem. Linear algebra on those powers gives the minimal
//! polynomial and the coordinates.

use crate::algebra::budget;
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::factor::over_integers;
use crate::algebra::factor::trager::Polynomial;
use crate::algebra::field::extension::NumberField;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::cleared;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::sorting::Arrange;
use crate::symbolic::functions::Generator;
use crate::symbolic::scalar::{Atom, Cleared, Expr, rational_relations, sorted};
use std::sync::Arc;

pub struct Subfield {
    pub field: NumberField,
    pub generator: Expr,
    /// The powers of the generator, as far as they are independent.
    powers: Vec<Expr>,
}

/// The irreducible factor of `f` that has the root `a`.
pub fn vanishing_factor(f: &[Int], a: &Expr) -> Vec<Int> {
    let mut factors = over_integers::irreducibles(f);
    let last_left = a.refine(|z| {
        factors.retain(|factor| !z.evaluate(factor).excludes_zero());
        (factors.len() == 1).then(|| factors[0].clone())
    });
    last_left.or_raise()
}

/// The independent powers of a number of a tower, and the relation that the next one has to them.
fn powers_and_relation(a: &Expr) -> (Vec<Expr>, Vec<Rational>) {
    let minimal = a.as_atom().and_then(Atom::relation).map(|relation| relation.polynomial());
    if let Some(relation) = minimal.and_then(|m| m.iter().map(|c| c.as_rational().cloned()).collect_some()) {
        return ((1..relation.len() as i64).map(|k| a.pow(k - 1)).collect_vec(), relation);
    }
    let mut powers = vec![Expr::one(), a.clone()];
    loop {
        let relations = rational_relations(&powers);
        if relations.pivots.len() < powers.len() {
            powers.truncate(relations.pivots.len());
            return (powers, Polys::new(Rationals).trimmed(relations.kernel(&Rationals).swap_remove(0)));
        }
        for _ in 1..powers.len() {
            budget::check();
            powers.push(&powers[powers.len() - 1] * a);
        }
    }
}

/// For a number of a tower. Primitive, with a positive leading coefficient.
fn irreducible(relation: &[Rational], a: &Expr) -> Vec<Int> {
    let is_proved = a.atoms().iter().all(|atom| matches!(atom.call_of(), Some((Generator::Algebraic, _))));
    if is_proved { cleared(relation) } else { vanishing_factor(&cleared(relation), a) }
}

pub fn minimal_polynomial(a: &Expr) -> Vec<Int> {
    irreducible(&powers_and_relation(a).1, a)
}

impl Subfield {
    /// The least field that holds these numbers, which must come from one tower.
    pub fn generated_by(numbers: impl IntoIterator<Item = Expr>) -> Arc<Subfield> {
        static KNOWN: Cache<Vec<Expr>, Arc<Subfield>> = Cache::new(16);
        // Atoms make the smallest generators, so rational terms and factors are dropped.
        let bare = |a: Expr| Expr::sum(a.terms().into_iter().filter(|term| term.as_rational().is_none())).primitive();
        let mut numbers = sorted(numbers.into_iter().map(bare).filter(|a| !a.is_zero()).collect_vec());
        numbers.arrange_by_key(Expr::size);
        KNOWN.get(numbers, |numbers| Arc::new(Subfield::new(numbers)))
    }

    fn new(numbers: &[Expr]) -> Subfield {
        let mut generator = Expr::zero();
        let (mut powers, mut relation) = powers_and_relation(&generator);
        let first_outside = |powers: &[Expr]| {
            let pivots = rational_relations(&[powers, numbers].concat()).pivots;
            pivots.get(powers.len()).map(|column| column - powers.len())
        };
        while let Some(index) = first_outside(&powers) {
            let old = generator.clone();
            for k in 1.. {
                generator = &old + &numbers[index] * k;
                (powers, relation) = powers_and_relation(&generator);
                if first_outside(&powers).is_none_or(|next| next > index) {
                    break;
                }
            }
        }
        let polys = Polys { base: Rationals, variable: "alpha" };
        let field = NumberField::new(&polys, &polys.image(&irreducible(&relation, &generator)));
        Subfield { field, generator, powers }
    }

    /// The coordinates of numbers of the field.
    pub fn elements(&self, numbers: &[Expr]) -> Vec<Vec<Rational>> {
        let n = self.powers.len();
        let reduced = rational_relations(&[&self.powers, numbers].concat());
        debug_assert!(reduced.pivots.len() == n);
        let element = |j: usize| self.field.polys().truncated(&reduced.matrix.column(n + j), n);
        (0..numbers.len()).map(|j| self.field.reduce(element(j))).collect_vec()
    }

    pub fn expr(&self, a: &[Rational]) -> Expr {
        Expr::sum(a.iter().zip(&self.powers).map(|(c, power)| power * Expr::from(c.clone())))
    }

    /// A polynomial over the field, in these variables.
    pub fn import(&self, f: &Expr, variables: &[Atom]) -> Polynomial {
        let (monomials, numbers): (Vec<Expr>, Vec<Expr>) = f
            .grouped(|atom| !atom.is_number())
            .into_iter()
            .map(|[monomial, c]| (monomial, c / f.denominator()))
            .unzip();
        let mut terms = Sparse::zero(variables.len());
        for (monomial, c) in monomials.iter().zip(self.elements(&numbers)) {
            terms.push(&variables.iter().map(|x| monomial.degree(x).unwrap_or(0) as u32).collect_vec(), c);
        }
        Sparses::new(self.field.clone(), variables.len()).normalised(terms)
    }

    pub fn export(&self, f: &Polynomial, variables: &[Atom]) -> Expr {
        let ring = Sparses::new(Rationals, variables.len());
        let part = |(k, power): (usize, &Expr)| {
            let part = ring.map(f, |c| self.field.polys().coefficient(c, k));
            let (numerators, denominator) = Rational::common_denominator(&part.coefficients);
            Expr::of_sparse(variables, part.with_coefficients(numerators)) * (power / Expr::from(denominator))
        };
        let parts = Cleared::new(&self.powers.iter().enumerate().map(part).collect_vec());
        parts.expr(parts.ring().sum(parts.numerators.clone())) / parts.expr(parts.denominator.clone())
    }
}

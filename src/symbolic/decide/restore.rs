//! From the generators of a tower back to the user's functions.
//!
//! A quotient is first put in lowest terms over the field of its roots. Then cosines of multiples of pi and tangents of
//! half angles get their short forms, and each generator is replaced by what it stands for.

use super::common_factor::{gcd, leading_constant, variables};
use super::cyclotomic::Cosine;
use super::{attempt, half_angles};
use crate::algebra::collecting::Collect;
use crate::symbolic::functions::Generator;
use crate::symbolic::scalar::sorted;
use crate::symbolic::scalar::{Atom, Expr};

/// The number of terms up to which a quotient is also tried with its numerator cleared of roots.
const LARGEST_INVERTED: usize = 60;

fn with_short_cosines(f: &Expr) -> Expr {
    let Some((atom, cosine)) = f.atoms().iter().find_map(|atom| Some((atom, Cosine::of_generator(atom)?))) else {
        return f.clone();
    };
    let terms = f.grouped(|other| other != atom).into_iter().map(|[monomial, c]| cosine.shortened(&c, atom) * monomial);
    Expr::sum(terms) / f.denominator()
}

/// `top/bottom` for polynomials in generators, with no root cleared.
fn translated(top: &Expr, bottom: &Expr) -> Expr {
    half_angles::quotient(&with_short_cosines(top), &with_short_cosines(bottom))
}

/// The degree of the largest field of numbers that is built only to shorten a quotient.
const LARGEST_CANCELLING_FIELD: u32 = 36;

fn field_degree_bound(exprs: &[&Expr]) -> u32 {
    let numbers = sorted(exprs.iter().flat_map(|f| f.atoms()).filter(|atom| atom.is_number()).collect_vec());
    numbers.iter().filter_map(|atom| atom.relation()).fold(1, |bound, relation| bound.saturating_mul(relation.degree))
}

/// The same in lowest terms over the field of their algebraic generators.
pub fn quotient(top: &Expr, bottom: &Expr) -> Expr {
    let (mut top, mut bottom) = (top.numerator() * bottom.denominator(), bottom.numerator() * top.denominator());
    let is_algebraic = top.has_algebraic_atoms() || bottom.has_algebraic_atoms();
    if is_algebraic && top.atoms().iter().chain(bottom.atoms()).all(|atom| atom.is_symbol() || atom.is::<Generator>()) {
        let is_cheap = field_degree_bound(&[&top, &bottom]) <= LARGEST_CANCELLING_FIELD;
        let common = is_cheap.then(|| attempt(|| gcd(&top, &bottom))).flatten().unwrap_or_else(Expr::one);
        if common.as_rational().is_none() {
            [top, bottom] = [top, bottom].map(|part| part / &common);
        }
        let lead = leading_constant(&bottom, &variables(&[&top, &bottom]));
        if lead.is_algebraic_number() && common.as_rational().is_none() {
            [top, bottom] = [top, bottom].map(|part| part / &lead);
        }
    }
    if !is_algebraic {
        let reduced = top / bottom;
        return translated(&reduced.numerator(), &reduced.denominator());
    }
    translated(&top, &bottom)
}

impl Expr {
    /// With each generator replaced by what it stands for, no half angle that can be avoided, and none of the poles
    /// that came of clearing roots from its denominator.
    pub fn restored(&self) -> Expr {
        if !self.has_generators() {
            return if self.has_only_symbols() { self.clone() } else { self.without_generators() };
        }
        let direct = quotient(&self.numerator(), &self.denominator());
        let has_parametric_root = self.atoms().iter().any(|atom| atom.is_algebraic() && !atom.is_number());
        let is_long = || self.size() > LARGEST_INVERTED || direct.has_brackets();
        if !has_parametric_root || self.atoms_below().into_iter().all(Atom::is_number) || is_long() {
            return direct;
        }
        // The root that was cleared may have been alone below the line, or above it.
        let roots = self.atoms().iter().filter(|atom| atom.is_algebraic() && !atom.is_number()).map(Atom::expr);
        let inverted = roots.chain([Expr::one()]).filter_map(|root| {
            let inverse = attempt(|| &root / self)?;
            Some(translated(&(inverse.denominator() * root), &inverse.numerator()))
        });
        [direct].into_iter().chain(inverted).min_by_key(|f| f.form().length()).expect("there is one")
    }
}

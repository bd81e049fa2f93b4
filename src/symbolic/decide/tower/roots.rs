//! Roots of symbols and of functions in a tower.
//!
//! The root of a symbol or of a generator takes its place: with `s = sqrt(a)`, `a` is `s^2`, and the field stays
//! rational. Any other is an algebraic generator.

use super::{Attempt, Replan, Tower};
use crate::algebra::budget::Limit;
use crate::algebra::error::raise;
use crate::algebra::integer::{Rational, gcd_word, lcm_word};
use crate::symbolic::functions::{Generator, Radical};
use crate::symbolic::scalar::function::{Call, Relation};
use crate::symbolic::scalar::{Atom, Expr};

/// The generator of the roots of one base.
pub struct Root {
    kind: Radical,
    base: Expr,
    /// The base without generators, by which the plan knows it.
    key: Expr,
    index: u32,
    generator: Expr,
}

impl Tower {
    pub(super) fn radical_atom(&mut self, atom: &Atom, kind: Radical, call: &Call) -> Attempt<Expr> {
        if let Some(x) = self.variable().filter(|&x| atom.depends_on(x)) {
            raise(error!(
                Unsupported,
                "{atom:?} is algebraic in {x:?}, and only transcendental integrands are supported"
            ))
        }
        let base = self.image(call.argument())?;
        if base.is_algebraic_number() {
            return self.root(kind, &base, call.index);
        }
        let parts = self.parts(&base, kind == Radical::Odd && base.is_evidently_real());
        let comes_out = |(factor, e): &(Expr, i64)| {
            e.abs() >= call.index.into() || self.real_exponential(factor).is_some() || self.purpose.is_zero_test()
        };
        let is_parameter = self.roots.iter().any(|root| root.base == base && !root.generator.has_algebraic_atoms());
        let has_power = parts.positive.iter().any(comes_out);
        if !self.is_taken_apart(atom, &parts)? && !has_power || is_parameter {
            return self.root(kind, &base, call.index);
        }
        let mut product = self.root(kind, &parts.rest, call.index)?;
        for (factor, e) in &parts.positive {
            let step = gcd_word(e.unsigned_abs(), call.index.into());
            product = product * self.root(kind, factor, call.index / step as u32)?.pow(e / step as i64);
        }
        Ok(product)
    }

    fn root(&mut self, kind: Radical, base: &Expr, index: u32) -> Attempt<Expr> {
        if index == 1 {
            return Ok(base.clone());
        }
        if base.is_algebraic_number() {
            return self.image(&kind.root(&base.restored(), index));
        }
        if let Some(i) = self.real_exponential(base) {
            return self.power_of_pair(i, &Rational::ratio(1, index.into()));
        }
        let kind = if base.is_evidently_nonnegative() { Radical::Principal } else { kind };
        let known = self.roots.iter().find(|root| root.kind == kind && root.base == *base);
        if let Some(root) = known.filter(|root| root.index.is_multiple_of(index)) {
            return Ok(root.generator.pow((root.index / index).into()));
        }
        let key = known.map_or_else(|| base.without_generators(), |root| root.key.clone());
        let planned = self.plan.indices.entry((kind, key.clone())).or_insert(1);
        let common = lcm_word((*planned).into(), index.into());
        *planned = u32::try_from(common).unwrap_or_else(|_| raise(Limit::Degree.exceeded()));
        let planned = *planned;
        if known.is_some() {
            return Err(Replan);
        }
        if base.as_atom().is_some_and(|atom| !atom.is_algebraic()) && !self.plan.parameters.contains_key(&key) {
            self.plan.parameters.insert(key, kind);
            return Err(Replan);
        }
        let is_irreducible = self.is_eisenstein(base);
        let value = kind.as_it_stands(&base.restored(), planned);
        if !is_irreducible {
            self.doubt.get_or_insert_with(|| format!("{value} may be related to the other constants"));
        }
        Limit::Degree.admit(planned as usize);
        let generator =
            Generator::algebraic(&value, &Relation::binomial(planned, base.clone()).polynomial(), is_irreducible)
                .expr();
        self.roots.push(Root { kind, base: base.clone(), key, index: planned, generator: generator.clone() });
        Ok(generator.pow((planned / index).into()))
    }

    /// Whether the base has a simple prime factor that no earlier base has, so that its binomial is irreducible.
    fn is_eisenstein(&self, base: &Expr) -> bool {
        let divides =
            |p: &Expr, f: &Expr| [f.numerator(), f.denominator()].iter().any(|part| (part / p).is_polynomial());
        let is_new =
            |p: &Expr| self.roots.iter().all(|root| !root.generator.has_algebraic_atoms() || !divides(p, &root.base));
        !base.has_algebraic_atoms() && self.parts(base, false).simple.iter().any(is_new)
    }

    /// The image of a symbol or of a new generator, if the plan makes it a power of its root.
    pub(super) fn parameter(&mut self, value: &Expr) -> Option<Expr> {
        let kind = *self.plan.parameters.get(value)?;
        let index = self.plan.indices[&(kind, value.clone())];
        let generator = Generator::transcendental(&kind.as_it_stands(value, index)).expr();
        let base = generator.pow(index.into());
        self.roots.push(Root { kind, base: base.clone(), key: value.clone(), index, generator });
        Some(base)
    }
}

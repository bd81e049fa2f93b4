//! A series that starts on the negative axis: its first term that is not real says on which side of the cut it lies.

use super::elementary::Side;
use super::expander::Expander;
use super::series::{Place, Series};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::functions::{Logarithm, Power, Radical};
use crate::symbolic::scalar::function::Range;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;

/// With a real symbol in place of `log(t)`.
fn without_logarithm(c: &Expr, place: &Place) -> Expr {
    if !c.depends_on(place.x) {
        return c.clone();
    }
    let log = place.logarithm();
    c.rewrite(&mut |atom| (*atom == log.atoms()[0]).then(|| Symbol::new("#log").expr()))
}

/// Whether a coefficient is known to be real near the point.
pub fn is_real_near(c: &Expr, place: &Place) -> bool {
    let c = without_logarithm(c, place);
    c.is_evidently_real() || c.is_real_constant().unwrap_or(false)
}

/// The sign of the imaginary part of a coefficient that is not real. `log(t)` counts as large and negative.
fn imaginary_sign(c: &Expr, place: &Place) -> Option<Ordering> {
    let part = match without_logarithm(c, place).split_imaginary_unit() {
        Some([real, imaginary]) if real.is_evidently_real() && imaginary.is_evidently_real() => imaginary,
        _ => (c.is_constant()).then(|| (c - c.conjugate()) / Expr::imaginary_unit())?,
    };
    let log = Symbol::new("#log");
    let direction = Expr::from(if place.point.is_some() { -1 } else { 1 });
    let dominant = |f: Expr| f.leading_coefficient(log) * direction.pow(f.degree(log).unwrap_or(0) as i64);
    let part = dominant(part.numerator()) / dominant(part.denominator());
    match (part.is_evidently_nonnegative(), (-&part).is_evidently_nonnegative()) {
        (true, _) => Some(Ordering::Greater),
        (_, true) => Some(Ordering::Less),
        _ => part.try_sign().ok(),
    }
}

impl Expander<'_> {
    /// For the series of `u`, as the argument of a logarithm or the base of a power.
    pub(super) fn side(&mut self, u: &Expr, series: &Series) -> Result<Side> {
        let place = self.place;
        let lead = series.terms.get(0);
        let is_off_the_cut = !self.modulus.is_plain()
            || lead.depends_on(place.x)
            || lead.is_evidently_nonnegative()
            || !is_real_near(&lead, place)
            || lead.try_sign().is_ok_and(Ordering::is_ge);
        if is_off_the_cut {
            return Ok(Side::On);
        }
        let undecided =
            || error!(Unsupported, "cannot tell on which side of the negative axis {u} lies near the point");
        let terms = if series.terms.is_numeric() { Vec::new() } else { series.terms.exprs() };
        match terms.iter().find(|c| !is_real_near(c, place)).map(|c| (c, imaginary_sign(c, place))) {
            Some((_, Some(Ordering::Less))) => Ok(Side::Below),
            Some((_, Some(_))) => Ok(Side::Above),
            // Parameters are taken where the terms are real, if they can be.
            Some((c, None)) if !lead.is_constant() || !c.has_imaginary_unit() => Ok(Side::On),
            Some(_) => Err(undecided()),
            // The unknown rest of a given series is taken to be real, as its known terms are.
            None if self.given.is_some() || self.is_real(u)? => Ok(Side::On),
            None => {
                self.needs_a_side = true;
                Err(undecided())
            }
        }
    }

    fn lead(&mut self, u: &Expr) -> Result<Expr> {
        let series = self.scalar(u)?;
        series.require_leading_term()?;
        Ok(series.terms.get(0))
    }

    /// Whether it is real near the point: each term has a constant phase there, and starts with a real coefficient.
    fn is_real(&mut self, u: &Expr) -> Result<bool> {
        if u.is_evidently_real() {
            return Ok(true);
        }
        let x = self.variable();
        for atom in u.atoms().iter().filter(|atom| atom.depends_on(x)) {
            if !self.has_constant_phase(atom)? {
                return Ok(false);
            }
        }
        for [monomial, c] in
            [u.numerator(), u.denominator()].iter().flat_map(|part| part.grouped(|atom| atom.depends_on(x)))
        {
            if !is_real_near(&(self.lead(&monomial)? * c), self.place) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_constant_phase(&mut self, atom: &Atom) -> Result<bool> {
        let Some(call) = atom.as_call() else { return Ok(true) };
        for u in &call.arguments {
            if !self.is_real(u)? {
                return Ok(false);
            }
        }
        let has_fixed_exponent = atom.is::<Power>() && !call.arguments[1].depends_on(self.variable());
        if atom.is::<Radical>() || has_fixed_exponent {
            return Ok(true);
        }
        if atom.is::<Logarithm>() || atom.is::<Power>() {
            return Ok(self.lead(call.argument())?.is_evidently_nonnegative());
        }
        let mut at_a_real = call.clone();
        at_a_real.arguments[0] = self.variable().expr();
        if call.function.range(&at_a_real) >= Range::Real {
            return Ok(true);
        }
        let bounds = call.function.real_domain(call);
        let leads = bounds.iter().map(|bound| self.lead(bound)).collect_ok()?;
        Ok(!leads.is_empty() && leads.iter().all(Expr::is_evidently_nonnegative))
    }
}

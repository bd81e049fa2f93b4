//! Products: exponents add up, and the roots of a rational function give Gamma functions.
//!
//! The part `s(k + 1)/s(k)` of a rational function telescopes. Each linear factor `k - r` that is left gives `GAMMA(b -
//! r + 1)/GAMMA(a - r)`. An infinite product converges where the factor is `1 + O(1/k^2)`.

use super::difference::first_integer_root;
use super::finite::formally;
use super::first_terms::moving_root;
use super::first_terms::{checked, each_term, refuse_poles};
use super::hypergeometric::telescoped;
use super::reflections::with_reflections;
use super::{Closed, infinite};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::error::{Kind, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Binomial;
use crate::symbolic::functions::{Alternating, Gamma, Power, Radical};
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::shortest;

fn directly(f: &Expr, k: Symbol, bounds: [&Expr; 2]) -> Option<Expr> {
    each_term(f, k, bounds).map(Expr::product)
}

fn gamma(u: &Expr) -> Expr {
    if u.is_evidently_integer() { Gamma::factorial(&(u - 1)) } else { Gamma::of(u) }
}

/// Its leading coefficient, and its roots with their multiplicities, which are negative for poles.
fn linear_factors(f: &Expr, k: Symbol) -> Result<(Expr, Vec<(Expr, i64)>)> {
    let mut found = Vec::new();
    for (side, sign) in [(f.numerator(), 1), (f.denominator(), -1)].into_iter().filter(|(side, _)| side.depends_on(k)) {
        found.extend(roots::with_multiplicities(&side, k)?.into_iter().map(|(root, e)| (root, sign * e as i64)));
    }
    Ok((f.numerator().leading_coefficient(k) / f.denominator().leading_coefficient(k), found))
}

fn of_rational(f: &Expr, k: Symbol, [a, b]: [&Expr; 2], steps: Steps) -> Result<Expr> {
    let [moved, rest] = telescoped(f, k);
    // A zero of `f` beyond the first index leaves the telescoping part without a value there.
    let is_regular = catch(|| moved.subs(k, a)).is_ok_and(|first| !first.is_zero());
    let [moved, rest] = if is_regular { [moved, rest] } else { [Expr::one(), f.clone()] };
    show!(steps, "s", shortest(&moved).1, "the factor s(k + 1)/s(k) telescopes");
    show!(steps, "left", shortest(&rest).1, "each of its roots gives a quotient of Gamma functions");
    let (lead, roots) = linear_factors(&rest, k)?;
    let count = b - a + 1;
    let of_root = |(root, e): (Expr, i64)| {
        // A root in the range would make the product 0, so one from the first index on lies beyond the last.
        let is_above = (&root - a).as_integer().is_some_and(|gap| *gap >= 0.into())
            || (&root - b).as_integer().is_some_and(|gap| *gap > 0.into())
            || (&root - b).is_evidently_integer()
                && !root.is_constant()
                && !(&root - a).is_constant()
                && !root.leads_negative();
        let value = if is_above {
            Expr::from(-1).power(&count) * gamma(&(&root - a + 1)) / gamma(&(&root - b))
        } else if !root.is_constant()
            && !root.leads_negative()
            && root.is_evidently_real()
            && (&root - b).symbols().len() > root.symbols().len()
        {
            // Unlike a quotient of Gamma functions, this has a value where the root is an integer.
            Expr::from(-1).power(&count) * Gamma::factorial(&count) * Binomial::of(&(&root - a), &count)
        } else {
            gamma(&(b - &root + 1)) / gamma(&(a - root))
        };
        value.pow(e)
    };
    Ok(moved.subs(k, &(b + 1)) / moved.subs(k, a)
        * lead.power(&count)
        * with_reflections(&Expr::product(roots.into_iter().map(of_root))))
}

/// The product of each function of the index in `f`, through `sum` of its exponent or `product` of its base.
fn by_factors(
    f: &Expr,
    k: Symbol,
    sum: &dyn Fn(&Expr) -> Result<Expr>,
    product: &dyn Fn(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let unfit = || error!(Unsupported, "no closed form was found for the product of {f}");
    let terms = super::hypergeometric::terms(f, &[k]).filter(|terms| terms.len() == 1).ok_or_else(unfit)?;
    let of_atom = |(atom, e): (&Atom, i64)| {
        let u = &atom.arguments()[0];
        Ok(match atom.exponent() {
            _ if atom.is::<Alternating>() => Expr::from(-1).power(&sum(u)?),
            Some(_) if atom.is::<Power>() && !u.depends_on(k) => u.power(&sum(&atom.arguments()[1])?),
            Some(exponent) if !atom.is::<Power>() => sum(&exponent)?.exp(),
            None if atom.is::<Radical>() && u.is_rational_in(k) => product(u)?.root(atom.index()),
            _ => return Err(unfit()),
        }
        .pow(e))
    };
    let factors = terms[0].kernel.factors().ok_or_else(unfit)?.into_iter().map(of_atom).collect_ok()?;
    Ok(Expr::product(factors) * product(&terms[0].rational)?)
}

/// The product by its formula, without looking for zeros or poles between the bounds.
pub fn finite(f: &Expr, k: Symbol, bounds: [&Expr; 2], steps: Steps) -> Result<Expr> {
    by_factors(f, k, &|u| formally(u, k, bounds, steps.nested()), &|rational| of_rational(rational, k, bounds, steps))
}

fn to_infinity(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Result<Expr> {
    let (lead, roots) = linear_factors(f, k)?;
    let excess: i64 = roots.iter().map(|(_, e)| e).sum();
    let drift = Expr::sum(roots.iter().map(|(root, e)| root * *e)).normal();
    show!(
        steps,
        "factor",
        f,
        "it is near {} for a large {}",
        &(&lead * k.expr().pow(excess) * (-&drift / k.expr() + 1)),
        k
    );
    let falls = match excess {
        0 if lead.is_one() && drift.is_zero() => {
            let [moved, rest] = telescoped(f, k);
            let (far, (_, roots)) = (
                moved.numerator().leading_coefficient(k) / moved.denominator().leading_coefficient(k),
                linear_factors(&rest, k)?,
            );
            // What is left may diverge by itself, as fast as the part that telescopes falls.
            return Ok(far / moved.subs(k, a)
                * with_reflections(&Expr::product(roots.iter().map(|(root, e)| Gamma::of(&(a - root)).pow(-e)))));
        }
        0 if lead.absolute().is_one() => drift.cartesian()?[0].sign()?.is_gt(),
        0 => (lead.absolute() - 1).strict_sign()?.is_lt(),
        _ => excess < 0,
    };
    ensure!(falls, Math, "the product diverges");
    Ok(Expr::zero())
}

/// From `a` to `b`, or to infinity.
pub(super) fn from_index(f: &Expr, k: Symbol, a: &Expr, b: Option<&Expr>, steps: Steps) -> Result<Closed> {
    refuse_poles(f, k, a, b)?;
    if let Some(value) = b.and_then(|b| directly(f, k, [a, b])) {
        return Ok(value.into());
    }
    if f.is_zero() {
        return Ok(Expr::zero().into());
    }
    title!(steps, "The product of {}", f);
    let groups = f.grouped(|atom| atom.is_kernel(k));
    let rational = if let [[_, p]] = &groups[..] { p.clone() } else { Expr::one() };
    let zero = first_integer_root(&rational, k, a, b).map(Expr::from);
    let Some(b) = b else {
        return if zero.is_some() { Ok(Expr::zero()) } else { infinite_product(f, k, a, steps) }.map(Closed::from);
    };
    let formula = match zero {
        _ if let Some(root) = moving_root(&rational, k, a, Some(b)) => {
            remark!(steps, "The factor at {} is 0.", &root);
            Expr::zero()
        }
        Some(zero) if zero == *a || (b - &zero + 1).strict_sign()?.is_gt() => {
            remark!(steps, "The factor at {} is 0.", &zero);
            return Ok(Expr::zero().into());
        }
        // Each factor has a value, so a pole is the formula's own.
        _ => catch(|| finite(f, k, [a, b], steps)).and_then(|found| found).map_err(|error| match error.kind {
            Kind::Math => error!(Unsupported, "no closed form was found for the product of {f}"),
            _ => error,
        })?,
    };
    checked(formula, f, k, [a, b], |f, bounds| directly(f, k, bounds), steps)
}

fn infinite_product(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Result<Expr> {
    let sum = |u: &Expr| {
        let Closed { value, caveats } = infinite::sum(u, k, a, steps.nested())?;
        ensure!(caveats.is_empty(), Unsupported, "whether the product converges depends on its symbols");
        Ok(value)
    };
    by_factors(f, k, &sum, &|rational| to_infinity(rational, k, a, steps)).map_err(|error| {
        if f.is_rational_in(k) { error } else { error!(Unsupported, "no closed form was found for the product of {f}") }
    })
}

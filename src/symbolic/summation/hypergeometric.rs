//! Hypergeometric terms: those whose ratio `t(k + 1)/t(k)` is a rational function.
//!
//! The ratio is the product of those of the atoms: powers, factorials and binomials of linear functions of the index.
//! The Gosper form moves the factors that are shifts of one another into one polynomial. Source: Petkovšek, Wilf and
//! Zeilberger, A = B, chapter 5.

use super::difference::dispersions;
use super::shifted;
use crate::algebra::collecting::Collect;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::decide::simplify::{simplify, with_factorials_related};
use crate::symbolic::functions::{Alternating, Binomial, Gamma, Power, rising_product};
use crate::symbolic::polynomial::univariate::{degree, gcd, quo};
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;

pub(super) const STEEPEST: i64 = 100;

fn slope(u: &Expr, k: Symbol) -> Option<Expr> {
    let step = shifted(u, k, 1) - u;
    if step.depends_on(k) { None } else { Some(step) }
}

fn of_atom(atom: &Atom, k: Symbol) -> Option<Expr> {
    let call = atom.as_call()?;
    let of_gamma = |u: Expr| Some(rising_product(&u, slope(&u, k)?.as_i64().filter(|step| step.abs() <= STEEPEST)?));
    match atom.call_of::<Gamma>() {
        Some((gamma, _)) => of_gamma(gamma.argument(call)),
        None if atom.is::<Binomial>() => {
            let (n, j) = (call.argument(), &call.arguments[1]);
            Some(of_gamma(n + 1)? / of_gamma(j + 1)? / of_gamma(n - j + 1)?)
        }
        None if atom.is::<Alternating>() => Some(Expr::from(-1).power(&slope(call.argument(), k)?)),
        None if atom.is::<Power>() => {
            (!call.argument().depends_on(k)).then(|| Some(call.argument().power(&slope(&call.arguments[1], k)?)))?
        }
        None => Some(slope(&atom.exponent()?, k)?.exp()),
    }
}

/// A rational function times a product of functions of the index.
#[derive(Clone)]
pub struct Term {
    pub rational: Expr,
    pub kernel: Expr,
}

impl Term {
    pub fn value(&self) -> Expr {
        &self.rational * &self.kernel
    }

    pub fn kernel_ratio(&self, k: Symbol) -> Option<Expr> {
        let moving = self.kernel.factors()?.into_iter().filter(|(atom, _)| atom.depends_on(k));
        let ratios = moving
            .map(|(atom, e)| Some(if *atom == k { (k.expr().inverse() + 1).pow(e) } else { of_atom(atom, k)?.pow(e) }));
        Some(Expr::product(ratios.collect_some()?))
    }

    pub fn ratio(&self, k: Symbol) -> Option<Expr> {
        Some(self.kernel_ratio(k)? * shifted(&self.rational, k, 1) / &self.rational)
    }
}

/// The real form of a value that came from sines and cosines written as exponentials.
pub fn with_waves(value: Expr, source: &Expr) -> Expr {
    if source.has_imaginary_unit() || !value.has_imaginary_unit() {
        return value;
    }
    let [top, bottom] = [value.numerator(), value.denominator()].map(|side| {
        let parts = side.by_euler().split_imaginary_unit();
        parts.filter(|parts| !parts.iter().any(Expr::has_imaginary_unit))
    });
    let is_real = |([a, b], [c, d]): &([Expr; 2], [Expr; 2])| !is_visibly_not_zero(&[b * c, -a * d]);
    let real = top.zip(bottom).filter(is_real).map(|([a, b], [c, d])| (a * &c + b * &d) / (c.square() + d.square()));
    real.filter(|real| !real.has_imaginary_unit()).map_or(value, |real| simplify(&real, Steps::OFF))
}

/// As a sum of terms of which no two have a rational quotient. `None` if a function is in a sum below the line.
pub fn terms(f: &Expr, indices: &[Symbol]) -> Option<Vec<Term>> {
    let is_kernel = |atom: &Atom| indices.iter().any(|&k| atom.is_kernel(k));
    let [[below, rest]] = &f.denominator().grouped(is_kernel)[..] else { return None };
    let mut found: Vec<Term> = Vec::new();
    for [monomial, c] in f.grouped(is_kernel) {
        let term = Term { rational: c / rest, kernel: monomial / below };
        let quotient = |other: &Term| {
            let q = with_factorials_related(&(&term.kernel / &other.kernel)).normal();
            if q.atoms().iter().any(is_kernel) { None } else { Some(q) }
        };
        match found.iter_mut().find_map(|other| Some((quotient(other)?, other))) {
            Some((quotient, other)) => other.rational = &other.rational + quotient * term.rational,
            None => found.push(term),
        }
    }
    found.retain(|term| !term.rational.is_zero());
    Some(found)
}

/// For a ratio near `base*(1 + exponent/k)`: `[base, exponent]`, and how its degree compares with 0.
pub fn behaviour(ratio: &Expr, k: Symbol) -> (Ordering, [Expr; 2]) {
    let [top, bottom] = [ratio.numerator(), ratio.denominator()];
    let second = |p: &Expr| degree(p, k).checked_sub(1).map_or_else(Expr::zero, |j| p.monic(k).coefficient(k, j));
    (
        degree(&top, k).cmp(&degree(&bottom, k)),
        [top.leading_coefficient(k) / bottom.leading_coefficient(k), second(&top) - second(&bottom)],
    )
}

/// Polynomials `[p, q, r]` with `ratio = p(k + 1)/p(k)*q(k)/r(k)`, where `q(k)` and `r(k + h)` are coprime for `h >=
/// 0`.
pub fn gosper_form(ratio: &Expr, k: Symbol) -> [Expr; 3] {
    let (mut p, mut q, mut r) = (Expr::one(), ratio.numerator(), ratio.denominator());
    for h in dispersions(&q, &r, k) {
        let common = gcd(&q, &shifted(&r, k, h), k);
        (q, r) = (quo(&q, &common, k), quo(&r, &shifted(&common, k, -h), k));
        p = p * Expr::product((1..=h).map(|i| shifted(&common, k, -i)));
    }
    [p, q, r]
}

/// `[s, rest]` with `ratio = s(k + 1)/s(k)*rest`, where no factors above and below the line of `rest` are shifts.
pub fn telescoped(ratio: &Expr, k: Symbol) -> [Expr; 2] {
    let [up, q, r] = gosper_form(ratio, k);
    let [down, r, q] = gosper_form(&(r / q), k);
    [up / down, q / r]
}

/// The shift up to which two terms are tried as a pair.
const FARTHEST_PAIRED: i64 = 4;

/// Terms of any kind that are shifts of one another, with opposite signs, leave only their ends.
pub fn without_shifted_pairs(parts: &mut Vec<Term>, k: Symbol) -> Expr {
    let mut ends = Expr::zero();
    let is_plain = |term: &Term| term.kernel_ratio(k).is_none();
    while let Some((i, j, shift)) = (0..parts.len()).filter(|&i| is_plain(&parts[i])).find_map(|i| {
        (1..=FARTHEST_PAIRED).find_map(|shift| {
            Some((i, parts.iter().position(|other| other.value() == -shifted(&parts[i].value(), k, shift))?, shift))
        })
    }) {
        ends = ends - Expr::sum((0..shift).map(|s| shifted(&parts[i].value(), k, s)));
        parts.remove(i.max(j));
        parts.remove(i.min(j));
    }
    ends
}

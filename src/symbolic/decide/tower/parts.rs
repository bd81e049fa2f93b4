//! The factors that may be taken out of a logarithm or a root at every real point: those that are not negative.

use super::{Attempt, Replan, Tower};
use crate::algebra::algebraic::real_isolation;
use crate::algebra::collecting::Collect;
use crate::algebra::factor::multivariate;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Logarithm, easy_factors};
use crate::symbolic::scalar::{Atom, Expr};
use std::cmp::Ordering;

/// Bounds on what is factored.
const MOST_TERMS: usize = 200;
const HIGHEST_DEGREE: u32 = 100;

/// `rest` times the `positive` factors to their exponents.
pub struct Parts {
    pub positive: Vec<(Expr, i64)>,
    pub rest: Expr,
    /// The factors over Q that occur once.
    pub simple: Vec<Expr>,
}

fn is_assumed(p: &Expr, sign: Ordering) -> bool {
    p.symbols().iter().any(|x| x.facts().is_some()) && p.known_sign() == Some(sign)
}

/// For an irreducible polynomial with a positive leading coefficient.
fn is_nonnegative(p: &Expr) -> bool {
    let has_no_real_root = |x: &Atom| real_isolation::isolate(&p.coefficients(x).scaled().0).is_empty();
    p.is_evidently_nonnegative()
        || is_assumed(p, Ordering::Greater)
        || p.is_evidently_real()
            && matches!(p.atoms(), [x] if p.degree(x).is_some_and(|n| n % 2 == 0) && has_no_real_root(x))
}

/// With every generator as a variable over Q.
fn factors(f: &Expr) -> Vec<(Expr, i64)> {
    let fraction = f.fraction();
    let side = |(a, sign): (&Sparse<_>, i64)| {
        let is_small = a.len() <= MOST_TERMS && (a.len() == 1 || a.degrees().iter().all(|&n| n <= HIGHEST_DEGREE));
        let factors = match a {
            _ if a.is_constant() => Vec::new(),
            _ if is_small && !f.is_algebraic_number() => multivariate::factor(a, &[], Steps::OFF),
            _ => return vec![(Expr::of_sparse(&fraction.atoms, a.clone()).primitive(), sign)],
        };
        factors.into_iter().map(|(p, e)| (Expr::of_sparse(&fraction.atoms, p), sign * e as i64)).collect_vec()
    };
    [(&fraction.numerator, 1), (&fraction.denominator, -1)].into_iter().flat_map(side).collect_vec()
}

impl Tower {
    /// For an odd root of a real scalar, `takes_all` the factors out.
    pub(super) fn parts(&self, f: &Expr, takes_all: bool) -> Parts {
        let content = f.signed_content();
        let sign = if content.is_negative() { -1 } else { 1 };
        let mut parts = Parts { positive: Vec::new(), rest: sign.into(), simple: Vec::new() };
        for (n, sign) in [(content.abs().numer(), 1), (content.denom(), -1)] {
            parts.positive.extend(easy_factors(n).into_iter().map(|(p, e)| (p.into(), sign * e as i64)));
        }
        for (p, e) in factors(f) {
            parts.simple.extend((e.abs() == 1).then(|| p.clone()));
            // The test for zero also writes 1/p as p/p^2, which shows more relations and reads worse.
            let squares = if self.purpose.is_zero_test() { e.div_euclid(2) } else { e / 2 };
            if p.evident_sign() == Some(Ordering::Less) || !self.moves(&p) && is_assumed(&p, Ordering::Less) {
                parts.rest = parts.rest * if e % 2 == 0 { 1 } else { -1 };
                parts.positive.push((-p, e));
            } else if self.moves(&p) && self.real_exponential(&p).is_none() {
                parts.rest = parts.rest * p.pow(e);
            } else if is_nonnegative(&p) || takes_all && p.is_evidently_real() {
                parts.positive.push((p, e));
            } else if squares != 0 && p.is_evidently_real() {
                parts.rest = parts.rest * p.pow(e - 2 * squares);
                parts.positive.push((p.square(), squares));
            } else {
                parts.rest = parts.rest * p.pow(e);
            }
        }
        parts
    }

    /// Whether a logarithm or a root is to be taken factor by factor: it is, if it shares one with another.
    pub(super) fn is_taken_apart(&mut self, atom: &Atom, parts: &Parts) -> Attempt<bool> {
        let factors = parts.positive.iter().map(|(factor, _)| factor).chain([&parts.rest]);
        let factors: Vec<&Expr> =
            factors.filter(|factor| !factor.is_one() && (atom.is_constant() || !factor.is_constant())).collect_vec();
        let is_rival = |(factor, other): &&(Expr, Atom)| {
            other.is::<Logarithm>() == atom.is::<Logarithm>()
                && other.arguments() != atom.arguments()
                && factors.contains(&factor)
        };
        let rivals: Vec<Atom> = self.claims.iter().filter(is_rival).map(|(_, other)| other.clone()).collect_vec();
        if !rivals.is_empty() {
            self.plan.expanded.insert(atom.clone());
        }
        let count = self.plan.expanded.len();
        self.plan.expanded.extend(rivals);
        if self.plan.expanded.len() > count {
            return Err(Replan);
        }
        self.claims.extend(factors.into_iter().map(|factor| (factor.clone(), atom.clone())));
        Ok(self.plan.expanded.contains(atom))
    }
}

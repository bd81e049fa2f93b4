//! Sums, products and recurrences against their terms.

use super::samples::samples;
use super::{PRECISION, Sample, at, ball_at, unless_refuted};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};

const MOST_TERMS: i64 = 64;

/// A bound also takes these values, beyond those that the methods compare.
const FAR_BOUNDS: [i64; 2] = [13, 22];

#[derive(Clone, Copy, PartialEq)]
pub enum Fold {
    Sum,
    Product,
}

impl Fold {
    fn of(self, terms: &[Complex]) -> Complex {
        match self {
            Fold::Sum => terms.iter().fold(Complex::ZERO, |total, term| total.add(term)),
            Fold::Product => terms.iter().fold(Complex::integer(1, PRECISION), |total, term| total.mul(term)),
        }
    }
}

/// Whether the value is far from the first terms. The rest is estimated, if it is seen to fall faster than `k^(-3/2)`.
fn is_far_from_series(value: &Complex, head: &[Complex], f: &Expr, k: Symbol, first: i64, fold: Fold) -> Option<bool> {
    let partial = fold.of(head);
    let size = |term: &Complex| if fold == Fold::Sum { term.size() } else { term.plus(-1).size() * partial.size() };
    let late = head[head.len() - 8..].iter().map(size).fold(0.0, f64::max);
    let last = first.abs() + MOST_TERMS;
    let gap = value.sub(&partial);
    if !gap.excludes_zero() || gap.size() <= 8.0 * last as f64 * late + 1e-20 * (1.0 + partial.size()) {
        return Some(false);
    }
    // A term that only starts late must not pass for one that has ended.
    let falls = |doublings: i32| {
        let index = last.checked_mul(1 << doublings)?;
        let far = (index..index + 2).map(|index| f.enclose(PRECISION, &[(k, Complex::integer(index, PRECISION))]));
        Some(far.collect_some()?.iter().all(|term| size(term) <= late * 0.35f64.powi(doublings)))
    };
    Some(fold == Fold::Sum && (1..24).all(|doublings| falls(doublings) == Some(true)))
}

pub fn over_range(value: &Expr, f: &Expr, k: Symbol, ends: [&Bound; 2], fold: Fold) -> Result<()> {
    let Bound::Finite(a) = ends[0] else { return Ok(()) };
    let b = ends[1].finite();
    if b.as_ref().is_some_and(|b| (b - a).is_constant()) {
        return Ok(());
    }
    let mut all = samples(&[f, a, b.as_ref().unwrap_or(a)], &[k], &[value]);
    if let Some(&n) = b.iter().flat_map(Expr::symbols).collect_vec().last() {
        let far = all
            .iter()
            .zip(FAR_BOUNDS)
            .filter(|(_, far)| n.facts().is_none_or(|facts| facts.relations.is_empty() && facts.allow(&(*far).into())));
        let moved = |(sample, far): (&Sample, i64)| {
            sample.iter().map(|(x, value)| (*x, if *x == n { far.into() } else { value.clone() })).collect_vec()
        };
        all.extend(far.map(moved).collect_vec());
    }
    unless_refuted(all, &|sample| {
        let (value, first) = (at(value, sample)?.enclose(PRECISION, &[])?, at(a, sample)?.as_i64()?);
        let special = at(f, sample)?;
        // Below 0 a binomial coefficient is no quotient of factorials, so the index goes in exactly, and first.
        let term = |index: i64| match index {
            0.. => ball_at(&special, k, &index.into()),
            _ => at(&at(f, &[(k, index.into())])?, sample)?.enclose(PRECISION, &[]),
        };
        let terms = |last: i64| (first..=last).map(term).collect_some();
        let Some(b) = &b else {
            return is_far_from_series(&value, &terms(first + MOST_TERMS - 1)?, &special, k, first, fold)?
                .then(Vec::new);
        };
        let last = at(b, sample)?.as_i64().filter(|last| (first..first + MOST_TERMS).contains(last))?;
        (!fold.of(&terms(last)?).overlaps(&value)).then(Vec::new)
    })
}

/// The solution of `sum of operator[i]*u(n + i) = right` that starts with these values.
pub fn recurrence(value: &Expr, operator: &[Expr], right: &Expr, n: Symbol, start: &[Expr]) -> Result<()> {
    let problem = operator.iter().chain(start).chain([right]).collect_vec();
    let order = start.len();
    unless_refuted(samples(&problem, &[n], &[value]).into_iter().take(2).collect_vec(), &|sample| {
        let [operator, start] = [operator, start].map(|parts| parts.iter().map(|part| at(part, sample)).collect_some());
        let (operator, right, value) = (operator?, at(right, sample)?, at(value, sample)?);
        let mut known = start?.iter().map(|u| u.enclose(PRECISION, &[])).collect_some()?;
        for index in 0..=FAR_BOUNDS[1] as usize {
            let weights = operator.iter().map(|p| ball_at(p, n, &index.into())).collect_some()?;
            let earlier = weights.iter().zip(&known[index..]).fold(Complex::ZERO, |total, (p, u)| total.add(&p.mul(u)));
            known.push(ball_at(&right, n, &index.into())?.sub(&earlier).div(&weights[order])?);
        }
        let fails =
            |index: &i64| ball_at(&value, n, &(*index).into()).is_some_and(|z| !z.overlaps(&known[*index as usize]));
        [0, 3].into_iter().chain(FAR_BOUNDS).find(fails).map(|index| vec![(n, index.into())])
    })
}

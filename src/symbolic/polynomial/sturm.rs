//! Sturm's sequence of a scalar, and the number of its real roots in an interval.
//!
//! The sequence is `f`, `f'` and the negated remainders. By Sturm's theorem the roots in `(a, b]` are as many as the
//! changes of sign that it loses from `a` to `b`.

use super::roots;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::sturm;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};
use std::cmp::Ordering;

pub fn sequence(modulus: &Modulus, f: &Expr, second: Option<&Expr>, x: Symbol, steps: Steps) -> Vec<Expr> {
    let g = second.cloned().unwrap_or_else(|| modulus.reduce(&f.derivative(x)));
    with_polys!(modulus, x, [f = &*f.coefficients(x), g = &*g.coefficients(x)], |polys| polys
        .exprs(sturm::sequence(&polys, &f, &g, steps)))
}

fn written_sign(sign: &Ordering) -> &'static str {
    match sign {
        Ordering::Less => "-",
        Ordering::Equal => "0",
        Ordering::Greater => "+",
    }
}

fn by_signs(f: &Expr, x: Symbol, ends: &[Bound; 2], steps: Steps) -> Result<usize> {
    let mut members = sequence(&Modulus::PLAIN, f, None, x, steps);
    if let Some(last) = members.last().filter(|last| last.depends_on(x)).cloned() {
        remark!(steps, "There are repeated roots, so all are divided by the last, {}.", &last);
        members = members.iter().map(|member| (member / &last).normal().polynomial_in(x)).collect_ok()?;
    }
    let changes_at = |end: &Bound| -> Result<usize> {
        let mut signs: Vec<Ordering> = members.iter().map(|member| end.leading(member, x).try_sign()).collect_ok()?;
        let written: Vec<&str> = signs.iter().map(written_sign).collect_vec();
        signs.retain(|sign| sign.is_ne());
        let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
        row!(steps, "at" = end.form(), "signs" = written.join(" "), "changes" = changes);
        Ok(changes)
    };
    let inside = changes_at(&ends[0])?.saturating_sub(changes_at(&ends[1])?);
    remark!(steps, "Each root above the lower end takes one change of sign away.");
    let starts_at_root = ends[0].leading(f, x).try_sign()?.is_eq();
    if starts_at_root {
        remark!(steps, "The lower end is a root too.");
    }
    Ok(inside + usize::from(starts_at_root))
}

/// The distinct roots in a closed interval. Unwatched, they are isolated instead, which keeps the numbers small.
pub fn count_roots(f: &Expr, x: Symbol, ends: &[Bound; 2], steps: Steps) -> Result<usize> {
    if let [Bound::Finite(low), high] = ends
        && high.compare(low)?.is_lt()
    {
        return Ok(0);
    }
    if steps.on() && f.is_evidently_real() || !f.coefficients(x).exprs().iter().all(Expr::is_algebraic_number) {
        return by_signs(f, x, ends, steps);
    }
    let mut count = 0;
    for root in roots::distinct(f, x, true)? {
        count += usize::from(ends[0].compare(&root)?.is_le() && ends[1].compare(&root)?.is_ge());
    }
    Ok(count)
}

/// Disjoint closed intervals with rational ends, one about each distinct real root.
pub fn isolating_intervals(f: &Expr, x: Symbol, steps: Steps) -> Result<Vec<[Expr; 2]>> {
    let roots = roots::distinct(f, x, true)?;
    let mut intervals = Vec::new();
    for root in &roots {
        let low = Expr::from(root.floor()?);
        intervals.push(if root.as_rational().is_some() {
            [root.clone(), root.clone()]
        } else {
            [low.clone(), low + 1]
        });
    }
    title!(steps, "Each root starts between two integers, and intervals that meet are halved");
    while let Some(i) = (1..roots.len()).find(|&i| !(&intervals[i - 1][1] - &intervals[i][0]).leads_negative()) {
        row!(steps, "interval" = Form::list(&intervals[i - 1]), "meets" = Form::list(&intervals[i]));
        for k in [i - 1, i] {
            let middle = (&intervals[k][0] + &intervals[k][1]) / 2;
            let end = usize::from((&roots[k] - &middle).try_sign()?.is_lt());
            intervals[k][end] = middle;
        }
    }
    Ok(intervals)
}

//! A definite integral against a quadrature. An estimate in doubles comes first, and only a ball refutes.

use super::samples::samples;
use super::{PRECISION, at, unless_refuted};
use crate::algebra::error::Result;
use crate::algebra::method::if_applicable;
use crate::symbolic::line::quadrature::{self, Quadrature};
use crate::symbolic::line::{breaks, float};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};

const CHECKED_BITS: i64 = 12;
const MOST_INTERVALS: usize = 1500;

/// With parameters, each sample gets only this many.
const MOST_INTERVALS_OF_A_SAMPLE: usize = 200;

fn agrees(value: &Expr, f: &Expr, x: Symbol, ends: [&Bound; 2], most_intervals: usize) -> Option<bool> {
    let exact = value.enclose(PRECISION, &[])?;
    let mut rule = Quadrature::new(CHECKED_BITS, exact.lower_bits().unwrap_or(0), most_intervals);
    let ball = if_applicable(|| rule.integral(f, x, &quadrature::pieces(f, x, ends)).ok())?;
    Some(ball.overlaps(&exact))
}

/// Between ends that rise. `None` if there are parameters, or no quadrature is to be had.
pub fn quadrature_agrees(value: &Expr, f: &Expr, x: Symbol, ends: [&Bound; 2]) -> Option<bool> {
    let is_numeric = ends.iter().all(|end| end.finite().is_none_or(|at| at.is_constant())) && f.symbols() == [x];
    if is_numeric { agrees(value, f, x, ends, MOST_INTERVALS) } else { None }
}

fn looks_right(value: &Expr, f: &Expr, x: Symbol, ends: &[Bound; 2]) -> bool {
    let compiled = float::Function::new(f, &[x]);
    let estimate =
        float::integral(&|t| compiled.at(&[t]), ends.each_ref().map(|end| float::Function::of_bound(end, &[]).at(&[])));
    value.rough_enclosure().is_none_or(|z| (z.re.to_f64() - estimate).hypot(z.im.to_f64()) <= 2e-3 * (z.size() + 1e-6))
}

pub fn integral(value: &Expr, f: &Expr, x: Symbol, ends: &[Bound; 2]) -> Result<()> {
    let [a, b] = ends.each_ref().map(|end| end.finite().unwrap_or_else(Expr::zero));
    unless_refuted(samples(&[f, &a, &b], &[x], &[value]), &|sample| {
        let (value, f) = (at(value, sample)?, at(f, sample)?);
        let [a, b] = ends.each_ref().map(|end| at(&end.as_scalar(), sample));
        let ends = [a?, b?].each_ref().map(Bound::of_scalar);
        if looks_right(&value, &f, x, &ends) {
            return None;
        }
        let [a, b] = &ends;
        let (value, rising) = if breaks::compare(a, b).ok()?.is_gt() { (-value, [b, a]) } else { (value, [a, b]) };
        (!agrees(&value, &f, x, rising, MOST_INTERVALS_OF_A_SAMPLE)?).then(Vec::new)
    })
}

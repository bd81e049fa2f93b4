//! Series of scalars, for a symbol just above its point, or large.

pub mod approximants;
mod branch;
mod calculus;
mod elementary;
mod expander;
mod layout;
mod place;
mod ramification;
pub mod series;

use super::scalar::{Expr, Symbol};
use crate::algebra::budget::Limit;
use crate::algebra::error::{Kind, Reason, Result, catch};
use crate::algebra::integer::Rational;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use elementary::small_zero_divisor;
use expander::Expander;
use num_traits::ToPrimitive;
use series::{Place, Series};

/// Terms beyond those asked for, after which a cancellation is taken to have no end.
const MOST_SPARE_TERMS: usize = 512;
/// The same for the search for a term that is not real, which tells the side of a branch cut.
const MOST_TERMS_ON_A_CUT: usize = 64;
/// Under a modulus, the number of terms that are always computed without it first.
const EXACT_TERMS: usize = 16;

/// A function has its meaning over Q: `sqrt(25)` is 5, and `log(1 + x^2)` starts with `x^2` even where its derivative
/// is 0. So under a modulus `compute(modulus, terms)` runs under it only where that is seen to agree.
fn with_its_meaning(
    modulus: &Modulus,
    count: usize,
    compute: &mut dyn FnMut(&Modulus, usize) -> Result<Series>,
) -> Result<Series> {
    if modulus.integer_modulus().is_none() {
        return compute(modulus, count);
    }
    let is_small = small_zero_divisor(modulus, count).is_some();
    let mut exactly = |count: usize| catch(|| compute(&Modulus::PLAIN, count).map(|series| series.reduced(modulus)))?;
    let start = match exactly(if is_small { count } else { count.min(EXACT_TERMS) }) {
        Err(error) if !is_small && matches!(error.kind, Kind::Math | Kind::Unsupported) => {
            return compute(modulus, count);
        }
        start if is_small || count <= EXACT_TERMS => return start,
        start => start?,
    };
    let agrees = |series: &Series| {
        series.add(&start.scale(&(-1).into(), modulus), modulus).is_ok_and(|gap| gap.terms.is_empty())
    };
    match catch(|| compute(modulus, count)) {
        Ok(Ok(series)) if agrees(&series) => Ok(series),
        _ => catch(|| compute(&Modulus::PLAIN, count).map(|series| series.reduced(modulus)))?,
    }
}

impl Series {
    /// `f(self)`, where `function` gives `f` of a scalar. `modulus` holds `series_modulus`.
    pub fn apply(
        &self,
        function: &dyn Fn(&Expr) -> Expr,
        series_modulus: &Modulus,
        modulus: &Modulus,
    ) -> Result<Series> {
        Series::with_true_order([self], &|[series]| series.applied(function, series_modulus, modulus))
    }

    fn applied(&self, function: &dyn Fn(&Expr) -> Expr, series_modulus: &Modulus, modulus: &Modulus) -> Result<Series> {
        let u = Symbol::new("#u");
        let f = function(&u.expr());
        let count = self.precision().max(self.order.max(1) as usize);
        let mut compute = |modulus: &Modulus, count: usize| {
            let argument = self.reduced(modulus).truncated(self.valuation.max(0) + count as i64);
            let series = Expander::new(&self.place.unramified(), modulus, count).with(u, argument).scalar(&f)?;
            Ok(match series.unramified() {
                (whole, false) if self.place.ramification == 1 => whole,
                _ => series,
            })
        };
        if series_modulus.integer_modulus().is_none() {
            return with_its_meaning(modulus, count, &mut compute);
        }
        if small_zero_divisor(modulus, count).is_none() || self.valuation < 0 || !self.exponent.is_zero() {
            return compute(modulus, count);
        }
        // Residues have no values over Q, but the coefficients of Taylor's series of `f` may have residues.
        let argument = self.reduced(modulus);
        let centre = self.coefficient(0);
        let step = argument.add(&Series::constant(&self.place, -&centre, self.order), modulus)?.valuation.max(1);
        expand(&f, &Place::new(u, Some(centre)), (self.order + step - 1) / step, modulus)?.compose(&argument, modulus)
    }

    /// For a constant exponent.
    pub fn raised(&self, exponent: &Expr, series_modulus: &Modulus, modulus: &Modulus) -> Result<Series> {
        if exponent.as_integer().is_some() {
            return Series::with_true_order([&self.reduced(modulus)], &|[base]| {
                base.power(exponent, true, elementary::Side::On, modulus)
            });
        }
        self.apply(&|u| u.power(exponent), series_modulus, modulus)
    }
}

/// The series of `f`, with the working precision raised until `missing(series)` is no more whole powers. With
/// logarithms one more is found, since it tells what the `O` term hides.
fn expand_until(
    f: &Expr,
    place: &Place,
    modulus: &Modulus,
    start: usize,
    missing: impl Fn(&Series) -> i64,
    steps: Steps,
) -> Result<Series> {
    let place = &place.unramified();
    let mut precision = start.max(1);
    let mut spare = 2;
    loop {
        Limit::Degree.admit(precision);
        let mut needs_a_side = false;
        let pass = |steps: Steps| {
            let mut more = 0;
            let mut compute = |modulus: &Modulus, count: usize| {
                let mut expander = Expander::new(place, modulus, count);
                expander.steps = steps;
                let series = expander.scalar(f);
                (needs_a_side, more) = (expander.needs_a_side, i64::from(expander.has_met_logarithms));
                series
            };
            let series = match f.is_rational_in(place.x) {
                true => compute(modulus, precision),
                false => with_its_meaning(modulus, precision, &mut compute),
            }?;
            let (whole, is_cut_short) = series.unramified();
            let series = if is_cut_short && missing(&whole) + more > 0 { series.with_whole_exponents() } else { whole };
            Ok((missing(&series) + more, series))
        };
        match steps.tentatively(pass, |outcome: &Result<_>| matches!(outcome, Ok((..=0, _)))) {
            Ok((..=0, series)) => return Ok(series),
            Ok((count, _)) => precision += count as usize,
            Err(_) if needs_a_side && spare < MOST_TERMS_ON_A_CUT / 2 => precision += spare,
            Err(error) if error.is(Reason::NoKnownTerm) => precision += spare,
            Err(error) => return Err(error),
        }
        spare *= 2;
        ensure!(
            spare <= MOST_SPARE_TERMS,
            Unsupported,
            "the terms of {f} cancel without end; a part of it may be 0 near the point"
        );
    }
}

/// Up to `O(t^order)`, or the next exponent above it that the series has.
pub fn expand(f: &Expr, place: &Place, order: i64, modulus: &Modulus) -> Result<Series> {
    watched(f, place, order, modulus, Steps::OFF)
}

pub fn watched(f: &Expr, place: &Place, order: i64, modulus: &Modulus, steps: Steps) -> Result<Series> {
    let target = |series: &Series| {
        order - series.exponent.as_rational().map(Rational::floor).and_then(|k| k.to_i64()).unwrap_or(0)
    };
    title!(steps, "The series of {} at {}, from the inside out", f, place.point_form());
    let missing = |series: &Series| target(series) - series.whole_order();
    let series = expand_until(f, place, modulus, order.max(1) as usize, missing, steps)?;
    let series = series.cut_at(target(&series));
    let method =
        if f.denominator().depends_on(place.x) { "It" } else { "Sums and products go term by term, and the result" };
    remark!(steps, "{} is cut at the order that was asked for.", method);
    Ok(series)
}

/// With at least `count` whole powers known from the first term on. `f` is not zero.
pub fn expand_terms(f: &Expr, place: &Place, count: usize, modulus: &Modulus) -> Result<Series> {
    let missing = |series: &Series| match series.terms.is_empty() {
        true => series.order.abs().max(2),
        false => count as i64 - series.precision() as i64 / series.place.ramification,
    };
    let series = expand_until(f, place, modulus, count, missing, Steps::OFF)?;
    Ok(if missing(&series) < 0 && !f.is_rational_in(place.x) { series.truncated(series.order - 1) } else { series })
}

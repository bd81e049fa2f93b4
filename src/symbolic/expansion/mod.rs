//! Series of scalars, for a symbol just above its point, or large.

pub mod approximants;
mod branch;
mod elementary;
mod expander;
pub mod series;

use super::ops::Modulus;
use super::scalar::{Expr, Symbol, Vector};
use crate::algebra::budget::Limit;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::integer::Rational;
use elementary::small_zero_divisor;
use expander::{Expander, Need};
use num_traits::ToPrimitive;
use series::{Place, Series};

/// Terms beyond those asked for, after which a cancellation is taken to have no end.
const MOST_SPARE_TERMS: usize = 512;
/// The same for the search for a term that is not real, which tells the side of a branch cut.
const MOST_TERMS_ON_A_CUT: usize = 64;
const HIGHEST_RAMIFICATION: i64 = 60;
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
    /// In powers of `t` again, as far as its exponents differ by integers; and whether that cut it short.
    fn unramified(&self) -> (Series, bool) {
        let q = self.place.ramification;
        let place = &Place::new(self.place.x, self.place.point.clone());
        if self.terms.is_empty() && self.exponent.is_zero() {
            return (Series::constant(place, Expr::zero(), self.order.div_euclid(q)), false);
        }
        let terms = self.terms.exprs();
        let stray = (0..terms.len()).find(|&k| k as i64 % q != 0 && !terms[k].vanishes().unwrap_or(false));
        let order = stray.unwrap_or(self.precision()) as i64 / q;
        let whole = Series::new(place, 0, Vector::General(terms.into_iter().step_by(q as usize).collect()), order);
        (whole.shifted(&((&self.exponent + self.valuation) / q)), stray.is_some())
    }

    fn ramified(&self, q: i64) -> Series {
        let mut terms = vec![Expr::zero(); self.terms.len() * q as usize];
        terms.iter_mut().step_by(q as usize).zip(self.terms.exprs()).for_each(|(slot, c)| *slot = c);
        let place = Place { ramification: q, ..self.place.clone() };
        Series::new(&place, self.valuation * q, Vector::General(terms), self.order * q).shifted(&(&self.exponent * q))
    }

    /// `f(self)`, where `function` gives `f` of a scalar. `own` is the modulus of the series, which `modulus` holds.
    pub fn apply(&self, function: &dyn Fn(&Expr) -> Expr, own: &Modulus, modulus: &Modulus) -> Result<Series> {
        let u = Symbol::new("#u");
        let f = function(&u.expr());
        let count = self.precision().max(self.order.max(1) as usize);
        let mut compute = |modulus: &Modulus, count: usize| {
            let argument = self.reduced(modulus).truncated(self.valuation.max(0) + count as i64);
            let mut expander = Expander::new(&self.place, modulus, count).with(u, argument.clone());
            let direct = expander.scalar(&f);
            let (Err(_), Some(Need::Root(q @ ..=HIGHEST_RAMIFICATION))) = (&direct, expander.need) else {
                return direct;
            };
            let argument = argument.ramified(q);
            let finer =
                Expander::new(&argument.place, modulus, count * q as usize).with(u, argument.clone()).scalar(&f)?;
            if let (series, false) = finer.unramified() { Ok(series) } else { direct }
        };
        if own.integer_modulus().is_none() {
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
    pub fn raised(&self, exponent: &Expr, own: &Modulus, modulus: &Modulus) -> Result<Series> {
        if exponent.as_integer().is_some() {
            return self.reduced(modulus).power(exponent, true, elementary::Side::On, modulus);
        }
        self.apply(&|u| u.power(exponent), own, modulus)
    }
}

/// The series of `f`, with the working precision raised until `missing(series)` is no more terms.
fn expand_until(
    f: &Expr,
    place: &Place,
    modulus: &Modulus,
    start: usize,
    missing: impl Fn(&Series) -> i64,
) -> Result<Series> {
    let mut place = place.clone();
    let mut precision = start.max(1);
    let mut spare = 2;
    loop {
        let q = place.ramification;
        Limit::Degree.admit(precision * q as usize);
        let mut need = None;
        let mut compute = |modulus: &Modulus, count: usize| {
            let mut expander = Expander::new(&place, modulus, count);
            let series = expander.scalar(f);
            need = expander.need;
            series
        };
        let count = precision * q as usize;
        let series = if f.is_rational_in(place.x) {
            compute(modulus, count)
        } else {
            with_its_meaning(modulus, count, &mut compute)
        };
        match (series.map(|series| if q > 1 { series.unramified() } else { (series, false) }), need) {
            (Ok((series, _)), _) if missing(&series) <= 0 => return Ok(series),
            (Ok((_, true)), _) => bail!(Unsupported, "the exponents in the series of {f} differ by fractions"),
            (Ok((series, _)), _) => precision += missing(&series) as usize,
            (Err(_), Some(Need::Root(index))) if q.saturating_mul(index) <= HIGHEST_RAMIFICATION => {
                place.ramification *= index;
                continue;
            }
            (Err(_), Some(Need::Side)) if spare < MOST_TERMS_ON_A_CUT / 2 => precision += spare,
            (Err(error), _) if error.kind == Kind::Math && error.message.starts_with("no term") => precision += spare,
            (Err(error), _) => return Err(error),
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
    let target = |series: &Series| {
        order - series.exponent.as_rational().map(Rational::floor).and_then(|k| k.to_i64()).unwrap_or(0)
    };
    let series = expand_until(f, place, modulus, order.max(1) as usize, |series| target(series) - series.order)?;
    Ok(series.truncated(target(&series)))
}

/// With at least `count` terms known from the first one on. `f` is not zero.
pub fn expand_terms(f: &Expr, place: &Place, count: usize, modulus: &Modulus) -> Result<Series> {
    expand_until(f, place, modulus, count, |series| {
        if series.terms.is_empty() { series.order.abs().max(2) } else { count as i64 - series.precision() as i64 }
    })
}

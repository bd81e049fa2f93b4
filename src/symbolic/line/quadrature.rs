//! Integrals in ball arithmetic, so that every digit is proved.
//!
//! An interval is halved until the function is analytic and bounded on an ellipse around it, which bounds the error of
//! the rule of Clenshaw and Curtis. Cost: O(bits) values for each of O(bits) intervals near a singular end, and for
//! each of a few elsewhere. Source: Petras, Self-validating integration and approximation of piecewise analytic
//! functions, 2002; Trefethen, Approximation Theory and Approximation Practice, theorem 19.3.

use super::breaks;
use super::end_bounds::negligible_reach;
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::attempt;
use crate::symbolic::functions::{Rounding, WholeExponential};
use crate::symbolic::numbers::approximation::decimals;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Encloser, Expr, Symbol};
use std::collections::BTreeMap;
use std::f64::consts::LOG2_10;

const MOST_INTERVALS: usize = 60_000;
/// After so many in one stretch, a sample shows whether it, or the longest, would take far more than are allowed.
const INTERVALS_BEFORE_A_FORECAST: usize = 64;
/// The errors of the most intervals add up to less than 2 to this power times one of them.
const SPARE_BITS: i64 = 18;
/// The precision of the bounds on ellipses.
const ROUGH_BITS: u64 = 64;

/// The nodes in `[-1, 1]` and their weights, for an even `n`.
fn clenshaw_curtis(n: usize, precision: u64) -> Vec<[Ball; 2]> {
    let number = |k: usize| Ball::integer(k, precision);
    let over = |a: &Ball, k: usize| a.div(&number(k)).expect("it is not 0");
    let cosine = |j: usize| {
        let [_, cosine] =
            elementary::sin_cos(&over(&elementary::pi(precision).mul(&number(j)), n).into()).expect("it is small");
        cosine.re
    };
    let cosines: Vec<Ball> = (0..=n).map(cosine).collect_vec();
    let weight = |j: usize| {
        budget::check();
        let term = |k: usize| {
            let index = 2 * k * j % (2 * n);
            over(&cosines[index.min(2 * n - index)], 4 * k * k - 1).times_power_of_two(i64::from(2 * k < n))
        };
        let total = (1..=n / 2).fold(number(1), |total, k| total.sub(&term(k)));
        over(&total, n).times_power_of_two(i64::from(0 < j && j < n))
    };
    (0..=n).map(|j| [cosines[j].clone(), weight(j)]).collect_vec()
}

/// From `index/2^depth` to the next such number.
#[derive(Clone)]
pub(super) struct Dyadic {
    pub index: Int,
    pub depth: i64,
}

impl Dyadic {
    /// Its middle, with `eighths/8` times half its length as the radius.
    pub(super) fn ball(&self, eighths: u8, precision: u64) -> Ball {
        let mid = (&self.index * 2 + 1) * 8;
        Ball { mid, radius: eighths.into(), exponent: -self.depth - 4, precision }
    }

    /// Whether at least half of a few scattered parts, so many halvings further down, pass the test.
    pub(super) fn is_mostly(&self, halvings: i64, mut test: impl FnMut(&Dyadic) -> bool) -> bool {
        let mut random = fastrand::Rng::with_seed(1);
        let mut part =
            || Dyadic { index: (&self.index << halvings) + random.u64(..1 << halvings), depth: self.depth + halvings };
        // The first three must show one, which spares the others where all is well.
        let early = (0..3).filter(|_| test(&part())).count();
        early > 0 && early + (0..5).filter(|_| test(&part())).count() >= 4
    }

    /// Holds the ellipse with its ends as foci, whose half axes add up to 4 times half its length.
    fn surroundings(&self) -> Complex {
        let precision = ROUGH_BITS + self.index.bits();
        Complex { re: self.ball(17, precision), im: Ball { mid: Int::ZERO, ..self.ball(15, precision) } }
    }
}

pub struct Quadrature {
    /// Each interval may be off by 2 to minus this.
    tolerance: i64,
    precision: u64,
    rules: BTreeMap<usize, Vec<[Ball; 2]>>,
    most_intervals: usize,
    intervals: usize,
    values: usize,
}

pub(super) fn value_at(f: &Expr, h: Symbol, z: Complex) -> Option<Complex> {
    Encloser::new(z.precision(), &[(h, z)], None, None).scalar(f)
}

/// The analytic function that `f` is on a real ball, if it is one.
pub(super) fn analytic_on(f: &Expr, h: Symbol, ball: &Ball) -> Option<Expr> {
    let constant = |rounding: Rounding, u: &Expr| {
        let value = value_at(&rounding.as_it_stands(u.clone()), h, ball.clone().into())?;
        let [nearest, _] = value.re.nearest_integers();
        Some(nearest.into())
    };
    catch(|| breaks::on_piece(f, h, &constant)).ok()?
}

impl Quadrature {
    /// For an integral of about `2^size`, which will be known to `bits` bits.
    pub fn new(bits: i64, size: i64, most_intervals: usize) -> Quadrature {
        let tolerance = bits - size + SPARE_BITS;
        let precision = ((bits + SPARE_BITS - size.min(0).max(-bits)) as u64 + 40).next_multiple_of(32);
        Quadrature { tolerance, precision, rules: BTreeMap::new(), most_intervals, intervals: 0, values: 0 }
    }

    /// `None` if the interval must be halved.
    fn on_interval(&mut self, f: &Expr, h: Symbol, interval: &Dyadic) -> Option<Complex> {
        let real = interval.ball(8, ROUGH_BITS + interval.index.bits());
        let crude = value_at(f, h, real.clone().into()).map(|z| z.times_power_of_two(-interval.depth));
        if crude.as_ref().is_some_and(|z| z.radius_bits() < -self.tolerance) {
            return crude;
        }
        let f = analytic_on(f, h, &real)?;
        let bits = value_at(&f, h, interval.surroundings())?.upper_bits() - interval.depth + self.tolerance;
        let n = (bits.max(1) as usize).div_ceil(2).next_multiple_of(8);
        if n as u64 > self.precision {
            return None;
        }
        let precision = self.precision.max(2 * n as u64 + 32) + interval.index.bits();
        let rule = self.rules.entry(n).or_insert_with(|| clenshaw_curtis(n, 2 * self.precision + 32));
        let (middle, scale) = (interval.ball(0, precision), -interval.depth - 1);
        let mut total = Complex::ZERO;
        for [node, weight] in rule.iter() {
            let at = middle.add(&node.with_precision(precision).times_power_of_two(scale));
            total = total.add(&value_at(&f, h, at.into())?.mul(&weight.with_precision(precision).into()));
        }
        self.values += n + 1;
        Some(total.times_power_of_two(scale).widened(-self.tolerance, total.is_real()))
    }

    fn by_halving(&mut self, f: &Expr, h: Symbol, whole: &Dyadic) -> Option<Complex> {
        let mut total = Complex::ZERO;
        let mut pending = vec![whole.clone()];
        let first = self.intervals;
        while let Some(interval) = pending.pop() {
            budget::progress("intervals", self.intervals, 0);
            self.intervals += 1;
            let has_budget_left = self.intervals < self.most_intervals && interval.index.bits() < 4 * self.precision;
            if !has_budget_left {
                return None;
            }
            if self.intervals == first + INTERVALS_BEFORE_A_FORECAST {
                let too_many = i64::from(self.most_intervals.ilog2()) + 4;
                let mut is_hopeless =
                    |stretch: &Dyadic| stretch.is_mostly(too_many, |part| self.on_interval(f, h, part).is_none());
                if is_hopeless(whole) || is_hopeless(&Dyadic { index: Int::ONE, depth: 1 }) {
                    return None;
                }
            }
            match self.on_interval(f, h, &interval) {
                Some(part) => total = total.add(&part.with_precision(self.precision)),
                None => {
                    pending.extend([0, 1].map(|k| Dyadic { index: &interval.index * 2 + k, depth: interval.depth + 1 }))
                }
            }
        }
        Some(total)
    }

    /// Of a function of `h` from 0 to 1, where it may be singular at 0.
    fn on_unit_interval(&mut self, f: &Expr, h: Symbol, merged: &Expr) -> Option<Complex> {
        let is_regular = |depth: i64| {
            let first = Dyadic { index: Int::ZERO, depth };
            let f = analytic_on(merged, h, &first.ball(8, ROUGH_BITS));
            f.and_then(|f| value_at(&f, h, first.surroundings())).is_some()
        };
        if is_regular(40) {
            return self.by_halving(merged, h, &Dyadic { index: Int::ZERO, depth: 0 });
        }
        let reach = attempt(|| negligible_reach(f, h, self.tolerance))?.filter(|&k| k < MOST_INTERVALS as i64)?;
        (1..=reach).rev().try_fold(Complex::ZERO.widened(-self.tolerance, true), |total, depth| {
            Some(total.add(&self.by_halving(merged, h, &Dyadic { index: Int::ONE, depth })?))
        })
    }

    /// Between the first and the last of these rising constant ends. The function may be singular at each.
    pub fn integral(&mut self, f: &Expr, x: Symbol, ends: &[Bound]) -> Result<Complex> {
        let h = Symbol::new("#distance");
        let mut total = Complex::ZERO;
        for pair in ends.windows(2) {
            let middle = breaks::between(&pair[0], &pair[1]);
            let is_whole =
                || breaks::cut(&breaks::critical(f, x), x, [&pair[0], &pair[1]]).is_ok_and(|ends| ends.len() == 2);
            let is_piecewise = f.kernels(x).iter().any(breaks::is_piecewise) && attempt(is_whole) == Some(true);
            let f = &if is_piecewise { breaks::on_piece_at(f, x, &middle)? } else { f.clone() };
            for (end, side) in [(&pair[0], 1), (&pair[1], -1)] {
                let at = match end {
                    Bound::Finite(end) => end + (&middle - end) * h.expr(),
                    Bound::Infinite(sign) => &middle + (h.expr().inverse() - 1) * *sign,
                };
                let [apart, merged] =
                    [f.clone(), WholeExponential::merged(f)].map(|f| f.with(x, &at) * at.derivative(h) * side);
                total = total.add(&self.on_unit_interval(&apart, h, &merged).ok_or_else(|| unbounded(&middle, end))?);
            }
        }
        Ok(total)
    }
}

fn unbounded(middle: &Expr, end: &Bound) -> Error {
    let end = end.form().brief();
    error!(
        Unsupported,
        "the integral between {middle} and {end} cannot be bounded: it may diverge, or oscillate too long"
    )
}

/// The interval, cut where the function breaks if those points can be found.
pub fn pieces(f: &Expr, x: Symbol, ends: [&Bound; 2]) -> Vec<Bound> {
    let cut = |critical: &[Expr]| attempt(|| breaks::cut(critical, x, ends).ok()).flatten();
    let findable: Vec<Expr> =
        breaks::critical(f, x).into_iter().filter(|g| cut(std::slice::from_ref(g)).is_some()).collect_vec();
    cut(&findable).unwrap_or_else(|| ends.map(Bound::clone).into())
}

/// In bits, from a few values; a guess, which only steers the precision.
fn rough_size(f: &Expr, x: Symbol, ends: &[Bound]) -> i64 {
    let f = WholeExponential::merged(f);
    let points = ends.windows(2).flat_map(|pair| {
        let middle = breaks::between(&pair[0], &pair[1]);
        let near = |end: &Bound| if let Bound::Finite(at) = end { (at * 15 + &middle) / 16 } else { middle.clone() };
        [near(&pair[0]), near(&pair[1]), middle]
    });
    let size = |point: Expr| value_at(&f, x, point.rough_enclosure()?)?.lower_bits();
    points.filter_map(size).max().unwrap_or(0).max(0)
}

/// About the middle of the interval. No precision would show that such an integral is 0.
fn is_odd(f: &Expr, x: Symbol, ends: [&Bound; 2]) -> bool {
    let mirrored = match ends {
        [Bound::Finite(a), Bound::Finite(b)] => a + b - x.expr(),
        [Bound::Infinite(_), Bound::Infinite(_)] => -x.expr(),
        _ => return false,
    };
    attempt(|| (f + f.with(x, &mirrored)).is_provably_zero()) == Some(true)
}

/// The value that the decimals spell, and the decimals. The ends are real constants.
pub fn approximate(f: &Expr, x: Symbol, [a, b]: [&Bound; 2], digits: usize, steps: Steps) -> Result<(Expr, Form)> {
    let (f, ends) = match breaks::compare(a, b)? {
        std::cmp::Ordering::Equal => return Ok((Expr::zero(), 0.into())),
        std::cmp::Ordering::Less => (f.clone(), pieces(f, x, [a, b])),
        std::cmp::Ordering::Greater => (-f, pieces(f, x, [b, a])),
    };
    title!(steps, "The rule of Clenshaw and Curtis, on intervals where its error has a bound");
    show!(steps, "ends", Form::list(ends.iter().map(Bound::form)), "of the pieces on which the function is smooth");
    let needed = (digits as f64 * LOG2_10) as i64 + 8;
    let (mut bits, size) = (needed, rough_size(&f, x, &ends));
    for _ in 0..4 {
        let mut quadrature = Quadrature::new(bits, size, MOST_INTERVALS);
        let z = quadrature.integral(&f, x, &ends)?;
        let error = || Form::from(2).power(z.radius_bits());
        row!(steps, "intervals" = quadrature.intervals, "values" = quadrature.values, "error below" = error());
        if let Some(found) = decimals(&z, digits) {
            return Ok(found);
        }
        if !z.excludes_zero() && is_odd(&f, x, [a, b]) {
            remark!(steps, "It converges, and the function is odd about the middle of the interval.");
            return Ok((Expr::zero(), 0.into()));
        }
        bits += z.lower_bits().map_or(bits + 64, |found| (size - found).max(0) + 32);
    }
    bail!(Unsupported, "the integral is too close to 0, or to a tie between two roundings, for its digits to be proved")
}

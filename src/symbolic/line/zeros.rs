//! Candidates for the real zeros of a function: no zero is missed, but a candidate need not be one.
//!
//! The numerator is factored. A polynomial factor gives its real roots, one of known sign gives none, and `elimination`
//! reduces any other to simpler ones. Periodic zeros are kept as families.

use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::integer::Int;
use crate::algebra::steps::Steps;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::facts::{End, Facts};
use crate::symbolic::scalar::{Expr, Symbol};
use num_traits::ToPrimitive;

const DEEPEST: usize = 24;

/// `first + k*period` for every integer `k`.
#[derive(Clone, PartialEq)]
pub struct Family {
    pub first: Expr,
    pub period: Expr,
}

impl Family {
    /// Its members in a closed interval, and perhaps one more on each side. The assumptions must bound their number.
    pub fn around(&self, [low, high]: [&Expr; 2]) -> Result<Vec<Expr>> {
        let mut indices = Vec::new();
        for turns in [low, high].map(|end| (end - &self.first) / &self.period) {
            if turns.is_constant() {
                indices.push(turns.floor()?);
            } else {
                let range = turns.interval();
                indices.extend([range.low, range.high].map(|end| Int::from(end.floor() as i64)));
            }
        }
        indices.sort();
        let (from, to) = (indices[0].clone(), indices[indices.len() - 1].clone());
        let count = (&to - &from).magnitude().to_usize().unwrap_or(usize::MAX);
        Limit::List.admit(count.saturating_mul(100));
        let least = from.min(to);
        Ok((0..=count + 1).map(|k| &self.first + &self.period * Expr::from(&least + k)).collect_vec())
    }
}

pub struct Zeros<'a> {
    pub x: Symbol,
    /// Constants between which the zeros are wanted.
    pub window: Option<[Expr; 2]>,
    pub points: Vec<Expr>,
    pub families: Vec<Family>,
    /// Whether it may be 0 between some of the points.
    pub may_fill_an_interval: bool,
    pub(super) steps: Steps<'a>,
    pub(super) depth: usize,
    /// How many derivatives of the given function this search is for.
    pub(super) order: usize,
}

/// `None` for a number that is seen not to be real.
fn if_real(root: Expr) -> Option<Expr> {
    let is_complex = |[re, im]: [Expr; 2]| !im.is_zero() && re.is_evidently_real() && im.is_evidently_real();
    (!root.split_imaginary_unit().is_some_and(is_complex)).then_some(root)
}

/// The real roots of a polynomial, and with parameters those that may be real.
pub(super) fn real_roots(p: &Expr, x: Symbol) -> Result<Vec<Expr>> {
    let has_parameters = p.monic(x).symbols() != [x];
    Ok(roots::unordered(p, x, !has_parameters, Steps::OFF)?.into_iter().filter_map(if_real).collect_vec())
}

impl<'a> Zeros<'a> {
    pub fn new(x: Symbol, window: Option<[Expr; 2]>, steps: Steps<'a>) -> Zeros<'a> {
        Zeros {
            x,
            window,
            points: Vec::new(),
            families: Vec::new(),
            may_fill_an_interval: false,
            steps,
            depth: 0,
            order: 0,
        }
    }

    pub(super) fn out_of_reach(&self, g: &Expr) -> Error {
        error!(Unsupported, "cannot find every real {:?} at which {g} is 0", self.x)
    }

    /// Runs `work` with the symbol assumed to lie in the window.
    pub(super) fn within<T>(&self, work: impl FnOnce() -> T) -> T {
        let Some(window) = &self.window else { return work() };
        let [lower, upper] = window.clone().map(|value| Some(End { value, is_strict: false }));
        self.x.assuming(Facts { lower, upper, ..Facts::default() }, work)
    }

    pub(super) fn add_point(&mut self, point: Expr) {
        let point = point.normal();
        if !self.points.contains(&point) {
            self.points.push(point);
        }
    }

    /// Adds candidates for every real zero of `g`.
    pub fn add(&mut self, g: &Expr) -> Result<()> {
        budget::check();
        let x = self.x;
        let g = g.numerator();
        if !g.depends_on(x) {
            self.may_fill_an_interval |= g.vanishes()?;
            return Ok(());
        }
        if self.depth > DEEPEST {
            return Err(self.out_of_reach(&g));
        }
        let factors = if g.is_polynomial_in(x) { vec![(g, 1)] } else { Product::formal(&g, Task::FASTEST).factors };
        self.depth += 1;
        for (p, _) in factors.into_iter().filter(|(p, _)| p.depends_on(x)) {
            if p.is_polynomial_in(x) {
                let roots = if p.symbols() == [x] || p.signs().zero { real_roots(&p, x)? } else { Vec::new() };
                roots.into_iter().for_each(|root| self.add_point(root));
            } else if self.within(|| p.signs()).zero {
                self.add_irreducible(&p)?;
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// The candidates, with each family replaced by its members if there is a window.
    pub fn candidates(&mut self) -> Result<Vec<Expr>> {
        let mut points = std::mem::take(&mut self.points);
        let Some([low, high]) = &self.window else { return Ok(points) };
        for family in std::mem::take(&mut self.families) {
            points.extend(family.around([low, high])?);
        }
        let mut inside = Vec::new();
        for point in points {
            let is_inside =
                !point.is_nonreal_constant()? && (&point - low).sign()?.is_ge() && (high - &point).sign()?.is_ge();
            inside.extend(is_inside.then_some(point));
        }
        Ok(inside)
    }

    /// Adds the points where `u` is a member of the family.
    pub(super) fn add_values(&mut self, u: &Expr, values: Family) -> Result<()> {
        if let Some([slope, intercept]) = u.as_linear(self.x) {
            let period = values.period / &slope;
            let period = if period.looks_negative() { -period } else { period };
            let family = Family { first: ((values.first - intercept) / slope).normal(), period };
            if !self.families.contains(&family) {
                self.families.push(family);
            }
            return Ok(());
        }
        let range = self.within(|| u.interval());
        if !range.is_bounded() || range.high - range.low > 1e4 || !values.first.is_constant() {
            return Err(self.out_of_reach(&(u - values.first - values.period * Symbol::new("k").expr())));
        }
        let [low, high] = [range.low.floor(), range.high.ceil()].map(|end| Expr::from(end as i64));
        values.around([&low, &high])?.iter().try_for_each(|value| self.add(&(u - value)))
    }
}

//! `exp`, `log`, powers, sines and compositions of series. Each costs O(M(n)) but the sines, which cost O(n^2).
//!
//! The exponential, the logarithm and powers are those of the ring's series, after the constant or the leading term is
//! taken out. Sines come from their differential equation, one coefficient after another.

use super::series::Series;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::poly::low;
use crate::algebra::ring::{Ring, power};
use crate::symbolic::functions::Radical;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Vector};

/// Where a series lies, just above its point, if its leading coefficient is on the negative axis.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// It is real, or its leading coefficient is off the axis.
    On,
    Above,
    Below,
}

/// The least integer from 2 up to `most` that has no inverse under the modulus.
pub fn small_zero_divisor(modulus: &Modulus, most: usize) -> Option<usize> {
    let m = modulus.integer_modulus()?;
    (2..=most.min(usize::try_from(m).unwrap_or(usize::MAX)))
        .find(|&k| modulus.word().map_or_else(|| m % k == 0.into(), |word| word.m % k as u64 == 0))
}

/// Refuses too many terms of `exp` or a sine of a polynomial of degree d: over Q they fall as `1/(k/d)!` does.
fn admit_entire(argument: &Vector, order: i64, modulus: &Modulus) {
    if modulus.integer_modulus().is_none() && argument.len() > 1 {
        budget::admit_factorials(order as f64 / (argument.len() - 1) as f64);
    }
}

/// Refuses too many coefficients, if a sample shows that their lengths grow with their index.
fn admit_coefficients(coefficients: &dyn Fn(usize) -> Vec<Expr>, count: usize) {
    const SAMPLE: usize = 100;
    if count > SAMPLE * SAMPLE {
        let bits =
            |n: usize| coefficients(n).iter().filter_map(Expr::as_rational).map(|q| q.denom().bits()).sum::<u64>();
        if bits(2 * SAMPLE) > 3 * bits(SAMPLE) {
            budget::admit_bits((count as f64).powi(2) / 4.0);
        }
    }
}

impl Series {
    fn with_terms(&self, terms: Vector, order: i64) -> Series {
        Series::new(&self.place, 0, terms, order)
    }

    /// Its constant term, and the coefficients of the rest from `t^0` on.
    pub(super) fn split_constant(&self, function: &str) -> Result<(Expr, Vector)> {
        ensure!(
            self.exponent.is_zero(),
            Unsupported,
            "{function} of a series with the fractional exponent {} is not supported",
            self.exponent
        );
        ensure!(
            self.valuation >= 0 || self.terms.is_empty(),
            Math,
            "{function} of {} has an essential singularity",
            self.form().brief()
        );
        ensure!(self.order > 0, Math because NoKnownTerm, "no term of {} is known", self.form().brief());
        Limit::Degree.admit(self.order as usize);
        let terms = if self.valuation > 0 && !self.has_logarithms() {
            self.terms_from_zero()?
        } else {
            Vector::General(
                (0..self.order.min(self.valuation + self.terms.len() as i64))
                    .map(|k| if k == 0 { Expr::zero() } else { self.coefficient(k) })
                    .collect_vec(),
            )
        };
        Ok((self.coefficient(0), terms))
    }

    /// Its leading coefficient, and its terms divided by that.
    fn split_leading(&self, modulus: &Modulus) -> Result<(Expr, Series)> {
        self.require_leading_term()?;
        ensure!(
            !self.exponent.has_imaginary_unit(),
            Unsupported,
            "{} winds around 0 without end, so its logarithm and its roots have no series",
            self.form().brief()
        );
        // Both the logarithm and the powers divide by every exponent.
        small_zero_divisor(modulus, self.precision() - 1)
            .map(|k| modulus.try_inv(&modulus.small(k as i64)))
            .transpose()?;
        let lead = self.terms.get(0).normal();
        ensure!(
            !lead.depends_on(self.place.x),
            Unsupported,
            "the leading term of {} holds a logarithm",
            self.form().brief()
        );
        Ok((lead.clone(), if lead.is_one() { self.clone() } else { self.scale(&modulus.try_inv(&lead)?, modulus) }))
    }

    pub fn exp(&self, modulus: &Modulus) -> Result<Series> {
        let (mut c, rest) = self.split_constant("exp")?;
        let log = self.place.logarithm();
        let exponent = c.coefficient(&log.atoms()[0], 1) / Expr::from(log.signed_content());
        let whole = c.clone();
        c = (c - &exponent * log).normal();
        ensure!(
            !c.depends_on(self.place.x) && !exponent.depends_on(self.place.x),
            Unsupported,
            "exp({whole}) has no series"
        );
        admit_entire(&rest, self.order, modulus);
        let terms = rest.as_long_series(modulus, self.order as usize).map(|a| a.exp(self.order as usize)).map_or_else(
            || {
                with_polys!(modulus, self.place.x, [a = &rest], |polys| polys
                    .base
                    .export(polys.series_exp(&a, self.order as usize)))
            },
            Vector::from,
        );
        Ok(self.with_terms(terms, self.order).scale(&modulus.reduce(&c.exp()), modulus).shifted(&exponent))
    }

    pub fn log(&self, side: Side, modulus: &Modulus) -> Result<Series> {
        let (lead, unit) = self.split_leading(modulus)?;
        let n = self.precision();
        let terms = unit.terms.as_long_series(modulus, n).map(|a| a.log(n)).map_or_else(
            || {
                with_polys!(modulus, self.place.x, [a = &*unit.terms], |polys| polys
                    .base
                    .export(polys.series_log(&a, n)))
            },
            Vector::from,
        );
        let of_lead = if side == Side::Below { -lead.inverse().log() } else { lead.log() };
        let constant = modulus.reduce(&(of_lead + (&self.exponent + self.valuation) * self.place.logarithm()));
        self.with_terms(terms, n as i64).add(&Series::constant(&self.place, constant, n as i64), modulus)
    }

    /// For a constant exponent, where `t` is positive. An odd root is real for a real series if it `keeps_real`.
    pub fn power(&self, exponent: &Expr, keeps_real: bool, side: Side, modulus: &Modulus) -> Result<Series> {
        if let Some(k) = exponent.as_integer() {
            let base = if exponent.leads_negative() { self.inverse(modulus)? } else { self.clone() };
            let one = || Series::constant(&self.place, Expr::one(), self.precision().max(1) as i64);
            return Ok(power(&base, &num_traits::Signed::abs(k), one, |a, b| {
                a.mul(b, modulus).expect("the places agree")
            }));
        }
        let (lead, unit) = self.split_leading(modulus)?;
        let n = self.precision();
        let terms =
            unit.terms.as_long_series(modulus, n).and_then(|a| Some(a.power(exponent.as_rational()?, n))).map_or_else(
                || {
                    with_polys!(
                        modulus,
                        self.place.x,
                        [a = &*unit.terms, k = &Vector::General(vec![exponent.clone()])],
                        |polys| polys.base.export(polys.series_power(&a, &polys.lc(&k), n))
                    )
                },
                Vector::from,
            );
        let principal = |base: &Expr| {
            exponent.as_rational().map_or_else(|| base.power(exponent), |q| Radical::Principal.power(base, q))
        };
        let of_lead = match side {
            Side::On if keeps_real => lead.power(exponent),
            Side::Below => principal(&lead.inverse()).inverse(),
            _ => principal(&lead),
        };
        Ok(self
            .with_terms(terms, n as i64)
            .scale(&modulus.reduce(&of_lead), modulus)
            .shifted(&((&self.exponent + self.valuation) * exponent)))
    }

    /// The solutions of `y'' = sign*y` that start as `h` and as 1, for the series `h` with these terms.
    fn waves(&self, rest: &Vector, sign: i64, modulus: &Modulus) -> [Series; 2] {
        admit_entire(rest, self.order, modulus);
        if let Some(a) = rest.as_long_series(modulus, self.order as usize) {
            return a.waves(sign, self.order as usize).map(|terms| self.with_terms(terms.into(), self.order));
        }
        with_polys!(modulus, self.place.x, [a = rest], |polys| {
            let field = &polys.base;
            let slope = polys.derivative(&a);
            let backward: Vec<_> = slope.iter().rev().cloned().collect_vec();
            let mut sine = vec![field.zero()];
            let mut cosine = vec![field.one()];
            for k in 1..self.order as usize {
                let overlap = k.min(backward.len());
                let integral = |known: &[_]| {
                    field.div(
                        &field.dot(&known[k - overlap..k], &backward[backward.len() - overlap..]),
                        &field.small(k as i64),
                    )
                };
                sine.push(integral(&cosine));
                cosine.push(field.negated_if(sign < 0, integral(&sine)));
            }
            [sine, cosine].map(|terms| self.with_terms(field.export(terms), self.order))
        })
    }

    /// `f(self)` for a solution `f` of `y'' = sign*y`. `start` gives its value and its slope at the constant term.
    pub fn wave(&self, sign: i64, start: impl Fn(&Expr) -> [Expr; 2], modulus: &Modulus) -> Result<Series> {
        let (c, rest) = self.split_constant("a trigonometric function")?;
        ensure!(!c.depends_on(self.place.x), Math, "a trigonometric function of {c} has no series");
        let [sine, cosine] = self.waves(&rest, sign, modulus);
        let [value, slope] = start(&c.normal());
        let term = |series: &Series, weight: &Expr| {
            if modulus.is_zero(weight) {
                Series::constant(&self.place, Expr::zero(), self.order + 1)
            } else {
                series.scale(&modulus.reduce(weight), modulus)
            }
        };
        term(&cosine, &value).add(&term(&sine, &slope), modulus)
    }

    /// `f(self)`, from `slope`, which is `f'(self)`, and the `value` of `f` at the constant term. A logarithm in the
    /// coefficients counts as a constant: this is Taylor's formula.
    pub fn by_slope(&self, slope: &Series, value: &Expr, modulus: &Modulus) -> Result<Series> {
        if let Some([argument, slope]) = self.aligned(slope) {
            return argument.by_slope(&slope, value, modulus);
        }
        let scaled = |series: &Series, factor: &dyn Fn(&Expr, Expr) -> Expr| {
            let terms = series.terms.exprs().into_iter().zip(series.valuation..);
            let terms = terms.map(|(c, k)| if c.is_zero() { c } else { factor(&c, modulus.small(k)) });
            Series::new(&self.place, series.valuation, Vector::General(terms.collect_vec()), series.order)
        };
        let rest = scaled(&scaled(self, &|c, k| modulus.mul(c, &k)).mul(slope, modulus)?, &|c, k| modulus.div(c, &k));
        rest.add(&Series::constant(&self.place, modulus.reduce(value), rest.order), modulus)
    }

    /// The sum of its powers with these coefficients, for a series that tends to 0. `coefficients` is told their count.
    pub fn in_powers(&self, coefficients: &dyn Fn(usize) -> Vec<Expr>, modulus: &Modulus) -> Result<Series> {
        ensure!(self.order > 0, Math because NoKnownTerm, "no term of {} is known", self.form().brief());
        ensure!(self.valuation > 0, Unsupported, "{} does not tend to 0 as a power does", self.form().brief());
        Limit::Degree.admit(self.order as usize);
        let n = self.order as usize;
        let count = n.div_ceil(self.valuation as usize);
        admit_coefficients(coefficients, count);
        let outer = Vector::General(coefficients(count).iter().map(|c| modulus.reduce(c)).collect_vec());
        let terms = with_polys!(modulus, self.place.x, [a = &outer, b = &self.terms_from_zero()?], |polys| {
            polys.base.export(polys.compose_with(&a, &b, |a, b| polys.mul_low(a, b, n)))
        });
        Ok(self.with_terms(terms, self.order))
    }

    /// `self(inner)`, where `inner` tends to the point of `self`.
    pub fn compose(&self, inner: &Series, modulus: &Modulus) -> Result<Series> {
        Series::with_true_order([inner], &|[inner]| self.by_classes(modulus, &|class| class.composed(inner, modulus)))
    }

    fn composed(&self, inner: &Series, modulus: &Modulus) -> Result<Series> {
        let t = match &self.place.point {
            Some(point) => inner.add(&Series::constant(&inner.place, modulus.neg(point), inner.order), modulus)?,
            None => inner.inverse(modulus)?.scale(&modulus.small(self.place.sign), modulus),
        }
        .with_whole_exponents();
        ensure!(
            t.valuation > 0 && t.exponent.is_zero(),
            Math,
            "a series in {} can only be evaluated where that tends to 0",
            self.place.local()
        );
        ensure!(
            !self.has_logarithms() && self.hidden_logarithms == 0,
            Unsupported,
            "cannot substitute in a series with logarithms"
        );
        let n = (self.precision() as i64).saturating_mul(t.valuation).min(t.order);
        Limit::Degree.admit(n as usize);
        let terms = with_polys!(modulus, t.place.x, [a = &*self.terms, b = &t.terms_from_zero()?], |polys| {
            polys.base.export(polys.compose_with(low(&a, n as usize), &b, |a, b| polys.mul_low(a, b, n as usize)))
        });
        let body = t.with_terms(terms, n);
        let lead = &self.exponent + self.valuation;
        if lead.is_zero() { Ok(body) } else { body.mul(&t.power(&lead, true, Side::On, modulus)?, modulus) }
    }
}

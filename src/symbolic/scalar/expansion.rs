//! Functions of series, and the series of any scalar.

use super::field::Field;
use super::series::{Place, Series};
use super::substitution::Ratio;
use super::{Atom, Conic, Domain, Expr, Kind, Vector};
use crate::algebra::budget::{Limit, filled};
use crate::algebra::error::{Kind as Fault, Result};
use crate::algebra::poly::low;
use crate::algebra::ring::{Ring, power};
use std::collections::HashMap;

/// Terms beyond those asked for, after which a cancellation is taken to have no end.
const MOST_SPARE_TERMS: usize = 4096;

impl Series {
    fn with_terms(&self, terms: Vector, order: i64) -> Series {
        Series::new(&self.place, 0, terms, order)
    }

    /// Its constant term, and the coefficients of the rest from `t^0` on.
    fn split_constant(&self, function: &str) -> Result<(Expr, Vector)> {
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
        ensure!(self.order > 0, Math, "no term of {} is known", self.form().brief());
        Limit::Degree.admit(self.order as usize);
        let terms = if self.valuation > 0 && self.logarithm().is_none() {
            self.taylor_terms()?
        } else {
            Vector::General(
                (0..self.order.min(self.valuation + self.terms.len() as i64))
                    .map(|k| if k == 0 { Expr::zero() } else { self.coefficient(k) })
                    .collect(),
            )
        };
        Ok((self.coefficient(0), terms))
    }

    /// Its leading coefficient, and its terms divided by that.
    fn split_leading(&self, domain: &Domain) -> Result<(Expr, Series)> {
        self.require_leading_term()?;
        let lead = self.terms.get(0);
        ensure!(
            !lead.depends_on(self.place.x),
            Unsupported,
            "the leading term of {} holds a logarithm",
            self.form().brief()
        );
        Ok((lead.clone(), if lead.is_one() { self.clone() } else { self.scale(&domain.try_inv(&lead)?, domain) }))
    }

    pub fn exp(&self, domain: &Domain) -> Result<Series> {
        let (mut c, rest) = self.split_constant("exp")?;
        let log = self.place.logarithm();
        let exponent = if c.depends_on(self.place.x) {
            c.coefficient(log.atoms()[0], 1) * Expr::from(log.signed_content())
        } else {
            Expr::zero()
        };
        c = c - &exponent * log;
        ensure!(!c.depends_on(self.place.x), Unsupported, "exp({c}) has no series");
        let terms = with_polys!(domain, self.place.x, [a = &rest], |polys| polys
            .base
            .export(polys.series_exp(&a, self.order as usize)));
        Ok(self.with_terms(terms, self.order).scale(&domain.reduce(&c.exp()), domain).shifted(&exponent))
    }

    pub fn log(&self, domain: &Domain) -> Result<Series> {
        let ((lead, unit), n) = (self.split_leading(domain)?, self.precision());
        let terms =
            with_polys!(domain, self.place.x, [a = &*unit.terms], |polys| polys.base.export(polys.series_log(&a, n)));
        let constant = domain.reduce(&(lead.log() + (&self.exponent + self.valuation) * self.place.logarithm()));
        self.with_terms(terms, n as i64).add(&Series::constant(&self.place, constant, n as i64), domain)
    }

    /// For a constant exponent. A root is the principal one where `t` is positive.
    pub fn power(&self, exponent: &Expr, domain: &Domain) -> Result<Series> {
        if let Some(k) = exponent.as_integer() {
            let base = if exponent.leads_negative() { self.inverse(domain)? } else { self.clone() };
            let one = || Series::constant(&self.place, Expr::one(), self.precision().max(1) as i64);
            return Ok(power(&base, &num_traits::Signed::abs(k), one, |a, b| {
                a.mul(b, domain).expect("the places agree")
            }));
        }
        let ((lead, unit), n) = (self.split_leading(domain)?, self.precision());
        let terms = with_polys!(
            domain,
            self.place.x,
            [a = &*unit.terms, k = &Vector::General(vec![exponent.clone()])],
            |polys| polys.base.export(polys.series_power(&a, &polys.lc(&k), n))
        );
        Ok(self
            .with_terms(terms, n as i64)
            .scale(&domain.reduce(&lead.power(exponent)), domain)
            .shifted(&((&self.exponent + self.valuation) * exponent)))
    }

    /// `[sin, cos]`, or their hyperbolic twins, of the series less its constant term.
    fn rotation(&self, rest: &Vector, conic: Conic, domain: &Domain) -> [Series; 2] {
        with_polys!(domain, self.place.x, [a = rest], |polys| {
            let (field, slope) = (&polys.base, polys.derivative(&a));
            let (backward, mut sine, mut cosine): (Vec<_>, _, _) =
                (slope.iter().rev().cloned().collect(), vec![field.zero()], vec![field.one()]);
            for k in 1..self.order as usize {
                let overlap = k.min(backward.len());
                let integral = |known: &[_]| {
                    field.div(
                        &field.dot(&known[k - overlap..k], &backward[backward.len() - overlap..]),
                        &field.small(k as i64),
                    )
                };
                sine.push(integral(&cosine));
                cosine.push(field.negated_if(conic == Conic::Circular, integral(&sine)));
            }
            [sine, cosine].map(|terms| self.with_terms(field.export(terms), self.order))
        })
    }

    /// `p*cos(h) + q*sin(h)` for each `[p, q]`, where `h` is the series less its constant term.
    fn rotated<const N: usize>(
        &self,
        conic: Conic,
        domain: &Domain,
        weights: impl Fn(&Expr) -> [[Expr; 2]; N],
    ) -> Result<Vec<Series>> {
        let (c, rest) = self.split_constant("a trigonometric function")?;
        ensure!(!c.depends_on(self.place.x), Math, "a trigonometric function of {c} has no series");
        let [sine, cosine] = self.rotation(&rest, conic, domain);
        let term = |series: &Series, weight: &Expr| {
            if weight.is_zero() {
                Series::constant(&self.place, Expr::zero(), self.order + 1)
            } else {
                series.scale(&domain.reduce(weight), domain)
            }
        };
        weights(&c).iter().map(|[p, q]| term(&cosine, p).add(&term(&sine, q), domain)).collect()
    }

    pub fn sine(&self, conic: Conic, domain: &Domain) -> Result<Series> {
        Ok(self.rotated(conic, domain, |c| [[conic.sine(c), conic.cosine(c)]])?.remove(0))
    }

    pub fn cosine(&self, conic: Conic, domain: &Domain) -> Result<Series> {
        Ok(self.rotated(conic, domain, |c| [[conic.cosine(c), conic.sine(c) * -conic.sign()]])?.remove(0))
    }

    pub fn tangent(&self, conic: Conic, domain: &Domain) -> Result<Series> {
        let parts = self.rotated(conic, domain, |c| {
            let Ratio { top, bottom } = conic.half_tangent(&(c * 2));
            [[top.clone(), bottom.clone()], [bottom, top * -conic.sign()]]
        })?;
        parts[0].div(&parts[1], domain)
    }

    pub fn atan(&self, domain: &Domain) -> Result<Series> {
        if self.valuation < 0
            && self.place.point.is_none()
            && let Ok(sign) = self.terms.get(0).try_sign()
        {
            let tail = self.inverse(domain)?.atan(domain)?.scale(&-Expr::one(), domain);
            return tail.add(&Series::constant(&self.place, Expr::pi() * sign as i64 / 2, tail.order), domain);
        }
        let (c, _) = self.split_constant("atan")?;
        let below = self.mul(self, domain)?.add(&Series::constant(&self.place, Expr::one(), self.order), domain)?;
        self.derivative(domain)
            .div(&below, domain)?
            .integral(domain)?
            .add(&Series::constant(&self.place, domain.reduce(&c.atan()), self.order), domain)
    }

    /// `self(inner)`, where `inner` tends to the point of `self`.
    pub fn compose(&self, inner: &Series, domain: &Domain) -> Result<Series> {
        let t = match &self.place.point {
            Some(point) => inner.add(&Series::constant(&inner.place, domain.neg(point), inner.order), domain)?,
            None => inner.inverse(domain)?,
        };
        ensure!(
            t.valuation > 0 && t.exponent.is_zero(),
            Math,
            "a series in {} can only be evaluated where that tends to 0",
            self.place.local()
        );
        ensure!(self.logarithm().is_none(), Unsupported, "cannot substitute in a series with logarithms");
        let n = (self.precision() as i64).saturating_mul(t.valuation).min(t.order);
        Limit::Degree.admit(n as usize);
        let terms = with_polys!(domain, t.place.x, [a = &*self.terms, b = &t.taylor_terms()?], |polys| {
            polys.base.export(polys.compose_with(low(&a, n as usize), &b, |a, b| polys.mul_low(a, b, n as usize)))
        });
        let (body, lead) = (t.with_terms(terms, n), &self.exponent + self.valuation);
        if lead.is_zero() { Ok(body) } else { body.mul(&t.power(&lead, domain)?, domain) }
    }
}

/// Expands scalars with `precision` terms in each polynomial.
struct Expander<'a> {
    place: &'a Place,
    domain: &'a Domain,
    precision: usize,
    known: HashMap<Atom, Series>,
}

impl Expander<'_> {
    fn scalar(&mut self, f: &Expr) -> Result<Series> {
        let below = f.denominator();
        if !below.depends_on(self.place.x) {
            return self.polynomial(f);
        }
        self.polynomial(&f.numerator())?.div(&self.polynomial(&below)?, self.domain)
    }

    fn polynomial(&mut self, f: &Expr) -> Result<Series> {
        let (x, domain) = (self.place.x, self.domain);
        let Some(&top) = f.atoms().iter().rfind(|&&atom| atom != x && atom.depends_on(x)) else {
            return Ok(self.in_x(f));
        };
        let (inner, mut total) = (self.atom(top)?, None::<Series>);
        for (exponent, c) in f.collected(top) {
            let mut term = self.polynomial(&c)?;
            if exponent > 0 {
                term = term.mul(&inner.power(&i64::from(exponent).into(), domain)?, domain)?;
            }
            total = Some(match total {
                Some(total) => total.add(&term, domain)?,
                None => term,
            });
        }
        Ok(total.expect("the atom occurs"))
    }

    fn in_x(&self, f: &Expr) -> Series {
        let (x, n) = (self.place.x, self.precision);
        let moved = self
            .place
            .point
            .as_ref()
            .filter(|point| !point.is_zero())
            .map(|point| f.substitute(&[(x, x.expr() + point)], self.domain));
        let f = self.domain.reduce(moved.as_ref().unwrap_or(f));
        if self.place.point.is_some()
            && f.atoms() == [x]
            && let Some(terms) = f.dense_terms()
        {
            let valuation = (0..terms.len()).find(|&k| !terms.is_zero_at(k)).unwrap_or(0);
            return Series::new(
                self.place,
                valuation as i64,
                terms.slice(valuation..valuation + n),
                (valuation + n) as i64,
            );
        }
        let terms: Vec<(i64, Expr)> = f
            .collected(x)
            .into_iter()
            .map(|(k, c)| (i64::from(k) * if self.place.point.is_some() { 1 } else { -1 }, c))
            .collect();
        let valuation = terms.iter().map(|(k, _)| *k).min().unwrap_or(0);
        let kept = terms.into_iter().map(|(k, c)| ((k - valuation) as usize, c)).filter(|(k, _)| *k < n);
        let mut dense = filled(Expr::zero(), kept.clone().map(|(k, _)| k + 1).max().unwrap_or(0));
        kept.for_each(|(k, c)| dense[k] = c);
        Series::new(self.place, valuation, Vector::General(dense), valuation + n as i64)
    }

    fn atom(&mut self, atom: Atom) -> Result<Series> {
        if let Some(known) = self.known.get(&atom) {
            return Ok(known.clone());
        }
        let domain = self.domain;
        let series = match atom.kind() {
            Kind::Radical { base, index } => self.scalar(base)?.power(&Expr::ratio(1, (*index).into()), domain)?,
            Kind::Exp(u) => self.argument(u)?.exp(domain)?,
            Kind::Log(u) => self.scalar(u)?.log(domain)?,
            Kind::HalfTangent(conic, u) => self.scalar(&(u / 2))?.tangent(*conic, domain)?,
            Kind::Atan(u) => self.scalar(u)?.atan(domain)?,
            _ => bail!(Unsupported, "{atom:?} has no series here"),
        };
        self.known.insert(atom, series.clone());
        Ok(series)
    }

    /// An exponential needs no more than absolute precision.
    fn argument(&mut self, u: &Expr) -> Result<Series> {
        Ok(self.scalar(u)?.truncated(self.precision as i64))
    }
}

/// The series of `f`, with the working precision raised until `missing(series)` is no more terms.
fn expand_until(
    f: &Expr,
    place: &Place,
    domain: &Domain,
    start: usize,
    missing: impl Fn(&Series) -> i64,
) -> Result<Series> {
    let (mut precision, mut spare) = (start.max(1), 2);
    loop {
        Limit::Degree.admit(precision);
        match (Expander { place, domain, precision, known: HashMap::new() }).scalar(f) {
            Ok(series) if missing(&series) <= 0 => return Ok(series),
            Ok(series) => precision += missing(&series) as usize,
            Err(error) if error.kind == Fault::Math && error.message.starts_with("no term") => precision += spare,
            Err(error) => return Err(error),
        }
        spare *= 2;
        ensure!(
            spare <= MOST_SPARE_TERMS / 8,
            Unsupported,
            "the terms of {f} cancel without end; a part of it may be 0 near the point"
        );
    }
}

/// Up to `O(t^order)`, or the next exponent above it that the series has.
pub fn expand(f: &Expr, place: &Place, order: i64, domain: &Domain) -> Result<Series> {
    let target = |series: &Series| {
        order - series.exponent.as_rational().and_then(|q| num_traits::ToPrimitive::to_i64(&q.floor())).unwrap_or(0)
    };
    let series = expand_until(f, place, domain, order.max(1) as usize, |series| target(series) - series.order)?;
    Ok(series.truncated(target(&series)))
}

/// With at least `count` terms known from the first one on. `f` is not zero.
pub fn expand_terms(f: &Expr, place: &Place, count: usize, domain: &Domain) -> Result<Series> {
    expand_until(f, place, domain, count, |series| {
        if series.terms.is_empty() { series.order.abs().max(2) } else { count as i64 - series.precision() as i64 }
    })
}

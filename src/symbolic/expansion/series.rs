//! Truncated series as values, with their precision tracked.

use crate::algebra::budget::{Checked, Limit};
use crate::algebra::error::{OrRaise, Result, raise};
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Logarithm;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::scalar::{Atom, Expr, Symbol, Vector};
use std::sync::Arc;

/// Where a series is taken. Its local variable `t` is `x - point`, or `1/x` at infinity (`None`).
#[derive(Clone, PartialEq)]
pub struct Place {
    pub x: Symbol,
    pub point: Option<Expr>,
    /// Above 1 only while a scalar is expanded: the terms are then in powers of this root of `t`.
    pub(super) ramification: i64,
}

impl Place {
    pub fn new(x: Symbol, point: Option<Expr>) -> Place {
        Place { x, point, ramification: 1 }
    }

    pub fn origin(x: Symbol) -> Place {
        Place::new(x, Some(Expr::zero()))
    }

    pub fn local(&self) -> Expr {
        self.point.as_ref().map_or_else(|| self.x.expr().inverse(), |point| self.x.expr() - point)
    }

    pub fn logarithm(&self) -> Expr {
        let logarithm = if self.point.is_some() { self.local().log() } else { -self.x.expr().log() };
        logarithm / self.ramification
    }

    /// `t^exponent`
    pub fn power(&self, exponent: &Expr) -> Expr {
        if self.point.is_some() { self.local().power(exponent) } else { self.x.expr().power(&-exponent) }
    }

    fn power_form(&self, exponent: &Expr) -> Form {
        if self.point.is_some() { self.local().form().power(exponent) } else { Form::from(self.x).power(&-exponent) }
    }
}

/// `t^exponent*(terms[0]*t^valuation + ... + O(t^order))`. The terms may be functions of `log(t)`.
#[derive(Clone)]
pub struct Series {
    pub place: Place,
    /// 0, or not an integer.
    pub exponent: Expr,
    /// The first term is not zero; with no terms, `valuation` is `order`.
    pub valuation: i64,
    pub terms: Arc<Vector>,
    pub order: i64,
}

/// Orders stay far from overflow.
const LARGEST_ORDER: i64 = 1 << 40;

impl Series {
    pub fn new(place: &Place, valuation: i64, terms: Vector, order: i64) -> Series {
        if valuation.abs().max(order.abs()) > LARGEST_ORDER {
            raise(Limit::Degree.exceeded())
        }
        let known = ((order - valuation).max(0) as usize).min(terms.len());
        let (valuation, terms) = match (0..known)
            .find(|&k| !terms.is_zero_at(k) && (terms.is_packed() || !terms.get(k).vanishes().or_raise()))
        {
            Some(0) if known == terms.len() => (valuation, terms),
            Some(first) => (valuation + first as i64, terms.slice(first..known)),
            None => (order, Vector::General(Vec::new())),
        };
        Series { place: place.clone(), exponent: Expr::zero(), valuation, terms: Arc::new(terms.trimmed()), order }
    }

    pub fn constant(place: &Place, c: Expr, order: i64) -> Series {
        Series::new(place, 0, Vector::General(vec![c]), order)
    }

    /// Times `t^exponent`.
    pub fn shifted(&self, exponent: &Expr) -> Series {
        let total = &self.exponent + exponent;
        match total.as_i64().filter(|k| k.abs() <= LARGEST_ORDER) {
            Some(k) => {
                Series { exponent: Expr::zero(), valuation: self.valuation + k, order: self.order + k, ..self.clone() }
            }
            None => Series { exponent: total, ..self.clone() },
        }
    }

    /// The number of terms that are known from the first one on.
    pub fn precision(&self) -> usize {
        (self.order - self.valuation) as usize
    }

    pub fn coefficient(&self, k: i64) -> Expr {
        if k < self.valuation { Expr::zero() } else { self.terms.get((k - self.valuation) as usize) }
    }

    pub fn truncated(&self, order: i64) -> Series {
        if order >= self.order {
            return self.clone();
        }
        Series::new(&self.place, self.valuation, self.terms.slice(0..(order - self.valuation).max(0) as usize), order)
            .shifted(&self.exponent)
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Series {
        Series::new(
            &self.place,
            self.valuation,
            Vector::General(self.terms.exprs().iter().map(change).collect()),
            self.order,
        )
        .shifted(&self.exponent)
    }

    pub fn reduced(&self, modulus: &Modulus) -> Series {
        let terms = with_ring!(modulus, self.terms.is_numeric(), |field| field.export(field.import(&self.terms)));
        Series::new(&self.place, self.valuation, terms, self.order).shifted(&self.exponent)
    }

    /// Whether its coefficients are functions of `log(t)`.
    pub fn has_logarithms(&self) -> bool {
        matches!(&*self.terms, Vector::General(terms) if terms.iter().any(|c| c.depends_on(self.place.x)))
    }

    /// The coefficients of `t^0, t^1, ...`, for a power series.
    pub fn taylor_terms(&self) -> Result<Vector> {
        ensure!(
            self.valuation >= 0 && self.exponent.is_zero() && !self.has_logarithms(),
            Math,
            "{} is not a power series",
            self.form().brief()
        );
        if self.valuation == 0 || self.terms.is_empty() {
            return Ok((*self.terms).clone());
        }
        Limit::Degree.admit(self.valuation as usize);
        Ok(match &*self.terms {
            Vector::Words(words) => Vector::Words([vec![0; self.valuation as usize], words.clone()].concat()),
            terms => Vector::General(
                (0..self.valuation + terms.len() as i64).checked().map(|k| self.coefficient(k)).collect(),
            ),
        })
    }

    /// Without the `O` term.
    pub fn polynomial_part(&self) -> Expr {
        let place = &self.place;
        let t = Symbol::new("#t");
        let body = match place.point.as_ref().is_some_and(Expr::is_zero) && !self.has_logarithms() {
            true => Expr::polynomial(place.x, (*self.terms).clone()),
            false => Expr::polynomial(t, (*self.terms).clone()).subs(t, &place.local()),
        };
        body * place.local().pow(self.valuation) * place.power(&self.exponent)
    }

    fn require_same_place(&self, other: &Series) -> Result<()> {
        ensure!(
            self.place == other.place,
            Type,
            "cannot combine series in {} and in {}",
            self.place.local(),
            other.place.local()
        );
        Ok(())
    }

    pub fn add(&self, other: &Series, modulus: &Modulus) -> Result<Series> {
        self.require_same_place(other)?;
        let other = other.shifted(&-&self.exponent);
        ensure!(
            other.exponent.is_zero(),
            Unsupported,
            "cannot add series whose exponents differ by {}, which is no integer",
            other.exponent
        );
        let order = self.order.min(other.order);
        let start = self.valuation.min(other.valuation).min(order);
        let terms = with_polys!(modulus, self.place.x, [a = &*self.terms, b = &*other.terms], |polys| {
            let moved = |a: &[_], valuation: i64| {
                if valuation < order { polys.shifted(a, (valuation - start) as usize) } else { Vec::new() }
            };
            polys.base.export(polys.add(&moved(&a, self.valuation), &moved(&b, other.valuation)))
        });
        Ok(Series::new(&self.place, start, terms, order).shifted(&self.exponent))
    }

    pub fn scale(&self, factor: &Expr, modulus: &Modulus) -> Series {
        self.mul(&Series::constant(&self.place, factor.clone(), self.precision().max(1) as i64), modulus)
            .expect("the places agree")
    }

    pub fn mul(&self, other: &Series, modulus: &Modulus) -> Result<Series> {
        self.require_same_place(other)?;
        let valuation = self.valuation + other.valuation;
        let n = self.precision().min(other.precision());
        let terms = with_polys!(modulus, self.place.x, [a = &*self.terms, b = &*other.terms], |polys| polys
            .base
            .export(polys.mul_low(&a, &b, n)));
        Ok(Series::new(&self.place, valuation, terms, valuation + n as i64)
            .shifted(&(&self.exponent + &other.exponent)))
    }

    pub fn require_leading_term(&self) -> Result<()> {
        ensure!(!self.terms.is_empty(), Math, "no term of {} is known, so it may be zero", self.form().brief());
        Limit::Degree.admit(self.precision());
        Ok(())
    }

    /// The series `1/self`, given the inverse of its terms.
    pub fn with_inverse_terms(&self, terms: Vector) -> Series {
        Series::new(&self.place, -self.valuation, terms, self.precision() as i64 - self.valuation)
            .shifted(&-&self.exponent)
    }

    pub fn inverse(&self, modulus: &Modulus) -> Result<Series> {
        self.require_leading_term()?;
        Ok(self.with_inverse_terms(with_polys!(modulus, self.place.x, [a = &*self.terms], |polys| polys
            .base
            .export(polys.series_inverse(&a, self.precision())))))
    }

    pub fn div(&self, other: &Series, modulus: &Modulus) -> Result<Series> {
        self.require_same_place(other)?;
        other.require_leading_term()?;
        let valuation = self.valuation - other.valuation;
        let n = self.precision().min(other.precision());
        let terms = with_polys!(modulus, self.place.x, [a = &*self.terms, b = &*other.terms], |polys| polys
            .base
            .export(polys.series_quotient(&a, &b, n, Steps::OFF)));
        Ok(Series::new(&self.place, valuation, terms, valuation + n as i64)
            .shifted(&(&self.exponent - &other.exponent)))
    }

    /// With respect to its own variable.
    pub fn derivative(&self, modulus: &Modulus) -> Series {
        let x = self.place.x;
        let local = self.place.local();
        let direction = if self.place.point.is_some() { 1 } else { -1 };
        let term = |(c, k): (Expr, i64)| {
            let moved = if c.depends_on(x) {
                c.derivative(x) * if direction == 1 { local.clone() } else { x.expr() }
            } else {
                Expr::zero()
            };
            modulus.reduce(&(c * (&self.exponent + k) * direction + moved))
        };
        let terms = Vector::General(self.terms.exprs().into_iter().zip(self.valuation..).map(term).collect());
        Series::new(&self.place, self.valuation - direction, terms, self.order - direction).shifted(&self.exponent)
    }

    /// The antiderivative with no constant term. `antiderivative` takes the terms that are no polynomials in `log(t)`.
    pub fn integral(&self, modulus: &Modulus, antiderivative: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Series> {
        let direction = if self.place.point.is_some() { 1 } else { -1 };
        let log = self.place.logarithm();
        let atom = &log.atoms()[0];
        let is_polynomial = |c: &Expr| {
            !c.atoms_below().contains(&atom)
                && c.atoms().iter().all(|other| other == atom || !other.depends_on(self.place.x))
        };
        // The function p of log(t) with k*p + p' = c.
        let term = |(c, k): (Expr, i64)| {
            let k = &self.exponent + k;
            if c.is_zero() {
                return Ok(c);
            }
            if !is_polynomial(&c) {
                let p = antiderivative(&(c * self.place.power(&(&k - direction))))? / self.place.power(&k);
                let is_slow = |inner: &Atom| {
                    inner != atom && inner.arguments().iter().any(|u| u.atoms().iter().any(|x| *x == self.place.x))
                };
                ensure!(
                    !p.atoms().iter().any(|x| *x == self.place.x) && !p.all_atoms().iter().any(is_slow),
                    Unsupported,
                    "the integral {p} of a term is no function of {log}"
                );
                return Ok(p);
            }
            let c = c * direction;
            if k.is_zero() {
                let powers = c.collected(atom).into_iter();
                return Ok(Expr::sum(powers.map(|(j, c)| c * atom.expr().pow(j.into()) * &log / (i64::from(j) + 1))));
            }
            let next = |p: &Expr| {
                p.atoms().contains(atom).then(|| -p.derive(&|other| (i64::from(other == atom) * direction).into()) / &k)
            };
            Ok(Expr::sum(std::iter::successors(Some(modulus.div(&c, &modulus.reduce(&k))), next)))
        };
        let first = self.valuation + direction;
        ensure!(
            self.order + direction > 0 || !self.exponent.is_zero(),
            Math,
            "the O term of {} may hide a logarithm",
            self.form().brief()
        );
        let terms = self.terms.exprs().into_iter().zip(first..).map(term).collect::<Result<_>>()?;
        Ok(Series::new(&self.place, first, Vector::General(terms), self.order + direction).shifted(&self.exponent))
    }

    /// The logarithm that its coefficients are polynomials in.
    fn logarithm(&self) -> Option<Atom> {
        let Vector::General(terms) = &*self.terms else { return None };
        let log =
            terms.iter().flat_map(Expr::atoms).find(|atom| atom.is::<Logarithm>() && atom.depends_on(self.place.x))?;
        terms.iter().all(|c| !c.atoms_below().contains(&log)).then(|| log.clone())
    }

    fn body_form(&self) -> Vec<Form> {
        let Some(log) = &self.logarithm() else {
            if self.place.point.is_some() {
                return self.terms.term_forms(&self.place.local().form(), self.valuation);
            }
            return self
                .terms
                .exprs()
                .iter()
                .zip(self.valuation..)
                .map(|(c, k)| c.form().times(self.place.power_form(&k.into())))
                .collect();
        };
        let highest = self.terms.exprs().iter().filter_map(|c| c.degree(log)).max().unwrap_or(0);
        (0..=highest)
            .rev()
            .map(|j| match Form::sum(self.map(|c| c.coefficient(log, j)).body_form()) {
                sum @ Form::Sum(_) => Form::from(log).power(j).times(sum),
                term => term.times(Form::from(log).power(j)),
            })
            .collect()
    }

    pub fn form(&self) -> Form {
        let mut arguments = vec![self.place.power_form(&self.order.into())];
        if self.order == 0 {
            arguments[0] = Form::Power(Box::new(self.place.local().form()), Box::new(0.into()));
        }
        // The place is named where the power alone would not tell it.
        if self.place.point.is_none() || self.order == 0 || self.place.local().symbols().len() > 1 {
            arguments.extend([self.place.x.into(), self.place.point.as_ref().map_or(Form::symbol("inf"), Expr::form)]);
        }
        let prefix = if self.exponent.as_rational() == Some(&Rational::ratio(1, 2)) && self.place.point.is_some() {
            Form::Call("sqrt", vec![self.place.local().form()])
        } else {
            self.place.power_form(&self.exponent)
        };
        let body = if self.terms.is_numeric() { self.body_form() } else { self.map(Expr::printed).body_form() };
        prefix.times(Form::sum(body).plus(Form::Call("O", arguments)))
    }
}

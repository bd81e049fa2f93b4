//! Truncated series as values, with their precision tracked.

pub use super::place::Place;
use crate::algebra::budget::{Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result, raise};
use crate::algebra::integer::Rational;
use crate::algebra::poly::integral::ZX;
use crate::algebra::series::rational::Scaled;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use num_traits::ToPrimitive;
use std::sync::Arc;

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
    /// The power of `log(t)` in the `O` term.
    pub hidden_logarithms: u32,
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
        Series {
            place: place.clone(),
            exponent: Expr::zero(),
            valuation,
            terms: Arc::new(terms.trimmed()),
            order,
            hidden_logarithms: 0,
        }
    }

    pub fn constant(place: &Place, c: Expr, order: i64) -> Series {
        Series::new(place, 0, Vector::General(vec![c]), order)
    }

    pub fn hiding(self, hidden_logarithms: u32) -> Series {
        Series { hidden_logarithms, ..self }
    }

    /// A power of the logarithm that the coefficient of `t^k` does not outgrow.
    fn logarithms_at(&self, k: i64) -> u32 {
        let c = self.coefficient(k);
        if !c.depends_on(self.place.x) {
            return 0;
        }
        let slow: Vec<_> = c.atoms().iter().filter(|atom| atom.depends_on(self.place.x)).cloned().collect_vec();
        c.degree_in(&slow).saturating_sub(c.denominator().degree_in(self.place.logarithm().atoms())) as u32
    }

    /// `operation`, with the logarithms that its `O` term hides. They show in a second run, where the `O` term of each
    /// operand is one more term, with an unknown coefficient.
    pub fn with_true_order<const N: usize>(
        operands: [&Series; N],
        operation: &dyn Fn([&Series; N]) -> Result<Series>,
    ) -> Result<Series> {
        let result = operation(operands)?.coarsest();
        if operands.iter().all(|series| series.hidden_logarithms == 0 && !series.has_logarithms()) {
            return Ok(result);
        }
        let longer: [Series; N] = std::array::from_fn(|i| {
            let series = operands[i];
            let unknown = Symbol::new(&format!("#rest{i}")).expr()
                * series.place.logarithm().pow(series.hidden_logarithms.into());
            let terms = (series.valuation..series.order).checked().map(|k| series.coefficient(k)).chain([unknown]);
            Series::new(&series.place, series.valuation, Vector::General(terms.collect_vec()), series.order + 1)
                .shifted(&series.exponent)
        });
        let longer = operation(longer.each_ref())?;
        let end = (&result.exponent + result.order) * longer.place.ramification / result.place.ramification
            - &longer.exponent;
        let hidden = end
            .as_i64()
            .map_or(0, |end| if end < longer.order { longer.logarithms_at(end) } else { longer.hidden_logarithms });
        Ok(result.hiding(hidden))
    }

    /// The series times `t^exponent`.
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
            .hiding(self.logarithms_at(order))
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Series {
        Series::new(
            &self.place,
            self.valuation,
            Vector::General(self.terms.exprs().iter().map(change).collect_vec()),
            self.order,
        )
        .shifted(&self.exponent)
        .hiding(self.hidden_logarithms)
    }

    pub fn reduced(&self, modulus: &Modulus) -> Series {
        let terms = with_ring!(modulus, self.terms.is_numeric(), |field| field.export(field.import(&self.terms)));
        Series::new(&self.place, self.valuation, terms, self.order)
            .shifted(&self.exponent)
            .hiding(self.hidden_logarithms)
    }

    /// Whether its coefficients are functions of `log(t)`.
    pub fn has_logarithms(&self) -> bool {
        matches!(&*self.terms, Vector::General(terms) if terms.iter().any(|c| c.depends_on(self.place.x)))
    }

    /// The coefficients of `t^0, t^1, ...`, for a power series.
    pub fn taylor_terms(&self) -> Result<Vector> {
        ensure!(
            self.valuation >= 0 && self.exponent.is_zero() && !self.has_logarithms() && self.place.ramification == 1,
            Math,
            "{} is not a power series",
            self.form().brief()
        );
        self.terms_from_zero()
    }

    pub(super) fn terms_from_zero(&self) -> Result<Vector> {
        if self.valuation == 0 || self.terms.is_empty() {
            return Ok((*self.terms).clone());
        }
        Limit::Degree.admit(self.valuation as usize);
        Ok(match &*self.terms {
            Vector::Words(words) => Vector::Words([vec![0; self.valuation as usize], words.clone()].concat()),
            terms => Vector::General(
                (0..self.valuation + terms.len() as i64).checked().map(|k| self.coefficient(k)).collect_vec(),
            ),
        })
    }

    /// Without the `O` term.
    pub fn polynomial_part(&self) -> Expr {
        let place = &self.place;
        if place.ramification > 1 {
            let terms = self.terms.exprs().into_iter().zip(self.valuation..).filter(|(c, _)| !c.is_zero());
            return Expr::sum(terms.map(|(c, k)| c * place.power(&(&self.exponent + k))));
        }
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
        if let Some([a, b]) = self.aligned(other) {
            return a.add(&b, modulus);
        }
        self.require_same_place(other)?;
        if let factor @ 2.. = denominator(&(&other.exponent - &self.exponent)) {
            return self.ramified(factor).add(&other.ramified(factor), modulus);
        }
        let other = other.shifted(&-&self.exponent);
        ensure!(
            other.exponent.is_zero(),
            Unsupported,
            "cannot add series whose exponents differ by {}, which is no fraction",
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
        if let Some([a, b]) = self.aligned(other) {
            return a.mul(&b, modulus);
        }
        self.require_same_place(other)?;
        let valuation = self.valuation + other.valuation;
        let n = self.precision().min(other.precision());
        let terms = self
            .terms
            .as_long_series(modulus, n)
            .zip(other.terms.as_long_series(modulus, n))
            .map(|(a, b)| a.mul(&b, n))
            .map_or_else(
                || {
                    with_polys!(modulus, self.place.x, [a = &*self.terms, b = &*other.terms], |polys| polys
                        .base
                        .export(polys.mul_low(&a, &b, n)))
                },
                Vector::from,
            );
        Ok(Series::new(&self.place, valuation, terms, valuation + n as i64)
            .shifted(&(&self.exponent + &other.exponent)))
    }

    pub fn require_leading_term(&self) -> Result<()> {
        ensure!(!self.terms.is_empty(), Math because NoKnownTerm,
            "no term of {} is known, so it may be zero", self.form().brief());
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
        Ok(self.with_inverse_terms(
            self.terms.as_long_series(modulus, self.precision()).map(|a| a.inverse(self.precision())).map_or_else(
                || {
                    with_polys!(modulus, self.place.x, [a = &*self.terms], |polys| polys
                        .base
                        .export(polys.series_inverse(&a, self.precision())))
                },
                Vector::from,
            ),
        ))
    }

    pub fn div(&self, other: &Series, modulus: &Modulus) -> Result<Series> {
        if let Some([a, b]) = self.aligned(other) {
            return a.div(&b, modulus);
        }
        self.require_same_place(other)?;
        other.require_leading_term()?;
        let valuation = self.valuation - other.valuation;
        let n = self.precision().min(other.precision());
        let terms = other
            .terms
            .as_long_series(modulus, n)
            .and_then(|b| Some(self.terms.as_series(modulus)?.div(&b, n)))
            .map_or_else(
                || {
                    with_polys!(modulus, self.place.x, [a = &*self.terms, b = &*other.terms], |polys| polys
                        .base
                        .export(polys.series_quotient(&a, &b, n, Steps::OFF)))
                },
                Vector::from,
            );
        Ok(Series::new(&self.place, valuation, terms, valuation + n as i64)
            .shifted(&(&self.exponent - &other.exponent)))
    }
}

impl Vector {
    fn as_series(&self, modulus: &Modulus) -> Option<Scaled> {
        let (numerators, denominator) = (modulus.is_plain() && self.is_numeric()).then(|| self.scaled())?;
        Some(Scaled { numerators: ZX.trimmed(numerators.into_owned()), denominator })
    }

    /// If its terms are rational, and so many that one denominator pays.
    pub(super) fn as_long_series(&self, modulus: &Modulus, n: usize) -> Option<Scaled> {
        self.as_series(modulus).filter(|series| series.is_dense(n))
    }
}

impl From<Scaled> for Vector {
    fn from(series: Scaled) -> Vector {
        Vector::Scaled(series.numerators, series.denominator)
    }
}

/// 1 unless it is a fraction.
pub(super) fn denominator(exponent: &Expr) -> i64 {
    exponent.as_rational().map(Rational::denom).map_or(1, |below| below.to_i64().unwrap_or(i64::MAX))
}

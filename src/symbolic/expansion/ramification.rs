//! Series whose exponents differ by fractions: they are written in powers of a root of the local variable.

use super::place::Place;
use super::series::{Series, denominator};
use crate::algebra::budget::{Limit, filled};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, raise};
use crate::algebra::integer::Rational;
use crate::algebra::integer::gcd_word;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Vector};

const HIGHEST_RAMIFICATION: i64 = 10_000;

impl Series {
    /// From rising exponents below the order, each with its coefficient.
    pub fn of_powers(place: &Place, powers: &[(Rational, Expr)], order: i64) -> Series {
        let factor = powers
            .iter()
            .fold(1, |common, (e, _)| num_integer::lcm(common, super::series::denominator(&e.clone().into())));
        let finer = Series::constant(place, Expr::zero(), order).ramified(factor);
        let position =
            |e: &Rational| (Expr::from(e.clone()) * factor).as_i64().expect("the exponent is below the order");
        let first = powers.first().map_or(finer.order, |(e, _)| position(e));
        Limit::Degree.admit((finer.order - first) as usize);
        let mut terms = vec![Expr::zero(); (finer.order - first) as usize];
        for (e, c) in powers.iter().filter(|(_, c)| !c.is_zero()) {
            terms[(position(e) - first) as usize] = c.clone();
        }
        Series::new(&finer.place, first, Vector::General(terms), finer.order).coarsest()
    }
    /// In powers of this root of its `t`.
    pub(super) fn ramified(&self, factor: i64) -> Series {
        if factor == 1 {
            return self.clone();
        }
        let ramification = self.place.ramification.saturating_mul(factor);
        if ramification > HIGHEST_RAMIFICATION {
            raise(error!(
                Limit,
                "the exponents of a series must have a common denominator up to {HIGHEST_RAMIFICATION}"
            ))
        }
        Limit::Degree.admit(self.terms.len() * factor as usize);
        let mut terms = filled(Expr::zero(), self.terms.len() * factor as usize);
        terms.iter_mut().step_by(factor as usize).zip(self.terms.exprs()).for_each(|(slot, c)| *slot = c);
        let place = Place { ramification, ..self.place.clone() };
        let finer = Series::new(&place, self.valuation * factor, Vector::General(terms), self.order * factor);
        finer.shifted(&(&self.exponent * factor)).hiding(self.hidden_logarithms)
    }

    /// Without its exponent, if that is a fraction.
    pub(super) fn with_whole_exponents(&self) -> Series {
        self.ramified(denominator(&self.exponent))
    }

    /// Both in powers of one root, if they are at one place and are not so already.
    pub(super) fn aligned(&self, other: &Series) -> Option<[Series; 2]> {
        let [p, q] = [self, other].map(|series| series.place.ramification);
        let common = gcd_word(p as u64, q as u64) as i64;
        let is_needed = p != q && self.place.unramified() == other.place.unramified();
        is_needed.then(|| [self.ramified(q / common), other.ramified(p / common)])
    }

    /// The terms whose index is `first` plus a multiple of `step`, in powers of `t^step`.
    fn class(&self, first: i64, step: i64) -> Series {
        let place = Place { ramification: self.place.ramification / step, ..self.place.clone() };
        let count = (self.order - first + step - 1).div_euclid(step);
        let terms =
            (first..self.valuation + self.terms.len() as i64).step_by(step as usize).map(|k| self.coefficient(k));
        let hidden = if first + count * step == self.order { self.hidden_logarithms } else { 0 };
        Series::new(&place, 0, Vector::General(terms.collect_vec()), count)
            .shifted(&((&self.exponent + first) / step))
            .hiding(hidden)
    }

    /// The sum of `change` of each part whose exponents differ by integers.
    pub(super) fn by_classes(&self, modulus: &Modulus, change: &dyn Fn(&Series) -> Result<Series>) -> Result<Series> {
        let q = self.place.ramification;
        if q == 1 {
            return change(self);
        }
        let mut parts = (0..q).map(|offset| change(&self.class(self.valuation + offset, q)));
        let first = parts.next().expect("there are several")?;
        Ok(parts.try_fold(first, |total, part| total.add(&part?, modulus))?.coarsest())
    }

    fn support(&self) -> impl Iterator<Item = i64> {
        let is_present = |&k: &usize| !self.terms.is_zero_at(k) && !self.terms.get(k).vanishes().unwrap_or(false);
        (0..self.terms.len()).filter(is_present).map(|k| k as i64 + self.valuation)
    }

    /// In powers of the lowest root that will do.
    pub fn coarsest(&self) -> Series {
        if self.place.ramification == 1 {
            return self.clone();
        }
        let whole = self.with_whole_exponents();
        let indices = whole.support().chain([whole.order]);
        let step = indices.fold(whole.place.ramification as u64, |step, k| gcd_word(step, k.unsigned_abs()));
        whole.class(whole.valuation, step as i64)
    }

    /// In powers of the local variable, as far as its exponents differ by integers; and whether that cut it short.
    pub(super) fn unramified(&self) -> (Series, bool) {
        let q = self.place.ramification;
        if q == 1 {
            return (self.clone(), false);
        }
        let first = if self.terms.is_empty() { self.order.div_euclid(q) * q } else { self.valuation };
        let stray = self.support().find(|k| (k - first) % q != 0);
        let end = first + (stray.unwrap_or(self.order) - first) / q * q;
        (self.truncated(end).class(first, q), stray.is_some())
    }

    /// The least whole power of the local variable that is not above its `O` term, apart from its exponent.
    pub fn whole_order(&self) -> i64 {
        self.place.whole_power(self.order)
    }

    /// Times the power that stands before the terms of `other`.
    pub fn times_power_of(&self, other: &Series) -> Series {
        self.shifted(&(&other.exponent * self.place.ramification / other.place.ramification))
    }

    /// Without the terms from this power of the local variable on, apart from its exponent.
    pub fn cut_at(&self, power: i64) -> Series {
        self.truncated(power.saturating_mul(self.place.ramification)).coarsest()
    }

    /// That of `(x - point)^k`, or at infinity of `1/x^k`; `None` if it is not known.
    pub fn whole_coefficient(&self, k: i64) -> Option<Expr> {
        let index = k.checked_mul(self.place.ramification).filter(|&index| index < self.order)?;
        Some(if self.place.sign < 0 && k % 2 != 0 { -self.coefficient(index) } else { self.coefficient(index) })
    }
}

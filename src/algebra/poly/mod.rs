//! Dense polynomials in one symbol, and sparse ones in several.

mod cells;
mod division;
pub mod evaluation;
pub mod integral;
pub mod interpolation;
mod newton;
mod product;
mod residues;
pub mod sparse;
pub mod sparse_power;
pub(super) mod sparse_product;
pub mod textbook_product;
mod word_product;

pub use residues::Residues;

use super::budget::{Checked, Limit, copied, filled};
use super::error::{Error, Result, raise};
use super::form::Form;
use super::integer::Int;
use super::ring::{Euclidean, Ring};

/// Coefficients from the constant term up. The last one is never zero.
pub type Poly<R> = Vec<<R as Ring>::E>;

/// The ring `base[variable]`.
#[derive(Clone)]
pub struct Polys<R> {
    pub base: R,
    pub variable: &'static str,
}

/// For a polynomial that is not zero.
pub fn degree<E>(a: &[E]) -> usize {
    a.len().saturating_sub(1)
}

/// The coefficients below `x^n`, perhaps with zeros on top.
pub fn low<E>(a: &[E], n: usize) -> &[E] {
    &a[..n.min(a.len())]
}

/// The quotient by `x^n`.
pub fn high<E>(a: &[E], n: usize) -> &[E] {
    &a[n.min(a.len())..]
}

impl<R: Ring> Polys<R> {
    pub fn new(base: R) -> Self {
        Polys { base, variable: "x" }
    }

    /// Polynomials in the same symbol over another ring.
    pub fn over<S>(&self, base: S) -> Polys<S> {
        Polys { base, variable: self.variable }
    }

    pub fn trimmed(&self, mut a: Poly<R>) -> Poly<R> {
        while a.pop_if(|c| self.base.is_zero(c)).is_some() {}
        a
    }

    pub fn padded(&self, a: &[R::E], length: usize) -> Vec<R::E> {
        let mut padded = copied(low(a, length));
        padded.extend(std::iter::repeat_n(self.base.zero(), length - padded.len()).checked());
        padded
    }

    pub fn truncated(&self, a: &[R::E], n: usize) -> Poly<R> {
        self.trimmed(copied(low(a, n)))
    }

    pub fn constant(&self, c: R::E) -> Poly<R> {
        self.trimmed(vec![c])
    }

    pub fn monomial(&self, c: R::E, exponent: usize) -> Poly<R> {
        self.shifted(&self.constant(c), exponent)
    }

    pub fn x(&self) -> Poly<R> {
        self.monomial(self.base.one(), 1)
    }

    /// The polynomial `x - root`.
    pub fn linear(&self, root: &R::E) -> Poly<R> {
        vec![self.base.neg(root), self.base.one()]
    }

    pub fn coefficient(&self, a: &[R::E], k: usize) -> R::E {
        a.get(k).cloned().unwrap_or_else(|| self.base.zero())
    }

    pub fn lc(&self, a: &[R::E]) -> R::E {
        self.coefficient(a, degree(a))
    }

    /// The exponent of the lowest term.
    pub fn valuation(&self, a: &[R::E]) -> Option<usize> {
        a.iter().position(|c| !self.base.is_zero(c))
    }

    /// The polynomial `a*x^n`.
    pub fn shifted(&self, a: &[R::E], n: usize) -> Poly<R> {
        if a.is_empty() {
            return Vec::new();
        }
        Limit::Degree.admit(n);
        std::iter::repeat_n(self.base.zero(), n).chain(a.iter().cloned()).checked().collect()
    }

    pub fn reversed(&self, a: &[R::E]) -> Poly<R> {
        self.trimmed(a.iter().rev().checked().cloned().collect())
    }

    /// The polynomial `a(x^k)`.
    pub fn inflated(&self, a: &[R::E], k: usize) -> Poly<R> {
        Limit::Degree.admit(degree(a).saturating_mul(k));
        let mut spread = filled(self.base.zero(), degree(a) * k + 1);
        spread.iter_mut().step_by(k).zip(a).for_each(|(target, c)| *target = c.clone());
        self.trimmed(spread)
    }

    pub fn map<T>(&self, a: &[T], convert: impl FnMut(&T) -> R::E) -> Poly<R> {
        self.trimmed(a.iter().checked().map(convert).collect())
    }

    /// The image of a polynomial over Z.
    pub fn image(&self, a: &[Int]) -> Poly<R> {
        self.map(a, |c| self.base.integer(c))
    }

    pub fn scale(&self, a: &[R::E], factor: &R::E) -> Poly<R> {
        self.map(a, |c| self.base.mul(c, factor))
    }

    /// Divides each coefficient, exactly.
    pub fn unscale(&self, a: &[R::E], divisor: &R::E) -> Poly<R> {
        self.map(a, |c| self.base.div(c, divisor))
    }

    pub fn monic(&self, a: &[R::E]) -> Poly<R> {
        match a.last() {
            Some(lc) if !self.base.is_one(lc) => self.scale(a, &self.base.inv(lc)),
            _ => copied(a),
        }
    }

    /// `total += a*x^shift`, which may leave zeros on top.
    pub fn accumulate(&self, total: &mut Vec<R::E>, a: &[R::E], shift: usize) {
        total.resize(total.len().max(a.len() + shift), self.base.zero());
        total[shift..].iter_mut().zip(a).for_each(|(target, c)| *target = self.base.add(target, c));
    }

    pub fn add(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let mut total = copied(long);
        self.accumulate(&mut total, short, 0);
        self.trimmed(total)
    }

    pub fn sub(&self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        let mut total = self.padded(a, a.len().max(b.len()));
        total.iter_mut().zip(b).for_each(|(target, c)| *target = self.base.sub(target, c));
        self.trimmed(total)
    }

    pub fn derivative(&self, a: &[R::E]) -> Poly<R> {
        self.trimmed((1..).zip(high(a, 1)).checked().map(|(k, c)| self.base.mul(c, &self.base.small(k))).collect())
    }

    /// The antiderivative with no constant term.
    pub fn integral(&self, a: &[R::E]) -> Poly<R> {
        let term =
            |(k, c): (i64, &R::E)| if self.base.is_zero(c) { c.clone() } else { self.base.div(c, &self.base.small(k)) };
        self.trimmed(std::iter::once(self.base.zero()).chain((1..).zip(a).checked().map(term)).collect())
    }

    /// One form for each degree, zeros included.
    pub fn term_forms(&self, a: &[R::E]) -> Vec<Form> {
        a.iter().enumerate().checked().map(|(k, c)| self.term_form(c, k)).collect()
    }

    fn term_form(&self, c: &R::E, k: usize) -> Form {
        self.base.form(c).times(Form::symbol(self.variable).power(k))
    }

    pub fn form(&self, a: &[R::E]) -> Form {
        Form::sum(a.iter().enumerate().rev().filter(|(_, c)| !self.base.is_zero(c)).map(|(k, c)| self.term_form(c, k)))
    }

    /// As a series: rising, up to `O(x^n)`.
    pub fn series_form(&self, a: &[R::E], n: usize) -> Form {
        Form::sum(self.term_forms(low(a, n))).plus(Form::Call("O", vec![Form::symbol(self.variable).power(n)]))
    }
}

impl<R: Ring> Ring for Polys<R> {
    type E = Poly<R>;

    fn zero(&self) -> Poly<R> {
        Vec::new()
    }
    fn integer(&self, n: &Int) -> Poly<R> {
        self.constant(self.base.integer(n))
    }
    fn is_zero(&self, a: &Poly<R>) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        Polys::add(self, a, b)
    }
    fn sub(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        Polys::sub(self, a, b)
    }
    fn neg(&self, a: &Poly<R>) -> Poly<R> {
        self.map(a, |c| self.base.neg(c))
    }
    fn mul(&self, a: &Poly<R>, b: &Poly<R>) -> Poly<R> {
        Polys::mul(self, a, b)
    }
    fn try_inv(&self, a: &Poly<R>) -> Result<Poly<R>> {
        ensure!(a.len() <= 1, Math, "{} has no inverse in {}", self.form(a).brief(), self.name());
        Ok(vec![self.base.try_inv(&self.lc(a))?])
    }
    fn divide(&self, a: &Poly<R>, b: &Poly<R>) -> Option<Poly<R>> {
        let (q, r) = Polys::div_rem(self, a, b);
        r.is_empty().then_some(q)
    }
    fn characteristic(&self) -> Int {
        self.base.characteristic()
    }
    fn form(&self, a: &Poly<R>) -> Form {
        Polys::form(self, a)
    }
    fn name(&self) -> String {
        format!("{}[{}]", self.base.name(), self.variable)
    }
}

impl<R: Ring> Euclidean for Polys<R> {
    fn div_rem(&self, a: &Poly<R>, b: &Poly<R>) -> (Poly<R>, Poly<R>) {
        Polys::div_rem(self, a, b)
    }

    fn normaliser(&self, a: &Poly<R>) -> Poly<R> {
        a.last().map_or_else(|| self.one(), |lc| vec![self.base.inv(lc)])
    }
}

fn require_divisor<E>(b: &[E]) {
    if b.is_empty() {
        raise(Error::division_by_zero())
    }
}

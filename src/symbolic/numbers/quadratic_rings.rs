//! Divisibility in an imaginary quadratic ring, which need not be Euclidean: it is decided by norms.
//!
//! Cost: about sqrt(N) steps for each divisor of the norm N. Source: Stewart and Tall, Algebraic Number Theory, 4.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::numbers::arithmetic;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::Expr;
use num_traits::{Signed, Zero};

/// The bits of a norm up to which its elements are searched for.
const MOST_NORM_BITS: u64 = 48;

/// `a + b*w`.
type Element = [Int; 2];

/// `Z[w]`, where `w^2 = trace*w - norm`.
pub struct QuadraticRing {
    w: Expr,
    trace: Int,
    norm: Int,
}

impl QuadraticRing {
    pub fn new(w: &Expr) -> Result<QuadraticRing> {
        let wrong = || error!(Type, "`ring` takes gaussian, or an imaginary quadratic integer such as sqrt(-5)");
        let [re, im] = w.split_imaginary_unit().filter(|[_, im]| !im.is_zero()).ok_or_else(wrong)?;
        let whole = |u: Expr| u.normal().as_integer().cloned().ok_or_else(wrong);
        Ok(QuadraticRing { w: w.clone(), trace: whole(&re * 2)?, norm: whole(re.square() + im.square())? })
    }

    fn imported(&self, u: &Expr) -> Result<Element> {
        let imaginary = |v: &Expr| Some(v.split_imaginary_unit().map_or_else(Expr::zero, |[_, im]| im));
        let b = imaginary(u).zip(imaginary(&self.w)).map(|(own, unit)| (own / unit).normal());
        let pair = b.and_then(|b| Some([(u - &b * &self.w).normal().as_integer()?.clone(), b.as_integer()?.clone()]));
        pair.ok_or_else(|| error!(Type, "{u} is not in the ring Z[{}]", self.w))
    }

    fn exported(&self, [a, b]: &Element) -> Expr {
        Expr::from(a.clone()) + Expr::from(b.clone()) * &self.w
    }

    fn norm_of(&self, [a, b]: &Element) -> Int {
        a * a + a * b * &self.trace + b * b * &self.norm
    }

    /// By the product with the conjugate of the divisor.
    fn divides(&self, divisor: &Element, [a, b]: &Element) -> bool {
        let ([c, d], norm) = (divisor, self.norm_of(divisor));
        [a * c + a * d * &self.trace + b * d * &self.norm, b * c - a * d].iter().all(|part| (part % &norm).is_zero())
    }

    /// One of each set of associates, which has the least `abs(b)` and then the greatest real part.
    fn of_norm(&self, n: &Int) -> Vec<Element> {
        let width = &self.norm * 4u8 - &self.trace * &self.trace;
        let mut found = Vec::<Element>::new();
        for b in (0u64..).checked().map(Int::from).take_while(|b| b * b * &width <= n * 4u8) {
            let root = integer::sqrt(&(n * 4u8 - &b * &b * &width));
            for b in [b.clone(), -b] {
                let element = [(&root - &b * &self.trace) / 2u8, b];
                if self.norm_of(&element) == *n && !found.iter().any(|known| self.divides(known, &element)) {
                    found.push(element);
                }
            }
        }
        found
    }

    /// Up to units, by rising norm. The elements are not all 0.
    fn common_divisors(&self, numbers: &[Expr], steps: Steps) -> Result<Vec<Element>> {
        let elements = numbers.iter().map(|u| self.imported(u)).collect_ok()?;
        let norm = elements.iter().fold(Int::zero(), |shared, u| integer::gcd(&shared, &self.norm_of(u)));
        ensure!(norm.is_positive(), Math, "every element divides 0");
        ensure!(
            norm.bits() <= MOST_NORM_BITS,
            Unsupported,
            "divisors in this ring are sought for norms below 2^{MOST_NORM_BITS}"
        );
        title!(steps, "The norm of a divisor divides {}", &norm);
        let mut found = Vec::new();
        for n in arithmetic::divisors(&norm) {
            let mut candidates = self.of_norm(&n);
            let all = Form::list(candidates.iter().map(|u| self.exported(u).form()));
            candidates.retain(|divisor| elements.iter().all(|u| self.divides(divisor, u)));
            row!(steps, "norm" = &n, "elements, up to units" = all, "that divide" = candidates.len());
            found.extend(candidates);
        }
        Ok(found)
    }

    pub fn divisors(&self, u: &Expr, steps: Steps) -> Result<Vec<Expr>> {
        Ok(self
            .common_divisors(std::slice::from_ref(u), steps)?
            .iter()
            .map(|divisor| self.exported(divisor))
            .collect_vec())
    }

    pub fn gcd(&self, numbers: &[Expr], steps: Steps) -> Result<Expr> {
        if numbers.iter().all(Expr::is_zero) {
            return Ok(Expr::zero());
        }
        let common = self.common_divisors(numbers, steps)?;
        let largest = &common[common.len() - 1];
        match common.iter().find(|divisor| !self.divides(divisor, largest)) {
            Some(other) => bail!(
                Math,
                "there is no gcd: {} is a common divisor of the greatest norm, and no multiple of the common \
                 divisor {}",
                self.exported(largest),
                self.exported(other)
            ),
            None => Ok(self.exported(largest)),
        }
    }
}

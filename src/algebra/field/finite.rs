//! Finite fields: their orders, their random elements, and their extensions of any degree.

use super::extension::Extension;
use super::logarithms::Logarithms;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::{BigModulus, Word, power};

/// The bits of a field in which bad points are rare.
pub const AMPLE_BITS: u64 = 20;

pub trait FiniteField: Gcd {
    /// The number of elements.
    fn order(&self) -> Int {
        self.characteristic()
    }

    fn random_element(&self, random: &mut fastrand::Rng) -> Self::E {
        let words = (0..=self.characteristic().bits() / 64).map(|_| random.u64(..));
        self.integer(&words.fold(Int::ZERO, |n, word| (n << 64u8) + word))
    }

    /// The root whose index is the characteristic.
    fn frobenius_root(&self, a: &Self::E) -> Self::E {
        power(a, &(self.order() / self.characteristic()), || self.one(), |a, b| self.mul(a, b))
    }
}

impl FiniteField for Word {}
impl FiniteField for BigModulus {}

impl FiniteField for Logarithms {
    fn order(&self) -> Int {
        self.size().into()
    }

    fn random_element(&self, random: &mut fastrand::Rng) -> u32 {
        random.u32(..self.size())
    }
}

impl<R: FiniteField> FiniteField for Extension<R>
where
    Self: Gcd<E = Poly<R>>,
{
    fn order(&self) -> Int {
        integer::pow(&self.polys().base.order(), self.degree() as u64)
    }

    fn random_element(&self, random: &mut fastrand::Rng) -> Poly<R> {
        random_polynomial(self.polys(), self.degree(), random)
    }
}

pub fn random_polynomial<R: FiniteField>(polys: &Polys<R>, length: usize, random: &mut fastrand::Rng) -> Poly<R> {
    polys.trimmed((0..length).map(|_| polys.base.random_element(random)).collect_vec())
}

/// A finite field, as a supply of points.
pub trait Sampled: FiniteField {
    fn sample(&self, random: &mut fastrand::Rng) -> Self::E;

    /// Hook: multiplies `values[i]` by `factors[i]`, and returns the sum of the results.
    fn advance(&self, values: &mut [Self::E], factors: &[Self::E]) -> Self::E {
        values.iter_mut().zip(factors).for_each(|(value, factor)| *value = self.mul(value, factor));
        values.iter().fold(self.zero(), |total, value| self.add(&total, value))
    }
}

impl Sampled for Word {
    fn sample(&self, random: &mut fastrand::Rng) -> u64 {
        self.random(random)
    }

    fn advance(&self, values: &mut [u64], factors: &[u64]) -> u64 {
        self.scale_and_sum(values, factors)
    }
}

impl<R: Sampled> Sampled for Extension<R>
where
    Self: Gcd<E = Poly<R>>,
{
    /// From the base where that is large enough, since its elements multiply faster.
    fn sample(&self, random: &mut fastrand::Rng) -> Poly<R> {
        let base = &self.polys().base;
        let length = if base.order().bits() > AMPLE_BITS { 1 } else { self.degree() };
        self.polys().trimmed((0..length).map(|_| base.sample(random)).collect_vec())
    }
}

/// Ben-Or's test: no `x^(q^i) - x` up to half its degree shares a factor with it.
fn is_irreducible<R: Sampled>(polys: &Polys<R>, f: &[R::E]) -> bool {
    let residues = Residues::new(polys, f);
    let size = polys.base.order();
    let mut power = polys.x();
    (0..degree(f) / 2).all(|_| {
        power = residues.pow(&power, &size);
        polys.gcd(f, &polys.sub(&power, &polys.x())).len() == 1
    })
}

pub fn extension_of_degree<R: Sampled>(field: &R, n: usize) -> Extension<R> {
    let polys = Polys::new(field.clone());
    let mut random = fastrand::Rng::with_seed(1);
    loop {
        let f: Poly<R> = (0..n).map(|_| field.sample(&mut random)).chain([field.one()]).collect_vec();
        if is_irreducible(&polys, &f) {
            return Extension::new(&polys, &f);
        }
    }
}

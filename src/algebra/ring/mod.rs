//! Rings as values. Every algorithm is written once over these traits; a ring adds speed through the hooks.

mod big_modulus;
pub mod growth;
mod integers;
mod kronecker;
mod montgomery;
pub mod multimodular;
mod rationals;
pub mod tree;
mod word;
mod word_convolution;
mod word_kernels;
mod word_matrix;
mod word_ring;

use super::budget;
use super::error::{Error, OrRaise, Reason, Result, raise};
use super::form::Form;
use super::integer::Int;
use super::ntt::{Extent, Summand};
use crate::algebra::collecting::Collect;
use crate::algebra::collecting::Source;
pub use big_modulus::BigModulus;
pub use montgomery::Montgomery;
use num_traits::Zero;
pub use rationals::Rationals;
use std::borrow::Cow;
use std::ops::Range;
pub use word::Word;

/// Z, which every ring receives and the modular methods return to.
#[derive(Clone, Copy)]
pub struct Integers;

/// Multiplies by a fixed polynomial, and returns a range of the coefficients.
pub type Multiplier<E> = Box<dyn Fn(&[E], Range<usize>) -> Vec<E> + Send + Sync>;

/// Lengths from which the quasi-linear algorithms beat the classical ones.
#[derive(Clone, Copy)]
pub struct Cutoffs {
    pub karatsuba: usize,
    pub newton: usize,
    pub half_gcd: usize,
    pub strassen: usize,
}

impl Cutoffs {
    /// For rings whose elements grow, where fewer operations do not mean less time.
    pub const NEVER: Cutoffs =
        Cutoffs { karatsuba: usize::MAX, newton: usize::MAX, half_gcd: usize::MAX, strassen: usize::MAX };
}

/// A commutative ring, with the inverses and exact quotients that exist in it.
pub trait Ring: Clone + Send + Sync + 'static {
    type E: Clone + PartialEq + std::fmt::Debug + Send + Sync + 'static;

    fn zero(&self) -> Self::E;
    fn integer(&self, n: &Int) -> Self::E;
    fn is_zero(&self, a: &Self::E) -> bool;
    fn add(&self, a: &Self::E, b: &Self::E) -> Self::E;
    fn neg(&self, a: &Self::E) -> Self::E;
    fn mul(&self, a: &Self::E, b: &Self::E) -> Self::E;
    fn try_inv(&self, a: &Self::E) -> Result<Self::E>;
    fn characteristic(&self) -> Int;
    fn form(&self, a: &Self::E) -> Form;
    fn name(&self) -> String;

    fn small(&self, n: i64) -> Self::E {
        self.integer(&n.into())
    }

    fn one(&self) -> Self::E {
        self.small(1)
    }

    fn is_one(&self, a: &Self::E) -> bool {
        *a == self.one()
    }

    fn sub(&self, a: &Self::E, b: &Self::E) -> Self::E {
        self.add(a, &self.neg(b))
    }

    /// Adds the product `a*b` to `total`.
    fn add_product(&self, total: &mut Self::E, a: &Self::E, b: &Self::E) {
        *total = self.add(total, &self.mul(a, b));
    }

    fn negated_if(&self, negate: bool, a: Self::E) -> Self::E {
        if negate { self.neg(&a) } else { a }
    }

    /// Raises an error if there is no inverse.
    fn inv(&self, a: &Self::E) -> Self::E {
        self.try_inv(a).or_raise()
    }

    /// Raises an error if `a` is a zero divisor, which an algorithm without divisions would not notice.
    fn require_regular(&self, a: &Self::E) {
        if !self.characteristic().is_zero() {
            self.inv(a);
        }
    }

    /// `a/b` if it is in the ring.
    fn divide(&self, a: &Self::E, b: &Self::E) -> Option<Self::E> {
        Some(self.mul(a, &self.inv(b)))
    }

    /// `a/b`, which the caller knows to be in the ring.
    fn div(&self, a: &Self::E, b: &Self::E) -> Self::E {
        self.divide(a, b).unwrap_or_else(|| inexact_division(&self.name()))
    }

    fn pow(&self, a: &Self::E, exponent: usize) -> Self::E {
        power(a, &exponent.into(), || self.one(), |a, b| self.mul(a, b))
    }

    fn sum(&self, terms: impl IntoIterator<Item = Self::E>) -> Self::E {
        balanced(terms, |a, b| self.add(a, b)).unwrap_or_else(|| self.zero())
    }

    fn product(&self, factors: impl IntoIterator<Item = Self::E>) -> Self::E {
        balanced(factors, |a, b| self.mul(a, b)).unwrap_or_else(|| self.one())
    }

    /// `1, a, a^2, ...`
    fn powers(&self, a: &Self::E, count: usize) -> Vec<Self::E> {
        (0..count)
            .scan(None, |last: &mut Option<Self::E>, _| {
                budget::check();
                *last = Some(last.as_ref().map_or_else(|| self.one(), |last| self.mul(last, a)));
                last.clone()
            })
            .collect_vec()
    }

    fn cutoffs(&self) -> Cutoffs {
        Cutoffs::NEVER
    }

    /// Hook: the bits of `a` that its powers multiply; 0 in a ring whose elements are bounded.
    fn grown_bits(&self, _a: &Self::E) -> u64 {
        0
    }

    /// Hook: the sum of `a[i]*b[i]`, over the shorter of the two.
    fn dot(&self, a: &[Self::E], b: &[Self::E]) -> Self::E {
        budget::check();
        let mut total = self.zero();
        a.iter().zip(b).for_each(|(a, b)| self.add_product(&mut total, a, b));
        total
    }

    /// Hook: `target[i] += factor*source[i]`, over the shorter of the two.
    fn add_scaled(&self, target: &mut [Self::E], source: &[Self::E], factor: &Self::E) {
        if self.is_zero(factor) {
            return;
        }
        for (target, source) in target.iter_mut().zip(source).filter(|(_, source)| !self.is_zero(source)) {
            budget::check();
            self.add_product(target, source, factor);
        }
    }

    /// Hook: `target += a*b` for polynomials, where `a` is short; what `target` has no room for is dropped.
    fn add_poly_product(&self, target: &mut [Self::E], a: &[Self::E], b: &[Self::E]) {
        for (shift, factor) in a.iter().enumerate().take(target.len()) {
            self.add_scaled(&mut target[shift..], b, factor);
        }
    }

    /// Hook: the product of two polynomials that are not empty.
    fn poly_product(&self, _a: &[Self::E], _b: &[Self::E]) -> Option<Vec<Self::E>> {
        None
    }

    /// Hook: sums of products of polynomials that share their operands.
    fn poly_sums(&self, _operands: &[&[Self::E]], _sums: &[&[Summand]]) -> Option<Vec<Vec<Self::E>>> {
        None
    }

    /// Hook: prepares for many products by `b`.
    fn poly_multiplier(&self, _b: &[Self::E], _extent: Extent) -> Option<Multiplier<Self::E>> {
        None
    }

    /// Hook: integers with these images, in Z or a quotient of it.
    fn lifted<'a>(&self, _a: &'a [Self::E]) -> Option<Cow<'a, [Int]>> {
        None
    }

    /// Hook: `integer`, without a copy.
    fn of_integer(&self, n: Int) -> Self::E {
        self.integer(&n)
    }

    /// Hook: the product of two matrices stored by rows, given `[rows, inner, columns]`.
    fn matrix_product(&self, _a: &[Self::E], _b: &[Self::E], _sizes: [usize; 3]) -> Option<Vec<Self::E>> {
        None
    }
}

/// A ring with division with remainder: Z, and polynomials over a field.
pub trait Euclidean: Ring {
    fn div_rem(&self, a: &Self::E, b: &Self::E) -> (Self::E, Self::E);

    /// The unit whose product with `a` is positive, or monic.
    fn normaliser(&self, a: &Self::E) -> Self::E;

    fn rem(&self, a: &Self::E, b: &Self::E) -> Self::E {
        self.div_rem(a, b).1
    }
}

/// Square and multiply, for an exponent that is not negative.
pub fn power<T: Clone>(base: &T, exponent: &Int, one: impl FnOnce() -> T, mul: impl Fn(&T, &T) -> T) -> T {
    if exponent.is_zero() { one() } else { positive_power(base, exponent, &mul) }
}

fn positive_power<T: Clone>(base: &T, exponent: &Int, mul: &dyn Fn(&T, &T) -> T) -> T {
    let power = (0..exponent.bits() - 1).rev().fold(Cow::Borrowed(base), |power, bit| {
        budget::check();
        let square = mul(&power, &power);
        Cow::Owned(if exponent.bit(bit) { mul(&square, base) } else { square })
    });
    power.into_owned()
}

/// Combines neighbours of like size, so that a long sum or product is not quadratic.
pub fn balanced<T>(items: impl IntoIterator<Item = T>, combine: impl Fn(&T, &T) -> T) -> Option<T> {
    balanced_dyn(&mut items.into_iter(), &combine)
}

fn balanced_dyn<T>(items: &mut dyn Source<T>, combine: &dyn Fn(&T, &T) -> T) -> Option<T> {
    let mut stack: Vec<T> = Vec::new();
    for (count, mut item) in (1usize..).zip(items) {
        budget::check();
        for _ in 0..count.trailing_zeros() {
            item = combine(&stack.pop()?, &item);
        }
        stack.push(item);
    }
    stack.into_iter().rev().reduce(|later, earlier| combine(&earlier, &later))
}

#[cold]
fn inexact_division(ring: &str) -> ! {
    raise(Error::bug(format!("a division in {ring} was not exact")).because(Reason::InexactDivision))
}

/// The error for inverting `a` modulo `modulus` when they share `factor`.
pub fn zero_divisor(a: Form, modulus: Form, factor: Form) -> Error {
    if a.is_zero() {
        return error!(Math, "division by zero modulo {}", modulus.brief());
    }
    error!(Math, "{} has no inverse modulo {}: they share the factor {}", a.brief(), modulus.brief(), factor.brief())
}

fn residue_ring_name(modulus: &Int) -> String {
    let text = Form::from(modulus).brief();
    if modulus.bits() < 2000 && super::integer::is_prime(modulus) {
        format!("GF({text})")
    } else {
        format!("(Z/{text})")
    }
}

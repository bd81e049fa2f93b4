//! The bridge from scalars to the engine: picks the fastest ring that can hold some coefficients.

use super::Modulus;
use crate::algebra::budget::Checked;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::matrix::elimination::{Echelon, Reduced};
use crate::algebra::matrix::{Matrix, charpoly, integral};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::{BigModulus, Rationals, Ring, Word};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use std::borrow::Cow;

/// Runs `body` with `field` bound to the ring for this modulus; `numeric` says that all coefficients are numbers.
macro_rules! with_ring {
    ($modulus:expr, $numeric:expr, |$field:ident| $body:expr) => {
        match $crate::symbolic::modular::coefficients::Choice::new($modulus, $numeric) {
            // The body is compiled for every field, and only some fields and elements are `Copy`.
            #[allow(clippy::clone_on_copy)]
            $crate::symbolic::modular::coefficients::Choice::Rationals($field) => $body,
            #[allow(clippy::clone_on_copy)]
            $crate::symbolic::modular::coefficients::Choice::Word($field) => $body,
            $crate::symbolic::modular::coefficients::Choice::Big($field) => $body,
            $crate::symbolic::modular::coefficients::Choice::General($field) => $body,
        }
    };
}

/// The same with `polys`, the polynomials in `variable`, and each named `&Vector` imported as one of them.
macro_rules! with_polys {
    ($modulus:expr, $variable:expr, [$($name:ident = $vector:expr),+], |$polys:ident| $body:expr) => {
        match ($($vector,)+) {
            ($($name,)+) => with_ring!($modulus, $($name.is_numeric())&&+, |field| {
                let $polys = $crate::algebra::poly::Polys { base: field, variable: $variable.name() };
                $(let $name = $polys.import($name);)+
                $body
            }),
        }
    };
}

pub enum Choice {
    Rationals(Rationals),
    Word(Word),
    Big(BigModulus),
    General(Modulus),
}

impl Choice {
    pub fn new(modulus: &Modulus, numeric: bool) -> Choice {
        match (modulus.word(), modulus.integer_modulus()) {
            _ if !numeric => Choice::General(modulus.clone()),
            (Some(word), _) => Choice::Word(word.clone()),
            (None, Some(m)) => Choice::Big(BigModulus { m: m.clone() }),
            (None, None) => Choice::Rationals(Rationals),
        }
    }
}

/// A ring whose elements are scalars, and its fastest linear algebra. It need not be a field: in Z/6 a division fails.
pub trait Coefficients: Gcd {
    fn element(&self, a: &Expr) -> Self::E {
        let q = a.as_rational().expect("the ring was chosen for numbers");
        q.as_integer().map_or_else(|| self.div(&self.integer(q.numer()), &self.integer(q.denom())), |n| self.integer(n))
    }

    fn expr(&self, a: &Self::E) -> Expr;

    fn import(&self, vector: &Vector) -> Vec<Self::E> {
        let Vector::Scaled(numerators, denominator) = vector else {
            return (0..vector.len()).checked().map(|k| self.element(&vector.get(k))).collect();
        };
        let inverse = (*denominator != Int::ONE).then(|| self.inv(&self.integer(denominator)));
        numerators
            .iter()
            .checked()
            .map(|c| inverse.as_ref().map_or_else(|| self.integer(c), |inverse| self.mul(&self.integer(c), inverse)))
            .collect()
    }

    fn export(&self, elements: Vec<Self::E>) -> Vector {
        Vector::General(elements.into_iter().checked().map(|c| self.expr(&c)).collect())
    }

    fn determinant(&self, a: &Matrix<Self::E>) -> Self::E {
        Echelon::new(self, a, Steps::OFF).determinant(self)
    }

    fn reduced(&self, a: &Matrix<Self::E>) -> Reduced<Self::E> {
        Reduced::new(self, a)
    }

    fn characteristic_polynomial(&self, a: &Matrix<Self::E>) -> Poly<Self> {
        charpoly::hessenberg(&Polys::new(self.clone()), a, Steps::OFF)
    }
}

impl<R: Coefficients> Polys<R> {
    pub fn import(&self, coefficients: &Vector) -> Poly<R> {
        self.trimmed(self.base.import(coefficients))
    }

    /// For a ring that is named after a symbol.
    pub fn expr(&self, a: Poly<R>) -> Expr {
        Expr::polynomial(Symbol::new(self.variable), self.base.export(a))
    }

    pub fn exprs(&self, list: Vec<Poly<R>>) -> Vec<Expr> {
        list.into_iter().map(|a| self.expr(a)).collect()
    }
}

impl Word {
    pub(super) fn borrow<'a>(&self, vector: &'a Vector) -> Cow<'a, [u64]> {
        match vector {
            Vector::Words(words) if words.iter().all(|&c| c < self.m) => words.into(),
            _ => self.import(vector).into(),
        }
    }
}

impl Coefficients for Word {
    fn expr(&self, a: &u64) -> Expr {
        (*a).into()
    }

    fn import(&self, vector: &Vector) -> Vec<u64> {
        if let Vector::Words(words) = vector {
            return words.iter().map(|&c| if c < self.m { c } else { c % self.m }).collect();
        }
        let (numerators, denominator) = vector.scaled();
        let inverse = self.inv(&self.integer(&denominator));
        numerators.iter().checked().map(|c| self.mul(&self.integer(c), &inverse)).collect()
    }

    fn export(&self, elements: Vec<u64>) -> Vector {
        Vector::Words(elements)
    }
}

impl Coefficients for BigModulus {
    fn expr(&self, a: &Int) -> Expr {
        a.clone().into()
    }

    fn export(&self, elements: Vec<Int>) -> Vector {
        Vector::integers(elements)
    }
}

impl Coefficients for Rationals {
    fn element(&self, a: &Expr) -> Rational {
        a.as_rational().expect("the ring was chosen for numbers").clone()
    }

    fn expr(&self, a: &Rational) -> Expr {
        a.clone().into()
    }

    fn import(&self, vector: &Vector) -> Vec<Rational> {
        vector.rationals()
    }

    fn export(&self, elements: Vec<Rational>) -> Vector {
        match elements.iter().checked().map(|q| q.as_integer().cloned()).collect::<Option<_>>() {
            Some(integers) => Vector::integers(integers),
            None => Vector::General(elements.into_iter().checked().map(Expr::from).collect()),
        }
    }

    fn determinant(&self, a: &Matrix<Rational>) -> Rational {
        let (a, scale) = integral::cleared(a);
        Rational::new(&integral::determinant(&a), &scale)
    }

    fn reduced(&self, a: &Matrix<Rational>) -> Reduced<Rational> {
        integral::reduced(a)
    }

    fn characteristic_polynomial(&self, a: &Matrix<Rational>) -> Vec<Rational> {
        let (entries, scale) = Rational::common_denominator(&a.entries);
        let scaled = integral::characteristic_polynomial(&a.with_entries(entries));
        scaled.iter().enumerate().map(|(k, c)| Rational::new(c, &integer::pow(&scale, (a.rows - k) as u64))).collect()
    }
}

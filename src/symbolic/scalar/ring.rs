//! Scalars as a ring in which only what is spelled 0 is zero. That is a field where the atoms are independent, as
//! those of a tower are; anywhere else, use `Modulus`.

use super::{Cleared, Expr};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::{Matrix, integral};
use crate::algebra::poly::Polys;
use crate::algebra::ring::{Rationals, Ring};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub struct Scalars;

impl Ring for Scalars {
    type E = Expr;

    fn zero(&self) -> Expr {
        Expr::zero()
    }

    fn integer(&self, n: &Int) -> Expr {
        n.clone().into()
    }

    fn is_zero(&self, a: &Expr) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Expr, b: &Expr) -> Expr {
        a + b
    }

    fn neg(&self, a: &Expr) -> Expr {
        -a
    }

    fn mul(&self, a: &Expr, b: &Expr) -> Expr {
        a * b
    }

    fn pow(&self, a: &Expr, exponent: usize) -> Expr {
        a.pow_big(&exponent.into())
    }

    fn sum(&self, terms: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::sum(terms)
    }

    fn try_inv(&self, a: &Expr) -> Result<Expr> {
        if a.is_zero() { Err(Error::division_by_zero()) } else { Ok(a.inverse()) }
    }

    fn characteristic(&self) -> Int {
        Int::ZERO
    }

    fn form(&self, a: &Expr) -> Form {
        a.form()
    }

    fn name(&self) -> String {
        "K".into()
    }
}

impl Scalars {
    pub const POLYS: Polys<Scalars> = Polys { base: Scalars, variable: "t" };

    /// The monic gcd `g`, and `u` with `u*a = g` modulo `b` if it is wanted. Monic remainders are quotients of
    /// subresultants, so their coefficients stay small.
    fn euclid(a: &[Expr], b: &[Expr], wants_cofactor: bool, is_zero: &dyn Fn(&Expr) -> bool) -> [Vec<Expr>; 2] {
        let polys = &Scalars::POLYS;
        let monic = |row: [Vec<Expr>; 2]| {
            let inverse = row[0].last().map_or_else(Expr::one, Expr::inverse);
            row.map(|part| polys.scale(&part, &inverse))
        };
        let trimmed = |mut a: Vec<Expr>| {
            while a.pop_if(|c| is_zero(c)).is_some() {}
            a
        };
        let mut earlier = [trimmed(b.to_vec()), Vec::new()];
        let mut later = [trimmed(a.to_vec()), if wants_cofactor { polys.one() } else { Vec::new() }];
        while later[0].len() > 1 {
            later = monic(later);
            let (q, r) = polys.div_rem(&earlier[0], &later[0]);
            let next = [trimmed(r), polys.sub(&earlier[1], &polys.mul(&q, &later[1]))];
            earlier = std::mem::replace(&mut later, next);
        }
        monic(if later[0].is_empty() { earlier } else { later })
    }

    /// `is_zero` decides the leading coefficient of each remainder.
    pub fn monic_gcd(a: &[Expr], b: &[Expr], is_zero: &dyn Fn(&Expr) -> bool) -> Vec<Expr> {
        let [gcd, _] = Scalars::euclid(a, b, false, is_zero);
        gcd
    }

    /// `None` if the polynomials share a factor.
    pub fn inverse_modulo(a: &[Expr], m: &[Expr]) -> Option<Vec<Expr>> {
        let rationals = |a: &[Expr]| a.iter().map(|c| c.as_rational().cloned()).collect_some();
        if let (Some(a), Some(m)) = (rationals(a), rationals(m)) {
            return Some(Polys::new(Rationals).inverse_mod(&a, &m).ok()?.into_iter().map(Expr::from).collect_vec());
        }
        let [gcd, inverse] = Scalars::euclid(a, m, true, &Expr::is_zero);
        (gcd.len() == 1).then_some(inverse)
    }
}

/// The reduced form of the matrix with one column of coordinates over Q for each of these scalars. Its kernel is all
/// their linear relations if their atoms are independent, and some of them if not.
pub fn rational_relations(exprs: &[Expr]) -> Reduced<Rational> {
    let cleared = Cleared::new(exprs);
    let mut rows = BTreeMap::new();
    for (column, numerator) in cleared.numerators.iter().enumerate() {
        for (monomial, c) in numerator.terms() {
            rows.entry(monomial).or_insert_with(|| vec![Rational::from(0); exprs.len()])[column] = c.clone().into();
        }
    }
    let entries = rows.values().flatten().cloned().collect_vec();
    integral::reduced(&Matrix { rows: rows.len(), columns: exprs.len(), entries })
}

//! The other coordinates of a solution, as algebraic numbers, from rational functions of the first.
//!
//! Over a first coordinate of low degree the function is reduced modulo its polynomial. Otherwise balls of growing
//! precision pick the one root of the coordinate's own eliminant that it can be.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::factor::over_integers;
use crate::algebra::integer;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::Rationals;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::roots::Conjugates;
use crate::symbolic::scalar::{Expr, Symbol};
use std::cell::{Cell, OnceCell};

/// The degree of an abscissa up to which the other coordinates are written as polynomials in it.
const HIGHEST_NESTED_DEGREE: usize = 4;

/// A coordinate `top(x)/bottom(x)`, and a polynomial that has all its values among its roots.
pub(super) struct Coordinate<'a> {
    pub x: Symbol,
    pub top: Expr,
    pub bottom: Expr,
    pub eliminant: &'a dyn Fn() -> Expr,
    pub candidates: &'a OnceCell<Vec<Expr>>,
    /// The bits that the last root needed.
    pub precision: &'a Cell<u64>,
}

impl Coordinate<'_> {
    /// Over a root of high degree, the root of its own eliminant that it is: a polynomial in the first would be huge.
    pub fn at(&self, root: &Expr, factor: &Expr, real_only: bool) -> Expr {
        let degree = factor.degree(self.x).unwrap_or(0);
        let is_numeric = root.as_atom().is_some() && [&self.top, &self.bottom].iter().all(|part| part.has_only(self.x));
        let is_short = self.bottom.as_rational().is_some() && self.top.terms().len() <= 3;
        if degree <= HIGHEST_NESTED_DEGREE || !is_numeric || is_short || !self.eliminant_is_rational() {
            return self.modulo(factor).subs(self.x, root);
        }
        self.among_candidates(root, real_only)
    }

    pub fn among_candidates(&self, root: &Expr, real_only: bool) -> Expr {
        let mut candidates = self.candidates(real_only).clone();
        // The coordinate suffers from cancellation, so it needs far more bits than the candidates do.
        let mut wanted = 16;
        let parts = [&self.top, &self.bottom].map(|part| part.coefficients(self.x));
        let [top, bottom] = parts.each_ref().map(|part| part.scaled());
        while candidates.len() > 1 {
            let precision = self.precision.get().max(128);
            let quotient = |z: Complex| {
                z.evaluate(&top.0).times(bottom.1.clone()).div(&z.evaluate(&bottom.0).times(top.1.clone()))
            };
            match root.enclose(precision, &[]).and_then(quotient).filter(|value| value.radius_bits() < -wanted) {
                Some(value) => {
                    candidates.retain(|candidate| {
                        candidate.enclose(2 * wanted as u64, &[]).is_none_or(|z| z.overlaps(&value))
                    });
                    wanted *= 2;
                }
                None => self.precision.set(2 * precision),
            }
        }
        candidates.swap_remove(0)
    }

    /// As a polynomial of lower degree than `factor`.
    pub fn modulo(&self, factor: &Expr) -> Expr {
        let parts = [&self.top, &self.bottom, factor].map(|f| f.coefficients(self.x));
        if parts.iter().all(|part| part.is_numeric()) {
            let polys = Polys::new(Rationals);
            let (whole, m) = (parts[2].scaled().0, parts[2].rationals());
            let [top, bottom] = [&parts[0], &parts[1]].map(|part| {
                let (numerators, below) = part.scaled();
                let rest = ZX.pseudo_division(&numerators, &whole, false).1;
                let scale = integer::pow(&ZX.lc(&whole), numerators.len().saturating_sub(degree(&whole)) as u64);
                Rationals::over(&rest, &(below * scale))
            });
            let reduced = polys.rem(&polys.mul(&top, &polys.inverse_mod(&bottom, &m).or_raise()), &m);
            return Expr::polynomial(self.x, Rationals.export(reduced));
        }
        let polys = Polys::new(Modulus::PLAIN);
        let [top, bottom, m] = parts.map(|part| part.exprs());
        let reduced = polys.rem(&polys.mul(&polys.rem(&top, &m), &polys.inverse_mod(&bottom, &m).or_raise()), &m);
        Expr::sum(reduced.iter().zip(0..).map(|(c, k)| c.restored() * self.x.expr().pow(k)))
    }

    fn eliminant_is_rational(&self) -> bool {
        self.candidates.get().is_some() || (self.eliminant)().atoms().len() == 1
    }

    fn candidates(&self, real_only: bool) -> &Vec<Expr> {
        self.candidates.get_or_init(|| {
            let eliminant = (self.eliminant)();
            over_integers::irreducibles(&eliminant.coefficients(&eliminant.atoms()[0]).scaled().0)
                .iter()
                .flat_map(|factor| Conjugates::new(factor).all(real_only))
                .collect_vec()
        })
    }
}

//! Scalars as polynomials in one symbol, over the field of their other atoms.
//!
//! These work on whole scalars and divide once at the end, which takes far fewer gcds than one for each coefficient.

use crate::algebra::error::OrRaise;
use crate::algebra::euclid::pseudo;
use crate::algebra::poly::Polys;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};

pub const POLYS: Polys<Modulus> = Polys { base: Modulus::PLAIN, variable: "t" };

pub fn dense(a: &Expr, t: Symbol) -> Vec<Expr> {
    a.coefficients(t).exprs()
}

pub fn degree(a: &Expr, t: Symbol) -> usize {
    a.degree(t).unwrap_or(0)
}

pub fn div_rem(a: &Expr, b: &Expr, t: Symbol) -> [Expr; 2] {
    if a.degree(t) < b.degree(t) {
        return [Expr::zero(), a.clone()];
    }
    let (top, divisor) = (dense(&a.numerator(), t), dense(&b.numerator(), t));
    let (q, r) = POLYS.pseudo_division(&top, &divisor, true);
    let scale = POLYS.lc(&divisor).pow((top.len() + 1 - divisor.len()) as i64) * a.denominator();
    [Expr::of_coefficients(t, &q) * b.denominator() / &scale, Expr::of_coefficients(t, &r) / scale]
}

pub fn quo(a: &Expr, b: &Expr, t: Symbol) -> Expr {
    let [q, _] = div_rem(a, b, t);
    q
}

pub fn rem(a: &Expr, b: &Expr, t: Symbol) -> Expr {
    let [_, r] = div_rem(a, b, t);
    r
}

pub fn gcd(a: &Expr, b: &Expr, t: Symbol) -> Expr {
    Expr::of_coefficients(t, &POLYS.any_gcd(&dense(a, t), &dense(b, t)))
}

/// The inverse of `a` modulo `m`. Needs the two to be coprime.
pub fn inverse_mod(a: &Expr, m: &Expr, t: Symbol) -> Expr {
    let a = rem(a, m, t);
    if degree(&a, t) == 0 {
        return a.inverse();
    }
    let (top, modulus) = (dense(&a.numerator(), t), dense(&m.numerator(), t));
    match pseudo::cofactors(&POLYS, &top, &modulus, Steps::OFF) {
        Some([r, u, _]) => Expr::of_coefficients(t, &u) * a.denominator() / &r[0],
        None => Expr::of_coefficients(t, &POLYS.inverse_mod(&dense(&a, t), &modulus).or_raise()),
    }
}

/// Numerator and denominator, coprime even where the denominator was widened to clear it of algebraic numbers.
pub fn lowest_terms(f: &Expr, t: Symbol) -> [Expr; 2] {
    let (top, bottom) = (f.numerator(), f.denominator());
    let common =
        if f.has_algebraic_atoms() && degree(&bottom, t) > 0 { gcd(&top, &bottom, t) } else { return [top, bottom] };
    if degree(&common, t) == 0 { [top, bottom] } else { [quo(&top, &common, t), quo(&bottom, &common, t)] }
}

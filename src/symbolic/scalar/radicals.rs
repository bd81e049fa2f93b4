//! Roots of scalars: principal values, but an odd root of a negative real is real.

use super::{Atom, Expr, Kind};
use crate::algebra::error::raise;
use crate::algebra::factor::{Powers, integers, squarefree};
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use num_traits::{One, ToPrimitive};
use std::cmp::Ordering;

const LARGEST_INDEX: u32 = 1_000_000;

/// Coprime factors of a positive integer: its primes, unless they are hard to find.
fn easy_factors(n: &Int) -> Powers<Int> {
    let (mut rest, mut factors) = (n.clone(), Vec::new());
    integers::divide_by_small_primes(&mut rest, 1 << 14, |p, multiplicity, _| factors.push((p, multiplicity)));
    let (root, exponent) = integers::perfect_power(&rest, 13);
    if root.bits() <= 90 {
        factors.extend(integers::factor(&root, Steps::OFF).into_iter().map(|(p, e)| (p, e * exponent)));
    } else {
        factors.push((root, exponent));
    }
    factors
}

/// A tower of radicals of prime index, square roots innermost.
fn nested(base: &Expr, index: u32) -> Expr {
    let primes = integers::factor(&index.into(), Steps::OFF)
        .into_iter()
        .flat_map(|(p, e)| std::iter::repeat_n(p.to_u32().unwrap_or(index), e));
    primes.fold(base.clone(), |base, index| Atom::intern(Kind::Radical { base, index }).expr())
}

/// `p^exponent` for a factor `p`. The exponent is split into partial fractions, so that 2^(1/6) is made of
/// 2^(1/2) and 2^(1/3).
fn factor_power(p: &Int, exponent: &Rational) -> Expr {
    let (base, mut whole) = (Expr::from(p.clone()), exponent.clone());
    let roots = Expr::product(integers::factor(exponent.denom(), Steps::OFF).into_iter().map(|(q, e)| {
        let part = integer::pow(&q, e as u64);
        let share = integer::modulo(
            &(exponent.numer() * integer::inverse_mod(&(exponent.denom() / &part), &part).unwrap_or_default()),
            &part,
        );
        whole = &whole - &Rational::new(&share, &part);
        nested(&base, part.to_u32().unwrap_or(1)).pow_big(&share)
    }));
    roots * base.pow_big(whole.numer())
}

fn positive_power(q: &Rational, exponent: &Rational) -> Expr {
    let powers = |n: &Int, sign: i64| {
        Expr::product(
            easy_factors(n)
                .iter()
                .filter(|(p, _)| !p.is_one())
                .map(|(p, e)| factor_power(p, &(exponent * &Rational::from(sign * *e as i64)))),
        )
    };
    powers(q.numer(), 1) * powers(q.denom(), -1)
}

impl Expr {
    pub fn sqrt(&self) -> Expr {
        self.root(2)
    }

    pub fn pow_rational(&self, exponent: &Rational) -> Expr {
        let index = exponent.denom().to_u32().filter(|&index| index <= LARGEST_INDEX);
        self.root(
            index.unwrap_or_else(|| raise(error!(Limit, "the index of a root must not be above {LARGEST_INDEX}"))),
        )
        .pow_big(exponent.numer())
    }

    pub fn root(&self, index: u32) -> Expr {
        if index == 1 || self.is_zero() || self.is_one() {
            return self.clone();
        }
        let (content, exponent) = (self.signed_content().abs(), Rational::ratio(1, index.into()));
        if !content.is_one() {
            return positive_power(&content, &exponent) * (self / Expr::from(content)).root(index);
        }
        if self.is_constant() && self.try_sign().is_ok_and(Ordering::is_lt) {
            let turn = if index % 2 == 1 {
                -Expr::one()
            } else {
                (Expr::imaginary_unit() * Expr::pi() / i64::from(index)).exp()
            };
            return turn * (-self).root(index);
        }
        if let Some(factors) = self.positive_factors() {
            return Expr::product(factors.into_iter().map(|(atom, e)| atom.positive_power(&(&exponent * &e.into()))));
        }
        if index.is_multiple_of(2)
            && let Some(root) = self.denested_sqrt()
        {
            return root.root(index / 2);
        }
        nested(self, index)
    }

    /// The atoms of a monomial with coefficient 1, if they are real exponentials and roots of primes.
    fn positive_factors(&self) -> Option<Vec<(Atom, i64)>> {
        let is_positive = |atom: &Atom| {
            atom.is_plain() && !atom.is_imaginary_unit() || matches!(atom.kind(), Kind::Exp(u) if u.is_evidently_real())
        };
        let fraction = self.fraction();
        let exponent = |i: usize| i64::from(fraction.numerator.degree(i)) - i64::from(fraction.denominator.degree(i));
        (self.size() == 1 && !self.leads_negative() && fraction.atoms.iter().all(is_positive))
            .then(|| fraction.atoms.iter().enumerate().map(|(i, &atom)| (atom, exponent(i))).collect())
    }

    /// `sqrt(a + b) = sqrt((a + d)/2) ± sqrt((a - d)/2)` with `d^2 = a^2 - b^2`, where that removes a nesting or `I`.
    fn denested_sqrt(&self) -> Option<Expr> {
        if !self.is_algebraic_number() {
            return None;
        }
        let unit = self.atoms().iter().copied().find(|atom| atom.is_imaginary_unit());
        let top = unit
            .or(self.atoms().last().copied())
            .filter(|atom| matches!(atom.kind(), Kind::Radical { index: 2, .. }))?;
        let a = self.coefficient(top, 0);
        let (b, is_real) = (self - &a, |u: &Expr| u.try_sign().is_ok());
        let norm = a.square() - b.square();
        if unit.is_some() {
            let height = &b / top.expr();
            if !is_real(&a) || !is_real(&height) {
                return None;
            }
            let turn = if height.try_sign().ok()?.is_lt() { -top.expr() } else { top.expr() };
            return Some(((norm.sqrt() + &a) / 2).sqrt() + turn * ((norm.sqrt() - &a) / 2).sqrt());
        }
        let d = Some(&norm).filter(|norm| is_real(&a) && is_real(&b) && norm.try_sign().is_ok_and(Ordering::is_gt))?;
        let d = if d.as_rational().is_some() {
            d.sqrt()
        } else {
            (d / Expr::from(d.signed_content().abs())).denested_sqrt()? * Expr::from(d.signed_content().abs()).sqrt()
        };
        if !d.atoms().iter().all(|atom| a.atoms().contains(atom)) {
            return None;
        }
        Some(((&a + &d) / 2).sqrt() + ((a - d) / 2).sqrt() * if b.try_sign().ok()?.is_lt() { -1 } else { 1 })
    }

    /// One of the two square roots, with all square factors taken out. For when either will do.
    pub fn some_sqrt(&self) -> Expr {
        if self.is_constant() {
            return self.sqrt();
        }
        let (whole, denominator) = (self.numerator() * self.denominator(), self.denominator());
        let (content, primitive) = (Expr::from(whole.signed_content()), whole.primitive());
        let fraction = primitive.fraction();
        let parts = squarefree::sparse(&fraction.ring(), &fraction.numerator, &[], squarefree::Method::Yun, Steps::OFF);
        let power = |exponent: fn(usize) -> usize| {
            Expr::of_sparse(
                &fraction.atoms,
                fraction.ring().product(parts.iter().map(|(part, e)| fraction.ring().pow(part, exponent(*e)))),
            )
        };
        power(|e| e / 2) * (content * power(|e| e % 2)).sqrt() / denominator
    }
}

impl Atom {
    fn positive_power(self, exponent: &Rational) -> Expr {
        match self.kind() {
            Kind::Radical { base, index } => {
                let exponent = exponent / &Rational::from(*index);
                base.as_atom().map_or_else(|| base.pow_rational(&exponent), |inner| inner.positive_power(&exponent))
            }
            other => (other.arguments()[0] * Expr::from(exponent.clone())).exp(),
        }
    }
}

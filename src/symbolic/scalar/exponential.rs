//! `exp`, `log` and general powers. Symbols are taken to be real, so `log(exp(x))` is `x`.

use super::{Atom, Conic, Expr, Kind};
use crate::algebra::error::raise;
use crate::algebra::factor::integers::perfect_power;
use crate::algebra::integer::Rational;
use std::cmp::Ordering;

impl Expr {
    /// Whether it is real wherever its symbols are, as far as its atoms show.
    pub fn is_evidently_real(&self) -> bool {
        self.atoms().iter().all(|atom| match atom.kind() {
            Kind::Symbol(_) | Kind::Pi => true,
            Kind::Root { roots, index } => *index < roots.real_count(),
            Kind::Exp(u) | Kind::HalfTangent(_, u) | Kind::Atan(u) => u.is_evidently_real(),
            Kind::Radical { base, index } if index % 2 == 1 => base.is_evidently_real(),
            Kind::Radical { base: u, .. } | Kind::Log(u) => u.is_constant() && u.try_sign().is_ok_and(Ordering::is_gt),
            Kind::RootSum { .. } => false,
        })
    }

    /// `[a, b]` with `self = a + I*b`, where `I` is no atom of either.
    pub fn split_imaginary_unit(&self) -> [Expr; 2] {
        match self.atoms().iter().find(|atom| atom.is_imaginary_unit()) {
            Some(&unit) => [0, 1].map(|k| self.coefficient(unit, k)),
            None => [self.clone(), Expr::zero()],
        }
    }

    /// Its terms if its denominator is a monomial, else itself.
    pub(super) fn summands(&self) -> Vec<Expr> {
        if self.fraction().denominator.len() == 1 { self.terms() } else { vec![self.clone()] }
    }

    /// `(q, atom)` if it is `q*atom`.
    pub(super) fn as_multiple_of_atom(&self) -> Option<(Rational, Atom)> {
        Some((self.signed_content(), self.primitive().as_atom()?))
    }

    pub fn exp(&self) -> Expr {
        let [real, imaginary] = self.split_imaginary_unit();
        let modulus = Expr::product(real.summands().into_iter().map(|term| match term.as_multiple_of_atom() {
            Some((q, atom)) if let Kind::Log(u) = atom.kind() => u.pow_rational(&q),
            _ if term.leads_negative() => Atom::intern(Kind::Exp(-term)).expr().inverse(),
            _ => Atom::intern(Kind::Exp(term)).expr(),
        }));
        if imaginary.is_zero() {
            return modulus;
        }
        modulus * (Conic::Circular.cosine(&imaginary) + Expr::imaginary_unit() * Conic::Circular.sine(&imaginary))
    }

    /// The principal value.
    pub fn log(&self) -> Expr {
        if self.is_zero() {
            raise(error!(Math, "the logarithm of 0 is not defined"))
        }
        if self.is_one() {
            return Expr::zero();
        }
        if self.is_constant() && self.try_sign().is_ok_and(Ordering::is_lt) {
            return (-self).log() + Expr::imaginary_unit() * Expr::pi();
        }
        if let Some(q) = self.as_rational() {
            let Some(n) = q.as_integer() else { return self.numerator().log() - self.denominator().log() };
            let (root, exponent) = if n.bits() < 2000 { perfect_power(n, 1) } else { (n.clone(), 1) };
            return Atom::intern(Kind::Log(root.into())).expr() * exponent as i64;
        }
        if self.is_algebraic_number()
            && let [a, b] = self.split_imaginary_unit()
            && let (Ok(a_sign), Ok(b_sign @ (Ordering::Less | Ordering::Greater))) = (a.try_sign(), b.try_sign())
        {
            let quarter = Expr::pi() * if b_sign.is_lt() { -1 } else { 1 } / 2;
            let angle = match a_sign {
                Ordering::Equal => quarter,
                Ordering::Greater => (&b / &a).atan(),
                Ordering::Less => (&b / &a).atan() + quarter * 2,
            };
            return (a.square() + b.square()).log() / 2 + Expr::imaginary_unit() * angle;
        }
        // A positive factor comes out.
        let fraction = self.fraction();
        let (above, below) = (fraction.numerator.valuations(), fraction.denominator.valuations());
        for (i, &atom) in fraction.atoms.iter().enumerate().filter(|&(i, _)| above[i] != below[i]) {
            let exponent = i64::from(above[i]) - i64::from(below[i]);
            let logarithm = match atom.kind() {
                Kind::Exp(u) if u.is_evidently_real() => u.clone(),
                Kind::Radical { base, index }
                    if self.size() == 1
                        && (atom.is_plain() && !atom.is_imaginary_unit()
                            || *index == 2 && self.as_atom().is_some() && !atom.is_number()) =>
                {
                    base.log() / i64::from(*index)
                }
                _ => continue,
            };
            return logarithm * exponent + (self / atom.expr().pow(exponent)).log();
        }
        Atom::intern(Kind::Log(self.clone())).expr()
    }

    /// For any exponent.
    pub fn power(&self, exponent: &Expr) -> Expr {
        match exponent.as_rational() {
            Some(q) => self.pow_rational(q),
            None if self.is_zero() && exponent.try_sign().is_ok_and(Ordering::is_gt) => Expr::zero(),
            None if self.is_zero() => raise(error!(Math, "0^({exponent}) is not defined")),
            None => (exponent * self.log()).exp(),
        }
    }
}

//! Circular and hyperbolic functions, as rational functions of the tangent of half their argument.

use super::substitution::Ratio;
use super::{Atom, Conic, Expr, Kind, roots};
use crate::algebra::budget;
use crate::algebra::error::raise;
use crate::algebra::factor::cyclotomic::cyclotomic;
use crate::algebra::integer::{self, Int, Rational, gcd_word};
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Ring, power};
use num_traits::{Signed, ToPrimitive};

/// The largest denominator of a multiple of pi whose cosine is written as an algebraic number.
const LARGEST_DENOMINATOR: u64 = 360;

/// `cos(q*pi)`, half of a root of the polynomial that is `cyclotomic(z)` in `z + 1/z`.
fn cosine_of_turn(q: &Rational) -> Expr {
    let turns = q / &Rational::from(2);
    let n = turns.denom().to_u64().expect("the denominator is small");
    let k = integer::modulo(turns.numer(), turns.denom()).to_u64().map_or(0, |k| k.min(n - k));
    if n <= 2 {
        return Expr::from(3 - 2 * n as i64);
    }
    let palindrome = cyclotomic(n as usize);
    let (middle, mut chebyshev) = (palindrome.len() / 2, [ZX.small(2), ZX.x()]);
    let folded = palindrome[middle + 1..].iter().fold(ZX.constant(palindrome[middle].clone()), |total, c| {
        let total = ZX.add(&total, &ZX.scale(&chebyshev[1], c));
        chebyshev = [chebyshev[1].clone(), ZX.sub(&ZX.shifted(&chebyshev[1], 1), &chebyshev[0])];
        total
    });
    roots::nth_root(&folded, (k + 1..=n / 2).filter(|&j| gcd_word(j, n) == 1).count()) / 2
}

fn as_turn(u: &Expr) -> Option<Rational> {
    u.as_multiple_of_atom()
        .filter(|(q, atom)| matches!(atom.kind(), Kind::Pi) && *q.denom() <= LARGEST_DENOMINATOR.into())
        .map(|(q, _)| q)
}

impl Conic {
    pub(super) fn sign(self) -> i64 {
        if self == Conic::Circular { 1 } else { -1 }
    }

    fn other(self) -> Conic {
        if self == Conic::Circular { Conic::Hyperbolic } else { Conic::Circular }
    }

    /// The tangent of a sum.
    pub(super) fn add(self, a: &Ratio, b: &Ratio) -> Ratio {
        Ratio {
            top: &a.top * &b.bottom + &b.top * &a.bottom,
            bottom: &a.bottom * &b.bottom - &a.top * &b.top * self.sign(),
        }
    }

    pub(super) fn multiple(self, a: &Ratio, k: &Int) -> Ratio {
        budget::admit_bits(k.to_f64().map_or(f64::MAX, |k| k * k));
        let Ratio { top, bottom } = power(a, &k.abs(), || Ratio::whole(Expr::zero()), |a, b| self.add(a, b));
        Ratio { top: if k.is_negative() { -top } else { top }, bottom }
    }

    /// A term whose half has a known tangent.
    fn known_half_tangent(self, term: &Expr) -> Option<Ratio> {
        let (q, atom) = term.as_multiple_of_atom()?;
        match (self, atom.kind()) {
            (Conic::Circular, Kind::Pi) => {
                let (sine, cosine) = (cosine_of_turn(&(&Rational::ratio(1, 2) - &as_turn(term)?)), cosine_of_turn(&q));
                Some(if sine.is_zero() && !cosine.is_one() {
                    Ratio { top: Expr::one(), bottom: sine }
                } else {
                    Ratio::whole(sine / (cosine + 1))
                })
            }
            (Conic::Circular, Kind::Atan(u)) => {
                let k = q.as_integer()?;
                Some(if k.bit(0) {
                    self.multiple(&Ratio { top: u.clone(), bottom: (u.square() + 1).sqrt() + 1 }, k)
                } else {
                    self.multiple(&Ratio::of(u), &(k / 2))
                })
            }
            (Conic::Hyperbolic, Kind::Log(_)) => Some(Ratio { top: term.exp() - 1, bottom: term.exp() + 1 }),
            _ => None,
        }
    }

    pub(super) fn half_tangent(self, u: &Expr) -> Ratio {
        let [mut rest, imaginary] = u.split_imaginary_unit();
        let mut total = Ratio::whole(Expr::zero());
        if !imaginary.is_zero() {
            let Ratio { top, bottom } = self.other().half_tangent(&imaginary);
            total = Ratio { top: top * Expr::imaginary_unit(), bottom };
        }
        for term in rest.summands() {
            if let Some(known) = self.known_half_tangent(&term) {
                (total, rest) = (self.add(&total, &known), rest - term);
            }
        }
        if rest.is_zero() {
            return total;
        }
        let sign = if rest.leads_negative() { -1 } else { 1 };
        self.add(&total, &Ratio::whole(Atom::intern(Kind::HalfTangent(self, rest * sign)).expr() * sign))
    }

    pub fn sine(self, u: &Expr) -> Expr {
        if self == Conic::Circular
            && let Some(q) = as_turn(u)
        {
            return cosine_of_turn(&(&Rational::ratio(1, 2) - &q));
        }
        let Ratio { top, bottom } = self.half_tangent(u);
        &top * &bottom * 2 / (bottom.square() + top.square() * self.sign())
    }

    pub fn cosine(self, u: &Expr) -> Expr {
        if self == Conic::Circular
            && let Some(q) = as_turn(u)
        {
            return cosine_of_turn(&q);
        }
        let Ratio { top, bottom } = self.half_tangent(u);
        (bottom.square() - top.square() * self.sign()) / (bottom.square() + top.square() * self.sign())
    }

    pub fn tangent(self, u: &Expr) -> Expr {
        let ratio = self.half_tangent(&(u * 2));
        if ratio.bottom.is_zero() {
            raise(error!(Math, "the tangent has a pole at {u}"))
        }
        ratio.value()
    }
}

impl Expr {
    pub fn atan(&self) -> Expr {
        if self.is_zero() {
            return Expr::zero();
        }
        if self.leads_negative() {
            return -(-self).atan();
        }
        if self.is_algebraic_number() {
            if (self.square() + 1).is_zero() {
                raise(error!(Math, "atan has a pole at {self}"))
            }
            // The angle is guessed in floating point, and confirmed exactly.
            let turns = self
                .enclose(64, &[])
                .filter(|z| z.is_real())
                .map_or(0.5, |z| z.re.to_f64().atan() / std::f64::consts::PI * 840.0);
            let angle = Expr::pi() * Expr::ratio(turns.round() as i64, 840);
            let is_plausible = (turns - turns.round()).abs() < 1e-9
                && turns.abs() < 419.5
                && as_turn(&angle).is_some_and(|q| *q.denom() <= 24.into());
            if is_plausible && Conic::Circular.sine(&angle) == self * Conic::Circular.cosine(&angle) {
                return angle;
            }
        }
        Atom::intern(Kind::Atan(self.clone())).expr()
    }
}

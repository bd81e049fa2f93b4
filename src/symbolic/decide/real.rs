//! Exact decisions about constants that rest on balls and on the test for zero: being real, sign and conjugate.
//!
//! The precision of a ball is doubled until it shows the sign. That ends because the test for zero has first ruled out
//! 0. A constant is real if it equals its conjugate, which is taken atom by atom with care for branch cuts.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::error::{OrRaise, Result, catch, raise};
use crate::algebra::integer::{self, Rational};
use crate::symbolic::functions::{Absolute, Generator, Logarithm, Power, Radical};
use crate::symbolic::scalar::function::{Call, Range};
use crate::symbolic::scalar::{Atom, Encloser, Expr, Point};
use std::cmp::Ordering;

/// The precision at which a transcendental constant that still looks like 0 is given up on.
pub const UNDECIDED_BITS: u64 = 1 << 14;

pub(super) fn encloser(precision: u64, point: Point<'_>, sample: Option<u32>) -> Encloser<'_> {
    Encloser::new(precision, point, sample, Some(|u| u.is_real().unwrap_or(false)))
}

impl Atom {
    /// `None` where it is the same function of the conjugate arguments, as it is off the branch cuts.
    fn conjugate(&self) -> Option<Expr> {
        if self.range() >= Range::Real {
            return Some(self.expr());
        }
        if let Some((roots, index)) = self.as_root() {
            return Some(Atom::of_root(roots.clone(), roots.conjugate(index)).expr());
        }
        let call = self.as_call()?;
        let u = call.argument();
        if self.is::<Generator>() || self.is::<Power>() {
            return Some(call.function.definition(call).as_ref().unwrap_or(u).conjugate());
        }
        let ball = u.enclose(256, &[]).unwrap_or_else(|| Complex::ZERO.map(|part| part.widened(1 << 20)));
        if self.is::<Radical>() && call.index > 2 && self.is_constant() && ball.im.sign().is_some_and(Ordering::is_ne) {
            // A second root of the same degree would make a far larger field than the norm does.
            return Some((u * u.conjugate()).root(call.index) / self.expr());
        }
        if !call.function.may_meet_cut(&ball) || !self.is_constant() {
            return None;
        }
        if let Some(definition) = call.function.definition(call) {
            return Some(definition.conjugate());
        }
        if !self.is::<Logarithm>() && !self.is::<Radical>() {
            raise(error!(Unsupported, "cannot tell whether {self:?} lies on a branch cut"))
        }
        if !u.is_real().or_raise() {
            return None;
        }
        Some(match self.call_of::<Radical>() {
            _ if u.try_sign().or_raise().is_ge() => self.expr(),
            Some((Radical::Odd, _)) => self.expr(),
            Some(_) => self.expr() * Expr::root_of_unity(&Rational::ratio(-2, call.index.into())),
            None => self.expr() - Expr::imaginary_unit() * Expr::pi() * 2,
        })
    }
}

impl Expr {
    /// `None` if the precision is too low to keep clear of a pole or a branch cut, or a symbol has no value.
    pub fn enclose(&self, precision: u64, point: Point) -> Option<Complex> {
        encloser(precision, point, None).scalar(self)
    }

    /// The complex conjugate of a constant.
    pub fn conjugate(&self) -> Expr {
        self.rewrite(&mut Atom::conjugate)
    }

    /// Raises the precision until `decide` answers. For an algebraic number there is no limit, so it must answer.
    pub fn refine<T>(&self, mut decide: impl FnMut(&Complex) -> Option<T>) -> Result<T> {
        ensure!(self.is_constant(), Type, "{self} is not a number");
        let most = UNDECIDED_BITS.max(16 * integer::height(&self.fraction().numerator.coefficients));
        let mut precisions = (6..40).map(|k| 1u64 << k).take_while(|&bits| bits <= most || self.is_algebraic_number());
        let answer = precisions.find_map(|precision| decide(&self.enclose(precision, &[])?));
        answer.ok_or_else(|| error!(Unsupported, "cannot approximate {self} well enough to decide this"))
    }

    /// Whether a constant is real; an error for an expression with symbols.
    pub fn is_real(&self) -> Result<bool> {
        ensure!(self.is_constant(), Type, "{self} is not a number");
        if self.is_evidently_real() {
            return Ok(true);
        }
        match self.enclose(64, &[]).and_then(|z| z.im.sign()) {
            Some(sign) => Ok(sign.is_eq()),
            None => catch(|| self.conjugate())?.equals(self),
        }
    }

    /// Whether it is a real number. An expression with symbols is none.
    pub fn is_real_constant(&self) -> Result<bool> {
        Ok(self.is_constant() && self.is_real()?)
    }

    /// Whether it is a number off the real axis. An expression with symbols is none.
    pub fn is_nonreal_constant(&self) -> Result<bool> {
        Ok(self.is_constant() && !self.is_real()?)
    }

    /// An error unless it is a real constant.
    pub fn try_sign(&self) -> Result<Ordering> {
        if let Some(sign) = self.evident_sign() {
            return Ok(sign);
        }
        ensure!(self.is_real()?, Type, "{self} is not real, so it has no sign or order");
        if self.vanishes()? {
            return Ok(Ordering::Equal);
        }
        if self.is_evidently_nonnegative() { Ok(Ordering::Greater) } else { self.refine(|z| z.re.sign()) }
    }

    /// The modulus of a constant.
    pub fn abs(&self) -> Result<Expr> {
        if self.is_real()? {
            return Ok(if self.try_sign()?.is_lt() { -self } else { self.clone() });
        }
        let square = (self * self.conjugate()).normal();
        let shows_it_is_real = square.is_evidently_real() || square.is_algebraic_number();
        Ok(if shows_it_is_real { square.sqrt() } else { Call::new(&Absolute, [self.clone()]).expr() })
    }
}

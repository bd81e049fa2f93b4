//! The inverse circular and hyperbolic functions, from their logarithms. Source: DLMF 4.23 and 4.37.

use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary::{log, principal_root};
use std::cmp::Ordering;

pub fn asinh(z: &Complex) -> Option<Complex> {
    if z.re.sign() == Some(Ordering::Less) {
        return Some(asinh(&z.neg())?.neg());
    }
    log(&z.add(&principal_root(&z.pow(2).plus(1), 2)?))
}

pub fn asin(z: &Complex) -> Option<Complex> {
    let value = asinh(&z.times_i())?.times_i().neg();
    let is_real = z.is_real() && z.pow(2).plus(-1).re.sign().is_some_and(Ordering::is_le);
    Some(if is_real { value.re.into() } else { value })
}

pub fn acos(z: &Complex) -> Option<Complex> {
    Some(super::pi(z.precision()).over(2).sub(&asin(z)?))
}

pub fn acosh(z: &Complex) -> Option<Complex> {
    log(&z.add(&principal_root(&z.plus(1), 2)?.mul(&principal_root(&z.plus(-1), 2)?)))
}

pub fn atanh(z: &Complex) -> Option<Complex> {
    Some(log(&z.plus(1))?.sub(&log(&z.neg().plus(1))?).over(2))
}

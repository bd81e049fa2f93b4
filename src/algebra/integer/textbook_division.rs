//! Division of integers as the textbook states it, with its working. The remainder is never negative.
//!
//! Cost: O(n^2) by digits, and O(M(n) log n) by Newton's iteration at full precision. Source: Modern Computer Algebra,
//! 2.4 and 9.1.

use crate::algebra::budget;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::steps::Steps;
use num_traits::{Signed, Zero};

/// One decimal digit of the quotient at a time.
pub fn long_division(a: &Int, b: &Int, steps: Steps) -> (Int, Int) {
    title!(steps, "Long division of {} by {}", &a.abs(), &b.abs());
    let divisor = b.abs();
    let mut q = Int::ZERO;
    let mut r = Int::ZERO;
    for digit in integer::to_decimal(a.magnitude()).bytes() {
        budget::check();
        let brought: Int = r * 10 + (digit - b'0');
        let next: Int = &brought / &divisor;
        q = q * 10 + &next;
        r = &brought - &next * &divisor;
        if !q.is_zero() {
            row!(steps, "brought down" = &brought, "digit" = &next, "subtract" = &(&next * &divisor), "leaves" = &r);
        }
    }
    if a.is_negative() && !r.is_zero() {
        q += 1;
        r = divisor - r;
    }
    (q * a.signum() * b.signum(), r)
}

/// Newton's iteration `y += y*(1 - b*y)` in fixed point, and a last correction.
pub fn newton_division(a: &Int, b: &Int, steps: Steps) -> (Int, Int) {
    let divisor = b.abs();
    let bits = a.bits().max(b.bits()) + 2;
    title!(steps, "Newton's iteration for the reciprocal of {}, scaled by {}", &divisor, Form::from(2).power(bits));
    let mut y = Int::ONE << (bits - divisor.bits());
    show!(steps, "y", &y, "a power of 2 below it");
    while let step = integer::mul(&y, &((Int::ONE << bits) - integer::mul(&divisor, &y))) >> bits
        && step.is_positive()
    {
        y += step;
        show!(steps, "y", &y, "y + y*(1 - {}*y/{}), rounded down", &divisor, Form::from(2).power(bits));
    }
    let estimate = (integer::mul(a, &y) >> bits) * b.signum();
    show!(steps, "estimate", &estimate, "{}*y/{}, which the remainder corrects", a, Form::from(2).power(bits));
    let (correction, r) = integer::div_rem(&(a - integer::mul(&estimate, b)), &divisor);
    (estimate + correction * b.signum(), r)
}

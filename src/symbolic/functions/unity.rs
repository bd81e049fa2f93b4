//! Rational multiples of pi: roots of unity, and their cosines and tangents.

use super::{Conic, Exponential, Part, Trigonometric};
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::factor::cyclotomic::cyclotomic;
use crate::algebra::integer::{Int, Rational, gcd_word};
use crate::algebra::numbers::arithmetic::totient;
use crate::algebra::poly::degree;
use crate::symbolic::scalar::{Atom, Expr};
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// The denominators for which short square roots express the cosine.
const RADICAL_DENOMINATORS: [u32; 9] = [1, 2, 3, 4, 5, 6, 8, 10, 12];

fn has_radicals(q: &Rational) -> bool {
    q.denom().to_u32().is_some_and(|n| RADICAL_DENOMINATORS.contains(&n))
}

/// `(rest, sign)`, where `q - rest` is an integer `k`, `rest` is in `(-1/2, 1/2]`, and `sign` is `(-1)^k`.
fn folded(q: &Rational) -> (Rational, i64) {
    let k = -(&Rational::ratio(1, 2) - q).floor();
    (q - &k.clone().into(), if k.bit(0) { -1 } else { 1 })
}

fn call(part: Part, q: &Rational) -> Expr {
    Trigonometric::new(Conic::Circular, part).as_it_stands(&(Expr::pi() * Expr::from(q.clone())))
}

/// The value of `cos(q*pi)`.
pub fn cosine(q: &Rational) -> Expr {
    let (q, sign) = folded(q);
    let q = q.abs();
    let five = || Expr::from(5).sqrt();
    let complement = &Rational::ratio(1, 2) - &q;
    let value = match (q.numer().to_u32(), q.denom().to_u32()) {
        (_, Some(1)) => Expr::one(),
        (_, Some(2)) => Expr::zero(),
        (_, Some(3)) => Expr::ratio(1, 2),
        (Some(1), Some(5)) => (five() + 1) / 4,
        (Some(2), Some(5)) => (five() - 1) / 4,
        _ if has_radicals(&q) => ((cosine(&(&q + &q)) + 1) / 2).sqrt(),
        _ if (complement.denom(), &complement) < (q.denom(), &q) => call(Part::Sine, &complement),
        _ => call(Part::Cosine, &q),
    };
    value * sign
}

/// The value of `sin(q*pi)`.
pub fn sine(q: &Rational) -> Expr {
    cosine(&(&Rational::ratio(1, 2) - q))
}

/// The value of `tan(q*pi)`.
pub fn tangent(q: &Rational) -> Expr {
    let (rest, _) = folded(q);
    if rest == Rational::ratio(1, 2) {
        raise(error!(Math, "the tangent has a pole at {}", Expr::pi() * Expr::from(q.clone())))
    }
    let value = if has_radicals(&rest) {
        let double = cosine(&(&rest + &rest));
        ((-&double + 1) / (double + 1)).sqrt()
    } else {
        call(Part::Tangent, &rest.abs())
    };
    if rest.is_negative() { -value } else { value }
}

/// The integer `k` for which the angle is within `pi/2` of `k*pi`, if one does for all its values.
pub fn nearest_half_turns(angle: &Expr) -> Option<Int> {
    let shifted = angle / Expr::pi() + Expr::ratio(1, 2);
    if angle.is_constant() {
        return angle.is_evidently_real().then(|| shifted.floor().ok())?;
    }
    let guess = (angle.interval().low.midpoint(angle.interval().high) / std::f64::consts::PI).round();
    let k = (guess.abs() < 1e9).then_some(guess as i64)?;
    [&shifted - k, -shifted + (k + 1)].iter().all(|gap| gap.known_sign().is_some_and(Ordering::is_gt)).then(|| k.into())
}

/// The order of the roots of `f`, if it is a cyclotomic polynomial.
fn cyclotomic_order(f: &[Int]) -> Option<u64> {
    let n = degree(f) as u64;
    let is_plausible = n <= 200 && f[0].is_one() && f.iter().eq(f.iter().rev());
    (n + 1..5 * n).take_while(|_| is_plausible).find(|&m| totient(&m.into()) == n.into() && cyclotomic(m as usize) == f)
}

impl Atom {
    /// For a root of a binomial, or a root of unity: the same number, as a radical times `exp(I*pi*q)`.
    pub fn as_radical(&self) -> Option<Expr> {
        let (roots, index) = self.as_root()?;
        let f = &roots.polynomial;
        let n = roots.degree() as u64;
        // The upper roots have the angles `j*pi/below`, and their real parts rise as `j` falls.
        let (modulus, below, upper): (Expr, u64, Vec<u64>) = if f[1..n as usize].iter().all(Zero::is_zero) {
            let modulus = Expr::from(Rational::new(&f[0].abs(), &f[n as usize])).root(n as u32);
            (modulus, n, (1..n).rev().filter(|j| (j % 2 == 1) == f[0].is_positive()).collect_vec())
        } else {
            let m = cyclotomic_order(f)?;
            (Expr::one(), m, (1..m.div_ceil(2)).rev().filter(|&k| gcd_word(k, m) == 1).map(|k| 2 * k).collect_vec())
        };
        let Some(position) = index.checked_sub(n as usize - 2 * upper.len()) else {
            let is_negative = index == 0 && (n.is_multiple_of(2) || f[0].is_positive());
            return Some(if is_negative { -modulus } else { modulus });
        };
        let j = upper[position / 2] as i64 * if position.is_multiple_of(2) { -1 } else { 1 };
        Some(modulus * Expr::root_of_unity(&Rational::ratio(j, below as i64)))
    }
}

impl Expr {
    /// The value of `exp(I*pi*q)`.
    pub fn root_of_unity(q: &Rational) -> Expr {
        if q.denom().to_u32().is_some_and(|n| 12 % n == 0 && n < 12) {
            return cosine(q) + Expr::imaginary_unit() * sine(q);
        }
        let (rest, sign) = folded(q);
        Exponential::as_it_stands(&rest, &(Expr::imaginary_unit() * Expr::pi())) * sign
    }
}

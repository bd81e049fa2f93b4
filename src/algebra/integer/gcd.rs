//! Greatest common divisors of integers, and what follows from their cofactors.
//!
//! Cost: O(M(n) log n). Source: Modern Computer Algebra, 3.2 and 5.10.

use super::division::div_rem_natural;
use super::half_gcd::{identity, reduce};
use super::odd_word::OddWord;
use super::{Int, Natural, div_rem, exact_quotient, modulo, mul, symmetric};
use crate::algebra::budget;
use crate::algebra::sorting::Arrange;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub fn gcd_word(a: u64, b: u64) -> u64 {
    let (larger, mut smaller) = (a.max(b), a.min(b));
    if smaller == 0 {
        return larger;
    }
    let mut other = larger % smaller;
    if other == 0 {
        return smaller;
    }
    // Stein's algorithm: the difference of two odd numbers loses its twos, and takes the place of the larger.
    let twos = (smaller | other).trailing_zeros();
    smaller >>= smaller.trailing_zeros();
    other >>= other.trailing_zeros();
    while smaller != other {
        let shift = smaller.wrapping_sub(other).trailing_zeros();
        (smaller, other) = (smaller.min(other), smaller.abs_diff(other) >> shift);
    }
    smaller << twos
}

/// It stops at `u64::MAX`.
pub fn lcm_word(a: u64, b: u64) -> u64 {
    (a / gcd_word(a, b)).saturating_mul(b)
}

/// The inverse modulo `m`, or the common factor that prevents it.
pub fn inverse_word(a: u64, m: u64) -> Result<u64, u64> {
    if a == 1 {
        return Ok(1);
    }
    if m % 2 == 1 && a != 0 {
        return OddWord::new(m).invert(a);
    }
    // The cofactors alternate in sign, so their magnitudes add.
    let (mut r0, mut r1, mut v0, mut v1, mut negative) = (m, a, 0u64, 1u64, true);
    while r1 != 0 {
        (r0, r1, v0, v1, negative) = (r1, r0 % r1, v1, v0 + r0 / r1 * v1, !negative);
    }
    if r0 != 1 {
        Err(r0)
    } else if negative {
        Ok(m - v0)
    } else {
        Ok(v0)
    }
}

/// Euclid's algorithm, until the remainders fit one word.
pub fn gcd_of_two_words(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        if let (Ok(a), Ok(b)) = (u64::try_from(a), u64::try_from(b)) {
            return gcd_word(a, b).into();
        }
        (a, b) = (b, a % b);
    }
    a
}

pub fn gcd(a: &Int, b: &Int) -> Int {
    let (large, small) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    match (large.magnitude().to_u64(), small.magnitude().to_u64()) {
        (Some(a), Some(b)) => return gcd_word(a, b).into(),
        (_, Some(0)) => return large.abs(),
        (_, Some(1)) => return Int::one(),
        _ => {}
    }
    if let (Some(a), Some(b)) = (large.magnitude().to_u128(), small.magnitude().to_u128()) {
        return gcd_of_two_words(a, b).into();
    }
    let mut pair = [small.magnitude().clone(), div_rem_natural(large.magnitude(), small.magnitude()).1];
    while !pair[1].is_zero() {
        if let (Some(a), Some(b)) = (pair[0].to_u64(), pair[1].to_u64()) {
            return gcd_word(a, b).into();
        }
        let size = pair[0].bits();
        if size > 128 {
            reduce(&mut pair, if size < 20_000 { 96 } else { size * 2 / 3 }, None);
            pair.arrange_by(|a, b| b.cmp(a));
        }
        pair[0] = div_rem_natural(&pair[0], &pair[1]).1;
        pair.swap(0, 1);
    }
    std::mem::take(&mut pair[0]).into()
}

/// The gcd of `start` and all the values.
pub fn gcd_all<'a>(start: Int, values: impl IntoIterator<Item = &'a Int>) -> Int {
    let mut common = start;
    for value in values {
        if common.is_one() {
            break;
        }
        budget::check();
        common = gcd(&common, value);
    }
    common.abs()
}

pub fn lcm(a: &Int, b: &Int) -> Int {
    if a.is_zero() || b.is_zero() {
        return Int::ZERO;
    }
    if a == b || b.is_one() { a.abs() } else { mul(&exact_quotient(a, &gcd(a, b)), b).abs() }
}

/// Runs Euclid's algorithm on `m >= a >= 0` down to the first remainder at most `bound`.
/// Returns that remainder and the one before, each as `(r, v)` with `r = v*a mod m`.
pub fn remainders_down_to(m: &Natural, a: &Natural, bound: &Natural) -> [(Int, Int); 2] {
    let mut pair = [m.clone(), a.clone()];
    let mut cofactors = identity();
    if m.bits() > 128 {
        reduce(&mut pair, bound.bits().max(96), Some(&mut cofactors));
    }
    let ([r0, r1], [m00, m01, ..]) = (pair, cofactors);
    let mut rows = [(Int::from(r0), -Int::from(m01)), (r1.into(), m00.into())];
    rows.arrange_by(|a, b| b.0.cmp(&a.0));
    while rows[1].0.magnitude() > bound {
        let (q, r) = div_rem(&rows[0].0, &rows[1].0);
        rows[0] = (r, &rows[0].1 - mul(&q, &rows[1].1));
        rows.swap(0, 1);
    }
    rows
}

/// `(g, u, v)` with `u*a + v*b = g >= 0`, and the cofactors of Euclid's algorithm on `abs(a)` and `abs(b)`.
pub fn xgcd(a: &Int, b: &Int) -> (Int, Int, Int) {
    if b.is_zero() {
        return (a.abs(), a.signum(), Int::ZERO);
    }
    let [(g, u), _] =
        remainders_down_to(b.magnitude(), &div_rem_natural(a.magnitude(), b.magnitude()).1, &Natural::ZERO);
    let u = symmetric(&u, &exact_quotient(&b.abs(), &g)) * a.signum();
    let v = exact_quotient(&(&g - mul(&u, a)), b);
    (g, u, v)
}

/// The inverse modulo `m`, or the common factor that prevents it.
pub fn inverse_mod(a: &Int, m: &Int) -> Result<Int, Int> {
    let [(g, u), _] = remainders_down_to(m.magnitude(), modulo(a, m).magnitude(), &Natural::ZERO);
    if g.is_one() { Ok(modulo(&u, m)) } else { Err(g) }
}

#[cfg(test)]
mod tests {
    use crate::algebra::euclid::classical;
    use crate::algebra::integer::{self, Int};
    use crate::algebra::ring::Integers;
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::integer;
    use fastrand::Rng;
    use num_traits::Signed;

    #[test]
    fn integer_cofactors_are_those_of_euclid() {
        let mut random = Rng::with_seed(5);
        let small = (0..20).flat_map(|a| (1..20).map(move |b| (Int::from(a), Int::from(b))));
        for (a, b) in
            small.chain((0..40).map(|k| (integer(&mut random, 20 * k).abs(), integer(&mut random, 400).abs() + 1)))
        {
            assert_eq!(<[Int; 3]>::from(integer::xgcd(&a, &b)), classical::extended(&Integers, &a, &b, Steps::OFF));
        }
    }
}

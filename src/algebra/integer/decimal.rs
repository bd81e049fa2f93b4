//! Reading and printing integers by halves, in O(M(n) log n).
//!
//! Source: Brent and Zimmermann, Modern Computer Arithmetic, 1.7.

use super::Natural;
use super::division::div_rem_natural;
use super::product::mul_natural;
use super::reciprocal::Divisor;
use crate::algebra::parallel;

/// Digits that the quadratic methods handle faster.
const BLOCK: usize = 2000;

/// `10^(BLOCK*2^k)` for each `k` with `BLOCK*2^k < digits`.
fn powers_of_ten(digits: usize) -> Vec<Natural> {
    let mut powers: Vec<Natural> = Vec::new();
    while BLOCK << powers.len() < digits {
        powers
            .push(powers.last().map_or_else(|| Natural::from(10u32).pow(BLOCK as u32), |last| mul_natural(last, last)));
    }
    powers
}

/// The number that a string of ASCII digits spells.
pub fn from_decimal(digits: &str) -> Natural {
    fn read(digits: &str, powers: &[Natural]) -> Natural {
        let Some((power, lower)) = powers.split_last() else { return digits.parse().expect("only digits are passed") };
        match digits.len().saturating_sub(BLOCK << lower.len()) {
            0 => read(digits, lower),
            cut => mul_natural(&read(&digits[..cut], lower), power) + read(&digits[cut..], lower),
        }
    }
    digits.parse::<u64>().map_or_else(|_| read(digits, &powers_of_ten(digits.len())), Natural::from)
}

pub fn to_decimal(n: &Natural) -> String {
    fn write(n: &Natural, powers: &[Natural], divisors: &[Divisor]) -> String {
        let Some((power, lower)) = powers.split_last() else { return n.to_string() };
        if n < power {
            return write(n, lower, divisors);
        }
        let (q, r) =
            divisors.get(lower.len()).map_or_else(|| div_rem_natural(n, power), |reciprocal| reciprocal.div_rem(n));
        let (high, low) =
            parallel::join(n.bits() as usize / 4, || write(&q, lower, divisors), || write(&r, lower, divisors));
        high + &"0".repeat((BLOCK << lower.len()) - low.len()) + &low
    }
    let powers = powers_of_ten((n.bits() as f64 * std::f64::consts::LOG10_2) as usize + 1);
    // The two highest powers divide too seldom to keep their reciprocals.
    let reused = &powers[..powers.len().saturating_sub(2)];
    write(n, &powers, &reused.iter().map(|power| Divisor::new(power, power.bits())).collect::<Vec<_>>())
}

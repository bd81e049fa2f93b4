//! Reading and printing integers by halves, in O(M(n) log n) and O(M(n) log^2 n).
//!
//! Source: Brent and Zimmermann, Modern Computer Arithmetic, 1.7.

use super::Natural;
use super::division::div_rem_natural;
use super::product::mul_natural;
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

/// For ASCII digits.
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
    fn write(n: &Natural, powers: &[Natural]) -> String {
        let Some((power, lower)) = powers.split_last() else { return n.to_string() };
        if n < power {
            return write(n, lower);
        }
        let (q, r) = div_rem_natural(n, power);
        let (high, low) = parallel::join(n.bits() as usize / 4, || write(&q, lower), || write(&r, lower));
        high + &"0".repeat((BLOCK << lower.len()) - low.len()) + &low
    }
    write(n, &powers_of_ten((n.bits() as f64 * std::f64::consts::LOG10_2) as usize + 1))
}

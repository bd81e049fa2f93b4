//! Big integers and rationals: the algorithms that `num-bigint` lacks or has only in quadratic form.

mod decimal;
mod division;
mod gcd;
mod half_gcd;
pub mod limbs;
mod odd_word;
mod power;
mod primes;
mod product;
mod rational;
mod reciprocal;
mod reconstruction;
pub mod textbook_division;

pub use decimal::{from_decimal, to_decimal};
pub use division::{div_rem, divide, exact_quotient, modulo, symmetric};
pub use gcd::{gcd, gcd_all, gcd_of_two_words, gcd_word, inverse_mod, inverse_word, lcm, lcm_word, xgcd};
pub use odd_word::OddWord;
pub use power::power_mod;
pub use primes::{is_prime, is_prime_word, is_strong_lucas_prime, jacobi, next_prime, small_primes, transform_primes};
pub use product::{matrix_product, mul, mul_limbs, pow, product};
pub use rational::Rational;
pub use reconstruction::{Fractions, bounded_fractions, rational_reconstruction, short_fractions};

pub type Int = num_bigint::BigInt;
pub type Natural = num_bigint::BigUint;

/// `log2(abs(n))`, and 0 for 0.
pub fn log2(n: &Int) -> f64 {
    let shift = n.bits().saturating_sub(63);
    (limbs::leading(n.magnitude(), shift).max(1) as f64).log2() + shift as f64
}

/// The size in bits of the largest of these.
pub fn height(values: &[Int]) -> u64 {
    values.iter().map(Int::bits).max().unwrap_or(0)
}

/// An upper bound on `log2` of the Euclidean norm.
pub fn norm_bits<'a>(values: impl IntoIterator<Item = &'a Int>) -> f64 {
    // The sum of the squares is `sum*4^scale`.
    let (mut sum, mut scale) = (0.0, 0);
    for n in values {
        let shift = n.bits().saturating_sub(63);
        if shift > scale {
            sum *= (-2.0 * (shift - scale) as f64).exp2();
            scale = shift;
        }
        sum += (limbs::leading(n.magnitude(), scale) as f64).powi(2);
    }
    sum.max(1.0).log2() / 2.0 + scale as f64 + 1e-6
}

pub fn factorial(n: u64) -> Int {
    super::budget::admit_bits(n as f64 * (n as f64 + 1.0).log2());
    range_product(1, n)
}

fn range_product(first: u64, last: u64) -> Int {
    if last < first + 16 {
        return (first..=last).map(Int::from).product();
    }
    let middle = first.midpoint(last);
    mul(&range_product(first, middle), &range_product(middle + 1, last))
}

/// The floor of the square root, by one Newton step from the root of the top half.
pub fn sqrt(n: &Int) -> Int {
    if n.bits() < 4000 {
        return n.sqrt();
    }
    let shift = n.bits() / 4 - 2;
    let estimate = (sqrt(&(n >> (2 * shift))) + 1) << shift;
    let mut root: Int = (div_rem(n, &estimate).0 + estimate) >> 1u8;
    while mul(&root, &root) > *n {
        root -= 1;
    }
    root
}

#[cfg(test)]
mod tests {
    use crate::algebra::integer::{self};
    use crate::algebra::testing::integer;
    use fastrand::Rng;
    use num_integer::Integer;
    use num_traits::Signed;

    #[test]
    fn large_integers_match_num_bigint() {
        let mut random = Rng::with_seed(3);
        for bits in [1, 63, 64, 65, 128, 130, 700, 6_900, 7_200, 12_700, 13_000, 30_000, 61_000] {
            for _ in 0..4 {
                let a = integer(&mut random, 2 * bits + 7);
                let b = integer(&mut random, bits).abs() + 1;
                assert_eq!(integer::mul(&a, &b), &a * &b);
                assert_eq!(integer::div_rem(&a, &b), a.div_mod_floor(&b));
                assert_eq!(integer::to_decimal(a.magnitude()), a.magnitude().to_string());
                assert_eq!(&integer::from_decimal(&a.magnitude().to_string()), a.magnitude());
                assert_eq!(integer::sqrt(&b), b.sqrt());
                let common = integer(&mut random, bits / 2 + 1).abs() + 1;
                let (a, b) = (a * &common, b * &common);
                let (g, u, v) = integer::xgcd(&a, &b);
                assert!(u * &a + v * &b == g && a.is_multiple_of(&g) && b.is_multiple_of(&g));
                assert_eq!(integer::gcd(&a, &b), g);
            }
        }
    }
}

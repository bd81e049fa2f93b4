//! Primality as it is taught: trial division, then the strong test of Miller and Rabin.
//!
//! Cost: O(n) products modulo a number of n bits for each base. Source: Modern Computer Algebra, 18.3; Sorenson and
//! Webster, Strong pseudoprimes to twelve prime bases, 2017.

use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int, small_primes};
use crate::algebra::ring::{BigModulus, Ring};
use crate::algebra::steps::Steps;
use num_traits::{One, Zero};

const LARGEST_TRIAL: u64 = 100;
/// The first twelve primes expose every composite of one word.
const WORD_BASES: usize = 12;

/// `None` if the small primes leave it open.
fn by_trial_division(n: &Int, steps: Steps) -> Option<bool> {
    title!(steps, "Trial division of n = {}", n);
    let trials = small_primes().take_while(|&p| p < LARGEST_TRIAL && Int::from(p * p) <= *n);
    let mut primes = Vec::new();
    for p in trials {
        primes.push(p);
        if (n % p).is_zero() {
            break;
        }
    }
    show!(steps, "primes", Form::list(primes.iter().copied()));
    show!(steps, "remainders", Form::list(primes.iter().map(|&p| Form::from(&(n % p)))), "of n by each");
    if let Some(&p) = primes.last().filter(|&&p| (n % p).is_zero()) {
        remark!(steps, "{}, so it is not prime.", Form::symbol("n").equals(Form::from(p).times((&(n / p)).into())));
        return Some(false);
    }
    let is_settled = *n < (LARGEST_TRIAL * LARGEST_TRIAL).into();
    if is_settled {
        remark!(steps, "No prime up to its square root divides n, so it is prime.");
    }
    is_settled.then_some(true)
}

fn by_strong_tests(n: &Int, steps: Steps) -> bool {
    let ring = BigModulus { m: n.clone() };
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let d = &minus_one >> twos;
    title!(steps, "The test of Miller and Rabin");
    show!(steps, "s", twos);
    show!(steps, "d", &d, "n - 1 = 2^s*d");
    remark!(steps, "Modulo a prime, a^d is 1, or -1 is among its first s - 1 squares or is a^d itself.");
    let is_word = n.bits() <= 64;
    for base in small_primes().take(if is_word { WORD_BASES } else { 1 }) {
        let mut squares = vec![integer::power_mod(&base.into(), &d, n)];
        while let Some(last) = squares.last().filter(|&last| !last.is_one() && *last != minus_one)
            && (squares.len() as u64) < twos
        {
            squares.push(ring.mul(last, last));
        }
        let passes = squares[0].is_one() || squares.contains(&minus_one);
        let verdict = if passes { "passes" } else { "fails" };
        row!(steps, "a" = base, "a^d and its squares" = Form::list(&ring.symmetric(&squares)), "verdict" = verdict);
        if !passes {
            remark!(steps, "So n is not prime.");
            return false;
        }
    }
    if is_word {
        remark!(steps, "No composite below 2^64 passes for all these bases, so n is prime.");
        return true;
    }
    let passes = integer::is_strong_lucas_prime(n);
    let ending = if passes { "passes too. No composite is known to pass both" } else { "fails, so n is not prime" };
    remark!(steps, "The strong Lucas test {}.", ending);
    passes
}

pub fn test(n: &Int, steps: Steps) -> bool {
    if !steps.on() {
        return integer::is_prime(n);
    }
    if *n < 2.into() {
        remark!(steps, "A prime is above 1.");
        return false;
    }
    by_trial_division(n, steps).unwrap_or_else(|| by_strong_tests(n, steps))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::steps::Log;

    #[test]
    fn the_working_agrees_with_the_fast_test() {
        let pseudoprimes = [3_215_031_751, 3_825_123_056_546_413_051, 101 * 101];
        let large = (0..60).map(|k| (Int::ONE << 64u8) + k);
        for n in (-2..11_000i64).chain(pseudoprimes).map(Int::from).chain(large) {
            assert_eq!(test(&n, Steps::to(&Log::silent())), integer::is_prime(&n), "{n}");
        }
    }
}

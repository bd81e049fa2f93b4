//! Powers of sparse polynomials over Z.
//!
//! Cost: for few terms, about that of writing the result. Source: Fateman, On the computation of powers of sparse
//! polynomials, 1974.

use super::sparse::{Sparse, Sparses};
use crate::algebra::integer::Int;
use crate::algebra::ring::{Integers, Ring};

/// The monomials of degree at most `degree` in `count` variables.
pub fn simplex(count: usize, degree: f64) -> f64 {
    (1..=count).fold(1.0, |size, i| size * (degree + i as f64) / i as f64)
}

/// A bound on the terms of `a^k`.
fn terms_of_power(a: &Sparse<Int>, k: usize) -> f64 {
    let in_a_box: f64 = a.degrees().iter().map(|&degree| f64::from(degree) * k as f64 + 1.0).product();
    simplex(a.len() - 1, k as f64).min(in_a_box).min(simplex(a.variables().len(), (a.total_degree() * k) as f64))
}

/// Newton's binomial formula, on the first term and the rest.
fn by_binomials(ring: &Sparses<Integers>, first: &Sparse<Int>, rest: &Sparse<Int>, k: usize) -> Sparse<Int> {
    let mut binomial = Int::ONE;
    let mut weights = ring.powers(first, k + 1);
    for (j, weight) in weights.iter_mut().enumerate() {
        weight.coefficients[0] *= &binomial;
        binomial = binomial * (k - j) / (j + 1);
    }
    let powers = ring.powers(rest, k + 1);
    ring.sum_of_products(&weights.iter().rev().zip(&powers).map(|(a, b)| (1, a, b)).collect::<Vec<_>>())
}

pub fn power(a: &Sparse<Int>, k: usize) -> Sparse<Int> {
    /// Beside a product of words, writing a term costs about this much.
    const WRITING: f64 = 100.0;
    let ring = Sparses::new(Integers, a.arity);
    if a.len() < 2 || k < 4 {
        return ring.pow(a, k);
    }
    let first = Sparse::term(a.monomial(0), a.coefficients[0].clone());
    let rest = ring.sub(a, &first);
    let written = terms_of_power(&rest, k) * (k as f64 / rest.len().min(a.arity + 1) as f64 + 1.0);
    let in_a_box: f64 = a.degrees().iter().map(|&degree| f64::from(degree) * k as f64 + 1.0).product();
    let by_squaring = terms_of_power(a, k / 2).powi(2).min(3.0 * WRITING * in_a_box) + WRITING * terms_of_power(a, k);
    let is_cheaper = written * (rest.len() as f64 + 2.0 * WRITING) < 2.0 * by_squaring;
    if is_cheaper { by_binomials(&ring, &first, &rest, k) } else { ring.pow(a, k) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_give_the_repeated_product() {
        let mut random = fastrand::Rng::with_seed(2);
        for (arity, degree, terms, k) in [(2, 9, 2, 30), (4, 1, 5, 12), (3, 50, 4, 9), (2, 2, 9, 20)] {
            let a = crate::algebra::testing::sparse(&mut random, arity, degree, terms, 9);
            assert_eq!(Some(power(&a, k)), Sparses::new(Integers, arity).powers(&a, k + 1).pop());
        }
    }
}

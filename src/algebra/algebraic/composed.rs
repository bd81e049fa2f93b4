//! Polynomials whose roots are sums, products or images of given roots, through power sums of the roots.
//! The field has characteristic 0, or above the degree of the result.
//!
//! Cost: O(M(D)) for a result of degree D, once the power sums are known. Source: Bostan, Flajolet, Salvy and Schost,
//! Fast computation of special resultants, 2006.

use crate::algebra::budget::{Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Sum,
    Difference,
    Product,
}

/// The sums of the k-th powers of the roots, for `k < count`.
pub fn power_sums<R: Ring>(polys: &Polys<R>, f: &[R::E], count: usize) -> Vec<R::E> {
    Limit::Degree.admit(count);
    let derivative = polys.padded(&polys.derivative(f), degree(f));
    polys.padded(&polys.series_quotient(&polys.reversed(&derivative), &polys.reversed(f), count, Steps::OFF), count)
}

/// The monic polynomial of degree `sums.len() - 1` with these power sums, by Newton's identities.
pub fn from_power_sums<R: Ring>(polys: &Polys<R>, sums: &[R::E]) -> Poly<R> {
    let ring = &polys.base;
    let n = degree(sums);
    let mut f = polys.monomial(ring.one(), n);
    for k in 1..=n {
        f[n - k] = ring.div(&ring.dot(&f[n - k + 1..], &sums[1..]), &ring.small(-(k as i64)));
    }
    f
}

pub fn by_newton_sums<R: Ring>(polys: &Polys<R>, f: &[R::E], g: &[R::E], operation: Operation) -> Poly<R> {
    let ring = &polys.base;
    let count = degree(f) * degree(g) + 1;
    let (a, b) = (power_sums(polys, f, count), power_sums(polys, g, count));
    let termwise = |a: &[R::E], b: &[R::E]| a.iter().zip(b).checked().map(|(a, b)| ring.mul(a, b)).collect_vec();
    if operation == Operation::Product {
        return from_power_sums(polys, &termwise(&a, &b));
    }
    // Exponential generating series multiply. Scaling them by (count - 1)! keeps integers integral.
    let mut weights = vec![ring.one(); count];
    (1..count).rev().checked().for_each(|k| weights[k - 1] = ring.mul(&weights[k], &ring.small(k as i64)));
    let b: Vec<R::E> = b
        .into_iter()
        .enumerate()
        .map(|(k, c)| ring.negated_if(operation == Operation::Difference && k % 2 == 1, c))
        .collect_vec();
    let product = polys.padded(
        &polys.mul_low(&polys.trimmed(termwise(&a, &weights)), &polys.trimmed(termwise(&b, &weights)), count),
        count,
    );
    from_power_sums(
        polys,
        &product
            .iter()
            .zip(&weights)
            .checked()
            .map(|(c, weight)| ring.div(c, &ring.mul(weight, &weights[0])))
            .collect_vec(),
    )
}

/// The monic polynomial whose roots are `g(a)` for the roots `a` of `f`, from the traces of the powers of `g`.
pub fn root_image<R: Ring>(polys: &Polys<R>, f: &[R::E], g: &[R::E]) -> Poly<R> {
    let residues = Residues::new(polys, f);
    let traces = power_sums(polys, f, degree(f));
    let powers = residues.powers(&residues.reduce(g.to_vec()), f.len());
    from_power_sums(polys, &powers.iter().map(|power| polys.base.dot(power, &traces)).collect_vec())
}

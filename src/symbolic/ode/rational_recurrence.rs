//! A recurrence over Q, run in integers.
//!
//! The last few terms share one denominator. All its primes divide the small leading coefficients, so a term is
//! reduced by gcds with the product of those primes, which is far shorter than the term.

use super::operator::Operator;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational, exact_quotient, gcd, gcd_all};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Integers, Rationals, Ring};
use crate::symbolic::scalar::Expr;
use num_traits::{One, Zero};

/// The fraction in lowest terms and the factor that was cancelled, given a multiple of the primes of its denominator.
fn cancelled(mut numerator: Int, mut denominator: Int, primes: &Int) -> (Rational, Int) {
    if numerator.is_zero() {
        return (0.into(), Int::ONE);
    }
    let mut common = Int::ONE;
    let mut suspects = gcd(&numerator, primes);
    while let more = gcd(&denominator, &suspects)
        && !more.is_one()
    {
        (numerator, denominator) = (numerator / &more, denominator / &more);
        suspects = gcd(&numerator, &more.pow(4));
        common *= more;
    }
    (Rational::from_coprime(numerator, denominator), common)
}

/// Given the last coefficients before that of `x^(exponent + first)`, the following ones up to `count` in all.
/// It stops early at a root of the indicial polynomial, and at once if anything is not rational.
pub(super) fn further_terms(
    operator: &Operator,
    exponent: &Expr,
    last: &[Expr],
    first: usize,
    count: usize,
) -> Vec<Expr> {
    let rationals = |exprs: &[Expr]| exprs.iter().map(|c| c.as_rational().cloned()).collect_some();
    let parts: Option<Vec<Vec<Rational>>> = operator.parts.iter().map(|part| rationals(part)).collect_some();
    let (Some(parts), Some(exponent), Some(last)) = (parts, exponent.as_rational(), rationals(last)) else {
        return Vec::new();
    };
    let shifted = |(j, part): (i64, &Vec<Rational>)| {
        Polys::new(Rationals)
            .padded(&Polys::new(Rationals).translated(part, &(exponent - &j.into())), operator.order + 1)
    };
    let (parts, _) = Rational::common_denominator(&(0..).zip(&parts).flat_map(shifted).collect_vec());
    let (mut window, mut denominator) = Rational::common_denominator(&last);
    let mut primes = denominator.clone();
    let mut terms = Vec::new();
    window.reverse();
    window.resize(operator.parts.len() - 1, Int::ZERO);
    for n in first..count {
        budget::progress("terms", n, count);
        let weights: Vec<Int> = parts.chunks(operator.order + 1).map(|part| ZX.evaluate(part, &n.into())).collect_vec();
        if weights[0].is_zero() {
            break;
        }
        let numerator = -Integers.dot(&weights[1..], &window);
        let shared = gcd(&numerator, &weights[0]);
        let numerator = exact_quotient(&numerator, &shared);
        let lead = &weights[0] / shared;
        window.iter_mut().chain([&mut denominator]).for_each(|value| *value *= &lead);
        // Each prime once is enough, and keeps the product short.
        let mut fresh = lead;
        while let known = gcd(&fresh, &primes)
            && !known.is_one()
        {
            fresh /= gcd(&fresh, &known.pow(16));
        }
        primes *= fresh;
        let (term, common) = cancelled(numerator.clone(), denominator.clone(), &primes);
        terms.push(term.into());
        window.insert(0, numerator);
        window.pop();
        let content = gcd_all(common, &window);
        window
            .iter_mut()
            .chain([&mut denominator])
            .filter(|_| !content.is_one())
            .for_each(|value| *value = exact_quotient(value, &content));
    }
    terms
}

//! Division by several polynomials, over any field.
//!
//! Cost: a subtraction for each term of the quotients. Source: Cox, Little and O'Shea, Ideals, Varieties, and
//! Algorithms, 2.3.

use super::order::{Ordered, divides, quotient};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::poly::sparse_product::exponent_sum;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use std::collections::BTreeMap;

/// The subtractions after which the length of a division is forecast.
const LONG_DIVISION: usize = 128;

pub struct Division<E> {
    pub quotients: Vec<Sparse<E>>,
    pub remainder: Sparse<E>,
}

impl<R: Ring> Ordered<R> {
    /// Always by the first divisor that applies. None of them is 0.
    pub fn divide(&self, f: &Sparse<R::E>, divisors: &[Sparse<R::E>], steps: Steps) -> Division<R::E> {
        let (ring, field) = (&self.ring, &self.ring.base);
        let leads: Vec<Vec<u32>> = divisors.iter().map(|g| self.lead(g)).collect_vec();
        let mut division = Division { quotients: vec![ring.zero(); divisors.len()], remainder: ring.zero() };
        let mut left: BTreeMap<Vec<u32>, R::E> = f.terms().map(|(key, c)| (key.to_vec(), c.clone())).collect();
        let (mut subtractions, mut drift) = (0, None);
        while let Some((key, c)) = left.pop_last() {
            budget::check();
            if field.is_zero(&c) {
                continue;
            }
            let exponents = self.order.exponents(&key);
            let lead = Sparse::term(&key, c.clone());
            let (divisor, term) = match leads.iter().position(|lead| divides(lead, &exponents)) {
                Some(i) => {
                    let shift = quotient(&key, divisors[i].monomial(0));
                    let factor = field.div(&c, &divisors[i].coefficients[0]);
                    let opposite = field.neg(&factor);
                    for (exponents, c) in divisors[i].terms().skip(1) {
                        let key = exponents.iter().zip(&shift).map(|(&a, &b)| exponent_sum([a, b])).collect_vec();
                        field.add_product(left.entry(key).or_insert_with(|| field.zero()), &opposite, c);
                    }
                    division.quotients[i].push(&shift, factor.clone());
                    Limit::Terms.admit(division.quotients[i].len());
                    subtractions += 1;
                    if subtractions >= LONG_DIVISION {
                        let drift = drift.get_or_insert_with(|| self.drift(divisors.iter().chain([f])));
                        Limit::Terms.admit(drift.after(&exponents) / divisors.len());
                    }
                    (Some(i), Sparse::term(&shift, factor))
                }
                None => {
                    division.remainder.push(&key, c);
                    (None, lead.clone())
                }
            };
            row!(
                steps,
                "leading term" = self.form(&lead),
                "goes to" = divisor.map_or("the remainder".into(), |i| Form::symbol(format!("q{}", i + 1))),
                "as" = self.form(&term),
                "left" = self.form(&self.of_terms(left.iter().map(|(key, c)| (self.order.exponents(key), c.clone()))))
            );
        }
        division
    }

    pub fn remainder(&self, f: &Sparse<R::E>, divisors: &[Sparse<R::E>]) -> Sparse<R::E> {
        self.divide(f, divisors, Steps::OFF).remainder
    }
}

//! Monomial orders, and polynomials whose terms are sorted by one.
//!
//! A monomial is stored as a key that is linear in its exponents, and whose lexicographic order is the wanted one. So
//! the arithmetic of sparse polynomials serves every order.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::sparse_product::exponent_sum;
use crate::algebra::ring::Ring;

#[derive(Clone, PartialEq)]
pub enum Order {
    Lex,
    Grlex,
    Grevlex,
    /// By the degree in this many first variables, then as `Grevlex`.
    Eliminating(usize),
    /// By total degree, then by another order on all variables but the last.
    Homogeneous(Box<Order>),
}

impl Order {
    pub fn is_graded(&self) -> bool {
        !matches!(self, Order::Lex | Order::Eliminating(_))
    }

    pub fn key(&self, exponents: &[u32]) -> Vec<u32> {
        let degree = |count: usize| exponent_sum(exponents[..count].iter().copied());
        let all = exponents.len();
        match self {
            Order::Lex => exponents.to_vec(),
            Order::Grlex => [&[degree(all)], exponents].concat(),
            Order::Grevlex => (1..=all).rev().map(degree).collect_vec(),
            Order::Eliminating(count) => [vec![degree(*count)], Order::Grevlex.key(exponents)].concat(),
            Order::Homogeneous(inner) => [vec![degree(all)], inner.key(&exponents[..all - 1])].concat(),
        }
    }

    pub fn exponents(&self, key: &[u32]) -> Vec<u32> {
        match self {
            Order::Lex => key.to_vec(),
            Order::Grlex => key[1..].to_vec(),
            Order::Grevlex => (0..key.len()).rev().map(|i| key[i] - key.get(i + 1).unwrap_or(&0)).collect_vec(),
            Order::Eliminating(_) => Order::Grevlex.exponents(&key[1..]),
            Order::Homogeneous(inner) => {
                let mut exponents = inner.exponents(&key[1..]);
                exponents.push(key[0] - exponents.iter().sum::<u32>());
                exponents
            }
        }
    }
}

pub fn total_degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn are_coprime(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| *a.min(b) == 0)
}

/// Of exponents, or of keys.
pub fn quotient(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| a - b).collect_vec()
}

pub fn lcm(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect_vec()
}

/// Polynomials in keys, with their leading terms first.
#[derive(Clone)]
pub struct Ordered<R> {
    pub ring: Sparses<R>,
    pub order: Order,
    pub variables: usize,
    /// The names of the variables, which only a working needs.
    pub names: Vec<Form>,
}

impl<R: Ring> Ordered<R> {
    pub fn new(field: R, order: Order, variables: usize) -> Self {
        Ordered { ring: Sparses::new(field, order.key(&vec![0; variables]).len()), order, variables, names: Vec::new() }
    }

    pub fn over<S: Ring>(&self, field: S) -> Ordered<S> {
        Ordered::new(field, self.order.clone(), self.variables)
    }

    pub fn with_order(&self, order: Order) -> Self {
        Ordered { names: self.names.clone(), ..Ordered::new(self.ring.base.clone(), order, self.variables) }
    }

    /// From exponents and coefficients in any order.
    pub fn of_terms(&self, terms: impl IntoIterator<Item = (Vec<u32>, R::E)>) -> Sparse<R::E> {
        let mut f = self.ring.zero();
        terms.into_iter().for_each(|(exponents, c)| f.push(&self.order.key(&exponents), c));
        self.ring.normalised(f)
    }

    pub fn terms<'a>(&'a self, f: &'a Sparse<R::E>) -> impl Iterator<Item = (Vec<u32>, R::E)> + 'a {
        f.terms().map(|(key, c)| (self.order.exponents(key), c.clone()))
    }

    /// The same polynomials, from another order.
    pub fn reordered(&self, from: &Self, polynomials: &[Sparse<R::E>]) -> Vec<Sparse<R::E>> {
        polynomials.iter().map(|f| self.of_terms(from.terms(f))).collect_vec()
    }

    /// The exponents of its leading monomial.
    pub fn lead(&self, f: &Sparse<R::E>) -> Vec<u32> {
        self.order.exponents(f.monomial(0))
    }

    pub fn monic(&self, f: &Sparse<R::E>) -> Sparse<R::E> {
        self.ring.scale(f, &self.ring.base.inv(&f.coefficients[0]))
    }

    pub fn monomial_form(&self, exponents: &[u32]) -> Form {
        Form::product(self.names.iter().zip(exponents).filter(|(_, e)| **e > 0).map(|(name, &e)| name.clone().power(e)))
    }

    pub fn form(&self, f: &Sparse<R::E>) -> Form {
        Form::sum(self.terms(f).map(|(exponents, c)| self.ring.base.form(&c).times(self.monomial_form(&exponents))))
    }

    /// Of the zeros of a basis; -1 if there is none. It is the most variables that no leading monomial lies in.
    pub fn dimension(&self, basis: &[Sparse<R::E>]) -> i64 {
        /// The fewest further variables that meet every support, if that is below `best`.
        fn cover(supports: &[Vec<usize>], best: usize) -> usize {
            budget::check();
            let Some(shortest) = supports.iter().min_by_key(|support| support.len()) else { return 0 };
            shortest.iter().fold(best, |best, variable| {
                let others: Vec<_> =
                    supports.iter().filter(|support| !support.contains(variable)).cloned().collect_vec();
                if best == 0 { 0 } else { best.min(1 + cover(&others, best - 1)) }
            })
        }
        let support =
            |f: &Sparse<R::E>| self.lead(f).iter().enumerate().filter(|(_, e)| **e > 0).map(|(i, _)| i).collect_vec();
        let mut supports: Vec<Vec<usize>> = basis.iter().map(support).collect_vec();
        supports.sort();
        supports.dedup();
        self.variables as i64 - cover(&supports, self.variables + 1) as i64
    }
}

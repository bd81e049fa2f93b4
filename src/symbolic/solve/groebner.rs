//! Buchberger's algorithm in the graded reverse lexicographic order, for systems that resultants would swell.
//!
//! A monomial is stored as the sums `e1 + ... + en, e1 + ... + e(n-1), ..., e1`, whose lexicographic order that is.
//! Before them stands its degree in the unknowns that are to be eliminated.
//!
//! Cost: doubly exponential in the number of unknowns at worst. Source: Cox, Little and O'Shea, Ideals, Varieties, and
//! Algorithms, 2.7 and 3.1.

use crate::algebra::budget;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Ring;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol};
use std::collections::BTreeSet;

type Exponents = Vec<u32>;

fn encode(exponents: &[u32], eliminated: usize) -> Exponents {
    let lengths = std::iter::once(eliminated).chain((1..=exponents.len()).rev());
    lengths.map(|k| exponents[..k].iter().sum()).collect()
}

fn decode(sums: &[u32]) -> Vec<u32> {
    (1..sums.len()).rev().map(|i| sums[i] - sums.get(i + 1).unwrap_or(&0)).collect()
}

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub struct Ideal<R: Coefficients> {
    ring: Sparses<R>,
    unknowns: Vec<Symbol>,
    eliminated: usize,
    /// Monic, each with the exponents of its leading monomial.
    basis: Vec<(Sparse<R::E>, Vec<u32>)>,
    /// The leading coefficients that were divided by.
    pub divisors: Vec<Expr>,
}

impl<R: Coefficients> Ideal<R> {
    /// The first `eliminated` unknowns are greater than all the others. `None` if the basis passes `most_terms` in all.
    pub fn new(
        field: R,
        equations: &[Expr],
        unknowns: &[Symbol],
        eliminated: usize,
        most_terms: usize,
    ) -> Option<Self> {
        let mut ideal = Ideal {
            ring: Sparses::new(field, unknowns.len() + 1),
            eliminated,
            unknowns: unknowns.to_vec(),
            basis: Vec::new(),
            divisors: Vec::new(),
        };
        let mut pairs: BTreeSet<(Exponents, usize, usize)> = BTreeSet::new();
        let mut inputs: Vec<_> = equations.iter().rev().map(|f| ideal.import(f)).collect();
        while let Some(f) = inputs.pop().or_else(|| ideal.next_s_polynomial(&mut pairs)) {
            budget::progress("pairs left", pairs.len(), 0);
            let f = ideal.normal_form(f);
            let Some(lc) = f.coefficients.first() else { continue };
            ideal.divisors.push(ideal.ring.base.expr(lc));
            ideal.basis.push((ideal.ring.scale(&f, &ideal.ring.base.inv(lc)), decode(f.monomial(0))));
            let last = ideal.basis.len() - 1;
            pairs.extend((0..last).map(|i| (encode(&ideal.lcm(i, last), eliminated), i, last)));
            if ideal.basis.iter().map(|(f, _)| f.len()).sum::<usize>() > most_terms {
                return None;
            }
        }
        Some(ideal)
    }

    fn lcm(&self, i: usize, j: usize) -> Vec<u32> {
        self.basis[i].1.iter().zip(&self.basis[j].1).map(|(a, b)| *a.max(b)).collect()
    }

    /// The multiple of basis element `i` with this leading term.
    fn multiple(&self, i: usize, monomial: &[u32], c: R::E) -> Sparse<R::E> {
        let f = &self.basis[i].0;
        self.ring.mul(&Sparse::term(&monomial.iter().zip(f.monomial(0)).map(|(a, b)| a - b).collect::<Vec<_>>(), c), f)
    }

    /// Skips the pairs that Buchberger's two criteria show to be useless.
    fn next_s_polynomial(&self, pairs: &mut BTreeSet<(Exponents, usize, usize)>) -> Option<Sparse<R::E>> {
        loop {
            let (monomial, i, j) = pairs.pop_first()?;
            let lcm = self.lcm(i, j);
            let is_done =
                |a: usize, b: usize| !pairs.contains(&(encode(&self.lcm(a, b), self.eliminated), a.min(b), a.max(b)));
            let are_coprime = self.basis[i].1.iter().zip(&self.basis[j].1).all(|(a, b)| *a.min(b) == 0);
            if are_coprime
                || (0..self.basis.len())
                    .any(|k| k != i && k != j && divides(&self.basis[k].1, &lcm) && is_done(i, k) && is_done(j, k))
            {
                continue;
            }
            return Some(self.ring.sub(
                &self.multiple(i, &monomial, self.ring.base.one()),
                &self.multiple(j, &monomial, self.ring.base.one()),
            ));
        }
    }

    pub fn import(&self, f: &Expr) -> Sparse<R::E> {
        let split = |terms: Vec<(Vec<u32>, Expr)>, &x: &Symbol| {
            terms
                .iter()
                .flat_map(|(exponents, c)| {
                    c.collected(x).into_iter().map(move |(e, c)| ([&exponents[..], &[e]].concat(), c))
                })
                .collect()
        };
        let mut all = self.ring.zero();
        for (exponents, c) in self.unknowns.iter().fold(vec![(Vec::new(), f.clone())], split) {
            all.push(&encode(&exponents, self.eliminated), self.ring.base.element(&c));
        }
        self.ring.normalised(all)
    }

    pub fn normal_form(&self, mut f: Sparse<R::E>) -> Sparse<R::E> {
        let mut settled = 0;
        while settled < f.len() {
            budget::check();
            let exponents = decode(f.monomial(settled));
            match (0..self.basis.len())
                .filter(|&i| divides(&self.basis[i].1, &exponents))
                .min_by_key(|&i| self.basis[i].0.len())
            {
                Some(i) => {
                    f = self
                        .ring
                        .add(&f, &self.multiple(i, f.monomial(settled), self.ring.base.neg(&f.coefficients[settled])))
                }
                None => settled += 1,
            }
        }
        f
    }

    /// The basis without its redundant elements.
    pub fn generators(&self) -> Vec<Expr> {
        let term = |(monomial, c): (&[u32], &R::E)| {
            Expr::product(self.unknowns.iter().zip(decode(monomial)).map(|(x, e)| x.expr().pow(e.into())))
                * self.ring.base.expr(c)
        };
        let is_needed = |&i: &usize| !self.basis[i + 1..].iter().any(|(_, later)| divides(later, &self.basis[i].1));
        (0..self.basis.len()).filter(is_needed).map(|i| Expr::sum(self.basis[i].0.terms().map(term))).collect()
    }

    pub fn has_finitely_many_zeros(&self) -> bool {
        (0..self.unknowns.len()).all(|i| self.basis.iter().any(|(_, lead)| lead.iter().sum::<u32>() == lead[i]))
    }

    /// The coefficients that make `f` a combination of these normal forms.
    fn express(&self, f: &Sparse<R::E>, forms: &[Sparse<R::E>]) -> Option<Vec<Expr>> {
        let field = &self.ring.base;
        let all = || forms.iter().chain([f]);
        let monomials: Vec<&[u32]> =
            all().flat_map(|form| form.terms().map(|term| term.0)).collect::<BTreeSet<_>>().into_iter().collect();
        let mut matrix = Matrix::new(monomials.len(), forms.len() + 1, |_, _| field.zero());
        for (j, form) in all().enumerate() {
            form.terms().for_each(|(monomial, c)| {
                matrix[(monomials.partition_point(|other| *other < monomial), j)] = c.clone()
            });
        }
        Some(field.reduced(&matrix).solution(field)?.iter().map(|c| field.expr(c)).collect())
    }

    /// With finitely many zeros: the least polynomial in `x` alone, and each unknown as a polynomial in `x` if it is
    /// one.
    pub fn univariate(&self, x: Symbol) -> (Expr, Vec<Option<Expr>>) {
        let variable = self.import(&x.expr());
        let mut powers = Vec::new();
        let mut next = self.normal_form(self.ring.one());
        loop {
            // The test is dear, so it waits until the powers outnumber their monomials or double.
            let is_due = powers.len() > next.len() || powers.len().is_power_of_two() || next.is_empty();
            if is_due && self.express(&next, &powers).is_some() {
                break;
            }
            let following = self.normal_form(self.ring.mul(&next, &variable));
            powers.push(std::mem::replace(&mut next, following));
        }
        powers.push(next);
        let indices: Vec<usize> = (0..powers.len()).collect();
        let degree = indices.partition_point(|&k| self.express(&powers[k], &powers[..k]).is_none());
        let in_x = |f: &Sparse<R::E>| {
            self.express(f, &powers[..degree]).map(|coefficients| Expr::of_coefficients(x, &coefficients))
        };
        let least = x.expr().pow(degree as i64) - in_x(&powers[degree]).expect("the search found it");
        (least, self.unknowns.iter().map(|y| in_x(&self.normal_form(self.import(&y.expr())))).collect())
    }
}

//! Buchberger's algorithm, over any field.
//!
//! Cost: doubly exponential in the number of variables at worst. Source: Cox, Little and O'Shea, Ideals, Varieties, and
//! Algorithms, 2.7 and 2.10.

use super::order::{Ordered, are_coprime, divides, lcm, quotient, total_degree};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, raise};
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use std::collections::BTreeSet;

/// The number of new polynomials at whose multiples a run looks for those that it can do without.
const CROWD: usize = 32;

pub struct Basis<E> {
    /// Reduced, by rising leading monomial.
    pub polynomials: Vec<Sparse<E>>,
    /// The leading coefficients that were divided by.
    pub divisors: Vec<E>,
}

fn name(index: usize) -> Form {
    Form::symbol(format!("g{}", index + 1))
}

fn admit_polynomials(count: usize) {
    let most = Limit::Terms.get();
    if count as u64 > most {
        let message = format!("the exponents fall so slowly that this basis needs more than {most} steps");
        raise(Error { message, ..Limit::Terms.exceeded() })
    }
}

impl<R: Ring> Ordered<R> {
    /// The terms that bring each of the two to the lcm of their leading monomials.
    pub fn cofactors(&self, pair: [&Sparse<R::E>; 2]) -> [Sparse<R::E>; 2] {
        let top = self.order.key(&lcm(&self.lead(pair[0]), &self.lead(pair[1])));
        pair.map(|f| {
            let shift = quotient(&top, f.monomial(0));
            Sparse::term(&shift, self.ring.base.inv(&f.coefficients[0]))
        })
    }

    pub fn s_polynomial(&self, f: &Sparse<R::E>, g: &Sparse<R::E>) -> Sparse<R::E> {
        let [u, v] = self.cofactors([f, g]);
        self.ring.sub(&self.ring.mul(&u, f), &self.ring.mul(&v, g))
    }

    /// The reduced basis, from any basis.
    pub fn interreduced(&self, mut basis: Vec<Sparse<R::E>>) -> Vec<Sparse<R::E>> {
        basis.arrange_by(|f, g| f.monomial(0).cmp(g.monomial(0)));
        let mut kept: Vec<Sparse<R::E>> = Vec::new();
        for f in basis {
            let lead = self.lead(&f);
            if !kept.iter().any(|g| divides(&self.lead(g), &lead)) {
                kept.push(self.monic(&self.remainder(&f, &kept)));
            }
        }
        kept
    }

    /// Pairs go by rising degree of their lcm, then by the order.
    pub fn buchberger(&self, generators: &[Sparse<R::E>], steps: Steps) -> Basis<R::E> {
        title!(steps, "Buchberger's algorithm: each S-polynomial is divided by all that is known so far");
        let mut drift = self.drift(generators.iter());
        let mut run = Run::new(self, generators, Vec::new(), steps);
        let given = run.basis.len();
        while let Some((_, i, j)) = run.pairs.pop_first() {
            budget::progress("pairs left", run.pairs.len(), 0);
            let pair = || Form::Call("S", vec![name(i), name(j)]);
            if are_coprime(&run.leads[i], &run.leads[j]) {
                remark!(steps, "{} is skipped: the leading monomials are coprime.", pair());
            } else if let Some(k) = run.chain(i, j) {
                remark!(
                    steps,
                    "{} is skipped: the lead of {} divides their lcm, and its pairs with both are done.",
                    pair(),
                    name(k)
                );
            } else {
                let s = self.s_polynomial(&run.basis[i], &run.basis[j]);
                let how = || {
                    let [u, v] = self.cofactors([&run.basis[i], &run.basis[j]]).map(|term| self.form(&term));
                    u.times(name(i)).plus(v.times(name(j)).negated())
                };
                let r = self.remainder(&s, &run.basis);
                let reason = if r.is_empty() { "{}; its remainder is 0" } else { "{}" };
                show!(steps, format!("S(g{}, g{})", i + 1, j + 1), self.form(&s), reason, how());
                if !r.is_empty() {
                    run.admit(&r);
                    let reason = "its remainder {}, made monic";
                    show!(steps, format!("g{}", run.basis.len()), self.form(&self.monic(&r)), reason, self.form(&r));
                    admit_polynomials(drift.after(&self.lead(&r)));
                    if let Some(fewer) = run.fewer_generators(given) {
                        remark!(steps, "Most leads are multiples of others, so it starts again with remainders.");
                        run = Run::new(self, &fewer, run.divisors, steps);
                    }
                }
            }
        }
        remark!(
            steps,
            "No pair is left. Those whose lead another one divides are dropped, and the rest reduce one another."
        );
        Basis { polynomials: self.interreduced(run.basis), divisors: run.divisors }
    }
}

/// The degree and the key of the lcm, and the two indices.
type Pair = ((u64, Vec<u32>), usize, usize);

struct Run<'a, R: Ring> {
    ordered: &'a Ordered<R>,
    basis: Vec<Sparse<R::E>>,
    leads: Vec<Vec<u32>>,
    pairs: BTreeSet<Pair>,
    divisors: Vec<R::E>,
}

impl<'a, R: Ring> Run<'a, R> {
    fn new(ordered: &'a Ordered<R>, generators: &[Sparse<R::E>], divisors: Vec<R::E>, steps: Steps) -> Self {
        let mut run = Run { ordered, basis: Vec::new(), leads: Vec::new(), pairs: BTreeSet::new(), divisors };
        for f in generators.iter().filter(|f| !f.is_empty()) {
            run.admit(f);
            show!(
                steps,
                format!("g{}", run.basis.len()),
                ordered.form(&run.basis[run.basis.len() - 1]),
                "given, made monic"
            );
        }
        run
    }

    /// Of the same ideal, if nearly all the new leads are multiples of a few. The pairs of so many would cost the most.
    /// The `given` ones stay, since a division by them takes the longest strides.
    fn fewer_generators(&self, given: usize) -> Option<Vec<Sparse<R::E>>> {
        let count = self.basis.len();
        if !(count - given).is_multiple_of(CROWD) {
            return None;
        }
        let is_hidden = |&i: &usize| (i + 1..count).any(|j| divides(&self.leads[j], &self.leads[i]));
        let (hidden, minimal): (Vec<usize>, Vec<usize>) = (given..count).partition(is_hidden);
        if hidden.len() < 4 * minimal.len() {
            return None;
        }
        let mut kept: Vec<Sparse<R::E>> = (0..given).chain(minimal).map(|i| self.basis[i].clone()).collect_vec();
        for i in hidden.into_iter().rev() {
            let remainder = self.ordered.remainder(&self.basis[i], &kept);
            kept.extend((!remainder.is_empty()).then_some(remainder));
        }
        Some(kept)
    }

    fn pair(&self, i: usize, j: usize) -> Pair {
        let top = lcm(&self.leads[i], &self.leads[j]);
        let degree = total_degree(&top);
        // A pair that is too high for a key may yet be skipped.
        let key = if degree > u32::MAX.into() { top } else { self.ordered.order.key(&top) };
        ((degree, key), i.min(j), i.max(j))
    }

    fn admit(&mut self, f: &Sparse<R::E>) {
        self.divisors.push(f.coefficients[0].clone());
        self.basis.push(self.ordered.monic(f));
        self.leads.push(self.ordered.lead(f));
        let last = self.basis.len() - 1;
        let new: Vec<_> = (0..last).map(|i| self.pair(i, last)).collect_vec();
        self.pairs.extend(new);
    }

    /// A third element that makes the pair useless.
    fn chain(&self, i: usize, j: usize) -> Option<usize> {
        let top = lcm(&self.leads[i], &self.leads[j]);
        let is_done = |a: usize, b: usize| !self.pairs.contains(&self.pair(a, b));
        (0..self.basis.len())
            .find(|&k| k != i && k != j && divides(&self.leads[k], &top) && is_done(i, k) && is_done(j, k))
    }
}

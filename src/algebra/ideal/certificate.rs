//! Buchberger's algorithm with a record of how each new polynomial comes from the generators.
//!
//! Source: Becker and Weispfenning, Gröbner Bases, 5.6.

use super::division::Division;
use super::order::{Ordered, are_coprime, divides, lcm};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// The polynomials of a basis, and for each its cofactors.
struct Recorded<E> {
    basis: Vec<Sparse<E>>,
    cofactors: Vec<Vec<Sparse<E>>>,
}

impl<R: Ring> Ordered<R> {
    /// The cofactors of the sum of these multiples of the basis.
    fn combined(&self, weights: &[Sparse<R::E>], known: &Recorded<R::E>, count: usize) -> Vec<Sparse<R::E>> {
        let column = |k: usize| {
            self.ring.sum(weights.iter().zip(&known.cofactors).map(|(weight, row)| self.ring.mul(weight, &row[k])))
        };
        (0..count).map(column).collect_vec()
    }

    /// The normal form of `f`, with one quotient for each generator. Some of those may be 0.
    pub fn certificate(&self, f: &Sparse<R::E>, generators: &[Sparse<R::E>], steps: Steps) -> Division<R::E> {
        let (ring, count) = (&self.ring, generators.len());
        let present = (0..count).filter(|&i| !generators[i].is_empty());
        let unit = |i: usize| (0..count).map(|j| ring.small((i == j).into())).collect_vec();
        let mut known = Recorded {
            basis: present.clone().map(|i| generators[i].clone()).collect_vec(),
            cofactors: present.map(unit).collect_vec(),
        };
        let mut pairs = (0..known.basis.len()).flat_map(|j| (0..j).map(move |i| [i, j])).collect_vec();
        title!(steps, "A Gröbner basis, with the cofactors of each new polynomial in the generators");
        loop {
            let leads = known.basis.iter().map(|g| self.lead(g)).collect_vec();
            let common = |[i, j]: [usize; 2]| lcm(&leads[i], &leads[j]);
            let Some(place) = (0..pairs.len()).min_by_key(|&k| self.order.key(&common(pairs[k]))) else { break };
            let [i, j] = pairs.swap_remove(place);
            let is_done = |a: usize, b: usize| a != b && !pairs.contains(&[a.min(b), a.max(b)]);
            let is_chained = |k: usize| divides(&leads[k], &common([i, j])) && is_done(i, k) && is_done(j, k);
            if are_coprime(&leads[i], &leads[j]) || (0..leads.len()).any(is_chained) {
                continue;
            }
            let [u, v] = self.cofactors([&known.basis[i], &known.basis[j]]);
            let Division { quotients, remainder } =
                self.divide(&self.s_polynomial(&known.basis[i], &known.basis[j]), &known.basis, Steps::OFF);
            if !remainder.is_empty() {
                let mut weights = quotients.iter().map(|q| ring.neg(q)).collect_vec();
                (weights[i], weights[j]) = (ring.add(&weights[i], &u), ring.sub(&weights[j], &v));
                let cofactors = self.combined(&weights, &known, count);
                row!(
                    steps,
                    "polynomial" = self.form(&remainder),
                    "cofactors" = Form::list(cofactors.iter().map(|q| self.form(q)))
                );
                pairs.extend((0..leads.len()).map(|k| [k, leads.len()]));
                known.cofactors.push(cofactors);
                known.basis.push(remainder);
            }
        }
        title!(steps, "The division by that basis, whose quotients are then multiplied by those cofactors");
        let Division { quotients, remainder } = self.divide(f, &known.basis, steps);
        Division { quotients: self.combined(&quotients, &known, count), remainder }
    }
}

//! The critical pairs of a growing basis, less those that the criteria of Gebauer and Möller show to be useless.
//!
//! Source: Becker and Weispfenning, Gröbner Bases, 5.5.

use super::monomials::{Monomial, Monomials};
use crate::algebra::collecting::Collect;

pub struct Pair {
    pub lcm: Monomial,
    pub degree: u32,
    pub members: [usize; 2],
}

#[derive(Default)]
pub struct Pairs {
    pending: Vec<Pair>,
    /// The leading monomials that no later one divides, each with the index of its polynomial.
    pub minimal: Vec<(Monomial, usize)>,
}

impl Pairs {
    pub fn count(&self) -> usize {
        self.pending.len()
    }

    /// Admits a polynomial. `lead_of` gives the leading monomial of any earlier one.
    pub fn update(&mut self, index: usize, lead_of: impl Fn(usize) -> Monomial, monomials: &mut Monomials) {
        let lead = lead_of(index);
        self.pending.retain(|pair| {
            let is_chained = monomials.divides(lead, pair.lcm);
            !is_chained || pair.members.iter().any(|&member| monomials.lcm(lead_of(member), lead) == pair.lcm)
        });
        let mut new: Vec<(u32, bool, Monomial, usize)> = Vec::new();
        for &(other, member) in &self.minimal {
            let lcm = monomials.lcm(other, lead);
            let degree = monomials.degree(lcm);
            new.push((degree, degree < monomials.degree(other) + monomials.degree(lead), lcm, member));
        }
        // A coprime pair comes first among those of its lcm, and makes them all useless.
        new.sort_unstable();
        let mut kept: Vec<Monomial> = Vec::new();
        for (degree, is_needed, lcm, member) in new {
            if !kept.iter().any(|&smaller| monomials.divides(smaller, lcm)) {
                kept.push(lcm);
                self.pending.extend(is_needed.then_some(Pair { lcm, degree, members: [member, index] }));
            }
        }
        self.minimal.retain(|&(other, _)| !monomials.divides(lead, other));
        self.minimal.push((lead, index));
    }

    /// Takes those of the lowest degree.
    pub fn lowest(&mut self) -> Vec<Pair> {
        let lowest = self.pending.iter().map(|pair| pair.degree).min();
        self.pending.extract_if(.., |pair| Some(pair.degree) == lowest).collect_vec()
    }
}

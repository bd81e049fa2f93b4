//! The monomials outside a monomial ideal: their list, and their generating series by degree.
//!
//! Source: Bayer and Stillman, J. Symbolic Comput. 14, 1992.

use super::order::{divides, total_degree};
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;

/// Of an ideal that holds a power of each variable.
pub fn monomials(leads: &[Vec<u32>], variables: usize) -> Vec<Vec<u32>> {
    let is_outside = |monomial: &Vec<u32>| !leads.iter().any(|lead| divides(lead, monomial));
    let mut found = [vec![0; variables]].into_iter().filter(is_outside).collect_vec();
    for i in 0..variables {
        let raised = |monomial: &Vec<u32>| Some((0..variables).map(|j| monomial[j] + u32::from(i == j)).collect_vec());
        let column = |monomial: Vec<u32>| std::iter::successors(Some(monomial), raised).take_while(is_outside);
        found = found.into_iter().flat_map(column).checked().collect_vec();
    }
    found
}

/// Of the Hilbert series over `(1 - t)^n`. Each generator takes away its multiples that the earlier ones had left.
pub fn numerator(leads: &[Vec<u32>]) -> Vec<Int> {
    let mut rising = leads.to_vec();
    rising.arrange_by_key(|lead| lead.clone());
    let (mut earlier, mut total) = (Vec::<Vec<u32>>::new(), ZX.one());
    for lead in rising.into_iter().checked() {
        if !earlier.iter().any(|other| divides(other, &lead)) {
            let quotient = |other: &Vec<u32>| other.iter().zip(&lead).map(|(a, b)| a.saturating_sub(*b)).collect_vec();
            let degree = total_degree(&lead) as usize;
            Limit::Degree.admit(degree);
            total = ZX.sub(&total, &ZX.shifted(&numerator(&earlier.iter().map(quotient).collect_vec()), degree));
            earlier.push(lead);
        }
    }
    total
}

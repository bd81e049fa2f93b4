//! Zassenhaus's search for the subsets of modular factors that make true factors.
//!
//! Cost: up to 2^r subsets of r factors. Source: Modern Computer Algebra, 15.6.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::integral::{ZX, divide, primitive};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Integers, Ring};
use crate::algebra::steps::Steps;

/// The degrees that a factor may have.
pub struct DegreeSet(Vec<bool>);

impl DegreeSet {
    pub fn all(n: usize) -> Self {
        DegreeSet(vec![true; n + 1])
    }

    /// Keeps the sums of subsets of these degrees.
    pub fn restrict(&mut self, degrees: &[usize]) {
        let sums = degrees.iter().fold(Int::ONE, |sums, &d| (&sums << d) | sums);
        (0..).zip(&mut self.0).for_each(|(d, possible)| *possible &= sums.bit(d));
    }

    pub fn is_irreducible(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}

/// The primitive polynomial that is a multiple of the product of these monic factors, if the modulus is large enough.
pub fn candidate<'a>(ring: &Polys<BigModulus>, lc: &Int, factors: impl Iterator<Item = &'a Vec<Int>>) -> Vec<Int> {
    primitive(&scaled_product(ring, lc, factors))
}

fn scaled_product<'a>(ring: &Polys<BigModulus>, lc: &Int, factors: impl Iterator<Item = &'a Vec<Int>>) -> Vec<Int> {
    ring.base.symmetric(&ring.scale(&ring.product(factors.cloned()), lc))
}

/// The next subset of the same size of `0..n`, in lexicographic order.
pub fn advance(subset: &mut [usize], n: usize) -> bool {
    let Some(i) = (0..subset.len()).rfind(|&i| subset[i] + subset.len() - i < n) else { return false };
    let first = subset[i] + 1;
    subset[i..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
    true
}

/// The same, or else the first subset of the next size.
pub fn pass_over(subset: &mut Vec<usize>, n: usize) {
    if !advance(subset, n) {
        *subset = (0..=subset.len()).collect_vec();
    }
}

/// Removes the members of a subset that gave a factor, and starts again with the first subset of its size.
pub fn take_out<T>(subset: &mut Vec<usize>, local: &mut Vec<T>) {
    subset.iter().rev().for_each(|&i| _ = local.remove(i));
    *subset = (0..subset.len()).collect_vec();
}

/// The modulus covers factors of up to half the degree, so of a subset and its complement the lighter is tried.
pub fn recombine(
    polys: &Polys<Integers>,
    f: &[Int],
    mut local: Vec<Vec<Int>>,
    modulus: &Int,
    degrees: &DegreeSet,
    steps: Steps,
) -> Vec<Vec<Int>> {
    let ring = Polys::new(BigModulus { m: modulus.clone() });
    let mut rest = f.to_vec();
    let mut found = Vec::new();
    let mut names: Vec<usize> = (1..=local.len()).collect_vec();
    let mut subset = vec![0];
    if local.len() > 1 {
        remark!(
            steps,
            "For a subset of these factors, G is their product times the leading coefficient, with residues modulo {} \
             taken nearest to 0. A true factor is the primitive part of some G.",
            modulus
        );
    }
    while 2 * subset.len() <= local.len() {
        budget::progress("size of the subsets", subset.len(), local.len() / 2);
        let d: usize = subset.iter().map(|&i| degree(&local[i])).sum();
        let lc = ZX.lc(&rest);
        let is_light = 2 * d <= degree(&rest);
        let chosen = || (0..local.len()).filter(|i| subset.contains(i) == is_light).map(|i| &local[i]);
        let constant_fits = || {
            let constant = chosen().fold(lc.clone(), |product, factor| ring.base.mul(&product, &factor[0]));
            integer::divide(&(&rest[0] * &lc), &integer::symmetric(&constant, modulus)).is_some()
        };
        let split = if !degrees.0[d] {
            Err("no factor has this degree")
        } else if !constant_fits() {
            Err("its constant term does not divide")
        } else {
            let factor = candidate(&ring, &lc, chosen());
            divide(&rest, &factor)
                .map(|cofactor| if is_light { (factor, cofactor) } else { (cofactor, factor) })
                .ok_or("does not divide")
        };
        row!(
            steps,
            "subset" = Form::list((0..local.len()).filter(|i| subset.contains(i) == is_light).map(|i| names[i])),
            "G" = if degrees.0[d] { polys.form(&scaled_product(&ring, &lc, chosen())) } else { "".into() },
            "primitive part" = if degrees.0[d] { polys.form(&candidate(&ring, &lc, chosen())) } else { "".into() },
            "verdict" = split.as_ref().map_or_else(|&why| why, |_| "divides")
        );
        if let (Ok((factor, _)), false) = (&split, is_light) {
            remark!(steps, "The quotient, {}, belongs to the smaller subset, and is irreducible.", polys.form(factor));
        }
        if let Ok((factor, cofactor)) = split {
            found.push(factor);
            rest = cofactor;
            subset.iter().rev().for_each(|&i| _ = (local.remove(i), names.remove(i)));
            subset = (subset[0]..subset[0] + subset.len()).collect_vec();
            if subset[subset.len() - 1] < local.len() {
                continue;
            }
        } else if advance(&mut subset, local.len()) {
            continue;
        }
        subset = (0..=subset.len()).collect_vec();
    }
    remark!(steps, "What is left, {}, is irreducible.", polys.form(&rest));
    found.push(rest);
    found
}

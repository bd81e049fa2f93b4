//! Gröbner bases over Q, from their images modulo primes. docs/limits.md says what the checks prove.
//!
//! Cost: two runs of F4, and a replay for each 15 bits of the largest coefficient. Source: Arnold, Modular algorithms
//! for computing Gröbner bases, 2003.

use super::f4::Trace;
use super::lifting::{lift, primes};
use super::order::{Ordered, are_coprime, divides, lcm, quotient};
use super::quotient::Quotient;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Fractions, Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::{Integers, Rationals, Ring, Word};
use crate::algebra::steps::Steps;
use std::hash::{BuildHasher, Hash};

/// The number of terms in a basis up to which all its pairs are reduced over Q.
const LARGEST_PROVED: usize = 120;

/// An ideal whose basis is known modulo one prime, with the same leading monomials modulo a second one.
pub struct Images<'a> {
    pub ordered: &'a Ordered<Rationals>,
    generators: Vec<Sparse<Int>>,
    pub trace: Trace,
    pub first: Word,
    seed: u64,
}

/// On the monomials of `shape`.
fn polynomial(shape: &Sparse<u64>, (numerators, denominator): &Fractions) -> Sparse<Rational> {
    let mut f = Sparse::zero(shape.arity);
    let terms = shape.terms().zip(numerators).filter(|(_, c)| **c != Int::ZERO);
    terms.for_each(|((key, _), c)| f.push(key, Rational::new(c, denominator)));
    f
}

/// The coefficients of `f` on the monomials of `shape`; `None` if it has others, or another lead.
fn spread(f: &Sparse<u64>, shape: &Sparse<u64>) -> Option<Vec<u64>> {
    let mut terms = f.terms().peekable();
    let values: Vec<u64> =
        shape.terms().map(|(key, _)| terms.next_if(|term| term.0 == key).map_or(0, |term| *term.1)).collect_vec();
    (terms.next().is_none() && values[0] != 0).then_some(values)
}

/// The polynomials over Q that have these images. `None` if the shapes come from an unlucky prime.
fn lifted(
    shapes: &[Sparse<u64>],
    seed: u64,
    image: impl Fn(&Word) -> Option<Vec<Vec<u64>>> + Sync,
) -> Option<Vec<Sparse<Rational>>> {
    let lengths: Vec<usize> = shapes.iter().map(Sparse::len).collect_vec();
    let found = lift(&lengths, &mut primes(seed), |field| Some(image(field)?.concat()))?;
    Some(shapes.iter().zip(&found).map(|(shape, fractions)| polynomial(shape, fractions)).collect_vec())
}

fn seed_of(value: impl Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(value)
}

impl<'a> Images<'a> {
    /// Each of the endless attempts starts from other primes. None of the generators is 0.
    pub fn attempts(
        ordered: &'a Ordered<Rationals>,
        generators: &[Sparse<Rational>],
        steps: Steps<'a>,
    ) -> impl Iterator<Item = Images<'a>> + use<'a> {
        let generators: Vec<Sparse<Int>> = generators.iter().map(Sparse::cleared).collect_vec();
        let all: Vec<&Vec<Int>> = generators.iter().map(|f| &f.coefficients).collect_vec();
        let start = seed_of(all);
        (0u64..).filter_map(move |attempt| {
            let seed = seed_of((start, attempt));
            let run = |field: Word, steps: Steps| {
                let ordered = ordered.over(field);
                let images: Vec<Sparse<u64>> = generators.iter().map(|f| ordered.ring.image(f)).collect_vec();
                images
                    .iter()
                    .zip(&generators)
                    .all(|(image, f)| image.len() == f.len())
                    .then(|| Trace::new(&ordered, &images, steps))
            };
            let mut fields = primes(seed_of(seed));
            let first = fields.next()?;
            let (trace, other) = (run(first.clone(), steps)?, run(fields.next()?, Steps::OFF)?);
            let is_same = |(f, g): (&Sparse<u64>, &Sparse<u64>)| f.len() == g.len() && spread(f, g).is_some();
            let do_agree = trace.basis.len() == other.basis.len() && trace.basis.iter().zip(&other.basis).all(is_same);
            do_agree.then(|| Images { ordered, generators: generators.clone(), trace, first, seed })
        })
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    fn coefficients(&self, field: &Word) -> Option<Vec<Vec<u64>>> {
        self.trace.replay(field, self.generators.iter().map(|f| field.reduce_all(&f.coefficients)).collect_vec())
    }

    /// The basis modulo another prime.
    pub fn modulo(&self, field: &Word) -> Option<Vec<Sparse<u64>>> {
        let ring = self.ordered.over(field.clone()).ring;
        Some(
            self.trace
                .basis
                .iter()
                .zip(self.coefficients(field)?)
                .map(|(shape, values)| ring.map(&shape.with_coefficients(values), |&c| c))
                .collect_vec(),
        )
    }
}

/// Buchberger's test, without fractions.
fn is_basis(ordered: &Ordered<Integers>, basis: &[Sparse<Int>]) -> bool {
    let ring = &ordered.ring;
    let leads: Vec<Vec<u32>> = basis.iter().map(|g| ordered.lead(g)).collect_vec();
    let without_leads = |f: &Sparse<Int>, g: &Sparse<Int>| {
        budget::check();
        let top = ordered.order.key(&lcm(&ordered.lead(f), &ordered.lead(g)));
        let common = integer::gcd(&f.coefficients[0], &g.coefficients[0]);
        let [left, right] = [(f, g), (g, f)].map(|(polynomial, other)| {
            let shift = quotient(&top, polynomial.monomial(0));
            ring.mul(&Sparse::term(&shift, &other.coefficients[0] / &common), polynomial)
        });
        ring.sub(&left, &right)
    };
    let reduces_to_zero = |mut f: Sparse<Int>| {
        while !f.is_empty() {
            let lead = ordered.lead(&f);
            let Some(i) = leads.iter().position(|divisor_lead| divides(divisor_lead, &lead)) else { return false };
            f = without_leads(&f, &basis[i]);
        }
        true
    };
    // A pair is implied if its leads are coprime, or if a third lead has a smaller lcm with each of the two.
    let is_implied = |i: usize, j: usize| {
        let top = lcm(&leads[i], &leads[j]);
        let is_between =
            |middle: &Vec<u32>| divides(middle, &top) && [i, j].iter().all(|&k| lcm(middle, &leads[k]) != top);
        are_coprime(&leads[i], &leads[j]) || leads.iter().any(is_between)
    };
    (0..basis.len()).all(|i| (0..i).all(|j| is_implied(i, j) || reduces_to_zero(without_leads(&basis[i], &basis[j]))))
}

/// Whether it holds the generators, and if it is small, whether it is a basis.
fn passes(ordered: &Ordered<Rationals>, basis: &[Sparse<Rational>], generators: &[Sparse<Rational>]) -> bool {
    let is_small = basis.iter().map(Sparse::len).sum::<usize>() <= LARGEST_PROVED;
    generators.iter().all(|f| ordered.remainder(f, basis).is_empty())
        && (!is_small || is_basis(&ordered.over(Integers), &basis.iter().map(Sparse::cleared).collect_vec()))
}

/// The reduced basis for a graded order.
pub fn basis(ordered: &Ordered<Rationals>, generators: &[Sparse<Rational>], steps: Steps) -> Vec<Sparse<Rational>> {
    let mut candidates = Images::attempts(ordered, generators, steps)
        .filter_map(|images| lifted(&images.trace.basis, images.seed, |field| images.coefficients(field)));
    let basis = candidates.find(|basis| passes(ordered, basis, generators)).expect("the attempts have no end");
    remark!(
        steps,
        "Other primes replay these matrices, until fractions fit all the images and reduce the generators to 0."
    );
    basis
}

/// The change of order of a basis with finitely many zeros.
pub fn fglm(from: &Ordered<Rationals>, basis: &[Sparse<Rational>], to: &Ordered<Rationals>) -> Vec<Sparse<Rational>> {
    let whole: Vec<Sparse<Int>> = basis.iter().map(Sparse::cleared).collect_vec();
    let image = |field: &Word| {
        let ordered = from.over(field.clone());
        let monic =
            |f: &Sparse<Int>| (field.integer(&f.coefficients[0]) != 0).then(|| ordered.monic(&ordered.ring.image(f)));
        let basis: Vec<Sparse<u64>> = whole.iter().map(monic).collect_some()?;
        Some(Quotient::new(&ordered, &basis).fglm(&to.over(field.clone()), Steps::OFF))
    };
    let attempt = |attempt: u64| {
        let seed = seed_of((attempt, whole.iter().map(|f| &f.coefficients).collect_vec()));
        let shapes = image(&primes(seed_of(seed)).next()?)?;
        lifted(&shapes, seed, |field| {
            let residues = image(field).filter(|residues| residues.len() == shapes.len())?;
            residues.iter().zip(&shapes).map(|(f, shape)| spread(f, shape)).collect_some()
        })
    };
    (0..).find_map(attempt).expect("the attempts have no end")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::ideal::order::Order;

    #[test]
    fn generators_are_told_from_a_basis() {
        let ordered = Ordered::new(Integers, Order::Grevlex, 2);
        let of = |terms: [([u32; 2], i64); 2]| ordered.of_terms(terms.map(|(e, c)| (e.to_vec(), c.into())));
        let all = [of([([2, 0], 2), ([0, 1], -1)]), of([([1, 1], 3), ([0, 0], -1)]), of([([0, 2], 3), ([1, 0], -2)])];
        assert!(is_basis(&ordered, &all) && !is_basis(&ordered, &all[..2]));
    }
}

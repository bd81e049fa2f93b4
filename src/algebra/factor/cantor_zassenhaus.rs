//! Cantor and Zassenhaus's factoring of a monic square-free polynomial over a finite field with q elements.
//!
//! Cost: about O(n^2 + M(n) log q). Source: Modern Computer Algebra, 14.2 and 14.3; Kaltofen and Shoup, Math. Comp. 67,
//! 1998.

use super::composition::Composer;
use super::{splitter, splitter_formula};
use crate::algebra::collecting::Collect;
use crate::algebra::field::finite::{FiniteField, random_polynomial};
use crate::algebra::form::Form;
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};

/// For each degree that occurs, the product of the irreducible factors of that degree.
pub struct DegreeSplit<R: Ring> {
    pub parts: Vec<(Poly<R>, usize)>,
    /// `x^q` modulo the whole.
    frobenius: Poly<R>,
}

pub fn factor<R: FiniteField>(polys: &Polys<R>, f: &[R::E], steps: Steps) -> Vec<Poly<R>> {
    DegreeSplit::new(polys, f, steps).factors(polys, steps)
}

impl<R: FiniteField> DegreeSplit<R> {
    /// Baby steps `x^(q^i)` and giant steps `x^(q^(l*j))` agree modulo the factors whose degree divides `l*j - i`.
    pub fn new(polys: &Polys<R>, f: &[R::E], steps: Steps) -> Self {
        title!(steps, "Distinct degrees of F = {} over {}", polys.form(f), polys.base.name());
        show!(steps, "q", &polys.base.order(), "the number of elements");
        let n = degree(f);
        let whole = Residues::new(polys, f);
        let frobenius = whole.pow(&polys.x(), &polys.base.order());
        let stride = if steps.on() || n < 16 { 1 } else { (n / 2).isqrt() };
        let composer = Composer::new(&whole, &frobenius, if stride == 1 { n } else { stride });
        let mut babies = vec![polys.x(), frobenius.clone()];
        (1..stride).for_each(|i| babies.push(composer.compose(&babies[i])));
        let mut giant = babies.pop().unwrap_or_default();
        let composer = if stride == 1 { composer } else { Composer::new(&whole, &giant, stride / 2 + 1) };
        let mut rest = Residues::new(polys, f);
        let mut parts = Vec::new();
        let mut covered = 0;
        while 2 * (covered + 1) <= degree(&rest.modulus) {
            budget::progress("degrees", covered, degree(&rest.modulus) / 2);
            covered += stride;
            let reduced = rest.reduce(giant.clone());
            let work = 100 * n * stride;
            let differences: Vec<Poly<R>> = babies.iter().rev().map(|baby| polys.sub(&reduced, baby)).collect_vec();
            let product =
                |factors: &[Poly<R>]| factors.iter().fold(polys.one(), |product, factor| rest.mul(&product, factor));
            let (first, second) =
                parallel::join(work, || product(&differences[..stride / 2]), || product(&differences[stride / 2..]));
            let needs_more = 2 * (covered + 1) <= degree(&rest.modulus);
            let (mut found, next) = parallel::join(
                work,
                || polys.gcd(&rest.modulus, &rest.mul(&first, &second)),
                || needs_more.then(|| composer.compose(&giant)),
            );
            let x = || Form::symbol(polys.variable);
            let binomial = || x().power(Form::symbol("q").power(covered)).plus(x().negated());
            show!(steps, format!("X{covered}"), polys.form(&differences[0]), "{} modulo what is left of F", binomial());
            show!(steps, format!("G{covered}"), polys.form(&found), "their gcd: the factors of degree {}", covered);
            giant = next.unwrap_or_default();
            if found.len() == 1 {
                continue;
            }
            rest = Residues::new(polys, &polys.quo(&rest.modulus, &found));
            babies = babies.into_iter().map(|baby| rest.reduce(baby)).collect_vec();
            for (d, difference) in (covered + 1 - stride..).zip(&differences) {
                let (part, d) = if degree(&found) < 2 * d {
                    (found.clone(), degree(&found))
                } else {
                    (polys.gcd(&found, difference), d)
                };
                if part.len() > 1 {
                    found = polys.quo(&found, &part);
                    parts.push((part, d));
                }
            }
        }
        if let n @ 1.. = degree(&rest.modulus) {
            remark!(
                steps,
                "What is left, {}, has no factor of half its degree or less: it is irreducible.",
                polys.form(&rest.modulus)
            );
            parts.push((rest.modulus, n));
        }
        DegreeSplit { parts, frobenius }
    }

    /// The degree of each irreducible factor.
    pub fn degrees(&self) -> Vec<usize> {
        self.parts.iter().flat_map(|(part, d)| std::iter::repeat_n(*d, degree(part) / d)).collect_vec()
    }

    pub fn factors(&self, polys: &Polys<R>, steps: Steps) -> Vec<Poly<R>> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut factors = Vec::new();
        for (part, d) in &self.parts {
            if degree(part) > *d {
                title!(steps, "Equal degrees: {} has {} factors of degree {}", polys.form(part), degree(part) / d, *d);
                remark!(
                    steps,
                    "For a random a, the sum t of its first {} powers a, a^q, ... is a constant modulo each factor, so \
                     T = {} is 0 modulo about half of them.",
                    *d,
                    splitter_formula(&polys.base, "t")
                );
            }
            split_equal_degree(polys, part, *d, &self.frobenius, &mut random, &mut factors, steps);
        }
        factors
    }
}

/// The trace `a + a^q + ... + a^(q^(d-1))` of a random `a` is a random constant modulo each factor.
fn split_equal_degree<R: FiniteField>(
    polys: &Polys<R>,
    f: &Poly<R>,
    d: usize,
    frobenius: &[R::E],
    random: &mut fastrand::Rng,
    factors: &mut Vec<Poly<R>>,
    steps: Steps,
) {
    if degree(f) == d {
        return factors.push(f.clone());
    }
    let residues = Residues::new(polys, f);
    let frobenius = residues.reduce(frobenius.to_vec());
    let composer = (d > 1).then(|| Composer::new(&residues, &frobenius, 2 * d));
    let divisor = loop {
        budget::check();
        let a = random_polynomial(polys, degree(f), random);
        let trace = composer
            .as_ref()
            .map_or(a.clone(), |composer| (1..d).fold(a.clone(), |trace, _| polys.add(&composer.compose(&trace), &a)));
        let test = splitter(&residues, &trace);
        let divisor = polys.gcd(f, &test);
        row!(
            steps,
            "P" = polys.form(f),
            "a" = polys.form(&a),
            "t" = polys.form(&trace),
            "T" = polys.form(&test),
            "gcd(P, T)" = polys.form(&divisor)
        );
        if divisor.len() > 1 && divisor.len() < f.len() {
            break divisor;
        }
    };
    for part in [polys.quo(f, &divisor), divisor] {
        split_equal_degree(polys, &part, d, &frobenius, random, factors, steps);
    }
}

//! Hensel lifting of any number of factors, on a binary tree: quadratic, or linear where that is faster.
//!
//! Cost: O(M(n) log r) operations at the final precision, for r factors. Source: Modern Computer Algebra, 15.4 and
//! 15.5.

use super::linear_hensel::{self, Digits};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::{Poly, Polys, Residues, degree};
use crate::algebra::ring::{BigModulus, Integers, Ring, Word};
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::ToPrimitive;

/// A monic factor, and how it splits.
struct Node {
    product: Vec<Int>,
    split: Option<Box<Split>>,
}

/// With `cofactors[0]*halves[0] + cofactors[1]*halves[1] = 1`, at the precision before the last step.
struct Split {
    halves: [Node; 2],
    cofactors: [Vec<Int>; 2],
}

pub struct Lifting<'a> {
    polys: &'a Polys<Integers>,
    f: &'a [Int],
    pub p: Int,
    pub exponent: u64,
    pub modulus: Int,
    /// The exponent up to which the cofactors are right.
    cofactor_exponent: u64,
    root: Node,
}

/// A residue ring whose elements can be read as integers.
pub trait Liftable: Gcd {
    fn lift(&self, a: Poly<Self>) -> Vec<Int>;
}

impl Liftable for Word {
    fn lift(&self, a: Vec<u64>) -> Vec<Int> {
        a.into_iter().map(Int::from).collect_vec()
    }
}

impl Liftable for BigModulus {
    fn lift(&self, a: Vec<Int>) -> Vec<Int> {
        a
    }
}

impl Node {
    fn new<R: Liftable>(field: &Polys<R>, factors: &[Poly<R>]) -> Result<Node> {
        if let [only] = factors {
            return Ok(Node { product: field.base.lift(only.clone()), split: None });
        }
        let total: usize = factors.iter().map(|factor| degree(factor)).sum();
        let cut = (1..factors.len())
            .min_by_key(|&cut| total.abs_diff(2 * factors[..cut].iter().map(|factor| degree(factor)).sum::<usize>()))
            .unwrap_or(1);
        let halves = [Node::new(field, &factors[..cut])?, Node::new(field, &factors[cut..])?];
        let [g, h] = halves.each_ref().map(|half| field.image(&half.product));
        let [common, s, t] = field.xgcd(&g, &h);
        ensure!(
            common.len() == 1,
            Math,
            "the factors are not coprime modulo {}: they share {}",
            field.characteristic(),
            field.form(&common).brief()
        );
        Ok(Node {
            product: field.base.lift(field.mul(&g, &h)),
            split: Some(Box::new(Split { halves, cofactors: [s, t].map(|c| field.base.lift(c)) })),
        })
    }

    /// Takes the factors from modulo `known` to modulo `known*m`, where `m` is the modulus of `ring` and divides
    /// `known`. All the work but two products is done modulo `m`. `stale` cofactors are brought up first.
    fn lift<R: Liftable>(&mut self, ring: &Polys<R>, known: &Int, stale: bool, steps: Steps) {
        let Some(split) = &mut self.split else { return };
        budget::check();
        let Split { halves: [g, h], cofactors: [s, t] } = &mut **split;
        let work = self.product.len() * (known.bits() as usize + 200);
        let images = [&g.product, &h.product, &*s, &*t].map(|a| ring.image(a));
        let (error, defect) = parallel::join(
            work,
            || ring.image(&ZX.unscale(&ZX.sub(&self.product, &ZX.mul(&g.product, &h.product)), known)),
            || {
                stale.then(|| {
                    ring.sub(
                        &ring.small(2),
                        &ring.add(&ring.mul(&images[2], &images[0]), &ring.mul(&images[3], &images[1])),
                    )
                })
            },
        );
        let improve = |half: &mut Node, image: &Poly<R>, cofactor: &mut Vec<Int>, mut inverse: Poly<R>| {
            let residues = Residues::new(ring, image);
            if let Some(defect) = &defect {
                inverse = residues.mul(&inverse, &residues.reduce(defect.clone()));
                *cofactor = ring.base.lift(inverse.clone());
            }
            let correction = ring.base.lift(residues.mul(&inverse, &residues.reduce(error.clone())));
            half.product = ZX.add(&half.product, &ZX.scale(&correction, known));
            (correction, inverse)
        };
        let integers = ring.over(Integers);
        let forms = steps.on().then(|| [&self.product, &g.product, &h.product].map(|a| integers.form(a)));
        let (left, right) = parallel::join(
            work,
            || improve(g, &images[0], t, images[3].clone()),
            || improve(h, &images[1], s, images[2].clone()),
        );
        if let Some([f, g, h]) = forms {
            title!(steps, "Lifting F = {} from modulo m = {}, with G = {} and H = {}", f, known, g, h);
            show!(steps, "E", ring.form(&error), "(F - G*H)/m, modulo {}", &ring.characteristic());
            show!(
                steps,
                "g",
                integers.form(&left.0),
                "E*T rem G, where T = {} inverts H; G gains m*g",
                ring.form(&left.1)
            );
            show!(
                steps,
                "h",
                integers.form(&right.0),
                "E*S rem H, where S = {} inverts G; H gains m*h",
                ring.form(&right.1)
            );
        }
        // Watched, the halves come one after the other.
        let work = if steps.on() { 0 } else { work };
        parallel::join(work, || g.lift(ring, known, stale, steps), || h.lift(ring, known, stale, steps));
    }

    /// Takes the factors from modulo `q`, the modulus of `ring`, to the precision of `digits`, their product.
    /// `doublings` of Newton's iteration take the cofactors to modulo `q`.
    fn lift_linearly(&mut self, ring: &Polys<Word>, digits: Digits, doublings: u32, modulus: &BigModulus) {
        self.product = modulus.reduce_all(&digits.value(&ring.base));
        let Some(split) = &mut self.split else { return };
        let Split { halves: [g, h], cofactors } = &mut **split;
        let moduli = [&*g, &*h].map(|half| Residues::new(ring, &ring.image(&half.product)));
        let inverses = [0, 1].map(|i| {
            let residues = &moduli[1 - i];
            let other_modulus = moduli[1 - i].reduce(moduli[i].modulus.clone());
            (0..doublings).fold(ring.image(&cofactors[i]), |inverse, _| {
                residues.mul(&inverse, &ring.sub(&ring.small(2), &residues.mul(&inverse, &other_modulus)))
            })
        });
        let [left, right] = digits.split(ring, &moduli, &inverses);
        parallel::join(
            self.product.len() * modulus.m.bits() as usize,
            || g.lift_linearly(ring, left, doublings, modulus),
            || h.lift_linearly(ring, right, doublings, modulus),
        );
    }

    fn leaves(&self, found: &mut Vec<Vec<Int>>) {
        match &self.split {
            Some(split) => split.halves.iter().for_each(|half| half.leaves(found)),
            None => found.push(self.product.clone()),
        }
    }
}

impl<'a> Lifting<'a> {
    /// From monic factors of `f/lc(f)` over a prime field.
    pub fn new<R: Liftable>(
        polys: &'a Polys<Integers>,
        f: &'a [Int],
        field: &Polys<R>,
        factors: &[Poly<R>],
    ) -> Result<Self> {
        let p = field.characteristic();
        Ok(Lifting {
            polys,
            f,
            modulus: p.clone(),
            p,
            exponent: 1,
            cofactor_exponent: 1,
            root: Node::new(field, factors)?,
        })
    }

    /// The monic factors modulo `self.modulus`, in their first order.
    pub fn factors(&self) -> Vec<Vec<Int>> {
        let mut found = Vec::new();
        self.root.leaves(&mut found);
        found
    }

    /// Lifts until the modulus is above `2^bits`.
    pub fn reach_bits(&mut self, bits: f64, steps: Steps) {
        self.reach((bits / integer::log2(&self.p)) as u64 + 1, steps)
    }

    pub fn reach(&mut self, exponent: u64, steps: Steps) {
        budget::admit_bits(integer::log2(&self.p) * exponent as f64 * self.f.len() as f64);
        let in_word = (linear_hensel::BASE_BITS / integer::log2(&self.p)) as u64;
        let count = exponent.div_ceil(in_word.max(1)) as usize;
        if !steps.on() && self.exponent <= in_word && linear_hensel::is_faster(self.f.len(), count) {
            self.reach_quadratically(in_word, steps);
            return self.reach_linearly(exponent, count);
        }
        self.reach_quadratically(exponent, steps)
    }

    /// In `count` digits, whose base is the present modulus.
    fn reach_linearly(&mut self, exponent: u64, count: usize) {
        let ring = Polys::new(Word::new(self.modulus.to_u64().expect("the modulus is a word")));
        let doublings = self.exponent.div_ceil(self.cofactor_exponent).next_power_of_two().ilog2();
        (self.exponent, self.modulus) = (exponent, integer::pow(&self.p, exponent));
        let whole = Polys::new(BigModulus { m: self.modulus.clone() });
        let digits = Digits::new(&ring.base, &whole.monic(&whole.image(self.f)), count);
        self.root.lift_linearly(&ring, digits, doublings, &whole.base);
    }

    fn reach_quadratically(&mut self, exponent: u64, steps: Steps) {
        while self.exponent < exponent {
            budget::progress("Hensel lifting", self.exponent as usize, exponent as usize);
            // Halving down from the target wastes no precision on the way.
            let most = self.exponent + self.exponent.min(2 * self.cofactor_exponent);
            let next = std::iter::successors(Some(exponent), |e| Some(e.div_ceil(2)))
                .find(|&e| e <= most)
                .filter(|&e| e > self.exponent)
                .unwrap_or(most);
            let gain = next - self.exponent;
            let known = self.modulus.clone();
            let step = integer::pow(&self.p, gain);
            let stale = gain > self.cofactor_exponent;
            (self.exponent, self.modulus, self.cofactor_exponent) =
                (next, &known * &step, self.cofactor_exponent.max(gain));
            let whole = Polys::new(BigModulus { m: self.modulus.clone() });
            self.root.product = whole.monic(&whole.image(self.f));
            show!(
                steps,
                "F",
                self.polys.form(&self.root.product),
                "the polynomial divided by its leading coefficient, modulo {}",
                Form::from(&self.p).power(next)
            );
            match step.to_u64() {
                Some(word) => self.root.lift(&self.polys.over(Word::new(word)), &known, stale, steps.nested()),
                None => self.root.lift(&self.polys.over(BigModulus { m: step }), &known, stale, steps.nested()),
            }
            show!(
                steps,
                "lift",
                Form::list(self.factors().iter().map(|factor| self.polys.form(factor))),
                "the factors of F modulo {}",
                Form::from(&self.p).power(next)
            );
        }
    }
}

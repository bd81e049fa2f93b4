//! The zeros of an ideal over Q that has finitely many, as rational functions of the roots of one polynomial.
//!
//! Modulo each prime, a sequence of values of one functional on the powers of a linear form gives that polynomial and
//! the coordinates. Cost: O(D^3) a prime, for dimension D. Source: Rouillier, Solving zero-dimensional systems through
//! the rational univariate representation, 1999; Faugère and Mou, Sparse FGLM algorithms, 2017.

use super::lifting::{lift, primes};
use super::order::Ordered;
use super::quotient::{Coordinates, Quotient};
use super::rational::Images;
use crate::algebra::algebraic::composed::{from_power_sums, power_sums};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Fractions, Int, Rational};
use crate::algebra::poly::integral::{self, ZX};
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::poly::{Polys, Residues, degree};
use crate::algebra::ring::{Rationals, Ring, Word};
use crate::algebra::steps::Steps;

/// The dimension up to which the first variable is tried as the form; the last one is cheaper.
const LARGEST_BY_FIRST: usize = 40;
/// The forms that are tried before the ideal is suspected of not being radical.
const FORMS_BEFORE_RADICAL: usize = 4;

pub struct Representation {
    /// The weights of a linear form that has another value at each zero.
    pub form: Vec<i64>,
    /// Primitive and square-free: its roots are those values.
    pub polynomial: Vec<Int>,
    /// Each coordinate is one of these over the derivative of the polynomial made monic.
    pub numerators: Vec<Fractions>,
    /// For each variable, the square-free polynomial whose roots are its values.
    pub eliminants: Vec<Vec<Int>>,
}

/// The monic polynomial of least degree that annihilates the sequence (Berlekamp and Massey).
fn annihilator(polys: &Polys<Word>, sequence: &[u64]) -> Vec<u64> {
    let field = &polys.base;
    let reversed: Vec<u64> = sequence.iter().rev().copied().collect_vec();
    let (mut current, mut earlier, mut earlier_inverse, mut gap) = (vec![1], vec![1], 1, 1);
    for n in 0..sequence.len() {
        let error = field.dot(&current, &reversed[sequence.len() - 1 - n..][..current.len()]);
        if error != 0 {
            let before = (2 * (current.len() - 1) <= n).then(|| current.clone());
            current.resize(current.len().max(earlier.len() + gap), 0);
            field.add_scaled(
                &mut current[gap..gap + earlier.len()],
                &earlier,
                &field.neg(&field.mul(&error, &earlier_inverse)),
            );
            if let Some(before) = before {
                (earlier, earlier_inverse, gap) = (before, field.inv(&error), 0);
            }
        }
        gap += 1;
    }
    current.into_iter().rev().collect_vec()
}

fn squarefree(polys: &Polys<Word>, f: &[u64]) -> Vec<u64> {
    polys.quo(f, &polys.gcd(f, &polys.derivative(f)))
}

/// The minimal polynomial of the form, and the numerators of the sequences of 1 and of each variable.
fn sequences(quotient: &mut Quotient<Word>, polys: &Polys<Word>, form: &[i64]) -> (Vec<u64>, Vec<Vec<u64>>) {
    let (field, size) = (&polys.base, quotient.dimension());
    let used: Vec<usize> = (0..form.len()).filter(|&variable| form[variable] != 0).collect_vec();
    let mut row = |index: usize| {
        if let [only] = used[..] {
            return quotient.product(only, index);
        }
        let mut total = vec![0; size];
        for &variable in &used {
            let product = quotient.product(variable, index);
            quotient.add_scaled(&mut total, &product, &field.small(form[variable]));
        }
        Coordinates::Dense(total.into())
    };
    let rows: Vec<Coordinates<u64>> = (0..size).map(&mut row).collect_vec();
    let probes: Vec<_> = [Coordinates::Unit(0)]
        .into_iter()
        .chain((0..form.len()).map(|variable| quotient.product(variable, 0)))
        .collect_vec();
    let mut random = fastrand::Rng::with_seed(field.m);
    let mut functional: Vec<u64> = (0..size).map(|_| field.random(&mut random)).collect_vec();
    let mut values = vec![Vec::new(); probes.len()];
    for _ in 0..2 * size {
        budget::check();
        let at = |coordinates: &Coordinates<u64>| match coordinates {
            Coordinates::Unit(index) => functional[*index],
            Coordinates::Dense(values) => field.dot(values, &functional),
        };
        values.iter_mut().zip(&probes).for_each(|(sequence, probe)| sequence.push(at(probe)));
        functional = rows.iter().map(at).collect_vec();
    }
    let f = annihilator(polys, &values[0]);
    let n = degree(&f);
    let numerator =
        |sequence: &Vec<u64>| polys.trimmed((1..=n).map(|k| field.dot(&f[k..], &sequence[..=n - k])).collect_vec());
    let numerators = values.iter().map(numerator).collect_vec();
    (f, numerators)
}

/// The product of the `x - g(root)` over the roots of the modulus, from its power sums by baby and giant steps.
fn characteristic_polynomial(residues: &Residues<Word>, traces: &[u64], g: &[u64]) -> Vec<u64> {
    let (polys, n) = (&residues.ring, degree(&residues.modulus));
    let field = &polys.base;
    let mut babies = residues.powers(g, n.isqrt() + 2);
    let stride = babies.pop().expect("there are some");
    let (mut sums, mut giant) = (Vec::new(), polys.one());
    while sums.len() <= n {
        let functional: Vec<u64> = (0..n).map(|i| field.dot(&giant, &traces[i..i + giant.len()])).collect_vec();
        sums.extend(babies.iter().map(|baby| field.dot(baby, &functional[..baby.len()])));
        giant = residues.mul(&giant, &stride);
    }
    from_power_sums(polys, &sums[..=n])
}

/// The polynomial, the numerators, then the eliminants; `None` unless the form generates the quotient.
fn modulo(ordered: &Ordered<Word>, basis: &[Sparse<u64>], form: &[i64]) -> Option<Vec<Vec<u64>>> {
    let polys = Polys::new(ordered.ring.base.clone());
    let mut quotient = Quotient::new(ordered, basis);
    let (whole, numerators) = sequences(&mut quotient, &polys, form);
    let f = (degree(&whole) == quotient.dimension()).then(|| squarefree(&polys, &whole))?;
    let (residues, n, slope) = (Residues::new(&polys, &f), degree(&f), polys.derivative(&f));
    let inverse = polys.inverse_mod(&numerators[0], &f).ok()?;
    let coordinates: Vec<Vec<u64>> =
        numerators[1..].iter().map(|numerator| residues.mul(&polys.rem(numerator, &f), &inverse)).collect_vec();
    let traces = power_sums(&polys, &f, 2 * n);
    let over_slope = coordinates.iter().map(|g| polys.padded(&residues.mul(g, &slope), n));
    let eliminants = coordinates.iter().map(|g| squarefree(&polys, &characteristic_polynomial(&residues, &traces, g)));
    Some([f.clone()].into_iter().chain(over_slope).chain(eliminants).collect_vec())
}

fn unit_form(variables: usize, variable: usize) -> Vec<i64> {
    (0..variables).map(|i| i64::from(i == variable)).collect_vec()
}

impl Images<'_> {
    /// Lifts what `image` finds from the basis modulo each prime. `None` if that is nothing modulo the first.
    fn lift(
        &self,
        image: impl Fn(&Ordered<Word>, &[Sparse<u64>]) -> Option<Vec<Vec<u64>>> + Sync,
    ) -> Option<Vec<Fractions>> {
        let lengths: Vec<usize> =
            image(&self.ordered.over(self.first.clone()), &self.trace.basis)?.iter().map(Vec::len).collect_vec();
        lift(&lengths, &mut primes(self.seed()), |field| {
            let parts = image(&self.ordered.over(field.clone()), &self.modulo(field)?)?;
            parts.iter().map(Vec::len).eq(lengths.iter().copied()).then(|| parts.concat())
        })
    }

    fn representation(&self, form: Vec<i64>) -> Option<Representation> {
        let mut parts = self.lift(|ordered, basis| modulo(ordered, basis, &form))?;
        let eliminants =
            parts.split_off(1 + form.len()).into_iter().map(|part| integral::primitive(&part.0)).collect_vec();
        let numerators = parts
            .split_off(1)
            .into_iter()
            .map(|(numerators, denominator)| (ZX.trimmed(numerators), denominator))
            .collect_vec();
        Some(Representation { form, polynomial: integral::primitive(&parts[0].0), numerators, eliminants })
    }

    /// A square-free polynomial in each variable. With these the ideal is radical (Seidenberg).
    fn radical_generators(&self) -> Option<Vec<Sparse<Rational>>> {
        let variables = self.ordered.variables;
        let eliminants = self.lift(|ordered, basis| {
            let (polys, mut quotient) = (Polys::new(ordered.ring.base.clone()), Quotient::new(ordered, basis));
            Some(
                (0..variables)
                    .map(|i| squarefree(&polys, &sequences(&mut quotient, &polys, &unit_form(variables, i)).0))
                    .collect_vec(),
            )
        })?;
        let power = |variable: usize, k: u32| {
            unit_form(variables, variable).iter().map(|&weight| weight as u32 * k).collect_vec()
        };
        let polynomial = |(variable, (coefficients, _)): (usize, Fractions)| {
            self.ordered.of_terms((0..).zip(coefficients).map(|(k, c)| (power(variable, k), c.into())))
        };
        Some(eliminants.into_iter().enumerate().map(polynomial).collect_vec())
    }
}

impl Representation {
    /// Whether the polynomial vanishes at every point, exactly.
    fn satisfies(&self, ordered: &Ordered<Rationals>, f: &Sparse<Rational>) -> bool {
        let common = self.numerators.iter().fold(Int::ONE, |common, fraction| integer::lcm(&common, &fraction.1));
        let lead = &self.polynomial[degree(&self.polynomial)];
        let below = ZX.scale(&ZX.derivative(&self.polynomial), &common);
        let above: Vec<Vec<Int>> = self
            .numerators
            .iter()
            .map(|(numerator, denominator)| ZX.scale(numerator, &(&common / denominator * lead)))
            .collect_vec();
        let whole = Rational::common_denominator(&f.coefficients).0;
        let top = ordered.terms(f).map(|(exponents, _)| exponents.iter().sum::<u32>()).max().unwrap_or(0);
        let term = |((exponents, _), c): ((Vec<u32>, Rational), &Int)| {
            let factors =
                above.iter().zip(&exponents).filter(|(_, e)| **e > 0).map(|(base, &e)| ZX.pow(base, e as usize));
            ZX.scale(&ZX.product(factors.chain([ZX.pow(&below, (top - exponents.iter().sum::<u32>()) as usize)])), c)
        };
        integral::divide(&ZX.sum(ordered.terms(f).zip(&whole).map(term)), &self.polynomial).is_some()
    }

    /// `None` if there are infinitely many zeros. The order is graded, and no generator is 0.
    pub fn new(ordered: &Ordered<Rationals>, generators: &[Sparse<Rational>]) -> Option<Representation> {
        let variables = ordered.variables;
        let mut all = generators.to_vec();
        let mut random = fastrand::Rng::with_seed(1);
        for attempt in 0.. {
            let images = Images::attempts(ordered, &all, Steps::OFF).nth(attempt / 2)?;
            let first = ordered.over(images.first.clone());
            match first.dimension(&images.trace.basis) {
                -1 => {
                    return Some(Representation {
                        form: unit_form(variables, 0),
                        polynomial: ZX.one(),
                        numerators: Vec::new(),
                        eliminants: Vec::new(),
                    });
                }
                0 => {}
                _ => return None,
            }
            let is_small = Quotient::new(&first, &images.trace.basis).dimension() <= LARGEST_BY_FIRST;
            let single = [0, variables - 1]
                .into_iter()
                .skip(usize::from(!is_small))
                .map(|variable| unit_form(variables, variable));
            let mixed = (1..).map(|size: i64| {
                (0..variables)
                    .map(|_| {
                        random.i64(1..=2 * size * size + 2 + 20 * attempt as i64) * if random.bool() { 1 } else { -1 }
                    })
                    .collect_vec()
            });
            let holds = |candidate: &Representation| generators.iter().all(|f| candidate.satisfies(ordered, f));
            if let Some(found) = single
                .chain(mixed)
                .take(FORMS_BEFORE_RADICAL + 2)
                .filter_map(|form| images.representation(form))
                .find(holds)
            {
                return Some(found);
            }
            if all.len() == generators.len() {
                all.extend(images.radical_generators().unwrap_or_default());
            }
        }
        None
    }
}

//! Factoring over a number field in one variable, modulo a power of a prime ideal of degree 1.
//!
//! The generator becomes a p-adic integer. A coefficient of a factor is the short vector in its class modulo the
//! lattice of the ideal. Cost: one lattice reduction in the degree of the field, and a subset search. Source: Lenstra,
//! Lattices and factorization of polynomials over algebraic number fields, 1982.

use super::cantor_zassenhaus::{self, DegreeSplit};
use super::hensel::Lifting;
use super::recombination::{pass_over, take_out};
use crate::algebra::algebraic::real_isolation::root_bits;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::field::extension::NumberField;
use crate::algebra::integer::{self, Int, Rational, log2, norm_bits};
use crate::algebra::matrix::{Matrix, integral, lattice, product};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::{Polys, Residues, degree};
use crate::algebra::ring::{BigModulus, Integers, Rationals, Ring, Word};
use crate::algebra::steps::Steps;
use num_traits::Signed;

const PRIMES_COMPARED: usize = 4;
const MOST_PRIMES: usize = 3000;
const MOST_SUBSETS: usize = 30_000;
const MOST_BITS_PER_DEGREE: usize = 32;

/// A polynomial whose coefficients are polynomials over Z in the generator.
type Integral = Vec<Vec<Int>>;

/// The ring of residues at a root of the generator's polynomial, and the factors there.
struct Place {
    polys: Polys<Word>,
    root: u64,
    split: DegreeSplit<Word>,
}

fn place(p: u64, m: &[Int], f: &Integral) -> Option<Place> {
    let polys = Polys::new(Word::new(p));
    let m = polys.image(m);
    if !polys.is_squarefree(&m) {
        return None;
    }
    let roots = polys.gcd(&m, &polys.sub(&Residues::new(&polys, &m).pow(&polys.x(), &p.into()), &polys.x()));
    let root = polys.base.neg(&(roots.len() > 1).then(|| cantor_zassenhaus::factor(&polys, &roots, Steps::OFF))?[0][0]);
    let image = polys.map(f, |c| polys.evaluate(&polys.image(c), &root));
    polys.is_squarefree(&image).then(|| Place { split: DegreeSplit::new(&polys, &image, Steps::OFF), polys, root })
}

/// For any monic factor, `m'` times a coefficient has integer coordinates below `2^bits`. By Lagrange's formula they
/// are sums of its conjugates, times coefficients of the factors `m/(y - root)`.
fn coordinate_bits(m: &[Int], f: &Integral) -> f64 {
    let (radius, d) = (root_bits(m).max(0) as f64, degree(m) as f64);
    let largest = |c: &Vec<Int>| c.iter().zip(0..).map(|(c, i)| log2(c) + radius * f64::from(i)).fold(0.0, f64::max);
    let size = f.iter().map(largest).fold(0.0, f64::max) + d.log2() + (f.len() as f64).log2() / 2.0;
    size + degree(f) as f64 + d.log2() + d + norm_bits(m) + 1.0
}

/// Finds coordinates below a bound from their value at the root, by rounding in a reduced basis.
struct Rounding {
    basis: Matrix<Int>,
    /// The first row of its inverse.
    dual: (Vec<Int>, Int),
    bound: Int,
}

impl Rounding {
    /// `None` unless it is proved to find every vector within the bound.
    fn new(ring: &BigModulus, root: &Int, d: usize, bound: Int) -> Option<Rounding> {
        let powers = ring.powers(root, d);
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => ring.m.clone(),
            (_, 0) => -&powers[i],
            _ => u8::from(i == j).into(),
        };
        let basis = lattice::lll(&Matrix::new(d, d, entry), Steps::OFF).ok()?;
        let both = basis.augmented(&Matrix::identity(&Integers, d)).map(|c| Rational::from(c.clone()));
        let inverse = integral::reduced(&both).matrix.block(0..d, d..2 * d);
        let is_small = |c: &Rational| c.numer().abs() * &bound * (2 * d) < *c.denom();
        inverse.entries.iter().all(is_small).then(|| Rounding {
            dual: Rational::common_denominator(inverse.row(0)),
            basis,
            bound,
        })
    }

    fn coordinates(&self, value: &Int) -> Option<Vec<Int>> {
        let (row, below) = &self.dual;
        let nearest = |_, j: usize| -integer::div_rem(&(value * &row[j] * 2 + below), &(below * 2)).0;
        let mut found = product::mul(&Integers, &Matrix::new(1, row.len(), nearest), &self.basis).entries;
        found[0] += value;
        found.iter().all(|c| c.abs() <= self.bound).then(|| ZX.trimmed(found))
    }
}

/// The factors of `f` over the field that `m` defines. Needs both to be monic.
fn split_integral(field: &NumberField, m: &[Int], f: &Integral) -> Option<Vec<Vec<Vec<Rational>>>> {
    let (polys, d) = (Polys::new(field.clone()), degree(m));
    let places = integer::small_primes().skip(20).take(MOST_PRIMES).filter_map(|p| place(p, m, f));
    let Place { polys: words, root, split } =
        places.take(PRIMES_COMPARED).min_by_key(|choice| choice.split.degrees().len())?;
    let mut rest = polys.map(f, |c| field.polys().image(c));
    if split.degrees().len() == 1 {
        return Some(vec![rest]);
    }
    let (bits, p) = (coordinate_bits(m, f), Int::from(words.base.m));
    // The lattice grows with the field and the square of the height; the norm, with the degree of `f` too.
    let is_cheaper_than_the_norm = bits <= (MOST_BITS_PER_DEGREE * degree(f)) as f64 && d <= 2 * degree(f);
    if !is_cheaper_than_the_norm {
        return None;
    }
    let exponent = (d as f64 * (bits + d as f64 / 4.0 + 12.0) / log2(&p)) as u64 + 1;
    let ring = Polys::new(BigModulus { m: integer::pow(&p, exponent) });
    let (relation, slope) = (ring.image(m), ring.image(&ZX.derivative(m)));
    let improved = |root: Int, _| {
        ring.base.sub(&root, &ring.base.div(&ring.evaluate(&relation, &root), &ring.evaluate(&slope, &root)))
    };
    let root = (0..=exponent.ilog2()).fold(Int::from(root), improved);
    let rounding = Rounding::new(&ring.base, &root, d, Int::ONE << bits.ceil() as u64)?;
    let image = ring.map(f, |c| ring.evaluate(&ring.image(c), &root));
    let mut lifting = Lifting::new(&ZX, &image, &words, &split.factors(&words, Steps::OFF)).ok()?;
    lifting.reach(exponent, Steps::OFF);
    let mut local: Vec<Vec<Int>> = lifting.factors().iter().map(|local_factor| ring.image(local_factor)).collect_vec();

    let (scale, unscale) = (ring.evaluate(&slope, &root), field.inv(&field.polys().image(&ZX.derivative(m))));
    let coordinates = |c: &Int| rounding.coordinates(&ring.base.mul(c, &scale));
    let number = |c: &Int| Some(field.mul(&field.polys().image(&coordinates(c)?), &unscale));
    let (mut subset, mut found) = (vec![0], Vec::new());
    for _ in 0..MOST_SUBSETS {
        budget::check();
        if 2 * subset.len() > local.len() {
            found.push(rest);
            return Some(found);
        }
        // Two coefficients refute nearly every subset before its product is formed.
        let trace = ring.base.sum(subset.iter().map(|&i| local[i][degree(&local[i]) - 1].clone()));
        let constant = || ring.base.product(subset.iter().map(|&i| local[i][0].clone()));
        let whole = || ring.product(subset.iter().map(|&i| local[i].clone())).iter().map(number).collect_some();
        let candidate = coordinates(&trace).and_then(|_| coordinates(&constant())).and_then(|_| whole());
        if let Some((cofactor, factor)) = candidate.and_then(|divisor| Some((polys.divide(&rest, &divisor)?, divisor)))
        {
            found.push(factor);
            rest = cofactor;
            take_out(&mut subset, &mut local);
        } else {
            pass_over(&mut subset, local.len());
        }
    }
    None
}

/// `a(x/scale)*scale^n`, which is monic if `a` is.
fn stretched<R: Ring>(ring: &R, a: &[R::E], scale: &R::E) -> Vec<R::E> {
    a.iter().zip(ring.powers(scale, a.len()).iter().rev()).map(|(c, power)| ring.mul(c, power)).collect_vec()
}

/// The monic irreducible factors of a monic square-free polynomial. `None` if they are left to another method.
pub fn split(field: &NumberField, f: &[Vec<Rational>]) -> Option<Vec<Vec<Vec<Rational>>>> {
    let whole = |c: &Vec<Rational>| c.iter().map(|coordinate| coordinate.as_integer().cloned()).collect_some();
    // Multiples of the generator and of the variable make every coefficient integral.
    let lead = Rational::from(Rational::common_denominator(field.modulus()).1);
    let m = stretched(&Rationals, field.modulus(), &lead);
    let other = NumberField::new(field.polys(), &m);
    let moved = |c: &Vec<Rational>, by: &Rational| {
        c.iter().zip(0..).map(|(coordinate, i)| coordinate * &by.pow(i)).collect_vec()
    };
    let f: Vec<Vec<Rational>> = f.iter().map(|c| moved(c, &lead.recip())).collect_vec();
    let scale = other.integer(&Rational::common_denominator(&f.concat()).1);
    let factors =
        split_integral(&other, &whole(&m)?, &stretched(&other, &f, &scale).iter().map(whole).collect_some()?)?;
    let back = |polynomial: &Vec<Vec<Rational>>| {
        stretched(&other, polynomial, &other.inv(&scale)).iter().map(|c| moved(c, &lead)).collect_vec()
    };
    Some(factors.iter().map(back).collect_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_split_into_their_factors_over_any_field() {
        let mut random = fastrand::Rng::with_seed(3);
        let rationals = Polys::new(Rationals);
        for m in [&[1, 0, 1][..], &[-1, -1, 0, 1], &[1, 0, -10, 0, 1], &[5, 1, 0, 3]] {
            let field = NumberField::new(&rationals, &rationals.map(m, |&c| c.into()));
            let polys = Polys::new(field.clone());
            let mut number = || {
                rationals
                    .trimmed((1..m.len()).map(|_| Rational::ratio(random.i64(-90..90), random.i64(1..4))).collect())
            };
            let parts = [1, 2, 2, 4].map(|n| [(0..n).map(|_| number()).collect(), polys.one()].concat());
            let found = split(&field, &polys.product(parts.clone())).unwrap();
            assert!(found.len() == parts.len() && parts.iter().all(|part| found.contains(part)));
        }
    }
}

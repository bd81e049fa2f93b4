//! Denesting `a^(1/n)` for a number `a` with roots in it: it is `r^(1/n)*b`, with `r` rational, if `a/r` is an n-th
//! power `b^n` in the field of `a`. The primes of `r` divide the norm of `a`, or ramify in that field.
//!
//! Each candidate `r` must pass tests of its norm and of residues modulo small primes. Then `b` is a root of `t^n -
//! a/r` in that field, found by factoring, and balls tell which of the `n` roots the atom is.

use super::subfield::Subfield;
use super::tower::{Purpose, Tower};
use crate::algebra::collecting::Collect;
use crate::algebra::factor::trager;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Radical, easy_factors};
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Expr, sorted};

/// Bounds on the index times the degree of the field, and on the rational factors that are tried.
const HIGHEST_DEGREE: usize = 30;
const MOST_FACTORS: usize = 250;
/// The primes modulo which a candidate is tried first.
const MOST_RESIDUES: usize = 10;

fn is_power(q: &Rational, n: u32) -> bool {
    [q.numer(), q.denom()]
        .iter()
        .all(|m| integer::pow(&m.magnitude().nth_root(n).into(), n.into()).magnitude() == m.magnitude())
}

/// The products of powers of these primes, with exponents below `n`.
fn rational_factors(primes: &[Int], n: u32) -> impl Iterator<Item = Int> {
    let times = |known: Vec<Int>, p: &Int| {
        (0..n).flat_map(|e| known.iter().map(move |r| r * p.pow(e))).take(MOST_FACTORS).collect_vec()
    };
    primes.iter().fold(vec![Int::ONE], times).into_iter()
}

/// The values of `a` at some simple roots of the modulus modulo primes, where not every residue is an `n`-th power.
fn residues(modulus: &[Rational], a: &[Rational], n: u32) -> Vec<(Int, Int)> {
    let [(modulus, scale), (a, below)] = [modulus, a].map(Rational::common_denominator);
    let slope = ZX.derivative(&modulus);
    let at_root = |p: u32| {
        let reduced =
            |f: &[Int]| f.iter().map(|c| u64::try_from(integer::modulo(c, &p.into())).unwrap_or(0)).collect_vec();
        let value = |f: &[u64], at: u64| f.iter().rev().fold(0, |sum, c| (sum * at + c) % u64::from(p));
        let (modulus, slope) = (reduced(&modulus), reduced(&slope));
        let has_image = reduced(&[&scale * &below])[0] != 0;
        if !has_image {
            return None;
        }
        let root = (0..p.into()).find(|&at| value(&modulus, at) == 0 && value(&slope, at) != 0)?;
        Some((p.into(), below.pow(n - 1) * value(&reduced(&a), root)))
    };
    (50..)
        .map(|k| k * n + 1)
        .take(MOST_FACTORS)
        .filter(|&p| integer::is_prime(&p.into()))
        .filter_map(at_root)
        .take(MOST_RESIDUES)
        .collect_vec()
}

/// `None` unless the atom is such a root of a polynomial in plain radicals, and has a form without nesting.
pub fn denested(atom: &Atom) -> Option<Expr> {
    let base = atom.argument_of::<Radical>()?;
    let n = atom.index();
    let degree = base.atoms().iter().fold(n as usize, |degree, inner| degree.saturating_mul(inner.index() as usize));
    let is_plain = !base.atoms().is_empty() && base.atoms().iter().all(|inner| inner.nature() == Nature::PlainRadical);
    // Square roots of quadratic numbers were denested when they were taken.
    if !is_plain || degree > HIGHEST_DEGREE || degree <= 4 {
        return None;
    }
    let (_, [a]) = Tower::lift_each([base], Purpose::Field);
    let subfield = Subfield::generated_by(a.atoms().iter().map(Atom::expr));
    let field = &subfield.field;
    let a = subfield.elements(&[a]).remove(0);
    let norm = field.polys().resultant(field.modulus(), &a);
    let ramified = base.atoms().iter().filter_map(|inner| inner.arguments()[0].as_integer().cloned());
    let suspects = ramified.chain([n.into(), 2.into(), norm.numer().clone(), norm.denom().clone()]);
    let primes =
        sorted(suspects.flat_map(|m| easy_factors(&m.magnitude().clone().into())).map(|(p, _)| p).collect_vec());
    let ring = Sparses::new(field.clone(), 1);
    let polys = Polys::new(field.clone());
    let factors = rational_factors(&primes, n)
        .filter(|r| is_power(&(&norm / &Rational::from(r.clone()).pow(field.degree() as i64)), n));
    let residues = residues(field.modulus(), &a, n);
    let is_power_modulo = |r: &Int, (p, value): &(Int, Int)| {
        let ratio = integer::modulo(&(value * r.pow(n - 1)), p);
        ratio.modpow(&((p - 1) / n), p) <= Int::ONE
    };
    factors.filter(|r| residues.iter().all(|residue| is_power_modulo(r, residue))).find_map(|r| {
        let binomial = polys.sub(&polys.monomial(field.one(), n as usize), &[field.div(&a, &field.integer(&r))]);
        let linear = trager::split(&ring, &ring.of_dense(&binomial, 0), &[], Steps::OFF)
            .into_iter()
            .find(|f| f.degree(0) == 1)?;
        let root = -subfield.expr(&ring.dense(&linear, 0)[0]).without_generators() * Expr::from(r).root(n);
        // The n-th roots are far apart, so the one that overlaps the atom is the atom.
        let wanted = atom.expr().enclose(128, &[]).filter(|z| z.lower_bits() > Some(z.radius_bits() + 40))?;
        let mut roots = (0..n).map(|k| &root * Expr::root_of_unity(&Rational::ratio(2 * i64::from(k), n.into())));
        roots.find(|root| {
            root.enclose(256, &[]).is_some_and(|z| z.radius_bits() < wanted.upper_bits() - 40 && z.overlaps(&wanted))
        })
    })
}

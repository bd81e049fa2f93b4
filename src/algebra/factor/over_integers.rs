//! Factoring in Z[x]: factors modulo a prime, lifted and recombined.
//!
//! Cost: that of factoring modulo a few primes and of one lifting, and then of the recombination. Source: Modern
//! Computer Algebra, 15.2 and 15.6.

use super::cantor_zassenhaus::{self, DegreeSplit};
use super::hensel::{Liftable, Lifting};
use super::recombination::{DegreeSet, recombine};
use super::{Powers, cyclotomic, knapsack, rational_roots, squarefree};
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::integral::{ZX, mignotte, primitive};
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{BigModulus, Integers, Ring, Word};
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::Zero;
use std::sync::OnceLock;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Subsets when there are few factors modulo the prime, else the knapsack.
    Fastest,
    /// As by hand: the rational roots, and then Hensel's method on the rest.
    RootsFirst,
    Hensel,
    BigPrime,
    Knapsack,
}

/// Factors modulo the prime up to which trying subsets is faster than lattice reduction.
const SUBSET_CUTOFF: usize = 9;

/// The irreducible factors of positive degree, primitive and with positive leading coefficients.
pub fn factor(polys: &Polys<Integers>, f: &[Int], method: Method, steps: Steps) -> Powers<Vec<Int>> {
    let ring = Sparses::new(Integers, 1);
    let whole = f;
    let f = primitive(f);
    if steps.records() && f != whole {
        title!(steps, "Factoring {}", polys.form(whole));
        show!(steps, "content", &(ZX.lc(whole) / ZX.lc(&f)), "the gcd of the coefficients, with the leading sign");
        show!(steps, "primitive part", polys.form(&f), "what is left to factor");
    }
    // This succeeds only on a square-free polynomial, so small ones need no decomposition first.
    if let Some(factors) = (method == Method::Fastest && f.len() > 2).then(|| by_one_word(&f)).flatten() {
        return factors.into_iter().map(|factor| (factor, 1)).collect_vec();
    }
    let parts = squarefree::sparse(&ring, &ring.of_dense(&f, 0), &[], squarefree::Method::Yun, Steps::OFF);
    squarefree::report(&parts, |part| polys.form(&ring.dense(part, 0)), steps);
    parts
        .iter()
        .flat_map(|(part, e)| split(polys, &ring.dense(part, 0), method, steps).into_iter().map(|factor| (factor, *e)))
        .collect_vec()
}

/// The distinct irreducible factors.
pub fn irreducibles(f: &[Int]) -> Vec<Vec<Int>> {
    factor(&ZX, f, Method::Fastest, Steps::OFF).into_iter().map(|(factor, _)| factor).collect_vec()
}

/// For a primitive square-free polynomial with a positive leading coefficient.
pub fn split(polys: &Polys<Integers>, f: &[Int], method: Method, steps: Steps) -> Vec<Vec<Int>> {
    if f.len() <= 2 {
        return vec![f.to_vec()];
    }
    if f[0].is_zero() {
        remark!(steps, "{} has no constant term, so {} is a factor.", polys.form(f), polys.form(&ZX.x()));
        return [vec![ZX.x()], split(polys, &f[1..], method, steps)].concat();
    }
    if method == Method::Fastest
        && let Some(factors) = cyclotomic::split_binomial(f)
    {
        return factors;
    }
    if method == Method::Fastest
        && let Some(factors) = by_one_word(f)
    {
        return factors;
    }
    if method == Method::RootsFirst
        && let Some((mut factors, rest)) = rational_roots::split_off(polys, f, steps)
    {
        match degree(&rest) {
            0 => {}
            1 => factors.push(rest),
            2 | 3 => {
                remark!(steps, "{} has no rational root and a degree below 4: it is irreducible.", polys.form(&rest));
                factors.push(rest);
            }
            _ => factors.extend(split(polys, &rest, Method::Hensel, steps)),
        }
        return factors;
    }
    title!(steps, "Factoring {} over Z, from its factors modulo a prime p", polys.form(f));
    if method == Method::BigPrime {
        return by_big_prime(polys, f, steps);
    }
    let (field, split, degrees) = choose_prime(polys, f, steps);
    if degrees.is_irreducible() {
        remark!(steps, "No degree of a proper factor fits every prime: the polynomial is irreducible.");
        return vec![f.to_vec()];
    }
    let factors = split.factors(&field, Steps::OFF);
    show!(
        steps,
        "factors",
        Form::list(factors.iter().map(|factor| field.form(factor))),
        "modulo {}, which has the fewest",
        field.base.m
    );
    let mut lifting = Lifting::new(polys, f, &field, &factors).or_raise();
    if method == Method::Knapsack || method == Method::Fastest && factors.len() > SUBSET_CUTOFF {
        return knapsack::factor(polys, f, &mut lifting, steps);
    }
    lifting.reach_bits(integer::log2(&bound(f, steps)) + 1.001, steps);
    recombine(polys, f, lifting.factors(), &lifting.modulus, &degrees, steps)
}

/// Bounds the coefficients of a factor of at most half the degree, scaled to the leading coefficient of `f`.
fn bound(f: &[Int], steps: Steps) -> Int {
    let bound = mignotte(f, degree(f) / 2);
    show!(steps, "B", &bound, "Mignotte's bound for a factor of half the degree; the modulus must exceed 2*B");
    bound
}

/// Whether it is a polynomial in `x^2`. Those often split completely modulo the primes of the transforms, in which
/// every power of 2 has its roots of unity.
fn is_inflated(f: &[Int]) -> bool {
    f.iter().skip(1).step_by(2).all(|c| *c == Int::ZERO)
}

/// Of a few primes that keep `f` square-free, the one with the fewest factors; and the degrees that all allow.
fn choose_prime(polys: &Polys<Integers>, f: &[Int], steps: Steps) -> (Polys<Word>, DegreeSplit<Word>, DegreeSet) {
    let n = degree(f);
    // Most primes below the degree divide the discriminant of a structured polynomial. At a high degree a large
    // prime costs little more, and saves the first rounds of lifting.
    let supply: Box<dyn Iterator<Item = u64>> = match n {
        200.. if !is_inflated(f) => Box::new(integer::transform_primes()),
        _ => Box::new(integer::small_primes().skip_while(move |&p| n >= 30 && p < n as u64)),
    };
    let mut fields = supply.filter_map(|p| {
        budget::check();
        let field = polys.over(Word::new(p));
        let image = field.image(f);
        let fault = if image.len() < f.len() {
            "divides the leading coefficient"
        } else if image[0] == 0 {
            "divides the constant term"
        } else if !field.is_squarefree(&image) {
            "leaves a repeated factor"
        } else {
            return Some((field.monic(&image), field));
        };
        row!(steps, "p" = p, "degrees of the factors" = fault);
        None
    });
    let mut degrees = DegreeSet::all(n);
    let mut tried = Vec::new();
    // With few factors, further primes are likelier to prove irreducibility than to be wasted.
    let wanted = |fewest: usize| {
        if n < 30 {
            3
        } else if fewest <= SUBSET_CUTOFF {
            6
        } else {
            2
        }
    };
    while !degrees.is_irreducible() && tried.len() < tried.iter().map(|(count, _, _)| wanted(*count)).max().unwrap_or(1)
    {
        let batch: Vec<_> = fields.by_ref().take(if n < 30 { 1 } else { 2 }).collect_vec();
        let splits =
            parallel::map(batch.len(), 100 * n * n, |i| DegreeSplit::new(&batch[i].1, &batch[i].0, Steps::OFF));
        for ((_, field), split) in batch.into_iter().zip(splits) {
            row!(steps, "p" = field.base.m, "degrees of the factors" = Form::list(split.degrees()));
            degrees.restrict(&split.degrees());
            tried.push((split.degrees().len(), field, split));
        }
    }
    let (_, field, split) = tried.into_iter().min_by_key(|(count, ..)| *count).expect("one prime was tried");
    (field, split, degrees)
}

/// The big-prime method where the prime fits a word: with no lifting, it is the fastest for small polynomials.
/// `None` if it does not suit `f`.
fn by_one_word(f: &[Int]) -> Option<Vec<Vec<Int>>> {
    static PRIMES: [OnceLock<u64>; 48] = [const { OnceLock::new() }; 48];
    let bits = (integer::norm_bits(f) + (degree(f) / 2) as f64) as usize + 2;
    let p = *PRIMES
        .get(bits)
        .filter(|_| f.len() <= 16 && !f[0].is_zero())?
        .get_or_init(|| (1 << bits..).find(|&p| integer::is_prime_word(p)).expect("there is a prime"));
    let field = Polys::new(Word::new(p));
    let image = field.monic(&field.image(f));
    if !field.is_squarefree(&image) {
        return None;
    }
    let factors = cantor_zassenhaus::factor(&field, &image, Steps::OFF)
        .into_iter()
        .map(|factor| field.base.lift(factor))
        .collect_vec();
    Some(recombine(&ZX, f, factors, &p.into(), &DegreeSet::all(degree(f)), Steps::OFF))
}

fn by_big_prime(polys: &Polys<Integers>, f: &[Int], steps: Steps) -> Vec<Vec<Int>> {
    let mut p: Int = bound(f, steps) * 2;
    loop {
        p = integer::next_prime(&p);
        let field = polys.over(BigModulus { m: p.clone() });
        let image = field.monic(&field.image(f));
        if !field.is_squarefree(&image) {
            continue;
        }
        show!(steps, "p", &p, "the first prime above 2*B that leaves no repeated factor");
        let factors = cantor_zassenhaus::factor(&field, &image, Steps::OFF);
        show!(steps, "factors", Form::list(factors.iter().map(|factor| field.form(factor))), "modulo p");
        return recombine(polys, f, factors, &field.characteristic(), &DegreeSet::all(degree(f)), steps);
    }
}

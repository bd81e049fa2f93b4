//! Sines, cosines and tangents of rational multiples of pi, as polynomials in one `cos(2*pi/n)`, and the way back to a
//! short sum of them.
//!
//! The way in is by Chebyshev's polynomials. The way back writes the number on the roots of unity, and uses that the
//! p-th roots add up to 0 to make as many weights 0 as it can.

use crate::algebra::collecting::Collect;
use crate::algebra::factor::cyclotomic::cyclotomic;
use crate::algebra::factor::integers;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::numbers::arithmetic::totient;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::functions::{Conic, Exponential, Generator, Part, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr, Scalars, rational_relations};
use num_traits::ToPrimitive;

/// `(q, part)` for a function of `q*pi`. A root of unity has no part.
fn as_turn(atom: &Atom) -> Option<(Rational, Option<Part>)> {
    match (atom.call_of::<Trigonometric>(), atom.call_of::<Exponential>()) {
        (Some((wave, call)), _) if atom.is_number() => Some((call.argument().as_multiple_of_pi()?, Some(wave.part))),
        (_, Some((_, call))) => Some((Exponential::turn(call)?, None)),
        _ => None,
    }
}

/// The fractions of a whole turn whose cosines are the cosine and the sine of `q*pi`.
fn cosine_turns(q: &Rational) -> [Rational; 2] {
    let turn = q / &2.into();
    [turn.clone(), &Rational::ratio(1, 4) - &turn]
}

/// An `n` for which the atom is a rational function of `I` and `cos(2*pi/n)`.
fn real_order(atom: &Atom) -> Option<Int> {
    let (q, part) = as_turn(atom)?;
    let [of_cosine, of_sine] = cosine_turns(&q).map(|turn| turn.denom().clone());
    Some(match part {
        Some(Part::Cosine) => of_cosine,
        Some(Part::Sine) => of_sine,
        _ => integer::lcm(&of_cosine, &of_sine),
    })
}

/// An `n` for which the atom lies in the field of the n-th roots of unity, if it is a function of a multiple of pi.
pub fn order_of(atom: &Atom) -> Option<Int> {
    real_order(atom).map(|n| integer::lcm(&n, &4.into()))
}

/// Each prime, with the power of it that divides `n`.
fn prime_powers(n: usize) -> Vec<(usize, usize)> {
    let factors = integers::factor(&n.into(), Steps::OFF);
    factors.iter().filter_map(|(p, e)| p.to_usize().map(|p| (p, p.pow(*e as u32)))).collect_vec()
}

/// The number `cos(2*pi/n)`, as the generator of its field.
pub struct Cosine {
    n: usize,
}

impl Cosine {
    /// The one that serves all these atoms, unless its degree is too high.
    pub fn common(atoms: &[Atom], most_degree: usize) -> Option<Cosine> {
        let n = atoms
            .iter()
            .filter_map(real_order)
            .fold(Int::ONE, |n, order_of_atom| integer::lcm(&n, &order_of_atom))
            .to_u32()?;
        (totient(&n.into()) <= (2 * most_degree).into()).then_some(Cosine { n: (n as usize).max(3) })
    }

    /// The one that a generator stands for.
    pub fn of_generator(atom: &Atom) -> Option<Cosine> {
        let (Generator::Algebraic, call) = atom.call_of::<Generator>()? else { return None };
        Some(Cosine { n: real_order(call.argument().as_atom()?)?.to_usize()? })
    }

    fn of_multiple(&self, k: usize) -> Expr {
        Conic::Circular.cosine(&(Expr::pi() * Expr::ratio(2 * k as i64, self.n as i64)))
    }

    pub fn value(&self) -> Expr {
        self.of_multiple(1)
    }

    /// Its monic minimal polynomial: the cyclotomic polynomial, written in `(z + 1/z)/2`.
    pub fn minimal_polynomial(&self) -> Vec<Expr> {
        let palindrome = cyclotomic(self.n);
        let middle = palindrome.len() / 2;
        let mut total = ZX.constant(palindrome[middle].clone());
        let mut chebyshev = [ZX.small(2), ZX.monomial(2.into(), 1)];
        for c in &palindrome[middle + 1..] {
            total = ZX.add(&total, &ZX.scale(&chebyshev[1], c));
            let next = ZX.sub(&ZX.mul(&chebyshev[1], &ZX.monomial(2.into(), 1)), &chebyshev[0]);
            chebyshev = [std::mem::take(&mut chebyshev[1]), next];
        }
        Scalars::POLYS.monic(&Scalars::POLYS.image(&total))
    }

    /// The atom, given scalars that stand for this cosine and for `I`.
    pub fn express(&self, atom: &Atom, generator: &Expr, unit: &Expr) -> Expr {
        let (q, part) = as_turn(atom).expect("it is a function of a multiple of pi");
        let of = |which: usize| chebyshev((&cosine_turns(&q)[which] * &self.n.into()).numer(), generator);
        match part {
            Some(Part::Cosine) => of(0),
            Some(Part::Sine) => of(1),
            Some(Part::Tangent) => of(1) / of(0),
            None => of(0) + unit * of(1),
        }
    }

    /// A polynomial over Q in the generator, as a number with one square root, or as a short sum of cosines.
    pub fn shortened(&self, a: &Expr, generator: &Atom) -> Expr {
        if a.as_rational().is_some() {
            return a.clone();
        }
        if let Some([c, b]) = rational_relations(&[Expr::one(), a.clone(), a.square()]).solution(&Rationals).as_deref()
        {
            let centre = Expr::from(b.clone()) / 2;
            if let Some(sign) = (a - &centre).evident_sign() {
                return (centre.square() + Expr::from(c.clone())).sqrt() * sign as i64 + centre;
            }
        }
        let (numerators, denominator) = Rational::common_denominator(&a.coefficients(generator).rationals());
        let weights = self.sparsest(self.on_roots_of_unity(&numerators));
        let terms = weights.into_iter().enumerate().filter(|(_, c)| *c != Int::ZERO);
        Expr::sum(terms.map(|(k, c)| self.of_multiple(k) * Expr::from(c)))
            / Expr::from(denominator << (numerators.len() - 1))
    }

    /// The weights of the powers of `z` in `2^degree*f((z + 1/z)/2)`, where `z^n = 1`.
    fn on_roots_of_unity(&self, f: &[Int]) -> Vec<Int> {
        let n = self.n;
        f.iter().rev().enumerate().fold(vec![Int::ZERO; n], |known, (shift, c)| {
            let mut next: Vec<Int> = (0..n).map(|k| &known[(k + 1) % n] + &known[(k + n - 1) % n]).collect_vec();
            next[0] += c << shift;
            next
        })
    }

    /// The p-th roots of unity add up to 0, so a constant can be taken off the weights of any coset of them.
    fn sparsest(&self, mut weights: Vec<Int>) -> Vec<Int> {
        let n = self.n;
        let cosets = |p: usize| (0..n / p).map(move |first| (first..n).step_by(n / p).collect_vec());
        let lower = |weights: &mut [Int], coset: &[usize], by: Int| coset.iter().for_each(|&k| weights[k] -= &by);
        // First on a basis, which makes the weights unique.
        for (p, power) in prime_powers(n) {
            for coset in cosets(p) {
                let last = coset.iter().max_by_key(|&&k| k % power).expect("a coset is not empty");
                let by = weights[*last].clone();
                lower(&mut weights, &coset, by);
            }
        }
        for (p, _) in prime_powers(n).into_iter().filter(|&(p, _)| p > 2) {
            for coset in cosets(p) {
                let count = |c: &Int| coset.iter().filter(|&&k| weights[k] == *c).count();
                let commonest =
                    coset.iter().map(|&k| &weights[k]).chain([&Int::ZERO]).max_by_key(|c| count(c)).cloned();
                lower(&mut weights, &coset, commonest.unwrap_or_default());
            }
        }
        weights
    }
}

/// `cos(k*u)` from `cos(u)`, by doubling.
fn chebyshev(k: &Int, cosine: &Expr) -> Expr {
    let mut pair = [Expr::one(), cosine.clone()];
    for bit in (0..k.bits()).rev().map(|bit| k.magnitude().bit(bit)) {
        let middle = &pair[0] * &pair[1] * 2 - cosine;
        let double = pair[usize::from(bit)].square() * 2 - 1;
        pair = if bit { [middle, double] } else { [double, middle] };
    }
    pair[0].clone()
}

//! Balls that enclose scalars, and the sign that they show at a glance.
//!
//! Each function encloses its own call, and Horner's rule in ball arithmetic evaluates the numerator and the
//! denominator. A symbol takes a given ball, or a seeded sample value that its assumptions allow.

use super::relations;
use super::{Atom, Expr, Fraction, Symbol};
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::sparse::Sparse;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::cmp::Ordering;

/// A ball for each symbol that has a value.
pub type Point<'a> = &'a [(Symbol, Complex)];

/// Where, and how precisely, scalars are enclosed.
pub struct Encloser<'a> {
    pub precision: u64,
    point: Point<'a>,
    /// The number of the pseudo-random real point that gives the other symbols their values.
    pub sample: Option<u32>,
    /// Proves a constant real, which a branch cut needs to know.
    is_real: Option<fn(&Expr) -> bool>,
    known: RefCell<FxHashMap<Atom, Option<Complex>>>,
}

/// What gives a name its values at one sample point.
pub fn sample_generator(name: &str, sample: u32) -> fastrand::Rng {
    fastrand::Rng::with_seed(
        name.bytes().fold(sample.into(), |seed: u64, byte| seed.wrapping_mul(257).wrapping_add(byte.into())),
    )
}

/// The first sample is positive and the second negative. The others vary in sign and in size.
fn sample_value(symbol: Symbol, sample: u32) -> Rational {
    let mut random = sample_generator(symbol.name(), sample);
    let most = [1500, 1500, 900, 9000, 4000, 60_000][sample as usize % 6];
    let is_negative = if sample < 2 { sample == 1 } else { random.bool() };
    Rational::ratio(random.i64(100..most) * if is_negative { -1 } else { 1 }, 1009)
}

/// Whether the exponents of the balls stay within a word when the atoms have these values.
fn powers_fit(fraction: &Fraction, values: &[Complex]) -> bool {
    let scale = |z: &Complex| z.re.exponent.unsigned_abs().max(z.im.exponent.unsigned_abs());
    let degree = |i: usize| f64::from(fraction.numerator.degree(i).max(fraction.denominator.degree(i)));
    let extreme = values.iter().map(scale).enumerate().filter(|&(_, scale)| scale > 1 << 20);
    extreme.map(|(i, scale)| scale as f64 * degree(i)).sum::<f64>() < 2f64.powi(59)
}

impl<'a> Encloser<'a> {
    pub fn new(precision: u64, point: Point<'a>, sample: Option<u32>, is_real: Option<fn(&Expr) -> bool>) -> Self {
        Encloser { precision, point, sample, is_real, known: RefCell::default() }
    }

    /// `None` if the precision is too low to keep clear of a pole or a branch cut, or a symbol has no value.
    pub fn scalar(&self, f: &Expr) -> Option<Complex> {
        let fraction = f.fraction();
        let values: Vec<Complex> = fraction.atoms.iter().map(|atom| self.atom(atom)).collect_some()?;
        if !powers_fit(&fraction, &values) {
            return None;
        }
        let [top, bottom] =
            [&fraction.numerator, &fraction.denominator].map(|a| self.horner(a, 0..a.len(), 0, &values));
        top.div(&bottom)
    }

    /// With one more symbol given a value.
    pub fn scalar_with(&self, f: &Expr, symbol: Symbol, value: Complex) -> Option<Complex> {
        Encloser::new(self.precision, &[self.point, &[(symbol, value)]].concat(), self.sample, self.is_real).scalar(f)
    }

    /// For the argument of a function whose branch cut is the negative axis: exactly real if it is known to be.
    pub fn near_negative_axis(&self, u: &Expr) -> Option<Complex> {
        let z = self.scalar(u)?;
        let is_in_doubt = z.im.sign().is_none() && z.re.sign() == Some(Ordering::Less) && u.is_constant();
        Some(if is_in_doubt && self.is_real.is_some_and(|is_real| is_real(u)) { z.re.into() } else { z })
    }

    fn atom(&self, atom: &Atom) -> Option<Complex> {
        let Some(node) = atom.node() else {
            let given = self.point.iter().rfind(|(symbol, _)| atom == symbol).map(|(_, value)| value.clone());
            return given.or_else(|| {
                let symbol = atom.as_symbol()?;
                let sample = self.sample?;
                if let Some(value) = relations::sample(symbol, &|x| sample_value(x, sample)) {
                    return Some(Complex::rational(&value, self.precision));
                }
                let free = sample_value(symbol, sample);
                let facts = symbol.facts().unwrap_or_default();
                Some(facts.allowed(&free, self.precision, |end| Some(self.scalar(end)?.re))?.into())
            });
        };
        let compute = || match (atom.as_root(), atom.as_call()) {
            (Some((roots, index)), _) => Some(roots.enclose(index, self.precision)),
            (_, call) => call.and_then(|call| call.function.enclose(call, self)),
        };
        if self.point.iter().all(|&(symbol, _)| !atom.depends_on(symbol)) {
            let key =
                (atom.epoch(), self.precision, self.sample.filter(|_| !atom.is_constant()), self.is_real.is_some());
            return node.enclosures.get(key, |_| compute());
        }
        if let Some(known) = self.known.borrow().get(atom) {
            return known.clone();
        }
        let value = compute();
        self.known.borrow_mut().insert(atom.clone(), value.clone());
        value
    }

    /// The terms in `range`, which agree in the variables before `variable`.
    fn horner(&self, a: &Sparse<Int>, range: std::ops::Range<usize>, variable: usize, values: &[Complex]) -> Complex {
        if range.is_empty() {
            return Complex::ZERO;
        }
        if variable == a.arity {
            return Complex::integer(a.coefficients[range.start].clone(), self.precision);
        }
        let mut total = Complex::ZERO;
        let mut start = range.start;
        while start < range.end {
            let exponent = a.monomial(start)[variable];
            let end = (start..range.end).find(|&i| a.monomial(i)[variable] != exponent).unwrap_or(range.end);
            total = total.add(&self.horner(a, start..end, variable + 1, values));
            let gap = exponent - if end < range.end { a.monomial(end)[variable] } else { 0 };
            if gap > 0 {
                total = total.mul(&values[variable].pow(gap));
            }
            start = end;
        }
        total
    }
}

impl Expr {
    /// A ball of a constant at a modest precision, with nothing proved on the way.
    pub fn rough_enclosure(&self) -> Option<Complex> {
        Encloser::new(64, &[], None, None).scalar(self)
    }

    /// The sign of a constant, if a ball of a modest precision is real and shows it.
    pub fn evident_sign(&self) -> Option<Ordering> {
        if let Some(q) = self.as_rational() {
            return Some(q.numer().cmp(&Int::ZERO));
        }
        if !self.is_constant() {
            return None;
        }
        for precision in [64, 256, 1024] {
            match Encloser::new(precision, &[], None, None).scalar(self) {
                Some(z) if !z.is_real() => break,
                Some(z) if z.re.excludes_zero() => return z.re.sign(),
                _ => {}
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::algebraic::complex::Complex;
    use crate::algebra::integer::Rational;
    use crate::symbolic::scalar::Expr;
    use crate::symbolic::testing::{random_polynomial, symbol};
    use std::cmp::Ordering;

    #[test]
    fn a_narrow_ball_holds_the_exact_value() {
        let (x, t) = symbol("x");
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let f = random_polynomial(&mut random, &t, 6) / (random_polynomial(&mut random, &t, 2).square() + 1);
            let at = Rational::ratio(random.i64(-30..30), 7);
            let ball = f.enclose(100, &[(x, Complex::rational(&at, 100))]).unwrap();
            let exact = Complex::rational(f.subs(x, &at.into()).as_rational().unwrap(), 300);
            assert!(ball.overlaps(&exact) && ball.radius_bits() < -60, "{f}");
        }
    }

    #[test]
    fn there_is_no_ball_at_a_pole_or_without_a_value() {
        let (x, t) = symbol("x");
        assert!((&t - 1).inverse().enclose(64, &[(x, Complex::integer(1, 64))]).is_none());
        assert!(t.exp().enclose(64, &[]).is_none());
    }

    #[test]
    fn only_a_real_constant_has_an_evident_sign() {
        assert_eq!((Expr::pi() - Expr::ratio(355, 113)).evident_sign(), Some(Ordering::Less));
        assert_eq!((Expr::imaginary_unit() + 1).evident_sign(), None);
        assert_eq!(symbol("x").1.exp().evident_sign(), None);
    }
}

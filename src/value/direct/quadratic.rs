//! Numbers `(a + b*sqrt(n))/d` of one quadratic field. A quotient is a product by the conjugate, over the norm.

use super::{Number, Operand};
use crate::algebra::integer::gcd_of_two_words;
use crate::algebra::integer::{self, Int, Rational, exact_quotient, mul};
use crate::algebra::ring::power;
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Expr};
use crate::syntax::ast::Operator;
use num_traits::ToPrimitive;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;
use std::rc::Rc;

/// Higher powers take the general way, which first asks whether they fit the memory.
const HIGHEST_POWER: u64 = 64;

/// A product of square roots of different primes, and perhaps `I`.
#[derive(PartialEq)]
struct Root {
    value: Expr,
    square: Int,
}

/// The three integers have no common factor, and `d` is positive.
#[derive(Clone)]
pub struct Quadratic {
    a: Int,
    b: Int,
    d: Int,
    root: Rc<Root>,
}

impl Quadratic {
    fn new(a: Int, b: Int, d: Int, root: &Rc<Root>) -> Quadratic {
        let common = integer::gcd_all(d.abs(), [&a, &b]) * d.signum();
        let reduced = |n: Int| if common.is_one() { n } else { exact_quotient(&n, &common) };
        Quadratic { a: reduced(a), b: reduced(b), d: reduced(d), root: root.clone() }
    }

    fn of_expr(number: &Expr) -> Option<Quadratic> {
        let atoms = number.atoms();
        let is_square_root =
            |atom: &Atom| atom.nature() == Nature::PlainRadical && atom.relation().is_some_and(|law| law.degree == 2);
        if atoms.is_empty() || !atoms.iter().all(is_square_root) || !number.atoms_below().is_empty() {
            return None;
        }
        let fraction = number.fraction();
        let (mut a, mut b) = (Int::ZERO, Int::ZERO);
        for (monomial, c) in fraction.numerator.terms() {
            match monomial.iter().filter(|&&exponent| exponent == 1).count() {
                0 => a = c.clone(),
                count if count == atoms.len() => b = c.clone(),
                _ => return None,
            }
        }
        let value = Expr::product(atoms.iter().map(Atom::expr));
        let root = Rc::new(Root { square: value.square().as_integer()?.clone(), value });
        Some(Quadratic { a, b, d: fraction.denominator.coefficients[0].clone(), root })
    }

    pub fn expr(&self) -> Expr {
        (&self.root.value * Expr::from(self.b.clone()) + Expr::from(self.a.clone())) / Expr::from(self.d.clone())
    }

    /// `[a, b, d]`, if each fits a word.
    fn words(&self) -> Option<[i128; 3]> {
        Some([self.a.to_i64()?, self.b.to_i64()?, self.d.to_i64()?].map(i128::from))
    }

    /// `new` for integers of two words.
    fn of_words(parts: [i128; 3], root: &Rc<Root>) -> Quadratic {
        let [a, b, d] = parts.map(i128::unsigned_abs);
        let common = gcd_of_two_words(a, gcd_of_two_words(b, d)) as i128 * parts[2].signum();
        let [a, b, d] = parts.map(|n| Int::from(if common == 1 { n } else { n / common }));
        Quadratic { a, b, d, root: root.clone() }
    }

    fn plus_in_words(&self, other: &Quadratic) -> Option<Quadratic> {
        let ([a, b, d], [p, q, r]) = (self.words()?, other.words()?);
        Some(Quadratic::of_words([(a * r).checked_add(p * d)?, (b * r).checked_add(q * d)?, d * r], &self.root))
    }

    fn times_in_words(&self, other: &Quadratic) -> Option<Quadratic> {
        let ([a, b, d], [p, q, r]) = (self.words()?, other.words()?);
        let rational = (b * q).checked_mul(self.root.square.to_i128()?)?.checked_add(a * p)?;
        Some(Quadratic::of_words([rational, (a * q).checked_add(b * p)?, d * r], &self.root))
    }

    fn plus(&self, other: &Quadratic) -> Quadratic {
        if let Some(sum) = self.plus_in_words(other) {
            return sum;
        }
        let cross = |left: &Int, right: &Int| mul(left, &other.d) + mul(right, &self.d);
        Quadratic::new(cross(&self.a, &other.a), cross(&self.b, &other.b), mul(&self.d, &other.d), &self.root)
    }

    fn times(&self, other: &Quadratic) -> Quadratic {
        if let Some(product) = self.times_in_words(other) {
            return product;
        }
        let a = mul(&self.a, &other.a) + mul(&self.b, &other.b) * &self.root.square;
        let b = mul(&self.a, &other.b) + mul(&self.b, &other.a);
        Quadratic::new(a, b, mul(&self.d, &other.d), &self.root)
    }

    /// It is not in lowest terms until it has been multiplied. `None` for 0.
    fn inverse(&self) -> Option<Quadratic> {
        let norm = mul(&self.a, &self.a) - mul(&self.b, &self.b) * &self.root.square;
        if norm.is_zero() {
            return None;
        }
        Some(Quadratic { a: mul(&self.a, &self.d), b: -mul(&self.b, &self.d), d: norm, root: self.root.clone() })
    }
}

impl Operand {
    fn quadratic(&self) -> Option<Cow<'_, Quadratic>> {
        match self.as_number() {
            Some(Number::Quadratic(number)) => Some(Cow::Borrowed(number)),
            _ => Quadratic::of_expr(self.as_plain_expr()?).map(Cow::Owned),
        }
    }

    /// The same, or a rational number as an element of the field of this root.
    fn in_field<'a>(&self, known: Option<Cow<'a, Quadratic>>, root: &Rc<Root>) -> Option<Cow<'a, Quadratic>> {
        if let Some(number) = known {
            return (Rc::ptr_eq(&number.root, root) || number.root == *root).then_some(number);
        }
        if let Some(word) = self.as_word() {
            return Some(Cow::Owned(Quadratic { a: word.into(), b: Int::ZERO, d: Int::ONE, root: root.clone() }));
        }
        let q = self.rational()?;
        Some(Cow::Owned(Quadratic { a: q.numer().clone(), b: Int::ZERO, d: q.denom().clone(), root: root.clone() }))
    }
}

pub fn operate(operator: Operator, a: &Operand, b: &Operand) -> Option<Operand> {
    let (left, right) = (a.quadratic(), b.quadratic());
    let root = left.as_ref().or(right.as_ref())?.root.clone();
    let (left, right) = (a.in_field(left, &root)?, b.in_field(right, &root)?);
    let result = match operator {
        Operator::Add => left.plus(&right),
        Operator::Subtract => left.plus(&Quadratic { a: -&right.a, b: -&right.b, ..right.into_owned() }),
        Operator::Multiply => left.times(&right),
        Operator::Divide => left.times(&right.inverse()?),
        Operator::Power if b.as_word().is_some_and(|k| (1..=HIGHEST_POWER as i64).contains(&k)) => {
            power(&*left, &right.a, || unreachable!("the exponent is positive"), Quadratic::times)
        }
        _ => return None,
    };
    Some(match result.b.is_zero() {
        true => Rational::from_coprime(result.a, result.d).into(),
        false => Operand::Number(Rc::new(Number::Quadratic(result))),
    })
}

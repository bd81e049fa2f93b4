//! Residues modulo an integer, or modulo a polynomial over the integers modulo a word, in a ring that is prepared once.

use super::{Number, Operand};
use crate::algebra::collecting::Collect;
use crate::algebra::field::binary::BinaryResidues;
use crate::algebra::field::extension::GaloisField;
use crate::algebra::integer::{Int, power_mod};
use crate::algebra::ring::{BigModulus, Montgomery, Ring, Word, power};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use crate::syntax::ast::Operator;
use crate::value::Value;
use num_traits::{Signed, ToPrimitive};
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

/// Above this degree a product costs far more than the general way adds to it.
const HIGHEST_DEGREE: usize = 63;

/// The number of moduli that stay prepared while no residue holds them.
const KEPT: usize = 4;

/// A modulus, and the fastest ring for it.
pub struct Quotient {
    pub modulus: Modulus,
    ring: Prepared,
}

enum Prepared {
    Word(Word),
    /// With the element whose product takes an integer into Montgomery's form.
    TwoWords(Montgomery<2>, [u64; 2]),
    Large(BigModulus),
    Binary(BinaryResidues, Symbol),
    Polynomials(GaloisField),
}

/// An element of the ring of the same name.
#[derive(Clone, PartialEq)]
pub enum Residue {
    /// Also for `Binary`.
    Word(u64),
    TwoWords([u64; 2]),
    Large(Int),
    Polynomial(Vec<u64>),
}

fn bits_of(polynomial: &Expr, symbol: Symbol) -> u64 {
    let coefficients = polynomial.coefficients(symbol);
    (0..coefficients.len()).filter(|&k| !coefficients.is_zero_at(k)).map(|k| 1 << k).sum()
}

fn combine<R: Ring>(ring: &R, operator: Operator, a: &R::E, b: &R::E) -> Option<R::E> {
    match operator {
        Operator::Add => Some(ring.add(a, b)),
        Operator::Subtract => Some(ring.sub(a, b)),
        Operator::Multiply => Some(ring.mul(a, b)),
        Operator::Divide => Some(ring.mul(a, &ring.try_inv(b).ok()?)),
        _ => None,
    }
}

fn raise<R: Ring>(ring: &R, a: &R::E, exponent: &Int) -> Option<R::E> {
    if exponent.is_negative() {
        return raise(ring, &ring.try_inv(a).ok()?, &-exponent);
    }
    Some(power(a, exponent, || ring.one(), |a, b| ring.mul(a, b)))
}

/// From the lowest bit up, so that the processor can overlap the squares with the products.
fn raise_word(ring: &Word, mut square: u64, mut exponent: u64) -> u64 {
    let mut power = 1;
    while exponent > 0 {
        power = ring.mul(&power, &if exponent % 2 == 1 { square } else { 1 });
        square = ring.mul(&square, &square);
        exponent /= 2;
    }
    power
}

/// A sum or a product of two residues of one word in one ring, which cannot fail.
pub fn on_word_residues(operator: Operator, a: &Operand, b: &Operand) -> Option<Operand> {
    let (Operand::Residue(a, quotient), Operand::Residue(b, other)) = (a, b) else { return None };
    if operator == Operator::Divide || !Rc::ptr_eq(quotient, other) {
        return None;
    }
    let word = match &quotient.ring {
        Prepared::Word(ring) => combine(ring, operator, a, b)?,
        Prepared::Binary(ring, _) => combine(ring, operator, a, b)?,
        _ => return None,
    };
    Some(Operand::Residue(word, quotient.clone()))
}

impl Prepared {
    fn new(modulus: &Modulus) -> Option<Prepared> {
        let m = modulus.integer_modulus()?;
        Some(match (modulus.relation(), modulus.word()) {
            _ if modulus.is_tower() => return None,
            (None, Some(word)) => Prepared::Word(word.clone()),
            (None, None) if m.bit(0) && m.bits() < 127 => {
                let ring = Montgomery::new(m);
                let shift = ring.integer(&(Int::ONE << 128u8));
                Prepared::TwoWords(ring, shift)
            }
            (None, None) => Prepared::Large(BigModulus { m: m.clone() }),
            (Some((symbol, f)), _) if !f.has_only(symbol) || f.degree(symbol)? > HIGHEST_DEGREE => return None,
            (Some((symbol, f)), Some(Word { m: 2, .. })) => {
                Prepared::Binary(BinaryResidues { modulus: bits_of(f, symbol) }, symbol)
            }
            (Some(_), word) => Prepared::Polynomials(modulus.extension(word?.clone())),
        })
    }
}

impl Quotient {
    /// `None` for a modulus that has no ring here.
    pub fn of(modulus: &Modulus) -> Option<Rc<Quotient>> {
        thread_local! {
            static RECENT: RefCell<Vec<Rc<Quotient>>> = const { RefCell::new(Vec::new()) };
        }
        modulus.integer_modulus()?;
        RECENT.with_borrow_mut(|recent| {
            if let Some(known) = recent.iter().find(|known| known.modulus == *modulus) {
                return Some(known.clone());
            }
            let quotient = Rc::new(Quotient { modulus: modulus.clone(), ring: Prepared::new(modulus)? });
            recent.truncate(KEPT - 1);
            recent.insert(0, quotient.clone());
            Some(quotient)
        })
    }

    pub(super) fn value(&self, residue: &Residue) -> Value {
        let expr = match (&self.ring, residue) {
            (Prepared::Binary(_, symbol), Residue::Word(bits)) => {
                let coefficients = (0..u64::BITS - bits.leading_zeros()).map(|k| bits >> k & 1).collect_vec();
                Expr::polynomial(*symbol, Vector::Words(coefficients))
            }
            (Prepared::Polynomials(ring), Residue::Polynomial(a)) => ring.expr(a),
            _ => self.lift(residue).expect("the residue belongs to the ring").into(),
        };
        Value::scalar(expr, &self.modulus)
    }

    /// The least integer of the class, under an integer modulus.
    fn lift(&self, residue: &Residue) -> Option<Int> {
        match (&self.ring, residue) {
            (Prepared::Word(_), Residue::Word(a)) => Some((*a).into()),
            (Prepared::TwoWords(ring, _), Residue::TwoWords(a)) => Some(ring.lift(a)),
            (_, Residue::Large(a)) => Some(a.clone()),
            _ => None,
        }
    }

    fn of_integer(&self, n: &Int) -> Residue {
        match &self.ring {
            Prepared::Word(ring) => Residue::Word(n.to_u64().map_or_else(|| ring.integer(n), |n| n % ring.m)),
            Prepared::TwoWords(ring, shift) => {
                Residue::TwoWords(n.to_u64().map_or_else(|| ring.integer(n), |n| ring.mul(&[n, 0], shift)))
            }
            Prepared::Large(ring) => Residue::Large(ring.integer(n)),
            Prepared::Binary(ring, _) => Residue::Word(ring.integer(n)),
            Prepared::Polynomials(ring) => Residue::Polynomial(ring.integer(n)),
        }
    }

    /// The operand as an element of this ring, if it is one or is a plain integer.
    pub(super) fn residue<'a>(&self, operand: &'a Operand) -> Option<Cow<'a, Residue>> {
        let is_this = |other: &Quotient| std::ptr::eq(self, other) || self.modulus == other.modulus;
        match (operand, operand.as_number()) {
            (Operand::Residue(a, quotient), _) => return is_this(quotient).then_some(Cow::Owned(Residue::Word(*a))),
            (_, Some(Number::Residue(a, quotient))) => return is_this(quotient).then_some(Cow::Borrowed(a)),
            _ => {}
        }
        if let Some(n) = operand.integer() {
            return Some(Cow::Owned(self.of_integer(&n)));
        }
        let expr = &operand.as_scalar().filter(|scalar| scalar.modulus == self.modulus)?.expr;
        let is_element = self.modulus.symbol().is_some_and(|symbol| expr.has_only(symbol) && expr.is_polynomial());
        Some(Cow::Owned(match &self.ring {
            Prepared::Binary(_, symbol) if is_element => Residue::Word(bits_of(expr, *symbol)),
            Prepared::Polynomials(ring) if is_element => Residue::Polynomial(ring.element(expr)),
            _ => self.of_integer(expr.as_integer()?),
        }))
    }

    fn operand(self: &Rc<Self>, residue: Residue) -> Operand {
        match residue {
            Residue::Word(word) => Operand::Residue(word, self.clone()),
            _ => Operand::Number(Rc::new(Number::Residue(residue, self.clone()))),
        }
    }

    /// The image of an integer, or the residue itself.
    pub fn reduce(self: &Rc<Self>, operand: &Operand) -> Option<Operand> {
        Some(self.operand(self.residue(operand)?.into_owned()))
    }

    fn power(&self, base: &Residue, exponent: &Int) -> Option<Residue> {
        Some(match (&self.ring, base) {
            (Prepared::Word(ring), Residue::Word(a)) => Residue::Word(match exponent.to_u64() {
                Some(exponent) => raise_word(ring, *a, exponent),
                None => raise(ring, a, exponent)?,
            }),
            (Prepared::Binary(ring, _), Residue::Word(a)) => Residue::Word(raise(ring, a, exponent)?),
            (Prepared::TwoWords(ring, _), Residue::TwoWords(a)) => Residue::TwoWords(raise(ring, a, exponent)?),
            (Prepared::Polynomials(ring), Residue::Polynomial(a)) => Residue::Polynomial(raise(ring, a, exponent)?),
            (Prepared::Large(ring), Residue::Large(a)) if !exponent.is_negative() => {
                Residue::Large(power_mod(a, exponent, &ring.m))
            }
            _ => return None,
        })
    }

    pub(super) fn operate(self: &Rc<Self>, operator: Operator, a: &Operand, b: &Operand) -> Option<Operand> {
        let left = self.residue(a)?;
        if operator == Operator::Power {
            return Some(self.operand(self.power(&left, &*b.integer()?)?));
        }
        let result = match (&self.ring, &*left, &*self.residue(b)?) {
            (Prepared::Word(ring), Residue::Word(a), Residue::Word(b)) => Residue::Word(combine(ring, operator, a, b)?),
            (Prepared::Binary(ring, _), Residue::Word(a), Residue::Word(b)) => {
                Residue::Word(combine(ring, operator, a, b)?)
            }
            (Prepared::TwoWords(ring, _), Residue::TwoWords(a), Residue::TwoWords(b)) => {
                Residue::TwoWords(combine(ring, operator, a, b)?)
            }
            (Prepared::Large(ring), Residue::Large(a), Residue::Large(b)) => {
                Residue::Large(combine(ring, operator, a, b)?)
            }
            (Prepared::Polynomials(ring), Residue::Polynomial(a), Residue::Polynomial(b)) => {
                Residue::Polynomial(combine(ring, operator, a, b)?)
            }
            _ => return None,
        };
        Some(self.operand(result))
    }
}

impl Operand {
    /// The ring of a residue.
    pub(super) fn quotient(&self) -> Option<Cow<'_, Rc<Quotient>>> {
        match (self, self.as_number()) {
            (Operand::Residue(_, quotient), _) | (_, Some(Number::Residue(_, quotient))) => {
                Some(Cow::Borrowed(quotient))
            }
            _ => {
                let scalar = self.as_scalar()?;
                let is_number = scalar.expr.atoms().iter().all(|atom| atom.as_symbol() == scalar.modulus.symbol());
                if is_number { Quotient::of(&scalar.modulus).map(Cow::Owned) } else { None }
            }
        }
    }

    pub fn is_residue(&self) -> bool {
        self.quotient().is_some()
    }

    /// The least integer in the class of a residue.
    pub fn lifted(&self) -> Option<Operand> {
        let quotient = self.quotient()?;
        Some(quotient.lift(&*quotient.residue(self)?)?.into())
    }
}

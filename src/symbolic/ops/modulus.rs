//! The ring that a scalar lives in: no modulus, an integer, a polynomial in one symbol, or both.

use super::coefficients::Coefficients;
use crate::algebra::error::{Kind, OrRaise, Result, catch, raise};
use crate::algebra::factor::hensel::Liftable;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, is_prime};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{BigModulus, Ring, Word};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Fraction, Symbol, Vector};
use num_traits::ToPrimitive;
use std::sync::{Arc, OnceLock};

/// Its integer is above 1. Its polynomial is reduced modulo that integer, is not constant, and leads with a unit.
#[derive(Clone, Default)]
pub struct Modulus(Option<Arc<Moduli>>);

struct Moduli {
    integer: Option<Int>,
    word: Option<Word>,
    /// A symbol, its polynomial, and the modulus of the coefficients of that.
    relation: Option<(Symbol, Expr, Modulus)>,
    is_field: OnceLock<bool>,
}

impl Modulus {
    pub const PLAIN: Modulus = Modulus(None);

    fn new(integer: Option<Int>, relation: Option<(Symbol, &Expr)>) -> Result<Modulus> {
        let word = integer.as_ref().and_then(Int::to_u64).map(Word::new);
        let base = Modulus(integer.clone().map(|m| {
            Arc::new(Moduli { integer: Some(m), word: word.clone(), relation: None, is_field: OnceLock::new() })
        }));
        let Some((symbol, polynomial)) = relation else { return Ok(base) };
        let reduced = catch(|| base.reduce(polynomial))?;
        ensure!(
            reduced.degree(symbol) > Some(0),
            Math,
            "the modulus {polynomial} is a constant modulo {}",
            base.characteristic()
        );
        base.try_inv(&reduced.leading_coefficient(symbol))?;
        Ok(Modulus(Some(Arc::new(Moduli {
            integer,
            word,
            relation: Some((symbol, reduced, base)),
            is_field: OnceLock::new(),
        }))))
    }

    /// The quotient by an integer above 1, or by a polynomial in one symbol.
    pub fn modulo(m: &Expr) -> Result<Modulus> {
        match (m.as_integer(), &m.symbols()[..]) {
            (Some(m), _) if *m > Int::ONE => Modulus::new(Some(m.clone()), None),
            (None, &[symbol]) if m.is_polynomial_in(symbol) => Modulus::new(None, Some((symbol, m))),
            (Some(_), _) => bail!(Math, "a modulus must be above 1, not {m}"),
            _ => bail!(Type, "a modulus is an integer above 1 or a polynomial in one symbol, not {m}"),
        }
    }

    pub fn is_plain(&self) -> bool {
        self.0.is_none()
    }

    pub fn integer_modulus(&self) -> Option<&Int> {
        self.0.as_ref()?.integer.as_ref()
    }

    pub fn word(&self) -> Option<&Word> {
        self.0.as_ref()?.word.as_ref()
    }

    pub fn relation(&self) -> Option<(Symbol, &Expr)> {
        self.0.as_ref()?.relation.as_ref().map(|(symbol, polynomial, _)| (*symbol, polynomial))
    }

    pub fn is_field(&self) -> bool {
        self.0.as_ref().is_none_or(|moduli| *moduli.is_field.get_or_init(|| self.require_field().is_ok()))
    }

    /// The symbol of its polynomial modulus.
    pub fn symbol(&self) -> Option<Symbol> {
        self.relation().map(|(symbol, _)| symbol)
    }

    /// Without its polynomial modulus.
    pub fn base(&self) -> &Modulus {
        self.0.as_ref().and_then(|moduli| moduli.relation.as_ref()).map_or(self, |(_, _, base)| base)
    }

    /// The moduli as they are written after a value.
    pub fn moduli(&self) -> Vec<Form> {
        self.relation().map(|(_, m)| m.form()).into_iter().chain(self.integer_modulus().map(Form::from)).collect()
    }

    pub(super) fn describe(&self) -> String {
        self.moduli().iter().map(|m| format!("mod {}", m.brief())).collect::<Vec<_>>().join(" ")
    }

    /// The modulus under which values of both can be combined.
    pub fn join(&self, other: &Modulus) -> Result<Modulus> {
        if other.is_plain() || self == other {
            return Ok(self.clone());
        }
        if self.is_plain() {
            return Ok(other.clone());
        }
        let clash = || {
            error!(Type, "cannot combine a value {} with one {}", self.describe(), other.describe())
                .hint("lift(v) drops the modulus of v, and a % b is a remainder without one")
        };
        if self.integer_modulus().zip(other.integer_modulus()).is_some_and(|(a, b)| a != b) {
            return Err(clash());
        }
        let integer = self.integer_modulus().or(other.integer_modulus());
        let left = Modulus::new(integer.cloned(), self.relation())?;
        let right = Modulus::new(integer.cloned(), other.relation())?;
        match (left.relation(), right.relation()) {
            (Some((x, a)), Some((_, b)))
                if !left
                    .base()
                    .sub(&left.base().mul(a, &b.leading_coefficient(x)), &left.base().mul(b, &a.leading_coefficient(x)))
                    .is_zero() =>
            {
                Err(clash())
            }
            (Some(_), _) => Ok(left),
            _ => Ok(right),
        }
    }

    /// Runs `work` here. If that meets a zero divisor, the lifts are used instead: a determinant commutes with
    /// reduction.
    pub fn lifting_past_zero_divisors<T>(&self, steps: Steps, work: &dyn Fn(&Modulus) -> T) -> Result<T> {
        match catch(|| work(self)) {
            Err(error) if error.kind == Kind::Math && !self.is_plain() => {
                remark!(
                    steps,
                    "A zero divisor stops this, so the work is done without the modulus and reduced at the end."
                );
                Ok(work(&Modulus::PLAIN))
            }
            outcome => outcome,
        }
    }

    /// Whether two scalars have the same image here.
    pub fn are_equal(&self, a: &Expr, b: &Expr) -> Result<bool> {
        let [a, b] = [a, b].map(|f| self.reduce(f));
        if self.is_plain() || a.is_polynomial() && b.is_polynomial() {
            a.equals(&b)
        } else {
            self.sub(&a, &b).vanishes()
        }
    }

    /// Whether the scalar has an image here.
    pub fn admits(&self, a: &Expr) -> bool {
        (self.integer_modulus().is_none() || a.has_only_symbols())
            && self.relation().is_none_or(|(symbol, _)| a.is_rational_in(symbol))
    }

    /// The canonical representative. Raises an error if a denominator has no inverse.
    pub fn reduce(&self, a: &Expr) -> Expr {
        let Some(moduli) = &self.0 else { return a.clone() };
        if !self.admits(a) {
            raise(error!(Unsupported, "{a} has no meaning {}", self.describe()))
        }
        let Some((symbol, polynomial, base)) = &moduli.relation else {
            let is_reduced = |word: &Word| match a.as_dense() {
                Some((_, Vector::Words(words))) => words.iter().all(|&c| c < word.m),
                _ => false,
            };
            return match &moduli.word {
                Some(word) if is_reduced(word) => a.clone(),
                Some(word) => reduce_coefficients(word, a),
                None => reduce_coefficients(&BigModulus { m: self.characteristic() }, a),
            };
        };
        let a = base.reduce(a);
        if !a.is_polynomial_in(*symbol) {
            return self.mul(&self.reduce(&a.numerator()), &self.inv(&self.reduce(&a.denominator())));
        }
        if a.degree(*symbol) < polynomial.degree(*symbol) {
            return a;
        }
        if a.degree(*symbol) > Some(1000 + 16 * a.size() + 4 * polynomial.degree(*symbol).unwrap_or(0)) {
            return self.sum(
                a.collected(*symbol)
                    .iter()
                    .map(|(exponent, c)| self.mul(c, &self.pow_big(&self.reduce(&symbol.expr()), &(*exponent).into()))),
            );
        }
        with_polys!(base, *symbol, [a = &*a.coefficients(*symbol), m = &*polynomial.coefficients(*symbol)], |polys| {
            self.in_base(polys.expr(polys.rem(&a, &m)))
        })
    }

    /// Coefficients with other symbols in their denominators were put over a common one, in Z.
    pub(super) fn in_base(&self, a: Expr) -> Expr {
        if a.is_polynomial() { a } else { self.base().reduce(&a) }
    }
}

/// Where the modulus is composite there may be no gcd, and the fraction then stays as it is.
fn cancelled<R: Liftable>(ring: &Sparses<R>, top: Sparse<R::E>, bottom: Sparse<R::E>) -> [Sparse<R::E>; 2] {
    match catch(|| ring.cancelled(top.clone(), bottom.clone())) {
        Err(error) if error.kind == Kind::Internal && !is_prime(&ring.characteristic()) => [top, bottom],
        outcome => outcome.or_raise(),
    }
}

/// Coefficients in `0..m`, and a monic denominator that is coprime to the numerator.
fn reduce_coefficients<R: Coefficients + Liftable>(ring: &R, a: &Expr) -> Expr {
    match a.as_dense() {
        _ if a.as_rational().is_some() => ring.expr(&ring.element(a)),
        Some((symbol, terms)) => Expr::dense(symbol, ring.export(ring.import(terms))),
        None => {
            let fraction = a.fraction();
            let sparse = Sparses::new(ring.clone(), fraction.atoms.len());
            let [top, bottom] = [&fraction.numerator, &fraction.denominator].map(|a| sparse.image(a));
            if bottom.is_empty() {
                raise(error!(Math, "division by zero modulo {}", ring.characteristic()))
            }
            let [top, bottom] = if bottom.is_constant() { [top, bottom] } else { cancelled(&sparse, top, bottom) };
            let unit = ring.inv(&bottom.coefficients[0]);
            let [numerator, denominator] = [top, bottom]
                .map(|a| sparse.scale(&a, &unit))
                .map(|a| a.with_coefficients(ring.lift(a.coefficients.clone())));
            Fraction { atoms: fraction.atoms.clone(), numerator, denominator }.assemble()
        }
    }
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Modulus) -> bool {
        self.integer_modulus() == other.integer_modulus() && self.relation() == other.relation()
    }
}

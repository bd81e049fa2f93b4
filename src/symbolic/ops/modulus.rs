//! The ring that a scalar lives in: no modulus, an integer, a polynomial in one symbol, or both.

use super::coefficients::Coefficients;
use crate::algebra::budget;
use crate::algebra::error::{Error, Kind, OrRaise, Result, catch, raise};
use crate::algebra::factor::hensel::Liftable;
use crate::algebra::form::Form;
use crate::algebra::integer::power_mod;
use crate::algebra::integer::{Int, is_prime};
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, Residues};
use crate::algebra::ring::{BigModulus, Cutoffs, Ring, Word, power};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Fraction, Symbol, Vector, admit_power};
use num_traits::{Signed, ToPrimitive};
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

    /// Without its polynomial modulus.
    pub fn base(&self) -> &Modulus {
        self.0.as_ref().and_then(|moduli| moduli.relation.as_ref()).map_or(self, |(_, _, base)| base)
    }

    /// The moduli as they are written after a value.
    pub fn moduli(&self) -> Vec<Form> {
        self.relation().map(|(_, m)| m.form()).into_iter().chain(self.integer_modulus().map(Form::from)).collect()
    }

    fn describe(&self) -> String {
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
    fn in_base(&self, a: Expr) -> Expr {
        if a.is_polynomial() { a } else { self.base().reduce(&a) }
    }

    /// Dense polynomials modulo a word are combined without leaving their storage.
    fn on_words(
        &self,
        a: &Expr,
        b: &Expr,
        operation: impl Fn(&Polys<Word>, &[u64], &[u64]) -> Vec<u64>,
    ) -> Option<Expr> {
        let word = self.word()?;
        let (symbol, [a, b]) = a.dense_pair(b)?;
        let result = Expr::dense(
            symbol,
            Vector::Words(operation(&Polys::new(word.clone()), &word.borrow(&a), &word.borrow(&b))),
        );
        Some(if self.relation().is_some() { self.reduce(&result) } else { result })
    }

    fn reduced(&self, a: Expr) -> Expr {
        if self.is_plain() { a.kept_small() } else { self.reduce(&a) }
    }

    /// For coprime polynomials in one symbol with a monic `bottom`, where a gcd would only repeat work.
    pub fn quotient_of_coprime(&self, top: &Expr, bottom: &Expr) -> Expr {
        if self.integer_modulus().is_none() || top.dense_pair(bottom).is_none() {
            return self.div(top, bottom);
        }
        let parts = Fraction::align(&[top, bottom]);
        Fraction {
            atoms: parts[0].atoms.clone(),
            numerator: parts[0].numerator.clone(),
            denominator: parts[1].numerator.clone(),
        }
        .assemble()
    }

    pub fn pow_big(&self, a: &Expr, exponent: &Int) -> Expr {
        if self.is_plain() && (a.size() == 1 || !a.has_unreduced_numbers()) {
            return a.pow_big(exponent);
        }
        if exponent.is_negative() {
            return self.pow_big(&self.inv(a), &-exponent);
        }
        if let Some((n, m)) = a.as_integer().zip(self.integer_modulus()) {
            return power_mod(n, exponent, m).into();
        }
        let own = self.relation().filter(|(symbol, _)| a.atoms() == [*symbol]);
        if let Some((symbol, m)) = own {
            return with_polys!(
                self.base(),
                symbol,
                [a = &*a.coefficients(symbol), m = &*m.coefficients(symbol)],
                |polys| polys.expr(Residues::new(&polys, &m).pow(&a, exponent))
            );
        }
        if self.is_plain() {
            budget::admit_bits(exponent.to_f64().unwrap_or(f64::MAX));
        } else if !a.atoms().is_empty() {
            let fraction = a.fraction();
            admit_power(
                &fraction.numerator,
                &fraction.atoms,
                exponent.to_f64().unwrap_or(f64::MAX),
                self.integer_modulus().map(Int::bits),
            );
        } else if self.integer_modulus().is_none() {
            return a.pow_big(exponent);
        }
        power(a, exponent, Expr::one, |a, b| self.mul(a, b))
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

impl Ring for Modulus {
    type E = Expr;

    fn zero(&self) -> Expr {
        Expr::zero()
    }
    fn integer(&self, n: &Int) -> Expr {
        self.base().reduced(n.clone().into())
    }
    fn is_zero(&self, a: &Expr) -> bool {
        if a.has_only_symbols() { a.is_zero() } else { a.vanishes().or_raise() }
    }
    fn is_one(&self, a: &Expr) -> bool {
        a.is_one()
    }
    fn add(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.add(a, b)).unwrap_or_else(|| self.reduced(a + b))
    }
    fn sub(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.sub(a, b)).unwrap_or_else(|| self.reduced(a - b))
    }
    fn neg(&self, a: &Expr) -> Expr {
        self.sub(&Expr::zero(), a)
    }
    fn mul(&self, a: &Expr, b: &Expr) -> Expr {
        self.on_words(a, b, |polys, a, b| polys.mul(a, b)).unwrap_or_else(|| self.reduced(a * b))
    }
    fn sum(&self, terms: impl IntoIterator<Item = Expr>) -> Expr {
        self.reduced(Expr::sum(terms))
    }
    fn try_inv(&self, a: &Expr) -> Result<Expr> {
        if a.vanishes()? {
            return Err(if self.is_plain() {
                Error::division_by_zero()
            } else {
                error!(Math, "division by zero {}", self.describe())
            });
        }
        match self.relation() {
            Some((symbol, m)) if a.depends_on(symbol) => catch(|| {
                with_polys!(
                    self.base(),
                    symbol,
                    [a = &*a.coefficients(symbol), m = &*m.coefficients(symbol)],
                    |polys| self.in_base(polys.expr(polys.inverse_mod(&a, &m).or_raise()))
                )
            }),
            _ => catch(|| self.reduced(a.inverse())),
        }
    }
    fn require_regular(&self, a: &Expr) {
        if !self.is_plain() {
            self.inv(a);
        }
    }
    fn pow(&self, a: &Expr, exponent: usize) -> Expr {
        self.pow_big(a, &exponent.into())
    }
    fn characteristic(&self) -> Int {
        self.integer_modulus().cloned().unwrap_or_default()
    }
    fn form(&self, a: &Expr) -> Form {
        a.form()
    }
    fn name(&self) -> String {
        let base = self.integer_modulus().map_or("K".into(), |m| BigModulus { m: m.clone() }.name());
        self.relation().map_or(base.clone(), |(symbol, m)| format!("({}[{symbol:?}]/({m}))", base.replace('K', "Q")))
    }
    fn cutoffs(&self) -> Cutoffs {
        Cutoffs::NEVER
    }
    fn dot(&self, a: &[Expr], b: &[Expr]) -> Expr {
        self.sum(a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b))
    }
    fn poly_product(&self, a: &[Expr], b: &[Expr]) -> Option<Vec<Expr>> {
        (a.len().min(b.len()) > 2).then(|| {
            let x = Symbol::fresh("#x", &a.iter().chain(b).collect::<Vec<_>>());
            let product = self.base().mul(&Expr::of_coefficients(x, a), &Expr::of_coefficients(x, b));
            product.coefficients(x).exprs().into_iter().map(|c| self.reduced(c)).collect()
        })
    }
}

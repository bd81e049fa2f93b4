//! The ring that a scalar lives in: no modulus, an integer, a polynomial in one symbol, or both. A tower has
//! a further polynomial, in a new symbol, over such a ring.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::ring::{Ring, Word};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Expr, Symbol};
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

    fn new(integer: Option<Int>) -> Modulus {
        let moduli = |m: Int| Moduli {
            word: m.to_u64().map(Word::new),
            integer: Some(m),
            relation: None,
            is_field: OnceLock::new(),
        };
        Modulus(integer.map(|m| Arc::new(moduli(m))))
    }

    /// The quotient of the polynomials in a new symbol over this ring.
    fn extended(self, symbol: Symbol, polynomial: &Expr) -> Result<Modulus> {
        let reduced = catch(|| self.reduce(polynomial))?;
        ensure!(
            reduced.degree(symbol) > Some(0),
            Math,
            "the modulus {polynomial} is a constant {}",
            self.describe().replace("mod ", "modulo ")
        );
        self.try_inv(&reduced.leading_coefficient(symbol))?;
        Ok(Modulus(Some(Arc::new(Moduli {
            integer: self.integer_modulus().cloned(),
            word: self.word().cloned(),
            relation: Some((symbol, reduced, self)),
            is_field: OnceLock::new(),
        }))))
    }

    /// With the same polynomials, over this integer modulus.
    fn with_integer(&self, integer: Option<&Int>) -> Result<Modulus> {
        match self.relation() {
            _ if self.integer_modulus() == integer => Ok(self.clone()),
            Some((symbol, m)) => self.base().with_integer(integer)?.extended(symbol, m),
            None => Ok(Modulus::new(integer.cloned())),
        }
    }

    /// With one more modulus, which makes a tower if it is a polynomial in a new symbol over that of this one.
    pub fn refined(&self, m: &Expr) -> Result<Modulus> {
        match m.symbols().into_iter().filter(|&x| !self.binds(x)).collect_vec()[..] {
            [symbol] if self.relation().is_some() && m.is_polynomial_in(symbol) => self.clone().extended(symbol, m),
            _ => self.join(&Modulus::modulo(m)?),
        }
    }

    /// Whether it is the symbol of one of its polynomials.
    pub fn binds(&self, x: Symbol) -> bool {
        self.symbol().is_some_and(|own| own == x || self.base().binds(x))
    }

    pub fn is_tower(&self) -> bool {
        self.base().relation().is_some()
    }

    /// Whether the other is this ring or one below it. Both have the same integer modulus.
    fn lies_over(&self, other: &Modulus) -> bool {
        let (Some((x, a)), Some((y, b))) = (self.relation(), other.relation()) else {
            return other.relation().is_none();
        };
        let base = self.base();
        let is_same =
            || base.sub(&base.mul(a, &b.leading_coefficient(x)), &base.mul(b, &a.leading_coefficient(x))).is_zero();
        base.lies_over(other) || x == y && base.lies_over(other.base()) && is_same()
    }

    /// The quotient by an integer above 1, or by a polynomial in one symbol.
    pub fn modulo(m: &Expr) -> Result<Modulus> {
        match (m.as_integer(), &m.symbols()[..]) {
            (Some(m), _) if *m > Int::ONE => Ok(Modulus::new(Some(m.clone()))),
            (None, &[symbol]) if m.is_polynomial_in(symbol) => Modulus::PLAIN.extended(symbol, m),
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
        match self.relation() {
            Some((x, m)) => {
                [vec![if self.is_tower() { m.collected_form(x) } else { m.form() }], self.base().moduli()].concat()
            }
            None => self.integer_modulus().map(Form::from).into_iter().collect_vec(),
        }
    }

    pub(super) fn describe(&self) -> String {
        self.moduli().iter().map(|m| format!("mod {}", m.brief())).collect_vec().join(" ")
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
        match (self.with_integer(integer)?, other.with_integer(integer)?) {
            (left, right) if left.lies_over(&right) => Ok(left),
            (left, right) if right.lies_over(&left) => Ok(right),
            _ => Err(clash()),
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
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Modulus) -> bool {
        let is_same = self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr);
        is_same
            || self.integer_modulus() == other.integer_modulus()
                && self.relation() == other.relation()
                && (self.relation().is_none() || self.base() == other.base())
    }
}

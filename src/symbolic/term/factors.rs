//! A term as a rational number times powers, in which equal bases are merged and no bracket is opened.

use super::Term;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::{Expr, Symbol};

/// The exponent up to which a power of a number is worked out.
const HIGHEST_WORKED_OUT: i64 = 12;

/// `exp(u)` has the base `ℯ`, and `sqrt(u)` the exponent 1/2.
#[derive(Clone, PartialEq)]
pub struct Raised {
    pub base: Term,
    pub exponent: Term,
}

/// No two powers have the same base, and no exponent is 0.
#[derive(Clone)]
pub struct Factors {
    pub coefficient: Expr,
    pub powers: Vec<Raised>,
}

impl Raised {
    pub fn new(base: &Term, exponent: &Expr) -> Raised {
        Raised { base: base.clone(), exponent: exponent.compact_form() }
    }

    pub fn is_exponential(&self) -> bool {
        matches!(&self.base, Form::Symbol(name) if name == "ℯ")
    }

    pub fn whole_exponent(&self) -> Option<i64> {
        self.exponent.as_number()?.as_i64()
    }

    pub fn has_base(&self, base: &Term) -> bool {
        self.base == *base || self.base.is_sum() && base.is_sum() && self.base.value() == base.value()
    }

    pub fn inverse(&self) -> Raised {
        let exponent = if self.exponent.is_sum() { (-self.exponent.value()).form() } else { -&self.exponent };
        Raised { base: self.base.clone(), exponent }
    }

    /// Whether it is written below the line.
    pub fn is_below(&self) -> bool {
        !self.is_exponential() && self.exponent.summands().iter().all(|part| matches!(part, Form::Negative(_)))
    }

    pub fn term(&self) -> Term {
        match self.exponent.as_number() {
            _ if self.is_exponential() => Form::call("exp", &self.exponent),
            Some(half) if half == Expr::ratio(1, 2) => Form::call("sqrt", &self.base),
            _ => self.base.clone().power(&self.exponent),
        }
    }

    /// Its place in a product: constants, symbols, sums, roots, exponentials, functions.
    fn rank(&self) -> u8 {
        let is_whole = self.whole_exponent().is_some();
        match &self.base {
            Form::Symbol(name) if name == "I" => 0,
            _ if self.term().try_value().is_some_and(|value| value.is_constant()) && !self.is_exponential() => 1,
            Form::Symbol(name) if name.starts_with('C') && name[1..].parse::<u32>().is_ok() => 2,
            Form::Symbol(_) if self.exponent.as_number().is_some() && !self.is_exponential() => 3,
            Form::Sum(_) if is_whole => 4,
            Form::Call(..) if is_whole => 7,
            _ if self.exponent.as_number().is_some() && !self.is_exponential() => 5,
            _ => 6,
        }
    }
}

impl Factors {
    pub fn one() -> Factors {
        Factors { coefficient: Expr::one(), powers: Vec::new() }
    }

    pub fn of(term: &Term) -> Factors {
        let mut factors = Factors::one();
        factors.include(term, 1);
        factors
    }

    pub fn of_powers(powers: impl IntoIterator<Item = Raised>) -> Factors {
        let mut factors = Factors::one();
        powers.into_iter().for_each(|power| factors.push(power));
        factors
    }

    /// Multiplies it by a whole power of a term.
    pub fn include(&mut self, term: &Term, count: i64) {
        let scaled = |exponent: &Term| match count {
            1 => exponent.clone(),
            -1 if !exponent.is_sum() => -exponent,
            _ => (exponent.value() * count).compact_form(),
        };
        match term {
            Form::Integer(_) if count.abs() <= HIGHEST_WORKED_OUT => {
                self.coefficient = &self.coefficient * term.value().pow(count)
            }
            Form::Negative(inner) => {
                self.coefficient = &self.coefficient * if count % 2 == 0 { 1 } else { -1 };
                self.include(inner, count);
            }
            Form::Sum(only) if only.len() == 1 => self.include(&only[0], count),
            Form::Product(factors) => factors.iter().for_each(|factor| self.include(factor, count)),
            Form::Quotient(top, bottom) => {
                self.include(top, count);
                self.include(bottom, -count);
            }
            Form::Power(base, exponent) => match exponent.as_number().and_then(|n| n.as_i64()?.checked_mul(count)) {
                Some(whole) => self.include(base, whole),
                None => self.push(Raised { base: (**base).clone(), exponent: scaled(exponent) }),
            },
            _ if let Some(u) = term.argument_of("sqrt") => self.push(Raised::new(u, &Expr::ratio(count, 2))),
            _ if let Some(u) = term.argument_of("exp") => {
                self.push(Raised { base: Form::symbol("ℯ"), exponent: scaled(u) })
            }
            _ => self.push(Raised::new(term, &count.into())),
        }
    }

    pub fn push(&mut self, power: Raised) {
        let Some(place) = self.powers.iter().position(|known| known.has_base(&power.base)) else {
            return self.powers.extend((!power.exponent.is_zero()).then_some(power));
        };
        let total = self.powers[place].exponent.value() + power.exponent.value();
        self.powers[place].exponent = total.compact_form();
        if let Some(whole) = total.as_i64().filter(|&whole| whole == 0 || !power.base.is_sum())
            && !matches!(power.base, Form::Symbol(_) | Form::Call(..) if whole != 0)
        {
            self.powers.remove(place);
            self.include(&power.base, whole);
        }
    }

    /// The exponent of this base, which may be 0.
    pub fn exponent_of(&self, base: &Term) -> Expr {
        self.powers.iter().find(|power| power.has_base(base)).map_or_else(Expr::zero, |power| power.exponent.value())
    }

    /// The factors without `x`, with the coefficient; and those with it.
    pub fn split(&self, x: Symbol) -> [Factors; 2] {
        let (varying, fixed) =
            self.powers.iter().cloned().partition(|power| power.base.holds(x) || power.exponent.holds(x));
        [
            Factors { coefficient: self.coefficient.clone(), powers: fixed },
            Factors { coefficient: Expr::one(), powers: varying },
        ]
    }

    /// Without the power at this place.
    pub fn without(&self, place: usize) -> Factors {
        let mut rest = self.clone();
        rest.powers.remove(place);
        rest
    }

    /// What stands above the line, with the sign, and what stands below it.
    pub fn sides(&self) -> [Term; 2] {
        let mut powers = self.powers.clone();
        powers.arrange_by_key(Raised::rank);
        let above = powers.iter().filter(|power| !power.is_below()).map(Raised::term);
        let below = powers.iter().filter(|power| power.is_below()).map(|power| power.inverse().term());
        [
            Form::product([self.coefficient.numerator().form()].into_iter().chain(above).collect_vec()),
            Form::product([self.coefficient.denominator().form()].into_iter().chain(below).collect_vec()),
        ]
    }

    pub fn term(&self) -> Term {
        let [top, bottom] = self.sides();
        top / bottom
    }
}

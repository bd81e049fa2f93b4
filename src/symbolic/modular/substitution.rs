//! Giving values to symbols.

use super::Modulus;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, OrRaise, Result, catch, raise};
use crate::algebra::euclid::Gcd;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::Ring;
use crate::symbolic::decide::attempt;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::functions::Power;
use crate::symbolic::functions::{Absolute, Extreme, Rounding};
use crate::symbolic::scalar::{Atom, Expr, Ratio, Symbol};

type Values<'a> = &'a [(Symbol, Expr)];

fn value_of(values: Values, atom: &Atom) -> Option<Expr> {
    values.iter().find(|(symbol, _)| atom == symbol).map(|(_, value)| value.clone())
}

/// The argument of a function.
fn settled(ratio: &Ratio) -> Expr {
    if ratio.bottom.vanishes().or_raise() {
        raise(Error::division_by_zero())
    }
    ratio.value().normal()
}

/// `None` for an error of the kind `math`.
fn if_defined(outcome: Result<Option<Expr>>) -> Option<Expr> {
    outcome.unwrap_or_else(|error| if error.kind == Kind::Math { None } else { raise(error) })
}

impl Expr {
    pub fn subs(&self, symbol: Symbol, value: &Expr) -> Expr {
        self.substitute(&[(symbol, value.clone())], &Modulus::PLAIN)
    }

    /// Puts in all the values at once, so that no value is changed by a later one.
    pub fn substitute(&self, values: Values, modulus: &Modulus) -> Expr {
        if !values.iter().any(|(symbol, _)| self.depends_on(*symbol)) {
            return self.clone();
        }
        if let Some(value) = self.dense_at(values, modulus) {
            return value;
        }
        let error = match catch(|| self.directly_at(values, modulus)) {
            Ok(Some(value)) => return value,
            Err(error) if error.kind != Kind::Math => raise(error),
            failure => failure.err(),
        };
        self.past_false_pole(values, modulus).unwrap_or_else(|| {
            let given = values.iter().filter(|(symbol, _)| self.depends_on(*symbol));
            let places: Vec<String> = given.map(|(symbol, value)| format!("{symbol:?} = {value}")).collect_vec();
            raise(
                error.unwrap_or_else(|| error!(Math, "division by zero: {self} has no value at {}", places.join(", "))),
            )
        })
    }

    /// A dense polynomial at a number or at another one.
    fn dense_at(&self, values: Values, modulus: &Modulus) -> Option<Expr> {
        let terms = self.dense_terms()?;
        let value = value_of(values, &self.atoms()[0])?;
        if let Some(point) = value.as_integer().filter(|_| modulus.is_plain()) {
            let (numerators, denominator) = terms.scaled();
            return Some(Expr::from(ZX.evaluate(&numerators, point)) / Expr::from(denominator));
        }
        let inner = value.dense_terms().filter(|_| modulus.relation().is_none() && terms.len() > 8)?;
        let symbol = value.atoms().first().unwrap_or(&self.atoms()[0]);
        Some(with_polys!(modulus, symbol, [terms = &*terms, inner = &*inner], |polys| {
            polys.expr(if inner.len() <= 1 {
                polys.constant(polys.evaluate(&terms, &polys.lc(&inner)))
            } else {
                polys.compose(&terms, &inner)
            })
        }))
    }

    /// `None` if its denominator vanishes.
    fn directly_at(&self, values: Values, modulus: &Modulus) -> Option<Expr> {
        let Ratio { top, bottom } = if modulus.is_plain() && !self.has_only_symbols() {
            self.rewritten(&mut |atom| value_of(values, atom), &settled)
        } else {
            let inside = |atom: &Atom| (!atom.is_symbol()).then(|| atom.expr().substitute(values, &Modulus::PLAIN));
            self.replaced(modulus, &mut |atom| value_of(values, atom).or_else(|| inside(atom)))
        };
        (!modulus.is_zero(&bottom)).then(|| modulus.div(&top, &bottom))
    }

    /// Another spelling may have a value where this one has none.
    fn past_false_pole(&self, values: Values, modulus: &Modulus) -> Option<Expr> {
        let at = |f: Expr| if_defined(catch(|| f.directly_at(values, modulus)));
        if modulus.has_own_field() {
            let common = modulus.gcd(&self.numerator(), &self.denominator());
            let [top, bottom] = [self.numerator(), self.denominator()].map(|part| at(modulus.div(&part, &common)));
            return bottom.filter(|bottom| !bottom.is_zero()).zip(top).map(|(bottom, top)| modulus.div(&top, &bottom));
        }
        if self.has_only_symbols() || !modulus.is_plain() {
            return None;
        }
        let image = || attempt(|| Tower::lift(&[self], Purpose::NormalForm).1.remove(0));
        self.with_exponents_first(values)
            .or_else(|| at(self.without_tangents()))
            .or_else(|| image().and_then(|image| at(image.restored()).or_else(|| at(image.without_generators()))))
            .or_else(|| self.by_lhopital(values))
    }

    /// `x^(n - 1)` is kept as `x^n/x`, which at `x = 0` needs `n` first.
    fn with_exponents_first(&self, values: Values) -> Option<Expr> {
        let powers: Vec<Atom> = self.all_atoms().into_iter().filter(Atom::is::<Power>).collect_vec();
        let is_early = |(symbol, value): &(Symbol, Expr)| {
            value.is_constant()
                && powers
                    .iter()
                    .any(|atom| atom.arguments()[1].depends_on(*symbol) && !atom.arguments()[0].depends_on(*symbol))
        };
        let (early, late): (Vec<_>, Vec<_>) = values.iter().cloned().partition(is_early);
        if early.is_empty() || late.is_empty() {
            return None;
        }
        if_defined(catch(|| Some(self.substitute(&early, &Modulus::PLAIN).substitute(&late, &Modulus::PLAIN))))
    }

    /// An algorithm that cleared roots from a denominator brought in the zeros of its conjugates.
    fn by_lhopital(&self, values: Values) -> Option<Expr> {
        let ([(symbol, _)], top, bottom) = (values, self.numerator(), self.denominator()) else { return None };
        let at = |f: &Expr| if_defined(catch(|| f.directly_at(values, &Modulus::PLAIN)));
        let has_corners = self.all_atoms().iter().any(|atom| {
            atom.is::<Absolute>() || atom.is::<Rounding>() || atom.is::<Extreme>() || atom.switch().is_some()
        });
        if has_corners || !self.has_algebraic_atoms() || !bottom.has_only_symbols() {
            return None;
        }
        let mut pair = [top, bottom];
        while at(&pair[1])?.vanishes().or_raise() {
            at(&pair[0]).filter(|top| top.vanishes().or_raise() && !pair[1].is_zero())?;
            pair = pair.map(|part| part.derivative(*symbol));
        }
        Some(at(&pair[0])? / at(&pair[1])?)
    }
}

impl Condition {
    /// A comparison is false where a side has no value.
    pub fn substitute(&self, values: &[(Symbol, Expr)]) -> Result<Condition> {
        self.map(&mut |left, signs, right| match catch(|| {
            [left, right].map(|side| side.substitute(values, &Modulus::PLAIN))
        }) {
            Err(error) if error.kind == Kind::Math => Ok(false.into()),
            sides => sides.and_then(|[left, right]| Condition::Compare(left, signs, right).decided()),
        })
    }
}

//! The value of a term, and what it takes for granted.

use super::Term;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::symbolic::functions::{self, Binomial, Extra};
use crate::symbolic::scalar::function::{Call, Function};
use crate::symbolic::scalar::{Expr, Symbol};

/// Where each part of a term is real.
#[derive(Default)]
pub struct Restrictions {
    /// These are not negative.
    pub bounds: Vec<Expr>,
    /// These are not 0.
    pub divisors: Vec<Expr>,
}

/// The function of that name, and the arguments in its own order.
fn resolved(name: &str, arguments: &[Term]) -> Option<(&'static dyn Function, Vec<Expr>)> {
    let entry = functions::entries().find(|entry| entry.name == name)?;
    let mut values = arguments.iter().map(Term::value).collect_vec();
    if entry.extra == Extra::Before {
        values.reverse();
    }
    Some((entry.function, values))
}

impl Term {
    /// Raises an error if it has no value, or is no scalar.
    pub fn value(&self) -> Expr {
        budget::check();
        match self {
            Form::Integer(n) => n.clone().into(),
            Form::Symbol(name) if name != "inf" => match &**name {
                "pi" => Expr::pi(),
                "I" => Expr::imaginary_unit(),
                "ℯ" => Expr::one().exp(),
                "euler_gamma" => Expr::euler_gamma(),
                _ => Symbol::new(name).expr(),
            },
            Form::Negative(inner) => -inner.value(),
            Form::Sum(terms) => Expr::sum(terms.iter().map(Term::value)),
            Form::Product(factors) => Expr::product(factors.iter().map(Term::value)),
            Form::Quotient(top, bottom) => top.value() / bottom.value(),
            Form::Power(base, exponent) => base.value().power(&exponent.value()),
            Form::Call("binomial", pair) if let [n, k] = &pair[..] => Binomial::at_each_integer(&n.value(), &k.value()),
            Form::Call(name, arguments) if let Some((function, values)) = resolved(name, arguments) => {
                function.value(&values)
            }
            other => raise(error!(Unsupported, "{} is no expression", other.brief())),
        }
    }

    pub fn try_value(&self) -> Option<Expr> {
        if_applicable(|| Some(self.value()))
    }

    /// Its value, if that is written as a rational number.
    pub fn as_number(&self) -> Option<Expr> {
        let is_plain = |part: &Term| matches!(part, Form::Integer(_) | Form::Negative(_) | Form::Quotient(..));
        if self.subterms().into_iter().all(is_plain) { self.try_value() } else { None }
    }

    /// What its parts need of its symbols, the inner ones first. It may be a relation, or a list.
    pub fn restrictions(&self) -> Restrictions {
        let mut found = Restrictions::default();
        for part in self.subterms().into_iter().rev() {
            match part {
                Form::Quotient(_, bottom) => found.divisors.push(bottom.value()),
                Form::Power(base, exponent) => {
                    let (base, exponent) = (base.value(), exponent.value());
                    let is_real_for_any_base =
                        exponent.is_evidently_integer() || exponent.as_rational().is_some_and(|q| q.denom().bit(0));
                    if exponent.evident_sign().is_some_and(|sign| sign.is_lt()) {
                        found.divisors.push(base.clone());
                    }
                    if !is_real_for_any_base {
                        found.bounds.push(base);
                    }
                }
                Form::Call(name, arguments) if let Some((function, values)) = resolved(name, arguments) => {
                    found.divisors.extend(function.pole(&values));
                    match *name {
                        "sqrt" | "log2" | "log10" => found.bounds.extend(values),
                        "asec" | "acsc" | "asech" | "acoth" => {
                            let value = function.value(&values);
                            let calls = value.atoms().iter().filter_map(|atom| atom.as_call());
                            found.bounds.extend(calls.flat_map(|call| call.function.real_domain(call)));
                        }
                        _ => found.bounds.extend(function.real_domain(&Call::new(function, values))),
                    }
                }
                _ => {}
            }
        }
        for list in [&mut found.bounds, &mut found.divisors] {
            let mut seen = Vec::new();
            list.retain(|g| {
                let is_new = !g.is_constant() && !seen.contains(g);
                seen.push(g.clone());
                is_new
            });
        }
        found
    }
}

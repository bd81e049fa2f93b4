//! The tidying that a person does without a line of its own: numbers worked out, equal bases and like terms merged.

use super::{Factors, Raised, Term};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::scalar::Expr;

fn are_alike(a: &Factors, b: &Factors) -> bool {
    let is_in_b = |power: &Raised| b.exponent_of(&power.base) == power.exponent.value();
    a.powers.len() == b.powers.len() && a.powers.iter().all(is_in_b)
}

fn with_like_terms_merged(summands: &[Term]) -> Term {
    let mut merged: Vec<Factors> = Vec::new();
    for summand in summands.iter().map(Factors::of) {
        match merged.iter_mut().find(|known| are_alike(known, &summand)) {
            Some(known) => known.coefficient = &known.coefficient + summand.coefficient,
            None => merged.push(summand),
        }
    }
    Form::sum(merged.iter().map(Factors::term))
}

impl Term {
    /// The same value wherever it has one. No bracket is multiplied out, and no sum is factored.
    pub fn tidied(&self) -> Term {
        let inner = self.with_parts(&mut Term::tidied);
        match &inner {
            Form::Sum(_) => with_like_terms_merged(&inner.summands()),
            Form::Negative(sum) if sum.is_sum() => Form::sum(inner.summands()),
            Form::Negative(_) | Form::Product(_) | Form::Quotient(..) | Form::Power(..) => {
                let product = Factors::of(&inner).term();
                if product.clone().split_sign().1.is_sum() { Form::sum(product.summands()) } else { product }
                    .or_its_value()
            }
            Form::Call(..) => inner.or_its_value(),
            _ => inner,
        }
    }

    /// A constant with a shorter value is replaced by that, as `sqrt(4)` and `sin(pi/6)` are.
    fn or_its_value(self) -> Term {
        let is_constant = |part: &Term| !matches!(part, Form::Symbol(name) if name != "pi" && name != "I");
        let value = if self.subterms().into_iter().all(is_constant) { self.try_value() } else { None };
        match value.map(|value| (value.as_rational().is_some(), value.form())) {
            Some((is_rational, form)) if form.length() < self.length() || is_rational && form.height() <= 64 => form,
            _ => self,
        }
    }

    /// For a sum: the powers that divide each term, each to its least exponent, and the greatest number that does.
    pub fn common_factor(&self) -> Factors {
        let all = self.summands().iter().map(Factors::of).collect_vec();
        let mut common = Factors::one();
        for power in all.iter().flat_map(|summand| &summand.powers) {
            let exponents = all.iter().map(|summand| summand.exponent_of(&power.base)).collect_vec();
            let is_least = |least: &&Expr| {
                let is_above = |other: &Expr| (other - *least).as_rational().is_some_and(|gap| !gap.is_negative());
                exponents.iter().all(is_above)
            };
            if let Some(least) = exponents.iter().find(is_least).filter(|_| common.exponent_of(&power.base).is_zero()) {
                let is_as_written = power.exponent.value() == *least;
                common.push(if is_as_written { power.clone() } else { Raised::new(&power.base, least) });
            }
        }
        let numbers = all.iter().map(|summand| summand.coefficient.signed_content());
        common.coefficient = numbers.reduce(|a, b| a.gcd(&b)).map_or_else(Expr::one, Expr::from);
        common
    }

    /// Each term of a sum divided by this.
    pub fn divided_termwise(&self, divisor: &Term) -> Term {
        Form::sum(self.summands().iter().map(|summand| Factors::of(&(summand / divisor)).term()))
    }
}

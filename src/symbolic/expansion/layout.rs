//! A series laid out for print, in rising order.

use super::series::Series;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::scalar::Expr;

impl Series {
    /// `c*t^k`, with the highest power of the logarithm first.
    fn term_forms(&self, c: &Expr, k: i64) -> Vec<Form> {
        let (sign, power) = self.place.power_form(&k.into());
        let c = (c * sign).printed();
        let logarithm = self.place.logarithm();
        let log = logarithm.atoms().first().filter(|log| c.atoms().contains(log) && !c.atoms_below().contains(log));
        let Some(log) = log else { return vec![c.form().times(power)] };
        let term = |(j, c): (u32, Expr)| Form::product([c.form(), power.clone(), Form::from(log).power(j)]);
        c.collected(log).into_iter().map(term).collect_vec()
    }

    fn body_form(&self) -> Vec<Form> {
        if self.place.point.is_some() && self.place.ramification == 1 && self.terms.is_numeric() {
            return self.terms.term_forms(&self.place.local().form(), self.valuation);
        }
        self.terms.exprs().iter().zip(self.valuation..).flat_map(|(c, k)| self.term_forms(c, k)).collect_vec()
    }

    fn order_form(&self) -> Form {
        let place = &self.place;
        let power = match (self.order, self.hidden_logarithms) {
            (0, 0) => Form::Power(Box::new(place.local().form()), Box::new(0.into())),
            (order, 0) => place.power_form(&order.into()).1,
            (order, count) => {
                place.power_form(&order.into()).1.times(place.logarithm().primitive().form().power(count))
            }
        };
        let mut arguments = vec![power];
        // The place is named where the power alone would not tell it.
        let is_plain = self.order % place.ramification == 0 || place.point.as_ref().is_some_and(Expr::is_zero);
        if place.point.is_none() || self.order == 0 || place.local().symbols().len() > 1 || !is_plain {
            arguments.extend([place.x.into(), place.point_form()]);
        }
        Form::Call("O", arguments)
    }

    pub fn form(&self) -> Form {
        if self.place.ramification > 1 && self.exponent.as_rational().is_some_and(|q| !q.is_zero()) {
            return self.with_whole_exponents().form();
        }
        self.place.power_form(&self.exponent).1.times(Form::sum(self.body_form()).plus(self.order_form()))
    }
}

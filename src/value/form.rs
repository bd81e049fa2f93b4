//! How values are written.

use super::Value;
use crate::algebra::budget::{self, Checked};
use crate::algebra::form::Form;
use crate::symbolic::ops::Modulus;

impl Value {
    /// `None` if its parts have different moduli.
    fn shared_modulus<'a>(&'a self, known: Option<&'a Modulus>) -> Option<Option<&'a Modulus>> {
        match self.own_modulus() {
            Some(own) => known.is_none_or(|known| known == own).then_some(Some(own)),
            None => self.parts().iter().try_fold(known, |known, part| part.shared_modulus(known)),
        }
    }

    /// With its modulus once, at the end, if all its parts share it.
    pub fn form(&self) -> Form {
        match self.shared_modulus(None) {
            Some(modulus) => with_moduli(self.bare_form(&|part| part.bare(), true), modulus),
            None => self.bare_form(&Value::form, true),
        }
    }

    fn bare(&self) -> Form {
        self.bare_form(&Value::bare, true)
    }

    /// With a modulus on each part, and no shapes: the form that reads back exactly.
    pub fn saved_form(&self) -> Form {
        with_moduli(self.bare_form(&Value::saved_form, false), self.own_modulus())
    }

    fn bare_form(&self, part: &dyn Fn(&Value) -> Form, keep_shape: bool) -> Form {
        budget::check();
        match self {
            Value::Nothing => Form::Words(String::new()),
            Value::Boolean(truth) => Form::symbol(truth.to_string()),
            Value::Scalar(scalar) => {
                scalar.shape.as_deref().filter(|_| keep_shape).map_or_else(|| scalar.expr.printed().form(), Form::clone)
            }
            Value::Infinity { negative } => {
                if *negative {
                    Form::symbol("inf").negated()
                } else {
                    Form::symbol("inf")
                }
            }
            Value::Verbatim(text) if keep_shape => Form::Words(text.to_string()),
            Value::Text(text) | Value::Verbatim(text) => Form::Text(text.to_string()),
            Value::List(list) => Form::List(list.items().iter().map(part).collect()),
            Value::Matrix(grid) => Form::Matrix(
                (0..grid.rows)
                    .checked()
                    .map(|i| {
                        (0..grid.columns).map(|j| grid.entries.get(i * grid.columns + j).printed().form()).collect()
                    })
                    .collect(),
            ),
            Value::Series(series, _) => series.form(),
            Value::Equation(sides) => part(&sides[0]).equals(part(&sides[1])),
            Value::Function(definition, _) => Form::symbol(&*definition.name),
        }
    }
}

fn with_moduli(form: Form, modulus: Option<&Modulus>) -> Form {
    modulus.into_iter().flat_map(Modulus::moduli).fold(form, |form, modulus| form.infix("mod", modulus))
}

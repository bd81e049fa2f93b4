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
            Some(modulus) => with_moduli(self.bare_form(&|part| part.bare()), modulus),
            None => self.bare_form(&Value::form),
        }
    }

    fn bare(&self) -> Form {
        self.bare_form(&Value::bare)
    }

    /// For a value that has no parts: each scalar as it is spelled, which reads back as the same spelling.
    pub fn exact_form(&self) -> Form {
        let form = match self {
            Value::Scalar(scalar) => scalar.expr.form(),
            Value::Matrix(grid) => grid.exprs().form(&Modulus::PLAIN),
            other => other.bare(),
        };
        with_moduli(form, self.own_modulus())
    }

    fn bare_form(&self, part: &dyn Fn(&Value) -> Form) -> Form {
        budget::check();
        match self {
            Value::Nothing => Form::Words(String::new()),
            Value::Boolean(truth) => Form::symbol(truth.to_string()),
            Value::Scalar(scalar) => scalar.shape.as_deref().map_or_else(|| scalar.expr.printed().form(), Form::clone),
            Value::Infinity { negative } => {
                if *negative {
                    Form::symbol("inf").negated()
                } else {
                    Form::symbol("inf")
                }
            }
            Value::Verbatim(text) => Form::Words(text.to_string()),
            Value::Text(text) => Form::Text(text.to_string()),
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

//! How values are written.

use super::Closure;
use super::{Scalar, Value};
use crate::algebra::budget::{self, Checked};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch_all, raise};
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::sorting::Arrange;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::approximation::approximate;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use rustc_hash::FxHashMap;

impl Value {
    /// `None` if its parts have different moduli.
    fn shared_modulus<'a>(&'a self, known: Option<&'a Modulus>) -> Option<Option<&'a Modulus>> {
        match self.own_modulus() {
            Some(carried) => known.is_none_or(|known| known == carried).then_some(Some(carried)),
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

    /// The same as a whole statement. The equation `sin(y) = C1` must not read back as a definition of `sin`.
    pub fn result_form(&self) -> Form {
        let is_head = |form: &Form| match form {
            Form::Call(_, arguments) => arguments.iter().all(|argument| matches!(argument, Form::Symbol(_))),
            _ => false,
        };
        match self.form() {
            Form::Infix(left, "=", right) if is_head(&left) => left.bracketed().equals(*right),
            form => form,
        }
    }

    /// The decimals of a constant, or of a few in lists, if one is too long to size up or has a `rootof`.
    pub fn decimal_gloss(&self) -> Option<Form> {
        const MOST_CONSTANTS: usize = 24;
        const LONG: usize = 12;
        let mut constants = Vec::new();
        self.gather_functions(&mut constants);
        let is_opaque =
            |c: &Expr| c.all_atoms().iter().any(|atom| atom.as_root().is_some()) || c.form().length() >= LONG;
        let is_long_fraction = |q: &Rational| q.denom().bits() > 32;
        let is_wanted =
            constants.iter().any(is_opaque) || self.as_expr().and_then(Expr::as_rational).is_some_and(is_long_fraction);
        if !is_wanted || constants.len() > MOST_CONSTANTS {
            return None;
        }
        // The exact result stands without its decimals, even if time runs out over them.
        match catch_all(|| self.decimals()) {
            Err(error) if error.kind == Kind::Internal => raise(error),
            decimals => decimals.ok()?,
        }
    }

    fn decimals(&self) -> Option<Form> {
        match self {
            Value::Scalar(Scalar { expr, shape: None, .. }) if expr.as_integer().is_some() => Some(expr.form()),
            Value::Scalar(Scalar { expr, shape: None, .. }) if expr.is_constant() => {
                Some(approximate(expr, 10).ok()?.1)
            }
            Value::List(list) => list.items().iter().map(Value::decimals).collect_some().map(Form::List),
            _ => None,
        }
    }

    /// With each plain scalar printed as it is spelled, although a shorter spelling may exist.
    pub fn as_spelled(&self) -> Result<Value> {
        self.map_leaves(&mut |leaf| {
            Ok(match leaf {
                Value::Scalar(operand) if !operand.is_count => {
                    Value::shaped(operand.expr.clone(), &operand.modulus, operand.expr.form())
                }
                other => other.clone(),
            })
        })
    }

    fn bare(&self) -> Form {
        self.bare_form(&Value::bare)
    }

    /// For a value that has no parts: each scalar as it is spelled, which reads back as the same spelling.
    pub fn exact_form(&self) -> Form {
        let form = match self {
            Value::Scalar(scalar) => scalar.expr.form(),
            Value::Matrix(grid) => grid.exprs().form(&Modulus::PLAIN),
            Value::Condition(condition) => condition.form_by(&Expr::form),
            other => other.bare(),
        };
        with_moduli(form, self.own_modulus())
    }

    fn bare_form(&self, part: &dyn Fn(&Value) -> Form) -> Form {
        budget::check();
        match self {
            Value::Nothing => Form::Words(String::new()),
            Value::Boolean(truth) => Form::symbol(truth.to_string()),
            Value::Condition(condition) => condition.form(),
            Value::Cases(cases) => super::cases::form(cases, &Value::form),
            Value::Scalar(Scalar { expr, modulus, shape: None, .. })
                if let Some(a) = modulus.base().symbol().or(modulus.symbol()) =>
            {
                over_extension(&expr.printed(), a)
            }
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
            Value::List(list) => Form::List(list.items().iter().map(part).collect_vec()),
            Value::Matrix(grid) => Form::Matrix(
                (0..grid.rows)
                    .checked()
                    .map(|i| {
                        (0..grid.columns).map(|j| grid.entries.get(i * grid.columns + j).printed().form()).collect_vec()
                    })
                    .collect_vec(),
            ),
            Value::Table(table) => table.form(&Value::form),
            Value::Series(series, _) => series.form(),
            Value::Equation(sides) => part(&sides[0]).equals(part(&sides[1])),
            Value::Function(closure) => closure.form(),
            Value::Builtin(name) => Form::symbol(*name),
        }
    }
}

fn with_moduli(form: Form, modulus: Option<&Modulus>) -> Form {
    modulus.into_iter().flat_map(Modulus::moduli).fold(form, |form, modulus| form.infix("mod", modulus))
}

impl Closure {
    /// What it has captured is given to it as arguments of a function around it: `(n -> t -> t + n)(10)`.
    fn form(&self) -> Form {
        let definition = &self.definition;
        let is_local = definition.layout.is_inner || !self.captured.is_empty();
        let text = match definition.name {
            Some(name) if !definition.is_lambda && !is_local => return Form::symbol(&*name),
            Some(name) if !definition.is_lambda => format!("{{ {}; {name} }}", self.text()),
            Some(name) if is_local && self.text().contains(&format!("{name}(")) => {
                format!("{{ {name} := {}; {name} }}", self.text())
            }
            _ if self.captured.is_empty() => return Form::Words(self.text().into()),
            _ => self.text().into(),
        };
        let names = self.captured.iter().map(|(name, _)| &**name).collect_vec().join(", ");
        let values = self.captured.iter().map(|(_, value)| value.form().to_string()).collect_vec().join(", ");
        Form::Words(match self.captured.len() {
            0 => format!("(_ -> {text})(0)"),
            1 => format!("({names} -> {text})({values})"),
            _ => format!("(({names}) -> {text})({values})"),
        })
    }
}

/// A polynomial whose coefficients are polynomials in `a`, with each product of its other symbols written once.
fn over_extension(f: &Expr, a: Symbol) -> Form {
    if !f.is_polynomial() || !f.has_only_symbols() || f.symbols().len() < 2 {
        return f.form();
    }
    let mut groups = f.grouped(|atom| *atom != a);
    let monomials = Expr::sum(groups.iter().map(|[monomial, _]| monomial.clone())).terms();
    let places: FxHashMap<&Expr, usize> = monomials.iter().zip(0..).collect();
    groups.arrange_by_key(|[monomial, _]| places[monomial]);
    Form::sum(groups.iter().map(|[monomial, c]| (c / f.denominator()).form().times(monomial.form())))
}

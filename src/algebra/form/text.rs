//! A form as one line of the language, which reads back as the same value.

use super::Form;
use crate::algebra::budget::Checked;
use crate::algebra::integer::to_decimal;
use std::fmt::{Display, Formatter, Result, Write};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Infix,
    Sum,
    Negative,
    Product,
    Power,
    Atom,
}

impl Form {
    fn binding(&self) -> Binding {
        match self {
            Form::Infix(..) => Binding::Infix,
            Form::Sum(_) => Binding::Sum,
            Form::Negative(_) => Binding::Negative,
            Form::Product(_) | Form::Quotient(..) => Binding::Product,
            Form::Power(..) => Binding::Power,
            _ => Binding::Atom,
        }
    }

    fn is_rational(&self) -> bool {
        match self {
            Form::Negative(inner) => inner.is_rational(),
            Form::Quotient(upper, lower) => upper.is_rational() && lower.is_rational(),
            other => matches!(other, Form::Integer(_) | Form::Decimal(_)),
        }
    }

    fn write(&self, out: &mut Formatter, least: Binding) -> Result {
        if self.binding() >= least {
            return self.fmt(out);
        }
        out.write_char('(')?;
        self.fmt(out)?;
        out.write_char(')')
    }

    /// The text cut to a length that suits an error message.
    pub fn brief(&self) -> String {
        let text = self.to_string();
        match text.char_indices().nth(100) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        }
    }
}

fn write_items(out: &mut Formatter, open: char, items: &[Form], close: char) -> Result {
    out.write_char(open)?;
    for (index, item) in items.iter().checked().enumerate() {
        out.write_str(if index > 0 { ", " } else { "" })?;
        item.fmt(out)?;
    }
    out.write_char(close)
}

impl Display for Form {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Form::Integer(n) => match u64::try_from(n) {
                Ok(small) => small.fmt(out),
                Err(_) => out.write_str(&to_decimal(n.magnitude())),
            },
            Form::Decimal(text) | Form::Symbol(text) | Form::Words(text) => out.write_str(text),
            Form::Text(text) => {
                write!(out, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
            }
            Form::Negative(inner) => {
                out.write_char('-')?;
                inner.write(out, Binding::Product)
            }
            Form::Sum(terms) => terms.iter().checked().enumerate().try_for_each(|(index, term)| match term {
                _ if index == 0 => term.write(out, Binding::Negative),
                Form::Negative(inner) => {
                    out.write_str(" - ")?;
                    inner.write(out, Binding::Product)
                }
                _ => {
                    out.write_str(" + ")?;
                    term.write(out, Binding::Product)
                }
            }),
            Form::Product(factors) => factors.iter().enumerate().try_for_each(|(index, factor)| {
                if index == 0 {
                    return factor.write(out, Binding::Product);
                }
                out.write_char('*')?;
                factor.write(out, Binding::Power)
            }),
            Form::Quotient(upper, lower) => {
                upper.write(
                    out,
                    if matches!(**upper, Form::Quotient(..)) { Binding::Power } else { Binding::Product },
                )?;
                out.write_char('/')?;
                lower.write(out, Binding::Power)
            }
            Form::Power(base, exponent) => {
                // A bare `e^u` would read back as `exp(u)`.
                match &**base {
                    Form::Symbol(name) if name == "e" && !exponent.is_rational() => out.write_str("(e)")?,
                    _ => base.write(out, Binding::Atom)?,
                }
                out.write_char('^')?;
                match &**exponent {
                    Form::Negative(inner) if matches!(**inner, Form::Integer(_)) => exponent.fmt(out),
                    _ => exponent.write(out, Binding::Atom),
                }
            }
            Form::Call("factorial", arguments) if let [u] = &arguments[..] => {
                if matches!(u, Form::Symbol(_) | Form::Integer(_)) {
                    write!(out, "{u}!")
                } else {
                    write!(out, "({u})!")
                }
            }
            Form::Call("'", arguments) if let [u] = &arguments[..] => write!(out, "({u})'"),
            // Before a sum, this name is a factor.
            Form::Call("Chi", arguments) if let [u @ Form::Sum(_)] = &arguments[..] => write!(out, "Chi(({u}))"),
            Form::Call(name, arguments) => {
                out.write_str(name)?;
                write_items(out, '(', arguments, ')')
            }
            Form::List(items) => write_items(out, '[', items, ']'),
            Form::Matrix(rows) => {
                out.write_str("matrix([")?;
                for (index, row) in rows.iter().enumerate() {
                    out.write_str(if index > 0 { ", " } else { "" })?;
                    write_items(out, '[', row, ']')?;
                }
                out.write_str("])")
            }
            Form::Infix(left, "..", right) => write!(out, "{left}..{right}"),
            Form::Infix(left, operator, right) => write!(out, "{left} {operator} {right}"),
        }
    }
}

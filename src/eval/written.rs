//! An argument as it was typed, for a working that follows its operations.

use super::{Interpreter, StepMode};
use crate::algebra::error::unless_fatal;
use crate::algebra::form::Form;
use crate::builtins;
use crate::symbolic::lessons::differentiation::{Operation, Written};
use crate::symbolic::scalar::Expr;
use crate::syntax::ast::{Link, Node, Operator, Syntax};

fn negated(term: Written) -> Written {
    let (value, form) = (-&term.value, term.form.clone().negated());
    Written { value, form, operation: Operation::Product(Box::new([Expr::from(-1).into(), term])) }
}

impl Interpreter<'_> {
    /// `None` unless it is plain arithmetic, which can be evaluated again without any effect.
    pub(super) fn as_written(&mut self, node: &Node) -> Option<Written> {
        let outer = std::mem::replace(&mut self.mode, StepMode::Never);
        let written = self.written(node);
        self.mode = outer;
        written
    }

    fn scalar(&mut self, node: &Node) -> Option<Expr> {
        self.value(node).map_err(|fault| unless_fatal(fault.0.error)).ok()?.as_expr().cloned()
    }

    fn written(&mut self, node: &Node) -> Option<Written> {
        match &node.kind {
            Syntax::Number(_) | Syntax::Word(_) | Syntax::Monomial { .. } | Syntax::Name(_) => {
                Some(self.scalar(node)?.into())
            }
            Syntax::Group(inner) => self.written(inner),
            Syntax::Negate(inner) => Some(negated(self.written(inner)?)),
            Syntax::Call(name, arguments) if !self.is_taken(*name) => {
                let (entry, [argument]) =
                    (builtins::calculus::elementary::find(builtins::find(name)?.name)?, &arguments[..])
                else {
                    return None;
                };
                let inner = self.written(argument)?;
                let form = Form::Call(entry.name, vec![inner.form.clone()]);
                Some(Written {
                    value: self.scalar(node)?,
                    form,
                    operation: Operation::Call(entry.function, Box::new(inner)),
                })
            }
            Syntax::Chain(first, links) => match links[0].operator {
                Operator::Add | Operator::Subtract => self.written_sum(first, links),
                Operator::Power if first.as_name().is_none_or(|name| &*name != "e") => {
                    let parts = [self.written(first)?, self.written(&links[0].operand)?];
                    let form = parts[0].form.clone().power(parts[1].form.clone());
                    Some(Written { value: self.scalar(node)?, form, operation: Operation::Power(Box::new(parts)) })
                }
                Operator::Power => self.written(&links[0].operand).and_then(|_| Some(self.scalar(node)?.into())),
                _ => self.written_product(first, links),
            },
            _ => None,
        }
    }

    fn written_sum(&mut self, first: &Node, links: &[Link]) -> Option<Written> {
        let mut terms = vec![self.written(first)?];
        for link in links {
            let term = self.written(&link.operand)?;
            terms.push(if link.operator == Operator::Subtract { negated(term) } else { term });
        }
        let value = Expr::sum(terms.iter().map(|term| term.value.clone()));
        Some(Written {
            value,
            form: Form::sum(terms.iter().map(|term| term.form.clone())),
            operation: Operation::Sum(terms),
        })
    }

    fn written_product(&mut self, first: &Node, links: &[Link]) -> Option<Written> {
        links.iter().try_fold(self.written(first)?, |left, link| {
            let right = self.written(&link.operand)?;
            let (a, b) = (left.form.clone(), right.form.clone());
            let (value, form, operation): (_, _, fn(_) -> _) = match link.operator {
                Operator::Divide => (&left.value / &right.value, a.over(b), Operation::Quotient),
                Operator::Multiply | Operator::Juxtapose => {
                    (&left.value * &right.value, a.times(b), Operation::Product)
                }
                _ => return None,
            };
            Some(Written { value, form, operation: operation(Box::new([left, right])) })
        })
    }
}

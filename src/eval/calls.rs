//! What `name(...)` does: a user's function, a built-in one, the value of a polynomial, or a product.

use super::expressions::Juxtaposed;
use super::{Interpreter, suggestions};
use crate::algebra::budget::{self, Limit};
use crate::builtins;
use crate::builtins::context::Context;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Definition, Node, Operator, Syntax};
use crate::syntax::guarded;
use crate::syntax::{At, Outcome, Source, Span};
use crate::value::Value;
use std::sync::Arc;

fn is_sum(node: &Node) -> bool {
    node.chain(Operator::Add).or(node.chain(Operator::Subtract)).is_some()
}

/// The symbols that a value is a function of; `None` if it is no scalar or series.
fn variables(value: &Value) -> Option<Vec<Symbol>> {
    match value {
        Value::Scalar(scalar) => {
            let is_variable = |x: &Symbol| scalar.modulus.relation().is_none_or(|(own, _)| own != *x);
            Some(scalar.expr.symbols().into_iter().filter(is_variable).collect())
        }
        Value::Series(series, _) => Some(vec![series.place.x]),
        _ => None,
    }
}

impl Interpreter<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        if self.environment.has_only_symbols
            && let Some(value) = self.stored_call(name, arguments)?
        {
            return Ok(Juxtaposed(value, None));
        }
        let value = match (self.environment.get(name).cloned(), builtins::find(name)) {
            (Some(Value::Function(definition, source)), _) => self.call_function(&definition, &source, arguments)?,
            (None, Some(builtin)) => self
                .noting_divisors_if(builtins::elementary::find(builtin.name).is_some(), |this| {
                    this.call_builtin(builtin, arguments, span)
                })?,
            (bound, _) => return self.apply(name, bound, arguments, span),
        };
        Ok(Juxtaposed(value, None))
    }

    fn noting_divisors_if<T>(&mut self, goes_on: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if goes_on || self.divisors.is_none() {
            return work(self);
        }
        let outer = self.divisors.take();
        let outcome = work(self);
        self.divisors = outer;
        outcome
    }

    fn call_function(&mut self, definition: &Definition, source: &Arc<Source>, arguments: &[Node]) -> Outcome<Value> {
        budget::check();
        let (name, parameters) = (&definition.name, &definition.parameters);
        ensure!(
            arguments.len() == parameters.len(),
            Type,
            "{name}({}) was given {} arguments",
            parameters.join(", "),
            arguments.len()
        );
        if self.environment.call_depth() as u64 >= Limit::Recursion.get() {
            return Err(Limit::Recursion.exceeded().into());
        }
        let values = self.values(arguments)?;
        self.environment.enter_function(parameters.iter().cloned().zip(values));
        let outer = (std::mem::replace(&mut self.source, source.clone()), self.main_call.take());
        // A formula is part of the equation that calls it. What a program divides by is its own affair.
        let is_program = matches!(definition.body.kind, Syntax::Block(_));
        let outcome = self.noting_divisors_if(!is_program, |this| this.evaluate(&definition.body));
        let outcome = outcome.map_err(|fault| fault.leaving(source));
        (self.source, self.main_call) = outer;
        self.environment.leave_function();
        outcome
    }

    #[inline(never)]
    fn apply(&mut self, name: &str, bound: Option<Value>, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        let head = Node {
            kind: Syntax::Name(name.into()),
            span: Span { start: span.start, end: span.start + name.len().min(span.end - span.start) },
        };
        let is_known = self.environment.is_symbol(name) || ["pi", "π", "ans"].contains(&name);
        let ([argument], true) = (arguments, bound.is_some() || is_known) else {
            if let Some(value) = bound {
                let error =
                    error!(Type, "`{name}` is {}, not a function of {} arguments", value.describe(), arguments.len());
                return Err(error.hint(format!("subs({name}, x = a, y = b) gives values to several symbols")).into());
            }
            return Err(suggestions::unknown_function(name, self.environment)).at(head.span);
        };
        let function = if name == "π" { Expr::pi().into() } else { self.value(&head)? };
        let value = self.value(argument)?;
        if let Some([y, x]) = self.dependent
            && y.name() == name
            && value.as_expr() == Some(&x.expr())
        {
            return Ok(Juxtaposed(function, None));
        }
        let variables = match bound {
            None if name != "ans" => Vec::new(),
            _ => variables(&function)
                .ok_or_else(|| error!(Type, "`{name}` is {}, not a function", function.describe()))?,
        };
        match variables[..] {
            [x] => self.value_at(&function, x, value, span),
            [] if is_sum(argument) || ["I", "pi", "π"].contains(&name) => {
                if bound.is_none() && ["f", "g", "h"].contains(&name) {
                    self.warn(format!("`{name}` is no function here, so {name}(...) is a product"));
                }
                Ok(Juxtaposed(function, Some(value)))
            }
            [] if bound.is_none() => Err(suggestions::unknown_function(name, self.environment)).at(head.span),
            _ => Err(error!(Type, "`{name}` is {}, which is not a function of one symbol", function.describe())
                .hint(format!("write {name}*(...) for a product, or subs({name}, x = ...) for a value"))
                .into()),
        }
    }

    fn value_at(&self, function: &Value, x: Symbol, point: Value, span: Span) -> Outcome<Juxtaposed> {
        guarded(span, || {
            let modulus = point.join_modulus(function.join_modulus(self.ambient.clone())?)?;
            Ok(Juxtaposed(crate::value::substitution::substitute(function, &[(x, point)], &modulus)?, None))
        })
    }

    /// `y''(x)` is the derivative of the unknown function, and `P'(2)` a value of that of `P`. Before a sum, as in
    /// `y'(1 - x)`, a derivative is a factor.
    #[inline(never)]
    pub(super) fn call_derivative(&mut self, derivative: &Node, argument: &Node, span: Span) -> Outcome<Juxtaposed> {
        let primed = derivative.primed_name().expect("the parser saw the primes of a name");
        let original = self.value(primed)?;
        let function = self.value(derivative)?;
        let point = self.value(argument)?;
        let symbol = |value: &Value| value.as_expr().and_then(Expr::as_symbol);
        let is_unknown = symbol(&function).is_some_and(|symbol| symbol.name().ends_with('\''));
        let is_variable = symbol(&point).is_some_and(|x| self.dependent.is_none_or(|[_, own]| own == x));
        match variables(&original).unwrap_or_default()[..] {
            _ if is_unknown && is_variable => Ok(Juxtaposed(function, None)),
            _ if is_unknown && point.as_expr().is_some_and(Expr::is_constant) => {
                let error = error!(Type, "{} is an unknown function, so it has no value here", function.describe());
                Err(error.hint("initial values are given as init = [y0, y1, ...]")).at(span)
            }
            [x] if !is_unknown && !is_sum(argument) && self.dependent.is_none_or(|[y, _]| y != x) => {
                self.value_at(&function, x, point, span)
            }
            _ => {
                if !is_unknown {
                    self.warn(
                        "this derivative is multiplied by the bracket after it; subs gives its value at a point".into(),
                    );
                }
                Ok(Juxtaposed(function, Some(point)))
            }
        }
    }
}

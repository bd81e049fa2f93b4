//! What `name(...)` does: a user's function, a built-in one, the value of a polynomial, or a product.

use super::expressions::Juxtaposed;
use super::{Interpreter, suggestions};
use crate::algebra::collecting::Collect;
use crate::builtins;
use crate::builtins::context::Context;
use crate::builtins::entry::Builtin;
use crate::symbolic::functions::Unknown;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Name, Node, Operator, Syntax};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use crate::value::substitution::substitute;

fn is_sum(node: &Node) -> bool {
    node.chain(Operator::Add).or(node.chain(Operator::Subtract)).is_some()
}

/// The symbols that a value is a function of; `None` if it is no scalar or series.
fn variables(value: &Value) -> Option<Vec<Symbol>> {
    match value {
        Value::Scalar(scalar) => {
            let is_variable = |x: &Symbol| scalar.modulus.symbol() != Some(*x);
            Some(scalar.expr.variables().into_iter().filter(is_variable).collect_vec())
        }
        Value::Series(series, _) => Some(vec![series.place.x]),
        _ => None,
    }
}

impl Interpreter<'_> {
    pub(super) fn call(&mut self, name: Name, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        if self.environment.has_only_symbols
            && let Some(value) = self.stored_call(&name, arguments)?
        {
            return Ok(Juxtaposed(value, None));
        }
        if self.sequence == Some(name) {
            return Ok(Juxtaposed(self.unknown_call(&name, arguments, 0)?, None));
        }
        let builtin = match self.environment.value_of(name).cloned() {
            Some(Value::Function(closure)) => {
                return Ok(Juxtaposed(self.call_closure(&closure, arguments, span)?, None));
            }
            Some(Value::Builtin(target)) => builtins::find(target),
            Some(value) => return self.apply(name, Some(value), arguments, span),
            None if self.environment.declared_functions.contains(&*name) => {
                return Ok(Juxtaposed(self.unknown_call(&name, arguments, 0)?, None));
            }
            None => self.builtin_called(name, arguments),
        };
        let value = match (builtin, arguments) {
            (Some(builtin), _) => self
                .noting_provisos_if(builtins::calculus::elementary::find(builtin.name).is_some(), |this| {
                    this.call_builtin(builtin, arguments, span)
                })?,
            (None, [inner]) if &*name == "steps" && !self.is_product_with_symbol(name, arguments) => {
                self.with_steps(inner)?
            }
            (None, _) => return self.apply(name, None, arguments, span),
        };
        Ok(Juxtaposed(value, None))
    }

    /// `gamma`, `zeta` and `Chi` are symbols too, so before a sum they are factors.
    fn builtin_called(&mut self, name: Name, arguments: &[Node]) -> Option<&'static Builtin> {
        let function = match &*name {
            "gamma" => "GAMMA",
            "zeta" => "ZETA",
            "Chi" => "Chi",
            _ => return builtins::find(&name).filter(|_| !self.is_product_with_symbol(name, arguments)),
        };
        if matches!(arguments, [argument] if is_sum(argument)) && !self.environment.has_only_symbols {
            let remedy = if function == "Chi" { "Chi((...))".into() } else { format!("{function}(...)") };
            self.warn(format!("`{name}` is a symbol here, so {name}(...) is a product; the function is {remedy}"));
            return None;
        }
        builtins::find(function)
    }

    /// Of a function that `functions` has declared, or of its derivative of this order.
    fn unknown_call(&mut self, name: &str, arguments: &[Node], order: usize) -> Outcome<Value> {
        let values = self.plainly(|this| this.values(arguments))?;
        let exprs: Option<Vec<Expr>> = values.iter().map(|value| value.as_expr().map(Expr::normal)).collect_some();
        let exprs = exprs
            .filter(|exprs| !exprs.is_empty())
            .ok_or_else(|| error!(Type, "{name} takes numbers or expressions"))?;
        Ok(Unknown::call(name, &exprs, &vec![order; exprs.len()]).into())
    }

    /// After `symbols(height)`, `height(x + 1)` was a product before there was a function of that name.
    fn is_product_with_symbol(&self, name: Name, arguments: &[Node]) -> bool {
        matches!(arguments, [argument] if is_sum(argument))
            && self.environment.is_taken(name)
            && !builtins::outranks_symbols(&name)
    }

    /// `sin^2(x)`. Where `sin` is the user's own name, that is a product.
    #[inline(never)]
    pub(super) fn call_under_power(&mut self, power: &Node, argument: &Node) -> Outcome<Juxtaposed> {
        let (base, links) = power.chain(Operator::Power).expect("the parser saw a power");
        let function = self.value(base)?;
        if !function.is_function() {
            return Ok(Juxtaposed(self.value(power)?, Some(self.value(argument)?)));
        }
        let exponent = self.plainly(|this| this.value(&links[0].operand))?;
        if exponent.as_small() == Some(-1) {
            let name = function.form();
            let error = error!(Syntax, "{name}^-1 may mean an inverse function or a reciprocal");
            let inverse = match &*name.to_string() {
                "exp" => "log(u)".into(),
                "log" => "exp(u)".into(),
                "sqrt" => "u^2".into(),
                name => format!("a{name}(u)"),
            };
            return Err(error.hint(format!("write {inverse} or 1/{name}(u)"))).at(power.span);
        }
        let arguments = self.values(argument.as_arguments().expect("the parser saw a bracket"))?;
        let value = self.call_with_values(&function, arguments, argument.span).at(argument.span)?;
        Ok(Juxtaposed(self.operate(Operator::Power, &value, &exponent, links[0].span)?, None))
    }

    #[inline]
    pub(super) fn noting_provisos_if<T>(&mut self, goes_on: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if goes_on || self.provisos.is_none() {
            return work(self);
        }
        let outer = self.provisos.take();
        let outcome = work(self);
        self.provisos = outer;
        outcome
    }

    #[inline(never)]
    fn apply(&mut self, callee: Name, bound: Option<Value>, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        let name = &*callee;
        let head = Node {
            kind: Syntax::Name(callee),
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
            [] => Ok(Juxtaposed(self.value_at_point(&function, &value, span)?, None)),
            _ => Err(error!(Type, "`{name}` is {}, which is not a function of one symbol", function.describe())
                .hint(format!("write {name}*(...) for a product, or subs({name}, x = ...) for a value"))
                .into()),
        }
    }

    /// Of an expression in at most one symbol.
    pub(super) fn value_at_point(&self, function: &Value, point: &Value, span: Span) -> Outcome<Value> {
        let x = match variables(function).as_deref() {
            Some(&[x]) => x,
            Some([]) => Symbol::new("#x"),
            _ => bail!(Type, "{} is not a function, nor an expression in one symbol", function.describe()),
        };
        Ok(self.value_at(function, x, point.clone(), span)?.0)
    }

    fn value_at(&self, function: &Value, x: Symbol, point: Value, span: Span) -> Outcome<Juxtaposed> {
        guarded(span, || {
            let modulus = point.join_modulus(function.join_modulus(self.ambient.clone())?)?;
            Ok(Juxtaposed(substitute(function, &[(x, point)], &modulus)?, None))
        })
    }

    /// `y''(x)` is the derivative of the unknown function, and `P'(2)` a value of that of `P`. Before a sum, as in
    /// `y'(1 - x)`, a derivative is a factor.
    #[inline(never)]
    pub(super) fn call_derivative(&mut self, derivative: &Node, argument: &Node, span: Span) -> Outcome<Juxtaposed> {
        let primed = derivative.primed_name().expect("the parser saw the primes of a name");
        if let Some(&name) = primed.as_name()
            && self.environment.value_of(name).is_none()
            && self.environment.declared_functions.contains(&*name)
        {
            let order = std::iter::successors(Some(derivative), |&node| match &node.kind {
                Syntax::Prime(inner) => Some(&**inner),
                _ => None,
            });
            return Ok(Juxtaposed(self.unknown_call(&name, std::slice::from_ref(argument), order.count() - 1)?, None));
        }
        let original = self.value(primed)?;
        let function = self.value(derivative)?;
        let point = self.value(argument)?;
        let symbol = |value: &Value| value.as_expr().and_then(Expr::as_symbol);
        let is_unknown = symbol(&function).is_some_and(|symbol| symbol.name().ends_with('\''));
        let is_variable = symbol(&point).is_some_and(|x| self.dependent.is_none_or(|[_, variable]| variable == x));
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

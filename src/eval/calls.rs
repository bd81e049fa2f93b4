//! What `name(...)` does: a user's function, a built-in one, the value of a polynomial, or a product.

use super::StepMode;
use super::expressions::Juxtaposed;
use super::{Interpreter, suggestions};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::builtins;
use crate::builtins::context::Context;
use crate::builtins::entry::Builtin;
use crate::resolve::misreadings::Misreading;
use crate::resolve::{TopLevel, computes_with};
use crate::symbolic::functions::Unknown;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Node, Operator, Syntax};
use crate::syntax::resolved::{Place, Reference, Role};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use crate::value::direct::Operand;
use crate::value::substitution::substitute;

/// The symbols that a value is a function of; `None` if it is no scalar or series.
fn variables(value: &Value) -> Option<Vec<Symbol>> {
    match value {
        Value::Scalar(scalar) => {
            let is_variable = |x: &Symbol| !scalar.modulus.binds(*x);
            Some(scalar.expr.variables().into_iter().filter(is_variable).collect_vec())
        }
        Value::Series(series, _) => Some(vec![series.place.x]),
        _ => None,
    }
}

impl Interpreter<'_> {
    pub(super) fn call(&mut self, name: Reference, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        if let Some(function) = self.function_in(name) {
            return Ok(self.call_closure(&function, arguments, span)?.into());
        }
        if self.environment.has_only_symbols
            && let Some(value) = self.stored_call(&name, arguments)?
        {
            return Ok(value.into());
        }
        if name.role() == Some(Role::Sequence) || self.sequence == Some(name.name) {
            return Ok(self.unknown_call(&name, arguments, 0)?.into());
        }
        if let Some(builtin) = self.builtin_called(name, arguments, span) {
            return self.call_directly(builtin, arguments, span).map(Juxtaposed::from);
        }
        match (self.held(name).cloned(), arguments) {
            (None, _) if self.environment.declared_functions.contains(&*name) => {
                Ok(self.unknown_call(&name, arguments, 0)?.into())
            }
            (None, [inner]) if &*name == "steps" && !self.is_product_with_symbol(name, arguments) => {
                Ok(self.with_steps(inner)?.into())
            }
            (held, _) => self.apply(name, held.map(Value::from), arguments, span),
        }
    }

    /// Only an error of the kind `math` is caught.
    fn with_fallback(&mut self, first: &Node, fallback: &Node) -> Outcome<Operand> {
        let message = match self.required(first) {
            Err(fault) if fault.0.error.kind == Kind::Math => fault.0.error.message.clone(),
            outcome => return outcome,
        };
        match self.value(fallback)? {
            handler if handler.is_function() => {
                Ok(Context::call(self, &handler, vec![Value::Text(message.into())], fallback.span)?.into())
            }
            value => Ok(value.into()),
        }
    }

    /// On one or two numbers, a function that has a shortcut needs nothing of a general call.
    fn call_directly(&mut self, builtin: &'static Builtin, arguments: &[Node], span: Span) -> Outcome<Operand> {
        match arguments {
            [first, fallback] if builtin.name == "try" => return self.with_fallback(first, fallback),
            [_, ..] if builtin.name == "piecewise" => return self.piecewise(arguments, span),
            _ => {}
        }
        let is_watched = self.mode == StepMode::Always || self.main_call == Some(span);
        let is_plain = !is_watched && self.ambient.is_plain() && self.provisos.is_none();
        let mut given = Vec::new();
        if let Some(shortcut) = builtin.on_numbers.filter(|_| is_plain && matches!(arguments.len(), 1 | 2))
            && !arguments.iter().any(|argument| matches!(argument.kind, Syntax::Equation(..)))
        {
            let mut operands = [Operand::Nothing, Operand::Nothing];
            for (operand, argument) in operands.iter_mut().zip(arguments) {
                *operand = self.required(argument)?;
            }
            if let Some(result) = shortcut(&operands[..arguments.len()]) {
                return Ok(result);
            }
            given = (0..arguments.len()).zip(operands.map(Value::from)).collect_vec();
        }
        let is_part_of_equation =
            self.provisos.is_some() && builtins::calculus::elementary::find(builtin.name).is_some();
        self.noting_provisos_if(is_part_of_equation, |this| this.call_builtin(builtin, arguments, given, span))
            .map(Operand::from)
    }

    /// The built-in function that the call runs, if any. `gamma`, `zeta` and `Chi` are factors before a sum.
    pub(super) fn builtin_called(
        &mut self,
        name: Reference,
        arguments: &[Node],
        span: Span,
    ) -> Option<&'static Builtin> {
        if let Some(held) = self.held(name) {
            return if let Some(Value::Builtin(target)) = held.as_boxed() { builtins::find(target) } else { None };
        }
        let declared = &self.environment.declared_functions;
        let function = match &*name {
            _ if !declared.is_empty() && declared.contains(&*name) => return None,
            "gamma" => "GAMMA",
            "zeta" => "ZETA",
            "Chi" => "Chi",
            _ if self.is_product_with_symbol(name, arguments) => return None,
            _ if let Place::TopLevel { builtin } = name.place => return builtin.map(builtins::numbered),
            _ => return builtins::find(&name),
        };
        if matches!(arguments, [argument] if argument.is_sum()) && !self.environment.has_only_symbols {
            self.warn_once(span, Misreading::GreekFactor(name.name, function));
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
    fn is_product_with_symbol(&self, name: Reference, arguments: &[Node]) -> bool {
        matches!(arguments, [argument] if argument.is_sum())
            && self.is_taken(name)
            && !builtins::outranks_symbols(&name)
    }

    /// `sin^2(x)`. Where `sin` is the user's own name, that is a product.
    #[inline(never)]
    pub(super) fn call_under_power(&mut self, power: &Node, argument: &Node) -> Outcome<Juxtaposed> {
        let (base, links) = power.chain(Operator::Power).expect("the parser saw a power");
        let function = self.value(base)?;
        if !function.is_function() {
            return Ok(Juxtaposed(self.required(power)?, Some(self.required(argument)?)));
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
        Ok(self.operate(Operator::Power, value.into(), exponent.into(), links[0].span)?.into())
    }

    #[inline(always)]
    pub(super) fn noting_provisos_if<T>(&mut self, goes_on: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = if goes_on || self.provisos.is_none() { None } else { self.provisos.take().map(Box::new) };
        let outcome = work(self);
        if let Some(outer) = outer {
            self.provisos = Some(*outer);
        }
        outcome
    }

    /// A name that is no function, before a bracket: its value at a point, or a product.
    #[inline(never)]
    fn apply(&mut self, name: Reference, held: Option<Value>, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        let head = Span { start: span.start, end: span.start + name.len().min(span.end - span.start) };
        let is_constant = ["I", "pi", "π", "ℯ"].contains(&&*name);
        let is_known = self.environment.is_symbol(&name) || is_constant || &*name == "ans";
        let ([argument], true) = (arguments, held.is_some() || is_known) else {
            let Some(value) = held else { return Err(suggestions::unknown_function(&name, self.environment)).at(head) };
            let error =
                error!(Type, "`{name}` is {}, not a function of {} arguments", value.describe(), arguments.len());
            return Err(error.hint(format!("subs({name}, x = a, y = b) gives values to several symbols")).into());
        };
        let function: Value = if &*name == "π" { Expr::pi().into() } else { self.lookup(name).at(head)?.into() };
        let value = self.value(argument)?;
        let symbol = function.as_expr().and_then(Expr::as_symbol);
        let dependent = self.dependent.as_ref().filter(|known| symbol.is_some_and(|y| known.unknowns.contains(&y)));
        let is_unknown = dependent.is_some() && (held.is_none() || name.role() == Some(Role::Unknown));
        if dependent.is_some_and(|known| value.as_expr() == Some(&known.x.expr())) {
            return Ok(function.into());
        }
        let is_symbol = is_unknown || held.is_none() && &*name != "ans";
        let variables = match is_symbol {
            true => Vec::new(),
            false => variables(&function)
                .ok_or_else(|| error!(Type, "`{name}` is {}, not a function", function.describe()))?,
        };
        match variables[..] {
            [x] => {
                let is_spaced = self.source.slice(span).get(name.len()..).is_some_and(|rest| !rest.starts_with('('));
                if is_spaced || computes_with(argument, name.name) {
                    self.warn_once(span, Misreading::ExpressionApplied(name.name));
                }
                self.value_at(&function, x, value, span).map(Juxtaposed::from)
            }
            [] if argument.is_sum() || is_constant => {
                if is_symbol && ["f", "g", "h"].contains(&&*name) {
                    self.warn_once(span, Misreading::UndefinedFactor(name.name));
                }
                Ok(Juxtaposed(function.into(), Some(value.into())))
            }
            [] if is_symbol => Err(suggestions::unknown_function(&name, self.environment)).at(head),
            [] => {
                let is_same =
                    function.as_expr().is_some_and(Expr::is_zero) || value.as_expr().is_some_and(Expr::is_one);
                if !is_same {
                    self.warn_once(span, Misreading::NumberApplied(name.name));
                }
                Ok(self.value_at_point(&function, &value, span)?.into())
            }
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
        self.value_at(function, x, point.clone(), span)
    }

    fn value_at(&self, function: &Value, x: Symbol, point: Value, span: Span) -> Outcome<Value> {
        guarded(span, || {
            let modulus = point.join_modulus(function.join_modulus(self.ambient.clone())?)?;
            substitute(function, &[(x, point)], &modulus)
        })
    }

    /// `y''(x)` is the derivative of the unknown function, and `P'(2)` a value of that of `P`. Before a sum, as in
    /// `y'(1 - x)`, a derivative is a factor.
    #[inline(never)]
    pub(super) fn call_derivative(&mut self, derivative: &Node, argument: &Node, span: Span) -> Outcome<Juxtaposed> {
        let (primed, order) = derivative.unprimed();
        if let Some(name) = primed.as_name()
            && self.held(name).is_none()
            && self.environment.declared_functions.contains(&*name)
        {
            return Ok(self.unknown_call(&name, std::slice::from_ref(argument), order)?.into());
        }
        let original = self.value(primed)?;
        if original.is_function() {
            let x = Symbol::new("#point");
            let formula = self.as_formula(&original, Some(x), primed.span)?;
            let slope = guarded(span, || (0..order).try_fold(formula, |f, _| self.derivative(&f, Some(x))))?;
            let point = self.value(argument)?;
            return Ok(self.value_at(&slope, x, point, span)?.into());
        }
        let function = self.value(derivative)?;
        let point = self.value(argument)?;
        let symbol = |value: &Value| value.as_expr().and_then(Expr::as_symbol);
        let is_unknown = symbol(&function).is_some_and(|symbol| symbol.name().ends_with('\''));
        let is_variable = symbol(&point).is_some_and(|x| self.dependent.as_ref().is_none_or(|known| known.x == x));
        let is_known = |x: Symbol| self.dependent.as_ref().is_none_or(|known| !known.unknowns.contains(&x));
        match variables(&original).unwrap_or_default()[..] {
            _ if is_unknown && is_variable => Ok(function.into()),
            _ if is_unknown && point.as_expr().is_some_and(Expr::is_constant) => {
                let error = error!(Type, "{} is an unknown function, so it has no value here", function.describe());
                Err(error.hint("give such a value with init = [...], or as in dsolve(y' = y, y(0) = 1)")).at(span)
            }
            [x] if !is_unknown && !argument.is_sum() && is_known(x) => {
                Ok(self.value_at(&function, x, point, span)?.into())
            }
            _ => {
                if !is_unknown {
                    self.warn_once(span, Misreading::DerivativeAsFactor);
                }
                Ok(Juxtaposed(function.into(), Some(point.into())))
            }
        }
    }
}

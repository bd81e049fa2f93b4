//! What `name(...)` does: a user's function, a built-in one, the value of a polynomial, or a product.

use super::builtins::{self, Builtin, Call, Parameter, Takes};
use super::expressions::{Juxtaposed, guarded};
use super::value::Value;
use super::{Interpreter, StepMode, suggestions};
use crate::algebra::budget::{self, Limit};
use crate::algebra::error::{Result, catch};
use crate::algebra::expr::{Atom, Domain, Expr};
use crate::algebra::steps::Steps;
use crate::syntax::ast::{Definition, Node, Operator, Syntax};
use crate::syntax::{At, Outcome, Source, Span};
use std::sync::Arc;

fn is_sum(node: &Node) -> bool {
    node.chain(Operator::Add).or(node.chain(Operator::Subtract)).is_some()
}

/// `name = value`, if the function has an option of that name.
fn as_option<'a>(builtin: &Builtin, node: &'a Node) -> Option<(&'static str, &'a Node)> {
    let Syntax::Equation(left, right) = &node.kind else { return None };

    builtin
        .option_names()
        .find(|&option| left.as_name().is_some_and(|name| &**name == option))
        .map(|option| (option, &**right))
}

impl Interpreter<'_> {
    pub(super) fn call(&mut self, name: &str, arguments: &[Node], span: Span) -> Outcome<Juxtaposed> {
        let value = match (self.environment.get(name).cloned(), builtins::find(name)) {
            (Some(Value::Function(definition, source)), _) => self.call_function(&definition, &source, arguments)?,
            (None, Some(builtin)) => self.call_builtin(builtin, arguments, span)?,
            (bound, _) => return self.apply(name, bound, arguments, span),
        };
        Ok(Juxtaposed(value, None))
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
        let outcome = self.evaluate(&definition.body).map_err(|fault| fault.leaving(source));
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
                bail!(Type, "`{name}` is {}, not a function of {} arguments", value.describe(), arguments.len())
            }
            return Err(suggestions::unknown_function(name, self.environment)).at(head.span);
        };
        let (function, value) =
            (if name == "π" { Expr::pi().into() } else { self.value(&head)? }, self.value(argument)?);
        if let Some([y, x]) = self.dependent
            && y.name() == name
            && value.as_expr() == Some(&x.expr())
        {
            return Ok(Juxtaposed(function, None));
        }
        let variables = match &function {
            _ if bound.is_none() && name != "ans" => Vec::new(),
            Value::Scalar(scalar) => scalar
                .expr
                .symbols()
                .into_iter()
                .filter(|&x| scalar.domain.relation().is_none_or(|(own, _)| own != x))
                .collect(),
            Value::Series(series, _) => vec![series.place.x],
            other => bail!(Type, "`{name}` is {}, not a function", other.describe()),
        };
        match variables[..] {
            [x] => {
                let result = guarded(span, || {
                    builtins::substitution::substitute(
                        &function,
                        &[(x, value.clone())],
                        &value.join_domain(function.join_domain(self.ambient.clone())?)?,
                    )
                })?;
                Ok(Juxtaposed(result, None))
            }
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

    fn argument(&mut self, parameter: &Parameter, node: &Node) -> Outcome<Value> {
        match (parameter.takes, &node.kind) {
            (Takes::Name, Syntax::Name(name)) => Ok(Value::Text(name.clone())),
            // The left side names a symbol, even if a value has been bound to that name since.
            (Takes::Binding, Syntax::Equation(left, right)) => {
                let symbol = left.as_name().filter(|name| self.environment.is_symbol(name) && &***name != "I");
                let left = symbol
                    .map(|name| Ok(Atom::symbol(name).expr().into()))
                    .unwrap_or_else(|| self.plainly(|this| this.value(left)))?;
                let right = match right.chain(Operator::Range) {
                    Some((start, [end])) => Value::list([self.value(start)?, self.value(&end.operand)?]),
                    _ => self.value(right)?,
                };
                Ok(Value::Equation(Arc::new([left, right])))
            }
            (Takes::Count | Takes::Symbol | Takes::Plain, _) => self.plainly(|this| this.value(node)),
            _ => self.value(node),
        }
    }

    /// After `x := 2`, `diff(x^2, x)` would quietly be the second derivative of 4. But `diff(x^k, k)` is meant.
    fn refuse_bound_symbol(&self, node: &Node, written: &Node, f: &Value) -> Result<()> {
        let (Some(name), Some(symbols)) = (node.as_name(), f.as_expr().map(Expr::symbols)) else { return Ok(()) };
        let is_free = |other: &str| self.environment.is_symbol(other) && self.environment.get(other).is_none();
        let was_only_symbol =
            symbols.is_empty() && written.has_name(&|other| other == &**name) && !written.has_name(&is_free);
        if was_only_symbol || symbols.iter().any(|symbol| symbol.name() == &**name) {
            return Err(
                error!(Type, "`{name}` has a value, so it is no variable").hint(format!("unset({name}) frees it"))
            );
        }
        Ok(())
    }

    /// The value of each parameter in order, and then of any further arguments.
    fn positional(&mut self, builtin: &Builtin, nodes: &[&Node]) -> Outcome<Vec<Option<(Value, Span)>>> {
        let parameters = builtin.parameters;
        let (required, repeats) = (
            parameters.iter().filter(|parameter| !parameter.optional).count(),
            parameters.last().is_some_and(|last| last.repeats),
        );
        if nodes.len() < required || nodes.len() > parameters.len() && !repeats {
            let option = nodes.iter().find_map(|node| {
                if let Syntax::Equation(left, _) = &node.kind {
                    left.as_name().filter(|name| name.len() > 1)
                } else {
                    None
                }
            });
            let error = option.map_or_else(
                || {
                    error!(
                        Type,
                        "{} was given {} argument{}",
                        builtin.name,
                        nodes.len(),
                        if nodes.len() == 1 { "" } else { "s" }
                    )
                },
                |name| error!(Name, "{} has no option `{name}`", builtin.name),
            );
            return Err(error.hint(format!("call it as {}", builtin.signature())).into());
        }
        let outer = self.dependent;
        if parameters.first().is_some_and(|first| first.takes == Takes::Equation) {
            let mut symbol =
                |node: &Node| self.value(node).map(|value| value.as_expr().and_then(|expr| expr.as_symbol()));
            self.dependent = symbol(nodes[1])?.zip(symbol(nodes[2])?).map(Into::into);
        }
        let mut slots = Vec::<Option<(Value, Span)>>::with_capacity(parameters.len());
        let outcome = nodes.iter().enumerate().try_for_each(|(index, node)| {
            let parameter = &parameters[slots.len().min(parameters.len() - 1)];
            let value = self.argument(parameter, node)?;
            // An optional symbol may be left out before another argument, as in diff(f, 2).
            let can_skip = parameter.optional
                && parameter.takes == Takes::Symbol
                && slots.len() + nodes.len() - index < parameters.len();
            if can_skip && value.as_expr().is_none_or(|expr| expr.as_symbol().is_none()) {
                if let ([first, _], [Some((f, _))]) = (nodes, &slots[..]) {
                    self.refuse_bound_symbol(node, first, f).at(node.span)?;
                }
                slots.push(None);
            }
            slots.push(Some((value, node.span)));
            Ok(())
        });
        self.dependent = outer;
        outcome.map(|()| slots)
    }

    #[inline(never)]
    fn call_builtin(&mut self, builtin: &'static Builtin, arguments: &[Node], span: Span) -> Outcome<Value> {
        let (mut nodes, mut options, mut method) = (Vec::new(), Vec::new(), None);
        for node in arguments {
            match as_option(builtin, node) {
                Some(("method", name)) => method = Some(builtin.method(name).at(name.span)?),
                Some((name, value)) => {
                    let option = builtin.options.iter().find(|option| option.name == name).expect("it was found there");
                    options.push((name, self.argument(option, value)?, value.span));
                }
                None => nodes.push(node),
            }
        }
        let mut slots = self.positional(builtin, &nodes)?;
        let takes = |index: usize| builtin.parameters[index.min(builtin.parameters.len() - 1)].takes;
        let mut domain = self.ambient.clone();
        for (index, (value, span)) in slots.iter().enumerate().filter_map(|(index, slot)| Some((index, slot.as_ref()?)))
        {
            if matches!(takes(index), Takes::Element | Takes::Function | Takes::Binding | Takes::Equation) {
                domain = guarded(*span, || value.join_domain(domain.clone()))?;
            }
        }
        if builtin.needs_characteristic_zero && domain != Domain::PLAIN {
            bail!(Unsupported, "{} does not work under a modulus", builtin.name)
        }
        for (value, span) in slots
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| takes(*index) == Takes::Element)
            .filter_map(|(_, slot)| slot.as_mut())
        {
            if let Value::Scalar(scalar) = value {
                scalar.is_count = false;
            }
            *value = guarded(*span, || value.reduced(&domain))?;
        }
        let is_main = self.main_call == Some(span);
        let is_offered = self.mode == StepMode::IfSmall
            && is_main
            && builtin.offers_steps
            && builtins::are_small(slots.iter().flatten().map(|slot| &slot.0));
        let (steps, method) = (
            if is_offered { Steps::to(self.log) } else { self.steps() },
            self.imposed_method.filter(|_| is_main).or(method),
        );
        let mut call = Call { builtin, slots, options, method, domain, steps, interpreter: self };
        catch(|| (builtin.run)(&mut call))?
    }
}

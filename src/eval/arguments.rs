//! Matches the arguments of a call to the parameters of a built-in function, and runs it.

use super::{Conditions, Interpreter, StepMode};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch_all};
use crate::algebra::steps::Steps;
use crate::builtins;
use crate::builtins::context::{Context, Provisos};
use crate::builtins::entry::{Builtin, Call, Parameter, Takes};
use crate::symbolic::lessons::differentiation::Written;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Node, Operator, Syntax};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use std::sync::{Arc, OnceLock};

#[derive(Default)]
struct Arguments {
    slots: Vec<Option<(Value, Span)>>,
    options: Vec<(&'static str, Value, Span)>,
    method: Option<&'static str>,
    provisos: Provisos,
    written: Option<Written>,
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
    fn argument(&mut self, parameter: &Parameter, node: &Node) -> Outcome<Value> {
        match (parameter.takes, &node.kind) {
            (Takes::Name, Syntax::Name(name)) => Ok(Value::Text((**name).into())),
            (Takes::WordOrValue, Syntax::Name(name)) if self.is_meaningless(name) => Ok(Value::Text((**name).into())),
            // The left side names a symbol, even if a value has been bound to that name since.
            (Takes::Binding, Syntax::Equation(left, right)) => {
                let symbol = left.as_name().filter(|name| self.environment.is_symbol(name) && &***name != "I");
                let left = symbol
                    .map(|name| Ok(Symbol::new(name).expr().into()))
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
        builtin.check_count(nodes.len())?;
        let outer = self.dependent;
        if parameters.first().is_some_and(|first| first.takes == Takes::Equation) {
            let mut symbol =
                |node: &Node| self.value(node).map(|value| value.as_expr().and_then(|expr| expr.as_symbol()));
            let first = parameters.iter().take_while(|parameter| parameter.takes == Takes::Equation).count();
            self.dependent = symbol(nodes[first])?.zip(symbol(nodes[first + 1])?).map(Into::into);
        }
        let mut slots = Vec::<Option<(Value, Span)>>::with_capacity(parameters.len());
        let outcome = nodes.iter().enumerate().try_for_each(|(index, node)| {
            let parameter = &parameters[slots.len().min(parameters.len() - 1)];
            let value = match parameter.takes {
                Takes::Recurrence => self.recurrence(node, nodes[1])?,
                _ => self.argument(parameter, node)?,
            };
            // An optional symbol may be left out before another argument, as in diff(f, 2).
            let can_skip = parameter.optional
                && parameter.takes == Takes::Symbol
                && !parameter.repeats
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
    pub(super) fn call_builtin(&mut self, builtin: &'static Builtin, arguments: &[Node], span: Span) -> Outcome<Value> {
        let mut nodes = Vec::new();
        let mut options = Vec::new();
        let mut method = None;
        for node in arguments {
            match as_option(builtin, node) {
                Some(("method", name)) => method = Some(builtin.method(name).at(name.span)?),
                Some((name, value)) => {
                    let option = builtin.options.iter().find(|option| option.name == name).expect("it was found there");
                    options.push((name, self.argument(option, value)?, value.span));
                }
                None if let Syntax::Equation(left, _) = &node.kind
                    && let Some(name) = left.as_name().filter(|name| self.is_meaningless(name))
                    && !nodes.is_empty()
                    && builtin.parameters.last().is_some_and(|last| last.takes != Takes::Binding) =>
                {
                    let error = error!(Name, "{} has no option `{name}`", builtin.name);
                    return Err(error.hint(format!("call it as {}", builtin.signature()))).at(left.span);
                }
                None => nodes.push(node),
            }
        }
        if let (Takes::Indexed, &[f, k, a, b]) =
            (builtin.parameters.first().map_or(Takes::Any, |first| first.takes), &nodes[..])
        {
            return self.over_range(builtin, [f, k, a, b], span);
        }
        let conditions = if builtin.reads_conditions { Conditions::Kept } else { Conditions::Decided };
        let read = |this: &mut Self| this.reading_conditions(conditions, |this| this.positional(builtin, &nodes));
        let (slots, provisos) = if builtin.needs_provisos {
            let outer = self.provisos.replace(Provisos::default());
            (read(self), std::mem::replace(&mut self.provisos, outer))
        } else {
            (read(self), None)
        };
        let slots = slots?;
        let written = (builtin.reads_as_written && self.steps().on()).then(|| self.as_written(nodes[0])).flatten();
        self.run_builtin(
            builtin,
            Arguments { slots, options, method, provisos: provisos.unwrap_or_default(), written },
            span,
        )
    }

    pub(super) fn call_builtin_with_values(
        &mut self,
        builtin: &'static Builtin,
        values: Vec<Value>,
        span: Span,
    ) -> Outcome<Value> {
        builtin.check_count(values.len())?;
        let slots = values.into_iter().map(|value| Some((value, span))).collect_vec();
        self.run_builtin(builtin, Arguments { slots, ..Arguments::default() }, span)
    }

    fn run_builtin(&mut self, builtin: &'static Builtin, arguments: Arguments, span: Span) -> Outcome<Value> {
        let Arguments { mut slots, options, method, provisos, written } = arguments;
        let takes = |index: usize| builtin.parameters[index.min(builtin.parameters.len() - 1)].takes;
        let mut modulus = self.ambient.clone();
        for (index, (value, span)) in slots.iter().enumerate().filter_map(|(index, slot)| Some((index, slot.as_ref()?)))
        {
            if matches!(takes(index), Takes::Element | Takes::Function | Takes::Binding | Takes::Equation) {
                modulus = guarded(*span, || value.join_modulus(modulus.clone()))?;
            }
        }
        if builtin.needs_characteristic_zero && modulus != Modulus::PLAIN {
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
            *value = guarded(*span, || value.reduced(&modulus))?;
        }
        let opens_brackets = builtin.has_a_variable();
        for (index, (value, span)) in
            slots.iter_mut().enumerate().filter_map(|(index, slot)| Some((index, slot.as_mut()?)))
        {
            if opens_brackets {
                *value = guarded(*span, || value.without_brackets())?;
            }
            if matches!(takes(index), Takes::Element | Takes::Count) && !builtin.needs_provisos {
                *value = guarded(*span, || value.normal())?;
            }
        }
        let is_main = self.main_call == Some(span);
        let is_offered = self.mode == StepMode::IfSmall
            && is_main
            && builtin.offers_steps
            && builtins::are_small(slots.iter().flatten().map(|slot| &slot.0));
        let trial = self.trial.clone().filter(|_| is_main);
        let steps = match &trial {
            Some(trial) => Steps::to(&trial.log),
            None if is_offered => Steps::to(self.log),
            None => self.steps(),
        };
        let method = trial.as_ref().map(|trial| trial.method).or(method);
        let own_substitute = OnceLock::new();
        let mut call = Call {
            builtin,
            slots,
            options,
            method,
            substitute: trial.as_ref().map_or(&own_substitute, |trial| &trial.substitute),
            modulus,
            provisos,
            written,
            polynomials: Default::default(),
            steps,
            context: self,
        };
        let value =
            catch_all(|| if builtin.needs_a_field { call.run_in_a_tower() } else { (builtin.run)(&mut call) })??;
        if let Some((method, substitute)) = method.zip(own_substitute.get()) {
            self.warn(format!("the method {method} does not apply here, so {substitute} ran instead"));
        }
        Ok(value)
    }
}

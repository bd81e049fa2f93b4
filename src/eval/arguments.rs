//! Matches the arguments of a call to the parameters of a built-in function, and runs it.

use super::{Interpreter, StepMode};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, OrRaise};
use crate::algebra::error::{Result, catch_all};
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::builtins;
use crate::builtins::calculus::elementary;
use crate::builtins::context::Dependent;
use crate::builtins::context::{Context, Provisos};
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{Builtin, Call, Parameter, Takes};
use crate::resolve::misreadings::Misreading;
use crate::resolve::{TopLevel, is_usual_variable};
use crate::symbolic::integrate::definite;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::term::Term;
use crate::syntax::ast::Link;
use crate::syntax::ast::{Node, Operator, Syntax};
use crate::syntax::resolved::{Binds, Reference};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

/// Arguments that have been evaluated already, by their places in the call.
pub type Given = Vec<(usize, Value)>;

#[derive(Default)]
pub struct Arguments {
    pub slots: Vec<Option<(Value, Span)>>,
    options: Vec<(&'static str, Value, Span)>,
    method: Option<&'static str>,
    provisos: Provisos,
    terms: Vec<Option<Term>>,
}

/// Whether the name is written in an exponent, or is passed to a function that is not of calculus.
fn is_exponent(node: &Node, name: Reference) -> bool {
    let is_it = |other: Reference| other == name;
    match &node.kind {
        Syntax::Group(inner) | Syntax::Negate(inner) => is_exponent(inner, name),
        Syntax::Call(function, items) => items
            .iter()
            .any(|item| is_exponent(item, name) || !elementary::is_called(function) && item.has_name(&is_it)),
        Syntax::Chain(first, links) => {
            let holds_it = |link: &Link| link.operator == Operator::Power && link.operand.has_name(&is_it);
            is_exponent(first, name) || links.iter().any(|link| holds_it(link) || is_exponent(&link.operand, name))
        }
        _ => false,
    }
}

impl Interpreter<'_> {
    fn argument(&mut self, parameter: &Parameter, node: &Node) -> Outcome<Value> {
        match (parameter.takes, &node.kind) {
            (Takes::Name, Syntax::Name(name)) => Ok(Value::Text((**name).into())),
            (Takes::WordOrValue, Syntax::Name(name)) if self.is_meaningless(*name) => Ok(Value::Text((**name).into())),
            // The left side names a symbol, even if a value has been bound to that name since.
            (Takes::Binding, Syntax::Equation(left, right)) => {
                let symbol = left.as_name().filter(|name| self.environment.is_symbol(name) && &**name != "I");
                let left = match symbol {
                    Some(name) => Symbol::new(&name).expr().into(),
                    None => self.plainly(|this| this.value(left))?,
                };
                let right = match right.chain(Operator::Range) {
                    Some((start, [end])) => Value::list([self.value(start)?, self.value(&end.operand)?]),
                    _ => self.value(right)?,
                };
                Ok(Value::Equation(Arc::new([left, right])))
            }
            _ if parameter.takes_rows => Ok(self.value(node)?.in_rows()),
            (Takes::Count | Takes::Symbol | Takes::Plain | Takes::Recurrence, _) => {
                self.plainly(|this| this.value(node))
            }
            _ => self.value(node),
        }
    }

    /// After `x := 2`, `diff(x^2, x)` would quietly be the second derivative of 4. But `diff(x^k, k)` is meant.
    fn refuse_bound_symbol(&mut self, node: &Node, written: &Node, f: &Value) -> Result<()> {
        let (Some(name), Some(symbols)) = (node.as_name(), f.as_expr().map(Expr::symbols)) else { return Ok(()) };
        let is_written = written.has_name(&|other| other == name);
        let was_only_symbol =
            symbols.is_empty() && is_written && !written.has_name(&|other| self.is_free_symbol(other));
        if was_only_symbol || symbols.iter().any(|symbol| symbol.name() == &*name) {
            return Err(
                error!(Type, "`{name}` has a value, so it is no variable").hint(format!("unset({name}) frees it"))
            );
        }
        if is_usual_variable(&name) || is_written && !is_exponent(written, name) && written.is_formula(&|_| true) {
            self.warn_once(node.span, Misreading::NameAsOrder(name.name));
        }
        Ok(())
    }

    /// The symbols that the argument names, alone or in a list. Its errors are left to the function.
    fn symbols_in(&mut self, node: &Node) -> Outcome<Vec<Symbol>> {
        let value = self.plainly(|this| this.value(node))?;
        Ok(value.several().iter().filter_map(|item| item.as_expr()?.as_symbol()).collect_vec())
    }

    /// Runs `read` with the unknowns and the indices that the later arguments name.
    fn with_roles<T>(
        &mut self,
        builtin: &Builtin,
        nodes: &[(usize, &Node)],
        read: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let equations = builtin.parameters.iter().take_while(|parameter| parameter.takes == Takes::Equation).count();
        if equations == 0 && builtin.counters.is_empty() {
            return read(self);
        }
        let outer = (self.dependent.clone(), self.sequence, self.bound.len());
        if equations > 0 {
            let (unknowns, variable) = (self.symbols_in(nodes[equations].1)?, self.symbols_in(nodes[equations + 1].1)?);
            self.dependent = variable.first().map(|&x| Rc::new(Dependent { unknowns, x }));
        }
        if builtin.takes(0) == Takes::Recurrence {
            let (_, unknown) = nodes[1];
            let name =
                unknown.as_name().ok_or_else(|| error!(Type, "the unknown of a recurrence is a name, such as u"));
            self.sequence = Some(name.at(unknown.span)?.name);
        }
        for &index in builtin.counters {
            let counters = self.symbols_in(nodes[index].1)?;
            self.bound.extend(counters.into_iter().map(|k| (k, Binds::Index)));
        }
        let outcome = read(self);
        self.bound.truncate(outer.2);
        (self.dependent, self.sequence) = (outer.0, outer.1);
        outcome
    }

    /// The value of each parameter in order, and then of any further arguments.
    fn positional(
        &mut self,
        builtin: &Builtin,
        nodes: &[(usize, &Node)],
        mut given: Given,
    ) -> Outcome<Vec<Option<(Value, Span)>>> {
        let parameters = builtin.parameters;
        let mut slots = Vec::<Option<(Value, Span)>>::with_capacity(parameters.len());
        for (index, &(position, node)) in nodes.iter().enumerate() {
            let parameter = &parameters[slots.len().min(parameters.len() - 1)];
            let value = match given.iter().position(|(place, _)| *place == position) {
                Some(known) => given.swap_remove(known).1,
                None => self.argument(parameter, node)?,
            };
            // An optional symbol may be left out before another argument, as in diff(f, 2).
            let can_skip = parameter.optional
                && parameter.takes == Takes::Symbol
                && !parameter.repeats
                && slots.len() + nodes.len() - index < parameters.len();
            if can_skip && value.as_expr().is_none_or(|expr| expr.as_symbol().is_none()) {
                if let ([(_, first), _], [Some((f, _))]) = (nodes, &slots[..]) {
                    self.refuse_bound_symbol(node, first, f).at(node.span)?;
                }
                slots.push(None);
            }
            slots.push(Some((value, node.span)));
        }
        Ok(slots)
    }

    /// Evaluates the arguments that are not given.
    pub(super) fn gather(&mut self, builtin: &'static Builtin, arguments: &[Node], given: Given) -> Outcome<Arguments> {
        let mut nodes = Vec::new();
        let mut options = Vec::new();
        let mut method = None;
        for (position, node) in arguments.iter().enumerate() {
            match builtin.option_in(node) {
                Some(("method", name)) => method = Some(builtin.method(name).at(name.span)?),
                Some((name, value)) => {
                    let option = builtin.options.iter().find(|option| option.name == name).expect("it was found there");
                    options.push((name, self.argument(option, value)?, value.span));
                }
                None if let Syntax::Equation(left, _) = &node.kind
                    && let Some(name) = left.as_name().filter(|&name| self.is_meaningless(name))
                    && !nodes.is_empty()
                    && builtin.parameters.last().is_some_and(|last| last.takes != Takes::Binding) =>
                {
                    let error = error!(Name, "{} has no option `{name}`", builtin.name);
                    return Err(error.hint(format!("call it as {}", builtin.signature()))).at(left.span);
                }
                None => nodes.push((position, node)),
            }
        }
        builtin.check_count(nodes.len())?;
        if let (Takes::Indexed, &[_, (_, k), _, _]) = (builtin.takes(0), &nodes[..])
            && k.as_name().is_none()
        {
            return Err(error!(Type, "the index of {} must be a name", builtin.name)).at(k.span);
        }
        let read = |this: &mut Self| this.with_roles(builtin, &nodes, |this| this.positional(builtin, &nodes, given));
        let (slots, provisos) = if builtin.needs_provisos {
            let outer = self.provisos.replace(Provisos::default());
            (read(self), std::mem::replace(&mut self.provisos, outer))
        } else {
            (read(self), None)
        };
        let slots = slots?;
        let is_read = builtin.reads_as_written || builtin.lesson.is_some() && (self.steps().on() || self.is_shown());
        let is_like_first =
            |index: &usize| is_read && (*index == 0 || builtin.parameters.len() == 2 && builtin.parameters[1].repeats);
        let term = |node: &Node| node.as_name().is_none().then(|| if_applicable(|| self.as_written(node))).flatten();
        let terms = (0..nodes.len()).take_while(is_like_first).map(|index| term(nodes[index].1)).collect_vec();
        Ok(Arguments { slots, options, method, provisos: provisos.unwrap_or_default(), terms })
    }

    #[inline(never)]
    pub(super) fn call_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: &[Node],
        given: Given,
        span: Span,
    ) -> Outcome<Value> {
        let (arguments, has_held) = self.holding_integrals(builtin, |this| this.gather(builtin, arguments, given));
        let value = self.run_builtin(builtin, arguments?, span)?;
        if !has_held || builtin.held_integrals != HeldIntegrals::TriedAfter {
            return Ok(value);
        }
        match guarded(span, || value.respelled(&|f| definite::with_integrals_found(f).or_raise())) {
            Err(fault) if fault.0.error.kind == Kind::Unsupported && self.holds_integral() => Ok(value),
            found => found,
        }
    }

    /// Reads arguments of the function, and says whether an integral in them was left as it is.
    pub(super) fn holding_integrals<T>(&mut self, builtin: &Builtin, read: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        if builtin.held_integrals == HeldIntegrals::AsOutside {
            return (read(self), false);
        }
        let outer = self.has_held_integral.replace(false);
        let outcome = read(self);
        (outcome, std::mem::replace(&mut self.has_held_integral, outer) == Some(true))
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

    /// Whether a result here may be printed as it is, so that its shape is worth choosing.
    fn is_shown(&self) -> bool {
        self.depth == 0 && self.loop_depth == 0 && self.bound.iter().all(|(_, kind)| *kind != Binds::Index)
    }

    /// A function of one parameter as its value at `x`, or else at the symbol of that parameter.
    pub(super) fn as_formula(&mut self, function: &Value, x: Option<Symbol>, span: Span) -> Outcome<Value> {
        let parameter = match function {
            Value::Function(closure) if let [only] = &closure.definition.parameters[..] => &**only,
            Value::Builtin(_) => "x",
            other => return Ok(other.clone()),
        };
        let x = x.unwrap_or_else(|| Symbol::new(if self.environment.is_symbol(parameter) { parameter } else { "x" }));
        self.call_with_values(function, vec![x.expr().into()], span).at(span)
    }

    /// The first argument, or each item of it, as a formula in the symbol that the second one names.
    fn with_formulas(&mut self, slots: &mut [Option<(Value, Span)>]) -> Outcome<()> {
        let named = slots.get(1).and_then(Option::as_ref).and_then(|(value, _)| match value {
            Value::Equation(sides) => sides[0].as_expr()?.as_symbol(),
            other => other.as_expr()?.as_symbol(),
        });
        if let Some(Some((first, span))) = slots.first_mut()
            && first.packed().is_none()
            && first.several().iter().any(Value::is_function)
        {
            let mut formulas = first.several().iter().map(|item| self.as_formula(item, named, *span)).collect_ok()?;
            *first = if first.is_function() { formulas.remove(0) } else { Value::list(formulas) };
        }
        Ok(())
    }

    /// Gives each argument the form that its parameter takes, and returns the modulus of the call.
    fn prepare(&self, builtin: &Builtin, slots: &mut [Option<(Value, Span)>]) -> Outcome<Modulus> {
        let is_plain_number = |(value, _): &(Value, Span)| value.as_small().is_some();
        let mut modulus = self.ambient.clone();
        if modulus.is_plain() && slots.iter().flatten().all(is_plain_number) {
            return Ok(modulus);
        }
        for (index, slot) in slots.iter().enumerate() {
            if let Some((value, span)) = slot
                && matches!(builtin.takes(index), Takes::Element | Takes::Function | Takes::Binding | Takes::Equation)
            {
                modulus = guarded(*span, || value.join_modulus(modulus.clone()))?;
            }
        }
        if builtin.needs_characteristic_zero && modulus != Modulus::PLAIN {
            bail!(Unsupported, "{} does not work under a modulus", builtin.name)
        }
        let opens_brackets = builtin.has_a_variable();
        for (index, slot) in slots.iter_mut().enumerate() {
            let Some((value, span)) = slot else { continue };
            let takes = builtin.takes(index);
            if takes == Takes::Element {
                if let Value::Scalar(scalar) = value {
                    scalar.is_count = false;
                }
                *value = guarded(*span, || value.reduced(&modulus))?;
            }
            if opens_brackets {
                *value = guarded(*span, || value.without_brackets())?;
            }
            if matches!(takes, Takes::Element | Takes::Count) && !builtin.needs_provisos {
                *value = guarded(*span, || value.normal())?;
            }
        }
        Ok(modulus)
    }

    pub(super) fn run_builtin(
        &mut self,
        builtin: &'static Builtin,
        arguments: Arguments,
        span: Span,
    ) -> Outcome<Value> {
        let Arguments { mut slots, options, method, provisos, terms } = arguments;
        let rule = method.filter(|name| builtin.methods.iter().all(|(algorithm, _)| algorithm != name));
        let method = method.filter(|_| rule.is_none());
        if builtin.takes_functions {
            self.with_formulas(&mut slots)?;
        }
        let modulus = self.prepare(builtin, &mut slots)?;
        let mut indices = if builtin.on_index.is_some() { self.indices() } else { Vec::new() };
        indices.retain(|&k| slots.iter().flatten().any(|(value, _)| value.holds(k)));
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
        let substitute = OnceLock::new();
        let mut call = Call {
            builtin,
            slots,
            options,
            method,
            substitute: trial.as_ref().map_or(&substitute, |trial| &trial.substitute),
            modulus,
            provisos,
            terms,
            rule,
            is_shown: self.is_shown(),
            is_main: is_main && self.ambient.is_plain(),
            polynomials: Default::default(),
            steps,
            context: self,
        };
        if let Some(rule) = builtin.on_index.filter(|_| !indices.is_empty())
            && let Some(value) = guarded(span, || rule(&call, &indices))?
        {
            return Ok(value.into());
        }
        let value = catch_all(|| call.run())??;
        if let Some((method, substitute)) = method.zip(substitute.get()) {
            self.warn(format!("the method {method} does not apply here, so {substitute} ran instead"));
        }
        Ok(value)
    }
}

//! Assignments, loops and conditions.

use super::{Interpreter, Jump, StepMode, misreadings, small};
use crate::algebra::budget::{self, Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Vector};
use crate::syntax::ast::{Iteration, Link, Name, Node, Operator, Syntax, Target};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::indexing::{integer_of, select, store};
use crate::value::{List, Value};
use num_traits::ToPrimitive;
use std::ops::ControlFlow;
use std::sync::Arc;

fn names(target: &Target) -> Vec<Name> {
    match target {
        Target::Name(name, _) => vec![*name],
        Target::Pattern(parts) => parts.iter().flat_map(names).collect_vec(),
    }
}

fn target_form(target: &Target) -> Form {
    match target {
        Target::Name(name, indices) if indices.is_empty() => Form::symbol(&**name),
        Target::Name(name, _) => Form::Words(format!("the new item of {name}")),
        Target::Pattern(parts) => Form::list(parts.iter().map(target_form)),
    }
}

fn check_shape(target: &Target, value: &Value) -> Result<()> {
    let Target::Pattern(parts) = target else { return Ok(()) };
    let items = value
        .as_list()
        .filter(|items| items.len() == parts.len())
        .ok_or_else(|| error!(Type, "cannot unpack {} into {} names", value.describe(), parts.len()))?;
    parts.iter().zip(items).try_for_each(|(part, item)| check_shape(part, item))
}

impl Interpreter<'_> {
    pub(super) fn execute(&mut self, node: &Node) -> Outcome<()> {
        match &node.kind {
            Syntax::Assign(target, source) => {
                if self.append_in_place(target, source)? {
                    return Ok(());
                }
                if self.change_word(target, source, &|_, new| Some(new)) {
                    return Ok(());
                }
                let earlier = (self.mode == StepMode::Always).then(|| self.log.count());
                let value = self.value(source)?;
                // An assignment prints nothing, and a working should not stop short of its result.
                if earlier.is_some_and(|earlier| self.log.count() > earlier) {
                    remark!(self.steps(), "So {}.", target_form(target).equals(value.form()));
                }
                if let Target::Name(name, _) = **target {
                    self.warn_of_new_modulus(name, &value, &|| misreadings::updates(source, name));
                }
                self.assign(target, value, node.span)
            }
            Syntax::Update(target, operator, source) => self.update(target, *operator, source, node.span),
            Syntax::Define(definition) => {
                let closure = self.closure(definition);
                self.environment.set(definition.name.expect("a definition has a name"), closure);
                Ok(())
            }
            Syntax::For(generator, body) => self.for_each(generator, false, &mut |this| this.round(body)),
            Syntax::While(condition, body) => {
                while self.condition(condition)? && self.round(body)?.is_continue() {
                    budget::check();
                }
                Ok(())
            }
            Syntax::Block(statements) => statements.iter().try_for_each(|statement| self.execute(statement)),
            _ => self.evaluate(node).map(drop),
        }
    }

    /// The body of a loop, once.
    fn round(&mut self, body: &Node) -> Outcome<ControlFlow<()>> {
        self.loop_depth += 1;
        let outcome = self.execute(body);
        self.loop_depth -= 1;
        let Err(fault) = outcome else { return Ok(ControlFlow::Continue(())) };
        match self.jump.take_if(|jump| !matches!(jump, Jump::Return(_))) {
            Some(Jump::Break) => Ok(ControlFlow::Break(())),
            Some(_) => Ok(ControlFlow::Continue(())),
            None => Err(fault),
        }
    }

    /// Whether a variable that holds a small integer could be given another, made from it and from `source`.
    #[inline]
    fn change_word(&mut self, target: &Target, source: &Node, change: &impl Fn(i64, i64) -> Option<i64>) -> bool {
        if let Target::Name(name, indices) = target
            && indices.is_empty()
            && self.may_take_words()
            && let Some(old) = self.environment.own_mut(*name).and_then(|variable| variable.as_small())
            && let Some(result) = self.small(source).and_then(|operand| change(old, operand))
            && let Some(variable) = self.environment.own_mut(*name)
        {
            *variable = Expr::from(result).into();
            return true;
        }
        false
    }

    fn update(&mut self, target: &Target, operator: Operator, source: &Node, span: Span) -> Outcome<()> {
        let Target::Name(name, indices) = target else {
            return Err(error!(Syntax, "only a name or an item can be updated")).at(span);
        };
        if self.change_word(target, source, &|old, change| small::operate(operator, old, change)) {
            return Ok(());
        }
        if self.environment.value_of(*name).is_none() {
            let error = error!(Name, "`{name}` has no value yet, so it cannot be updated");
            return Err(error.hint(format!("start it with {name} := {}", u8::from(operator == Operator::Multiply))))
                .at(span);
        }
        let indices = if indices.is_empty() { Vec::new() } else { self.plainly(|this| this.values(indices))? };
        let mut old = self.lookup(*name)?;
        if !indices.is_empty() {
            old = guarded(span, || select(&old, &indices))?;
        }
        let change = self.value(source)?;
        let value = self.operate(operator, &old, &change, span)?;
        self.warn_of_new_modulus(*name, &value, &|| true);
        self.store(*name, &indices, value, span)
    }

    /// `L := append(L, v)` without a copy, so that a loop of them is linear.
    fn append_in_place(&mut self, target: &Target, source: &Node) -> Outcome<bool> {
        let (Target::Name(name, indices), Syntax::Call(function, arguments)) = (target, &source.kind) else {
            return Ok(false);
        };
        let is_append = &**function == "append"
            && self.environment.value_of(*function).is_none()
            && indices.is_empty()
            && arguments.len() == 2
            && arguments[0].as_name() == Some(name);
        if !is_append || !matches!(self.environment.own_mut(*name), Some(Value::List(_))) {
            return Ok(false);
        }
        let item = self.value(&arguments[1])?;
        let Some(Value::List(list)) = self.environment.own_mut(*name) else { return Ok(false) };
        guarded(source.span, || {
            let end = list.len();
            Arc::make_mut(list).put(end, item);
            Ok(true)
        })
    }

    fn assign(&mut self, target: &Target, value: Value, span: Span) -> Outcome<()> {
        check_shape(target, &value).at(span)?;
        match target {
            Target::Pattern(parts) => parts
                .iter()
                .zip(value.as_list().unwrap_or_default())
                .try_for_each(|(part, item)| self.assign(part, item.clone(), span)),
            Target::Name(name, indices) if indices.is_empty() => self.store(*name, &[], value, span),
            Target::Name(name, indices) => {
                let indices = self.plainly(|this| this.values(indices))?;
                self.store(*name, &indices, value, span)
            }
        }
    }

    fn store(&mut self, name: Name, indices: &[Value], mut value: Value, span: Span) -> Outcome<()> {
        if indices.is_empty() {
            // A count that has been given a name is a number like any other.
            if let Value::Scalar(scalar) = &mut value {
                scalar.is_count = false;
            }
            self.warn_of_hiding(name, &value);
            self.environment.set(name, value);
            return Ok(());
        }
        if self.environment.own_mut(name).is_none()
            && let Some(outer) = self.environment.value_of(name).cloned()
        {
            self.warn_of_hiding(name, &outer);
            self.environment.set(name, outer);
        }
        let missing = || error!(Name, "`{name}` is not defined, so it has no items");
        let slot = self.environment.own_mut(name).ok_or_else(missing).at(span)?;
        guarded(span, || store(slot, indices, value))
    }

    /// The first integer of `a..b`, and how many there are.
    fn range(&mut self, first: &Node, links: &[Link]) -> Outcome<(Int, usize)> {
        let [link] = links else { return Err(error!(Syntax, "a range has two ends")).at(links[1].span) };
        let mut end = |node: &Node| {
            integer_of(&self.plainly(|this| this.value(node))?.normal()?, "the end of a range").cloned().at(node.span)
        };
        let start = end(first)?;
        let last = end(&link.operand)?;
        let count = (last + 1u8 - &start).max(Int::ZERO).to_usize().unwrap_or(usize::MAX);
        Ok((start, count))
    }

    #[inline(never)]
    pub(super) fn range_list(&mut self, node: &Node) -> Outcome<Value> {
        let (first, links) = node.chain(Operator::Range).expect("the caller saw a range");
        let (start, count) = self.range(first, links)?;
        guarded(node.span, || {
            Limit::List.admit(count);
            let integers = Vector::integers((0..count).checked().map(|k| &start + k).collect_vec());
            Ok(Value::List(Arc::new(List::of_integers(Arc::new(integers), &Modulus::PLAIN))))
        })
    }

    /// The variables of a loop exist only inside it.
    fn for_each(
        &mut self,
        generator: &Iteration,
        fills_list: bool,
        body: &mut dyn FnMut(&mut Self) -> Outcome<ControlFlow<()>>,
    ) -> Outcome<()> {
        let items: Box<dyn Iterator<Item = Value>> = match generator.items.chain(Operator::Range) {
            Some((first, links)) => {
                let (start, count) = self.range(first, links)?;
                if fills_list {
                    Limit::List.admit(count);
                }
                match start.to_i64().and_then(|start| Some(start..start.checked_add(count.try_into().ok()?)?)) {
                    Some(words) => Box::new(words.map(|k| Expr::from(k).into())),
                    None => Box::new((0..count).map(move |k| Expr::from(&start + k).into())),
                }
            }
            None => match self.value(&generator.items)? {
                Value::List(list) => Box::new((0..list.len()).map(move |k| list.items()[k].clone())),
                other => {
                    return Err(error!(Type, "a loop runs over a list or a range, not {}", other.describe()))
                        .at(generator.items.span);
                }
            },
        };
        let scope = self.environment.open_scope(names(&generator.target));
        let run = || {
            for item in items {
                budget::check();
                self.assign(&generator.target, item, generator.items.span)?;
                let is_kept = generator.filter.as_ref().map_or(Ok(true), |filter| self.condition(filter))?;
                if is_kept && body(self)?.is_break() {
                    break;
                }
            }
            Ok(())
        };
        let outcome = run();
        self.environment.close_scope(scope);
        outcome
    }

    pub(super) fn generate(&mut self, item: &Node, generators: &[Iteration], items: &mut Vec<Value>) -> Outcome<()> {
        if let Some((first, rest)) = generators.split_first() {
            return self.for_each(first, rest.is_empty() && first.filter.is_none(), &mut |this| {
                this.generate(item, rest, items).map(ControlFlow::Continue)
            });
        }
        Limit::List.admit(items.len() + 1);
        items.push(self.value(item)?);
        Ok(())
    }
}

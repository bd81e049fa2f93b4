//! Assignments, loops and conditions.

use super::{Interpreter, StepMode};
use crate::algebra::budget::{self, Checked, Limit};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::symbolic::ops::Modulus;
use crate::symbolic::scalar::{Expr, Vector};
use crate::syntax::ast::{Iteration, Link, Name, Node, Operator, Syntax, Target};
use crate::syntax::guarded;
use crate::syntax::{At, Outcome, Span};
use crate::value::Value;
use crate::value::indexing::{integer_of, store};
use crate::value::list::List;
use num_traits::ToPrimitive;
use std::sync::Arc;

fn names(target: &Target) -> Vec<Name> {
    match target {
        Target::Name(name, _) => vec![name.clone()],
        Target::Pattern(parts) => parts.iter().flat_map(names).collect(),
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
                let earlier = self.log.count();
                let value = self.value(source)?;
                // An assignment prints nothing, and a working should not stop short of its result.
                if self.mode == StepMode::Always && self.log.count() > earlier {
                    remark!(self.steps(), "So {}.", target_form(target).equals(value.form()));
                }
                self.assign(target, value, node.span)
            }
            Syntax::Define(definition) => {
                let repeated = definition
                    .parameters
                    .iter()
                    .enumerate()
                    .find(|(i, name)| definition.parameters[..*i].contains(name));
                if let Some((_, name)) = repeated {
                    bail!(Syntax, "the parameter `{name}` is named twice")
                }
                self.environment.set(&definition.name, Value::Function(definition.clone(), self.source.clone()));
                Ok(())
            }
            Syntax::For(generator, body) => self.for_each(generator, false, &mut |this| this.evaluate(body).map(drop)),
            Syntax::While(condition, body) => {
                while self.condition(condition)? {
                    budget::check();
                    self.evaluate(body)?;
                }
                Ok(())
            }
            _ => unreachable!("the other nodes have values"),
        }
    }

    /// `L := append(L, v)` without a copy, so that a loop of them is linear.
    fn append_in_place(&mut self, target: &Target, source: &Node) -> Outcome<bool> {
        let (Target::Name(name, indices), Syntax::Call(function, arguments)) = (target, &source.kind) else {
            return Ok(false);
        };
        let is_append = &**function == "append"
            && self.environment.get("append").is_none()
            && indices.is_empty()
            && arguments.len() == 2
            && arguments[0].as_name() == Some(name);
        if !is_append || !matches!(self.environment.own_mut(name), Some(Value::List(_))) {
            return Ok(false);
        }
        let item = self.value(&arguments[1])?;
        let Some(Value::List(list)) = self.environment.own_mut(name) else { return Ok(false) };
        guarded(source.span, || {
            let end = list.len();
            Arc::make_mut(list).put(end, item);
            Ok(true)
        })
    }

    fn assign(&mut self, target: &Target, mut value: Value, span: Span) -> Outcome<()> {
        check_shape(target, &value).at(span)?;
        match target {
            Target::Pattern(parts) => parts
                .iter()
                .zip(value.as_list().unwrap_or_default())
                .try_for_each(|(part, item)| self.assign(part, item.clone(), span)),
            Target::Name(name, indices) if indices.is_empty() => {
                // A count that has been given a name is a number like any other.
                if let Value::Scalar(scalar) = &mut value {
                    scalar.is_count = false;
                }
                self.environment.set(name, value);
                Ok(())
            }
            Target::Name(name, indices) => {
                let indices = self.plainly(|this| this.values(indices))?;
                if self.environment.own_mut(name).is_none()
                    && let Some(outer) = self.environment.get(name).cloned()
                {
                    self.environment.set(name, outer);
                }
                let slot = self
                    .environment
                    .own_mut(name)
                    .ok_or_else(|| error!(Name, "`{name}` is not defined, so it has no items"))
                    .at(span)?;
                guarded(span, || store(slot, &indices, value))
            }
        }
    }

    pub(super) fn condition(&mut self, node: &Node) -> Outcome<bool> {
        match self.evaluate(node)? {
            Value::Boolean(truth) => Ok(truth),
            other => Err(error!(Type, "expected true or false, found {}", other.describe())).at(node.span),
        }
    }

    pub(super) fn connect(&mut self, first: &Node, links: &[Link]) -> Outcome<bool> {
        let decisive = links[0].operator == Operator::Or;
        for node in std::iter::once(first).chain(links.iter().map(|link| &link.operand)) {
            if self.condition(node)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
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
            let integers = Vector::integers((0..count).checked().map(|k| &start + k).collect());
            Ok(Value::List(Arc::new(List::of_integers(Arc::new(integers), &Modulus::PLAIN))))
        })
    }

    /// The variables of a loop exist only inside it.
    fn for_each(
        &mut self,
        generator: &Iteration,
        fills_list: bool,
        body: &mut dyn FnMut(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let mut items: Box<dyn Iterator<Item = Value>> = match generator.items.chain(Operator::Range) {
            Some((first, links)) => {
                let (start, count) = self.range(first, links)?;
                if fills_list {
                    Limit::List.admit(count);
                }
                Box::new((0..count).map(move |k| Expr::from(&start + k).into()))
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
        let outcome = items.try_for_each(|item| {
            budget::check();
            self.assign(&generator.target, item, generator.items.span)?;
            if generator.filter.as_ref().map_or(Ok(true), |filter| self.condition(filter))? {
                body(self)
            } else {
                Ok(())
            }
        });
        self.environment.close_scope(scope);
        outcome
    }

    pub(super) fn generate(&mut self, item: &Node, generators: &[Iteration], items: &mut Vec<Value>) -> Outcome<()> {
        if let Some((first, rest)) = generators.split_first() {
            return self.for_each(first, rest.is_empty() && first.filter.is_none(), &mut |this| {
                this.generate(item, rest, items)
            });
        }
        Limit::List.admit(items.len() + 1);
        items.push(self.value(item)?);
        Ok(())
    }
}

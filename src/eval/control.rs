//! Assignments, loops and conditions.

use super::variables::Slot;
use super::{Interpreter, Jump, StepMode};
use crate::algebra::budget::{self, Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Vector;
use crate::syntax::ast::{Iteration, Link, Node, Operator, Syntax, Target};
use crate::syntax::resolved::Reference;
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::direct::Operand;
use crate::value::indexing::{integer_of, select, store};
use crate::value::{List, Value};
use num_traits::ToPrimitive;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Arc;

fn names(target: &Target) -> Vec<Reference> {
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

/// Whether it is a sum or a product that holds the name.
fn updates(node: &Node, name: Reference) -> bool {
    let Syntax::Chain(_, links) = &node.kind else { return false };
    matches!(links[0].operator, Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Juxtapose)
        && node.has_name(&|other| other == name)
}

/// One round of a loop.
type Body<'a, 'b> = &'a mut dyn FnMut(&mut Interpreter<'b>) -> Outcome<ControlFlow<()>>;

impl<'a> Interpreter<'a> {
    #[inline(always)]
    pub(super) fn execute(&mut self, node: &Node) -> Outcome<()> {
        match &node.kind {
            Syntax::Assign(target, source) if self.replaces_word(target, source) => Ok(()),
            Syntax::Assign(target, source) => self.assignment(target, source, node.span),
            _ => self.execute_any(node),
        }
    }

    /// Does the assignment, if it gives a word to a variable that holds one.
    #[inline(always)]
    fn replaces_word(&mut self, target: &Target, source: &Node) -> bool {
        if let Target::Name(name, indices) = target
            && indices.is_empty()
            && let Some(new) = self.word(source)
            && let Some(Operand::Word(old)) = self.variable_mut(*name)
        {
            *old = new;
            return true;
        }
        false
    }

    #[inline(never)]
    fn execute_any(&mut self, node: &Node) -> Outcome<()> {
        match &node.kind {
            Syntax::Update(target, operator, source) => self.update(target, *operator, source, node.span),
            Syntax::Define(definition) => {
                let closure = self.closure(definition);
                let name = definition.target.expect("a definition has a name");
                self.set_anew(name, closure.into());
                Ok(())
            }
            Syntax::For(generator, body) => self.for_each(generator, false, &mut |this| this.round(body)),
            Syntax::While(condition, body) => {
                while self.test(condition)? && self.round(body)?.is_continue() {
                    budget::check();
                }
                Ok(())
            }
            _ => self.evaluate(node).map(drop),
        }
    }

    #[inline(never)]
    fn assignment(&mut self, target: &Target, source: &Node, span: Span) -> Outcome<()> {
        if matches!(source.kind, Syntax::Call(..)) && self.append_in_place(target, source)? {
            return Ok(());
        }
        let earlier = (self.mode == StepMode::Always).then(|| self.log.count());
        let value = self.required(source)?;
        match target {
            Target::Name(name, indices) if indices.is_empty() && earlier.is_none() && value.as_word().is_some() => {
                self.set(*name, value, span);
                Ok(())
            }
            _ => self.finish_assignment(target, source, value, earlier, span),
        }
    }

    /// `earlier` is the number of steps before the value was computed, if they are shown.
    #[inline(never)]
    fn finish_assignment(
        &mut self,
        target: &Target,
        source: &Node,
        value: Operand,
        earlier: Option<usize>,
        span: Span,
    ) -> Outcome<()> {
        // An assignment prints nothing, and a working should not stop short of its result.
        if earlier.is_some_and(|earlier| self.log.count() > earlier) {
            remark!(self.steps(), "So {}.", target_form(target).equals(value.value().form()));
        }
        if let Target::Name(name, _) = *target
            && self.becomes_residue(name, &value)
            && updates(source, name)
        {
            self.warn_once(span, Misreading::BecomesResidue(name.name));
        }
        self.assign(target, value, span)
    }

    /// Whether a plain number is about to be replaced by a residue, as in `s := s + (k mod 3)`.
    fn becomes_residue(&mut self, name: Reference, value: &Operand) -> bool {
        let is_plain = |old: &mut Operand| old.rational().is_some();
        value.is_residue()
            && self.ambient.is_plain()
            && self.variable_mut(name).is_some_and(is_plain)
            && value.lifted().is_some()
    }

    /// The body of a loop, once.
    fn round(&mut self, body: &Node) -> Outcome<ControlFlow<()>> {
        self.loop_depth += 1;
        let Syntax::Block(statements) = &body.kind else { unreachable!("the body of a loop is a block") };
        let outcome = statements.iter().try_for_each(|statement| self.execute(statement));
        self.loop_depth -= 1;
        let Err(fault) = outcome else { return Ok(ControlFlow::Continue(())) };
        match self.jump.take_if(|jump| !matches!(jump, Jump::Return(_))) {
            Some(Jump::Break) => Ok(ControlFlow::Break(())),
            Some(_) => Ok(ControlFlow::Continue(())),
            None => Err(fault),
        }
    }

    fn update(&mut self, target: &Target, operator: Operator, source: &Node, span: Span) -> Outcome<()> {
        let Target::Name(name, indices) = target else {
            return Err(error!(Syntax, "only a name or an item can be updated")).at(span);
        };
        let Some(mut old) = self.held(*name).cloned() else {
            let error = error!(Name, "`{name}` has no value yet, so it cannot be updated");
            return Err(error.hint(format!("start it with {name} := {}", u8::from(operator == Operator::Multiply))))
                .at(span);
        };
        let indices = if indices.is_empty() { Vec::new() } else { self.plainly(|this| this.values(indices))? };
        if !indices.is_empty() {
            old = guarded(span, || select(&old.value(), &indices))?.into();
        }
        let change = self.required(source)?;
        let value = self.operate(operator, old, change, span)?;
        if value.as_word().is_none() && self.becomes_residue(*name, &value) {
            self.warn_once(span, Misreading::BecomesResidue(name.name));
        }
        self.store(*name, &indices, value, span)
    }

    /// `L := append(L, v)` without a copy, so that a loop of them is linear.
    fn append_in_place(&mut self, target: &Target, source: &Node) -> Outcome<bool> {
        let (Target::Name(name, indices), Syntax::Call(function, arguments)) = (target, &source.kind) else {
            return Ok(false);
        };
        let is_append = &**function == "append"
            && self.held(*function).is_none()
            && indices.is_empty()
            && arguments.len() == 2
            && arguments[0].as_name() == Some(*name);
        if !is_append || !self.variable_mut(*name).is_some_and(|old| matches!(old.as_boxed(), Some(Value::List(_)))) {
            return Ok(false);
        }
        let item = self.value(&arguments[1])?;
        let Some(Operand::Boxed(old)) = self.variable_mut(*name) else { return Ok(false) };
        let Value::List(list) = Rc::make_mut(old) else { return Ok(false) };
        guarded(source.span, || {
            let end = list.len();
            Arc::make_mut(list).put(end, item);
            Ok(true)
        })
    }

    fn assign(&mut self, target: &Target, value: Operand, span: Span) -> Outcome<()> {
        match target {
            Target::Pattern(parts) => {
                let value = Value::from(value).in_rows();
                check_shape(target, &value).at(span)?;
                let items = value.as_list().unwrap_or_default();
                parts.iter().zip(items).try_for_each(|(part, item)| self.assign(part, item.into(), span))
            }
            Target::Name(name, indices) if indices.is_empty() => self.store(*name, &[], value, span),
            Target::Name(name, indices) => {
                let indices = self.plainly(|this| this.values(indices))?;
                self.store(*name, &indices, value, span)
            }
        }
    }

    fn store(&mut self, name: Reference, indices: &[Value], value: Operand, span: Span) -> Outcome<()> {
        if indices.is_empty() {
            // A count that has been given a name is a number like any other.
            let count = value.as_boxed().filter(|value| matches!(value, Value::Scalar(scalar) if scalar.is_count));
            let number = count.and_then(Value::as_expr).map(|n| n.clone().into());
            self.set(name, number.unwrap_or(value), span);
            return Ok(());
        }
        if self.variable_mut(name).is_none()
            && let Some(outer) = self.held(name).cloned()
        {
            self.set(name, outer, span);
        }
        match self.variable_mut(name) {
            Some(Operand::Boxed(whole)) => guarded(span, || store(Rc::make_mut(whole), indices, value.into())),
            Some(number) => guarded(span, || store(&mut number.value().into_owned(), indices, value.into())),
            None => Err(error!(Name, "`{name}` is not defined, so it has no items")).at(span),
        }
    }

    /// The variables of a loop have a value only inside it.
    fn for_each(&mut self, generator: &Iteration, fills_list: bool, body: Body<'_, 'a>) -> Outcome<()> {
        let outcome = match generator.items.chain(Operator::Range) {
            Some((first, links)) => {
                let (start, count) = self.range(first, links)?;
                if fills_list {
                    Limit::List.admit(count);
                }
                match start.to_i64().and_then(|start| Some(start..start.checked_add(count.try_into().ok()?)?)) {
                    Some(words) => self.rounds(generator, words.map(Operand::Word), body),
                    None => self.rounds(generator, (0..count).map(|k| (&start + k).into()), body),
                }
            }
            None => match self.value(&generator.items)?.in_rows() {
                Value::List(list) => self.rounds(generator, list.items().iter().map(Operand::from), body),
                other => Err(error!(Type, "a loop runs over a list or a range, not {}", other.describe()))
                    .at(generator.items.span),
            },
        };
        names(&generator.target).into_iter().for_each(|name| *self.slot_mut(name) = Slot::default());
        outcome
    }

    fn rounds(
        &mut self,
        generator: &Iteration,
        items: impl Iterator<Item = Operand>,
        body: Body<'_, 'a>,
    ) -> Outcome<()> {
        for item in items {
            budget::check();
            match (&generator.target, item) {
                (Target::Name(name, indices), Operand::Word(new)) if indices.is_empty() => match self.slot_mut(*name) {
                    Slot::Set(Operand::Word(old)) => *old = new,
                    slot => *slot = Slot::Set(Operand::Word(new)),
                },
                (target, item) => self.assign(target, item, generator.items.span)?,
            }
            let is_kept = generator.filter.as_ref().map_or(Ok(true), |filter| self.test(filter))?;
            if is_kept && body(self)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn comprehension(&mut self, item: &Node, generators: &[Iteration], span: Span) -> Outcome<Value> {
        let mut items = Vec::new();
        self.generate(item, generators, &mut items)?;
        guarded(span, || Ok(Value::list_of_operands(items)))
    }

    fn generate(&mut self, item: &Node, generators: &[Iteration], items: &mut Vec<Operand>) -> Outcome<()> {
        if let Some((first, rest)) = generators.split_first() {
            return self.for_each(first, rest.is_empty() && first.filter.is_none(), &mut |this| {
                this.generate(item, rest, items).map(ControlFlow::Continue)
            });
        }
        Limit::List.admit(items.len() + 1);
        items.push(self.required(item)?);
        Ok(())
    }

    /// The first integer of `a..b`, and how many there are.
    fn range(&mut self, first: &Node, links: &[Link]) -> Outcome<(Int, usize)> {
        let [link] = links else { return Err(error!(Syntax, "a range has two ends")).at(links[1].span) };
        let mut end = |node: &Node| match self.plainly(|this| this.required(node))? {
            Operand::Word(word) => Ok(word.into()),
            other => integer_of(&other.value().normal()?, "the end of a range").cloned().at(node.span),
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
}

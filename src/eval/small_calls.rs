//! Calls of the user's functions whose variables are all integers of one word. As in `small`, they have no effects, and
//! give `None` on anything else.

use super::Interpreter;
use super::frame::Frame;
use super::small::{Scope, operate};
use crate::algebra::budget::{self, Limit};
use crate::syntax::ast::{Iteration, Meaning, Name, Node, Operator, Syntax, Target};
use crate::value::Closure;
use std::sync::atomic::Ordering::Relaxed;

/// How a statement ends.
enum Ending {
    Nothing,
    Value(i64),
    Return(i64),
}

fn bare_name(target: &Target) -> Option<Name> {
    match target {
        Target::Name(name, indices) if indices.is_empty() => Some(*name),
        _ => None,
    }
}

impl Interpreter<'_> {
    /// A function that once needs more is not tried again, so that no work is repeated at every level.
    #[inline(never)]
    pub(super) fn word_of_closure(&self, closure: &Closure, arguments: &[Node], scope: Scope) -> Option<i64> {
        let definition = &*closure.definition;
        let finds_itself_by_name = closure.is_inner && definition.name.is_some();
        if definition.needs_values.load(Relaxed)
            || finds_itself_by_name
            || arguments.len() != definition.parameters.len()
        {
            return None;
        }
        let depth = scope.map_or(self.environment.call_depth() as u64, |caller| caller.depth) + 1;
        let frame = Frame::new(closure, depth);
        for (&name, node) in definition.parameters.iter().zip(arguments) {
            frame.set(name, self.word(node, scope)?)?;
        }
        budget::check();
        let has_room = frame.depth <= Limit::Recursion.get() && self.has_stack_left();
        if has_room && let Some(Ending::Value(n) | Ending::Return(n)) = self.ending(&definition.body, &frame) {
            return Some(n);
        }
        definition.needs_values.store(true, Relaxed);
        None
    }

    fn ending(&self, node: &Node, frame: &Frame) -> Option<Ending> {
        let scope = Some(frame);
        match &node.kind {
            Syntax::If(condition, then, otherwise) => match (self.truth(condition, scope)?, otherwise) {
                (true, _) => self.ending(then, frame),
                (false, Some(otherwise)) => self.ending(otherwise, frame),
                (false, None) => Some(Ending::Nothing),
            },
            Syntax::Block(statements) => {
                let mut last = Ending::Nothing;
                for statement in statements {
                    last = self.ending(statement, frame)?;
                    if matches!(last, Ending::Return(_)) {
                        break;
                    }
                }
                Some(last)
            }
            Syntax::Assign(target, source) => {
                frame.set(bare_name(target)?, self.word(source, scope)?).map(|_| Ending::Nothing)
            }
            Syntax::Update(target, operator, source) => {
                let name = bare_name(target)?;
                frame
                    .set(name, operate(*operator, frame.get(name)?, self.word(source, scope)?)?)
                    .map(|_| Ending::Nothing)
            }
            Syntax::While(condition, body) => {
                while self.truth(condition, scope)? {
                    budget::check();
                    if let ending @ Ending::Return(_) = self.ending(body, frame)? {
                        return Some(ending);
                    }
                }
                Some(Ending::Nothing)
            }
            Syntax::For(iteration, body) => self.ending_of_count(iteration, body, frame),
            Syntax::Worded(statement) if let Meaning::Return(result) = &statement.meaning => {
                self.is_free(statement.word, scope).then(|| self.word(result, scope))?.map(Ending::Return)
            }
            _ => self.word(node, scope).map(Ending::Value),
        }
    }

    /// `for k in a..b`, where `k` hides no variable of the frame.
    fn ending_of_count(&self, iteration: &Iteration, body: &Node, frame: &Frame) -> Option<Ending> {
        let (first, [last]) = iteration.items.chain(Operator::Range)? else { return None };
        let name =
            bare_name(&iteration.target).filter(|&name| iteration.filter.is_none() && frame.get(name).is_none())?;
        let range = self.word(first, Some(frame))?..=self.word(&last.operand, Some(frame))?;
        let place = frame.set(name, 0)?;
        for k in range {
            budget::check();
            frame.replace(place, k);
            if let ending @ Ending::Return(_) = self.ending(body, frame)? {
                return Some(ending);
            }
        }
        frame.free(place);
        Some(Ending::Nothing)
    }
}

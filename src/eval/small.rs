//! Arithmetic on integers of one word, straight from the tree: counters, indices and recursions, without a value each.
//!
//! It has no effects. On anything else, an overflow included, it gives `None` and the general way starts over.

use super::Interpreter;
use crate::algebra::budget::{self, Limit};
use crate::syntax::ast::{Comparison, Meaning, Name, Node, Operator, Syntax};
use crate::value::{Closure, Value};
use num_traits::ToPrimitive;
use std::sync::atomic::Ordering::Relaxed;

const MOST_ARGUMENTS: usize = 4;

#[inline]
pub fn operate(operator: Operator, a: i64, b: i64) -> Option<i64> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::Subtract => a.checked_sub(b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b).filter(|q| q * b == a),
        Operator::Remainder => a.checked_rem_euclid(b),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

/// A call of a function whose arguments are all small.
struct Frame<'a> {
    closure: &'a Closure,
    arguments: [i64; MOST_ARGUMENTS],
    depth: u64,
}

/// `None` stands for the names that the interpreter sees now.
type Scope<'a> = Option<&'a Frame<'a>>;

/// How a statement ends.
enum Ending {
    Nothing,
    Value(i64),
    Return(i64),
}

impl Frame<'_> {
    fn position(&self, name: Name) -> Option<usize> {
        self.closure.definition.parameters.iter().position(|own| *own == name)
    }
}

impl Interpreter<'_> {
    /// Only outside any `mod`.
    pub(super) fn small(&self, node: &Node) -> Option<i64> {
        self.word(node, None)
    }

    pub(super) fn small_comparison(&self, node: &Node) -> Option<bool> {
        self.truth(node, None)
    }

    /// What a name holds, unless it is a parameter of the frame.
    #[inline]
    fn held<'a>(&'a self, name: Name, scope: Scope<'a>) -> Option<&'a Value> {
        let Some(frame) = scope else { return self.environment.value_of(name) };
        if frame.position(name).is_some() {
            return None;
        }
        let captured = frame.closure.captured.iter().rfind(|(own, _)| *own == name);
        captured.map(|(_, value)| value).or_else(|| self.environment.top_level_value(name))
    }

    #[inline]
    fn named_word(&self, name: Name, scope: Scope) -> Option<i64> {
        match scope.and_then(|frame| Some(frame.arguments[frame.position(name)?])) {
            None => self.held(name, scope)?.as_small(),
            argument => argument,
        }
    }

    fn word(&self, node: &Node, scope: Scope) -> Option<i64> {
        match &node.kind {
            Syntax::Number(n) => n.as_i64(),
            Syntax::Name(name) => self.named_word(*name, scope),
            Syntax::Monomial { coefficient, name: None, .. } => coefficient.to_i64(),
            Syntax::Monomial { coefficient, name: Some(name), exponent } => {
                let base = self.named_word(*name, scope)?;
                coefficient.to_i64()?.checked_mul(if *exponent == 1 { base } else { base.checked_pow(*exponent)? })
            }
            Syntax::Group(inner) => self.word(inner, scope),
            Syntax::Negate(inner) => self.word(inner, scope)?.checked_neg(),
            Syntax::Chain(first, links) => links.iter().try_fold(self.word(first, scope)?, |a, link| {
                operate(link.operator, a, self.word(&link.operand, scope)?)
            }),
            Syntax::Index(..) => self.item(node, scope)?.as_small(),
            Syntax::Call(name, arguments) => self.word_of_call(*name, arguments, scope),
            _ => None,
        }
    }

    fn item<'a>(&'a self, node: &Node, scope: Scope<'a>) -> Option<&'a Value> {
        match &node.kind {
            Syntax::Name(name) => self.held(*name, scope),
            Syntax::Index(list, indices) if let [index] = &indices[..] => {
                let items = self.item(list, scope)?.as_list()?;
                items.get(usize::try_from(self.word(index, scope)?).ok()?.checked_sub(1)?)
            }
            _ => None,
        }
    }

    /// A function that once needs more is not tried again, so that no work is repeated at every level.
    #[inline(never)]
    fn word_of_call(&self, name: Name, nodes: &[Node], scope: Scope) -> Option<i64> {
        let Value::Function(closure) = self.held(name, scope)? else { return None };
        let definition = &*closure.definition;
        let finds_itself_by_name = closure.is_inner && definition.name.is_some();
        if definition.needs_values.load(Relaxed)
            || finds_itself_by_name
            || nodes.len() != definition.parameters.len()
            || nodes.len() > MOST_ARGUMENTS
        {
            return None;
        }
        let depth = scope.map_or(self.environment.call_depth() as u64, |frame| frame.depth) + 1;
        let mut frame = Frame { closure, arguments: [0; MOST_ARGUMENTS], depth };
        for (argument, node) in frame.arguments.iter_mut().zip(nodes) {
            *argument = self.word(node, scope)?;
        }
        budget::check();
        let has_room = depth <= Limit::Recursion.get() && self.has_stack_left();
        if has_room && let Some(Ending::Value(n) | Ending::Return(n)) = self.ending(&definition.body, &frame) {
            return Some(n);
        }
        definition.needs_values.store(true, Relaxed);
        None
    }

    fn ending(&self, node: &Node, frame: &Frame) -> Option<Ending> {
        match &node.kind {
            Syntax::If(condition, then, otherwise) => match (self.truth(condition, Some(frame))?, otherwise) {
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
            Syntax::Worded(statement) if let Meaning::Return(result) = &statement.meaning => {
                let word = statement.word;
                let is_free = frame.position(word).is_none()
                    && self.held(word, Some(frame)).is_none()
                    && !self.environment.is_taken(word);
                is_free.then(|| self.word(result, Some(frame)))?.map(Ending::Return)
            }
            _ => self.word(node, Some(frame)).map(Ending::Value),
        }
    }

    fn truth(&self, node: &Node, scope: Scope) -> Option<bool> {
        let Syntax::Chain(first, links) = &node.kind else { return None };
        let [link] = &links[..] else { return None };
        let comparison = match link.operator {
            Operator::Compare(comparison) => comparison,
            Operator::And => return Some(self.truth(first, scope)? && self.truth(&link.operand, scope)?),
            Operator::Or => return Some(self.truth(first, scope)? || self.truth(&link.operand, scope)?),
            _ => return None,
        };
        let (a, b) = (self.word(first, scope)?, self.word(&link.operand, scope)?);
        match comparison {
            Comparison::Equal => Some(a == b),
            Comparison::Unequal => Some(a != b),
            Comparison::Less => Some(a < b),
            Comparison::AtMost => Some(a <= b),
            Comparison::Greater => Some(a > b),
            Comparison::AtLeast => Some(a >= b),
            Comparison::In | Comparison::NotIn => None,
        }
    }
}

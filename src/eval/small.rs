//! Arithmetic on integers of one word, straight from the tree: counters, indices and recursions, without a value each.
//!
//! It has no effects. On anything else, an overflow included, it gives `None` and the general way starts over.

use super::Interpreter;
use super::frame::Frame;
use crate::builtins;
use crate::syntax::ast::{Comparison, Name, Node, Operator, Syntax};
use crate::value::Value;
use num_traits::ToPrimitive;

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

/// `None` stands for the names that the interpreter sees now.
pub(super) type Scope<'a> = Option<&'a Frame<'a>>;

impl Interpreter<'_> {
    /// Only outside any `mod`.
    pub(super) fn small(&self, node: &Node) -> Option<i64> {
        self.word(node, None)
    }

    pub(super) fn small_comparison(&self, node: &Node) -> Option<bool> {
        self.truth(node, None)
    }

    /// What a name holds, unless it is a variable of the frame.
    #[inline]
    pub(super) fn held<'a>(&'a self, name: Name, scope: Scope<'a>) -> Option<&'a Value> {
        let Some(frame) = scope else { return self.environment.value_of(name) };
        if frame.get(name).is_some() {
            return None;
        }
        let captured = frame.closure.captured.iter().rfind(|(captured_name, _)| *captured_name == name);
        captured
            .map(|(_, value)| value)
            .or_else(|| self.environment.top_level_value(name).inspect(|_| frame.note_read(name)))
    }

    /// Whether the user has given the name no meaning.
    pub(super) fn is_free(&self, name: Name, scope: Scope) -> bool {
        scope.is_none_or(|frame| frame.get(name).is_none() && self.held(name, scope).is_none())
            && !self.environment.is_taken(name)
    }

    #[inline]
    pub(super) fn named_word(&self, name: Name, scope: Scope) -> Option<i64> {
        scope.and_then(|frame| frame.get(name)).or_else(|| self.held(name, scope)?.as_small())
    }

    pub(super) fn word(&self, node: &Node, scope: Scope) -> Option<i64> {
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
            Syntax::Chain(first, links)
                if let (Syntax::Number(n), [link]) = (&first.kind, &links[..])
                    && let (Operator::Juxtapose, Syntax::Name(name)) = (link.operator, &link.operand.kind) =>
            {
                n.as_i64()?.checked_mul(self.named_word(*name, scope)?)
            }
            Syntax::Chain(first, links) => links.iter().try_fold(self.word(first, scope)?, |a, link| {
                operate(link.operator, a, self.word(&link.operand, scope)?)
            }),
            Syntax::Index(..) => self.item(node, scope)?.as_small(),
            Syntax::Call(name, arguments) => match self.held(*name, scope) {
                Some(Value::Function(closure)) => self.word_of_closure(closure, arguments, scope),
                // The call that is the whole statement may have a working to offer.
                _ if scope.is_none() && self.main_call == Some(node.span) => None,
                _ => self.word_of_builtin(*name, arguments, scope),
            },
            _ => None,
        }
    }

    #[inline(never)]
    fn word_of_builtin(&self, name: Name, arguments: &[Node], scope: Scope) -> Option<i64> {
        let shortcut = builtins::find(&name)?.on_words.filter(|_| self.is_free(name, scope))?;
        match arguments {
            [a] => shortcut(&[self.word(a, scope)?]),
            [a, b] => shortcut(&[self.word(a, scope)?, self.word(b, scope)?]),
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

    pub(super) fn truth(&self, node: &Node, scope: Scope) -> Option<bool> {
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

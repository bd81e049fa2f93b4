//! Chains of comparisons, and of `and` and `or`.

use super::{Conditions, Interpreter};
use crate::builtins::context::Context;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Signs};
use crate::syntax::ast::{Comparison, Link, Node, Operator};
use crate::syntax::{At, Outcome, guarded};
use crate::value::Value;
use crate::value::comparison::{contains, equal, order};
use std::cmp::Ordering;

impl Interpreter<'_> {
    /// In a function or a loop, the two may be counters that were not meant as residues.
    fn warn_of_equal_residues(&mut self, left: &Value, right: &Value, ambient: &Modulus) {
        let plain = |value: &Value| match value {
            Value::Scalar(scalar) if scalar.modulus.is_plain() => scalar.expr.as_integer().cloned(),
            _ => None,
        };
        if let Some(m) = ambient.integer_modulus()
            && let (Some(a), Some(b)) = (plain(left), plain(right))
            && a != b
            && (a - b) % m == 0.into()
        {
            let m = Expr::from(m.clone());
            self.warn(format!(
                "under `mod {m}`, `==` and `!=` compare residues, and two different integers were equal here; \
                 compare counters with `<` or `>=`"
            ));
        }
    }

    /// `a < b < c` holds if each link does.
    #[inline(never)]
    pub(super) fn compare(&mut self, first: &Node, links: &[Link]) -> Outcome<Value> {
        let mut open = Vec::new();
        let mut left = self.value(first)?;
        let mut left_node = first;
        for link in links {
            let (Operator::Compare(comparison), right) = (link.operator, self.value(&link.operand)?) else {
                unreachable!("a chain has one precedence")
            };
            let is_count = |value: &Value| matches!(value, Value::Scalar(scalar) if scalar.is_count);
            let ambient = if is_count(&left) || is_count(&right) { Modulus::PLAIN } else { self.ambient.clone() };
            if matches!(comparison, Comparison::Equal | Comparison::Unequal) && self.environment.has_locals() {
                self.warn_of_equal_residues(&left, &right, &ambient);
            }
            let condition = self.symbolic_comparison(comparison, &left, &right);
            let holds = guarded(link.span, || {
                if let Some(condition) = condition {
                    open.push(if self.conditions == Conditions::Decided { condition.decided()? } else { condition });
                    return Ok(true);
                }
                if matches!(comparison, Comparison::Equal | Comparison::Unequal) {
                    return Ok(equal(&left, &right, &ambient)? == (comparison == Comparison::Equal));
                }
                if matches!(comparison, Comparison::In | Comparison::NotIn) {
                    let items =
                        right.as_list().ok_or_else(|| error!(Type, "`in` takes a list, not {}", right.describe()))?;
                    return Ok(contains(items, &left, &ambient)? == (comparison == Comparison::In));
                }
                for (value, node) in [(&left, left_node), (&right, &link.operand)] {
                    if std::ptr::eq(node.core(), node) && !value.join_modulus(Modulus::PLAIN)?.is_plain() {
                        return Err(error!(Type, "residues such as {} have no order", value.describe())
                            .hint("lift(v) drops the modulus of v"));
                    }
                }
                let order = order(&left, &right)?;
                Ok(match comparison {
                    Comparison::Less => order.is_lt(),
                    Comparison::AtMost => order.is_le(),
                    Comparison::Greater => order.is_gt(),
                    _ => order.is_ge(),
                })
            })?;
            if !holds {
                return Ok(false.into());
            }
            (left, left_node) = (right, &link.operand);
        }
        Ok(Condition::joined(open, true).into())
    }

    /// `None` unless the two are plain scalars with symbols, which a condition can compare.
    fn symbolic_comparison(&self, comparison: Comparison, left: &Value, right: &Value) -> Option<Condition> {
        let (Value::Scalar(a), Value::Scalar(b)) = (left, right) else { return None };
        if a.expr.is_constant() && b.expr.is_constant() || !(a.modulus.is_plain() && b.modulus.is_plain()) {
            return None;
        }
        let zero = Signs::from(Ordering::Equal);
        let signs = match comparison {
            Comparison::Less => Signs::NEGATIVE,
            Comparison::Greater => Signs::POSITIVE,
            Comparison::AtMost => Signs::POSITIVE.complement(),
            Comparison::AtLeast => Signs::NEGATIVE.complement(),
            Comparison::Equal if self.conditions == Conditions::WithEqualities => zero,
            Comparison::Unequal if self.conditions == Conditions::WithEqualities => zero.complement(),
            _ => return None,
        };
        Some(Condition::Compare(a.expr.clone(), signs, b.expr.clone()))
    }

    pub(super) fn reading_conditions<T>(&mut self, conditions: Conditions, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.conditions, conditions);
        let outcome = work(self);
        self.conditions = outer;
        outcome
    }

    /// True, false, or a condition on symbols.
    pub(super) fn open_condition(&mut self, node: &Node) -> Outcome<Condition> {
        if let Some(truth) = self.may_take_words().then(|| self.small_comparison(node)).flatten() {
            return Ok(truth.into());
        }
        let value = self.evaluate(node)?;
        value
            .as_condition()
            .ok_or_else(|| error!(Type, "expected true or false, found {}", value.describe()))
            .at(node.span)
    }

    pub(super) fn condition(&mut self, node: &Node) -> Outcome<bool> {
        let condition = self.open_condition(node)?;
        if let Some(truth) = condition.as_truth() {
            return Ok(truth);
        }
        let undecided =
            || error!(Type, "cannot tell whether {}: that depends on its symbols", condition.form().brief());
        guarded(node.span, || condition.decided()?.as_truth().ok_or_else(undecided))
    }

    /// Beside an inequality with symbols, `x == 2` is a condition too, so such a chain is read a second time.
    pub(super) fn connect(&mut self, first: &Node, links: &[Link]) -> Outcome<Value> {
        let needs_all = links[0].operator == Operator::And;
        let mut open = Vec::new();
        for node in std::iter::once(first).chain(links.iter().map(|link| &link.operand)) {
            let condition = self.open_condition(node)?;
            match condition.as_truth() {
                Some(truth) if truth != needs_all => return Ok(truth.into()),
                Some(_) => {}
                None if self.conditions == Conditions::WithEqualities => open.push(condition),
                None => {
                    let value =
                        self.reading_conditions(Conditions::WithEqualities, |this| this.connect(first, links))?;
                    let condition = value.as_condition().filter(|_| self.conditions == Conditions::Decided);
                    return condition
                        .map_or(Ok(value), |condition| guarded(node.span, || Ok(condition.decided()?.into())));
                }
            }
        }
        Ok(Condition::joined(open, needs_all).into())
    }
}

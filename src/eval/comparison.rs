//! Chains of comparisons.

use super::Interpreter;
use crate::builtins::context::Context;
use crate::symbolic::ops::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::syntax::ast::{Comparison, Link, Node, Operator};
use crate::syntax::guarded;
use crate::value::Value;
use crate::value::comparison::{contains, equal, order};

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
    pub(super) fn compare(&mut self, first: &Node, links: &[Link]) -> Outcome<bool> {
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
            let holds = guarded(link.span, || {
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
                return Ok(false);
            }
            (left, left_node) = (right, &link.operand);
        }
        Ok(true)
    }
}

//! Changing the symbols of a value, so that a bound variable captures none of them.

use super::{Closure, Scalar, Value};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use std::sync::Arc;

impl Value {
    /// `false` is certain, and takes no search through a list.
    pub(super) fn may_have_symbols(&self) -> bool {
        match self {
            Value::Scalar(scalar) => !scalar.expr.is_constant(),
            Value::List(list) => list.may_have_symbols,
            Value::Matrix(_) | Value::Condition(_) | Value::Cases(_) | Value::Equation(_) | Value::Function(_) => true,
            _ => false,
        }
    }

    /// Whether the symbol is free in it. That of a modulus is not, and a series keeps its symbols.
    pub fn holds(&self, x: Symbol) -> bool {
        match self {
            Value::Scalar(Scalar { expr, modulus, .. }) => expr.depends_on(x) && !modulus.binds(x),
            Value::Matrix(grid) if let Vector::General(entries) = &grid.entries => {
                !grid.modulus.binds(x) && entries.iter().any(|entry| entry.depends_on(x))
            }
            Value::Condition(condition) => condition.sides().concat().iter().any(|side| side.depends_on(x)),
            Value::Cases(cases) => {
                cases.iter().any(|(condition, value)| condition.indicator().depends_on(x) || value.holds(x))
            }
            Value::Function(closure) => closure.captured.iter().any(|(_, value)| value.holds(x)),
            _ => self.may_have_symbols() && self.parts().iter().any(|part| part.holds(x)),
        }
    }

    /// With the first symbol of each pair replaced by the second, all at once.
    pub fn renamed(&self, pairs: &[[Symbol; 2]]) -> Result<Value> {
        let is_affected = |value: &Value| pairs.iter().any(|pair| value.holds(pair[0]));
        if !is_affected(self) {
            return Ok(self.clone());
        }
        let rename = |f: &Expr| f.rewrite(&mut |atom| Some(pairs.iter().find(|pair| *atom == pair[0])?[1].expr()));
        self.map_leaves(&mut |leaf| match leaf {
            _ if !is_affected(leaf) => Ok(leaf.clone()),
            Value::Scalar(Scalar { expr, modulus, .. }) => Ok(Value::scalar(modulus.reduce(&rename(expr)), modulus)),
            Value::Condition(condition) => Ok(condition
                .map(&mut |left, signs, right| Ok(Condition::Compare(rename(left), signs, rename(right))))?
                .into()),
            Value::Cases(all) => super::cases::changed(
                all,
                &|condition| Ok(Condition::of_indicator(&rename(&condition.indicator()))),
                &|value| value.renamed(pairs),
            ),
            Value::Function(closure) => {
                let captured =
                    closure.captured.iter().map(|(name, value)| value.renamed(pairs).map(|new| (*name, new)));
                Ok(Value::Function(Arc::new(Closure { captured: captured.collect_ok()?, ..(**closure).clone() })))
            }
            _ => leaf.respelled(&rename),
        })
    }
}

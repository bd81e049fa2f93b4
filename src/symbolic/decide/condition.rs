//! Conditions on real symbols, such as `x < -2 or x >= 2`.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::symbolic::scalar::{Expr, Signs};

#[derive(Clone, PartialEq)]
pub enum Condition {
    /// Both sides are real, and the left less the right has one of these signs.
    Compare(Expr, Signs, Expr),
    /// With no parts these two are true and false. Otherwise they have several.
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl From<bool> for Condition {
    fn from(truth: bool) -> Condition {
        if truth { Condition::All(Vec::new()) } else { Condition::Any(Vec::new()) }
    }
}

impl Condition {
    /// All of the parts, or if not `needs_all`, any.
    pub fn joined(parts: impl IntoIterator<Item = Condition>, needs_all: bool) -> Condition {
        let mut kept = Vec::new();
        for part in parts {
            match (part, needs_all) {
                (Condition::All(inner), true) | (Condition::Any(inner), false) => kept.extend(inner),
                (part, _) if part.as_truth().is_some() => return part,
                (part, _) => kept.push(part),
            }
        }
        match kept.len() {
            1 => kept.remove(0),
            _ if needs_all => Condition::All(kept),
            _ => Condition::Any(kept),
        }
    }

    pub fn as_truth(&self) -> Option<bool> {
        [true, false].into_iter().find(|&truth| *self == truth.into())
    }

    pub fn map(&self, change: &mut dyn FnMut(&Expr, Signs, &Expr) -> Result<Condition>) -> Result<Condition> {
        let (parts, needs_all) = match self {
            Condition::Compare(left, signs, right) => return change(left, *signs, right),
            Condition::All(parts) => (parts, true),
            Condition::Any(parts) => (parts, false),
        };
        Ok(Condition::joined(parts.iter().map(|part| part.map(change)).collect_ok()?, needs_all))
    }

    /// Both sides of each comparison.
    pub fn sides(&self) -> Vec<[&Expr; 2]> {
        match self {
            Condition::Compare(left, _, right) => vec![[left, right]],
            Condition::All(parts) | Condition::Any(parts) => parts.iter().flat_map(Condition::sides).collect_vec(),
        }
    }

    pub fn negated(&self) -> Condition {
        match self {
            Condition::Compare(left, signs, right) => {
                Condition::Compare(left.clone(), signs.complement(), right.clone())
            }
            Condition::All(parts) => Condition::Any(parts.iter().map(Condition::negated).collect_vec()),
            Condition::Any(parts) => Condition::All(parts.iter().map(Condition::negated).collect_vec()),
        }
    }

    /// Without the comparisons that the assumptions decide.
    pub fn decided(&self) -> Result<Condition> {
        self.map(&mut |left, allowed, right| {
            let is_equality = allowed.negative == allowed.positive;
            if is_equality && (left.is_constant() && right.is_constant() || (left - right).is_provably_zero()) {
                return Ok((left.equals(right)? == allowed.zero).into());
            }
            if left.is_constant() && right.is_constant() {
                return Ok((left.is_real()? && right.is_real()? && allowed.has((left - right).try_sign()?)).into());
            }
            let signs =
                if left.is_evidently_real() && right.is_evidently_real() { (left - right).signs() } else { Signs::ANY };
            Ok(match (signs.and(allowed) == signs, signs.and(allowed.complement()) == signs) {
                (false, false) => Condition::Compare(left.clone(), allowed, right.clone()),
                (holds, _) => holds.into(),
            })
        })
    }

    pub fn form(&self) -> Form {
        self.form_by(&|side| side.printed().form())
    }

    /// With each side laid out by `side`.
    pub fn form_by(&self, side: &dyn Fn(&Expr) -> Form) -> Form {
        let (parts, word) = match self {
            Condition::Compare(left, Signs { negative, zero, positive }, right) => {
                let operator = match (negative, zero, positive) {
                    (true, false, false) => "<",
                    (true, true, false) => "<=",
                    (false, false, true) => ">",
                    (false, true, true) => ">=",
                    (false, ..) => "==",
                    _ => "!=",
                };
                return side(left).infix(operator, side(right));
            }
            Condition::All(parts) => (parts, "and"),
            Condition::Any(parts) => (parts, "or"),
        };
        let part = |part: &Condition| {
            if matches!(part, Condition::Any(_)) { Form::Sum(vec![part.form_by(side)]) } else { part.form_by(side) }
        };
        parts
            .iter()
            .map(part)
            .reduce(|left, right| left.infix(word, right))
            .unwrap_or_else(|| Form::symbol((word == "and").to_string()))
    }
}

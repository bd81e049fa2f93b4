//! Chains of comparisons, and of `and`, `or` and `not`.

use super::Interpreter;
use crate::algebra::error::{Result, unless_fatal};
use crate::builtins::calculus::elementary;
use crate::builtins::on_index::floor;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::decide::Verdict;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Signs};
use crate::syntax::ast::{Comparison, Link, Node, Operator, Syntax};
use crate::syntax::resolved::Reference;
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use crate::value::comparison::{contains, equal, order};
use crate::value::direct::{self, Operand};
use std::cmp::Ordering;

/// What becomes of a comparison of scalars with symbols.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// After `if` or `while`: `==` is true or false, and an inequality too where the assumptions say so.
    AsTest,
    /// The same, but `==` is a condition wherever it is joined to one.
    AsValue,
    /// Each stays a condition, for a function that reads it.
    Open,
}

/// The signs of `left - right` that make it true; `None` for `in`.
#[inline(always)]
fn signs_of(comparison: Comparison) -> Option<Signs> {
    let zero = Signs::from(Ordering::Equal);
    Some(match comparison {
        Comparison::Less => Signs::NEGATIVE,
        Comparison::Greater => Signs::POSITIVE,
        Comparison::AtMost => Signs::POSITIVE.complement(),
        Comparison::AtLeast => Signs::NEGATIVE.complement(),
        Comparison::Equal => zero,
        Comparison::Unequal => zero.complement(),
        Comparison::In | Comparison::NotIn => return None,
    })
}

#[inline(always)]
fn is_equality(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Equal | Comparison::Unequal)
}

#[inline(always)]
fn allows(comparison: Comparison, order: Ordering) -> Option<bool> {
    let Signs { negative, zero, positive } = signs_of(comparison)?;
    Some(match order {
        Ordering::Less => negative,
        Ordering::Equal => zero,
        Ordering::Greater => positive,
    })
}

fn condition_of(answer: &Operand) -> Condition {
    answer.value().as_condition().expect("it is true, false or a condition")
}

fn answer_of(condition: Condition) -> Operand {
    Value::from(condition).into()
}

/// Whether the node only compares formulas, so that evaluating it has no effect.
fn is_plain_comparison(node: &Node) -> bool {
    let is_harmless = |name: Reference| name.chars().count() == 1 || elementary::is_called(&name);
    match &node.kind {
        Syntax::Group(inner) | Syntax::Not(inner) => is_plain_comparison(inner),
        Syntax::Chain(first, links) if !links[0].operator.is_arithmetic() => {
            let mut operands = std::iter::once(&**first).chain(links.iter().map(|link| &link.operand));
            matches!(links[0].operator, Operator::Compare(_) | Operator::And | Operator::Or)
                && operands.all(is_plain_comparison)
        }
        Syntax::Name(_) => true,
        _ => node.is_formula(&is_harmless),
    }
}

impl Interpreter<'_> {
    /// The truth of what follows `if` or `while`.
    #[inline(always)]
    pub(super) fn test(&mut self, node: &Node) -> Outcome<bool> {
        if let Some(truth) = self.truth_of_words(node) {
            return Ok(truth);
        }
        match self.condition(node, Reading::AsTest)? {
            Operand::Truth(truth) => Ok(truth),
            open => self.decide(&condition_of(&open), node.span),
        }
    }

    /// `None` unless the node compares two words outside any `mod`.
    #[inline(always)]
    pub(super) fn truth_of_words(&self, node: &Node) -> Option<bool> {
        let Syntax::Chain(first, links) = &node.kind else { return None };
        let [Link { operator: Operator::Compare(comparison), operand, .. }] = &links[..] else { return None };
        if self.ambient.is_plain() { allows(*comparison, self.word(first)?.cmp(&self.word(operand)?)) } else { None }
    }

    #[cold]
    pub(super) fn decide(&self, condition: &Condition, span: Span) -> Outcome<bool> {
        let undecided = || match condition.sides().concat().iter().find_map(|side| self.index_in(side)) {
            Some(k) => {
                error!(Unsupported, "{} holds for some integers {k:?} and not for others", condition.form().brief())
            }
            None => error!(Type, "cannot tell whether {}: that depends on its symbols", condition.form().brief()),
        };
        guarded(span, || condition.decided()?.as_truth().ok_or_else(undecided))
    }

    /// True, false, or a condition on symbols.
    #[inline(always)]
    pub(super) fn condition(&mut self, node: &Node, reading: Reading) -> Outcome<Operand> {
        if let Syntax::Chain(first, links) = &node.kind
            && let [link @ Link { operator: Operator::Compare(_), .. }] = &links[..]
        {
            let left = self.required(first)?;
            let right = self.required(&link.operand)?;
            return self.compare(first, link, &left, &right, reading);
        }
        self.compound_condition(node, reading)
    }

    #[inline(never)]
    fn compound_condition(&mut self, node: &Node, reading: Reading) -> Outcome<Operand> {
        match &node.kind {
            Syntax::Group(inner) => self.any_condition(inner, reading),
            Syntax::Not(inner) => Ok(match self.any_condition(inner, reading)? {
                Operand::Truth(truth) => Operand::Truth(!truth),
                open => answer_of(condition_of(&open).negated()),
            }),
            Syntax::Chain(first, links) if matches!(links[0].operator, Operator::Compare(_)) => {
                self.chain(first, links, reading)
            }
            Syntax::Chain(first, links) if matches!(links[0].operator, Operator::And | Operator::Or) => {
                self.connect(first, links, reading)
            }
            _ => match self.evaluate(node)? {
                answer if matches!(*answer.value(), Value::Boolean(_) | Value::Condition(_)) => Ok(answer),
                other => Err(error!(Type, "expected true or false, found {}", other.value().describe())).at(node.span),
            },
        }
    }

    /// `condition`, compiled once for the places that are not the test of a loop.
    #[inline(never)]
    pub(super) fn any_condition(&mut self, node: &Node, reading: Reading) -> Outcome<Operand> {
        self.condition(node, reading)
    }

    /// `a < b < c` holds if each link does.
    fn chain(&mut self, first: &Node, links: &[Link], reading: Reading) -> Outcome<Operand> {
        let mut open = Vec::new();
        let (mut left, mut left_node) = (self.required(first)?, first);
        for link in links {
            let right = self.required(&link.operand)?;
            match self.compare(left_node, link, &left, &right, reading)? {
                Operand::Truth(true) => {}
                Operand::Truth(false) => return Ok(Operand::Truth(false)),
                answer => open.push(condition_of(&answer)),
            }
            (left, left_node) = (right, &link.operand);
        }
        Ok(answer_of(Condition::joined(open, true)))
    }

    #[inline(always)]
    fn compare(
        &mut self,
        before: &Node,
        link: &Link,
        left: &Operand,
        right: &Operand,
        reading: Reading,
    ) -> Outcome<Operand> {
        let Operator::Compare(comparison) = link.operator else { unreachable!("a chain has one precedence") };
        if let (Operand::Word(a), Operand::Word(b), true) = (left, right, self.ambient.is_plain())
            && let Some(truth) = allows(comparison, a.cmp(b))
        {
            return Ok(Operand::Truth(truth));
        }
        self.compare_any(comparison, [before, &link.operand], [left, right], link.span, reading)
    }

    #[inline(never)]
    fn compare_any(
        &mut self,
        comparison: Comparison,
        nodes: [&Node; 2],
        [left, right]: [&Operand; 2],
        span: Span,
        reading: Reading,
    ) -> Outcome<Operand> {
        let direct = match is_equality(comparison) {
            true if self.ambient.is_plain() => {
                direct::are_equal(left, right).map(|are_equal| are_equal == (comparison == Comparison::Equal))
            }
            true => None,
            false => direct::order(left, right).and_then(|order| allows(comparison, order)),
        };
        if let Some(truth) = direct {
            return Ok(Operand::Truth(truth));
        }
        let (left, right) = (&*left.value(), &*right.value());
        if let Some(condition) = guarded(span, || self.on_symbols(comparison, left, right, reading))? {
            return Ok(answer_of(condition));
        }
        let is_count = |value: &Value| matches!(value, Value::Scalar(scalar) if scalar.is_count);
        let ambient = if is_count(left) || is_count(right) { Modulus::PLAIN } else { self.ambient.clone() };
        if is_equality(comparison) && (self.depth > 0 || !self.slots.is_empty()) {
            self.warn_of_equal_residues(left, right, &ambient, span);
        }
        guarded(span, || holds(comparison, nodes, [left, right], &ambient).map(Operand::Truth))
    }

    /// In a function or a loop, the two may be counters that were not meant as residues.
    fn warn_of_equal_residues(&mut self, left: &Value, right: &Value, ambient: &Modulus, span: Span) {
        let plain = |value: &Value| match value {
            Value::Scalar(scalar) if scalar.modulus.is_plain() => scalar.expr.as_integer().cloned(),
            _ => None,
        };
        if let Some(m) = ambient.integer_modulus()
            && let (Some(a), Some(b)) = (plain(left), plain(right))
            && a != b
            && (a - b) % m == 0.into()
        {
            self.warn_once(span, Misreading::EqualResidues(Expr::from(m.clone()).to_string()));
        }
    }

    /// `None` unless the comparison is of symbols, and is to be a condition on them.
    fn on_symbols(
        &mut self,
        comparison: Comparison,
        left: &Value,
        right: &Value,
        reading: Reading,
    ) -> Result<Option<Condition>> {
        let index = self.indices().into_iter().find(|&k| left.holds(k) || right.holds(k));
        let no_formula = |k| error!(Unsupported, "this comparison has no formula that holds for each integer {k:?}");
        let (Value::Scalar(a), Value::Scalar(b), Some(signs)) = (left, right, signs_of(comparison)) else {
            return match (index, comparison, right.as_list()) {
                (None, ..) => Ok(None),
                (_, Comparison::In | Comparison::NotIn, Some(items)) => {
                    let equality = |item| {
                        Ok(match self.on_symbols(Comparison::Equal, left, item, reading)? {
                            Some(condition) => condition,
                            None => equal(left, item, &self.ambient)?.into(),
                        })
                    };
                    let any = Condition::joined(items.iter().map(equality).collect::<Result<Vec<_>>>()?, false);
                    Ok(Some(if comparison == Comparison::In { any } else { any.negated() }))
                }
                (Some(k), ..) => Err(no_formula(k)),
            };
        };
        if a.expr.is_constant() && b.expr.is_constant() {
            return Ok(None);
        }
        let modulus = a.modulus.join(&b.modulus)?;
        let condition = match (index, modulus.integer_modulus()) {
            _ if modulus.is_plain() && (self.ambient.is_plain() || !is_equality(comparison)) => {
                Condition::Compare(a.expr.clone(), signs, b.expr.clone())
            }
            (None, _) => return Ok(None),
            (_, Some(m)) if is_equality(comparison) && (&a.expr - &b.expr).is_evidently_integer() => {
                let multiple = (&a.expr - &b.expr) / Expr::from(m.clone());
                Condition::Compare(floor(&multiple), signs, multiple)
            }
            (Some(k), _) => return Err(no_formula(k)),
        };
        if !is_equality(comparison) {
            return if reading == Reading::Open { Ok(Some(condition)) } else { condition.decided().map(Some) };
        }
        if reading != Reading::Open && index.is_none() {
            self.closed_equalities += 1;
            return Ok(None);
        }
        if (&a.expr - &b.expr).verdict() == Verdict::Zero {
            return Ok(Some((comparison == Comparison::Equal).into()));
        }
        if reading == Reading::Open { Ok(Some(condition)) } else { condition.decided().map(Some) }
    }

    /// Beside an open condition, `x == 2` is a condition too, so such a chain is read a second time.
    fn connect(&mut self, first: &Node, links: &[Link], reading: Reading) -> Outcome<Operand> {
        let needs_all = links[0].operator == Operator::And;
        let equalities = self.closed_equalities;
        let mut open = Vec::new();
        for (index, node) in std::iter::once(first).chain(links.iter().map(|link| &link.operand)).enumerate() {
            match self.any_condition(node, reading)? {
                Operand::Truth(truth) if truth == needs_all => continue,
                Operand::Truth(truth) => {
                    let may_be_open = reading == Reading::AsValue && self.closed_equalities > equalities;
                    if !may_be_open || !links[index..].iter().any(|link| self.is_open(&link.operand)) {
                        return Ok(Operand::Truth(truth));
                    }
                }
                answer if reading == Reading::Open => {
                    open.push(condition_of(&answer));
                    continue;
                }
                _ => {}
            }
            let whole = condition_of(&self.connect(first, links, Reading::Open)?);
            return guarded(node.span, || whole.decided().map(answer_of));
        }
        Ok(if open.is_empty() { Operand::Truth(needs_all) } else { answer_of(Condition::joined(open, needs_all)) })
    }

    /// Looks ahead, past the point where a chain would stop.
    fn is_open(&mut self, node: &Node) -> bool {
        if !is_plain_comparison(node) {
            return false;
        }
        let answer = self.recovering(node.span, |this| this.any_condition(node, Reading::AsTest));
        answer.map_err(|fault| unless_fatal(fault.0.error)).is_ok_and(|answer| answer.as_boxed().is_some())
    }
}

/// A comparison that is true or false.
fn holds(comparison: Comparison, nodes: [&Node; 2], [left, right]: [&Value; 2], ambient: &Modulus) -> Result<bool> {
    if is_equality(comparison) {
        return Ok(equal(left, right, ambient)? == (comparison == Comparison::Equal));
    }
    if matches!(comparison, Comparison::In | Comparison::NotIn) {
        if let Value::Table(table) = right {
            return Ok(table.get(left)?.is_some() == (comparison == Comparison::In));
        }
        let right = right.clone().in_rows();
        let items = right.as_list().ok_or_else(|| error!(Type, "`in` takes a list, not {}", right.describe()))?;
        return Ok(contains(items, left, ambient)? == (comparison == Comparison::In));
    }
    for (value, node) in [left, right].into_iter().zip(nodes) {
        let is_written_with_mod = node.core().span != node.span;
        if !is_written_with_mod && !value.join_modulus(Modulus::PLAIN)?.is_plain() {
            let error = error!(Type, "residues such as {} have no order", value.describe());
            return Err(error.hint("lift(v) drops the modulus of v"));
        }
    }
    Ok(allows(comparison, order(left, right)?) == Some(true))
}

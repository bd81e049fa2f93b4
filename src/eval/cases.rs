//! `piecewise(...)`, and `if` on a condition that is open. Only the values that may be taken are evaluated.

use super::Interpreter;
use super::comparison::Reading;
use crate::algebra::error::catch;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::line::pieces::tidied;
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use crate::value::direct::Operand;

/// Open conditions inside one another. More are taken for a recursion that a symbol does not end.
const DEEPEST: usize = 64;

/// Whether a branch only gives a value, so that it does no harm to run both.
fn is_expression(node: &Node) -> bool {
    match &node.kind {
        Syntax::Block(statements) => matches!(&statements[..], [only] if is_expression(only)),
        Syntax::If(_, then, otherwise) => is_expression(then) && otherwise.as_deref().is_none_or(is_expression),
        Syntax::Call(name, _) => !["print", "plot", "assert", "assume", "forget", "load"].contains(&&**name),
        Syntax::Assign(..) | Syntax::Update(..) | Syntax::Define(_) | Syntax::Worded(_) => false,
        other => !matches!(other, Syntax::For(..) | Syntax::While(..)),
    }
}

fn joined(cases: Vec<(Condition, Value)>, span: Span) -> Outcome<Operand> {
    guarded(span, || {
        let value = Value::by_cases(cases)?;
        Ok(match value.as_expr().filter(|f| f.as_cases().is_some()) {
            Some(f) => catch(|| tidied(f))?.into(),
            None => value.into(),
        })
    })
}

impl Interpreter<'_> {
    #[inline(never)]
    pub(super) fn piecewise(&mut self, arguments: &[Node], span: Span) -> Outcome<Operand> {
        let mut cases = Vec::new();
        for pair in arguments.chunks(2) {
            let condition = match pair {
                [test, _] => {
                    let answer = self.any_condition(test, Reading::Open)?;
                    let condition = answer.value().as_condition().expect("it is true, false or a condition");
                    guarded(test.span, || condition.decided())?
                }
                _ => true.into(),
            };
            match condition.as_truth() {
                Some(false) => {}
                Some(true) if cases.is_empty() => return self.required(&pair[pair.len() - 1]),
                truth => {
                    cases.push((condition, self.noting_provisos_if(false, |this| this.value(&pair[pair.len() - 1]))?));
                    if truth.is_some() {
                        break;
                    }
                }
            }
        }
        joined(cases, span)
    }

    /// `whole` is an `if` whose test has given this condition.
    #[cold]
    pub(super) fn open_if(&mut self, open: &Operand, whole: &Node) -> Outcome<Operand> {
        let Syntax::If(test, then, otherwise) = &whole.kind else { unreachable!("the caller saw an `if`") };
        let condition = open.value().as_condition().expect("it is a condition");
        if !is_expression(whole) || self.open_conditions >= DEEPEST {
            let branch = if self.decide(&condition, test.span)? { Some(then) } else { otherwise.as_ref() };
            return branch.map_or(Ok(Operand::Nothing), |branch| self.evaluate(branch));
        }
        self.open_conditions += 1;
        let branches = [(condition, Some(then)), (true.into(), otherwise.as_ref())];
        let cases = self.recovering(whole.span, |this| {
            let mut cases = Vec::new();
            for (condition, branch) in branches {
                if let Some(branch) = branch {
                    cases.push((condition, this.noting_provisos_if(false, |this| this.value(branch))?));
                }
            }
            Ok(cases)
        });
        self.open_conditions -= 1;
        joined(cases?, whole.span).at(whole.span)
    }
}

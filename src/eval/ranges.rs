//! The arguments of `sum(f, k, a, b)` and of a recurrence, in which a name has a meaning of its own.

use super::Interpreter;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::integer::Int;
use crate::builtins;
use crate::builtins::calculus::elementary;
use crate::builtins::entry::Builtin;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Name, Node};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::Value;
use num_traits::ToPrimitive;

/// The number of terms from which a closed form is tried before they are added up.
const MANY_TERMS: usize = 20_000;

/// Calls that are not functions of their arguments, or that take a symbol for a number without complaint.
fn is_analytic(name: &str) -> bool {
    elementary::find(name).is_some() || name == "binomial" || builtins::find(name).is_none()
}

impl Interpreter<'_> {
    fn with_index<T>(&mut self, index: Name, work: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.environment.open_scope(vec![index]);
        let outcome = work(self);
        self.environment.close_scope(scope);
        outcome
    }

    fn terms(&mut self, f: &Node, index: Name, first: &Int, count: usize) -> Outcome<Value> {
        guarded(f.span, || {
            Limit::List.admit(count);
            Ok(())
        })?;
        let k = Symbol::new(&index);
        let term = |this: &mut Self, at: Expr| {
            budget::check();
            this.environment.bind(index, Some(at.clone().into()));
            let value = this.value(f)?;
            // A variable may hold an expression in the symbol of that name.
            match &value {
                Value::Scalar(term) if term.expr.depends_on(k) => guarded(f.span, || {
                    Ok(Value::scalar(term.expr.substitute(&[(k, at)], &term.modulus), &term.modulus))
                }),
                _ => Ok(value),
            }
        };
        let terms = self.with_index(index, |this| (0..count).map(|j| term(this, (first + j).into())).collect_ok());
        Ok(Value::list(terms?))
    }

    pub(super) fn over_range(
        &mut self,
        builtin: &'static Builtin,
        [f, k, a, b]: [&Node; 4],
        span: Span,
    ) -> Outcome<Value> {
        let index =
            *k.as_name().ok_or_else(|| error!(Type, "the index of {} must be a name", builtin.name)).at(k.span)?;
        let [low, high] = [self.plainly(|this| this.value(a))?, self.plainly(|this| this.value(b))?];
        let whole = |end: &Value| end.as_expr().and_then(Expr::as_integer).cloned();
        let range = whole(&low)
            .zip(whole(&high))
            .map(|(low, high)| ((high - &low + 1u8).max(Int::ZERO).to_usize().unwrap_or(usize::MAX), low));
        let is_opaque = |name: &str| {
            !is_analytic(name) || self.environment.get(name).is_some_and(|bound| bound.as_expr().is_none())
        };
        let is_plain = self.ambient.is_plain() && f.is_formula(&|name| !is_opaque(name));
        if range.as_ref().is_none_or(|(count, _)| *count > MANY_TERMS && is_plain) {
            let symbol = Value::from(Symbol::new(&index).expr());
            let closed = self.with_index(index, |this| {
                this.environment.bind(index, Some(symbol.clone()));
                this.plainly(|this| this.value(f))
            });
            let closed =
                closed.and_then(|term| self.call_builtin_with_values(builtin, vec![term, symbol, low, high], span));
            let is_usable = |value: &Value| {
                value.as_expr().is_some_and(|expression| {
                    expression.has_only_symbols()
                        || range.as_ref().is_some_and(|(count, _)| *count > Limit::List.get() as usize)
                })
            };
            match closed {
                Ok(value) if range.is_none() || is_usable(&value) => return Ok(value),
                Err(failure)
                    if range.is_none()
                        || !matches!(failure.0.error.kind, Kind::Unsupported | Kind::Nonelementary | Kind::Type) =>
                {
                    return Err(failure);
                }
                _ => {}
            }
        }
        let (count, first) = range.expect("symbolic bounds have been dealt with");
        let terms = self.terms(f, index, &first, count)?;
        self.call_builtin_with_values(builtin, vec![terms], span)
    }

    /// Reads an equation in which `name` is an unknown function, whatever it means outside.
    pub(super) fn recurrence(&mut self, equation: &Node, name: &Node) -> Outcome<Value> {
        let summand = *name
            .as_name()
            .ok_or_else(|| error!(Type, "the unknown of a recurrence is a name, such as u"))
            .at(name.span)?;
        let outer = self.sequence.replace(summand);
        let outcome = self.plainly(|this| this.value(equation));
        self.sequence = outer;
        outcome
    }
}

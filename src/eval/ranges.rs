//! `sum(f, k, a, b)` and `product`: term by term between numbers, and otherwise for a symbol that is any integer.

use super::Interpreter;
use super::bindings::{BoundCall, Variable};
use super::variables::Slot;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::error::unless_fatal;
use crate::algebra::integer::Int;
use crate::builtins;
use crate::builtins::calculus::elementary;
use crate::symbolic::scalar::facts::{End, Facts};
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::resolved::Reference;
use crate::syntax::{Outcome, guarded};
use crate::value::Value;
use crate::value::direct::Operand;
use num_traits::ToPrimitive;

/// The number of terms from which a closed form is tried before they are added up.
const MANY_TERMS: usize = 20_000;

impl Interpreter<'_> {
    /// Whether the name is a scalar or a function of calculus, which gives the same for a symbol as for a number.
    fn is_analytic(&self, name: Reference) -> bool {
        match self.held(name) {
            Some(held) => held.value().as_expr().is_some(),
            None => elementary::find(&name).is_some() || &*name == "binomial" || builtins::find(&name).is_none(),
        }
    }

    fn terms(&mut self, call: BoundCall, first: &Int, count: usize) -> Outcome<Value> {
        let (name, f) = (call.binding.variables[0].inner, &call.arguments[call.binding.scope[0]]);
        guarded(f.span, || {
            Limit::List.admit(count);
            Ok(())
        })?;
        let k = Symbol::new(&name);
        let term = |this: &mut Self, at: Operand| {
            budget::check();
            *this.slot_mut(name) = Slot::Set(at.clone());
            let value = this.required(f)?;
            // A variable may hold a formula in the symbol of that name.
            match (value.as_boxed(), at.integer()) {
                (Some(Value::Scalar(term)), Some(at)) if term.expr.depends_on(k) => guarded(f.span, || {
                    let at_index = term.expr.substitute(&[(k, at.into_owned().into())], &term.modulus);
                    Ok(Value::scalar(at_index, &term.modulus).into())
                }),
                _ => Ok(value),
            }
        };
        let all = |this: &mut Self| (0..count).map(|j| term(this, (first + j).into())).collect_ok();
        let (terms, twins) = self.apart(call.binding, &[Variable::new(k)], all)?;
        if !twins.is_empty() {
            self.warn_of_twin(call.binding, k);
        }
        guarded(f.span, || Value::list_of_operands(terms).renamed(&twins))
    }

    fn in_closed_form(&mut self, call: BoundCall, bounds: &[(usize, Value)]) -> Outcome<Value> {
        let k = Symbol::new(&call.binding.variables[0].inner);
        let least = bounds[0].1.as_expr().filter(|least| least.as_integer().is_some());
        let lower = least.map(|least| End { value: least.clone(), is_strict: false });
        let variable = Variable { facts: Facts { lower, is_integer: true, ..Facts::default() }, ..Variable::new(k) };
        let (mut given, twins) = self.formulas(call, variable)?;
        if let [(_, Value::Scalar(term))] = &given[..] {
            let is_plain = term.modulus.is_plain() || !self.ambient.is_plain();
            ensure!(is_plain, Unsupported, "residues are only taken one by one, between bounds that are numbers");
        }
        given.extend_from_slice(bounds);
        self.run_bound(call, k, given, twins)
    }

    pub(super) fn over_range(&mut self, call: BoundCall) -> Outcome<Value> {
        let BoundCall { binding, builtin, arguments } = call;
        let positions = (0..arguments.len()).filter(|&i| builtin.option_in(&arguments[i]).is_none()).collect_vec();
        let bound = |position: usize| self.plainly(|this| this.value(&arguments[position])).map(|end| (position, end));
        let bounds = positions[2..].iter().copied().map(bound).collect_ok()?;
        let whole = |index: usize| bounds[index].1.as_expr().and_then(Expr::as_integer);
        let Some((first, last)) = whole(0).zip(whole(1)) else { return self.in_closed_form(call, &bounds) };
        let count = (last - first + 1u8).max(Int::ZERO).to_usize().unwrap_or(usize::MAX);

        let index = binding.variables[0].inner;
        let is_formula = |this: &Self| arguments[0].is_formula(&|name| name == index || this.is_analytic(name));
        // A working of the whole statement shows the method for its range, and not the additions.
        if self.steps().on()
            && self.main_call == Some(binding.call.span)
            && count > 0
            && self.ambient.is_plain()
            && is_formula(self)
        {
            let log = self.log;

            let before = log.take();
            let outcome = self
                .recovering(binding.call.span, |this| this.in_closed_form(call, &bounds))
                .map_err(|fault| unless_fatal(fault.0.error));
            let is_number =
                outcome.as_ref().is_ok_and(|value| value.as_expr().is_some_and(|sum| sum.as_rational().is_some()));
            let working = log.take();
            log.extend(before.into_iter().chain(working.into_iter().filter(|_| is_number)).collect_vec());
            if let (Ok(value), true) = (outcome, is_number) {
                return Ok(value);
            }
        }
        if count > MANY_TERMS && self.ambient.is_plain() && is_formula(self) {
            let is_usable = |sum: &Expr| sum.has_only_symbols() || count > Limit::List.get() as usize;
            match self.in_closed_form(call, &bounds) {
                Ok(value) if value.as_expr().is_some_and(is_usable) => return Ok(value),
                Err(fault) if !matches!(fault.0.error.kind, Kind::Unsupported | Kind::Nonelementary | Kind::Type) => {
                    return Err(fault);
                }
                _ => {}
            }
        }
        let terms = self.terms(call, first, count)?;
        self.call_builtin_with_values(builtin, vec![terms], binding.call.span)
    }
}

//! Calls that bind a name: `integrate(f, x, a, b)`, `limit(f, x, a)` and `dsolve(equation, y, x)`.
//!
//! A bound variable is a symbol of which nothing is assumed. A formula that was made of the symbol of that name, as
//! `P` is in `P := x^2; integrate(P, x, 0, 1)`, is a formula in the bound variable. An argument of the function around
//! the call is none: while the variable is bound, a symbol of that name in it is a twin, which only prints alike.

use super::Interpreter;
use super::arguments::Given;
use super::environment::CONSTANTS;
use super::variables::Slot;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result};
use crate::builtins::entry::Builtin;
use crate::resolve::TopLevel;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::resolved::Outside;
use crate::syntax::resolved::{Binding, Binds, BoundName, Role};
use crate::syntax::{Outcome, guarded};
use crate::value::Value;
use crate::value::direct::Operand;

/// The call of a binding, once it is known to run a built-in function.
#[derive(Clone, Copy)]
pub struct BoundCall<'a> {
    pub binding: &'a Binding,
    pub builtin: &'static Builtin,
    pub arguments: &'a [Node],
}

/// Each twin that was needed, with the outer symbol that it stood for.
pub type Twins = Vec<[Symbol; 2]>;

/// A variable that is about to be bound.
pub struct Variable {
    pub symbol: Symbol,
    pub facts: Facts,
    /// Whether the arguments of the function around the call are kept apart from it.
    pub is_new: bool,
}

impl Variable {
    pub fn new(symbol: Symbol) -> Variable {
        Variable { symbol, facts: Facts::default(), is_new: true }
    }
}

/// A symbol with a name like that of `x` that none of the values holds.
fn unused_symbol(x: Symbol, values: &[&Value]) -> Symbol {
    let mut candidates = (1..).map(|k| Symbol::new(&format!("{}{k}", x.name())));
    let is_unused = |other: &Symbol| other.facts().is_none() && !values.iter().any(|value| value.holds(*other));
    candidates.find(is_unused).expect("names have no end")
}

impl Interpreter<'_> {
    /// How the innermost call that binds this symbol does so.
    pub(super) fn binder_of(&self, x: Symbol) -> Option<Binds> {
        self.bound.iter().rfind(|(symbol, _)| *symbol == x).map(|(_, kind)| *kind)
    }

    /// The symbols that stand for each integer of a range just now.
    pub(super) fn indices(&self) -> Vec<Symbol> {
        self.bound.iter().map(|(k, _)| *k).filter(|&k| self.binder_of(k) == Some(Binds::Index)).collect_vec()
    }

    pub(super) fn index_in(&self, u: &Expr) -> Option<Symbol> {
        self.indices().into_iter().find(|&k| u.depends_on(k))
    }

    #[inline(never)]
    pub(super) fn binding(&mut self, binding: &Binding) -> Outcome<Operand> {
        let Syntax::Call(name, arguments) = &binding.call.kind else { return self.at_unnamed_point(binding, None) };
        let builtin = self.builtin_called(*name, arguments, binding.call.span);
        let Some(builtin) = builtin.filter(|builtin| builtin.binders.iter().any(|binder| binder.kind == binding.kind))
        else {
            return self.without_binding(binding);
        };
        let call = BoundCall { binding, builtin, arguments };
        self.noting_provisos_if(false, |this| match binding.kind {
            Binds::Index => this.over_range(call).map(Operand::from),
            Binds::Variable => this.between_bounds(call),
            Binds::Point => this.at_point(call),
            Binds::Unknowns => this.in_unknowns(binding),
        })
    }

    /// Lets the name mean what it means outside the call.
    fn inherit(&mut self, name: &BoundName) {
        *self.slot_mut(name.inner) = self.slot(name.outer).cloned().unwrap_or_default();
    }

    /// Runs the call as if it bound nothing.
    pub(super) fn without_binding(&mut self, binding: &Binding) -> Outcome<Operand> {
        binding.variables.iter().for_each(|name| self.inherit(name));
        self.evaluate(&binding.call)
    }

    /// An unknown is the symbol of its name, unless the name only hands on the unknowns of equations made elsewhere.
    fn in_unknowns(&mut self, binding: &Binding) -> Outcome<Operand> {
        for name in &binding.variables {
            let is_symbol = |item: &Value| item.as_expr().and_then(Expr::as_symbol).is_some();
            let hands_on = match self.held(name.outer) {
                Some(held) => {
                    held.value().several().iter().all(is_symbol) && (!name.is_mentioned || name.outer.slot().is_some())
                }
                None => !self.is_free_symbol(name.outer),
            };
            if hands_on {
                self.inherit(name);
            } else {
                *self.slot_mut(name.inner) = Slot::Set(Symbol::new(&name.inner).expr().into());
            }
        }
        self.evaluate(&binding.call)
    }

    /// Whether another variable that the call reads holds a formula in the symbol, and more than the symbol itself.
    pub(super) fn has_formula_in(&self, binding: &Binding, x: Symbol) -> bool {
        let others = binding.outside.iter().map(|outside| outside.reference);
        others
            .filter(|&name| self.held_symbol(name) != Some(x))
            .any(|name| self.held(name).is_some_and(|held| held.value().holds(x)))
    }

    /// Renames symbols in the variables that come from arguments.
    fn rename_shielded(&mut self, binding: &Binding, pairs: &[[Symbol; 2]]) -> Result<()> {
        for outside in binding.outside.iter().filter(|outside| outside.is_shielded) {
            if let Slot::Set(held) = self.slot_mut(outside.reference)
                && let Some(value) = held.as_boxed().filter(|value| pairs.iter().any(|pair| value.holds(pair[0])))
            {
                *held = value.renamed(pairs)?.into();
            }
        }
        Ok(())
    }

    /// Runs `work` with the variables bound. What it returns may hold the twins.
    pub(super) fn apart<T>(
        &mut self,
        binding: &Binding,
        variables: &[Variable],
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<(T, Twins)> {
        let (span, height) = (binding.call.span, self.bound.len());
        let mut twins = Twins::new();
        for &Variable { symbol, .. } in variables.iter().filter(|variable| variable.is_new) {
            let holds_it = |outside: &Outside| {
                let held = self.held(outside.reference).and_then(Operand::as_boxed);
                outside.is_shielded && held.is_some_and(|value| value.holds(symbol))
            };
            if binding.outside.iter().any(holds_it) {
                let twin = symbol.twin(self.bound.len() + 1);
                twin.set_facts(symbol.facts().unwrap_or_default());
                self.bound.push((twin, self.binder_of(symbol).unwrap_or(Binds::Unknowns)));
                twins.push([twin, symbol]);
            }
        }
        let outer = variables.iter().map(|variable| variable.symbol.facts().unwrap_or_default()).collect_vec();
        let outcome = self.recovering(span, |this| {
            this.rename_shielded(binding, &twins.iter().map(|&[twin, symbol]| [symbol, twin]).collect_vec())?;
            for Variable { symbol, facts, .. } in variables {
                symbol.set_facts(facts.clone());
                this.bound.push((*symbol, binding.kind));
            }
            work(this)
        });
        variables.iter().zip(outer).for_each(|(variable, facts)| variable.symbol.set_facts(facts));
        self.bound.truncate(height);
        twins.iter().for_each(|[twin, _]| twin.set_facts(Facts::default()));
        guarded(span, || self.rename_shielded(binding, &twins))?;
        Ok((outcome?, twins))
    }

    /// The arguments in which the variable is bound, as formulas in it.
    pub(super) fn formulas(&mut self, call: BoundCall, variable: Variable) -> Outcome<(Given, Twins)> {
        let (binding, x) = (call.binding, variable.symbol);
        let name = &binding.variables[0];
        let (given, twins) = self.apart(binding, &[variable], |this| {
            *this.slot_mut(name.inner) = Slot::Set(x.expr().into());
            let formula = |&position: &usize| {
                let node = &call.arguments[position];
                let is_plain = binding.kind == Binds::Index;
                let read =
                    |this: &mut Self| if is_plain { this.plainly(|this| this.value(node)) } else { this.value(node) };
                let (value, _) = this.holding_integrals(call.builtin, read);
                value.map(|value| (position, value))
            };
            binding.scope.iter().map(formula).collect_ok()
        })?;
        if given.iter().any(|(_, value)| twins.iter().any(|[twin, _]| value.holds(*twin))) {
            self.warn_of_twin(binding, x);
        }
        Ok((given, twins))
    }

    /// An argument that is a factor may have been meant as a formula in the bound variable.
    pub(super) fn warn_of_twin(&mut self, binding: &Binding, x: Symbol) {
        let holds_it = |name| self.held(name).is_some_and(|held| held.value().holds(x));
        let mut factors = binding.outside.iter().filter(|outside| outside.is_shielded && outside.is_factor);
        if let Some(outside) =
            factors.find(|outside| holds_it(outside.reference)).filter(|_| self.binder_of(x).is_none())
        {
            let (argument, variable) = (outside.reference.name, binding.variables[0].inner.name);
            self.warn_once(binding.call.span, Misreading::NotCaptured { argument, variable });
        }
    }

    /// Runs the function on formulas in `x`. Where the outer `x` occurs too, the bound one gets another name.
    pub(super) fn run_bound(
        &mut self,
        call: BoundCall,
        x: Symbol,
        mut given: Given,
        mut twins: Twins,
    ) -> Outcome<Value> {
        let BoundCall { binding, builtin, arguments } = call;
        let span = binding.call.span;
        given.extend(binding.variables[0].position.map(|position| (position, x.expr().into())));
        let inside = |at| binding.scope.iter().chain(&binding.variables[0].position).any(|&i| arguments[i].span == at);
        let mut gathered = self.gather(builtin, arguments, given)?;
        let values = gathered.slots.iter().flatten();
        let is_in_bounds = values.clone().any(|(value, at)| !inside(*at) && value.holds(x));
        let mut variable = x;
        if !twins.is_empty() || is_in_bounds && (x.facts().is_some() || self.binder_of(x).is_some()) {
            variable = unused_symbol(x, &values.map(|(value, _)| value).collect_vec());
            twins.push([x, variable]);
            for (value, _) in gathered.slots.iter_mut().flatten().filter(|(_, at)| inside(*at)) {
                *value = guarded(span, || value.renamed(&twins))?;
            }
        }
        guarded(span, || Ok(variable.assuming(Facts::default(), || self.run_builtin(builtin, gathered, span))))?
    }

    fn between_bounds(&mut self, call: BoundCall) -> Outcome<Operand> {
        let binding = call.binding;
        let name = &binding.variables[0];
        let is_constant = self.held(name.outer).is_none() && CONSTANTS.contains(&&*name.outer);
        if is_constant || !name.is_mentioned && self.is_meaningless(name.outer) {
            return self.without_binding(binding);
        }
        // In `area(f, v) := integrate(f, v, 0, 1)` the caller says what the variable is.
        let passed = self.held_symbol(name.outer).filter(|_| name.outer.role() != Some(Role::Bound));
        let passed = passed.filter(|&x| !name.is_mentioned || self.has_formula_in(binding, x));
        let x = passed.unwrap_or_else(|| Symbol::new(&name.inner));
        let (given, twins) = self.formulas(call, Variable { is_new: passed.is_none(), ..Variable::new(x) })?;

        // After `x := 2; P := x^2`, an integral of P in x is a slip, which the function reports.
        let was_given_value =
            name.outer.slot().is_none() && self.environment.has_value(name.outer.name) && passed.is_none();
        if was_given_value && !name.is_mentioned && !given.iter().any(|(_, value)| value.holds(x)) {
            return self.without_binding(binding);
        }
        match self.run_bound(call, x, given, twins) {
            Err(fault)
                if call.builtin.name == "limit"
                    && x.expr().is_evidently_integer()
                    && matches!(fault.0.error.kind, Kind::Math | Kind::Unsupported) =>
            {
                let along_integers = self.without_binding(binding)?;
                self.warn_once(binding.call.span, Misreading::LimitOfSequence(name.inner.name));
                Ok(along_integers)
            }
            outcome => outcome.map(Operand::from),
        }
    }
}

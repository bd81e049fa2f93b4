//! Primes, and `diff` and `integrate` in a variable that has a value.
//!
//! In `f(x) := diff(a*x^3, x)` the derivative is taken in a symbol, which then gets the value of `x`.

use super::Interpreter;
use super::bindings::{BoundCall, Variable};
use super::variables::Slot;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, unless_fatal};
use crate::algebra::form::Form;
use crate::builtins::calculus::elementary;
use crate::resolve::TopLevel;
use crate::resolve::is_usual_variable;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::line::pieces;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Node, Syntax};
use crate::syntax::resolved::{Binding, BoundName, Reference, Role};
use crate::syntax::{Outcome, guarded};
use crate::value::Value;
use crate::value::direct::Operand;
use crate::value::substitution::substitute;

/// Whether books use the name for a count, as in `diff(x^n, n)`.
fn is_usual_order(name: &str) -> bool {
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_lowercase();
    "ijklmnpqd".contains(&letter) || !super::environment::is_natural_symbol(name)
}

/// The symbols of a scalar, or of the items of a list.
fn symbols_of(value: &Value) -> Vec<Symbol> {
    value.several().iter().filter_map(Value::as_expr).flat_map(Expr::variables).collect_vec()
}

impl Interpreter<'_> {
    /// `y'` of a symbol is the derivative of an unknown function; of anything else it is the derivative. `x'` is 1,
    /// unless `x_is_unknown`.
    pub(super) fn primes(&mut self, node: &Node, x_is_unknown: bool) -> Outcome<Value> {
        let (operand, order) = node.unprimed();
        let value = self.value(operand)?;
        if value.is_function() && self.dependent.is_none() {
            let formula = self.as_formula(&value, None, operand.span)?;
            let x = if let Value::Function(closure) = &value { closure.definition.parameters.first() } else { None };
            let x = Symbol::new(x.filter(|x| self.environment.is_symbol(x)).map_or("x", |x| x));
            return guarded(node.span, || (0..order).try_fold(formula, |f, _| self.derivative(&f, Some(x))));
        }
        let is_unknown = |y: &Symbol| {
            let may_be_unknown = y.name() != "x" || x_is_unknown || self.environment.has_only_symbols;
            may_be_unknown && self.dependent.is_none() && self.binder_of(*y).is_none()
        };
        if let Some(y) = value.as_expr().and_then(Expr::as_symbol).filter(is_unknown) {
            return Ok(y.primed(order).expr().into());
        }
        guarded(node.span, || (0..order).try_fold(value, |value, _| self.derivative(&value, None)))
    }

    /// In `x`, or else in its only symbol.
    pub(super) fn derivative(&self, value: &Value, x: Option<Symbol>) -> Result<Value> {
        let modulus = value.join_modulus(self.ambient.clone())?;
        match (value, &self.dependent) {
            (Value::Scalar(scalar), Some(dependent)) => Ok(dependent.derivative(&scalar.expr).into()),
            (Value::Scalar(scalar), None) => match (x, &scalar.expr.variables()[..]) {
                (None, []) => Ok(Value::scalar(Expr::zero(), &modulus)),
                (Some(x), _) | (_, &[x]) => {
                    Ok(Value::scalar(modulus.reduce(&pieces::derivative(&scalar.expr, x)), &modulus))
                }
                _ => Err(error!(Type, "`'` cannot tell the variable of {}", scalar.expr).hint("write diff(f, x)")),
            },
            (Value::Series(series, _), _) => Ok(Value::series(series.derivative(&modulus), &modulus)),
            _ if value.is_function() => Err(error!(Type, "`'` takes an expression, not a function")
                .hint(format!("write diff({}(x), x)", value.form()))),
            _ => bail!(Type, "{} has no derivative", value.describe()),
        }
    }

    /// The value of a local variable, if a symbol can be given it.
    fn point_in(&self, name: Reference) -> Option<Value> {
        let Some(Slot::Set(held)) = self.slot(name) else { return None };
        let value = held.value();
        let is_point = matches!(*value, Value::Scalar(_) | Value::Series(..) | Value::Matrix(_));
        (is_point && self.dependent.is_none()).then(|| value.into_owned())
    }

    /// Runs `work` with each name as the symbol that it spells, and then gives those symbols the names' values.
    fn in_symbols(
        &mut self,
        binding: &Binding,
        points: Vec<(Reference, Value)>,
        work: &mut dyn FnMut(&mut Self) -> Outcome<Option<Value>>,
    ) -> Outcome<Option<Operand>> {
        let variables = points.iter().map(|(name, _)| Variable::new(Symbol::new(name))).collect_vec();
        let outer = points.iter().map(|&(name, _)| self.slot_mut(name).clone()).collect_vec();
        let outcome = self.apart(binding, &variables, |this| {
            points.iter().for_each(|(name, _)| *this.slot_mut(*name) = Slot::Set(Symbol::new(name).expr().into()));
            work(this)
        });
        points.iter().zip(outer).for_each(|((name, _), slot)| *self.slot_mut(*name) = slot);
        let (Some(general), twins) = outcome? else { return Ok(None) };
        let mut values = points.into_iter().map(|(name, point)| (Symbol::new(&name), point)).collect_vec();
        let given = || Form::list(values.iter().map(|(x, point)| Form::from(*x).equals(point.form())));
        remark!(self.steps(), "This is taken at {}.", given());
        values.extend(twins.into_iter().map(|[twin, outer]| (twin, outer.expr().into())));
        guarded(binding.call.span, || {
            let known = general.join_modulus(self.ambient.clone())?;
            let modulus = values.iter().try_fold(known, |known, (_, point)| point.join_modulus(known))?;
            Ok(Some(substitute(&general, &values, &modulus)?.into()))
        })
    }

    /// Whether a name that holds a symbol needs a new one. Else the derivative is simply taken in what it holds.
    fn needs_new_symbol(&mut self, call: BoundCall, name: &BoundName, held: Symbol) -> bool {
        if !name.is_mentioned || matches!(name.outer.role(), Some(Role::Bound | Role::Unknown)) {
            return false;
        }
        if self.has_formula_in(call.binding, held) {
            self.warn_once(call.binding.call.span, Misreading::VariablePassed(name.outer.name));
            return false;
        }
        let others = call.binding.outside.iter().map(|outside| outside.reference);
        let mut others =
            others.chain(call.binding.variables.iter().map(|other| other.outer).filter(|&other| other != name.outer));
        others.any(|other| self.held_symbol(other) == Some(held))
            || call.arguments[0]
                .has_name(&|other| other != name.outer && *other == *held.name() && self.held(other).is_none())
    }

    /// Whether a name that holds a count, and is not written in `f`, is still the variable of `diff(f, name)`.
    fn is_variable_of_formulas(&self, f: &Node, name: &BoundName) -> bool {
        let x = Symbol::new(&name.outer);
        let holds_it = f.has_name(&|other| self.held(other).is_some_and(|held| held.value().holds(x)));
        match is_usual_variable(&name.outer) {
            true => holds_it || !f.has_name(&|other| self.held(other).is_some()),
            false => holds_it && name.position == Some(1),
        }
    }

    pub(super) fn at_point(&mut self, call: BoundCall) -> Outcome<Operand> {
        let BoundCall { binding, builtin, arguments } = call;
        if binding.variables[0].position.is_none() {
            return self.at_unnamed_point(binding, Some(call));
        }
        let mut points = Vec::<(Reference, Value)>::new();
        for name in &binding.variables {
            let Some(point) = self.point_in(name.outer) else { continue };
            let is_count = builtin.name == "diff" && point.as_expr().and_then(Expr::as_i64).is_some_and(|n| n >= 0);
            let is_variable = match point.as_expr().and_then(Expr::as_symbol) {
                Some(held) => self.needs_new_symbol(call, name, held),
                None if !is_count => true,
                None if !name.is_mentioned => self.is_variable_of_formulas(&arguments[0], name),
                None if !is_usual_order(&name.outer) => true,
                None if arguments.len() > 2 => name.position == Some(1),
                None => {
                    // `diff(x^k, k)` is the k-th derivative in x.
                    let f = self.recovering(arguments[0].span, |this| this.value(&arguments[0]));
                    let f = f.map_err(|fault| unless_fatal(fault.0.error)).ok();
                    let is_alone =
                        arguments[0].is_formula(&|other| other == name.outer || elementary::is_called(&other));
                    let is_in_another = |f: &Value| match &symbols_of(f)[..] {
                        [] => !is_alone,
                        symbols => symbols.iter().any(|x| is_usual_variable(x.name())),
                    };
                    if let Some(f) = f.filter(is_in_another) {
                        return self
                            .call_builtin(builtin, arguments, vec![(0, f)], binding.call.span)
                            .map(Operand::from);
                    }
                    true
                }
            };
            if is_variable && points.iter().all(|(known, _)| *known != name.outer) {
                points.push((name.outer, point));
            }
        }
        if points.is_empty() {
            return self.evaluate(&binding.call);
        }
        let value = self.in_symbols(binding, points, &mut |this| this.value(&binding.call).map(Some))?;
        Ok(value.expect("the call gave a value"))
    }

    /// `diff(f(x))` and `f(x)'`, where `x` is a parameter. `call` is `None` for primes.
    pub(super) fn at_unnamed_point(&mut self, binding: &Binding, call: Option<BoundCall>) -> Outcome<Operand> {
        let name = binding.variables[0].outer;
        let (operand, order) = match &binding.call.kind {
            Syntax::Call(_, arguments) => (&arguments[0], 0),
            _ => binding.call.unprimed(),
        };
        let point = self.point_in(name).filter(|_| call.is_none_or(|call| call.arguments.len() == 1));
        let Some(point) = point else { return self.evaluate(&binding.call) };
        let is_usual = is_usual_variable(&name);
        if !is_usual && !point.as_expr().is_some_and(Expr::is_constant) {
            return self.evaluate(&binding.call);
        }

        // With any other name it may be the index of a family, as in `diff(chebyshev(n))`.
        let at_value = if is_usual { None } else { Some(self.value(operand)?) };
        let x = Symbol::new(&name);
        let mut general = |this: &mut Self| {
            let f = this.value(operand)?;
            let is_rival = |other: &Symbol| *other != x && (!is_usual || is_usual_variable(other.name()));
            match call {
                _ if symbols_of(&f).iter().any(is_rival) => Ok(None),
                Some(call) => {
                    this.call_builtin_with_values(call.builtin, vec![f, x.expr().into()], binding.call.span).map(Some)
                }
                None => Ok(Some((0..order).try_fold(f, |f, _| this.derivative(&f, Some(x)))?)),
            }
        };
        let found = match &at_value {
            None => self.in_symbols(binding, vec![(name, point)], &mut general)?,
            Some(f) if !symbols_of(f).is_empty() => None,
            Some(_) => {
                let mut if_defined = |this: &mut Self| {
                    let outcome = this.recovering(operand.span, general);
                    Ok(outcome.map_err(|fault| unless_fatal(fault.0.error)).ok().flatten())
                };
                self.in_symbols(binding, vec![(name, point)], &mut if_defined)?
            }
        };
        match (found, at_value, call) {
            (Some(value), ..) => Ok(value),
            (None, None, _) => self.evaluate(&binding.call),
            (None, Some(f), Some(call)) => {
                Ok(self.call_builtin(call.builtin, call.arguments, vec![(0, f)], binding.call.span)?.into())
            }
            (None, Some(f), None) => {
                guarded(operand.span, || Ok((0..order).try_fold(f, |f, _| self.derivative(&f, None))?.into()))
            }
        }
    }
}

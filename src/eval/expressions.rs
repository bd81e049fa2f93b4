//! The walk over the syntax tree.

use super::environment::CONSTANTS;
use super::{Interpreter, Jump, StepMode, SymbolsUsed, suggestions};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::Int;
use crate::builtins;
use crate::builtins::context::Context;
use crate::symbolic::functions::Gamma;
use crate::symbolic::modular::Modulus;
use crate::symbolic::ode;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Link, Name, Node, Operator, Syntax};
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::indexing::{integer_of, select};
use crate::value::{List, Value, arithmetic, elementary};
use std::sync::Arc;

/// A value, and a factor after it. `x(x + 1)` looks like a call, and only evaluation shows that it is a product;
/// the operators around it then bind to the factor on their own side, as in `a^x(x + 1)^2`.
pub struct Juxtaposed(pub Value, pub Option<Value>);

impl Interpreter<'_> {
    pub fn evaluate(&mut self, node: &Node) -> Outcome<Value> {
        match &node.kind {
            Syntax::Chain(..) | Syntax::Index(..) | Syntax::Call(..)
                if let Some(n) = self.small_unless_watched(node) =>
            {
                Ok(Expr::from(n).into())
            }
            Syntax::Name(name) => self.lookup(*name).at(node.span),
            Syntax::Call(name, arguments) if let Some(Value::Function(closure)) = self.environment.value_of(*name) => {
                self.call_closure(&closure.clone(), arguments, node.span).at(node.span)
            }
            Syntax::Chain(first, links) if matches!(links[0].operator, Operator::Add | Operator::Subtract) => {
                self.sum(first, links)
            }
            Syntax::If(condition, then, otherwise) => match (self.condition(condition)?, otherwise) {
                (true, _) => self.evaluate(then),
                (false, Some(otherwise)) => self.evaluate(otherwise),
                (false, None) => Ok(Value::Nothing),
            },
            Syntax::Block(statements) => {
                let Some((last, others)) = statements.split_last() else { return Ok(Value::Nothing) };
                others.iter().try_for_each(|statement| self.execute(statement))?;
                self.evaluate(last)
            }
            _ => self.product_of_factors(node),
        }
    }

    #[inline]
    pub(super) fn may_take_words(&self) -> bool {
        self.ambient.is_plain() && self.mode != StepMode::Always
    }

    #[inline]
    fn small_unless_watched(&self, node: &Node) -> Option<i64> {
        self.may_take_words().then(|| self.small(node))?
    }

    #[inline(never)]
    fn product_of_factors(&mut self, node: &Node) -> Outcome<Value> {
        match self.factors(node)? {
            Juxtaposed(value, None) => Ok(value),
            Juxtaposed(head, Some(tail)) => self.operate(Operator::Multiply, &head, &tail, node.span),
        }
    }

    pub(super) fn with_steps(&mut self, node: &Node) -> Outcome<Value> {
        self.has_asked_for_steps = true;
        let outer = (std::mem::replace(&mut self.mode, StepMode::Always), self.main_call.replace(node.core().span));
        let outcome = self.evaluate(node);
        (self.mode, self.main_call) = outer;
        outcome
    }

    /// For a place that needs a value.
    pub fn value(&mut self, node: &Node) -> Outcome<Value> {
        match self.evaluate(node)? {
            Value::Nothing => Err(error!(Type, "this gives no value")).at(node.span),
            value => Ok(value),
        }
    }

    pub fn values(&mut self, nodes: &[Node]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.value(node)).collect_ok()
    }

    pub(super) fn factors(&mut self, node: &Node) -> Outcome<Juxtaposed> {
        if !self.has_stack_left() {
            return Err(Limit::Recursion.exceeded()).at(node.span);
        }
        let value = match &node.kind {
            Syntax::Number(number) => (**number).clone().into(),
            Syntax::Name(name) => self.lookup(*name).at(node.span)?,
            Syntax::PowerCall(power, argument) => return self.call_under_power(power, argument),
            Syntax::Call(name, arguments) => return self.call(*name, arguments, node.span).at(node.span),
            Syntax::PrimeCall(derivative, argument) => return self.call_derivative(derivative, argument, node.span),
            Syntax::Group(inner) => self.evaluate(inner)?,
            Syntax::Negate(inner) => {
                let Juxtaposed(head, tail) = self.factors(inner)?;
                return Ok(Juxtaposed(
                    self.operate(Operator::Multiply, &Expr::from(-1).into(), &head, node.span)?,
                    tail,
                ));
            }
            Syntax::Chain(first, links) => match links[0].operator {
                Operator::Power => return self.power(first, &links[0]),
                Operator::Add | Operator::Subtract => self.sum(first, links)?,
                Operator::Multiply | Operator::Juxtapose | Operator::Divide | Operator::Remainder => {
                    self.product(first, links)?
                }
                Operator::Modulo => self.modulo(first, links)?,
                Operator::Compare(_) => self.compare(first, links)?,
                Operator::And | Operator::Or => self.connect(first, links)?,
                Operator::Range => self.range_list(node)?,
            },
            Syntax::Factorial(inner) => return self.factorial(inner, node.span),
            _ => self.construct(node)?,
        };
        Ok(Juxtaposed(value, None))
    }

    /// The rarer kinds of node, apart so that the frame of the common ones stays small.
    #[inline(never)]
    fn construct(&mut self, node: &Node) -> Outcome<Value> {
        match &node.kind {
            Syntax::Monomial { coefficient, name: None, .. } => Ok(Expr::from(coefficient.clone()).into()),
            Syntax::Monomial { coefficient, name: Some(name), exponent } => {
                let base = self.lookup(*name).at(node.span)?;
                let power = if *exponent == 1 {
                    base
                } else {
                    self.operate(Operator::Power, &base, &Expr::from(u64::from(*exponent)).into(), node.span)?
                };
                if *coefficient == Int::ONE {
                    return Ok(power);
                }
                self.operate(Operator::Multiply, &Expr::from(coefficient.clone()).into(), &power, node.span)
            }
            Syntax::Text(text) => Ok(Value::Text(text.as_str().into())),
            Syntax::List(items) => {
                let items = self.values(items)?;
                guarded(node.span, || Ok(Value::list(items)))
            }
            Syntax::Integers(integers) => {
                guarded(node.span, || Ok(Value::List(Arc::new(List::of_integers(integers.clone(), &Modulus::PLAIN)))))
            }
            Syntax::Comprehension(item, generators) => {
                let mut items = Vec::new();
                self.generate(item, generators, &mut items)?;
                guarded(node.span, || Ok(Value::list(items)))
            }
            Syntax::Index(inner, indices) => {
                let value = self.value(inner)?;
                let indices = self.plainly(|this| this.values(indices))?;
                guarded(node.span, || select(&value, &indices.iter().map(Value::normal).collect_ok()?))
            }
            Syntax::Prime(inner) => {
                let value = self.value(inner)?;
                guarded(node.span, || self.prime(&value))
            }
            Syntax::Root(inner) => {
                let base = self.value(inner)?;
                self.call_with_values(&Value::Builtin("sqrt"), vec![base], node.span)
            }
            Syntax::Not(inner) => Ok(self.open_condition(inner)?.negated().into()),
            Syntax::Equation(left, right) => Ok(Value::Equation(Arc::new([self.value(left)?, self.value(right)?]))),
            Syntax::If(..) | Syntax::Block(_) => self.evaluate(node),
            Syntax::Tuple(_) => {
                Err(error!(Syntax, "only a function takes `(a, b)`").hint("a list is written [a, b]")).at(node.span)
            }
            Syntax::Lambda(definition) => Ok(self.closure(definition)),
            Syntax::Worded(statement) => self.worded(statement, node.span).at(node.span),
            Syntax::Steps(inner) => self.with_steps(inner),
            Syntax::Stored(inner) => self.stored(inner),
            Syntax::Compare(inner) => self.compare_methods(inner),
            _ => self.execute(node).map(|()| Value::Nothing),
        }
    }

    fn note_use_of_e(&mut self, as_base: bool) -> Result<()> {
        self.uses_of_e[usize::from(as_base)] = true;
        if self.uses_of_e == [true; 2] {
            return Err(error!(Name, "`e` is used both as a symbol and as the base of the exponential")
                .hint("write exp(1) for the number, or give the symbol another name"));
        }
        Ok(())
    }

    pub(super) fn is_meaningless(&self, name: &str) -> bool {
        self.environment.get(name).is_none() && !self.environment.is_symbol(name) && !CONSTANTS.contains(&name)
    }

    #[inline]
    pub(super) fn lookup(&mut self, name: Name) -> Outcome<Value> {
        let Some(value) = self.environment.value_of(name) else { return self.own_meaning(name) };
        if value.as_expr().is_none_or(|f| !f.atoms().is_empty()) {
            self.symbols_used = SymbolsUsed::Several;
        }
        Ok(value.clone())
    }

    /// Of a name without a value.
    #[inline(never)]
    fn own_meaning(&mut self, name: Name) -> Outcome<Value> {
        Ok(match &*name {
            word @ ("true" | "false") => (word == "true").into(),
            "I" => Expr::imaginary_unit().into(),
            "pi" => Expr::pi().into(),
            "inf" => Value::Infinity { negative: false },
            "ans" => self
                .environment
                .last_result
                .clone()
                .ok_or_else(|| error!(Name, "there is no result yet for `ans` to stand for"))?,
            "help" => {
                self.host.show(super::Output::Help(builtins::help::Page::Overview));
                Value::Nothing
            }
            "euler_gamma" if self.environment.has_only_symbols && !self.environment.is_taken(name) => {
                Expr::euler_gamma().into()
            }
            _ if self.environment.is_symbol(&name) => {
                self.symbols_used.note(name);
                self.environment.note_read_as_symbol(name);
                if &*name == "e" {
                    self.note_use_of_e(false)?;
                }
                Symbol::new(&name).expr().into()
            }
            "euler_gamma" => Expr::euler_gamma().into(),
            "return" => return Err(self.jump(Jump::Return(Value::Nothing))),
            "break" => return Err(self.jump(Jump::Break)),
            "continue" => return Err(self.jump(Jump::Continue)),
            word if let Some(builtin) = builtins::find(word) => Value::Builtin(builtin.name),
            _ => return Err(suggestions::unknown_name(&name, self.environment).into()),
        })
    }

    fn power(&mut self, base: &Node, link: &Link) -> Outcome<Juxtaposed> {
        let is_e = base.as_name().is_some_and(|name| &**name == "e" && self.environment.get("e").is_none())
            && !self.environment.has_only_symbols;
        let Juxtaposed(head, middle) = if is_e { Juxtaposed(Value::Nothing, None) } else { self.factors(base)? };
        let Juxtaposed(exponent, tail) = self.plainly(|this| this.factors(&link.operand))?;
        let power = match middle.as_ref().unwrap_or(&head) {
            _ if is_e && exponent.as_expr().is_none_or(|u| u.as_rational().is_none()) => {
                self.note_use_of_e(true).at(base.span)?;
                guarded(link.span, || elementary::exp(&exponent))?
            }
            _ if is_e => {
                let symbol = self.evaluate(base)?;
                self.operate(Operator::Power, &symbol, &exponent, link.span)?
            }
            value => self.raise(value, &exponent, base.span.to(link.operand.span), link.span)?,
        };
        Ok(match (middle, tail) {
            (None, tail) => Juxtaposed(power, tail),
            (Some(_), None) => Juxtaposed(head, Some(power)),
            (Some(_), Some(tail)) => {
                Juxtaposed(head, Some(self.operate(Operator::Multiply, &power, &tail, link.span)?))
            }
        })
    }

    #[inline(never)]
    fn factorial(&mut self, inner: &Node, span: Span) -> Outcome<Juxtaposed> {
        if matches!(inner.kind, Syntax::Factorial(_)) {
            self.warn("`n!!` is (n!)!; the double factorial is product(range(n, 1, -2))".into());
        }
        let Juxtaposed(head, tail) = self.plainly(|this| this.factors(inner))?;
        let factorial = guarded(span, || {
            let operand = tail.as_ref().unwrap_or(&head).normal()?;
            if matches!(&operand, Value::Scalar(scalar) if !scalar.modulus.is_plain()) {
                integer_of(&operand, "the operand of `!`")?;
            }
            match operand.as_expr().filter(|n| n.as_integer().is_some()) {
                Some(n) => Ok(Gamma::factorial(n).into()),
                None => elementary::apply(&Gamma::Factorial, &operand, &[], &Modulus::PLAIN),
            }
        })?;
        Ok(if tail.is_some() { Juxtaposed(head, Some(factorial)) } else { Juxtaposed(factorial, None) })
    }

    /// While the value is a function and a bracket follows, it is called: `adder(2)(3)`, `L[1](a, b)`.
    fn called(&mut self, mut value: Value, links: &mut &[Link]) -> Outcome<Value> {
        while let [link @ Link { operator: Operator::Juxtapose, .. }, rest @ ..] = links
            && let Some(arguments) = link.operand.as_arguments().filter(|_| value.is_function())
        {
            let arguments = self.values(arguments)?;
            value = self.call_with_values(&value, arguments, link.operand.span).at(link.operand.span)?;
            *links = rest;
        }
        Ok(value)
    }

    fn product(&mut self, first: &Node, mut links: &[Link]) -> Outcome<Value> {
        let head = self.evaluate(first)?;
        let mut total = self.called(head, &mut links)?;
        let mut after_division = false;
        while let Some(link) = links.split_off_first() {
            let Juxtaposed(factor, tail) = self.factors(&link.operand)?;
            let factor = self.called(factor, &mut links)?;
            if after_division && link.operator == Operator::Juxtapose
                || link.operator == Operator::Divide && tail.is_some()
            {
                self.warn(
                    "a factor after a divisor multiplies the whole quotient: 1/2x is x/2; write 1/(2x) to divide by it"
                        .into(),
                );
            }
            after_division = link.operator == Operator::Divide;
            total = self.operate(
                if link.operator == Operator::Juxtapose { Operator::Multiply } else { link.operator },
                &total,
                &factor,
                link.span,
            )?;
            if let Some(tail) = tail {
                total = self.operate(Operator::Multiply, &total, &tail, link.span)?;
            }
        }
        Ok(total)
    }

    fn sum(&mut self, first: &Node, links: &[Link]) -> Outcome<Value> {
        if !self.has_stack_left() {
            return Err(Limit::Recursion.exceeded()).at(first.span);
        }
        if let [link] = links {
            let head = self.evaluate(first)?;
            let term = self.evaluate(&link.operand)?;
            return self.operate(link.operator, &head, &term, link.span);
        }
        self.long_sum(first, links)
    }

    /// Plain terms in one symbol are gathered as coefficients, without a value each.
    #[inline(never)]
    fn long_sum(&mut self, first: &Node, links: &[Link]) -> Outcome<Value> {
        let mut terms = Vec::new();
        let mut gathered = Vec::new();
        let mut alone = None::<Name>;
        for (operator, node) in
            std::iter::once((Operator::Add, first)).chain(links.iter().map(|link| (link.operator, &link.operand)))
        {
            budget::check();
            if let Syntax::Monomial { coefficient, name, exponent } = &node.kind {
                alone =
                    alone.or_else(|| name.filter(|name| &**name != "I" && self.environment.value_of(*name).is_none()));
                if alone.is_some() && (*name == alone || name.is_none()) {
                    gathered.push((*exponent, coefficient));
                    continue;
                }
            }
            let term = self.evaluate(node)?;
            terms.push(if operator == Operator::Subtract {
                self.operate(Operator::Multiply, &Expr::from(-1).into(), &term, node.span)?
            } else {
                term
            });
        }
        if let Some(name) = alone {
            self.symbols_used.note(name);
            self.environment.note_read_as_symbol(name);
            terms.push(Expr::of_terms(Symbol::new(&name), &gathered).into());
        }
        guarded(first.span.to(links[links.len() - 1].operand.span), || arithmetic::sum(terms, &self.ambient))
    }

    /// `y'` of a symbol is the derivative of an unknown function; of anything else it is the derivative.
    fn prime(&self, value: &Value) -> Result<Value> {
        let modulus = value.join_modulus(self.ambient.clone())?;
        match (value, self.dependent) {
            (Value::Scalar(scalar), Some([y, x])) => Ok(ode::total_derivative(&scalar.expr, y, x).into()),
            (Value::Scalar(scalar), None) => match (scalar.expr.as_symbol(), &scalar.expr.variables()[..]) {
                (Some(y), _) if y.name() != "x" || self.environment.has_only_symbols => Ok(y.primed(1).expr().into()),
                (_, []) => Ok(Value::scalar(Expr::zero(), &modulus)),
                (_, &[x]) => Ok(Value::scalar(modulus.reduce(&scalar.expr.derivative(x)), &modulus)),
                _ => Err(error!(Type, "`'` cannot tell the variable of {}", scalar.expr).hint("write diff(f, x)")),
            },
            (Value::Series(series, _), _) => Ok(Value::series(series.derivative(&modulus), &modulus)),
            _ if value.is_function() => Err(error!(Type, "`'` takes an expression, not a function")
                .hint(format!("write diff({}(x), x)", value.form()))),
            _ => bail!(Type, "{} has no derivative", value.describe()),
        }
    }
}

//! The walk over a resolved tree.

use super::comparison::Reading;
use super::{Interpreter, StepMode};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::resolve::misreadings::Misreading;
use crate::symbolic::functions::Gamma;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::ast::{Link, Node, Operator, Syntax};
use crate::syntax::resolved::Reference;
use crate::syntax::{At, Outcome, Span, guarded};
use crate::value::direct;
use crate::value::direct::Operand;
use crate::value::indexing::{integer_of, select};
use crate::value::{List, Value, arithmetic, elementary};
use num_traits::ToPrimitive;
use std::sync::Arc;

/// The number of terms up to which numbers are added as they come. More are added by pairs.
const SHORT_SUM: usize = 16;

/// A value, and a factor after it. `a(x + 1)` looks like a call, and only the value of `a` shows that it is a product;
/// the operators around it then bind to the factor on their own side, as in `b^a(x + 1)^2`.
pub struct Juxtaposed(pub Operand, pub Option<Operand>);

impl<T: Into<Operand>> From<T> for Juxtaposed {
    fn from(value: T) -> Juxtaposed {
        Juxtaposed(value.into(), None)
    }
}

/// A block of one statement has the value of that, and need not be entered.
#[inline(always)]
fn sole_statement(node: &Node) -> &Node {
    match &node.kind {
        Syntax::Block(statements) if let [only] = &statements[..] => only,
        _ => node,
    }
}

impl Interpreter<'_> {
    /// `evaluate`, with no call for a word that is written or is in a variable.
    #[inline(always)]
    pub(super) fn operand(&mut self, node: &Node) -> Outcome<Operand> {
        match self.word_at_hand(node) {
            Some(word) => Ok(Operand::Word(word)),
            None => self.evaluate(node),
        }
    }

    #[inline(always)]
    fn word_at_hand(&self, node: &Node) -> Option<i64> {
        match node.kind {
            Syntax::Word(word) => Some(word),
            Syntax::Name(name) => self.held(name)?.as_word(),
            _ => None,
        }
    }

    /// The value of arithmetic on words alone, which stays in registers. `None` leaves the node to `evaluate`.
    #[inline(always)]
    pub(super) fn word(&self, node: &Node) -> Option<i64> {
        match &node.kind {
            Syntax::Chain(first, links) => self.word_of_chain(first, links),
            _ => self.word_at_hand(node),
        }
    }

    fn word_of_chain(&self, first: &Node, links: &[Link]) -> Option<i64> {
        if !self.ambient.is_plain() || self.mode == StepMode::Always {
            return None;
        }
        let mut total = self.word(first)?;
        for link in links {
            total = direct::on_words(link.operator, total, self.word(&link.operand)?)?;
        }
        Some(total)
    }

    pub(super) fn evaluate(&mut self, node: &Node) -> Outcome<Operand> {
        if !self.has_stack_left() {
            return Err(Limit::Recursion.exceeded()).at(node.span);
        }
        match &node.kind {
            Syntax::Word(word) => Ok(Operand::Word(*word)),
            Syntax::Name(name) => self.lookup(*name).at(node.span),
            Syntax::Group(inner) => self.evaluate(inner),
            Syntax::Monomial { coefficient, name, exponent } => self.monomial(coefficient, *name, *exponent, node.span),
            Syntax::Chain(first, links) => match links[0].operator {
                Operator::Add | Operator::Subtract => self.sum(first, links),
                Operator::Multiply | Operator::Juxtapose | Operator::Divide | Operator::Remainder => {
                    self.product(first, links)
                }
                Operator::Power => self.product_of_factors(node),
                Operator::Modulo => self.modulo(first, links),
                Operator::Range => self.range_list(node).map(Operand::from),
                Operator::Compare(_) | Operator::And | Operator::Or => self.condition(node, Reading::AsValue),
            },
            Syntax::Call(name, arguments) if let Some(function) = self.function_in(*name) => {
                self.call_closure(&function, arguments, node.span)
            }
            Syntax::If(condition, then, Some(otherwise)) if let Some(truth) = self.truth_of_words(condition) => {
                self.operand(sole_statement(if truth { then } else { otherwise }))
            }
            Syntax::If(condition, then, otherwise) => match (self.condition(condition, Reading::AsTest)?, otherwise) {
                (Operand::Truth(true), _) => self.operand(sole_statement(then)),
                (Operand::Truth(false), Some(otherwise)) => self.operand(sole_statement(otherwise)),
                (Operand::Truth(false), None) => Ok(Operand::Nothing),
                (open, _) => self.open_if(&open, node),
            },
            Syntax::Block(statements) => {
                let Some((last, others)) = statements.split_last() else { return Ok(Operand::Nothing) };
                for statement in others {
                    self.execute(statement)?;
                }
                self.operand(last)
            }
            Syntax::Index(inner, indices) => self.item(inner, indices, node.span),
            Syntax::Worded(statement) => self.worded(statement, node.span).at(node.span),
            _ if may_split(node) => self.product_of_factors(node),
            _ => self.construct(node),
        }
    }

    #[inline(never)]
    fn product_of_factors(&mut self, node: &Node) -> Outcome<Operand> {
        match self.split(node)? {
            Juxtaposed(value, None) => Ok(value),
            Juxtaposed(head, Some(tail)) => self.operate(Operator::Multiply, head, tail, node.span),
        }
    }

    pub(super) fn with_steps(&mut self, node: &Node) -> Outcome<Operand> {
        self.has_asked_for_steps = true;
        let outer = (std::mem::replace(&mut self.mode, StepMode::Always), self.main_call.replace(node.core().span));
        let outcome = self.evaluate(node);
        (self.mode, self.main_call) = outer;
        outcome
    }

    /// For a place that needs a value.
    #[inline(always)]
    pub(super) fn required(&mut self, node: &Node) -> Outcome<Operand> {
        match self.operand(node) {
            Ok(Operand::Nothing) => no_value(node.span),
            outcome => outcome,
        }
    }

    /// The same, in the form that the built-in functions take.
    pub(super) fn value(&mut self, node: &Node) -> Outcome<Value> {
        self.required(node).map(Value::from)
    }

    pub(super) fn values(&mut self, nodes: &[Node]) -> Outcome<Vec<Value>> {
        nodes.iter().map(|node| self.value(node)).collect_ok()
    }

    #[inline(always)]
    fn factors(&mut self, node: &Node) -> Outcome<Juxtaposed> {
        if may_split(node) { self.split(node) } else { Ok(Juxtaposed(self.operand(node)?, None)) }
    }

    /// For a node that `may_split`.
    fn split(&mut self, node: &Node) -> Outcome<Juxtaposed> {
        match &node.kind {
            Syntax::Call(name, arguments) => self.call(*name, arguments, node.span).at(node.span),
            Syntax::Factor(name, bracket) => match self.required_name(*name, node.span)? {
                function if function.as_boxed().is_some_and(Value::is_function) => {
                    self.call(*name, std::slice::from_ref(bracket), node.span).at(node.span)
                }
                factor => Ok(Juxtaposed(factor, Some(self.required(bracket)?))),
            },
            Syntax::PowerCall(power, argument) => self.call_under_power(power, argument),
            Syntax::PrimeCall(derivative, argument) => self.call_derivative(derivative, argument, node.span),
            Syntax::Negate(inner) => {
                let Juxtaposed(head, tail) = self.factors(inner)?;
                Ok(Juxtaposed(self.operate(Operator::Multiply, Operand::Word(-1), head, node.span)?, tail))
            }
            Syntax::Factorial(inner) => self.factorial(inner, node.span),
            Syntax::Chain(base, links) => self.power(base, &links[0]),
            _ => unreachable!("no other node splits"),
        }
    }

    fn required_name(&mut self, name: Reference, span: Span) -> Outcome<Operand> {
        self.lookup(name).at(span)
    }

    /// The rarer kinds of node, apart so that the frame of the common ones stays small.
    #[inline(never)]
    fn construct(&mut self, node: &Node) -> Outcome<Operand> {
        let value = match &node.kind {
            Syntax::Number(number) => (**number).clone().into(),
            Syntax::Text(text) => Value::Text(text.as_str().into()),
            Syntax::List(items) => {
                let items = self.values(items)?;
                guarded(node.span, || Ok(Value::list(items)))?
            }
            Syntax::Integers(integers) => {
                guarded(node.span, || Ok(Value::List(Arc::new(List::of_integers(integers.clone(), &Modulus::PLAIN)))))?
            }
            Syntax::Comprehension(item, generators) => self.comprehension(item, generators, node.span)?,
            Syntax::Prime(_) => self.primes(node, false)?,
            Syntax::Dependent(primes) => self.primes(primes, true)?,
            Syntax::Root(inner) => {
                let base = self.value(inner)?;
                self.call_with_values(&Value::Builtin("sqrt"), vec![base], node.span)?
            }
            Syntax::Equation(left, right) => Value::Equation(Arc::new([self.value(left)?, self.value(right)?])),
            Syntax::Tuple(_) => {
                return Err(error!(Syntax, "only a function takes `(a, b)`").hint("a list is written [a, b]"))
                    .at(node.span);
            }
            Syntax::Lambda(definition) => self.closure(definition),
            Syntax::Stored(inner, frame_size) => self.stored(inner, *frame_size)?,
            Syntax::Compare(inner) => self.compare_methods(inner)?,
            Syntax::Not(_) => return self.condition(node, Reading::AsValue),
            Syntax::Open(inner) => return self.condition(inner, Reading::Open),
            Syntax::Binding(binding) => return self.binding(binding).at(node.span),
            Syntax::Loading(call, locals) => return self.lending(locals, |this| this.evaluate(call)),
            Syntax::Steps(inner) => return self.with_steps(inner),
            _ => return self.execute(node).map(|()| Operand::Nothing),
        };
        Ok(value.into())
    }

    #[inline(always)]
    fn monomial(&mut self, coefficient: &Int, name: Option<Reference>, exponent: u32, span: Span) -> Outcome<Operand> {
        let word = coefficient.to_i64();
        let factor = || word.map_or_else(|| coefficient.clone().into(), Operand::Word);
        let Some(name) = name else { return Ok(factor()) };
        let mut power = match self.held(name) {
            Some(Operand::Word(base)) => Operand::Word(*base),
            _ => self.required_name(name, span)?,
        };
        if exponent != 1 {
            power = self.operate(Operator::Power, power, Operand::Word(exponent.into()), span)?;
        }
        if word == Some(1) { Ok(power) } else { self.operate(Operator::Multiply, factor(), power, span) }
    }

    #[inline(never)]
    fn item(&mut self, list: &Node, indices: &[Node], span: Span) -> Outcome<Operand> {
        let whole = self.required(list)?;
        let indices = match indices {
            [index] => {
                let index = self.plainly(|this| this.required(index))?;
                let from_start = index.as_word().and_then(|k| usize::try_from(k).ok()?.checked_sub(1));
                if let Some(item) = from_start.and_then(|k| whole.as_boxed()?.as_list()?.get(k)) {
                    return Ok(item.into());
                }
                vec![index.into()]
            }
            _ => self.plainly(|this| this.values(indices))?,
        };
        guarded(span, || Ok(select(&whole.value(), &indices.iter().map(Value::normal).collect_ok()?)?.into()))
    }

    fn power(&mut self, base: &Node, link: &Link) -> Outcome<Juxtaposed> {
        let is_e = base.as_name().is_some_and(|name| &*name == "e" && self.held(name).is_none())
            && !self.environment.has_only_symbols;
        let Juxtaposed(head, middle) = if is_e { Operand::Nothing.into() } else { self.factors(base)? };
        let Juxtaposed(exponent, tail) = self.plainly(|this| this.factors(&link.operand))?;
        let whole = base.span.to(link.operand.span);
        let (head, power) = match middle {
            _ if is_e => (None, self.power_of_e(base, exponent, link.span)?),
            None => (None, self.raise(head, exponent, whole, link.span)?),
            Some(middle) => (Some(head), self.raise(middle, exponent, whole, link.span)?),
        };
        Ok(match (head, tail) {
            (None, tail) => Juxtaposed(power, tail),
            (Some(head), None) => Juxtaposed(head, Some(power)),
            (Some(head), Some(tail)) => {
                Juxtaposed(head, Some(self.operate(Operator::Multiply, power, tail, link.span)?))
            }
        })
    }

    /// `e^u` is `exp(u)` unless `u` is a number.
    #[inline(never)]
    fn power_of_e(&mut self, base: &Node, exponent: Operand, span: Span) -> Outcome<Operand> {
        let u = Value::from(exponent);
        if u.as_expr().is_none_or(|u| u.as_rational().is_none()) {
            return guarded(span, || Ok(elementary::exp(&u)?.into()));
        }
        let symbol = self.evaluate(base)?;
        self.operate(Operator::Power, symbol, u.into(), span)
    }

    #[inline(never)]
    fn factorial(&mut self, inner: &Node, span: Span) -> Outcome<Juxtaposed> {
        let Juxtaposed(head, tail) = self.plainly(|this| this.factors(inner))?;
        let factorial = guarded(span, || {
            let operand = tail.as_ref().unwrap_or(&head).value().normal()?;
            if matches!(&operand, Value::Scalar(scalar) if !scalar.modulus.is_plain()) {
                integer_of(&operand, "the operand of `!`")?;
            }
            match operand.as_expr().filter(|n| n.as_integer().is_some()) {
                Some(n) => Ok(Gamma::factorial(n).into()),
                None => elementary::apply(&Gamma::Factorial, &operand, &[], &Modulus::PLAIN),
            }
        })?;
        Ok(if tail.is_some() { Juxtaposed(head, Some(factorial.into())) } else { factorial.into() })
    }

    /// While the value is a function and a bracket follows, it is called: `adder(2)(3)`, `L[1](a, b)`.
    #[inline(never)]
    fn called(&mut self, mut value: Operand, links: &mut &[Link]) -> Outcome<Operand> {
        while let [link @ Link { operator: Operator::Juxtapose, .. }, rest @ ..] = links
            && let Some(function) = value.as_boxed().filter(|value| value.is_function())
            && let Some(arguments) = link.operand.as_arguments()
        {
            let arguments = self.values(arguments)?;
            value = self.call_with_values(function, arguments, link.operand.span).at(link.operand.span)?.into();
            *links = rest;
        }
        Ok(value)
    }

    #[inline(always)]
    fn product(&mut self, first: &Node, links: &[Link]) -> Outcome<Operand> {
        match links {
            [link] if link.operator != Operator::Juxtapose && !may_split(&link.operand) => self.binary(first, link),
            _ => self.long_product(first, links),
        }
    }

    #[inline(never)]
    fn long_product(&mut self, first: &Node, mut links: &[Link]) -> Outcome<Operand> {
        let mut total = self.operand(first)?;
        if total.as_boxed().is_some() {
            total = self.called(total, &mut links)?;
        }
        let mut after_division = false;
        while let Some(link) = links.split_off_first() {
            let Juxtaposed(mut factor, tail) = self.factors(&link.operand)?;
            if factor.as_boxed().is_some() {
                factor = self.called(factor, &mut links)?;
            }
            let is_juxtaposed = link.operator == Operator::Juxtapose;
            if after_division && is_juxtaposed || link.operator == Operator::Divide && tail.is_some() {
                self.warn_once(link.span, Misreading::FactorAfterDivisor);
            }
            after_division = link.operator == Operator::Divide;
            let operator = if is_juxtaposed { Operator::Multiply } else { link.operator };
            total = self.operate(operator, total, factor, link.span)?;
            if let Some(tail) = tail {
                total = self.operate(Operator::Multiply, total, tail, link.span)?;
            }
        }
        Ok(total)
    }

    #[inline(always)]
    fn binary(&mut self, left: &Node, link: &Link) -> Outcome<Operand> {
        let left = self.operand(left)?;
        let right = self.operand(&link.operand)?;
        self.operate(link.operator, left, right, link.span)
    }

    #[inline(always)]
    fn sum(&mut self, first: &Node, links: &[Link]) -> Outcome<Operand> {
        if let [link] = links { self.binary(first, link) } else { self.long_sum(first, links) }
    }

    /// A few numbers are added as they come. Plain terms in one symbol are gathered, without a value each.
    #[inline(never)]
    fn long_sum(&mut self, first: &Node, links: &[Link]) -> Outcome<Operand> {
        let span = first.span.to(links[links.len() - 1].operand.span);
        let mut total = None::<Operand>;
        let mut terms = Vec::new();
        let mut gathered = Vec::new();
        let mut symbol = None::<Reference>;
        let others = links.iter().map(|link| (link.operator, &link.operand));
        for (operator, node) in std::iter::once((Operator::Add, first)).chain(others) {
            budget::check();
            if let Syntax::Monomial { coefficient, name, exponent } = &node.kind {
                symbol = symbol.or_else(|| name.filter(|&name| self.is_free_symbol(name)));
                if symbol.is_some() && (*name == symbol || name.is_none()) {
                    gathered.push((*exponent, coefficient));
                    continue;
                }
            }
            let mut term = self.operand(node)?;
            if operator == Operator::Subtract {
                term = self.operate(Operator::Multiply, Operand::Word(-1), term, node.span)?;
            }
            match total.take() {
                known if links.len() > SHORT_SUM || !term.is_number() => {
                    total = known;
                    terms.push(term.into());
                }
                Some(known) => total = Some(self.operate(Operator::Add, known, term, span)?),
                None => total = Some(term),
            }
        }
        if let Some(name) = symbol {
            self.symbols_used.note(name.name);
            terms.push(Expr::of_terms(Symbol::new(&name), &gathered).into());
        }
        match total {
            Some(total) if terms.is_empty() => Ok(total),
            _ => {
                terms.extend(total.map(Value::from));
                guarded(span, || Ok(arithmetic::sum(terms, &self.ambient)?.into()))
            }
        }
    }
}

/// Whether the node may turn out to be two factors.
#[inline(always)]
fn may_split(node: &Node) -> bool {
    match &node.kind {
        Syntax::Call(..) | Syntax::Factor(..) | Syntax::PowerCall(..) | Syntax::PrimeCall(..) => true,
        Syntax::Negate(_) | Syntax::Factorial(_) => true,
        Syntax::Chain(_, links) => links[0].operator == Operator::Power,
        _ => false,
    }
}

#[cold]
fn no_value(span: Span) -> Outcome<Operand> {
    Err(error!(Type, "this gives no value")).at(span)
}

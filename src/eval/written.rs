//! An argument as the term that was typed. It is read from the tree, and nothing is run.

use super::Interpreter;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::builtins;
use crate::builtins::calculus::elementary;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::term::Term;
use crate::syntax::ast::Comparison;
use crate::syntax::ast::Definition;
use crate::syntax::ast::Link;
use crate::syntax::ast::Node;
use crate::syntax::ast::Operator;
use crate::syntax::ast::Syntax;
use crate::syntax::resolved::Reference;
use crate::syntax::resolved::Role;
use crate::value::Closure;
use crate::value::Value;

/// The length of the text up to which an argument is kept as a term.
const LONGEST: usize = 600;

fn sign_of(comparison: Comparison) -> Option<&'static str> {
    match comparison {
        Comparison::Equal => Some("="),
        Comparison::Unequal => Some("!="),
        Comparison::Less => Some("<"),
        Comparison::AtMost => Some("<="),
        Comparison::Greater => Some(">"),
        Comparison::AtLeast => Some(">="),
        Comparison::In | Comparison::NotIn => None,
    }
}

/// Nothing is dropped from it, not even a factor 1.
fn written_product(left: Term, right: Term) -> Term {
    match left {
        Form::Negative(inner) => Form::Negative(written_product(*inner, right).into()),
        Form::Product(factors) => Form::Product(factors.into_iter().chain([right]).collect_vec()),
        single => Form::Product(vec![single, right]),
    }
}

fn written_quotient(top: Term, bottom: Term) -> Term {
    match top {
        Form::Negative(inner) => Form::Negative(written_quotient(*inner, bottom).into()),
        top => Form::Quotient(top.into(), bottom.into()),
    }
}

/// `x(x + 1)` looks like a call, and is two factors. What follows it applies to the second alone.
type Pair = (Option<Term>, Term);

impl Interpreter<'_> {
    /// `None` unless it is short, and made of arithmetic, comparisons and the functions of calculus.
    pub(super) fn as_written(&self, node: &Node) -> Option<Term> {
        (node.span.end - node.span.start <= LONGEST).then(|| self.written(node))?
    }

    fn written(&self, node: &Node) -> Option<Term> {
        let (head, last) = self.written_factors(node)?;
        Some(head.into_iter().fold(last, |last, head| written_product(head, last)))
    }

    fn written_name(&self, name: Reference) -> Option<Term> {
        let held = match self.held(name) {
            None if &*name == "ans" => self.environment.last_result.clone()?,
            None if &*name == "ℯ" => return Some(Form::call("exp", 1)),
            None => return Some(Form::symbol(&*name)),
            Some(held) => held.value().into_owned(),
        };
        let is_short = |value: &Value| value.as_expr().is_some_and(|f| f.size() <= LONGEST / 10);
        match &held {
            Value::Equation(sides) if sides.iter().all(is_short) => Some(held.form()),
            _ => is_short(&held).then(|| held.form()),
        }
    }

    fn written_call(&self, name: Reference, arguments: &[Node]) -> Option<Pair> {
        let terms = arguments.iter().map(|argument| self.written(argument)).collect_some()?;
        if let Some(Value::Function(closure)) = self.function_in(name).as_deref() {
            return Some((None, self.written_body(closure, &terms)?));
        }
        let function = builtins::find(&name).filter(|_| !self.is_taken(name)).map(|builtin| builtin.name);
        match (function, &terms[..]) {
            (Some(function), _) if function == "binomial" || elementary::find(function).is_some() => {
                Some((None, Form::Call(function, terms)))
            }
            (None, [bracket]) if name.role() == Some(Role::Unknown) && !bracket.is_sum() => {
                Some((None, self.written_name(name)?))
            }
            (None, [bracket]) => Some((Some(self.written_name(name)?), bracket.clone())),
            _ => None,
        }
    }

    /// The formula of a user's function that calls no other, at these arguments.
    fn written_body(&self, closure: &Closure, arguments: &[Term]) -> Option<Term> {
        let Definition { parameters, body, .. } = &*closure.definition;
        let is_free = |name: Reference| {
            self.environment.get(&name).is_none() && (name.slot().is_none() || parameters.contains(&name.name))
        };
        if !body.is_formula(&is_free) || parameters.len() != arguments.len() {
            return None;
        }
        let formula = self.as_written(&crate::syntax::parse_plainly(closure.source.slice(body.span), 0).ok()?)?;
        Some(formula.with_symbols(&|name| {
            Some(arguments[parameters.iter().position(|parameter| **parameter == *name)?].clone())
        }))
    }

    fn written_factors(&self, node: &Node) -> Option<Pair> {
        let single = match &node.kind {
            Syntax::Word(word) => (*word).into(),
            Syntax::Number(number) => number.form(),
            Syntax::Monomial { coefficient, name: None, .. } => coefficient.into(),
            Syntax::Monomial { coefficient, name: Some(name), exponent } => {
                Form::from(coefficient) * self.written_name(*name)?.power(*exponent)
            }
            Syntax::Name(name) => self.written_name(*name)?,
            Syntax::Group(inner) | Syntax::Open(inner) | Syntax::Dependent(inner) => self.written(inner)?,
            Syntax::Negate(inner) => Form::Negative(self.written(inner)?.into()),
            Syntax::Root(inner) => Form::call("sqrt", self.written(inner)?),
            Syntax::Call(name, arguments) => return self.written_call(*name, arguments),
            Syntax::Factor(name, bracket) => return Some((Some(self.written_name(*name)?), self.written(bracket)?)),
            Syntax::Factorial(inner) => {
                return self.written_factors(inner).map(|(head, last)| (head, Form::call("factorial", last)));
            }
            Syntax::Prime(_) => {
                let (Form::Symbol(name), order) = (self.written(node.unprimed().0)?, node.unprimed().1) else {
                    return None;
                };
                Symbol::new(&name).primed(order).into()
            }
            Syntax::PrimeCall(derivative, argument) if argument.as_name().is_some() => self.written(derivative)?,
            Syntax::PowerCall(power, argument) => {
                let (base, links) = power.chain(Operator::Power)?;
                self.written_call(base.as_name()?, argument.as_arguments()?)?.1.power(self.written(&links[0].operand)?)
            }
            Syntax::List(items) => Form::List(items.iter().map(|item| self.written(item)).collect_some()?),
            Syntax::Equation(left, right) => self.written(left)?.equals(self.written(right)?),
            Syntax::Chain(base, links) if links[0].operator == Operator::Power => {
                let ((head, base), exponent) = (self.written_factors(base)?, self.written(&links[0].operand)?);
                let is_exponential =
                    base == Form::call("exp", 1) || base == Form::symbol("e") && exponent.as_number().is_none();
                return Some((
                    head,
                    if is_exponential {
                        Form::call("exp", exponent)
                    } else {
                        Form::Power(base.into(), exponent.into())
                    },
                ));
            }
            Syntax::Chain(first, links) => self.written_chain(first, links)?,
            _ => return None,
        };
        Some((None, single))
    }

    fn written_chain(&self, first: &Node, links: &[Link]) -> Option<Term> {
        let mut total = self.written(first)?;
        let mut before = None::<Term>;
        if matches!(links[0].operator, Operator::Add | Operator::Subtract) {
            let signed = |link: &Link| {
                self.written(&link.operand).map(|term| if link.operator == Operator::Add { term } else { -term })
            };
            // The parser groups a run of plain terms, where no bracket was typed.
            let mut terms = match total {
                Form::Sum(run) if !matches!(first.kind, Syntax::Group(_)) => run,
                single => vec![single],
            };
            terms.extend(links.iter().map(signed).collect_some()?);
            return Some(Form::Sum(terms));
        }
        for link in links {
            let operand = self.written(&link.operand)?;
            total = match link.operator {
                Operator::Multiply | Operator::Juxtapose => match &operand {
                    Form::Product(factors) => factors.iter().cloned().fold(total, written_product),
                    single => written_product(total, single.clone()),
                },
                Operator::Divide => written_quotient(total, operand.clone()),
                Operator::And => total.infix("and", operand.clone()),
                Operator::Or => total.infix("or", operand.clone()),
                Operator::Compare(comparison) => match &before {
                    None => total.infix(sign_of(comparison)?, operand.clone()),
                    Some(middle) => total.infix("and", middle.clone().infix(sign_of(comparison)?, operand.clone())),
                },
                _ => return None,
            };
            before = Some(operand);
        }
        Some(total)
    }
}

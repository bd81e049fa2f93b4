//! From the grammar's pairs to the syntax tree, with operators grouped by precedence.

use super::ast::{Comparison, Definition, Iteration, Link, Node, Operator, Syntax, Target};
use super::reader::Chunk;
use super::scanner::Scanned;
use super::{At, Outcome, Span, diagnosis};
use crate::algebra::budget::DEEPEST_NESTING;
use crate::algebra::budget::Limit;
use crate::algebra::error::catch;
use crate::algebra::integer::{Int, Rational, from_decimal};
use crate::symbolic::scalar::Expr;
use pest::Parser;
use pest::error::InputLocation;
use std::iter::Peekable;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/cas.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Tokens<'a> = Peekable<pest::iterators::Pairs<'a, Rule>>;

/// Precedences, loosest first.
const NOT: u8 = 3;
const PRODUCT: u8 = 8;
const UNARY: u8 = 9;

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::Compare(_) => 4,
        Operator::Modulo => 5,
        Operator::Range => 6,
        Operator::Add | Operator::Subtract => 7,
        Operator::Multiply | Operator::Juxtapose | Operator::Divide => PRODUCT,
        Operator::Power => 10,
    }
}

/// One statement of a chunk.
pub fn parse(chunk: &Chunk, span: Span) -> Outcome<Node> {
    if chunk.open_comment == Some(span.start) {
        return Err(error!(Syntax, "this comment has no closing `*/`")).at(span);
    }
    let code = &chunk.code[span.start..span.end];
    // A saved value must load, whatever the limit was when it was made.
    let deepest = if code.contains("@(") { DEEPEST_NESTING } else { Limit::Nesting.get() } as usize;
    diagnosis::check_nesting(code, span.start, deepest)?;
    // Numbers are computed as they are read, so the budget can run out here.
    catch(|| parse_scanned(code, span.start, Scanned::new(code, span.start), deepest)).at(span)?
}

pub(super) fn parse_scanned(code: &str, base: usize, mut scanned: Scanned, deepest: usize) -> Outcome<Node> {
    let shortened = std::mem::take(&mut scanned.code);
    let mut pairs = Grammar::parse(Rule::input, &shortened).or_else(|fault| {
        let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = fault.location;
        let (error, place) = diagnosis::explain(code, scanned.original(offset));
        Err(error).at(Span { start: base + place.start, end: base + place.end })
    })?;
    Builder { code, base, scanned, depth: 0, deepest }.node(pairs.next().expect("the input holds a statement"))
}

fn decimal(text: &str) -> Expr {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Int::from(from_decimal(text)).into();
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i64>().unwrap_or(i64::MAX).saturating_sub(fraction.len() as i64);
    (&Rational::from(from_decimal(&format!("{whole}{fraction}"))) * &Rational::from(10).pow(exponent)).into()
}

fn unescaped(literal: &str) -> String {
    let mut chars = literal.chars();
    let mut text = String::new();
    _ = (chars.next(), chars.next_back());
    while let Some(c) = chars.next() {
        match if c == '\\' { chars.next() } else { None } {
            Some('n') => text.push('\n'),
            Some(escaped @ ('\\' | '"' | '“' | '”')) => text.push(escaped),
            other => text.extend([Some(c), other].into_iter().flatten()),
        }
    }
    text
}

struct Builder<'a> {
    code: &'a str,
    base: usize,
    scanned: Scanned,
    depth: usize,
    deepest: usize,
}

impl Builder<'_> {
    fn span(&self, pair: &Pair) -> Span {
        let start = pair.as_span().start();
        let [start, end] =
            [start, start + pair.as_str().trim_end().len()].map(|at| self.base + self.scanned.original(at));
        Span { start, end }
    }

    /// With the brackets around it, which the grammar leaves out.
    fn bracketed_span(&self, pair: &Pair) -> Span {
        let inner = self.span(pair);
        let before = &self.code[..inner.start - self.base];
        let after = &self.code[inner.end - self.base..];
        Span {
            start: self.base + before.trim_end().len() - 1,
            end: self.base + self.code.len() - after.trim_start().len() + 1,
        }
    }

    fn boxed(&mut self, pair: Option<Pair>) -> Outcome<Box<Node>> {
        self.node(pair.expect("the grammar has it")).map(Box::new)
    }

    fn target(&mut self, pair: Option<Pair>) -> Outcome<Target> {
        let mut parts = pair.expect("the grammar has it").into_inner();
        let first = parts.next().expect("a target is not empty");
        if first.as_rule() == Rule::pattern {
            return first.into_inner().map(|part| self.target(Some(part))).collect::<Outcome<_>>().map(Target::Pattern);
        }
        Ok(Target::Name(
            first.as_str().into(),
            parts.flat_map(Pair::into_inner).map(|index| self.node(index)).collect::<Outcome<_>>()?,
        ))
    }

    /// The items of a list or a call, and the generators after them.
    fn items<'a>(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Outcome<(Vec<Node>, Vec<Iteration>)> {
        let mut items = Vec::<Node>::new();
        let mut generators = Vec::new();
        for pair in pairs {
            match pair.as_rule() {
                Rule::equation => {
                    let left = items.pop().expect("an equation has a left side");
                    let right = self.boxed(pair.into_inner().next())?;
                    items.push(Node { span: left.span.to(right.span), kind: Syntax::Equation(Box::new(left), right) });
                }
                Rule::generator => {
                    let mut parts = pair.into_inner();
                    generators.push(Iteration {
                        target: self.target(parts.next())?,
                        items: *self.boxed(parts.next())?,
                        filter: parts.next().map(|filter| self.node(filter)).transpose()?,
                    });
                    self.deepen(generators.len(), items[0].span)?;
                }
                _ => items.push(self.node(pair)?),
            }
        }
        Ok((items, generators))
    }

    fn node(&mut self, pair: Pair) -> Outcome<Node> {
        let rule = pair.as_rule();
        let text = pair.as_str();
        let span = if matches!(rule, Rule::group | Rule::list) { self.bracketed_span(&pair) } else { self.span(&pair) };
        let kind = match rule {
            Rule::number if let Some(bulk) = self.scanned.take(pair.as_span().start()) => return Ok(bulk),
            Rule::number => Syntax::Number(Box::new(catch(|| decimal(text)).at(span)?)),
            Rule::name => Syntax::Name(
                match text {
                    "π" => "pi",
                    "∞" => "inf",
                    name => name,
                }
                .into(),
            ),
            Rule::text => Syntax::Text(unescaped(text)),
            Rule::expression => return self.expression(&mut pair.into_inner().peekable(), 0),
            _ => self.compound(rule, pair.into_inner(), span)?,
        };
        Ok(Node { kind, span })
    }

    fn compound(&mut self, rule: Rule, mut parts: pest::iterators::Pairs<Rule>, span: Span) -> Outcome<Syntax> {
        let name = |pair: Option<Pair>| pair.expect("the grammar has it").as_str().into();
        Ok(match rule {
            Rule::group => Syntax::Group(self.boxed(parts.next())?),
            Rule::call => Syntax::Call(name(parts.next()), self.items(parts)?.0),
            Rule::list => match self.items(parts)? {
                (items, generators) if generators.is_empty() => Syntax::List(items),
                (mut items, generators) => Syntax::Comprehension(Box::new(items.remove(0)), generators),
            },
            Rule::conditional => Syntax::If(
                self.boxed(parts.next())?,
                self.boxed(parts.next())?,
                parts.next().map(|other| self.boxed(Some(other))).transpose()?,
            ),
            Rule::block => Syntax::Block(self.items(parts)?.0),
            Rule::for_loop => Syntax::For(
                Box::new(Iteration {
                    target: self.target(parts.next())?,
                    items: *self.boxed(parts.next())?,
                    filter: None,
                }),
                self.boxed(parts.next())?,
            ),
            Rule::while_loop => Syntax::While(self.boxed(parts.next())?, self.boxed(parts.next())?),
            Rule::assignment => Syntax::Assign(Box::new(self.target(parts.next())?), self.boxed(parts.next())?),
            Rule::stored => Syntax::Stored(self.boxed(parts.next())?),
            Rule::steps => Syntax::Steps(self.boxed(parts.next())?),
            Rule::compare => Syntax::Compare(self.boxed(parts.next())?),
            Rule::definition => {
                let own = name(parts.next());
                let parameters =
                    parts.next().into_iter().flat_map(Pair::into_inner).map(|pair| name(Some(pair))).collect();
                Syntax::Define(Definition { name: own, parameters, body: *self.boxed(parts.next())?, span }.into())
            }
            other => unreachable!("{other:?} is no node"),
        })
    }

    /// Towers of powers and runs of prefixes or postfixes nest without brackets.
    fn deepen(&self, more: usize, span: Span) -> Outcome<()> {
        if self.depth + more > 8 * self.deepest { Err(Limit::Nesting.exceeded()).at(span) } else { Ok(()) }
    }

    /// Whether the token is the bracket in `y''(x)`: right after the primes of a name, and with none of its own.
    fn is_argument(&self, node: &Node, token: &Pair) -> bool {
        let from = |offset: usize| &self.code[offset - self.base..];
        node.primed_name().is_some()
            && token.as_rule() == Rule::group
            && from(node.span.end).starts_with('(')
            && !from(self.bracketed_span(token).end).trim_start().starts_with(['\'', '’', '′', '″', '['])
    }

    fn operand(&mut self, tokens: &mut Tokens) -> Outcome<Node> {
        let first = tokens.next().expect("an operand follows");
        let span = self.span(&first);
        let rule = first.as_rule();
        self.deepen(0, span)?;
        if matches!(rule, Rule::plus | Rule::minus | Rule::not | Rule::root) {
            let inner = Box::new(self.expression(tokens, if rule == Rule::not { NOT } else { UNARY })?);
            let span = span.to(inner.span);
            return Ok(Node {
                span,
                kind: match rule {
                    Rule::minus => Syntax::Negate(inner),
                    Rule::not => Syntax::Not(inner),
                    Rule::root => Syntax::Root(inner),
                    _ => inner.kind,
                },
            });
        }
        let mut node = self.node(first)?;
        let mut count = 0;
        while let Some(postfix) = tokens
            .next_if(|token| matches!(token.as_rule(), Rule::index | Rule::factorial | Rule::prime | Rule::superscript))
        {
            let place = self.span(&postfix);
            let inner = Box::new(node);
            let text = postfix.as_str();
            count += 1;
            self.deepen(count, place)?;
            let span = inner.span.to(place);
            let kind = match postfix.as_rule() {
                Rule::index => Syntax::Index(inner, self.items(postfix.into_inner())?.0),
                Rule::factorial => Syntax::Factorial(inner),
                Rule::prime if text == "″" => Syntax::Prime(Box::new(Node { kind: Syntax::Prime(inner), span })),
                Rule::prime => Syntax::Prime(inner),
                _ => {
                    let digits: String = text
                        .chars()
                        .filter_map(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|pair| pair.0 == c).map(|pair| pair.1))
                        .collect();
                    let exponent = decimal(&digits) * if text.starts_with('⁻') { -1 } else { 1 };
                    Syntax::Chain(
                        inner,
                        vec![Link {
                            operator: Operator::Power,
                            span: place,
                            operand: Node { kind: Syntax::Number(Box::new(exponent)), span: place },
                        }],
                    )
                }
            };
            node = Node { kind, span };
            if let Some(group) = tokens.peek().filter(|next| self.is_argument(&node, next)) {
                let argument = self.boxed(group.clone().into_inner().next())?;
                let span = span.to(self.bracketed_span(group));
                node = Node { kind: Syntax::PrimeCall(Box::new(node), argument), span };
                tokens.next();
            }
        }
        Ok(node)
    }

    fn expression(&mut self, tokens: &mut Tokens, least: u8) -> Outcome<Node> {
        self.depth += 1;
        let mut node = self.operand(tokens)?;
        while let Some(level) = tokens.peek().map(operator).map(precedence).filter(|&level| level >= least) {
            let mut links = Vec::new();
            while let Some(token) = tokens.peek()
                && let operator = operator(token)
                && precedence(operator) == level
            {
                let span = self.span(token);
                if operator != Operator::Juxtapose {
                    tokens.next();
                } else if token.as_rule() == Rule::number {
                    self.refuse_second_number(span)?;
                }
                links.push(Link {
                    operator,
                    span,
                    operand: self.expression(tokens, if operator == Operator::Power { UNARY } else { level + 1 })?,
                });
            }
            node = Node {
                span: node.span.to(links[links.len() - 1].operand.span),
                kind: Syntax::Chain(Box::new(node), links),
            };
        }
        self.depth -= 1;
        Ok(node)
    }

    fn refuse_second_number(&self, span: Span) -> Outcome<()> {
        let before = self.code[..span.start - self.base].trim_end();
        let stem = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let follows_number = stem.len() < before.len()
            && (!stem.ends_with(|c: char| c.is_alphabetic() || c == '_')
                || stem.trim_end_matches(['e', 'E']).ends_with(|c: char| c.is_ascii_digit()));
        if !follows_number && !self.code[span.start - self.base..].starts_with('.') {
            return Ok(());
        }
        Err(error!(Syntax, "two numbers stand side by side").hint("put an operator or a comma between them")).at(span)
    }
}

/// What joins an operand to the one before it.
fn operator(token: &Pair) -> Operator {
    match token.as_rule() {
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::times => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::power => Operator::Power,
        Rule::range => Operator::Range,
        Rule::modulo => Operator::Modulo,
        Rule::and => Operator::And,
        Rule::or => Operator::Or,
        Rule::comparison => Operator::Compare(match token.as_str() {
            "==" => Comparison::Equal,
            "!=" | "≠" => Comparison::Unequal,
            "<" => Comparison::Less,
            "<=" | "≤" => Comparison::AtMost,
            ">" => Comparison::Greater,
            _ => Comparison::AtLeast,
        }),
        _ => Operator::Juxtapose,
    }
}

//! From the grammar's pairs to the syntax tree, with operators grouped by precedence.

use super::ast::{Comparison, Definition, Iteration, Link, Meaning, Name, Node, Operator, Syntax, Target, Worded};
use super::literals::{number, unescaped};
use super::reader::Chunk;
use super::resolved::Layout;
use super::resolved::Reference;
use super::scanner::Scanned;
use super::superscripts;
use super::{At, Outcome, Span, diagnosis};
use crate::algebra::budget::{DEEPEST_NESTING, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch_all;
use crate::symbolic::functions;
use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pairs;
use std::iter::Peekable;
use std::sync::Arc;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/cas.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Tokens<'a> = Peekable<Pairs<'a, Rule>>;

/// The precedences of the operators follow, with the loosest first.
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
        Operator::Multiply | Operator::Juxtapose | Operator::Divide | Operator::Remainder => PRODUCT,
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
    catch_all(|| parse_scanned(Rule::input, code, span.start, Scanned::new(code, span.start), deepest)).at(span)?
}

/// An expression, with no word of the language but the keywords. `base` is its offset in the source.
pub fn parse_plainly(code: &str, base: usize) -> Outcome<Node> {
    let deepest = Limit::Nesting.get() as usize;
    diagnosis::check_nesting(code, base, deepest)?;
    catch_all(|| parse_scanned(Rule::plain_input, code, base, Scanned::untouched(code), deepest))?
}

pub(super) fn parse_scanned(
    rule: Rule,
    code: &str,
    base: usize,
    mut scanned: Scanned,
    deepest: usize,
) -> Outcome<Node> {
    let shortened = std::mem::take(&mut scanned.code);
    let refuse = |offset: usize| {
        let (error, place) = diagnosis::explain(code, scanned.original(offset));
        Err(error).at(Span { start: base + place.start, end: base + place.end })
    };
    let mut pairs = match Grammar::parse(rule, &shortened) {
        Ok(pairs) => pairs,
        Err(fault) => {
            let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = fault.location;
            return refuse(offset);
        }
    };
    let statement = pairs.next().expect("the input holds a statement");
    let right_side = pairs.next().filter(|pair| pair.as_rule() == Rule::equation);
    if let Some(right_side) = right_side.as_ref().filter(|_| statement.as_rule() != Rule::expression) {
        return refuse(right_side.as_span().start());
    }
    let mut builder = Builder { code, base, scanned, depth: 0, deepest };
    Ok(builder.items([statement].into_iter().chain(right_side))?.0.remove(0))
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
            return first.into_inner().map(|part| self.target(Some(part))).collect_ok().map(Target::Pattern);
        }
        Ok(Target::Name(
            Name::new(first.as_str()).into(),
            parts.flat_map(Pair::into_inner).map(|index| self.node(index)).collect_ok()?,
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
            Rule::number => Syntax::Number(Box::new(catch_all(|| number(text)).at(span)?)),
            Rule::name => Syntax::Name(
                Name::new(match text {
                    "π" => "pi",
                    "∞" => "inf",
                    name => name,
                })
                .into(),
            ),
            Rule::text => Syntax::Text(unescaped(text)),
            Rule::expression | Rule::barred => return self.expression(&mut pair.into_inner().peekable(), 0),
            _ => self.compound(rule, pair.into_inner(), span)?,
        };
        Ok(Node { kind, span })
    }

    fn compound(&mut self, rule: Rule, mut parts: Pairs<Rule>, span: Span) -> Outcome<Syntax> {
        let name = |pair: Option<Pair>| Name::new(pair.expect("the grammar has it").as_str());
        Ok(match rule {
            Rule::group if parts.len() > 1 => Syntax::Tuple(self.items(parts)?.0),
            Rule::group => Syntax::Group(self.boxed(parts.next())?),
            Rule::call => Syntax::Call(name(parts.next()).into(), self.items(parts)?.0),
            Rule::bars => Syntax::Call(Name::new("abs").into(), self.items(parts)?.0),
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
            Rule::assignment => {
                let target = self.target(parts.next())?;
                let mut value = self.boxed(parts.next())?;
                if let (Target::Name(name, indices), Syntax::Lambda(definition)) = (&target, &mut value.kind)
                    && let Some(definition) = Arc::get_mut(definition).filter(|_| indices.is_empty())
                {
                    definition.name = Some(name.name);
                }
                Syntax::Assign(Box::new(target), value)
            }
            Rule::update => {
                let target = Box::new(self.target(parts.next())?);
                let operator = operator(&parts.next().expect("the grammar has it"));
                Syntax::Update(target, operator, self.boxed(parts.next())?)
            }
            Rule::returning => {
                let value = *self.boxed(parts.next())?;
                self.worded("return", Meaning::Return(value), span)
            }
            Rule::global => {
                self.worded("global", Meaning::Global(parts.map(|part| name(Some(part)).into()).collect_vec()), span)
            }
            Rule::help => {
                let word = if self.code[span.start - self.base..].starts_with('?') { "?" } else { "help" };
                self.worded(word, Meaning::Help(parts.next().map(|topic| topic.as_str().into())), span)
            }
            Rule::stored => Syntax::Stored(self.boxed(parts.next())?, 0),
            Rule::steps => Syntax::Steps(self.boxed(parts.next())?),
            Rule::compare => Syntax::Compare(self.boxed(parts.next())?),
            Rule::definition => Syntax::Define(self.definition(Some(name(parts.next())), parts, span)?),
            Rule::lambda => Syntax::Lambda(self.definition(None, parts, span)?),
            other => unreachable!("{other:?} is no node"),
        })
    }

    fn worded(&self, word: &str, meaning: Meaning, span: Span) -> Syntax {
        let code = self.code[span.start - self.base..span.end - self.base].into();
        Syntax::Worded(Box::new(Worded { word: Name::new(word).into(), meaning, code, locals: Vec::new() }))
    }

    fn definition(&mut self, name: Option<Name>, mut parts: Pairs<Rule>, span: Span) -> Outcome<Arc<Definition>> {
        let head = parts.next().expect("the grammar has it");
        let heads: Vec<Pair> = if head.as_rule() == Rule::name { vec![head] } else { head.into_inner().collect_vec() };
        let mut parameters = Vec::new();
        for head in heads {
            let parameter = Name::new(head.as_str());
            if parameters.contains(&parameter) {
                return Err(error!(Syntax, "the parameter `{parameter}` is named twice")).at(self.span(&head));
            }
            parameters.push(parameter);
        }
        self.depth += 1;
        self.deepen(0, span)?;
        let body = *self.boxed(parts.next())?;
        self.depth -= 1;
        Ok(Arc::new(Definition {
            name,
            is_lambda: name.is_none(),
            target: None,
            parameters,
            body,
            span,
            layout: Layout::default(),
        }))
    }

    /// Takes the bracket after `sin^2` as the argument of `sin`.
    fn with_argument_of_power(&mut self, node: Node, tokens: &mut Tokens) -> Outcome<Node> {
        let is_function = |name: Reference| functions::entries().any(|entry| entry.is_called(&name));
        let is_power = node.chain(Operator::Power).is_some_and(|(base, _)| base.as_name().is_some_and(is_function));
        let is_argument = |token: &Pair| {
            let after = |token: &Pair| self.code[self.bracketed_span(token).end - self.base..].trim_start();
            token.as_rule() == Rule::group
                && !after(token).starts_with(is_postfix_or_power)
                && !after(token).starts_with("**")
        };
        let Some(group) = tokens.next_if(|token| is_power && is_argument(token)) else { return Ok(node) };
        let argument = self.node(group)?;
        Ok(Node { span: node.span.to(argument.span), kind: Syntax::PowerCall(Box::new(node), Box::new(argument)) })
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
            && token.clone().into_inner().len() == 1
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
                    let operand = superscripts::exponent(text, place);
                    Syntax::Chain(inner, vec![Link { operator: Operator::Power, span: place, operand }])
                }
            };
            node = self.with_argument_of_power(Node { kind, span }, tokens)?;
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
            node = self.with_argument_of_power(node, tokens)?;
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

fn is_postfix_or_power(c: char) -> bool {
    "^[!'’′″".contains(c) || superscripts::lowered(c).is_some()
}

/// What joins an operand to the one before it.
fn operator(token: &Pair) -> Operator {
    match token.as_rule() {
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::times => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::remainder => Operator::Remainder,
        Rule::member => Operator::Compare(if token.as_str() == "in" { Comparison::In } else { Comparison::NotIn }),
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

//! Calls as people type them, rewritten into their full forms before their names are resolved.

use super::Resolver;
use crate::algebra::collecting::Collect;
use crate::builtins::entry::Builtin;
use crate::syntax::Span;
use crate::syntax::ast::Comparison;
use crate::syntax::ast::Definition;
use crate::syntax::ast::Link;
use crate::syntax::ast::Name;
use crate::syntax::ast::Node;
use crate::syntax::ast::Operator;
use crate::syntax::ast::Syntax;
use crate::syntax::resolved::Reference;
use std::sync::Arc;

pub(super) fn node(kind: Syntax, span: Span) -> Node {
    Node { kind, span }
}

/// Takes a node out of the tree.
pub(super) fn taken(place: &mut Node) -> Node {
    std::mem::replace(place, node(Syntax::Word(0), place.span))
}

/// The only item, or else the list of them all.
pub(super) fn one_or_list(mut items: Vec<Node>, span: Span) -> Node {
    let span = items.iter().map(|item| item.span).reduce(Span::to).unwrap_or(span);
    if items.len() == 1 { items.remove(0) } else { node(Syntax::List(items), span) }
}

pub(super) fn option(name: &str, value: Node) -> Node {
    let span = value.span;
    node(Syntax::Equation(node(Syntax::Name(Name::new(name).into()), span).into(), value.into()), span)
}

fn is_range(argument: &Node) -> bool {
    match &argument.kind {
        Syntax::Equation(left, right) => {
            left.as_name().is_some() && matches!(right.chain(Operator::Range), Some((_, [_])))
        }
        Syntax::Tuple(items) | Syntax::List(items) => items.len() == 3 && items[0].as_name().is_some(),
        _ => false,
    }
}

/// `k, a, b` for `k = a..b` and `(k, a, b)`, and `x, a` for `x = a` and `x -> a`.
fn opened(argument: Node) -> Vec<Node> {
    match argument.kind {
        Syntax::Tuple(items) | Syntax::List(items) => items,
        Syntax::Equation(left, right) => match right.kind {
            Syntax::Chain(first, mut links) if links[0].operator == Operator::Range => {
                vec![*left, *first, links.remove(0).operand]
            }
            kind => vec![*left, node(kind, right.span)],
        },
        Syntax::Lambda(definition) => {
            let Definition { parameters, body, span, .. } =
                Arc::into_inner(definition).expect("a tree is resolved before it is shared");
            vec![node(Syntax::Name(parameters[0].into()), Span { end: span.start + parameters[0].len(), ..span }), body]
        }
        kind => vec![node(kind, argument.span)],
    }
}

/// Several ranges make calls inside one another, the first innermost.
fn with_ranges(callee: Reference, builtin: &Builtin, arguments: &mut Vec<Node>) {
    let count = arguments
        .iter()
        .skip(1)
        .take_while(|argument| is_range(argument) && builtin.option_in(argument).is_none())
        .count();
    if count == 0 {
        return;
    }
    let rest = arguments.split_off(count + 1);
    let mut ranges = arguments.split_off(1);
    let last = ranges.pop().expect("there is a range");
    for range in ranges {
        let span = arguments[0].span.to(range.span);
        let inner = std::mem::take(arguments).into_iter().chain(opened(range)).collect_vec();
        let exact = if builtin.name == "nintegrate" { Name::new("integrate").into() } else { callee };
        arguments.push(node(Syntax::Call(exact, inner), span));
    }
    arguments.extend(opened(last).into_iter().chain(rest));
}

fn with_point(builtin: &Builtin, arguments: &mut Vec<Node>) {
    let is_point = |argument: &Node| match &argument.kind {
        Syntax::Equation(left, _) => left.as_name().is_some() && builtin.option_in(argument).is_none(),
        Syntax::Lambda(definition) => definition.parameters.len() == 1,
        _ => false,
    };
    if arguments.get(1).is_some_and(is_point) {
        let point = arguments.remove(1);
        arguments.splice(1..1, opened(point));
    }
}

/// A last argument `left` or `right` is the side.
fn with_side(arguments: &mut [Node]) {
    if let [_, _, _, last] = arguments
        && last.as_name().is_some_and(|word| ["left", "right"].contains(&&*word))
    {
        *last = option("side", taken(last));
    }
}

/// `plot(f, x, a, b)` and `plot(f, (x, a, b))` have the range `x = a..b`.
fn with_window(arguments: &mut Vec<Node>) {
    if let [_, Node { kind: Syntax::Tuple(items), .. }] = &mut arguments[..]
        && items.len() == 3
    {
        let items = std::mem::take(items);
        arguments.splice(1.., items);
    }
    if let [_, x, low, high] = &mut arguments[..]
        && x.as_name().is_some()
        && !matches!(low.kind, Syntax::Equation(..))
    {
        let span = x.span.to(high.span);
        let link = Link { operator: Operator::Range, span: high.span, operand: taken(high) };
        let range = node(Syntax::Chain(taken(low).into(), vec![link]), span);
        *x = node(Syntax::Equation(taken(x).into(), range.into()), span);
        arguments.truncate(2);
    }
}

fn is_junction(node: &Node) -> bool {
    node.chain(Operator::Or).or(node.chain(Operator::And)).is_some()
}

fn is_condition(node: &Node) -> bool {
    is_junction(node)
        || matches!(&node.kind, Syntax::Chain(_, links) if matches!(links[0].operator, Operator::Compare(_)))
}

/// Its operands from left to right, each with the `=`, `and` or `or` before it.
fn flatten(node: Node, before: Operator, run: &mut Vec<(Operator, Node)>) {
    let is_junction = is_junction(&node);
    match node.kind {
        Syntax::Equation(left, right) => {
            flatten(*left, before, run);
            flatten(*right, Operator::Compare(Comparison::Equal), run);
        }
        Syntax::Chain(first, links) if is_junction => {
            flatten(*first, before, run);
            links.into_iter().for_each(|link| flatten(link.operand, link.operator, run));
        }
        kind => run.push((before, Node { kind, span: node.span })),
    }
}

/// The run as chains of these operators, of which the first binds loosest.
fn regrouped(run: Vec<(Operator, Node)>, operators: &[Operator]) -> Node {
    let Some((&operator, tighter)) = operators.split_first() else {
        return run.into_iter().next().expect("a run has an operand").1;
    };
    let mut groups = Vec::<Vec<(Operator, Node)>>::new();
    for (before, operand) in run {
        match groups.last_mut().filter(|_| before != operator) {
            Some(group) => group.push((before, operand)),
            None => groups.push(vec![(before, operand)]),
        }
    }
    let mut parts = groups.into_iter().map(|group| regrouped(group, tighter));
    let first = parts.next().expect("a run has an operand");
    let links = parts.map(|operand| Link { operator, span: operand.span, operand }).collect_vec();
    match links.last().map(|last| first.span.to(last.span)) {
        Some(span) => node(Syntax::Chain(first.into(), links), span),
        None => first,
    }
}

/// In `x = 2 or x = -2`, each `=` binds tighter than the word.
fn with_equations_joined(argument: &mut Node) {
    fn has_junction(node: &Node) -> bool {
        if let Syntax::Equation(left, right) = &node.kind {
            has_junction(left) || has_junction(right)
        } else {
            is_junction(node)
        }
    }
    if matches!(argument.kind, Syntax::Equation(..)) && has_junction(argument) {
        let mut run = Vec::new();
        flatten(taken(argument), Operator::Or, &mut run);
        *argument = regrouped(run, &[Operator::Or, Operator::And, Operator::Compare(Comparison::Equal)]);
    }
}

/// Equations side by side are a system, and names its unknowns. Inequalities after an equation restrict it.
fn with_system(builtin: &Builtin, arguments: &mut Vec<Node>, span: Span) {
    let is_equation = |argument: &Node| matches!(argument.kind, Syntax::Equation(..)) && !is_range(argument);
    let is_plain = |argument: &Node| builtin.option_in(argument).is_none();
    let later = arguments.iter().skip(1).filter(|argument| is_plain(argument)).collect_vec();
    let is_word = |left: &Node| left.as_name().is_some_and(|name| name.len() > 3);
    let is_option_misspelled = |argument: &&Node| matches!(&argument.kind, Syntax::Equation(left, _) if is_word(left));
    if later.iter().any(is_option_misspelled)
        || later.len() < 2 && !later.iter().any(|argument| is_equation(argument) || is_condition(argument))
    {
        return;
    }
    let is_inequality = is_condition(&arguments[0]);
    let [mut problem, mut unknowns, mut restrictions, mut options] = [const { Vec::new() }; 4];
    for (index, argument) in std::mem::take(arguments).into_iter().enumerate() {
        let group = match () {
            _ if !is_plain(&argument) => &mut options,
            _ if index == 0 || is_equation(&argument) || is_inequality && is_condition(&argument) => &mut problem,
            _ if is_condition(&argument) => &mut restrictions,
            _ if argument.as_name().is_some() || is_range(&argument) || matches!(argument.kind, Syntax::List(_)) => {
                &mut unknowns
            }
            _ => &mut problem,
        };
        group.push(argument);
    }
    arguments.extend(
        [problem, unknowns].into_iter().filter(|group| !group.is_empty()).map(|group| one_or_list(group, span)),
    );
    arguments.extend((!restrictions.is_empty()).then(|| option("where", one_or_list(restrictions, span))));
    arguments.extend(options);
}

impl Resolver<'_> {
    /// Each form that is rewritten here has no other meaning.
    pub(super) fn in_full_form(&mut self, call: &mut Node) {
        let span = call.span;
        let Syntax::Call(callee, arguments) = &mut call.kind else { return };
        if self.frames.find(callee.name).slot().is_some() {
            return;
        }
        let base = callee.strip_prefix("log_").and_then(|digits| digits.parse::<i64>().ok());
        if let Some(base) = base.filter(|_| arguments.len() == 1 && self.has_no_meaning(callee.name)) {
            *callee = Name::new("log").into();
            arguments.push(node(Syntax::Word(base), span));
        }
        let Some(builtin) = self.top_level.builtin(callee.name).filter(|_| !arguments.is_empty()) else { return };
        if matches!(builtin.name, "verify" | "solve") {
            arguments
                .iter_mut()
                .filter(|argument| builtin.option_in(argument).is_none())
                .for_each(with_equations_joined);
        }
        match builtin.name {
            "sum" | "product" | "integrate" | "nintegrate" | "integral" => with_ranges(*callee, builtin, arguments),
            "limit" => {
                with_point(builtin, arguments);
                with_side(arguments);
            }
            "plot" => with_window(arguments),
            "solve" => with_system(builtin, arguments, span),
            "dsolve" | "rsolve" => self.with_conditions(builtin, arguments, span),
            _ => {}
        }
    }
}

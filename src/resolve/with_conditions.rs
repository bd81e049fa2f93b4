//! `dsolve` and `rsolve` as people type them: conditions beside the equations, no unknown or variable named, and
//! Leibniz's `dy/dx`.

use super::Resolver;
use super::usual_calls::node;
use super::usual_calls::one_or_list;
use super::usual_calls::option;
use super::usual_calls::taken;
use crate::algebra::collecting::Collect;
use crate::builtins::entry::Builtin;
use crate::builtins::entry::CONDITIONS;
use crate::syntax::Span;
use crate::syntax::ast::Name;
use crate::syntax::ast::Node;
use crate::syntax::ast::Operator;
use crate::syntax::ast::Syntax;
use crate::syntax::resolved::Reference;

fn is_power(node: &Node) -> Option<(Reference, usize)> {
    match (&node.kind, node.chain(Operator::Power)) {
        (Syntax::Name(name), _) => Some((*name, 1)),
        (Syntax::Monomial { name: Some(name), exponent, coefficient }, _) if *coefficient == 1.into() => {
            Some((*name, *exponent as usize))
        }
        (_, Some((base, links))) if let Syntax::Number(count) = &links[0].operand.kind => {
            Some((base.as_name()?, usize::try_from(count.as_i64()?).ok().filter(|&count| count < 10)?))
        }
        _ => None,
    }
}

fn primed(y: Name, order: usize, span: Span) -> Node {
    (0..order).fold(node(Syntax::Name(y.into()), span), |inner, _| node(Syntax::Prime(inner.into()), span))
}

/// The name, the order and the argument of `y(a)` or `y''(a)`.
fn as_value_of(node: &Node) -> Option<(Name, usize, &Node)> {
    match &node.kind {
        Syntax::Call(name, arguments) if let [argument] = &arguments[..] => Some((name.name, 0, argument)),
        Syntax::PrimeCall(derivative, argument) => {
            Some((derivative.unprimed().0.as_name()?.name, derivative.unprimed().1, argument))
        }
        _ => None,
    }
}

fn visit(node: &mut Node, look: &mut dyn FnMut(&Node)) {
    look(node);
    node.for_each_child(&mut |child| visit(child, look));
}

fn mentioned(node: &mut Node) -> Vec<Name> {
    let mut names = Vec::new();
    super::gather_names(node, true, &mut names);
    names
}

fn note(names: &mut Vec<Name>, name: Name) {
    if !names.contains(&name) {
        names.push(name);
    }
}

impl Resolver<'_> {
    /// Turns each `dy/dx`, `d2y/dx2` and `d^2y/dx^2` into primes, and notes its variable.
    fn without_leibniz(&mut self, whole: &mut Node, variable: &mut Option<Name>) {
        whole.for_each_child(&mut |child| self.without_leibniz(child, variable));
        let Syntax::Chain(first, links) = &mut whole.kind else { return };
        for place in (0..links.len()).rev().filter(|&place| links[place].operator == Operator::Divide).collect_vec() {
            let operand = |index: usize| if index == 0 { &**first } else { &links[index - 1].operand };
            let Some(((below, power), above)) = is_power(&links[place].operand).zip(operand(place).as_name()) else {
                continue;
            };
            let Some(x) = below
                .strip_prefix('d')
                .filter(|_| self.has_no_meaning(below.name) && !self.top_level.is_symbol(&below))
            else {
                continue;
            };
            let has_own_d = place > 0
                && is_power(operand(place - 1)).is_some_and(|(d, count)| &*d == "d" && count == power && count > 1);
            let (y, x, order) = match above.strip_prefix('d') {
                _ if has_own_d => (&*above, x, power),
                Some(y) if let Some(y) = y.strip_prefix('2') => (y, x.trim_end_matches('2'), 2),
                Some(y) if !y.is_empty() && power == 1 => (y, x, 1),
                _ => continue,
            };
            *variable = Some(Name::new(x));
            let start = place - usize::from(has_own_d);
            let derivative = primed(Name::new(y), order, operand(start).span.to(links[place].operand.span));
            links.drain(start..=place);
            *(if start == 0 { &mut **first } else { &mut links[start - 1].operand }) = derivative;
            break;
        }
        if links.is_empty() {
            *whole = taken(first);
        }
    }

    /// The names without a value that carry primes, or for a recurrence that are called; and the names in those calls.
    fn unknowns_in(&mut self, equations: &mut [Node], is_recurrence: bool) -> [Vec<Name>; 2] {
        let [mut unknowns, mut variables] = [Vec::new(), Vec::new()];
        for equation in equations {
            visit(equation, &mut |part| match (&part.kind, as_value_of(part)) {
                (Syntax::Prime(_), _) if let Some(y) = part.unprimed().0.as_name() => note(&mut unknowns, y.name),
                (_, Some((y, order, argument)))
                    if order > 0 || is_recurrence && self.top_level.builtin(y).is_none() =>
                {
                    let name = match &argument.kind {
                        Syntax::Chain(first, _) if is_recurrence => &**first,
                        _ => argument,
                    };
                    if let Some((x, _)) = is_power(name).filter(|(x, _)| x.name != y) {
                        note(&mut unknowns, y);
                        note(&mut variables, x.name);
                    }
                }
                _ => {}
            });
        }
        unknowns.retain(|&y| !self.top_level.has_value(y) || &*y == "y");
        [unknowns, variables]
    }

    pub(super) fn with_conditions(&mut self, builtin: &Builtin, arguments: &mut Vec<Node>, span: Span) {
        let is_recurrence = builtin.name == "rsolve";
        let mut variable = None;
        if !is_recurrence {
            arguments.iter_mut().for_each(|argument| self.without_leibniz(argument, &mut variable));
        }
        let is_statement =
            |argument: &Node| matches!(argument.kind, Syntax::Equation(..)) && builtin.option_in(argument).is_none();
        let has_statements =
            |argument: &Node| matches!(&argument.kind, Syntax::List(items) if items.iter().any(is_statement));
        let later = arguments.iter().skip(1).filter(|argument| builtin.option_in(argument).is_none()).collect_vec();
        let is_list_of_one_unknown =
            has_statements(&arguments[0]) && later.first().is_some_and(|y| y.as_name().is_some());
        let is_full = later.len() == 2
            && !later
                .iter()
                .any(|argument| is_statement(argument) || has_statements(argument) || as_value_of(argument).is_some());
        if is_full && !has_statements(&arguments[0]) {
            return;
        }
        let was_list = matches!(arguments[0].kind, Syntax::List(_));
        let [mut statements, mut names, mut options] = [const { Vec::new() }; 3];
        for (index, argument) in std::mem::take(arguments).into_iter().enumerate() {
            match argument.kind {
                _ if builtin.option_in(&argument).is_some() => options.push(argument),
                Syntax::List(items) if index == 0 || items.iter().any(is_statement) => statements.extend(items),
                _ if index == 0 || is_statement(&argument) => statements.push(argument),
                _ => names.push(argument),
            }
        }
        // The unknown may be given as `y(x)`.
        if let Some((y, 0, x)) = names.first().and_then(as_value_of) {
            variable = x.as_name().map(|x| x.name);
            names[0] = primed(y, 0, names[0].span);
        }
        let variable = names.get(1).and_then(Node::as_name).map(|x| x.name).or(variable);
        let is_condition = |statement: &Node| {
            let Syntax::Equation(left, right) = &statement.kind else { return false };
            let is_variable =
                |name: Reference| variable.map_or(["x", "t"].contains(&&*name) || is_recurrence, |x| x == name.name);
            let is_of_unknown =
                |(y, _, at): (Name, usize, &Node)| self.top_level.builtin(y).is_none() && !at.has_name(&is_variable);
            as_value_of(left).is_some_and(is_of_unknown)
                && !(is_recurrence && variable.is_some() && right.has_name(&is_variable))
        };
        let (mut conditions, mut equations): (Vec<Node>, Vec<Node>) = statements.into_iter().partition(is_condition);
        let [mut unknowns, arguments_seen] = self.unknowns_in(&mut equations, is_recurrence);
        let subject = |condition: &Node| {
            if let Syntax::Equation(left, _) = &condition.kind { as_value_of(left).map(|(y, ..)| y) } else { None }
        };
        if let Some(given) = names.first() {
            unknowns = super::binders::names_in(given).unwrap_or_default();
        } else if unknowns.is_empty() {
            conditions.iter().filter_map(subject).for_each(|y| note(&mut unknowns, y));
        }
        let all = equations.iter_mut().flat_map(mentioned).collect_vec();
        let [x, t] = ["x", "t"].map(Name::new);
        let usual = [x, t].into_iter().filter(|name| all.contains(name) && !unknowns.contains(name)).collect_vec();
        let guessed = match (&arguments_seen[..], &usual[..]) {
            ([only], _) | (_, [only]) => Some(*only),
            (_, []) => Some(if unknowns.contains(&x) { t } else { x }),
            _ => None,
        };
        if names.is_empty() && !unknowns.is_empty() {
            names.push(one_or_list(unknowns.iter().map(|&y| primed(y, 0, span)).collect_vec(), span));
        }
        if names.len() == 1 {
            names.extend(variable.or(guessed).map(|x| primed(x, 0, span)));
        }
        let mut data = Vec::new();
        for mut condition in std::mem::take(&mut conditions) {
            let place = subject(&condition).and_then(|y| unknowns.iter().position(|&other| other == y));
            let (Some(place), Syntax::Equation(left, value)) = (place, &mut condition.kind) else {
                equations.push(condition);
                continue;
            };
            let order = as_value_of(left).map_or(0, |(_, order, _)| order);
            let at = match &mut left.kind {
                Syntax::Call(_, arguments) => arguments.remove(0),
                Syntax::PrimeCall(_, argument) => taken(argument),
                _ => unreachable!("a condition starts with a call"),
            };
            let counts = [place, order].map(|count| node(Syntax::Word(count as i64), span));
            data.push(node(Syntax::List(counts.into_iter().chain([at, taken(value)]).collect_vec()), condition.span));
        }
        let stays_list = was_list && is_full && data.is_empty() && !is_list_of_one_unknown;
        arguments.push(if stays_list { node(Syntax::List(equations), span) } else { one_or_list(equations, span) });
        arguments.extend(names.into_iter().chain(options));
        let whole = data.iter().map(|datum| datum.span).reduce(Span::to);
        arguments.extend(whole.map(|whole| option(CONDITIONS, node(Syntax::List(data), whole))));
    }
}

//! Calls: which are products, and which bind a name or keep a comparison open. The table of built-ins says which do.

use super::{Resolver, is_load, wrap};
use crate::algebra::collecting::Collect;
use crate::builtins::calculus::elementary;
use crate::builtins::entry::{Binder, Builtin, Takes};
use crate::syntax::ast::{Name, Node, Operator, Syntax};
use crate::syntax::resolved::{Binding, Binds, BoundName, Outside, Reference, Role};

/// Whether arithmetic or an elementary function in the node works on the value of the name.
pub fn computes_with(node: &Node, name: Name) -> bool {
    let uses = |part: &Node| part.as_name().is_some_and(|other| other.name == name) || computes_with(part, name);
    match &node.kind {
        Syntax::Monomial { name: other, .. } => other.is_some_and(|other| other.name == name),
        Syntax::Group(inner) => computes_with(inner, name),
        Syntax::Negate(inner) | Syntax::Root(inner) | Syntax::Factorial(inner) => uses(inner),
        Syntax::Call(function, arguments) if function.name == name => arguments.iter().any(|u| computes_with(u, name)),
        Syntax::Call(function, arguments) => elementary::is_called(function) && arguments.iter().any(uses),
        Syntax::Chain(first, links) if links[0].operator.is_arithmetic() => {
            uses(first) || links.iter().any(|link| uses(&link.operand))
        }
        _ => false,
    }
}

/// Whether the variable is a factor or a term of the resolved node, perhaps under a fixed power.
fn is_factor(node: &Node, variable: Reference) -> bool {
    match &node.kind {
        Syntax::Name(name) | Syntax::Monomial { name: Some(name), .. } => *name == variable,
        Syntax::Group(inner) | Syntax::Negate(inner) => is_factor(inner, variable),
        Syntax::Chain(base, links) if links[0].operator == Operator::Power => {
            matches!(links[0].operand.kind, Syntax::Word(_)) && is_factor(base, variable)
        }
        Syntax::Chain(first, links) => {
            is_factor(first, variable) || links.iter().any(|link| is_factor(&link.operand, variable))
        }
        _ => false,
    }
}

/// Whether the resolved node holds a call `f(variable)` of one of the user's functions.
fn is_passed(node: &mut Node, variable: Reference) -> bool {
    super::any_node(node, &|part| match &part.kind {
        Syntax::Call(name, arguments) if let [argument] = &arguments[..] => {
            argument.as_name() == Some(variable) && crate::builtins::find(name).is_none()
        }
        _ => false,
    })
}

/// Marks the comparisons that a resolved argument is made of.
fn keep_open(node: &mut Node) {
    match &mut node.kind {
        Syntax::List(items) => items.iter_mut().for_each(keep_open),
        Syntax::Group(inner) | Syntax::Comprehension(inner, _) => keep_open(inner),
        Syntax::Chain(_, links)
            if !matches!(links[0].operator, Operator::Compare(_) | Operator::And | Operator::Or) => {}
        Syntax::Chain(..) | Syntax::Not(_) => wrap(node, |inner| Syntax::Open(Box::new(inner))),
        _ => {}
    }
}

/// The names in `y` or in `[y, z]`.
pub(super) fn names_in(node: &Node) -> Option<Vec<Name>> {
    match &node.kind {
        Syntax::List(items) => items.iter().map(|item| Some(item.as_name()?.name)).collect_some(),
        _ => Some(vec![node.as_name()?.name]),
    }
}

/// A binding, while its call is still in the tree.
struct Plan {
    kind: Binds,
    variables: Vec<BoundName>,
    scope: Vec<usize>,
    outside: Vec<Outside>,
}

impl Plan {
    fn wrap(self, node: &mut Node) {
        let Plan { kind, variables, scope, outside } = self;
        wrap(node, |call| Syntax::Binding(Box::new(Binding { kind, call, variables, scope, outside })));
    }
}

impl Resolver<'_> {
    pub(super) fn call(&mut self, node: &mut Node) {
        self.in_full_form(node);
        let loads = is_load(node);
        let Syntax::Call(callee, arguments) = &mut node.kind else { return };
        let reference = self.frames.find(callee.name);
        let is_product = match (reference.role(), &arguments[..]) {
            (Some(Role::Bound), [_]) => true,
            (Some(role), [argument]) if role.is_given() => computes_with(argument, callee.name),
            _ => false,
        };
        *callee = if reference.slot().is_some() { self.frames.read(callee.name) } else { reference };
        if is_product {
            self.node(&mut arguments[0]);
            node.kind = Syntax::Factor(reference, Box::new(arguments.remove(0)));
            return;
        }
        let may_be_builtin = matches!(reference.role(), None | Some(Role::Local));
        let Some(builtin) = self.top_level.builtin(callee.name).filter(|_| may_be_builtin) else {
            return arguments.iter_mut().for_each(|argument| self.node(argument));
        };
        if let Some(plan) = self.arguments(builtin, arguments) {
            plan.wrap(node);
        }
        if loads {
            wrap(node, |call| Syntax::Loading(Box::new(call), self.frames.visible()));
        }
    }

    fn arguments(&mut self, builtin: &Builtin, arguments: &mut [Node]) -> Option<Plan> {
        let positions = (0..arguments.len()).filter(|&i| builtin.option_in(&arguments[i]).is_none()).collect_vec();
        let binder = builtin.binders.iter().find(|binder| binder.counts.contains(&positions.len()));
        let plan = match binder {
            Some(binder) if binder.kind != Binds::Point => self.bind(binder, arguments, &positions),
            _ => None,
        };
        let plan = plan.or_else(|| self.unbound_arguments(builtin, binder, arguments, &positions));
        for (index, &position) in positions.iter().enumerate() {
            if builtin.reads_conditions && (index == 0 || builtin.takes(index) == builtin.takes(0)) {
                keep_open(&mut arguments[position]);
            }
        }
        plan
    }

    /// An argument that names a symbol, as `x` or in `x = a`, does not use the value of that name.
    fn symbol_argument(&mut self, node: &mut Node) -> Option<Reference> {
        match &mut node.kind {
            Syntax::Name(name) => {
                *name = self.frames.find(name.name);
                if self.is_free(*name) {
                    self.spellings.note_name(name.name, self.top_level);
                }
                Some(*name)
            }
            Syntax::Equation(left, right) => {
                self.node(right);
                self.symbol_argument(left)
            }
            _ => {
                self.node(node);
                None
            }
        }
    }

    fn unbound_arguments(
        &mut self,
        builtin: &Builtin,
        binder: Option<&Binder>,
        arguments: &mut [Node],
        positions: &[usize],
    ) -> Option<Plan> {
        let scope = self.frames.open_scope();
        if builtin.takes(0) == Takes::Recurrence
            && let Some(name) = positions.get(1).and_then(|&position| arguments[position].as_name())
        {
            self.frames.declare(name.name, Role::Sequence);
        }
        let mut subjects = Vec::new();
        for (position, argument) in arguments.iter_mut().enumerate() {
            let index = positions.iter().position(|&other| other == position);
            let start = self.frames.mark();
            match index.map(|index| builtin.takes(index)) {
                Some(Takes::Symbol | Takes::Binding) => {
                    // In `degree(P, x)` the text shows that P is a formula in x.
                    if let Some(symbol) = self.symbol_argument(argument).filter(|symbol| !subjects.contains(symbol)) {
                        subjects.iter().for_each(|&subject| self.frames.note_formula(subject, symbol.name));
                    }
                }
                Some(Takes::Name) if argument.as_name().is_some() => {}
                None if let Syntax::Equation(_, value) = &mut argument.kind => self.node(value),
                _ => self.node(argument),
            }
            if index == Some(0) && builtin.has_a_variable() {
                subjects = self.frames.reads_since(start);
            }
        }
        self.frames.close_scope(scope);
        if binder?.kind != Binds::Point {
            return None;
        }
        if let &[only] = positions {
            return self.at_unnamed_point(&mut arguments[only], &subjects);
        }
        let named = positions[1..].iter().filter_map(|&position| {
            let name = arguments[position].as_name().filter(|name| name.slot().is_some())?;
            let is_mentioned = subjects.contains(&name);
            Some(BoundName { outer: name, inner: name, position: Some(position), is_mentioned })
        });
        self.at_point(named.collect_vec(), &subjects, &arguments[positions[0]])
    }

    fn outside(&self, reads: &[Reference], variables: &[BoundName], body: &Node) -> Vec<Outside> {
        let is_other = |read: &&Reference| read.slot().is_some() && variables.iter().all(|bound| bound.inner != **read);
        let described = |&reference: &Reference| {
            let shields =
                |bound: &BoundName| bound.is_mentioned && self.frames.is_foreign_to(reference, bound.inner.name);
            Outside { reference, is_shielded: variables.iter().any(shields), is_factor: is_factor(body, reference) }
        };
        reads.iter().filter(is_other).map(described).collect_vec()
    }

    fn at_point(&self, variables: Vec<BoundName>, reads: &[Reference], body: &Node) -> Option<Plan> {
        if variables.is_empty() {
            return None;
        }
        let outside = self.outside(reads, &variables, body);
        Some(Plan { kind: Binds::Point, variables, scope: Vec::new(), outside })
    }

    /// In `diff(f(u))` and `(x^3)'` the variable is the parameter that is passed on, or that has a variable's name.
    fn at_unnamed_point(&self, operand: &mut Node, reads: &[Reference]) -> Option<Plan> {
        if operand.core().as_name().is_some() {
            return None;
        }
        let mut is_variable = |read: &&Reference| {
            read.role().is_some_and(Role::is_given) && (super::is_usual_variable(read) || is_passed(operand, **read))
        };
        let [&name] = reads.iter().filter(&mut is_variable).collect_vec()[..] else { return None };
        self.at_point(vec![BoundName { outer: name, inner: name, position: None, is_mentioned: true }], reads, operand)
    }

    pub(super) fn primes(&mut self, node: &mut Node) {
        let start = self.frames.mark();
        let operand = node.unprimed_mut();
        self.node(operand);
        let reads = self.frames.reads_since(start);
        match self.at_unnamed_point(operand, &reads) {
            Some(plan) => plan.wrap(node),
            // Its one symbol is likely to be the one that a binder around it names.
            None => {
                let bound = self.frames.visible().into_iter().filter(|known| known.role() == Some(Role::Bound));
                for variable in bound.filter(|variable| !reads.contains(variable)) {
                    reads.iter().for_each(|&subject| self.frames.note_formula(subject, variable.name));
                }
            }
        }
    }

    /// Resolves a call that makes new variables. `None`, with nothing resolved, unless a name stands in their place.
    fn bind(&mut self, binder: &Binder, arguments: &mut [Node], positions: &[usize]) -> Option<Plan> {
        let position = positions[binder.variable];
        let (names, role) = match binder.kind {
            Binds::Unknowns => (names_in(&arguments[position])?, Role::Unknown),
            _ => (vec![arguments[position].as_name()?.name], Role::Bound),
        };
        let scope = binder.scope.iter().map(|&index| positions[index]).collect_vec();

        let start = self.frames.mark();
        for (other, argument) in arguments.iter_mut().enumerate().filter(|(i, _)| *i != position && !scope.contains(i))
        {
            if argument.as_name().is_some_and(|name| &*name == "e" && !self.top_level.has_value(name.name)) {
                self.spellings.note_bound_e();
            }
            match &mut argument.kind {
                Syntax::Equation(_, value) if !positions.contains(&other) => self.node(value),
                _ => self.node(argument),
            }
        }
        let in_bounds = self.frames.reads_since(start);

        let outer = names.iter().map(|&name| self.frames.find(name)).collect_vec();
        let opened = self.frames.open_scope();
        let inner = names.iter().map(|&name| self.frames.declare(name, role)).collect_vec();
        let start = self.frames.mark();
        scope.iter().for_each(|&index| self.node(&mut arguments[index]));
        let reads = self.frames.reads_since(start);
        self.node(&mut arguments[position]);
        self.frames.close_scope(opened);

        // In `integrate(x*P, x, 0, x)` the free x of the bound shows that P is a formula in it.
        for free in outer.iter().filter(|name| name.slot().is_none() && in_bounds.contains(name)) {
            reads.iter().for_each(|&subject| self.frames.note_formula(subject, free.name));
        }
        let bound =
            |(outer, inner)| BoundName { outer, inner, position: Some(position), is_mentioned: reads.contains(&inner) };
        let variables = outer.into_iter().zip(inner).map(bound).collect_vec();
        names.iter().for_each(|&name| self.spellings.note_bound(name));
        let outside = self.outside(&reads, &variables, &arguments[scope[scope.len() - 1]]);
        Some(Plan { kind: binder.kind, variables, scope, outside })
    }
}

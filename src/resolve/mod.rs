//! Decides from the text of a statement what each of its names is, once, before it runs.
//!
//! A name is a slot of the frame if it is a parameter, the variable of a loop, bound by a call such as `sum`, assigned
//! to inside a function, or captured from the function around. Any other name belongs to the top level.

mod binders;
mod frames;
pub mod misreadings;
mod spellings;
mod usual_calls;
mod with_conditions;

use crate::algebra::budget;
use crate::builtins::entry::Builtin;
use crate::syntax::Source;
use crate::syntax::ast::{Definition, Iteration, Meaning, Name, Node, Operator, Syntax, Target};
use crate::syntax::resolved::{Layout, Reference, Role};
pub use binders::computes_with;
use frames::Frames;
use misreadings::Misreading;
use spellings::Spellings;
pub use spellings::comment_as_divisor;
use std::sync::Arc;

/// What the session has defined so far.
pub trait TopLevel {
    fn has_value(&self, name: Name) -> bool;

    /// The built-in function that a call of this name would run just now.
    fn builtin(&self, name: Name) -> Option<&'static Builtin>;

    /// Whether it would be a symbol if it had no value.
    fn is_symbol(&self, name: &str) -> bool;

    /// Whether `symbols` or `functions` has named it.
    fn is_declared(&self, name: &str) -> bool;

    /// Whether an earlier statement has used it as a symbol.
    fn was_symbol(&self, name: Name) -> bool;
}

/// The top level as a stored value sees it.
struct OnlySymbols;

impl TopLevel for OnlySymbols {
    fn has_value(&self, _: Name) -> bool {
        false
    }

    fn builtin(&self, name: Name) -> Option<&'static Builtin> {
        crate::builtins::find(&name)
    }

    fn is_symbol(&self, _: &str) -> bool {
        true
    }

    fn is_declared(&self, _: &str) -> bool {
        true
    }

    fn was_symbol(&self, _: Name) -> bool {
        false
    }
}

/// What the interpreter needs beside the resolved tree.
pub struct Resolution {
    pub frame_size: usize,
    /// The variables around the statement, and then the local ones that it makes. They have the first slots.
    pub locals: Vec<Reference>,
    /// The names that it uses as symbols.
    pub symbols: Vec<Name>,
    pub misreadings: Vec<Misreading>,
}

/// Where a statement runs: at the top level, or where a function or a loop loads it.
#[derive(Default)]
pub struct Surroundings<'a> {
    pub locals: &'a [Reference],
    pub is_in_function: bool,
}

struct Resolver<'a> {
    top_level: &'a dyn TopLevel,
    source: &'a Source,
    frames: Frames,
    spellings: Spellings,
    /// Whether the statement takes the derivative of a known expression with `'`. Then `x'` is 1.
    differentiates: bool,
}

/// Resolves a statement in place.
pub fn statement(node: &mut Node, around: Surroundings, source: &Source, top_level: &dyn TopLevel) -> Resolution {
    let mut frames = Frames::new(around.is_in_function);
    for local in around.locals {
        frames.declare(local.name, local.role().unwrap_or(Role::Local));
    }
    let mut resolver = Resolver { top_level, source, frames, spellings: Spellings::default(), differentiates: false };
    if around.is_in_function {
        resolver.declare_locals(node);
    }
    let locals = resolver.frames.all();
    resolver.differentiates = resolver.differentiates(node);
    if matches!(node.kind, Syntax::Equation(..)) {
        resolver.spellings.note(Misreading::LoneEquation);
    }
    resolver.node(node);
    let (symbols, misreadings) = resolver.spellings.finish(top_level);
    Resolution { frame_size: resolver.frames.size(), locals, symbols, misreadings }
}

/// Puts a node inside another, which takes its span.
fn wrap(node: &mut Node, wrapper: impl FnOnce(Node) -> Syntax) {
    let inner = Node { kind: std::mem::replace(&mut node.kind, Syntax::Word(0)), span: node.span };
    node.kind = wrapper(inner);
}

/// Whether the node or one below it passes the test.
fn any_node(node: &mut Node, test: &dyn Fn(&Node) -> bool) -> bool {
    let mut is_found = test(node);
    node.for_each_child(&mut |child| is_found = is_found || any_node(child, test));
    is_found
}

/// The names that a body assigns to, and with `with_all` also those that it reads.
fn gather_names(node: &mut Node, with_all: bool, found: &mut Vec<Name>) {
    match &mut node.kind {
        Syntax::Assign(target, _) | Syntax::Update(target, ..) => {
            target.for_each_name(&mut |name, _| found.push(name.name))
        }
        Syntax::Define(definition) => found.extend(definition.name),
        Syntax::Worded(statement) if let Meaning::Global(names) = &statement.meaning => {
            found.extend(names.iter().map(|name| name.name))
        }
        Syntax::Name(name) | Syntax::Call(name, _) | Syntax::Monomial { name: Some(name), .. } if with_all => {
            found.push(name.name)
        }
        _ => {}
    }
    node.for_each_child(&mut |child| gather_names(child, with_all, found));
}

fn is_load(node: &Node) -> bool {
    matches!(&node.kind, Syntax::Call(name, _) if &**name == "load")
}

impl Resolver<'_> {
    /// A script that the body loads may assign to any of its names.
    fn declare_locals(&mut self, body: &mut Node) {
        let mut names = Vec::new();
        let loads = any_node(body, &is_load);
        gather_names(body, loads, &mut names);
        names.into_iter().for_each(|name| self.frames.declare_local(name));
    }

    fn differentiates(&self, statement: &mut Node) -> bool {
        any_node(statement, &|node| {
            let known = |primed: &Node| primed.as_name().is_some_and(|name| self.top_level.has_value(name.name));
            matches!(node.kind, Syntax::Prime(_)) && node.primed_name().is_none_or(known)
        })
    }

    /// Resolves a name whose value is used.
    fn read(&mut self, reference: &mut Reference) {
        *reference = self.frames.read(reference.name);
        if self.is_free(*reference) {
            self.spellings.note_name(reference.name, self.top_level);
        }
    }

    /// Whether it is a name of the top level that has no value now.
    fn is_free(&self, reference: Reference) -> bool {
        reference.slot().is_none() && !self.top_level.has_value(reference.name)
    }

    fn node(&mut self, node: &mut Node) {
        budget::check();
        self.inspect(node);
        match &mut node.kind {
            Syntax::Number(number) if let Some(word) = number.as_i64() => node.kind = Syntax::Word(word),
            Syntax::Name(name) | Syntax::Monomial { name: Some(name), .. } => self.read(name),
            Syntax::Call(..) => self.call(node),
            Syntax::Prime(_) => self.primes(node),
            Syntax::PrimeCall(derivative, argument) => {
                self.node(derivative.unprimed_mut());
                self.node(argument);
            }
            Syntax::Chain(first, links) if links[0].operator.is_arithmetic() => {
                let is_exponential =
                    links[0].operator == Operator::Power && self.is_base_of_exponential(first, &links[0]);
                if !is_exponential {
                    self.operand(first);
                }
                links.iter_mut().for_each(|link| self.operand(&mut link.operand));
            }
            Syntax::Negate(_) | Syntax::Equation(..) => node.for_each_child(&mut |child| self.operand(child)),
            Syntax::Assign(target, source) | Syntax::Update(target, _, source) => {
                let start = self.frames.mark();
                self.node(source);
                self.target(target, start);
            }
            Syntax::For(iteration, body) => self.iterate(std::slice::from_mut(iteration), body),
            Syntax::Comprehension(item, iterations) => self.iterate(iterations, item),
            Syntax::Define(definition) | Syntax::Lambda(definition) => {
                self.function(Arc::get_mut(definition).expect("a tree is resolved before it is shared"))
            }
            Syntax::Stored(value, frame_size) => {
                *frame_size = statement(value, Surroundings::default(), self.source, &OnlySymbols).frame_size
            }
            Syntax::Worded(statement) => {
                statement.word = self.frames.find(statement.word.name);
                match &mut statement.meaning {
                    Meaning::Return(value) => self.node(value),
                    Meaning::Global(names) => names.iter_mut().for_each(|name| *name = self.frames.find(name.name)),
                    Meaning::Help(_) => {}
                }
                statement.locals = self.frames.visible();
            }
            _ => node.for_each_child(&mut |child| self.node(child)),
        }
    }

    /// An operand of arithmetic, or a side of an equation. Only there is `x'` the derivative of an unknown.
    fn operand(&mut self, node: &mut Node) {
        self.node(node);
        let is_of_x =
            node.primed_name().and_then(Node::as_name).is_some_and(|name| &*name == "x" && self.is_free(name));
        if is_of_x && !self.differentiates {
            wrap(node, |primes| Syntax::Dependent(Box::new(primes)));
        }
    }

    /// The names get values made of all that was read since `start`.
    fn target(&mut self, target: &mut Target, start: usize) {
        target.for_each_name(&mut |name, indices| {
            *name = self.frames.find(name.name);
            self.frames.note_sources(*name, start);
            indices.iter_mut().for_each(|index| self.node(index));
        });
    }

    /// The variables of a loop exist only inside it.
    fn iterate(&mut self, iterations: &mut [Iteration], body: &mut Node) {
        let scope = self.frames.open_scope();
        for iteration in iterations {
            let start = self.frames.mark();
            self.node(&mut iteration.items);
            iteration.target.for_each_name(&mut |name, _| _ = self.frames.declare(name.name, Role::Item));
            self.target(&mut iteration.target, start);
            iteration.filter.iter_mut().for_each(|filter| self.node(filter));
        }
        self.node(body);
        self.frames.close_scope(scope);
    }

    fn function(&mut self, definition: &mut Definition) {
        let is_inner = self.frames.is_in_function();
        definition.target = definition.name.filter(|_| !definition.is_lambda).map(|name| self.frames.find(name));
        self.frames.enter_function(&definition.parameters);
        let own_name = definition.name.filter(|name| is_inner && !definition.parameters.contains(name));
        let own_slot = own_name.and_then(|name| {
            self.frames.declare_local(name);
            self.frames.slot_of(name)
        });
        self.declare_locals(&mut definition.body);
        let differentiates = self.differentiates(&mut definition.body);
        let outer = std::mem::replace(&mut self.differentiates, differentiates);
        self.node(&mut definition.body);
        self.differentiates = outer;
        let (size, captures) = self.frames.leave_function();
        definition.layout = Layout { size, captures, is_inner, own_slot };
    }
}

/// Whether books use the name for the variable of a function, and hardly ever for a polynomial or a count.
pub fn is_usual_variable(name: &str) -> bool {
    matches!(name, "x" | "y" | "z" | "t" | "theta" | "θ")
}

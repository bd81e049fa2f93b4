//! The syntax tree. Sums and products are flat. The last few kinds of node are made only by the resolver.

use super::Span;
pub use super::name::Name;
use super::resolved::{Binding, Layout, Reference};
use crate::algebra::integer::Int;
use crate::symbolic::scalar::{Expr, Vector};
use std::sync::Arc;

#[derive(Debug)]
pub struct Node {
    pub kind: Syntax,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Juxtapose,
    Divide,
    Remainder,
    Power,
    Range,
    Modulo,
    Compare(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
}

/// An operator, where it stands, and its right operand.
#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub span: Span,
    pub operand: Node,
}

#[derive(Debug)]
pub enum Syntax {
    Number(Box<Expr>),
    /// `coefficient*name^exponent`, as the scanner found it in a sum; the name is one letter, if there is one.
    Monomial {
        coefficient: Int,
        name: Option<Reference>,
        exponent: u32,
    },
    Text(String),
    Name(Reference),
    /// Also a product, when the name turns out to be no function.
    Call(Reference, Vec<Node>),
    Group(Box<Node>),
    /// `(a, b)`, which has a meaning only after a function.
    Tuple(Vec<Node>),
    List(Vec<Node>),
    /// A list of nothing but integers.
    Integers(Arc<Vector>),
    Comprehension(Box<Node>, Vec<Iteration>),
    Index(Box<Node>, Vec<Node>),
    Factorial(Box<Node>),
    Prime(Box<Node>),
    /// `y''(x)`: a derivative and its argument, or else a product.
    PrimeCall(Box<Node>, Box<Node>),
    /// `sin^2(x)`: the power, and the argument of its base.
    PowerCall(Box<Node>, Box<Node>),
    Root(Box<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    /// Operators of one precedence. A power has one link; its right operand holds the rest.
    Chain(Box<Node>, Vec<Link>),
    Equation(Box<Node>, Box<Node>),
    If(Box<Node>, Box<Node>, Option<Box<Node>>),
    Block(Vec<Node>),
    For(Box<Iteration>, Box<Node>),
    While(Box<Node>, Box<Node>),
    Assign(Box<Target>, Box<Node>),
    /// `s += E` and its kin.
    Update(Box<Target>, Operator, Box<Node>),
    Define(Arc<Definition>),
    Lambda(Arc<Definition>),
    /// A statement that starts with a word of the language, which the user may have given a value.
    Worded(Box<Worded>),
    /// `@(...)`: a value as a workspace holds it, which no name of the user's can change. With the size of its frame.
    Stored(Box<Node>, usize),
    Steps(Box<Node>),
    Compare(Box<Node>),
    /// A number that fits a word.
    Word(i64),
    /// `k(k + 1)`, where the text shows that it is a product.
    Factor(Reference, Box<Node>),
    Binding(Box<Binding>),
    /// A comparison that stays a condition, even if it is `==`.
    Open(Box<Node>),
    /// `x'` where it is the derivative of an unknown function, and not 1.
    Dependent(Box<Node>),
    /// A call of `load`, with the local variables that the script may use.
    Loading(Box<Node>, Vec<Reference>),
}

#[derive(Debug)]
pub struct Worded {
    pub word: Reference,
    pub meaning: Meaning,
    /// The statement and the local variables around it, for reading it again with the word as a name.
    pub code: String,
    pub locals: Vec<Reference>,
}

#[derive(Debug)]
pub enum Meaning {
    Return(Node),
    Global(Vec<Reference>),
    Help(Option<String>),
}

#[derive(Debug)]
pub struct Iteration {
    pub target: Target,
    pub items: Node,
    pub filter: Option<Node>,
}

#[derive(Debug)]
pub enum Target {
    /// A name, and any indices after it.
    Name(Reference, Vec<Node>),
    Pattern(Vec<Target>),
}

#[derive(Debug)]
pub struct Definition {
    /// A lambda has the name that it is bound to at once, if any.
    pub name: Option<Name>,
    pub is_lambda: bool,
    /// The variable that `f(x) := ...` sets.
    pub target: Option<Reference>,
    pub parameters: Vec<Name>,
    pub body: Node,
    pub span: Span,
    pub layout: Layout,
}

impl Node {
    /// Its operands, if it is a chain of this operator.
    pub fn chain(&self, operator: Operator) -> Option<(&Node, &[Link])> {
        match &self.kind {
            Syntax::Chain(first, links) if links[0].operator == operator => Some((first, links)),
            _ => None,
        }
    }

    /// What is left without brackets and moduli.
    pub fn core(&self) -> &Node {
        match (&self.kind, self.chain(Operator::Modulo)) {
            (Syntax::Group(inner), _) => inner.core(),
            (Syntax::Binding(binding), _) => &binding.call,
            (_, Some((inner, _))) => inner.core(),
            _ => self,
        }
    }

    /// Whether a name that passes the test is written in its arithmetic.
    pub fn has_name(&self, test: &dyn Fn(Reference) -> bool) -> bool {
        match &self.kind {
            Syntax::Monomial { name, .. } => name.is_some_and(test),
            Syntax::Name(name) => test(*name),
            Syntax::Factor(name, inner) => test(*name) || inner.has_name(test),
            Syntax::Call(_, items) | Syntax::List(items) => items.iter().any(|item| item.has_name(test)),
            Syntax::Group(inner) | Syntax::Root(inner) | Syntax::Negate(inner) => inner.has_name(test),
            Syntax::Chain(first, links) => first.has_name(test) || links.iter().any(|link| link.operand.has_name(test)),
            _ => false,
        }
    }

    /// Whether it is nothing but arithmetic, on names and calls that pass the test.
    pub fn is_formula(&self, test: &dyn Fn(Reference) -> bool) -> bool {
        use Operator::{Add, Divide, Juxtapose, Multiply, Power, Subtract};
        let is_arithmetic = |link: &Link| {
            matches!(link.operator, Add | Subtract | Multiply | Juxtapose | Divide | Power)
                && link.operand.is_formula(test)
        };
        match &self.kind {
            Syntax::Number(_) | Syntax::Word(_) => true,
            Syntax::Monomial { name, .. } => name.is_none_or(test),
            Syntax::Name(name) => test(*name),
            Syntax::Factor(name, inner) => test(*name) && inner.is_formula(test),
            Syntax::Call(name, items) => test(*name) && items.iter().all(|item| item.is_formula(test)),
            Syntax::Group(inner) | Syntax::Root(inner) | Syntax::Negate(inner) | Syntax::Factorial(inner) => {
                inner.is_formula(test)
            }
            Syntax::Chain(first, links) => first.is_formula(test) && links.iter().all(is_arithmetic),
            _ => false,
        }
    }

    /// The `y` of `y''`.
    pub fn primed_name(&self) -> Option<&Node> {
        let Syntax::Prime(inner) = &self.kind else { return None };
        if inner.as_name().is_some() { Some(inner) } else { inner.primed_name() }
    }

    /// What is left without its primes.
    pub fn unprimed_mut(&mut self) -> &mut Node {
        match self.kind {
            Syntax::Prime(ref mut inner) => inner.unprimed_mut(),
            _ => self,
        }
    }

    /// The same, and the number of the primes.
    pub fn unprimed(&self) -> (&Node, usize) {
        let Syntax::Prime(inner) = &self.kind else { return (self, 0) };
        let (operand, order) = inner.unprimed();
        (operand, order + 1)
    }

    /// The arguments, if it is a bracket that may follow a function.
    pub fn as_arguments(&self) -> Option<&[Node]> {
        match &self.kind {
            Syntax::Group(inner) => Some(std::slice::from_ref(inner)),
            Syntax::Tuple(items) => Some(items),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<Reference> {
        if let Syntax::Name(name) = self.kind { Some(name) } else { None }
    }

    /// Whether it is a sum or a difference.
    pub fn is_sum(&self) -> bool {
        self.chain(Operator::Add).or(self.chain(Operator::Subtract)).is_some()
    }

    /// Visits the nodes just below one that the parser made, in the order of the text. It enters no function.
    pub fn for_each_child(&mut self, visit: &mut dyn FnMut(&mut Node)) {
        match &mut self.kind {
            Syntax::Call(_, items) | Syntax::Tuple(items) | Syntax::List(items) | Syntax::Block(items) => {
                items.iter_mut().for_each(visit)
            }
            Syntax::Group(inner)
            | Syntax::Factorial(inner)
            | Syntax::Prime(inner)
            | Syntax::Root(inner)
            | Syntax::Negate(inner)
            | Syntax::Not(inner)
            | Syntax::Steps(inner)
            | Syntax::Compare(inner) => visit(inner),
            Syntax::PrimeCall(left, right)
            | Syntax::PowerCall(left, right)
            | Syntax::Equation(left, right)
            | Syntax::While(left, right) => {
                visit(left);
                visit(right);
            }
            Syntax::Index(inner, indices) => {
                visit(inner);
                indices.iter_mut().for_each(visit);
            }
            Syntax::Chain(first, links) => {
                visit(first);
                links.iter_mut().for_each(|link| visit(&mut link.operand));
            }
            Syntax::If(condition, then, otherwise) => {
                visit(condition);
                visit(then);
                otherwise.iter_mut().for_each(|otherwise| visit(otherwise));
            }
            Syntax::Comprehension(body, iterations) => {
                visit(body);
                for iteration in iterations {
                    visit(&mut iteration.items);
                    iteration.filter.iter_mut().for_each(&mut *visit);
                }
            }
            Syntax::For(iteration, body) => {
                visit(&mut iteration.items);
                visit(body);
            }
            Syntax::Assign(target, source) | Syntax::Update(target, _, source) => {
                target.for_each_name(&mut |_, indices| indices.iter_mut().for_each(&mut *visit));
                visit(source);
            }
            Syntax::Worded(statement) => {
                if let Meaning::Return(value) = &mut statement.meaning {
                    visit(value)
                }
            }
            _ => {}
        }
    }
}

impl Target {
    /// Visits each name that gets a value, with the indices after it.
    pub fn for_each_name(&mut self, visit: &mut dyn FnMut(&mut Reference, &mut [Node])) {
        match self {
            Target::Name(name, indices) => visit(name, indices),
            Target::Pattern(parts) => parts.iter_mut().for_each(|part| part.for_each_name(visit)),
        }
    }
}

impl Operator {
    /// Whether it is one of `+ - * / % ^`.
    pub fn is_arithmetic(self) -> bool {
        use Operator::{Add, Divide, Juxtapose, Multiply, Power, Remainder, Subtract};
        matches!(self, Add | Subtract | Multiply | Juxtapose | Divide | Remainder | Power)
    }
}

//! The syntax tree. Sums and products are flat.

use super::Span;
use crate::algebra::integer::Int;
use crate::symbolic::scalar::{Expr, Vector};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use super::name::Name;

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
        name: Option<Name>,
        exponent: u32,
    },
    Text(String),
    Name(Name),
    /// Also a product, when the name turns out to be no function.
    Call(Name, Vec<Node>),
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
    /// `@(...)`: a value as a workspace holds it, which no name of the user's can change.
    Stored(Box<Node>),
    Steps(Box<Node>),
    Compare(Box<Node>),
}

#[derive(Debug)]
pub struct Worded {
    pub word: Name,
    pub meaning: Meaning,
    /// The statement, for reading it again with the word as a name.
    pub code: String,
}

#[derive(Debug)]
pub enum Meaning {
    Return(Node),
    Global(Vec<Name>),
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
    Name(Name, Vec<Node>),
    Pattern(Vec<Target>),
}

#[derive(Debug)]
pub struct Definition {
    /// A lambda has the name that it is bound to at once, if any.
    pub name: Option<Name>,
    pub is_lambda: bool,
    pub parameters: Vec<Name>,
    pub body: Node,
    pub span: Span,
    /// Set once a call of it has needed more than integers of one word.
    pub needs_values: AtomicBool,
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
            (_, Some((inner, _))) => inner.core(),
            _ => self,
        }
    }

    /// Whether a name that passes the test is written in its arithmetic.
    pub fn has_name(&self, test: &dyn Fn(&str) -> bool) -> bool {
        match &self.kind {
            Syntax::Monomial { name, .. } => name.is_some_and(|name| test(&name)),
            Syntax::Name(name) => test(name),
            Syntax::Call(_, items) | Syntax::List(items) => items.iter().any(|item| item.has_name(test)),
            Syntax::Group(inner) | Syntax::Root(inner) | Syntax::Negate(inner) => inner.has_name(test),
            Syntax::Chain(first, links) => first.has_name(test) || links.iter().any(|link| link.operand.has_name(test)),
            _ => false,
        }
    }

    /// Whether it is nothing but arithmetic, on names and calls that pass the test.
    pub fn is_formula(&self, test: &dyn Fn(&str) -> bool) -> bool {
        use Operator::{Add, Divide, Juxtapose, Multiply, Power, Subtract};
        let is_arithmetic = |link: &Link| {
            matches!(link.operator, Add | Subtract | Multiply | Juxtapose | Divide | Power)
                && link.operand.is_formula(test)
        };
        match &self.kind {
            Syntax::Number(_) => true,
            Syntax::Monomial { name, .. } => name.is_none_or(|name| test(&name)),
            Syntax::Name(name) => test(name),
            Syntax::Call(name, items) => test(name) && items.iter().all(|item| item.is_formula(test)),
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

    /// The arguments, if it is a bracket that may follow a function.
    pub fn as_arguments(&self) -> Option<&[Node]> {
        match &self.kind {
            Syntax::Group(inner) => Some(std::slice::from_ref(inner)),
            Syntax::Tuple(items) => Some(items),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<&Name> {
        if let Syntax::Name(name) = &self.kind { Some(name) } else { None }
    }
}

//! Terms: expressions as they are written, with nothing cancelled or multiplied out.
//!
//! A term is a form whose value can be computed. So what a lesson prints is what it works on, and what a test checks.
//! Terms serve the domain of an expression, the shape of a printed result, and the lessons.

mod derivative;
mod evaluation;
mod factors;
mod tidying;

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::scalar::Symbol;
pub use evaluation::Restrictions;
pub use factors::{Factors, Raised};

pub type Term = Form;

impl Term {
    pub fn holds(&self, x: Symbol) -> bool {
        self.is_symbol(x) || self.parts().into_iter().any(|part| part.holds(x))
    }

    pub fn is_symbol(&self, x: Symbol) -> bool {
        matches!(self, Form::Symbol(name) if name == x.name())
    }

    pub fn is_sum(&self) -> bool {
        matches!(self, Form::Sum(terms) if terms.len() > 1)
    }

    /// The name and the argument of a call that has one.
    pub fn as_call(&self) -> Option<(&'static str, &Term)> {
        match self {
            Form::Call(name, arguments) if let [u] = &arguments[..] => Some((name, u)),
            _ => None,
        }
    }

    /// The argument, if it is a call of this function.
    pub fn argument_of(&self, function: &str) -> Option<&Term> {
        self.as_call().filter(|(name, _)| *name == function).map(|(_, u)| u)
    }

    /// The two sides and the sign between them, if it is an equation, a comparison or a join of those.
    pub fn as_relation(&self) -> Option<(&Term, &'static str, &Term)> {
        if let Form::Infix(left, sign, right) = self { Some((left, sign, right)) } else { None }
    }

    /// The terms that are added, each with its sign. A bracket after a minus is opened.
    pub fn summands(&self) -> Vec<Term> {
        match self {
            Form::Sum(terms) => terms.iter().flat_map(Term::summands).collect_vec(),
            Form::Negative(inner) => inner.summands().into_iter().map(Form::negated).collect_vec(),
            single => vec![single.clone()],
        }
    }

    /// It and all below it, the outer ones first.
    pub fn subterms(&self) -> Vec<&Term> {
        std::iter::once(self).chain(self.parts().into_iter().flat_map(Term::subterms)).collect_vec()
    }

    pub fn has_call(&self, names: &[&str]) -> bool {
        self.subterms().into_iter().any(|part| matches!(part, Form::Call(name, _) if names.contains(name)))
    }

    /// Whether a sum stands in brackets as a factor, a divisor or a base.
    pub fn has_groups(&self) -> bool {
        let has_group = |part: &Term| match part {
            Form::Product(_) | Form::Quotient(..) | Form::Power(..) => part.parts().into_iter().any(Term::is_sum),
            _ => false,
        };
        self.subterms().into_iter().any(has_group)
    }

    /// With `new` written wherever `old` is.
    pub fn with(&self, old: impl Into<Term>, new: &Term) -> Term {
        let old = old.into();
        self.replaced(&mut |part| (*part == old).then(|| new.clone()))
    }
}

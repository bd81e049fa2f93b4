//! What the resolver writes into a tree: where each name lives, and which calls bind names.

use super::ast::{Name, Node};

/// A name as it is used. The parser leaves each at the top level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub name: Name,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// A variable of the session; failing that a symbol, or the built-in function with this number.
    TopLevel { builtin: Option<u16> },
    /// A place in the frame of the running call. While it has no value, the name is that of the top level.
    Slot(u32, Role),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Parameter,
    /// The variable of a loop.
    Item,
    /// A name that a function assigns to.
    Local,
    /// The variable of a sum, an integral or a limit.
    Bound,
    /// The unknown function of a differential equation.
    Unknown,
    /// The unknown sequence of a recurrence.
    Sequence,
}

impl From<Name> for Reference {
    fn from(name: Name) -> Reference {
        Reference { name, place: Place::TopLevel { builtin: None } }
    }
}

impl std::ops::Deref for Reference {
    type Target = str;

    fn deref(&self) -> &str {
        &self.name
    }
}

impl std::fmt::Display for Reference {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self)
    }
}

impl Reference {
    pub fn slot(self) -> Option<usize> {
        if let Place::Slot(slot, _) = self.place { Some(slot as usize) } else { None }
    }

    pub fn role(self) -> Option<Role> {
        if let Place::Slot(_, role) = self.place { Some(role) } else { None }
    }
}

/// The frame of a function. Its parameters have the first slots.
#[derive(Debug, Default)]
pub struct Layout {
    pub size: usize,
    /// Each variable that it takes from where it is made: as it is known there, and as it is known inside.
    pub captures: Vec<[Reference; 2]>,
    /// Whether it is made inside another function, so that it does not find itself at the top level.
    pub is_inner: bool,
    /// Where an inner function finds itself.
    pub own_slot: Option<usize>,
}

/// How a call binds a name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binds {
    /// As the index of `sum(f, k, a, b)`.
    Index,
    /// As the variable of `integrate(f, x, a, b)`.
    Variable,
    /// As a parameter in `diff(f, x)`: the call runs in a symbol, which then takes the parameter's value.
    Point,
    /// As the `y` of `dsolve(equation, y, x)`.
    Unknowns,
}

/// A call that gives some names a meaning of their own.
#[derive(Debug)]
pub struct Binding {
    pub kind: Binds,
    pub call: Node,
    pub variables: Vec<BoundName>,
    /// The places of the arguments in which the names are bound.
    pub scope: Vec<usize>,
    /// The other variables of the frame that those arguments read.
    pub outside: Vec<Outside>,
}

#[derive(Debug)]
pub struct BoundName {
    pub outer: Reference,
    pub inner: Reference,
    /// The place of the argument that names it; `None` for `diff(f(x))` and `f(x)'`.
    pub position: Option<usize>,
    /// Whether the bound arguments use its value. In `integrate(f, x, 0, 1)` they do not.
    pub is_mentioned: bool,
}

#[derive(Debug)]
pub struct Outside {
    pub reference: Reference,
    /// Whether it comes from an argument, so that a symbol in it is never the bound one.
    pub is_shielded: bool,
    /// Whether it stands where a formula in the bound variable might have been meant.
    pub is_factor: bool,
}

impl Role {
    /// Whether each call or round gives it a value, of which the text says nothing.
    pub fn is_given(self) -> bool {
        matches!(self, Role::Parameter | Role::Item)
    }
}

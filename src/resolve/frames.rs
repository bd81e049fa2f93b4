//! The variables of the functions that are being resolved, and where their values come from.

use crate::algebra::collecting::Collect;
use crate::builtins;
use crate::syntax::ast::Name;
use crate::syntax::resolved::{Place, Reference, Role};

struct Variable {
    reference: Reference,
    /// Whether its value may be made of an argument of the function.
    is_from_argument: bool,
    /// The names of the symbols that the text shows it to be a formula in.
    formula_in: Vec<Name>,
}

/// A function, or the statement itself.
#[derive(Default)]
struct Frame {
    is_function: bool,
    /// By their slots.
    variables: Vec<Variable>,
    /// The variables of loops and bindings that are in scope, the innermost last.
    scoped: Vec<Reference>,
    /// Those that last as long as the call.
    lasting: Vec<Reference>,
    captures: Vec<[Reference; 2]>,
    /// Each name whose value is used, in the order of the text.
    reads: Vec<Reference>,
}

/// The innermost frame is the last.
pub struct Frames(Vec<Frame>);

impl Frame {
    fn add(&mut self, name: Name, role: Role, is_from_argument: bool) -> Reference {
        let reference = Reference { name, place: Place::Slot(self.variables.len() as u32, role) };
        self.variables.push(Variable { reference, is_from_argument, formula_in: Vec::new() });
        reference
    }

    fn find(&self, name: Name) -> Option<Reference> {
        self.scoped.iter().rev().chain(&self.lasting).copied().find(|reference| reference.name == name)
    }

    fn variable(&self, reference: Reference) -> Option<&Variable> {
        self.variables.get(reference.slot()?)
    }
}

impl Frames {
    pub fn new(is_function: bool) -> Frames {
        Frames(vec![Frame { is_function, ..Frame::default() }])
    }

    fn frame(&self) -> &Frame {
        &self.0[self.0.len() - 1]
    }

    fn frame_mut(&mut self) -> &mut Frame {
        self.0.last_mut().expect("the statement has a frame")
    }

    pub fn is_in_function(&self) -> bool {
        self.frame().is_function
    }

    pub fn size(&self) -> usize {
        self.frame().variables.len()
    }

    pub fn all(&self) -> Vec<Reference> {
        self.frame().variables.iter().map(|variable| variable.reference).collect_vec()
    }

    /// The variables that a name could stand for here.
    pub fn visible(&self) -> Vec<Reference> {
        self.all().into_iter().filter(|&known| self.frame().find(known.name) == Some(known)).collect_vec()
    }

    pub fn enter_function(&mut self, parameters: &[Name]) {
        let mut frame = Frame { is_function: true, ..Frame::default() };
        frame.lasting = parameters.iter().map(|&name| frame.add(name, Role::Parameter, true)).collect_vec();
        self.0.push(frame);
    }

    /// The size of its frame, and what it captures.
    pub fn leave_function(&mut self) -> (usize, Vec<[Reference; 2]>) {
        let frame = self.0.pop().expect("a function was entered");
        self.frame_mut().reads.extend(frame.captures.iter().map(|[outer, _]| outer));
        (frame.variables.len(), frame.captures)
    }

    pub fn open_scope(&self) -> usize {
        self.frame().scoped.len()
    }

    pub fn close_scope(&mut self, scope: usize) {
        self.frame_mut().scoped.truncate(scope);
    }

    /// A new variable, until its scope is closed.
    pub fn declare(&mut self, name: Name, role: Role) -> Reference {
        let frame = self.frame_mut();
        let reference = frame.add(name, role, role == Role::Bound);
        frame.scoped.push(reference);
        reference
    }

    /// Gives the name a slot for the whole call. It starts with the value of an outer variable of that name.
    pub fn declare_local(&mut self, name: Name) {
        if self.find_at(self.0.len() - 1, name).is_none() {
            let frame = self.frame_mut();
            let reference = frame.add(name, Role::Local, false);
            frame.lasting.push(reference);
        }
    }

    pub fn slot_of(&self, name: Name) -> Option<usize> {
        self.frame().find(name)?.slot()
    }

    /// A variable of an outer function is captured by each function on the way in.
    fn find_at(&mut self, depth: usize, name: Name) -> Option<Reference> {
        if let Some(found) = self.0[depth].find(name) {
            return Some(found);
        }
        let outer = self.find_at(depth.checked_sub(1)?, name)?;
        let source = self.0[depth - 1].variable(outer)?;
        let (is_from_argument, formula_in) = (source.is_from_argument, source.formula_in.clone());
        let frame = &mut self.0[depth];
        let role = outer.role().map(|role| if role.is_given() { Role::Parameter } else { role })?;
        let inner = frame.add(name, role, is_from_argument);
        frame.variables[inner.slot()?].formula_in = formula_in;
        frame.lasting.push(inner);
        frame.captures.push([outer, inner]);
        Some(inner)
    }

    pub fn find(&mut self, name: Name) -> Reference {
        let top_level = || Reference { name, place: Place::TopLevel { builtin: builtins::number_of(&name) } };
        self.find_at(self.0.len() - 1, name).unwrap_or_else(top_level)
    }

    /// The same for a name whose value is used.
    pub fn read(&mut self, name: Name) -> Reference {
        let reference = self.find(name);
        self.frame_mut().reads.push(reference);
        reference
    }

    /// The point of the text that has been reached, for `reads_since`.
    pub fn mark(&self) -> usize {
        self.frame().reads.len()
    }

    /// The names that were read, each once.
    pub fn reads_since(&self, mark: usize) -> Vec<Reference> {
        let mut found = Vec::new();
        for &reference in &self.frame().reads[mark..] {
            if !found.contains(&reference) {
                found.push(reference);
            }
        }
        found
    }

    /// Notes that the variable gets a value made of all that was read since the mark.
    pub fn note_sources(&mut self, target: Reference, mark: usize) {
        let Some(slot) = target.slot() else { return };
        for source in self.reads_since(mark) {
            let (is_from_argument, formula_in) = match self.frame().variable(source) {
                Some(variable) => (variable.is_from_argument, variable.formula_in.clone()),
                None => (false, vec![source.name]),
            };
            self.frame_mut().variables[slot].is_from_argument |= is_from_argument;
            formula_in.into_iter().for_each(|name| self.note_formula(target, name));
        }
    }

    /// Notes that the text uses the variable as a formula in the symbol of this name.
    pub fn note_formula(&mut self, reference: Reference, symbol: Name) {
        let Some(slot) = reference.slot() else { return };
        let names = &mut self.frame_mut().variables[slot].formula_in;
        if !names.contains(&symbol) {
            names.push(symbol);
        }
    }

    /// Whether the variable comes from an argument, and nothing shows that it is a formula in this symbol.
    pub fn is_foreign_to(&self, reference: Reference, symbol: Name) -> bool {
        let variable = self.frame().variable(reference);
        variable.is_some_and(|variable| variable.is_from_argument && !variable.formula_in.contains(&symbol))
    }
}

//! What names stand for.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::builtins::random::Random;
use crate::symbolic::scalar::facts::{self, Facts};
use crate::syntax::ast::Name;
use crate::value::Value;
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The names that have a value of their own, unless the user binds them.
pub const CONSTANTS: [&str; 6] = ["I", "pi", "inf", "ans", "true", "false"];

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// What a name is bound to inside a function or a loop.
struct Local {
    /// The running call that sees it; 0 is the top level.
    frame: u64,
    /// `None` where `global` has named it.
    value: Option<Value>,
}

#[derive(Default)]
struct Slot {
    global: Option<(Name, Value)>,
    /// The innermost one. Those that it hides wait on a stack.
    local: Option<Local>,
    /// The last call that read the name from the top level.
    read_in: Cell<u64>,
}

type Hidden = Vec<(Name, Option<Local>)>;

#[derive(Default)]
pub struct Environment {
    /// By `Name::slot`.
    slots: Vec<Slot>,
    /// What the variables of functions and of loops hide.
    hidden_by_calls: Hidden,
    hidden_by_loops: Hidden,
    /// For each running call: the frame of its caller, and the heights of those two stacks when it began.
    callers: Vec<(u64, usize, usize)>,
    frame: u64,
    calls_so_far: u64,
    pub declared_symbols: FxHashSet<Arc<str>>,
    pub declared_functions: BTreeSet<Arc<str>>,
    pub last_result: Option<Value>,
    pub random: Random,
    /// The names under which `:save` has written files.
    pub saved_files: FxHashSet<String>,
    /// Inside a stored value: every name is a symbol, `e` too.
    pub has_only_symbols: bool,
}

/// One letter or the name of a Greek one, with an optional suffix: `x`, `x1`, `a_0`, `alpha2`.
pub fn is_natural_symbol(name: &str) -> bool {
    let stem = name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_numeric());
    let mut letters = stem.chars();
    letters.next().is_some_and(|first| {
        letters.as_str().is_empty()
            || GREEK
                .iter()
                .any(|greek| greek.starts_with(first.to_ascii_lowercase()) && greek[1..] == *letters.as_str())
    })
}

impl Environment {
    pub fn of_symbols_only() -> Environment {
        Environment { has_only_symbols: true, ..Environment::default() }
    }

    /// Forgets all that the user has defined.
    pub fn reset(&mut self) {
        facts::assumed().into_iter().for_each(|x| x.set_facts(Facts::default()));
        *self = Environment { saved_files: std::mem::take(&mut self.saved_files), ..Environment::default() };
    }

    fn slot_mut(&mut self, name: Name) -> &mut Slot {
        if name.slot() >= self.slots.len() {
            self.slots.resize_with(name.slot() + 1, Slot::default);
        }
        &mut self.slots[name.slot()]
    }

    #[inline]
    fn local(&self, name: Name) -> Option<&Local> {
        self.slots.get(name.slot())?.local.as_ref().filter(|local| local.frame == self.frame)
    }

    #[inline]
    pub fn value_of(&self, name: Name) -> Option<&Value> {
        if let Some(Local { value: Some(value), .. }) = self.local(name) {
            return Some(value);
        }
        let slot = self.slots.get(name.slot())?;
        slot.read_in.set(self.frame);
        slot.global.as_ref().map(|(_, value)| value)
    }

    #[inline]
    pub fn top_level_value(&self, name: Name) -> Option<&Value> {
        self.slots.get(name.slot())?.global.as_ref().map(|(_, value)| value)
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.value_of(Name::find(name)?)
    }

    /// Whether the user has made the name a variable, a function or a symbol.
    pub fn is_taken(&self, name: Name) -> bool {
        self.value_of(name).is_some() || !self.declared_symbols.is_empty() && self.declared_symbols.contains(&*name)
    }

    pub fn note_read_as_symbol(&mut self, name: Name) {
        if self.frame != 0 {
            let frame = self.frame;
            self.slot_mut(name).read_in.set(frame);
        }
    }

    /// Whether an assignment would make a local variable of a name that this call has read from the top level.
    pub fn would_hide(&self, name: Name) -> bool {
        let was_read = self.slots.get(name.slot()).is_some_and(|slot| slot.read_in.get() == self.frame);
        self.frame != 0 && was_read && self.local(name).is_none()
    }

    fn reaches_top_level(&self, name: Name) -> bool {
        self.local(name).map_or(self.frame == 0, |local| local.value.is_none())
    }

    /// The variable that an assignment here would replace.
    pub fn own_mut(&mut self, name: Name) -> Option<&mut Value> {
        let is_global = self.reaches_top_level(name);
        let slot = self.slots.get_mut(name.slot())?;
        if is_global {
            return slot.global.as_mut().map(|(_, value)| value);
        }
        slot.local.as_mut().filter(|local| local.frame == self.frame)?.value.as_mut()
    }

    /// Inside a function, a new name is local to it.
    pub fn set(&mut self, name: Name, value: Value) {
        if let Some(variable) = self.own_mut(name) {
            *variable = value;
        } else if self.reaches_top_level(name) {
            self.slot_mut(name).global = Some((name, value));
        } else {
            self.bind(name, Some(value));
        }
    }

    /// For the rest of the running call. `None` makes the name stand for the variable of the top level.
    #[inline]
    pub fn bind(&mut self, name: Name, value: Option<Value>) {
        let local = Local { frame: self.frame, value };
        let hidden = self.slot_mut(name).local.replace(local);
        self.hidden_by_calls.push((name, hidden));
    }

    pub fn is_loop_variable(&self, name: Name) -> bool {
        let first = self.callers.last().map_or(0, |caller| caller.2);
        self.hidden_by_loops[first..].iter().any(|(other, _)| *other == name)
    }

    /// Forgets the value of a name, or else that it was declared a symbol.
    pub fn unset(&mut self, name: &str) {
        if Name::find(name).and_then(|name| self.slots.get_mut(name.slot())?.global.take()).is_none() {
            self.declared_symbols.remove(name);
            self.declared_functions.remove(name);
        }
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.has_only_symbols || is_natural_symbol(name) || self.declared_symbols.contains(name)
    }

    /// Adds loop variables, and returns what `close_scope` needs to remove them.
    pub fn open_scope(&mut self, names: Vec<Name>) -> usize {
        let height = self.hidden_by_loops.len();
        for name in names {
            let local = Local { frame: self.frame, value: Some(Value::Nothing) };
            let hidden = self.slot_mut(name).local.replace(local);
            self.hidden_by_loops.push((name, hidden));
        }
        height
    }

    pub fn close_scope(&mut self, height: usize) {
        uncover(&mut self.slots, &mut self.hidden_by_loops, height);
    }

    #[inline]
    pub fn enter_function(&mut self) {
        self.callers.push((self.frame, self.hidden_by_calls.len(), self.hidden_by_loops.len()));
        self.calls_so_far += 1;
        self.frame = self.calls_so_far;
    }

    #[inline]
    pub fn leave_function(&mut self) {
        let (frame, calls, loops) = self.callers.pop().unwrap_or_default();
        uncover(&mut self.slots, &mut self.hidden_by_loops, loops);
        uncover(&mut self.slots, &mut self.hidden_by_calls, calls);
        self.frame = frame;
    }

    /// The variables of the running call and of its loops that pass the test.
    pub fn locals(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<(Name, Value)> {
        let (_, calls, loops) = self.callers.last().copied().unwrap_or_default();
        let mut found: Vec<(Name, Value)> = Vec::new();
        for &(name, _) in self.hidden_by_calls[calls..].iter().chain(&self.hidden_by_loops[loops..]) {
            if is_wanted(&name) && found.iter().all(|(other, _)| *other != name) {
                found.extend(self.local(name).and_then(|local| Some((name, local.value.clone()?))));
            }
        }
        found
    }

    pub fn has_locals(&self) -> bool {
        self.frame != 0 || !self.hidden_by_loops.is_empty()
    }

    pub fn call_depth(&self) -> usize {
        self.callers.len()
    }

    /// Leaves the calls above this depth, which an error has cut short.
    pub fn unwind_to(&mut self, depth: usize) {
        while self.callers.len() > depth {
            self.leave_function();
        }
    }

    /// Back to the top level.
    pub fn unwind(&mut self) {
        self.unwind_to(0);
        self.close_scope(0);
    }

    /// The calls that declare the unknown functions, and that state the assumptions.
    pub fn declarations(&self) -> Vec<Form> {
        let functions: Vec<Form> = self.declared_functions.iter().map(|name| Form::symbol(&**name)).collect_vec();
        let assumptions = facts::assumed().into_iter().flat_map(|x| x.facts().unwrap_or_default().statements(x));
        (!functions.is_empty())
            .then_some(Form::Call("functions", functions))
            .into_iter()
            .chain(assumptions)
            .collect_vec()
    }

    /// In alphabetical order.
    pub fn variables(&self) -> Vec<(Name, &Value)> {
        let globals = self.slots.iter().filter_map(|slot| slot.global.as_ref());
        let mut variables: Vec<_> = globals.map(|(name, value)| (*name, value)).collect_vec();
        variables.arrange_by(|a, b| str::cmp(&a.0, &b.0));
        variables
    }
}

#[inline]
fn uncover(slots: &mut [Slot], hidden: &mut Hidden, height: usize) {
    while hidden.len() > height
        && let Some((name, local)) = hidden.pop()
    {
        slots[name.slot()].local = local;
    }
}

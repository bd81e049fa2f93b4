//! What names stand for.

use crate::builtins::random::Random;
use crate::syntax::ast::Name;
use crate::value::Value;
use rustc_hash::{FxHashMap, FxHashSet};

/// The names that have a value of their own, unless the user binds them.
pub const CONSTANTS: [&str; 6] = ["I", "pi", "inf", "ans", "true", "false"];

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

#[derive(Default)]
pub struct Environment {
    globals: FxHashMap<Name, Value>,
    /// Parameters, loop variables and what functions bind, innermost last.
    locals: Vec<(Name, Value)>,
    /// Where the locals of each running function begin.
    frames: Vec<usize>,
    pub declared_symbols: FxHashSet<Name>,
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
        *self = Environment { saved_files: std::mem::take(&mut self.saved_files), ..Environment::default() };
    }

    fn local_index(&self, name: &str) -> Option<usize> {
        (self.frames.last().copied().unwrap_or(0)..self.locals.len()).rfind(|&i| *self.locals[i].0 == *name)
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.local_index(name).map(|i| &self.locals[i].1).or_else(|| self.globals.get(name))
    }

    /// The variable that an assignment here would replace.
    pub fn own_mut(&mut self, name: &str) -> Option<&mut Value> {
        match self.local_index(name) {
            Some(i) => Some(&mut self.locals[i].1),
            None => self.globals.get_mut(name).filter(|_| self.frames.is_empty()),
        }
    }

    /// Inside a function, a new name is local to it.
    pub fn set(&mut self, name: &Name, value: Value) {
        if let Some(slot) = self.own_mut(name) {
            *slot = value;
        } else if self.frames.is_empty() {
            self.globals.insert(name.clone(), value);
        } else {
            self.locals.push((name.clone(), value));
        }
    }

    /// Forgets the value of a name, or else that it was declared a symbol.
    pub fn unset(&mut self, name: &str) {
        if self.globals.remove(name).is_none() {
            self.declared_symbols.remove(name);
        }
    }

    pub fn is_symbol(&self, name: &str) -> bool {
        self.has_only_symbols || is_natural_symbol(name) || self.declared_symbols.contains(name)
    }

    /// Adds loop variables, and returns what `close_scope` needs to remove them.
    pub fn open_scope(&mut self, names: Vec<Name>) -> std::ops::Range<usize> {
        let start = self.locals.len();
        self.locals.extend(names.into_iter().map(|name| (name, Value::Nothing)));
        start..self.locals.len()
    }

    pub fn close_scope(&mut self, scope: std::ops::Range<usize>) {
        self.locals.drain(scope);
    }

    pub fn enter_function(&mut self, bindings: impl Iterator<Item = (Name, Value)>) {
        self.frames.push(self.locals.len());
        self.locals.extend(bindings);
    }

    pub fn leave_function(&mut self) {
        self.locals.truncate(self.frames.pop().unwrap_or(0));
    }

    pub fn has_locals(&self) -> bool {
        !self.locals.is_empty()
    }

    pub fn call_depth(&self) -> usize {
        self.frames.len()
    }

    /// Back to the top level.
    pub fn unwind(&mut self) {
        self.locals.clear();
        self.frames.clear();
    }

    /// In alphabetical order.
    pub fn variables(&self) -> Vec<(&Name, &Value)> {
        let mut variables: Vec<_> = self.globals.iter().collect();
        variables.sort_by_key(|(name, _)| *name);
        variables
    }
}

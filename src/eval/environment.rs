//! The top level: what a session has defined.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::builtins;
use crate::builtins::entry::Builtin;
use crate::builtins::random::Random;
use crate::resolve::TopLevel;
use crate::symbolic::scalar::facts::{self, Facts};
use crate::syntax::Source;
use crate::syntax::ast::Name;
use crate::value::Value;
use crate::value::direct::Operand;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use std::sync::{Arc, Weak};

/// The names that have a value of their own, unless the user binds them.
pub const CONSTANTS: [&str; 7] = ["I", "pi", "inf", "ans", "true", "false", "ℯ"];

const GREEK: [&str; 23] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

#[derive(Clone, Default)]
pub struct Environment {
    /// By `Name::slot`.
    variables: Vec<Option<(Name, Operand)>>,
    pub declared_symbols: FxHashSet<Arc<str>>,
    pub declared_functions: BTreeSet<Arc<str>>,
    /// The slots of the names that statements have used as symbols.
    used_symbols: FxHashSet<usize>,
    /// The places in the input that have had their warning.
    warned: Vec<(Weak<Source>, usize)>,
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

    #[inline]
    pub fn value_of(&self, name: Name) -> Option<&Operand> {
        self.variables.get(name.slot())?.as_ref().map(|(_, value)| value)
    }

    #[inline]
    pub fn value_mut(&mut self, name: Name) -> Option<&mut Operand> {
        self.variables.get_mut(name.slot())?.as_mut().map(|(_, value)| value)
    }

    pub fn get(&self, name: &str) -> Option<&Operand> {
        self.value_of(Name::find(name)?)
    }

    pub fn set(&mut self, name: Name, value: Operand) {
        if name.slot() >= self.variables.len() {
            self.variables.resize(name.slot() + 1, None);
        }
        self.variables[name.slot()] = Some((name, value));
    }

    /// Forgets the value of a name, or else that it was declared.
    pub fn unset(&mut self, name: &str) {
        if Name::find(name).and_then(|name| self.variables.get_mut(name.slot())?.take()).is_none() {
            self.declared_symbols.remove(name);
            self.declared_functions.remove(name);
        }
    }

    pub fn note_symbols(&mut self, names: &[Name]) {
        self.used_symbols.extend(names.iter().map(|name| name.slot()));
    }

    /// Whether this place in the input has had no warning yet. From now on it has.
    pub fn is_first_warning(&mut self, source: &Arc<Source>, offset: usize) -> bool {
        if self.warned.iter().any(|(known, at)| *at == offset && known.as_ptr() == Arc::as_ptr(source)) {
            return false;
        }
        self.warned.retain(|(known, _)| known.strong_count() > 0);
        self.warned.push((Arc::downgrade(source), offset));
        true
    }

    /// The calls that declare the unknown functions, and that state the assumptions.
    pub fn declarations(&self) -> Vec<Form> {
        let functions = self.declared_functions.iter().map(|name| Form::symbol(&**name)).collect_vec();
        let assumptions = facts::assumed().into_iter().flat_map(|x| x.facts().unwrap_or_default().statements(x));
        (!functions.is_empty())
            .then_some(Form::Call("functions", functions))
            .into_iter()
            .chain(assumptions)
            .collect_vec()
    }

    /// The names that have a value, in alphabetical order, with their values.
    pub fn variables(&self) -> Vec<(Name, &Operand)> {
        let mut variables = self.variables.iter().flatten().map(|(name, value)| (*name, value)).collect_vec();
        variables.arrange_by(|a, b| str::cmp(&a.0, &b.0));
        variables
    }
}

impl TopLevel for Environment {
    fn has_value(&self, name: Name) -> bool {
        self.value_of(name).is_some()
    }

    fn builtin(&self, name: Name) -> Option<&'static Builtin> {
        match self.value_of(name).map(Operand::as_boxed) {
            None => builtins::find(&name),
            Some(Some(Value::Builtin(target))) => builtins::find(target),
            Some(_) => None,
        }
    }

    fn is_symbol(&self, name: &str) -> bool {
        self.has_only_symbols || is_natural_symbol(name) || self.declared_symbols.contains(name)
    }

    fn is_declared(&self, name: &str) -> bool {
        self.declared_symbols.contains(name) || self.declared_functions.contains(name)
    }

    fn was_symbol(&self, name: Name) -> bool {
        self.used_symbols.contains(&name.slot())
    }
}

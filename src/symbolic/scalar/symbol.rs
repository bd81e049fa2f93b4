//! Symbols: names that stand for real numbers in general position.

use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex};

struct Name {
    text: &'static str,
    /// 0 for a symbol as it is typed, and above that for its twins.
    level: usize,
}

/// Each name and level exists once, so equality is identity.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Name);

impl Symbol {
    /// The symbol for a derivative of an unknown function: `y''`.
    pub fn primed(self, order: usize) -> Symbol {
        Symbol::new(&format!("{}{}", self.name(), "'".repeat(order)))
    }

    pub fn new(name: &str) -> Symbol {
        Symbol::at_level(name, 0)
    }

    /// Another symbol that is printed like this one. Twins of different levels differ too.
    pub fn twin(self, level: usize) -> Symbol {
        debug_assert!(level > 0);
        Symbol::at_level(self.name(), level)
    }

    fn at_level(text: &str, level: usize) -> Symbol {
        static SYMBOLS: LazyLock<Mutex<FxHashMap<(&'static str, usize), Symbol>>> = LazyLock::new(Mutex::default);
        let mut symbols = SYMBOLS.lock().unwrap();
        let known: &FxHashMap<(&str, usize), Symbol> = &symbols;
        known.get(&(text, level)).copied().unwrap_or_else(|| {
            let text = &*String::leak(text.into());
            *symbols.entry((text, level)).or_insert(Symbol(Box::leak(Box::new(Name { text, level }))))
        })
    }

    pub fn name(self) -> &'static str {
        self.0.text
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// Alphabetical, with `x2` before `x10`.
impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let (a, b) = (self.name(), other.name());
        let stem = |name: &'static str| {
            name.trim_end_matches(|c: char| c.is_ascii_digit()).chars().flat_map(char::to_lowercase)
        };
        stem(a).cmp(stem(b)).then(a.len().cmp(&b.len())).then(a.cmp(b)).then(self.0.level.cmp(&other.0.level))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for Symbol {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.name())
    }
}

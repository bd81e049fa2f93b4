//! The variables of one call in which all are integers of one word.

use crate::syntax::ast::Name;
use crate::value::Closure;
use std::cell::Cell;

const MOST_VARIABLES: usize = 10;

pub struct Frame<'a> {
    pub closure: &'a Closure,
    /// No two have the same name. `None` is a free place.
    names: [Cell<Option<Name>>; MOST_VARIABLES],
    values: [Cell<i64>; MOST_VARIABLES],
    used: Cell<usize>,
    /// A bit for the slot of each name that was read from the top level, modulo 64.
    read_names: Cell<u64>,
    pub depth: u64,
}

impl<'a> Frame<'a> {
    pub fn new(closure: &'a Closure, depth: u64) -> Self {
        let (names, values) = Default::default();
        Frame { closure, names, values, used: Cell::new(0), read_names: Cell::new(0), depth }
    }

    #[inline]
    fn position(&self, name: Option<Name>) -> Option<usize> {
        self.names[..self.used.get()].iter().position(|held| held.get() == name)
    }

    #[inline]
    pub fn get(&self, name: Name) -> Option<i64> {
        self.position(Some(name)).map(|place| self.values[place].get())
    }

    pub fn note_read(&self, name: Name) {
        self.read_names.update(|bits| bits | 1 << (name.slot() % 64));
    }

    /// Gives its place. To hide a name that may have been read is left to the general way, which warns.
    pub fn set(&self, name: Name, value: i64) -> Option<usize> {
        let place = self.position(Some(name)).or_else(|| {
            let place = self.position(None).unwrap_or(self.used.get());
            self.names.get(place).filter(|_| self.read_names.get() >> (name.slot() % 64) & 1 == 0)?.set(Some(name));
            self.used.update(|used| used.max(place + 1));
            Some(place)
        })?;
        self.values[place].set(value);
        Some(place)
    }

    #[inline]
    pub fn replace(&self, place: usize, value: i64) {
        self.values[place].set(value);
    }

    pub fn free(&self, place: usize) {
        self.names[place].set(None);
    }
}

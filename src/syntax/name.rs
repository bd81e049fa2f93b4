//! Names, each of which gets its slot when it is first read. Running a program then looks no name up.

use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::{LazyLock, Mutex};

/// There is one entry for each spelling, and slots are numbered from 0 without gaps.
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

struct Entry {
    slot: usize,
    text: &'static str,
}

static KNOWN: LazyLock<Mutex<FxHashMap<&str, Name>>> = LazyLock::new(Mutex::default);

impl Name {
    pub fn new(text: &str) -> Name {
        let mut known = KNOWN.lock().unwrap();
        if let Some(&name) = known.get(text) {
            return name;
        }
        let name = Name(Box::leak(Box::new(Entry { slot: known.len(), text: String::from(text).leak() })));
        known.insert(name.0.text, name);
        name
    }

    /// `None` if no statement has held it.
    pub fn find(text: &str) -> Option<Name> {
        KNOWN.lock().unwrap().get(text).copied()
    }

    pub fn slot(self) -> usize {
        self.0.slot
    }
}

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.text
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self)
    }
}

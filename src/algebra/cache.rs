//! The last few results of a pure function.

use std::collections::VecDeque;
use std::sync::Mutex;

pub struct Cache<K, V> {
    capacity: usize,
    entries: Mutex<VecDeque<(K, V)>>,
}

impl<K: PartialEq, V: Clone> Cache<K, V> {
    pub const fn new(capacity: usize) -> Self {
        Cache { capacity, entries: Mutex::new(VecDeque::new()) }
    }

    /// `compute` runs outside the lock, so it may use the cache too, or be interrupted.
    pub fn get(&self, key: K, compute: impl FnOnce(&K) -> V) -> V {
        if let Some((_, value)) = self.entries.lock().unwrap().iter().find(|(known, _)| *known == key) {
            return value.clone();
        }
        let value = compute(&key);
        let mut entries = self.entries.lock().unwrap();
        entries.truncate(self.capacity - 1);
        entries.push_front((key, value.clone()));
        value
    }
}

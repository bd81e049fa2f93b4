//! Lists. A range, or one typed as integers, stays packed, since it may be the million coefficients of a polynomial.

use super::Value;
use crate::algebra::budget::{Checked, Limit};
use crate::symbolic::ops::Domain;
use crate::symbolic::ops::field::Field;
use crate::symbolic::scalar::Vector;
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub struct List {
    /// Made from `packed` when they are first asked for.
    items: OnceLock<Vec<Value>>,
    packed: Option<(Arc<Vector>, Domain)>,
    pub(super) depth: usize,
}

impl List {
    pub fn new(items: Vec<Value>) -> List {
        let depth = items.iter().map(Value::depth).max().unwrap_or(0) + 1;
        Limit::List.admit(items.len());
        Limit::Nesting.admit(depth);
        List { items: items.into(), packed: None, depth }
    }

    /// For integers that are already reduced.
    pub fn of_integers(integers: Arc<Vector>, domain: &Domain) -> List {
        Limit::List.admit(integers.len());
        List { items: OnceLock::new(), packed: Some((integers, domain.clone())), depth: 1 }
    }

    pub fn packed(&self) -> Option<(&Vector, &Domain)> {
        self.packed.as_ref().map(|(integers, domain)| (&**integers, domain))
    }

    pub fn len(&self) -> usize {
        self.packed().map_or_else(|| self.items().len(), |(integers, _)| integers.len())
    }

    pub fn items(&self) -> &[Value] {
        self.items.get_or_init(|| {
            let (integers, domain) = self.packed().expect("a list has items or is packed");
            (0..integers.len()).checked().map(|index| Value::scalar(integers.get(index), domain)).collect()
        })
    }

    /// Stores `item` at `index`, which may be just past the end.
    pub fn put(&mut self, index: usize, item: Value) {
        Limit::List.admit(index + 1);
        Limit::Nesting.admit(item.depth() + 1);
        let is_new = index == self.items().len();
        (self.packed, self.depth) = (None, self.depth.max(item.depth() + 1));
        let items = self.items.get_mut().expect("the items were just made");
        if is_new { items.push(item) } else { items[index] = item }
    }
}

/// Packed lists one after another, stored as their domain prefers.
pub fn joined<'a>(lists: impl IntoIterator<Item = &'a Vector>, domain: &Domain) -> Vector {
    match domain.word() {
        Some(word) => Vector::Words(lists.into_iter().map(|list| word.import(list)).collect::<Vec<_>>().concat()),
        None => Vector::integers(lists.into_iter().flat_map(|list| list.scaled().0.into_owned()).collect()),
    }
}

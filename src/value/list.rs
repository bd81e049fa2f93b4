//! Lists. A range, or one typed as integers, stays packed, since it may be the million coefficients of a polynomial.

use super::{List, Value};
use crate::algebra::budget::{Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::Vector;
use std::sync::{Arc, OnceLock};

impl List {
    pub fn new(items: Vec<Value>) -> List {
        let depth = items.iter().map(Value::depth).max().unwrap_or(0) + 1;
        Limit::List.admit(items.len());
        Limit::Nesting.admit(depth);
        let may_have_symbols = items.iter().any(Value::may_have_symbols);
        List { items: items.into(), packed: None, depth, may_have_symbols }
    }

    /// For integers that are already reduced.
    pub fn of_integers(integers: Arc<Vector>, modulus: &Modulus) -> List {
        Limit::List.admit(integers.len());
        List { items: OnceLock::new(), packed: Some((integers, modulus.clone())), depth: 1, may_have_symbols: false }
    }

    pub fn packed(&self) -> Option<(&Vector, &Modulus)> {
        self.packed.as_ref().map(|(integers, modulus)| (&**integers, modulus))
    }

    pub fn len(&self) -> usize {
        self.packed().map_or_else(|| self.items().len(), |(integers, _)| integers.len())
    }

    pub fn items(&self) -> &[Value] {
        self.items.get_or_init(|| {
            let (integers, modulus) = self.packed().expect("a list has items or is packed");
            (0..integers.len()).checked().map(|index| Value::scalar(integers.get(index), modulus)).collect_vec()
        })
    }

    /// Stores `item` at `index`, which may be just past the end.
    pub fn put(&mut self, index: usize, item: Value) {
        Limit::List.admit(index + 1);
        Limit::Nesting.admit(item.depth() + 1);
        let is_new = index == self.items().len();
        self.may_have_symbols |= item.may_have_symbols();
        (self.packed, self.depth) = (None, self.depth.max(item.depth() + 1));
        let items = self.items.get_mut().expect("the items were just made");
        if is_new { items.push(item) } else { items[index] = item }
    }
}

/// Packed lists one after another, stored as their modulus prefers.
pub fn joined<'a>(lists: impl IntoIterator<Item = &'a Vector>, modulus: &Modulus) -> Vector {
    match modulus.word() {
        Some(word) => Vector::Words(lists.into_iter().map(|list| word.import(list)).collect_vec().concat()),
        None => Vector::integers(lists.into_iter().flat_map(|list| list.scaled().0.into_owned()).collect_vec()),
    }
}

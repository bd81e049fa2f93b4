//! Tables: maps from values to values, which keep the order in which their keys came.

use super::Value;
use crate::algebra::budget::Limit;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use rustc_hash::FxHashMap;

/// Two keys are the same if they print alike in normal form, modulus included.
#[derive(Clone, Default)]
pub struct Table {
    places: FxHashMap<Box<str>, usize>,
    entries: Vec<[Value; 2]>,
    /// Above that of each key and item.
    pub(super) depth: usize,
}

fn spelling(key: &Value) -> Result<Box<str>> {
    if let Some(word) = key.as_small() {
        return Ok(word.to_string().into());
    }
    let plain = key.normal()?.map_leaves(&mut |leaf| match leaf {
        Value::Scalar(scalar) => Ok(Value::scalar(scalar.expr.clone(), &scalar.modulus)),
        Value::Text(_) | Value::Boolean(_) | Value::Matrix(_) | Value::Infinity { .. } => Ok(leaf.clone()),
        other => bail!(Type, "{} cannot be a key of a table", other.describe()),
    })?;
    Ok(plain.form().to_string().into())
}

/// `T[a, b]` is `T[[a, b]]`.
pub(super) fn key_of(indices: &[Value]) -> Value {
    if let [key] = indices { key.clone() } else { Value::list(indices.to_vec()) }
}

impl Table {
    pub fn entries(&self) -> &[[Value; 2]] {
        &self.entries
    }

    pub fn get(&self, key: &Value) -> Result<Option<&Value>> {
        Ok(self.places.get(&spelling(key)?).map(|&place| &self.entries[place][1]))
    }

    pub fn insert(&mut self, key: Value, item: Value) -> Result<()> {
        let (depth, end) = (key.depth().max(item.depth()) + 3, self.entries.len());
        Limit::Nesting.admit(depth);
        Limit::List.admit(end + 1);
        match *self.places.entry(spelling(&key)?).or_insert(end) {
            place if place == end => self.entries.push([key, item]),
            place => self.entries[place][1] = item,
        }
        self.depth = self.depth.max(depth);
        Ok(())
    }

    /// The call that makes it.
    pub fn form(&self, part: &dyn Fn(&Value) -> Form) -> Form {
        let pairs = Form::list(self.entries.iter().map(|pair| Form::list(pair.iter().map(part))));
        Form::Call("table", if self.entries.is_empty() { Vec::new() } else { vec![pairs] })
    }
}

//! Reading and replacing the items of lists and matrices.

use super::{Grid, Value};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::Int;
use crate::symbolic::scalar::{Expr, Vector};
use crate::value::table::key_of;
use num_traits::ToPrimitive;
use std::sync::Arc;

pub fn integer_of<'a>(value: &'a Value, role: &str) -> Result<&'a Int> {
    match value {
        Value::Scalar(scalar) if !scalar.modulus.is_plain() => {
            Err(error!(Type, "{role} must be a plain integer, not {}", value.describe())
                .hint("lift(v) drops the modulus of v"))
        }
        _ => value
            .as_expr()
            .and_then(Expr::as_integer)
            .ok_or_else(|| error!(Type, "{role} must be an integer, not {}", value.describe())),
    }
}

/// From an index counted from 1, or from -1 at the end, to one counted from 0.
pub fn position(index: &Value, length: usize) -> Result<usize> {
    let k = integer_of(index, "an index")?;
    let from_start = if *k < Int::ZERO { k + length + 1u8 } else { k.clone() };
    from_start.to_usize().filter(|k| (1..=length).contains(k)).map(|k| k - 1).ok_or_else(|| {
        let error = error!(Math, "the index {} is outside 1..{length}", index.describe());
        if *k != Int::ZERO { error } else { error.hint("the first item is L[1], and the last L[-1]") }
    })
}

pub fn select(value: &Value, indices: &[Value]) -> Result<Value> {
    let entry = |grid: &Grid, i: usize, j: usize| Value::scalar(grid.entries.get(i * grid.columns + j), &grid.modulus);
    match (value, indices) {
        (_, []) => Ok(value.clone()),
        (Value::Table(table), _) => {
            let key = key_of(indices);
            let missing = || error!(Math, "the table has no key {}", key.form().brief()).hint("k in T tests for one");
            table.get(&key)?.cloned().ok_or_else(missing)
        }
        (Value::Matrix(grid), [i, j]) if i.as_list().is_none() && j.as_list().is_none() => {
            Ok(entry(grid, position(i, grid.rows)?, position(j, grid.columns)?))
        }
        (_, [Value::List(several), rest @ ..]) => Ok(Value::list(
            several
                .items()
                .iter()
                .map(|index| select(&select(value, std::slice::from_ref(index))?, rest))
                .collect_ok()?,
        )),
        (Value::List(list), [first, rest @ ..]) => select(&list.items()[position(first, list.len())?], rest),
        (Value::Matrix(grid), [first, rest @ ..]) => {
            let i = position(first, grid.rows)?;
            select(&Value::list((0..grid.columns).map(|j| entry(grid, i, j))), rest)
        }
        _ => bail!(Type, "{} cannot be indexed", value.describe()),
    }
}

/// Changes nothing unless it succeeds.
pub fn store(slot: &mut Value, indices: &[Value], item: Value) -> Result<()> {
    match (slot, indices) {
        (Value::Table(table), [_, ..]) => Arc::make_mut(table).insert(key_of(indices), item)?,
        (Value::List(list), [first, rest @ ..]) => {
            let index = position(first, list.len())?;
            let item = if rest.is_empty() {
                item
            } else {
                let mut inner = list.items()[index].clone();
                store(&mut inner, rest, item)?;
                inner
            };
            Arc::make_mut(list).put(index, item);
        }
        (Value::Matrix(grid), [i, j]) => {
            let index = position(i, grid.rows)? * grid.columns + position(j, grid.columns)?;
            ensure!(
                item.join_modulus(grid.modulus.clone())? == grid.modulus,
                Type,
                "the matrix does not have the modulus of {}",
                item.describe()
            );
            let entry = grid.modulus.reduce(
                item.as_expr().ok_or_else(|| error!(Type, "an entry of a matrix cannot be {}", item.describe()))?,
            );
            let grid = Arc::make_mut(grid);
            if !matches!(grid.entries, Vector::General(_)) {
                grid.entries = Vector::General(grid.entries.exprs());
            }
            if let Vector::General(entries) = &mut grid.entries {
                entries[index] = entry;
            }
        }
        (other, _) => bail!(Type, "cannot assign to {} with {} indices", other.describe(), indices.len()),
    }
    Ok(())
}

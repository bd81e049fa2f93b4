//! Matrices as values.

use super::list::joined;
use super::{Grid, List, Value};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::matrix::Matrix;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Vector};
use std::sync::Arc;

impl Grid {
    /// A matrix, or a list of rows as one.
    pub fn of(value: &Value, modulus: &Modulus) -> Result<Arc<Grid>> {
        if let Value::Matrix(grid) = value {
            return Ok(grid.clone());
        }
        let not_rows = || error!(Type, "expected a matrix or a list of rows, found {}", value.describe());
        let rows: Vec<&List> = value
            .as_list()
            .ok_or_else(not_rows)?
            .iter()
            .map(|row| if let Value::List(row) = row { Ok(&**row) } else { Err(not_rows()) })
            .collect_ok()?;
        let columns = rows.first().map_or(0, |row| row.len());
        if let Some(i) = rows.iter().position(|row| row.len() != columns) {
            bail!(Type, "the rows are ragged: row 1 has {columns} entries, and row {} has {}", i + 1, rows[i].len())
        }
        let grid = |entries| Ok(Arc::new(Grid { rows: rows.len(), columns, entries, modulus: modulus.clone() }));
        let packed = rows
            .iter()
            .map(|row| row.packed().filter(|(_, row_modulus)| *row_modulus == modulus).map(|(integers, _)| integers));
        if let Some(packed) = packed.collect_some() {
            return grid(joined(packed, modulus));
        }
        let entry = |value: &Value| {
            value
                .as_expr()
                .map(|expr| modulus.reduce(expr))
                .ok_or_else(|| error!(Type, "an entry of a matrix cannot be {}", value.describe()))
        };
        let entries = Vector::General(rows.iter().flat_map(|row| row.items()).map(entry).collect_ok()?);
        grid(match modulus.word().filter(|_| entries.is_numeric()) {
            Some(word) => word.export(word.import(&entries)),
            None => entries,
        })
    }

    pub fn import<R: Coefficients>(&self, field: &R) -> Matrix<R::E> {
        Matrix { rows: self.rows, columns: self.columns, entries: field.import(&self.entries) }
    }

    pub fn exprs(&self) -> Matrix<Expr> {
        Matrix { rows: self.rows, columns: self.columns, entries: self.entries.exprs() }
    }

    pub fn size(&self) -> String {
        format!("{} x {}", self.rows, self.columns)
    }
}

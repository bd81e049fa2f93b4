//! Linear systems. A large one with parameters is kept sparse, and its rows free of fractions.
//!
//! The method is Gauss and Jordan's. The sparse form takes the shortest entry of a column as its pivot, and divides
//! each new row by its content. Pivots with parameters are recorded as assumptions.

use super::systems::{Point, Solver, infinitely_many};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::linear::elimination::reduce;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol};
use std::collections::BTreeMap;

/// The number of unknowns up to which a system with parameters is treated as dense.
const MOST_DENSE: usize = 6;

/// The entries that are not 0, by their column. The last column is the right side.
type Row = BTreeMap<usize, Expr>;

/// A combination of the two without this column, divided by its content.
fn cleared(row: &Row, pivot: &Row, column: usize) -> Row {
    budget::check();
    let ratio = &row[&column] / &pivot[&column];
    let mut result: Row = row.iter().map(|(&j, c)| (j, c * ratio.denominator())).collect();
    for (&j, c) in pivot {
        let entry = result.remove(&j).unwrap_or_else(Expr::zero) - c * ratio.numerator();
        result.extend((!entry.is_zero()).then_some((j, entry)));
    }
    let mut entries: Vec<&Expr> = result.values().collect_vec();
    entries.arrange_by_key(|entry| entry.size());
    let gcd = |common: Expr, entry: &Expr| if common.is_one() { common } else { Modulus::PLAIN.gcd(&common, entry) };
    let content = entries.into_iter().fold(Expr::zero(), gcd);
    result.into_iter().map(|(j, c)| (j, c / &content)).collect()
}

impl Solver {
    /// The reduced rows, each with 1 at its pivot. Each pivot is the shortest entry of its column.
    fn sparse_rows(&mut self, mut rows: Vec<Row>, width: usize) -> Vec<Row> {
        let mut done: Vec<Row> = Vec::new();
        for column in 0..width {
            budget::progress("columns", column, width);
            let cost = |row: &Row| Some((row.get(&column).map(|c| (!c.is_constant(), c.size()))?, row.len()));
            let Some((_, best)) = rows.iter().enumerate().filter_map(|(i, row)| Some((cost(row)?, i))).min() else {
                continue;
            };
            let pivot = rows.swap_remove(best);
            self.assume_nonzero(&pivot[&column]);
            rows.iter_mut().filter(|row| row.contains_key(&column)).for_each(|row| *row = cleared(row, &pivot, column));
            done.push(pivot);
        }
        for last in (0..done.len()).rev() {
            let (earlier, [pivot, ..]) = done.split_at_mut(last) else { continue };
            let column = *pivot.keys().next().expect("it has a pivot");
            earlier
                .iter_mut()
                .filter(|row| row.contains_key(&column))
                .for_each(|row| *row = cleared(row, pivot, column));
        }
        let monic = |row: &Row| row.values().next().map(|lead| row.iter().map(|(&j, c)| (j, c / lead)).collect());
        done.iter().filter_map(monic).collect_vec()
    }

    fn dense_rows(&mut self, rows: &[Row], width: usize, steps: Steps) -> Vec<Row> {
        let field = Modulus::PLAIN;
        let matrix = Matrix::new(rows.len(), width, |i, j| rows[i].get(&j).cloned().unwrap_or_else(Expr::zero));
        let reduced = reduce(&field, &matrix, steps);
        if !matrix.entries.iter().all(Expr::is_constant) {
            let rows = field.reduced(&matrix.transposed()).pivots;
            self.assume_nonzero(&field.determinant(&matrix.select(&rows, &reduced.pivots)));
        }
        let row = |i: usize| {
            reduced
                .matrix
                .row(i)
                .iter()
                .cloned()
                .enumerate()
                .skip(reduced.pivots[i])
                .filter(|(_, c)| !c.is_zero())
                .collect()
        };
        (0..reduced.pivots.len()).map(row).collect_vec()
    }

    pub(super) fn linear(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let n = unknowns.len();
        let entry = |[monomial, c]: [Expr; 2]| match unknowns.iter().position(|&x| monomial.as_symbol() == Some(x)) {
            Some(j) => (j, c),
            None => (n, -c),
        };
        let row = |f: &Expr| f.grouped(|atom| unknowns.iter().any(|x| atom == x)).into_iter().map(entry).collect();
        let rows: Vec<Row> = equations.iter().map(row).collect_vec();
        title!(steps, "A linear system in {}", Form::list(unknowns.iter().copied()));
        let entries = || rows.iter().flat_map(Row::values);
        let is_sparse = n > MOST_DENSE
            && entries().all(Expr::has_only_symbols)
            && !entries().all(Expr::is_constant)
            && 2 * entries().count() < n * rows.len();
        let rows =
            if is_sparse && !steps.on() { self.sparse_rows(rows, n + 1) } else { self.dense_rows(&rows, n + 1, steps) };
        let term = |(&j, c): (&usize, &Expr)| unknowns.get(j).map_or_else(|| -c, |x| x.expr() * c);
        let sides: Vec<(usize, Expr)> =
            rows.iter().filter_map(|row| Some((*row.keys().next()?, Expr::sum(row.iter().map(term))))).collect_vec();
        if sides.iter().any(|(pivot, _)| *pivot == n) {
            return Ok(Vec::new());
        }
        if sides.len() < n && !self.is_parametric {
            let component: Vec<Expr> = sides.into_iter().map(|(_, side)| side).collect_vec();
            return Err(infinitely_many(&component).hint("parametric = true writes them in the free unknowns"));
        }
        let mut point: Point = unknowns.iter().map(|x| x.expr()).collect_vec();
        sides.into_iter().for_each(|(pivot, side)| point[pivot] = &point[pivot] - side);
        let is_real = |value: &Expr| if value.is_constant() { value.is_real() } else { Ok(value.is_evidently_real()) };
        let is_kept = !self.real_only || point.iter().map(is_real).collect_ok()?.into_iter().all(|is_real| is_real);
        Ok(is_kept.then_some(point).into_iter().collect_vec())
    }
}

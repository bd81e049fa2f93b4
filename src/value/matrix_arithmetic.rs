//! `+ - * / ^` with a matrix on either side.

use super::indexing::integer_of;
use super::{Grid, Value};
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::{Matrix, product};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::linear::elimination::reduce;
use crate::symbolic::linear::spectrum::{self, Spectrum};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Vector};
use crate::syntax::ast::Operator;
use num_traits::Signed;
use std::sync::Arc;

macro_rules! with_matrix {
    ($modulus:expr, $grid:expr, |$field:ident, $a:ident| $body:expr) => {
        with_ring!($modulus, $grid.entries.is_numeric(), |$field| {
            let $a = $grid.import(&$field);
            $body
        })
    };
}

pub fn require_square(grid: &Grid) -> Result<()> {
    ensure!(grid.rows == grid.columns, Type, "the matrix must be square, and it is {}", grid.size());
    Ok(())
}

fn invert<R: Coefficients>(field: &R, a: &Matrix<R::E>, steps: Steps) -> Result<Matrix<R::E>> {
    let n = a.rows;
    let Reduced { matrix, pivots } = reduce(field, &a.augmented(&Matrix::identity(field, n)), steps);
    let rank = pivots.partition_point(|&j| j < n);
    ensure!(rank == n, Math, "the matrix is singular: it is {n} x {n}, and its rank is {rank}");
    Ok(matrix.block(0..n, n..2 * n))
}

/// Modulo a composite, a matrix can be invertible although no entry of a column is. Its lift is then inverted.
pub fn inverted(grid: &Grid, modulus: &Modulus, steps: Steps) -> Result<Value> {
    require_square(grid)?;
    let attempt = |ring: &Modulus| {
        with_matrix!(ring, grid, |field, a| invert(&field, &a, steps)
            .map(|inverse| Value::matrix(&field, inverse, ring)))
    };
    // With zero divisors, fractions of the parameters would not cancel on the way.
    if !grid.entries.is_numeric()
        && modulus.integer_modulus().is_some()
        && !modulus.base().is_field()
        && !steps.on()
        && let Ok(inverse) = catch(|| attempt(&Modulus::PLAIN)?.reduced(modulus))
    {
        return inverse;
    }
    match catch(|| attempt(modulus)) {
        Err(error) if error.kind == Kind::Math => attempt(&Modulus::PLAIN)?.reduced(modulus),
        outcome => outcome?,
    }
}

pub fn multiply(a: &Grid, b: &Grid, modulus: &Modulus, strassen_cutoff: Option<usize>, steps: Steps) -> Result<Value> {
    ensure!(
        a.columns == b.rows,
        Type,
        "cannot multiply a {} matrix by a {} one: {} columns do not match {} rows",
        a.size(),
        b.size(),
        a.columns,
        b.rows
    );
    Ok(with_ring!(modulus, a.entries.is_numeric() && b.entries.is_numeric(), |field| {
        let cutoff = strassen_cutoff.unwrap_or(field.cutoffs().strassen);
        Value::matrix(&field, product::strassen(&field, &a.import(&field), &b.import(&field), cutoff, steps), modulus)
    }))
}

/// A function of a matrix, from its eigenvalues.
pub fn function_of(grid: &Grid, modulus: &Modulus, function: &dyn Fn(&Spectrum) -> Matrix<Expr>) -> Result<Value> {
    require_square(grid)?;
    ensure!(
        modulus.is_plain(),
        Unsupported,
        "under a modulus a matrix has no exponential, and no power but by an integer"
    );
    Ok(Value::matrix(modulus, function(&Spectrum::new(modulus, &grid.exprs(), Steps::OFF)?), modulus))
}

/// From which exponent a formula for the powers of a matrix holds; 0 unless it is singular.
pub fn least_regular_exponent(base: &Value) -> Result<usize> {
    Ok(spectrum::index(&Grid::of(base, &Modulus::PLAIN)?.exprs()))
}

/// An operator with a matrix on either side; `None` if it does not apply.
pub fn operate(operator: Operator, a: &Value, b: &Value, modulus: &Modulus) -> Result<Option<Value>> {
    let entrywise = |grid: &Grid, change: &dyn Fn(usize, Expr) -> Expr| {
        let entries =
            (0..grid.entries.len()).checked().map(|k| change(k, modulus.reduce(&grid.entries.get(k)))).collect_vec();
        Value::Matrix(Arc::new(Grid { entries: Vector::General(entries), modulus: modulus.clone(), ..*grid }))
    };
    let as_vector = |list: &Value, is_column: bool| {
        Grid::of(&Value::list([list.clone()]), modulus).map(|row| {
            if is_column { Grid { rows: row.columns, columns: 1, ..(*row).clone() } } else { (*row).clone() }
        })
    };
    let flattened = |product: Value| {
        if let Value::Matrix(grid) = product {
            Value::list(grid.entries.exprs().into_iter().map(|entry| Value::scalar(entry, modulus)))
        } else {
            product
        }
    };
    Ok(Some(match (operator, a, b) {
        (Operator::Add | Operator::Subtract, Value::Matrix(a), Value::Matrix(b)) => {
            ensure!(
                (a.rows, a.columns) == (b.rows, b.columns),
                Type,
                "cannot add or subtract a {} matrix and a {} one",
                a.size(),
                b.size()
            );
            entrywise(a, &|index, entry| {
                modulus.add(
                    &entry,
                    &modulus.negated_if(operator == Operator::Subtract, modulus.reduce(&b.entries.get(index))),
                )
            })
        }
        (Operator::Multiply, Value::Matrix(a), Value::Matrix(b)) => multiply(a, b, modulus, None, Steps::OFF)?,
        (Operator::Multiply, Value::Matrix(grid), Value::Scalar(c))
        | (Operator::Multiply, Value::Scalar(c), Value::Matrix(grid)) => {
            let c = modulus.reduce(&c.expr);
            entrywise(grid, &|_, entry| modulus.mul(&entry, &c))
        }
        (Operator::Multiply, Value::Matrix(a), Value::List(_)) => {
            flattened(multiply(a, &as_vector(b, true)?, modulus, None, Steps::OFF)?)
        }
        (Operator::Multiply, Value::List(_), Value::Matrix(b)) => {
            flattened(multiply(&as_vector(a, false)?, b, modulus, None, Steps::OFF)?)
        }
        (Operator::Divide, _, Value::Matrix(b)) => {
            return operate(Operator::Multiply, a, &inverted(b, modulus, Steps::OFF)?, modulus);
        }
        (Operator::Divide, _, Value::Scalar(c)) => {
            return operate(
                Operator::Multiply,
                a,
                &Value::scalar(modulus.try_inv(&modulus.reduce(&c.expr))?, modulus),
                modulus,
            );
        }
        (Operator::Power, Value::Matrix(grid), _) => {
            let b = &b.normal()?;
            if let Some(n) = b.as_expr().filter(|n| !n.is_constant()) {
                return function_of(grid, modulus, &|spectrum| spectrum.power(n)).map(Some);
            }
            let exponent = integer_of(b, "the exponent of a matrix")?;
            require_square(grid)?;
            if exponent.is_negative() {
                return operate(
                    operator,
                    &inverted(grid, modulus, Steps::OFF)?,
                    &Expr::from(-exponent).into(),
                    modulus,
                );
            }
            with_matrix!(modulus, grid, |field, a| Value::matrix(&field, product::power(&field, &a, exponent), modulus))
        }
        _ => return Ok(None),
    }))
}

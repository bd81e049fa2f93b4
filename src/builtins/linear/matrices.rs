//! Matrices and linear algebra.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::euclid::diophantine;
use crate::algebra::integer::Int;
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::matrix::{Matrix, charpoly, integral};
use crate::algebra::poly::Polys;
use crate::algebra::ring::Rationals;
use crate::algebra::ring::Ring;
use crate::builtins::entry::MAYBE_X;
use crate::builtins::entry::{Builtin, Call, N, Parameter, Takes, function};
use crate::builtins::lessons;
use crate::builtins::numbers::gaussian::RING;
use crate::builtins::on_index;
use crate::symbolic::expansion::approximants::{self, InverseMethod};
use crate::symbolic::linear::determinant;
use crate::symbolic::linear::elimination::{self, reduce};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use crate::syntax::At;
use crate::syntax::Outcome;
use crate::value::matrix_arithmetic::{inverted, require_square};
use crate::value::{Grid, Value};
use std::sync::Arc;

pub const M: Parameter = Takes::Element.named("A");
const VECTORS: &[Parameter] = &[Takes::Element.named("u"), Takes::Element.named("v")];

pub const TABLE: &[Builtin] = &[
    function(
        "matrix",
        &[Takes::Element.named("rows")],
        |call| call.grid(0).map(Value::Matrix),
        "The matrix with these rows. Every function here also takes a list of rows.",
        &[("matrix([[1, 1], [1, 0]])^10", "matrix([[89, 55], [55, 34]])")],
    )
    .aliases(&["Matrix"])
    .in_towers(),
    function("identity", &[N], identity, "The identity matrix.", &[("identity(2)", "matrix([[1, 0], [0, 1]])")]),
    function("transpose", &[M], transpose, "The transpose.", &[("transpose([[1, 2]])", "matrix([[1], [2]])")]),
    function("trace", &[M], trace, "The sum of the diagonal.", &[("trace([[1, 2], [3, x]])", "x + 1")]).in_towers(),
    function(
        "dot",
        VECTORS,
        |call| vectors(call).map(|[u, v]| call.scalar(call.modulus.dot(&u, &v))),
        "The sum of the products of the entries, with no conjugation.",
        &[("dot([1, 2], [x, y])", "x + 2*y")],
    ),
    function("cross", VECTORS, cross, "The cross product.", &[("cross([1, 0, 0], [0, 1, 0])", "[0, 0, 1]")]),
    function(
        "det",
        &[M],
        det,
        "The determinant. With symbols, its working is by `cofactors`, or beyond four rows by `bareiss`.",
        &[("det([[a, b], [c, d]])", "a*d - b*c")],
    )
    .with_lesson(lessons::matrices::DET)
    .in_towers()
    .methods::<determinant::Method>()
    .aliases(&["determinant"]),
    function(
        "inverse",
        &[M],
        inverse,
        "The inverse of a matrix, a series or a scalar. The methods are for series.",
        &[
            ("inverse([[1, 2], [3, 4]]) mod 5", "matrix([[3, 1], [4, 2]]) mod 5"),
            ("inverse(1 - x + O(x^3))", "1 + x + x^2 + O(x^3)"),
        ],
    )
    .with_lesson(lessons::matrices::INVERSE)
    .in_towers()
    .over_a_field()
    .methods::<InverseMethod>()
    .aliases(&["inv"]),
    function("rank", &[M], rank, "The rank, for generic values of any parameters.", &[("rank([[1, 2], [2, 4]])", "1")])
        .on_index(on_index::refuse)
        .over_a_field(),
    function(
        "echelon",
        &[M],
        echelon,
        "The row echelon form that Gaussian elimination leaves.",
        &[("echelon([[2, 1], [4, 5]])", "matrix([[2, 1], [0, 3]])")],
    )
    .over_a_field(),
    function(
        "rref",
        &[M],
        rref,
        "The reduced row echelon form.",
        &[("rref([[2, 4, 2], [1, 2, 3]])", "matrix([[1, 2, 0], [0, 0, 1]])")],
    )
    .on_index(on_index::refuse)
    .over_a_field(),
    function(
        "lu",
        &[M],
        lu,
        "`[P, L, U]` with `P*A = L*U`.",
        &[("lu([[2, 1], [4, 5]])[2]", "matrix([[1, 0], [2, 1]])")],
    )
    .over_a_field(),
    function(
        "kernel",
        &[M],
        kernel,
        "A basis of the kernel: one vector for each free column of the `rref`, with 1 there. With \
         `ring = integers`, the rows of Hermite's form of the kernel over Z.",
        &[
            ("kernel([[1, 2], [2, 4]])", "[[-2, 1]]"),
            ("kernel([[6, 10, 15]], ring = integers)", "[[5, 0, -2], [0, 3, -2]]"),
        ],
    )
    .options(&[RING])
    .with_lesson(lessons::matrices::KERNEL)
    .on_index(on_index::refuse)
    .aliases(&["nullspace"])
    .over_a_field(),
    function(
        "linsolve",
        &[M, Takes::Element.named("b")],
        linsolve,
        "A solution of `A*x = b`, with its free unknowns 0. With `ring = integers`, one in integers.",
        &[("linsolve([[1, 1], [1, -1]], [3, 1])", "[2, 1]")],
    )
    .options(&[RING])
    .over_a_field(),
    function(
        "charpoly",
        &[M, MAYBE_X],
        charpoly,
        "The characteristic polynomial, monic.",
        &[("charpoly([[1, 1], [1, 0]], x)", "x^2 - x - 1")],
    )
    .with_lesson(lessons::matrices::CHARPOLY)
    .in_towers(),
];

pub fn square(call: &Call) -> Outcome<Arc<Grid>> {
    call.grid(0).and_then(|grid| call.blame(0, require_square(&grid).map(|()| grid)))
}

fn identity(call: &mut Call) -> Outcome<Value> {
    Ok(with_ring!(&call.modulus, true, |field| Value::matrix(
        &field,
        Matrix::identity(&field, call.count(0)?),
        &call.modulus
    )))
}

fn transpose(call: &mut Call) -> Outcome<Value> {
    call.grid(0)
        .map(|grid| with_matrix!(&call.modulus, grid, |field, a| Value::matrix(&field, a.transposed(), &call.modulus)))
}

/// A square matrix, or that of the product by a residue modulo a polynomial.
fn endomorphism(call: &Call) -> Outcome<Arc<Grid>> {
    let Some(a) = call.value(0).as_expr().and_then(|u| call.modulus.multiplication_matrix(u)) else {
        return square(call);
    };
    show!(call.steps, "M", a.form(&call.modulus), "the matrix of the product by it");
    Ok(Grid { rows: a.rows, columns: a.columns, entries: Vector::General(a.entries), modulus: call.modulus.clone() }
        .into())
}

fn trace(call: &mut Call) -> Outcome<Value> {
    endomorphism(call)
        .map(|grid| call.scalar(call.modulus.sum((0..grid.rows).map(|i| grid.entries.get(i * (grid.rows + 1))))))
}

fn det(call: &mut Call) -> Outcome<Value> {
    let grid = square(call)?;
    if call.method.is_some() || call.steps.on() {
        return Ok(call.in_book_form(&determinant::by_method(&call.modulus, &grid.exprs(), call.request())?, &[]));
    }
    if let (Vector::Scaled(entries, scale), true) = (&grid.entries, call.modulus.is_plain()) {
        let numerators = Matrix { rows: grid.rows, columns: grid.rows, entries: entries.clone() };
        return Ok((Expr::from(integral::determinant(&numerators)) / Expr::from(scale.pow(grid.rows as u32))).into());
    }
    let determinant = call.modulus.lifting_past_zero_divisors(call.steps, &|modulus| {
        with_matrix!(modulus, grid, |field, a| field.expr(&field.determinant(&a)))
    })?;
    Ok(call.in_book_form(&call.modulus.reduce(&determinant), &[]))
}

fn vectors(call: &Call) -> Outcome<[Vec<Expr>; 2]> {
    let vector = |index: usize| match call.value(index) {
        Value::Matrix(grid) if grid.rows.min(grid.columns) == 1 => Ok(grid.entries.exprs()),
        _ => call.exprs(index),
    };
    let [u, v] = [vector(0)?, vector(1)?];
    ensure!(u.len() == v.len(), Type, "the vectors have {} and {} entries", u.len(), v.len());
    Ok([u, v])
}

fn cross(call: &mut Call) -> Outcome<Value> {
    let [u, v] = vectors(call)?;
    ensure!(u.len() == 3, Type, "a cross product takes vectors of 3 entries, not {}", u.len());
    let ring = &call.modulus;
    Ok(call.scalars([(1, 2), (2, 0), (0, 1)].map(|(i, j)| ring.sub(&ring.mul(&u[i], &v[j]), &ring.mul(&u[j], &v[i])))))
}

fn inverse(call: &mut Call) -> Outcome<Value> {
    match call.value(0) {
        Value::Series(series, _) => {
            Ok(Value::series(approximants::inverse(&call.modulus, series, call.request())?, &call.modulus))
        }
        _ if call.method.is_some() => Err(call.request::<InverseMethod>().inapplicable("anything but a series").into()),
        Value::Scalar(scalar) => Ok(call.scalar(call.modulus.try_inv(&scalar.expr)?)),
        _ => Ok(inverted(&*call.grid(0)?, &call.modulus, call.steps)?),
    }
}

fn rank(call: &mut Call) -> Outcome<Value> {
    let grid = call.grid(0)?;
    let steps = call.steps;
    Ok(Value::count(with_matrix!(&call.modulus, grid, |field, a| {
        // A matrix that is not wide leaves the fewest free columns to solve for.
        if steps.on() {
            Echelon::new(&field, &a, steps).pivots
        } else {
            field.reduced(&if a.rows < a.columns { a.transposed() } else { a }).pivots
        }
        .len()
    })))
}

fn echelon(call: &mut Call) -> Outcome<Value> {
    call.grid(0).map(|grid| {
        with_matrix!(&call.modulus, grid, |field, a| Value::matrix(
            &field,
            Echelon::new(&field, &a, call.steps).upper,
            &call.modulus
        ))
    })
}

fn rref(call: &mut Call) -> Outcome<Value> {
    call.grid(0).map(|grid| {
        with_matrix!(&call.modulus, grid, |field, a| Value::matrix(
            &field,
            reduce(&field, &a, call.steps).matrix,
            &call.modulus
        ))
    })
}

fn lu(call: &mut Call) -> Outcome<Value> {
    call.grid(0).map(|grid| {
        with_matrix!(&call.modulus, grid, |field, a| {
            let Echelon { upper, lower, order, .. } = Echelon::new(&field, &a, call.steps);
            let permutation = Matrix::new(a.rows, a.rows, |i, j| field.small(i64::from(order[i] == j)));
            let lower = Matrix::new(a.rows, a.rows, |i, j| {
                if j < i.min(lower.columns) { lower[(i, j)].clone() } else { field.small(i64::from(i == j)) }
            });
            Value::list([permutation, lower, upper].map(|part| Value::matrix(&field, part, &call.modulus)))
        })
    })
}

/// The matrix with these further columns, if `ring = integers` is asked for. Its denominators are cleared.
fn over_integers(call: &Call, more: Vec<Expr>) -> Outcome<Option<Matrix<Int>>> {
    let Some((ring, span)) = call.option("ring") else { return Ok(None) };
    if !matches!(ring, Value::Text(name) if &**name == "integers") {
        return Err(error!(Name, "there is no such ring").hint("write ring = integers")).at(span);
    }
    let a = call.grid(0)?.exprs();
    let a = a.augmented(&Matrix { rows: a.rows, columns: more.len().min(1), entries: more });
    let is_rational = call.modulus.is_plain() && a.entries.iter().all(|entry| entry.as_rational().is_some());
    ensure!(is_rational, Type, "ring = integers takes rational entries, and no modulus");
    Ok(Some(integral::cleared(&a.map(|entry| Rationals.element(entry))).0))
}

fn integers(row: Vec<Int>) -> Value {
    Value::list(row.into_iter().map(Expr::from))
}

fn kernel(call: &mut Call) -> Outcome<Value> {
    if let Some(a) = over_integers(call, Vec::new())? {
        return Ok(Value::list(diophantine::kernel(&a, call.steps).into_iter().map(integers)));
    }
    call.grid(0).map(|grid| {
        with_matrix!(&call.modulus, grid, |field, a| Value::list(
            reduce(&field, &a, call.steps).kernel(&field).iter().map(|vector| call.element_list(&field, vector))
        ))
    })
}

fn linsolve(call: &mut Call) -> Outcome<Value> {
    let grid = call.grid(0)?;
    let right = match call.value(1) {
        Value::Matrix(column) if column.columns == 1 => column.entries.clone(),
        _ => call.vector(1)?,
    };
    ensure!(
        right.len() == grid.rows,
        Type,
        "the matrix is {}, and the right side has {} entries",
        grid.size(),
        right.len()
    );
    if let Some(both) = over_integers(call, right.exprs())?.filter(|both| both.rows > 0) {
        let found =
            diophantine::solve(&both.block(0..grid.rows, 0..grid.columns), &both.column(grid.columns), call.steps);
        return Ok(integers(
            found.ok_or_else(|| error!(Math, "the system has no solution in integers"))?.swap_remove(0),
        ));
    }
    let solve = |modulus: &Modulus| {
        with_ring!(modulus, grid.entries.is_numeric() && right.is_numeric(), |field| {
            let reduced = reduce(
                &field,
                &grid.import(&field).augmented(&Matrix { rows: grid.rows, columns: 1, entries: field.import(&right) }),
                call.steps,
            );
            let inconsistent = || -> Error {
                error!(
                    Math,
                    "the system is inconsistent: its {} matrix has rank {}, and one more with the right side",
                    grid.size(),
                    reduced.pivots.len() - 1
                )
            };
            reduced.solution(&field).map(|x| x.iter().map(|c| field.expr(c)).collect_vec()).ok_or_else(inconsistent)
        })
    };
    Ok(call.scalars(solve(&call.modulus)?))
}

fn free_symbol(call: &Call, grid: &Grid) -> Outcome<Symbol> {
    let x = call.symbol_or_x(1)?;
    ensure!(
        grid.entries.is_numeric() || grid.entries.exprs().iter().all(|entry| !entry.depends_on(x)),
        Type,
        "the matrix holds {x:?} itself; choose another symbol"
    );
    Ok(x)
}

fn charpoly(call: &mut Call) -> Outcome<Value> {
    let grid = endomorphism(call)?;
    let x = free_symbol(call, &grid)?;
    let polynomial = call.modulus.lifting_past_zero_divisors(call.steps, &|modulus| {
        with_matrix!(modulus, grid, |field, a| {
            let polys = Polys { base: field, variable: x.name() };
            polys.expr(if call.steps.on() {
                charpoly::hessenberg(&polys, &a, call.steps)
            } else {
                polys.base.characteristic_polynomial(&a)
            })
        })
    })?;
    Ok(call.scalar(call.modulus.reduce(&polynomial)))
}

pub fn minpoly(call: &Call) -> Outcome<Value> {
    let grid = square(call)?;
    let x = free_symbol(call, &grid)?;
    Ok(call.scalar(with_matrix!(&call.modulus, grid, |field, a| {
        let polys = Polys { base: field, variable: x.name() };
        polys.expr(elimination::minimal_polynomial(&polys, &a, call.request())?)
    })))
}

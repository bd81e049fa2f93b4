//! Matrices from blocks, similarity without eigenvalues, quadratic forms and lattices.

use super::matrices::{M, square};
use crate::algebra::collecting::Collect;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::product;
use crate::algebra::matrix::short_vectors;
use crate::algebra::ring::Ring;
use crate::builtins::entry::{Builtin, Call, F, MAYBE_X, Parameter, Takes, function};
use crate::builtins::equations::solving::symbols_at;
use crate::symbolic::linear::{quadratic_forms, similarity};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::syntax::Outcome;
use crate::value::Grid;
use crate::value::Value;

const FORM: &[Parameter] = &[Takes::Element.named("q"), Takes::Plain.named("symbols").optional()];

pub const TABLE: &[Builtin] = &[
    function(
        "diag",
        &[Takes::Element.named("items")],
        diag,
        "The matrix with these scalars or matrices along its diagonal.",
        &[("diag([1, x])", "matrix([[1, 0], [0, x]])")],
    ),
    function(
        "blocks",
        &[Takes::Element.named("rows")],
        blocks,
        "The matrix of these rows of scalars or matrices. A 0 fits its place.",
        &[("blocks([[identity(2), 0], [0, 5]])", "matrix([[1, 0, 0], [0, 1, 0], [0, 0, 5]])")],
    ),
    function(
        "companion",
        &[F, MAYBE_X],
        companion,
        "The companion matrix, with the coefficients in its last column.",
        &[("companion(x^2 - x - 1)", "matrix([[0, 1], [1, 1]])")],
    ),
    function(
        "frobenius_form",
        &[M],
        |call| Ok(matrices(call, similarity::frobenius(&call.modulus, &over_field(call)?, call.steps))),
        "`[P, F]` with `A*P = P*F`, where `F` has the companion matrices of the invariant factors, each dividing the \
         next.",
        &[("frobenius_form([[1, 2], [3, 4]])[2]", "matrix([[0, 2], [1, 5]])")],
    )
    .over_a_field(),
    function(
        "dunford",
        &[M],
        |call| Ok(matrices(call, similarity::dunford(&call.modulus, &over_field(call)?, call.steps)?)),
        "`[D, N]` with the sum `A`, which commute: `D` is diagonalisable over an extension, and `N` is nilpotent.",
        &[("dunford([[2, 1], [0, 2]])[2]", "matrix([[0, 1], [0, 0]])")],
    )
    .over_a_field(),
    function(
        "gauss_reduce",
        FORM,
        gauss_reduce,
        "`[[c, l], ...]`: a quadratic form, or a symmetric matrix, as the sum of the `c*l^2`, with independent `l` \
         that lead with 1.",
        &[("gauss_reduce(x^2 + 4x*y, [x, y])", "[[1, x + 2*y], [-4, y]]")],
    ),
    function(
        "signature",
        FORM,
        signature,
        "How many of those `c` are positive, and how many negative.",
        &[("signature(x*y + z^2)", "[2, 1]")],
    )
    .without_modulus(),
    function(
        "gram_schmidt",
        &[Takes::Element.named("B")],
        gram_schmidt,
        "The matrix of orthogonal rows, not scaled, and without rows of 0.",
        &[("gram_schmidt([[1, 1], [1, 0]])", "matrix([[1, 1], [1/2, -1/2]])")],
    )
    .without_modulus(),
    function(
        "short_vectors",
        &[Takes::Element.named("G"), Takes::Plain.named("bound")],
        short_vectors,
        "The integer vectors with `0 < v*G*v <= bound` whose first entry that is not 0 is positive, by that value and \
         then by entries.",
        &[("short_vectors([[2, -1], [-1, 2]], 2)", "[[0, 1], [1, 0], [1, 1]]")],
    )
    .without_modulus(),
];

fn matrix(call: &Call, a: Matrix<Expr>) -> Value {
    Value::matrix(&Modulus::PLAIN, a, &call.modulus)
}

fn matrices(call: &Call, pair: [Matrix<Expr>; 2]) -> Value {
    Value::list(pair.map(|a| matrix(call, a)))
}

fn over_field(call: &Call) -> Outcome<Matrix<Expr>> {
    call.modulus.require_field()?;
    Ok(square(call)?.exprs())
}

fn block(call: &Call, item: &Value) -> Outcome<Matrix<Expr>> {
    match item.as_expr() {
        Some(c) => Ok(Matrix::new(1, 1, |_, _| call.modulus.reduce(c))),
        None => Ok(call.blame(0, Grid::of(item, &call.modulus))?.exprs()),
    }
}

fn diag(call: &mut Call) -> Outcome<Value> {
    Ok(matrix(call, similarity::block_diagonal(&call.list(0)?.iter().map(|item| block(call, item)).collect_ok()?)))
}

fn blocks(call: &mut Call) -> Outcome<Value> {
    let rows = call.list(0)?.iter().map(Value::as_list).collect_some();
    let rows = rows.filter(|rows| rows.iter().all(|row| row.len() == rows[0].len()));
    let rows = call.blame(0, rows.ok_or_else(|| call.wrong(0, "a list of rows of one length")))?;
    let sized =
        |item: &Value| if item.as_expr().is_some_and(Expr::is_zero) { Ok(None) } else { block(call, item).map(Some) };
    let parts = Matrix {
        rows: rows.len(),
        columns: rows.first().map_or(0, |row| row.len()),
        entries: rows.concat().iter().map(sized).collect_ok()?,
    };
    // Each place of the whole, as a block and a place in it.
    let places = |lines: &Matrix<Option<Matrix<Expr>>>, word: &str, size: fn(&Matrix<Expr>) -> usize| {
        let of_line = |i: usize| match sorted(lines.row(i).iter().flatten().map(size).collect_vec())[..] {
            [] => Ok(vec![(i, 0)]),
            [count] => Ok((0..count).map(|k| (i, k)).collect_vec()),
            [first, second, ..] => {
                Err(error!(Type, "{word} {} of the blocks has one of {first} {word}s, and one of {second}", i + 1))
            }
        };
        call.blame(0, (0..lines.rows).map(of_line).collect_ok().map(|all| all.concat()))
    };
    let (down, across) = (places(&parts, "row", |a| a.rows)?, places(&parts.transposed(), "column", |a| a.columns)?);
    let entry = |i: usize, j: usize| {
        parts[(down[i].0, across[j].0)].as_ref().map_or_else(Expr::zero, |part| part[(down[i].1, across[j].1)].clone())
    };
    Ok(matrix(call, Matrix::new(down.len(), across.len(), entry)))
}

fn companion(call: &mut Call) -> Outcome<Value> {
    let ([f], _) = call.dense(1)?;
    ensure!(f.len() > 1, Math, "a constant has no companion matrix");
    Ok(matrix(call, similarity::companion(&call.modulus, &f.exprs())))
}

fn symmetric(call: &Call) -> Outcome<Matrix<Expr>> {
    let a = square(call)?.exprs();
    let is_symmetric = a.entries.iter().zip(&a.transposed().entries).all(|(u, v)| call.modulus.is_zero(&(u - v)));
    call.blame(0, if is_symmetric { Ok(a) } else { Err(error!(Math, "the matrix is not symmetric")) })
}

/// The squares, and the symbols of their linear forms. Those of a matrix are `x1`, `x2`, ... unless they are given.
fn squares(call: &Call) -> Outcome<(Vec<quadratic_forms::Square>, Vec<Symbol>)> {
    let field = &call.modulus;
    field.require_field()?;
    ensure!(field.characteristic() != 2.into(), Math, "in characteristic 2 a form need not be a sum of squares");
    let given = call.get(1).map(|_| symbols_at(call, 1)).transpose()?;
    let (a, symbols) = match call.value(0).as_expr() {
        Some(q) => {
            let symbols =
                given.unwrap_or_else(|| q.symbols().into_iter().filter(|&x| field.symbol() != Some(x)).collect_vec());
            let a = Matrix::new(symbols.len(), symbols.len(), |i, j| {
                field.reduce(&(q.derivative(symbols[i]).derivative(symbols[j]) / 2))
            });
            let v = symbols.iter().map(|x| x.expr()).collect_vec();
            let is_quadratic = a.entries.iter().all(|entry| symbols.iter().all(|&x| !entry.depends_on(x)));
            if !is_quadratic || !field.are_equal(q, &field.dot(&v, &product::apply(field, &a, &v)))? {
                return call.blame(0, Err(call.wrong(0, "homogeneous of degree 2")));
            }
            (a, symbols)
        }
        None => {
            let a = symmetric(call)?;
            let symbols = given.unwrap_or_else(|| {
                (1..=a.rows).map(|i| Symbol::fresh(&format!("x{i}"), &a.entries.iter().collect_vec())).collect_vec()
            });
            ensure!(
                symbols.len() == a.rows,
                Type,
                "the matrix has {} rows, and there are {} symbols",
                a.rows,
                symbols.len()
            );
            (a, symbols)
        }
    };
    Ok((quadratic_forms::squares(field, a, &symbols, call.steps), symbols))
}

fn gauss_reduce(call: &mut Call) -> Outcome<Value> {
    let (squares, symbols) = squares(call)?;
    let v = symbols.iter().map(|x| x.expr()).collect_vec();
    Ok(Value::list(squares.into_iter().map(|(c, form)| call.scalars([c, call.modulus.dot(&form, &v)]))))
}

fn signature(call: &mut Call) -> Outcome<Value> {
    let signs = squares(call)?.0.iter().map(|(c, _)| c.strict_sign()).collect_ok()?;
    let positive = signs.iter().filter(|sign| sign.is_gt()).count();
    Ok(Value::list([positive, signs.len() - positive].map(Value::count)))
}

fn gram_schmidt(call: &mut Call) -> Outcome<Value> {
    let a = call.grid(0)?.exprs();
    Ok(matrix(
        call,
        Matrix::of_columns(&Modulus::PLAIN, a.columns, &quadratic_forms::orthogonal_rows(&a, call.steps)?).transposed(),
    ))
}

fn short_vectors(call: &mut Call) -> Outcome<Value> {
    let (a, grid) = (symmetric(call)?, call.grid(0)?);
    ensure!(grid.entries.is_numeric() && a.rows > 0, Type, "the entries of a Gram matrix must be rational numbers");
    ensure!(
        a.rows <= short_vectors::LARGEST,
        Unsupported,
        "short vectors are sought up to dimension {}",
        short_vectors::LARGEST
    );
    let (entries, scale) = grid.entries.scaled();
    let bound = call.blame(1, (call.expr(1)? * Expr::from(scale)).floor())?;
    let vectors = call.blame(0, short_vectors::within(&a.with_entries(entries.into()), &bound, call.steps))?;
    Ok(Value::list(vectors.into_iter().map(|v| Value::list(v.into_iter().map(Expr::from)))))
}

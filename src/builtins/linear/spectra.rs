//! Eigenvalues, and the normal forms of matrices.

use super::matrices::{M, square};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::builtins::entry::Parameter;
use crate::builtins::entry::Takes;
use crate::builtins::entry::{Builtin, Call, MAYBE_X, function};
use crate::builtins::lessons;
use crate::symbolic::lessons::page::enumerated;
use crate::symbolic::linear::normal_forms::NormalForm;
use crate::symbolic::linear::spectrum::Spectrum;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;

/// The size up to which a note says which vectors belong to which eigenvalue.
const LARGEST_DESCRIBED: usize = 6;

pub const TRANSFORMS: &[Parameter] = &[Takes::Plain.named("transforms")];

pub const TABLE: &[Builtin] = &[
    function(
        "eigenvalues",
        &[M],
        eigenvalues,
        "The eigenvalues with their repeats, in the order of `roots`. Under a modulus, those in the field.",
        &[("eigenvalues([[2, 1], [1, 2]])", "[1, 3]")],
    )
    .with_lesson(lessons::matrices::EIGENVALUES)
    .aliases(&["eigenvals"]),
    function(
        "eigenvectors",
        &[M],
        eigenvectors,
        "`[[value, kernel(A - value)], ...]` for the distinct eigenvalues.",
        &[("eigenvectors([[2, 1], [1, 2]])", "[[1, [[-1, 1]]], [3, [[1, 1]]]]")],
    )
    .with_lesson(lessons::matrices::EIGENVECTORS)
    .aliases(&["eigenvects"]),
    function(
        "jordan",
        &[M],
        jordan,
        "`[P, J]` with `A*P = P*J`, where `J` is Jordan's form, with its ones above the diagonal. `exp(A)`, and \
         `A^n` for a symbol `n`, are found from the eigenvalues too.",
        &[
            ("jordan([[3, 1], [-1, 1]])[2]", "matrix([[2, 1], [0, 2]])"),
            ("matrix([[1, 1], [0, 1]])^n", "matrix([[1, n], [0, 1]])"),
        ],
    )
    .with_lesson(lessons::matrices::JORDAN),
    function(
        "hermite_form",
        &[M, MAYBE_X],
        |call| normal_form(call, [NormalForm::Hermite, NormalForm::HermiteWithTransform]),
        "Hermite's form by rows, over Z or K[x]: upper, with positive or monic pivots, and above them remainders. \
         With `transforms = true`, `[H, U]` with `U*A = H`.",
        &[("hermite_form([[2, 3], [4, 9]])", "matrix([[2, 0], [0, 3]])")],
    )
    .options(TRANSFORMS)
    .over_a_field(),
    function(
        "smith_form",
        &[M, MAYBE_X],
        |call| normal_form(call, [NormalForm::Smith, NormalForm::SmithWithTransforms]),
        "Smith's form over Z or K[x]: diagonal, with entries that are monic or not negative, each dividing the next. \
         With `transforms = true`, `[D, U, V]` with `U*A*V = D`.",
        &[("smith_form([[x, 1], [0, x]])", "matrix([[1, 0], [0, x^2]])")],
    )
    .options(TRANSFORMS)
    .over_a_field(),
];

fn matrix(call: &Call, a: Matrix<Expr>) -> Value {
    Value::matrix(&Modulus::PLAIN, a, &call.modulus)
}

fn eigenvalues(call: &mut Call) -> Outcome<Value> {
    let a = square(call)?.exprs();
    let found = Spectrum::new(&call.modulus, &a, call.steps)?.eigenvalues;
    Ok(call.scalars(found.into_iter().flat_map(|(value, count)| std::iter::repeat_n(value, count))))
}

fn eigenvectors(call: &mut Call) -> Outcome<Value> {
    let a = square(call)?.exprs();
    let spectrum = Spectrum::new(&call.modulus, &a, call.steps)?;
    let entry = |(value, _): &(Expr, usize)| {
        let basis = spectrum.eigenvectors(value).into_iter().map(|vector| call.scalars(vector));
        [call.scalar(value.clone()), Value::list(basis)]
    };
    let entries = spectrum.eigenvalues.iter().map(entry).collect_vec();
    let described = |[value, basis]: &[Value; 2]| {
        let vectors = basis.several().iter().map(Value::form).collect_vec();
        [say!("the eigenvalue {} has ", value.form()), enumerated(&vectors)].concat()
    };
    if a.rows <= LARGEST_DESCRIBED {
        call.annotate(&|| entries.iter().map(described).collect_vec().join(&Form::from("; ")));
    }
    Ok(Value::list(entries.into_iter().map(Value::list)))
}

fn jordan(call: &mut Call) -> Outcome<Value> {
    let a = square(call)?.exprs();
    Ok(Value::list(Spectrum::new(&call.modulus, &a, call.steps)?.jordan()?.map(|part| matrix(call, part))))
}

/// The second of the forms is that with the transforms.
fn normal_form(call: &Call, [bare, full]: [NormalForm; 2]) -> Outcome<Value> {
    let form = if call.flag("transforms")? { full } else { bare };
    let value = |mut parts: Vec<Matrix<Expr>>| {
        if parts.len() == 1 {
            matrix(call, parts.remove(0))
        } else {
            Value::list(parts.into_iter().map(|part| matrix(call, part)))
        }
    };
    let a = call.grid(0)?.exprs();
    if call.modulus.is_plain() && call.get(1).is_none() && a.entries.iter().all(Expr::is_constant) {
        let integers: Option<_> = a.entries.iter().map(|entry| entry.as_integer().cloned()).collect_some();
        let wrong = || {
            error!(Type, "the entries must be integers or polynomials")
                .hint(format!("{}(A, x) takes them for polynomials in x", call.builtin.name))
        };
        let integers = call.blame(0, integers.ok_or_else(wrong))?;
        return Ok(value(form.of_integers(a.with_entries(integers), call.steps)));
    }
    let x = call.variable_of(1, &a.entries.iter().collect_vec())?;
    let entries = call.blame(0, a.entries.iter().map(|entry| entry.polynomial_in(x)).collect_ok())?;
    Ok(value(form.of_polynomials(&call.modulus, &a.with_entries(entries), x, call.steps)))
}

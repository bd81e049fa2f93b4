//! The lessons of the functions of one matrix.

use super::Lesson;
use crate::algebra::matrix::Matrix;
use crate::builtins::entry::Call;
use crate::symbolic::lessons::matrices;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::value::Grid;
use crate::value::Value;

fn entries(value: &Value) -> Option<Matrix<Expr>> {
    Some(Grid::of(value, &Modulus::PLAIN).ok()?.exprs())
}

fn square(call: &Call) -> Option<Matrix<Expr>> {
    entries(call.value(0)).filter(|a| a.rows == a.columns)
}

pub const DET: Lesson =
    Lesson::new(|call, given, page| matrices::determinant_lesson(&square(call)?, &given?.form(), page));

pub const INVERSE: Lesson =
    Lesson::new(|call, given, page| matrices::inverse_lesson(&square(call)?, given.and_then(entries).as_ref(), page));

pub const KERNEL: Lesson = Lesson::new(|call, given, page| {
    matrices::kernel_lesson(&given.filter(|_| call.option("ring").is_none()).and(entries(call.value(0)))?, page)
});

pub const CHARPOLY: Lesson = Lesson::new(|call, given, page| {
    matrices::characteristic_lesson(&given.and(square(call))?, call.symbol_or_x(1).ok()?, page)
});

pub const EIGENVALUES: Lesson =
    Lesson::new(|call, given, page| matrices::eigenvalue_lesson(&given.and(square(call))?, page));

pub const EIGENVECTORS: Lesson =
    Lesson::new(|call, given, page| matrices::eigenvector_lesson(&given.and(square(call))?, page));

pub const JORDAN: Lesson = Lesson::new(|call, given, page| {
    let [p, j] = given?.as_list()? else { return None };
    matrices::jordan_lesson(&square(call)?, [&entries(p)?, &entries(j)?], page)
});

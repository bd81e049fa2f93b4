//! All the short vectors of a lattice, by the search of Fincke and Pohst in a basis that LLL has reduced.
//!
//! The search is in doubles with a margin, and each vector that it finds is checked exactly. Cost: exponential in the
//! dimension. Source: Cohen, A Course in Computational Algebraic Number Theory, 2.7.3.

use super::Matrix;
use super::lattice;
use super::product;
use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::integer::Rational;
use crate::algebra::ring::Integers;
use crate::algebra::ring::Rationals;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;

/// By how much the bound is widened. Rounding in a reduced basis of up to `LARGEST` rows stays far below that.
const MARGIN: f64 = 1e-6;
pub const LARGEST: usize = 64;

/// The form is the sum of `q[i, i]*(v[i] + q[i, i + 1]*v[i + 1] + ...)^2`. `None` unless it is positive definite.
fn as_squares(gram: &Matrix<Int>) -> Option<Matrix<Rational>> {
    // Bareiss's elimination leaves the leading minors on the diagonal.
    let (n, mut b) = (gram.rows, gram.clone());
    let mut minors = vec![Int::ONE];
    for i in (0..n).checked() {
        if b[(i, i)] <= Int::ZERO {
            return None;
        }
        for j in i + 1..n {
            for k in j..n {
                b[(j, k)] = (&b[(j, k)] * &b[(i, i)] - &b[(i, j)] * &b[(i, k)]) / &minors[i];
            }
        }
        minors.push(b[(i, i)].clone());
    }
    let ratio = |above: &Int, below: &Int| Rationals.div(&Rationals.integer(above), &Rationals.integer(below));
    Some(Matrix::new(
        n,
        n,
        |i, j| {
            if i <= j { ratio(&b[(i, j)], &minors[i + usize::from(i < j)]) } else { Rationals.zero() }
        },
    ))
}

/// A unimodular matrix whose rows are nearly reduced for the form. LLL runs on a rounded basis with that Gram matrix.
fn reducing(q: &Matrix<Rational>) -> Result<Matrix<Int>> {
    let n = q.rows;
    let bits =
        24 + q.entries.iter().map(|entry| entry.numer().bits().abs_diff(entry.denom().bits())).max().unwrap_or(0);
    let lengths = (0..n).map(|i| integer::sqrt(&((q[(i, i)].numer() << (2 * bits)) / q[(i, i)].denom()))).collect_vec();
    let basis = Matrix::new(n, n, |j, i| {
        if i < j { &lengths[i] * q[(i, j)].numer() / q[(i, j)].denom() } else { &lengths[i] * u8::from(i == j) }
    });
    Ok(lattice::lll(&basis.augmented(&Matrix::identity(&Integers, n)), Steps::OFF)?.block(0..n, n..2 * n))
}

/// Chooses the coordinates below `level`. Of `v` and `-v` it visits one.
fn search(q: &Matrix<f64>, v: &mut [i64], level: usize, room: f64, visit: &mut dyn FnMut(&[i64])) {
    let Some(i) = level.checked_sub(1) else { return visit(v) };
    budget::check();
    let centre = -q.row(i)[level..].iter().zip(&v[level..]).map(|(share, &c)| share * c as f64).sum::<f64>();
    let reach = (room.max(0.0) / q[(i, i)]).sqrt() + MARGIN;
    let first = if v[level..].iter().all(|&c| c == 0) { i64::from(i == 0) } else { (centre - reach).ceil() as i64 };
    for c in first..=(centre + reach).floor() as i64 {
        v[i] = c;
        search(q, v, i, room - q[(i, i)] * (c as f64 - centre).powi(2), visit);
    }
}

/// Those with a value up to the bound whose first entry that is not 0 is positive, by value and then by entries.
pub fn within(gram: &Matrix<Int>, bound: &Int, steps: Steps) -> Result<Vec<Vec<Int>>> {
    let indefinite = || error!(Math, "the form is not positive definite");
    let change = reducing(&as_squares(gram).ok_or_else(indefinite)?)?;
    let back = change.transposed();
    let reduced = product::mul(&Integers, &product::mul(&Integers, &change, gram), &back);
    let q = as_squares(&reduced).ok_or_else(indefinite)?;
    title!(steps, "Fincke and Pohst: as a sum of squares, the form bounds each coordinate by the later ones");
    show!(steps, "U", change.form(&Integers), "a basis that LLL has reduced, by rows");
    show!(steps, "G", reduced.form(&Integers), "the form in that basis");
    show!(steps, "weights", Form::list((0..q.rows).map(|i| Rationals.form(&q[(i, i)]))), "of its squares");
    let scale = Rationals.integer(bound.max(&Int::ONE));
    let rounded = Matrix::new(q.rows, q.rows, |i, j| {
        if i == j { Rationals.div(&q[(i, i)], &scale).to_f64().min(1e100) } else { q[(i, j)].to_f64() }
    });
    let mut found = Vec::new();
    search(&rounded, &mut vec![0; q.rows], q.rows, 1.0 + MARGIN, &mut |coordinates| {
        let v = product::apply(&Integers, &back, &coordinates.iter().map(|&c| c.into()).collect_vec());
        let value = Integers.dot(&v, &product::apply(&Integers, gram, &v));
        if value <= *bound {
            let is_negative = v < vec![Int::ZERO; v.len()];
            found.push((value, v.into_iter().map(|c| Integers.negated_if(is_negative, c)).collect_vec()));
            Limit::List.admit(found.len());
        }
    });
    found.arrange_by(Ord::cmp);
    Ok(found.into_iter().map(|(_, v)| v).collect_vec())
}

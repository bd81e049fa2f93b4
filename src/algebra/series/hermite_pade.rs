//! Hermite–Padé approximants: polynomials `p` of bounded degrees with `sum p[i]*f[i] = O(x^order)`.
//!
//! Cost: O(n^3) by linear algebra, and O(k^3 M(n) log n) by an order basis. Source: Beckermann and Labahn, SIAM J.
//! Matrix Anal. Appl. 15, 1994.

use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::ntt::Summand;
use crate::algebra::poly::{Poly, Polys, high, low};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// One equation for each power of x below `order`; the unknowns are the coefficients of `p[0]`, `p[1]`, ...
pub fn system<R: Ring>(polys: &Polys<R>, series: &[Poly<R>], degrees: &[usize], order: usize) -> Matrix<R::E> {
    budget::Limit::Matrix.admit(order.saturating_mul(degrees.iter().sum()));
    let columns: Vec<Poly<R>> = series
        .iter()
        .zip(degrees)
        .flat_map(|(f, &d)| (0..=d).map(move |k| polys.shifted(low(f, order), k)))
        .collect_vec();
    Matrix::of_columns(&polys.base, order, &columns)
}

pub fn unflatten<R: Ring>(polys: &Polys<R>, mut vector: &[R::E], degrees: &[usize]) -> Vec<Poly<R>> {
    degrees.iter().map(|d| polys.trimmed(vector.split_off(..=*d).unwrap_or_default().to_vec())).collect_vec()
}

/// The solution that ends first: the vector of the first free unknown.
pub fn by_linear_algebra<R: Ring>(
    polys: &Polys<R>,
    series: &[Poly<R>],
    degrees: &[usize],
    order: usize,
    reduce: impl Fn(&Matrix<R::E>) -> Reduced<R::E>,
    steps: Steps,
) -> Vec<Poly<R>> {
    title!(
        steps,
        "One equation for each power of {} below {}, in the coefficients of the polynomials",
        polys.variable,
        order
    );
    let matrix = system(polys, series, degrees, order);
    show!(steps, "A", matrix.form(&polys.base));
    let vector = reduce(&matrix).kernel(&polys.base).swap_remove(0);
    show!(steps, "kernel", Form::list(vector.iter().map(|c| polys.base.form(c))));
    unflatten(polys, &vector, degrees)
}

fn product<R: Ring>(polys: &Polys<R>, a: &Matrix<Poly<R>>, b: &Matrix<Poly<R>>) -> Matrix<Poly<R>> {
    let operands: Vec<&[R::E]> = a.entries.iter().chain(&b.entries).map(Vec::as_slice).collect_vec();
    let sums = Matrix::new(a.rows, b.columns, |i, j| {
        (0..a.columns).map(|k| Summand::plus(i * a.columns + k, a.entries.len() + k * b.columns + j)).collect_vec()
    });
    sums.with_entries(polys.sums_of_products(&operands, &sums.entries.iter().map(Vec::as_slice).collect_vec()))
}

/// Rows that generate all approximants of this order, and are reduced. `excess[i]` follows how far the degrees of
/// row `i` are above the bounds. The second half of the order works on what the first half leaves.
fn order_basis<R: Ring>(
    polys: &Polys<R>,
    series: &[Poly<R>],
    order: usize,
    excess: &mut [i64],
    steps: Steps,
) -> Matrix<Poly<R>> {
    budget::check();
    let ring = &polys.base;
    let k = series.len();
    if order <= 1 {
        let mut basis = Matrix::identity(polys, k);
        let constant = |i: usize| polys.coefficient(low(&series[i], order), 0);
        let Some(pivot) = (0..k).filter(|&i| !ring.is_zero(&constant(i))).min_by_key(|&i| excess[i]) else {
            return basis;
        };
        let factor = ring.neg(&ring.inv(&constant(pivot)));
        (0..k).for_each(|i| {
            basis[(i, pivot)] = if i == pivot { polys.x() } else { polys.constant(ring.mul(&constant(i), &factor)) }
        });
        excess[pivot] += 1;
        return basis;
    }
    title!(
        steps,
        "Order basis for {} up to order {}",
        Form::list(series.iter().map(|f| polys.series_form(f, order))),
        order
    );
    let half = order / 2;
    let column = Matrix::new(k, 1, |i, _| polys.truncated(&series[i], order));
    let first = order_basis(polys, &column.entries, half, excess, steps.nested());
    let rest = product(polys, &first, &column).map(|f| polys.truncated(high(f, half), order - half));
    let basis = product(polys, &order_basis(polys, &rest.entries, order - half, excess, steps.nested()), &first);
    show!(steps, "basis", basis.form(polys));
    basis
}

/// The same solution as `by_linear_algebra`, from the rows of an order basis that are within the bounds.
pub fn by_order_basis<R: Ring>(
    polys: &Polys<R>,
    series: &[Poly<R>],
    degrees: &[usize],
    order: usize,
    steps: Steps,
) -> Vec<Poly<R>> {
    let mut excess: Vec<i64> = degrees.iter().map(|&d| -(d as i64)).collect_vec();
    let basis = order_basis(polys, series, order, &mut excess, steps);
    let flattened = |i: usize, shift: usize| {
        basis
            .row(i)
            .iter()
            .zip(degrees)
            .flat_map(|(p, d)| polys.padded(&polys.shifted(p, shift), d + 1))
            .rev()
            .collect_vec()
    };
    let solutions: Vec<Vec<R::E>> =
        (0..basis.rows).flat_map(|i| (0..=-excess[i]).map(move |shift| flattened(i, shift as usize))).collect_vec();
    // With the unknowns reversed, the last row of the reduced form is the solution that ends first.
    let reduced =
        Reduced::new(&polys.base, &Matrix::of_columns(&polys.base, solutions[0].len(), &solutions).transposed());
    unflatten(polys, &reduced.matrix.row(solutions.len() - 1).iter().rev().cloned().collect_vec(), degrees)
}

//! The rounds of Dixon's lifting for one right side, in vectors of doubles.
//!
//! `r - A*x` is too large for a double, but it is a multiple of `p`, and its rounding error is far below `p`.
//! So the rounded quotient is the exact next residual.

use super::Matrix;
use super::elimination::Echelon;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int};
use crate::algebra::ntt::centred;
use crate::algebra::ntt::lanes::{Lanes, Modulo, Quad};
use crate::algebra::ring::{Ring, Word};
use num_traits::ToPrimitive;

/// Each call gives the next digit of every unknown.
pub type Rounds<'a> = Box<dyn FnMut() -> Vec<i64> + 'a>;

/// Quads that a plain dot product sums apart; rows are padded to a multiple of it.
const CHAINS: usize = 4;
/// Products of residues are below `0.6p`, so this many of them add up exactly.
const UNREDUCED: usize = 24;

/// `A` with its rows in pivot order, and its `L` and `U` modulo `p` in one square.
struct System {
    p: f64,
    width: usize,
    a: Vec<Quad>,
    triangles: Vec<Quad>,
    pivot_inverses: Vec<f64>,
}

/// Whether the rounding error of a row of `A*x` is at most `p/8`, and the residuals are exact.
pub fn suits(a: &Matrix<Int>, b: &[Int]) -> bool {
    let roundings = a.rows * (a.rows / (4 * CHAINS) + 10);
    u64::from(roundings.next_power_of_two().ilog2()) + integer::height(&a.entries) <= 51 && integer::height(b) <= 50
}

#[inline(always)]
fn lane_sum<V: Lanes>(v: V) -> f64 {
    let [a, b, c, d] = v.store();
    (a + c) + (b + d)
}

/// `start - row*vector` modulo `p`, in every lane.
#[inline(always)]
fn subtract_dot<V: Lanes>(m: Modulo<V>, start: f64, row: &[Quad], vector: &[Quad]) -> V {
    let mut total = V::splat(0.0);
    for (row, vector) in row.chunks(UNREDUCED).zip(vector.chunks(UNREDUCED)) {
        for (a, b) in row.iter().zip(vector) {
            total = total.add(m.mul(V::load(a), V::load(b)));
        }
        total = m.reduce(total);
    }
    m.reduce(V::splat(start - lane_sum(total)))
}

/// Solves `A*x = residual` modulo `p`, and replaces the residual by `(residual - A*x)/p`.
#[inline(always)]
fn round_kernel<V: Lanes>(system: &System, residual: &mut [f64], x: &mut [Quad]) {
    let m = Modulo::<V>::new(system.p);
    let mut y = vec![[0.0; 4]; x.len()];
    // Unknowns that are not found yet are 0, which hides the other triangle.
    x.fill([0.0; 4]);
    for (i, row) in system.triangles.chunks(system.width).enumerate() {
        y[i / 4][i % 4] = subtract_dot(m, residual[i], &row[..i.div_ceil(4)], &y).store()[0];
    }
    for (i, row) in system.triangles.chunks(system.width).enumerate().rev() {
        let rest = subtract_dot(m, y[i / 4][i % 4], &row[i / 4..], &x[i / 4..]);
        x[i / 4][i % 4] = m.mul(rest, V::splat(system.pivot_inverses[i])).store()[0];
    }
    for (r, row) in residual.iter_mut().zip(system.a.chunks(system.width)) {
        let mut sums = [V::splat(0.0); CHAINS];
        for (a, x) in row.as_chunks::<CHAINS>().0.iter().zip(x.as_chunks::<CHAINS>().0) {
            for k in 0..CHAINS {
                sums[k] = V::load(&a[k]).mul_add(V::load(&x[k]), sums[k]);
            }
        }
        *r = ((*r - lane_sum(sums[0].add(sums[1]).add(sums[2].add(sums[3])))) / system.p).round_ties_even();
    }
}
vectorised!(fn next_round(system: &System, residual: &mut [f64], x: &mut [Quad]) = round_kernel);

/// The signed digits in base `p` of the unknowns, a round at a time, where `echelon` is that of `A` modulo `p`.
pub fn rounds(ring: &Word, a: &Matrix<Int>, echelon: &Echelon<u64>, b: &[Int]) -> Rounds<'static> {
    let n = a.rows;
    let width = a.rows.div_ceil(4).next_multiple_of(CHAINS);
    let exact = |c: &Int| c.to_i64().unwrap_or(0) as f64;
    let (mut rows, mut triangles) = (vec![[0.0; 4]; n * width], vec![[0.0; 4]; n * width]);
    for (i, (row, both)) in rows.chunks_mut(width).zip(triangles.chunks_mut(width)).enumerate() {
        let residues = echelon.lower.row(i)[..i].iter().chain(&echelon.upper.row(i)[i..]);
        both.as_flattened_mut().iter_mut().zip(residues).for_each(|(entry, &c)| *entry = centred(c, ring.m));
        row.as_flattened_mut().iter_mut().zip(a.row(echelon.order[i])).for_each(|(entry, c)| *entry = exact(c));
    }
    let pivot_inverses = (0..n).map(|i| centred(ring.inv(&echelon.upper[(i, i)]), ring.m)).collect_vec();
    let system = System { p: ring.m as f64, width, a: rows, triangles, pivot_inverses };
    let mut residual: Vec<f64> = echelon.order.iter().map(|&i| exact(&b[i])).collect_vec();
    let mut x = vec![[0.0; 4]; width];
    Box::new(move || {
        next_round(&system, &mut residual, &mut x);
        x.as_flattened()[..n].iter().map(|&digit| digit as i64).collect_vec()
    })
}

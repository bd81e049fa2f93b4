//! Linear algebra over GF(2), with 64 entries in a word.
//!
//! Cost: O(n^3/64) word operations. Source: Modern Computer Algebra, 25.5.

use crate::algebra::budget;
use crate::algebra::integer::limbs::{trim, window};
use crate::algebra::ntt::lanes::Lanes;

pub type Bits = Vec<u64>;

#[inline(always)]
fn add_kernel<V: Lanes>(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}
vectorised!(fn add(target: &mut [u64], source: &[u64]) = add_kernel);

pub fn bit(a: &[u64], k: usize) -> bool {
    window(a, k as u64) & 1 == 1
}

pub fn flip(a: &mut [u64], k: usize) {
    a[k / 64] ^= 1 << (k % 64);
}

/// A basis of the kernel of a matrix with `n` columns.
pub fn kernel(mut rows: Vec<Bits>, n: usize) -> impl Iterator<Item = Bits> {
    let (mut pivots, mut free) = (Vec::new(), Vec::new());
    for j in 0..n {
        budget::progress("columns", j, n);
        let (top, has) = (pivots.len(), |row: &Bits| row[j / 64] >> (j % 64) & 1 == 1);
        let Some(found) = rows[top..].iter().position(has) else {
            free.push(j);
            continue;
        };
        rows.swap(top, top + found);
        let (above, below) = rows.split_at_mut(top + 1);
        below.iter_mut().filter(|row| has(row)).for_each(|row| add(&mut row[j / 64..], &above[top][j / 64..]));
        pivots.push(j);
    }
    let solution = move |j: usize| {
        budget::check();
        let mut v = vec![0; n.div_ceil(64)];
        flip(&mut v, j);
        for (&pivot, row) in pivots.iter().zip(&rows).rev() {
            if row.iter().zip(&v).fold(0, |total, (a, b)| total ^ a & b).count_ones() % 2 == 1 {
                flip(&mut v, pivot);
            }
        }
        trim(&mut v);
        v
    };
    free.into_iter().map(solution)
}

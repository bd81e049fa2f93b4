//! The determinant by expansion along the rows, with shared minors. It never divides.
//!
//! Cost: O(n*2^n) products. Source: Gentleman and Johnson, Analysis of algorithms, a case study: determinants of
//! matrices with polynomial entries, 1976.

use crate::algebra::budget;

/// `add_product(total, is_negative, entry, minor)` adds or subtracts a product. `minors[s]` is that of the first rows
/// and of the columns whose bits `s` has, and the last of them is the determinant.
pub fn leading_minors<T: Clone>(
    rows: &[Vec<T>],
    [zero, one]: [T; 2],
    add_product: &dyn Fn(&T, bool, &T, &T) -> T,
) -> Vec<T> {
    let mut minors = vec![one];
    for columns in 1usize..1 << rows.len() {
        budget::check();
        let row = &rows[columns.count_ones() as usize - 1];
        let mut total = zero.clone();
        for (rank, j) in (0..rows.len()).rev().filter(|j| columns >> j & 1 == 1).enumerate() {
            total = add_product(&total, rank % 2 == 1, &row[j], &minors[columns ^ 1 << j]);
        }
        minors.push(total);
    }
    minors
}

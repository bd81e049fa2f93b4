//! Continued fractions: the quotients of Euclid's algorithm, and the fractions that they make.
//!
//! Cost: O(n^2) for n digits. Source: Modern Computer Algebra, 4.6.

use crate::algebra::budget::Checked;
use crate::algebra::euclid::classical::euclid;
use crate::algebra::integer::Int;
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;

/// The denominator is positive.
pub fn partial_quotients(numerator: &Int, denominator: &Int, steps: Steps) -> Vec<Int> {
    let mut quotients = Vec::new();
    euclid(&Integers, numerator, denominator, steps, |q, _| quotients.push(q.clone()));
    remark!(steps, "The quotients of these divisions are the partial quotients.");
    quotients
}

/// The numerator and the denominator of each.
pub fn convergents<R: Ring>(ring: &R, quotients: &[R::E], steps: Steps) -> Vec<[R::E; 2]> {
    title!(steps, "Convergents p/q: each row is a times the row above, plus the row above that");
    let mut rows = vec![[ring.zero(), ring.one()], [ring.one(), ring.zero()]];
    for (k, a) in quotients.iter().enumerate().checked() {
        let next = [0, 1].map(|side| ring.add(&ring.mul(a, &rows[k + 1][side]), &rows[k][side]));
        row!(steps, "k" = k, "a" = ring.form(a), "p" = ring.form(&next[0]), "q" = ring.form(&next[1]));
        rows.push(next);
    }
    rows.split_off(2)
}

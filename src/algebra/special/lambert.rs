//! Lambert's function, on its branches 0 and -1: Newton's iteration finds a solution of `w*exp(w) = z`, and one step of
//! it on a ball proves that.
//!
//! Cost: O(log n) exponentials. Source: Corless, Gonnet, Hare, Jeffrey and Knuth, On the Lambert W function, 1996.

use super::pi;
use crate::algebra::algebraic::complex::Complex;
use crate::algebra::algebraic::elementary::{exp, log, principal_root};
use std::cmp::Ordering;

const MOST_ROUNDS: usize = 100;

fn first_guess(z: &Complex, branch: i64, is_real: bool) -> Option<Complex> {
    let gap = z.mul(&exp(&Complex::integer(1, z.precision()))?).plus(1).centre(z.precision());
    let meets_principal = branch == 0 || z.im.to_f64() >= 0.0;
    if gap.size() < if branch == 0 { 2.5 } else { 0.7 } && meets_principal && (branch != 0 || z.size() > 0.3) {
        let p = principal_root(&gap.times(2), 2)?.times(1 + 2 * branch);
        return Some(p.div(&p.over(3).plus(1))?.plus(-1));
    }
    if branch == 0 && (z.size() <= 0.3 || z.size() < 3.0 && z.re.to_f64() > 0.0) {
        return log(&z.plus(1));
    }
    let first = if is_real && branch != 0 { log(&z.neg())? } else { log(z)?.add(&pi(64).times_i().times(2 * branch)) };
    let second = log(&if is_real && branch != 0 { first.neg() } else { first.clone() }.centre(64))?;
    Some(first.sub(&second).add(&second.div(&first)?))
}

fn is_on_branch(w: &Complex, z: &Complex, branch: i64) -> Option<bool> {
    if w.is_real() {
        return Some((w.plus(1).re.sign()? == Ordering::Greater) == (branch == 0));
    }
    // The unit disc belongs to the principal branch.
    if w.mul(&w.conjugate()).plus(-1).re.sign() == Some(Ordering::Less) {
        return Some(branch == 0);
    }
    let turns = w.add(&log(w)?).sub(&log(z)?).sub(&pi(64).times_i().times(2 * branch));
    Some(turns.upper_bits() <= 1)
}

pub fn lambert(z: &Complex, branch: i64) -> Option<Complex> {
    let precision = z.precision() + 32;
    let centre = z.centre(precision);
    if branch == 0 && z.is_real() && z.re.is_exact_zero() {
        return Some(z.clone());
    }
    let is_past_branch_point = || z.mul(&exp(&Complex::integer(1, precision))?).plus(1).re.sign();
    let is_real = z.is_real() && is_past_branch_point()?.is_gt() && (branch == 0 || z.re.sign()?.is_lt());
    let correction =
        |w: &Complex, around: &Complex, z: &Complex| w.mul(&exp(w)?).sub(z).div(&exp(around)?.mul(&around.plus(1)));
    let mut w = first_guess(&centre, branch, is_real)?.centre(precision);
    for _ in 0..MOST_ROUNDS {
        let step = correction(&w, &w, &centre)?;
        w = w.sub(&step).centre(precision);
        if step.upper_bits() < w.upper_bits() - z.precision() as i64 || !step.excludes_zero() {
            break;
        }
    }
    let radius = correction(&w, &w, z)?.upper_bits().max(w.upper_bits() - precision as i64) + 2;
    let around = w.widened(radius, is_real);
    let step = correction(&w, &around, z).filter(|step| step.upper_bits() <= radius)?;
    let w = w.sub(&step);
    is_on_branch(&w, z, branch)?.then(|| w.with_precision(z.precision()))
}

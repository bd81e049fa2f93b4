//! LLL reduction in exact integers (de Weger's form), with Lovász's constant 3/4.
//!
//! Cost: O(n^4 log B) operations on integers of O(n log B) bits, for rows of length B. Source: Cohen, A Course in
//! Computational Algebraic Number Theory, 2.6.3.

use super::float_lattice::{self, Row};
use super::{Matrix, product};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::form::Form;
use crate::algebra::integer::Rational;
use crate::algebra::integer::{self, Int, div_rem, exact_quotient};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;
use num_traits::{Signed, ToPrimitive, Zero};

/// The leading bits that one round in floating point sees.
const ROUND_BITS: u64 = 40;
/// The rows times the bits from which such rounds come first.
const LEAST_FOR_ROUNDS: u64 = 1500;

/// The transformation that reduces the entries from bit `shift` up. The identity beside them records it.
fn round(b: &Matrix<Int>, shift: u64) -> Matrix<Int> {
    let mut rows = vec![Row::default(); b.rows];
    let leading =
        b.map(|c| (c.magnitude() >> shift).to_f64().unwrap_or(0.0).copysign(if c.is_negative() { -1.0 } else { 1.0 }));
    let columns: Vec<Vec<f64>> =
        (0..b.columns).map(|j| leading.column(j)).filter(|column| column.iter().any(|&c| c != 0.0)).collect_vec();
    for (i, row) in rows.iter_mut().enumerate() {
        (0..b.rows).for_each(|j| row.set(j, f64::from(i == j)));
        columns.iter().zip(b.rows..).for_each(|(column, j)| row.set(j, column[i]));
    }
    // If the entries outgrow a double, what was done until then is still unimodular.
    _ = catch(|| float_lattice::reduce(&mut rows));
    Matrix::new(b.rows, b.rows, |i, j| (rows[i].entries()[j] as i64).into())
}

/// Another basis, nearly reduced, from the leading bits again and again (Novocin, Stehlé and Villard, 2011).
fn by_rounds(basis: &Matrix<Int>) -> Matrix<Int> {
    let size = |b: &Matrix<Int>| super::dixon::hadamard_bits(b);
    let mut b = basis.clone();
    // Where the largest entries shrink no further, rows that are short beside them wait for the exact method.
    loop {
        let height = integer::height(&b.entries);
        budget::progress("bits left", height as usize, 0);
        let next = product::mul(&Integers, &round(&b, height.saturating_sub(ROUND_BITS)), &b);
        let gain = size(&b) - size(&next);
        if gain > 0.0 {
            b = next;
        }
        if gain < 1.0 {
            return b;
        }
    }
}

/// A reduced basis of the lattice that the rows span.
pub fn lll(basis: &Matrix<Int>, steps: Steps) -> Result<Matrix<Int>> {
    let is_large = basis.rows >= 4
        && basis.rows as u64 * integer::height(&basis.entries).max(basis.rows as u64) >= LEAST_FOR_ROUNDS;
    // The exact method checks the result, and names a row of the input if that is no basis.
    let quickly = (is_large && !steps.on()).then(|| exactly(&by_rounds(basis), steps).ok()).flatten();
    quickly.map_or_else(|| exactly(basis, steps), Ok)
}

fn name(row: usize) -> Form {
    Form::symbol(format!("b{}", row + 1))
}

fn coefficient_name(row: usize, earlier: usize) -> Form {
    Form::symbol(format!("mu_{}{}{}", row + 1, if row < 9 { "" } else { "_" }, earlier + 1))
}

/// The Gram-Schmidt coefficients and vectors of these rows.
fn report_orthogonal(b: &Matrix<Int>, lambda: &Matrix<Int>, d: &[Int], rows: std::ops::Range<usize>, steps: Steps) {
    let mut vectors = Vec::<Vec<Rational>>::new();
    let orthogonal = |i: usize| Form::symbol(format!("g{}", i + 1));
    for i in (0..rows.end).take_while(|_| steps.records()) {
        let mut vector = b.row(i).iter().map(|c| Rational::from(c.clone())).collect_vec();
        let mut formula = name(i);
        for (j, earlier) in vectors.iter().enumerate() {
            let mu = Rational::new(&lambda[(i, j)], &d[j + 1]);
            vector.iter_mut().zip(earlier).for_each(|(entry, other)| *entry = &*entry - &(&mu * other));
            formula = formula - coefficient_name(i, j) * orthogonal(j);
            if rows.contains(&i) {
                show!(
                    steps,
                    coefficient_name(i, j),
                    &mu,
                    "the share of {} in {}, which is {}",
                    orthogonal(j),
                    name(i),
                    Form::list(b.row(i))
                );
            }
        }
        if rows.contains(&i) {
            let square = Rational::new(&d[i + 1], &d[i]);
            show!(steps, orthogonal(i), Form::list(&vector), "{}, whose square is {}", formula, &square);
        }
        vectors.push(vector);
    }
}

fn exactly(basis: &Matrix<Int>, steps: Steps) -> Result<Matrix<Int>> {
    title!(steps, "LLL reduction of the rows b1, b2, ..., with their Gram-Schmidt vectors g1, g2, ...");
    remark!(steps, "Lovász's test asks if the square of a g is at least (3/4 - mu^2) times that of the one before.");
    // d[i] is the Gram determinant of the first i rows, and lambda[i][j] is d[j + 1] times the coefficient mu[i][j].
    let mut b = basis.clone();
    let n = basis.rows;
    let mut d = vec![Int::ONE];
    let mut lambda = Matrix::new(n, n, |_, _| Int::ZERO);
    for i in 0..n {
        for j in 0..=i {
            let step = |u: Int, k: usize| exact_quotient(&(u * &d[k + 1] - &lambda[(i, k)] * &lambda[(j, k)]), &d[k]);
            lambda[(i, j)] = (0..j).fold(Integers.dot(b.row(i), b.row(j)), step);
        }
        ensure!(
            !lambda[(i, i)].is_zero(),
            Math,
            "row {} depends on the rows before it, so they are no basis of a lattice",
            i + 1
        );
        d.push(lambda[(i, i)].clone());
    }
    let mut k = 1;
    report_orthogonal(&b, &lambda, &d, 0..n, steps);
    while k < n {
        budget::check();
        for j in (0..k).rev() {
            let q = -div_rem(&(&lambda[(k, j)] * 2 + &d[j + 1] - 1), &(&d[j + 1] * 2)).0;
            if q.is_zero() {
                continue;
            }
            let [target, source] = b.rows_mut(k, j);
            Integers.add_scaled(target, source, &q);
            let mu = || coefficient_name(k, j).equals((&Rational::new(&lambda[(k, j)], &d[j + 1])).into());
            show!(
                steps,
                name(k),
                Form::list(&*target),
                "{}, since {}",
                name(k).plus(Form::from(&q).times(name(j))),
                mu()
            );
            let [target, source] = lambda.rows_mut(k, j);
            Integers.add_scaled(target, &source[..j], &q);
            target[j] += q * &d[j + 1];
        }
        let mu = lambda[(k, k - 1)].clone();
        let swapped = &d[k + 1] * &d[k - 1] + &mu * &mu;
        let holds = &swapped * 4 >= &d[k] * &d[k] * 3;
        if steps.records() {
            let [later, earlier] = [k, k - 1].map(|i| Form::from(&Rational::new(&d[i + 1], &d[i])));
            let share = Form::from(3) / 4 - Form::from(&Rational::new(&mu.abs(), &d[k])).power(2);
            let test = later.infix(if holds { ">=" } else { "<" }, share * earlier);
            let verdict = if holds { "holds" } else { "fails, so they are swapped" };
            remark!(steps, "Lovász's test for {} and {} {}: {}.", name(k - 1), name(k), verdict, test);
        }
        if holds {
            k += 1;
            continue;
        }
        b.swap_rows(k, k - 1);
        let [upper, lower] = lambda.rows_mut(k - 1, k);
        upper[..k - 1].swap_with_slice(&mut lower[..k - 1]);
        let swapped = exact_quotient(&swapped, &d[k]);
        for i in k + 1..n {
            let old = lambda[(i, k)].clone();
            lambda[(i, k)] = exact_quotient(&(&d[k + 1] * &lambda[(i, k - 1)] - &mu * &old), &d[k]);
            lambda[(i, k - 1)] = exact_quotient(&(&swapped * old + &mu * &lambda[(i, k)]), &d[k + 1]);
        }
        d[k] = swapped;
        report_orthogonal(&b, &lambda, &d, k - 1..k + 1, steps);
        k = (k - 1).max(1);
    }
    Ok(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_keep_the_lattice_and_end_reduced() {
        let mut random = fastrand::Rng::with_seed(3);
        for (n, bits, wide) in [(6, 400, 1), (12, 200, 2), (8, 300, 8)] {
            let large = Matrix::new(n, wide, |_, _| crate::algebra::testing::integer(&mut random, bits));
            let reduced = lll(&Matrix::identity(&Integers, n).augmented(&large), Steps::OFF).unwrap();
            let change = reduced.block(0..n, 0..n);
            assert_eq!(super::super::integral::determinant(&change).abs(), Int::ONE);
            assert_eq!(product::mul(&Integers, &change, &large), reduced.block(0..n, n..n + wide));
            assert_eq!(exactly(&reduced, Steps::OFF).unwrap(), reduced);
        }
    }
}

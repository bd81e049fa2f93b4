//! LLL reduction in exact integers (de Weger's form), with Lovász's constant 3/4.
//!
//! Cost: O(n^4 log B) operations on integers of O(n log B) bits, for rows of length B. Source: Cohen, A Course in
//! Computational Algebraic Number Theory, 2.6.3.

use super::Matrix;
use crate::algebra::budget;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, div_rem, exact_quotient};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::steps::Steps;
use num_traits::Zero;

/// A reduced basis of the lattice that the rows span.
pub fn lll(basis: &Matrix<Int>, steps: Steps) -> Result<Matrix<Int>> {
    title!(steps, "LLL reduction of the rows");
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
    let name = |i: usize| Form::symbol(format!("b{}", i + 1));
    while k < n {
        budget::check();
        for j in (0..k).rev() {
            let q = -div_rem(&(&lambda[(k, j)] * 2 + &d[j + 1] - 1), &(&d[j + 1] * 2)).0;
            if q.is_zero() {
                continue;
            }
            let [target, source] = b.rows_mut(k, j);
            Integers.add_scaled(target, source, &q);
            show!(steps, name(k), Form::list(&*target), "{}", name(k).plus(Form::from(&q).times(name(j))));
            let [target, source] = lambda.rows_mut(k, j);
            Integers.add_scaled(target, &source[..j], &q);
            target[j] += q * &d[j + 1];
        }
        let mu = lambda[(k, k - 1)].clone();
        let swapped = &d[k + 1] * &d[k - 1] + &mu * &mu;
        if &swapped * 4 >= &d[k] * &d[k] * 3 {
            k += 1;
            continue;
        }
        remark!(steps, "Lovász's condition fails: {} and {} are swapped.", name(k - 1), name(k));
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
        k = (k - 1).max(1);
    }
    Ok(b)
}

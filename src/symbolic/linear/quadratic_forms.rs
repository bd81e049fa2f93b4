//! Quadratic forms and inner products: Gauss's sums of squares, and the orthogonal rows of Gram and Schmidt.
//!
//! Cost: O(n^3) operations. Source: Gantmacher, The Theory of Matrices, chapters 9 and 10.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

/// The coefficient of a square, and the linear form in it, whose first coefficient that is not 0 is 1.
pub type Square = (Expr, Vec<Expr>);

/// Independent squares whose sum is the form of this symmetric matrix. `symbols` serve the working.
pub fn squares(field: &Modulus, mut a: Matrix<Expr>, symbols: &[Symbol], steps: Steps) -> Vec<Square> {
    let n = a.rows;
    let linear = |row: &[Expr]| field.dot(row, &symbols.iter().map(|x| x.expr()).collect_vec());
    title!(steps, "Gauss's reduction: each square takes all the terms in one symbol");
    let mut found = Vec::new();
    loop {
        let is_present = |place: &(usize, usize)| !field.is_zero(&a[*place]);
        let next = match (0..n).map(|i| (i, i)).chain((0..n * n).map(|k| (k / n, k % n))).find(is_present) {
            None => return found,
            Some((i, j)) if i == j => vec![(field.inv(&a[(i, i)]), a.row(i).to_vec())],
            Some((i, j)) => {
                remark!(
                    steps,
                    "No square is left, so {} and {} go together, by 4*u*v = (u + v)^2 - (u - v)^2.",
                    symbols[i],
                    symbols[j]
                );
                let weight = field.inv(&field.add(&a[(i, j)], &a[(i, j)]));
                let mixed =
                    |sign: i64| a.row(j).iter().zip(a.row(i)).map(|(u, v)| field.add(u, &(v * sign))).collect_vec();
                vec![(weight.clone(), mixed(1)), (field.neg(&weight), mixed(-1))]
            }
        };
        for (weight, row) in next {
            a = Matrix::new(n, n, |i, j| field.sub(&a[(i, j)], &(&weight * &row[i] * &row[j])));
            let lead = row.iter().find(|c| !field.is_zero(c)).expect("the row is not 0");
            let (c, form) = (field.mul(&weight, &lead.square()), row.iter().map(|u| field.div(u, lead)).collect_vec());
            row!(
                steps,
                "square" = c.form() * linear(&form).form().power(2),
                "left" = &linear(&(0..n).map(|i| linear(a.row(i))).collect_vec())
            );
            found.push((c, form));
        }
    }
}

/// With the conjugates of the second vector.
pub fn inner_product(u: &[Expr], v: &[Expr]) -> Expr {
    let conjugate = |c: &Expr| {
        let [re, im] = c.cartesian().or_raise();
        re - im * Expr::imaginary_unit()
    };
    Expr::sum(u.iter().zip(v).map(|(a, b)| if b.is_evidently_real() { a * b } else { a * conjugate(b) })).normal()
}

/// Orthogonal rows with the same span as each run of first rows. They are not scaled, and none is 0.
pub fn orthogonal_rows(a: &Matrix<Expr>, steps: Steps) -> Result<Vec<Vec<Expr>>> {
    title!(steps, "Gram and Schmidt: each row b loses its share of each earlier g, which is <b, g>/<g, g>");
    let mut found = Vec::<(Vec<Expr>, Expr)>::new();
    for i in 0..a.rows {
        let name = |letter: &str, k: usize| Form::symbol(format!("{letter}{}", k + 1));
        let (mut row, mut written) = (a.row(i).to_vec(), name("b", i));
        for (j, (earlier, square)) in found.iter().enumerate().checked() {
            let share = (inner_product(a.row(i), earlier) / square).normal();
            row = row.iter().zip(earlier).map(|(u, v)| (u - &share * v).normal()).collect_vec();
            written = written - share.form() * name("g", j);
        }
        let square = inner_product(&row, &row);
        if square.vanishes()? {
            remark!(steps, "{} is 0, so that row is left out.", written);
        } else {
            show!(steps, name("g", found.len()), Form::list(&row), "{}", written);
            found.push((row, square));
        }
    }
    Ok(found.into_iter().map(|(row, _)| row).collect_vec())
}

//! Linear systems over Z and modulo any integer, from Hermite's form of the transpose with the identity beside it.
//!
//! Source: Cohen, A Course in Computational Algebraic Number Theory, 2.4.3.

use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::normal_forms::NormalForms;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::ring::Integers;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use num_traits::{One, ToPrimitive, Zero};

/// The rows of Hermite's form of the kernel.
pub fn kernel(a: &Matrix<Int>, steps: Steps) -> Vec<Vec<Int>> {
    let forms = NormalForms { ring: &Integers, xgcd: &|a, b| integer::xgcd(a, b).into() };
    let [upper, change] = forms.hermite_with_transform(&a.transposed(), steps);
    remark!(steps, "The rows whose left part has become 0 hold a basis of the kernel in their right part.");
    (0..a.columns).filter(|&i| upper.row(i).iter().all(Int::is_zero)).map(|i| change.row(i).to_vec()).collect_vec()
}

/// One solution, and then the rows of Hermite's form of the kernel.
pub fn solve(a: &Matrix<Int>, right: &[Int], steps: Steps) -> Option<Vec<Vec<Int>>> {
    remark!(
        steps,
        "With the right side negated as a first column, a solution is a vector of the kernel that starts with 1."
    );
    let rows = kernel(&Matrix::new(a.rows, 1, |i, _| -&right[i]).augmented(a), steps);
    rows.first()?[0].is_one().then(|| rows.iter().map(|row| row[1..].to_vec()).collect_vec())
}

/// All the solutions, in lexicographic order.
pub fn solve_modulo(a: &Matrix<Int>, right: &[Int], m: &Int, steps: Steps) -> Vec<Vec<Int>> {
    remark!(steps, "Each congruence gets an unknown multiple of {}, and the system is solved over Z.", m);
    let multiples = Matrix::new(a.rows, a.rows, |i, j| m * u8::from(i == j));
    let Some(rows) = solve(&a.augmented(&multiples), right, steps) else { return Vec::new() };
    let counts = (0..a.columns).map(|i| (m / &rows[i + 1][i]).to_usize().unwrap_or(usize::MAX)).collect_vec();
    Limit::List.admit(counts.iter().fold(1, |total, &count| count.saturating_mul(total)));
    let mut found = vec![rows[0][..a.columns].to_vec()];
    for (step, count) in rows[1..].iter().zip(counts) {
        let moved =
            |v: &Vec<Int>, k: usize| v.iter().zip(step).map(|(c, d)| integer::modulo(&(c + d * k), m)).collect_vec();
        found = found.iter().flat_map(|v| (0..count).map(move |k| moved(v, k))).checked().collect_vec();
    }
    found.arrange_by(Ord::cmp);
    found
}

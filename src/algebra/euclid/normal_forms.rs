//! The forms of Hermite and Smith, over any Euclidean ring. Rows are taken in one at a time, and reduced at once, which
//! keeps the entries small.
//!
//! Cost: O(n^4) operations at worst. Source: Kannan and Bachem, SIAM J. Comput. 8, 1979.

use super::classical;
use super::crt::Xgcd;
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::row_name;
use crate::algebra::matrix::product;
use crate::algebra::ring::Euclidean;
use crate::algebra::steps::Steps;

pub struct NormalForms<'a, R: Euclidean> {
    pub ring: &'a R,
    pub xgcd: Xgcd<'a, R::E>,
}

impl<R: Euclidean> NormalForms<'_, R> {
    fn leading(&self, a: &Matrix<R::E>, i: usize) -> Option<usize> {
        a.row(i).iter().position(|entry| !self.ring.is_zero(entry))
    }

    /// Leaves in row `i` its remainder by the pivot at `(top, j)`.
    fn reduce(&self, a: &mut Matrix<R::E>, i: usize, (top, j): (usize, usize), steps: Steps) {
        let ring = self.ring;
        let factor = ring.neg(&ring.div_rem(&a[(i, j)], &a[(top, j)]).0);
        if !ring.is_zero(&factor) {
            remark!(steps, "{} becomes {}", row_name(i), row_name(i).plus(ring.form(&factor).times(row_name(top))));
            let [target, source] = a.rows_mut(i, top);
            ring.add_scaled(target, source, &factor);
        }
    }

    /// Leaves the gcd of the two entries of column `j` in row `top`, and 0 in row `i`.
    fn clear(&self, a: &mut Matrix<R::E>, i: usize, (top, j): (usize, usize), steps: Steps) {
        let ring = self.ring;
        let [pivot, entry] = [a[(top, j)].clone(), a[(i, j)].clone()];
        if ring.is_zero(&ring.rem(&entry, &pivot)) {
            return self.reduce(a, i, (top, j), steps);
        }
        let [g, u, v] = if steps.on() {
            classical::extended(ring, &pivot, &entry, Steps::OFF)
        } else {
            (self.xgcd)(&pivot, &entry)
        };
        let [s, t] = [ring.neg(&ring.div(&entry, &g)), ring.div(&pivot, &g)];
        let mixed = |u: &R::E, v: &R::E| ring.form(u).times(row_name(top)).plus(ring.form(v).times(row_name(i)));
        remark!(
            steps,
            "The gcd of {} and {} is {}, so {} and {} become {} and {}",
            ring.form(&pivot),
            ring.form(&entry),
            ring.form(&g),
            row_name(top),
            row_name(i),
            mixed(&u, &v),
            mixed(&s, &t)
        );
        for k in j..a.columns {
            budget::check();
            let pair = [a[(top, k)].clone(), a[(i, k)].clone()];
            a[(top, k)] = ring.dot(&[u.clone(), v.clone()], &pair);
            a[(i, k)] = ring.dot(&[s.clone(), t.clone()], &pair);
        }
    }

    /// Moves row `i` up to `place`, with its pivot positive or monic.
    fn insert(&self, a: &mut Matrix<R::E>, i: usize, (place, j): (usize, usize), steps: Steps) {
        let ring = self.ring;
        let unit = ring.normaliser(&a[(i, j)]);
        if !ring.is_one(&unit) {
            remark!(steps, "{} becomes {}", row_name(i), ring.form(&unit).times(row_name(i)));
            a.row_mut(i).iter_mut().for_each(|entry| *entry = ring.mul(entry, &unit));
        }
        if place < i {
            remark!(steps, "{} moves up above {}", row_name(i), row_name(place));
            (place..i).rev().for_each(|k| a.swap_rows(k, k + 1));
        }
    }

    pub fn hermite(&self, mut a: Matrix<R::E>, steps: Steps) -> Matrix<R::E> {
        title!(steps, "Hermite form over {}: each row joins the form of those above it", self.ring.name());
        let mut pivots: Vec<usize> = Vec::new();
        for i in 0..a.rows {
            budget::progress("rows", i, a.rows);
            let before = steps.on().then(|| a.clone());
            while let Some(j) = self.leading(&a, i) {
                match pivots.binary_search(&j) {
                    Ok(top) => self.clear(&mut a, i, (top, j), steps),
                    Err(place) => {
                        self.insert(&mut a, i, (place, j), steps);
                        pivots.insert(place, j);
                        break;
                    }
                }
            }
            for above in (0..pivots.len()).rev() {
                (above + 1..pivots.len()).for_each(|top| self.reduce(&mut a, above, (top, pivots[top]), steps));
            }
            if before.is_some_and(|earlier| earlier != a) {
                show!(steps, "A", a.form(self.ring));
            }
        }
        a
    }

    /// `[h, u]` with `u*a = h`. The identity beside the matrix is reduced too, which keeps `u` small.
    pub fn hermite_with_transform(&self, a: &Matrix<R::E>, steps: Steps) -> [Matrix<R::E>; 2] {
        let both = self.hermite(a.augmented(&Matrix::identity(self.ring, a.rows)), steps);
        [0..a.columns, a.columns..both.columns].map(|columns| both.block(0..a.rows, columns))
    }

    /// `[d, u, v]` with `u*a*v = d`.
    pub fn smith_with_transforms(&self, a: &Matrix<R::E>, steps: Steps) -> [Matrix<R::E>; 3] {
        let ring = self.ring;
        title!(
            steps,
            "Smith form over {}: Hermite forms of the rows and the columns in turn, with their transforms",
            ring.name()
        );
        let [mut a, mut left] = self.hermite_with_transform(a, Steps::OFF);
        let mut right = Matrix::identity(ring, a.columns);
        let size = a.rows.min(a.columns);
        loop {
            show!(steps, "A", a.form(ring));
            if (0..a.rows).all(|i| (0..a.columns).all(|j| i == j || ring.is_zero(&a[(i, j)]))) {
                let is_astray =
                    |&i: &usize| !ring.is_zero(&a[(i, i)]) && !ring.is_zero(&ring.rem(&a[(i, i)], &a[(i - 1, i - 1)]));
                let Some(i) = (1..size).find(is_astray) else { return [a, left, right] };
                remark!(steps, "{} gains {}, since its entry does not divide the next.", row_name(i - 1), row_name(i));
                for matrix in [&mut a, &mut left] {
                    let [target, source] = matrix.rows_mut(i - 1, i);
                    ring.add_scaled(target, source, &ring.one());
                }
            }
            let [lower, of_columns] = self.hermite_with_transform(&a.transposed(), Steps::OFF);
            let [upper, of_rows] = self.hermite_with_transform(&lower.transposed(), Steps::OFF);
            (a, left, right) =
                (upper, product::mul(ring, &of_rows, &left), product::mul(ring, &right, &of_columns.transposed()));
        }
    }

    pub fn smith(&self, mut a: Matrix<R::E>, steps: Steps) -> Matrix<R::E> {
        let ring = self.ring;
        title!(steps, "Smith form over {}: Hermite forms of the matrix and its transpose in turn", ring.name());
        let (rows, columns) = (a.rows, a.columns);
        let is_diagonal =
            |a: &Matrix<R::E>| (0..a.rows).all(|i| (0..a.columns).all(|j| i == j || ring.is_zero(&a[(i, j)])));
        a = self.hermite(a, steps.nested());
        while !is_diagonal(&a) {
            show!(steps, "A", a.transposed().form(ring), "the transpose");
            a = self.hermite(a.transposed(), steps.nested());
        }
        let mut diagonal: Vec<R::E> = (0..rows.min(columns)).map(|i| a[(i, i)].clone()).collect_vec();
        let rank = diagonal.iter().take_while(|entry| !ring.is_zero(entry)).count();
        for (i, j) in (0..rank).flat_map(|i| (i + 1..rank).map(move |j| (i, j))) {
            budget::check();
            let [first, second] = [diagonal[i].clone(), diagonal[j].clone()];
            if !ring.is_zero(&ring.rem(&second, &first)) {
                [diagonal[i], _, _] = (self.xgcd)(&first, &second);
                diagonal[j] = ring.mul(&ring.div(&first, &diagonal[i]), &second);
                remark!(
                    steps,
                    "On the diagonal, {} and {} give way to their gcd and lcm, {} and {}.",
                    ring.form(&first),
                    ring.form(&second),
                    ring.form(&diagonal[i]),
                    ring.form(&diagonal[j])
                );
            }
        }
        Matrix::new(rows, columns, |i, j| if i == j { diagonal[i].clone() } else { ring.zero() })
    }
}

//! The half-gcd: Euclid's quotients from the leading coefficients alone, in O(M(n) log n) over any field.
//!
//! Source: Modern Computer Algebra, 11.1.

use super::Bezout;
use crate::algebra::budget::{self, copied};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::ntt::Summand;
use crate::algebra::parallel;
use crate::algebra::poly::{Poly, Polys, degree, high, low};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// `[m00, m01, m10, m11]`: a product of matrices `[[0, 1], [1, -q]]`.
pub type Transform<R> = [Poly<R>; 4];
pub type Pair<R> = [Poly<R>; 2];

pub struct Run<'a, R: Ring> {
    pub polys: &'a Polys<R>,
    /// Below this degree the quotients come from plain divisions.
    cutoff: usize,
    steps: Steps<'a>,
    /// The degree and leading coefficient of each quotient so far, which determine the resultant.
    pub quotients: Vec<(usize, R::E)>,
}

impl<'a, R: Ring> Run<'a, R> {
    pub fn fastest(polys: &'a Polys<R>) -> Self {
        Run { polys, cutoff: polys.base.cutoffs().half_gcd, steps: Steps::OFF, quotients: Vec::new() }
    }

    /// Recurses whatever the degree; all the way down when it is watched or has no measured cut-off.
    pub fn recursive(polys: &'a Polys<R>, steps: Steps<'a>) -> Self {
        let of_ring = polys.base.cutoffs().half_gcd;
        let cutoff = (of_ring < usize::MAX && !steps.on()).then_some(of_ring);
        Run { polys, cutoff: cutoff.map_or(0, |cutoff| cutoff.min(16)), steps, quotients: Vec::new() }
    }

    pub fn steps(&self) -> Steps<'a> {
        self.steps
    }

    fn identity(&self) -> Transform<R> {
        [self.polys.one(), Vec::new(), Vec::new(), self.polys.one()]
    }

    fn form(&self, m: &Transform<R>) -> Form {
        Form::Matrix(m.chunks(2).map(|row| row.iter().map(|entry| self.polys.form(entry)).collect_vec()).collect_vec())
    }

    fn pair_form(&self, pair: &Pair<R>) -> Form {
        Form::list(pair.iter().map(|r| self.polys.form(r)))
    }

    /// One step of Euclid's algorithm, on the pair and on its matrix.
    fn divide(&mut self, pair: &mut Pair<R>, m: Option<&mut Transform<R>>) {
        budget::check();
        let (polys, [a, b]) = (self.polys, pair);
        let q = polys.reduce(a, b);
        std::mem::swap(a, b);
        show!(self.steps, "quotient", polys.form(&q), "of one division by {}", polys.form(a));
        show!(self.steps, "remainder", polys.form(b), "of that division");
        if let Some([m00, m01, m10, m11]) = m {
            for (upper, lower) in [(m00, m10), (m01, m11)] {
                polys.subtract_product(upper, &q, lower);
                *upper = polys.trimmed(std::mem::take(upper));
                std::mem::swap(upper, lower);
            }
        }
        self.quotients.push((degree(&q), polys.lc(&q)));
    }

    /// The matrix product `later*earlier`.
    fn compose(&self, later: &Transform<R>, earlier: &Transform<R>) -> Transform<R> {
        let operands: Vec<&[R::E]> = later.iter().chain(earlier).map(Vec::as_slice).collect_vec();
        let entry = |i: usize, j: usize| [Summand::plus(2 * i, 4 + j), Summand::plus(2 * i + 1, 6 + j)];
        let product = self.polys.sums_of_products(&operands, &[&entry(0, 0), &entry(0, 1), &entry(1, 0), &entry(1, 1)]);
        product.try_into().expect("four sums were asked for")
    }

    /// Reduces the pair by the half-gcd of its quotients by `x^shift`, and returns the matrix of that times `earlier`.
    fn reduce_top(&mut self, pair: &mut Pair<R>, shift: usize, earlier: Option<&Transform<R>>) -> Transform<R> {
        let mut top = pair.each_ref().map(|r| copied(high(r, shift)));
        for (r, half) in pair.iter().zip(&top) {
            let power = || Form::symbol(self.polys.variable).power(shift);
            show!(
                self.steps,
                "leading part",
                self.polys.form(half),
                "the quotient of {} by {}",
                self.polys.form(r),
                power()
            );
        }
        let outer = self.steps;
        self.steps = outer.nested();
        let m = self.half(&mut top, true);
        self.steps = outer;
        let operands = [&m[0], &m[1], &m[2], &m[3], low(&pair[0], shift), low(&pair[1], shift)];
        let (bottom, product) = parallel::join(
            if earlier.is_some() { 400 * m[3].len() } else { 0 },
            || {
                self.polys.sums_of_products(
                    &operands,
                    &[&[Summand::plus(0, 4), Summand::plus(1, 5)], &[Summand::plus(2, 4), Summand::plus(3, 5)]],
                )
            },
            || earlier.map(|earlier| self.compose(&m, earlier)),
        );
        for ((r, mut total), top) in pair.iter_mut().zip(bottom).zip(top) {
            self.polys.accumulate(&mut total, &top, shift);
            *r = self.polys.trimmed(total);
        }
        show!(
            self.steps,
            "pair",
            self.pair_form(pair),
            "the matrix of the leading parts, applied to the whole polynomials"
        );
        product.unwrap_or(m)
    }

    /// For `deg a > deg b`: replaces the pair by the remainders with `deg Rj >= deg(a)/2 > deg Rj+1`.
    /// Returns the matrix that does so, which is only meaningful if `want_matrix`.
    pub fn half(&mut self, pair: &mut Pair<R>, want_matrix: bool) -> Transform<R> {
        let n = degree(&pair[0]);
        let middle = degree(&pair[0]).div_ceil(2);
        title!(
            self.steps,
            "Half-gcd of {} and {}, down to below degree {}",
            self.polys.form(&pair[0]),
            self.polys.form(&pair[1]),
            middle
        );
        let mut m = self.identity();
        if n < self.cutoff {
            while pair[1].len() > middle {
                self.divide(pair, want_matrix.then_some(&mut m));
            }
        } else if pair[1].len() > middle {
            if pair[1].len() > middle + (n - middle).div_ceil(2) && n > 2 {
                m = self.reduce_top(pair, middle, None);
            }
            if pair[1].len() > middle {
                self.divide(pair, want_matrix.then_some(&mut m));
            }
            if pair[1].len() > middle {
                let shift = 2 * middle - degree(&pair[0]);
                m = self.reduce_top(pair, shift, want_matrix.then_some(&m));
            }
        }
        if want_matrix {
            show!(
                self.steps,
                "D",
                self.form(&m),
                "it takes the first pair to the last: each quotient q gives a factor [[0, 1], [1, -q]]"
            );
        }
        m
    }

    /// The same matrix for any degrees: plain divisions come first, until the degrees fall.
    pub fn half_of_any(&mut self, pair: &mut Pair<R>) -> Transform<R> {
        if pair[0].len() > pair[1].len() {
            return self.half(pair, true);
        }
        let bound = degree(&pair[0]).div_ceil(2);
        let mut m = self.identity();
        while pair[0].len() <= pair[1].len() && !pair[1].is_empty() {
            self.divide(pair, Some(&mut m));
        }
        self.descend(pair, bound, m)
    }

    /// For `deg a > deg b`: goes on to the first remainder of degree below `bound`, and returns `m` brought up to
    /// there.
    fn descend(&mut self, pair: &mut Pair<R>, bound: usize, mut m: Transform<R>) -> Transform<R> {
        while pair[1].len() > bound {
            let shift = (2 * bound).saturating_sub(degree(&pair[0]));
            m = self.reduce_top(pair, shift, Some(&m));
            if pair[1].len() > bound {
                self.divide(pair, Some(&mut m));
            }
        }
        m
    }

    /// Takes the pair to `(gcd, 0)`. Returns the matrix that does so, which is only meaningful if `want_matrix`.
    pub fn whole(&mut self, pair: &mut Pair<R>, want_matrix: bool) -> Transform<R> {
        let mut m = self.identity();
        budget::progress("degree left", degree(&pair[1]), 0);
        if degree(&pair[0]) >= self.cutoff.saturating_mul(2) && pair[0].len() > pair[1].len() && !pair[1].is_empty() {
            m = self.half(pair, want_matrix || self.steps.on());
        }
        while !pair[1].is_empty() {
            self.divide(pair, want_matrix.then_some(&mut m));
            if !pair[1].is_empty() && degree(&pair[0]) >= self.cutoff.saturating_mul(2) {
                let rest = self.whole(pair, want_matrix);
                return if want_matrix { self.compose(&rest, &m) } else { m };
            }
        }
        m
    }

    /// A pair that is not ready for a half-gcd starts with a division, which has no title of its own.
    fn announce(&self, pair: &Pair<R>) {
        if pair[0].len() <= pair[1].len() {
            title!(
                self.steps,
                "The half-gcd needs falling degrees, which a division gives to {}",
                self.pair_form(pair)
            );
        }
    }

    pub fn last_remainder(mut self, a: &[R::E], b: &[R::E]) -> Poly<R> {
        let mut pair = [a, b].map(copied);
        self.announce(&pair);
        self.whole(&mut pair, false);
        show!(self.steps, "R", self.polys.form(&pair[0]), "the last non-zero remainder");
        std::mem::take(&mut pair[0])
    }

    pub fn bezout(mut self, a: &[R::E], b: &[R::E]) -> Bezout<Poly<R>> {
        let mut pair = [a, b].map(copied);
        self.announce(&pair);
        let m = self.whole(&mut pair, true);
        show!(self.steps, "M", self.form(&m), "its first row holds the cofactors of {}", self.polys.form(&pair[0]));
        let unit = pair[0].last().map_or_else(|| self.polys.base.zero(), |lc| self.polys.base.inv(lc));
        [&pair[0], &m[0], &m[1]].map(|part| self.polys.scale(part, &unit))
    }

    /// For `deg a > deg b`: the first remainder of degree below `bound`, and its cofactor of `b`.
    pub fn first_below(mut self, a: &[R::E], b: &[R::E], bound: usize) -> Pair<R> {
        let mut pair = [a, b].map(copied);
        let [.., cofactor] = self.descend(&mut pair, bound, self.identity());
        [std::mem::take(&mut pair[1]), cofactor]
    }
}

#[cfg(test)]
mod tests {
    use crate::algebra::euclid::half_gcd::Run;
    use crate::algebra::euclid::{classical, resultant};
    use crate::algebra::integer::Int;
    use crate::algebra::poly::{Polys, Residues, degree};
    use crate::algebra::ring::{BigModulus, Rationals, Ring, Word};
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::{PRIMES, polynomial};
    use fastrand::Rng;

    fn check_euclid<R: Ring>(ring: R, sizes: &[usize]) {
        let polys = Polys::new(ring);
        let mut random = Rng::with_seed(2);
        for &n in sizes {
            let [a, b] = [2 * n + 3, n + 1].map(|length| polynomial(&polys, &mut random, length, 130));
            let (q, r) = polys.div_rem(&a, &b);
            assert!(r.len() < b.len() && polys.add(&polys.mul(&q, &b), &r) == a);
            assert_eq!(polys.newton_division(&a, &b, Steps::OFF), polys.long_division(a.clone(), &b, Steps::OFF));
            assert_eq!(Residues::new(&polys, &b).mul(&r, &r), polys.rem(&polys.mul(&r, &r), &b));
            // Building the sequence from its end plants a gcd, and quotients of uneven degrees.
            let mut pair = [polynomial(&polys, &mut random, 1 + n % 3, 130), Vec::new()];
            while degree(&pair[0]) < n {
                let length = if random.u8(..6) == 0 { random.usize(2..4 + n / 4) } else { 2 };
                pair = [
                    polys.add(&polys.mul(&polynomial(&polys, &mut random, length, 130), &pair[0]), &pair[1]),
                    pair[0].clone(),
                ];
            }
            let [a, b] = &pair;
            let expected = classical::extended(&polys, a, b, Steps::OFF);
            assert_eq!(polys.add(&polys.mul(&expected[1], a), &polys.mul(&expected[2], b)), expected[0]);
            assert_eq!(Run::fastest(&polys).bezout(a, b), expected);
            assert_eq!(Run::recursive(&polys, Steps::OFF).bezout(a, b), expected);
            let [_, [r, _, v]] = classical::extended_until(&polys, a, b, Steps::OFF, |r| r.len() <= n / 3);
            assert_eq!(Run::fastest(&polys).first_below(a, b, n / 3), [r, v]);
            if !b.is_empty() {
                assert_eq!(
                    resultant::by_half_gcd(Run::fastest(&polys), b, a),
                    resultant::by_euclid(&polys, b, a, Steps::OFF)
                );
            }
        }
    }

    #[test]
    fn fast_division_and_the_half_gcd_match_the_classical_ones() {
        for m in PRIMES {
            check_euclid(Word::new(m), &[1, 2, 7, 33, 99, 102, 111, 201, 300, 540]);
        }
        check_euclid(BigModulus { m: (Int::ONE << 127) - 1 }, &[3, 7, 9, 15, 51, 72]);
        check_euclid(Rationals, &[3, 15, 17]);
    }
}

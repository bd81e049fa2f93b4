//! Products as the textbook states them, with their working: rows, Karatsuba, and the Fourier transform.
//!
//! Cost: O(n^2), O(n^1.59) and O(n log n). Source: Modern Computer Algebra, 2.3, 8.1 and 8.2.

use super::{Poly, Polys, high, low};
use crate::algebra::budget;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::is_prime_word;
use crate::algebra::integer::{self, Int};
use crate::algebra::ring::multimodular;
use crate::algebra::ring::{Ring, Word};
use crate::algebra::steps::Steps;
use num_traits::ToPrimitive;

/// The length up to which a product shows the butterflies of its transforms.
pub const LONGEST_SHOWN_TRANSFORM: usize = 8;

impl<R: Ring> Polys<R> {
    /// One row for each term of `b`.
    pub fn product_by_rows(&self, a: &[R::E], b: &[R::E], steps: Steps) -> Poly<R> {
        title!(steps, "Schoolbook product in {}: one row for each term of {}", self.name(), self.form(b));
        let mut total = Vec::new();
        for (k, c) in b.iter().enumerate().rev().filter(|(_, c)| !self.base.is_zero(c)) {
            budget::check();
            let partial = self.scale(a, c);
            row!(
                steps,
                "term" = self.form(&self.monomial(c.clone(), k)),
                "product" = self.form(&self.shifted(&partial, k))
            );
            self.accumulate(&mut total, &partial, k);
        }
        self.trimmed(total)
    }

    /// Three products of half the length, down to `cutoff` coefficients.
    pub fn karatsuba(&self, a: &[R::E], b: &[R::E], cutoff: usize, steps: Steps) -> Poly<R> {
        if a.len().min(b.len()) < cutoff.max(2) {
            return self.schoolbook(a, b);
        }
        let half = a.len().max(b.len()).div_ceil(2);
        title!(
            steps,
            "Karatsuba: {}, split at {}",
            self.form(a).written_times(self.form(b)),
            Form::symbol(self.variable).power(half)
        );
        let product = |label: &str, a: &[R::E], b: &[R::E]| {
            let product = self.karatsuba(a, b, cutoff, steps.nested());
            show!(steps, label, self.form(&product), "{}", self.form(a).written_times(self.form(b)));
            product
        };
        let ((a0, a1), (b0, b1)) = ((low(a, half), high(a, half)), (low(b, half), high(b, half)));
        let (bottom, top) = (product("low", a0, b0), product("high", a1, b1));
        let middle = self.sub(&product("sums", &self.add(a0, a1), &self.add(b0, b1)), &self.add(&bottom, &top));
        show!(steps, "middle", self.form(&middle), "sums - low - high");
        let mut total = bottom;
        self.accumulate(&mut total, &middle, half);
        self.accumulate(&mut total, &top, 2 * half);
        self.trimmed(total)
    }

    /// The values of `a` at `1, w, w^2, ...`, as many as it has coefficients. It halves the problem for as long as
    /// the length `n` is even and `w^(n/2)` is -1.
    pub fn dft(&self, a: &[R::E], w: &R::E, steps: Steps) -> Vec<R::E> {
        let ring = &self.base;
        let half = a.len() / 2;
        budget::check();
        if a.len() <= 1 {
            return a.to_vec();
        }
        if a.len() % 2 == 1 || ring.pow(w, half) != ring.small(-1) {
            return self.evaluate_many(&self.trimmed(a.to_vec()), &ring.powers(w, a.len()));
        }
        let list = |values: &[R::E]| Form::list(values.iter().map(|c| ring.form(c)));
        title!(steps, "Transform of the coefficients {} at the powers of w = {}", list(a), ring.form(w));
        let [even, odd] = [("E", "even"), ("O", "odd")].map(|(name, parity)| {
            let part: Vec<R::E> = a[usize::from(parity == "odd")..].iter().step_by(2).cloned().collect_vec();
            let values = self.dft(&part, &ring.mul(w, w), if half > 2 { steps.nested() } else { Steps::OFF });
            let origin = match half {
                1 => "the {} coefficient",
                2 => "the sum and the difference of the {} coefficients",
                _ => "the transform of the {} coefficients at the powers of w^2",
            };
            show!(steps, name, list(&values), origin, parity);
            values
        });
        let (mut values, mut upper) = (Vec::new(), Vec::new());
        for (k, power) in ring.powers(w, half).iter().enumerate() {
            let twisted = ring.mul(&odd[k], power);
            values.push(ring.add(&even[k], &twisted));
            upper.push(ring.sub(&even[k], &twisted));
            row!(
                steps,
                "k" = k,
                "w^k" = ring.form(power),
                "E(k) + w^k*O(k)" = ring.form(&values[k]),
                "E(k) - w^k*O(k)" = ring.form(&upper[k])
            );
        }
        values.extend(upper);
        show!(steps, "values", list(&values), "the sums, then the differences");
        values
    }

    /// Evaluates, multiplies and interpolates at the powers of `w`, whose order `n` is a power of two.
    pub fn product_by_dft(&self, a: &[R::E], b: &[R::E], w: &R::E, n: usize, steps: Steps) -> Poly<R> {
        let ring = &self.base;
        title!(steps, "FFT in {}, at the {} powers of w = {}", self.name(), n, ring.form(w));
        show!(steps, "P", self.form(a));
        show!(steps, "Q", self.form(b));
        let inner = if n <= LONGEST_SHOWN_TRANSFORM { steps.nested() } else { Steps::OFF };
        let [left, right] = [a, b].map(|a| self.dft(&self.padded(a, n), w, inner));
        let values: Vec<R::E> = left.iter().zip(&right).map(|(a, b)| ring.mul(a, b)).collect_vec();
        for k in 0..n {
            row!(
                steps,
                "k" = k,
                "w^k" = ring.form(&ring.pow(w, k)),
                "P(w^k)" = ring.form(&left[k]),
                "Q(w^k)" = ring.form(&right[k]),
                "product" = ring.form(&values[k])
            );
        }
        let product = self.scale(&self.dft(&values, &ring.inv(w), inner), &ring.inv(&ring.small(n as i64)));
        show!(steps, "P*Q", self.form(&product), "interpolated: the transform at 1/w, divided by {}", n);
        product
    }
}

/// An element whose `n/2`-th power is -1, if the modulus is a prime with one; `n` is a power of two.
pub fn root_of_unity(ring: &Word, n: usize) -> Option<u64> {
    let p = ring.m;
    if !is_prime_word(p) || !(p - 1).is_multiple_of(n as u64) {
        return None;
    }
    (2..p).map(|g| ring.pow(&g, (p - 1) as usize / n)).find(|w| ring.pow(w, n / 2) == p - 1)
}

/// Over Z, by transforms modulo enough primes that have a root of unity of order `n`.
pub fn fft_over_integers(variable: &'static str, a: &[Int], b: &[Int], n: usize, steps: Steps) -> Vec<Int> {
    let [left, right] = [a, b].map(|a| a.iter().map(Int::magnitude).max().cloned().unwrap_or_default());
    let bound = Int::from(left * right * a.len().min(b.len()));
    remark!(
        steps,
        "No coefficient of the product is above {} in magnitude, so residues modulo more than twice that determine it.",
        &bound
    );
    let first = (&bound * 2u8).to_u64().filter(|&least| least < 1 << 48).unwrap_or(1 << 48) / n as u64 + 1;
    let mut primes = (first..).map(|k| k * n as u64 + 1).filter(|&p| integer::is_prime_word(p));
    let mut found = Vec::new();
    let mut product_of_primes = Int::ONE;
    while (product_of_primes <= &bound * 2 || found.is_empty())
        && let Some(p) = primes.next()
    {
        let polys = Polys { base: Word::new(p), variable };
        let w = root_of_unity(&polys.base, n).expect("n divides p - 1");
        found.push((p, polys.product_by_dft(&polys.image(a), &polys.image(b), &w, n, steps)));
        product_of_primes *= p;
    }
    multimodular::combine(&found).0
}

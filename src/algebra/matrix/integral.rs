//! Linear algebra over Z and Q, by Dixon's p-adic lifting and by many primes, within Hadamard's bound.
//!
//! Cost: O(n^3) for each prime. Source: Modern Computer Algebra, 5.5; Abbott, Bronstein and Mulders, Fast deterministic
//! computation of determinants of dense matrices, 1999.

use super::elimination::{Echelon, Reduced, free_columns};
use super::{Matrix, charpoly, dixon, fraction_free, many_sides, product};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::{self, Int, Rational, norm_bits};
use crate::algebra::parallel;
use crate::algebra::poly::Polys;
use crate::algebra::ring::{Integers, Rationals, Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use num_traits::{One, Zero};

/// Rows below which Bareiss's method is faster, and from which a determinant gains by Dixon's.
const MODULAR_CUTOFF: usize = 10;
const LIFTING_CUTOFF: usize = 20;

/// Each row times its own denominator, and the product of those denominators.
pub fn cleared(a: &Matrix<Rational>) -> (Matrix<Int>, Int) {
    let (rows, denominators): (Vec<_>, Vec<_>) = (0..a.rows).map(|i| Rational::common_denominator(a.row(i))).unzip();
    (a.with_entries(rows.concat()), integer::product(&denominators))
}

fn echelon_modulo(ring: &Word, a: &Matrix<Int>) -> Echelon<u64> {
    Echelon::new(ring, &a.map(|c| ring.integer(c)), Steps::OFF)
}

/// The determinant modulo `p`, and a divisor of it, which is 0 if the matrix proves singular. The denominator of a
/// random solution is nearly the whole determinant.
fn residue_and_divisor(a: &Matrix<Int>, p: u64) -> (u64, Int) {
    let ring = Word::new(p);
    let mut random = fastrand::Rng::with_seed(1);
    let echelon = echelon_modulo(&ring, a);
    if let Some(&free) = free_columns(&echelon.pivots, a.columns).first() {
        let rank = reduced(&a.block(0..a.rows, 0..free + 1).map(|c| c.clone().into())).pivots.len();
        return (0, u8::from(rank > free).into());
    }
    let residue = echelon.determinant(&ring);
    let b = Matrix::new(a.rows, 1, |_, _| random.i32(-1000..1000).into());
    (residue, dixon::solve(&ring, a, || echelon, &b, 4).map_or(Int::one(), |(_, denominator)| denominator))
}

pub fn determinant(a: &Matrix<Int>) -> Int {
    if a.rows < MODULAR_CUTOFF {
        return fraction_free::determinant(&Integers, a, Steps::OFF);
    }
    let work = a.rows.pow(3);
    let residue = |ring: &Word| echelon_modulo(ring, a).determinant(ring);
    let mut known = Vec::new();
    let mut divisor = Int::one();
    let bound = dixon::hadamard_bits(a);
    if a.rows >= LIFTING_CUTOFF && integer::height(&a.entries) <= 62 {
        // Hadamard's bound is about 0.72n bits above a random determinant. Those primes need not wait for the divisor.
        let count = ((0.72 * a.rows as f64).min(bound) / multimodular::PRIME_BITS) as usize + 1;
        let primes: Vec<u64> = integer::transform_primes().take(count).collect_vec();
        let ((first, found), others) = parallel::join(
            count * work,
            || residue_and_divisor(a, primes[0]),
            || parallel::map(count - 1, count * work, |i| residue(&Word::new(primes[i + 1]))),
        );
        known = primes.into_iter().zip([first].into_iter().chain(others)).collect_vec();
        divisor = found;
    }
    if divisor.is_zero() {
        return divisor;
    }
    let cofactor = multimodular::reconstruct(&[], bound - integer::log2(&divisor) + 1.0, work, |ring, _| {
        let inverse = ring.try_inv(&ring.integer(&divisor)).ok()?;
        let image = known.iter().find(|(p, _)| *p == ring.m).map_or_else(|| residue(ring), |(_, image)| *image);
        Some(vec![ring.mul(&image, &inverse)])
    });
    &cofactor[0] * divisor
}

/// The pivots are guessed modulo a prime. They are right if the lifted solution fits all rows and is in echelon form.
pub fn reduced(a: &Matrix<Rational>) -> Reduced<Rational> {
    if a.rows.min(a.columns) < MODULAR_CUTOFF {
        return fraction_free::reduced(&Rationals, a);
    }
    let a = cleared(a).0;
    let attempt = |p: u64| {
        let ring = Word::new(p);
        let Echelon { order, pivots, .. } = echelon_modulo(&ring, &a);
        let (rows, others) = order.split_at(pivots.len());
        let free = free_columns(&pivots, a.columns);
        let (entries, denominator) = match rows.len() * free.len() {
            0 => (Vec::new(), Int::one()),
            wanted => {
                let (square, sides) = (a.select(rows, &pivots), a.select(rows, &free));
                match many_sides::suits(&square, &sides) {
                    true => many_sides::solve(&square, &sides)?,
                    false => dixon::solve(&ring, &square, || echelon_modulo(&ring, &square), &sides, wanted)?,
                }
            }
        };
        let x = Matrix { rows: rows.len(), columns: free.len(), entries };
        let is_echelon = (0..x.rows).all(|i| free.iter().zip(x.row(i)).all(|(&j, c)| j > pivots[i] || c.is_zero()));
        let fits = product::mul(&Integers, &a.select(others, &pivots), &x)
            == a.select(others, &free).map(|c| c * &denominator);
        (is_echelon && fits).then(|| {
            let x = x.with_entries(Rationals::over(&x.entries, &denominator));
            Reduced::assemble(&Rationals, [a.rows, a.columns], pivots.clone(), |i, k| x[(i, k)].clone())
        })
    };
    integer::transform_primes().find_map(attempt).expect("only finitely many primes are unlucky")
}

/// A coefficient is a sum of principal minors, so at most the product of `1 + norm` over the rows.
pub fn characteristic_polynomial(a: &Matrix<Int>) -> Vec<Int> {
    let bits = (0..a.rows).map(|i| norm_bits(a.row(i))).map(|bits| bits + (1.0 + (-bits).exp2()).log2()).sum();
    multimodular::reconstruct(&[&a.entries], bits, a.rows.pow(3), |ring, mut images| {
        Some(charpoly::hessenberg(&Polys::new(ring.clone()), &a.with_entries(images.remove(0)), Steps::OFF))
    })
}

//! Linear algebra over Z and Q, by Dixon's p-adic lifting and by many primes, within Hadamard's bound.

use super::elimination::{Echelon, Reduced, free_columns};
use super::{Matrix, charpoly, fraction_free, product};
use crate::algebra::budget;
use crate::algebra::integer::{self, Int, Rational, norm_bits};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::{Integers, Rationals, Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Rows below which Bareiss's method is faster.
const MODULAR_CUTOFF: usize = 10;

fn hadamard_bits(a: &Matrix<Int>) -> f64 {
    (0..a.rows).map(|i| norm_bits(a.row(i))).sum()
}

/// Each row times its own denominator, and the product of those denominators.
pub fn cleared(a: &Matrix<Rational>) -> (Matrix<Int>, Int) {
    let (rows, denominators): (Vec<_>, Vec<_>) = (0..a.rows).map(|i| Rational::common_denominator(a.row(i))).unzip();
    (a.with_entries(rows.concat()), integer::product(&denominators))
}

/// `a*x` over Z, in double words when they hold it.
fn exact_product(a: &Matrix<Int>, small: Option<&Matrix<i64>>, x: &Matrix<u64>) -> Matrix<Int> {
    let Some(a) = small else { return product::mul(&Integers, a, &x.map(|&c| c.into())) };
    let columns = x.transposed();
    Matrix::new(a.rows, x.columns, |i, j| {
        a.row(i).iter().zip(columns.row(j)).map(|(&a, &x)| i128::from(a) * i128::from(x as i64)).sum::<i128>().into()
    })
}

/// The first `wanted` entries of `X` with `A*X = B`, over a common denominator. `None` if `A` is singular modulo `p`.
fn dixon(a: &Matrix<Int>, b: &Matrix<Int>, p: u64, wanted: usize) -> Option<(Vec<Int>, Int)> {
    let (ring, n) = (Word::new(p), a.rows);
    let reduced = Reduced::new(&ring, &a.map(|c| ring.integer(c)).augmented(&Matrix::identity(&ring, n)));
    if reduced.pivots.last().is_some_and(|&last| last >= n) {
        return None;
    }
    let inverse = reduced.matrix.block(0..n, n..2 * n);
    // By Cramer's rule, both terms of each entry are determinants.
    let columns = a.transposed();
    let denominator_bits = hadamard_bits(&columns).ceil() as usize;
    let numerator_bits =
        denominator_bits + (0..b.columns).map(|j| norm_bits(&b.column(j))).fold(0.0, f64::max).ceil() as usize;
    let rounds = ((numerator_bits + denominator_bits + 2) as f64 / multimodular::PRIME_BITS).ceil() as usize;
    let small = (integer::height(&a.entries) <= 62).then(|| a.map(|c| c.to_i64().unwrap_or(0)));
    let (mut residual, mut digits) = (b.clone(), vec![Vec::new(); wanted]);
    for round in 0..rounds {
        budget::progress("p-adic digits", round, rounds);
        let image = residual.map(|c| ring.integer(c));
        let x = if b.columns == 1 {
            image.with_entries(product::apply(&ring, &inverse, &image.entries))
        } else {
            product::mul(&ring, &inverse, &image)
        };
        residual = residual.zip_with(&exact_product(a, small.as_ref(), &x), |r, c| (r - c) / p);
        digits.iter_mut().zip(x.entries).for_each(|(digits, digit)| digits.push(digit));
    }
    let modulus = integer::pow(&p.into(), rounds as u64);
    let bounds = [numerator_bits, denominator_bits].map(|bits| Int::one() << bits);
    let (mut numerators, mut denominator) = (Vec::<Int>::new(), Int::one());
    for digits in digits {
        let value = ZX.evaluate(&digits.into_iter().map(Int::from).collect::<Vec<_>>(), &p.into());
        let mut scaled = integer::symmetric(&integer::mul(&value, &denominator), &modulus);
        if scaled.abs() > bounds[0] {
            let fraction = integer::rational_reconstruction(&scaled, &modulus, &bounds[0], &bounds[1])?;
            numerators.iter_mut().for_each(|c| *c *= fraction.denom());
            (scaled, denominator) = (fraction.numer().clone(), denominator * fraction.denom());
        }
        numerators.push(scaled);
    }
    Some((numerators, denominator))
}

/// The denominator of a random solution divides the determinant, and leaves little for the primes to find.
pub fn determinant(a: &Matrix<Int>) -> Int {
    if a.rows < MODULAR_CUTOFF {
        return fraction_free::determinant(&Integers, a);
    }
    let mut random = fastrand::Rng::with_seed(1);
    let b = Matrix::new(a.rows, 1, |_, _| random.i32(-1000..1000).into());
    let lifts = a.rows >= 40 && integer::height(&a.entries) <= 62;
    let solution = integer::transform_primes().take(usize::from(lifts)).find_map(|p| dixon(a, &b, p, 4));
    let divisor = solution.map_or(Int::one(), |(_, denominator)| denominator);
    let bits = hadamard_bits(a) - integer::log2(&divisor) + 1.0;
    let cofactor = multimodular::reconstruct(&[&a.entries], bits, a.rows.pow(3), |ring, mut images| {
        let inverse = ring.try_inv(&ring.integer(&divisor)).ok()?;
        Some(vec![
            ring.mul(&Echelon::new(ring, &a.with_entries(images.remove(0)), Steps::OFF).determinant(ring), &inverse),
        ])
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
        let Echelon { order, pivots, .. } = Echelon::new(&ring, &a.map(|c| ring.integer(c)), Steps::OFF);
        let ((rows, others), free) = (order.split_at(pivots.len()), free_columns(&pivots, a.columns));
        let (entries, denominator) = match rows.len() * free.len() {
            0 => (Vec::new(), Int::one()),
            wanted => dixon(&a.select(rows, &pivots), &a.select(rows, &free), p, wanted)?,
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

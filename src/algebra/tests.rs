//! Seeded property tests of the kernels, across their cut-offs. The rest is tested through the binary.

use super::euclid::half_gcd::Run;
use super::euclid::{Gcd, classical, resultant};
use super::integer::{self, Int, limbs};
use super::matrix::elimination::Echelon;
use super::matrix::{Matrix, fraction_free, integral, product};
use super::poly::{Poly, Polys, Residues, degree};
use super::ring::{BigModulus, Integers, Montgomery, Rationals, Ring, Word, multimodular};
use super::steps::Steps;
use fastrand::Rng;
use num_integer::Integer;
use num_traits::Signed;

/// 2; a small prime; transform primes; each side of 2^49, 2^61 and 2^63; and the largest prime word.
const PRIMES: [u64; 9] = [
    2,
    65_521,
    998_244_353,
    (131_070 << 32) + 1,
    (1 << 49) + 69,
    (1 << 60) - 93,
    (1 << 61) + 15,
    (1 << 63) + 29,
    u64::MAX - 58,
];

fn integer(random: &mut Rng, bits: usize) -> Int {
    // Runs of ones and zeros provoke the carries that random words never do.
    let is_extreme = random.u8(..4) == 0;
    let words: Vec<u64> = (0..=bits / 64)
        .map(|_| if is_extreme { [0, u64::MAX, u64::MAX][random.usize(..3)] } else { random.u64(..) })
        .collect();
    Int::from(limbs::to_natural(&words) >> (64 * words.len() - bits)) * if random.bool() { 1 } else { -1 }
}

fn polynomial<R: Ring>(polys: &Polys<R>, random: &mut Rng, length: usize, bits: usize) -> Poly<R> {
    let mut a: Vec<R::E> = (1..length).map(|_| polys.base.integer(&integer(random, bits))).collect();
    a.push(polys.base.small(-1));
    a
}

/// With nothing but the ring's `add` and `mul`.
fn naive_product<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E]) -> Poly<R> {
    let mut product = vec![polys.base.zero(); a.len() + b.len()];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] = polys.base.add(&product[i + j], &polys.base.mul(x, y));
        }
    }
    polys.trimmed(product)
}

fn check_products<R: Ring>(ring: R, lengths: &[usize], bits: usize) {
    let (polys, mut random) = (Polys::new(ring), Rng::with_seed(1));
    for (&m, &n) in lengths.iter().zip(lengths.iter().rev()).chain(lengths.iter().zip(lengths)) {
        let (a, b) = (polynomial(&polys, &mut random, m, bits), polynomial(&polys, &mut random, n, bits));
        let expected = naive_product(&polys, &a, &b);
        assert_eq!(polys.mul(&a, &b), expected, "{} with lengths {m} and {n}", polys.name());
        assert_eq!(polys.karatsuba(&a, &b, 4, Steps::OFF), expected);
        assert_eq!(polys.mul(&a, &a), naive_product(&polys, &a, &a));
    }
}

#[test]
fn word_arithmetic_matches_wide_division() {
    let mut random = Rng::with_seed(1);
    for m in PRIMES.into_iter().chain([4, 1 << 32, 1 << 63, u64::MAX]) {
        let (ring, wide) = (Word::new(m), u128::from(m));
        for round in 0..2000 {
            let [a, b] = [round % 3, round % 5].map(|kind| if kind == 0 { m - 1 } else { random.u64(..m) });
            assert_eq!(u128::from(ring.mul(&a, &b)), u128::from(a) * u128::from(b) % wide);
            assert_eq!(u128::from(ring.add(&a, &b)), (u128::from(a) + u128::from(b)) % wide);
            assert_eq!(ring.try_inv(&a).map(|inverse| ring.mul(&inverse, &a)).ok(), (a.gcd(&m) == 1).then_some(1));
        }
    }
}

#[test]
fn montgomery_form_matches_plain_residues() {
    let mut random = Rng::with_seed(1);
    let m = (Int::ONE << 191) - 19;
    let (ring, plain) = (Montgomery::<3>::new(&m), BigModulus { m });
    for _ in 0..300 {
        let [a, b] = [0; 2].map(|_| plain.integer(&integer(&mut random, 191)));
        assert_eq!(ring.lift(&ring.mul(&ring.integer(&a), &ring.integer(&b))), plain.mul(&a, &b));
        assert_eq!(ring.lift(&ring.sub(&ring.integer(&a), &ring.integer(&b))), plain.sub(&a, &b));
    }
}

#[test]
fn polynomial_products_match_the_definition() {
    for m in PRIMES.into_iter().chain([1 << 63, u64::MAX]) {
        check_products(Word::new(m), &[1, 2, 3, 5, 31, 33, 55, 57, 64, 65, 129, 200, 513], 70);
    }
    check_products(BigModulus { m: (Int::ONE << 127) - 1 }, &[1, 5, 7, 40, 130], 130);
    for bits in [1, 30, 64, 200] {
        check_products(Integers, &[1, 5, 6, 7, 9, 40, 130], bits);
    }
}

#[test]
fn long_transforms_are_exact_on_the_largest_coefficients() {
    for (m, length) in
        [(u64::MAX - 58, 9_000), (u64::MAX - 58, 140_000), (998_244_353, 70_001), ((1 << 60) - 93, 20_000)]
    {
        let polys = Polys::new(Word::new(m));
        let product = polys.mul(&vec![m - 1; length], &vec![m - 1; length]);
        assert!(product.iter().enumerate().all(|(k, &c)| c == (k + 1).min(2 * length - 1 - k) as u64), "modulo {m}");
    }
}

#[test]
fn every_truncation_of_the_transform_is_right() {
    let (polys, mut random) = (Polys::new(Word::new(PRIMES[5])), Rng::with_seed(1));
    for length in (4096..8300).step_by(127) {
        let (a, b, point) = (
            polynomial(&polys, &mut random, length - 300, 64),
            polynomial(&polys, &mut random, 300, 64),
            random.u64(..PRIMES[5]),
        );
        assert_eq!(
            polys.evaluate(&polys.mul(&a, &b), &point),
            polys.base.mul(&polys.evaluate(&a, &point), &polys.evaluate(&b, &point))
        );
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn portable_kernels_agree_with_vector_ones() {
    let run = |m: u64| {
        let (polys, mut random) = (Polys::new(Word::new(m)), Rng::with_seed(1));
        let [a, b] = [300, 210].map(|length| polynomial(&polys, &mut random, length, 64));
        let matrix = Matrix::new(14, 14, |i, j| a[14 * i + j]);
        let mut scaled = b.clone();
        let sum = polys.base.scale_and_sum(&mut scaled, &a);
        let (left, right) = (b.chunks(30).map(<[u64]>::to_vec).collect::<Vec<_>>(), [a[..9].to_vec(), vec![1]]);
        let resultant = polys.base.bivariate_resultant(&left[..5], &right, 62);
        (polys.mul(&a, &b), polys.div_rem(&a, &b), product::mul(&polys.base, &matrix, &matrix), scaled, sum, resultant)
    };
    let mut random = Rng::with_seed(1);
    let integers = Matrix::new(30, 30, |_, _| integer(&mut random, 30));
    let fast = PRIMES.map(run);
    super::ntt::lanes::avx2::DISABLED.set(true);
    assert_eq!(PRIMES.map(run), fast);
    assert_eq!(integral::determinant(&integers), fraction_free::determinant(&Integers, &integers));
}

fn check_euclid<R: Ring>(ring: R, sizes: &[usize]) {
    let (polys, mut random) = (Polys::new(ring), Rng::with_seed(2));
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

#[test]
fn large_integers_match_num_bigint() {
    let mut random = Rng::with_seed(3);
    for bits in [1, 63, 64, 65, 128, 130, 700, 6_900, 7_200, 12_700, 13_000, 30_000, 61_000] {
        for _ in 0..4 {
            let (a, b) = (integer(&mut random, 2 * bits + 7), integer(&mut random, bits).abs() + 1);
            assert_eq!(integer::mul(&a, &b), &a * &b);
            assert_eq!(integer::div_rem(&a, &b), a.div_mod_floor(&b));
            assert_eq!(integer::to_decimal(a.magnitude()), a.magnitude().to_string());
            assert_eq!(&integer::from_decimal(&a.magnitude().to_string()), a.magnitude());
            assert_eq!(integer::sqrt(&b), b.sqrt());
            let common = integer(&mut random, bits / 2 + 1).abs() + 1;
            let (a, b) = (a * &common, b * &common);
            let (g, u, v) = integer::xgcd(&a, &b);
            assert!(u * &a + v * &b == g && a.is_multiple_of(&g) && b.is_multiple_of(&g));
            assert_eq!(integer::gcd(&a, &b), g);
        }
    }
}

#[test]
fn products_summed_in_segments_carry_across_them() {
    let (ones, mut random) = ((Int::ONE << 1_500_000u32) - 1, Rng::with_seed(4));
    assert_eq!(integer::mul(&ones, &ones), (Int::ONE << 3_000_000u32) - (Int::ONE << 1_500_001u32) + 1);
    for bits in [1_048_000, 1_048_576, 1_310_700, 9_000_000] {
        let (ring, a, b) = (Word::new(PRIMES[8]), integer(&mut random, bits), integer(&mut random, bits));
        assert_eq!(ring.integer(&integer::mul(&a, &b)), ring.mul(&ring.integer(&a), &ring.integer(&b)));
    }
}

#[test]
fn integer_cofactors_are_those_of_euclid() {
    let mut random = Rng::with_seed(5);
    let small = (0..20).flat_map(|a| (1..20).map(move |b| (Int::from(a), Int::from(b))));
    for (a, b) in
        small.chain((0..40).map(|k| (integer(&mut random, 20 * k).abs(), integer(&mut random, 400).abs() + 1)))
    {
        assert_eq!(<[Int; 3]>::from(integer::xgcd(&a, &b)), classical::extended(&Integers, &a, &b, Steps::OFF));
    }
}

#[test]
fn residues_and_fractions_are_reconstructed() {
    let mut random = Rng::with_seed(6);
    for bits in [5, 48, 100, 1_600, 25_000] {
        let values: Vec<Int> = (0..3).map(|_| integer(&mut random, bits)).collect();
        assert_eq!(multimodular::reconstruct(&[&values], bits as f64, 0, |_, mut images| images.pop()), values);
        let (m, bound) = (integer::pow(&65_521.into(), bits as u64 / 7 + 1), Int::ONE << bits);
        let fraction = integer::Rational::new(&values[0], &(values[1].abs() * 65_521 / 131_072 * 2 + 1));
        let ring = BigModulus { m };
        assert_eq!(
            integer::rational_reconstruction(
                &ring.div(&ring.integer(fraction.numer()), fraction.denom()),
                &ring.m,
                &bound,
                &bound
            ),
            Some(fraction)
        );
    }
}

#[test]
fn primality_agrees_with_trial_division_and_known_values() {
    assert!((0..5_000u64).all(|n| integer::is_prime_word(n) == (n > 1 && (2..n).all(|d| n % d != 0))));
    assert!(PRIMES.into_iter().all(integer::is_prime_word));
    // Strong pseudoprimes to the base 2, the last to every base up to 31.
    assert!(
        ![8321, 3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051].into_iter().any(integer::is_prime_word)
    );
    assert_eq!((1 << 32..(1 << 32) + 2000).filter(|&n| integer::is_prime_word(n)).count(), {
        (1u64 << 32..(1 << 32) + 2000).filter(|n| (2..=1 << 16).all(|d| n % d != 0)).count()
    });
    let mersenne: Vec<u32> = (65..620).filter(|&k| integer::is_prime(&((Int::ONE << k) - 1))).collect();
    assert_eq!(mersenne, [89, 107, 127, 521, 607]);
}

#[test]
fn the_default_product_is_right_where_it_turns_to_strassen() {
    let (ring, mut random) = (Word::new(PRIMES[1]), Rng::with_seed(8));
    let n = ring.cutoffs().strassen + 1;
    let [a, b] = [0; 2].map(|_| Matrix::new(n, n, |_, _| ring.random(&mut random)));
    let apply = |a: &Matrix<u64>, v: &[u64]| product::apply(&ring, a, v);
    assert_eq!(apply(&product::mul(&ring, &a, &b), a.row(0)), apply(&a, &apply(&b, a.row(0))));
}

#[test]
fn matrix_products_and_elimination_hold_for_every_limb_count() {
    let mut random = Rng::with_seed(7);
    for m in PRIMES.into_iter().chain([(1 << 21) - 9, (1 << 43) - 57]) {
        let ring = Word::new(m);
        for [rows, inner, columns] in [[3, 4, 5], [13, 12, 17], [25, 330, 13], [110, 60, 115]] {
            let mut matrix =
                |rows, columns| Matrix::new(rows, columns, |i, _| if i % 4 == 0 { m / 2 } else { random.u64(..m) });
            let (a, b) = (matrix(rows, inner), matrix(inner, columns));
            let c = product::mul(&ring, &a, &b);
            assert_eq!(
                c,
                Matrix::new(rows, columns, |i, j| (0..inner)
                    .fold(0, |total, k| ring.add(&total, &ring.mul(&a[(i, k)], &b[(k, j)]))))
            );
            assert_eq!(product::strassen(&ring, &a, &b, 12, Steps::OFF), c);
            let echelon = Echelon::new(&ring, &c, Steps::OFF);
            let lower = Matrix::new(rows, rows, |i, j| {
                if j < i.min(echelon.lower.columns) { echelon.lower[(i, j)] } else { u64::from(i == j) }
            });
            assert_eq!(
                product::mul(&ring, &lower, &echelon.upper),
                c.select(&echelon.order, &(0..columns).collect::<Vec<_>>())
            );
            let kernel = echelon.reduced(&ring, Steps::OFF).kernel(&ring);
            assert!(
                kernel.len() >= columns.saturating_sub(inner)
                    && kernel.iter().all(|v| product::apply(&ring, &c, v).iter().all(|&entry| entry == 0))
            );
        }
    }
}

//! Four doubles at a time: AVX2 with FMA where the processor has them, and a portable twin.
//!
//! This file holds all of the crate's `unsafe`.

pub type Quad = [f64; 4];

/// Adding it to an integer below 2^52 leaves that integer in the low bits of the double.
const TWO_52: f64 = (1u64 << 52) as f64;

pub trait Lanes: Copy {
    fn load(quad: &Quad) -> Self;
    fn store(self) -> Quad;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self*b + c`, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `self*b - c`, rounded once.
    fn mul_sub(self, b: Self, c: Self) -> Self;
    /// `c - self*b`, rounded once.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    fn round(self) -> Self;
    /// Adds `other` in the lanes that are below zero.
    fn add_if_negative(self, other: Self) -> Self;
    fn reversed(self) -> Self;
    /// The even-numbered and the odd-numbered of eight values.
    fn deinterleave(self, other: Self) -> [Self; 2];
    fn transpose(rows: [Self; 4]) -> [Self; 4];

    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self::load(&[x; 4])
    }

    /// For words below 2^52.
    #[inline(always)]
    fn from_words([a, b, c, d]: [u64; 4]) -> Self {
        let bits = TWO_52.to_bits();
        let shifted =
            [f64::from_bits(a | bits), f64::from_bits(b | bits), f64::from_bits(c | bits), f64::from_bits(d | bits)];
        Self::load(&shifted).sub(Self::splat(TWO_52))
    }

    /// For integers in `0..2^52`.
    #[inline(always)]
    fn to_words(self) -> [u64; 4] {
        let [a, b, c, d] = self.add(Self::splat(TWO_52)).store();
        let bits = TWO_52.to_bits();
        [a.to_bits() ^ bits, b.to_bits() ^ bits, c.to_bits() ^ bits, d.to_bits() ^ bits]
    }
}

#[derive(Clone, Copy)]
pub struct Portable(Quad);

macro_rules! lanewise {
    ($($name:ident($a:ident $(, $other:ident)*) = $value:expr;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)*) -> Self {
            Portable(std::array::from_fn(|i| {
                let $a = self.0[i];
                $(let $other = $other.0[i];)*
                $value
            }))
        }
    )*};
}

impl Lanes for Portable {
    lanewise! {
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        mul_add(a, b, c) = a.mul_add(b, c);
        mul_sub(a, b, c) = a.mul_add(b, -c);
        neg_mul_add(a, b, c) = (-a).mul_add(b, c);
        round(a) = a.round_ties_even();
        add_if_negative(a, b) = if a < 0.0 { a + b } else { a };
    }

    fn load(quad: &Quad) -> Self {
        Portable(*quad)
    }

    fn store(self) -> Quad {
        self.0
    }

    fn reversed(self) -> Self {
        Portable([self.0[3], self.0[2], self.0[1], self.0[0]])
    }

    fn deinterleave(self, Portable(b): Self) -> [Self; 2] {
        [0, 1].map(|i| Portable([self.0[i], self.0[i + 2], b[i], b[i + 2]]))
    }

    fn transpose(rows: [Self; 4]) -> [Self; 4] {
        std::array::from_fn(|j| Portable(rows.map(|row| row.0[j])))
    }
}

#[cfg(target_arch = "x86_64")]
pub mod avx2 {
    //! SAFETY of every block here: only `vectorised!` names this type, and it does so after `available()`.

    use super::{Lanes, Quad};
    use std::arch::x86_64::*;

    #[derive(Clone, Copy)]
    pub struct Avx2(__m256d);

    #[cfg(test)]
    pub static DISABLED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

    #[inline]
    pub fn available() -> bool {
        #[cfg(test)]
        if DISABLED.load(std::sync::atomic::Ordering::Relaxed) {
            return false;
        }
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
    }

    macro_rules! intrinsics {
        ($($name:ident($($other:ident),*) = $intrinsic:expr;)*) => {$(
            #[inline(always)]
            fn $name(self $(, $other: Self)*) -> Self {
                Avx2(unsafe { $intrinsic(self.0 $(, $other.0)*) })
            }
        )*};
    }

    impl Lanes for Avx2 {
        intrinsics! {
            add(b) = _mm256_add_pd;
            sub(b) = _mm256_sub_pd;
            mul(b) = _mm256_mul_pd;
            mul_add(b, c) = _mm256_fmadd_pd;
            mul_sub(b, c) = _mm256_fmsub_pd;
            neg_mul_add(b, c) = _mm256_fnmadd_pd;
            round() = _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>;
            reversed() = _mm256_permute4x64_pd::<0b00_01_10_11>;
        }

        #[inline(always)]
        fn load(quad: &Quad) -> Self {
            Avx2(unsafe { _mm256_loadu_pd(quad.as_ptr()) })
        }

        #[inline(always)]
        fn store(self) -> Quad {
            unsafe { std::mem::transmute(self.0) }
        }

        #[inline(always)]
        fn add_if_negative(self, other: Self) -> Self {
            unsafe {
                let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(self.0, _mm256_setzero_pd());
                self.add(Avx2(_mm256_and_pd(negative, other.0)))
            }
        }

        #[inline(always)]
        fn deinterleave(self, other: Self) -> [Self; 2] {
            unsafe {
                [
                    Avx2(_mm256_permute4x64_pd::<0b11_01_10_00>(_mm256_unpacklo_pd(self.0, other.0))),
                    Avx2(_mm256_permute4x64_pd::<0b11_01_10_00>(_mm256_unpackhi_pd(self.0, other.0))),
                ]
            }
        }

        #[inline(always)]
        fn transpose([a, b, c, d]: [Self; 4]) -> [Self; 4] {
            unsafe {
                let ab0 = _mm256_unpacklo_pd(a.0, b.0);
                let ab1 = _mm256_unpackhi_pd(a.0, b.0);
                let cd0 = _mm256_unpacklo_pd(c.0, d.0);
                let cd1 = _mm256_unpackhi_pd(c.0, d.0);
                [
                    Avx2(_mm256_permute2f128_pd::<0x20>(ab0, cd0)),
                    Avx2(_mm256_permute2f128_pd::<0x20>(ab1, cd1)),
                    Avx2(_mm256_permute2f128_pd::<0x31>(ab0, cd0)),
                    Avx2(_mm256_permute2f128_pd::<0x31>(ab1, cd1)),
                ]
            }
        }
    }
}

/// Defines `name`, which runs the generic `kernel` on the best lanes that this processor has.
macro_rules! vectorised {
    ($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) = $kernel:ident) => {
        $visibility fn $name($($argument: $type),*) {
            #[cfg(target_arch = "x86_64")]
            if $crate::algebra::ntt::lanes::avx2::available() {
                #[target_feature(enable = "avx2,fma")]
                fn wide($($argument: $type),*) {
                    $kernel::<$crate::algebra::ntt::lanes::avx2::Avx2>($($argument),*)
                }
                // SAFETY: both features were just detected.
                return unsafe { wide($($argument),*) };
            }
            $kernel::<$crate::algebra::ntt::lanes::Portable>($($argument),*)
        }
    };
}

/// The largest product that `Modulo::mul` reduces exactly, in units of `p^2`.
pub const LARGEST_PRODUCT: f64 = 16.0;

/// A bound on what `Modulo::mul` gives, from bounds on its factors, all in units of `p`.
pub const fn product_bound(a: f64, b: f64) -> f64 {
    assert!(a * b <= LARGEST_PRODUCT);
    0.5 + 3.0 * a * b / 16.0
}

/// Arithmetic modulo `p < 2^49` on integers held exactly in doubles.
#[derive(Clone, Copy)]
pub struct Modulo<V> {
    p: V,
    reciprocal: V,
}

impl<V: Lanes> Modulo<V> {
    #[inline(always)]
    pub fn new(p: f64) -> Self {
        Modulo { p: V::splat(p), reciprocal: V::splat(1.0 / p) }
    }

    /// With another modulus in each lane.
    #[inline(always)]
    pub fn for_lanes(primes: &Quad) -> Self {
        Modulo { p: V::load(primes), reciprocal: V::load(&primes.map(f64::recip)) }
    }

    /// The residue of least magnitude, give or take a rounding.
    #[inline(always)]
    pub fn reduce(self, a: V) -> V {
        a.mul(self.reciprocal).round().neg_mul_add(self.p, a)
    }

    /// The residue in `0..p`.
    #[inline(always)]
    pub fn canonical(self, a: V) -> V {
        self.reduce(a).add_if_negative(self.p)
    }

    /// A residue of `a*b`, of magnitude at most `p/2 + 3|ab|/16p`. Exact while `|ab| <= 16p^2`.
    ///
    /// With `u = 2^-53 < 1/16p`, the quotient `q` comes of three roundings and the nearest integer, so it is within
    /// `1/2 + 3u|ab|/p` of `ab/p`. That bounds `ab - q*p`. The low part `ab - high` is at most `u|ab| < p`, so
    /// `high - q*p` is an integer below `4.5p < 2^53`, and neither fused operation rounds, nor does their sum.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        #[cfg(test)]
        for ((a, b), p) in a.store().into_iter().zip(b.store()).zip(self.p.store()) {
            assert!((a * b).abs() <= LARGEST_PRODUCT * p * p || p < 4096.0, "{a}*{b} is too large modulo {p}");
        }
        let high = a.mul(b);
        high.mul(self.reciprocal).round().neg_mul_add(self.p, high).add(a.mul_sub(b, high))
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use crate::algebra::euclid::Gcd;
    use crate::algebra::matrix::{Matrix, fraction_free, integral, product};
    use crate::algebra::poly::Polys;
    use crate::algebra::ring::{Integers, Word};
    use crate::algebra::steps::Steps;
    use crate::algebra::testing::{PRIMES, integer, polynomial};
    use fastrand::Rng;
    use std::sync::atomic::Ordering::Relaxed;

    #[test]
    fn portable_kernels_agree_with_vector_ones() {
        let run = |m: u64| {
            let polys = Polys::new(Word::new(m));
            let mut random = Rng::with_seed(1);
            let [a, b] = [300, 210].map(|length| polynomial(&polys, &mut random, length, 64));
            let matrix = Matrix::new(14, 14, |i, j| a[14 * i + j]);
            let mut scaled = b.clone();
            let sum = polys.base.scale_and_sum(&mut scaled, &a);
            let left = b.chunks(30).map(<[u64]>::to_vec).collect::<Vec<_>>();
            let right = [a[..9].to_vec(), vec![1]];
            let resultant = polys.base.bivariate_resultant(&left[..5], &right, 62);
            (
                polys.mul(&a, &b),
                polys.div_rem(&a, &b),
                product::mul(&polys.base, &matrix, &matrix),
                scaled,
                sum,
                resultant,
            )
        };
        let mut random = Rng::with_seed(1);
        let integers = Matrix::new(30, 30, |_, _| integer(&mut random, 30));
        // Long enough for every pass of the transform, and to be shared out among threads.
        let long_products = || {
            [(PRIMES[2], 5_000), (PRIMES[5], 40_000), (PRIMES[8], 70_001)].map(|(m, length)| {
                let polys = Polys::new(Word::new(m));
                let a = polynomial(&polys, &mut Rng::with_seed(2), length, 64);
                polys.mul(&a, &a[length / 3..])
            })
        };
        let fast = (PRIMES.map(run), long_products());
        crate::algebra::ntt::lanes::avx2::DISABLED.store(true, Relaxed);
        assert!((PRIMES.map(run), long_products()) == fast);
        assert_eq!(integral::determinant(&integers), fraction_free::determinant(&Integers, &integers, Steps::OFF));
        crate::algebra::ntt::lanes::avx2::DISABLED.store(false, Relaxed);
    }
}

//! Four doubles at a time by AVX2 with FMA, and eight by AVX-512.
//!
//! SAFETY of every block here: only `vectorised!` names these types, and it does so after `has_avx2` or `has_avx512`.

use super::lanes::{Doubles, Lanes, Quad};
use std::arch::x86_64::*;

#[derive(Clone, Copy)]
pub struct Avx2(__m256d);

#[derive(Clone, Copy)]
pub struct Avx512(__m512d);

/// Lets a test compare the kinds of vectors.
#[cfg(test)]
pub static WIDEST: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(8);

#[inline]
fn allows(_lanes: usize) -> bool {
    #[cfg(test)]
    if _lanes > WIDEST.load(std::sync::atomic::Ordering::Relaxed) {
        return false;
    }
    true
}

#[inline]
pub fn has_avx2() -> bool {
    allows(4) && is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

#[inline]
pub fn has_avx512() -> bool {
    allows(8) && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl")
}

const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;

macro_rules! intrinsics {
    ($($name:ident($($other:ident),*) = $intrinsic:expr;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)*) -> Self {
            Self(unsafe { $intrinsic(self.0 $(, $other.0)*) })
        }
    )*};
}

macro_rules! width {
    ($quads:literal, $splat:ident, $load:ident, $store:ident) => {
        const QUADS: usize = $quads;

        #[inline(always)]
        fn splat(x: f64) -> Self {
            Self(unsafe { $splat(x) })
        }

        #[inline(always)]
        fn read(quads: &[Quad]) -> Self {
            Self(unsafe { $load(quads[..$quads].as_ptr().cast()) })
        }

        #[inline(always)]
        fn write(self, quads: &mut [Quad]) {
            unsafe { $store(quads[..$quads].as_mut_ptr().cast(), self.0) }
        }
    };
}

impl Doubles for Avx512 {
    width!(2, _mm512_set1_pd, _mm512_loadu_pd, _mm512_storeu_pd);

    intrinsics! {
        add(b) = _mm512_add_pd;
        sub(b) = _mm512_sub_pd;
        mul(b) = _mm512_mul_pd;
        mul_add(b, c) = _mm512_fmadd_pd;
        mul_sub(b, c) = _mm512_fmsub_pd;
        neg_mul_add(b, c) = _mm512_fnmadd_pd;
        round() = _mm512_roundscale_pd::<NEAREST>;
    }
}

impl Doubles for Avx2 {
    width!(1, _mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd);

    intrinsics! {
        add(b) = _mm256_add_pd;
        sub(b) = _mm256_sub_pd;
        mul(b) = _mm256_mul_pd;
        mul_add(b, c) = _mm256_fmadd_pd;
        mul_sub(b, c) = _mm256_fmsub_pd;
        neg_mul_add(b, c) = _mm256_fnmadd_pd;
        round() = _mm256_round_pd::<NEAREST>;
    }
}

impl Lanes for Avx2 {
    intrinsics! {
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

//! Vectors of doubles, their portable twin, and exact modular arithmetic on them.

pub type Quad = [f64; 4];

/// Adding it to an integer below 2^52 leaves that integer in the low bits of the double.
const TWO_52: f64 = (1u64 << 52) as f64;

/// Arithmetic in every lane of a vector of any width.
pub trait Doubles: Copy {
    /// The width of a vector, in groups of four doubles.
    const QUADS: usize;
    fn splat(x: f64) -> Self;
    fn read(quads: &[Quad]) -> Self;
    fn write(self, quads: &mut [Quad]);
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
}

/// A vector of four.
pub trait Lanes: Doubles {
    fn load(quad: &Quad) -> Self;
    fn store(self) -> Quad;
    /// Adds `other` in the lanes that are below zero.
    fn add_if_negative(self, other: Self) -> Self;
    fn reversed(self) -> Self;
    /// The even-numbered and the odd-numbered of eight values.
    fn deinterleave(self, other: Self) -> [Self; 2];
    fn transpose(rows: [Self; 4]) -> [Self; 4];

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

impl Doubles for Portable {
    const QUADS: usize = 1;

    lanewise! {
        add(a, b) = a + b;
        sub(a, b) = a - b;
        mul(a, b) = a * b;
        mul_add(a, b, c) = a.mul_add(b, c);
        mul_sub(a, b, c) = a.mul_add(b, -c);
        neg_mul_add(a, b, c) = (-a).mul_add(b, c);
        round(a) = a.round_ties_even();
    }

    fn splat(x: f64) -> Self {
        Portable([x; 4])
    }

    fn read(quads: &[Quad]) -> Self {
        Portable(quads[0])
    }

    fn write(self, quads: &mut [Quad]) {
        quads[0] = self.0;
    }
}

impl Lanes for Portable {
    lanewise! {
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

/// Defines `name`, which runs the generic `kernel` on the best lanes that this processor has. A `wide` kernel takes a
/// second type of vectors, for the work that needs no shuffle.
macro_rules! vectorised {
    ($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) = $kernel:ident) => {
        $visibility fn $name($($argument: $type),*) {
            #[cfg(target_arch = "x86_64")]
            if $crate::algebra::ntt::x86::has_avx2() {
                #[target_feature(enable = "avx2,fma")]
                fn by_fours($($argument: $type),*) {
                    $kernel::<$crate::algebra::ntt::x86::Avx2>($($argument),*)
                }
                // SAFETY: both features were just detected.
                return unsafe { by_fours($($argument),*) };
            }
            $kernel::<$crate::algebra::ntt::lanes::Portable>($($argument),*)
        }
    };
    ($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) = wide $kernel:ident) => {
        $visibility fn $name($($argument: $type),*) {
            #[cfg(target_arch = "x86_64")]
            if $crate::algebra::ntt::x86::has_avx512() {
                #[target_feature(enable = "avx512f,avx512vl")]
                fn by_eights($($argument: $type),*) {
                    $kernel::<$crate::algebra::ntt::x86::Avx2, $crate::algebra::ntt::x86::Avx512>($($argument),*)
                }
                // SAFETY: both features were just detected, and they imply those of `Avx2`.
                return unsafe { by_eights($($argument),*) };
            }
            #[inline(always)]
            fn narrow_kernel<V: Lanes>($($argument: $type),*) {
                $kernel::<V, V>($($argument),*)
            }
            vectorised!(fn narrow($($argument: $type),*) = narrow_kernel);
            narrow($($argument),*)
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

impl<V: Doubles> Modulo<V> {
    #[inline(always)]
    pub fn new(p: f64) -> Self {
        Modulo { p: V::splat(p), reciprocal: V::splat(1.0 / p) }
    }

    /// The residue of least magnitude, give or take a rounding.
    #[inline(always)]
    pub fn reduce(self, a: V) -> V {
        a.mul(self.reciprocal).round().neg_mul_add(self.p, a)
    }

    /// A residue of `a*b`, of magnitude at most `p/2 + 3|ab|/16p`. Exact while `|ab| <= 16p^2`.
    ///
    /// With `u = 2^-53 < 1/16p`, the quotient `q` comes of three roundings and the nearest integer, so it is within
    /// `1/2 + 3u|ab|/p` of `ab/p`. That bounds `ab - q*p`. The low part `ab - high` is at most `u|ab| < p`, so
    /// `high - q*p` is an integer below `4.5p < 2^53`, and neither fused operation rounds, nor does their sum.
    #[inline(always)]
    pub fn mul(self, a: V, b: V) -> V {
        #[cfg(test)]
        {
            let mut quads = [[[0.0; 4]; 2]; 2];
            a.mul(b).write(&mut quads[0]);
            self.p.write(&mut quads[1]);
            for (product, &p) in quads[0].as_flattened().iter().zip(quads[1].as_flattened()) {
                assert!(product.abs() <= LARGEST_PRODUCT * p * p || p < 4096.0, "{product} is too large modulo {p}");
            }
        }
        let high = a.mul(b);
        high.mul(self.reciprocal).round().neg_mul_add(self.p, high).add(a.mul_sub(b, high))
    }
}

impl<V: Lanes> Modulo<V> {
    /// With another modulus in each lane.
    #[inline(always)]
    pub fn for_lanes(primes: &Quad) -> Self {
        Modulo { p: V::load(primes), reciprocal: V::load(&primes.map(f64::recip)) }
    }

    /// The residue in `0..p`.
    #[inline(always)]
    pub fn canonical(self, a: V) -> V {
        self.reduce(a).add_if_negative(self.p)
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
        for lanes in [1, 4, 8] {
            crate::algebra::ntt::x86::WIDEST.store(lanes, Relaxed);
            assert!((PRIMES.map(run), long_products()) == fast);
            assert_eq!(integral::determinant(&integers), fraction_free::determinant(&Integers, &integers, Steps::OFF));
        }
    }
}

//! Arithmetic modulo an odd word without a division: Montgomery's reduction, and a binary inverse.
//!
//! Cost: three word products for a reduction. Source: Montgomery, Modular multiplication without trial division, 1985.

use std::hint::select_unpredictable;

#[derive(Clone, Copy)]
pub struct OddWord {
    m: u64,
    /// The inverse of `m` modulo 2^64.
    pub inverse: u64,
}

impl OddWord {
    pub fn new(m: u64) -> OddWord {
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(m.wrapping_mul(x)));
        OddWord { m, inverse: (0..4).fold(m.wrapping_mul(3) ^ 2, newton) }
    }

    /// `n/2^64`, for `n < m*2^64`.
    #[inline(always)]
    fn reduce(self, n: u128) -> u64 {
        let multiple = u128::from((n as u64).wrapping_mul(self.inverse)) * u128::from(self.m);
        let (difference, borrow) = ((n >> 64) as u64).overflowing_sub((multiple >> 64) as u64);
        difference.wrapping_add(select_unpredictable(borrow, self.m, 0))
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// Miller and Rabin's test to all these bases, side by side so that their products overlap.
    pub fn is_strong_probable_prime<const N: usize>(self, bases: [u64; N]) -> bool {
        let m = self.m;
        let twos = (self.m - 1).trailing_zeros();
        let scaled = |a: u64| ((u128::from(a) << 64) % u128::from(m)) as u64;
        let one = scaled(1);
        let bases = bases.map(scaled);
        let mut powers = bases;
        let mut passes = bases.map(|base| base == 0);
        for bit in (1..=m.ilog2()).rev() {
            for k in 0..N {
                if bit < m.ilog2() {
                    powers[k] = self.mul(powers[k], powers[k]);
                    if m >> bit & 1 == 1 {
                        powers[k] = self.mul(powers[k], bases[k]);
                    }
                }
                passes[k] |= bit == twos && powers[k] == one || bit <= twos && powers[k] == m - one;
            }
        }
        passes == [true; N]
    }

    /// Kaliski's inverse of `a` in `1..m`, or the common factor that prevents it.
    pub fn invert(self, a: u64) -> Result<u64, u64> {
        // Throughout, m = u*s + v*r, and a*s is v*2^shifts modulo m, with a sign that each swap changes.
        let mut shifts = a.trailing_zeros();
        let mut u = self.m;
        let mut v = a >> shifts;
        let mut r = 0u64;
        let mut s = 1u64;
        let mut negative = false;
        while u != v {
            let swap = u < v;
            let twos = u.wrapping_sub(v).trailing_zeros();
            (u, v) = (u.abs_diff(v) >> twos, u.min(v));
            (r, s) = (r + s, select_unpredictable(swap, r, s) << twos);
            shifts += twos;
            negative = negative != swap;
        }
        if u != 1 {
            return Err(u);
        }
        let (s, shifts) = if shifts > 64 { (self.reduce(s.into()), shifts - 64) } else { (s, shifts) };
        let inverse = self.reduce(u128::from(s) << (64 - shifts));
        Ok(if negative { self.m - inverse } else { inverse })
    }
}

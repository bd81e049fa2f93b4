//! A modulus fit for transforms, with its roots of unity.

use super::buffer::Buffer;
use super::lanes::{Lanes, Modulo, Quad};
use std::sync::{Arc, LazyLock, RwLock};

/// Moduli of the floating-point kernels stay below this.
pub const FLOAT_MODULUS_BOUND: u64 = 1 << 49;

/// The largest primes below 2^49 that are 1 modulo 2^32.
pub static PRIMES: LazyLock<[Prime; 4]> = LazyLock::new(|| {
    [131070, 131068, 131047, 131041].map(|k: u64| Prime::new((k << 32) + 1).expect("a prime has roots of unity"))
});

#[derive(Debug)]
pub struct Prime {
    pub p: u64,
    /// `roots[k]` has order 2^k.
    roots: Vec<u64>,
    table: RwLock<Option<Arc<Table>>>,
}

/// Node `j` of a transform splits `x^2n - w[j]^2` into `x^n - w[j]` (node `2j`) and `x^n + w[j]` (node `2j + 1`).
/// The table does not depend on the size of the transform.
pub struct Twiddles<'a> {
    pub p: f64,
    pub w: &'a [f64],
    /// `-1/w[j]` for `j = 7, 6, ..., 0`. For `j > 0` it is also in `w`, at the mirror image of `j` in its octave.
    first_inverses: [f64; 8],
}

/// A modulus together with the table of its roots of unity.
#[derive(Debug)]
pub struct Table {
    pub p: f64,
    w: Buffer,
}

impl Table {
    pub fn twiddles(&self) -> Twiddles<'_> {
        let w = self.w.as_flattened();
        Twiddles { p: self.p, w, first_inverses: [w[4], w[5], w[6], w[7], w[2], w[3], w[1], -1.0] }
    }
}

pub fn mul_mod(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

pub fn pow_mod(a: u64, exponent: u64, p: u64) -> u64 {
    (0..64 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = mul_mod(power, power, p);
        if exponent >> bit & 1 == 1 { mul_mod(square, a, p) } else { square }
    })
}

/// The residue of least magnitude.
pub fn centred(a: u64, p: u64) -> f64 {
    if a > p / 2 { -((p - a) as i64 as f64) } else { a as i64 as f64 }
}

#[inline(always)]
fn scale_kernel<V: Lanes>(target: &mut [Quad], source: &[Quad], factor: f64, p: f64) {
    let modulo = Modulo::<V>::new(p);
    let factor = V::splat(factor);
    for (target, source) in target.iter_mut().zip(source) {
        *target = modulo.reduce(modulo.mul(V::load(source), factor)).store();
    }
}
vectorised!(fn scale(target: &mut [Quad], source: &[Quad], factor: f64, p: f64) = scale_kernel);

impl Prime {
    /// `None` unless `p` has useful roots of unity. A root of -1 is all that is needed, so `p` is not tested.
    pub fn new(p: u64) -> Option<Prime> {
        let order = (p - 1).trailing_zeros();
        if p >= FLOAT_MODULUS_BOUND || order < 12 {
            return None;
        }
        let non_square = (2..200).find(|&g| pow_mod(g, p / 2, p) == p - 1)?;
        let top = pow_mod(non_square, (p - 1) >> order, p);
        let mut roots: Vec<u64> =
            std::iter::successors(Some(top), |&r| Some(mul_mod(r, r, p))).take(order as usize + 1).collect();
        roots.reverse();
        Some(Prime { p, roots, table: RwLock::default() })
    }

    pub fn longest_transform(&self) -> usize {
        1 << (self.roots.len() - 1).min(31)
    }

    /// A table that serves the first `points` values of any transform.
    pub fn table(&self, points: usize) -> Arc<Table> {
        let quads = (points.next_power_of_two() / 8).max(2);
        let suffices = |slot: &Option<Arc<Table>>| slot.clone().filter(|table| table.w.len() >= quads);
        if let Some(table) = suffices(&self.table.read().unwrap()) {
            return table;
        }
        let mut slot = self.table.write().unwrap();
        suffices(&slot).unwrap_or_else(|| slot.insert(Arc::new(self.tabulate(quads))).clone())
    }

    fn tabulate(&self, quads: usize) -> Table {
        let p = self.p;
        let mut w = Buffer::new(quads);
        let (i, eighth) = (self.roots[2], self.roots[3]);
        w[0] = [1, i, eighth, mul_mod(i, eighth, p)].map(|root| centred(root, p));
        for level in 0..quads.ilog2() as usize {
            let (known, rest) = w.split_at_mut(1 << level);
            scale(rest, known, centred(self.roots[level + 4], p), p as f64);
        }
        Table { p: p as f64, w }
    }
}

impl Twiddles<'_> {
    /// `-1/w[i]` for the `N` descendants `i` of node `j` on one level, last first.
    #[inline(always)]
    pub fn negated_inverses<const N: usize>(&self, j: usize) -> &[f64; N] {
        let tail = if j == 0 { &self.first_inverses[8 - N..] } else { &self.w[((3 << j.ilog2()) - 1 - j) * N..] };
        tail.first_chunk().expect("the table covers the transform")
    }
}

//! Exact convolutions of words: transforms modulo up to four primes, joined by Garner's method.
//!
//! Cost: three transforms for each prime. Source: Modern Computer Algebra, 8.2 and 8.3.

use super::buffer::Buffer;
use super::lanes::{Lanes, Modulo, Quad};
use super::prime::{PRIMES, Prime, Table, Twiddles, centred, mul_mod, pow_mod};
use super::transform;
use crate::algebra::parallel;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

/// `k` primes determine an integer of `k*BITS_PER_PRIME - 1` bits, with a little to spare.
pub const BITS_PER_PRIME: u32 = 49;

/// One product in a sum of products, by the indices of its operands.
#[derive(Clone, Copy)]
pub struct Summand {
    pub left: usize,
    pub right: usize,
    pub subtracted: bool,
}

impl Summand {
    pub const fn plus(left: usize, right: usize) -> Summand {
        Summand { left, right, subtracted: false }
    }

    pub const fn minus(left: usize, right: usize) -> Summand {
        Summand { left, right, subtracted: true }
    }
}

/// How long the results of a convolution are.
#[derive(Clone, Copy)]
pub enum Extent {
    /// They have at most this many coefficients.
    Whole(usize),
    /// They are taken modulo `x^n - 1`, for this power of two, at least 16.
    Cyclic(usize),
}

pub struct Plan {
    tables: Vec<Arc<Table>>,
    quads: usize,
    used: usize,
}

/// The values of one operand, prime by prime.
pub struct Image(Vec<Buffer>);

/// The coefficients of one result, prime by prime, still multiplied by the number of points.
pub struct Images {
    buffers: Vec<Buffer>,
    primes: [f64; 4],
    scales: [f64; 4],
}

/// `GARNER[i][j]` is `1/p_j` modulo `p_i`.
static GARNER: LazyLock<[[f64; 4]; 4]> =
    LazyLock::new(|| PRIMES.each_ref().map(|a| PRIMES.each_ref().map(|b| centred(pow_mod(b.p, a.p - 2, a.p), a.p))));

#[inline(always)]
fn load_kernel<V: Lanes>(target: &mut [Quad], words: &[[u64; 4]], p: f64, accumulate: bool) {
    let m = Modulo::<V>::new(p);
    let shift = V::splat((1u64 << 32) as f64);
    for (target, &[a, b, c, d]) in target.iter_mut().zip(words) {
        let low = V::from_words([a & 0xffff_ffff, b & 0xffff_ffff, c & 0xffff_ffff, d & 0xffff_ffff]);
        // `high*2^32` is exact, and so is its reduction. A small `p` only meets words below it.
        let high = V::from_words([a >> 32, b >> 32, c >> 32, d >> 32]).mul(shift);
        let value = m.reduce(high).add(low);
        *target = if accumulate { m.reduce(value.add(V::load(target))) } else { value }.store();
    }
}
vectorised!(fn load(target: &mut [Quad], words: &[[u64; 4]], p: f64, accumulate: bool) = load_kernel);

#[inline(always)]
fn multiply_kernel<V: Lanes>(target: &mut [Quad], a: &[Quad], b: &[Quad], p: f64, sign: f64, accumulate: bool) {
    let m = Modulo::<V>::new(p);
    let sign = V::splat(sign);
    for ((target, a), b) in target.iter_mut().zip(a).zip(b) {
        let product = m.mul(V::load(a), V::load(b));
        *target = if accumulate { m.reduce(product.mul_add(sign, V::load(target))) } else { product.mul(sign) }.store();
    }
}
vectorised! {
    fn multiply(
        target: &mut [Quad], a: &[Quad], b: &[Quad], p: f64, sign: f64, accumulate: bool
    ) = multiply_kernel
}

#[inline(always)]
fn multiply_in_place_kernel<V: Lanes>(a: &mut [Quad], b: &[Quad], p: f64) {
    let m = Modulo::<V>::new(p);
    for (a, b) in a.iter_mut().zip(b) {
        *a = m.mul(V::load(a), V::load(b)).store();
    }
}
vectorised!(fn multiply_in_place(a: &mut [Quad], b: &[Quad], p: f64) = multiply_in_place_kernel);

impl Plan {
    /// A plan for results below `2^bits`.
    pub fn for_bits(bits: u32, extent: Extent) -> Plan {
        Plan::new(&PRIMES[..(bits + 1).div_ceil(BITS_PER_PRIME) as usize], extent)
    }

    pub fn new(primes: &[Prime], extent: Extent) -> Plan {
        let (Extent::Whole(length) | Extent::Cyclic(length)) = extent;
        let quads = length.next_power_of_two().max(16) / 4;
        // Truncating finer than a thirty-second costs more passes than it saves.
        let used = length.div_ceil(4).next_multiple_of((quads / 32).max(16)).min(quads);
        Plan { tables: parallel::map(primes.len(), quads / 2, |i| primes[i].table(4 * quads)), quads, used }
    }

    /// The cost of one operand's transforms, for deciding on threads.
    pub fn work(&self) -> usize {
        self.tables.len() * self.used * 16
    }

    fn transform(&self, words: &[u64], t: &Twiddles) -> Buffer {
        let mut buffer = Buffer::new(self.quads);
        // Modulo a polynomial of higher degree the operand is itself, which saves the first passes.
        let block =
            words.len().div_ceil(4).next_power_of_two().clamp(self.quads.min(16).max(self.quads / 8), self.quads);
        let filled = words.len().div_ceil(4).min(block);
        buffer[filled..block].fill([0.0; 4]);
        for (turn, words) in words.chunks(4 * block).enumerate() {
            let (whole, rest) = words.as_chunks();
            load(&mut buffer, whole, t.p, turn > 0);
            if !rest.is_empty() {
                let padded = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0));
                load(&mut buffer[whole.len()..], &[padded], t.p, turn > 0);
            }
        }
        let covered = self.used.next_multiple_of(block);
        (block..covered).step_by(block).for_each(|start| buffer.copy_within(..block, start));
        parallel::chunks(&mut buffer[..covered], block, 4 * self.used, |j, part| {
            transform::forward(part, t, j, block.min(self.used - j * block));
        });
        buffer
    }

    fn interpolate(&self, mut buffer: Buffer, t: &Twiddles) -> Buffer {
        buffer[self.used..].fill([0.0; 4]);
        transform::inverse(&mut buffer, t, 0, self.used);
        buffer
    }

    fn by_prime(&self, transforms: usize, task: impl Fn(usize, &Twiddles) -> Buffer + Sync) -> Vec<Buffer> {
        parallel::map(self.tables.len(), transforms * self.work(), |i| task(i, &self.tables[i].twiddles()))
    }

    fn residues(&self, buffers: Vec<Buffer>) -> Images {
        let (mut primes, mut scales) = ([0.0; 4], [0.0; 4]);
        for (i, t) in self.tables.iter().enumerate() {
            // The number of points divides p - 1, so its inverse is -(p - 1)/points.
            primes[i] = t.p;
            scales[i] = (1.0 - t.p) / (4 * self.quads) as f64;
        }
        Images { buffers, primes, scales }
    }

    pub fn image(&self, words: &[u64]) -> Image {
        Image(self.by_prime(1, |_, t| self.transform(words, t)))
    }

    pub fn product(&self, a: &[u64], b: &[u64]) -> Images {
        self.residues(self.by_prime(3, |_, t| {
            let mut values = self.transform(a, t);
            if std::ptr::eq(a, b) {
                let mut square = Buffer::new(self.quads);
                multiply(&mut square[..self.used], &values, &values, t.p, 1.0, false);
                return self.interpolate(square, t);
            }
            multiply_in_place(&mut values[..self.used], &self.transform(b, t), t.p);
            self.interpolate(values, t)
        }))
    }

    pub fn product_with_image(&self, a: &[u64], b: &Image) -> Images {
        self.residues(self.by_prime(2, |i, t| {
            let mut values = self.transform(a, t);
            multiply_in_place(&mut values[..self.used], &b.0[i], t.p);
            self.interpolate(values, t)
        }))
    }

    /// `finish(index, sum)` for each sum of products, with every operand transformed once.
    pub fn sums_of_products<T: Send>(
        &self,
        operands: &[&[u64]],
        sums: &[&[Summand]],
        finish: impl Fn(usize, Images) -> T + Sync,
    ) -> Vec<T> {
        let images = parallel::map(operands.len(), operands.len() * self.work(), |k| self.image(operands[k]));
        parallel::map(sums.len(), 2 * sums.len() * self.work(), |k| {
            let buffers = self.by_prime(1, |i, t| {
                let mut total = Buffer::new(self.quads);
                for (index, term) in sums[k].iter().enumerate() {
                    let (a, b) = (&images[term.left].0[i], &images[term.right].0[i]);
                    multiply(&mut total[..self.used], a, b, t.p, if term.subtracted { -1.0 } else { 1.0 }, index > 0);
                }
                self.interpolate(total, t)
            });
            finish(k, self.residues(buffers))
        })
    }
}

/// Coefficients are converted in batches of this many, which stay in the cache.
const BATCH: usize = 256;

/// Mixed-radix digits: coefficient `k` of a batch is `d[0][k] + p_0*(d[1][k] + p_1*(...))`.
pub type Digits = [[u64; BATCH]; 4];

#[inline(always)]
fn garner_kernel<V: Lanes>(residues: &Images, quads: Range<usize>, digits: &mut Digits) {
    for (i, buffer) in residues.buffers.iter().enumerate() {
        let m = Modulo::<V>::new(residues.primes[i]);
        let scale = V::splat(residues.scales[i]);
        let inverses = if i > 0 { GARNER[i] } else { [0.0; 4] };
        let (lower, upper) = digits.split_at_mut(i);
        for (k, (target, source)) in upper[0].as_chunks_mut::<4>().0.iter_mut().zip(&buffer[quads.clone()]).enumerate()
        {
            let mut digit = m.mul(V::load(source), scale);
            for (known, &inverse) in lower.iter().zip(&inverses) {
                digit = m.mul(digit.sub(V::from_words(known.as_chunks().0[k])), V::splat(inverse));
            }
            *target = m.canonical(digit).to_words();
        }
    }
}
vectorised!(fn garner(residues: &Images, quads: Range<usize>, digits: &mut Digits) = garner_kernel);

impl Images {
    pub fn primes(&self) -> usize {
        self.buffers.len()
    }

    /// Calls `consume(digits, indices)` for consecutive batches that cover the coefficients in `range`.
    #[inline]
    pub fn for_batches(&self, range: Range<usize>, mut consume: impl FnMut(&Digits, Range<usize>)) {
        let mut digits = [[0; BATCH]; 4];
        for start in (range.start / 4 * 4..range.end).step_by(BATCH) {
            let end = range.end.min(start + BATCH);
            garner(self, start / 4..end.div_ceil(4), &mut digits);
            consume(&digits, range.start.saturating_sub(start)..end - start);
        }
    }
}

/// `[1, p_0, p_0*p_1, p_0*p_1*p_2]` modulo `m`: the weights of the digits.
pub fn digit_weights(m: u64) -> [u64; 4] {
    let mut weights = [1; 4];
    for i in 1..4 {
        weights[i] = mul_mod(weights[i - 1], PRIMES[i - 1].p, m);
    }
    weights
}

//! The layout that lets sparse polynomials over Z be multiplied in machine words.
//!
//! Terms that agree in the first variables form a chunk. The other variables give a place in an array of sums that fits
//! the cache. A large coefficient is cut into limbs, as if it were a polynomial in one more variable.

use super::sparse::Sparse;
use crate::algebra::budget;
use crate::algebra::integer::{self, Int, limbs};
use num_traits::{Signed, ToPrimitive};

/// The most sums in an array, and for one monomial.
const MOST_CELLS: usize = 1 << 17;
const MOST_LANES: usize = 48;

/// A polynomial, with its coefficients as integers.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub arity: usize,
    pub exponents: &'a [u32],
    pub coefficients: &'a [Int],
}

impl<'a> Operand<'a> {
    pub fn of(a: &'a Sparse<Int>) -> Self {
        Operand { arity: a.arity, exponents: a.exponents(), coefficients: &a.coefficients }
    }

    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn height(&self) -> u64 {
        integer::height(self.coefficients)
    }

    pub fn monomials(&self) -> std::slice::ChunksExact<'a, u32> {
        self.exponents.chunks_exact(self.arity)
    }

    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.arity];
        self.monomials()
            .for_each(|monomial| degrees.iter_mut().zip(monomial).for_each(|(most, &e)| *most = e.max(*most)));
        degrees
    }

    /// Entry `s` is the number of its chunks when the first `s` variables make them.
    pub fn chunk_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.arity + 1];
        counts[0] = 1;
        for (a, b) in self.monomials().zip(self.monomials().skip(1)) {
            counts[1 + a.iter().zip(b).take_while(|(e, f)| e == f).count()] += 1;
        }
        (1..counts.len()).for_each(|s| counts[s] += counts[s - 1]);
        counts
    }
}

/// The widest limbs whose products can be summed in double words.
#[derive(Clone, Copy)]
pub struct Limbs {
    width: u64,
    /// The sums that one coefficient of a product needs.
    pub lanes: usize,
    /// The products of words in one product of coefficients.
    pub cost: usize,
}

impl Limbs {
    /// For sums of `count` products of integers with these bits.
    pub fn new(heights: [u64; 2], count: usize) -> Option<Limbs> {
        let fit = |width: u64| {
            let [left, right] = heights.map(|height| height.max(1).div_ceil(width) as usize);
            let bits = heights[0].min(width) + heights[1].min(width) + u64::from((count * left.min(right)).ilog2());
            (bits < 124).then_some(Limbs { width, lanes: left + right - 1, cost: left * right })
        };
        (32..64).rev().find_map(fit).filter(|layout| layout.lanes <= MOST_LANES)
    }

    /// Its limbs with their places, highest first.
    pub fn split(self, c: &Int) -> impl Iterator<Item = (usize, i64)> {
        (0..c.bits().div_ceil(self.width)).rev().map(move |k| {
            let limb = (limbs::leading(c.magnitude(), k * self.width) & u64::MAX >> (64 - self.width)) as i64;
            (k as usize, if c.is_negative() { -limb } else { limb })
        })
    }

    pub fn join(self, sums: &[i128]) -> Int {
        let short = |high: i128, low: &i128| {
            let shifted = high << self.width;
            if shifted >> self.width == high { shifted.checked_add(*low) } else { None }
        };
        match sums.iter().rev().try_fold(0, short) {
            Some(value) => i64::try_from(value).map_or_else(|_| value.into(), Int::from),
            None => sums.iter().rev().fold(Int::ZERO, |high, &low| (high << self.width) + low),
        }
    }
}

/// A place among the cells, and a limb.
pub type Term = (u32, i64);

pub struct Chunk {
    /// The exponents of the first variables, in mixed radix.
    pub key: u128,
    pub terms: Vec<Term>,
}

pub struct Layout<'a> {
    radices: &'a [u64],
    /// The number of variables that make the chunks.
    pub split: usize,
    pub limbs: Limbs,
    pub cells: usize,
}

impl<'a> Layout<'a> {
    /// Those whose arrays are not large beside `work`, smallest first.
    pub fn all(radices: &'a [u64], limbs: Limbs, work: usize) -> Vec<Layout<'a>> {
        let layout = |split: usize| {
            radices[..split].iter().try_fold(1u128, |volume, &radix| volume.checked_mul(radix.into()))?;
            let cells =
                radices[split..].iter().try_fold(limbs.lanes, |cells, &radix| cells.checked_mul(radix as usize))?;
            (cells <= work.clamp(256, MOST_CELLS)).then_some(Layout { radices, split, limbs, cells })
        };
        (0..radices.len()).rev().filter_map(layout).collect()
    }

    pub fn key(&self, monomial: &[u32]) -> u128 {
        monomial[..self.split]
            .iter()
            .zip(self.radices)
            .fold(0, |key, (&e, &radix)| key * u128::from(radix) + u128::from(e))
    }

    pub fn place(&self, monomial: &[u32]) -> usize {
        let digits = monomial.iter().zip(self.radices).skip(self.split);
        digits.fold(0, |place, (&e, &radix)| place * radix as usize + e as usize) * self.limbs.lanes
    }

    pub fn unpack_key(&self, mut key: u128, monomial: &mut [u32]) {
        for (e, &radix) in monomial[..self.split].iter_mut().zip(self.radices).rev() {
            (key, *e) = (key / u128::from(radix), (key % u128::from(radix)) as u32);
        }
    }

    pub fn unpack_index(&self, mut index: u32, monomial: &mut [u32]) {
        for (e, &radix) in monomial[self.split..].iter_mut().zip(&self.radices[self.split..]).rev() {
            (index, *e) = (index / radix as u32, index % radix as u32);
        }
    }

    pub fn terms(&self, monomial: &[u32], c: &Int, sign: i64) -> impl Iterator<Item = Term> {
        let place = self.place(monomial);
        self.limbs.split(c).map(move |(k, limb)| ((place + k) as u32, sign * limb))
    }

    pub fn chunks(&self, a: Operand, sign: i64) -> Vec<Chunk> {
        let mut chunks: Vec<Chunk> = Vec::new();
        for (monomial, c) in a.monomials().zip(a.coefficients) {
            let (key, terms) = (self.key(monomial), self.terms(monomial, c, sign));
            match chunks.last_mut().filter(|last| last.key == key) {
                Some(last) => last.terms.extend(terms),
                None => chunks.push(Chunk { key, terms: terms.collect() }),
            }
        }
        chunks
    }
}

/// The limbs are so narrow that no sum overflows, and this loop has no time to check that.
#[inline(always)]
fn add_product(sum: &mut i128, c: i64, d: i64) {
    *sum = sum.wrapping_add(i128::from(c).wrapping_mul(d.into()));
}

/// The sums of one chunk, and a bit for each that may not be 0.
pub struct Cells {
    sums: Vec<i128>,
    marks: Vec<u64>,
    /// The words of `marks` from here on are 0.
    top: usize,
    limbs: Limbs,
}

impl Cells {
    pub fn new(layout: &Layout) -> Cells {
        let words = layout.cells.div_ceil(64);
        Cells { sums: vec![0; 64 * words + layout.limbs.lanes], marks: vec![0; words], top: 0, limbs: layout.limbs }
    }

    fn mark(&mut self, place: usize) {
        self.marks[place / 64] |= 1 << (place % 64);
        self.top = self.top.max(place / 64 + 1);
    }

    /// Adds an integer that is no larger than a sum of products.
    pub fn add(&mut self, place: usize, c: &Int) {
        self.mark(place);
        let Some(short) = c.to_i128().filter(|_| c.bits() < 124) else {
            let last = self.limbs.lanes - 1;
            for (k, limb) in self.limbs.split(c) {
                self.sums[place + k.min(last)] +=
                    i128::from(limb) << (k.saturating_sub(last) as u64 * self.limbs.width);
            }
            return;
        };
        self.sums[place] += short;
    }

    pub fn add_products(&mut self, pairs: &[[&[Term]; 2]]) {
        let is_crowded =
            pairs.iter().map(|[left, right]| left.len() * right.len()).sum::<usize>() > 8 * self.sums.len();
        if is_crowded {
            self.marks.fill(u64::MAX);
            self.top = self.marks.len();
        }
        for &[left, right] in pairs {
            let (left, right) = if left.len() < right.len() { (left, right) } else { (right, left) };
            let Some(((first, _), (other, _))) = left.first().zip(right.first()) else { continue };
            self.top = self.top.max((first + other) as usize / 64 + 1);
            for &(start, c) in left {
                budget::check();
                let start = start as usize;
                let sums = &mut self.sums[start..];
                if is_crowded {
                    right.iter().for_each(|&(place, d)| add_product(&mut sums[place as usize], c, d));
                    continue;
                }
                for &(place, d) in right {
                    add_product(&mut sums[place as usize], c, d);
                    let place = start + place as usize;
                    self.marks[place / 64] |= 1 << (place % 64);
                }
            }
        }
    }

    /// Takes out the highest term: the index of its monomial, and its coefficient.
    pub fn pop(&mut self) -> Option<(u32, Int)> {
        let lanes = self.limbs.lanes;
        loop {
            self.top = self.marks[..self.top].iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
            let word = self.marks[..self.top].last_mut()?;
            let bit = word.ilog2();
            *word ^= 1 << bit;
            let place = 64 * (self.top as u32 - 1) + bit;
            let index = if lanes == 1 { place } else { place / lanes as u32 };
            let sums = &mut self.sums[index as usize * lanes..][..lanes];
            if sums.iter().any(|&sum| sum != 0) {
                let c = self.limbs.join(sums);
                sums.fill(0);
                if c != Int::ZERO {
                    return Some((index, c));
                }
            }
        }
    }
}

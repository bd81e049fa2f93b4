//! Sums of products, and exact quotients, of sparse polynomials over Z, accumulated in double words.
//!
//! Cost: about a nanosecond for each pair of limbs where the terms fall into large chunks; otherwise a merge or a hash
//! for each. Source: Fateman, Comparing the speed of programs for sparse polynomial multiplication, 2003.

use super::cells::{Cells, Chunk, Layout, Limbs, Operand, Term};
use super::sparse::Sparse;
use crate::algebra::budget::{self, Limit};
use crate::algebra::integer::{self, Int};
use crate::algebra::parallel;
use num_traits::{AsPrimitive, PrimInt};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The mean number of products in a pair of chunks from which arrays beat hashing, and from which larger ones gain
/// nothing.
const LEAST_BLOCK: usize = 12;
const AMPLE_BLOCK: usize = 1024;
/// Up to this many sorted runs are merged rather than hashed.
const MOST_RUNS: usize = 64;

#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub sign: i64,
    pub factors: [Operand<'a>; 2],
}

/// The limbs that suit these products.
pub fn limbs_of(products: &[Product]) -> Option<Limbs> {
    let heights = [0, 1].map(|side| products.iter().map(|product| product.factors[side].height()).max().unwrap_or(0));
    Limbs::new(heights, products.iter().map(|product| product.factors[0].len().min(product.factors[1].len())).sum())
}

/// For factors that are not 0. `None` if their exponents or coefficients are too large for words.
pub fn sum(products: &[Product]) -> Option<Sparse<Int>> {
    let limbs = limbs_of(products)?;
    let mut radices = vec![1; products[0].factors[0].arity];
    for product in products {
        let [left, right] = product.factors.map(|factor| factor.degrees());
        (0..radices.len()).for_each(|i| radices[i] = radices[i].max(u64::from(left[i]) + u64::from(right[i]) + 1));
    }
    if !radices.iter().all(|&radix| radix <= 1 << 32) {
        return None;
    }
    let work: usize = products.iter().map(|product| product.factors[0].len() * product.factors[1].len()).sum();
    let counts: Vec<[Vec<usize>; 2]> =
        products.iter().map(|product| product.factors.map(|a| a.chunk_counts())).collect();
    let block = |layout: &Layout| work / counts.iter().map(|[a, b]| a[layout.split] * b[layout.split]).sum::<usize>();
    let layouts = Layout::all(&radices, limbs, 4 * work);
    let layout = layouts.iter().find(|candidate| block(candidate) >= AMPLE_BLOCK).or(layouts.last());
    if let Some(layout) = layout.filter(|candidate| block(candidate) >= LEAST_BLOCK + candidate.cells / 2000) {
        return Some(by_chunks(products, layout, work * limbs.cost));
    }
    let widths: Vec<u32> =
        radices.iter().chain([&(limbs.lanes as u64)]).map(|radix| radix.next_power_of_two().ilog2()).collect();
    match widths.iter().sum::<u32>() {
        ..64 => Some(by_keys::<u64>(products, &widths, limbs)),
        64..128 => Some(by_keys::<u128>(products, &widths, limbs)),
        _ => None,
    }
}

fn by_chunks(products: &[Product], layout: &Layout, work: usize) -> Sparse<Int> {
    let arity = products[0].factors[0].arity;
    let chunks =
        |product: &Product| [layout.chunks(product.factors[0], product.sign), layout.chunks(product.factors[1], 1)];
    let chunks: Vec<[Vec<Chunk>; 2]> = products.iter().map(chunks).collect();
    let mut meetings = FxHashMap::<u128, Vec<[&[Term]; 2]>>::default();
    for (a, right) in chunks.iter().flat_map(|[left, right]| left.iter().map(move |a| (a, right))) {
        budget::check();
        right.iter().for_each(|b| meetings.entry(a.key + b.key).or_default().push([&a.terms, &b.terms]));
    }
    let mut meetings: Vec<_> = meetings.into_iter().collect();
    meetings.sort_unstable_by_key(|(key, _)| std::cmp::Reverse(*key));
    let shares = if work > 1 << 22 && parallel::threads() > 1 { 8 * parallel::threads() } else { 1 };
    let shares: Vec<_> = meetings.chunks(meetings.len().div_ceil(shares)).collect();
    let parts = parallel::map(shares.len(), work, |share| {
        let (mut cells, mut part, mut monomial) = (Cells::new(layout), Sparse::zero(arity), vec![0; arity]);
        for (key, pairs) in shares[share] {
            Limit::Terms.admit(part.len());
            layout.unpack_key(*key, &mut monomial);
            cells.add_products(pairs);
            while let Some((index, c)) = cells.pop() {
                layout.unpack_index(index, &mut monomial);
                part.push(&monomial, c);
            }
        }
        part
    });
    Limit::Terms.admit(parts.iter().map(Sparse::len).sum());
    parts.into_iter().reduce(Sparse::followed_by).expect("there is a share")
}

/// A key holds each exponent, then the place of a limb, in fields of these widths.
fn by_keys<K>(products: &[Product], widths: &[u32], limbs: Limbs) -> Sparse<Int>
where
    K: PrimInt + std::hash::Hash + From<u32> + AsPrimitive<u64>,
{
    let arity = widths.len() - 1;
    let pack = |key: K, (&e, &width): (&u32, &u32)| key << width as usize | e.into();
    let terms = |a: Operand, sign: i64| {
        let mut terms = Vec::with_capacity(a.len());
        for (monomial, c) in a.monomials().zip(a.coefficients) {
            let key = monomial.iter().zip(widths).fold(K::zero(), pack);
            terms.extend(limbs.split(c).map(|(k, limb)| (pack(key, (&(k as u32), &widths[arity])), sign * limb)));
        }
        terms
    };
    let is_merged =
        products.iter().map(|product| product.factors[0].len().min(product.factors[1].len())).sum::<usize>()
            <= MOST_RUNS;
    let (mut sums, mut table) = (Vec::new(), FxHashMap::<K, i128>::default());
    for product in products {
        let mut sides = [terms(product.factors[0], product.sign), terms(product.factors[1], 1)];
        sides.sort_by_key(Vec::len);
        for &(key, c) in &sides[0] {
            budget::check();
            Limit::Terms.admit(table.len() / limbs.lanes);
            let run = sides[1].iter().map(|&(other, d)| (key + other, i128::from(c) * i128::from(d)));
            if is_merged { sums.extend(run) } else { run.for_each(|(key, c)| *table.entry(key).or_default() += c) }
        }
    }
    sums.extend(table);
    sums.sort_by_key(|(key, _)| std::cmp::Reverse(*key));
    let field = |key: K, width: u32| (key.as_() & ((1 << width) - 1)) as u32;
    let (mut result, mut monomial, mut lanes) = (Sparse::zero(arity), vec![0; arity], vec![0; limbs.lanes]);
    for run in sums.chunk_by(|a, b| a.0 >> widths[arity] as usize == b.0 >> widths[arity] as usize) {
        lanes.fill(0);
        run.iter().for_each(|&(key, c)| lanes[field(key, widths[arity]) as usize] += c);
        let (c, mut key) = (limbs.join(&lanes), run[0].0 >> widths[arity] as usize);
        if c != Int::ZERO {
            for (e, &width) in monomial.iter_mut().zip(widths).rev() {
                (*e, key) = (field(key, width), key >> width as usize);
            }
            result.push(&monomial, c);
        }
    }
    result
}

pub enum Division {
    Exact(Sparse<Int>),
    Inexact,
    /// The divisor is too sparse, or the quotient outgrew the limbs.
    Unsuited,
}

/// `radices` are above the degrees of `a`, and `room` bounds those of the quotient.
pub fn quotient(a: Operand, b: Operand, radices: &[u64], room: &[u32]) -> Division {
    const SPARE_BITS: u64 = 20;
    let height = a.height().saturating_sub(b.height()) + SPARE_BITS;
    let counts = b.chunk_counts();
    let layouts = Limbs::new([height, b.height()], b.len() + 1)
        .map_or(Vec::new(), |limbs| Layout::all(radices, limbs, 64 * a.len()));
    let mean = |layout: &Layout| b.len() / counts[layout.split];
    let layout = layouts.iter().find(|candidate| mean(candidate).pow(2) >= AMPLE_BLOCK).or(layouts.last());
    let Some(layout) = layout.filter(|candidate| mean(candidate).pow(2) >= LEAST_BLOCK / 3) else {
        return Division::Unsuited;
    };

    let divisor = layout.chunks(b, -1);
    let (lead, lc) = (&b.exponents[..b.arity], &b.coefficients[0]);
    let tail = &divisor[0].terms[layout.limbs.split(lc).count()..];
    let mut dividend =
        a.monomials().zip(a.coefficients).map(|(monomial, c)| (layout.key(monomial), monomial, c)).peekable();
    // For each key, the chunks of the quotient and of the divisor that meet there.
    let mut pending = BTreeMap::<u128, Vec<[usize; 2]>>::new();
    let (mut cells, mut q, mut chunks) = (Cells::new(layout), Sparse::zero(a.arity), Vec::<Vec<Term>>::new());
    let (mut top, mut monomial) = (vec![0; a.arity], vec![0; a.arity]);
    while let Some(key) = dividend.peek().map(|term| term.0).max(pending.keys().next_back().copied()) {
        Limit::Terms.admit(q.len());
        while let Some((_, monomial, c)) = dividend.next_if(|term| term.0 == key) {
            cells.add(layout.place(monomial), c);
        }
        let meetings = pending.remove(&key).unwrap_or_default();
        cells.add_products(&meetings.iter().map(|&[i, j]| [&chunks[i][..], &divisor[j].terms]).collect::<Vec<_>>());
        layout.unpack_key(key, &mut top);
        let mut terms = Vec::new();
        while let Some((index, c)) = cells.pop() {
            layout.unpack_index(index, &mut top);
            (0..a.arity).for_each(|i| monomial[i] = top[i].wrapping_sub(lead[i]));
            let fits = (0..a.arity).all(|i| top[i] >= lead[i] && monomial[i] <= room[i]);
            let Some(c) = fits.then(|| integer::divide(&c, lc)).flatten() else { return Division::Inexact };
            if c.bits() > height {
                return Division::Unsuited;
            }
            let known = terms.len();
            terms.extend(layout.terms(&monomial, &c, 1));
            cells.add_products(&[[&terms[known..], tail]]);
            q.push(&monomial, c);
        }
        if !terms.is_empty() {
            (1..divisor.len()).for_each(|j| {
                pending.entry(key - divisor[0].key + divisor[j].key).or_default().push([chunks.len(), j])
            });
            chunks.push(terms);
        }
    }
    Division::Exact(q)
}

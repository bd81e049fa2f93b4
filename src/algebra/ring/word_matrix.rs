//! Matrix products modulo a word, exactly, in double precision.
//!
//! Entries are cut into up to three signed limbs. Karatsuba's trick needs the products of the limbs and of their
//! pairwise sums, six in all; each runs in a register tile over packed panels.
//!
//! Cost: O(n^3) fused operations for each product of limbs. Source: Dumas, Giorgi and Pernet, Dense linear algebra over
//! word-size prime fields, 2008.

use super::{Ring, Word};
use crate::algebra::ntt::lanes::{Lanes, Quad};
use crate::algebra::{budget, parallel};

const TILE_ROWS: usize = 6;
const TILE_COLUMNS: usize = 8;
const LIMB_BITS: u32 = 22;
/// Sums of limbs are at most 2^22 in magnitude, so 512 of their products are exact in a double.
const DEPTH: usize = 320;
/// Tiles of rows in one task, whose packed panels stay in the second-level cache.
const BAND: usize = 4;

type Tile = [[Quad; 2]; TILE_ROWS];

#[inline(always)]
fn tile_kernel<V: Lanes>(a: &[[f64; TILE_ROWS]], b: &[[f64; TILE_COLUMNS]], tile: &mut Tile) {
    let mut sums = [[V::splat(0.0); 2]; TILE_ROWS];
    for (a, b) in a.iter().zip(b) {
        let b = b.as_chunks::<4>().0;
        let (left, right) = (V::load(&b[0]), V::load(&b[1]));
        for (sum, &a) in sums.iter_mut().zip(a) {
            *sum = [V::splat(a).mul_add(left, sum[0]), V::splat(a).mul_add(right, sum[1])];
        }
    }
    for (row, sum) in tile.iter_mut().zip(sums) {
        *row = [sum[0].store(), sum[1].store()];
    }
}
vectorised!(fn tile_product(a: &[[f64; TILE_ROWS]], b: &[[f64; TILE_COLUMNS]], tile: &mut Tile) = tile_kernel);

/// The planes `l0, l1, l0 + l1, l2, l0 + l2, l1 + l2` of `depth` groups of `N` entries, as many as are needed.
#[expect(clippy::needless_range_loop, reason = "one index serves several planes")]
fn pack<const N: usize>(m: u64, planes: usize, depth: usize, entry: impl Fn(usize, usize) -> u64) -> Vec<[f64; N]> {
    let low = |x: i64| x << (64 - LIMB_BITS) >> (64 - LIMB_BITS);
    let mut packed = vec![[0.0; N]; planes * depth];
    for k in 0..depth {
        for i in 0..N {
            let x = entry(k, i);
            let x = x.wrapping_sub(std::hint::select_unpredictable(x > m / 2, m, 0)) as i64;
            let rest = (x >> LIMB_BITS) + i64::from(low(x) < 0);
            let l0 = low(x) as f64;
            let l1 = low(rest) as f64;
            let l2 = ((rest - low(rest)) >> LIMB_BITS) as f64;
            for (plane, value) in [l0, l1, l0 + l1, l2, l0 + l2, l1 + l2].into_iter().enumerate().take(planes) {
                packed[plane * depth + k][i] = value;
            }
        }
    }
    packed
}

pub fn product(ring: &Word, a: &[u64], b: &[u64], [rows, inner, columns]: [usize; 3]) -> Option<Vec<u64>> {
    if rows.min(inner).min(columns) < 12 {
        return None;
    }
    let planes = [1, 3, 6][((ring.m.ilog2() + 1) / LIMB_BITS) as usize];
    let power = ring.powers(&ring.reduce(1 << LIMB_BITS), 5);
    let square = |plane: usize, i: usize, j: usize| match planes {
        1 => 1,
        3 => ring.sub(&power[plane], &power[1]),
        _ => ring.sub(&power[plane], &ring.add(&power[i], &power[j])),
    };
    let weights = [square(0, 1, 2), square(2, 1, 3), power[1], square(4, 2, 3), power[2], power[3]];
    // A multiple of m that makes a weighted sum of products positive.
    let offset = u128::from(ring.m) << 56;
    let mut c = vec![0; rows * columns];
    let work = rows * inner * columns / 4;
    let depth = inner.div_ceil(inner.div_ceil(DEPTH));
    for start in (0..inner).step_by(depth) {
        let depth = depth.min(inner - start);
        let panels = parallel::map(columns.div_ceil(TILE_COLUMNS), work, |panel| {
            pack::<TILE_COLUMNS>(ring.m, planes, depth, |k, j| {
                let column = panel * TILE_COLUMNS + j;
                if column < columns { b[(start + k) * columns + column] } else { 0 }
            })
        });
        parallel::chunks(&mut c, BAND * TILE_ROWS * columns, work, |band, c| {
            budget::check();
            let strips: Vec<_> = (0..c.len().div_ceil(TILE_ROWS * columns))
                .map(|strip| {
                    let first = (band * BAND + strip) * TILE_ROWS;
                    pack::<TILE_ROWS>(ring.m, planes, depth, |k, i| {
                        a.get((first + i) * inner + start + k).copied().unwrap_or(0)
                    })
                })
                .collect();
            let mut tiles = [[Tile::default(); 6]; BAND];
            for (index, panel) in panels.iter().enumerate() {
                for (plane, panel) in panel.chunks(depth).enumerate() {
                    for (strip, tiles) in strips.iter().zip(&mut tiles) {
                        tile_product(&strip[plane * depth..][..depth], panel, &mut tiles[plane]);
                    }
                }
                for (i, row) in c.chunks_mut(columns).enumerate() {
                    for (j, entry) in row[index * TILE_COLUMNS..].iter_mut().take(TILE_COLUMNS).enumerate() {
                        let terms = tiles[i / TILE_ROWS].iter().zip(weights).take(planes);
                        let total: i128 = terms
                            .map(|(tile, weight)| {
                                i128::from(tile[i % TILE_ROWS][j / 4][j % 4] as i64) * i128::from(weight)
                            })
                            .sum();
                        *entry = ring.reduce((offset + u128::from(*entry)).wrapping_add_signed(total));
                    }
                }
            }
        });
    }
    Some(c)
}

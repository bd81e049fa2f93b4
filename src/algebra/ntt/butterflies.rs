//! The passes of a transform. Forward values stay below `2.1p` in magnitude, and inverse ones below `1.61p`,
//! with one reduction in every four butterflies.

use super::lanes::{Doubles, Lanes, Modulo, Quad, product_bound};
use super::prime::Twiddles;

// The compiler checks that each pass keeps those bounds. In units of `p`, a twiddle or a reduced value is at most 1/2.
const _: () = {
    const fn twiddled(a: f64) -> f64 {
        product_bound(a, 0.5)
    }
    let (forward, inverse) = (2.1, 1.61);
    assert!(0.5 + twiddled(forward) + twiddled(forward + twiddled(forward)) <= forward);
    assert!(product_bound(forward, forward) <= inverse);
    assert!(2.0 * twiddled(2.0 * inverse) <= inverse && twiddled(4.0 * inverse) <= inverse);
    assert!(0.5 + twiddled(forward) <= inverse && twiddled(forward + twiddled(forward)) <= inverse);
};

#[inline(always)]
fn forward4<V: Doubles>(m: Modulo<V>, [a, b, c, d]: [V; 4], [w, left, right]: [V; 3]) -> [V; 4] {
    let a = m.reduce(a);
    let c = m.mul(c, w);
    let d = m.mul(d, w);
    let sum = a.add(c);
    let difference = a.sub(c);
    let (b, d) = (m.mul(b.add(d), left), m.mul(b.sub(d), right));
    [sum.add(b), sum.sub(b), difference.add(d), difference.sub(d)]
}

/// Undoes `forward4`, but for a factor 4, given the negated inverses of its twiddles.
#[inline(always)]
fn inverse4<V: Doubles>(m: Modulo<V>, [a, b, c, d]: [V; 4], [w, left, right]: [V; 3]) -> [V; 4] {
    let (a, b, c, d) = (a.add(b), m.mul(b.sub(a), left), c.add(d), m.mul(d.sub(c), right));
    [m.reduce(a.add(c)), b.add(d), m.mul(c.sub(a), w), m.mul(d.sub(b), w)]
}

#[inline(always)]
fn twiddles4<V: Doubles, const FORWARD: bool>(t: &Twiddles, j: usize) -> [V; 3] {
    if FORWARD {
        return [V::splat(t.w[j]), V::splat(t.w[2 * j]), V::splat(t.w[2 * j + 1])];
    }
    let ([w], [right, left]) = (*t.negated_inverses(j), *t.negated_inverses(j));
    [V::splat(w), V::splat(left), V::splat(right)]
}

#[inline(always)]
fn pass4<V: Doubles, const FORWARD: bool>(m: Modulo<V>, block: &mut [Quad], t: &Twiddles, j: usize) {
    let w = twiddles4::<V, FORWARD>(t, j);
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let [a, b, c, d] = [a, b, c, d].map(|part| part.chunks_exact_mut(V::QUADS));
    for (((a, b), c), d) in a.zip(b).zip(c).zip(d) {
        let x = [V::read(a), V::read(b), V::read(c), V::read(d)];
        let y = if FORWARD { forward4(m, x, w) } else { inverse4(m, x, w) };
        y[0].write(a);
        y[1].write(b);
        y[2].write(c);
        y[3].write(d);
    }
}

/// The last two levels, across lanes. Values are left transposed, since a pointwise product does not care.
#[inline(always)]
fn across_lanes<V: Lanes, const FORWARD: bool>(m: Modulo<V>, block: &mut [Quad], t: &Twiddles, first: usize) {
    for (j, x) in (first..).zip(block.as_chunks_mut::<4>().0) {
        let values = [V::load(&x[0]), V::load(&x[1]), V::load(&x[2]), V::load(&x[3])];
        let y = if FORWARD {
            let w = t.w.as_chunks::<4>().0;
            let [left, right] = V::load(&w[2 * j]).deinterleave(V::load(&w[2 * j + 1]));
            forward4(m, V::transpose(values), [V::load(&w[j]), left, right])
        } else {
            let w = t.negated_inverses::<8>(j).as_chunks::<4>().0;
            let [right, left] = V::load(&w[0]).deinterleave(V::load(&w[1]));
            V::transpose(inverse4(
                m,
                values,
                [V::load(t.negated_inverses(j)).reversed(), left.reversed(), right.reversed()],
            ))
        };
        *x = [y[0].store(), y[1].store(), y[2].store(), y[3].store()];
    }
}

/// One pass, or the `whole` transform of a block of 4^k quads.
#[inline(always)]
fn radix4_kernel<V: Lanes, W: Doubles, const FORWARD: bool>(block: &mut [Quad], t: &Twiddles, j: usize, whole: bool) {
    let m = Modulo::<V>::new(t.p);
    let wide = Modulo::<W>::new(t.p);
    let levels = block.len().ilog2() / 2;
    if !whole {
        return pass4::<W, FORWARD>(wide, block, t, j);
    }
    let last = j << (2 * levels - 2);
    if !FORWARD {
        across_lanes::<V, false>(m, block, t, last);
    }
    for level in 0..levels {
        let shift = 2 * if FORWARD { level } else { levels - 1 - level };
        let length = block.len() >> shift;
        if length == 4 {
            for (node, part) in (j << shift..).zip(block.as_chunks_mut::<4>().0) {
                pass4::<V, FORWARD>(m, part, t, node);
            }
            continue;
        }
        for (node, part) in (j << shift..).zip(block.chunks_exact_mut(length)) {
            pass4::<W, FORWARD>(wide, part, t, node);
        }
    }
    if FORWARD {
        across_lanes::<V, true>(m, block, t, last);
    }
}

#[inline(always)]
fn forward_kernel<V: Lanes, W: Doubles>(block: &mut [Quad], t: &Twiddles, j: usize, whole: bool) {
    radix4_kernel::<V, W, true>(block, t, j, whole)
}

#[inline(always)]
fn inverse_kernel<V: Lanes, W: Doubles>(block: &mut [Quad], t: &Twiddles, j: usize, whole: bool) {
    radix4_kernel::<V, W, false>(block, t, j, whole)
}

vectorised!(pub fn forward_radix4(block: &mut [Quad], t: &Twiddles, j: usize, whole: bool) = wide forward_kernel);
vectorised!(pub fn inverse_radix4(block: &mut [Quad], t: &Twiddles, j: usize, whole: bool) = wide inverse_kernel);

/// What a radix-2 pass makes of each pair `(a, b)`.
#[derive(Clone, Copy)]
pub enum Pair {
    /// `(a + wb, a - wb)`
    Forward,
    /// `(a + b, w(b - a))`
    Inverse,
    /// `(a + wb, b)`
    Fold,
    /// `((a + wb)/2, b)`
    HalfFold,
    /// `(2a - wb, b)`
    Unfold,
    /// `(2a - wb, a - wb)`
    Cross,
}

#[inline(always)]
fn radix2_kernel<V: Lanes>(pair: Pair, low: &mut [Quad], high: &mut [Quad], w: f64, p: f64) {
    let m = Modulo::<V>::new(p);
    let w = V::splat(w);
    let half = V::splat((1.0 - p) / 2.0);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = (V::load(low), V::load(high));
        let (a, b) = match pair {
            Pair::Forward => {
                let a = m.reduce(a);
                let b = m.mul(b, w);
                (a.add(b), a.sub(b))
            }
            Pair::Inverse => (m.reduce(a.add(b)), m.mul(b.sub(a), w)),
            Pair::Fold => (m.reduce(a).add(m.mul(b, w)), b),
            Pair::HalfFold => (m.mul(a.add(m.mul(b, w)), half), b),
            Pair::Unfold => (m.reduce(a.add(a).sub(m.mul(b, w))), b),
            Pair::Cross => {
                let right = a.sub(m.mul(b, w));
                (m.reduce(a.add(right)), m.reduce(right))
            }
        };
        (*low, *high) = (a.store(), b.store());
    }
}
vectorised!(pub fn radix2(pair: Pair, low: &mut [Quad], high: &mut [Quad], w: f64, p: f64) = radix2_kernel);

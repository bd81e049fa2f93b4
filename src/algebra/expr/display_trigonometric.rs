//! From half-angle tangents back to the sines and cosines that people write.

use super::display::{Layout, Slot};
use super::{Fraction, Kind};
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};

/// The variables `sine` and `sine + 1` are `s` and `c`, with `c^2 + sign*s^2 = 1`.
struct Circle<'a> {
    ring: &'a Sparses<Integers>,
    sine: usize,
    sign: i64,
}

impl Circle<'_> {
    /// `1 + k*c`
    fn one_plus(&self, k: i64) -> Sparse<Int> {
        self.ring.add(&self.ring.one(), &self.ring.scale(&self.ring.variable(self.sine + 1), &k.into()))
    }

    /// `a(t)*(1 + c)^n` for `t = s/(1 + c)` and `t^2 = sign*(1 - c)/(1 + c)`; `a` has `t` in the place of `s`.
    fn convert(&self, a: &Sparse<Int>, n: u32) -> Sparse<Int> {
        let (ring, square) = (self.ring, self.ring.scale(&self.one_plus(-1), &self.sign.into()));
        let coefficients = Polys::new(ring.clone()).padded(&a.split(self.sine), 2 * n as usize + 1);
        let [even, odd] = [0, 1].map(|parity| {
            let mut scale = ring.one();
            coefficients[parity..].iter().step_by(2).rev().fold(ring.zero(), |total, c| {
                let total = ring.add(&ring.mul(&total, &square), &ring.mul(c, &scale));
                scale = ring.mul(&scale, &self.one_plus(1));
                total
            })
        });
        ring.add(&even, &ring.mul(&odd, &ring.variable(self.sine)))
    }

    /// The same function with as few terms as a choice between `c^2` and `s^2` gives.
    fn shortest(&self, a: Sparse<Int>) -> Sparse<Int> {
        let (ring, s) = (self.ring, self.ring.variable(self.sine));
        let (s_squared, mut rest, mut taken) =
            (ring.scale(&ring.mul(&self.one_plus(1), &self.one_plus(-1)), &self.sign.into()), a.clone(), ring.one());
        while !rest.is_empty()
            && let Some(quotient) = ring.divide(&rest, &s_squared)
        {
            (rest, taken) = (quotient, ring.mul(&taken, &ring.mul(&s, &s)));
        }
        let (polys, c_squared) =
            (Polys::new(ring.clone()), ring.sub(&ring.one(), &ring.scale(&ring.mul(&s, &s), &self.sign.into())));
        let low = rest.valuations()[self.sine + 1];
        let by_cosines =
            rest.clone().with_exponents(|i, e| if i == self.sine + 1 { e - low } else { e }).split(self.sine + 1);
        let by_sines = polys.rem(&by_cosines, &[ring.neg(&c_squared), ring.zero(), ring.one()]);
        let by_sines = ring.joined(&polys.shifted(&by_sines, low as usize), self.sine + 1);
        [a, ring.mul(&rest, &taken), ring.mul(&by_sines, &taken)]
            .into_iter()
            .min_by_key(Sparse::len)
            .expect("there are three")
    }
}

pub(super) fn in_sines_and_cosines(fraction: &Fraction) -> Layout {
    let (mut slots, mut sources) = (Vec::new(), Vec::new());
    for (i, &atom) in fraction.atoms.iter().enumerate() {
        sources.push(Some(i));
        let Kind::HalfTangent(conic, u) = atom.kind() else {
            slots.push(Slot::Atom(atom));
            continue;
        };
        slots.extend([Slot::Sine(*conic, u), Slot::Cosine]);
        sources.push(None);
    }
    let (ring, mut parts) = (
        Sparses::new(Integers, slots.len()),
        [&fraction.numerator, &fraction.denominator].map(|a| a.renumbered(&sources)),
    );
    let circle = |(sine, slot): (usize, &Slot)| {
        if let Slot::Sine(conic, _) = slot { Some(Circle { ring: &ring, sine, sign: conic.sign() }) } else { None }
    };
    let circles: Vec<Circle> = slots.iter().enumerate().filter_map(circle).collect();
    for circle in &circles {
        let n = parts[0].degree(circle.sine).max(parts[1].degree(circle.sine)).div_ceil(2);
        let [top, bottom] = parts.map(|a| circle.convert(&a, n));
        parts = ring.cancelled(top, bottom);
    }
    for circle in &circles {
        parts = parts.map(|a| circle.shortest(a));
    }
    let is_flipped = parts[1].coefficients[0] < Int::ZERO
        && (parts[1].len() == 1
            || parts[1].coefficients.iter().all(|c| *c < Int::ZERO)
            || parts[0].coefficients[0] < Int::ZERO);
    let [numerator, denominator] = parts.map(|a| ring.negated_if(is_flipped, a));
    Layout { slots, numerator, denominator }
}

//! From half-angle tangents back to the sines, cosines and tangents that people write: the shortest of four ways.

use super::display::{Layout, Slot};
use super::{Conic, Expr, Fraction, Kind};
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};

/// One atom `t = tan(u/2)` of a layout. It is variable `sine`, which with the next one becomes `s` and `c`, where
/// `c^2 + sign*s^2 = 1`.
struct Circle<'a> {
    ring: Sparses<Integers>,
    sine: usize,
    conic: Conic,
    u: &'a Expr,
}

impl Circle<'_> {
    fn signed(&self, a: &Sparse<Int>) -> Sparse<Int> {
        self.ring.scale(a, &self.conic.sign().into())
    }

    fn square(&self, variable: usize) -> Sparse<Int> {
        self.ring.pow(&self.ring.variable(variable), 2)
    }

    /// `1 + k*c`
    fn one_plus(&self, k: i64) -> Sparse<Int> {
        self.ring.add(&self.ring.one(), &self.ring.scale(&self.ring.variable(self.sine + 1), &k.into()))
    }

    fn with(&self, layout: &Layout, slot: Slot, [top, bottom]: [Sparse<Int>; 2]) -> Layout {
        let is_negative = |a: &Sparse<Int>| a.coefficients.iter().filter(|c| **c < Int::ZERO).count() * 2 > a.len();
        let (mut slots, flip) =
            (layout.slots.clone(), is_negative(&bottom) || is_negative(&top) && bottom.coefficients[0] < Int::ZERO);
        slots[self.sine] = slot;
        Layout { slots, numerator: self.ring.negated_if(flip, top), denominator: self.ring.negated_if(flip, bottom) }
    }

    /// `a(t)*(1 + c)^n`, for `t = s/(1 + c)` and `t^2 = sign*(1 - c)/(1 + c)`.
    fn at_full_angle(&self, a: &Sparse<Int>, n: u32) -> Sparse<Int> {
        let (ring, square) = (&self.ring, self.signed(&self.one_plus(-1)));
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

    /// `a(s/c)*c^n`, for the sine and cosine of the half angle.
    fn at_half_angle(&self, a: &Sparse<Int>, n: u32) -> Sparse<Int> {
        let (ring, mut whole) = (&self.ring, self.ring.zero());
        a.terms()
            .for_each(|(monomial, c)| whole.push_with(monomial, self.sine + 1, n - monomial[self.sine], c.clone()));
        let one = ring.add(&self.square(self.sine + 1), &self.signed(&self.square(self.sine)));
        while let Some(quotient) = ring.divide(&whole, &one) {
            whole = quotient;
        }
        whole
    }

    /// The same function with as few terms as a choice between `c^2` and `s^2` gives.
    fn shortest(&self, a: Sparse<Int>) -> Sparse<Int> {
        let ring = &self.ring;
        let (s_squared, mut rest, mut taken) =
            (self.signed(&ring.mul(&self.one_plus(1), &self.one_plus(-1))), a.clone(), ring.one());
        while let Some(quotient) = ring.divide(&rest, &s_squared) {
            (rest, taken) = (quotient, ring.mul(&taken, &self.square(self.sine)));
        }
        let (polys, low) = (Polys::new(ring.clone()), rest.valuations()[self.sine + 1]);
        let by_cosines =
            rest.clone().with_exponents(|i, e| if i == self.sine + 1 { e - low } else { e }).split(self.sine + 1);
        let by_sines = polys
            .rem(&by_cosines, &[ring.sub(&self.signed(&self.square(self.sine)), &ring.one()), ring.zero(), ring.one()]);
        let by_sines = ring.joined(&polys.shifted(&by_sines, low as usize), self.sine + 1);
        [a, ring.mul(&rest, &taken), ring.mul(&by_sines, &taken)]
            .into_iter()
            .min_by_key(|a| (a.len(), a.coefficients.iter().filter(|c| **c < Int::ZERO).count() % a.len()))
            .expect("there are three")
    }

    /// `2^n*a` for `a` linear in `s`, where `c^k` now stands for `cos(k*u)` and `s*c^k` for `sin((k + 1)*u)`.
    fn in_harmonics(&self, a: &Sparse<Int>, n: u32) -> Sparse<Int> {
        let mut all = self.ring.zero();
        for (monomial, c) in a.terms() {
            let (k, mut binomial) = (i64::from(monomial[self.sine + 1]), Int::ONE);
            for j in 0..=k {
                let (is_sine, weight) = (monomial[self.sine] == 1, (c * &binomial) << (i64::from(n) - k));
                let multiple = k - 2 * j + i64::from(is_sine);
                if !is_sine || multiple != 0 {
                    all.push_with(
                        monomial,
                        self.sine + 1,
                        multiple.unsigned_abs() as u32 - u32::from(is_sine),
                        if is_sine && multiple < 0 { -weight } else { weight },
                    );
                }
                binomial = binomial * (k - j) / (j + 1);
            }
        }
        self.ring.normalised(all)
    }

    fn candidates(&self, layout: &Layout) -> Vec<Layout> {
        let (ring, parts) = (&self.ring, [&layout.numerator, &layout.denominator]);
        let n = parts[0].degree(self.sine).max(parts[1].degree(self.sine));
        let reduced = |[top, bottom]: [Sparse<Int>; 2]| ring.cancelled(top, bottom);
        let full = reduced(parts.map(|a| self.at_full_angle(a, n.div_ceil(2))));
        let mut candidates =
            vec![self.with(layout, Slot::Sine(self.conic, self.u.clone()), full.clone().map(|a| self.shortest(a)))];
        if full[1].degree(self.sine) + full[1].degree(self.sine + 1) == 0 {
            candidates.push(self.with(
                layout,
                Slot::Harmonic(self.conic, self.u.clone()),
                reduced(full.map(|a| self.in_harmonics(&a, n))),
            ));
        }
        candidates.push(self.with(
            layout,
            Slot::Sine(self.conic, self.u / 2),
            reduced(parts.map(|a| self.at_half_angle(a, n))),
        ));
        candidates.push(layout.clone());
        candidates
    }
}

pub(super) fn in_sines_and_cosines(fraction: &Fraction) -> Layout {
    let (mut slots, mut sources, mut tangents) = (Vec::new(), Vec::new(), Vec::new());
    for (i, &atom) in fraction.atoms.iter().enumerate() {
        sources.push(Some(i));
        let Kind::HalfTangent(conic, u) = atom.kind() else {
            slots.push(Slot::Atom(atom));
            continue;
        };
        tangents.push((slots.len(), *conic, u));
        slots.extend([Slot::Tangent(*conic, u / 2), Slot::Cosine]);
        sources.push(None);
    }
    let layout = Layout {
        slots,
        numerator: fraction.numerator.renumbered(&sources),
        denominator: fraction.denominator.renumbered(&sources),
    };
    tangents.into_iter().fold(layout, |layout, (sine, conic, u)| {
        let circle = Circle { ring: Sparses::new(Integers, layout.slots.len()), sine, conic, u };
        circle.candidates(&layout).into_iter().min_by_key(Layout::weight).expect("there are several")
    })
}

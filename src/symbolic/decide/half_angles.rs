//! From half-angle tangents back to the sines, cosines and tangents that people write: the shortest of four ways.
//!
//! A quotient in `t = tan(u/2)` is left as it is, or written in the sine and cosine of `u`, of `u/2`, or of the
//! multiples of `u`. Each is put in lowest terms, and the one with the fewest terms and angles wins.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::{Integers, Ring};
use crate::symbolic::functions::{Conic, Generator, Part, Trigonometric};
use crate::symbolic::scalar::{Atom, Cleared, Expr};

/// What a variable of a layout stands for.
#[derive(Clone)]
enum Slot {
    Atom(Atom),
    Tangent(Conic, Expr),
    Sine(Conic, Expr),
    /// With the cosine after it, stands for the sine or cosine of a multiple of the angle.
    Harmonic(Conic, Expr),
    /// Follows each of the three before.
    Cosine,
}

#[derive(Clone)]
struct Layout {
    slots: Vec<Slot>,
    numerator: Sparse<Int>,
    denominator: Sparse<Int>,
}

impl Layout {
    /// Smaller for what reads better: few terms, then few halves and multiples of angles, then few factors.
    fn weight(&self) -> usize {
        let angle = |(i, slot): (usize, &Slot)| match slot {
            Slot::Tangent(_, u) | Slot::Sine(_, u) => {
                3 * usize::from(!u.denominator().is_one()) + usize::from(!u.numerator().signed_content().is_one())
            }
            Slot::Harmonic(..) => {
                1 + self.numerator.terms().filter(|(monomial, _)| monomial[i] + monomial[i + 1] > 1).count()
            }
            _ => 0,
        };
        let terms = self.numerator.terms().chain(self.denominator.terms());
        let factors: usize = terms.map(|(monomial, _)| 4 + monomial.iter().filter(|&&e| e > 0).count()).sum();
        factors + self.slots.iter().enumerate().map(angle).sum::<usize>() + 2 * usize::from(self.denominator.len() > 1)
    }

    fn expr(&self, a: &Sparse<Int>) -> Expr {
        let values: Vec<Option<Expr>> = self
            .slots
            .iter()
            .map(|slot| if let Slot::Atom(atom) = slot { Some(atom.expr().without_generators()) } else { None })
            .collect_vec();
        let factor = |i: usize, monomial: &[u32]| {
            let e = i64::from(monomial[i]);
            match &self.slots[i] {
                Slot::Tangent(conic, u) => conic.tangent(u).pow(e),
                Slot::Sine(conic, u) => conic.sine(u).pow(e) * conic.cosine(u).pow(monomial[i + 1].into()),
                Slot::Harmonic(conic, u) if e == 0 => conic.cosine(&(u * i64::from(monomial[i + 1]))),
                Slot::Harmonic(conic, u) => conic.sine(&(u * (i64::from(monomial[i + 1]) + 1))),
                _ => values[i].as_ref().map_or_else(Expr::one, |value| value.pow(e)),
            }
        };
        let term = |(monomial, c): (&[u32], &Int)| {
            Expr::product((0..a.arity).map(|i| factor(i, monomial))) * Expr::from(c.clone())
        };
        Expr::sum(a.terms().map(term))
    }
}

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

    /// The polynomial `1 + k*c`, where `c` is the cosine.
    fn one_plus(&self, k: i64) -> Sparse<Int> {
        self.ring.add(&self.ring.one(), &self.ring.scale(&self.ring.variable(self.sine + 1), &k.into()))
    }

    fn with(&self, layout: &Layout, slot: Slot, [top, bottom]: [Sparse<Int>; 2]) -> Layout {
        let mut slots = layout.slots.clone();
        slots[self.sine] = slot;
        Layout { slots, numerator: top, denominator: bottom }
    }

    /// `a(t)*(1 + c)^n`, for `t = s/(1 + c)` and `t^2 = sign*(1 - c)/(1 + c)`.
    fn at_full_angle(&self, a: &Sparse<Int>, n: u32) -> Sparse<Int> {
        let ring = &self.ring;
        let square = self.signed(&self.one_plus(-1));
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
        let ring = &self.ring;
        let mut whole = self.ring.zero();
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
        let s_squared = self.signed(&ring.mul(&self.one_plus(1), &self.one_plus(-1)));
        let mut rest = a.clone();
        let mut taken = ring.one();
        while let Some(quotient) = ring.divide(&rest, &s_squared) {
            rest = quotient;
            taken = ring.mul(&taken, &self.square(self.sine));
        }
        let polys = Polys::new(ring.clone());
        let low = rest.valuations()[self.sine + 1];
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
            let k = i64::from(monomial[self.sine + 1]);
            let mut binomial = Int::ONE;
            for j in 0..=k {
                let is_sine = monomial[self.sine] == 1;
                let weight = (c * &binomial) << (i64::from(n) - k);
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
        let ring = &self.ring;
        let parts = [&layout.numerator, &layout.denominator];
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

/// `(conic, u)`, if the atom is a generator that stands for the tangent of `u`.
fn as_tangent(atom: &Atom) -> Option<(Conic, &Expr)> {
    let (Generator::Transcendental, call) = atom.call_of::<Generator>()? else { return None };
    let (wave, call) = call.argument().as_atom()?.call_of::<Trigonometric>()?;
    (wave.part == Part::Tangent).then(|| (wave.conic, call.argument()))
}

pub fn has_tangent(f: &Expr) -> bool {
    f.atoms().iter().any(|atom| as_tangent(atom).is_some())
}

/// `top/bottom`, with each generator replaced by what it stands for.
pub fn quotient(top: &Expr, bottom: &Expr) -> Expr {
    if !has_tangent(top) && !has_tangent(bottom) {
        return top.without_generators() / bottom.without_generators();
    }
    let pair = Cleared::new([top, bottom]);
    let (mut slots, mut sources, mut tangents) = (Vec::new(), Vec::new(), Vec::new());
    for (i, atom) in pair.atoms.iter().enumerate() {
        sources.push(Some(i));
        let Some((conic, half)) = as_tangent(atom) else {
            slots.push(Slot::Atom(atom.clone()));
            continue;
        };
        tangents.push((slots.len(), conic, half * 2));
        slots.extend([Slot::Tangent(conic, half.clone()), Slot::Cosine]);
        sources.push(None);
    }
    let [top, bottom] = pair.ring().cancelled(pair.numerators[0].clone(), pair.numerators[1].clone());
    let layout = Layout { slots, numerator: top.renumbered(&sources), denominator: bottom.renumbered(&sources) };
    let layout = tangents.into_iter().fold(layout, |layout, (sine, conic, u)| {
        let circle = Circle { ring: Sparses::new(Integers, layout.slots.len()), sine, conic, u: &u };
        circle.candidates(&layout).into_iter().min_by_key(Layout::weight).expect("there are several")
    });
    layout.expr(&layout.numerator) / layout.expr(&layout.denominator)
}

//! Exponentials, powers, sines and tangents in a tower.
//!
//! The exponent is compared with the logarithms so far, by linear algebra over Q. If it is a combination of them, the
//! atom is a product of known powers; otherwise it becomes a new generator. Source: Risch's structure theorem, as in
//! the parent module.

use super::{Attempt, Monomial, Origin, Pair, Purpose, Replan, Tower};
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::ring::Rationals;
use crate::symbolic::functions::{Conic, Exponential, Part, Pi, Power, Radical, Trigonometric};
use crate::symbolic::scalar::function::Call;
use crate::symbolic::scalar::{Atom, Expr, rational_relations};

/// The multiple of an angle up to which its tangent is written in that of the angle, outside a differential field.
const HIGHEST_MULTIPLE: u32 = 32;

/// `total` is `rest` plus these multiples of the logarithms of the pairs, and `rest` is constant.
pub(super) struct Combination {
    pub weights: Vec<(usize, Rational)>,
    pub rest: Expr,
}

/// The exponent whose exponential gives the atom.
fn exponent_of(atom: &Atom, call: &Call) -> Expr {
    match atom.call_of::<Trigonometric>() {
        Some((wave, _)) => {
            let turn = if wave.conic == Conic::Circular { Expr::imaginary_unit() } else { Expr::one() };
            call.argument() * turn * if wave.part == Part::Tangent { 2 } else { 1 }
        }
        None if atom.is::<Exponential>() => Exponential::exponent(call),
        None => &call.arguments[1] * call.argument().log(),
    }
}

impl Tower {
    /// The index of the pair of `I*pi` and -1.
    pub(super) fn half_turn(&mut self) -> Attempt<usize> {
        let logarithm = self.image(&(Expr::imaginary_unit() * Expr::pi()))?;
        Ok(self.pairs.iter().position(|pair| pair.origin == Origin::HalfTurn).unwrap_or_else(|| {
            self.push_pair(logarithm, Some((-1).into()), Origin::HalfTurn);
            self.pairs.len() - 1
        }))
    }

    pub(super) fn push_pair(&mut self, logarithm: Expr, power: Option<Expr>, origin: Origin) {
        self.pairs.push(Pair { slope: self.derive(&logarithm), logarithm, power, origin });
    }

    /// The rational weights that make `target` a combination of the logarithms so far, or of their slopes.
    pub(super) fn weights(&self, target: &Expr, of_slopes: bool) -> Option<Vec<(usize, Rational)>> {
        let indices: Vec<usize> =
            (0..self.pairs.len()).filter(|&i| self.pairs[i].slope.is_zero() != of_slopes).collect_vec();
        let column = |&i: &usize| if of_slopes { &self.pairs[i].slope } else { &self.pairs[i].logarithm }.clone();
        let columns: Vec<Expr> = indices.iter().map(column).chain([target.clone()]).collect_vec();
        let weights = rational_relations(&columns).solution(&Rationals)?;
        Some(indices.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero()).collect_vec())
    }

    pub(super) fn combined(&self, weights: &[(usize, Rational)]) -> Expr {
        Expr::sum(weights.iter().map(|(i, weight)| &self.pairs[*i].logarithm * Expr::from(weight.clone())))
    }

    fn combination(&self, total: &Expr) -> Option<Combination> {
        let slope = self.derive(total);
        let weights = if slope.is_zero() { self.weights(total, false) } else { self.weights(&slope, true) }?;
        Some(Combination { rest: total - self.combined(&weights), weights })
    }

    pub(super) fn exponential_atom(&mut self, atom: &Atom, call: &Call) -> Attempt<Expr> {
        let written = exponent_of(atom, call);
        let exponent = self.image(&written)?;
        if self.unit().is_some() && self.images.keys().any(Atom::is::<Pi>) {
            self.half_turn()?;
        }
        let wave = atom.call_of::<Trigonometric>().map(|(wave, _)| wave);
        let power = match self.combination(&exponent) {
            Some(Combination { weights, rest }) => {
                let constant = self.constant_exponential(&rest, wave)?;
                weights.iter().try_fold(constant, |power, (i, weight)| Ok(power * self.power_of_pair(*i, weight)?))?
            }
            None if wave.is_some() && !self.plan.expanded.contains(atom) && !self.moves(&written) => {
                self.push_pair(exponent, None, Origin::Exponential(atom.clone()));
                return Ok(self.constant_generator(&atom.expr()));
            }
            None => self.new_exponential(atom, call, &written, &exponent)?,
        };
        let Some(wave) = wave else { return Ok(power) };
        let turn = if wave.conic == Conic::Circular { self.image(&Expr::imaginary_unit())? } else { Expr::one() };
        Ok(match wave.part {
            Part::Sine => (&power - power.inverse()) / turn / 2,
            Part::Cosine => (power.inverse() + power) / 2,
            Part::Tangent => (&power - 1) / (power + 1) / turn,
        })
    }

    /// `exp(c)`, in the functions of the atom that it came from.
    fn constant_exponential(&mut self, c: &Expr, wave: Option<&Trigonometric>) -> Attempt<Expr> {
        let c = c.restored();
        self.image(&match wave.map(|wave| wave.conic) {
            Some(Conic::Circular) => {
                let angle = c / Expr::imaginary_unit();
                Conic::Circular.cosine(&angle) + Expr::imaginary_unit() * Conic::Circular.sine(&angle)
            }
            Some(conic) => conic.cosine(&c) + conic.sine(&c),
            None => c.exp(),
        })
    }

    /// `exp(exponent)`, as a power of a new generator.
    fn new_exponential(&mut self, atom: &Atom, call: &Call, written: &Expr, exponent: &Expr) -> Attempt<Expr> {
        let divisor = self.plan.divisors.get(atom).cloned().unwrap_or(Int::ONE);
        let share = Expr::from(divisor.clone()).inverse();
        let (u, written) = (exponent * &share, written * &share);
        let conic =
            atom.call_of::<Trigonometric>().map(|(wave, _)| wave.conic).filter(|_| !self.purpose.is_zero_test());
        let power = match conic {
            Some(conic) if conic == Conic::Circular || !self.moves(&written) => {
                let turn = if conic == Conic::Circular { Expr::imaginary_unit() } else { Expr::one() };
                let value = Trigonometric::new(conic, Part::Tangent).as_it_stands(&(written / &turn / 2));
                let turn = self.image(&turn)?;
                let half = &u / &turn / 2;
                let slope = self.derive(&half);
                let t = self.generator(&value, Monomial::Tangent { u: half }, |t| (t.square() + 1) * &slope);
                (&turn * &t + 1) / (-turn * t + 1)
            }
            _ => {
                let is_power = atom.is::<Power>();
                let value = if is_power { call.argument().power(&(&call.arguments[1] * share)) } else { written.exp() };
                let slope = self.derive(&u);
                self.generator(&value, Monomial::Exponential { u: u.clone(), is_hyperbolic: conic.is_some() }, |t| {
                    t * &slope
                })
            }
        };
        self.push_pair(u, Some(power.clone()), Origin::Exponential(atom.clone()));
        Ok(self.whole_power(&power, &divisor))
    }

    /// A power of a quotient is dense, so its exponent is bounded.
    fn whole_power(&self, power: &Expr, exponent: &Int) -> Expr {
        let most = match self.purpose {
            Purpose::Calculus { most_multiple, .. } => most_multiple,
            Purpose::ZeroTest | Purpose::QuickZeroTest => u32::MAX,
            _ => HIGHEST_MULTIPLE,
        };
        if power.size() > 1 && *exponent.magnitude() > most.into() {
            raise(error!(
                Unsupported,
                "the frequencies here are too far apart: one is {exponent} times their common unit"
            ))
        }
        power.pow_big(exponent)
    }

    /// `exp(weight*logarithm)` for pair `i`.
    pub(super) fn power_of_pair(&mut self, i: usize, weight: &Rational) -> Attempt<Expr> {
        let (origin, power) = (self.pairs[i].origin.clone(), self.pairs[i].power.clone());
        match (origin, power, weight.as_integer()) {
            (_, Some(power), Some(exponent)) => Ok(self.whole_power(&power, exponent)),
            (Origin::Exponential(source), ..) => {
                *self.plan.divisors.entry(source.clone()).or_insert(Int::ONE) *= weight.denom();
                self.plan.expanded.insert(source);
                Err(Replan)
            }
            (Origin::Logarithm, Some(power), _) => self.image(&Radical::Principal.power(&power.restored(), weight)),
            (Origin::Arctangent(u), ..) if let Some(k) = (weight + weight).as_integer() => {
                let u = u.restored();
                self.image(&((Expr::imaginary_unit() * &u + 1) / (u.square() + 1).sqrt()).pow_big(k))
            }
            (Origin::HalfTurn, ..) => self.image(&Expr::root_of_unity(weight)),
            _ => {
                raise(error!(Unsupported, "the exponential of {} is algebraic", self.combined(&[(i, weight.clone())])))
            }
        }
    }
}

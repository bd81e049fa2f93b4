//! Logarithms and arctangents in a tower.
//!
//! A logarithm is known if its derivative is a rational combination of those of the logarithms so far, and then differs
//! from that by an offset. Among constants a relation is guessed from the digits, and proved by a product of powers.

use super::integer_relations::likely_relations;
use super::{Attempt, Monomial, Origin, Pair, Tower};
use crate::algebra::collecting::Collect;
use crate::algebra::error::raise;
use crate::algebra::integer::{self, Int, Rational};
use crate::symbolic::scalar::{Atom, Expr};
use num_traits::Signed;

impl Pair {
    /// Logarithms of primes are independent, so they need no search among themselves.
    fn is_of_prime(&self) -> bool {
        self.power.as_ref().is_some_and(is_prime)
    }
}

fn is_prime(a: &Expr) -> bool {
    a.as_integer().is_some_and(|n| n.bits() < 1000 && n.is_positive() && integer::is_prime(n))
}

impl Tower {
    pub(super) fn logarithm_atom(&mut self, atom: &Atom, argument: &Expr) -> Attempt<Expr> {
        let image = self.image(argument)?;
        if image.is_zero() {
            raise(error!(Math, "the logarithm of {argument} is not defined: it is 0"))
        }
        let parts = self.parts(&image, false);
        let has_exponential = parts.positive.iter().any(|(factor, _)| self.real_exponential(factor).is_some());
        if !self.is_taken_apart(atom, &parts)? && !has_exponential {
            return self.logarithm(&image, &atom.expr());
        }
        let mut total = Expr::zero();
        for (factor, e) in parts.positive.iter().chain([&(parts.rest.clone(), 1)]) {
            total = total + self.logarithm(factor, &factor.restored().log())? * *e;
        }
        Ok(total)
    }

    /// The pair of which this is the power, if it is a real exponential.
    pub(super) fn real_exponential(&self, power: &Expr) -> Option<usize> {
        self.pairs.iter().position(|pair| {
            matches!(pair.origin, Origin::Exponential(_))
                && pair.power.as_ref() == Some(power)
                && pair.logarithm.is_evidently_real()
        })
    }

    /// The logarithm of `power`, which `value` spells.
    fn logarithm(&mut self, power: &Expr, value: &Expr) -> Attempt<Expr> {
        if power.is_one() {
            return Ok(Expr::zero());
        }
        let known =
            self.pairs.iter().position(|pair| pair.origin == Origin::Logarithm && pair.power.as_ref() == Some(power));
        if let Some(i) = known.or_else(|| self.real_exponential(power)) {
            return Ok(self.pairs[i].logarithm.clone());
        }
        self.primitive(value, &Expr::one(), power, Origin::Logarithm)
    }

    pub(super) fn arctangent_atom(&mut self, atom: &Atom, argument: &Expr) -> Attempt<Expr> {
        let u = self.image(argument)?;
        let unit = self.image(&Expr::imaginary_unit())?;
        for sign in [1, -1] {
            if let Some(pair) = self.pairs.iter().find(|pair| pair.origin == Origin::Arctangent(&u * sign)) {
                return Ok(&pair.logarithm / unit / 2 * sign);
            }
        }
        if u.is_zero() {
            return Ok(u);
        }
        let power = (&unit * &u + 1) / (-&unit * &u + 1);
        self.primitive(&atom.expr(), &(unit * 2), &power, Origin::Arctangent(u))
    }

    /// The image of `value`, for which `exp(scale*value)` is `power`.
    fn primitive(&mut self, value: &Expr, scale: &Expr, power: &Expr, origin: Origin) -> Attempt<Expr> {
        if power.is_constant()
            && let Some(known) = self.among_constants(&(value * scale.without_generators()), power)?
        {
            return Ok(known / scale);
        }
        let slope = self.derive(power) / power;
        if !slope.is_zero()
            && let Some(weights) = self.weights(&slope, true)
        {
            let known = self.combined(&weights) / scale;
            let offset = value - known.restored();
            let offset = if self.moves(&offset) {
                self.generator(&offset, Monomial::Offset, |_| Expr::zero())
            } else {
                self.image(&offset)?
            };
            return Ok(known + offset);
        }
        let image = self.generator(value, Monomial::Primitive, |_| &slope / scale);
        self.push_pair(&image * scale, Some(power.clone()), origin);
        Ok(image)
    }

    /// A constant logarithm as a combination of those so far. A relation is guessed from the digits. It is proved by
    /// the product of the powers being 1: the combination is then a multiple of `2*I*pi`, and its ball is too small for
    /// any but 0.
    fn among_constants(&mut self, logarithm: &Expr, power: &Expr) -> Attempt<Option<Expr>> {
        if !logarithm.is_evidently_real() {
            self.half_turn()?;
        }
        let is_known = |pair: &&Pair| pair.power.is_some() && pair.logarithm.is_constant();
        let known: Vec<&Pair> = self.pairs.iter().filter(is_known).collect_vec();
        let is_settled =
            |pair: &&Pair| pair.is_of_prime() || !matches!(pair.origin, Origin::Logarithm | Origin::Arctangent(_));
        if known.is_empty() || is_prime(power) && known.iter().all(is_settled) {
            return Ok(None);
        }
        let values: Vec<&Expr> = known.iter().map(|pair| &pair.logarithm).chain([logarithm]).collect_vec();
        let powers = || known.iter().filter_map(|pair| pair.power.as_ref()).chain([power]);
        let holds = |relation: &Vec<Int>| {
            let side = |sign: i32| {
                Expr::product(powers().zip(relation).map(|(power, k)| power.pow_big(&(k * sign).max(Int::ZERO))))
            };
            side(1) == side(-1)
        };
        Ok(likely_relations(&values).into_iter().find(holds).map(|relation| {
            let weight = |k: &Int| Expr::from(Rational::new(&-k, &relation[known.len()]));
            Expr::sum(known.iter().zip(&relation).map(|(pair, k)| &pair.logarithm * weight(k)))
        }))
    }
}

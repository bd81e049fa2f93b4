//! One term of a recurrence, without those before it.
//!
//! Cost: O(log N) products modulo the characteristic polynomial for constant coefficients; otherwise a tree of matrix
//! products over Z, or N steps under a modulus. Source: Fiduccia, 1985; Chudnovsky and Chudnovsky, 1988.

use super::difference::cleared;
use super::recurrence::Recurrence;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::{Polys, Residues};
use crate::algebra::ring::{Integers, Ring};
use crate::algebra::series::splitting;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::Expr;
use num_traits::ToPrimitive;

fn by_powers<R: Ring>(ring: R, monic: Vec<R::E>, values: &[R::E], index: &Int) -> R::E {
    let polys = Polys::new(ring);
    let residues = Residues::new(&polys, &monic);
    let power = residues.pow(&residues.reduce(polys.x()), index);
    polys.base.dot(&power, &values[..power.len()])
}

/// With the terms kept over one denominator.
fn by_steps<R: Coefficients>(ring: R, parts: &[Vec<Int>], values: &[Expr], count: u64) -> Result<Expr> {
    let (polys, order) = (Polys::new(ring.clone()), values.len());
    let parts: Vec<_> = parts.iter().map(|p| polys.image(p)).collect_vec();
    let (mut last, mut below): (Vec<R::E>, R::E) = (values.iter().map(|c| ring.element(c)).collect_vec(), ring.one());
    for n in 0..count {
        budget::check();
        let at = |i: usize| polys.evaluate(&parts[i], &ring.small(n as i64));
        let next =
            (0..order).fold(ring.mul(&at(order + 1), &below), |total, i| ring.sub(&total, &ring.mul(&at(i), &last[i])));
        let lead = at(order);
        last.rotate_left(1);
        last.iter_mut().chain([&mut below]).for_each(|entry| *entry = ring.mul(entry, &lead));
        last[order - 1] = next;
    }
    let inverse = ring.try_inv(&below).map_err(|_| error!(Math, "a leading coefficient on the way has no inverse"))?;
    Ok(ring.expr(&ring.mul(&last[order - 1], &inverse)))
}

impl Recurrence {
    /// For constant coefficients and a polynomial right side, which enough differences take away.
    fn by_powers(&self, modulus: &Modulus, values: &[Expr], index: &Int, steps: Steps) -> Result<Expr> {
        let (n, extra) = (self.n, self.right.degree(self.n).map_or(0, |degree| degree + 1));
        let polynomial = Expr::of_coefficients(n, &self.operator).monic(n) * (n.expr() - 1).pow(extra as i64);
        let values: Vec<Expr> =
            self.run(0, values, values.len() + extra)?.iter().map(|value| modulus.reduce(value)).collect_vec();
        let operator: Vec<Expr> =
            polynomial.coefficients(n).exprs().iter().map(|coefficient| modulus.reduce(coefficient)).collect_vec();
        title!(steps, "The term is a combination of the first ones, by a power of {} modulo {}", n, &polynomial);
        let all = || operator.iter().chain(&values);
        let whole = |list: &[Expr]| list.iter().map(|c| c.as_integer().cloned()).collect_some();
        if let (true, Some(operator), Some(values)) = (modulus.is_plain(), whole(&operator), whole(&values)) {
            return Ok(by_powers(Integers, operator, &values, index).into());
        }
        Ok(with_ring!(modulus, all().all(|c| c.as_rational().is_some()), |ring| {
            let [operator, values] =
                [&operator, &values].map(|list| list.iter().map(|c| ring.element(c)).collect_vec());
            ring.expr(&by_powers(ring.clone(), operator, &values, index))
        }))
    }

    pub fn term(&self, modulus: &Modulus, values: &[Expr], index: &Int, steps: Steps) -> Result<Expr> {
        let (n, order) = (self.n, self.order());
        if order == 0 {
            return Ok(modulus.reduce(&(&self.right / &self.operator[0]).subs(n, &index.clone().into())));
        }
        if self.operator.iter().all(|p| !p.depends_on(n)) && self.right.is_polynomial_in(n) {
            return self.by_powers(modulus, values, index, steps);
        }
        let count = index
            .to_u64()
            .filter(|&count| count < 1 << 40)
            .ok_or_else(|| error!(Limit, "the index is too large for coefficients that are not constant"))?;
        let parts = cleared(&[&self.operator[..], std::slice::from_ref(&self.right)].concat());
        let is_numeric = parts.iter().all(|p| p.has_only(n)) && values.iter().all(|c| c.as_rational().is_some());
        if !is_numeric || count < order as u64 {
            Limit::List.admit(count as usize);
            return Ok(modulus.reduce(&self.run(0, values, count as usize + 1)?[count as usize]));
        }
        let steps_needed = count + 1 - order as u64;
        let zero = super::difference::integer_roots(&parts[order], n)
            .into_iter()
            .filter(|&root| (0..steps_needed as i64).contains(&root))
            .min();
        ensure!(
            zero.is_none(),
            Math,
            "the recurrence does not determine the term {}",
            zero.unwrap_or(0) + order as i64
        );
        let parts: Vec<Vec<Int>> = parts.iter().map(|p| p.coefficients(n).scaled().0.into_owned()).collect_vec();
        if !modulus.is_plain() {
            let values: Vec<Expr> = values.iter().map(|c| modulus.reduce(c)).collect_vec();
            return with_ring!(modulus, true, |ring| by_steps(ring, &parts, &values, steps_needed));
        }
        let length = parts.iter().map(|p| p.len().saturating_sub(1)).max().unwrap_or(0);
        budget::admit_bits(count as f64 * (length as f64 * (count as f64).log2() + 1.0));
        title!(steps, "The matrices of {} steps are multiplied by halves", steps_needed);
        let given: Vec<Rational> = values.iter().filter_map(|c| c.as_rational().cloned()).collect_vec();
        Ok(splitting::last_term(&parts, &given, steps_needed).into())
    }
}

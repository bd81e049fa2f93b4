//! Sums of rational functions: Abramov's reduction moves poles that differ by integers together, and what is left
//! gives harmonic numbers.
//!
//! Cost: the partial fractions. Source: Abramov, The rational component of the solution of a first-order linear
//! recurrence relation with a rational right side, 1975.

use super::difference::shift_between;
use super::reflections::with_reflections;
use super::shifted;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::factorial;
use crate::algebra::numbers::bernoulli::even_bernoulli_numbers;
use crate::algebra::numbers::sequences::binomial;
use crate::algebra::steps::Steps;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::fractions::{Splitting, principal_part};
use crate::symbolic::functions::{Harmonic, Polygamma};
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::shortest;

/// The polynomial that is 0 at 0, and whose difference is `p`, by Faulhaber's formula.
pub fn of_polynomial(p: &Expr, k: Symbol) -> Expr {
    let degree = p.degree(k).unwrap_or(0) as u64;
    budget::admit_factorials(degree as f64);
    let mut numbers = vec![Expr::one(), Expr::ratio(-1, 2)];
    numbers.extend(even_bernoulli_numbers(degree as usize / 2).flat_map(|even| [even.into(), Expr::zero()]));
    let of_power = |(n, c): (u32, Expr)| {
        let coefficient = |j: u32| {
            if j == 0 {
                Expr::zero()
            } else {
                &numbers[(n + 1 - j) as usize] * Expr::from(binomial(&(n + 1).into(), j.into()))
            }
        };
        Expr::of_coefficients(k, &(0..=n + 1).map(coefficient).collect_vec()) * c / (i64::from(n) + 1)
    };
    Expr::sum(p.collected(k).into_iter().map(of_power))
}

/// One term `weight/(k - root)^order` of a partial fraction.
pub struct Pole {
    pub root: Expr,
    pub order: u32,
    pub weight: Expr,
}

pub fn poles(f: &Expr, k: Symbol) -> Result<Vec<Pole>> {
    let mut found = Vec::new();
    let below = f.denominator();
    for (root, multiplicity) in if below.depends_on(k) { roots::with_multiplicities(&below, k)? } else { Vec::new() } {
        let weights = (1..multiplicity as u32 + 1).zip(principal_part(f, k, &root, multiplicity)).rev();
        let present = weights.filter(|(_, weight)| !weight.is_zero());
        found.extend(present.map(|(order, weight)| Pole { root: root.clone(), order, weight }));
    }
    Ok(found)
}

/// `[g, h]` with `f = g(k + 1) - g(k) + h`, where `h` is proper and no two of its poles differ by an integer.
pub fn reduce(f: &Expr, k: Symbol, steps: Steps) -> [Expr; 2] {
    let parts = PartialFractions::new(f, k, Splitting::Irreducible);
    let (mut summed, mut left) = (vec![of_polynomial(&parts.polynomial, k)], Vec::new());
    for pole in &parts.poles {
        let shifts =
            parts.poles.iter().filter_map(|other| shift_between(&pole.factor.monic(k), &other.factor.monic(k), k));
        let shift = shifts.max().unwrap_or(0);
        Limit::Degree.admit((shift as usize).saturating_mul(1000));
        let of_pole = Expr::sum(pole.numerators.iter().zip(1..).map(|(numerator, j)| numerator / pole.factor.pow(j)));
        summed.extend((1..=shift).map(|i| shifted(&of_pole, k, -i)));
        left.push(shifted(&of_pole, k, -shift));
    }
    let [g, h] = [summed, left].map(Expr::sum);
    title!(steps, "Summing the rational function {}: a difference g({}) - g({}), and a rest h", f, &(k.expr() + 1), k);
    if !parts.poles.is_empty() {
        show!(steps, "fractions", parts.form(k));
    }
    show!(steps, "g", shortest(&g).1, "Faulhaber's formula gives it for the powers; poles an integer apart telescope");
    if !h.is_zero() {
        show!(steps, "h", &h, "the function less the difference of g; each of its poles gives a harmonic number");
    }
    [g, h]
}

pub fn sum(f: &Expr, k: Symbol, [a, b]: [&Expr; 2], steps: Steps) -> Result<Expr> {
    let [g, h] = reduce(f, k, steps);
    remark!(steps, "The differences add up to g({}) - g({}).", &(b + 1), a);
    let of_pole = |Pole { root, order, weight }: Pole| {
        let harmonic = |u: Expr| Harmonic::of(order, &u);
        // Beyond the upper bound the denominators are negative, and are counted from the other end.
        let is_above =
            (&root - b).as_integer().is_some_and(|gap| *gap > 0.into()) && (&root - a).as_rational().is_none();
        let value = if is_above {
            (harmonic(&root - a) - harmonic(&root - b - 1)) * Expr::from(-1).pow(order.into())
        } else {
            harmonic(b - &root) - harmonic(a - &root - 1)
        };
        value * weight
    };
    Ok(g.subs(k, &(b + 1)) - g.subs(k, a) + Expr::sum(poles(&h, k)?.into_iter().map(of_pole)))
}

/// From `a` on, for a function that falls as `1/k^2` does or faster.
pub fn tail(f: &Expr, k: Symbol, a: &Expr, steps: Steps) -> Result<Expr> {
    let [g, h] = reduce(f, k, steps);
    let of_pole = |Pole { root, order, weight }: Pole| {
        weight * Polygamma::of(order - 1, &(a - root)) * Expr::from(-1).pow(order.into())
            / Expr::from(factorial(u64::from(order) - 1))
    };
    let of_rest = with_reflections(&Expr::sum(poles(&h, k)?.into_iter().map(of_pole)));
    if !h.is_zero() {
        show!(steps, "sum of h", &of_rest, "that of 1/(k - r)^m is a value of polygamma, and of ZETA for a whole r");
    }
    show!(steps, "sum of the differences", &-g.subs(k, a), "only -g({}) is left of them, since g tends to 0", a);
    Ok(of_rest - g.subs(k, a))
}

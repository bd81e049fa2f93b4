//! The parametric Risch differential equation `y' + f*y = sum of c[i]*g[i]`, for `y` in the tower and constants `c`.
//!
//! Limited integration is the case `f = 0`. The method bounds the denominator of `y`, then its degrees, and then finds
//! its coefficients from the top down; each is the unknown of the same kind of equation one level lower.
//!
//! Cost: one equation a level lower for each degree. Source: Bronstein, Symbolic Integration I, chapters 6 and 7.

use super::field::{DifferentialField, Monomial};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::fractions::{Splitting, split};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::univariate::{degree, gcd, lowest_terms, quo};
use crate::symbolic::scalar::{Atom, Cleared, Expr, Symbol, rational_relations, sorted};
use std::collections::BTreeMap;

pub struct Solution {
    pub y: Expr,
    pub c: Vec<Expr>,
}

/// A member of the family being narrowed down: `left` is what it still leaves of the right side.
struct Candidate {
    y: Expr,
    c: Vec<Expr>,
    left: Expr,
}

fn combine(family: &[Candidate], weights: &[Expr]) -> Candidate {
    let total = |part: &dyn Fn(&Candidate) -> Expr| Modulus::PLAIN.dot(&family.iter().map(part).collect_vec(), weights);
    let count = family.first().map_or(0, |member| member.c.len());
    Candidate {
        y: total(&|member| member.y.clone()),
        c: (0..count).map(|i| total(&|member| member.c[i].clone())).collect_vec(),
        left: total(&|member| member.left.clone()),
    }
}

fn unit_vector(length: usize, index: usize) -> Vec<Expr> {
    (0..length).map(|i| Expr::from(i64::from(i == index))).collect_vec()
}

/// The exponents of the lowest and highest terms of a Laurent polynomial that is not zero.
fn span(f: &Expr, t: Symbol) -> Option<[i64; 2]> {
    let shift = degree(&f.denominator(), t) as i64;
    let terms = f.numerator().collected(t);
    Some([terms.last()?, terms.first()?].map(|(exponent, _)| i64::from(*exponent) - shift))
}

pub fn laurent_coefficient(f: &Expr, t: Symbol, k: i64) -> Expr {
    let shift = degree(&f.denominator(), t) as i64;
    usize::try_from(k + shift)
        .map_or_else(|_| Expr::zero(), |exponent| (f * t.expr().pow(shift)).coefficient(t, exponent))
}

/// One level, with a tangent replaced by its exponential twin. `rate` is `t'/t` for an exponential.
struct Stage<'a> {
    tower: &'a DifferentialField,
    height: usize,
    t: Symbol,
    rate: Option<Expr>,
    steps: Steps<'a>,
}

impl DifferentialField {
    /// A basis of the constants `c` with `sum of c[i]*values[i] = 0`.
    fn constant_relations(&self, values: &[Expr]) -> Vec<Vec<Expr>> {
        let cleared = Cleared::new(values);
        let field = Modulus::PLAIN;
        let mut rows: BTreeMap<Vec<u32>, Vec<Sparse<_>>> = BTreeMap::new();
        for (column, (monomial, c)) in cleared
            .numerators
            .iter()
            .enumerate()
            .flat_map(|(column, numerator)| numerator.terms().map(move |term| (column, term)))
        {
            let [moving, fixed] = [true, false].map(|kind| {
                monomial
                    .iter()
                    .zip(&cleared.atoms)
                    .map(|(&e, atom)| if self.is_variable(atom) == kind { e } else { 0 })
                    .collect_vec()
            });
            rows.entry(moving).or_insert_with(|| vec![Sparse::zero(fixed.len()); values.len()])[column]
                .push(&fixed, c.clone());
        }
        let matrix = Matrix {
            rows: rows.len(),
            columns: values.len(),
            entries: rows.into_values().flatten().map(|entry| cleared.expr(entry)).collect_vec(),
        };
        field.reduced(&matrix).kernel(&field)
    }

    /// A basis of all the solutions in the field of the first `height` levels.
    fn solve(&self, height: usize, f: &Expr, g: &[Expr], steps: Steps) -> Vec<Solution> {
        budget::check();
        let Some(level) = height.checked_sub(1).map(|top| &self.levels[top]) else {
            if !f.is_zero() {
                return g
                    .iter()
                    .enumerate()
                    .map(|(i, value)| Solution { y: value / f, c: unit_vector(g.len(), i) })
                    .collect_vec();
            }
            let free = Solution { y: Expr::one(), c: vec![Expr::zero(); g.len()] };
            return self
                .constant_relations(g)
                .into_iter()
                .map(|c| Solution { y: Expr::zero(), c })
                .chain([free])
                .collect_vec();
        };
        let stage = |t: Symbol, rate: Option<Expr>| Stage { tower: self, height: height - 1, t, rate, steps };
        match &level.monomial {
            Monomial::Primitive => stage(level.t, None).solve(f, g),
            Monomial::Exponential { u, .. } => stage(level.t, Some(self.derive(u))).solve(f, g),
            Monomial::Tangent { u, twin } => {
                let on_circle = |f: &Expr| f.subs(level.t, &self.off_circle(&twin.expr()));
                let solutions = stage(*twin, Some(self.derive(u) * &self.unit * 2))
                    .solve(&on_circle(f), &g.iter().map(on_circle).collect_vec());
                solutions
                    .into_iter()
                    .map(|Solution { y, c }| Solution { y: y.subs(*twin, &self.to_circle(&level.t.expr())), c })
                    .collect_vec()
            }
        }
    }

    /// A solution with `c[0] = 1`.
    pub fn particular(&self, height: usize, f: &Expr, g: &[Expr]) -> Option<Solution> {
        self.watched(height, f, g, Steps::OFF)
    }

    pub fn watched(&self, height: usize, f: &Expr, g: &[Expr], steps: Steps) -> Option<Solution> {
        let Solution { y, c } =
            self.solve(height, f, g, steps).into_iter().find(|solution| !solution.c[0].is_zero())?;
        // A real equation is solved by the real part of any solution.

        let is_real =
            g.iter().chain([f]).chain(self.levels.iter().map(|level| &level.derivative)).all(|part| {
                self.split_unit(part)[1].is_zero() && !part.atoms().iter().any(Atom::may_be_nonreal_number)
            });
        let normal = |part: &Expr| {
            let part = part / &c[0];
            if is_real { self.split_unit(&part)[0].clone() } else { part }
        };
        Some(Solution { y: normal(&y), c: c.iter().map(normal).collect_vec() })
    }

    /// The integer `m` for which `alpha - m*rate` may be `z'/z`, with `z` in the first `height` levels.
    /// An irreducible factor of `z` is special, or shows in one of the denominators.
    fn logarithmic_multiple(&self, height: usize, alpha: &Expr, rate: &Expr) -> Option<i64> {
        if alpha.is_zero() {
            return Some(0);
        }
        let levels = &self.levels[..height];
        let mut candidates = vec![rate.clone()];
        let parts = || [alpha, rate].into_iter().chain(levels.iter().map(|level| &level.derivative));
        let numbers: Vec<Expr> = sorted(parts().flat_map(Expr::atoms).filter(|atom| atom.is_number()).collect_vec())
            .into_iter()
            .map(Atom::expr)
            .collect_vec();
        for below in parts().map(Expr::denominator).filter(|below| !self.is_constant(below)) {
            candidates.extend(
                Product::new(&Modulus::PLAIN, &below, Task::FASTEST, &numbers, Steps::OFF)
                    .or_raise()
                    .factors
                    .iter()
                    .map(|(p, _)| self.derive(p) / p),
            );
        }
        for level in levels {
            match &level.monomial {
                Monomial::Primitive => {}
                Monomial::Exponential { u, .. } => candidates.push(self.derive(u)),
                Monomial::Tangent { u, .. } => {
                    candidates.extend([level.t.expr(), self.unit.clone()].map(|factor| factor * self.derive(u)))
                }
            }
        }
        candidates.push(alpha.clone());
        Expr::from(rational_relations(&candidates).solution(&Rationals)?.swap_remove(0)).as_i64()
    }
}

impl Stage<'_> {
    /// Without the powers of an exponential, which are special.
    fn normal_part(&self, f: &Expr) -> Expr {
        if self.rate.is_some() { f / self.t.expr().pow(span(f, self.t).map_or(0, |[low, _]| low)) } else { f.clone() }
    }

    /// A multiple of the normal denominator of every solution. A pole of `y` makes a higher one in `g`, unless a
    /// simple pole of `f` with an integer residue cancels it.
    fn denominator(&self, f: &Expr, g: &[Expr]) -> Expr {
        let t = self.t;
        let cleared = Cleared::new(g);
        let poles = self.normal_part(&cleared.expr(cleared.denominator.clone()));
        let mut bound = if degree(&poles, t) > 1 { gcd(&poles, &poles.derivative(t), t) } else { Expr::one() };
        let [top, bottom] = lowest_terms(f, t);
        if let Some((simple, _)) =
            split(&self.normal_part(&bottom), t, Splitting::Squarefree).into_iter().find(|part| part.1 == 1)
        {
            let z = Symbol::new("#residue");
            let slope = self.tower.derive(&simple) * quo(&bottom, &simple, t);
            let resultant = simple.resultant(&(&top - z.expr() * &slope), t).numerator();
            // An integer root is a root of the coefficient of every monomial in the other atoms.
            let others = resultant.atoms().iter().filter(|&atom| *atom != z);
            let part = others.fold(resultant.clone(), |part, atom| part.leading_coefficient(atom));
            for (factor, _) in Product::monic_factors(&part, z).iter().filter(|(factor, _)| degree(factor, z) == 1) {
                if let Some(n @ 1..) = (-factor.coefficient(z, 0)).as_i64() {
                    bound = bound * gcd(&simple, &(&top - &slope * n), t).pow(n);
                }
            }
        }
        bound
    }

    /// The highest exponent (`end` 1) or the lowest (`end` 0) that a solution of `a*q' + b*q = r` can have.
    fn bound(&self, a: &Expr, b: &Expr, r: Option<[i64; 2]>, end: usize) -> Option<i64> {
        let t = self.t;
        let sign = 2 * end as i64 - 1;
        let tower = self.tower;
        let of_a = span(a, t)?[end];
        let of_b = span(b, t).map(|span| span[end]);
        if let Some(of_b) = of_b.filter(|of_b| sign * of_b > sign * of_a) {
            return Some(r?[end] - of_b);
        }
        let lead = laurent_coefficient(a, t, of_a);
        let plain = r.map(|r| r[end] - of_a);
        let alpha = -laurent_coefficient(b, t, of_a) / &lead;
        // The leading terms can cancel, at one exponent at most.
        let (plain, cancelling) = match &self.rate {
            Some(rate) => (plain, tower.logarithmic_multiple(self.height, &alpha, rate)),
            None if !alpha.is_zero() && tower.solve(self.height, &-&alpha, &[], Steps::OFF).is_empty() => (plain, None),
            None => {
                let next = laurent_coefficient(&(b + &alpha * a), t, of_a - 1) / lead;
                let exponent = if next.is_zero() {
                    Some(0)
                } else {
                    tower
                        .particular(self.height, &Expr::zero(), &[next, tower.derive(&t.expr())])
                        .and_then(|solution| solution.c[1].as_i64())
                };
                (plain.map(|plain| plain + 1), Some(exponent.unwrap_or(0)))
            }
        };
        plain.into_iter().chain(cancelling).max_by_key(|exponent| sign * exponent)
    }

    fn narrowed(&self, family: Vec<Candidate>, must_vanish: impl Fn(&Candidate) -> Expr) -> Vec<Candidate> {
        let values: Vec<Expr> = family.iter().map(must_vanish).collect_vec();
        if values.iter().all(Expr::is_zero) {
            family
        } else {
            self.tower.constant_relations(&values).iter().map(|weights| combine(&family, weights)).collect_vec()
        }
    }

    fn solve(&self, f: &Expr, g: &[Expr]) -> Vec<Solution> {
        let t = self.t;
        let tower = self.tower;
        let denominator = self.denominator(f, g);
        let parts: Vec<Expr> = std::iter::once(f - tower.derive(&denominator) / &denominator)
            .chain(g.iter().map(|g| g * &denominator))
            .collect_vec();
        let cleared = Cleared::new(&parts);
        let a = self.normal_part(&cleared.expr(cleared.denominator.clone())).monic(t);
        let b: Expr = &parts[0] * &a;
        let right: Vec<Expr> = parts[1..].iter().map(|g| g * &a).collect_vec();
        let spans = right.iter().filter_map(|r| span(r, t)).reduce(|x, y| [x[0].min(y[0]), x[1].max(y[1])]);
        let lowest = if self.rate.is_some() { self.bound(&a, &b, spans, 0) } else { Some(0) };
        let (lowest, highest) = lowest.zip(self.bound(&a, &b, spans, 1)).unwrap_or((0, -1));
        Limit::Degree.admit(highest.saturating_sub(lowest).max(0) as usize);
        let is_whole = denominator.is_one();
        let unknown = if is_whole { "y" } else { "q" };
        if !is_whole {
            show!(self.steps, "d", &denominator, "the poles of the equation allow no other denominator, so y = q/d");
            let side = || a.form().times(Form::symbol("q'")).plus(b.form().times(Form::symbol("q")));
            remark!(self.steps, "The equation becomes {}.", side().equals(right[0].form()));
        }
        if lowest > highest {
            remark!(self.steps, "The degrees of the two sides in {} leave {} no term.", t, unknown);
        } else {
            remark!(
                self.steps,
                "The degrees of the two sides in {} allow {} the exponents {}. Each term cancels a leading one:",
                t,
                unknown,
                Form::from(lowest).infix("..", highest.into())
            );
        }
        let top = span(&b, t).map_or(0, |span| span[1]).max(degree(&a, t) as i64);
        let [lead_a, lead_b] = [&a, &b].map(|part| laurent_coefficient(part, t, top));
        let mut family: Vec<Candidate> = right
            .into_iter()
            .enumerate()
            .map(|(i, left)| Candidate { y: Expr::zero(), c: unit_vector(g.len(), i), left })
            .collect_vec();
        for k in (lowest..=highest).rev() {
            let tops: Vec<Expr> =
                family.iter().map(|member| laurent_coefficient(&member.left, t, k + top)).collect_vec();
            let solutions = if lead_a.is_zero() {
                tops.iter()
                    .enumerate()
                    .map(|(i, value)| Solution { y: value / &lead_b, c: unit_vector(tops.len(), i) })
                    .collect_vec()
            } else {
                tower.solve(
                    self.height,
                    &(&lead_b + self.rate.as_ref().map_or_else(Expr::zero, |rate| rate * k)),
                    &tops,
                    Steps::OFF,
                )
            };
            let extended = |Solution { y, c }: Solution| {
                let known = combine(&family, &c);
                let term = y * t.expr().pow(k);
                let c = if family.is_empty() { vec![Expr::zero(); g.len()] } else { known.c };
                Candidate { left: known.left - &a * tower.derive(&term) - &b * &term, y: known.y + term, c }
            };
            family = solutions.into_iter().map(extended).collect_vec();
            if let Some(Candidate { y, c, left }) =
                family.iter().find(|member| member.c.first().is_some_and(|c| !c.is_zero()))
            {
                row!(
                    self.steps,
                    "exponent" = k,
                    "solution so far" = &(y / &c[0]),
                    "left of the right side" = &(left / &c[0])
                );
            }
        }
        self.narrowed(family, |member| member.left.clone())
            .into_iter()
            .map(|member| Solution { y: member.y / &denominator, c: member.c })
            .collect_vec()
    }
}

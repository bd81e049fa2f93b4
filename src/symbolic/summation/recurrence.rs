//! Linear recurrences in closed form.
//!
//! A basis comes from the characteristic roots, or from the hypergeometric solutions that `difference` finds. A
//! particular solution is a rational multiple of each term of the right side; failing that, a known solution lowers the
//! order.

use super::difference::{cleared, hypergeometric_solutions, integer_roots, rational_solution, twisted};
use super::finite::formally;
use super::first_terms::with_exceptions;
use super::hypergeometric::{terms, with_waves};
use super::solution_space::{by_roots, constants, fitted};
use super::{Closed, products, shifted, with_integers};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::method::first_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::functions::{Conic, Inverse, Unknown};
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::shortest;
use crate::symbolic::witness;

const HIGHEST_ORDER: i64 = 10_000;
const LATEST_START: i64 = 200;

/// The sum of `operator[i]*u(n + i)` is `right`. The coefficients are polynomials, and the outer ones are not 0.
pub struct Recurrence {
    pub operator: Vec<Expr>,
    pub right: Expr,
    pub n: Symbol,
}

impl Recurrence {
    /// From `f = 0`, where the unknown function is called `name`.
    pub fn new(f: &Expr, name: &str, n: Symbol) -> Result<Recurrence> {
        let is_unknown =
            |atom: &Atom| atom.call_of::<Unknown>().is_some_and(|(_, call)| Unknown::parts(call).0 == name);
        let calls: Vec<Atom> = f.all_atoms().into_iter().filter(is_unknown).collect_vec();
        let shift = |atom: &Atom| {
            (&atom.arguments()[0] - n.expr())
                .as_i64()
                .ok_or_else(|| error!(Unsupported, "{atom:?} is not {name} at {n:?} plus an integer"))
        };
        let shifts = calls.iter().map(shift).collect_ok()?;
        let (Some(&lowest), Some(&highest)) = (shifts.iter().min(), shifts.iter().max()) else {
            bail!(Type, "the equation holds no term {name}({n:?} + ...)")
        };
        let f = f.numerator();
        let is_inner = |atom: &Atom| atom.arguments().iter().any(|u| u.all_atoms().iter().any(is_unknown));
        ensure!(
            f.degree_in(&calls) == 1 && !f.atoms().iter().any(is_inner),
            Unsupported,
            "the recurrence is not linear"
        );
        ensure!(
            highest.saturating_sub(lowest) <= HIGHEST_ORDER,
            Limit,
            "the order of a recurrence must not be above {HIGHEST_ORDER}"
        );
        let mut operator = vec![Expr::zero(); (highest - lowest + 1) as usize];
        calls.iter().zip(shifts).for_each(|(atom, shift)| operator[(shift - lowest) as usize] = f.coefficient(atom, 1));
        let right = -f.replace(&mut |atom| is_unknown(atom).then(Expr::zero));
        // A common factor that is not rational goes to the right side.
        let scale = operator
            .iter()
            .find_map(|p| terms(p, &[n]).filter(|found| found.len() == 1))
            .filter(|found| operator.iter().all(|p| (p / &found[0].kernel).is_rational_in(n)));
        let moved =
            |g: &Expr| shifted(&scale.as_ref().map_or_else(|| g.clone(), |found| g / &found[0].kernel), n, -lowest);
        Ok(Recurrence { operator: operator.iter().map(moved).collect_vec(), right: moved(&right), n })
    }

    pub fn order(&self) -> usize {
        self.operator.len() - 1
    }

    pub fn form(&self, name: Symbol) -> Form {
        let term =
            |(p, i): (&Expr, i64)| shortest(p).1.times(Form::Call(name.name(), vec![(self.n.expr() + i).form()]));
        Form::sum(self.operator.iter().zip(0..).map(term).collect_vec().into_iter().rev()).equals(self.right.form())
    }

    /// The first index from which no coefficient at an end is 0, and the right side has values.
    fn start(&self, least: i64) -> i64 {
        let ends = [&self.operator[0], &self.operator[self.order()], &self.right.denominator()];
        ends.into_iter()
            .filter(|p| p.is_rational_in(self.n))
            .flat_map(|p| integer_roots(p, self.n))
            .map(|root| root + 1)
            .fold(least, i64::max)
    }

    fn unsolved(&self) -> Error {
        error!(Unsupported, "no closed form was found for the recurrence")
            .hint("term(equation, u, n, N, init = [...]) gives single terms")
    }

    /// The product of the ratio from `start` up to `n - 1`.
    fn running_product(&self, ratio: &Expr, start: i64) -> Result<Expr> {
        let j = Symbol::fresh("#j", &[ratio]);
        with_integers(&[j], || {
            products::finite(&ratio.with(self.n, &j.expr()), j, [&start.into(), &(self.n.expr() - 1)], Steps::OFF)
        })
    }

    /// Independent solutions of the homogeneous recurrence: all of them for constant coefficients.
    fn first_solutions(&self, start: i64, steps: Steps) -> Result<Vec<Expr>> {
        let (n, order) = (self.n, self.order());
        let monic: Vec<Expr> = self.operator.iter().map(|p| p / &self.operator[order]).collect_vec();
        if monic.iter().all(|c| !c.depends_on(n)) {
            let r = Symbol::fresh("r", &monic.iter().collect_vec());
            let pair = |re: &Expr, im: &Expr| {
                // The modulus and the angle of a root without radicals would only hide it.
                if re.atoms().iter().any(|atom| atom.as_root().is_some()) {
                    return [1, -1].map(|sign| (re + im * Expr::imaginary_unit() * sign).normal().power(&n.expr()));
                }
                let size = (re.square() + im.square()).normal().sqrt();
                let angle =
                    (re + im * Expr::imaginary_unit()).argument().unwrap_or_else(|_| Inverse::Cosine.of(&(re / &size)));
                [Conic::cosine, Conic::sine]
                    .map(|wave| size.power(&n.expr()) * wave(Conic::Circular, &(&angle * n.expr())))
            };
            return by_roots(
                &Expr::of_coefficients(r, &monic),
                r,
                &n.expr(),
                &|root| root.power(&n.expr()),
                &pair,
                steps,
            );
        }
        let candidates = match order {
            1 => vec![[-&monic[0], Expr::one()]],
            _ if monic.iter().all(|c| c.is_rational_in(n)) => hypergeometric_solutions(&cleared(&monic), n),
            _ => Vec::new(),
        };
        let mut basis: Vec<Expr> = Vec::new();
        for [ratio, polynomial] in candidates {
            let u = self.running_product(&ratio, start)? * &polynomial;
            let values = |u: &Expr| (start..start + order as i64).map(|j| u.subs(n, &j.into())).collect_vec();
            if basis.len() < order && fitted(&Expr::zero(), &basis, &values(&u), &values).is_none() {
                row!(steps, "ratio" = &ratio, "times the polynomial" = &polynomial, "hypergeometric solution" = &u);
                basis.push(u);
            }
        }
        Ok(basis)
    }

    /// For a right side that is a sum of hypergeometric terms: a rational multiple of each.
    fn similar_solution(&self) -> Option<Expr> {
        let (n, parts) = (self.n, terms(&self.right.without_waves(self.n), &[self.n])?);
        if !self.operator.iter().all(|p| p.is_rational_in(n)) {
            return None;
        }
        let each = parts.iter().map(|term| {
            Some(
                rational_solution(&twisted(&self.operator, &term.kernel_ratio(n)?, n), &term.rational, n)?
                    * &term.kernel,
            )
        });
        Some(with_waves(Expr::sum(each.collect_some()?), &self.right))
    }

    /// With `u = known*w`, the difference of `w` solves a recurrence of lower order.
    fn by_reduction(&self, known: &Expr, start: i64, steps: Steps) -> Option<(Expr, Vec<Expr>)> {
        let n = self.n;
        let ratio = terms(known, &[n]).filter(|found| found.len() == 1)?[0].ratio(n)?;
        let parts = twisted(&self.operator, &ratio, n);
        let lower: Vec<Expr> = (1..parts.len()).map(|i| Expr::sum(parts[i..].iter().cloned())).collect_vec();
        let operator = cleared(&lower);
        let lower = Recurrence { right: &self.right / known * &operator[0] / &lower[0], operator, n };
        title!(steps, "With u = {}*w, the difference v of w solves {}", known, lower.form(Symbol::new("v")));
        let start = lower.start(start);
        let (particular, basis) = lower.general(start, steps.nested()).ok()?;
        let j = Symbol::fresh("#j", &[known, &particular]);
        let summed = |v: &Expr| {
            with_integers(&[j], || formally(&v.with(n, &j.expr()), j, [&start.into(), &(n.expr() - 1)], Steps::OFF))
                .ok()
                .map(|w| w * known)
        };
        Some((summed(&particular)?, basis.iter().filter_map(summed).chain([known.clone()]).collect_vec()))
    }

    /// A solution, and as many independent ones of the homogeneous recurrence as are found.
    fn general(&self, start: i64, steps: Steps) -> Result<(Expr, Vec<Expr>)> {
        if self.order() == 0 {
            return Ok((&self.right / &self.operator[0], Vec::new()));
        }
        let basis = self.first_solutions(start, steps)?;
        let particular = self.similar_solution();
        if let Some(particular) = particular.as_ref().filter(|solution| !solution.is_zero()) {
            show!(steps, "particular solution", particular, "a rational multiple of each term of the right side");
        }
        let reduced = || first_applicable(&basis, steps, |known, steps| self.by_reduction(known, start, steps));
        match (particular.is_none() || basis.len() < self.order()).then(reduced).flatten() {
            Some((other, longer)) => {
                Ok((particular.unwrap_or(other), if longer.len() > basis.len() { longer } else { basis }))
            }
            None => Ok((particular.ok_or_else(|| self.unsolved())?, basis)),
        }
    }

    /// The terms that follow these, up to `count` in all.
    pub fn run(&self, first: i64, values: &[Expr], count: usize) -> Result<Vec<Expr>> {
        let (mut values, order) = (values.to_vec(), self.order());
        while values.len() < count {
            let index = values.len() - order;
            let at = |p: &Expr| p.subs(self.n, &(first + index as i64).into());
            let lead = at(&self.operator[order]);
            ensure!(
                !lead.vanishes()?,
                Math,
                "the recurrence does not determine the term {}",
                first + values.len() as i64
            );
            let known = Expr::sum(self.operator.iter().zip(&values[index..]).map(|(p, u)| at(p) * u));
            values.push(((at(&self.right) - known) / lead).kept_small());
        }
        Ok(values)
    }

    /// The formula for the terms that start with `values` at the index `first`, and the early terms that it misses.
    pub fn with_values(&self, first: i64, values: &[Expr], steps: Steps) -> Result<(Expr, Vec<(i64, Expr)>)> {
        let (n, order) = (self.n, self.order());
        title!(steps, "The recurrence {}", self.form(Symbol::new("u")));
        let start = self.start(first);
        ensure!(start - first < LATEST_START, Unsupported, "a coefficient is 0 as late as at {n:?} = {}", start - 1);
        let (particular, basis) = self.general(start, steps)?;
        let terms = self.run(first, values, (start - first) as usize + 2 * order + 4)?;
        let from = (start - first) as usize + 1;
        let at = |u: &Expr| (1..=order as i64).map(|j| u.subs(n, &(start + j).into())).collect_vec();
        let value = fitted(&particular, &basis, &terms[from..from + order], &at).ok_or_else(|| self.unsolved())?;
        let differs = |(j, term): &(i64, &Expr)| {
            catch(|| (value.subs(n, &(*j).into()) - *term).verdict()).map_or(true, |gap| gap == Verdict::NotZero)
        };
        let missed = (first..).zip(&terms).filter(differs).map(|(j, term)| (j, term.clone())).collect_vec();
        let last_failure = missed.last().map(|(j, _)| *j);
        ensure!(
            last_failure <= Some(start),
            Unsupported,
            "a closed form was found, but it fails at {n:?} = {}",
            last_failure.unwrap_or(0)
        );
        remark!(steps, "The first values fix the constants, and the next ones agree.");
        Ok((value, missed))
    }

    pub fn solve(&self, init: Option<&[Expr]>, steps: Steps) -> Result<Closed> {
        let n = self.n;
        let whole = || Recurrence {
            operator: self.operator.iter().map(Expr::revalued).collect_vec(),
            right: self.right.revalued(),
            n,
        };
        let found = with_integers(&[n], || match (whole(), init) {
            (recurrence, Some(values)) => {
                let (formula, missed) = recurrence.with_values(0, values, steps)?;
                let value = with_exceptions(super::in_factorials(&formula), n, missed)?;
                witness::recurrence(&value, &recurrence.operator, &recurrence.right, n, values)?;
                Ok(Closed::from(value))
            }
            (recurrence, None) => {
                title!(steps, "The recurrence {}", recurrence.form(Symbol::new("u")));
                let start = recurrence.start(0);
                let (particular, basis) = recurrence.general(start, steps)?;
                if basis.len() != recurrence.order() {
                    return Err(recurrence.unsolved());
                }
                let names =
                    constants(basis.len(), &recurrence.operator.iter().chain([&recurrence.right]).collect_vec());
                let value = particular + Expr::sum(names.iter().zip(&basis).map(|(c, u)| c * u));
                let gap = super::difference::apply(&recurrence.operator, &value, n) - &recurrence.right;
                let holds = (1..4).all(|j| gap.subs(n, &(start + j).into()).verdict() != Verdict::NotZero);
                assert!(holds, "the solution fails");
                Ok(value.into())
            }
        })?;
        Ok(Closed { value: found.value.revalued(), ..found })
    }
}

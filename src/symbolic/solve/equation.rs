//! The real solutions of one equation that is not rational, or that is wanted on an interval: all of them, or an error.
//!
//! `line::zeros` gives candidates that miss no solution. Each is put into the equation and its domain; a periodic
//! family is checked on one period, and evenly spaced classes are merged.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::decide::kernels::common_unit;
use crate::symbolic::functions::Trigonometric;
use crate::symbolic::line::breaks::{self, in_order};
use crate::symbolic::line::domain::{Domain, Truth};
use crate::symbolic::line::zeros::{Family, Zeros};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::witness;

const MOST_FAMILIES: i64 = 1000;

#[derive(Default)]
pub struct Solutions {
    pub points: Vec<Expr>,
    pub families: Vec<Family>,
    /// Whether those with parameters are solutions only where they are real and in the domain.
    pub are_conditional: bool,
}

struct Equation<'a> {
    f: &'a Expr,
    x: Symbol,
    domain: Domain,
    steps: Steps<'a>,
}

impl Equation<'_> {
    fn at(&self, point: &Expr) -> Result<Truth> {
        if point.is_nonreal_constant()? {
            return Ok(Truth::Fails("it is not real".into()));
        }
        let inside = self.domain.holds(point)?;
        if matches!(inside, Truth::Fails(_)) {
            return Ok(inside);
        }
        let value = catch(|| self.f.subs(self.x, point))?.normal();
        let varying = value
            .all_atoms()
            .into_iter()
            .find(|atom| !atom.is_constant() && !atom.is_symbol() && !self.f.all_atoms().contains(atom));
        match (value.verdict(), varying) {
            (Verdict::Zero, _) => Ok(inside),
            (_, Some(atom)) if value.signs().zero => {
                let u = &atom.arguments()[0];
                Err(atom
                    .radicand()
                    .map(Expr::some_sqrt)
                    .filter(|root| !root.has_algebraic_atoms())
                    .unwrap_or_else(|| u.clone())
                    .unknown_sign())
            }
            _ => value.vanishes().map(|_| Truth::Fails(Form::Words("the sides differ".into()))),
        }
    }

    /// Whether the candidate is kept.
    fn check(&self, point: &Expr, shown: &Expr, solutions: &mut Solutions) -> Result<bool> {
        let truth = self.at(point)?;
        solutions.are_conditional |= matches!(truth, Truth::Provided(_))
            || matches!(truth, Truth::Holds) && !point.is_constant() && !point.is_evidently_real();
        let (is_kept, verdict) = match truth {
            Truth::Fails(reason) => (false, reason),
            _ => (true, "it is a solution".into()),
        };
        row!(self.steps, "candidate" = shown, "in the equation" = verdict);
        Ok(is_kept)
    }

    /// A period of all the sines in it, and whether that is one of the equation.
    fn period(&self, families: &[Family]) -> Option<(Expr, bool)> {
        let x = self.x;
        let whole = || self.domain.divisors.iter().chain([self.f]);
        let kernels: Vec<Atom> = whole().flat_map(|g| g.kernels(x)).collect_vec();
        let angles = kernels
            .iter()
            .filter_map(|atom| atom.argument_of::<Trigonometric>().filter(|u| u.as_linear(x).is_some()).cloned());
        let of_families = families.iter().map(|family| x.expr() * Expr::pi() * 2 / &family.period);
        let [slope, _] = common_unit(&angles.chain(of_families).collect_vec(), x)?.as_linear(x)?;
        let period = Expr::pi() * 2 / &slope * if slope.looks_negative() { -1 } else { 1 };
        let is_periodic = whole().all(|g| g.with(x, &(x.expr() + &period)) == *g);
        Some((period, is_periodic))
    }

    /// The classes modulo one period that hold solutions.
    fn classes(&self, families: &[Family], solutions: &mut Solutions) -> Result<(Vec<Expr>, Expr)> {
        let uneven = || {
            error!(Unsupported, "the solutions are infinitely many, and form no periodic families")
                .hint("solve(equation, x = a..b) lists those in an interval")
        };
        let (period, is_periodic) = self.period(families).ok_or_else(uneven)?;
        let mut firsts = Vec::new();
        for family in families {
            let count = (&period / &family.period)
                .normal()
                .as_i64()
                .filter(|&count| count <= MOST_FAMILIES)
                .ok_or_else(uneven)?;
            firsts.extend((0..count).map(|k| centred(&(&family.first + &family.period * k), &period)).collect_ok()?);
        }
        let k = Symbol::new("#index");
        let mut kept = Vec::new();
        for first in in_order(firsts.clone()).unwrap_or(firsts) {
            let member = if is_periodic { first.clone() } else { &first + &period * k.expr() };
            let shown = &first + &period * Symbol::new("k").expr();
            let is_kept = k.assuming(Facts { is_integer: true, ..Facts::default() }, || {
                let is_steady = |g: &Expr| !g.with(self.x, &member).signs().zero;
                let is_everywhere = is_periodic
                    || self.domain.divisors.iter().all(is_steady)
                        && self.f.with(self.x, &member).is_provably_zero()
                        && !matches!(self.domain.holds(&member)?, Truth::Provided(_));
                let is_nowhere = || self.domain.divisors.iter().any(|g| g.with(self.x, &member).is_zero());
                if is_everywhere || is_nowhere() { self.check(&member, &shown, solutions) } else { Err(uneven()) }
            })?;
            kept.extend(is_kept.then_some(first));
        }
        Ok((kept, period))
    }

    /// Between two candidates a function that is 0 on an interval shows that.
    fn refuse_intervals(&self, points: &[Expr], window: &Option<[Expr; 2]>) -> Result<()> {
        let [low, high] =
            window.clone().map_or([Bound::Infinite(-1), Bound::Infinite(1)], |ends| ends.map(Bound::Finite));
        let critical = breaks::cut(&breaks::critical(self.f, self.x), self.x, [&low, &high])?;
        let ends = breaks::ends(critical.iter().filter_map(Bound::finite).chain(points.iter().cloned()), window)?;
        for pair in ends.windows(2) {
            let points = [
                breaks::between(&pair[0], &pair[1]),
                breaks::between(&pair[0], &Bound::Finite(breaks::between(&pair[0], &pair[1]))),
            ];
            if points.iter().map(|point| self.at(point)).collect_ok()?.iter().all(|truth| matches!(truth, Truth::Holds))
            {
                let [from, to] = [&pair[0], &pair[1]].map(|end| end.form().brief());
                let error =
                    error!(Math, "there are infinitely many solutions: every value between {from} and {to} is one");
                return Err(error.hint("solve([left <= right, left >= right], x) gives the intervals"));
            }
        }
        Ok(())
    }
}

/// The member of its class that is above `-period/2`, and at most `period/2`.
fn centred(first: &Expr, period: &Expr) -> Result<Expr> {
    let turns = (Expr::ratio(1, 2) - first / period).normal();
    Ok((first + period * Expr::from(if turns.is_constant() { turns.floor()? } else { 0.into() })).normal())
}

/// Classes that are evenly spaced become one family.
fn merged(mut firsts: Vec<Expr>, period: &Expr) -> Result<Vec<Family>> {
    let mut families = Vec::new();
    for count in (1..=firsts.len() as i64).rev() {
        let step = period / count;
        let is_member = |first: &Expr, other: &Expr| ((other - first) / &step).normal().as_integer().is_some();
        while let Some(first) = firsts
            .iter()
            .find(|first| firsts.iter().filter(|other| is_member(first, other)).count() >= count as usize)
            .cloned()
        {
            firsts.retain(|other| !is_member(&first, other));
            families.push(Family { first: centred(&first, &step)?, period: step.clone() });
        }
    }
    let order = in_order(families.iter().map(|family| family.first.clone()).collect_vec()).unwrap_or_default();
    families.arrange_by_key(|family| order.iter().position(|first| *first == family.first));
    Ok(families)
}

pub fn solve(f: &Expr, divisors: &[Expr], x: Symbol, window: Option<[Expr; 2]>, steps: Steps) -> Result<Solutions> {
    let is_real = f.has_real_constants();
    ensure!(is_real, Unsupported, "{f} = 0 is neither rational in {x:?} nor a real equation");
    title!(steps, "The real solutions of {}. A step may add candidates, so each is checked", f.form().equals(0.into()));
    let equation = Equation { f, x, domain: Domain::new(&[f], divisors, x), steps };
    let mut zeros = Zeros::new(x, window.clone(), steps);
    let with_hint = |error: Error| match error.kind {
        Kind::Unsupported => error.or_hint("nsolve(equation, x = a..b) gives those in an interval as proved decimals"),
        _ => error,
    };
    catch(|| zeros.add(f)).and_then(|outcome| outcome).map_err(with_hint)?;
    let points = zeros.candidates()?;
    if zeros.may_fill_an_interval {
        let around = zeros.families.first().map(|family| [-&family.period * 2, &family.period * 2]);
        equation.refuse_intervals(&points, &zeros.window.clone().or(around))?;
    }
    let mut solutions = Solutions::default();
    let (firsts, period) = if zeros.families.is_empty() {
        (Vec::new(), Expr::one())
    } else {
        equation.classes(&zeros.families, &mut solutions)?
    };
    for point in in_order(points.clone()).unwrap_or(points) {
        let is_listed = firsts.iter().any(|first| ((&point - first) / &period).normal().as_integer().is_some());
        if !is_listed && equation.check(&point, &point, &mut solutions).map_err(with_hint)? {
            solutions.points.push(point);
        }
    }
    let families = merged(firsts, &period)?;
    witness::equation(&solutions.points, &families, f, divisors, x, &window)?;
    Ok(Solutions { families, ..solutions })
}

//! Equations whose formula changes: with cases, steps, impulses, or `abs`, `sign` and `floor` of any of the variables.
//!
//! From the initial point the solution is followed to each side. It solves one smooth equation up to the next point
//! where an argument of those functions breaks, and its values there start the next piece.

use super::quadratures::{derivatives, unsolved};
use super::{Solution, Start, of_one_formula};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, OrRaise, Reason, Result, catch};
use crate::algebra::integer::factorial;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Conic;
use crate::symbolic::functions::{Dirac, Rounding};
use crate::symbolic::integrate::with_absolute_values_as_signs;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::line::breaks;
use crate::symbolic::line::pieces::{self, Pieces};
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// A solution with more pieces to one side is given only that far.
const MOST_PIECES: usize = 8;

/// The same where the formula is known to change without end.
const MOST_PIECES_OF_A_FAMILY: usize = 3;

/// The formula that holds beyond a point is guessed from the solution so far, and corrected this often at most.
const MOST_GUESSES: usize = 3;

pub fn changes_formula(atom: &Atom) -> bool {
    breaks::is_piecewise(atom) && atom.radicand().is_none() || atom.is::<Dirac>()
}

/// With a `sign` for each absolute value of these variables, written out or not.
pub fn with_signs(f: &Expr, variables: &[Symbol]) -> Expr {
    variables.iter().fold(f.clone(), |f, &variable| with_absolute_values_as_signs(&f, variable))
}

struct Equation<'a> {
    /// It is 0, and has no impulses.
    f: Expr,
    x: Symbol,
    /// `y` and its derivatives, without the highest.
    unknowns: Vec<Symbol>,
    /// Each is a point, and what the last of the unknowns gains there.
    jumps: Vec<[Expr; 2]>,
    steps: Steps<'a>,
}

/// The pieces to one side: each formula with the point at which it ends, or `None` if it has no end.
type Course = Vec<(Expr, Option<Expr>)>;

impl Equation<'_> {
    /// `g` as a function of the variable, along a solution.
    fn along(&self, g: &Expr, u: &Expr) -> Expr {
        let values = self.unknowns.iter().copied().zip(derivatives(u, self.x, self.unknowns.len())).collect_vec();
        g.substitute(&values, &Modulus::PLAIN)
    }

    /// The smooth equation that holds on the way, if the solution is near `u` there.
    fn formula(&self, u: &Expr, way: Way) -> Result<Expr> {
        let constant = |rounding: Rounding, argument: &Expr| {
            let g = self.along(argument, u);
            Some(match rounding {
                Rounding::Sign => (way.sign(&g).or_raise() as i64).into(),
                _ => way.limit(&rounding.value(&[g])).or_raise().finite()?,
            })
        };
        let mut variables = self.unknowns.iter().chain([&self.x]);
        catch(|| variables.try_fold(self.f.clone(), |f, &variable| breaks::on_piece(&f, variable, &constant)))?
            .ok_or_else(unsolved)
    }

    fn solved(&self, smooth: &Expr, start: Option<&Start>, steps: Steps) -> Result<Expr> {
        match of_one_formula(smooth, [self.unknowns[0], self.x], start, steps)? {
            Solution::Explicit(mut branches) if branches.len() == 1 => Ok(branches.remove(0)),
            _ => Err(unsolved()),
        }
    }

    /// The solution just to one side of the start.
    fn leaving(&self, start: &Start, side: Side) -> Result<Expr> {
        let point = &Bound::Finite(start.at.clone());
        let way = Way { x: self.x, point, side };
        let term =
            |(value, k): (&Expr, u64)| value * (self.x.expr() - &start.at).pow(k as i64) / Expr::from(factorial(k));
        let mut smooth = self.formula(&Expr::sum(start.values.iter().zip(0..).map(term)), way)?;
        for _ in 0..MOST_GUESSES {
            let solve = |steps: Steps| {
                let word = if side == Side::Left { "below" } else { "above" };
                show!(steps, "equation", smooth.form().equals(0.into()), "just {} {}", word, &start.at);
                let u = self.solved(&smooth, Some(start), steps)?;
                Ok((self.formula(&u, way)?, u))
            };
            let (actual, u) = self
                .steps
                .nested()
                .tentatively(solve, |found: &Result<_>| found.as_ref().is_ok_and(|(actual, _)| *actual == smooth))?;
            if actual == smooth {
                return Ok(u);
            }
            smooth = actual;
        }
        Err(unsolved())
    }

    /// Where the formula of the equation may change along `u`.
    fn changes(&self, u: &Expr) -> Result<Zeros<'static>> {
        let mut zeros = Zeros::new(self.x, None, Steps::OFF);
        for atom in self.f.all_atoms() {
            let switches = match (atom.switch(), atom.argument_of::<Rounding>()) {
                (Some(switch), _) => vec![switch],
                (_, Some(argument)) if atom.is_sign() => vec![argument.clone(), argument.denominator()],
                (_, Some(argument)) => vec![Conic::Circular.sine(&(Expr::pi() * argument))],
                _ => Vec::new(),
            };
            switches.iter().try_for_each(|g| catch(|| zeros.add(&self.along(g, u)))?)?;
        }
        zeros.points.extend(self.jumps.iter().map(|[point, _]| point.clone()));
        Ok(zeros)
    }

    /// The nearest of these zeros beyond a point.
    fn nearest(zeros: &Zeros, from: &Expr, side: Side) -> Result<Option<Expr>> {
        let mut points = zeros.points.clone();
        for family in &zeros.families {
            ensure!(
                ((from - &family.first) / &family.period).is_constant(),
                Unsupported,
                "where the equation changes depends on its symbols"
            );
            points.extend(family.around([&(from - &family.period), &(from + &family.period)])?);
        }
        let mut beyond = Vec::new();
        for point in points {
            if !point.is_nonreal_constant()? && ((&point - from) * side as i64).sign()?.is_gt() {
                beyond.push(point);
            }
        }
        let rising = breaks::in_order(beyond)?;
        Ok(if side == Side::Right { rising.first() } else { rising.last() }.cloned())
    }

    /// The values with which `u` reaches a point from this side, after any impulse there. `None` at a pole.
    fn passing(&self, u: &Expr, point: &Expr, side: Side) -> Option<Start> {
        let way = Way {
            x: self.x,
            point: &Bound::Finite(point.clone()),
            side: if side == Side::Right { Side::Left } else { Side::Right },
        };
        let values =
            derivatives(u, self.x, self.unknowns.len()).iter().map(|g| way.limit(g).ok()?.finite()).collect_some()?;
        Some(self.struck(Start { at: point.clone(), values }, side))
    }

    fn struck(&self, mut start: Start, side: Side) -> Start {
        for [_, jump] in self.jumps.iter().filter(|[point, _]| (point - &start.at).is_provably_zero()) {
            let last = start.values.last_mut().expect("the order is positive");
            *last = &*last + jump * side as i64;
        }
        start
    }

    /// As far as the pieces can be found. The first one must be.
    fn course(&self, mut start: Start, side: Side, caveats: &mut Vec<String>) -> Result<Course> {
        let mut course = Course::new();
        loop {
            let u = match self.leaving(&start, side) {
                Err(error) if !course.is_empty() && !error.is(Reason::UnknownSign) => return Ok(course),
                found => found?,
            };
            let mut zeros = match self.changes(&u) {
                Err(error) if error.kind == Kind::Unsupported && !error.is(Reason::UnknownSign) => {
                    caveats.push("this holds only until the equation changes its formula again".into());
                    Zeros::new(self.x, None, Steps::OFF)
                }
                zeros => zeros?,
            };
            let most = if zeros.families.is_empty() { MOST_PIECES } else { MOST_PIECES_OF_A_FAMILY };
            if Equation::nearest(&zeros, &start.at, side)?.is_some() {
                breaks::critical(&u, self.x).iter().try_for_each(|g| zeros.add(g))?;
            }
            let end = Equation::nearest(&zeros, &start.at, side)?;
            row!(
                self.steps,
                "from" = &start.at,
                "to" = end.clone().map_or(Bound::Infinite(side as i64), Bound::Finite).form(),
                "solution" = &u
            );
            let next = end.as_ref().and_then(|end| self.passing(&u, end, side));
            course.push((u, end));
            match next {
                Some(next) if course.len() < most => start = next,
                _ => return Ok(course),
            }
        }
    }

    /// The general solution before the first change, and the values with which it passes that.
    fn first_piece(&self) -> Result<(Expr, Start)> {
        let is_in_x = |atom: &Atom| !changes_formula(atom) || self.unknowns.iter().all(|&y| !atom.depends_on(y));
        let zeros = self.changes(&Expr::zero())?;
        if !self.f.all_atoms().iter().all(is_in_x) || !zeros.families.is_empty() {
            return Err(unsolved());
        }
        let first = breaks::in_order(zeros.points)?.into_iter().next().unwrap_or_else(Expr::zero);
        let smooth = self.formula(&Expr::zero(), Way { x: self.x, point: &Bound::Infinite(-1), side: Side::Right })?;
        let u = self.solved(&smooth, None, self.steps.nested())?;
        let start = self.passing(&u, &first, Side::Right).ok_or_else(unsolved)?;
        Ok((u, start))
    }
}

/// One function from the pieces to the left and to the right of a point. It takes its values from the right.
fn joined(x: Symbol, at: &Expr, [left, right]: [Course; 2], caveats: &mut Vec<String>) -> Result<Expr> {
    let outer = |course: &Course| course.last().and_then(|(_, end)| end.clone());
    let gap = |course: &Course| outer(course).map(|_| None);
    let formulas = |course: &Course| course.iter().map(|(u, _)| Some(u.clone())).chain(gap(course)).collect_vec();
    let joints = |course: &Course| course.iter().filter_map(|(_, end)| end.clone()).collect_vec();
    let pieces = Pieces {
        x,
        joints: joints(&left).into_iter().rev().chain([at.clone()]).chain(joints(&right)).collect_vec(),
        formulas: formulas(&left).into_iter().rev().chain(formulas(&right)).collect_vec(),
    };
    for (course, word) in [(&left, "below"), (&right, "above")] {
        caveats.extend(outer(course).map(|end| format!("the solution is not followed {word} {x:?} = {end}")));
    }
    pieces.joined_by_limits()
}

pub fn solve(
    f: &Expr,
    [y, x]: [Symbol; 2],
    order: usize,
    start: Option<&Start>,
    caveats: &mut Vec<String>,
    steps: Steps,
) -> Result<Expr> {
    let unknowns = (0..order).map(|i| y.primed(i)).collect_vec();
    let (f, impulses) = pieces::impulses(
        &with_signs(f, &[&unknowns[..], &[x]].concat()),
        x,
        [&Bound::Infinite(-1), &Bound::Infinite(1)],
    )?;
    let jump = |[point, weight]: [Expr; 2]| {
        let [lead, _] = f.as_linear(y.primed(order)).ok_or_else(unsolved)?;
        let jump = catch(|| -weight / lead.subs(x, &point))?;
        ensure!(
            (0..=order).all(|i| !jump.depends_on(y.primed(i))),
            Unsupported,
            "an impulse must not be multiplied by {y:?}"
        );
        Ok([point, jump])
    };
    let equation = Equation { jumps: impulses.into_iter().map(jump).collect_ok()?, f, x, unknowns, steps };
    title!(steps, "The equation changes its formula, so its solution is followed piece by piece");
    let (left, start) = match start {
        Some(start) => {
            (equation.course(start.clone(), Side::Left, caveats)?, equation.struck(start.clone(), Side::Right))
        }
        None => equation.first_piece().map(|(u, start)| (vec![(u, None)], start))?,
    };
    let right = equation.course(start.clone(), Side::Right, caveats)?;
    joined(x, &start.at, [left, right], caveats)
}

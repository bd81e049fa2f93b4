//! Whether two equations, inequalities or systems have the same real solutions.

use super::Verdict;
use super::place;
use super::samples;
use super::undecided;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::error::Result;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::lessons::equations::systems::Point;
use crate::symbolic::lessons::relations::signs_named;
use crate::symbolic::line::breaks;
use crate::symbolic::line::domain::Domain;
use crate::symbolic::line::zeros::Family;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::symbolic::shape::has_waves;
use crate::symbolic::solve::inequalities;
use crate::symbolic::solve::systems::Solver;
use std::cmp::Ordering;

/// The names that stand for any integer in a family of solutions, and those of unknowns rather than parameters.
const INDICES: [&str; 3] = ["k", "n", "m"];
const UNKNOWNS: [&str; 3] = ["x", "y", "z"];

fn symbols_of(conditions: &[&Condition]) -> Vec<Symbol> {
    sorted(conditions.iter().flat_map(|condition| condition.sides().concat()).flat_map(Expr::symbols).collect_vec())
}

/// For a point that gives each symbol a value.
fn holds_at(condition: &Condition, point: &Point) -> Result<bool> {
    let decided = condition.map(&mut |left, allowed, right| {
        let at = |g: &Expr| if_applicable(|| Some(g.substitute(point, &Modulus::PLAIN).normal()));
        let bounds = point.iter().flat_map(|(x, _)| Domain::new(&[left, right], &[], *x).bounds).collect_vec();
        let is_inside = bounds.iter().all(|g| at(g).is_some_and(|value| value.try_sign().is_ok_and(Ordering::is_ge)));
        match at(left).zip(at(right)).filter(|_| is_inside) {
            Some((left, right)) => Condition::Compare(left, allowed, right).decided(),
            None => Ok(false.into()),
        }
    })?;
    decided.as_truth().ok_or_else(undecided)
}

/// The verdict at the first of these points at which one holds and the other does not.
fn first_difference([before, after]: [&Condition; 2], points: &[Point]) -> Result<Option<Verdict>> {
    for point in points {
        let is_new = holds_at(after, point)?;
        if holds_at(before, point)? != is_new {
            let how = if is_new {
                "it holds, and the line before does not"
            } else {
                "the line before holds, and it does not"
            };
            return Ok(Some(Verdict::Fails(format!("{}{how}", place(point)))));
        }
    }
    Ok(None)
}

fn solved(condition: &Condition, x: Symbol, window: &Option<[Expr; 2]>) -> Result<Condition> {
    match condition.as_truth() {
        Some(_) => Ok(condition.clone()),
        None => inequalities::solve(condition, &[], x, window.clone(), Steps::OFF),
    }
}

/// The two sets can differ only at an end of one of their intervals, or all the way between two such ends.
fn points_between(pair: [&Condition; 2], x: Symbol, window: &Option<[Expr; 2]>) -> Result<Vec<Expr>> {
    let sets = [solved(pair[0], x, window)?, solved(pair[1], x, window)?];
    let joints = sets.iter().flat_map(|set| set.sides().concat()).filter(|side| side.is_constant()).cloned();
    let ends = breaks::ends(joints, window)?;
    let middles = ends.windows(2).map(|piece| breaks::between(&piece[0], &piece[1]).normal());
    let mut points = middles.chain(ends.iter().filter_map(Bound::finite)).collect_vec();
    points.retain(|at| x.facts().is_none_or(|facts| facts.allow(at)));
    points.arrange_by_key(|at| at.form().length());
    Ok(points)
}

/// The family that a comparison in `x` and the index states.
fn family(left: &Expr, right: &Expr, x: Symbol, k: Symbol) -> Option<Family> {
    let [slope, rest] = (left - right).as_linear(x)?;
    let [period, first] = (-rest / slope).as_linear(k)?;
    (period.is_constant() && first.is_constant()).then(|| Family { first, period: period.absolute() })
}

fn has_period(condition: &Condition, x: Symbol, index: Option<Symbol>, period: &Expr) -> bool {
    condition.sides().into_iter().all(|[left, right]| match index.and_then(|k| family(left, right, x, k)) {
        Some(family) => (period / family.period).as_integer().is_some(),
        None => [left, right].iter().all(|side| side.with(x, &(x.expr() + period)) == **side),
    })
}

fn in_one_unknown(pair: [&Condition; 2], x: Symbol, index: Option<Symbol>) -> Result<Verdict> {
    let within = |window: Option<[Expr; 2]>| -> Result<Option<Verdict>> {
        let listed = |condition: &Condition| {
            condition.map(&mut |left, signs, right| match (index.and_then(|k| family(left, right, x, k)), &window) {
                (Some(family), Some([low, high])) => {
                    let members = family.around([low, high])?.into_iter();
                    Ok(Condition::joined(members.map(|member| Condition::Compare(x.expr(), signs, member)), false))
                }
                _ => Ok(Condition::Compare(left.clone(), signs, right.clone())),
            })
        };
        let pair = [&listed(pair[0])?, &listed(pair[1])?];
        first_difference(pair, &points_between(pair, x, &window)?.into_iter().map(|at| vec![(x, at)]).collect_vec())
    };
    let follows = || Verdict::Follows(Vec::new());
    if index.is_none() {
        match within(None) {
            Err(error) if error.kind == Kind::Unsupported => {}
            found => return Ok(found?.unwrap_or_else(follows)),
        }
    }
    let mut periods = [1, 2, 4, 6, 8, 12].into_iter().flat_map(|count| [Expr::pi() * count, count.into()]);
    match periods.find(|period| pair.iter().all(|condition| has_period(condition, x, index, period))) {
        Some(period) => Ok(within(Some([Expr::zero(), period]))?.unwrap_or_else(follows)),
        None => match within(Some([(-8).into(), 8.into()])) {
            Ok(Some(failure)) => Ok(failure),
            _ => by_factors(pair),
        },
    }
}

/// Lines that hold `I` speak of complex solutions, which are compared if the equations are rational.
fn with_complex_roots(pair: [&Condition; 2], x: Symbol) -> Result<Verdict> {
    let mut points = Vec::new();
    for [left, right] in pair.iter().flat_map(|line| line.sides()) {
        let gap = left - right;
        if !gap.is_rational_in(x) || gap.is_zero() {
            return Err(undecided());
        }
        for part in [gap.numerator(), gap.denominator()].iter().filter(|part| part.depends_on(x)) {
            points.extend(roots::distinct(part, x, false)?.into_iter().map(|root| vec![(x, root)]));
        }
    }
    Ok(first_difference(pair, &points)?.unwrap_or(Verdict::Follows(Vec::new())))
}

/// The differences of the sides of its equations, and what it asks not to be 0. `None` if it has any other part.
fn equations(condition: &Condition) -> Option<[Vec<Expr>; 2]> {
    let mut found = [Vec::new(), Vec::new()];
    let parts = if let Condition::All(parts) = condition { &parts[..] } else { std::slice::from_ref(condition) };
    for part in parts {
        let Condition::Compare(left, signs, right) = part else { return None };
        let kind = ["==", "!="].iter().position(|sign| signs_named(sign) == *signs)?;
        found[kind].push(left - right);
    }
    Some(found)
}

/// The factors that can make an equation, or one of several, hold; and those that must not be 0.
fn factors(condition: &Condition) -> Option<[Vec<Expr>; 2]> {
    let of =
        |f: &Expr| Product::in_order(f).factors.into_iter().map(|(p, _)| p).filter(|p| p.signs().zero).collect_vec();
    if let Condition::Any(parts) = condition {
        let all = parts.iter().map(factors).collect_some()?;
        return Some([0, 1].map(|kind| sorted(all.iter().flat_map(|lists| lists[kind].clone()).collect_vec())));
    }
    let [zeros, divisors] = equations(condition)?;
    let [f] = &zeros[..] else { return None };
    let excluded = divisors.iter().chain([&f.denominator()]).flat_map(of).collect_vec();
    (!f.is_zero()).then(|| [sorted(of(&f.numerator())), sorted(excluded)])
}

/// Equations with the same factors, but for those that hold parameters alone or that a line divides by.
fn by_factors([before, after]: [&Condition; 2]) -> Result<Verdict> {
    if let (Condition::Compare(a, first, b), Condition::Compare(c, second, d)) = (before, after)
        && !(c - d).is_zero()
        && let Some(sign) = ((a - b) / (c - d)).as_rational().map(|ratio| ratio.cmp(&0.into()))
        && first.times(sign.into()) == *second
        && [a, b].map(Expr::denominator) == [c, d].map(Expr::denominator)
    {
        return Ok(Verdict::Follows(Vec::new()));
    }
    let ([old, old_divisors], [new, new_divisors]) = factors(before).zip(factors(after)).ok_or_else(undecided)?;
    let in_one = |a: &[Expr], b: &[Expr]| {
        a.iter().filter(|p| !b.contains(p)).chain(b.iter().filter(|p| !a.contains(p))).cloned().collect_vec()
    };
    let shared = old.iter().filter(|p| new.contains(p)).flat_map(Expr::symbols).collect_vec();
    let is_parameter = |p: &Expr| {
        p.symbols().iter().all(|a| !UNKNOWNS.contains(&a.name())) && shared.iter().any(|&x| !p.depends_on(x))
    };
    let changed = in_one(&old, &new);
    if !changed.iter().all(is_parameter) || symbols_of(&[before, after]).len() == 1 && old_divisors != new_divisors {
        return Err(undecided());
    }
    Ok(Verdict::Follows(sorted([changed, in_one(&old_divisors, &new_divisors)].concat())))
}

/// Points that make up all the solutions of a system, or that span them if it is linear.
fn spanning_points(condition: &Condition, symbols: &[Symbol]) -> Result<Vec<Point>> {
    if let Condition::Any(parts) = condition {
        return Ok(parts.iter().map(|part| spanning_points(part, symbols)).collect_ok()?.concat());
    }
    let [zeros, divisors] = equations(condition).ok_or_else(undecided)?;
    let is_linear = zeros.iter().all(|f| f.is_polynomial() && f.total_degree(symbols) <= 1) && divisors.is_empty();
    let mut solver = Solver { real_only: !is_linear, is_parametric: is_linear, assumptions: Vec::new() };
    let mut points = Vec::new();
    for solution in solver.solve(&zeros, &divisors, symbols, Steps::OFF).map_err(|_| undecided())? {
        let free = sorted(solution.iter().flat_map(Expr::symbols).collect_vec());
        for chosen in 0..=free.len() {
            let values = free.iter().enumerate().map(|(i, &t)| (t, i64::from(i == chosen).into())).collect_vec();
            let coordinates = solution.iter().map(|coordinate| coordinate.substitute(&values, &Modulus::PLAIN));
            points.push(symbols.iter().copied().zip(coordinates).collect_vec());
        }
    }
    Ok(points)
}

/// Along lines on which all symbols but one are fixed, away from 0, where a parameter would be special.
fn difference_on_lines(pair: [&Condition; 2], symbols: &[Symbol]) -> Option<Verdict> {
    let is_general = |point: &&Point| point.iter().all(|(_, value)| !value.is_zero());
    let on_line = |sample: &Point, x: Symbol| {
        let fixed = sample.iter().filter(|(other, _)| *other != x).cloned().collect_vec();
        let special = |condition: &Condition| {
            condition.map(&mut |left, signs, right| {
                let [left, right] = [left, right].map(|side| side.substitute(&fixed, &Modulus::PLAIN));
                Ok(Condition::Compare(left, signs, right))
            })
        };
        let along = points_between([&special(pair[0]).ok()?, &special(pair[1]).ok()?], x, &None).ok()?;
        let points = along.into_iter().map(|at| sorted([&fixed[..], &[(x, at)]].concat())).collect_vec();
        first_difference(pair, &points).ok()?
    };
    let all = samples(symbols);
    all.iter()
        .filter(is_general)
        .take(6)
        .find_map(|sample| symbols.iter().find_map(|&x| if_applicable(|| on_line(sample, x))))
}

pub(super) fn compare(before: &Condition, after: &Condition) -> Result<Verdict> {
    let pair = [before, after];
    let follows = || Verdict::Follows(Vec::new());
    let symbols = symbols_of(&pair);
    let is_index = |x: Symbol, k: Symbol| {
        let comparisons =
            pair.iter().flat_map(|condition| condition.sides()).filter(|[left, right]| (*left - *right).depends_on(k));
        let families = comparisons.map(|[left, right]| family(left, right, x, k)).collect_some();
        let has_wave = pair.iter().flat_map(|condition| condition.sides().concat()).any(has_waves);
        let is_of_turns = |families: Vec<Family>| {
            has_wave || families.iter().all(|family| family.period.as_multiple_of_pi().is_some())
        };
        INDICES.contains(&k.name()) && families.is_some_and(is_of_turns)
    };
    match symbols[..] {
        _ if before == after => Ok(follows()),
        [] => Ok(first_difference(pair, &[Vec::new()])?.unwrap_or_else(follows)),
        [x] if pair.iter().flat_map(|line| line.sides().concat()).any(Expr::has_imaginary_unit) => {
            with_complex_roots(pair, x)
        }
        [x] => in_one_unknown(pair, x, None),
        [k, x] | [x, k] if is_index(x, k) => in_one_unknown(pair, x, Some(k)),
        _ => {
            let is_system = |condition: &Condition| factors(condition).is_none();
            let points = || pair.iter().map(|condition| spanning_points(condition, &symbols)).collect_ok();
            if pair.into_iter().any(is_system)
                && let Ok(points) = points()
            {
                return Ok(first_difference(pair, &points.concat())?.unwrap_or_else(follows));
            }
            by_factors(pair).or_else(|error| difference_on_lines(pair, &symbols).ok_or(error))
        }
    }
}

//! Inequalities in one real symbol, by a table of signs: the truth is constant between the zeros and the breaks.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::line::breaks;
use crate::symbolic::line::domain::{Domain, Truth};
use crate::symbolic::line::parameters::by_disjoint_cases;
use crate::symbolic::line::zeros::Zeros;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Signs, Symbol};
use crate::symbolic::witness;
use std::cmp::Ordering;

/// A point, or the open interval between two ends.
struct Cell {
    ends: [Bound; 2],
    is_point: bool,
}

impl Cell {
    /// A short rational inside it, where one is easy to find.
    fn sample(&self) -> Result<Expr> {
        let middle = breaks::between(&self.ends[0], &self.ends[1]).normal();
        if self.is_point || !middle.is_constant() {
            return Ok(middle);
        }
        for scale in [1, 2, 10, 1000, 1_000_000] {
            let near = Bound::Finite(Expr::from((&middle * scale + Expr::ratio(1, 2)).floor()?) / scale);
            if let Bound::Finite(at) = &near
                && breaks::compare(&self.ends[0], &near)?.is_lt()
                && breaks::compare(&near, &self.ends[1])?.is_lt()
            {
                return Ok(at.clone());
            }
        }
        Ok(middle)
    }
}

/// For the cells from the first of these to the last.
fn stretch(first: &Cell, last: &Cell, x: Symbol) -> Condition {
    let side = |end: &Bound, sign: Signs, is_closed: bool| match end {
        Bound::Finite(at) => Condition::Compare(x.expr(), Signs { zero: is_closed, ..sign }, at.clone()),
        Bound::Infinite(_) => true.into(),
    };
    match std::ptr::eq(first, last) && first.is_point {
        true => side(&first.ends[0], Ordering::Equal.into(), true),
        false => Condition::joined(
            [
                side(&first.ends[0], Signs::POSITIVE, first.is_point),
                side(&last.ends[1], Signs::NEGATIVE, last.is_point),
            ],
            true,
        ),
    }
}

/// The condition at a point, with the sign of each difference; a comparison is false where a side is not real.
fn truth_at(condition: &Condition, divisors: &[Expr], x: Symbol, point: &Expr) -> Result<(bool, Vec<Form>)> {
    let mut signs = Vec::new();
    let decided = condition.map(&mut |left, allowed, right| {
        let sign = match Domain::new(&[left, right], divisors, x).holds(point)? {
            Truth::Provided(bounds) => return Err(bounds[0].unknown_sign()),
            Truth::Fails(_) => None,
            Truth::Holds => {
                let value = (left - right).subs(x, point).normal();
                if value.is_nonreal_constant()? { None } else { Some(value.sign()?) }
            }
        };
        signs.push(
            sign.map_or("no real value", |sign| ["negative", "zero", "positive"][(sign as i8 + 1) as usize]).into(),
        );
        Ok(sign.is_some_and(|sign| allowed.has(sign)).into())
    })?;
    Ok((decided.as_truth() == Some(true), signs))
}

fn by_signs(
    condition: &Condition,
    divisors: &[Expr],
    x: Symbol,
    window: Option<[Expr; 2]>,
    steps: Steps,
) -> Result<Condition> {
    let mut zeros = Zeros::new(x, window.clone(), Steps::OFF);
    for [left, right] in condition.sides() {
        let critical = [left, right].into_iter().flat_map(|side| breaks::critical(side, x));
        critical.chain([left - right]).chain(divisors.iter().cloned()).try_for_each(|g| zeros.add(&g))?;
    }
    if !zeros.families.is_empty() && window.is_none() {
        let error = error!(Unsupported, "the sign changes at infinitely many points");
        return Err(error.hint("solve(inequality, x = a..b) solves it on an interval"));
    }
    let ends = breaks::ends(zeros.candidates()?, &window)?;
    let mut cells = Vec::new();
    for (i, end) in ends.iter().enumerate() {
        cells
            .extend(matches!(end, Bound::Finite(_)).then(|| Cell { ends: [end.clone(), end.clone()], is_point: true }));
        cells.extend(ends.get(i + 1).map(|next| Cell { ends: [end.clone(), next.clone()], is_point: false }));
    }
    let differences = || Form::list(condition.sides().into_iter().map(|[left, right]| (left - right).form()));
    title!(steps, "The signs of {}, which change only at the zeros and the breaks", differences());
    let mut truths = Vec::new();
    for cell in &cells {
        let sample = cell.sample()?;
        let (truth, signs) = truth_at(condition, divisors, x, &sample)?;
        let signs = || signs.into_iter().reduce(|a, b| a.infix("and", b)).unwrap_or_else(|| "none".into());
        row!(
            steps,
            "where" = stretch(cell, cell, x).form(),
            "tried at" = &sample,
            "sign" = signs(),
            "holds" = if truth { "yes" } else { "no" }
        );
        truths.push((cell, truth));
    }
    let runs = truths.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
    Ok(Condition::joined(runs.map(|run| stretch(run[0].0, run[run.len() - 1].0, x)), false))
}

/// With parameters, a condition on those too.
pub fn solve(
    condition: &Condition,
    divisors: &[Expr],
    x: Symbol,
    window: Option<[Expr; 2]>,
    steps: Steps,
) -> Result<Condition> {
    // The sides go in by themselves, since a comparison that its symbols decide must keep its domain.
    let sides = condition.sides().concat().into_iter().cloned().collect_vec();
    let work = |inputs: &[Expr], steps: Steps| {
        let mut pairs = inputs.chunks(2);
        let condition = condition.map(&mut |_, signs, _| {
            let pair = pairs.next().expect("each comparison has its sides");
            Ok(Condition::Compare(pair[0].clone(), signs, pair[1].clone()))
        })?;
        let answer = by_signs(&condition, &inputs[sides.len()..], x, window.clone(), steps)?;
        witness::inequality(&answer, &condition, &inputs[sides.len()..], x, &window)?;
        Ok(vec![answer.indicator()])
    };
    let cases = by_disjoint_cases(&[&sides[..], divisors].concat(), &[x], &work, steps)?;
    let each =
        cases.into_iter().map(|(case, answer)| Condition::joined([case, Condition::of_indicator(&answer[0])], true));
    Ok(Condition::joined(each, false))
}

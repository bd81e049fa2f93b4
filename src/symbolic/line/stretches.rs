//! An answer that is known on each stretch of a line, written with as few cases as it needs.
//!
//! A point joins a neighbour whose formula has the right value there, and neighbours that agree become one.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, Result, catch};
use crate::symbolic::cases::{Cases, Piecewise};
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Signs, Symbol};
use std::cmp::Ordering;

/// Each case is a list of scalars. With no case there is no value.
pub type Answer = Cases<Vec<Expr>>;

/// Whether the conditions of an answer may hold together, which makes them shorter.
#[derive(Clone, Copy, PartialEq)]
pub enum Overlap {
    FirstCounts,
    None,
}

/// A part of the line, and the answer on it.
#[derive(Clone)]
pub struct Stretch {
    ends: [Bound; 2],
    is_closed: [bool; 2],
    answer: Answer,
}

pub fn everywhere(values: Vec<Expr>) -> Answer {
    vec![(true.into(), values)]
}

/// For an answer whose cases are single scalars.
pub fn as_scalar(answer: Answer) -> Result<Expr> {
    Piecewise::of(answer.into_iter().map(|(condition, mut values)| (condition, values.remove(0))).collect_vec())
}

fn is_total(answer: &Answer) -> bool {
    answer.last().is_some_and(|(condition, _)| condition.as_truth() == Some(true))
}

fn length(answer: &Answer) -> usize {
    answer.iter().flat_map(|(_, values)| values).map(|value| value.form().length()).sum()
}

fn are_equal(a: &[Expr], b: &[Expr]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| catch(|| (a - b).is_provably_zero()).unwrap_or(false))
}

fn agree(a: &Answer, b: &Answer) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.0 == b.0 && are_equal(&a.1, &b.1))
}

impl Stretch {
    pub fn open(ends: [Bound; 2], answer: Answer) -> Stretch {
        Stretch { ends, is_closed: [false; 2], answer }
    }

    pub fn point(at: &Expr, answer: Answer) -> Stretch {
        Stretch { ends: [at, at].map(|at| Bound::Finite(at.clone())), is_closed: [true; 2], answer }
    }

    fn as_point(&self) -> Option<Expr> {
        self.ends[0].finite().filter(|low| self.ends[1].finite().as_ref() == Some(low))
    }

    /// That `subject` lies in it, by those of its ends that are needed.
    pub fn condition(&self, subject: &Expr, is_needed: [bool; 2]) -> Condition {
        if let Some(point) = self.as_point() {
            return Condition::Compare(subject.clone(), Ordering::Equal.into(), point);
        }
        let bound = |(i, side): (usize, Signs)| {
            let end = self.ends[i].finite().filter(|_| is_needed[i])?;
            Some(Condition::Compare(subject.clone(), Signs { zero: self.is_closed[i], ..side }, end))
        };
        Condition::joined([Signs::POSITIVE, Signs::NEGATIVE].into_iter().enumerate().filter_map(bound), true)
    }
}

/// The line on which `subject` moves. It is `symbol`, plus terms in other symbols.
pub struct Line {
    pub subject: Expr,
    pub symbol: Symbol,
}

impl Line {
    pub fn of(x: Symbol) -> Line {
        Line { subject: x.expr(), symbol: x }
    }

    /// The value of the symbol at this point of the line.
    pub fn symbol_at(&self, point: &Expr) -> Expr {
        point - &self.subject + self.symbol.expr()
    }

    /// Whether the formula gives the answer at the point, and has no value if that has none.
    fn extends_to(&self, formula: &Answer, point: &Expr, answer: &Answer) -> bool {
        let [(condition, values)] = &formula[..] else { return false };
        let at = self.symbol_at(point);
        // A comparison that has no value is false, but should not be relied on for that.
        let mut sides = values.iter().flat_map(Expr::all_atoms).filter_map(|atom| atom.switch());
        if sides.any(|side| catch(|| side.subs(self.symbol, &at)).is_err()) {
            return false;
        }
        match catch(|| values.iter().map(|value| value.subs(self.symbol, &at)).collect_vec()) {
            Ok(values) => agree(&vec![(condition.clone(), values)], answer),
            Err(error) => error.kind == Kind::Math && answer.is_empty(),
        }
    }

    /// Gives a point the formula of a neighbour where it can. Returns the exceptions inside one formula.
    fn absorb_points(&self, stretches: &mut [Stretch], overlap: Overlap) -> Answer {
        let mut exceptions = Vec::new();
        for i in 0..stretches.len() {
            let Some(point) = stretches[i].as_point() else { continue };
            let answer = stretches[i].answer.clone();
            let beside = [Some(i + 1), i.checked_sub(1)].map(|j| stretches.get(j?).map(|other| other.answer.clone()));
            if answer.is_empty() && beside.iter().flatten().any(Vec::is_empty) {
                continue;
            }
            if let Some(formula) = beside.iter().flatten().find(|formula| self.extends_to(formula, &point, &answer)) {
                stretches[i].answer = formula.clone();
            } else if let ([Some(right), Some(left)], [(_, values)]) = (beside, &answer[..])
                && overlap == Overlap::FirstCounts
                && is_total(&answer)
                && agree(&left, &right)
            {
                exceptions.push((stretches[i].condition(&self.subject, [true; 2]), values.clone()));
                stretches[i].answer = left;
            }
        }
        exceptions
    }

    /// The stretches rise, and cover all values that the subject may have.
    pub fn joined(&self, mut stretches: Vec<Stretch>, overlap: Overlap) -> Answer {
        let mut cases = self.absorb_points(&mut stretches, overlap);
        stretches.dedup_by(|later, earlier| {
            let is_same = agree(&earlier.answer, &later.answer);
            if is_same && length(&later.answer) < length(&earlier.answer) {
                earlier.answer = later.answer.clone();
            }
            if is_same {
                (earlier.ends[1], earlier.is_closed[1]) = (later.ends[1].clone(), later.is_closed[1]);
            }
            is_same
        });
        // The first case that holds is taken, so a lower end is needed only above a place without a value.
        let mut has_gap_below = false;
        for (i, stretch) in stretches.iter().enumerate() {
            let is_last = i + 1 == stretches.len();
            let inside = if is_last && !has_gap_below {
                true.into()
            } else {
                stretch.condition(&self.subject, [has_gap_below, !is_last])
            };
            for (condition, values) in &stretch.answer {
                cases.push((Condition::joined([inside.clone(), condition.clone()], true), values.clone()));
            }
            has_gap_below |= overlap == Overlap::None || !is_total(&stretch.answer);
        }
        cases
    }
}

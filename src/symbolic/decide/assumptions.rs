//! Assumptions: the conditions that bound one symbol, or relate several linearly.
//!
//! A comparison that is linear in one symbol is divided by its slope, which gives a lower or an upper end. Of several
//! ends the tightest is kept, and those of an integer are rounded inwards.

use super::condition::Condition;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::symbolic::scalar::facts::{End, Facts};
use crate::symbolic::scalar::relations::Inequality;
use crate::symbolic::scalar::sorted;
use crate::symbolic::scalar::{Expr, Signs, Symbol};
use std::cmp::Ordering;

impl Condition {
    /// Each symbol with a lower bound, an upper bound or a linear relation, which is all that can be assumed.
    pub fn as_bounds(&self) -> Result<Vec<(Symbol, Facts)>> {
        let unfit = || {
            error!(Unsupported, "cannot assume {}", self.form().brief())
                .hint("an assumption bounds one symbol by a number, or is linear: assume(0 < a < pi, a < 2b)")
        };
        match self {
            Condition::All(parts) => Ok(parts.iter().map(Condition::as_bounds).collect_ok()?.concat()),
            Condition::Any(parts) if parts.is_empty() => bail!(Math, "this assumption is false"),
            Condition::Any(_) => Err(unfit()),
            Condition::Compare(left, signs, right) => {
                let gap = left - right;
                if gap.symbols().len() > 1 && gap.is_linear_form() && signs.negative != signs.positive {
                    let form = if signs.positive { gap.clone() } else { -&gap };
                    let facts =
                        Facts { relations: vec![Inequality { form, is_strict: !signs.zero }], ..Facts::default() };
                    return Ok(gap.symbols().into_iter().map(|x| (x, facts.clone())).collect_vec());
                }
                let &[x] = &gap.symbols()[..] else { return Err(unfit()) };
                if !gap.is_polynomial_in(x) || gap.degree(x) != Some(1) || signs.negative == signs.positive {
                    return Err(unfit());
                }
                let slope = gap.coefficient(x, 1);
                let end = Some(End { value: -gap.coefficient(x, 0) / &slope, is_strict: !signs.zero });
                gap.coefficient(x, 0).try_sign()?;
                let is_lower = slope.try_sign()?.is_gt() == signs.positive;
                Ok(vec![(
                    x,
                    if is_lower {
                        Facts { lower: end, ..Facts::default() }
                    } else {
                        Facts { upper: end, ..Facts::default() }
                    },
                )])
            }
        }
    }
}

impl Facts {
    /// What both say; an error unless that leaves the symbol several values.
    pub fn and(&self, other: &Facts, x: Symbol) -> Result<Facts> {
        let is_integer = self.is_integer || other.is_integer;
        // With `sign` -1, an upper end is treated as a lower one.
        let tighter = |ends: [&Option<End>; 2], sign: i64| {
            let mut best: Option<End> = None;
            for end in ends.into_iter().flatten() {
                let gap = best.as_ref().map(|best| ((&end.value - &best.value) * sign).try_sign()).transpose()?;
                if gap
                    .is_none_or(|gap| gap.then(if end.is_strict { Ordering::Greater } else { Ordering::Less }).is_gt())
                {
                    best = Some(end.clone());
                }
            }
            let whole = |End { value, is_strict }: End| {
                let first = if is_strict { (value * sign).floor()? + 1 } else { -(value * -sign).floor()? };
                Ok(End { value: Expr::from(first) * sign, is_strict: false })
            };
            if is_integer { best.map(whole).transpose() } else { Ok(best) }
        };
        let facts = Facts {
            lower: tighter([&self.lower, &other.lower], 1)?,
            upper: tighter([&self.upper, &other.upper], -1)?,
            is_integer,
            relations: sorted([&self.relations[..], &other.relations].concat()),
            positive: [&self.positive[..], &other.positive].concat(),
        };
        if let (Some(lower), Some(upper)) = (&facts.lower, &facts.upper)
            && (&upper.value - &lower.value).try_sign()?.is_le()
        {
            let error = error!(Math, "with what is assumed already, this leaves {x:?} one value or none");
            return Err(error.hint(format!("forget({x:?}) drops what is assumed of it")));
        }
        Ok(facts)
    }

    /// Whether a real constant is a value that they allow, apart from the relations.
    pub fn allow(&self, value: &Expr) -> bool {
        let is_inside = |end: &Option<End>, side: i64| {
            end.as_ref().is_none_or(|end| {
                ((value - &end.value) * side)
                    .try_sign()
                    .is_ok_and(|sign| sign.is_gt() || sign.is_eq() && !end.is_strict)
            })
        };
        (!self.is_integer || value.as_integer().is_some()) && is_inside(&self.lower, 1) && is_inside(&self.upper, -1)
    }

    /// The calls of `assume` that state them.
    pub fn statements(&self, x: Symbol) -> Vec<Form> {
        let bound = |end: &Option<End>, side: Signs| {
            end.as_ref().map(|end| {
                vec![Condition::Compare(x.expr(), Signs { zero: !end.is_strict, ..side }, end.value.clone()).form()]
            })
        };
        let integer = self.is_integer.then(|| vec![x.into(), Form::symbol("integer")]);
        let all = [bound(&self.lower, Signs::POSITIVE), bound(&self.upper, Signs::NEGATIVE), integer];
        // A relation is stated with the first of its symbols.
        let relations =
            self.relations.iter().filter(|relation| relation.is_in_force() && relation.form.symbols()[0] == x);
        let relations = relations.map(|Inequality { form, is_strict }| {
            let right = -Expr::sum(form.summands().into_iter().filter(Expr::leads_negative));
            vec![Condition::Compare(form + &right, Signs { zero: !is_strict, ..Signs::POSITIVE }, right).form()]
        });
        all.into_iter().flatten().chain(relations).map(|arguments| Form::Call("assume", arguments)).collect_vec()
    }
}

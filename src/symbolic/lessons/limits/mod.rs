//! Limits as they are taught. A limit is read off its parts if their form decides it; else a rule rewrites it.
//!
//! The engine gives the limits of the parts that a student sees at a glance, and no others.

mod algebraic;
mod derivatives;
mod standard;

use super::page::Page;
use super::page::are_equal;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Sentence;
use crate::algebra::steps::Steps;
use crate::symbolic::limit;
use crate::symbolic::limit::Side;
use crate::symbolic::limit::Way;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Term;
use std::cmp::Ordering;

const DEEPEST: usize = 7;

/// A symbol on its way to a point, while a lesson follows it.
#[derive(Clone, Copy)]
pub struct Approach<'a> {
    pub x: Symbol,
    pub point: &'a Bound,
    pub side: Option<Side>,
    /// The only rule that may resolve an indeterminate quotient, if the exercise names one.
    pub named: Option<&'a str>,
    pub depth: usize,
}

type Method = fn(Approach, &Term, Page) -> Option<Bound>;

const METHODS: [(&str, Method); 12] = [
    ("", algebraic::without_bars),
    ("", standard::by_parts_of_it),
    ("", standard::by_logarithm),
    ("squeeze", standard::squeezed),
    ("", algebraic::as_one_fraction),
    ("algebra", algebraic::by_cancelling),
    ("conjugate", algebraic::by_conjugate),
    ("algebra", algebraic::by_leading_power),
    ("algebra", algebraic::as_one_logarithm),
    ("standard", standard::by_standard_limits),
    ("lhopital", derivatives::by_lhopital),
    ("taylor", derivatives::by_taylor),
];

fn is_zero(limit: &Bound) -> bool {
    limit.finite().is_some_and(|value| value.is_zero())
}

/// With the point written for `x`, and no minus before a 0.
pub fn at_point(f: &Term, x: Symbol, at: &Expr) -> Term {
    let written = f.with(x, &neat(at));
    if matches!(written, Form::Negative(_)) && written.try_value().is_some_and(|value| value.is_zero()) {
        0.into()
    } else {
        written
    }
}

fn is_infinite(limit: &Bound) -> bool {
    limit.finite().is_none()
}

impl<'a> Approach<'a> {
    /// The limit as it is written.
    pub fn of(self, f: &Term) -> Form {
        let side = self.side.filter(|_| !is_infinite(self.point));
        let option = side
            .map(|side| Form::symbol("side").equals(Form::symbol(if side == Side::Left { "left" } else { "right" })));
        Form::Call("limit", [f.clone(), self.x.into(), self.point.form()].into_iter().chain(option).collect_vec())
    }

    fn tends(self, f: &Term) -> Option<Bound> {
        match f.holds(self.x) {
            true => if_applicable(|| limit::limit(&f.value(), self.x, self.point, self.side, Steps::OFF).ok()),
            false => Some(Bound::Finite(f.value())),
        }
    }

    /// The sign that `f` has near the point.
    fn sign(self, f: &Term) -> Option<Ordering> {
        let on = |side: Side| Way { x: self.x, point: self.point, side }.sign(&f.value()).ok();
        match self.side {
            None if !is_infinite(self.point) => {
                on(Side::Right).filter(|&sign| on(Side::Left).is_none_or(|other| other == sign))
            }
            side => on(side.unwrap_or(Side::Right)),
        }
    }

    /// The indeterminate form of its last operation, if it has one.
    fn form(self, f: &Term) -> Option<&'static str> {
        let Some(limits) = f.parts().into_iter().map(|part| self.tends(part)).collect_some() else {
            return Some("a part has no limit");
        };
        let has = |test: fn(&Bound) -> bool| limits.iter().any(test);
        let has_infinity =
            |sign: i64| limits.iter().any(|limit| matches!(limit, Bound::Infinite(other) if *other == sign));
        match (f, &limits[..]) {
            (Form::Sum(_), _) if has_infinity(1) && has_infinity(-1) => Some("inf - inf"),
            (Form::Product(_), _) if has(is_zero) && has(is_infinite) => Some("0*inf"),
            (Form::Quotient(..), [a, b]) if is_zero(a) && is_zero(b) => Some("0/0"),
            (Form::Quotient(..), [a, b]) if is_infinite(a) && is_infinite(b) => Some("inf/inf"),
            (Form::Power(..), [a, b]) if is_infinite(b) && a.finite().is_some_and(|a| a.is_one()) => Some("1^inf"),
            (Form::Power(..), [a, b]) if is_zero(b) && is_zero(a) => Some("0^0"),
            (Form::Power(..), [a, b]) if is_zero(b) && is_infinite(a) => Some("inf^0"),
            _ => None,
        }
    }

    /// Whether its limit is read off its parts, and theirs off their own.
    fn is_plain(self, f: &Term) -> bool {
        let is_polynomial =
            |f: &Term| !f.has_groups() && f.value().is_polynomial_in(self.x) && f.restrictions().divisors.is_empty();
        let is_regular = !f.has_call(&["abs", "sign", "floor", "ceil"]) || self.tends(f).is_some();
        !f.holds(self.x)
            || is_polynomial(f)
            || is_regular && f.parts().into_iter().all(|part| self.is_plain(part)) && self.form(f).is_none()
    }

    fn concludes(self, f: &Term, limit: Bound, reason: Sentence, page: Page) -> Option<Bound> {
        page.equal(&self.of(f), &limit.finite().map_or_else(|| limit.form(), |value| book(&value)), reason);
        Some(limit)
    }

    /// Says what each part that holds the variable tends to.
    fn limits_of_parts(self, f: &Term) -> Option<Sentence> {
        let parts = f.parts().into_iter().filter(|part| part.holds(self.x));
        let clause = |part: &Term| {
            let limit = self.tends(part)?;
            let sign = if is_zero(&limit) && matches!(f, Form::Quotient(_, bottom) if **bottom == *part) {
                self.sign(part)
            } else {
                None
            };
            let how = sign
                .map_or("", |sign| if sign.is_gt() { " through positive values" } else { " through negative values" });
            Some(say!("{} tends to {}{}", part, limit.form(), how))
        };
        Some(parts.map(clause).collect_some()?.join(&Form::from(", and ")))
    }

    /// For a plain term.
    fn read_off(self, f: &Term, page: Page) -> Option<Bound> {
        let limit = self.tends(f)?;
        if !f.holds(self.x) {
            return self.concludes(f, limit, say!("a constant"), page);
        }
        if let Bound::Finite(at) = self.point
            && let Some(value) = f.with(self.x, &at.form()).try_value()
            && limit.finite().is_some_and(|limit| are_equal(&limit, &value))
        {
            let mut chain = page.chain(&self.of(f));
            chain.then(
                &at_point(f, self.x, at),
                say!("it is continuous there, so put {}", Form::from(self.x).equals(at.form())),
            );
            chain.then(&book(&value), Vec::new());
            return Some(limit);
        }
        let reason = match f.value().collected(self.x).first() {
            Some((k, c)) if f.is_sum() && f.value().is_polynomial_in(self.x) => {
                say!("its leading term, {}, decides", &(c * self.x.expr().pow((*k).into())))
            }
            _ => self.limits_of_parts(f)?,
        };
        self.concludes(f, limit, reason, page)
    }

    fn find(self, f: &Term, page: Page) -> Option<Bound> {
        if self.is_plain(f) {
            return self.read_off(f, page);
        }
        let deeper = Approach { depth: self.depth + 1, ..self };
        let mut allowed =
            METHODS.iter().filter(|(name, _)| name.is_empty() || self.named.is_none_or(|named| named == *name));
        allowed.find_map(|(_, method)| page.attempt(|page| (self.depth < DEEPEST).then(|| method(deeper, f, page))?))
    }

    /// Each side by itself. `None` inside if they differ.
    fn by_sides(self, f: &Term, page: Page) -> Option<Option<Bound>> {
        let mut limits = Vec::new();
        for (side, name) in [(Side::Left, "left"), (Side::Right, "right")] {
            page.nested().title(say!("From the {}", name));
            limits.push(Approach { side: Some(side), ..self }.find(f, page.nested())?);
        }
        Some(limits[0].equals(&limits[1]).ok()?.then(|| limits.remove(0)))
    }
}

/// `wanted` is the engine's limit, or `None` if it has proved that there is none.
pub fn lesson(f: &Term, approach: Approach, wanted: Option<&Bound>, page: Page) -> Option<()> {
    let is_real = |side: &Side| Way { x: approach.x, point: approach.point, side: *side }.is_real(&f.value());
    let real_sides = [Side::Left, Side::Right]
        .into_iter()
        .filter(|side| !is_infinite(approach.point) && is_real(side))
        .collect_vec();
    let only_side = real_sides.first().copied().filter(|_| real_sides.len() == 1 && approach.side.is_none());
    let approach = Approach { side: approach.side.or(only_side), ..approach };
    let from = match approach.side.filter(|_| !is_infinite(approach.point)) {
        None => "",
        Some(Side::Left) => " from the left",
        Some(Side::Right) => " from the right",
    };
    page.title(say!("The limit of {} as {} tends to {}{}", f, approach.x, approach.point.form(), from));
    if only_side.is_some() {
        page.remark(say!("The function is real on that side only."));
    }
    if let Some(form) = approach.form(f).filter(|form| !form.starts_with('a')) {
        page.remark(say!("The form {} decides nothing.", form));
    }
    let at_once = wanted.and_then(|_| page.attempt(|page| approach.find(f, page)));
    let has_two_sides = approach.side.is_none() && !is_infinite(approach.point);
    let found = if at_once.is_none() && has_two_sides { approach.by_sides(f, page)? } else { Some(at_once?) };
    match (found, wanted) {
        (None, None) => page.remark(say!("The two sides differ, so there is no limit.")),
        (Some(found), Some(wanted)) if found.equals(wanted).ok()? => page
            .remark(say!("So the limit is {}.", wanted.finite().map_or_else(|| wanted.form(), |value| book(&value)))),
        _ => return None,
    }
    Some(())
}

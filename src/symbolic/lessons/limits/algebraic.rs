//! Limits that algebra resolves: cancelling, the conjugate, one denominator, and the leading power.

use super::Approach;
use super::is_infinite;
use super::is_zero;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::algebra::expanding::with_brackets_opened;
use crate::symbolic::lessons::algebra::factoring::factorise;
use crate::symbolic::lessons::algebra::fractions;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::algebra::fractions::in_factors;
use crate::symbolic::lessons::algebra::powers::conjugate;
use crate::symbolic::lessons::algebra::powers::one_logarithm;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::are_equal;
use crate::symbolic::lessons::page::same;
use crate::symbolic::lessons::rules::exhaust;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

/// Writes that the function is `next` near the point, and goes on with that.
fn rewritten(approach: Approach, f: &Term, next: &Term, reason: Sentence, page: Page) -> Option<Bound> {
    if next.to_string() == f.to_string() {
        return None;
    }
    let claim =
        if are_equal(&f.value(), &next.value()) { same(f, next) } else { same(&approach.of(f), &approach.of(next)) };
    page.chain(f).then_claiming(next, reason, claim);
    approach.find(next, page)
}

pub(super) fn without_bars(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let bars = f.subterms().into_iter().rfind(|part| part.argument_of("abs").is_some_and(|u| u.holds(approach.x)))?;
    let u = bars.argument_of("abs")?;
    let is_negative = approach.sign(u)?.is_lt();
    let reason = say!("{} is {} there", u, if is_negative { "negative" } else { "positive" });
    rewritten(approach, f, &f.with(bars, &u.clone().signed(is_negative)), reason, page)
}

pub(super) fn as_one_fraction(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let has_fraction =
        |sum: &Term| sum.is_sum() && sum.summands().iter().any(|part| above_and_below(part)[1].holds(approach.x));
    let [top, bottom] = above_and_below(f);
    let is_compound = !is_infinite(approach.point) && [&top, &bottom].into_iter().any(has_fraction);
    let mut chain = page.chain(f);
    if has_fraction(f) || is_compound {
        approach.form(f)?;
        exhaust(&[fractions::SINGLE_FRACTION, fractions::ONE_DENOMINATOR, fractions::NUMERATOR], &mut chain)?;
    } else if bottom.holds(approach.x) {
        chain.then(&(top / bottom), say!("as one fraction"));
    }
    (chain.last.to_string() != f.to_string() && matches!(chain.last.clone().split_sign().1, Form::Quotient(..)))
        .then(|| approach.find(&chain.last, page))?
}

pub(super) fn by_cancelling(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    approach.form(f).filter(|form| *form == "0/0")?;
    let mut chain = page.chain(f);
    let Form::Quotient(top, bottom) = f else { return None };
    let side = |side: &Term| {
        let is_polynomial = |power: &Raised| power.base.is_sum() && power.whole_exponent().is_some();
        for power in Factors::of(side).powers.iter().filter(|power| is_polynomial(power)) {
            let mut chain = page.nested().chain(&power.base);
            if power.base.has_groups() {
                chain.then(&with_brackets_opened(&power.base, page)?, say!("multiply out"));
                chain.then(&neat(&power.base.value()), say!("collect like terms"));
            }
            factorise(&power.base.value(), page.nested());
        }
        Some(in_factors(side))
    };
    let product = side(top)? / side(bottom)?;
    let cancelled = Factors::of(&product).term();
    if cancelled.length() >= product.length() {
        return None;
    }
    chain.then(&product, say!("factor above and below the line"));
    chain.then(&cancelled, say!("cancel, since {} is not {} on the way", approach.x, approach.point.form()));
    approach.find(&cancelled, page)
}

pub(super) fn by_conjugate(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let factors = Factors::of(f);
    let cancels = |sum: &Term| {
        approach.form(sum) == Some("inf - inf")
            || !is_infinite(approach.point) && approach.tends(sum).is_some_and(|limit| is_zero(&limit))
    };
    let (place, partner) = factors.powers.iter().enumerate().find_map(|(place, power)| {
        power.whole_exponent().filter(|e| e.abs() == 1)?;
        Some((place, conjugate(&power.base).filter(|_| cancels(&power.base))?))
    })?;
    let sum = &factors.powers[place].base;
    show!(page.steps, "conjugate", &partner, "of {}", sum);
    let product = neat(&(sum.value() * partner.value()));
    page.equal(&(sum * &partner), &product, say!("a difference of squares"));
    let [top, bottom] = factors.without(place).sides();
    let next = if factors.powers[place].is_below() {
        top * &partner / (bottom * product)
    } else {
        top * product / (bottom * &partner)
    };
    rewritten(Approach { named: None, ..approach }, f, &next, say!("multiply above and below by the conjugate"), page)
}

/// The power of `x`, or of an exponential, that it grows like, if no leading terms cancel in it.
fn growth(f: &Term, x: Symbol) -> Option<Expr> {
    match f {
        _ if !f.holds(x) => Some(Expr::zero()),
        Form::Symbol(_) => Some(Expr::one()),
        Form::Negative(u) => growth(u, x),
        Form::Sum(terms) => terms.iter().map(|term| growth(term, x)).collect_some()?.into_iter().max(),
        Form::Product(factors) => factors.iter().map(|factor| growth(factor, x)).collect_some().map(Expr::sum),
        Form::Quotient(top, bottom) => Some(growth(top, x)? - growth(bottom, x)?),
        Form::Power(base, exponent) => Some(growth(base, x)? * exponent.as_number()?),
        _ => Some(growth(f.argument_of("sqrt")?, x)? / 2),
    }
}

/// `f/x^k`, with the power taken into each bracket and under each root. `sign` is that of `x`.
fn divided(f: &Term, x: Symbol, k: &Expr, sign: i64) -> Option<Term> {
    if f.is_sum() {
        return f.summands().iter().map(|term| divided(term, x, k, sign)).collect_some().map(Form::sum);
    }
    let mut factors = Factors::of(f);
    let mut left = k.clone();
    for power in factors.powers.iter_mut().filter(|power| power.base.is_sum() && power.base.holds(x)) {
        let (degree, exponent) = (growth(&power.base, x)?, power.exponent.value());
        power.base = divided(&power.base, x, &degree, sign)?;
        left = left - &degree * &exponent;
        if sign < 0 && exponent.as_integer().is_none() {
            let count = (degree * exponent).as_i64()?;
            factors.coefficient = &factors.coefficient * if count % 2 == 0 { 1 } else { -1 };
        }
    }
    factors.push(Raised::new(&x.into(), &-left));
    Some(factors.term())
}

pub(super) fn by_leading_power(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let (x, Bound::Infinite(sign)) = (approach.x, approach.point) else { return None };
    if f.is_sum() {
        approach.form(f)?;
        let is_dominant =
            |term: &&Term| approach.tends(&(f / *term)).is_some_and(|limit| limit.finite().is_some_and(|c| c.is_one()));
        let summands = f.summands();
        let leading = summands.iter().find(is_dominant)?.clone().split_sign().1;
        return rewritten(
            approach,
            f,
            &(&leading * f.divided_termwise(&leading)),
            say!("take out the term that grows fastest"),
            page,
        );
    }
    let Form::Quotient(top, bottom) = f else { return None };
    if let Some(degree) = growth(top, x).and(growth(bottom, x)).filter(|_| approach.form(f) == Some("inf/inf")) {
        let next = divided(top, x, &degree, *sign)? / divided(bottom, x, &degree, *sign)?;
        let note = if *sign < 0 && f.has_call(&["sqrt"]) { "; it is negative, so a root changes its sign" } else { "" };
        return rewritten(
            approach,
            f,
            &next,
            say!("divide above and below by {}{}", Raised::new(&x.into(), &degree).term(), note),
            page,
        );
    }
    let is_exponential = |term: &Term| Factors::of(term).split(x)[1].powers.iter().all(|power| !power.base.holds(x));
    let summands = [top.summands(), bottom.summands()];
    let is_dominant = |term: &&Term| approach.tends(&(&**bottom / *term)).is_some_and(|limit| !is_infinite(&limit));
    let leading = summands[1].iter().find(is_dominant).filter(|_| summands.concat().iter().all(is_exponential))?;
    let leading = Factors::of(leading).split(x)[1].term();
    let next = polished(&top.divided_termwise(&leading)) / polished(&bottom.divided_termwise(&leading));
    rewritten(approach, f, &next, say!("divide above and below by {}", leading), page)
}

pub(super) fn as_one_logarithm(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let single = one_logarithm(&f.summands()).filter(|_| f.is_sum())?;
    rewritten(approach, f, &single, say!("as one logarithm"), page)
}

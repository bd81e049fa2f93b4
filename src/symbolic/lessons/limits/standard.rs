//! Limits from other limits: the laws of limits, logarithms of powers, squeezing, and the standard limits.

use super::Approach;
use super::is_zero;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

/// The function has no indeterminate form of its own, but a part of it has.
pub(super) fn by_parts_of_it(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    if approach.form(f).is_some() {
        return None;
    }
    let hard = f.parts().into_iter().filter(|part| !approach.is_plain(part)).collect_vec();
    for part in &hard {
        let is_alone = matches!(f, Form::Negative(_));
        if !is_alone {
            page.nested().title(say!("The part {}", *part));
        }
        approach.find(part, if is_alone { page } else { page.nested() })?;
    }
    approach.concludes(f, approach.tends(f).filter(|_| !hard.is_empty())?, approach.limits_of_parts(f)?, page)
}

pub(super) fn by_logarithm(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let Form::Power(base, exponent) = f else { return None };
    approach.form(f).filter(|form| form.contains('^'))?;
    let logarithm = Factors::of(&(&**exponent * Form::call("log", &**base))).term();
    page.equal(f, &Form::call("exp", &logarithm), say!("a power is the exponential of its logarithm"));
    let inner = approach.find(&logarithm, page)?;
    approach.concludes(f, approach.tends(f)?, say!("the exponent tends to {}", inner.form()), page)
}

/// The function is linear in a sine or a cosine that has no limit.
pub(super) fn squeezed(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let is_bounded = |part: &&Term| {
        let is_sign = matches!(part, Form::Power(base, _) if **base == (-1).into());
        is_sign
            || part.as_call().is_some_and(|(name, _)| ["sin", "cos"].contains(&name)) && approach.tends(part).is_none()
    };
    let wave = f.subterms().into_iter().find(is_bounded)?;
    let u = Symbol::new("#wave");
    let in_wave = f.with(wave, &u.into()).value();
    let [(power, weight), ..] = &in_wave.collected(u)[..] else { return None };
    let centre = in_wave.coefficient(u, 0);
    if in_wave != weight * u.expr().pow((*power).into()) + &centre {
        return None;
    }
    let [centre, weight] = [book(&centre), book(weight)];
    let radius = match approach.sign(&weight) {
        Some(sign) => weight.clone().signed(sign.is_lt()),
        None => Form::call("abs", &weight),
    };
    let bound = Form::call("abs", f - &centre).infix("<=", radius.clone());
    page.set(bound, say!("since {} lies between -1 and 1", wave));
    show!(page.steps, "bound", &radius);
    let rest = Approach { named: None, ..approach };
    rest.find(&radius, page).filter(is_zero)?;
    let limit = if centre.holds(approach.x) { rest.find(&centre, page)? } else { Bound::Finite(centre.value()) };
    approach.concludes(f, limit, say!("by squeezing"), page)
}

/// A factor that tends to 0 as a power of some `u` does: `(u, that power, the limit of their quotient)`.
fn as_standard(factor: &Term, x: Symbol) -> Option<(Term, Term, Expr)> {
    let like_argument = |u: &Term| Some((u.clone(), u.clone(), Expr::one()));
    let summands = factor.summands();
    let varying = summands.iter().filter(|term| term.holds(x)).collect_vec();
    let [varying] = varying[..] else { return None };
    let (is_negative, call) = varying.clone().split_sign();
    let constant = (factor - varying).tidied().signed(is_negative);
    let sign = Expr::from(if is_negative { -1 } else { 1 });
    match (call.as_call(), Factors::of(&call).powers.first()) {
        (Some(("sin" | "tan" | "asin" | "atan" | "sinh" | "tanh", u)), _) if constant.is_zero() => like_argument(u),
        (Some(("log", v)), _) if constant.is_zero() => like_argument(&(v - 1).tidied()),
        (Some(("cos", u)), _) if constant == (-1).into() => Some((u.clone(), u.clone().power(2), -sign / 2)),
        (_, Some(power)) if constant == (-1).into() && !power.base.holds(x) && power.term() == call => {
            Some((power.exponent.clone(), power.exponent.clone(), sign * power.base.value().log()))
        }
        _ => None,
    }
}

/// A standard limit itself cannot rest on that limit, nor on a derivative that was found from it.
fn from_first_principles(approach: Approach, f: &Term, factor: &Term, page: Page) -> Option<Bound> {
    let x = Form::from(approach.x);
    let of = |name: &'static str| Form::call(name, &x);
    let mut chain = page.chain(f);
    match factor.as_call().map(|(name, _)| name) {
        Some("sin") => {
            let areas = of("sin").infix("<", x.clone()).infix("<", of("tan"));
            page.set(
                areas,
                say!("for small positive {}: a triangle, a sector of the unit circle, and a larger triangle", &x),
            );
            page.set(
                of("cos").infix("<", f.clone()).infix("<", 1.into()),
                say!("divide by {} and invert; all three are even", of("sin")),
            );
            show!(page.steps, "lower bound", of("cos"));
            approach.find(&of("cos"), page)?;
            return approach.concludes(f, approach.tends(f)?, say!("by squeezing"), page);
        }
        Some("tan") => chain
            .then(&Form::Product(vec![of("sin") / &x, Form::from(1) / of("cos")]), say!("in the sine and the cosine")),
        None if factor.has_call(&["cos"]) => {
            let is_negative = approach.tends(f)?.finite()?.leads_negative();
            let next = Form::Product(vec![(of("sin") / &x).power(2), Form::from(1) / (Form::from(1) + of("cos"))]);
            chain.then(&next.signed(is_negative), say!("multiply above and below by {}", Form::from(1) + of("cos")));
        }
        _ => {
            page.derivative(factor, approach.x, Vec::new());
            return approach.concludes(
                f,
                approach.tends(f)?,
                say!("it is the difference quotient of {} at 0, so it tends to that derivative", factor),
                page,
            );
        }
    }
    approach.concludes(f, approach.tends(f)?, say!("the standard limit: {} tends to 1", of("sin") / &x), page)
}

pub(super) fn by_standard_limits(approach: Approach, f: &Term, page: Page) -> Option<Bound> {
    let x = approach.x;
    let mut rest = Factors::of(f);
    let mut known = Vec::new();
    for power in Factors::of(f).powers {
        let Some(((u, like, limit), count)) = as_standard(&power.base, x).zip(power.whole_exponent()) else { continue };
        if approach.tends(&u).is_some_and(|limit| is_zero(&limit)) && approach.is_plain(&u) {
            let quotient = &power.base / &like;
            if quotient == *f && u.is_symbol(x) {
                return from_first_principles(approach, f, &power.base, page);
            }
            rest.include(&power.base, -count);
            rest.include(&like, count);
            known.push((quotient, count, limit, u));
        }
    }
    let rest = rest.term();
    if known.is_empty() || !rest.value().is_rational_in(x) && !approach.is_plain(&rest) {
        return None;
    }
    let side = |sign: i64| {
        let own = known.iter().filter(|(_, count, ..)| count * sign > 0);
        own.map(|(quotient, count, ..)| quotient.clone().power(count.abs())).collect_vec()
    };
    let factors = (!rest.is_one()).then(|| rest.clone()).into_iter().chain(side(1)).collect_vec();
    let above = if factors.len() > 1 { Form::Product(factors) } else { Form::product(factors) };
    let product =
        if side(-1).is_empty() { above } else { Form::Quotient(above.into(), Form::product(side(-1)).into()) };
    if !rest.is_one() || known.len() > 1 {
        page.chain(f).then(&product, say!("set the standard quotients apart"));
    }
    for (quotient, _, limit, u) in &known {
        page.equal(&approach.of(quotient), &limit.form(), say!("a standard limit, since {} tends to 0", u));
    }
    if rest.is_one() && known.len() == 1 && known[0].1 == 1 {
        return approach.tends(f);
    }
    if rest.holds(x) {
        Approach { named: None, ..approach }.find(&rest, page)?;
    }
    approach.concludes(f, approach.tends(f)?, say!("the product of the limits"), page)
}

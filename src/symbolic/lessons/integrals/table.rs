//! The table of integrals. An argument may be linear, as in `cos(3*x)`: then the entry is divided by its slope.

use super::Search;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;

fn slope_of(u: &Term, x: Symbol) -> Option<Expr> {
    u.value().as_linear(x).map(|[slope, _]| slope)
}

/// Integrands of `u` with their antiderivatives.
fn waves(u: &Term) -> [[Term; 2]; 17] {
    let of = |name: &'static str| Form::call(name, u);
    let log = |v: Term| Form::call("log", v);
    [
        [of("sin"), -of("cos")],
        [of("cos"), of("sin")],
        [of("tan"), -log(of("cos"))],
        [of("cot"), log(of("sin"))],
        [of("sec"), log(of("sec") + of("tan"))],
        [of("csc"), -log(of("csc") + of("cot"))],
        [of("sec").power(2), of("tan")],
        [of("csc").power(2), -of("cot")],
        [of("sec") * of("tan"), of("sec")],
        [of("csc") * of("cot"), -of("csc")],
        [of("sinh"), of("cosh")],
        [of("cosh"), of("sinh")],
        [of("tanh"), log(of("cosh"))],
        [of("coth"), log(of("sinh"))],
        [of("sech").power(2), of("tanh")],
        [of("csch").power(2), -of("coth")],
        [of("sech"), Form::call("atan", of("sinh"))],
    ]
}

/// `(c, w, k)` for a sum that is written as `c*w^2 + k`, with a linear `w`.
pub(super) fn as_square_and_constant(sum: &Term, x: Symbol) -> Option<(Expr, Term, Expr)> {
    let (varying, fixed): (Vec<Term>, Vec<Term>) = sum.summands().into_iter().partition(|term| term.holds(x));
    let [square] = &varying[..] else { return None };
    let [c, rest] = Factors::of(square).split(x);
    let [power] = &rest.powers[..] else { return None };
    slope_of(&power.base, x).filter(|_| power.whole_exponent() == Some(2) && !fixed.is_empty())?;
    Some((c.term().value(), power.base.clone(), Form::sum(fixed).value()))
}

/// For `1/(c*w^2 + k)` and the reciprocal of its root.
fn of_square_and_constant(power: &Raised, x: Symbol) -> Option<(Term, &'static str)> {
    let (c, w, k) = as_square_and_constant(&power.base, x)?;
    let size = |g: &Expr| (if g.looks_negative() { -g } else { g.clone() }).some_sqrt();
    let (a, b, slope) = (size(&c), size(&k), slope_of(&w, x)?);
    let scaled = Factors::of(&(neat(&(&a / &b)) * &w)).term();
    let (found, divisor, name) = match (power.exponent.value() * 2).as_i64()? {
        -2 if !c.looks_negative() && !k.looks_negative() => (Form::call("atan", scaled), &a * b, "the arctangent"),
        -1 if c.looks_negative() && !k.looks_negative() => (Form::call("asin", scaled), a, "the arcsine"),
        -1 if !c.looks_negative() => {
            let sum = Factors::of(&(neat(&a) * w)).term() + Form::call("sqrt", &power.base);
            (Form::call("log", sum), a, "a logarithm")
        }
        _ => return None,
    };
    Some((found / neat(&(divisor * slope)), name))
}

fn of_power(power: &Raised, x: Symbol) -> Option<(Term, Sentence)> {
    if !power.base.holds(x) {
        let rate = slope_of(&power.exponent, x)? * power.base.value().log();
        return Some((power.term() / neat(&rate), say!("the table: an exponential, over its rate")));
    }
    if let Some((found, name)) = of_square_and_constant(power, x) {
        return Some((found, say!("the table: {}", name)));
    }
    let slope = slope_of(&power.base, x).filter(|_| !power.exponent.holds(x))?;
    let next = power.exponent.value() + 1;
    if next.is_zero() {
        return Some((Form::call("log", &power.base) / neat(&slope), say!("the table: a logarithm")));
    }
    // Any other power of a bracket shows its substitution, unless it is a partial fraction.
    let is_at_hand = power.base.is_symbol(x) || slope.is_one() && power.whole_exponent().is_some_and(|e| e < 0);
    is_at_hand.then(|| (Raised::new(&power.base, &next).term() / neat(&next), say!("the power rule")))
}

fn of_waves(varying: &Term, x: Symbol) -> Option<Term> {
    let (_, u) = varying.subterms().into_iter().filter_map(Term::as_call).next()?;
    let (slope, f) = (slope_of(u, x)?, varying.value().without_tangents());
    let [_, found] = waves(u).into_iter().find(|[g, _]| g.try_value().is_some_and(|g| g.without_tangents() == f))?;
    Some(found / neat(&slope))
}

pub(super) fn looked_up(search: Search, f: &Term, page: Page) -> Option<Term> {
    let x = search.x;
    let [constant, varying] = Factors::of(f).split(x);
    let of_single = |power: &Raised| if f.is_sum() { None } else { of_power(power, x) };
    let (found, reason) = match &varying.powers[..] {
        [] => (x.into(), say!("a constant")),
        [power] if power.exponent.is_one() && power.base.is_sum() => return None,
        [power] if let Some(entry) = of_single(power) => entry,
        _ => (of_waves(&varying.term(), x)?, say!("the table")),
    };
    search.concludes(f, (constant.term() * found).tidied(), reason, page)
}

//! Partial fractions and integrals.

use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Kind;
use crate::algebra::form::Form;
use crate::algebra::method::Request;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Sentence;
use crate::builtins::entry::Binder;
use crate::builtins::entry::{Builtin, Call, F, MAYBE_X, Takes, X, function};
use crate::builtins::lessons;
use crate::builtins::numbers::algebraic::nonzero;
use crate::builtins::polynomials::factoring::{OVER, numbers_over};
use crate::symbolic::decide::tower;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::PartialFractions;
use crate::symbolic::integrate::{self, Antiderivative, Method, definite, hermite};
use crate::symbolic::lessons::integrals;
use crate::symbolic::line::held_integral::HeldIntegral;
use crate::symbolic::line::quadrature;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::approximation::approximate;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::shape::short_form;
use crate::symbolic::shape::with_last_touches;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;
use crate::syntax::Outcome;
use crate::syntax::resolved::Binds;
use crate::value::Value;

pub const TABLE: &[Builtin] = &[
    function(
        "apart",
        &[F, MAYBE_X],
        apart,
        "Partial fractions. They depend on the method. `over` names algebraic numbers that the denominators may \
         use.",
        &[
            ("apart((x + 3)/(x*(x + 1)^2))", "3/x - 3/(x + 1) - 2/(x + 1)^2"),
            ("apart(x/(x^2 - 3), over = sqrt(3))", "1/(2*(x - sqrt(3))) + 1/(2*(x + sqrt(3)))"),
        ],
    )
    .with_lesson(lessons::algebra::APART)
    .aliases(&["partfrac", "partial_fractions"])
    .options(OVER)
    .without_modulus()
    .methods::<Splitting>(),
    function(
        "hermite_reduce",
        &[F, MAYBE_X],
        hermite_reduce,
        "`[g, h]` with `f = g' + h`, where `h` is proper and has a square-free denominator.",
        &[("hermite_reduce(1/(x^2 + 1)^2)", "[x/(2*(x^2 + 1)), 1/(2*(x^2 + 1))]")],
    )
    .without_modulus()
    .methods::<hermite::Method>(),
    function(
        "integrate",
        &[Takes::Function.named("f"), MAYBE_X, Takes::Plain.named("a").optional(), Takes::Plain.named("b").optional()],
        integrate,
        "An antiderivative, checked by differentiation, and continuous wherever `f` is; `log(u)` stands for \
         `log(abs(u))`. The error is `nonelementary` only where that is proved; `special = true` then allows `erf`, \
         `Ei`, `polylog` and their kin. With bounds, `inf` allowed, the definite integral. A series is integrated term \
         by term.",
        &[
            ("integrate(1/(2x^2 + 1)^2)", "x/(2*(2*x^2 + 1)) + sqrt(2)*atan(sqrt(2)*x)/4"),
            ("integrate(x*exp(x^2))", "exp(x^2)/2"),
            ("integrate(1/sqrt(1 - x^2))", "asin(x)"),
            ("integrate(exp(x)/x, special = true)", "Ei(x)"),
            ("integrate(exp(-x^2), x, -inf, inf)", "sqrt(pi)"),
        ],
    )
    .with_lesson(lessons::calculus::INTEGRATE)
    .reading_as_written()
    .on_functions()
    .binding(&[Binder::new(Binds::Point, 1..=2), Binder::new(Binds::Variable, 4..=4)])
    .options(&[Takes::Plain.named("special")])
    .methods::<Method>()
    .aliases(&["antiderivative"]),
    function(
        "nintegrate",
        &[
            Takes::Plain.named("f"),
            X,
            Takes::Plain.named("a"),
            Takes::Plain.named("b"),
            Takes::Count.named("digits").optional(),
        ],
        nintegrate,
        "A definite integral as a decimal in which every digit is proved, 15 by default. The ends may be singular or \
         infinite.",
        &[("nintegrate(x^x, x, 0, 1)", "0.783430510712134")],
    )
    .on_functions()
    .binding(&[Binder::new(Binds::Variable, 4..=5)])
    .without_modulus(),
    function(
        "integral",
        &[Takes::Plain.named("f"), X, Takes::Plain.named("a"), Takes::Plain.named("b")],
        integral,
        "A definite integral that is left as it is. It can be differentiated, expanded, approximated and plotted. \
         Inside `diff`, `series`, `limit`, `approx` and `plot`, an `integrate` without a closed form is this.",
        &[("diff(integral(exp(t^3), t, 0, x^2), x)", "2*x*exp(x^6)"), ("approx(integral(t^t, t, 1, 2), 6)", "2.05045")],
    )
    .binding(&[Binder::new(Binds::Variable, 4..=4)])
    .without_modulus(),
    function(
        "rootsum",
        &[Takes::Element.named("p"), Takes::Symbol.named("t"), Takes::Element.named("u")],
        rootsum,
        "The sum of `u` over the roots `t` of `p`.",
        &[("rootsum(t^3 - t - 1, t, t^2)", "2")],
    )
    .binding(&[Binder { scope: &[0, 2], ..Binder::new(Binds::Variable, 3..=3) }])
    .without_modulus(),
];

/// The first argument and the numbers `over`, in one tower where they need one.
fn rational(call: &Call, over: &[Expr]) -> Outcome<(Expr, Vec<Expr>, Symbol)> {
    let x = call.variable_of(1, &[call.expr(0)?])?;
    let f = call.expr(0)?.rational_in(x).ok_or_else(|| call.wrong(0, &format!("a rational function of {x:?}")));
    let mut exprs = [over, &[call.blame(0, f)?]].concat();
    exprs = tower::lifted(&exprs.iter().collect_vec(), false).unwrap_or(exprs);
    Ok((exprs.remove(over.len()), exprs, x))
}

fn apart(call: &mut Call) -> Outcome<Value> {
    let (ref f, over, x) = rational(call, &numbers_over(call)?)?;
    let request = call.request();
    let parts = match (request.named.unwrap_or(Splitting::Irreducible), &over[..]) {
        (splitting, []) => PartialFractions::watched(f, x, splitting, call.steps),
        (Splitting::Irreducible, numbers) => PartialFractions::over(f, x, numbers, call.steps),
        (Splitting::Squarefree, _) => return Err(request.inapplicable("a field given by `over`").into()),
    };
    Ok(Value::shaped(call.expr(0)?.clone(), &Modulus::PLAIN, parts.form(x)))
}

fn hermite_reduce(call: &mut Call) -> Outcome<Value> {
    let (ref f, _, x) = rational(call, &[])?;
    let parts = hermite::by_method(f, x, call.request());
    Ok(Value::list(parts.map(|part| {
        let part = part.restored();
        let form = if part.is_polynomial() { part.form() } else { short_form(&part) };
        Value::shaped(part, &Modulus::PLAIN, form)
    })))
}

fn integrate(call: &mut Call) -> Outcome<Value> {
    let modulus = &call.modulus;
    if let Value::Series(series, _) = call.value(0)
        && call.get(2).is_none()
        && (call.get(1).is_none() || call.symbol(1)? == series.place.x)
    {
        return Ok(Value::series(integrate::series(modulus, series, call.request())?, modulus));
    }
    let f = call.expr(0)?;
    let x = call.variable_of(1, &[f])?;
    ensure!(
        modulus.is_plain() || f.is_polynomial_in(x) && call.get(2).is_none(),
        Unsupported,
        "under a modulus only polynomials and series are integrated"
    );
    if call.get(2).is_none() {
        // A power of a sum is left expanded, as its exponent may have no inverse.
        let request = call.request();
        let request = Request { named: request.named.or((!modulus.is_plain()).then_some(Method::Risch)), ..request };
        let Antiderivative { value, form, caveats } = integrate::integrate(f, x, request, call.flag("special")?)?;
        caveats.into_iter().for_each(|caveat| call.context.warn(caveat.to_string()));
        if !modulus.is_plain() {
            return Ok(call.scalar(modulus.reduce(&value)));
        }
        let grouped = in_own_grouping(call, x, form.length()).map(|term| (term.value(), term));
        let (value, form) = grouped
            .unwrap_or_else(|| (value.clone(), if call.is_shown { with_last_touches(&value, form) } else { form }));
        call.annotate(&|| antiderivative_note(&form, x));
        return Ok(Value::shaped(value, &Modulus::PLAIN, form));
    }
    ensure!(call.get(3).is_some(), Type, "a definite integral needs both bounds: integrate(f, x, a, b)");
    let (f, ends) = (f.clone(), [call.bound(2)?, call.bound(3)?]);
    match definite::integrate(&f, x, ends.clone(), call.request()) {
        Err(error) if error.kind == Kind::Unsupported && call.context.holds_integral() => {
            Ok(HeldIntegral::of(&f, x, ends.each_ref()).into())
        }
        found => {
            let value = found?;
            let is_worth_it = call.is_shown && !value.is_constant();
            let grouped = is_worth_it.then(|| in_own_grouping(call, x, usize::MAX)).flatten();
            let at = |term: &Term, end: &Bound| end.finite().map(|end| term.with(x, &end.form()));
            let difference = grouped.and_then(|term| Some(at(&term, &ends[1])? - at(&term, &ends[0])?));
            Ok(call.in_book_form(&value, difference.as_slice()))
        }
    }
}

/// The length of an integrand up to which its grouping is followed.
const LONGEST_GROUPED: usize = 40;

/// An antiderivative shorter than `length`, for an integrand that was typed with brackets or secants.
fn in_own_grouping(call: &Call, x: Symbol, length: usize) -> Option<Term> {
    let has_grouping = |term: &Term| term.has_groups() || term.has_call(&["sec", "csc"]);
    let is_worth_it =
        |term: &Term| has_grouping(term) && term.length() <= LONGEST_GROUPED && term.length() + 2 < length;
    call.terms.first()?.as_ref().filter(|term| call.method.is_none() && is_worth_it(term))?;
    integrals::in_own_grouping(call.written(0)?, x, length)
}

/// With its constant, and with bars wherever the argument of a logarithm may be negative.
fn antiderivative_note(form: &Form, x: Symbol) -> Sentence {
    let with_bars = |term: &Term| {
        let Factors { powers, .. } = if_applicable(|| Some(Factors::of(term).split(x)[1].clone()))?;
        let [power] = &powers[..] else { return None };
        let u = power.base.argument_of("log").filter(|_| power.exponent.is_one())?;
        let value = u.try_value().filter(|value| value.is_evidently_real() && value.signs().negative)?;
        (!value.is_constant()).then(|| term.with(&power.base, &Form::call("log", Form::call("abs", u))))
    };
    let terms = if let Form::Sum(terms) = form { terms.clone() } else { vec![form.clone()] };
    let barred = Form::sum(terms.iter().map(|term| with_bars(term).unwrap_or_else(|| term.clone())));
    if barred == *form { say!("+ {}", Form::symbol("C")) } else { say!("{}", barred + Form::symbol("C")) }
}

fn nintegrate(call: &mut Call) -> Outcome<Value> {
    let (f, x, bounds) = (call.expr(0)?, call.symbol(1)?, [call.bound(2)?, call.bound(3)?]);
    let digits = call.digits(4)?;
    Limit::Digits.admit(digits.saturating_mul(digits));
    if f.symbols().iter().any(|&symbol| symbol != x) {
        return call.blame(0, Err(call.wrong(0, &format!("a function of {x:?} alone"))));
    }
    for (index, bound) in (2..).zip(&bounds) {
        if matches!(bound, Bound::Finite(at) if !at.is_real_constant()?) {
            return call.blame(index, Err(call.wrong(index, "a real number, inf or -inf")));
        }
    }
    let (value, form) = match quadrature::approximate(f, x, bounds.each_ref(), digits, call.steps) {
        Err(error) if error.kind == Kind::Unsupported => match definite::integrate(f, x, bounds, call.request()) {
            Err(other) if other.kind == Kind::Unsupported => Err(error),
            exact => approximate(&exact?, digits),
        },
        found => found,
    }?;
    Ok(Value::shaped(value, &Modulus::PLAIN, form))
}

fn rootsum(call: &mut Call) -> Outcome<Value> {
    let ([p], t) = call.polynomials(1)?;
    nonzero(p)?;
    Ok(Expr::root_sum(p, t, call.expr(2)?).into())
}

fn integral(call: &mut Call) -> Outcome<Value> {
    let ends = [call.bound(2)?, call.bound(3)?];
    for end in ends.iter().filter_map(|end| end.finite()) {
        ensure!(!end.is_nonreal_constant()?, Unsupported, "the bound {end} is not real");
    }
    Ok(HeldIntegral::of(call.expr(0)?, call.symbol(1)?, ends.each_ref()).into())
}

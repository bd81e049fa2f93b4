//! Series, approximants and guessing.

use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::poly::Polys;
use crate::algebra::series::{guess, reversion};
use crate::builtins::call::place_at;
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{A, AT, B, Builtin, Call, MAYBE_X, N, Parameter, Takes, X, Y, function};
use crate::symbolic::expansion::approximants::{self, HermitePadeMethod, PadeMethod};
use crate::symbolic::expansion::series::{Place, Series};
use crate::symbolic::expansion::{expand, expand_terms, watched};
use crate::symbolic::functions::Logarithm;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::ode::closure;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use crate::syntax::Outcome;
use crate::value::Value;
use num_traits::ToPrimitive;

const FUNCTION: Parameter = Takes::Function.named("f");
const TERMS: Parameter = Takes::Element.named("terms");

pub const TABLE: &[Builtin] = &[
    function(
        "series",
        &[FUNCTION, X, N],
        series,
        "The expansion up to `O(x^n)`, poles, roots and logarithms allowed. `at` moves the point, to `inf` or `-inf` \
         too.",
        &[
            ("series(1/sin(x), x, 4)", "x^-1 + 1/6*x + 7/360*x^3 + O(x^4)"),
            ("series(x^x + sqrt(x), x, 2)", "1 + sqrt(x) + x*log(x) + O(x^2*log(x)^2)"),
            ("series(log(x), x, 3, at = 1)", "x - 1 - 1/2*(x - 1)^2 + O((x - 1)^3)"),
        ],
    )
    .on_functions()
    .with_integrals(HeldIntegrals::Kept)
    .options(&[AT]),
    function(
        "taylor",
        &[FUNCTION, X, Takes::Function.named("a"), N.optional()],
        up_to_degree,
        "The series at `a`, as far as the term of degree `n`. With three arguments the point is 0, or is given as `x \
         = a`.",
        &[("taylor(exp(x), x, 0, 2)", "1 + x + 1/2*x^2 + O(x^3)")],
    )
    .with_integrals(HeldIntegrals::Kept),
    function(
        "revert",
        &[Takes::Element.named("s")],
        revert,
        "The inverse under composition of a series at 0 that starts at degree 1.",
        &[("revert(x - x^2 + O(x^5))", "x + x^2 + 2*x^3 + 5*x^4 + O(x^5)")],
    ),
    function(
        "O",
        &[Takes::Plain.named("power"), MAYBE_X, Takes::Plain.named("point").optional()],
        big_o,
        "The unknown rest of a series: `O(x^3)`, `O((x - 1)^3)`, or with its variable and point named, `O(x^-3, x, \
         inf)`.",
        &[("(1 + x + O(x^3))^2", "1 + 2*x + x^2 + O(x^3)")],
    ),
    function(
        "truncate",
        &[Takes::Any.named("s")],
        truncate,
        "The series without its `O` term; maps over lists.",
        &[("truncate(series(exp(x), x, 3))", "1/2*x^2 + x + 1")],
    ),
    function(
        "ascdiv",
        &[A, B, N, MAYBE_X],
        ascdiv,
        "Division by ascending powers: `[q, r]` with `a = q*b + x^(n+1)*r`.",
        &[("ascdiv(x + 1, x^2 + 1, 2)", "[-x^2 + x + 1, x - 1]")],
    )
    .over_a_field(),
    function(
        "pade",
        &[FUNCTION, X, Takes::Count.named("m"), N],
        pade,
        "The Padé approximant with numerator of degree at most `m` and denominator at most `n`.",
        &[("pade(exp(x), x, 2, 2)", "(x^2 + 6*x + 12)/(x^2 - 6*x + 12)")],
    )
    .methods::<PadeMethod>(),
    function(
        "hermite_pade",
        &[Takes::Function.named("fs"), X, Takes::Count.named("degrees")],
        hermite_pade,
        "Polynomials `p` within these degrees, with `sum p[i]*fs[i] = O(x^(sum(degrees) + k - 1))`; the last that is \
         not 0 is monic.",
        &[("hermite_pade([1, exp(x)], x, [1, 1])", "[x + 2, x - 2]")],
    )
    .methods::<HermitePadeMethod>(),
    function(
        "guess_recurrence",
        &[TERMS, X],
        guess_recurrence,
        "The monic characteristic polynomial of least degree `d`, which needs `2d` terms. With \
         `polynomial = true`, `[p0, p1, ...]` of least order with `p0*u(x) + p1*u(x + 1) + ... = 0`, from `u(0)` on; \
         three spare terms must confirm it.",
        &[
            ("guess_recurrence([0, 1, 1, 2, 3, 5], x)", "x^2 - x - 1"),
            ("guess_recurrence([k! for k in 0..8], n, polynomial = true)", "[-n - 1, 1]"),
        ],
    )
    .options(&[Takes::Plain.named("polynomial")])
    .over_a_field(),
    function(
        "guess_algebraic",
        &[TERMS, X, Y],
        |call| guess_equation(call, false),
        "A polynomial equation of the generating series, confirmed on three spare terms or more.",
        &[("guess_algebraic([binomial(2k, k)/(k + 1) for k in 0..11], x, y)", "x*y^2 - y + 1")],
    )
    .over_a_field(),
    function(
        "guess_ode",
        &[TERMS, X, Y],
        |call| guess_equation(call, true),
        "A linear differential equation of the generating series, confirmed likewise.",
        &[("guess_ode([1/k! for k in 0..9], x, y)", "-y + y'")],
    )
    .over_a_field(),
];

fn order(call: &Call, index: usize) -> Outcome<i64> {
    call.blame(index, call.integer(index)?.to_i32().map(i64::from).ok_or_else(|| Limit::Degree.exceeded()))
}

/// From the second argument, which is `x` or `x = a`.
fn named_place(call: &Call) -> Outcome<Place> {
    match call.value(1) {
        Value::Equation(sides)
            if let Some(x) = sides[0].as_expr().and_then(Expr::as_symbol)
                && call.options.is_empty() =>
        {
            call.blame(1, place_at(x, &sides[1], &call.modulus))
        }
        _ => call.place(call.symbol(1)?),
    }
}

fn series(call: &mut Call) -> Outcome<Value> {
    expansion(call, named_place(call)?, order(call, 2)?)
}

fn up_to_degree(call: &mut Call) -> Outcome<Value> {
    if call.get(3).is_none() {
        return expansion(call, named_place(call)?, order(call, 2)? + 1);
    }
    expansion(call, call.blame(2, place_at(call.symbol(1)?, call.value(2), &call.modulus))?, order(call, 3)? + 1)
}

fn revert(call: &mut Call) -> Outcome<Value> {
    let Value::Series(series, _) = call.value(0) else {
        return call.blame(0, Err(call.wrong(0, "a series").hint("series(f, x, n) makes one")));
    };
    let x = series.place.x;
    ensure!(series.place == Place::origin(x), Unsupported, "revert takes a series at 0");
    let terms = series.taylor_terms()?;
    ensure!(
        series.valuation == 1 && series.order > 1,
        Math,
        "only a series that starts at degree 1 has an inverse of its kind"
    );
    Limit::Degree.admit(series.order as usize);
    let inverse = with_polys!(&call.modulus, x, [f = &terms], |polys| {
        polys.base.export(reversion::revert(&polys, &f, series.order as usize, call.steps))
    });
    Ok(Value::series(Series::new(&series.place, 0, inverse, series.order), &call.modulus))
}

fn expansion(call: &Call, place: Place, n: i64) -> Outcome<Value> {
    let modulus = &call.modulus;
    let point = &place.point.clone().map_or(Bound::Infinite(place.sign), Bound::Finite);
    let way = Way { x: place.x, point, side: Side::Right };
    Ok(call.value(0).map_leaves(&mut |leaf| {
        Ok(Value::series(
            match leaf {
                Value::Series(series, _) if series.place.unramified() == place => series.reduced(modulus).cut_at(n),
                Value::Scalar(scalar) => watched(&way.in_its_case(&scalar.expr)?, &place, n, modulus, call.steps)?,
                _ => return Err(call.wrong(0, "an expression, or a series at the same point")),
            },
            modulus,
        ))
    })?)
}

fn big_o(call: &mut Call) -> Outcome<Value> {
    let power = call.expr(0)?;
    if power.is_constant() && !power.is_one() && call.get(1).is_none() {
        return big_o_of_constant(call);
    }
    big_o_of_power(call)
}

fn big_o_of_constant(call: &mut Call) -> Outcome<Value> {
    let value = big_o_of_power(call)?;
    call.context.warn("O of a number is O(1), a series in x; for the digits in base p write E mod p^n".into());
    Ok(value)
}

fn big_o_of_power(call: &Call) -> Outcome<Value> {
    let power = call.expr(0)?;
    let x = call.variable_of(1, &[power])?;
    let logarithm = power.atoms().iter().find(|atom| atom.is::<Logarithm>() && atom.depends_on(x));
    let hidden = logarithm.and_then(|atom| power.degree(atom)).unwrap_or(0);
    let power = &logarithm.map_or_else(|| power.clone(), |atom| power / atom.expr().pow(hidden as i64));
    let base = if power.numerator().degree(x) > Some(0) { power.numerator() } else { power.denominator() };
    let place = match (call.get(2), base.degree(x)) {
        (Some(point), _) => call.blame(2, place_at(x, point, &call.modulus))?,
        (None, Some(n @ 1..)) => {
            Place::new(x, Some(-base.coefficient(x, n - 1) / base.leading_coefficient(x) / n as i64))
        }
        _ => Place::origin(x),
    };
    let wrong = || call.wrong(0, "a power of a symbol, such as x^3 or (x - 1)^3");
    if power.is_zero() {
        return call.blame(0, Err(wrong()));
    }
    let lead = expand_terms(power, &place, 1, &Modulus::PLAIN)?;
    let is_its_logarithm = logarithm.is_none_or(|atom| place.logarithm().atoms() == std::slice::from_ref(atom));
    if lead.truncated(lead.valuation + 1).polynomial_part() != *power || lead.has_logarithms() || !is_its_logarithm {
        return call.blame(0, Err(wrong()));
    }
    let place = place.point.as_ref().map_or(place.clone(), |point| Place::new(x, Some(call.modulus.reduce(point))));
    Ok(Value::series(
        Series::new(&place, 0, Vector::General(Vec::new()), lead.valuation)
            .shifted(&lead.exponent)
            .hiding(hidden as u32),
        &call.modulus,
    ))
}

fn truncate(call: &mut Call) -> Outcome<Value> {
    Ok(call.value(0).map_leaves(&mut |leaf| {
        Ok(if let Value::Series(series, modulus) = leaf {
            Value::scalar(modulus.reduce(&series.polynomial_part()), modulus)
        } else {
            leaf.clone()
        })
    })?)
}

fn ascdiv(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(3)?;
    let n = call.count(2)?;
    Limit::Degree.admit(n);
    if b.get(0).is_zero() {
        return call.blame(
            1,
            Err(error!(Math, "division by ascending powers needs a divisor whose constant term is not zero")),
        );
    }
    title!(call.steps, "Division by ascending powers, up to degree {}", n);
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| call
        .polynomial_list(&polys, <[_; 2]>::from(polys.ascending_division(&a, &b, n + 1, call.steps)))))
}

/// The first `count` Taylor coefficients at 0.
fn taylor(call: &Call, value: &Value, x: Symbol, count: usize) -> Outcome<Vector> {
    Limit::Degree.admit(count);
    let place = Place::origin(x);
    let modulus = &call.modulus;
    call.blame(
        0,
        match value {
            Value::Series(series, _) if series.place == place && series.order < count as i64 => {
                Err(error!(Math, "this needs {count} terms of the series, and only {} are known", series.order))
            }
            Value::Series(series, _) if series.place == place => {
                series.reduced(modulus).truncated(count as i64).taylor_terms()
            }
            Value::Scalar(scalar) => {
                expand(&scalar.expr, &place, count as i64, modulus).and_then(|series| series.taylor_terms())
            }
            other => Err(error!(Type, "expected an expression or a series in {x:?} at 0, found {}", other.describe())),
        },
    )
}

fn pade(call: &mut Call) -> Outcome<Value> {
    let (x, m, n) = (call.symbol(1)?, call.count(2)?, call.count(3)?);
    let terms = taylor(call, call.value(0), x, m + n + 1)?;
    Ok(call.scalar(approximants::pade(&call.modulus, terms, x, [m, n], call.request())?))
}

fn hermite_pade(call: &mut Call) -> Outcome<Value> {
    let x = call.symbol(1)?;
    let degrees: Option<Vec<usize>> = call
        .list(2)?
        .iter()
        .map(|item| item.as_expr()?.as_integer()?.to_u32().map(|degree| degree as usize))
        .collect_some();
    let degrees = call.blame(2, degrees.ok_or_else(|| call.wrong(2, "a list of integers from 0 up")))?;
    ensure!(
        call.list(0)?.len() == degrees.len() && !degrees.is_empty(),
        Type,
        "there are {} series and {} degrees",
        call.list(0)?.len(),
        degrees.len()
    );
    let order = degrees.iter().sum::<usize>() + degrees.len() - 1;
    let series: Vec<Vector> = call.list(0)?.iter().map(|f| taylor(call, f, x, order)).collect_ok()?;
    Ok(call.scalars(approximants::hermite_pade(&call.modulus, series, x, &degrees, call.request())))
}

fn terms(call: &Call) -> Outcome<(Vector, Symbol)> {
    let terms = call.exprs(0)?;
    let x = call.symbol(1)?;
    ensure!(terms.iter().all(|term| !term.depends_on(x)), Type, "the terms must not hold {x:?}");
    Ok((Vector::General(terms), x))
}

fn guess_recurrence(call: &mut Call) -> Outcome<Value> {
    let (terms, x) = terms(call)?;
    ensure!(!terms.is_empty(), Math, "no terms support no recurrence");
    if call.flag("polynomial")? {
        call.modulus.require_field()?;
        return Ok(call.scalars(closure::guessed_recurrence(&call.modulus, &terms.exprs(), x, call.steps)?));
    }
    Ok(call.scalar(with_ring!(&call.modulus, terms.is_numeric(), |field| {
        let polys = Polys { base: field, variable: x.name() };
        polys.expr(guess::recurrence(&polys, &polys.base.import(&terms), call.steps)?)
    })))
}

fn guess_equation(call: &Call, is_differential: bool) -> Outcome<Value> {
    let (terms, x) = terms(call)?;
    let y = call.symbol(2)?;
    let modulus = &call.modulus;
    ensure!(x != y && terms.exprs().iter().all(|term| !term.depends_on(y)), Type, "{y:?} must be a new symbol");
    Ok(call.scalar(approximants::guessed_equation(modulus, &terms, [x, y], is_differential, call.steps)?))
}

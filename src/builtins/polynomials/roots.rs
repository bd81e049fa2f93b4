//! What roots decide without being found: their sums of powers, signs and intervals; and families of polynomials.

use crate::algebra::collecting::Collect;
use crate::algebra::steps::Steps;
use crate::builtins::entry::{Builtin, Call, F, MAYBE_X, N, Takes, X, function};
use crate::builtins::equations::solving::symbols_at;
use crate::symbolic::expansion::series::Series;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::plane_curves::{PlaneCurve, absolute_factors};
use crate::symbolic::polynomial::{orthogonal, sturm, symmetric};
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::syntax::Outcome;
use crate::value::Value;

pub const TABLE: &[Builtin] = &[
    function(
        "symmetric_reduce",
        &[F, Takes::Plain.named("symbols"), Takes::Plain.named("names")],
        symmetric_reduce,
        "A symmetric polynomial in the elementary ones, for which the names stand.",
        &[("symmetric_reduce(x^2 + y^2, [x, y], [s, p])", "-2*p + s^2")],
    ),
    function(
        "newton_sums",
        &[F, N, MAYBE_X],
        newton_sums,
        "The sums of the powers 0 to `n` of the roots.",
        &[("newton_sums(x^2 - x - 1, 4)", "[2, 1, 3, 4, 7]")],
    ),
    function(
        "sign_changes",
        &[Takes::Element.named("list")],
        sign_changes,
        "How often the sign changes; zeros are skipped.",
        &[("sign_changes([1, 0, -3, 2])", "2")],
    )
    .without_modulus(),
    function(
        "isolate_roots",
        &[F],
        isolate_roots,
        "Disjoint closed intervals with rational ends, one about each distinct real root.",
        &[("isolate_roots(x^3 - 2x)", "[[-2, -1], [0, 0], [1, 2]]")],
    )
    .without_modulus(),
    function(
        "orthopoly",
        &[N, X],
        orthopoly,
        "The orthogonal polynomial of degree `n`. `family` is `legendre`, `chebyshev_t`, `chebyshev_u`, `hermite`, \
         which \
         leads with `2^n`, or `laguerre`, which is 1 at 0.",
        &[("orthopoly(3, x, family = chebyshev_t)", "4*x^3 - 3*x")],
    )
    .options(&[Takes::Name.named("family")]),
    function(
        "puiseux",
        &[F, Takes::Symbol.named("y"), X, N],
        puiseux,
        "Each root `y` of a polynomial as a series in fractional powers of `x`, up to `O(x^n)`.",
        &[("puiseux(y^2 - x - x^2, y, x, 2)", "[sqrt(x) + 1/2*x^(3/2) + O(x^2), -sqrt(x) - 1/2*x^(3/2) + O(x^2)]")],
    )
    .options(&[crate::builtins::entry::AT])
    .without_modulus(),
    function(
        "genus",
        &[F],
        genus,
        "Of a plane curve over Q that is irreducible over the complex numbers.",
        &[("genus(y^2 - x^5 - 1)", "2")],
    )
    .without_modulus(),
];

fn symmetric_reduce(call: &mut Call) -> Outcome<Value> {
    let (f, symbols, names) = (call.expr(0)?, symbols_at(call, 1)?, symbols_at(call, 2)?);
    ensure!(symbols.len() == names.len(), Type, "there are {} symbols and {} names", symbols.len(), names.len());
    call.blame(0, symbols.iter().try_for_each(|&x| f.require_polynomial_in(x)))?;
    if let Some(name) = names.iter().find(|name| f.depends_on(**name) && !symbols.contains(name)) {
        bail!(Type, "the polynomial holds {name:?} itself; choose other names");
    }
    Ok(call.scalar(symmetric::in_elementary(&call.modulus, f, &symbols, &names, call.steps)?))
}

fn newton_sums(call: &mut Call) -> Outcome<Value> {
    let ([f], _) = call.dense(2)?;
    ensure!(!f.is_empty(), Math, "every number is a root of 0");
    Ok(call.scalars(symmetric::power_sums(&call.modulus, &f.exprs(), call.count(1)?, call.steps)))
}

fn sign_changes(call: &mut Call) -> Outcome<Value> {
    let mut signs = call.blame(0, call.exprs(0)?.iter().map(Expr::try_sign).collect_ok())?;
    signs.retain(|sign| sign.is_ne());
    Ok(Value::count(signs.windows(2).filter(|pair| pair[0] != pair[1]).count()))
}

fn isolate_roots(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    ensure!(!f.is_zero(), Math, "every number is a root of 0");
    Ok(Value::list(sturm::isolating_intervals(f, x, call.steps)?.into_iter().map(Value::list)))
}

fn orthopoly(call: &mut Call) -> Outcome<Value> {
    let family = if let Some((Value::Text(name), _)) = call.option("family") { name } else { "" };
    let unknown = || error!(Type, "orthopoly needs `family`: legendre, chebyshev_t, chebyshev_u, hermite or laguerre");
    let f = orthogonal::polynomial(family, call.count(0)?, call.symbol(1)?, call.steps).ok_or_else(unknown)?;
    Ok(call.scalar(call.modulus.reduce(&f)))
}

fn puiseux(call: &mut Call) -> Outcome<Value> {
    let (f, y, x, order) = (call.equation(0)?, call.symbol(1)?, call.symbol(2)?, call.count(3)? as i64);
    ensure!(
        x != y && f.is_polynomial_in(y) && f.is_rational_in(x) && f.depends_on(y),
        Type,
        "puiseux takes a polynomial in {y:?} and {x:?} that holds {y:?}"
    );
    let place = call.place(x)?;
    let local = place.point.as_ref().map_or_else(|| x.expr().inverse() * place.sign, |point| x.expr() + point);
    let branches = PlaneCurve { f: f.subs(x, &local).numerator(), x, y }.branches(order, call.steps)?;
    Ok(Value::list(
        branches.iter().map(|branch| Value::series(Series::of_powers(&place, branch, order), &Modulus::PLAIN)),
    ))
}

fn genus(call: &mut Call) -> Outcome<Value> {
    let f = call.equation(0)?;
    let symbols = sorted(
        [f.symbols(), if f.symbols().len() == 1 { vec![Symbol::fresh("y", &[&f])] } else { Vec::new() }].concat(),
    );
    let ([x, y], true) = (&symbols[..], f.is_polynomial() && f.has_only_symbols()) else {
        return call.blame(0, Err(call.wrong(0, "a polynomial over Q in two symbols")));
    };
    let is_irreducible =
        matches!(Product::in_order(&f).factors[..], [(_, 1)]) && absolute_factors(&f, Steps::OFF)?.len() == 1;
    if !is_irreducible {
        return Err(error!(Math, "the curve is reducible over the complex numbers")
            .hint("factor(f, absolute = true) gives its components")
            .into());
    }
    Ok(Value::count(PlaneCurve { f, x: *x, y: *y }.genus(call.steps)?))
}

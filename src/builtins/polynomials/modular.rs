//! The tools of modular methods: inverses, Chinese remainders, interpolation and reconstruction.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::Int;
use crate::algebra::poly::integral;
use crate::builtins::entry::{Builtin, Call, F, K, Parameter, Takes, X, function};
use crate::builtins::on_index;
use crate::symbolic::modular::congruences::{self, CrtMethod, InterpolationMethod};
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;

const RESIDUE: Parameter = Takes::Function.named("a");
const MODULUS: Parameter = Takes::Function.named("m");

pub const TABLE: &[Builtin] = &[
    function(
        "invmod",
        &[RESIDUE, MODULUS],
        invmod,
        "The inverse of `a` modulo an integer or a polynomial, as a plain value.",
        &[("invmod(3, 7)", "5"), ("invmod(x, x^2 - x - 1)", "x - 1")],
    )
    .on_index(on_index::refuse)
    .over_a_field(),
    function(
        "crt",
        &[Takes::Function.named("residues"), Takes::Function.named("moduli")],
        crt,
        "The least solution of congruences between integers or polynomials. The moduli need only be compatible.",
        &[("crt([2, 1], [3, 5])", "11"), ("crt([1, x], [x - 1, x^2 + 1])", "x")],
    )
    .over_a_field()
    .methods::<CrtMethod>(),
    function(
        "interpolate",
        &[Takes::Element.named("xs"), Takes::Element.named("ys"), X],
        interpolate,
        "The polynomial of least degree through these points.",
        &[("interpolate([0, 1, 2], [1, 2, 5], x)", "x^2 + 1")],
    )
    .over_a_field()
    .methods::<InterpolationMethod>(),
    function(
        "ratrecon",
        &[RESIDUE, MODULUS, K.optional(), X.optional()],
        ratrecon,
        "The fraction that is `a` modulo `m`, with both terms at most `sqrt(m/2)`. For polynomials, the degrees are \
         at most `k` above and less than `deg m - k` below.",
        &[("ratrecon(107438, 1000003)", "-41/121"), ("ratrecon(1 + x + x^2, x^3, 0)", "-1/(x - 1)")],
    ),
    function(
        "mignotte",
        &[F, K],
        mignotte,
        "Mignotte's bound on the coefficients of a factor of degree `k`: the ceiling of `sqrt(deg f + \
         1)*2^k*height(f)`.",
        &[("mignotte(x^4 - 13x^3 + 2x^2 - x - 1, 2)", "117")],
    )
    .without_modulus(),
];

fn integer_modulus<'a>(call: &'a Call) -> Outcome<&'a Int> {
    let m = call.expr(1)?.as_integer().ok_or_else(|| call.wrong(1, "an integer"));
    call.blame(
        1,
        m.and_then(|m| if *m > Int::ONE { Ok(m) } else { Err(error!(Math, "a modulus must be above 1, not {m}")) }),
    )
}

fn invmod(call: &mut Call) -> Outcome<Value> {
    let (a, m) = (call.expr(0)?, call.expr(1)?);
    if m.as_rational().is_some() {
        return Ok(congruences::inverse_modulo_integer(a, integer_modulus(call)?, call.steps)?.into());
    }
    let shared: Vec<_> = m.symbols().into_iter().filter(|&x| a.depends_on(x)).collect_vec();
    let x = if let [x] = shared[..] { x } else { call.variable_of(2, &[m])? };
    [a, m].iter().enumerate().try_for_each(|(index, f)| call.blame(index, f.require_polynomial_in(x)))?;
    Ok(call.scalar(congruences::inverse_modulo_polynomial(&call.modulus, a, m, x, call.steps)?))
}

fn crt(call: &mut Call) -> Outcome<Value> {
    let integers =
        |index: usize| call.list(index).ok()?.iter().map(|item| item.as_expr()?.as_integer().cloned()).collect_some();
    let (count, moduli_count) = (call.list(0)?.len(), call.list(1)?.len());
    ensure!(count == moduli_count, Type, "there are {count} residues and {moduli_count} moduli");
    if let Some(moduli) = integers(1) {
        return Ok(match integers(0) {
            Some(residues) => Expr::from(congruences::of_integers(residues, &moduli, call.request())?),
            None => congruences::of_coefficients(&call.exprs(0)?, &moduli, call.request())?,
        }
        .into());
    }
    let (residues, moduli) = (call.exprs(0)?, call.exprs(1)?);
    let x = call.variable_of(2, &moduli.iter().collect_vec())?;
    Ok(call.scalar(congruences::of_polynomials(&call.modulus, [&residues, &moduli], x, call.request())?))
}

fn interpolate(call: &mut Call) -> Outcome<Value> {
    let points = call.vector(0)?;
    let values = call.vector(1)?;
    let x = call.symbol(2)?;
    ensure!(points.len() == values.len(), Type, "there are {} points and {} values", points.len(), values.len());
    ensure!(
        points.exprs().iter().chain(&values.exprs()).all(|c| !c.depends_on(x)),
        Type,
        "the points and values must not hold {x:?}"
    );
    Ok(call.scalar(congruences::interpolate(&call.modulus, [&points, &values], x, call.request())))
}

fn polynomial_ratrecon(call: &Call) -> Outcome<Value> {
    let m = call.modulus.reduce(call.expr(1)?);
    let x = call.variable_of(3, &[&m])?;
    let a = call.blame(0, call.modulus.reduce(call.expr(0)?).polynomial_in(x))?;
    let m = call.blame(1, m.polynomial_in(x))?;
    let Some(degree @ 1..) = m.degree(x) else {
        return call.blame(1, Err(call.wrong(1, "a polynomial of positive degree")));
    };
    let k = if call.get(2).is_some() { call.count(2)?.min(degree - 1) } else { (degree - 1) / 2 };
    let operands = [&*a.coefficients(x), &*m.coefficients(x)];
    Ok(call.scalar(congruences::polynomial_fraction(&call.modulus, operands, x, k, call.steps)?))
}

fn ratrecon(call: &mut Call) -> Outcome<Value> {
    if call.get(2).is_some() || !call.expr(1)?.is_constant() {
        return polynomial_ratrecon(call);
    }
    let m = integer_modulus(call)?;
    let a = call.blame(0, call.expr(0)?.as_integer().ok_or_else(|| call.wrong(0, "an integer")))?;
    Ok(congruences::fraction_with_residue(a, m, call.steps)?.into())
}

fn mignotte(call: &mut Call) -> Outcome<Value> {
    let ([f], _) = call.dense(2)?;
    let (numerators, _) = call.blame(
        0,
        f.is_numeric()
            .then(|| f.scaled())
            .filter(|(_, below)| *below == Int::ONE)
            .ok_or_else(|| call.wrong(0, "a polynomial with integer coefficients")),
    )?;
    Ok(Expr::from(integral::mignotte(&numerators, call.count(1)?)).into())
}

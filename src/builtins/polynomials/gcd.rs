//! Gcds, Bézout's identity and remainder sequences.

use crate::algebra::collecting::Collect;
use crate::algebra::integer;
use crate::algebra::matrix::Matrix;
use crate::builtins::entry::{A, B, Builtin, Call, F, MAYBE_X, Takes, function};
use crate::builtins::numbers::algebraic::nonzero;
use crate::builtins::numbers::gaussian::{self, RING};
use crate::builtins::on_index;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::Modulus;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::euclid::{self, BezoutMethod, GcdMethod, Pair, SequenceMethod};
use crate::symbolic::polynomial::sturm;
use crate::symbolic::scalar::Expr;
use crate::syntax::At;
use crate::syntax::Outcome;
use crate::value::Value;
use crate::value::direct;

const MORE: crate::builtins::entry::Parameter = Takes::Element.named("more").repeated();

pub const TABLE: &[Builtin] = &[
    function(
        "gcd",
        &[A, MORE],
        gcd,
        "The greatest common divisor of the arguments, or of a list, in any number of symbols. With integer \
         coefficients it includes the content and leads with a positive one; over a field it is monic. With \
         `ring = gaussian` it is taken in Z[I], and lies in the first quadrant.",
        &[
            ("gcd(x^4 - 1, x^2 + 2x + 1)", "x + 1"),
            ("gcd(2x + 2, 4x + 4)", "2*x + 2"),
            ("gcd(x^2 + 1, x + 2) mod 5", "x + 2 mod 5"),
            ("gcd(5, 3 + 4I, ring = gaussian)", "2 + I"),
        ],
    )
    .aliases(&["pgcd"])
    .on_numbers(|arguments| {
        let [a, b] = arguments else { return None };
        direct::short_gcd(a, b).or_else(|| Some(integer::gcd(&*a.integer()?, &*b.integer()?).into()))
    })
    .on_index(on_index::gcd)
    .offering_steps()
    .options(&[RING])
    .methods::<GcdMethod>(),
    function(
        "lcm",
        &[A, MORE],
        lcm,
        "The least common multiple, normalised as `gcd` is.",
        &[("lcm(x^2 - 1, x^2 + x)", "x^3 - x")],
    )
    .on_index(on_index::refuse)
    .aliases(&["ppcm"]),
    function(
        "xgcd",
        &[A, B, MAYBE_X],
        xgcd,
        "`[g, u, v]` with `u*a + v*b = g`, where `g` is monic, or for integers not negative.",
        &[("xgcd(30, 18)", "[6, -1, 2]"), ("xgcd(x^2 + 1, x)", "[1, 1, -x]")],
    )
    .on_index(on_index::refuse)
    .over_a_field()
    .aliases(&["bezout", "gcdex"])
    .offering_steps()
    .options(&[RING])
    .methods::<BezoutMethod>(),
    function(
        "prs",
        &[A, B, MAYBE_X],
        prs,
        "The remainder sequence, without its final 0. It depends on the method; the default is `euclid`.",
        &[("prs(x^3 + 1, 2x^2 + 1, method = subresultant)", "[x^3 + 1, 2*x^2 + 1, -2*x + 4, 9]")],
    )
    .on_index(on_index::refuse)
    .over_a_field()
    .methods::<SequenceMethod>(),
    function(
        "quotients",
        &[A, B, MAYBE_X],
        quotients,
        "The quotients of Euclid's algorithm.",
        &[("quotients(30, 18)", "[1, 1, 2]")],
    )
    .over_a_field(),
    function(
        "gcdmatrix",
        &[A, B, MAYBE_X],
        gcdmatrix,
        "The product of the matrices `[[0, 1], [1, -q]]` that takes `(a, b)` to `(gcd, 0)`.",
        &[("gcdmatrix(x^2 + 1, x)", "matrix([[1, -x], [-x, x^2 + 1]])")],
    )
    .over_a_field(),
    function(
        "halfgcd",
        &[A, B, MAYBE_X],
        halfgcd,
        "The part of that product that takes `(a, b)` to the remainders with `deg Rj >= deg(a)/2 > deg Rj+1`.",
        &[("halfgcd(x^4 + 1, x^3)", "matrix([[0, 1], [1, -x]])")],
    )
    .over_a_field(),
    function(
        "sturm",
        &[F, MAYBE_X],
        sturm,
        "`[f, f', -rem(f, f'), ...]`, not scaled, and without the final 0. `second = g` puts `g` in the place of `f'`.",
        &[("sturm(x^3 - 3x + 1)", "[x^3 - 3*x + 1, 3*x^2 - 3, 2*x - 1, 9/4]")],
    )
    .options(&[Takes::Element.named("second")])
    .over_a_field(),
    function(
        "count_roots",
        &[F, Takes::Plain.named("a").optional(), Takes::Plain.named("b").optional()],
        count_roots,
        "The number of distinct real roots from `a` to `b`, both included. The ends are `-inf` and `inf` if left out.",
        &[("count_roots(x^3 - x, 0, inf)", "2")],
    )
    .without_modulus(),
];

/// The arguments, or the items of the only one.
fn operands(call: &Call) -> Outcome<Vec<Expr>> {
    let exprs = if call.slots.len() == 1 {
        call.exprs(0).map_err(|_| error!(Type, "{} takes two arguments or more, or one list", call.builtin.name))?
    } else {
        (0..call.slots.len()).map(|index| call.expr(index).cloned()).collect_ok()?
    };
    if let Some(index) = exprs.iter().position(|f| !f.is_polynomial()) {
        return call.blame(index, Err(error!(Type, "{} is not a polynomial", exprs[index])));
    }
    let lifted = call.modulus.is_plain().then(|| tower::lifted(&exprs.iter().collect_vec(), false)).flatten();
    Ok(lifted.filter(|images| images.iter().all(Expr::is_polynomial)).unwrap_or(exprs))
}

fn gcd(call: &mut Call) -> Outcome<Value> {
    let operands = operands(call)?;
    if let (Some((Value::Scalar(_), _)), Some(ring)) = (call.option("ring"), gaussian::quadratic_ring(call)?) {
        return Ok(ring.gcd(&operands.iter().map(Expr::restored).collect_vec(), call.steps)?.into());
    }
    if gaussian::is_asked_for(call)? {
        return gaussian::gcd(call, &operands);
    }
    gaussian::warn_if_forgotten(call, &operands);
    Ok(call.scalar(euclid::gcd(&call.modulus, &operands, call.request())?))
}

fn lcm(call: &mut Call) -> Outcome<Value> {
    Ok(call.scalar(euclid::lcm(&call.modulus, &operands(call)?, call.request())?))
}

fn pair<'a>(call: &'a Call) -> Outcome<Pair<'a>> {
    if let Some(integers) = call.integers() {
        return Ok(Pair::Integers(integers));
    }
    call.dense(2).map(|(coefficients, x)| Pair::Polynomials(&call.modulus, coefficients, x))
}

fn xgcd(call: &mut Call) -> Outcome<Value> {
    if gaussian::is_asked_for(call)? {
        return gaussian::xgcd(call);
    }
    gaussian::warn_if_forgotten(call, &[call.expr(0)?.clone(), call.expr(1)?.clone()]);
    Ok(call.scalars(pair(call)?.bezout(call.request())))
}

fn prs(call: &mut Call) -> Outcome<Value> {
    Ok(call.scalars(pair(call)?.remainders(call.request())))
}

fn quotients(call: &mut Call) -> Outcome<Value> {
    Ok(call.scalars(pair(call)?.quotients(call.steps)))
}

fn square(call: &Call, entries: [Expr; 4]) -> Value {
    Value::matrix(&Modulus::PLAIN, Matrix { rows: 2, columns: 2, entries: entries.into() }, &call.modulus)
}

fn gcdmatrix(call: &mut Call) -> Outcome<Value> {
    Ok(square(call, pair(call)?.gcd_matrix(call.steps)))
}

fn halfgcd(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(2)?;
    Ok(square(call, euclid::half_gcd_matrix(&call.modulus, [&a, &b], x, call.steps)))
}

fn sturm(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    let second = match call.option("second") {
        Some((Value::Scalar(g), span)) => Some(call.modulus.reduce(&g.expr).polynomial_in(x).at(span)?),
        Some((other, span)) => return Err(error!(Type, "`second` is a polynomial, not {}", other.describe())).at(span),
        None => None,
    };
    Ok(call.scalars(sturm::sequence(&call.modulus, f, second.as_ref(), x, call.steps)))
}

fn count_roots(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(3)?;
    nonzero(f)?;
    let end = |index: usize, usual: i64| match call.get(index) {
        None => Ok(Bound::Infinite(usual)),
        Some(Value::Infinity { negative }) => Ok(Bound::Infinite(if *negative { -1 } else { 1 })),
        Some(Value::Scalar(end)) if end.expr.is_real_constant()? => Ok(Bound::Finite(end.expr.clone())),
        Some(_) => call.blame(index, Err(call.wrong(index, "a real number, inf or -inf"))),
    };
    let ends = [end(1, -1)?, end(2, 1)?];
    Ok(Value::count(sturm::count_roots(f, x, &ends, call.steps)?))
}

//! Gcds, Bézout's identity and remainder sequences.

use super::entry::{A, B, Builtin, Call, MAYBE_X, Takes, function};
use crate::algebra::euclid::classical::{self, conclude};
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::euclid::pseudo::{self, Divisor};
use crate::algebra::euclid::{Gcd, modular_gcd, sylvester};
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::{Euclidean, Integers, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::ops::gcd::rational_xgcd;
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::syntax::Outcome;
use crate::value::Value;

const EUCLID: (&str, &str) =
    ("euclid", "remainders over the field of fractions: O(n^2), on coefficients that grow fast");
const PSEUDO: (&str, &str) = ("pseudo", "pseudo-remainders: O(n^2), on coefficients that double in size at each step");
const PRIMITIVE: (&str, &str) = (
    "primitive",
    "pseudo-remainders divided by their content: the smallest coefficients, for a gcd of them at each step",
);
const SUBRESULTANT: (&str, &str) =
    ("subresultant", "pseudo-remainders divided by a predicted factor: O(n^2), on coefficients that grow linearly");
const HALF_GCD: (&str, &str) = ("halfgcd", "the quotients from the leading halves, recursively: O(M(n) log n)");
const MORE: super::entry::Parameter = Takes::Element.named("more").repeated();

pub const TABLE: &[Builtin] = &[
    function("gcd", &[A, MORE], gcd, "The greatest common divisor of the arguments, or of a list, in any number of symbols. With integer coefficients it includes the content and leads with a positive one; over a field it is monic.",
        &[("gcd(x^4 - 1, x^2 + 2x + 1)", "x + 1"), ("gcd(2x + 2, 4x + 4)", "2*x + 2"), ("gcd(x^2 + 1, x + 2) mod 5", "x + 2 mod 5")]).aliases(&["pgcd"]).offering_steps().methods(&[
        EUCLID, PSEUDO, PRIMITIVE, SUBRESULTANT,
        ("sylvester", "the last row of the echelon form of the Sylvester matrix: O(n^3)"),
        ("bigprime", "over Q in one symbol: one gcd modulo a prime above Mignotte's bound"),
        ("smallprimes", "over Q in one symbol: gcds modulo small primes, joined by Chinese remainders"),
        HALF_GCD,
    ]),
    function("lcm", &[A, MORE], lcm, "The least common multiple, normalised as `gcd` is.", &[("lcm(x^2 - 1, x^2 + x)", "x^3 - x")]).aliases(&["ppcm"]),
    function("xgcd", &[A, B, MAYBE_X], xgcd, "`[g, u, v]` with `u*a + v*b = g`, where `g` is monic, or for integers not negative.", &[("xgcd(30, 18)", "[6, -1, 2]"), ("xgcd(x^2 + 1, x)", "[1, 1, -x]")]).over_a_field()
        .aliases(&["bezout", "gcdex"]).offering_steps().methods(&[EUCLID, HALF_GCD]),
    function("prs", &[A, B, MAYBE_X], prs, "The remainder sequence, without its final 0. It depends on the method; the default is `euclid`.", &[("prs(x^3 + 1, 2x^2 + 1, method = subresultant)", "[x^3 + 1, 2*x^2 + 1, -2*x + 4, 9]")]).over_a_field()
        .methods(&[EUCLID, PSEUDO, PRIMITIVE, SUBRESULTANT]),
    function("quotients", &[A, B, MAYBE_X], |call| sequence(call, true), "The quotients of Euclid's algorithm.", &[("quotients(30, 18)", "[1, 1, 2]")]).over_a_field(),
    function("gcdmatrix", &[A, B, MAYBE_X], |call| transform(call, true), "The product of the matrices `[[0, 1], [1, -q]]` that takes `(a, b)` to `(gcd, 0)`.", &[("gcdmatrix(x^2 + 1, x)", "matrix([[1, -x], [-x, x^2 + 1]])")]).over_a_field(),
    function("halfgcd", &[A, B, MAYBE_X], |call| transform(call, false), "The part of that product that takes `(a, b)` to the remainders with `deg Rj >= deg(a)/2 > deg Rj+1`.", &[("halfgcd(x^4 + 1, x^3)", "matrix([[0, 1], [1, -x]])")]).over_a_field(),
];

/// Where the user names none: `x` if it occurs, else the first symbol.
pub fn main_variable(modulus: &Modulus, exprs: &[&Expr]) -> Symbol {
    let own = modulus.relation().map(|(symbol, _)| symbol);
    let symbols = sorted(exprs.iter().flat_map(|expr| expr.symbols()).filter(|&symbol| Some(symbol) != own).collect());
    symbols
        .iter()
        .find(|symbol| symbol.name() == "x")
        .or(symbols.first())
        .copied()
        .unwrap_or_else(|| Symbol::fresh("x", &[&own.map_or_else(Expr::zero, Symbol::expr)]))
}

fn divisor(method: &str) -> Option<Divisor> {
    match method {
        "pseudo" => Some(Divisor::Nothing),
        "primitive" => Some(Divisor::Content),
        "subresultant" => Some(Divisor::Subresultant),
        _ => None,
    }
}

/// A gcd up to a constant factor.
fn over_field<R: Coefficients>(polys: &Polys<R>, a: &Poly<R>, b: &Poly<R>, method: &str, steps: Steps) -> Poly<R> {
    let (last, index) = match (method, divisor(method)) {
        ("sylvester", _) => return sylvester::gcd(polys, a, b, steps),
        ("halfgcd", _) => return Run::recursive(polys, steps).last_remainder(a, b),
        (_, Some(divisor)) => {
            let mut remainders = pseudo::sequence(polys, a, b, divisor, steps).remainders;
            (remainders.pop().unwrap_or_default(), remainders.len())
        }
        _ => classical::euclid(polys, a, b, steps, |_, _| {}),
    };
    if !last.is_empty() {
        conclude(degree(&last), index, steps);
    }
    last
}

fn by_method(call: &Call, a: &Expr, b: &Expr, method: &str) -> Outcome<Expr> {
    let (modulus, steps) = (&call.modulus, call.steps);
    if let (Some(m), Some(n), true) = (a.as_integer(), b.as_integer(), modulus.is_plain())
        && matches!(method, "euclid" | "halfgcd")
    {
        if method == "halfgcd" {
            return Ok(integer::gcd(m, n).into());
        }
        let (last, index) = classical::euclid(&Integers, m, n, steps, |_, _| {});
        if !modulus.is_zero(&last.clone().into()) {
            remark!(
                steps,
                "The last non-zero remainder, {}, is the gcd{}.",
                classical::remainder_name(index),
                if last < 0.into() { ", up to its sign" } else { "" }
            );
        }
        return Ok(Expr::from(&last * Integers.normaliser(&last)));
    }
    let x = main_variable(modulus, &[a, b]);
    if call.method.is_none() && !tower::are_lifted([a, b])
        || !a.depends_on(x) && !b.depends_on(x)
        || call.method.is_none() && !(a.is_polynomial_in(x) && b.is_polynomial_in(x))
    {
        return Ok(modulus.gcd(a, b));
    }
    [a, b].iter().try_for_each(|f| f.require_polynomial_in(x))?;
    let (left, right) = (a.coefficients(x), b.coefficients(x));
    let univariate = if matches!(method, "bigprime" | "smallprimes") {
        if !modulus.is_plain() || !left.is_numeric() || !right.is_numeric() {
            return Err(call.inapplicable("anything but polynomials in one symbol over Q").into());
        }
        if a.is_zero() || b.is_zero() {
            return Ok(modulus.gcd(a, b));
        }
        let run = if method == "bigprime" { modular_gcd::big_prime } else { modular_gcd::small_primes };
        Expr::of_integers(
            x,
            run(
                &Polys { variable: x.name(), ..ZX },
                &primitive(&left.scaled().0),
                &primitive(&right.scaled().0),
                steps,
            ),
        )
    } else {
        with_polys!(modulus, x, [left = &*left, right = &*right], |polys| polys
            .expr(over_field(&polys, &left, &right, method, steps)))
    };
    let gcd = modulus.gcd_from(a, b, &x.into(), &univariate);
    // Over a field the gcd is made monic, and a numeric content is nothing to speak of.
    if steps.on()
        && let content = modulus.content_in(&gcd, &x.into())
        && (!content.is_constant() || content.as_integer() > Some(&Int::ONE))
    {
        remark!(steps, "That leaves out factors free of {}: all the coefficients share {}.", x, &content);
    }
    Ok(gcd)
}

/// The arguments, or the items of the only one.
fn operands(call: &Call) -> Outcome<Vec<Expr>> {
    let exprs = if call.slots.len() == 1 {
        call.exprs(0).map_err(|_| error!(Type, "{} takes two arguments or more, or one list", call.builtin.name))?
    } else {
        (0..call.slots.len()).map(|index| call.expr(index).cloned()).collect::<Outcome<_>>()?
    };
    if let Some(index) = exprs.iter().position(|f| !f.is_polynomial()) {
        return call.blame(index, Err(error!(Type, "{} is not a polynomial", exprs[index])));
    }
    let lifted = call.modulus.is_plain().then(|| tower::lifted(&exprs.iter().collect::<Vec<_>>(), false)).flatten();
    Ok(lifted.filter(|images| images.iter().all(Expr::is_polynomial)).unwrap_or(exprs))
}

/// Over a field the result is monic; but between rational numbers it keeps their denominators.
fn normalised(call: &Call, operands: &[Expr], result: Expr) -> Value {
    let (modulus, are_rational) = (&call.modulus, operands.iter().all(|f| f.as_rational().is_some()));
    let is_integral = operands.iter().all(|f| f.denominator().is_one() && !f.has_algebraic_atoms());
    let result = if modulus.is_plain() && (are_rational || is_integral) { result } else { modulus.monic(&result) };
    call.scalar(result.restored())
}

fn gcd(call: &mut Call) -> Outcome<Value> {
    let operands = operands(call)?;
    let is_huge = |f: &Expr| f.degree_in(f.atoms()) > 100_000;
    let method = call.chosen_method().filter(|_| call.method.is_some() || !operands.iter().any(is_huge));
    let pair =
        |a: Expr, b: &Expr| method.map_or_else(|| Ok(call.modulus.gcd(&a, b)), |method| by_method(call, &a, b, method));
    let gcd = match &operands[..] {
        [first, rest @ ..] if !rest.is_empty() => rest.iter().try_fold(first.clone(), pair)?,
        few => call.modulus.gcd(&Expr::sum(few.to_vec()), &Expr::zero()),
    };
    Ok(normalised(call, &operands, gcd))
}

fn lcm(call: &mut Call) -> Outcome<Value> {
    let (operands, modulus) = (operands(call)?, &call.modulus);
    let mut multiple = operands.first().cloned().unwrap_or_else(Expr::one);
    for f in operands.iter().skip(1) {
        if f.is_zero() || multiple.is_zero() {
            return Ok(call.scalar(Expr::zero()));
        }
        let common = if call.steps.on() { by_method(call, &multiple, f, "euclid")? } else { modulus.gcd(&multiple, f) };
        multiple = modulus.mul(&modulus.div(&multiple, &common).normal(), f);
        show!(call.steps, "lcm", &multiple, "their product, divided by the gcd {}", &common);
    }
    Ok(normalised(call, &operands, modulus.gcd(&multiple, &Expr::zero())))
}

fn xgcd(call: &mut Call) -> Outcome<Value> {
    let (method, steps) = (call.chosen_method(), call.steps);
    if let Some([a, b]) = call.integers() {
        if method != Some("euclid") {
            return Ok(call.scalars(<[_; 3]>::from(integer::xgcd(a, b)).map(Expr::from)));
        }
        let signs = [&Int::ONE, a, b].map(|n| Integers.normaliser(n));
        if signs.iter().any(|sign| *sign < 0.into()) {
            remark!(
                steps,
                "The table is that of the absolute values; a negative argument changes the sign of its cofactor."
            );
        }
        return Ok(call.scalars(
            classical::extended(&Integers, &(a * &signs[1]), &(b * &signs[2]), steps)
                .into_iter()
                .zip(signs)
                .map(|(n, sign)| (n * sign).into()),
        ));
    }
    let ([a, b], x) = call.dense(2)?;
    if method.is_none()
        && call.modulus.is_plain()
        && a.is_numeric()
        && b.is_numeric()
        && let Some(parts) = rational_xgcd(&a, &b)
    {
        return Ok(call.scalars(parts.map(|part| Expr::polynomial(x, part))));
    }
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| call.polynomial_list(
        &polys,
        match method {
            Some("euclid") => classical::extended(&polys, &a, &b, steps),
            Some(_) => Run::recursive(&polys, steps).bezout(&a, &b),
            None => polys.xgcd(&a, &b),
        }
    )))
}

/// The quotients, or the remainders without the final 0.
fn collected<R: Euclidean>(ring: &R, a: &R::E, b: &R::E, wants_quotients: bool, steps: Steps) -> Vec<R::E> {
    let mut found = if wants_quotients { Vec::new() } else { vec![a.clone(), b.clone()] };
    classical::euclid(ring, a, b, steps, |q, r| found.push(if wants_quotients { q } else { r }.clone()));
    found.pop_if(|_| !wants_quotients);
    found
}

fn sequence(call: &Call, wants_quotients: bool) -> Outcome<Value> {
    if let Some([a, b]) = call.integers() {
        return Ok(call.scalars(collected(&Integers, a, b, wants_quotients, call.steps).into_iter().map(Expr::from)));
    }
    let ([a, b], x) = call.dense(2)?;
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| call
        .polynomial_list(&polys, collected(&polys, &a, &b, wants_quotients, call.steps))))
}

fn prs(call: &mut Call) -> Outcome<Value> {
    let Some(divisor) = call.method.and_then(divisor) else { return sequence(call, false) };
    let ([a, b], x) = call.dense(2)?;
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| call
        .polynomial_list(&polys, pseudo::sequence(&polys, &a, &b, divisor, call.steps).remainders)))
}

fn transform(call: &Call, whole: bool) -> Outcome<Value> {
    let matrix =
        |entries: Vec<Expr>| Value::matrix(&Modulus::PLAIN, Matrix { rows: 2, columns: 2, entries }, &call.modulus);
    if let Some([a, b]) = call.integers().filter(|_| whole) {
        let [[_, p, q], [_, r, s]] = classical::extended_until(&Integers, a, b, call.steps, |r| Integers.is_zero(r));
        return Ok(matrix([p, q, r, s].map(Expr::from).into()));
    }
    let ([a, b], x) = call.dense(2)?;
    Ok(matrix(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| {
        let mut run = if call.steps.on() { Run::recursive(&polys, call.steps) } else { Run::fastest(&polys) };
        if whole { run.whole(&mut [a, b], true) } else { run.half_of_any(&mut [a, b]) }
            .map(|entry| polys.expr(entry))
            .into()
    })))
}

//! Quadratic irrationals, rings of integers and Galois groups.

use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::numbers::quadratic;
use crate::builtins::entry::{Builtin, Call, F, Takes, function};
use crate::symbolic::numbers::minimal_polynomial;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::galois;
use crate::symbolic::polynomial::number_fields::RootField;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::syntax::Outcome;
use crate::value::Value;
use num_traits::{Signed, ToPrimitive};

pub const TABLE: &[Builtin] = &[
    function(
        "pell",
        &[Takes::Count.named("d"), Takes::Count.named("sign").optional()],
        pell,
        "The least positive `[x, y]` with `x^2 - d*y^2 = 1`, or with -1 for that `sign`.",
        &[("pell(13)", "[649, 180]"), ("pell(13, -1)", "[18, 5]")],
    ),
    function(
        "class_number",
        &[Takes::Count.named("D")],
        class_number,
        "Of the quadratic order of discriminant `D`, in the wide sense. It counts reduced forms.",
        &[("class_number(-23)", "3")],
    ),
    function(
        "integral_basis",
        &[F],
        integral_basis,
        "A basis of the integers of the field of a root of `f`, which is monic and irreducible over Z. Item `k` has \
         the \
         degree `k - 1`, and is reduced by those before it.",
        &[("integral_basis(x^2 - 5)", "[1, 1/2*x + 1/2]")],
    )
    .without_modulus(),
    function(
        "field_discriminant",
        &[F],
        |call| Ok(root_field(call)?.integers()?.1.into()),
        "The discriminant of those integers.",
        &[("field_discriminant(x^3 - 10)", "-300")],
    )
    .without_modulus(),
    function(
        "prime_splitting",
        &[F, Takes::Count.named("p")],
        prime_splitting,
        "`[[e, f], ...]`, rising: the exponent and the degree of each prime ideal above `p` in that field.",
        &[("prime_splitting(x^3 - 2, 5)", "[[1, 1], [1, 2]]")],
    )
    .without_modulus(),
    function(
        "galois_group",
        &[F],
        galois_group,
        "`[order, name]` for an irreducible polynomial over Q up to degree 7. From degree 6 on, the names are those of \
         Butler and McKay.",
        &[("galois_group(x^4 - 2)", "[8, \"D4\"]")],
    )
    .without_modulus(),
];

fn is_square(n: &Int) -> bool {
    !n.is_negative() && integer::sqrt(n).pow(2) == *n
}

fn pell(call: &mut Call) -> Outcome<Value> {
    let (d, sign) = (call.integer(0)?, if call.get(1).is_some() { call.integer(1)?.to_i64() } else { Some(1) });
    ensure!(d.is_positive() && !is_square(d), Math, "`d` of pell must be positive and no square");
    ensure!(matches!(sign, Some(1 | -1)), Math, "`sign` of pell must be 1 or -1");
    let missing = || error!(Math, "x^2 - {d}*y^2 is never -1: the period of the root has an even length");
    Ok(Value::list(quadratic::pell(d, sign == Some(-1), call.steps).ok_or_else(missing)?.map(Expr::from)))
}

fn class_number(call: &mut Call) -> Outcome<Value> {
    let d = call.integer(0)?;
    ensure!(!d.bit(1) && !is_square(d), Math, "a discriminant is 0 or 1 modulo 4 and no square, which {d} is not");
    let too_large = || error!(Unsupported, "forms are counted for a discriminant up to 10^15 in size");
    let d = d
        .to_i64()
        .filter(|d| d.unsigned_abs() <= quadratic::LARGEST_DISCRIMINANT.unsigned_abs())
        .ok_or_else(too_large)?;
    Ok(Value::count(quadratic::class_number(d, call.steps)))
}

/// `contfrac(v, periodic = true)`.
pub fn periodic_fraction(call: &Call) -> Outcome<Value> {
    let v = call.expr(0)?;
    let minimal = if v.is_algebraic_number() && v.is_real()? { minimal_polynomial::by_powers(v)? } else { Vec::new() };
    let [c, b, a] = &minimal[..] else { return call.blame(0, Err(call.wrong(0, "a real quadratic irrational"))) };
    let side = (v * Expr::from(a * 2) + Expr::from(b.clone())).sign()? as i8;
    let parts = quadratic::periodic_quotients(-b * side, a * 2 * side, &(b * b - a * c * 4), call.steps);
    Ok(Value::list(parts.map(|part| Value::list(part.into_iter().map(Expr::from)))))
}

fn irreducible<'a>(call: &'a Call) -> Outcome<(&'a Expr, Symbol)> {
    let ([f], x) = call.polynomials(usize::MAX)?;
    if !f.coefficients(x).is_numeric() || f.is_constant() {
        return call.blame(0, Err(call.wrong(0, "a polynomial over Q that is not constant")));
    }
    let product = Product::in_order(f);
    ensure!(
        matches!(product.factors[..], [(_, 1)]),
        Math,
        "the polynomial is not irreducible: it is {}",
        product.form().brief()
    );
    Ok((f, x))
}

fn root_field<'a>(call: &'a Call) -> Outcome<RootField<'a>> {
    let (f, x) = irreducible(call)?;
    ensure!(
        f.denominator().is_one() && f.leading_coefficient(x).is_one(),
        Math,
        "the polynomial must be monic, with integer coefficients"
    );
    Ok(RootField { f, x, steps: call.steps })
}

fn integral_basis(call: &mut Call) -> Outcome<Value> {
    let field = root_field(call)?;
    let (ring, _) = field.integers()?;
    Ok(Value::list(
        ring.basis.iter().map(|row| Expr::of_integers(field.x, row.clone()) / Expr::from(ring.denominator.clone())),
    ))
}

fn prime_splitting(call: &mut Call) -> Outcome<Value> {
    let p = call.integer(1)?;
    ensure!(p.is_positive() && integer::is_prime(p), Math, "{p} is not prime");
    Ok(Value::list(root_field(call)?.splitting(p)?.into_iter().map(|pair| Value::list(pair.map(Value::count)))))
}

fn galois_group(call: &mut Call) -> Outcome<Value> {
    let (f, x) = irreducible(call)?;
    ensure!(
        f.degree(x) <= Some(galois::HIGHEST_DEGREE),
        Unsupported,
        "Galois groups are found up to degree {}",
        galois::HIGHEST_DEGREE
    );
    let (order, name) = galois::group(f, x, call.steps)?;
    Ok(Value::list([Value::count(order), Value::Text(name.into())]))
}

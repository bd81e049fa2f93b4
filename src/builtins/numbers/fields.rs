//! Finite rings and fields, and elliptic curves.

use crate::algebra::budget::Limit;
use crate::algebra::integer::Int;
use crate::algebra::numbers::elliptic::Point;
use crate::algebra::numbers::units;
use crate::builtins::entry::{Builtin, Call, K, N, Parameter, Takes, X, function};
use crate::symbolic::linear::quadratic_forms::inner_product;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::modular::elliptic_curves::{Elliptic, Method};
use crate::symbolic::scalar::Expr;
use crate::syntax::Outcome;
use crate::value::Value;
use num_traits::ToPrimitive;

const A: Parameter = Takes::Count.named("a");
const M: Parameter = Takes::Count.named("m");
const E: Parameter = Takes::Element.named("E");
const P: Parameter = Takes::Element.named("P");

pub const TABLE: &[Builtin] = &[
    function(
        "mult_order",
        &[A, M.optional()],
        mult_order,
        "The least positive `k` with `a^k = 1` modulo `m`. Without `m`, of a residue or a matrix in its own ring.",
        &[
            ("mult_order(10, 7)", "6"),
            ("mult_order(a mod a^2 + 1 mod 3)", "4"),
            ("mult_order([[1, 1], [1, 0]] mod 10)", "60"),
        ],
    ),
    function(
        "primitive_root",
        &[M],
        primitive_root,
        "The least generator of the units modulo `m`, or of the field that an irreducible `f mod p` makes.",
        &[("primitive_root(41)", "6"), ("primitive_root(a^2 + 1 mod 3)", "a + 1 mod a^2 + 1 mod 3")],
    ),
    function(
        "discrete_log",
        &[A, Takes::Count.named("g"), M.optional()],
        discrete_log,
        "The least `k` with `g^k = a` modulo `m`. Without `m`, in the ring of the two residues.",
        &[("discrete_log(13, 3, 17)", "4"), ("g := a mod a^3 + a + 1 mod 2; discrete_log(g + 1, g)", "3")],
    ),
    function(
        "unit_group",
        &[M],
        |call| Ok(counts(units::invariant_factors(super::integers::at_least(call, 0, 1)?, call.steps))),
        "The invariant factors above 1 of the group of units modulo `m`, rising.",
        &[("unit_group(15)", "[2, 4]")],
    ),
    function(
        "elements",
        &[M],
        elements,
        "Every residue modulo an integer or an `f mod p`, by the integer that its lift is at `p`.",
        &[("elements(a^2 + a + 1 mod 2)", "[0, 1, a, a + 1] mod a^2 + a + 1 mod 2")],
    ),
    function(
        "irreducible",
        &[N, X],
        irreducible,
        "The least monic irreducible polynomial of degree `n` over a finite field. With `primitive = true`, the least \
         whose root generates the units.",
        &[("irreducible(4, x) mod 2", "x^4 + x + 1 mod 2")],
    )
    .options(&[Takes::Plain.named("primitive")]),
    function(
        "norm",
        &[Takes::Element.named("u")],
        norm,
        "Of a residue modulo a polynomial, the determinant of the product by it; `trace` and `charpoly` take one too. \
         Of a vector, its length.",
        &[("norm(1 + 2a mod a^2 + 5)", "21 mod a^2 + 5"), ("norm([3, 4I])", "5")],
    )
    .in_towers(),
    function(
        "ec_add",
        &[E, P, Takes::Element.named("Q")],
        ec_add,
        "The sum of two points of the elliptic curve `E`, a Weierstrass equation in `x` and `y`. A point is `[x, y]`, \
         or \
         `[]` at infinity. Modulo a composite, an inverse that fails names a factor.",
        &[("ec_add(y^2 = x^3 + 1, [0, 1], [2, 3])", "[-1, 0]")],
    )
    .in_towers(),
    function(
        "ec_mul",
        &[E, P, K],
        ec_mul,
        "A multiple of a point.",
        &[("ec_mul(y^2 = x^3 + x + 1, [0, 1], 5) mod 23", "[18, 3] mod 23")],
    )
    .in_towers(),
    function(
        "ec_order",
        &[E, P.optional()],
        ec_order,
        "The number of points over a finite field, or the order of one point. Over Q that may be `inf`.",
        &[("ec_order(y^2 = x^3 + x + 1) mod 23", "28"), ("ec_order(y^2 = x^3 + 1, [2, 3])", "6")],
    )
    .methods::<Method>(),
    function(
        "ec_group",
        &[E],
        |call| Ok(counts(curve(call)?.invariant_factors(call.request())?)),
        "The invariant factors above 1 of the group of points over a finite field, rising.",
        &[("ec_group(y^2 = x^3 - x) mod 7", "[2, 4]")],
    ),
];

fn counts(numbers: Vec<Int>) -> Value {
    Value::list(numbers.into_iter().map(Value::count))
}

/// The ring of the arguments, if the modulus is not one of them.
fn own_ring(call: &Call) -> Outcome<Modulus> {
    Ok(call.values_from(0).try_fold(call.modulus.clone(), |known, value| value.join_modulus(known))?)
}

/// The quotient by the first argument, which is an integer, or a polynomial that carries an integer modulus.
fn quotient_ring(call: &Call) -> Outcome<Modulus> {
    let m = call.expr(0)?;
    let ring =
        if m.is_constant() { Modulus::modulo(&call.integer(0)?.clone().into()) } else { own_ring(call)?.refined(m) };
    call.blame(0, ring)
}

fn mult_order(call: &mut Call) -> Outcome<Value> {
    if call.get(1).is_some() {
        return Ok(
            Expr::from(units::order(call.integer(0)?, super::integers::at_least(call, 1, 1)?, call.steps)?).into()
        );
    }
    let ring = own_ring(call)?;
    if let Some(u) = call.value(0).as_expr() {
        return Ok(Value::count(ring.order_of(&ring.reduce(u), call.steps)?));
    }
    let a = crate::builtins::linear::matrices::square(call)?.exprs().map(|entry| ring.reduce(entry));
    ensure!(a.rows > 0, Type, "the matrix is empty");
    Ok(Value::count(ring.order_of_matrix(&a, call.steps)?))
}

fn primitive_root(call: &mut Call) -> Outcome<Value> {
    if call.expr(0)?.is_constant() {
        return Ok(Expr::from(units::primitive_root(super::integers::at_least(call, 0, 1)?)?).into());
    }
    let field = quotient_ring(call)?;
    Ok(Value::scalar(field.generator(call.steps)?, &field))
}

fn discrete_log(call: &mut Call) -> Outcome<Value> {
    if call.get(2).is_some() {
        let m = super::integers::at_least(call, 2, 1)?;
        return Ok(Expr::from(units::logarithm(call.integer(0)?, call.integer(1)?, m, call.steps)?).into());
    }
    let ring = own_ring(call)?;
    Ok(Value::count(ring.logarithm(&ring.reduce(call.expr(0)?), &ring.reduce(call.expr(1)?), call.steps)?))
}

fn elements(call: &mut Call) -> Outcome<Value> {
    let ring = quotient_ring(call)?;
    let count = ring.size()?.to_usize().unwrap_or(usize::MAX);
    Limit::List.admit(count);
    Ok(Value::list((0..count).map(|k| Value::scalar(ring.numbered(&k.into()), &ring))))
}

fn irreducible(call: &mut Call) -> Outcome<Value> {
    let (degree, x) = (call.positive(0)?, call.symbol(1)?);
    Ok(call.scalar(call.modulus.least_irreducible(degree, x, call.flag("primitive")?, call.steps)?))
}

fn norm(call: &mut Call) -> Outcome<Value> {
    if call.value(0).as_list().is_some() && call.modulus.is_plain() {
        let v = call.exprs(0)?;
        return Ok(inner_product(&v, &v).sqrt().into());
    }
    let matrix = call.value(0).as_expr().and_then(|u| call.modulus.multiplication_matrix(u));
    let matrix =
        call.blame(0, matrix.ok_or_else(|| call.wrong(0, "a residue modulo a polynomial, or a plain vector")))?;
    show!(
        call.steps,
        "M",
        matrix.form(&call.modulus),
        "the matrix of the product by it, whose determinant is the norm"
    );
    Ok(call.scalar(call.modulus.reduce(&Modulus::PLAIN.determinant(&matrix))))
}

fn curve(call: &Call) -> Outcome<Elliptic> {
    call.blame(0, Elliptic::of(&call.equation(0)?, &call.modulus))
}

fn point(call: &Call, curve: &Elliptic, index: usize) -> Outcome<Point<Expr>> {
    call.blame(index, curve.point(&call.exprs(index)?))
}

fn ec_add(call: &mut Call) -> Outcome<Value> {
    let curve = curve(call)?;
    Ok(call.scalars(curve.sum(&point(call, &curve, 1)?, &point(call, &curve, 2)?, call.steps)?.into_iter().flatten()))
}

fn ec_mul(call: &mut Call) -> Outcome<Value> {
    let curve = curve(call)?;
    Ok(call.scalars(curve.product(&point(call, &curve, 1)?, call.integer(2)?, call.steps)?.into_iter().flatten()))
}

fn ec_order(call: &mut Call) -> Outcome<Value> {
    let curve = curve(call)?;
    if call.get(1).is_none() {
        return Ok(Value::count(curve.count(call.request())?));
    }
    Ok(curve
        .order_of(&point(call, &curve, 1)?, call.request())?
        .map_or(Value::Infinity { negative: false }, Value::count))
}

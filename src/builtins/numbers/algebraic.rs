//! Algebraic numbers, and polynomials made from the roots of others.

use crate::algebra::algebraic::composed::Operation;
use crate::algebra::collecting::Collect;
use crate::algebra::factor::cyclotomic;
use crate::algebra::matrix::Matrix;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::{ZX, primitive};
use crate::algebra::ring::Ring;
use crate::builtins::entry::HeldIntegrals;
use crate::builtins::entry::{A, Builtin, Call, F, G, K, MAYBE_X, N, Takes, function};
use crate::builtins::linear::matrices;
use crate::symbolic::linear::elimination::MinpolyMethod;
use crate::symbolic::modular::{Modulus, modular_roots};
use crate::symbolic::numbers::approximation::approximate;
use crate::symbolic::numbers::minimal_polynomial;
use crate::symbolic::polynomial::composed::Roots;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use crate::syntax::Outcome;
use crate::value::Value;

pub const TABLE: &[Builtin] = &[
    function(
        "rootof",
        &[F, K],
        rootof,
        "The k-th distinct root, from 1: the real ones rising, then the others by real and imaginary part.",
        &[("rootof(x^2 - x - 1, 2)", "(1 + sqrt(5))/2"), ("rootof(x^3 - x - 1, 1)^3", "1 + rootof(x^3 - x - 1, 1)")],
    )
    .without_modulus(),
    function(
        "roots",
        &[F, MAYBE_X],
        |call| all_roots(call, false),
        "The distinct roots in that order, with square roots where they suffice. Under a modulus, the residues that \
         are roots.",
        &[
            ("roots(x^3 - 1)", "[1, (-1 - I*sqrt(3))/2, (-1 + I*sqrt(3))/2]"),
            ("roots(x^2 - 1) mod 8", "[1, 3, 5, 7] mod 8"),
        ],
    ),
    function(
        "real_roots",
        &[F, MAYBE_X],
        |call| all_roots(call, true),
        "The distinct real roots, rising.",
        &[("real_roots(x^4 - 4)", "[-sqrt(2), sqrt(2)]")],
    )
    .without_modulus(),
    function(
        "approx",
        &[Takes::Any.named("v"), Takes::Count.named("digits").optional()],
        approx,
        "Decimals, correctly rounded to 15 significant digits or as many as asked; maps over lists.",
        &[("approx(pi, 20)", "3.1415926535897932385")],
    )
    .with_integrals(HeldIntegrals::Kept)
    .aliases(&["evalf"])
    .without_modulus(),
    function(
        "minpoly",
        &[A, MAYBE_X],
        minpoly,
        "The minimal polynomial: of an algebraic number, primitive in Z[x]; of a matrix or of a residue modulo a \
         polynomial, monic. The methods are for matrices.",
        &[("minpoly(sqrt(2) + sqrt(3), x)", "x^4 - 10*x^2 + 1"), ("minpoly([[2, 0], [0, 2]], x)", "x - 2")],
    )
    .methods::<MinpolyMethod>(),
    function(
        "composed_sum",
        &[F, G, MAYBE_X],
        |call| compose(call, Operation::Sum),
        "The monic polynomial with the roots `a + b`, for the roots `a` of `f` and `b` of `g`.",
        &[("composed_sum(x^2 - 2, x^2 - 3)", "x^4 - 10*x^2 + 1")],
    ),
    function(
        "composed_difference",
        &[F, G, MAYBE_X],
        |call| compose(call, Operation::Difference),
        "The same with `a - b`.",
        &[("composed_difference(x - 5, x^2 - 3)", "x^2 - 10*x + 22")],
    ),
    function(
        "composed_product",
        &[F, G, MAYBE_X],
        |call| compose(call, Operation::Product),
        "The same with `a*b`.",
        &[("composed_product(x^2 - 2, x^3 - 3)", "x^6 - 72")],
    ),
    function(
        "root_image",
        &[F, G, MAYBE_X],
        root_image,
        "The monic polynomial with the roots `g(a)`; `g` may be a fraction.",
        &[("root_image(x^2 - 2, x^2 + x)", "x^2 - 4*x + 2")],
    ),
    function(
        "graeffe",
        &[F, K, MAYBE_X],
        graeffe,
        "The monic polynomial with the roots `a^k`.",
        &[("graeffe(x^2 - x - 1, 2)", "x^2 - 3*x + 1")],
    ),
    function(
        "cyclotomic",
        &[N, MAYBE_X],
        cyclotomic,
        "The n-th cyclotomic polynomial.",
        &[("cyclotomic(12, x)", "x^4 - x^2 + 1")],
    ),
    function(
        "is_kronecker",
        &[F],
        is_kronecker,
        "Whether every root is a root of unity.",
        &[("is_kronecker(x^4 + 1)", "true")],
    )
    .without_modulus(),
];

pub fn nonzero(f: &Expr) -> Outcome<()> {
    ensure!(!f.is_zero(), Math, "every number is a root of the zero polynomial");
    Ok(())
}

fn rootof(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(2)?;
    let k = call.positive(1)?;
    nonzero(f)?;
    // Where the real roots suffice, the others need not be isolated.
    let root = match roots::distinct(f, x, true)?.get(k - 1) {
        Some(root) => Ok(root.clone()),
        None => {
            let all = roots::distinct(f, x, false)?;
            all.get(k - 1).cloned().ok_or(all.len())
        }
    };
    call.blame(
        1,
        root.map(Value::from).map_err(|count| error!(Math, "{f} has {count} distinct roots, so there is no root {k}")),
    )
}

/// The roots that lie in the quotient. Unless they are integers, it must be a field.
pub fn roots_in_quotient(call: &Call, f: &Expr, x: Symbol) -> Outcome<Value> {
    nonzero(f)?;
    if let (Some(m), None) = (call.modulus.integer_modulus(), call.modulus.relation())
        && f.has_only(x)
        && !call.modulus.is_field()
    {
        let roots = modular_roots::all(&f.numerator().coefficients(x).scaled().0, m, call.steps)?;
        return Ok(call.scalars(roots.into_iter().map(Expr::from)));
    }
    Ok(call.scalars(modular_roots::in_field(&call.modulus, f, x, call.steps)?.into_iter().map(|(root, _)| root)))
}

fn all_roots(call: &Call, real_only: bool) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    if !call.modulus.is_plain() {
        return roots_in_quotient(call, f, x);
    }
    nonzero(f)?;
    Ok(Value::list(roots::watched(f, x, real_only, call.steps)?))
}

fn approx(call: &mut Call) -> Outcome<Value> {
    let digits = call.digits(1)?;
    ensure!(call.value(0).join_modulus(Modulus::PLAIN)?.is_plain(), Type, "a residue has no approximation");
    let scalar =
        |expr: &Expr| approximate(expr, digits).map(|(value, form)| Value::shaped(value, &Modulus::PLAIN, form));
    Ok(call.value(0).map_leaves(&mut |leaf| match leaf {
        Value::Scalar(operand) if !operand.is_count => scalar(&operand.expr),
        Value::Matrix(grid) => {
            let entries = grid.exprs();
            (0..grid.rows)
                .map(|i| entries.row(i).iter().map(scalar).collect_ok().map(Value::list))
                .collect_ok()
                .map(Value::list)
        }
        Value::Series(..) => Err(error!(Type, "a series has no approximation").hint("truncate(s) drops the O term")),
        other => Ok(other.clone()),
    })?)
}

fn minpoly(call: &mut Call) -> Outcome<Value> {
    let Some(a) = call.value(0).as_expr().cloned() else { return matrices::minpoly(call) };
    let x = call.symbol_or_x(1)?;
    if let Some((generator, m)) = call.modulus.relation() {
        // That of the matrix of the multiplication by it.
        let n = m.degree(generator).unwrap_or(0);
        let base = call.modulus.base().clone();
        let columns: Vec<Vec<Expr>> = call
            .modulus
            .powers(&call.modulus.reduce(&generator.expr()), n)
            .iter()
            .map(|power| call.modulus.mul(power, &a).coefficients(generator).exprs())
            .collect_vec();
        if let Some((value, _)) = &mut call.slots[0] {
            *value = Value::matrix(&base, Matrix::of_columns(&base, n, &columns), &base);
        }
        call.modulus = base;
        return matrices::minpoly(call);
    }
    if call.method.is_some() {
        return Err(call.request::<MinpolyMethod>().inapplicable("a number").into());
    }
    if !a.is_algebraic_number() {
        return call.blame(0, Err(error!(Unsupported, "{a} is not built from rational numbers and roots alone")));
    }
    let f = if call.steps.on() {
        minimal_polynomial::by_resultants(&a, x, call.steps)?
    } else {
        minimal_polynomial::by_powers(&a)?
    };
    Ok(call.scalar(call.modulus.reduce(&Expr::of_integers(x, f))))
}

fn compose(call: &Call, operation: Operation) -> Outcome<Value> {
    let ([f, g], x) = call.polynomials(2)?;
    [f, g].into_iter().try_for_each(nonzero)?;
    Ok(call.scalar(Roots::new(&call.modulus, f, x, call.steps).combined_with(g, operation)))
}

fn root_image(call: &mut Call) -> Outcome<Value> {
    let (f, g) = (call.expr(0)?, call.expr(1)?);
    let x = call.variable_of(2, &[f, g])?;
    [f, &g.numerator(), &g.denominator()].iter().try_for_each(|part| part.require_polynomial_in(x))?;
    nonzero(f)?;
    Ok(call.scalar(Roots::new(&call.modulus, f, x, call.steps).mapped(g)?))
}

fn graeffe(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(2)?;
    let k = call.count(1)?;
    nonzero(f)?;
    Ok(call.scalar(Roots::new(&call.modulus, f, x, call.steps).raised(k)))
}

fn cyclotomic(call: &mut Call) -> Outcome<Value> {
    let f = Expr::of_integers(call.symbol_or_x(1)?, cyclotomic::cyclotomic(call.positive(0)?));
    Ok(call.scalar(call.modulus.reduce(&f)))
}

fn is_kronecker(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.dense(1)?;
    let integers = call.blame(
        0,
        (!f.is_empty() && Vector::is_numeric(&f))
            .then(|| primitive(&f.scaled().0))
            .ok_or_else(|| call.wrong(0, "a non-zero polynomial over Q")),
    )?;
    Ok(cyclotomic::has_only_roots_of_unity(&Polys { variable: x.name(), ..ZX }, &integers, call.steps).into())
}

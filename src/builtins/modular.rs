//! The tools of modular methods: inverses, Chinese remainders, interpolation and reconstruction.

use super::entry::{Builtin, Call, F, K, Parameter, Takes, X, function};
use crate::algebra::error::Result;
use crate::algebra::euclid::classical;
use crate::algebra::euclid::crt::{Remainders, Xgcd};
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::evaluation::Interpolator;
use crate::algebra::poly::{Polys, integral};
use crate::algebra::ring::{Euclidean, Integers, Ring, zero_divisor};
use crate::algebra::steps::Steps;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::scalar::{Cleared, Expr};
use crate::syntax::Outcome;
use crate::value::Value;

const RESIDUE: Parameter = Takes::Function.named("a");
const MODULUS: Parameter = Takes::Function.named("m");

pub const TABLE: &[Builtin] = &[
    function("invmod", &[RESIDUE, MODULUS], invmod, "The inverse of `a` modulo an integer or a polynomial, as a plain value.", &[("invmod(3, 7)", "5"), ("invmod(x, x^2 - x - 1)", "x - 1")]).over_a_field(),
    function("crt", &[Takes::Function.named("residues"), Takes::Function.named("moduli")], crt, "The least solution of congruences between integers or polynomials. The moduli need only be compatible.", &[("crt([2, 1], [3, 5])", "11"), ("crt([1, x], [x - 1, x^2 + 1])", "x")]).over_a_field()
        .methods(&[("lagrange", "one sum over all the moduli, on a product tree: O(M(n) log n)"), ("garner", "one congruence after another: O(n^2)")]),
    function("interpolate", &[Takes::Element.named("xs"), Takes::Element.named("ys"), X], interpolate, "The polynomial of least degree through these points.", &[("interpolate([0, 1, 2], [1, 2, 5], x)", "x^2 + 1")]).over_a_field(),
    function("ratrecon", &[RESIDUE, MODULUS], ratrecon, "The fraction that is `a` modulo `m`, with both terms at most `sqrt(m/2)`.", &[("ratrecon(107438, 1000003)", "-41/121")]),
    function("mignotte", &[F, K], mignotte, "Mignotte's bound on the coefficients of a factor of degree `k`: the ceiling of `sqrt(deg f + 1)*2^k*height(f)`.", &[("mignotte(x^4 - 13x^3 + 2x^2 - x - 1, 2)", "117")]).without_modulus(),
];

fn integer_modulus<'a>(call: &'a Call) -> Outcome<&'a Int> {
    let m = call.expr(1)?.as_integer().ok_or_else(|| call.wrong(1, "an integer"));
    call.blame(
        1,
        m.and_then(|m| if *m > Int::ONE { Ok(m) } else { Err(error!(Math, "a modulus must be above 1, not {m}")) }),
    )
}

fn shown_inverse<R: Euclidean>(ring: &R, a: &R::E, m: &R::E, steps: Steps) -> Result<R::E> {
    let a = ring.rem(a, m);
    let [g, _, v] = classical::extended(ring, m, &a, steps);
    if ring.is_one(&g) { Ok(ring.rem(&v, m)) } else { Err(zero_divisor(ring.form(&a), ring.form(m), ring.form(&g))) }
}

fn invmod(call: &mut Call) -> Outcome<Value> {
    let (a, m, steps) = (call.expr(0)?, call.expr(1)?, call.steps);
    if m.as_rational().is_some() {
        let (modulus, m) = (Modulus::modulo(&integer_modulus(call)?.clone().into())?, integer_modulus(call)?);
        let a = modulus.reduce(a);
        return Ok(match a.as_integer() {
            Some(a) if steps.on() => shown_inverse(&Integers, a, m, steps)?.into(),
            _ => modulus.try_inv(&a)?,
        }
        .into());
    }
    let (modulus, shared): (_, Vec<_>) =
        (&call.modulus, m.symbols().into_iter().filter(|&x| a.depends_on(x)).collect());
    let x = if let [x] = shared[..] { x } else { call.variable_of(2, &[m])? };
    [a, m].iter().enumerate().try_for_each(|(index, f)| call.blame(index, f.require_polynomial_in(x)))?;
    let (a, m) = (modulus.reduce(a), modulus.reduce(m));
    ensure!(m.depends_on(x), Math, "the modulus is a constant here");
    Ok(call.scalar(with_polys!(modulus, x, [a = &*a.coefficients(x), m = &*m.coefficients(x)], |polys| {
        polys.expr(if steps.on() { shown_inverse(&polys, &a, &m, steps) } else { polys.inverse_mod(&a, &m) }?)
    })))
}

fn solve_congruences<R: Euclidean>(
    call: &Call,
    ring: &R,
    xgcd: Xgcd<R::E>,
    residues: Vec<R::E>,
    moduli: Vec<R::E>,
) -> Result<R::E> {
    ensure!(moduli.iter().all(|m| !ring.is_zero(m)), Math, "a modulus is zero");
    let (solver, system): (_, Vec<_>) = (
        Remainders { ring, xgcd },
        residues.into_iter().zip(moduli).map(|(r, m)| (ring.rem(&r, &m), ring.mul(&m, &ring.normaliser(&m)))).collect(),
    );
    if call.method == Some("garner") {
        solver.garner(&system, call.steps)
    } else {
        solver.lagrange(&system, call.steps)
    }
}

fn crt(call: &mut Call) -> Outcome<Value> {
    let integers = |index: usize| {
        call.list(index).ok()?.iter().map(|item| item.as_expr()?.as_integer().cloned()).collect::<Option<Vec<Int>>>()
    };
    ensure!(
        call.list(0)?.len() == call.list(1)?.len(),
        Type,
        "there are {} residues and {} moduli",
        call.list(0)?.len(),
        call.list(1)?.len()
    );
    if let Some(moduli) = integers(1) {
        let solve = |residues: Vec<Int>| {
            solve_congruences(call, &Integers, &|a, b| integer::xgcd(a, b).into(), residues, moduli.clone())
        };
        if let Some(residues) = integers(0) {
            return Ok(Expr::from(solve(residues)?).into());
        }
        // Polynomials modulo integers are joined coefficient by coefficient.
        let residues = Cleared::new(&call.exprs(0)?);
        ensure!(
            residues.ring().is_one(&residues.denominator),
            Type,
            "residues modulo integers must have integer coefficients"
        );
        let monomials: std::collections::BTreeSet<&[u32]> =
            residues.numerators.iter().flat_map(|f| f.terms().map(|term| term.0)).collect();
        let mut joined = residues.ring().zero();
        for monomial in monomials.into_iter().rev() {
            let column = residues
                .numerators
                .iter()
                .map(|f| f.terms().find(|term| term.0 == monomial).map_or(Int::ZERO, |term| term.1.clone()));
            residues.ring().push_unless_zero(&mut joined, monomial, solve(column.collect())?);
        }
        return Ok(residues.expr(joined).into());
    }
    let (residues, moduli) = (call.exprs(0)?, call.exprs(1)?);
    let x = call.variable_of(2, &moduli.iter().collect::<Vec<_>>())?;
    residues.iter().chain(&moduli).try_for_each(|f| f.require_polynomial_in(x))?;
    Ok(call.scalar(with_ring!(&call.modulus, residues.iter().chain(&moduli).all(|f| f.has_only(x)), |field| {
        let polys = Polys { base: field, variable: x.name() };
        let [residues, moduli] =
            [residues, moduli].map(|list| list.iter().map(|f| polys.import(&f.coefficients(x))).collect());
        polys.expr(solve_congruences(call, &polys, &|a, b| polys.xgcd(a, b), residues, moduli)?)
    })))
}

fn interpolate(call: &mut Call) -> Outcome<Value> {
    let (points, values, x, steps) = (call.vector(0)?, call.vector(1)?, call.symbol(2)?, call.steps);
    ensure!(points.len() == values.len(), Type, "there are {} points and {} values", points.len(), values.len());
    ensure!(
        points.exprs().iter().chain(&values.exprs()).all(|c| !c.depends_on(x)),
        Type,
        "the points and values must not hold {x:?}"
    );
    if points.is_empty() {
        return Ok(call.scalar(Expr::zero()));
    }
    Ok(call.scalar(with_ring!(&call.modulus, points.is_numeric() && values.is_numeric(), |field| {
        let (polys, points, values) =
            (Polys { base: field.clone(), variable: x.name() }, field.import(&points), field.import(&values));
        let interpolator = Interpolator::new(&polys, &points);
        title!(
            steps,
            "Lagrange's formula: the sum of value*weight*M/(x - point), with M = {}",
            polys.form(interpolator.vanishing())
        );
        for ((point, value), weight) in points.iter().zip(&values).zip(&interpolator.weights) {
            row!(
                steps,
                "point" = field.form(point),
                "value" = field.form(value),
                "weight 1/M'(point)" = field.form(weight)
            );
        }
        polys.expr(interpolator.through(&values))
    })))
}

fn ratrecon(call: &mut Call) -> Outcome<Value> {
    let (m, a) =
        (integer_modulus(call)?, call.blame(0, call.expr(0)?.as_integer().ok_or_else(|| call.wrong(0, "an integer")))?);
    let bound = integer::sqrt(&(m / 2));
    let fraction = if call.steps.on() {
        let [_, [r, _, v]] =
            classical::extended_until(&Integers, m, &integer::modulo(a, m), call.steps, |r| *r <= bound);
        remark!(
            call.steps,
            "The first remainder that is at most {} is the numerator, and its v the denominator.",
            &bound
        );
        (v.magnitude() <= bound.magnitude() && integer::gcd(&r, &v) == Int::ONE)
            .then(|| integer::Rational::from_coprime(r, v))
    } else {
        integer::rational_reconstruction(a, m, &bound, &bound)
    };
    Ok(Expr::from(fraction.ok_or_else(|| {
        error!(Math, "no fraction with both terms at most {} has this residue", Expr::from(bound.clone()))
    })?)
    .into())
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

//! The front for inverses, Chinese remainders, interpolation and rational reconstruction.

use super::Modulus;
use super::coefficients::Coefficients;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::classical;
use crate::algebra::euclid::crt::Remainders;
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::integer::{self, Int};
use crate::algebra::method::Request;
use crate::algebra::poly::{Polys, interpolation};
use crate::algebra::ring::{Euclidean, Integers, Ring, zero_divisor};
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Cleared, Expr, Symbol, Vector};
use std::collections::BTreeSet;

methods!(InterpolationMethod {
    Lagrange = "lagrange": "Lagrange's formula, term by term: O(n^2)",
    Newton = "newton": "divided differences: O(n^2)",
    Tree = "tree": "Lagrange's formula on a product tree: O(M(n) log n)",
});

methods!(CrtMethod {
    Lagrange = "lagrange": "one sum over all the moduli, on a product tree: O(M(n) log n)",
    Garner = "garner": "one congruence after another: O(n^2)",
});

fn shown_inverse<R: Euclidean>(ring: &R, a: &R::E, m: &R::E, steps: Steps) -> Result<R::E> {
    let a = ring.rem(a, m);
    let [g, _, v] = classical::extended(ring, m, &a, steps);
    if ring.is_one(&g) { Ok(ring.rem(&v, m)) } else { Err(zero_divisor(ring.form(&a), ring.form(m), ring.form(&g))) }
}

pub fn inverse_modulo_integer(a: &Expr, m: &Int, steps: Steps) -> Result<Expr> {
    let modulus = Modulus::modulo(&m.clone().into())?;
    let a = modulus.reduce(a);
    match a.as_integer() {
        Some(a) if steps.on() => shown_inverse(&Integers, a, m, steps).map(Expr::from),
        _ => modulus.try_inv(&a),
    }
}

pub fn inverse_modulo_polynomial(modulus: &Modulus, a: &Expr, m: &Expr, x: Symbol, steps: Steps) -> Result<Expr> {
    let (a, m) = (modulus.reduce(a), modulus.reduce(m));
    ensure!(m.depends_on(x), Math, "the modulus is a constant here");
    with_polys!(modulus, x, [a = &*a.coefficients(x), m = &*m.coefficients(x)], |polys| {
        let inverse = if steps.on() { shown_inverse(&polys, &a, &m, steps) } else { polys.inverse_mod(&a, &m) };
        Ok(polys.expr(inverse?))
    })
}

fn solve<R: Euclidean>(
    solver: Remainders<R>,
    residues: Vec<R::E>,
    moduli: &[R::E],
    request: Request<CrtMethod>,
) -> Result<R::E> {
    let ring = solver.ring;
    ensure!(moduli.iter().all(|m| !ring.is_zero(m)), Math, "a modulus is zero");
    let congruence = |(r, m): (R::E, &R::E)| (ring.rem(&r, m), ring.mul(m, &ring.normaliser(m)));
    let system: Vec<_> = residues.into_iter().zip(moduli).map(congruence).collect_vec();
    match request.named {
        None | Some(CrtMethod::Lagrange) => solver.lagrange(&system, request.steps),
        Some(CrtMethod::Garner) => solver.garner(&system, request.steps),
    }
}

pub fn of_integers(residues: Vec<Int>, moduli: &[Int], request: Request<CrtMethod>) -> Result<Int> {
    solve(Remainders { ring: &Integers, xgcd: &|a, b| integer::xgcd(a, b).into() }, residues, moduli, request)
}

/// Polynomials modulo integers are joined coefficient by coefficient.
pub fn of_coefficients(residues: &[Expr], moduli: &[Int], request: Request<CrtMethod>) -> Result<Expr> {
    let residues = Cleared::new(residues);
    let ring = residues.ring();
    ensure!(ring.is_one(&residues.denominator), Type, "residues modulo integers must have integer coefficients");
    let monomials: BTreeSet<&[u32]> = residues.numerators.iter().flat_map(|f| f.terms().map(|term| term.0)).collect();
    let mut joined = ring.zero();
    for monomial in monomials.into_iter().rev() {
        let terms = residues.numerators.iter().map(|f| f.terms().find(|term| term.0 == monomial));
        let column = terms.map(|term| term.map_or(Int::ZERO, |term| term.1.clone())).collect_vec();
        ring.push_unless_zero(&mut joined, monomial, of_integers(column, moduli, request)?);
    }
    Ok(residues.expr(joined))
}

pub fn of_polynomials(modulus: &Modulus, system: [&[Expr]; 2], x: Symbol, request: Request<CrtMethod>) -> Result<Expr> {
    system.iter().copied().flatten().try_for_each(|f| f.require_polynomial_in(x))?;
    with_ring!(modulus, system.iter().copied().flatten().all(|f| f.has_only(x)), |field| {
        let polys = Polys { base: field, variable: x.name() };
        let [residues, moduli]: [Vec<_>; 2] =
            system.map(|list| list.iter().map(|f| polys.import(&f.coefficients(x))).collect_vec());
        let solver = Remainders { ring: &polys, xgcd: &|a, b| polys.xgcd(a, b) };
        Ok(polys.expr(solve(solver, residues, &moduli, request)?))
    })
}

pub fn interpolate(
    modulus: &Modulus,
    [points, values]: [&Vector; 2],
    x: Symbol,
    request: Request<InterpolationMethod>,
) -> Expr {
    if points.is_empty() {
        return Expr::zero();
    }
    with_ring!(modulus, points.is_numeric() && values.is_numeric(), |field| {
        let method = match request.chosen() {
            Some(InterpolationMethod::Lagrange) => interpolation::lagrange,
            Some(InterpolationMethod::Newton) => interpolation::newton,
            Some(InterpolationMethod::Tree) | None => interpolation::on_a_tree,
        };
        let polys = Polys { base: field.clone(), variable: x.name() };
        polys.expr(method(&polys, &field.import(points), &field.import(values), request.steps))
    })
}

/// The fraction that is `a` modulo `m`, with degrees at most `k` above and less than `deg m - k` below.
pub fn polynomial_fraction(modulus: &Modulus, [a, m]: [&Vector; 2], x: Symbol, k: usize, steps: Steps) -> Result<Expr> {
    let [top, bottom, shared] = with_polys!(modulus, x, [a = a, m = m], |polys| {
        let a = polys.rem(&a, &m);
        let [r, v] = if steps.on() {
            let [_, [r, _, v]] = classical::extended_until(&polys, &m, &a, steps, |r| r.len() <= k + 1);
            [r, v]
        } else {
            Run::fastest(&polys).first_below(&m, &a, k + 1)
        };
        let shared = polys.gcd(&r, &v);
        [r, v, shared].map(|part| polys.expr(part))
    });
    remark!(steps, "The first remainder of degree at most {} is r = {}, with v = {}.", k, &top, &bottom);
    ensure!(
        !shared.depends_on(x),
        Math,
        "there is no such fraction: the terms of the only candidate share the factor {shared}"
    );
    Ok(modulus.div(&top, &bottom))
}

/// Both its terms are at most `sqrt(m/2)`.
pub fn fraction_with_residue(a: &Int, m: &Int, steps: Steps) -> Result<Expr> {
    let bound = integer::sqrt(&(m / 2));
    let fraction = if steps.on() {
        let [_, [r, _, v]] = classical::extended_until(&Integers, m, &integer::modulo(a, m), steps, |r| *r <= bound);
        remark!(steps, "The first remainder that is at most {} is the numerator, and its v the denominator.", &bound);
        (v.magnitude() <= bound.magnitude() && integer::gcd(&r, &v) == Int::ONE)
            .then(|| integer::Rational::from_coprime(r, v))
    } else {
        integer::rational_reconstruction(a, m, &bound, &bound)
    };
    let missing = || error!(Math, "no fraction with both terms at most {} has this residue", Expr::from(bound.clone()));
    fraction.map(Expr::from).ok_or_else(missing)
}

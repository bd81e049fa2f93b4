//! Resultants and their relatives.

use super::entry::{A, B, Builtin, Call, F, K, MAYBE_X, function};
use crate::algebra::error::{Kind, catch};
use crate::algebra::euclid::half_gcd::Run;
use crate::algebra::euclid::{Gcd, modular_resultant, pseudo, resultant as over_field, sylvester};
use crate::algebra::integer::Rational;
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::{Integers, Rationals, Ring};
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::ops::resultant::{Problem, resultant as fastest};
use crate::symbolic::scalar::{Expr, Symbol};
use crate::syntax::Outcome;
use crate::value::Value;

pub const TABLE: &[Builtin] = &[
    function(
        "sylvester",
        &[A, B, MAYBE_X],
        sylvester,
        "The Sylvester matrix, with the rows of `a` first.",
        &[("sylvester(x + 3, 2x^2 - x + 1)", "matrix([[1, 3, 0], [0, 1, 3], [2, -1, 1]])")],
    ),
    function(
        "resultant",
        &[A, B, MAYBE_X],
        resultant,
        "The determinant of the Sylvester matrix, sign included; 0 if either polynomial is 0.",
        &[("resultant(x + 4, x^3)", "-64"), ("resultant(x^2 + y^2 - 1, x - y, y)", "2*x^2 - 1")],
    )
    .aliases(&["res"])
    .offering_steps()
    .methods(&[
        ("euclid", "each division contributes a factor: O(n^2)"),
        ("sylvester", "the determinant itself: O(n^3)"),
        ("subresultant", "the last subresultant, without fractions: O(n^2)"),
        ("modular", "modulo small primes, up to Hadamard's bound"),
        ("interpolation", "from its values at enough points of each parameter"),
        ("halfgcd", "from the quotients of the half-gcd: O(M(n) log n)"),
    ]),
    function(
        "xresultant",
        &[A, B, MAYBE_X],
        xresultant,
        "`[r, u, v]` with `u*a + v*b = r`, the resultant, and no division.",
        &[("xresultant(x^2 + 1, x - 2)", "[5, 1, -x - 2]")],
    )
    .over_a_field(),
    function(
        "subresultant",
        &[A, B, K, MAYBE_X],
        subresultant,
        "The k-th subresultant, as the minors of the Sylvester matrix define it.",
        &[("subresultant(x^3 + 1, 2x^2 + 1, 1)", "-2*x + 4")],
    )
    .over_a_field(),
    function(
        "discriminant",
        &[F, MAYBE_X],
        discriminant,
        "`(-1)^(n(n-1)/2)*resultant(f, f')/lc(f)`.",
        &[("discriminant(x^3 + p*x + q, x)", "-4*p^3 - 27*q^2")],
    )
    .aliases(&["disc"]),
];

fn sylvester(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.dense(2)?;
    ensure!(!a.is_empty() && !b.is_empty(), Math, "the zero polynomial has no Sylvester matrix");
    Ok(with_polys!(&call.modulus, x, [a = &*a, b = &*b], |polys| Value::matrix(
        &polys.base,
        sylvester::matrix(&polys, &a, &b),
        &call.modulus
    )))
}

/// Runs `work` under the modulus of the call. If that meets a zero divisor, the lifts are used instead: a determinant
/// commutes with reduction.
pub fn lifting_past_zero_divisors<T>(call: &Call, work: impl Fn(&Modulus) -> T) -> Outcome<T> {
    match catch(|| work(&call.modulus)) {
        Err(error) if error.kind == Kind::Math && !call.modulus.is_plain() => {
            remark!(
                call.steps,
                "A zero divisor stops this, so the work is done without the modulus and reduced at the end."
            );
            Ok(work(&Modulus::PLAIN))
        }
        outcome => Ok(outcome?),
    }
}

/// The two methods that work on the numerators, over Z or Q, whatever the modulus.
fn from_images(call: &Call, a: &Expr, b: &Expr, x: Symbol, method: &str) -> Expr {
    let (problem, steps) = (Problem::new(a, b, x), call.steps);
    let ring = Sparses::new(Rationals, problem.a.arity);
    let result = if method == "interpolation" {
        if ring.arity == 1 {
            remark!(steps, "There is no parameter to interpolate in: one value is the resultant.");
        }
        let result = over_field::by_interpolation(
            &ring,
            &ring.image(&problem.a),
            &ring.image(&problem.b),
            &if steps.on() { problem.names() } else { Vec::new() },
            steps,
        )
        .expect("Q has enough points");
        result.with_coefficients(Rational::common_denominator(&result.coefficients).0)
    } else if ring.arity == 1 {
        let integers = Sparses::new(Integers, 1);
        integers.constant(modular_resultant::over_integers(
            &Polys { variable: x.name(), ..ZX },
            &integers.dense(&problem.a, 0),
            &integers.dense(&problem.b, 0),
            steps,
        ))
    } else {
        remark!(
            steps,
            "The resultant is interpolated modulo word-sized primes, up to Goldstein and Graham's bound on its coefficients."
        );
        modular_resultant::with_parameters(&problem.a, &problem.b)
    };
    problem.finish(&result)
}

fn by_method(call: &Call, a: &Expr, b: &Expr, x: Symbol, method: Option<&str>) -> Outcome<Expr> {
    let steps = call.steps;
    let Some(method) = method.filter(|_| !a.is_zero() && !b.is_zero()) else {
        return Ok(fastest(&call.modulus, a, b, x));
    };
    if matches!(method, "modular" | "interpolation") {
        return Ok(call.modulus.reduce(&from_images(call, a, b, x, method)));
    }
    let result = lifting_past_zero_divisors(call, |modulus| {
        with_polys!(modulus, x, [a = &*a.coefficients(x), b = &*b.coefficients(x)], |polys| polys.base.expr(
            &match method {
                "euclid" => over_field::by_euclid(&polys, &a, &b, steps),
                "halfgcd" => over_field::by_half_gcd(Run::recursive(&polys, steps), &a, &b),
                "subresultant" if a.len().min(b.len()) > 1 => polys.lc(&pseudo::subresultant(&polys, &a, &b, 0, steps)),
                "subresultant" => polys
                    .base
                    .mul(&polys.base.pow(&polys.lc(&a), degree(&b)), &polys.base.pow(&polys.lc(&b), degree(&a))),
                _ if steps.on() => {
                    title!(steps, "The determinant of the Sylvester matrix");
                    Echelon::new(&polys.base, &sylvester::matrix(&polys, &a, &b), steps).determinant(&polys.base)
                }
                _ => polys.base.determinant(&sylvester::matrix(&polys, &a, &b)),
            }
        ))
    })?;
    Ok(call.modulus.reduce(&result))
}

fn resultant(call: &mut Call) -> Outcome<Value> {
    let ([a, b], x) = call.polynomials(2)?;
    Ok(call.scalar(by_method(call, a, b, x, call.chosen_method())?))
}

fn xresultant(call: &mut Call) -> Outcome<Value> {
    let (([a, b], x), steps) = (call.dense(2)?, call.steps);
    ensure!(
        a.len().max(b.len()) > 1 || a.is_empty() || b.is_empty(),
        Math,
        "the resultant of two constants is 1, which is no combination of them without division"
    );
    let parts = lifting_past_zero_divisors(call, |modulus| {
        with_polys!(modulus, x, [a = &*a, b = &*b], |polys| {
            let constant =
                |c: &Vec<_>, other: &[_]| [polys.pow(c, degree(other)), polys.pow(c, degree(other) - 1), Vec::new()];
            let parts = match (a.len(), b.len()) {
                (0, _) | (_, 0) => None,
                (1, _) => Some(constant(&a, &b)),
                (_, 1) => {
                    let [r, v, u] = constant(&b, &a);
                    Some([r, u, v])
                }
                _ => (!steps.on())
                    .then(|| polys.base.poly_cofactors(&a, &b))
                    .flatten()
                    .or_else(|| pseudo::cofactors(&polys, &a, &b, steps)),
            };
            parts.unwrap_or_default().map(|part| polys.expr(part))
        })
    })?;
    Ok(call.scalars(parts.map(|part| call.modulus.reduce(&part))))
}

fn subresultant(call: &mut Call) -> Outcome<Value> {
    let (([a, b], x), k) = (call.dense(3)?, call.count(2)?);
    if a.is_empty() || b.is_empty() {
        return Ok(call.scalar(Expr::zero()));
    }
    let count = a.len().min(b.len()) - usize::from(a.len() == b.len());
    if count == 0 && k == 0 {
        return Ok(call.scalar(Expr::one()));
    }
    if k >= count {
        return call.blame(
            2,
            Err(error!(
                Math,
                "for degrees {} and {} the last subresultant has k = {}",
                a.len() - 1,
                b.len() - 1,
                count.max(1) - 1
            )),
        );
    }
    let compute = |modulus: &Modulus| {
        with_polys!(modulus, x, [a = &*a, b = &*b], |polys| polys
            .expr(pseudo::subresultant(&polys, &a, &b, k, call.steps)))
    };
    // With zero divisors, exact quotients of polynomials in the parameters may go unnoticed.
    let is_safe = a.is_numeric() && b.is_numeric() || call.modulus.is_field();
    let result = if is_safe { lifting_past_zero_divisors(call, compute)? } else { compute(&Modulus::PLAIN) };
    Ok(call.scalar(call.modulus.reduce(&result)))
}

fn discriminant(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(1)?;
    let n = f.degree(x).filter(|&n| n > 0).ok_or_else(|| error!(Math, "a constant has no discriminant"))?;
    let (modulus, lc, method) = (&call.modulus, f.leading_coefficient(x), call.steps.on().then_some("subresultant"));
    let derivative = modulus.reduce(&f.derivative(x));
    let quotient = match (modulus.try_inv(&lc), derivative.degree(x)) {
        // In characteristic p the derivative may lose degree, which the Sylvester matrix of the definition keeps.
        (Ok(inverse), degree) => modulus.product([
            by_method(call, f, &derivative, x, method)?,
            modulus.pow(&lc, n - 1 - degree.unwrap_or(0)),
            inverse,
        ]),
        _ => modulus.reduce(&(f.resultant(&f.derivative(x), x) / &lc)),
    };
    remark!(call.steps, "The resultant of f and f' is divided by {}.", &modulus.negated_if(n % 4 >= 2, lc));
    Ok(call.scalar(modulus.negated_if(n % 4 >= 2, quotient)))
}

//! Products by a chosen method, and evaluation.

use super::entry::{A, B, Builtin, Call, F, Takes, function};
use super::matrices;
use crate::algebra::integer::{self, Int};
use crate::algebra::poly::Polys;
use crate::algebra::poly::textbook_product::root_of_unity;
use crate::algebra::ring::{Ring, Word, multimodular};
use crate::algebra::steps::Steps;
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use crate::syntax::Outcome;
use crate::syntax::ast::Operator;
use crate::value::Value;
use crate::value::arithmetic;
use crate::value::substitution;
use num_traits::ToPrimitive;

pub const TABLE: &[Builtin] = &[
    function(
        "mul",
        &[A, B],
        mul,
        "`a*b`, for polynomials, integers (by their decimal digits) and matrices.",
        &[("mul(x + 1, x - 2, method = karatsuba)", "x^2 - x - 2")],
    )
    .methods(&[
        ("schoolbook", "every term by every term: O(n^2), or O(n^3) for matrices"),
        ("karatsuba", "three products of half the length: O(n^1.59)"),
        ("fft", "evaluation at roots of unity modulo primes: O(n log n)"),
        ("strassen", "for matrices, seven products of half the size: O(n^2.81)"),
    ]),
    function(
        "dft",
        &[Takes::Element.named("list"), Takes::Element.named("w")],
        dft,
        "The values at `1, w, w^2, ...` of the polynomial with these coefficients.",
        &[("dft([1, 2, 3, 4], 4) mod 17", "[10, 7, 15, 6] mod 17")],
    ),
    function("horner", &[F, A], horner, "`f(a)`, by Horner's scheme.", &[("horner(2x^3 - 6x^2 + 2x - 1, 3)", "5")]),
    function(
        "evaluate",
        &[F, Takes::Element.named("xs")],
        evaluate,
        "The values at many points, by a remainder tree when that is faster.",
        &[("evaluate(x^3 - x, [0, 2, 1/2])", "[0, 6, -3/8]")],
    ),
];

/// Over Z, by transforms modulo enough primes that have a root of unity of order `n`.
fn fft_over_integers(x: Symbol, a: &[Int], b: &[Int], n: usize, steps: Steps) -> Vec<Int> {
    let [left, right] = [a, b].map(|a| a.iter().map(Int::magnitude).max().cloned().unwrap_or_default());
    let bound = Int::from(left * right * a.len().min(b.len()));
    remark!(
        steps,
        "No coefficient of the product is above {} in magnitude, so residues modulo more than twice that determine it.",
        &bound
    );
    let first = (&bound * 2u8).to_u64().filter(|&least| least < 1 << 48).unwrap_or(1 << 48) / n as u64 + 1;
    let (mut primes, mut found, mut product_of_primes) =
        ((first..).map(|k| k * n as u64 + 1).filter(|&p| integer::is_prime_word(p)), Vec::new(), Int::ONE);
    while (product_of_primes <= &bound * 2 || found.is_empty())
        && let Some(p) = primes.next()
    {
        let polys = Polys { base: Word::new(p), variable: x.name() };
        let w = root_of_unity(&polys.base, n).expect("n divides p - 1");
        found.push((p, polys.product_by_dft(&polys.image(a), &polys.image(b), &w, n, steps)));
        product_of_primes *= p;
    }
    multimodular::combine(&found).0
}

fn by_fft(modulus: &Modulus, x: Symbol, a: &Vector, b: &Vector, steps: Steps) -> Expr {
    let n = (a.len() + b.len()).saturating_sub(1).next_power_of_two().max(2);
    if !a.is_numeric() || !b.is_numeric() {
        // The transform is linear, so it serves each monomial in the other atoms apart.
        let split = |a: &Vector| {
            Expr::polynomial(x, a.clone()).terms().into_iter().fold(Vec::<(Expr, Expr)>::new(), |mut parts, term| {
                let monomial = term.leading_coefficient(x).primitive();
                match parts.iter_mut().find(|(other, _)| *other == monomial) {
                    Some((_, part)) => *part = &*part + term / monomial,
                    None => parts.push((monomial.clone(), term / monomial)),
                }
                parts
            })
        };
        let (left, right) = (split(a), split(b));
        let product = |(m, a): &(Expr, Expr), (n, b): &(Expr, Expr)| {
            m * n * by_fft(modulus.base(), x, &a.coefficients(x), &b.coefficients(x), steps)
        };
        return modulus.sum(left.iter().flat_map(|a| right.iter().map(move |b| product(a, b))));
    }
    if let Some(word) = modulus.word()
        && let Some(w) = root_of_unity(word, n)
    {
        let polys = Polys { base: word.clone(), variable: x.name() };
        return polys.expr(polys.product_by_dft(&polys.import(a), &polys.import(b), &w, n, steps));
    }
    let ((a, a_below), (b, b_below)) = (a.scaled(), b.scaled());
    modulus.reduce(&Expr::polynomial(
        x,
        Vector::in_lowest_terms(fft_over_integers(x, &a, &b, n, steps), a_below * b_below),
    ))
}

fn by_method(call: &Call, method: &str, x: Symbol, a: &Vector, b: &Vector) -> Outcome<Expr> {
    Ok(match method {
        "strassen" => return Err(call.inapplicable("polynomials").into()),
        "fft" => by_fft(&call.modulus, x, a, b, call.steps),
        _ => with_polys!(&call.modulus, x, [a = a, b = b], |polys| polys.expr(match method {
            "schoolbook" => polys.product_by_rows(&a, &b, call.steps),
            _ => polys.karatsuba(&a, &b, if call.steps.on() { 2 } else { 16 }, call.steps),
        })),
    })
}

fn mul(call: &mut Call) -> Outcome<Value> {
    let is_matrix = |index: usize| {
        matches!(call.value(index), Value::Matrix(_))
            || call.value(index).as_list().is_some_and(|rows| rows.first().is_some_and(|row| row.as_list().is_some()))
    };
    if is_matrix(0) && is_matrix(1) {
        return matrices::mul(call);
    }
    let Some(method) = call.chosen_method().filter(|_| {
        call.method.is_some() || call.values_from(0).all(|value| value.as_expr().is_some_and(Expr::is_polynomial))
    }) else {
        return Ok(arithmetic::operate(Operator::Multiply, call.value(0), call.value(1), &call.modulus)?);
    };
    if let Some([a, b]) = call.integers() {
        let digits = |n: &Int| {
            Vector::integers(
                integer::to_decimal(n.magnitude())
                    .bytes()
                    .rev()
                    .map(|digit| Int::from_biguint(n.sign(), (digit - b'0').into()))
                    .collect(),
            )
        };
        let x = Symbol::new("x");
        remark!(call.steps, "The digits are the coefficients of polynomials, whose product is then taken at x = 10.");
        return Ok(by_method(call, method, x, &digits(a), &digits(b))?.subs(x, &10.into()).into());
    }
    let (a, b) = (call.expr(0)?, call.expr(1)?);
    let x = super::gcd::main_variable(&call.modulus, &[a, b]);
    [a, b].iter().enumerate().try_for_each(|(index, f)| call.blame(index, f.require_polynomial_in(x)))?;
    Ok(call.scalar(by_method(call, method, x, &a.coefficients(x), &b.coefficients(x))?))
}

fn dft(call: &mut Call) -> Outcome<Value> {
    let (list, w) = (call.vector(0)?, Vector::General(vec![call.expr(1)?.clone()]));
    Ok(with_ring!(&call.modulus, list.is_numeric() && w.is_numeric(), |field| {
        call.element_list(
            &field,
            &Polys::new(field.clone()).dft(&field.import(&list), &field.import(&w)[0], call.steps),
        )
    }))
}

fn horner(call: &mut Call) -> Outcome<Value> {
    let ([f], x) = call.polynomials(2)?;
    let Some(a) = call.value(1).as_expr() else {
        return Ok(substitution::substitute(call.value(0), &[(x, call.value(1).clone())], &call.modulus)?);
    };
    title!(call.steps, "Horner's scheme for {} at {}", f, a);
    Ok(call.scalar(with_polys!(
        &call.modulus,
        x,
        [f = &*f.coefficients(x), a = &Vector::General(vec![a.clone()])],
        |polys| polys.base.expr(&polys.horner(&f, &polys.lc(&a), call.steps))
    )))
}

fn evaluate(call: &mut Call) -> Outcome<Value> {
    let (([f], x), points) = (call.dense(2)?, call.vector(1)?);
    Ok(with_ring!(&call.modulus, f.is_numeric() && points.is_numeric(), |field| {
        let polys = Polys { base: field.clone(), variable: x.name() };
        call.element_list(&field, &polys.evaluate_many(&polys.import(&f), &field.import(&points)))
    }))
}

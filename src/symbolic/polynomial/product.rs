//! The front for products by a chosen method.

use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::{self, Int, Rational};
use crate::algebra::method::Request;
use crate::algebra::poly::Polys;
use crate::algebra::poly::textbook_product::{LONGEST_SHOWN_TRANSFORM, fft_over_integers, root_of_unity};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol, Vector};

methods!(Method {
    Schoolbook = "schoolbook": "every term by every term: O(n^2), or O(n^3) for matrices",
    Karatsuba = "karatsuba": "three products of half the length: O(n^1.59)",
    Fft = "fft": "evaluation at roots of unity, modulo primes or in a short working complex: O(n log n)",
    Strassen = "strassen": "for matrices, seven products of half the size: O(n^2.81)",
});

fn by_fft(modulus: &Modulus, x: Symbol, a: &Vector, b: &Vector, steps: Steps) -> Expr {
    let n = (a.len() + b.len()).saturating_sub(1).next_power_of_two().max(2);
    if steps.on() && modulus.is_plain() && n <= LONGEST_SHOWN_TRANSFORM {
        let polys = Polys { base: Modulus::PLAIN, variable: x.name() };
        let w = Expr::root_of_unity(&Rational::ratio(2, n as i64));
        return polys.expr(polys.product_by_dft(&polys.import(a), &polys.import(b), &w, n, steps));
    }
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
        Vector::in_lowest_terms(fft_over_integers(x.name(), &a, &b, n, steps), a_below * b_below),
    ))
}

pub fn of_polynomials(modulus: &Modulus, [a, b]: [&Vector; 2], x: Symbol, request: Request<Method>) -> Result<Expr> {
    let steps = request.steps;
    Ok(match request.named {
        None | Some(Method::Schoolbook) => {
            with_polys!(modulus, x, [a = a, b = b], |polys| polys.expr(polys.product_by_rows(&a, &b, steps)))
        }
        Some(Method::Karatsuba) => {
            let cutoff = if steps.on() { 2 } else { 16 };
            with_polys!(modulus, x, [a = a, b = b], |polys| polys.expr(polys.karatsuba(&a, &b, cutoff, steps)))
        }
        Some(Method::Fft) => by_fft(modulus, x, a, b, steps),
        Some(Method::Strassen) => return Err(request.inapplicable("polynomials")),
    })
}

pub fn of_integers(a: &Int, b: &Int, request: Request<Method>) -> Result<Expr> {
    let digits = |n: &Int| {
        let signed = |digit: u8| Int::from_biguint(n.sign(), (digit - b'0').into());
        Vector::integers(integer::to_decimal(n.magnitude()).bytes().rev().map(signed).collect_vec())
    };
    let x = Symbol::new("x");
    remark!(request.steps, "The digits are the coefficients of polynomials, whose product is then taken at x = 10.");
    Ok(of_polynomials(&Modulus::PLAIN, [&digits(a), &digits(b)], x, request)?.subs(x, &10.into()))
}

/// The size from which a product of matrices is split by Strassen's method; `None` leaves that to the ring.
pub fn strassen_cutoff(rows: usize, request: Request<Method>) -> Result<Option<usize>> {
    match request.chosen() {
        None => Ok(None),
        Some(Method::Schoolbook) => {
            remark!(
                request.steps,
                "Each entry is the sum of the products along a row of the first matrix and a column of the second."
            );
            Ok(Some(usize::MAX))
        }
        Some(Method::Strassen) => Ok(Some(if request.steps.on() { 2 } else { (rows / 8).max(2) })),
        Some(Method::Karatsuba | Method::Fft) => Err(request.inapplicable("matrices")),
    }
}

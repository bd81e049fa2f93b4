//! The front for division with remainder. Divisors are not zero.

use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::integer::textbook_division::{long_division, newton_division};
use crate::algebra::method::Request;
use crate::algebra::poly::degree;
use crate::algebra::ring::{Euclidean, Integers, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol, Vector};

methods!(Method {
    Long = "long": "one term of the quotient at a time: O(n^2)",
    Newton = "newton": "the reversed divisor is inverted by Newton's iteration: O(M(n))",
});

pub fn of_integers(a: &Int, b: &Int, request: Request<Method>) -> [Int; 2] {
    let (q, r) = match request.chosen() {
        Some(Method::Long) => long_division(a, b, request.steps),
        Some(Method::Newton) => newton_division(a, b, request.steps),
        None => Integers.div_rem(a, b),
    };
    let multiple = || Form::Product(vec![(&q).into(), b.into()]);
    remark!(request.steps, "So {}.", Form::from(a).equals(Form::Sum(vec![multiple(), (&r).into()])));
    [q, r]
}

pub fn of_polynomials(modulus: &Modulus, [a, b]: [&Expr; 2], x: Symbol, request: Request<Method>) -> [Expr; 2] {
    let steps = request.steps;
    with_polys!(modulus, x, [a = &*a.coefficients(x), b = &*b.coefficients(x)], |polys| {
        let (q, r) = match request.chosen() {
            Some(Method::Long) => {
                title!(steps, "Long division in {}", polys.name());
                polys.long_division(a, &b, steps)
            }
            Some(Method::Newton) => {
                title!(steps, "Division through reversed series in {}", polys.name());
                polys.newton_division(&a, &b, steps)
            }
            None => polys.div_rem(&a, &b),
        };
        [polys.expr(q), polys.expr(r)]
    })
}

pub fn remainder(modulus: &Modulus, [a, b]: [&Expr; 2], x: Symbol, request: Request<Method>) -> Result<Expr> {
    // The quotient of a sparse dividend would be huge; powers modulo the divisor avoid it.
    let is_sparse = a.degree(x) > Some(1 << 20) && a.size() < 1000;
    if is_sparse && request.chosen().is_none() && modulus.relation().is_none() && b.atoms() == [x] {
        return Ok(Modulus::modulo(b)?.join(modulus)?.reduce(a));
    }
    let [_, r] = of_polynomials(modulus, [a, b], x, request);
    Ok(r)
}

/// The quotient is only computed if it is wanted.
pub fn pseudo(modulus: &Modulus, [a, b]: [&Vector; 2], x: Symbol, wants_quotient: bool, steps: Steps) -> [Expr; 2] {
    with_polys!(modulus, x, [a = a, b = b], |polys| {
        let rounds = (a.len() + 1).saturating_sub(b.len());
        let (q, r) = if steps.on() && !b.is_empty() && polys.base.try_inv(&b[degree(&b)]).is_ok() {
            let factor = polys.base.form(&polys.lc(&b)).power(rounds);
            title!(steps, "Pseudo-division: the dividend is first multiplied by {}", factor);
            polys.long_division(polys.scale(&a, &polys.base.pow(&polys.lc(&b), rounds)), &b, steps)
        } else {
            polys.pseudo_division(&a, &b, wants_quotient)
        };
        [polys.expr(q), polys.expr(r)]
    })
}

//! The front for inverses of series, rational approximants, and equations guessed from terms.

use super::series::Series;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::method::Request;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::series::{guess, hermite_pade, pade};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::tower;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, Vector};

methods!(InverseMethod {
    Ascending = "ascending": "division by ascending powers: O(n^2)",
    Newton = "newton": "Newton's iteration, which doubles the precision: O(M(n))",
});

methods!(PadeMethod {
    Euclid = "euclid": "extended Euclid, stopped half-way: O(n^2)",
    HalfGcd = "halfgcd": "the same row of the table by the half-gcd: O(M(n) log n)",
});

methods!(HermitePadeMethod {
    Linear = "linear": "one linear system in all the coefficients: O(n^3)",
    Basis = "basis": "an order basis, by halves of the order: O(k^3 M(n) log n)",
});

pub fn inverse(modulus: &Modulus, series: &Series, request: Request<InverseMethod>) -> Result<Series> {
    let Some(method) = request.chosen().filter(|_| series.hidden_logarithms == 0 && !series.has_logarithms()) else {
        request.runs_instead("the division of series with logarithms");
        return Series::with_true_order([series], &|[truncated]| truncated.inverse(modulus));
    };
    series.require_leading_term()?;
    let n = series.precision();
    let steps = request.steps;
    Ok(series.with_inverse_terms(with_polys!(modulus, series.place.x, [b = &*series.terms], |polys| {
        polys.base.export(match method {
            InverseMethod::Ascending => {
                title!(steps, "Division by ascending powers for the inverse of P = {}", polys.series_form(&b, n));
                polys.ascending_division(&polys.one(), &b, n, steps).0
            }
            InverseMethod::Newton => {
                title!(steps, "Newton's iteration for the inverse of P = {}", polys.series_form(&b, n));
                polys.newton_inverse(&b, n, 1, steps)
            }
        })
    })))
}

/// The coefficients in one tower, where they need one.
fn lifted(modulus: &Modulus, series: Vec<Vector>, steps: Steps) -> Vec<Vector> {
    if !modulus.is_plain() || series.iter().all(Vector::is_numeric) {
        return series;
    }
    let all: Vec<Expr> = series.iter().flat_map(Vector::exprs).collect_vec();
    let Some(images) = tower::lifted(&all.iter().collect_vec(), !steps.on()) else { return series };
    let mut images = images.into_iter();
    series.iter().map(|terms| Vector::General(images.by_ref().take(terms.len()).collect_vec())).collect_vec()
}

pub fn pade(
    modulus: &Modulus,
    terms: Vector,
    x: Symbol,
    degrees: [usize; 2],
    request: Request<PadeMethod>,
) -> Result<Expr> {
    let method = match request.chosen() {
        Some(PadeMethod::Euclid) => pade::Method::Euclid,
        Some(PadeMethod::HalfGcd) => pade::Method::HalfGcd,
        None => pade::Method::Fastest,
    };
    let terms = lifted(modulus, vec![terms], request.steps);
    let [top, bottom] = with_polys!(modulus, x, [f = &terms[0]], |polys| {
        let [top, bottom] = pade::pade(&polys, &f, degrees, method, request.steps)?;
        let unit = polys.base.inv(&polys.lc(&bottom));
        [top, bottom].map(|part| polys.expr(polys.scale(&part, &unit)))
    });
    Ok(modulus.quotient_of_coprime(&top.restored(), &bottom.restored()))
}

pub fn hermite_pade(
    modulus: &Modulus,
    series: Vec<Vector>,
    x: Symbol,
    degrees: &[usize],
    request: Request<HermitePadeMethod>,
) -> Vec<Expr> {
    let order = degrees.iter().sum::<usize>() + degrees.len() - 1;
    let series = lifted(modulus, series, request.steps);
    let fastest =
        if modulus.integer_modulus().is_none() { HermitePadeMethod::Linear } else { HermitePadeMethod::Basis };
    let approximants = with_ring!(modulus, series.iter().all(Vector::is_numeric), |field| {
        let polys = Polys { base: field.clone(), variable: x.name() };
        let series: Vec<_> = series.iter().map(|f| polys.import(f)).collect_vec();
        polys.exprs(match request.chosen().unwrap_or(fastest) {
            HermitePadeMethod::Linear => {
                hermite_pade::by_linear_algebra(&polys, &series, degrees, order, |a| field.reduced(a), request.steps)
            }
            HermitePadeMethod::Basis => hermite_pade::by_order_basis(&polys, &series, degrees, order, request.steps),
        })
    });
    approximants.iter().map(Expr::restored).collect_vec()
}

/// A polynomial or linear differential equation in `y` of the series in `x` with these terms.
pub fn guessed_equation(
    modulus: &Modulus,
    terms: &Vector,
    [x, y]: [Symbol; 2],
    is_differential: bool,
    steps: Steps,
) -> Result<Expr> {
    let count = terms.len();
    let unknown = |i: usize| if is_differential { y.primed(i).expr() } else { y.expr().pow(i as i64) };
    let equation = with_polys!(modulus, x, [f = terms], |polys| {
        let member = |i: usize| match is_differential {
            true => ((0..i).fold(f.clone(), |g, _| polys.derivative(&g)), count.saturating_sub(i)),
            false => ((0..i).fold(polys.one(), |power, _| polys.mul_low(&power, &f, count)), count),
        };
        let coefficients = guess::relation(&polys, count, 1, member, |a| polys.base.reduced(a), steps)?;
        modulus.sum(coefficients.into_iter().enumerate().map(|(i, p)| polys.expr(p) * unknown(i)))
    });
    Ok(if modulus.is_plain() {
        equation.numerator() / Expr::from(equation.numerator().signed_content().abs())
    } else {
        equation
    })
}

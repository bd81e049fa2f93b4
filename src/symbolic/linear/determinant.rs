//! The determinant of a matrix of scalars, by a named method.

use crate::algebra::budget::{Checked, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Int};
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::matrix::minors::leading_minors;
use crate::algebra::matrix::{Matrix, fraction_free, integral};
use crate::algebra::method::Request;
use crate::algebra::poly::{Polys, interpolation};
use crate::algebra::ring::{Integers, Rationals, Ring, Word};
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::scalar::{Expr, Symbol, sorted};

methods!(Method {
    Gauss = "gauss": "elimination with fractions: O(n^3)",
    Bareiss = "bareiss": "elimination with exact divisions: O(n^3)",
    Cofactors = "cofactors": "expansion along the rows, each minor once: O(n*2^n)",
    Modular = "modular": "modulo primes up to Hadamard's bound, for numbers: O(n^3) for each",
    Interpolation = "interpolation": "from values at points, for polynomials: O(n^3) for each",
});

/// With symbols, and no method named, a working avoids fractions: up to this size by cofactors.
const LARGEST_EXPANDED: usize = 4;
/// A working whose bound has fewer bits uses primes that can be followed by hand.
const MOST_BITS_BY_HAND: u64 = 64;

fn by_cofactors(ring: &Modulus, a: &Matrix<Expr>, steps: Steps) -> Expr {
    Limit::Matrix.admit(2usize.saturating_pow(a.rows as u32));
    title!(steps, "Expansion by cofactors: each minor of the first k rows is expanded along row k");
    let rows: Vec<Vec<Expr>> = (0..a.rows).map(|i| a.row(i).to_vec()).collect_vec();
    let add_product = |total: &Expr, is_negative: bool, entry: &Expr, minor: &Expr| {
        ring.add(total, &ring.negated_if(is_negative, ring.mul(entry, minor)))
    };
    let mut minors = leading_minors(&rows, [Expr::zero(), Expr::one()], &add_product);
    for size in (2..=a.rows).take_while(|_| steps.records()) {
        for set in (0..minors.len()).filter(|set| set.count_ones() as usize == size) {
            let columns: Vec<usize> = (0..a.rows).filter(|j| set >> j & 1 == 1).collect_vec();
            let term = |(place, &j): (usize, &usize)| {
                let product = a[(size - 1, j)].form().written_times(minors[set ^ 1 << j].form());
                if (size + place) % 2 == 0 { product.negated() } else { product }
            };
            row!(
                steps,
                "columns" = Form::list(columns.iter().map(|j| j + 1)),
                "expansion" = Form::Sum(columns.iter().enumerate().map(term).collect_vec()),
                "minor" = &minors[set]
            );
        }
    }
    minors.pop().expect("the empty minor is always there")
}

fn by_primes(a: &Matrix<Expr>, steps: Steps) -> Expr {
    let (a, scale) = integral::cleared(&a.map(|entry| Rationals.element(entry)));
    if scale != Int::ONE {
        show!(steps, "A", a.form(&Integers), "without denominators: its determinant is {} times as large", &scale);
    }
    let squares = (0..a.rows).map(|i| a.row(i).iter().map(|entry| entry * entry).sum::<Int>());
    let bound = integer::sqrt(&squares.product());
    title!(steps, "Determinants modulo primes, until their product M exceeds twice Hadamard's bound, {}", &bound);
    let mut primes: Box<dyn Iterator<Item = u64>> = if bound.bits() < MOST_BITS_BY_HAND {
        Box::new(integer::small_primes())
    } else {
        Box::new(integer::transform_primes())
    };
    let [mut known, mut product] = [Int::ZERO, Int::ONE];
    while product <= &bound * 2u8 {
        let field = Word::new(primes.next().expect("there are enough primes"));
        let residue = field.determinant(&a.map(|entry| field.integer(entry)));
        let digit = field.div(&field.sub(&residue, &field.integer(&known)), &field.integer(&product));
        known += &product * digit;
        product *= field.m;
        known = integer::symmetric(&known, &product);
        row!(steps, "p" = field.m, "det mod p" = residue, "M" = &product, "det mod M" = &known);
    }
    Expr::from(known) / Expr::from(scale)
}

fn by_values(a: &Matrix<Expr>, x: Symbol, steps: Steps) -> Expr {
    let bound: usize = (0..a.rows).filter_map(|i| a.row(i).iter().filter_map(|entry| entry.degree(x)).max()).sum();
    Limit::Degree.admit(bound);
    title!(steps, "Evaluation and interpolation in {}: the degrees of the rows add up to {}", &x.expr(), bound);
    let points: Vec<Expr> =
        (0..=bound as i64).map(|k| if k % 2 == 0 { -k / 2 } else { k / 2 + 1 }.into()).collect_vec();
    let value_at = |point: &Expr| {
        let value = Modulus::PLAIN.determinant(&a.map(|entry| entry.subs(x, point)));
        row!(steps, "point" = point, "determinant" = &value);
        value
    };
    let values: Vec<Expr> = points.iter().checked().map(value_at).collect_vec();
    remark!(steps, "The determinant is the polynomial through these values.");
    let polys = Polys { base: Modulus::PLAIN, variable: x.name() };
    polys.expr(interpolation::newton(&polys, &points, &values, Steps::OFF))
}

pub fn by_method(modulus: &Modulus, a: &Matrix<Expr>, request: Request<Method>) -> Result<Expr> {
    let steps = request.steps;
    let symbols = sorted(a.entries.iter().flat_map(Expr::symbols).collect_vec());
    let mut variables = symbols.iter().copied().chain(symbols.is_empty().then(|| Symbol::new("x")));
    let in_ring = |work: &dyn Fn(&Modulus) -> Expr| modulus.lifting_past_zero_divisors(steps, work);
    let without_fractions = if a.rows <= LARGEST_EXPANDED { Method::Cofactors } else { Method::Bareiss };
    let determinant = match request.named.or((!symbols.is_empty()).then_some(without_fractions)).or(request.chosen()) {
        Some(Method::Bareiss) => in_ring(&|ring| fraction_free::determinant(ring, a, steps))?,
        Some(Method::Cofactors) => by_cofactors(modulus, a, steps),
        Some(Method::Modular) if a.entries.iter().all(|entry| entry.as_rational().is_some()) => by_primes(a, steps),
        Some(Method::Interpolation)
            if let Some(x) = variables.find(|&x| a.entries.iter().all(|f| f.is_polynomial_in(x))) =>
        {
            by_values(a, x, steps)
        }
        method => {
            if method != Some(Method::Gauss) {
                request.runs_instead("Gaussian elimination");
            }
            let product = in_ring(&|ring| {
                with_ring!(ring, a.entries.iter().all(|entry| entry.as_rational().is_some()), |field| {
                    field.expr(&Echelon::new(&field, &a.map(|entry| field.element(entry)), steps).determinant(&field))
                })
            })?;
            remark!(steps, "The determinant is the product of the diagonal, with a change of sign for each swap.");
            product
        }
    };
    Ok(modulus.reduce(&determinant))
}

//! Resultants over a field: by Euclid's recurrence, by the half-gcd, and by evaluation and interpolation.
//!
//! Cost: O(n^2), O(M(n) log n), and one resultant for each point. Source: Modern Computer Algebra, 6.3 and 11.2.

pub mod lane_resultant;
pub mod modular_resultant;
pub mod sparse_resultant;
pub mod sylvester;

use super::Gcd;
use super::classical::{division_form, remainder_name};
use super::half_gcd::Run;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::evaluation::Interpolator;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::algebra::{budget, parallel};
use num_traits::ToPrimitive;

/// `res(a, b) = (-1)^(deg a*deg b)*lc(b)^(deg a - deg r)*res(b, r)`, for polynomials that are not zero.
pub fn by_euclid<R: Ring>(polys: &Polys<R>, a: &[R::E], b: &[R::E], steps: Steps) -> R::E {
    let ring = &polys.base;
    title!(steps, "Resultant by Euclid's algorithm in {}", polys.name());
    remark!(steps, "If A = Q*B + R, of degrees m, n and r, then res(A, B) = (-1)^(m*n)*lc(B)^(m - r)*res(B, R).");
    show!(steps, "R0", polys.form(a));
    show!(steps, "R1", polys.form(b));
    let mut a = a.to_vec();
    let mut b = b.to_vec();
    let mut product = ring.one();
    let mut i = 0;
    let res = |i: usize| Form::Call("res", vec![remainder_name(i), remainder_name(i + 1)]);
    let power = |base: Form, exponent: Form| Form::Power(Box::new(base), Box::new(exponent));
    while b.len() > 1 {
        budget::check();
        let (m, n) = (degree(&a), degree(&b));
        let q = if steps.records() { polys.quo(&a, &b) } else { Vec::new() };
        polys.reduce(&mut a, &b);
        let division = || remainder_name(i).equals(division_form(polys.form(&q), i, a.is_empty()));
        show!(steps, remainder_name(i + 2), polys.form(&a), "{}", division());
        if a.is_empty() {
            remark!(steps, "{} is a common factor, so the resultant is 0.", remainder_name(i + 1));
            return ring.zero();
        }
        let r = degree(&a);
        let sign = || power((-1).into(), Form::Product(vec![m.into(), n.into()]));
        let lead = || power(ring.form(&b[n]), Form::Sum(vec![m.into(), Form::Negative(Box::new(r.into()))]));
        show!(steps, res(i), Form::Product(vec![sign(), lead(), res(i + 1)]));
        product = ring.mul(&product, &ring.negated_if(m * n % 2 == 1, ring.pow(&b[n], m - r)));
        (a, b) = (b, a);
        i += 1;
    }
    show!(steps, res(i), power(ring.form(&b[0]), degree(&a).into()), "{} is a constant", remainder_name(i + 1));
    remark!(steps, "Each resultant goes into the one before it, up to {}.", res(0));
    ring.mul(&product, &ring.pow(&b[0], degree(&a)))
}

/// The same recurrence. The quotients give the degree and leading coefficient of remainders that are never computed.
pub fn by_half_gcd<R: Ring>(mut run: Run<R>, a: &[R::E], b: &[R::E]) -> R::E {
    let ring = &run.polys.base;
    let swap = a.len() < b.len();
    let (a, b) = if swap { (b, a) } else { (a, b) };
    if b.len() == 1 {
        return ring.pow(&b[0], degree(a));
    }
    let mut pair = [a.to_vec(), b.to_vec()];
    run.whole(&mut pair, false);
    ring.negated_if(swap && degree(a) * degree(b) % 2 == 1, of_finished_run(&run, &pair[0]))
}

/// The resultant of a pair with `deg a >= deg b > 0` that the run has taken to this last remainder.
pub fn of_finished_run<R: Ring>(run: &Run<R>, last: &[R::E]) -> R::E {
    let ring = &run.polys.base;
    if last.len() > 1 {
        return ring.zero();
    }
    // Walks back from the last remainder, so that each leading coefficient is a product.
    let mut lc = last[0].clone();
    let mut n = 0;
    let mut below = 0;
    let mut product = ring.one();
    let mut odd = false;
    for (gap, ratio) in run.quotients.iter().rev() {
        let factor = ring.pow(&lc, n + gap - below);
        row!(
            run.steps(),
            "degree" = n,
            "leading coefficient" = ring.form(&lc),
            "factor" = ring.form(&ring.negated_if((n + gap) * n % 2 == 1, factor.clone()))
        );
        product = ring.mul(&product, &factor);
        odd ^= (n + gap) * n % 2 == 1;
        lc = ring.mul(&lc, ratio);
        below = n;
        n += gap;
    }
    ring.negated_if(odd, product)
}

/// A bound on the degree of the resultant in `variable`, from the Sylvester matrix and from Bézout's theorem.
pub fn degree_bound<E: Clone>(a: &Sparse<E>, b: &Sparse<E>, variable: usize) -> usize {
    let joint = |a: &Sparse<E>| {
        a.terms().map(|(monomial, _)| monomial[0] as usize + monomial[variable] as usize).max().unwrap_or(0)
    };
    let by_rows =
        a.degree(0) as usize * b.degree(variable) as usize + b.degree(0) as usize * a.degree(variable) as usize;
    by_rows.min(joint(a) * joint(b))
}

/// The resultant in variable 0, by giving values to the others, the last one first.
/// `None` if the field has too few points at which both leading coefficients stay.
pub fn by_interpolation<R: Gcd>(
    ring: &Sparses<R>,
    a: &Sparse<R::E>,
    b: &Sparse<R::E>,
    names: &[Form],
    steps: Steps,
) -> Option<Sparse<R::E>> {
    let field = &ring.base;
    let polys = Polys::new(ring.base.clone());
    let Some(last) = (1..ring.arity).rfind(|&i| a.degree(i) + b.degree(i) > 0) else {
        return Some(ring.constant(polys.resultant(&ring.dense(a, 0), &ring.dense(b, 0))));
    };
    let count = degree_bound(a, b, last) + 1;
    budget::Limit::Degree.admit(count);
    title!(
        steps,
        "The resultant has degree at most {} in {}: {} values determine it",
        count - 1,
        names[last].clone(),
        count
    );
    if last == 1 && !steps.on() {
        let [a, b] = [a, b].map(|a| a.split(0).iter().map(|c| ring.dense(c, 1)).collect_vec());
        if let Some(result) = field.bivariate_resultant(&a, &b, count) {
            return Some(ring.of_dense(&result, 1));
        }
    }
    let leading = [a, b].map(|a| a.leading_coefficient(0));
    let supply = field.characteristic().to_i64().filter(|&p| p > 0).unwrap_or(i64::MAX);
    let points: Vec<R::E> = (0..supply)
        .map(|k| field.small(if k % 2 == 1 { k / 2 + 1 } else { -k / 2 }))
        .filter(|point| {
            let stays = leading.iter().all(|lc| lc.is_constant() || !ring.evaluate(lc, last, point).is_empty());
            if !stays {
                remark!(steps, "A leading coefficient vanishes at {}, which is passed over.", field.form(point));
            }
            stays
        })
        .take(count)
        .collect_vec();
    if points.len() < count {
        return None;
    }
    let values = parallel::map(count, count * (a.len() + b.len()) * 8, |k| {
        by_interpolation(
            ring,
            &ring.evaluate(a, last, &points[k]),
            &ring.evaluate(b, last, &points[k]),
            names,
            Steps::OFF,
        )
    });
    let mut columns = std::collections::BTreeMap::new();
    for (k, value) in values.into_iter().enumerate() {
        let value = value?;
        row!(steps, "point" = field.form(&points[k]), "resultant there" = ring.form_in(&value, names));
        for (monomial, c) in value.terms() {
            columns.entry(monomial.to_vec()).or_insert_with(|| vec![field.zero(); count])[k] = c.clone();
        }
    }
    let interpolator = Interpolator::new(&polys, &points);
    let mut result = ring.zero();
    for (mut monomial, values) in columns.into_iter().rev() {
        for (exponent, c) in interpolator.through(&values).into_iter().enumerate().rev() {
            monomial[last] = exponent as u32;
            ring.push_unless_zero(&mut result, &monomial, c);
        }
    }
    show!(steps, "R", ring.form_in(&result, names), "interpolated");
    Some(result)
}

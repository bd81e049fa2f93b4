//! Sums of terms with a floor of the index, as `k % 2` and `floor(k/3)` are.
//!
//! If `u` is a polynomial in `k` over Q with the denominator `m`, then `u - floor(u)` has the period `m`. So on each
//! class `k = a + r + m*j` the floor is a polynomial in `j`, and the sum is one of `m` sums without a floor.

use super::{Closed, finite, infinite, with_integers};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::integer::lcm_word;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Rounding;
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const LONGEST_PERIOD: u64 = 1000;

fn is_floor(atom: &Atom) -> bool {
    atom.is::<Rounding>() && !atom.is_sign()
}

/// A period of the fractional parts of the innermost floors. `None` if the term has no such floor.
pub fn period(f: &Expr, k: Symbol) -> Option<i64> {
    let denominator = |atom: &Atom| {
        let u = atom.arguments().first().filter(|u| is_floor(atom) && u.is_polynomial_in(k))?;
        let moving = u - u.coefficient(k, 0);
        if moving.numerator().is_evidently_integer() { moving.denominator().as_i64() } else { None }
    };
    let period = f.kernels(k).iter().filter_map(denominator).map(i64::unsigned_abs).fold(1, lcm_word);
    (2..=LONGEST_PERIOD).contains(&period).then_some(period as i64)
}

/// The term at `first + r + m*j`, for each `r` below `m`.
fn on_classes(f: &Expr, k: Symbol, first: &Expr, m: i64, j: Symbol, steps: Steps) -> Vec<Expr> {
    title!(steps, "The floors repeat after {} terms, so each class of {} is summed by itself", m, k);
    let on_class = |r: i64| {
        let index = first + j.expr() * m + r;
        let term = f.with(k, &index);
        row!(steps, "index" = &index, "term" = &term);
        term
    };
    (0..m).map(on_class).collect_vec()
}

/// A class that has no term yet ends at `j = -1`, where a closed form from 0 on is 0.
pub fn finite(f: &Expr, k: Symbol, [a, b]: [&Expr; 2], m: i64, steps: Steps) -> Result<Expr> {
    let j = Symbol::fresh("j", &[f, a, b, &k.expr()]);
    let last = Symbol::fresh("#last", &[f, a, b]);
    with_integers(&[j, last], || {
        let mut total = Expr::zero();
        for (term, r) in on_classes(f, k, a, m, j, steps).iter().zip(0..) {
            let partial = finite::formally(term, j, [&Expr::zero(), &last.expr()], Steps::OFF)?;
            let end = Rounding::Floor.value(&[(b - a - r) / m]);
            let sum = partial.with(last, &end);
            show!(steps, "class", &sum, "the sum of {} for {} from 0 to {}", term, j, &end);
            total = total + sum;
        }
        Ok(total)
    })
}

/// The terms are taken in blocks of `m`, which keeps the sum if they tend to 0.
pub fn infinite(f: &Expr, k: Symbol, a: &Expr, m: i64, steps: Steps) -> Result<Closed> {
    let j = Symbol::fresh("j", &[f, a, &k.expr()]);
    with_integers(&[j], || {
        let terms = on_classes(f, k, a, m, j, steps);
        for term in &terms {
            let far = Way { x: j, point: &Bound::Infinite(1), side: Side::Right }.limit(term);
            match far {
                Ok(Bound::Finite(value)) if value.vanishes()? => {}
                Ok(Bound::Finite(value)) if !value.is_constant() => bail!(Unsupported, "the terms tend to {value}"),
                Ok(_) => bail!(Math, "the sum diverges: its terms do not tend to 0"),
                // With a parameter, each class must converge by itself.
                Err(_) => {
                    let sums =
                        terms.iter().map(|term| infinite::sum(term, j, &Expr::zero(), steps.nested())).collect_ok();
                    let sums = sums.map_err(|_| error!(Unsupported, "no closed form was found for the sum of {f}"))?;
                    let caveats = sums.iter().flat_map(|sum| sum.caveats.clone()).collect_vec();
                    return Ok(Closed { value: Expr::sum(sums.into_iter().map(|sum| sum.value)), caveats });
                }
            }
        }
        infinite::sum(&Expr::sum(terms), j, &Expr::zero(), steps.nested())
    })
}

//! Sums and products term by term, and the comparison of a closed form with them.
//!
//! The certificate of a closed form proves it wherever its factorials keep their signs. That changes only where two of
//! the lines on which their arguments are 0 meet in the plane of the index and the bound. So the values are compared up
//! to the last such point, and each that differs becomes a case.

use super::Closed;
use super::difference::first_integer_root;
use super::difference::{factors, integer_roots};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::decide::{Verdict, attempt};
use crate::symbolic::functions::{Binomial, Gamma, Harmonic};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Atom;
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use num_traits::ToPrimitive;
use std::cmp::Ordering;

/// The values that are compared beyond the last singular one. The last of them must agree.
const COMPARED: i64 = 8;
pub const AGREEING: i64 = 3;
pub const LONGEST_COMPARED: i64 = 400;

/// The comparison goes no further than this. Beyond it a formula leaves out the values that are in doubt.
pub const FARTHEST_COMPARED: i64 = 40;

/// The most terms that are taken one by one where they have no formula.
const LONGEST_ADDED: i64 = 20_000;

/// For a sum between numbers that no formula gives.
pub fn added_up(f: &Expr, k: Symbol, [a, b]: [i64; 2]) -> Result<Expr> {
    ensure!(b - a < LONGEST_ADDED, Unsupported, "no closed form was found for the sum of {f}");
    catch(|| Expr::sum((a..=b).map(|index| f.subs(k, &index.into()))))
}

/// The formula, with other values at these integers.
pub fn with_exceptions(formula: Expr, n: Symbol, exceptions: Vec<(i64, Expr)>) -> Result<Expr> {
    let case =
        |(index, value): (i64, Expr)| (Condition::Compare(n.expr(), Ordering::Equal.into(), index.into()), value);
    Piecewise::of(exceptions.into_iter().map(case).chain([(true.into(), formula)]).collect_vec())
}

/// The values of `n` at which the sum may change its formula.
fn singular_values(f: &Expr, k: Symbol, n: Symbol, [a, b]: [&Expr; 2], formula: &Expr) -> Vec<i64> {
    let of_atom = |atom: &Atom| match atom.arguments() {
        [top, low] if atom.is::<Binomial>() => vec![top.clone(), low.clone(), top - low],
        [u, ..] if atom.is::<Gamma>() || atom.is::<Harmonic>() => vec![u.clone()],
        _ => Vec::new(),
    };
    let mut lines = [f, formula].iter().flat_map(|g| g.all_atoms()).flat_map(|atom| of_atom(&atom)).collect_vec();
    let degree = f.numerator().degree(k).filter(|_| lines.iter().any(|line| line.depends_on(n))).unwrap_or(0);
    lines.extend([k.expr() - a, k.expr() - b, k.expr() - a - degree as i64]);
    let meeting = |u: &Expr, v: &Expr| {
        let free = if u.depends_on(k) { v * u.derivative(k) - u * v.derivative(k) } else { u.clone() };
        let [slope, intercept] = free.as_linear(n)?;
        (-intercept / slope).as_rational()?.floor().to_i64()
    };
    let crossings = lines.iter().flat_map(|u| lines.iter().filter_map(|v| meeting(u, v)));
    let below = formula.denominator().grouped(|atom| atom.is_kernel(n));
    crossings.chain(below.iter().flat_map(|[_, p]| integer_roots(p, n))).collect_vec()
}

/// For bounds that differ by a small integer.
pub fn each_term(f: &Expr, k: Symbol, [a, b]: [&Expr; 2]) -> Option<Vec<Expr>> {
    let count = (b - a + 1).as_i64().filter(|&count| count <= LONGEST_COMPARED)?;
    Some((0..count).map(|j| f.subs(k, &(a + j))).collect_vec())
}

pub fn directly(f: &Expr, k: Symbol, bounds: [&Expr; 2]) -> Option<Expr> {
    each_term(f, k, bounds).map(Expr::sum)
}

/// The least value of `n` from 0 on for which the range is not reversed.
pub fn first_index(n: Symbol, [a, b]: [&Expr; 2]) -> Option<i64> {
    (0..LONGEST_COMPARED).find(|&j| (b - a).subs(n, &j.into()).as_i64().is_some_and(|gap| gap >= 0))
}

/// Compares a closed form with `directly` at the first values of the symbols in the bounds.
pub fn checked(
    value: Expr,
    f: &Expr,
    k: Symbol,
    [a, b]: [&Expr; 2],
    directly: impl Fn(&Expr, [&Expr; 2]) -> Option<Expr>,
    steps: Steps,
) -> Result<Closed> {
    let symbols = sorted([a.symbols(), b.symbols()].concat());
    let Some(&n) = b.symbols().last().or(symbols.last()) else { return Ok(value.into()) };
    let others: Vec<(Symbol, Expr)> =
        symbols.iter().filter(|&&symbol| symbol != n).map(|&symbol| (symbol, 2.into())).collect_vec();
    let fixed = |expression: &Expr| catch(|| expression.substitute(&others, &Modulus::PLAIN));
    let (Ok(g), Ok(low), Ok(high), Ok(formula)) = (fixed(f), fixed(a), fixed(b), fixed(&value)) else {
        return Ok(value.into());
    };
    let Some(first) = first_index(n, [&low, &high]) else { return Ok(value.into()) };
    let least =
        n.facts().and_then(|facts| facts.lower?.value.as_i64()).filter(|&least| least < first + FARTHEST_COMPARED);
    let singular = singular_values(&g, k, n, [&low, &high], &formula).into_iter().chain(least);
    let end = singular.filter(|&j| j <= first + FARTHEST_COMPARED).fold(first, i64::max) + COMPARED;
    let mut failures = Vec::new();
    // A range that grows with the symbol may hold terms at a few negative values too.
    let length = |j: i64| (&high - &low).subs(n, &j.into()).as_i64();
    let earliest = (-FARTHEST_COMPARED..first).find(|&j| length(j) >= Some(0)).filter(|&j| j > -FARTHEST_COMPARED);
    for j in (earliest.unwrap_or(first)..end).filter(|&j| n.facts().is_none_or(|facts| facts.allow(&j.into()))) {
        let at = |expression: &Expr| expression.subs(n, &j.into());
        // `binomial(k, k)` is spelled 1, which it is not for a negative k. So such an index goes in first.
        let by_terms = || {
            let ends = [&at(&low), &at(&high)];
            if ends[0].leads_negative() { directly(&g, ends).as_ref().map(at) } else { directly(&at(&g), ends) }
        };
        let Ok(Some(expected)) = catch(by_terms) else { continue };
        if catch(|| attempt(|| (at(&formula) - &expected).verdict()))
            .map_or(j >= first, |gap| gap == Some(Verdict::NotZero))
        {
            failures.push((j, expected.normal()));
        }
    }
    let Some(&(last, _)) = failures.last() else {
        remark!(steps, "It agrees with the first values, taken term by term.");
        return Ok(value.into());
    };
    ensure!(last < end - AGREEING, Unsupported, "a closed form was found, but it fails at {n:?} = {last}");
    if !others.is_empty() {
        return Ok(Closed { value, caveats: vec![format!("this holds for {n:?} > {last}")] });
    }
    for (j, expected) in &failures {
        row!(steps, "the formula fails at" = *j, "value, term by term" = expected);
    }
    Ok(with_exceptions(value, n, failures)?.into())
}

/// Whether an integer is not negative once the symbols of the range are large.
fn is_eventually_nonnegative(gap: &Expr, length: Option<&Expr>) -> bool {
    let signs = gap.signs();
    let grows_with_the_range = |length: &Expr| {
        let grows = |f: &Expr, n: Symbol| f.derivative(n).evident_sign() == Some(Ordering::Greater);
        gap.symbols().iter().all(|&n| grows(gap, n) && grows(length, n))
    };
    !signs.negative || signs.positive && !gap.is_constant() && length.is_some_and(grows_with_the_range)
}

/// A root of the polynomial that holds a symbol, or has one in a bound, and lies in every long range.
pub fn moving_root(p: &Expr, k: Symbol, a: &Expr, b: Option<&Expr>) -> Option<Expr> {
    let length = b.map(|b| b - a);
    let is_inside = |root: &Expr| {
        let is_moving = !root.is_constant() || !a.is_constant();
        let gaps = [root - a].into_iter().chain(b.map(|b| b - root));
        is_moving
            && root.is_evidently_integer()
            && gaps.into_iter().all(|gap| is_eventually_nonnegative(&gap, length.as_ref()))
    };
    let linear = factors(p, k).into_iter().filter_map(|(factor, _)| factor.as_linear(k));
    linear.map(|[slope, intercept]| -intercept / slope).find(is_inside)
}

/// An error if a term at an integer from `a` on has no value, and that is known to be in the range or may be.
pub fn refuse_poles(f: &Expr, k: Symbol, a: &Expr, b: Option<&Expr>) -> Result<()> {
    let below = f.denominator().grouped(|atom| atom.is_kernel(k));
    let [[_, p]] = &below[..] else { return Ok(()) };
    match first_integer_root(p, k, a, b).map(Expr::from).or_else(|| moving_root(p, k, a, b)) {
        Some(pole) => bail!(Math, "the term has no value at {} = {pole}", k.name().trim_start_matches('#')),
        None => Ok(()),
    }
}

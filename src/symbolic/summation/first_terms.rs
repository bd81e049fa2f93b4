//! Sums and products term by term, and the comparison of a closed form with them.

use super::Closed;
use super::difference::first_integer_root;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Result, catch};
use crate::algebra::steps::Steps;
use crate::symbolic::decide::{Verdict, attempt};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol, sorted};

/// The first values that are compared, of which the last ones must agree.
const COMPARED: i64 = 8;
pub const AGREEING: i64 = 3;
pub const LONGEST_COMPARED: i64 = 400;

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
    let mut last_failure = None;
    for j in first..first + COMPARED {
        let at = |expression: &Expr| expression.subs(n, &j.into());
        let Ok(Some(expected)) = catch(|| directly(&at(&g), [&at(&low), &at(&high)])) else { continue };
        let differs =
            catch(|| attempt(|| (at(&formula) - expected).verdict())).map_or(true, |gap| gap == Some(Verdict::NotZero));
        last_failure = differs.then_some(j).or(last_failure);
    }
    let is_late = last_failure >= Some(first + COMPARED - AGREEING);
    ensure!(!is_late, Unsupported, "a closed form was found, but it fails at {n:?} = {}", last_failure.unwrap_or(0));
    remark!(steps, "It agrees with the first values, taken term by term.");
    Ok(Closed { value, caveats: last_failure.iter().map(|j| format!("this holds for {n:?} > {j}")).collect_vec() })
}

/// An error if a term at an integer from `a` on has no value, and that is known to be in the range or may be.
pub fn refuse_poles(f: &Expr, k: Symbol, a: &Expr, b: Option<&Expr>) -> Result<()> {
    let below = f.denominator().grouped(|atom| atom.is_kernel(k));
    match (below.len() == 1).then(|| first_integer_root(&below[0][1], k, a, b)).flatten() {
        Some(pole) => bail!(Math, "the term has no value at {} = {pole}", k.name().trim_start_matches('#')),
        None => Ok(()),
    }
}

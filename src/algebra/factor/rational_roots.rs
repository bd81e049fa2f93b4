//! The linear factors of a polynomial over Z, by trying every fraction that can be a root.
//!
//! Cost: one evaluation for each pair of divisors of the two end coefficients. Source: Modern Computer Algebra, 15.1.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational, gcd_word};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::{ZX, divide};
use crate::algebra::ring::{Integers, Rationals};
use crate::algebra::steps::Steps;
use num_traits::ToPrimitive;

/// Nobody tries more by hand.
const MOST_CANDIDATES: usize = 48;
const LARGEST_END: u64 = 100_000;

fn candidates(f: &[Int]) -> Option<Vec<Rational>> {
    let divisors = |n: &Int| {
        let n = n.magnitude().to_u64().filter(|&n| n <= LARGEST_END)?;
        Some((1..=n).filter(|&d| n.is_multiple_of(d)).collect_vec())
    };
    let (above, below) = (divisors(&f[0])?, divisors(&ZX.lc(f))?);
    let pairs = below.iter().flat_map(|&q| above.iter().map(move |&p| (p, q))).filter(|&(p, q)| gcd_word(p, q) == 1);
    let all: Vec<Rational> =
        pairs.flat_map(|(p, q)| [1, -1].map(|sign| Rational::ratio(sign * p as i64, q as i64))).collect_vec();
    (all.len() <= MOST_CANDIDATES).then_some(all)
}

/// Linear factors, and the rest, which is linear or has no rational root. For a primitive square-free `f` with a
/// constant term; `None` if there are too many fractions to try.
pub fn split_off(polys: &Polys<Integers>, f: &[Int], steps: Steps) -> Option<(Vec<Vec<Int>>, Vec<Int>)> {
    let candidates = candidates(f)?;
    title!(steps, "The rational roots of P = {}", polys.form(f));
    show!(steps, "candidates", Form::list(&candidates), "a divisor of {} over a divisor of {}", &f[0], &ZX.lc(f));
    let over_q = Polys::new(Rationals);
    let values: Vec<Rational> = candidates.iter().map(|c| over_q.evaluate(&over_q.image(f), c)).collect_vec();
    show!(steps, "values", Form::list(&values), "of P at each");
    let mut factors = Vec::new();
    let mut rest = f.to_vec();
    for (root, _) in candidates.iter().zip(&values).filter(|(_, value)| value.is_zero()) {
        if rest.len() == 2 {
            break;
        }
        let factor = vec![-root.numer(), root.denom().clone()];
        let quotient = divide(&rest, &factor).expect("a root gives a factor");
        let division = || polys.form(&rest).equals(polys.form(&factor).times(polys.form(&quotient)));
        show!(steps, "root", root, "{}", division());
        factors.push(factor);
        rest = quotient;
    }
    if factors.is_empty() {
        remark!(steps, "No value is 0, so P has no linear factor.");
    }
    Some((factors, rest))
}

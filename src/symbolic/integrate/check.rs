//! The check of an antiderivative: it is differentiated back.
//!
//! The derivative less the integrand goes to the test for zero. Each `sign` in it is tried as 1 and as -1, and
//! conjugate terms are added first, in their own small field.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Result, catch, raise};
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::decide::{Verdict, attempt, is_visibly_not_zero};
use crate::symbolic::functions::Rounding;
use crate::symbolic::scalar::function::Nature;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The number of signs up to which a derivative is checked case by case.
const MOST_SIGNS: usize = 6;

/// Whether it is 0 for both values of each sign in it.
fn vanishes_by_cases(gap: &Expr, x: Symbol, signs_left: usize) -> bool {
    let Some(sign) = gap.kernels(x).into_iter().rfind(Atom::is_sign) else { return gap.is_provably_zero() };
    let case =
        |side: i64| catch(|| gap.with(&sign, &side.into())).is_ok_and(|gap| vanishes_by_cases(&gap, x, signs_left - 1));
    signs_left > 0 && case(1) && case(-1)
}

/// Conjugate terms share their nested radicals, and lose them in their sum. All those radicals together would generate
/// a far larger field than each few do.
fn with_conjugates_added(slopes: Vec<Expr>, x: Symbol) -> Vec<Expr> {
    let nested = |f: &Expr| -> Vec<Atom> {
        f.atoms().iter().filter(|atom| atom.is_number() && atom.nature() != Nature::PlainRadical).cloned().collect_vec()
    };
    let mut plain = Vec::new();
    let mut groups: Vec<(Vec<Atom>, Vec<Expr>)> = Vec::new();
    for slope in &slopes {
        let radicals = nested(slope);
        match groups.iter_mut().find(|(group_radicals, _)| group_radicals.iter().any(|atom| radicals.contains(atom))) {
            _ if radicals.is_empty() => plain.push(slope.clone()),
            Some((_, members)) => members.push(slope.clone()),
            None => groups.push((radicals, vec![slope.clone()])),
        }
    }
    if groups.len() < 2 || !slopes.iter().all(|slope| slope.is_rational_in(x)) {
        return slopes;
    }
    let added = |(_, members): (Vec<Atom>, Vec<Expr>)| {
        let sum = || Expr::sum(Tower::lift(&members.iter().collect_vec(), Purpose::ZeroTest).1).restored();
        attempt(sum).filter(|sum| nested(sum).is_empty()).map_or(members, |sum| vec![sum])
    };
    groups.into_iter().flat_map(added).chain(plain).collect_vec()
}

/// The derivative of the terms, less the integrand.
fn gap(terms: &[Expr], f: &Expr, x: Symbol) -> Expr {
    let slopes = with_conjugates_added(terms.iter().map(|term| term.derivative(x)).chain([-f]).collect_vec(), x);
    // In a tower the sum stays in lowest terms.
    let has_roots_below = slopes.iter().any(|slope| slope.atoms_below().into_iter().any(Atom::is_algebraic));
    let has_signs = slopes.iter().any(|slope| slope.kernels(x).iter().any(Atom::is::<Rounding>));
    let lift = || attempt(|| Tower::lift(&slopes.iter().collect_vec(), Purpose::ZeroTest).1);
    Expr::sum((has_roots_below && slopes.len() > 8 && !has_signs).then(lift).flatten().unwrap_or(slopes))
}

/// Whether it is proved to be 0, wherever each `sign` in it is not.
pub fn vanishes_piecewise(f: &Expr, x: Symbol) -> bool {
    f.is_zero()
        || !is_visibly_not_zero(std::slice::from_ref(f))
            && (vanishes_by_cases(f, x, MOST_SIGNS) || f.is_provably_zero())
}

pub fn is_proved(terms: &[Expr], f: &Expr, x: Symbol) -> bool {
    vanishes_piecewise(&gap(terms, f, x), x)
}

pub fn unproved() -> Error {
    error!(Unsupported, "an antiderivative was found, but its derivative is not proved to be the integrand")
}

/// For the answer of an algorithm, which cannot be wrong but for a bug.
pub fn verify(terms: &[Expr], f: &Expr, x: Symbol) -> Result<()> {
    match gap(terms, f, x).verdict() {
        Verdict::Zero => Ok(()),
        Verdict::NotZero => {
            raise(Error::bug("the antiderivative that was found does not differentiate back to the integrand"))
        }
        Verdict::Unknown => Err(unproved()),
    }
}

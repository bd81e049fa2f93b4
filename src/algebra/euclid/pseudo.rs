//! Pseudo-remainder sequences, which stay inside the coefficient ring.
//!
//! Cost: O(n^2) operations on coefficients. Source: Modern Computer Algebra, 6.12; Brown and Traub, J. ACM 18, 1971.

use super::classical::remainder_name;
use super::{Bezout, Gcd};
use crate::algebra::budget;
use crate::algebra::form::Form;
use crate::algebra::poly::{Poly, Polys, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::{Steps, bit_count};

/// What each pseudo-remainder is divided by.
#[derive(Clone, Copy, PartialEq)]
pub enum Divisor {
    Nothing,
    Content,
    /// The factor that Collins and Brown predict, which leaves a subresultant.
    Subresultant,
}

pub struct Sequence<R: Ring> {
    /// `a, b, R2, ...`, without the final 0.
    pub remainders: Vec<Poly<R>>,
    /// For the subresultant sequence: the leading coefficient of the subresultant of each remainder's degree.
    principal: Vec<R::E>,
    /// The cofactor of `a` in the last remainder, if it was asked for.
    cofactor: Poly<R>,
}

pub fn sequence<R: Gcd>(polys: &Polys<R>, a: &[R::E], b: &[R::E], divisor: Divisor, steps: Steps) -> Sequence<R> {
    run(polys, a, b, divisor, false, steps)
}

fn run<R: Gcd>(polys: &Polys<R>, a: &[R::E], b: &[R::E], rule: Divisor, extended: bool, steps: Steps) -> Sequence<R> {
    let ring = &polys.base;
    let name = ["Pseudo-remainder", "Primitive", "Subresultant"][rule as usize];
    title!(steps, "{} sequence in {}: multiplier*R(i-2) = Q*R(i-1) + divisor*R(i)", name, polys.variable);
    let report = |i: usize, r: &[R::E], multiplier: Form, divisor: Form| {
        let size = bit_count(polys.form(r).height());
        match i {
            0 | 1 => show!(steps, remainder_name(i), polys.form(r), "{}", size),
            _ if r.is_empty() => show!(steps, remainder_name(i), 0, "multiplier {}", multiplier),
            _ => show!(
                steps,
                remainder_name(i),
                polys.form(r),
                "multiplier {}, divisor {}, {}",
                multiplier,
                divisor,
                size
            ),
        }
    };
    if steps.on() {
        [a, b].iter().enumerate().for_each(|(i, r)| report(i, r, 1.into(), 1.into()));
    }
    let mut remainders = vec![a.to_vec(), b.to_vec()];
    let mut principal = vec![ring.one()];
    let mut g = ring.one();
    let mut h = ring.one();
    let mut cofactors = [polys.one(), Vec::new()];
    if extended {
        show!(steps, "U0", 1, "each R(i) is U(i)*R0 plus a multiple of R1");
        show!(steps, "U1", 0);
    }
    while let [.., a, b] = &remainders[..]
        && !b.is_empty()
    {
        budget::progress("remainders", remainders.len(), 0);
        let (q, r) = polys.pseudo_division(a, b, extended);
        let rounds = (a.len() + 1).saturating_sub(b.len());
        let lc = polys.lc(b);
        ring.require_regular(&lc);
        let mut divisor = if rule == Divisor::Content && !r.is_empty() { polys.content(&r) } else { ring.one() };
        if rule == Divisor::Subresultant && rounds > 0 {
            let gap = rounds - 1;
            divisor = ring.negated_if(gap % 2 == 0, ring.mul(&g, &ring.pow(&h, gap)));
            // Lazard's way to lc^gap/h^(gap - 1): every intermediate quotient is exact.
            h = if gap == 0 { h } else { (1..gap).fold(lc.clone(), |power, _| ring.div(&ring.mul(&power, &lc), &h)) };
            g = lc.clone();
        }
        let r = if ring.is_one(&divisor) { r } else { polys.unscale(&r, &divisor) };
        if extended && !r.is_empty() {
            let next = polys.sub(&polys.scale(&cofactors[0], &ring.pow(&lc, rounds)), &polys.mul(&q, &cofactors[1]));
            cofactors = [std::mem::take(&mut cofactors[1]), polys.unscale(&next, &divisor)];
        }
        let i = remainders.len();
        if steps.on() {
            report(i, &r, ring.form(&lc).power(rounds), ring.form(&divisor));
        }
        if extended && !r.is_empty() {
            show!(steps, format!("Q{i}"), polys.form(&q), "the quotient of that division");
            let formula = || format!("(multiplier*U{} - Q{i}*U{})/divisor", i - 2, i - 1);
            show!(steps, format!("U{i}"), polys.form(&cofactors[1]), &formula());
        }
        principal.push(h.clone());
        remainders.push(r);
    }
    remainders.pop();
    let [_, cofactor] = cofactors;
    Sequence { remainders, principal, cofactor }
}

/// The k-th subresultant of two polynomials that are not zero, for `k` up to the smaller degree.
pub fn subresultant<R: Gcd>(polys: &Polys<R>, a: &[R::E], b: &[R::E], k: usize, steps: Steps) -> Poly<R> {
    if a.len() < b.len() {
        let odd = (degree(a) - k) * (degree(b) - k) % 2 == 1;
        if odd {
            remark!(steps, "The arguments are swapped, to put the higher degree first; that changes the sign.");
        }
        return polys.negated_if(odd, subresultant(polys, b, a, k, steps));
    }
    let Sequence { remainders, principal, .. } = sequence(polys, a, b, Divisor::Subresultant, steps);
    for (i, r) in remainders.iter().enumerate().skip(1) {
        if i > 1 && degree(&remainders[i - 1]) == k + 1 {
            remark!(
                steps,
                "Subresultant {} is {}, which follows the remainder of degree {}.",
                k,
                remainder_name(i),
                k + 1
            );
            return r.clone();
        }
        if degree(r) == k {
            remark!(
                steps,
                "Subresultant {} is the multiple of {} with leading coefficient {}.",
                k,
                remainder_name(i),
                polys.base.form(&principal[i])
            );
            return polys.unscale(&polys.scale(r, &principal[i]), &polys.lc(r));
        }
    }
    remark!(steps, "No remainder has degree {} or {}, so subresultant {} is 0.", k, k + 1, k);
    Vec::new()
}

/// `[r, u, v]` with `u*a + v*b = r`, the resultant, for polynomials that are not constant. `None` if it is 0.
pub fn cofactors<R: Gcd>(polys: &Polys<R>, a: &[R::E], b: &[R::E], steps: Steps) -> Option<Bezout<Poly<R>>> {
    if a.len() < b.len() {
        let sign = if degree(a) * degree(b) % 2 == 1 { ", and all three change sign" } else { "" };
        remark!(steps, "The higher degree goes first, so at the end u and v change places{}.", sign);
        let [r, v, u] =
            cofactors(polys, b, a, steps)?.map(|part| polys.negated_if(degree(a) * degree(b) % 2 == 1, part));
        return Some([r, u, v]);
    }
    let Sequence { mut remainders, mut principal, cofactor } = run(polys, a, b, Divisor::Subresultant, true, steps);
    let last = remainders.pop().filter(|last| last.len() == 1)?;
    let r = principal.pop()?;
    let u = if last[0] == r { cofactor } else { polys.unscale(&polys.scale(&cofactor, &r), &last[0]) };
    let mut rest = polys.sub(std::slice::from_ref(&r), &polys.mul(&u, a));
    let mut v = vec![polys.base.zero(); degree(a)];
    // The quotient by b, with exact divisions only.
    for k in (0..(rest.len() + 1).saturating_sub(b.len())).rev() {
        v[k] = polys.base.div(&rest[k + degree(b)], &b[degree(b)]);
        polys.base.add_scaled(&mut rest[k..], b, &polys.base.neg(&v[k]));
    }
    let v = polys.trimmed(v);
    let i = remainders.len();
    if last[0] == r {
        show!(steps, "r", polys.base.form(&r), "the resultant: {}, the last remainder", remainder_name(i));
    } else {
        show!(
            steps,
            "r",
            polys.base.form(&r),
            "the resultant: a multiple of {}, as a degree was skipped",
            remainder_name(i)
        );
    }
    show!(steps, "u", polys.form(&u), &format!("U{i}*r/R{i}"));
    show!(steps, "v", polys.form(&v), "(r - u*R0)/R1, so that u*R0 + v*R1 = r");
    Some([vec![r], u, v])
}

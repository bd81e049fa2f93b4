//! Euclid's algorithm, plain and extended, in any Euclidean ring.
//!
//! Cost: O(n^2) operations. Source: Modern Computer Algebra, 3.1 and 3.2.

use super::Bezout;
use crate::algebra::budget;
use crate::algebra::form::Form;
use crate::algebra::ring::Euclidean;
use crate::algebra::steps::Steps;

pub fn remainder_name(i: usize) -> Form {
    Form::symbol(format!("R{i}"))
}

/// Calls `visit(q, r)` for each division, the last one included, and returns the last non-zero remainder and its index.
/// For 30 and 18 the remainders are 12, 6 and 0.
pub fn euclid<R: Euclidean>(
    ring: &R,
    a: &R::E,
    b: &R::E,
    steps: Steps,
    mut visit: impl FnMut(&R::E, &R::E),
) -> (R::E, usize) {
    title!(steps, "Euclid's algorithm in {}", ring.name());
    show!(steps, "R0", ring.form(a));
    show!(steps, "R1", ring.form(b));
    let mut a = a.clone();
    let mut b = b.clone();
    let mut i = 0;
    while !ring.is_zero(&b) {
        budget::check();
        let (q, r) = ring.div_rem(&a, &b);
        show!(
            steps,
            remainder_name(i + 2),
            ring.form(&r),
            "{}",
            remainder_name(i).equals(division_form(ring.form(&q), i, ring.is_zero(&r)))
        );
        visit(&q, &r);
        a = b;
        b = r;
        i += 1;
    }
    (a, i)
}

/// The right side `q*R(i+1) + R(i+2)` of one division in a working.
pub(super) fn division_form(q: Form, i: usize, exact: bool) -> Form {
    let multiple = if q.is_one() { remainder_name(i + 1) } else { q.written_times(remainder_name(i + 1)) };
    if exact { multiple } else { multiple.plus(remainder_name(i + 2)) }
}

/// The last two rows `[r, u, v]` of the table with `r = u*a + v*b`, which ends at the first `r` that is `enough`.
pub fn extended_until<R: Euclidean>(
    ring: &R,
    a: &R::E,
    b: &R::E,
    steps: Steps,
    enough: impl Fn(&R::E) -> bool,
) -> [Bezout<R::E>; 2] {
    title!(steps, "Extended Euclid in {}: each row has r = u*R0 + v*R1", ring.name());
    let report = |i: usize, [r, u, v]: &Bezout<R::E>, q: Option<&R::E>| {
        row!(
            steps,
            "i" = i,
            "r" = ring.form(r),
            "u" = ring.form(u),
            "v" = ring.form(v),
            "q" = q.map_or("".into(), |q| ring.form(q))
        );
    };
    let mut rows = [[a.clone(), ring.one(), ring.zero()], [b.clone(), ring.zero(), ring.one()]];
    report(0, &rows[0], None);
    for i in 1.. {
        budget::check();
        let [above, below] = &rows;
        if enough(&below[0]) {
            report(i, below, None);
            break;
        }
        let (q, r) = ring.div_rem(&above[0], &below[0]);
        report(i, below, Some(&q));
        let next = |k: usize| ring.sub(&above[k], &ring.mul(&q, &below[k]));
        rows[0] = [r, next(1), next(2)];
        rows.swap(0, 1);
    }
    rows
}

/// With `g` positive or monic.
pub fn extended<R: Euclidean>(ring: &R, a: &R::E, b: &R::E, steps: Steps) -> Bezout<R::E> {
    let [last, _] = extended_until(ring, a, b, steps, |r| ring.is_zero(r));
    let unit = if ring.is_zero(&last[0]) { ring.zero() } else { ring.normaliser(&last[0]) };
    if !ring.is_one(&unit) && !ring.is_zero(&unit) {
        remark!(steps, "The last non-zero row is multiplied by {}.", ring.form(&unit));
    }
    let [g, u, v] = last.map(|entry| ring.mul(&entry, &unit));
    let product = |u: &R::E, a: &R::E| ring.form(u).written_times(ring.form(a));
    remark!(steps, "Bézout's identity: {}", Form::Sum(vec![product(&u, a), product(&v, b)]).equals(ring.form(&g)));
    [g, u, v]
}

/// Says what the last non-zero remainder of a sequence of polynomials shows.
pub fn conclude(degree: usize, index: usize, steps: Steps) {
    let ending =
        if degree == 0 { "is a constant: the polynomials are coprime" } else { "is the gcd, up to a constant factor" };
    remark!(steps, "The last non-zero remainder, {}, {}.", remainder_name(index), ending);
}

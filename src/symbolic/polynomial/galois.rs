//! Galois groups up to degree 7, by linear resolvents. The degrees of the factors of one are the lengths of the orbits
//! of the group on some tuples of roots, and the few resolvents here tell all transitive groups apart.
//!
//! Source: Soicher and McKay, J. Number Theory 20, 1985; the names are those of Butler and McKay, Comm. Algebra 11,
//! 1983.

use super::factoring::Product;
use super::resultant;
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Error;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::symmetric::{of_power_sums, power_sums};
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use rustc_hash::FxHashSet;

pub const HIGHEST_DEGREE: usize = 7;

/// The degree, the name, and generators as products of cycles.
const GROUPS: [(usize, &str, &str); 37] = [
    (1, "C1", "1"),
    (2, "C2", "12"),
    (3, "C3", "123"),
    (3, "S3", "123 12"),
    (4, "C4", "1234"),
    (4, "V4", "12.34 13.24"),
    (4, "D4", "1234 13"),
    (4, "A4", "123 234"),
    (4, "S4", "1234 12"),
    (5, "C5", "12345"),
    (5, "D5", "12345 14.23"),
    (5, "F20", "12345 1243"),
    (5, "A5", "12345 123"),
    (5, "S5", "12345 12"),
    (6, "6T1", "123456"),
    (6, "6T2", "135.246 14.23.56"),
    (6, "6T3", "123456 14.23.56"),
    (6, "6T4", "14.25 135.246"),
    (6, "6T5", "246 14.25.36"),
    (6, "6T6", "36 135.246"),
    (6, "6T7", "14.25 135.246 15.24"),
    (6, "6T8", "14.25 135.246 15.24.36"),
    (6, "6T9", "246 15.24 14.25.36"),
    (6, "6T10", "246 15.24 1452.36"),
    (6, "6T11", "36 135.246 15.24"),
    (6, "6T12", "12346 14.56"),
    (6, "6T13", "246 24 14.25.36"),
    (6, "6T14", "12346 12.34.56"),
    (6, "6T15", "123 23456"),
    (6, "6T16", "123456 12"),
    (7, "7T1", "1234567"),
    (7, "7T2", "1234567 16.25.34"),
    (7, "7T3", "1234567 124.365"),
    (7, "7T4", "1234567 132645"),
    (7, "7T5", "1234567 12.36"),
    (7, "7T6", "1234567 123"),
    (7, "7T7", "1234567 12"),
];

/// Its roots are sums of distinct roots with these weights, and if it `is_signed`, plus a root of the discriminant.
struct Resolvent {
    weights: &'static [i64],
    is_signed: bool,
    roots: &'static str,
}

const RESOLVENTS: [Resolvent; 7] = [
    Resolvent { weights: &[], is_signed: true, roots: "d" },
    Resolvent { weights: &[1, 1], is_signed: false, roots: "a + b" },
    Resolvent { weights: &[1, 1, 1], is_signed: false, roots: "a + b + c" },
    Resolvent { weights: &[1, 2], is_signed: false, roots: "a + 2*b" },
    Resolvent { weights: &[1, 1], is_signed: true, roots: "a + b + d" },
    Resolvent { weights: &[1, 1, 1], is_signed: true, roots: "a + b + c + d" },
    Resolvent { weights: &[1, 2], is_signed: true, roots: "a + 2*b + d" },
];

/// It has two more points, for the two roots of the discriminant, which an odd permutation swaps.
type Permutation = Vec<usize>;

fn generators(n: usize, written: &str) -> Vec<Permutation> {
    let permutation = |cycles: &str| {
        let mut images = (0..n + 2).collect_vec();
        for pair in cycles.split('.').flat_map(|cycle| cycle.as_bytes().windows(2)) {
            images.swap(usize::from(pair[0] - b'1'), usize::from(pair[1] - b'1'));
            images.swap(n, n + 1);
        }
        images
    };
    written.split(' ').map(permutation).collect_vec()
}

/// Of a list that has one entry for each point.
fn orbit(start: Vec<i64>, generators: &[Permutation]) -> FxHashSet<Vec<i64>> {
    let (mut seen, mut waiting) = (FxHashSet::default(), vec![start]);
    while let Some(next) = waiting.pop() {
        if seen.insert(next.clone()) {
            waiting.extend(generators.iter().map(|images| images.iter().map(|&i| next[i]).collect_vec()));
        }
    }
    seen
}

impl Resolvent {
    /// Rising.
    fn orbit_lengths(&self, n: usize, group: &[Permutation]) -> Vec<usize> {
        let mut first = [self.weights, &vec![0; n + 2 - self.weights.len()]].concat();
        first[n] = self.is_signed.into();
        let all = GROUPS.iter().rfind(|group| group.0 == n).expect("the degree is in the table").2;
        let sign = (0..n).chain([n + 1, n]).collect_vec();
        let mut left = orbit(first, &[generators(n, all), vec![sign]].concat());
        let mut lengths = Vec::new();
        while let Some(start) = left.iter().next().cloned() {
            let reached = orbit(start, group);
            left.retain(|tuple| !reached.contains(tuple));
            lengths.push(reached.len());
        }
        lengths.arrange_by_key(|length| *length);
        lengths
    }

    /// From the sum of `exp(r*t)` over the roots `r`: products of such sums run over tuples of roots.
    fn polynomial(&self, f: &Expr, discriminant: &Expr, degree: usize, x: Symbol) -> Expr {
        let sums = power_sums(&Modulus::PLAIN, &f.coefficients(x).exprs(), degree, Steps::OFF);
        let factorial = |k: usize| Expr::from(integer::factorial(k as u64));
        let series = |of: &dyn Fn(usize) -> Expr| {
            Expr::of_coefficients(x, &(0..=degree).map(|k| of(k) / factorial(k)).collect_vec())
        };
        let scaled = |c: i64| series(&|k| &sums[k] * Expr::from(c).pow(k as i64));
        let mut total = match self.weights {
            [] => Expr::one(),
            [1, 1] => (scaled(1).square() - scaled(2)) / 2,
            [1, 2] => scaled(1) * scaled(2) - scaled(3),
            _ => (scaled(1).pow(3) - scaled(1) * scaled(2) * 3 + scaled(3) * 2) / 6,
        };
        if self.is_signed {
            total = total * series(&|k| if k % 2 == 0 { discriminant.pow(k as i64 / 2) * 2 } else { Expr::zero() });
        }
        of_power_sums(&(0..=degree).map(|k| total.coefficient(x, k) * factorial(k)).collect_vec(), x)
    }

    /// Rising. While two of its roots coincide, the roots of `f` are replaced by their values under a polynomial.
    fn factor_degrees(&self, f: &Expr, discriminant: &Expr, degree: usize, x: Symbol) -> Vec<usize> {
        let (t, mut random) = (Symbol::new("#t"), fastrand::Rng::with_seed(1));
        let mut g = f.clone();
        for size in (1..).checked() {
            let factors = Product::in_order(&self.polynomial(&g, discriminant, degree, x)).factors;
            if factors.iter().all(|(_, e)| *e == 1) {
                return factors.iter().filter_map(|(factor, _)| factor.degree(x)).collect_vec();
            }
            let change = (0..f.degree(x).unwrap_or(0)).map(|_| random.i64(-size..=size).into()).collect_vec();
            g = f.subs(x, &t.expr()).resultant(&(x.expr() - Expr::of_coefficients(t, &change)), t);
        }
        unreachable!("the sizes have no end")
    }
}

/// The order and the name, for an irreducible polynomial over Q of a degree in the table.
pub fn group(f: &Expr, x: Symbol, steps: Steps) -> Result<(usize, &'static str)> {
    let n = f.degree(x).unwrap_or(0);
    let discriminant = resultant::discriminant(&Modulus::PLAIN, f, x, Steps::OFF)?;
    let mut candidates =
        GROUPS.iter().filter(|group| group.0 == n).map(|group| (group.1, generators(n, group.2))).collect_vec();
    title!(
        steps,
        "Resolvents in distinct roots a, b and c, and a square root d of the discriminant, {}",
        &discriminant
    );
    for resolvent in &RESOLVENTS {
        let lengths = candidates
            .iter()
            .filter(|_| candidates.len() > 1)
            .map(|(_, group)| resolvent.orbit_lengths(n, group))
            .collect_vec();
        if lengths.iter().any(|other| *other != lengths[0]) {
            let degrees = resolvent.factor_degrees(f, &discriminant, lengths[0].iter().sum(), x);
            candidates.retain(|(_, group)| resolvent.orbit_lengths(n, group) == degrees);
            let names = candidates.iter().map(|(name, _)| *name).collect_vec().join(", ");
            row!(
                steps,
                "roots" = resolvent.roots,
                "degrees of the factors" = Form::list(degrees),
                "groups with such orbits" = names
            );
        }
    }
    let [(name, group)] = &candidates[..] else { return Err(Error::bug("the resolvents left no single group")) };
    Ok((orbit((0..n as i64 + 2).collect_vec(), group).len(), *name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_resolvents_tell_the_groups_apart() {
        let orbits = |&(n, _, written): &(usize, &str, &str)| {
            (n, RESOLVENTS.iter().map(|resolvent| resolvent.orbit_lengths(n, &generators(n, written))).collect_vec())
        };
        let all: FxHashSet<_> = GROUPS[2..].iter().map(orbits).collect();
        assert_eq!(all.len(), 35);
    }
}

//! Relations among transcendental atoms, such as `exp(2x) = exp(x)^2`, found before the atoms meet in one scalar.
//!
//! Exponentials, and tangents, are dependent exactly when their arguments are dependent over Q.

use super::substitution::Ratio;
use super::{Atom, Cleared, Conic, Expr, Kind};
use crate::algebra::integer::{self, Rational};
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::matrix::{Matrix, integral};
use num_traits::One;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex};

pub(super) type Rules = Arc<Vec<(Atom, Ratio)>>;

/// The reduced form of the matrix with one column of coordinates over Q for each of these scalars.
pub fn rational_relations(exprs: &[Expr]) -> Reduced<Rational> {
    let (cleared, mut rows) = (Cleared::new(exprs), BTreeMap::new());
    for (column, numerator) in cleared.numerators.iter().enumerate() {
        for (monomial, c) in numerator.terms() {
            rows.entry(monomial).or_insert_with(|| vec![Rational::from(0); exprs.len()])[column] = c.clone().into();
        }
    }
    integral::reduced(&Matrix {
        rows: rows.len(),
        columns: exprs.len(),
        entries: rows.into_values().flatten().collect(),
    })
}

/// Rules that rewrite some of these atoms, if they are dependent.
pub(super) fn among(atoms: &[Atom]) -> Option<Rules> {
    static KNOWN: LazyLock<Mutex<FxHashMap<Vec<Atom>, Option<Rules>>>> = LazyLock::new(Mutex::default);
    let candidates: Vec<Atom> = atoms
        .iter()
        .copied()
        .filter(|atom| matches!(atom.kind(), Kind::Exp(_) | Kind::Log(_) | Kind::HalfTangent(..)))
        .collect();
    if candidates.len() < 2 {
        return None;
    }
    if let Some(known) = KNOWN.lock().unwrap().get(&candidates) {
        return known.clone();
    }
    let family = |is_member: fn(&Kind) -> bool| {
        candidates.iter().copied().filter(|atom| is_member(atom.kind())).collect::<Vec<_>>()
    };
    let rules = rebased(family(|kind| matches!(kind, Kind::Exp(_) | Kind::HalfTangent(Conic::Hyperbolic, _))))
        .or_else(|| rebased(family(|kind| matches!(kind, Kind::HalfTangent(Conic::Circular, _)))))
        .or_else(|| split_logarithms(&family(|kind| matches!(kind, Kind::Log(_)))))
        .map(Arc::new);
    KNOWN.lock().unwrap().insert(candidates, rules.clone());
    rules
}

fn argument(atom: Atom) -> &'static Expr {
    atom.kind().arguments()[0]
}

/// Writes every argument as an integer combination of a basis, made of the simplest ones.
fn rebased(mut family: Vec<Atom>) -> Option<Vec<(Atom, Ratio)>> {
    family.sort_by_key(|&atom| (argument(atom).size(), !matches!(atom.kind(), Kind::Exp(_))));
    let arguments: Vec<Expr> = family.iter().map(|&atom| argument(atom).clone()).collect();
    let Reduced { matrix, pivots } = rational_relations(&arguments);
    if pivots.len() == family.len() {
        return None;
    }
    let is_exp = |j: usize| matches!(family[j].kind(), Kind::Exp(_));
    // A hyperbolic tangent becomes exponentials as soon as one is involved.
    let involves = |j: usize| {
        !pivots.contains(&j)
            || matrix.row(pivots.partition_point(|&pivot| pivot < j)).iter().filter(|c| !c.is_zero()).count() > 1
    };
    let as_exponentials = (0..family.len()).any(|j| is_exp(j) && involves(j));
    let units: Vec<Rational> =
        (0..pivots.len()).map(|i| matrix.row(i).iter().fold(Rational::from(0), |unit, c| unit.gcd(c))).collect();
    let rule = |j: usize| {
        let parts = (0..pivots.len()).filter(|&i| !matrix[(i, j)].is_zero());
        let parts = parts.map(|i| {
            (&arguments[pivots[i]] * Expr::from(units[i].clone()), (&matrix[(i, j)] / &units[i]).numer().clone())
        });
        let value = match family[j].kind() {
            Kind::HalfTangent(conic, _) if !as_exponentials => {
                parts.fold(Ratio::whole(Expr::zero()), |total, (u, k)| {
                    conic.add(
                        &total,
                        &conic.multiple(&Ratio::whole(Atom::intern(Kind::HalfTangent(*conic, u)).expr()), &k),
                    )
                })
            }
            _ => {
                let power = Expr::product(parts.map(|(u, k)| Atom::intern(Kind::Exp(u)).expr().pow_big(&k)));
                Ratio::of(&if is_exp(j) { power } else { (&power - 1) / (power + 1) })
            }
        };
        (family[j], value)
    };
    Some((0..family.len()).filter(|&j| involves(j)).map(rule).collect())
}

/// `log(c*u) = log(c) + log(u)` for a positive rational `c`, where that shows a relation.
fn split_logarithms(family: &[Atom]) -> Option<Vec<(Atom, Ratio)>> {
    let parts: Vec<(Expr, Expr)> = family
        .iter()
        .map(|&atom| {
            let content = Expr::from(argument(atom).signed_content().abs());
            (argument(atom) / &content, content)
        })
        .collect();
    for (i, j) in (0..family.len()).flat_map(|i| (0..family.len()).map(move |j| (i, j))).filter(|(i, j)| i != j) {
        let ((u, c), (v, d)) = (&parts[i], &parts[j]);
        let factor = match (u.is_one() && v.is_one(), c.as_integer(), d.as_integer()) {
            (true, Some(c), Some(d)) => {
                Some(integer::gcd(c, d)).filter(|common| !common.is_one() && common != c).map(Expr::from)
            }
            _ => (u == v && !c.is_one()).then(|| c.clone()),
        };
        if let Some(factor) = factor {
            return Some(vec![(family[i], Ratio::of(&(factor.log() + (argument(family[i]) / &factor).log())))]);
        }
    }
    None
}

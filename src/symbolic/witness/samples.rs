//! The values that a witness gives to parameters: both signs, small and large, and each side of the answer's joints.

use super::{Sample, at};
use crate::algebra::collecting::Collect;
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

/// Reals are in general position, and so avoid simple values. As an exponent, an odd denominator would be special too.
const REALS: [[i64; 2]; 5] = [[23, 64], [-113, 64], [301, 64], [-27, 64], [109, 64]];
const INTEGERS: [i64; 7] = [1, 2, 0, -1, 5, 3, -2];
const MOST_SAMPLES: usize = 9;

fn values(a: Symbol, answers: &[&Expr]) -> Vec<Expr> {
    let facts = a.facts().unwrap_or_default();
    let switches = answers.iter().flat_map(|answer| answer.kernels(a)).filter_map(|atom| Atom::switch(&atom));
    let joints = switches.filter_map(|u| u.as_linear(a)).map(|[slope, intercept]| -intercept / slope);
    let ends = [&facts.lower, &facts.upper].into_iter().flatten().map(|end| end.value.clone());
    let marks = sorted(joints.chain(ends).filter(Expr::is_constant).collect_vec());
    let (usual, steps) = match facts.is_integer {
        true => (INTEGERS.map(Expr::from).to_vec(), [0, 1, -1].map(Expr::from).to_vec()),
        false => (REALS.map(|[p, q]| Expr::ratio(p, q)).to_vec(), vec![Expr::ratio(11, 64), Expr::ratio(-11, 64)]),
    };
    let near = marks.iter().flat_map(|mark| steps.iter().map(move |step| mark + step));
    let mut kept = Vec::new();
    for value in usual.into_iter().chain(near) {
        if facts.allow(&value) && !kept.contains(&value) {
            kept.push(value);
        }
    }
    kept
}

/// For the symbols of the problem that are not `bound`. There are none if it holds an unknown function.
pub fn samples(problem: &[&Expr], bound: &[Symbol], answers: &[&Expr]) -> Vec<Sample> {
    if problem.iter().any(|part| part.variables() != part.symbols()) {
        return Vec::new();
    }
    let symbols = problem.iter().flat_map(|part| part.symbols()).filter(|a| !bound.contains(a));
    let choices = sorted(symbols.collect_vec()).into_iter().map(|a| (a, values(a, answers))).collect_vec();
    if choices.iter().any(|(_, values)| values.is_empty()) {
        return Vec::new();
    }
    let count = choices.iter().map(|(_, values)| values.len()).max().unwrap_or(1).min(MOST_SAMPLES);
    let sample = |round: usize| {
        let value = |(i, (a, values)): (usize, &(Symbol, Vec<Expr>))| {
            let value = &values[(round + i * (1 + round / 2)) % values.len()];
            // No two real parameters get the same value.
            let moved = value * Expr::ratio(97 + 2 * i as i64, 97);
            (*a, if a.facts().unwrap_or_default().allow(&moved) { moved } else { value.clone() })
        };
        choices.iter().enumerate().map(value).collect_vec()
    };
    let relations = choices.iter().flat_map(|(a, _)| a.facts().unwrap_or_default().relations).collect_vec();
    let is_allowed = |sample: &Sample| {
        relations.iter().all(|relation| {
            at(&relation.form, sample).is_some_and(|value| value.evident_sign().is_some_and(|sign| sign.is_gt()))
        })
    };
    (0..count).map(sample).filter(is_allowed).collect_vec()
}

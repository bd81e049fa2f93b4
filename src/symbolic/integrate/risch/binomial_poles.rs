//! The logarithms and arctangents at the roots of `(t - centre)^n = c`, which are a radical times roots of unity.

use super::piece::Piece;
use crate::algebra::collecting::Collect;
use crate::symbolic::functions::Conic;
use crate::symbolic::polynomial::univariate::{degree, inverse_mod, rem};
use crate::symbolic::scalar::{Expr, Symbol};

/// The degrees whose cosines are square roots. Elsewhere a `rootsum` reads better.
const DEGREES: [usize; 3] = [3, 4, 6];

/// For the residues `a/slope` at the roots of `q`, all with constant coefficients.
pub fn terms(a: &Expr, q: &Expr, slope: &Expr, t: Symbol) -> Option<Vec<Piece>> {
    if !DEGREES.contains(&degree(q, t)) {
        return None;
    }
    let n = degree(q, t) as i64;
    let q = q.monic(t);
    let centre = -q.coefficient(t, n as usize - 1) / n;
    let distance = t.expr() - &centre;
    let c = distance.pow(n) - &q;
    if c.depends_on(t) {
        return None;
    }
    let c = c.restored();
    let is_negative = c.looks_negative();
    let size = if is_negative { -c } else { c };
    let root = |side: Expr| if n == 3 { side.root(3) } else { side.some_sqrt().root(n as u32 / 2) };
    let radius = root(size.numerator()) / root(size.denominator());
    let residue = rem(&(a * inverse_mod(slope, &q, t)), &q, t).with(t, &(t.expr() + centre)).restored();
    let distance = distance.restored();
    let pair = |turn: i64| {
        let wave = |function: fn(Conic, &Expr) -> Expr, k: i64| {
            function(Conic::Circular, &(Expr::pi() * (turn * k) / n)) * radius.pow(k)
        };
        let [re, im] = [Conic::cosine, Conic::sine]
            .map(|part| Expr::sum((0..n).map(|k| residue.coefficient(t, k as usize) * wave(part, k))));
        let (argument, divisor) = (&distance - wave(Conic::cosine, 1), wave(Conic::sine, 1));
        if divisor.is_zero() {
            return vec![Piece::Log { weight: re, argument }];
        }
        vec![
            Piece::Log { weight: re, argument: argument.square() + divisor.square() },
            Piece::Atan { weight: im * -2, argument, divisor },
        ]
    };
    Some((i64::from(is_negative)..=n).step_by(2).flat_map(pair).collect_vec())
}

//! Linear recurrences with polynomial coefficients: their polynomial, rational and hypergeometric solutions.
//!
//! An operator is the list of the coefficients of `u(k)`, `u(k + 1)`, ... Cost: a linear system for a polynomial, and
//! one for each pair of divisors of the outer coefficients. Source: Petkovšek, Wilf and Zeilberger, A = B, chapter 8.

use super::shifted;
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::matrix::Matrix;
use crate::symbolic::functions::{Binomial, falling_product};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::{degree, gcd, quo};
use crate::symbolic::scalar::Signs;
use crate::symbolic::scalar::{Cleared, Expr, Symbol, sorted};

const MOST_DIVISORS: usize = 200;

pub fn factors(p: &Expr, k: Symbol) -> Vec<(Expr, usize)> {
    if p.depends_on(k) { Product::monic_factors(p, k) } else { Vec::new() }
}

/// The integer roots of the numerator of `p`.
fn all_integer_roots(p: &Expr, k: Symbol) -> impl Iterator<Item = Expr> {
    let linear = factors(&p.numerator(), k).into_iter().filter(move |(factor, _)| degree(factor, k) == 1);
    linear.map(move |(factor, _)| -factor.coefficient(k, 0)).filter(|root| root.as_integer().is_some())
}

/// Those that a count could reach.
pub fn integer_roots(p: &Expr, k: Symbol) -> Vec<i64> {
    all_integer_roots(p, k).filter_map(|root| root.as_i64()).collect_vec()
}

/// The least from the integer `a` to `b`, or to infinity. A symbolic `b` is taken to reach any that a count could.
pub fn first_integer_root(p: &Expr, k: Symbol, a: &Expr, b: Option<&Expr>) -> Option<Int> {
    let is_reached = |root: &Expr| match b.map(Expr::as_integer) {
        Some(Some(b)) => root.as_integer() <= Some(b),
        Some(None) => {
            (root.as_i64().is_some() || root.leads_negative())
                && b.is_none_or(|b| (b - root).signs() != Signs::NEGATIVE)
        }
        None => true,
    };
    let a = a.as_integer()?;
    all_integer_roots(p, k)
        .filter(is_reached)
        .filter_map(|root| root.as_integer().cloned())
        .filter(|root| root >= a)
        .min()
}

/// The integer `h` with `p(k) = q(k + h)`, for monic polynomials.
pub fn shift_between(p: &Expr, q: &Expr, k: Symbol) -> Option<i64> {
    let n = degree(p, k);
    if n != degree(q, k) {
        return None;
    }
    ((p - q).coefficient(k, n - 1) / n as i64).as_i64().filter(|&h| shifted(q, k, h) == *p)
}

/// The `h` from 0 up for which `a(k)` and `b(k + h)` share a factor, rising.
pub fn dispersions(a: &Expr, b: &Expr, k: Symbol) -> Vec<i64> {
    let others = factors(b, k);
    let shifts = factors(a, k)
        .into_iter()
        .flat_map(|(p, _)| others.iter().filter_map(|(q, _)| shift_between(&p, q, k)).collect_vec());
    let found = sorted(shifts.filter(|&h| h >= 0).collect_vec());
    found.iter().for_each(|&h| Limit::Degree.admit((h as usize).saturating_mul(1000)));
    found
}

/// The same rational functions, times their common denominator.
pub fn cleared(values: &[Expr]) -> Vec<Expr> {
    Cleared::new(values).exprs()
}

/// Their multiple by a rational function that has no denominator and no common factor, and whose last entry leads with
/// a positive term in `x`.
pub fn primitive(values: &[Expr], x: Symbol) -> Vec<Expr> {
    let whole = cleared(values);
    let common = whole.iter().fold(Expr::zero(), |common, c| Modulus::PLAIN.gcd(&common, c));
    let whole = cleared(&whole.iter().map(|c| c / &common).collect_vec());
    let content = whole.iter().fold(Rational::from(0), |content, c| content.gcd(&c.signed_content()));
    let sign = if whole.last().is_some_and(|c| c.leading_coefficient(x).leads_negative()) { -1 } else { 1 };
    whole.iter().map(|c| c * sign / Expr::from(content.clone())).collect_vec()
}

/// A polynomial whose image is the combination of the right sides with these weights.
pub struct Solution {
    pub polynomial: Expr,
    pub weights: Vec<Expr>,
}

/// A basis of the solutions up to a degree, where `image` is linear and gives polynomials.
pub fn up_to_degree(bound: i64, image: impl Fn(&Expr) -> Expr, right: &[Expr], k: Symbol) -> Vec<Solution> {
    let count = (bound + 1).max(0) as usize;
    Limit::Matrix.admit(count.saturating_mul(count).saturating_mul(16));
    let images = (0..count as i64).map(|j| image(&k.expr().pow(j)));
    let columns: Vec<Vec<Expr>> =
        images.chain(right.iter().map(|side| -side)).map(|column| column.coefficients(k).exprs()).collect_vec();
    let (field, rows) = (Modulus::PLAIN, columns.iter().map(Vec::len).max().unwrap_or(0).max(1));
    let solution = |mut vector: Vec<Expr>| Solution {
        weights: vector.split_off(count),
        polynomial: Expr::of_coefficients(k, &vector),
    };
    field.reduced(&Matrix::of_columns(&field, rows, &columns)).kernel(&field).into_iter().map(solution).collect_vec()
}

/// For an operator in differences or derivatives, each of which lowers the degree by one.
pub fn degree_bound(lowering: &[Expr], right: &[Expr], k: Symbol) -> i64 {
    let present = || lowering.iter().zip(0i64..).filter(|(q, _)| !q.is_zero());
    let excess = present().map(|(q, j)| degree(q, k) as i64 - j).max().unwrap_or(0);
    let top = present().filter(|(q, j)| degree(q, k) as i64 - j == excess);
    let indicial = Expr::sum(top.map(|(q, j)| q.leading_coefficient(k) * falling_product(&k.expr(), j)));
    let forced = right.iter().filter_map(|side| side.degree(k)).map(|n| n as i64 - excess);
    // A degree beyond a word must meet a limit, and not be overlooked.
    let counted = |root: Expr| root.as_i64().unwrap_or(if root.leads_negative() { -1 } else { 1 << 60 });
    all_integer_roots(&indicial, k).map(counted).chain(forced).max().unwrap_or(-1)
}

pub fn apply(operator: &[Expr], u: &Expr, k: Symbol) -> Expr {
    Expr::sum(operator.iter().zip(0..).map(|(p, i)| p * shifted(u, k, i)))
}

/// Also the bound on their degree.
pub fn polynomial_solutions(operator: &[Expr], right: &[Expr], k: Symbol) -> (Vec<Solution>, i64) {
    let in_differences =
        |j: usize| Expr::sum((j..operator.len()).map(|i| &operator[i] * Binomial::of(&i.into(), &j.into())));
    let bound = degree_bound(&(0..operator.len()).map(in_differences).collect_vec(), right, k);
    (up_to_degree(bound, |u| apply(operator, u, k), right, k), bound)
}

/// One rational solution, by Abramov's universal denominator. The coefficients and the right side are rational.
pub fn rational_solution(operator: &[Expr], right: &Expr, k: Symbol) -> Option<Expr> {
    let (whole, order) = (cleared(&[operator, std::slice::from_ref(right)].concat()), operator.len() - 1);
    let (mut a, mut b, mut denominator) = (shifted(&whole[order], k, -(order as i64)), whole[0].clone(), Expr::one());
    for h in dispersions(&a, &b, k).into_iter().rev() {
        let common = gcd(&a, &shifted(&b, k, h), k);
        (a, b) = (quo(&a, &common, k), quo(&b, &shifted(&common, k, -h), k));
        denominator = denominator * Expr::product((0..=h).map(|i| shifted(&common, k, -i)));
    }
    let mut parts: Vec<Expr> = operator.iter().zip(0..).map(|(p, i)| p / shifted(&denominator, k, i)).collect_vec();
    parts.push(right.clone());
    let parts = cleared(&parts);
    let (solutions, _) = polynomial_solutions(&parts[..=order], &parts[order + 1..], k);
    solutions
        .into_iter()
        .find(|solution| !solution.weights[0].is_zero())
        .map(|solution| solution.polynomial / &solution.weights[0] / denominator)
}

/// The operator for `w`, where `u = t*w` and `t(k + 1) = ratio*t(k)`, divided by `t`.
pub fn twisted(operator: &[Expr], ratio: &Expr, k: Symbol) -> Vec<Expr> {
    let growths = (0..).scan(Expr::one(), |growth, i| Some(std::mem::replace(growth, &*growth * shifted(ratio, k, i))));
    operator.iter().zip(growths).map(|(p, growth)| p * growth).collect_vec()
}

fn divisors(p: &Expr, k: Symbol) -> Vec<Expr> {
    let with_factor = |known: Vec<Expr>, (factor, e): (Expr, usize)| {
        (0..=e as i64)
            .flat_map(|j| known.iter().map(|earlier| earlier * factor.pow(j)).collect_vec())
            .take(MOST_DIVISORS)
            .collect_vec()
    };
    factors(p, k).into_iter().fold(vec![Expr::one()], with_factor)
}

/// Pairs of a ratio `t(k + 1)/t(k)` and a polynomial, whose product with `t` is a solution. They may be dependent.
pub fn hypergeometric_solutions(operator: &[Expr], k: Symbol) -> Vec<[Expr; 2]> {
    let (order, z) = (operator.len() - 1, Symbol::new("#base"));
    let mut found = Vec::new();
    for a in divisors(&operator[0], k) {
        for b in divisors(&shifted(&operator[order], k, 1 - order as i64), k) {
            budget::check();
            let parts = cleared(&twisted(operator, &(&a / &b), k));
            let top = parts.iter().filter_map(|p| p.degree(k)).max().unwrap_or(0);
            let leading = Expr::of_coefficients(z, &parts.iter().map(|p| p.coefficient(k, top)).collect_vec());
            for base in
                roots::manageable(&leading, z, false).unwrap_or_default().into_iter().filter(|base| !base.is_zero())
            {
                let (solutions, _) = polynomial_solutions(&twisted(&parts, &base, k), &[], k);
                found.extend(solutions.into_iter().map(|solution| [&base * &a / &b, solution.polynomial]));
            }
        }
    }
    found
}

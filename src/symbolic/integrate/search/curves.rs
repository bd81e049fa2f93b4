//! A rational function times one product of roots of rational functions, on the curve `y^n = q`.
//!
//! Hermite's reduction leaves simple poles only. A curve of genus 0 is then parametrised; on any other the logarithms
//! are looked for. What has no residue, or a multiple pole at infinity, is not elementary, which includes Chebyshev's
//! theorem. Source: Trager, Integration of Algebraic Functions, 1984, chapter 4.

use super::reduction::Reduced;
use super::{Answer, Problem, binomials, radical_logarithms};
use crate::algebra::integer::Rational;
use crate::symbolic::decide::have_no_relations;
use crate::symbolic::integrate::fractions::{Splitting, split};
use crate::symbolic::integrate::short_form;
use crate::symbolic::ops::univariate::degree;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const HIGHEST_INDEX: i64 = 1000;
const HIGHEST_DEGREE: usize = 60;

/// `y^index` is the `unit` times the factors to their exponents, which are positive and below the index.
#[derive(Clone)]
pub struct Curve {
    pub x: Symbol,
    pub y: Expr,
    pub index: i64,
    pub unit: Expr,
    pub factors: Vec<(Expr, i64)>,
}

impl Curve {
    /// For a product of powers of roots of rational functions. The unit may be constant on intervals only.
    fn of(product: &Expr, x: Symbol) -> Option<Curve> {
        let mut exponents: Vec<(Expr, Rational)> = Vec::new();
        for (root, power) in product.factors()? {
            let base = root.radicand().filter(|base| base.is_rational_in(x))?;
            for (side, sign) in [(base.numerator(), power), (base.denominator(), -power)] {
                (degree(&side, x) <= HIGHEST_DEGREE).then_some(())?;
                for (factor, e) in split(&side, x, Splitting::Irreducible) {
                    let own = Rational::ratio(sign * e as i64, root.index().into());
                    match exponents.iter_mut().find(|(other, _)| *other == factor) {
                        Some((_, total)) => *total = &*total + &own,
                        None => exponents.push((factor, own)),
                    }
                }
            }
        }
        let y = product / Expr::product(exponents.iter().map(|(factor, e)| factor.pow_big(&e.floor())));
        let step = exponents.iter().fold(Rational::from(1), |step, (_, e)| step.gcd(e));
        let index = Expr::from(step.recip()).as_i64().filter(|&n| n <= HIGHEST_INDEX)?;
        let whole = |e: &Rational| Expr::from(&(e - &e.floor().into()) / &step).as_i64().filter(|&e| e > 0);
        let factors = exponents.into_iter().filter_map(|(factor, e)| Some((factor, whole(&e)?))).collect();
        let curve = Curve { x, index, unit: Expr::one(), factors, y };
        Some(Curve { unit: curve.y.pow(index) / curve.radicand(), ..curve })
    }

    pub fn radicand(&self) -> Expr {
        Expr::product(self.factors.iter().map(|(factor, e)| factor.pow(*e))) * &self.unit
    }

    /// The square-free polynomial whose roots are the finite branch points.
    pub fn branches(&self) -> Expr {
        Expr::product(self.factors.iter().map(|(factor, _)| factor.clone()))
    }

    /// `y` grows as `x` to this power.
    pub fn growth(&self) -> Rational {
        Rational::ratio(self.factors.iter().map(|(factor, e)| degree(factor, self.x) as i64 * e).sum(), self.index)
    }
}

/// The integral of `(polynomial + poles)*y/branches`.
fn logarithmic_part(problem: Problem, curve: &Curve, reduced: &Reduced) -> Option<Answer> {
    let (x, branches) = (curve.x, curve.branches());
    let order = |a: &Expr| {
        let gap = degree(&a.numerator(), x) as i64 - degree(&a.denominator(), x) as i64 - degree(&branches, x) as i64;
        &curve.growth() + &(gap + 1).into()
    };
    let left = reduced.left();
    if left.is_zero() {
        return Some(Answer::Found(Vec::new()));
    }
    show!(problem.steps, "left", short_form(&(&left * &curve.y / &branches)), "with simple poles only");
    let at_infinity = order(&left);
    if at_infinity > 0.into() || reduced.poles.is_empty() && !at_infinity.is_zero() {
        let constants: Vec<Atom> = (&left * curve.radicand()).atoms().to_vec();
        let what = if at_infinity.is_negative() { "no pole at all" } else { "a multiple pole at infinity" };
        let proof =
            error!(Nonelementary, "the integral is not elementary: Hermite's reduction leaves a part with {what}");
        return have_no_relations(&constants).then_some(Answer::Impossible(proof));
    }
    let logarithms = |a: &Expr| radical_logarithms::integral(problem, curve, &(a / &branches));
    if let Some(answer) = binomials::with_two_branch_points(problem, curve, &(&left / &branches)) {
        return Some(answer);
    }
    if curve.index > 2 || degree(&branches, x) > 2 {
        return logarithms(&left).map(Answer::Found);
    }
    // On a conic each pole has a logarithm of its own.
    let pieces = reduced.poles.iter().map(|[numerator, factor]| numerator / factor).chain([reduced.polynomial.clone()]);
    let each = |a: Expr| logarithms(&a).or_else(|| binomials::on_conic(problem, curve, &(a / &branches))?.terms());
    Some(Answer::Found(pieces.filter(|a| !a.is_zero()).map(each).collect::<Option<Vec<_>>>()?.concat()))
}

pub fn one_radical(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let [[product, _]] = &f.grouped(|atom| atom.is_kernel(x))[..] else { return None };
    (!product.is_one() && f.denominator().is_rational_in(x)).then_some(())?;
    let mut curve = Curve::of(product, x)?;
    let rational = f / &curve.y;
    if curve.index == 1 {
        remark!(steps, "The factor {} is constant on intervals.", &curve.y);
        return Some(problem.solve(&rational)?.map(|term| term * &curve.y));
    }
    let (c, unit) = (problem.new_constant(), curve.unit.clone());
    if unit.depends_on(x) {
        curve.unit = c.expr();
    }
    title!(steps, "Hermite's reduction of a rational function times y");
    show!(steps, "y", &curve.y, "a root of index {} of {}", curve.index, &curve.radicand());
    let (q, branches) = (curve.radicand(), curve.branches());
    let slope = q.derivative(x) / q * &branches / curve.index;
    let reduced = Reduced::new(&(rational * &branches), [&slope, &branches], x);
    let integrated: Vec<Expr> = reduced.integrated.iter().map(|g| g * &curve.y).collect();
    if !integrated.is_empty() {
        show!(steps, "algebraic part", short_form(&Expr::sum(integrated.clone())), "it takes the multiple poles away");
    }
    let answer = logarithmic_part(problem, &curve, &reduced)?.map(|term| term.with(c, &unit));
    problem.unless_refuted(answer.after(integrated))
}

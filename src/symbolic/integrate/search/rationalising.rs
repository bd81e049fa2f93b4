//! Substitutions that take a root away, and conjugates that take one out of a denominator.
//!
//! A root of `(a*x + b)/(c*x + d)` becomes the variable, in which `x` is rational. The square root of a quadratic is a
//! point of a conic, which the lines through one point parametrise (Euler's substitutions).

use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::algebra::integer::lcm_word;
use crate::algebra::steps::Steps;
use crate::symbolic::functions::Radical;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const HIGHEST_INDEX: u64 = 120;

impl Problem<'_> {
    /// With `x` and some roots as functions of `t`, which stands for `value`.
    pub(super) fn rationalised(
        self,
        t: Symbol,
        value: &Expr,
        x: &Expr,
        root: &dyn Fn(&Atom) -> Option<Expr>,
    ) -> Option<Answer> {
        show!(self.steps, self.x.name(), x);
        let g = self.f.rewrite(&mut |atom| if *atom == self.x { Some(x.clone()) } else { root(atom) });
        self.in_variable(&(g * x.derivative(t)), t, value, &|_| None)
    }
}

/// The root of a quotient of linear functions is the new variable.
pub fn linear_root(problem: Problem) -> Option<Answer> {
    let (x, t, kernels) = (problem.x, problem.new_symbol(), problem.kernels());
    let by_root_of = |first: &Atom, problem: Problem| {
        let (&kind, call) = first.call_of::<Radical>()?;
        let siblings: Vec<&Atom> = kernels.iter().filter(|atom| atom.radicand() == Some(call.argument())).collect_vec();
        if !siblings.iter().all(|atom| atom.is_sibling_of(first)) {
            return None;
        }
        let index = siblings.iter().map(|atom| atom.index().into()).fold(1, lcm_word);
        let value =
            (index <= HIGHEST_INDEX).then(|| call.argument().moebius_inverse(x, &t.expr().pow(index as i64)))??;
        title!(problem.steps, "With the root as the variable");
        let power =
            |atom: &Atom| siblings.contains(&atom).then(|| t.expr().pow(index as i64 / i64::from(atom.index())));
        problem.rationalised(t, &kind.as_it_stands(call.argument(), index as u32), &value, &power)
    };
    let tried = |atom: &Atom| {
        problem.steps.tentatively(|steps: Steps| by_root_of(atom, Problem { steps, ..problem }), Option::is_some)
    };
    kernels
        .iter()
        .filter(|atom| atom.radicand().is_some_and(|base| base.moebius_inverse(x, &t.expr()).is_some()))
        .take(2)
        .find_map(tried)
}

/// For `y^2 = q`, of degree 2: `t` in `x` and `y`, then `x` and `y` in `t`. It is continuous on the real curve.
pub fn conic_parameter(q: &Expr, x: Symbol, y: &Expr, t: &Expr) -> [Expr; 3] {
    let a = q.coefficient(x, 2);
    let shift = q.coefficient(x, 1) / &a / 2;
    let centred = x.expr() + &shift;
    let height = q - &a * centred.square();
    if a.looks_negative() && !height.looks_negative() {
        let (k, below) = (height.some_sqrt(), -a * t.square() + 1);
        return [centred / (y + &k), &k * t * 2 / &below - shift, k * (-&below + 2) / below];
    }
    let slope = a.some_sqrt();
    [&slope * centred + y, (t - &height / t) / slope / 2 - shift, (t + height / t) / 2]
}

/// Takes the square root of a quadratic away by one of Euler's substitutions.
pub fn euler(problem: Problem) -> Option<Answer> {
    let (x, t) = (problem.x, problem.new_symbol());
    let is_conic = |atom: &&Atom| {
        atom.index() == 2 && atom.radicand().is_some_and(|q| q.is_polynomial_in(x) && q.degree(x) == Some(2))
    };
    let kernels = problem.kernels();
    let root = kernels.iter().find(is_conic)?;
    let [value, of_x, of_root] = conic_parameter(root.radicand()?, x, &root.expr(), &t.expr());
    title!(problem.steps, "By Euler's substitution");
    show!(problem.steps, "root", root.expr().form().equals(of_root.form()));
    problem.rationalised(t, &value, &of_x, &|atom| (atom == root).then(|| of_root.clone()))
}

/// The same, if that leaves no root of a rational function.
pub fn euler_alone(problem: Problem) -> Option<Answer> {
    let kernels = problem.kernels();
    let innermost = kernels.iter().filter(|atom| atom.radicand().is_some_and(|base| base.is_rational_in(problem.x)));
    (innermost.count() == 1).then(|| euler(problem))?
}

pub fn conjugates(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let g = f.cleared_of_roots(x)?;
    show!(steps, "f", &g, "with the roots cleared from the denominator by their conjugates");
    (g != *f).then(|| problem.solve(&g))?
}

//! An inverse function as the variable: one that is in the integrand, or one that takes a square root away.
//!
//! With `t` the inverse function, `x` is a sine, a tangent or an exponential of `t`. A square root that the identity of
//! Pythagoras removes leaves a sign, which is carried as a constant.

use super::signs::reduced;
use super::{Answer, Problem};
use crate::algebra::form::Form;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::functions::{Arctangent, Conic, Inverse, Lambert, Logarithm, Part, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr, Symbol};

type Wave = fn(Conic, &Expr) -> Expr;

/// `angle` is a function of `argument`, which is `inverse` as a function of the new variable.
struct Change {
    angle: Expr,
    argument: Expr,
    inverse: Expr,
    /// A square root in `x`, and the function of the new variable that it is.
    root: Option<[Expr; 2]>,
}

impl Change {
    fn of(atom: &Atom, t: &Expr) -> Option<Change> {
        let (angle, argument) = (atom.expr(), atom.arguments().first()?.clone());
        let (inverse, other): (Expr, Option<Wave>) = match atom.call_of::<Inverse>() {
            Some((inverse, _)) => {
                let other = if inverse.part() == Part::Cosine { Conic::sine } else { Conic::cosine };
                (Trigonometric::new(inverse.conic(), inverse.part()).of(t), Some(other))
            }
            None if atom.is::<Arctangent>() => (Conic::Circular.tangent(t), Some(Conic::cosine)),
            None if atom.is::<Logarithm>() => (t.exp(), None),
            None => (atom.is::<Lambert>().then(|| t * t.exp())?, None),
        };
        let conic = atom.call_of::<Inverse>().map_or(Conic::Circular, |(function, _)| function.conic());
        Some(Change { root: other.map(|other| [other(conic, &angle), other(conic, t)]), angle, argument, inverse })
    }

    fn run(&self, problem: Problem, t: Symbol) -> Option<Answer> {
        let Problem { f, x, steps, .. } = problem;
        let value = self.argument.moebius_inverse(x, &self.inverse)?;
        // A root with the same square up to a square factor is the same up to that factor and a sign.
        let s = problem.new_constant();
        let mut sign = None;
        let mut related = |atom: &Atom| {
            let ([root, function], base) = (self.root.as_ref()?, atom.radicand().filter(|_| atom.index() == 2)?);
            let factor =
                base.depends_on(x).then(|| base / root.square()).filter(|ratio| ratio.is_rational_in(x))?.some_sqrt();
            let is_real_and_rational = factor.is_rational_in(x) && !factor.atoms().iter().any(Atom::is_imaginary_unit);
            if !is_real_and_rational {
                return None;
            }
            let cofactor = atom.expr() / (&factor * root);
            let is = |value: &Expr| !is_visibly_not_zero(&[cofactor.clone(), -value]);
            let unit = [1, -1].map(Expr::from).into_iter().find(is).or_else(|| {
                let of_factor = factor.signum();
                let spelled = if is(&of_factor) { of_factor } else { cofactor.clone() };
                (*sign.get_or_insert_with(|| spelled.clone()) == spelled).then(|| s.expr())
            })?;
            Some(unit * factor * function)
        };
        let g = f.rewrite(&mut |atom| if Some(atom) == self.angle.as_atom() { Some(t.expr()) } else { related(atom) });
        let g = (g.with(x, &value) * value.derivative(t)).without_tangents();
        title!(steps, "By the substitution {}", Form::from(x).equals(value.form()));
        let halved = |atom: &Atom| {
            let (wave, call) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.part == Part::Tangent)?;
            let (conic, angle) = (wave.conic, &self.angle);
            (call.argument() * 2 == t.expr()).then(|| conic.sine(angle) / (conic.cosine(angle) + 1))
        };
        let Some(sign) = sign else { return problem.in_variable(&g, t, &self.angle, &halved) };
        show!(steps, s.name(), &sign, "which is 1 or -1");
        let inner = Problem { f: &g, x: t, substitutions: problem.substitutions + 1, ..problem };
        let back = |term: &Expr| {
            let term = term.rewrite(&mut |atom| if *atom == t { Some(self.angle.clone()) } else { halved(atom) });
            reduced(&term, s).with(s, &sign)
        };
        problem.unless_refuted(inner.with_sign(&g, s)?.map(back))
    }
}

pub fn as_the_variable(problem: Problem) -> Option<Answer> {
    let t = problem.new_symbol();
    let is_wanted = |atom: &&Atom| {
        !atom.is::<Logarithm>()
            || problem.search.allows_special_functions
                && !problem
                    .f
                    .outer_kernels(problem.x)
                    .iter()
                    .all(|inner| inner.is::<Logarithm>() && !problem.f.atoms_below().contains(&inner))
    };
    let kernels = problem.kernels();
    let mut changes = kernels.iter().filter(is_wanted).filter_map(|atom| Change::of(atom, &t.expr()));
    changes.find_map(|change| {
        problem.steps.tentatively(|steps| change.run(Problem { steps, ..problem }, t), Option::is_some)
    })
}

/// For a power of `x - h` times an odd power of the root of `k^2 - (x - h)^2` or of `k^2 + (x - h)^2`.
pub fn trigonometric_substitution(problem: Problem) -> Option<Answer> {
    let Problem { f, x, .. } = problem;
    let [root] = &problem.kernels()[..] else { return None };
    let base =
        root.radicand().filter(|base| root.index() == 2 && base.is_polynomial_in(x) && base.degree(x) == Some(2))?;
    let a = base.coefficient(x, 2);
    let shifted = x.expr() + base.coefficient(x, 1) / &a / 2;
    let height = base - &a * shifted.square();
    let is_standard_root =
        !problem.has_formal_root && problem.substitutions <= 1 && height.signs().is_strict() && height.signs().positive;
    if !is_standard_root {
        return None;
    }
    let exponents = (f.derivative(x) / f * &shifted * base).normal();
    let is_product_of_powers = exponents.is_polynomial_in(x) && (f / root.expr()).is_rational_in(x);
    if !is_product_of_powers {
        return None;
    }
    let sign = a.known_sign()? as i64;
    let argument = shifted * (a * sign / height).sqrt();
    let t = problem.new_symbol();
    let conic = Conic::Circular;
    let (angle, inverse) = if sign < 0 {
        (Inverse::Sine.of(&argument), conic.sine(&t.expr()))
    } else {
        (argument.atan(), conic.tangent(&t.expr()))
    };
    let root = Some([conic.cosine(&angle), conic.cosine(&t.expr())]);
    Change { angle, argument, inverse, root }.run(problem, t)
}

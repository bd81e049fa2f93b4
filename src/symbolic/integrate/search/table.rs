//! The table of integrals, and linearity.

use super::{Answer, Problem, integral};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::decide::harmonics::harmonics;
use crate::symbolic::functions::{Conic, Inverse, Polylog};
use crate::symbolic::scalar::function::Function;
use crate::symbolic::scalar::{Atom, Expr};
use crate::symbolic::shape::{short_form, shortest};

const MOST_ANGLES: usize = 200;

/// Functions of `x`, each with an antiderivative.
fn entries(x: &Expr) -> Vec<[Expr; 2]> {
    let of_conic = |conic: Conic| {
        let (sine, cosine, tangent, sign) = (conic.sine(x), conic.cosine(x), conic.tangent(x), conic.sign());
        [
            [cosine.clone(), sine.clone()],
            [sine.clone(), &cosine * -sign],
            [&sine / &cosine, cosine.log() * -sign],
            [&cosine / &sine, sine.log()],
            [cosine.pow(-2), tangent],
            [sine.pow(-2), -&cosine / &sine],
        ]
    };
    let (sine, cosine) = (Conic::Circular.sine(x), Conic::Circular.cosine(x));
    let others = [
        [cosine.inverse(), ((&sine + 1) / &cosine).log()],
        [sine.inverse(), (&sine / (&cosine + 1)).log()],
        [(x.square() + 1).inverse(), x.atan()],
    ];
    [Conic::Circular, Conic::Hyperbolic].into_iter().flat_map(of_conic).chain(others).collect_vec()
}

/// A power of a linear function, or an exponential of one, is known by its logarithmic derivative.
fn power_or_exponential(Problem { f, x, .. }: Problem) -> Option<(Expr, &'static str)> {
    let slope = f.derivative(x);
    if slope.is_zero() {
        return None;
    }
    let ratio = (f.size() == 1 || f.outer_kernels(x).len() <= 1).then(|| f / slope)?;
    if !ratio.depends_on(x) {
        return Some((f * ratio, "an exponential"));
    }
    let [inverse_exponent, _] = ratio.as_linear(x)?;
    let base = &ratio / &inverse_exponent;
    let raised = inverse_exponent.inverse() + 1;
    Some(if raised.vanishes().ok()? {
        (f * &base * base.log(), "the power -1")
    } else {
        (f * base / raised, "a power")
    })
}

fn polylogarithm(Problem { f, x, .. }: Problem) -> Option<Expr> {
    let [atom] = &f.outer_kernels(x)[..] else { return None };
    let (u, order) = atom.call_of::<Polylog>().map(|(_, call)| (call.argument(), &call.arguments[1]))?;
    let weight = f / atom.expr() * u / u.derivative(x);
    (!weight.depends_on(x)).then_some(weight * Polylog::of(order.as_i64()? + 1, u))
}

pub fn known(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let listed = || {
        let f = (f.size() <= 3).then(|| f.without_tangents())?;
        let weighed = entries(&x.expr()).into_iter().map(|[entry, integral]| (&f / entry, integral));
        weighed.into_iter().find(|(weight, _)| !weight.depends_on(x)).map(|(weight, integral)| weight * integral)
    };
    let from_table = || Some((listed().or_else(|| polylogarithm(problem))?, "from the table"));
    let (value, reason) = power_or_exponential(problem).or_else(from_table)?;
    show!(steps, "integral", integral(f, x).equals(shortest(&value).1), "{}", reason);
    Answer::of(value)
}

impl Problem<'_> {
    /// If only one part has no elementary integral, neither has the sum.
    pub(super) fn by_terms(self, parts: &[Expr]) -> Option<Answer> {
        title!(self.steps, "Term by term: {}", Form::sum(parts.iter().map(short_form)));
        let (mut terms, mut proof) = (Vec::new(), None);
        for part in parts {
            match self.solve(part)? {
                Answer::Found(found_terms) => terms.extend(found_terms),
                // Two such parts may make up for each other.
                _ if proof.is_some() => return None,
                impossible => proof = Some(impossible),
            }
        }
        Some(proof.unwrap_or(Answer::Found(terms)))
    }

    fn by_groups(self, is_chosen: impl Fn(&Atom) -> bool) -> Option<Answer> {
        let groups = self.f.grouped(is_chosen).into_iter();
        let parts: Vec<Expr> = groups.map(|[monomial, c]| monomial * c / self.f.denominator()).collect_vec();
        (parts.len() > 1).then(|| self.by_terms(&parts))?
    }
}

pub fn linearity(problem: Problem) -> Option<Answer> {
    let Problem { f, x, .. } = problem;
    let is_over_a_monomial = f.denominator().grouped(|atom| atom.depends_on(x)).len() == 1;
    if f.is_rational_in(x) {
        return is_over_a_monomial.then(|| problem.by_groups(|atom| *atom == x))?;
    }
    let by_kernels = || {
        (is_over_a_monomial || f.denominator().is_rational_in(x))
            .then(|| problem.by_groups(|atom| atom.is_kernel(x)))?
    };
    let is_sum_of_powers =
        is_over_a_monomial && f.kernels(x).iter().all(|atom| atom.arguments()[0] == x.expr() && atom.is_algebraic());
    is_sum_of_powers.then(|| problem.by_groups(|atom| atom.depends_on(x))).flatten().or_else(by_kernels)
}

pub fn linearity_over_any_denominator(problem: Problem) -> Option<Answer> {
    let Problem { f, x, .. } = problem;
    let by_frequency = || {
        let parts: Vec<Expr> =
            harmonics(f, &|atom| atom.depends_on(x), MOST_ANGLES)?.into_iter().map(|[_, wave]| wave).collect_vec();
        (parts.len() > 1).then(|| problem.by_terms(&parts))?
    };
    let by_roots = || problem.by_groups(|atom| atom.is_kernel(x) && atom.is_algebraic());
    (!f.denominator().is_rational_in(x))
        .then(|| by_roots().or_else(|| problem.by_groups(|atom| atom.is_kernel(x))))
        .flatten()
        .or_else(by_frequency)
}

pub fn by_definitions(problem: Problem) -> Option<Answer> {
    let g = problem.f.rewrite(&mut |atom| {
        let (inverse, call) = atom.call_of::<Inverse>().filter(|(inverse, _)| inverse.conic() == Conic::Hyperbolic)?;
        atom.depends_on(problem.x).then(|| Function::definition(inverse, call))?
    });
    show!(problem.steps, "f", &g, "by the definition of the inverse function");
    (g != *problem.f).then(|| problem.solve(&g))?
}

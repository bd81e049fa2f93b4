//! `abs`, `sign` and `floor`, and the squares under roots that hide an `abs`. A sign is a constant between its jumps.

use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::algebra::method::if_applicable;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::simplify::with_squares_apart;
use crate::symbolic::functions::{Absolute, Extreme, Rounding};
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The same value, with `sign(u)*u` for each absolute value that holds `x`, written out or not.
pub fn with_absolute_values_as_signs(f: &Expr, x: Symbol) -> Expr {
    f.rewrite(&mut |atom| {
        let call = atom.as_call().filter(|_| atom.depends_on(x))?;
        let same = match atom.argument_of::<Absolute>() {
            Some(u) => {
                return u.is_evidently_real().then(|| with_absolute_values_as_signs(u, x)).map(|u| u.signum() * u);
            }
            None if atom.is::<Extreme>() => call.function.definition(call)?,
            None => atom.radicand().map(|_| with_squares_apart(&atom.expr()))?,
        };
        (same.as_atom() != Some(atom)).then(|| with_absolute_values_as_signs(&same, x))
    })
}

/// With the square of `s` as 1, at any depth.
pub fn reduced(f: &Expr, s: Symbol) -> Expr {
    let f = f.replace(&mut |atom| atom.depends_on(s).then(|| atom.with_arguments(&mut |u| reduced(u, s)))?);
    let linear = |g: Expr| {
        let [plus, minus] = [1, -1].map(|side| g.replace_atom(s, &side.into()));
        (&plus + &minus + (plus - minus) * s.expr()) / 2
    };
    // Clearing it from a sum below the line would bring the poles of the other case.
    let below = linear(f.denominator());
    if below.collected(s).len() > 1 { linear(f.numerator()) / below } else { linear(f) }
}

impl Problem<'_> {
    /// A symbol for a constant.
    pub(super) fn new_constant(self) -> Symbol {
        let c = Symbol::fresh("c", &[self.f, &self.x.expr()]);
        if c.facts().is_none() { c } else { Symbol::fresh("#c", &[self.f]) }
    }

    /// Integrates `g`, in which `s` is 1 or -1: with `s` as any constant, or else in both cases.
    pub(super) fn with_sign(self, g: &Expr, s: Symbol) -> Option<Answer> {
        let has_both_values =
            |term: &Expr| [1, -1].iter().all(|&side| if_applicable(|| Some(term.with(s, &side.into()))).is_some());
        let at_once = |steps: Steps| {
            if_applicable(|| {
                let g = reduced(g, s);
                let inner = Problem { steps, ..self };
                let odd = &g / s.expr();
                if !odd.depends_on(s) {
                    return Some(inner.solve(&odd)?.map(|term| term * s.expr()));
                }
                let terms = inner.solve(&g)?.terms()?;
                terms.iter().all(has_both_values).then(|| Answer::Found(terms).map(|term| reduced(term, s)))
            })
        };
        self.steps.tentatively(at_once, Option::is_some).or_else(|| {
            let case =
                |side: i64| self.solve(&g.with(s, &side.into()))?.map(|term| term * (s.expr() * side + 1) / 2).terms();
            Some(Answer::Found([case(1)?, case(-1)?].concat()))
        })
    }
}

pub fn constant_between_jumps(problem: Problem) -> Option<Answer> {
    let Problem { x, steps, .. } = problem;
    let f = with_absolute_values_as_signs(problem.f, x);
    let Some(atom) = f.kernels(x).into_iter().rfind(Atom::is::<Rounding>) else {
        return (f != *problem.f).then(|| problem.solve(&f))?;
    };
    let c = problem.new_constant();
    let g = f.with(&atom, &c.expr());
    show!(steps, c.name(), &atom, "which is constant between its jumps");
    show!(steps, "f", &g);
    let is_sign = atom.is_sign();
    let answer = if is_sign {
        problem.with_sign(&g, c)?
    } else if g.is_polynomial_in(c) {
        // Kept outside, a factor cannot get into a logarithm, where it might be 0.
        let of_power = |(k, part): (u32, Expr)| problem.solve(&part)?.map(|term| term * c.expr().pow(k.into())).terms();
        Answer::Found(g.collected(c).into_iter().map(of_power).collect_some()?.concat())
    } else {
        Answer::Found(problem.solve(&g)?.terms()?)
    };
    Some(answer.map(|term| term.with(c, &atom.expr())))
}

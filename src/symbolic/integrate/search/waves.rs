//! Functions of sines and cosines: products as sums, and a sine, a cosine or a tangent as the variable.
//!
//! All angles are written as multiples of one. The sine, the cosine and the tangent of that are each tried as the
//! variable (Bioche's rules), and then the tangent of its half, which makes any rational function of them rational.

use super::{Answer, Problem};
use crate::algebra::collecting::Collect;
use crate::algebra::method::if_applicable;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::harmonics::harmonics;
use crate::symbolic::decide::kernels::Angle;
use crate::symbolic::decide::simplify::combined;
use crate::symbolic::functions::{Conic, Integral, Radical, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr, Symbol};

const MOST_ANGLES: usize = 60;

/// An integrand in `u`, which stands for `value`, and perhaps in a square root that stands for another function.
struct Change {
    integrand: Expr,
    value: Expr,
    root: Option<(Atom, Expr)>,
}

/// For the sine, the cosine and the tangent, the shortest first; then for the tangent of half the angle.
fn changes(problem: Problem, u: Symbol) -> Option<Vec<Change>> {
    let Problem { f, x, .. } = problem;
    let angle = Angle::of(&problem.kernels(), x)?;
    let (conic, unit, sign, t) = (angle.conic, &angle.unit, angle.conic.sign(), u.expr());
    let (sine, cosine) = (conic.sine(unit), conic.cosine(unit));
    let root = |square: Expr| Radical::Principal.as_it_stands(&square, 2);
    let [of_sine, of_cosine, of_tangent] =
        [-t.square() * sign + 1, (-t.square() + 1) * sign, t.square() * sign + 1].map(root);
    let half = (t.square() * sign + 1) / 2;
    let options = [
        ([of_sine.clone(), t.clone()], of_sine.clone(), sine.clone(), Some((&of_sine, cosine.clone()))),
        ([t.clone(), of_cosine.clone()], &of_cosine * -sign, cosine.clone(), Some((&of_cosine, sine))),
        (
            [of_tangent.inverse(), &t / &of_tangent],
            of_tangent.square(),
            conic.tangent(unit),
            Some((&of_tangent, cosine.inverse())),
        ),
        (angle.point_of_half_tangent(&t), half, conic.tangent(&(unit / 2)), None),
    ];
    let rest = f / unit.derivative(x);
    let change = |(point, slope, value, root): ([Expr; 2], Expr, Expr, Option<(&Expr, Expr)>)| {
        let integrand = if_applicable(|| Some(angle.replaced(&rest, &point) / slope)).filter(|g| !g.depends_on(x))?;
        let root = root.map(|(root, value)| (root.atoms()[0].clone(), value));
        Some(Change { root: root.filter(|(root, _)| integrand.all_atoms().contains(root)), integrand, value })
    };
    let mut all: Vec<Change> = options.into_iter().filter_map(change).collect_vec();
    let whole_angles = all.len().saturating_sub(1);
    all[..whole_angles].arrange_by_key(|change| {
        (change.root.is_some(), change.integrand.denominator().size() > 1, change.integrand.form().length())
    });
    Some(all)
}

fn by_changes(problem: Problem, is_wanted: impl Fn(&Change) -> bool) -> Option<Answer> {
    let u = problem.new_symbol();
    let mut all = changes(problem, u)?;
    // A root that the change brings is a last resort.
    all.arrange_by_key(|change| change.root.is_some() && change.integrand.kernels(u).len() > 2);
    all.iter().filter(|change| is_wanted(change)).find_map(|Change { integrand, value, root }| {
        let tried = |steps: Steps| {
            title!(steps, "By substitution, with all the sines and cosines written in one function");
            if let Some((root, meaning)) = root {
                remark!(steps, "Here {} stands for {}, whatever its sign.", root, meaning);
            }
            let inner = Problem { steps, has_formal_root: problem.has_formal_root || root.is_some(), ..problem };
            inner.in_variable(integrand, u, value, &|atom| {
                root.as_ref().filter(|(radical, _)| radical == atom).map(|radical| radical.1.clone())
            })
        };
        problem.steps.tentatively(tried, Option::is_some)
    })
}

fn is_by_whole_angle(change: &Change, problem: Problem) -> bool {
    let unit = Angle::of(&problem.kernels(), problem.x).map(|angle| angle.unit);
    change.root.is_none() && change.value.atoms().first().map(|atom| &atom.arguments()[0]) == unit.as_ref()
}

/// An odd power gives the variable; anything else becomes a sum.
pub fn polynomial(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let kernels = problem.kernels();
    let is_wave = |atom: &Atom| atom.argument_of::<Trigonometric>().is_some_and(|u| u.as_linear(x).is_some());
    let is_polynomial = !f.denominator().depends_on(x) && !f.atoms().contains(&x.into());
    let is_product_of_waves = is_polynomial && kernels.iter().all(is_wave) && f.degree_in(&kernels) > 1;
    if !is_product_of_waves {
        return None;
    }
    let has_one_angle = kernels.iter().all(|atom| atom.arguments() == kernels[0].arguments());
    let is_odd = |change: &Change| is_by_whole_angle(change, problem) && change.integrand.is_polynomial();
    has_one_angle.then(|| by_changes(problem, is_odd)).flatten().or_else(|| {
        let is_sum_of_waves = |g: &Expr| g.degree_in(&g.outer_kernels(x)) <= 1;
        let sum = match harmonics(f, &|atom| atom.depends_on(x), MOST_ANGLES) {
            Some(waves) => Expr::sum(waves.into_iter().map(|[_, wave]| wave)),
            None if f.degree_in(&kernels) <= MOST_ANGLES / 4 => combined(f),
            None => return None,
        };
        if !is_sum_of_waves(&sum) || sum.denominator().depends_on(x) {
            return None;
        }
        show!(steps, "f", &sum, "with the products and powers of sines and cosines as a sum");
        problem.solve(&sum)
    })
}

/// Takes the sine, the cosine or the tangent as the variable, where that leaves no root (Bioche's rules).
pub fn rational(problem: Problem) -> Option<Answer> {
    by_changes(problem, |change| is_by_whole_angle(change, problem))
}

pub fn any(problem: Problem) -> Option<Answer> {
    let has_other_functions = problem.kernels().iter().any(|atom| !atom.is::<Trigonometric>());
    by_changes(problem, |change| has_other_functions && !is_by_whole_angle(change, problem))
}

/// Writes sines as exponentials, if special functions are allowed. `Ei(I*v)` comes back as `Ci` and `Si`.
pub fn as_exponentials(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let unit = Expr::imaginary_unit();
    let conic = problem.kernels().iter().find_map(|atom| Some(atom.call_of::<Trigonometric>()?.0.conic))?;
    if !problem.search.allows_special_functions {
        return None;
    }
    let g = f.rewrite(&mut |atom| {
        let (wave, call) = atom.call_of::<Trigonometric>().filter(|_| atom.depends_on(x))?;
        Some(wave.in_exponentials(call.argument()))
    });
    show!(steps, "f", &g, "in exponentials");
    let in_waves = |atom: &Atom| {
        let u = atom.call_of::<Integral>().filter(|(function, _)| **function == Integral::Ei)?.1.argument();
        let (v, turn, [even, odd]) = match u.split_imaginary_unit()? {
            [real, v] if real.is_zero() => (v, unit.clone(), [Integral::Ci, Integral::Si]),
            _ if conic == Conic::Hyperbolic => (u.clone(), Expr::one(), [Integral::Chi, Integral::Shi]),
            _ => return None,
        };
        Some(even.of(&if v.leads_negative() { -&v } else { v.clone() }) + turn * odd.of(&v))
    };
    let total =
        Expr::sum(problem.solve(&g)?.terms()?).replace(&mut |atom| atom.depends_on(x).then(|| in_waves(atom))?);
    let is_complex = |g: &Expr| g.atoms().iter().any(Atom::is_imaginary_unit);
    let in_waves = total.by_euler();
    problem.unless_refuted(Answer::of(if is_complex(&in_waves) { total } else { in_waves })?)
}

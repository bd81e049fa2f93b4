//! Integration by parts.
//!
//! The integral of `u*v'` is `u*v` less that of `u'*v`. For `u` it takes a logarithm or a function like it, else a
//! polynomial beside exponentials and sines; an exponential times a sine comes back after two rounds. A round must
//! leave a simpler integrand.

use super::{Answer, Problem, integral};
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::functions::{Arctangent, Integral, Inverse, Lambert, Logarithm, Polylog, Trigonometric};
use crate::symbolic::integrate::finish::polishing::Polisher;
use crate::symbolic::polynomial::univariate::POLYS;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use crate::symbolic::shape::short_form;

const HIGHEST_DEGREE: usize = 24;

/// Whether differentiation makes it simpler.
pub fn is_primitive(atom: &Atom) -> bool {
    let is_inverse = atom.is::<Logarithm>() || atom.is::<Arctangent>() || atom.is::<Inverse>();
    is_inverse || atom.is::<Integral>() || atom.is::<Polylog>() || atom.is::<Lambert>()
}

impl Problem<'_> {
    /// The terms of an antiderivative of the factor that is integrated.
    fn first_factor(self, u: &Expr, slope: &Expr) -> Option<Vec<Expr>> {
        title!(self.steps, "By parts: {} is differentiated, and {} is integrated", u, short_form(slope));
        show!(self.steps, "derivative", &u.derivative(self.x), "of the first factor");
        let v =
            Polisher { integrand: self.f, x: self.x, allows_inverses: !self.has_formal_root, splits_polynomials: true }
                .polished(self.solve(slope)?.terms()?);
        show!(self.steps, "antiderivative", &Expr::sum(v.clone()), "of the second factor");
        Some(v)
    }

    fn after_parts(self, done: Vec<Expr>, is_simpler: impl Fn(&Expr) -> bool) -> Option<Answer> {
        let total = Expr::sum(done.clone());
        let rest = (self.f - total.derivative(self.x)).normal();
        show!(self.steps, "integral", short_form(&total).plus(integral(&rest, self.x)));
        if !is_simpler(&rest) {
            return None;
        }
        self.unless_refuted(self.solve(&rest)?.after(done))
    }
}

/// Falls with the degree in the logarithms and their kin, and then with the number of terms of that degree. A
/// polylogarithm counts only where it stands alone, as it is what parts trade a logarithm for.
fn burden(f: &Expr, x: Symbol) -> usize {
    let mut primitives: Vec<Atom> = f.outer_kernels(x).into_iter().filter(is_primitive).collect_vec();
    let orders = primitives.iter().filter(|atom| atom.is::<Polylog>()).filter_map(|atom| atom.arguments()[1].as_i64());
    let highest_order = orders.max().unwrap_or(0) as usize;
    primitives.retain(|atom| !atom.is::<Polylog>());
    let degree = f.degree_in(&primitives);
    let groups = f.grouped(|atom| primitives.contains(atom));
    let count = groups.iter().filter(|[monomial, _]| monomial.degree_in(&primitives) == degree).count();
    (degree << 20) + (count << 10) + highest_order
}

/// Differentiates the highest power of a logarithm, or of a function like it.
pub fn of_a_logarithm(problem: Problem) -> Option<Answer> {
    let Problem { f, x, steps, .. } = problem;
    let by_parts = |atom: &Atom, problem: Problem| {
        let degree = f.degree(atom).filter(|&k| k <= HIGHEST_DEGREE)? as i64;
        let slope = f.leading_coefficient(atom);
        let holds_it = |g: &Expr| g.all_atoms().contains(atom);
        if holds_it(&slope) || atom.is::<Lambert>() {
            return None;
        }
        let power = atom.expr().pow(degree);
        let times_power = |term: Expr| match &term / atom.expr() {
            weight if !weight.depends_on(x) => Some(weight * &power * atom.expr() / (degree + 1)),
            _ => (!holds_it(&term)).then(|| term * &power),
        };
        let v = problem.first_factor(&power, &slope)?;
        // A new logarithm in v would only trade places with this one.
        let is_new = |inner: &Atom| {
            is_primitive(inner) && inner != atom && !slope.atoms().contains(inner) && !inner.is::<Polylog>()
        };
        let trades_places = degree > 1 || atom.derivative(x).is_rational_in(x) && slope.is_rational_in(x);
        let is_progress = !trades_places || !v.iter().any(|term| term.outer_kernels(x).iter().any(is_new));
        if !is_progress {
            return None;
        }
        let is_simpler = |rest: &Expr| {
            burden(rest, x) < burden(f, x) + usize::from(degree == 1 && !atom.derivative(x).is_rational_in(x))
        };
        problem.after_parts(v.into_iter().map(times_power).collect_some()?, is_simpler)
    };
    let kernels = f.outer_kernels(x);
    let mut primitives = kernels.iter().rev().filter(|atom| is_primitive(atom));
    primitives.find_map(|atom| steps.tentatively(|steps| by_parts(atom, Problem { steps, ..problem }), Option::is_some))
}

/// Differentiates a polynomial factor, where `x` occurs nowhere else but in linear exponents and angles.
pub fn of_a_polynomial(problem: Problem) -> Option<Answer> {
    let Problem { f, x, .. } = problem;
    let is_periodic = |atom: &Atom| {
        let angle = atom.exponent().or_else(|| atom.argument_of::<Trigonometric>().cloned());
        angle.map_or_else(
            || atom.arguments().iter().all(|u| !u.atoms().contains(&x.into())),
            |u| u.as_linear(x).is_some(),
        )
    };
    let degree = f.degree(x).filter(|k| (1..=HIGHEST_DEGREE).contains(k))?;
    let kernels = problem.kernels();
    let is_polynomial_beside_waves =
        !kernels.is_empty() && kernels.iter().all(is_periodic) && !f.atoms_below().contains(&&x.into());
    if !is_polynomial_beside_waves {
        return None;
    }
    let slope = f.leading_coefficient(x).primitive();
    let whole = f / &slope;
    let u = if whole.is_polynomial_in(x) {
        whole
    } else {
        x.expr().pow(degree as i64) * Expr::from(f.leading_coefficient(x).signed_content())
    };
    let v = problem.first_factor(&u, &slope)?;
    // A multiple of x in v is integrated with its factor, or the degree would not fall.
    let times_u = |term: Expr| match term.as_linear(x) {
        Some([rate, _]) => Expr::of_coefficients(x, &POLYS.integral(&(&u * rate).coefficients(x).exprs())),
        None => term * &u,
    };
    problem.after_parts(v.into_iter().map(times_u).collect_vec(), |_| true)
}

/// For an exponential times a sine or a cosine, which solves `f'' = a*f' + b*f`.
pub fn twice(Problem { f, x, steps, .. }: Problem) -> Option<Answer> {
    let kernels = (f.size() == 1).then(|| f.outer_kernels(x))?;
    let wave = kernels.iter().rfind(|atom| atom.is::<Trigonometric>())?.expr();
    let v = f / &wave;
    let rate = v.derivative(x) / &v;
    if rate.depends_on(x) || rate.is_zero() {
        return None;
    }
    let slope = wave.derivative(x);
    let bend = slope.derivative(x) / &wave;
    if bend.depends_on(x) {
        return None;
    }
    let done = &v * (&wave / &rate - slope / rate.square());
    let weight = bend / rate.square();
    if (&weight - 1).vanishes().ok()? {
        return None;
    }
    let unknown = || Form::symbol("J");
    title!(steps, "By parts twice, with {} integrated each time", &v);
    show!(steps, "J", integral(f, x));
    show!(steps, "equation", unknown().equals(short_form(&done).plus(weight.form().times(unknown()))), "J comes back");
    Answer::of(done / (-weight + 1))
}

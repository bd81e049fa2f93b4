//! Changes the terms of an antiderivative by constants, into those that a person would write: logarithms of simple
//! factors that are real where they can be, arctangents that do not jump, and `asin` where that is what they are.

use crate::algebra::algebraic::ball::Ball;
use crate::algebra::collecting::Collect;
use crate::algebra::integer::Rational;
use crate::algebra::method::if_applicable;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::functions::{Arctangent, Conic, Inverse, Logarithm, Part, Trigonometric};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Encloser, Expr, Signs, Symbol};
use std::cmp::Ordering;

const LARGEST_FACTORED: usize = 60;

/// `asinh(v/k)` for the logarithm of `v + sqrt(v^2 + k^2)`.
fn as_asinh(u: &Expr, x: Symbol) -> Option<Expr> {
    let [root] = &u.outer_kernels(x)[..] else { return None };
    let [v, weight] =
        (root.index() == 2 && root.radicand()?.is_polynomial_in(x)).then(|| [0, 1].map(|k| u.coefficient(root, k)))?;
    let square = weight.square() * root.radicand()? - v.square();
    if square.depends_on(x) {
        return None;
    }
    if square.signs() != Signs::POSITIVE || !v.is_evidently_real() {
        return None;
    }
    Some(Inverse::HyperbolicSine.of(&(v * weight.known_sign()? as i64 / square.sqrt())))
}

/// Each factor that holds `x`, with its exponent. A root that divides a factor is taken out of it.
fn factors(u: &Expr, x: Symbol) -> Vec<(Expr, Expr)> {
    let in_sines = u.without_tangents();
    let prefers_sines = in_sines.size() <= LARGEST_FACTORED && !u.outer_kernels(x).iter().any(Atom::is_algebraic);
    let u = if prefers_sines { &in_sines } else { u };
    if u.size() > LARGEST_FACTORED {
        return vec![(u.clone(), Expr::one())];
    }
    let each = |(factor, e): (Expr, i64)| {
        let mut roots = factor.outer_kernels(x).into_iter().filter_map(|atom| Some((atom.radicand()?.clone(), atom)));
        let apart = roots.find_map(|(base, root)| {
            let rest = &factor / root.expr();
            if rest.denominator().depends_on(x) || rest.size() > factor.size() {
                return None;
            }
            (rest.degree_in(&[x.into()]) < factor.degree_in(&[x.into()]) || !rest.depends_on(x)).then_some((
                base,
                root.index(),
                rest,
            ))
        });
        match apart {
            Some((base, index, rest)) => {
                let of_base = factors(&base, x).into_iter().map(|(factor, k)| (factor, k / i64::from(index)));
                of_base.chain(factors(&rest, x)).map(|(factor, k)| (factor, k * e)).collect_vec()
            }
            None => vec![(factor, Expr::from(e))],
        }
    };
    Product::formal(u, Task::FASTEST)
        .factors
        .into_iter()
        .filter(|(factor, _)| factor.depends_on(x))
        .flat_map(each)
        .collect_vec()
}

/// For `a*tan(angle) + b`: the angle, and an arctangent that has the period of the tangent and does not jump.
fn unwound(u: &Expr, x: Symbol) -> Option<Vec<Expr>> {
    let (_, call) = u
        .outer_kernels(x)
        .first()?
        .call_of::<Trigonometric>()
        .map(|(wave, call)| (wave, call.clone()))
        .filter(|(wave, _)| wave.conic == Conic::Circular)?;
    let (angle, t) = (call.argument(), Symbol::new("#tangent"));
    let cosine = Conic::Circular.cosine(angle);
    let in_tangent =
        u.replace(
            &mut |atom| match atom.call_of::<Trigonometric>().filter(|(_, wave)| wave.argument() == angle)?.0.part {
                Part::Tangent => Some(t.expr()),
                Part::Sine => Some(t.expr() * &cosine),
                Part::Cosine => None,
            },
        );
    let [a, b] = in_tangent.as_linear(t).filter(|_| !in_tangent.depends_on(x) && in_tangent.is_evidently_real())?;
    let sign = a.known_sign()? as i64;
    let (a, b) = (a * sign, b * sign);
    // With z = cos + I*(a*sin + b*cos) = p*exp(I*angle) + q*exp(-I*angle), this is the angle of 1 + q/p/exp(2*I*angle).
    let (re, im, norm) = (-a.square() - b.square() + 1, &b * 2, (&a + 1).square() + b.square());
    let [cosine, sine] = [Conic::cosine, Conic::sine].map(|wave| wave(Conic::Circular, &(angle * 2)));
    let small = (&im * &cosine - &re * &sine) / (norm + re * cosine + im * sine);
    Some(vec![angle * sign, small.normal_in_own_angles().atan() * sign])
}

/// `asin(v)` for the arctangent of `v/sqrt(1 - v^2)`.
fn as_asin(u: &Expr, x: Symbol) -> Option<Expr> {
    let square = u.square() / (u.square() + 1);
    if !square.is_polynomial_in(x) || u.is_rational_in(x) {
        return None;
    }
    let v = square.some_sqrt();
    if !v.is_polynomial_in(x) || !v.is_evidently_real() {
        return None;
    }
    let slope = u.atan().derivative(x);
    [1, -1]
        .into_iter()
        .map(|sign| Inverse::Sine.of(&v) * sign)
        .find(|angle| !is_visibly_not_zero(&[angle.derivative(x), -&slope]))
}

fn arctangents(u: &Expr, x: Symbol, allows_inverses: bool) -> Vec<Expr> {
    let inverse = -u.inverse();
    // Roots are kept above the line, and are 0 only at the ends of the domain.
    let may_be_infinite = |u: &Expr| {
        let bases: Vec<Expr> = u.kernels(x).iter().filter_map(|atom| Some(atom.radicand()?.numerator())).collect_vec();
        let is_inner_pole =
            |(p, _): &(Expr, Expr)| p.signs().zero && !bases.iter().any(|base| (base / p).is_polynomial());
        factors(&u.denominator(), x).iter().any(is_inner_pole)
    };
    let simple = |u: &Expr| unwound(u, x).or_else(|| Some(vec![allows_inverses.then(|| as_asin(u, x))??]));
    simple(u).or_else(|| simple(&inverse)).unwrap_or_else(|| {
        let is_flipped = u.size() <= LARGEST_FACTORED && may_be_infinite(u) && !may_be_infinite(&inverse);
        vec![if is_flipped { &inverse } else { u }.atan()]
    })
}

/// The term by the logarithms and their kin in it, if those are above the line.
pub fn separated(term: &Expr, x: Symbol) -> Vec<Expr> {
    let is_chosen = |atom: &Atom| atom.is_kernel(x) && crate::symbolic::integrate::search::is_primitive(atom);
    match term.grouped(is_chosen) {
        groups if groups.len() > 1 && !term.atoms_below().into_iter().any(is_chosen) => {
            groups.into_iter().map(|[monomial, c]| monomial * (c / term.denominator())).collect_vec()
        }
        _ => vec![term.clone()],
    }
}

/// Adds up the terms that differ by a constant factor, and drops the constants.
pub fn gathered(terms: Vec<Expr>, x: Symbol) -> Vec<Expr> {
    let mut sums: Vec<(Expr, Expr)> = Vec::new();
    for term in terms.into_iter().filter(|term| term.depends_on(x)) {
        let moving = |f: &Expr| f.atoms().iter().filter(|atom| atom.depends_on(x)).cloned().collect_vec();
        let is_alike =
            |(model, _): &&mut (Expr, Expr)| moving(model) == moving(&term) && !(&term / model).depends_on(x);
        match sums.iter_mut().find(is_alike) {
            Some((_, total)) => *total = &*total + term,
            None => sums.push((term.clone(), term)),
        }
    }
    sums.into_iter().map(|(_, total)| total).filter(|total| !total.is_zero()).collect_vec()
}

#[derive(Clone, Copy)]
pub struct Polisher<'a> {
    pub integrand: &'a Expr,
    pub x: Symbol,
    /// Then each square root must stand for its principal value.
    pub allows_inverses: bool,
    pub splits_polynomials: bool,
}

impl Polisher<'_> {
    /// Its signs at some points where the integrand is real, from just after 0 on, without repeats in a row.
    fn signs(self, u: &Expr) -> Vec<Ordering> {
        let sign_at = |point: i64| {
            let point = [(self.x, Ball::rational(&Rational::ratio(point, 103), 64).into())];
            let at = Encloser::new(64, &point, Some(0), None);
            let real = |f: &Expr| at.scalar(f).filter(|z| z.is_real());
            real(self.integrand).and_then(|_| real(u)?.re.sign())
        };
        let mut signs: Vec<_> =
            [1, 47, 91, 170, 333, 10_000, -29, -150, -10_000].into_iter().filter_map(sign_at).collect_vec();
        signs.dedup();
        signs
    }

    /// Where its sign changes, a polynomial goes by its leading term, and a function of sines by its first sign.
    fn is_negative(self, u: &Expr) -> bool {
        match &self.signs(u)[..] {
            [only] => only.is_lt(),
            _ if u.is_polynomial_in(self.x) => u.leading_coefficient(self.x).looks_negative(),
            signs => signs.first().is_some_and(|sign| sign.is_lt()) && u.atoms().iter().any(Atom::is::<Trigonometric>),
        }
    }

    fn logarithms(self, u: &Expr) -> Vec<Expr> {
        let x = self.x;
        let logarithm = |factor: Expr| {
            let known = factor
                .as_atom()
                .and_then(Atom::exponent)
                .or_else(|| self.allows_inverses.then(|| as_asinh(&factor, x))?);
            known.unwrap_or_else(|| if self.is_negative(&factor) { -factor } else { factor }.log())
        };
        if let Some(sign) = u.atoms().iter().find(|atom| atom.is_sign()) {
            let turned = u.coefficient(sign, 0) * sign.expr() + u.coefficient(sign, 1);
            let is_turned = u.degree(sign) == Some(1)
                && !u.coefficient(sign, 0).is_zero()
                && (self.signs(u).len() > 1 && self.signs(&turned).len() == 1);
            return vec![if is_turned { logarithm(turned) } else { u.log() }];
        }
        if !self.splits_polynomials && u.is_polynomial_in(x) {
            return vec![logarithm(u.primitive())];
        }
        factors(u, x).into_iter().map(|(factor, e)| logarithm(factor) * e).collect_vec()
    }

    /// A constant times one logarithm or arctangent, as such terms.
    fn polished_term(self, term: &Expr) -> Option<Vec<Expr>> {
        let x = self.x;
        let is_changeable = |atom: &Atom| atom.is::<Logarithm>() || atom.is::<Arctangent>();
        let atom = term.outer_kernels(x).into_iter().rfind(is_changeable)?;
        let weight = term / atom.expr();
        if weight.atoms().contains(&atom) || !weight.derivative(x).is_zero() {
            return None;
        }
        let u = &atom.arguments()[0];
        let parts = match atom.is::<Logarithm>() {
            true => self.logarithms(u),
            false => arctangents(u, x, self.allows_inverses),
        };
        Some(parts.into_iter().map(|part| part * &weight).collect_vec())
    }

    pub fn polished(self, terms: Vec<Expr>) -> Vec<Expr> {
        let each = |term: Expr| if_applicable(|| self.polished_term(&term)).unwrap_or_else(|| vec![term]);
        gathered(terms.iter().flat_map(|term| separated(term, self.x)).flat_map(each).collect_vec(), self.x)
    }
}

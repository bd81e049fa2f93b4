//! Mellin transforms, among them the Gamma and Beta integrals.
//!
//! A power of `log(x)` beside `x^s` is a derivative in `s`. Source: Whittaker and Watson, A Course of Modern Analysis,
//! chapters 6, 12 and 13.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, catch};
use crate::algebra::integer::factorial;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::in_exponentials;
use crate::symbolic::decide::kernels::Angle;
use crate::symbolic::fractions::{Splitting, principal_part};
use crate::symbolic::functions::{
    Conic, Exponential, Gamma, Logarithm, Part, Power, Radical, Trigonometric, Zeta, rising_product,
};
use crate::symbolic::limit::{Side, Way};
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::facts::Facts;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The integral of `x^(s - 1)` times a kernel, as a function of `s`.
struct Transform {
    name: &'static str,
    value: Expr,
    /// It converges where these are positive.
    conditions: Vec<Expr>,
}

pub fn positive(value: &Expr) -> bool {
    value.is_evidently_real() && value.sign().or_raise().is_gt()
}

/// `[c, m]` if it is `c*x^m`.
fn as_power(f: &Expr, x: Symbol) -> Option<[Expr; 2]> {
    let m = (f.derivative(x) / f * x.expr()).normal();
    if m.depends_on(x) {
        return None;
    }
    Some([f.subs(x, &Expr::one()), m])
}

/// `f` is `x^exponent` times a constant and `(1 + a*x^m)^p`. Returns `[exponent, a*x^m, p]`.
fn as_binomial_power(f: &Expr, x: Symbol) -> Option<[Expr; 3]> {
    let kernels = f.outer_kernels(x);
    let bases = kernels
        .iter()
        .filter(|atom| atom.is::<Radical>() || atom.is::<Power>())
        .map(|atom| atom.arguments()[0].numerator());
    let sums = crate::symbolic::fractions::split(&f.denominator(), x, Splitting::Squarefree);
    let rate = (f.derivative(x) / f * x.expr()).normal();
    let below = f.denominator().is_rational_in(x).then(|| sums.into_iter().map(|(sum, _)| sum)).into_iter().flatten();
    bases.chain(below).chain([f.denominator(), f.numerator(), rate.denominator()]).find_map(|base| {
        let [[one, c], [other, d]] = &base.grouped(|atom| atom.depends_on(x))[..] else { return None };
        let term = one * c / (other * d);
        let [_, m] = as_power(&term, x)?;
        let term = if m.looks_negative() { term.inverse() } else { term };
        // The rate is exponent + p*x*term'/(1 + term).
        let share = term.derivative(x) * x.expr() / (&term + 1);
        let p = (rate.derivative(x) / share.derivative(x)).normal();
        if p.depends_on(x) {
            return None;
        }
        Some([(&rate - share * &p).normal(), term, p])
    })
}

fn beta(p: &Expr, q: &Expr) -> Expr {
    Gamma::of(p) * Gamma::of(q) / Gamma::of(&(p + q))
}

/// For an integrand without logarithms, times `x^s`: up to 1 if the path `is_finite`, else up to infinity.
fn of_binomial(f: &Expr, x: Symbol, s: &Expr, is_finite: bool) -> Option<Transform> {
    let [exponent, term, p] = as_binomial_power(f, x)?;
    let [a, m] = as_power(&term, x)?;
    let half = Expr::ratio(1, 2);
    let c = (f.subs(x, &half) / half.power(&exponent) / (term.subs(x, &half) + 1).power(&p)).normal();
    let z = (s + exponent + 1) / &m;
    let (other, scale) = match is_finite {
        true => ((&a + 1).vanishes().ok()?.then(|| p + 1)?, Expr::one()),
        false => (positive(&a).then(|| -p - &z)?, a.power(&-&z)),
    };
    Some(Transform { name: "Beta", value: c * scale * beta(&z, &other) / &m, conditions: vec![m, z, other] })
}

/// For `x^s*f` up to infinity, where `f` is a power of `x` times a function of `a*x^m` that has a known transform.
fn of_kernel(f: &Expr, x: Symbol, s: &Expr) -> Option<Transform> {
    let is_function = |atom: &Atom| {
        atom.is::<Trigonometric>()
            || atom.exponent().is_some() && !atom.arguments()[0].depends_on(x)
            || atom.is::<Exponential>()
    };
    let [atom] = &f.outer_kernels(x).into_iter().filter(is_function).collect_vec()[..] else { return None };
    let [a, m] = as_power(&atom.exponent().unwrap_or_else(|| atom.arguments()[0].clone()), x)?;
    let t = atom.expr();
    let shape = |kernel: Expr| {
        as_power(&(f / kernel), x).map(|[c, exponent]| (c / &m * m.sign().or_raise() as i64, (s + exponent + 1) / &m))
    };
    if let Some((wave, _)) = atom.call_of::<Trigonometric>() {
        let (c, z) =
            (wave.conic == Conic::Circular && wave.part != Part::Tangent && positive(&a)).then(|| shape(t))??;
        let conditions = vec![&z + i64::from(wave.part == Part::Sine), -&z + 1];
        return Some(Transform {
            name: "Gamma",
            value: c * a.power(&-&z) * Gamma::of(&z) * wave.of(&(Expr::pi() * z / 2)),
            conditions,
        });
    }
    let count = f.numerator().degree(atom)? as i64 - f.denominator().degree(atom)? as i64;
    if let Some((c, z)) = shape(t.pow(count)) {
        let rate = -a * count;
        return positive(&rate).then(|| Transform {
            name: "Gamma",
            value: c * rate.power(&-&z) * Gamma::of(&z),
            conditions: vec![rate, z],
        });
    }
    // Each kernel is a series in exp(-a*x^m), whose transforms add up to a multiple of ZETA.
    let order = f.denominator().degree(atom)? as i64;
    [(-1, order, 0), (1, order, 0), (-1, 2, 1), (1, 2, 1)].into_iter().find_map(|(sign, order, shift)| {
        let (kernel, a) = if shift == 0 {
            ((t.pow(order) + sign).inverse(), &a * order)
        } else {
            (&t / (&t + sign).square(), a.clone())
        };
        let (c, z) = shape(kernel).filter(|_| positive(&a))?;
        let argument = &z - shift;
        let alternation = if sign < 0 { Expr::one() } else { -Expr::from(2).power(&(-&argument + 1)) + 1 };
        let conditions = vec![if sign < 0 { &argument - 1 } else { z.clone() }];
        Some(Transform {
            name: "zeta",
            value: c * a.power(&-&z) * Gamma::of(&z) * Zeta::of(&argument) * alternation,
            conditions,
        })
    })
}

/// For `x^s*f` up to infinity, where `f` is a power of `x` times a rational function with no positive pole.
fn of_fraction(f: &Expr, x: Symbol, s: &Expr) -> Option<Transform> {
    let below = f.denominator().grouped(|atom| atom.is_kernel(x));
    let ([[upper, _]], [[lower, _]]) = (&f.grouped(|atom| atom.is_kernel(x))[..], &below[..]) else { return None };
    let rational = f * lower / upper;
    let lowest = |p: Expr| p.collected(x).last().map_or(0, |(k, _)| i64::from(*k));
    let order = lowest(rational.numerator()) - lowest(rational.denominator());
    let rational = rational / x.expr().pow(order);
    let [c, exponent] = as_power(&(f / &rational), x)?;
    let z = s + exponent + 1;
    let decay = degree(&rational.denominator(), x) as i64 - degree(&rational.numerator(), x) as i64;
    let mut total = Expr::zero();
    for (root, multiplicity) in roots::with_multiplicities(&rational.denominator(), x).ok()? {
        let distance = -&root;
        for (j, weight) in (1..).zip(principal_part(&rational, x, &root, multiplicity)) {
            let logarithm = distance.log().by_euler();
            total = total
                + weight * ((&z - j) * logarithm).exp() * rising_product(&(-&z + 1), j - 1)
                    / Expr::from(factorial(j as u64 - 1));
        }
    }
    let value = c * total * Expr::pi() / Conic::Circular.sine(&(Expr::pi() * &z));
    Some(Transform { name: "keyhole", value, conditions: vec![z.clone(), -z + decay] })
}

/// From 0 to 1 or to infinity. `None` where a term has no known transform, or diverges alone.
pub fn mellin(f: &Expr, x: Symbol, is_finite: bool, steps: Steps) -> Option<Expr> {
    let s = Symbol::fresh("s", &[f]);
    let logarithm = x.expr().log();
    let of_term = |term: &Expr| {
        let k = term.degree(logarithm.as_atom()?)?;
        let g = term / logarithm.pow(k as i64);
        if g.all_atoms().iter().any(|atom| atom.is_kernel(x) && atom.is::<Logarithm>()) {
            return None;
        }
        let at_infinity =
            || (!is_finite).then(|| of_kernel(&g, x, &s.expr()).or_else(|| of_fraction(&g, x, &s.expr())))?;
        let Transform { name, value, conditions } = of_binomial(&g, x, &s.expr(), is_finite).or_else(at_infinity)?;
        let converges = conditions.iter().all(|condition| positive(&condition.with(s, &Expr::zero())));
        if !converges {
            return None;
        }
        let derivative = (0..k).fold(value.clone(), |value, _| value.derivative(s));
        let origin = Bound::Finite(Expr::zero());
        let at_origin = match catch(|| derivative.subs(s, &Expr::zero())) {
            Ok(value) => value,
            Err(_) => match (Way { x: s, point: &origin, side: Side::Right }).limit(&derivative).ok()? {
                Bound::Finite(value) => value,
                Bound::Infinite(_) => return None,
            },
        };
        let leading = at_origin.by_euler().normal();
        row!(
            steps,
            "term" = term,
            "kind" = name,
            "integral with x^s, and without logarithms" = &value,
            "integral" = &leading
        );
        Some(leading)
    };
    let whole = |f: &Expr| {
        let by_terms = || {
            f.grouped(|atom| atom.depends_on(x))
                .iter()
                .map(|[monomial, c]| of_term(&(monomial * c / f.denominator())))
                .collect_some()
        };
        of_term(f).or_else(|| Some(Expr::sum(by_terms()?)))
    };
    whole(&in_exponentials(f))
}

/// Up to a right angle, with the sine as the variable; `log(cos)` is half of `log(1 - sin^2)`, so there it is the
/// cosine.
pub fn quarter_turn(f: &Expr, x: Symbol, steps: Steps) -> Option<Expr> {
    let angle = Angle::of(&f.kernels(x), x).filter(|angle| angle.conic == Conic::Circular)?;
    let u = Symbol::fresh("u", &[f]);
    let unit_interval = Facts::between(Some(Expr::zero()), Some(Expr::one()));
    let other = (-u.expr().square() + 1).sqrt();
    [[other.clone(), u.expr()], [u.expr(), other.clone()]].iter().find_map(|point| {
        let g = angle.replaced(f, point) / &other / angle.unit.derivative(x);
        if g.depends_on(x) {
            return None;
        }
        u.assuming(unit_interval.clone(), || mellin(&g.revalued(), u, true, steps))
    })
}

//! Takes the functions out of an equation one kind at a time. Each step may add solutions, and loses none that is real.
//!
//! The first step that applies is taken: one function as the unknown, both signs of an `abs`, a resultant for a root,
//! one angle for sines, one exponential, logarithms gathered, or the sine of both sides. What no step reaches goes to
//! `monotony`.

use super::zeros::{Zeros, real_roots};
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::error::{Kind, Result};
use crate::algebra::integer::Rational;
use crate::symbolic::cases::Piecewise;
use crate::symbolic::decide::kernels::{Angle, common_unit, multiple_of};
use crate::symbolic::decide::simplify::expanded;
use crate::symbolic::decide::{Verdict, in_exponentials};
use crate::symbolic::functions::{
    Absolute, Arctangent, Conic, Extreme, Inverse, Lambert, Logarithm, Part, Power, Radical, Rounding, Trigonometric,
};
use crate::symbolic::functions::{Arccotangent, Heaviside};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// The power up to which exponentials and logarithms are gathered into one.
const HIGHEST_POWER: i64 = 200;

/// `None` where the step does not apply.
type Step = fn(&mut Zeros, &Expr, &[Atom]) -> Option<Result<()>>;

const STEPS: [Step; 12] = [
    switches,
    one_function,
    powers,
    cases,
    floors,
    roots,
    definitions,
    waves,
    exponentials,
    logarithms,
    split_logarithms,
    inverse_functions,
];

fn name_for(p: &Expr) -> Symbol {
    Symbol::fresh("#kernel", &[p])
}

fn small(q: &Rational) -> Option<i64> {
    Expr::from(q.clone()).as_i64().filter(|n| n.abs() <= HIGHEST_POWER)
}

impl Zeros<'_> {
    pub(super) fn add_irreducible(&mut self, p: &Expr) -> Result<()> {
        let kernels = p.outer_kernels(self.x);
        let depth = self.depth;
        let outcome = STEPS.iter().find_map(|step| step(self, p, &kernels)).unwrap_or_else(|| match p.verdict() {
            Verdict::Zero => self.add(&Expr::zero()),
            _ => Err(self.out_of_reach(p)),
        });
        self.depth = depth;
        match outcome {
            Err(error) if error.kind == Kind::Unsupported => self.add_by_monotony(p).ok_or(error),
            outcome => outcome,
        }
    }

    fn add_instead(&mut self, g: &Expr, how: &str) -> Result<()> {
        show!(self.steps, "equation", g.numerator().form().equals(0.into()), "{}", how);
        self.add(g)
    }

    /// For a polynomial in `t`, which stands for `atom`.
    fn add_through(&mut self, p: &Expr, t: Symbol, atom: &Atom) -> Result<()> {
        for root in real_roots(&p.numerator(), t)? {
            show!(self.steps, "case", atom.expr().form().equals(root.form()));
            self.add_preimages(atom, &root)?;
        }
        Ok(())
    }
}

/// Each value of a `piecewise` or a step in turn. The joints are candidates too.
fn switches(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let atom = kernels.iter().find(|atom| atom.is::<Piecewise>() || atom.is::<Heaviside>())?;
    let values = atom
        .expr()
        .as_cases()
        .map_or(vec![Expr::zero(), Expr::one()], |cases| cases.into_iter().map(|(_, value)| value).collect_vec());
    let equations = values.iter().filter_map(|value| catch(|| p.replace_atom(atom, value)).ok());
    let joints = atom.expr().kernels(zeros.x).iter().filter_map(Atom::switch).collect_vec();
    Some(equations.chain(joints).try_for_each(|g| zeros.add_instead(&g, "in one of the cases, or at a joint")))
}

fn one_function(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let ([atom], t) = (kernels, name_for(p)) else { return None };
    let named = p.replace_atom(atom, &t.expr());
    let is_invertible = !atom.is::<Rounding>() && !atom.is::<Arccotangent>() && !atom.is::<Extreme>();
    (is_invertible && !named.depends_on(zeros.x)).then(|| zeros.add_through(&named, t, atom))
}

/// Two terms, each a constant times a power of the symbol, which is taken not to be negative.
fn powers(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let x = zeros.x;
    let is_power =
        |atom: &Atom| atom.is::<Power>() && atom.arguments()[0] == x.expr() && !atom.arguments()[1].depends_on(x);
    if !kernels.iter().all(is_power) {
        return None;
    }
    let [[first, c], [second, d]] = &p.grouped(|atom| atom.depends_on(x))[..] else { return None };
    let quotient = first / second;
    let exponent = (quotient.derivative(x) / quotient * x.expr()).normal();
    if exponent.depends_on(x) {
        return None;
    }
    let value = -d / c;
    if catch(|| p.subs(x, &Expr::zero())).is_ok_and(|value| value.is_zero()) {
        zeros.add_point(Expr::zero());
    }
    Some(if value.signs().positive { zeros.add(&(x.expr() - value.power(&exponent.inverse()))) } else { Ok(()) })
}

fn cases(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let atom = kernels.iter().rfind(|atom| atom.is::<Absolute>() || atom.is_sign())?;
    let u = &atom.arguments()[0];
    let size = if atom.is_sign() { Expr::one() } else { u.clone() };
    let mut each = || {
        for side in [1, -1] {
            let case = p.replace_atom(atom, &(&size * side));
            let reason = if side > 0 { "where {} is positive" } else { "where {} is negative" };
            show!(zeros.steps, "equation", case.numerator().form().equals(0.into()), reason, u);
            zeros.add(&case)?;
        }
        if atom.is_sign() || zeros.may_fill_an_interval { zeros.add(u) } else { Ok(()) }
    };
    Some(each())
}

/// On a window a floor has few values.
fn floors(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let atom = kernels.iter().rfind(|atom| atom.is::<Rounding>())?;
    let range = zeros.within(|| atom.interval());
    let has_few_values = range.high - range.low <= HIGHEST_POWER as f64;
    if !has_few_values {
        return None;
    }
    let mut each = |value: i64| {
        zeros.add(&p.replace_atom(atom, &value.into())).and_then(|()| zeros.add(&(&atom.arguments()[0] - value)))
    };
    Some((range.low as i64..=range.high as i64).try_for_each(&mut each))
}

fn roots(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let atom = kernels.iter().rfind(|atom| atom.is::<Radical>())?;
    let (t, base) = (name_for(p), atom.radicand()?);
    let norm = (t.expr().pow(atom.index().into()) - base).numerator().resultant(&p.replace_atom(atom, &t.expr()), t);
    let edges = if norm.is_zero() { zeros.add(base) } else { Ok(()) };
    Some(edges.and_then(|()| zeros.add_instead(&norm, "with the root isolated, and raised to its power")))
}

fn definitions(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let is_defined = |atom: &Atom| {
        atom.is::<Arccotangent>()
            || atom.is::<Extreme>()
            || atom.call_of::<Inverse>().is_some_and(|(inverse, _)| inverse.conic() == Conic::Hyperbolic)
    };
    let call = kernels.iter().find(|atom| is_defined(atom)).map(|atom| (atom, atom.as_call()));
    let g = match call {
        Some((atom, call)) => p.replace_atom(atom, &call?.function.definition(call?)?),
        None => in_exponentials(p),
    };
    let mut jumps = kernels.iter().filter_map(Atom::argument_of::<Arccotangent>);
    (g != *p).then(|| jumps.try_for_each(|u| zeros.add(u)).and_then(|()| zeros.add_instead(&g, "by the definitions")))
}

fn waves(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let angle = kernels.iter().all(Atom::is::<Trigonometric>).then(|| Angle::of(kernels, zeros.x))??;
    let (conic, t) = (angle.conic, name_for(p));
    let [cosine, sine] = [conic.cosine(&angle.unit), conic.sine(&angle.unit)];
    let in_half_tangent = angle.replaced(p, &angle.point_of_half_tangent(&t.expr()));
    if in_half_tangent.depends_on(zeros.x) {
        return None;
    }
    let in_unit = angle.replaced(p, &[cosine.clone(), sine.clone()]).numerator();
    if in_unit.primitive() != p.primitive() {
        return Some(zeros.add_instead(&in_unit, "in one angle"));
    }
    let root = |square: Expr| Radical::Principal.as_it_stands(&square, 2);
    let [other, secant] = [root(-t.expr().square() + 1), root(t.expr().square() + 1)];
    let tangent = |angle: &Expr| Trigonometric::new(conic, Part::Tangent).as_it_stands(angle);
    let options = [
        ([t.expr(), other.clone()], cosine.clone()),
        ([other, t.expr()], sine),
        ([secant.inverse(), t.expr() / &secant], tangent(&angle.unit)),
    ];
    let rational = options.into_iter().find_map(|(point, function)| {
        let g = angle.replaced(p, &point);
        [g.clone(), g * &secant].into_iter().find(|g| g.is_rational_in(t)).map(|g| (g, function))
    });
    let (g, function) = rational.unwrap_or_else(|| (in_half_tangent, tangent(&(&angle.unit / 2))));
    let atom = function.atoms().first()?;
    show!(zeros.steps, "equation", g.numerator().with(t, &function).form().equals(0.into()), "in one function");
    // A tangent misses the angles at its poles.
    let pole = atom.as_call()?.function.pole(atom.arguments());
    Some(zeros.add_through(&g, t, atom).and_then(|()| pole.map_or(Ok(()), |pole| zeros.add(&pole))))
}

/// Adds the solutions of `exp(u) = value`, if that is `k*(u - c)^m` for a rational `m` other than 0.
fn lambert(zeros: &mut Zeros, u: &Expr, value: &Expr) -> Option<Result<()>> {
    let s = name_for(value);
    let value = value.with(zeros.x, &u.moebius_inverse(zeros.x, &s.expr())?);
    let [slope, intercept] = (&value / value.derivative(s)).as_linear(s).filter(|_| value.is_rational_in(s))?;
    let (m, c) = (slope.inverse().as_i64()?, -intercept / slope);
    // With w = (c - u)/m the equation is (w*exp(w))^m = power.
    let power = c.exp() * (s.expr() - &c).pow(m) / value / Expr::from(-m).pow(m);
    let power = if m < 0 { power.inverse() } else { power };
    let root = power.root(m.unsigned_abs() as u32);
    let roots = match m % 2 {
        0 if !power.signs().positive => Vec::new(),
        0 => vec![-&root, root],
        _ => vec![root],
    };
    let mut each = || {
        for z in roots.iter().filter(|z| (*z * Expr::one().exp() + 1).known_sign().is_none_or(|sign| sign.is_ge())) {
            let w = (&c - u) / m;
            show!(zeros.steps, "equation", w.form().written_times(w.exp().form()).equals(z.form()), "Lambert's");
            for branch in [0, -1].into_iter().filter(|&branch| branch == 0 || z.signs().negative) {
                zeros.add(&(&w - Lambert::of(z, branch)))?;
            }
        }
        Ok(())
    };
    Some(each())
}

fn exponentials(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let x = zeros.x;
    if !kernels.iter().all(|atom| atom.exponent().is_some()) {
        return None;
    }
    let terms = p.grouped(|atom| atom.is_kernel(x));
    let ([last, constant], others) = terms.split_last()?;
    let exponents: Vec<Expr> =
        others.iter().map(|[monomial, _]| monomial.total_exponent() - last.total_exponent()).collect_vec();
    if let ([u], [[_, c]]) = (&exponents[..], others) {
        let value = -constant / c;
        return match value.depends_on(x) {
            true => lambert(zeros, u, &value),
            false if value.signs().positive => Some(zeros.add_instead(&(u - value.log()), "by logarithms")),
            false => Some(Ok(())),
        };
    }
    let (unit, t) = (common_unit(&exponents, x)?, name_for(p));
    let term = |(u, [_, c]): (&Expr, &[Expr; 2])| {
        let (q, rest) = multiple_of(u, &unit, x)?;
        Some(c * rest.exp() * t.expr().pow(small(&q)?))
    };
    let g = Expr::sum(exponents.iter().zip(others).map(term).collect_some()?) + constant;
    let mut each = || {
        for root in real_roots(&g.numerator(), t)? {
            show!(zeros.steps, "case", unit.exp().form().equals(root.form()));
            if root.signs().positive {
                zeros.add(&(&unit - root.log()))?;
            }
        }
        Ok(())
    };
    (!g.depends_on(x)).then(&mut each)
}

/// Whole weights without a common factor, and what is left, after `p` is divided by a common one.
fn as_combination(p: &Expr, kernels: &[Atom]) -> Option<(Vec<i64>, Expr)> {
    if p.degree_in(kernels) != 1 {
        return None;
    }
    let first = p.coefficient(kernels.first()?, 1);
    let ratio = |atom: &Atom| (p.coefficient(atom, 1) / &first).normal().as_rational().cloned();
    let ratios: Vec<Rational> = kernels.iter().map(ratio).collect_some()?;
    let step = ratios.iter().fold(Rational::from(0), |step, q| step.gcd(q));
    let rest = p.replace(&mut |atom| kernels.contains(atom).then(Expr::zero)) / first / Expr::from(step.clone());
    Some((ratios.iter().map(|q| small(&(q / &step))).collect_some()?, rest))
}

fn logarithms(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let logarithms: Vec<Atom> = kernels.iter().filter(|atom| atom.is::<Logarithm>()).cloned().collect_vec();
    let (weights, rest) = as_combination(p, &logarithms).filter(|(_, rest)| rest.is_rational_in(zeros.x))?;
    let product = Expr::product(logarithms.iter().zip(weights).map(|(atom, n)| atom.arguments()[0].pow(n)));
    let g = product - (-rest.normal()).exp();
    let edges = logarithms.iter().filter(|_| g.is_zero()).try_for_each(|atom| zeros.add(&atom.arguments()[0]));
    Some(edges.and_then(|()| zeros.add_instead(&g, "with the logarithms gathered, and exp of each side")))
}

/// Where a logarithm is real, it is the sum of those of the sizes of its factors.
fn split_logarithms(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    let of_size = |u: &Expr| u.absolute().log();
    let g = p.replace(&mut |atom| {
        let u = atom.argument_of::<Logarithm>().filter(|_| kernels.contains(atom))?;
        let Product { unit, factors } = Product::formal(u, Task::FASTEST);
        Some(Expr::sum(factors.iter().map(|(factor, e)| of_size(factor) * *e)) + of_size(&unit))
    });
    (g.outer_kernels(zeros.x).len() < kernels.len()).then(|| zeros.add_instead(&g, "with the logarithms split"))
}

fn inverse_functions(zeros: &mut Zeros, p: &Expr, kernels: &[Atom]) -> Option<Result<()>> {
    if !kernels.iter().all(|atom| atom.is::<Inverse>() || atom.is::<Arctangent>()) {
        return None;
    }
    let (weights, rest) = as_combination(p, kernels).filter(|(_, rest)| !rest.depends_on(zeros.x))?;
    let angle = Expr::sum(kernels.iter().zip(weights).map(|(atom, n)| atom.expr() * n)) + rest;
    let g = expanded(&Conic::Circular.sine(&angle));
    (!g.is_zero()).then(|| zeros.add_instead(&g, "with the sine of each side"))
}

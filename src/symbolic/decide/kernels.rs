//! The functions of one symbol that a scalar is built from, and the common unit of its angles or of its exponents.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::Rational;
use crate::symbolic::functions::{Conic, Radical, Trigonometric};
use crate::symbolic::scalar::{Atom, Expr, Scalars, Symbol};

/// The multiple of their unit up to which angles are expanded.
const HIGHEST_MULTIPLE: i64 = 24;
const LARGEST_CLEARED: usize = 400;

impl Expr {
    /// Its calls that hold `x`, at any depth, the inner ones first.
    pub fn kernels(&self, x: Symbol) -> Vec<Atom> {
        self.all_atoms().into_iter().filter(|atom| atom.is_kernel(x)).collect_vec()
    }

    /// The same, at its top level only.
    pub fn outer_kernels(&self, x: Symbol) -> Vec<Atom> {
        self.atoms().iter().filter(|atom| atom.is_kernel(x)).cloned().collect_vec()
    }

    /// With `value` for an atom, at any depth. Unlike `subs`, it looks for no zero in disguise.
    pub fn with(&self, atom: impl Into<Atom>, value: &Expr) -> Expr {
        let atom = atom.into();
        self.rewrite(&mut |inner| (*inner == atom).then(|| value.clone()))
    }

    /// `[a, b]` if it is `a*x + b`, and `a` is not 0.
    pub fn as_linear(&self, x: Symbol) -> Option<[Expr; 2]> {
        (self.is_polynomial_in(x) && self.degree(x) == Some(1)).then(|| [1, 0].map(|k| self.coefficient(x, k)))
    }

    /// The `x` at which it has this value, if it is a quotient of linear functions of `x`.
    pub fn moebius_inverse(&self, x: Symbol, value: &Expr) -> Option<Expr> {
        let (top, bottom) = (self.numerator(), self.denominator());
        (self.is_rational_in(x) && top.degree(x).max(bottom.degree(x)) == Some(1)).then(|| {
            let part = |k: usize| top.coefficient(x, k) - value * bottom.coefficient(x, k);
            -part(0) / part(1)
        })
    }

    /// With the roots that hold `x` cleared from its denominator by their conjugates, if that stays small.
    pub fn cleared_of_roots(&self, x: Symbol) -> Option<Expr> {
        let root_below = |g: &Expr| {
            g.atoms_below().into_iter().rfind(|atom| atom.is_kernel(x) && atom.radicand().is_some()).cloned()
        };
        let mut g = self.clone();
        while let Some(root) = root_below(&g) {
            let inverse =
                Scalars::inverse_modulo(&g.denominator().coefficients(&root).exprs(), &root.relation()?.polynomial())?;
            g = g.numerator() * Expr::of_coefficients(&root, &inverse);
            if g.size() > LARGEST_CLEARED {
                return None;
            }
            let is_progress = root_below(&g).is_none_or(|next| next < root);
            if !is_progress {
                return None;
            }
        }
        Some(g)
    }

    /// Whether it leads with a minus, where its sign is not known.
    pub fn looks_negative(&self) -> bool {
        self.known_sign().map_or_else(|| self.leads_negative(), |sign| sign.is_lt())
    }
}

impl Atom {
    pub fn is_kernel(&self, x: Symbol) -> bool {
        !self.is_symbol() && self.depends_on(x)
    }

    pub fn radicand(&self) -> Option<&Expr> {
        self.argument_of::<Radical>()
    }
}

/// The rational `q` for which `u - q*unit` is free of `x`, and that rest.
pub fn multiple_of(u: &Expr, unit: &Expr, x: Symbol) -> Option<(Rational, Expr)> {
    let q = (u.derivative(x) / unit.derivative(x)).normal().as_rational()?.clone();
    let rest = (u - unit * Expr::from(q.clone())).normal();
    (!rest.depends_on(x)).then_some((q, rest))
}

/// Each of these is a whole multiple of the unit, plus a constant. It has a constant term only if that serves all.
pub fn common_unit(values: &[Expr], x: Symbol) -> Option<Expr> {
    let first = values.first().filter(|first| !first.derivative(x).is_zero())?;
    let multiples: Vec<(Rational, Expr)> = values.iter().map(|u| multiple_of(u, first, x)).collect_some()?;
    let step = multiples.iter().fold(Rational::from(0), |step, (q, _)| step.gcd(q));
    let moving = || Expr::sum(first.summands().into_iter().filter(|term| term.depends_on(x)));
    let unit = if multiples.iter().all(|(_, rest)| rest.is_zero()) { first.clone() } else { moving() };
    Some(unit * Expr::from(step))
}

/// An angle of which all those in a scalar that hold `x` are small multiples, up to constants.
pub struct Angle {
    pub conic: Conic,
    pub unit: Expr,
    x: Symbol,
}

impl Angle {
    pub fn of(kernels: &[Atom], x: Symbol) -> Option<Angle> {
        let waves: Vec<_> = kernels.iter().filter_map(Atom::call_of::<Trigonometric>).collect_vec();
        let conic = waves.first()?.0.conic;
        let angles: Vec<Expr> = waves.iter().map(|(_, call)| call.argument().clone()).collect_vec();
        let unit = waves.iter().all(|(wave, _)| wave.conic == conic).then(|| common_unit(&angles, x))??;
        let is_small = |u: &Expr| multiple_of(u, &unit, x).is_some_and(|(q, _)| q.abs() <= HIGHEST_MULTIPLE.into());
        angles.iter().all(is_small).then_some(Angle { conic, unit, x })
    }

    /// With these values for the cosine and the sine of the unit.
    pub fn replaced(&self, f: &Expr, point: &[Expr; 2]) -> Expr {
        let conic = self.conic;
        f.rewrite(&mut |atom| {
            let (wave, call) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.conic == conic)?;
            let (q, rest) = atom.depends_on(self.x).then(|| multiple_of(call.argument(), &self.unit, self.x))??;
            let [cosine, sine] = conic.add_angles(&conic.multiply_angle(point, q.as_integer()?), &conic.point(&rest));
            Some(wave.pick(sine, cosine))
        })
    }

    /// The cosine and the sine, from the tangent of half the unit.
    pub fn point_of_half_tangent(&self, t: &Expr) -> [Expr; 2] {
        let square = t.square() * self.conic.sign();
        [-&square + 1, t * 2].map(|part| part / (&square + 1))
    }
}

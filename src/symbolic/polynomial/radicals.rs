//! The formulas of Cardano and Ferrari. They hold for any choice of the roots in them, so parameters are no obstacle.
//!
//! Arithmetic would clear their roots from the denominators, and swell them, so each root is kept in brackets.

use super::factoring::Product;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::Ring;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::functions::{Bracket, Conic, Inverse};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Atom, Expr, Scalars, Symbol};

/// Off the branch cut, where it could not be enclosed.
fn square_root(square: &Expr) -> Expr {
    let is_negative = square.rough_enclosure().and_then(|z| z.re.sign()).is_some_and(|sign| sign.is_lt());
    let root = Bracket::around(&Bracket::around(&if is_negative { -square } else { square.clone() }).sqrt());
    if is_negative { root * Expr::imaginary_unit() } else { root }
}

/// How three real roots are written, which no real radicals express.
#[derive(Clone, Copy, PartialEq)]
pub enum RealRoots {
    InCosines,
    InRadicals,
}

/// The roots of `y^3 + p*y + q`.
fn cardano(p: &Expr, q: &Expr, style: RealRoots) -> Vec<Expr> {
    let discriminant = q.square() / 4 + p.pow(3) / 27;
    let are_real = discriminant.evident_sign().is_some_and(|sign| sign.is_lt()) && p.is_evidently_real();
    if are_real && style == RealRoots::InCosines {
        let radius = (-p / 3).sqrt();
        let angle = Inverse::Cosine.of(&(-q / radius.pow(3) / 2));
        return (0..3)
            .map(|k| Conic::Circular.cosine(&((&angle + Expr::pi() * (2 * k)) / 3)) * &radius * 2)
            .collect_vec();
    }
    let cube = Bracket::around(&if p.is_zero() { -q } else { discriminant.sqrt() - q / 2 });
    let u = Bracket::around(&cube.root(3));
    let [backward, forward] = [-1, 1].map(|side| Bracket::around(&((Expr::from(-3).sqrt() * side - 1) / 2)));
    [[Expr::one(), Expr::one()], [backward.clone(), forward.clone()], [forward, backward]]
        .map(|[a, b]| a * &u - b * p / &u / 3)
        .into()
}

/// The monic polynomial whose roots are `scale*root + shift`. They add up to 0, and no parameter is below a line.
fn depressed(f: &[Expr]) -> (Vec<Expr>, [Expr; 2]) {
    let n = f.len() - 1;
    let scale = f.iter().fold(Expr::one(), |scale, c| (c * &scale).denominator().primitive() * scale);
    // One factor goes first: a power of the scale, with its roots multiplied out, would cancel nothing.
    let term = |k: usize| &f[k] * &scale * scale.pow((n - 1 - k) as i64);
    let scaled: Vec<Expr> = (0..n).map(term).chain([Expr::one()]).collect_vec();
    let shift = &scaled[n - 1] / n as i64;
    (Scalars::POLYS.translated(&scaled, &-&shift), [scale, shift])
}

/// Of `y^4 + p*y^2 + q*y + r`. With `s^2` a root of it, the quartic is `(y^2 + s*y + a)*(y^2 - s*y + b)`.
fn resolvent(p: &Expr, q: &Expr, r: &Expr) -> [Expr; 4] {
    [-q.square(), p.square() - r * 4, p * 2, Expr::one()]
}

fn ferrari(p: &Expr, q: &Expr, r: &Expr, style: RealRoots) -> Vec<Expr> {
    let square = by_formula(&resolvent(p, q, r), style).remove(0);
    let s = square_root(&square);
    let pair = |side: i64| {
        let root = square_root(&(-&square - p * 2 + q * 2 * side / &s));
        [-1, 1].map(|sign| (&root * sign - &s * side) / 2)
    };
    [pair(1), pair(-1)].concat()
}

fn by_formula(f: &[Expr], style: RealRoots) -> Vec<Expr> {
    let (c, [scale, shift]) = depressed(f);
    let roots = if f.len() == 4 { cardano(&c[1], &c[0], style) } else { ferrari(&c[2], &c[1], &c[0], style) };
    roots.into_iter().map(|root| (root - &shift) / &scale).collect_vec()
}

/// The formula for a monic cubic or quartic divides by 0 only where one of these is 0.
pub fn pivots(f: &[Expr]) -> Vec<Expr> {
    let (c, _) = depressed(f);
    let generator = if c[1].is_zero() { c[0].clone() } else { c[1].clone() };
    let inner = if f.len() == 4 { Vec::new() } else { pivots(&resolvent(&c[2], &c[1], &c[0])) };
    [vec![generator], inner].concat()
}

/// For a monic polynomial without repeated roots. `None` unless its degree is 3 or 4.
pub fn formulas(f: &[Expr], style: RealRoots) -> Option<Vec<Expr>> {
    let bracketed = |root: &Expr| Bracket::around_root(root, f);
    (4..=5)
        .contains(&f.len())
        .then(|| by_square_roots(f).unwrap_or_else(|| by_formula(f, style).iter().map(bracketed).collect_vec()))
}

/// The polynomial that the atom is a root of, if it is one of these formulas.
pub fn polynomial_of(atom: &Atom) -> Option<Vec<Expr>> {
    Some(atom.relation().filter(|_| atom.is::<Bracket>())?.polynomial())
}

/// If it holds a formula: the product of its numerators at that root and at the others, which holds none of them.
pub fn norm(value: &Expr) -> Option<Expr> {
    let value = value.without_generators().numerator();
    let (root, f) = value.atoms().iter().rev().find_map(|atom| Some((atom, polynomial_of(atom)?)))?;
    let t = Symbol::new("#conjugate");
    Some(Expr::of_coefficients(t, &f).resultant(&value.replace_atom(root, &t.expr()), t))
}

/// A root of `f` in radicals, and how that is printed, if just one of the formulas is not seen to differ from it.
fn formula_of(root: &Expr, f: &[Expr]) -> Option<(Expr, Form)> {
    let mut alike = formulas(f, RealRoots::InRadicals)?;
    alike.retain(|formula| !is_visibly_not_zero(&[formula.clone(), -root]));
    let [formula] = &alike[..] else { return None };
    Some((formula.without_brackets(), formula.form()))
}

/// For a `rootof` of degree 3 or 4, and for a root that was written in cosines.
pub fn spelled_out(root: &Expr) -> Option<(Expr, Form)> {
    let atom = root.as_atom()?;
    let polynomial = match atom.as_root() {
        Some((roots, _)) => Scalars::POLYS.monic(&Scalars::POLYS.image(&roots.polynomial)),
        None => polynomial_of(atom).filter(|_| atom.is_constant())?,
    };
    formula_of(root, &polynomial)
}

pub fn both_signs(centre: &Expr, offset: &Expr) -> [Expr; 2] {
    [centre - offset, centre + offset]
}

/// The roots of a monic square-free polynomial, if it is quadratic, a quartic whose resolvent has a root in the
/// field, or such a polynomial in a square.
pub fn by_square_roots(f: &[Expr]) -> Option<Vec<Expr>> {
    let f = &f.iter().map(Expr::restored).collect_vec();
    let polys = Polys::new(Modulus::PLAIN);
    let n = degree(f);
    if n == 1 {
        return Some(vec![-&f[0]]);
    }
    if !n.is_power_of_two() || n > 16 {
        return None;
    }
    let mean = -&f[n - 1] / n as i64;
    let g = polys.translated(f, &mean);
    if g.iter().skip(1).step_by(2).all(|c| polys.base.is_zero(c)) {
        let squares = by_square_roots(&g.into_iter().step_by(2).collect_vec())?;
        return Some(squares.iter().flat_map(|square| both_signs(&mean, &square.normal().some_sqrt())).collect_vec());
    }
    let [r, q, p, _, _] = &g[..] else { return None };
    // With s^2 a root of the resolvent, the quartic is (y^2 + s*y + a)*(y^2 - s*y + b).
    let z = Symbol::fresh("#z", &[p, q, r]);
    let resolvent = Expr::of_coefficients(z, &[-q.square(), p.square() - r * 4, p * 2, Expr::one()]);
    let square = -Product::monic_factors(&resolvent, z)
        .into_iter()
        .find(|(factor, _)| factor.degree(z) == Some(1))?
        .0
        .coefficient(z, 0);
    let halves = both_signs(&Expr::zero(), &square.some_sqrt());
    Some(
        halves
            .iter()
            .flat_map(|s| both_signs(&(&mean + s / 2), &((-&square - p * 2 - q * 2 / s).normal().some_sqrt() / 2)))
            .collect_vec(),
    )
}

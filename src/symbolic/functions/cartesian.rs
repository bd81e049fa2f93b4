//! The real and imaginary parts, the conjugate and the argument of a scalar whose symbols are real.

use super::complex_parts::ComplexPart;
use super::{Conic, Exponential, Logarithm, Part, Power, Trigonometric};
use crate::algebra::error::Result;
use crate::symbolic::scalar::function::Range;
use crate::symbolic::scalar::{Atom, Expr};
use std::cmp::Ordering;

/// A function in it that some real values of the symbols may put on a branch cut.
fn on_a_cut(f: &Expr) -> Option<Atom> {
    f.atoms().iter().filter(|atom| !atom.is_constant() && atom.range() == Range::Complex).find_map(|atom| {
        let is_single_valued = atom.is::<Exponential>() || atom.is::<Trigonometric>();
        if is_single_valued || atom.argument_of::<Power>().is_some_and(Expr::is_constant) {
            atom.arguments().iter().find_map(on_a_cut)
        } else {
            Some(atom.clone())
        }
    })
}

/// The atom as `a + I*b`, if a formula gives both parts in real functions.
fn in_parts(atom: &Atom) -> Option<Expr> {
    let call = atom.as_call().filter(|_| atom.range() == Range::Complex)?;
    let parts = |u: &Expr| u.cartesian().ok().filter(|parts| parts.iter().all(Expr::is_evidently_real));
    let unit = Expr::imaginary_unit();
    if atom.is::<Exponential>() {
        let [a, b] = parts(&Exponential::exponent(call))?;
        return Some(a.exp() * (Conic::Circular.cosine(&b) + unit * Conic::Circular.sine(&b)));
    }
    if atom.is::<Logarithm>() && atom.is_constant() {
        return Some(call.argument().abs().ok()?.log() + unit * call.argument().argument().ok()?);
    }
    let (wave, _) = atom.call_of::<Trigonometric>().filter(|(wave, _)| wave.part != Part::Tangent)?;
    let (conic, other) = (wave.conic, wave.conic.other());
    let [a, b] = parts(call.argument())?;
    let [sine, cosine] = [conic.sine(&a), conic.cosine(&a)];
    let [turned_sine, turned_cosine] = [unit * other.sine(&b), other.cosine(&b)];
    Some(wave.pick(
        &sine * &turned_cosine + &cosine * &turned_sine,
        cosine * turned_cosine - sine * turned_sine * conic.sign(),
    ))
}

impl Expr {
    /// The same value, with functions of complex arguments written in real ones.
    pub fn by_euler(&self) -> Expr {
        self.replace(&mut in_parts)
    }

    /// The same value, with `re` and `im` of each function that may lie on a branch cut.
    pub fn with_parts_named(&self) -> Expr {
        let Some(cut) = on_a_cut(self) else { return self.clone() };
        let named = self.rewrite(&mut |atom| match atom {
            _ if *atom == cut => Some(ComplexPart::named(atom)),
            _ => (atom.range() >= Range::Real).then(|| atom.expr()),
        });
        named.with_parts_named()
    }

    pub fn conjugate_at_real_points(&self) -> Result<Expr> {
        match on_a_cut(self) {
            Some(atom) => bail!(Unsupported, "the parts of {atom:?} depend on the values of its symbols"),
            None => Ok(self.conjugate()),
        }
    }

    /// The real part and the imaginary part.
    pub fn cartesian(&self) -> Result<[Expr; 2]> {
        if self.is_evidently_real() {
            return Ok([self.clone(), Expr::zero()]);
        }
        let value = self.by_euler();
        let conjugate = value.conjugate_at_real_points()?;
        Ok([(&value + &conjugate) / 2, (conjugate - value) * Expr::imaginary_unit() / 2].map(|part| part.normal()))
    }

    /// An error if it is seen to have an imaginary part.
    pub fn require_real(&self) -> Result<()> {
        let is_real =
            if self.is_constant() { self.is_real()? } else { self.cartesian().map_or(true, |[_, im]| im.is_zero()) };
        ensure!(is_real, Type, "{self} is not a real number, so it has no order");
        Ok(())
    }

    /// The angle of a complex value, in `(-pi, pi]`.
    pub fn argument(&self) -> Result<Expr> {
        ensure!(!self.vanishes()?, Math, "0 has no argument");
        let [re, im] = self.cartesian()?;
        let sign = |part: &Expr| part.is_constant().then(|| part.try_sign()).transpose();
        Ok(match (sign(&re)?, sign(&im)?) {
            (_, Some(Ordering::Equal)) => Expr::pi() * (-re.signum() + 1) / 2,
            (Some(Ordering::Equal), _) => Expr::pi() * im.signum() / 2,
            (Some(Ordering::Greater), _) => (im / re).normal().atan(),
            (Some(Ordering::Less), Some(side)) => (im / re).normal().atan() + Expr::pi() * side as i64,
            _ => (&im / ((re.square() + im.square()).normal().sqrt() + re)).atan() * 2,
        })
    }
}

//! The roots of a polynomial as scalars: square roots where they suffice, else `rootof`.

use super::factoring::Product;
use super::radicals::{RealRoots, by_square_roots, formulas};
use crate::algebra::algebraic::ball::Ball;
use crate::algebra::algebraic::roots::Roots;
use crate::algebra::cache::Cache;
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Kind, OrRaise, Result};
use crate::algebra::factor::{Powers, over_integers, trager};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::ring::Integers;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::subfield::Subfield;
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;
use std::sync::Arc;

fn system(f: &[Int]) -> Arc<Roots> {
    static KNOWN: Cache<Vec<Int>, Arc<Roots>> = Cache::new(32);
    KNOWN.get(f.to_vec(), |f| Arc::new(Roots::new(f.clone())))
}

/// The roots of one irreducible polynomial over Q.
pub struct Conjugates {
    roots: Option<Arc<Roots>>,
    radicals: Option<Vec<Expr>>,
}

impl Conjugates {
    pub fn new(f: &[Int]) -> Conjugates {
        let polys = Polys::new(Modulus::PLAIN);
        let radicals = (f.len() <= 17).then(|| by_square_roots(&polys.monic(&polys.image(f)))).flatten();
        Conjugates { roots: (f.len() > 2).then(|| system(f)), radicals }
    }

    /// The number of roots, or of real ones, which come first.
    pub fn count(&self, real_only: bool) -> usize {
        self.roots.as_ref().map_or(1, |roots| if real_only { roots.real_count() } else { roots.degree() })
    }

    pub fn get(&self, index: usize) -> Expr {
        let Some(mut candidates) = self.radicals.clone() else {
            return Atom::of_root(self.roots.clone().expect("a linear polynomial has a radical"), index).expr();
        };
        let mut precision = 32;
        while let Some(roots) = self.roots.as_ref().filter(|_| candidates.len() > 1) {
            candidates.retain(|candidate| {
                candidate.enclose(precision, &[]).is_none_or(|z| z.overlaps(&roots.enclose(index, precision)))
            });
            precision *= 2;
        }
        candidates.swap_remove(0)
    }

    pub fn all(&self, real_only: bool) -> Vec<Expr> {
        (0..self.count(real_only)).map(|index| self.get(index)).collect_vec()
    }
}

/// One root of an irreducible polynomial over Q, to compute with. Nested radicals would need a larger field.
pub fn any_root(f: &Expr, x: Symbol) -> Expr {
    let f = f.coefficients(x).scaled().0.to_vec();
    if f.len() <= 3 { Conjugates::new(&f).get(0) } else { Atom::of_root(system(&f), 0).expr() }
}

/// Real numbers first, then by real and imaginary part.
pub fn compare(a: &Expr, b: &Expr) -> Result<Ordering> {
    if let [Some((roots, index)), Some((others, other))] = [a, b].map(|root| root.as_atom()?.as_root())
        && roots.polynomial == others.polynomial
    {
        return Ok(index.cmp(&other));
    }
    let by_kind = b.is_real()?.cmp(&a.is_real()?);
    if by_kind.is_ne() {
        return Ok(by_kind);
    }
    if let (Some(z), Some(w)) = (a.enclose(64, &[]), b.enclose(64, &[]))
        && let Some(order) = z.re.sub(&w.re).sign().filter(|order| order.is_ne())
    {
        return Ok(order);
    }
    let gap = a - b;
    if gap.vanishes()? {
        return Ok(Ordering::Equal);
    }
    let is_tied = (&gap + gap.conjugate()).vanishes()?;
    gap.refine(|z| if is_tied { z.im.sign() } else { z.re.sign() })
}

/// The roots of a monic polynomial that is irreducible over the field of its coefficients.
fn without_formulas(f: &Expr, x: Symbol, real_only: bool) -> Result<Vec<Expr>> {
    let f = &f.restored();
    let coefficients = f.coefficients(x);
    if coefficients.is_numeric() {
        return Ok(Conjugates::new(&coefficients.scaled().0).all(real_only));
    }
    let roots = match by_square_roots(&coefficients.exprs()) {
        Some(roots) => roots,
        None if f.collected(x).len() == 2 => {
            let n = coefficients.len() as i64 - 1;
            let principal = (-coefficients.get(0)).root(n as u32);
            (0..n).map(|k| &principal * Expr::root_of_unity(&Rational::ratio(2 * k, n))).collect_vec()
        }
        None if coefficients.exprs().iter().all(Expr::is_algebraic_number) => among_conjugates(f, x),
        None => bail!(Unsupported, "the roots of {f} have parameters, and square roots do not express them"),
    };
    if real_only { only_real(roots) } else { Ok(roots) }
}

fn only_real(roots: Vec<Expr>) -> Result<Vec<Expr>> {
    roots.into_iter().filter_map(|root| root.is_real().map(|is_real| is_real.then_some(root)).transpose()).collect_ok()
}

/// Also by the formulas of Cardano and Ferrari, which stay in brackets.
pub fn of_irreducible(f: &Expr, x: Symbol, real_only: bool) -> Result<Vec<Expr>> {
    let error = match without_formulas(f, x, real_only) {
        Err(error) if error.kind == Kind::Unsupported && !f.coefficients(x).is_numeric() => error,
        found => return found,
    };
    match formulas(&f.restored().coefficients(x).exprs(), RealRoots::InCosines) {
        Some(roots) if real_only => only_real(roots),
        Some(roots) => Ok(roots),
        None if f.degree(x) > Some(4) => {
            bail!(Unsupported, "the roots of {f} have parameters, and no formula in radicals is known for them")
        }
        None => Err(error),
    }
}

/// The roots of the norm, less those at which `f` is seen not to vanish, until only its own are left.
fn among_conjugates(f: &Expr, x: Symbol) -> Vec<Expr> {
    let (_, [image]) = Tower::lift_each([f], Purpose::Field);
    let subfield = Subfield::generated_by(image.coefficients(x).exprs());
    let norm = trager::norm(&subfield.field, &subfield.import(&image, &[x.into()]));
    let mut candidates: Vec<Expr> = over_integers::irreducibles(&Sparses::new(Integers, 1).dense(&norm, 0))
        .iter()
        .flat_map(|factor| Conjugates::new(factor).all(false))
        .collect_vec();
    let mut precision = 64;
    while Some(candidates.len()) > f.degree(x) {
        candidates.retain(|root| {
            root.enclose(precision, &[])
                .and_then(|z| f.enclose(precision, &[(x, z)]))
                .is_none_or(|value| !value.excludes_zero())
        });
        precision *= 2;
    }
    candidates
}

type Finder = fn(&Expr, Symbol, bool) -> Result<Vec<Expr>>;

fn collect(f: &Expr, x: Symbol, real_only: bool, find: Finder, steps: Steps) -> Result<Powers<Expr>> {
    let factors = Product::monic_factors(f, x);
    let powers = factors.iter().map(|(factor, e)| factor.restored().form().power(*e));
    title!(steps, "The roots of a polynomial are those of its irreducible factors");
    show!(steps, "polynomial", Form::product(std::iter::once(f.leading_coefficient(x).form()).chain(powers)));
    let mut all = Vec::new();
    for (factor, multiplicity) in factors {
        let roots = find(&factor, x, real_only)?;
        if steps.records() {
            report(&factor.restored(), x, &roots, steps.nested());
        }
        all.extend(roots.into_iter().map(|root| (root, multiplicity)));
    }
    Ok(all)
}

/// In no particular order.
pub fn with_multiplicities(f: &Expr, x: Symbol) -> Result<Powers<Expr>> {
    collect(f, x, false, without_formulas, Steps::OFF)
}

/// The distinct roots in no particular order, unless they need the formulas for cubics or quartics.
pub fn manageable(f: &Expr, x: Symbol, real_only: bool) -> Result<Vec<Expr>> {
    Ok(collect(f, x, real_only, without_formulas, Steps::OFF)?.into_iter().map(|(root, _)| root).collect_vec())
}

/// The distinct roots, in the order of `compare` if they are numbers.
pub fn distinct(f: &Expr, x: Symbol, real_only: bool) -> Result<Vec<Expr>> {
    watched(f, x, real_only, Steps::OFF)
}

pub fn watched(f: &Expr, x: Symbol, real_only: bool, steps: Steps) -> Result<Vec<Expr>> {
    let mut roots = unordered(f, x, real_only, steps)?;
    if roots.iter().all(Expr::is_constant) {
        roots.arrange_by(|a, b| compare(a, b).or_raise());
    }
    Ok(roots)
}

pub fn unordered(f: &Expr, x: Symbol, real_only: bool, steps: Steps) -> Result<Vec<Expr>> {
    Ok(collect(f, x, real_only, of_irreducible, steps)?.into_iter().map(|(root, _)| root).collect_vec())
}

/// How the roots of a monic irreducible factor came about.
fn report(factor: &Expr, x: Symbol, roots: &[Expr], steps: Steps) {
    title!(steps, "The factor {}", factor);
    let reason = match &factor.coefficients(x).exprs()[..] {
        [_, _] => "the constant term, negated",
        [c, b, _] => {
            show!(steps, "b", b, "the coefficient of {}", x);
            let formula = b.form().power(2).plus(Form::from(4).written_times(c.form()).negated());
            show!(steps, "D", &(b.square() - c * 4), "the discriminant, {}", formula);
            if roots.is_empty() { "none is real, since D is negative" } else { "(-b - sqrt(D))/2 and (-b + sqrt(D))/2" }
        }
        _ if roots.is_empty() => "none is real",
        _ if roots.iter().all(|root| root.as_atom().is_some_and(|atom| atom.as_root().is_some())) => {
            let places = roots.iter().filter_map(|root| root.enclose(64, &[])).map(|z| {
                let part = |ball: &Ball| {
                    let value = ball.to_f64();
                    let size = Form::Decimal(format!("{:.4}", value.abs()));
                    if ball.is_exact_zero() {
                        0.into()
                    } else if value < 0.0 {
                        size.negated()
                    } else {
                        size
                    }
                };
                part(&z.re).plus(part(&z.im).times(Form::symbol("I")))
            });
            show!(steps, "near", Form::list(places), "each in a disc that holds no other root");
            "numbered in that order"
        }
        _ => "by radicals",
    };
    show!(steps, "roots", Form::list(roots), reason);
}

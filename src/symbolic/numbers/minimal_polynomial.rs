//! Minimal polynomials of algebraic numbers: primitive, with a positive leading coefficient.

use crate::algebra::algebraic::composed::{self, Operation};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::{ZX, cleared};
use crate::algebra::ring::Rationals;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::subfield::{self, vanishing_factor};
use crate::symbolic::decide::tower::{Purpose, Tower};
use crate::symbolic::scalar::{Expr, Symbol};

fn in_a_tower(a: &Expr) -> Result<Expr> {
    let (_, [image]) = Tower::lift_each([a], Purpose::Field);
    ensure!(image.is_algebraic_number(), Unsupported, "the field of {a} is too large");
    Ok(image)
}

/// The degrees for which a composed sum, with its factoring, beats linear algebra.
const COMPOSED_DEGREES: std::ops::RangeInclusive<usize> = 12..=250;

/// For a sum of terms that share no atom: a factor of the composed sum of their polynomials.
fn of_a_sum(a: &Expr) -> Option<Vec<Int>> {
    let terms = a.summands();
    if terms.len() <= 1 {
        return None;
    }
    let share_no_atom = terms.iter().map(|term| term.all_atoms().len()).sum::<usize>() == a.all_atoms().len();
    if !share_no_atom {
        return None;
    }
    let polys = Polys::new(Rationals);
    let parts: Vec<_> =
        terms.iter().map(|term| Some(polys.monic(&polys.image(&by_powers(term).ok()?)))).collect_some()?;
    parts
        .iter()
        .try_fold(1usize, |degree, minimal| degree.checked_mul(minimal.len() - 1))
        .filter(|degree| COMPOSED_DEGREES.contains(degree))?;
    let sum = parts.into_iter().reduce(|f, g| composed::by_newton_sums(&polys, &f, &g, Operation::Sum))?;
    Some(vanishing_factor(&cleared(&sum), a))
}

/// From the first linear relation among its powers, or among those of each of its terms.
pub fn by_powers(a: &Expr) -> Result<Vec<Int>> {
    Ok(match a.as_atom().and_then(|atom| atom.as_root()) {
        Some((roots, _)) => roots.polynomial.clone(),
        None if let Some(found) = of_a_sum(a) => found,
        None => subfield::minimal_polynomial(&in_a_tower(a)?),
    })
}

/// By one resultant for each algebraic generator.
pub fn by_resultants(a: &Expr, x: Symbol, steps: Steps) -> Result<Vec<Int>> {
    title!(steps, "Minimal polynomial of {}: each root is named, then eliminated by a resultant", a);
    let y = Symbol::fresh("y", &[&x.expr()]);
    let mut f = x.expr() - in_a_tower(a)?;
    while let Some(top) = f.atoms().iter().rfind(|atom| atom.is_algebraic()).cloned() {
        let relation = Expr::of_coefficients(y, &top.relation().expect("it is a generator").polynomial()).numerator();
        let named = f.replace_atom(&top, &y.expr());
        f = relation.resultant(&named, y);
        let call = || Form::Call("res", vec![relation.form(), named.form(), y.into()]);
        show!(steps, "R", &f, "{}, with {}", call(), Form::from(y).equals((&top).into()));
    }
    let factor = vanishing_factor(&f.coefficients(x).scaled().0, a);
    let polys = Polys { variable: x.name(), ..ZX };
    show!(steps, "P", polys.form(&factor), "the irreducible factor of R that vanishes at the number");
    Ok(factor)
}

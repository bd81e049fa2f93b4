//! Minimal polynomials, primitive elements, and Trager's factoring over a number field.

use super::field::Field;
use super::tower::numeric_coefficients;
use super::{Atom, Domain, Expr, Kind, rational_relations};
use crate::algebra::budget;
use crate::algebra::error::OrRaise;
use crate::algebra::factor::{multivariate, over_integers};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational};
use crate::algebra::matrix::elimination::Reduced;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::{ZX, cleared};
use crate::algebra::poly::sparse::Sparse;
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::steps::Steps;

/// The irreducible factor of `f` that has the root `a`.
fn vanishing_factor(f: &[Int], a: &Expr) -> Vec<Int> {
    let mut factors = over_integers::irreducibles(f);
    a.refine(|z| {
        factors.retain(|factor| !z.evaluate(factor).excludes_zero());
        (factors.len() == 1).then(|| factors[0].clone())
    })
    .or_raise()
}

/// The powers of `a` up to the first that depends on the ones before, and the relations among them.
fn dependent_powers(a: &Expr) -> (Vec<Expr>, Reduced<Rational>) {
    let mut powers = vec![Expr::one(), a.clone()];
    loop {
        let relations = rational_relations(&powers);
        if relations.pivots.len() < powers.len() {
            return (powers, relations);
        }
        for _ in 1..powers.len() {
            powers.push(&powers[powers.len() - 1] * a);
        }
        budget::check();
    }
}

/// Primitive, with a positive leading coefficient.
pub fn minimal_polynomial(a: &Expr) -> Vec<Int> {
    if let Some(atom) = a.as_atom()
        && let Kind::Root { roots, .. } = atom.kind()
    {
        return roots.polynomial.clone();
    }
    vanishing_factor(
        &cleared(&Polys::new(Rationals).trimmed(dependent_powers(a).1.kernel(&Rationals).swap_remove(0))),
        a,
    )
}

/// The same, by one resultant for each algebraic atom.
pub fn minimal_polynomial_by_resultants(a: &Expr, x: Atom, steps: Steps) -> Vec<Int> {
    title!(steps, "Minimal polynomial of {}: each root is named, then eliminated by a resultant", a);
    let (mut f, y) = (x.expr() - a, Atom::fresh("y", &[&x.expr()]));
    while let Some(&top) = f.atoms().iter().rfind(|atom| atom.is_algebraic()) {
        let relation = match top.kind() {
            Kind::Radical { base, index } => y.expr().pow((*index).into()) - base,
            Kind::Root { roots, .. } => Expr::of_integers(y, roots.polynomial.clone()),
            _ => unreachable!("the atom is algebraic"),
        };
        let named = Expr::polynomial(y, f.coefficients(top).into_owned());
        f = relation.resultant(&named, y);
        show!(
            steps,
            "R",
            &f,
            "{}, with {}",
            Form::Call("res", vec![relation.form(), named.form(), y.into()]),
            Form::from(y).equals(top.into())
        );
    }
    let factor = vanishing_factor(&f.coefficients(x).scaled().0, a);
    show!(
        steps,
        "P",
        Polys { variable: x.name(), ..ZX }.form(&factor),
        "the irreducible factor of R that vanishes at the number"
    );
    factor
}

/// The field that some algebraic numbers generate, as `Q[symbol]/(m)`.
pub struct NumberField {
    pub domain: Domain,
    pub symbol: Atom,
    pub generator: Expr,
    powers: Vec<Expr>,
}

/// The algebraic numbers that multiply the monomials of `f` in its other atoms, with those monomials.
fn split_numbers(f: &Expr) -> Vec<(Expr, Expr)> {
    let (fraction, below) = (f.fraction(), f.denominator());
    let split = |(monomial, c): (Vec<u32>, _)| {
        (
            Expr::of_sparse(&fraction.atoms, c),
            Expr::of_sparse(&fraction.atoms, Sparse::term(&monomial, Int::ONE)) / &below,
        )
    };
    numeric_coefficients(&fraction).into_iter().map(split).collect()
}

impl NumberField {
    /// The field of the coefficients of `f` and of the numbers `extra`; `None` if that is Q.
    pub fn of(f: &Expr, extra: &[Expr]) -> Option<NumberField> {
        if f.has_only_symbols() && extra.is_empty() {
            return None;
        }
        let mut numbers: Vec<Expr> = split_numbers(f)
            .into_iter()
            .map(|(c, _)| c)
            .chain(extra.iter().cloned())
            .filter(|c| c.as_rational().is_none())
            .collect();
        numbers.sort_by_key(Expr::size);
        // Atoms make the smallest generators, when they are in the field at all.
        let mut generator = numbers.first().map(|first| {
            (first - first.terms().into_iter().find(|term| term.as_rational().is_some()).unwrap_or_else(Expr::zero))
                .primitive()
        })?;
        let spans = |powers: &[Expr], numbers: &[Expr]| {
            rational_relations(&[powers, numbers].concat()).pivots.last() < Some(&powers.len())
        };
        let mut powers = dependent_powers(&generator).0;
        for (index, number) in numbers.iter().enumerate() {
            let old = generator.clone();
            for k in 1.. {
                if spans(&powers, &numbers[..=index]) {
                    break;
                }
                generator = &old + number.primitive() * k;
                powers = dependent_powers(&generator).0;
            }
        }
        let (symbol, m) = (Atom::fresh("alpha", &[f]), minimal_polynomial(&generator));
        Some(NumberField {
            domain: Domain::modulo(&Expr::of_integers(symbol, m)).or_raise(),
            symbol,
            generator,
            powers,
        })
    }

    /// For a scalar whose coefficients are in the field.
    pub fn embed(&self, f: &Expr) -> Expr {
        let image = |(c, monomial): (Expr, Expr)| {
            let coordinates = rational_relations(&[&self.powers[..], &[c]].concat())
                .solution(&Rationals)
                .expect("the number is in the field");
            Expr::polynomial(self.symbol, Rationals.export(coordinates)) * monomial
        };
        self.domain.sum(split_numbers(f).into_iter().map(image))
    }

    pub fn realise(&self, f: &Expr) -> Expr {
        f.subs(self.symbol, &self.generator)
    }
}

/// The monic irreducible factors in `x` of a monic square-free `f` over the field `domain`, with any parameters.
/// Once the norm of `f(x - s*a)` is square-free, its factors over Q correspond to those of `f`.
pub fn trager(domain: &Domain, f: &Expr, x: Atom, steps: Steps) -> Vec<Expr> {
    if f.degree(x) <= Some(1) {
        return vec![f.clone()];
    }
    let ((a, m), polys) = (domain.relation().expect("the field is an extension"), Polys::new(domain.clone()));
    title!(steps, "Trager's method for {}, where {}", f, m.form().equals(0.into()));
    let moved = |f: &Expr, s: i64| f.substitute(&[(x, x.expr() + a.expr() * s)], domain);
    let attempt = |s: i64| {
        let shifted = moved(f, -s);
        let norm = m.resultant(&shifted.numerator(), a).numerator();
        show!(steps, "N", &norm, "the norm of {}", &shifted);
        let fraction = norm.fraction();
        let factors: Vec<(Expr, usize)> = multivariate::factor(&fraction.numerator, &[], Steps::OFF)
            .into_iter()
            .map(|(factor, e)| (Expr::of_sparse(&fraction.atoms, factor), e))
            .filter(|(factor, _)| factor.depends_on(x))
            .collect();
        if factors.iter().any(|(_, multiplicity)| *multiplicity > 1) {
            remark!(steps, "It is not square-free: the next shift is tried.");
            return None;
        }
        let mut rest = shifted.coefficients(x).exprs();
        let found = factors.iter().enumerate().map(|(index, (factor, _))| {
            let part = if index + 1 == factors.len() {
                rest.clone()
            } else {
                polys.gcd(&factor.coefficients(x).exprs(), &rest)
            };
            rest = polys.quo(&rest, &part);
            let part = moved(&Expr::of_coefficients(x, &part), s);
            row!(steps, "factor of N" = factor, "its gcd, shifted back" = &part);
            part
        });
        Some(found.collect())
    };
    (i64::from(!f.depends_on(a))..).find_map(attempt).expect("only finitely many shifts fail")
}

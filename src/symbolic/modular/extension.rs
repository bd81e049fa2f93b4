//! The quotient by a polynomial modulus as a ring of its own: a number field, or GF(p^k).

use super::Modulus;
use super::coefficients::Coefficients;
use crate::algebra::collecting::Collect;
use crate::algebra::euclid::Gcd;
use crate::algebra::field::extension::Extension;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::symbolic::scalar::{Atom, Expr, Symbol};

/// Runs `body` with `field` bound to the extension, for a modulus that `has_own_field`.
macro_rules! with_extension {
    ($modulus:expr, |$field:ident| $body:expr) => {
        match $crate::symbolic::modular::coefficients::Choice::new($modulus.base(), true) {
            $crate::symbolic::modular::coefficients::Choice::Rationals(base) => {
                let $field = $modulus.extension(base);
                $body
            }
            $crate::symbolic::modular::coefficients::Choice::Word(base) => {
                let $field = $modulus.extension(base);
                $body
            }
            _ => {
                let $field = $modulus.extension($crate::algebra::ring::BigModulus { m: $modulus.characteristic() });
                $body
            }
        }
    };
}

impl Modulus {
    /// Whether it is a field with a polynomial modulus whose coefficients are numbers.
    pub fn has_own_field(&self) -> bool {
        self.relation().is_some_and(|(symbol, m)| m.has_only(symbol)) && !self.is_tower() && self.is_field()
    }

    pub fn extension<R: Coefficients>(&self, base: R) -> Extension<R> {
        let (symbol, m) = self.relation().expect("the domain is an extension");
        let polys = Polys { base, variable: symbol.name() };
        Extension::new(&polys, &polys.import(&m.coefficients(symbol)))
    }
}

impl<R: Coefficients> Coefficients for Extension<R>
where
    Self: Gcd<E = Poly<R>>,
{
    fn element(&self, a: &Expr) -> Poly<R> {
        self.reduce(self.polys().import(&a.coefficients(Symbol::new(self.polys().variable))))
    }

    fn expr(&self, a: &Poly<R>) -> Expr {
        self.polys().expr(a.clone())
    }
}

impl<R: Coefficients> Sparses<R> {
    /// The numerator of `f` in these variables, over a field that holds its other atoms.
    pub fn import(&self, f: &Expr, variables: &[Atom]) -> Sparse<R::E> {
        let mut terms = self.zero();
        for [monomial, c] in f.grouped(|atom| variables.contains(atom)) {
            let exponents: Vec<u32> = variables.iter().map(|x| monomial.degree(x).unwrap_or(0) as u32).collect_vec();
            terms.push(&exponents, self.base.element(&c));
        }
        self.normalised(terms)
    }

    pub fn export(&self, f: &Sparse<R::E>, variables: &[Atom]) -> Expr {
        Expr::sum(
            f.terms()
                .map(|(monomial, c)| Expr::of_sparse(variables, Sparse::term(monomial, 1.into())) * self.base.expr(c)),
        )
    }
}

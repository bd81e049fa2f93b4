//! Factoring: integers, and polynomials over finite fields and over Z.

pub mod berlekamp;
mod binary;
pub mod cantor_zassenhaus;
mod composition;
pub mod cyclotomic;
mod elliptic_curves;
pub mod hensel;
mod image;
pub mod integers;
mod knapsack;
mod linear_hensel;
pub mod multivariate;
pub mod over_finite_fields;
pub mod over_integers;
mod prime_ideal;
mod quadratic_sieve;
mod rational_roots;
mod recombination;
mod sparse_hensel;
pub mod squarefree;
pub mod trager;
mod wang;

use crate::algebra::collecting::Collect;
use crate::algebra::field::finite::FiniteField;
use crate::algebra::poly::{Poly, Polys};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;

/// Factors with their multiplicities.
pub type Powers<E> = Vec<(E, usize)>;

#[derive(Clone, Copy, PartialEq)]
pub enum FiniteMethod {
    Fastest,
    Berlekamp,
    CantorZassenhaus,
}

/// The monic irreducible factors of a polynomial that is not zero.
pub fn over_finite_field<R: FiniteField>(
    polys: &Polys<R>,
    f: &[R::E],
    method: FiniteMethod,
    steps: Steps,
) -> Powers<Poly<R>> {
    let parts = squarefree::over_finite_field(polys, f, squarefree::Method::Yun, Steps::OFF);
    squarefree::report(&parts, |part| polys.form(part), steps);
    let split = |(part, multiplicity): (Poly<R>, usize)| {
        let field = &polys.base;
        let factors = match method {
            FiniteMethod::Berlekamp => berlekamp::factor(polys, &part, steps),
            FiniteMethod::Fastest
                if !steps.on() && field.order() == 2.into() && binary::DEGREES.contains(&part.len()) =>
            {
                let factors = binary::factor(&part.iter().map(|c| !field.is_zero(c)).collect_vec());
                factors.iter().map(|factor| polys.map(factor, |&c| field.small(c.into()))).collect_vec()
            }
            FiniteMethod::Fastest | FiniteMethod::CantorZassenhaus => cantor_zassenhaus::factor(polys, &part, steps),
        };
        factors.into_iter().map(move |factor| (factor, multiplicity))
    };
    parts.into_iter().flat_map(split).collect_vec()
}

/// What `splitter` computes, in words.
fn splitter_formula<R: FiniteField>(field: &R, a: &str) -> String {
    if field.order().bit(0) {
        return format!("{a}^((q - 1)/2) - 1");
    }
    if field.order() == 2.into() { a.into() } else { format!("{a} + {a}^2 + {a}^4 + ... + {a}^(q/2)") }
}

/// For `a` whose image in each component lies in the base field: a polynomial that is zero in about half of them.
fn splitter<R: FiniteField>(residues: &super::poly::Residues<R>, a: &Poly<R>) -> Poly<R> {
    let polys = &residues.ring;
    let order = residues.ring.base.order();
    if order.bit(0) {
        return polys.sub(&residues.pow(a, &(order >> 1u8)), &polys.one());
    }
    // In characteristic 2, the trace down to GF(2).
    polys.sum(
        std::iter::successors(Some(a.clone()), |power| Some(residues.mul(power, power)))
            .take(order.bits() as usize - 1),
    )
}

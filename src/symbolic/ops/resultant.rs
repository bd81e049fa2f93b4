//! The front for resultants of scalars.

use super::Modulus;
use super::coefficients::Coefficients;
use crate::algebra::error::{Kind, catch, raise};
use crate::algebra::euclid::{modular_resultant, resultant, sparse_resultant};
use crate::algebra::form::Form;
use crate::algebra::integer::{Int, Rational, is_prime_word};
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::{Sparse, Sparses};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::{Atom, Expr, Fraction, Symbol};

/// The numerators of two scalars, with the variable to eliminate first.
pub struct Problem {
    pub a: Sparse<Int>,
    pub b: Sparse<Int>,
    pub atoms: Vec<Atom>,
    order: Vec<usize>,
    scale: Expr,
}

impl Problem {
    /// For polynomials in `x` that are not zero.
    pub fn new(a: &Expr, b: &Expr, x: Symbol) -> Problem {
        let variable = x.expr();
        let fractions = Fraction::align(&[a, b, &variable]);
        let (mut order, atoms): (Vec<usize>, _) = ((0..fractions[0].atoms.len()).collect(), fractions[0].atoms.clone());
        order[..=fractions[0].position(x).expect("it was aligned too")].rotate_right(1);
        let below = |i: usize, other: &Expr| {
            Expr::of_sparse(&atoms, fractions[i].denominator.clone()).pow(other.degree(x).unwrap_or(0) as i64)
        };
        Problem {
            a: fractions[0].numerator.permuted(&order),
            b: fractions[1].numerator.permuted(&order),
            scale: below(0, b) * below(1, a),
            atoms,
            order,
        }
    }

    pub fn names(&self) -> Vec<Form> {
        self.order.iter().map(|&i| (&self.atoms[i]).into()).collect()
    }

    /// From the resultant of the numerators to that of the scalars.
    pub fn finish(&self, resultant: &Sparse<Int>) -> Expr {
        Expr::of_sparse(&self.atoms, resultant.unpermuted(&self.order, self.atoms.len())) / &self.scale
    }
}

/// Algebraic atoms and moduli are ignored until the end where that helps: a determinant commutes with reduction.
pub fn resultant(modulus: &Modulus, a: &Expr, b: &Expr, x: Symbol) -> Expr {
    let (Some(m), Some(n)) = (a.degree(x), b.degree(x)) else { return Expr::zero() };
    if m == 0 || n == 0 {
        return modulus.mul(&modulus.pow(&a.leading_coefficient(x), n), &modulus.pow(&b.leading_coefficient(x), m));
    }
    if a.atoms() == [x] && b.atoms() == [x] {
        if modulus.is_plain()
            && let [(a, a_below), (b, b_below)] = [&a.coefficients(x), &b.coefficients(x)].map(|a| a.scaled())
        {
            return Rational::new(
                &modular_resultant::over_integers(&ZX, &a, &b, Steps::OFF),
                &modular_resultant::scale(&a, &a_below, &b, &b_below),
            )
            .into();
        }
        let numeric = || {
            with_polys!(modulus, x, [a = &*a.coefficients(x), b = &*b.coefficients(x)], |polys| polys
                .base
                .expr(&polys.resultant(&a, &b)))
        };
        return match catch(numeric) {
            // Euclid's algorithm met a zero divisor.
            Err(error) if error.kind == Kind::Math && !modulus.is_plain() => {
                modulus.reduce(&resultant(&Modulus::PLAIN, a, b, x))
            }
            outcome => outcome.unwrap_or_else(|error| raise(error)),
        };
    }
    let problem = Problem::new(a, b, x);
    let in_the_field = modulus
        .word()
        .filter(|word| sparse_resultant::suits_interpolation(&problem.a, &problem.b) && is_prime_word(word.m))
        .and_then(|word| {
            let ring = Sparses::new(word.clone(), problem.a.arity);
            let image =
                resultant::by_interpolation(&ring, &ring.image(&problem.a), &ring.image(&problem.b), &[], Steps::OFF)?;
            Some(image.with_coefficients(image.coefficients.iter().map(|&c| c.into()).collect()))
        });
    modulus.reduce(
        &problem.finish(&in_the_field.unwrap_or_else(|| sparse_resultant::over_integers(&problem.a, &problem.b))),
    )
}

impl Expr {
    pub fn resultant(&self, other: &Expr, x: Symbol) -> Expr {
        resultant(&Modulus::PLAIN, self, other, x)
    }
}

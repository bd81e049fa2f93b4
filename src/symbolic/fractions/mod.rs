//! Partial fractions in one symbol, over the field of the other atoms.
//!
//! Cost: the factors of the denominator, and an extended gcd for each. Source: Modern Computer Algebra, 5.11.

pub mod poles;
mod textbook;

use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::factor::{Powers, squarefree};
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::{self, Product};
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::univariate::{POLYS, degree, dense, div_rem, inverse_mod, lowest_terms, quo, rem};
use crate::symbolic::scalar::{Expr, Symbol};
use poles::{PartialFractions, Pole};

/// The coefficients of `1/(x - root)`, of its square, and so on, where the denominator has this root.
pub fn principal_part(f: &Expr, x: Symbol, root: &Expr, multiplicity: usize) -> Vec<Expr> {
    let mut regular = f.numerator() / quo(&f.denominator(), &(x.expr() - root).pow(multiplicity as i64), x);
    let mut terms = vec![regular.subs(x, root).normal()];
    for k in 1..multiplicity as i64 {
        regular = regular.derivative(x) / k;
        terms.insert(0, regular.subs(x, root).normal());
    }
    terms
}

methods!(Splitting {
    Irreducible = "irreducible": "over the irreducible factors of the denominator; the default",
    Squarefree = "squarefree": "over its square-free parts, without factoring",
});

/// `f` or `-f`, whichever leads with a positive term in `t`.
pub fn positive_in(f: Expr, t: Symbol) -> Expr {
    if f.leading_coefficient(t).leads_negative() { -f } else { f }
}

/// Coprime square-free factors, free of denominators unless they hold algebraic numbers.
pub fn split(bottom: &Expr, t: Symbol, splitting: Splitting) -> Powers<Expr> {
    let mut factors = match splitting {
        _ if degree(bottom, t) == 0 => Vec::new(),
        Splitting::Irreducible => Product::monic_factors(bottom, t),
        Splitting::Squarefree => squarefree::over_field(&POLYS, &dense(bottom, t), squarefree::Method::Yun, Steps::OFF)
            .iter()
            .map(|(part, e)| (Expr::of_coefficients(t, part), *e))
            .collect_vec(),
    };
    factors
        .iter_mut()
        .filter(|(factor, _)| !factor.has_algebraic_atoms())
        .for_each(|(factor, _)| *factor = positive_in(factor.numerator().primitive(), t));
    factors.arrange_by(|a, b| {
        degree(&a.0, t).cmp(&degree(&b.0, t)).then_with(|| factoring::compare(&Modulus::PLAIN, &a.0, &b.0))
    });
    factors
}

impl PartialFractions {
    pub fn new(f: &Expr, t: Symbol, splitting: Splitting) -> PartialFractions {
        PartialFractions::watched(f, t, splitting, Steps::OFF)
    }

    pub fn watched(f: &Expr, t: Symbol, splitting: Splitting, steps: Steps) -> PartialFractions {
        PartialFractions::along(f, t, &|bottom| split(bottom, t, splitting), steps)
    }

    /// With the denominator factored over the field that these algebraic numbers generate.
    pub fn over(f: &Expr, t: Symbol, numbers: &[Expr], steps: Steps) -> PartialFractions {
        let factors = |bottom: &Expr| {
            let factors = Product::new(&Modulus::PLAIN, bottom, Task::FASTEST, numbers, Steps::OFF).or_raise().factors;
            factors
                .into_iter()
                .filter(|(factor, _)| factor.depends_on(t))
                .map(|(factor, e)| (factor, e as usize))
                .collect_vec()
        };
        PartialFractions::along(f, t, &factors, steps)
    }

    /// Each pole is peeled off from its highest power down, which needs an inverse modulo its factor only.
    fn along(f: &Expr, t: Symbol, factors: &dyn Fn(&Expr) -> Powers<Expr>, steps: Steps) -> PartialFractions {
        let [top, bottom] = lowest_terms(f, t);
        if steps.on() {
            return textbook::decompose([&top, &bottom], factors(&bottom), t, steps);
        }
        let [polynomial, top] = div_rem(&top, &bottom, t);
        let pole = |(factor, multiplicity): (Expr, usize)| {
            let others = quo(&bottom, &factor.pow(multiplicity as i64), t);
            let inverse = inverse_mod(&others, &factor, t);
            let mut rest = top.clone();
            let mut numerators = Vec::new();
            for j in (0..multiplicity).rev() {
                numerators.insert(0, rem(&(rem(&rest, &factor, t) * &inverse), &factor, t));
                if j > 0 {
                    rest = quo(&(rest - &numerators[0] * &others), &factor, t);
                }
            }
            Pole { factor, numerators }
        };
        PartialFractions { polynomial, poles: factors(&bottom).into_iter().map(pole).collect_vec() }
    }

    pub fn form(&self, t: Symbol) -> Form {
        let terms = self.poles.iter().flat_map(|pole| {
            (1..)
                .zip(&pole.numerators)
                .map(|(j, numerator)| crate::symbolic::shape::over_power(numerator, &pole.factor, t, j))
        });
        Form::sum(std::iter::once(self.polynomial.collected_form(t)).chain(terms))
    }
}

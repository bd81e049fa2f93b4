//! The front for rings of integers: Dedekind's criterion first, and Round 2 at the primes that fail it.
//!
//! Source: Cohen, A Course in Computational Algebraic Number Theory, 4.8 and 6.1.

use super::factoring::Product;
use super::resultant;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::Result;
use crate::algebra::euclid::Gcd;
use crate::algebra::factor::integers::factor;
use crate::algebra::integer::Int;
use crate::algebra::numbers::number_field::Subring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::modular_roots;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

/// That of a root of a monic irreducible polynomial over Z.
pub struct RootField<'a> {
    pub f: &'a Expr,
    pub x: Symbol,
    pub steps: Steps<'a>,
}

impl RootField<'_> {
    fn factors_modulo(&self, p: &Int) -> Result<(Modulus, Product)> {
        let field = Modulus::modulo(&p.clone().into())?;
        let product = Product::new(&field, &field.reduce(self.f), Task::FASTEST, &[], Steps::OFF)?;
        Ok((field, product))
    }

    /// Whether the powers of the root span a ring that is maximal at `p`.
    fn passes_dedekind(&self, p: &Int) -> Result<bool> {
        let (field, product) = self.factors_modulo(p)?;
        let lifted = Expr::product(product.factors.iter().map(|(g, e)| g.pow(*e)));
        let rest = field.reduce(&((self.f - lifted) / Expr::from(p.clone())));
        let repeated = Expr::product(product.factors.iter().filter(|(_, e)| *e > 1).map(|(g, _)| g.clone()));
        let shared = field.gcd(&rest, &field.reduce(&repeated));
        title!(self.steps, "Dedekind's criterion at {}", p);
        show!(self.steps, "factors", product.form(), "modulo {}", p);
        show!(self.steps, "rest", &rest, "the polynomial less that product, over {}", p);
        let verdict = if shared.depends_on(self.x) {
            "so the prime divides the index"
        } else {
            "so the prime does not divide the index"
        };
        show!(self.steps, "gcd", &shared, "of that and the repeated factors, {}", verdict);
        Ok(!shared.depends_on(self.x))
    }

    fn powers(&self) -> Subring {
        Subring::of_powers(&self.f.coefficients(self.x).scaled().0.into_owned())
    }

    /// The ring of integers, and its discriminant.
    pub fn integers(&self) -> Result<(Subring, Expr)> {
        let discriminant = resultant::discriminant(&Modulus::PLAIN, self.f, self.x, Steps::OFF)?;
        let size = discriminant.as_integer().expect("the coefficients are integers").magnitude().clone().into();
        title!(
            self.steps,
            "The square of the index of the powers of the root divides the discriminant, {}",
            &discriminant
        );
        let mut ring = self.powers();
        for (p, _) in factor(&size, Steps::OFF).into_iter().filter(|(_, e)| *e > 1) {
            if !self.passes_dedekind(&p)? {
                ring = ring.maximal_at(&p, self.steps);
            }
        }
        let own = discriminant / Expr::from(ring.index()).square();
        show!(
            self.steps,
            "discriminant",
            &own,
            "of the field: that of the polynomial over the square of the index, {}",
            &ring.index()
        );
        Ok((ring, own))
    }

    /// `[e, f]` for each prime ideal above `p`, rising.
    pub fn splitting(&self, p: &Int) -> Result<Vec<[usize; 2]>> {
        let mut pairs = if self.passes_dedekind(p)? {
            remark!(self.steps, "So each factor gives a prime ideal, with its exponent e and its degree f.");
            self.factors_modulo(p)?
                .1
                .factors
                .iter()
                .map(|(g, e)| [*e as usize, g.degree(self.x).unwrap_or(0)])
                .collect_vec()
        } else {
            let ring = self.powers().maximal_at(p, self.steps);
            remark!(self.steps, "Modulo {} its idempotents split it into local rings, of the dimensions e*f.", p);
            ring.modulo(p).splitting(&|f| modular_roots::all(f, p, Steps::OFF).or_raise())
        };
        pairs.arrange_by_key(|pair| *pair);
        Ok(pairs)
    }
}

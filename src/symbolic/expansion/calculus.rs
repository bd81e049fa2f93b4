//! Derivatives and integrals of series, term by term.

use super::series::Series;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::ring::Ring;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Atom, Expr, Vector};

impl Series {
    /// With respect to its own variable.
    pub fn derivative(&self, modulus: &Modulus) -> Series {
        let derivative =
            |[truncated]: [&Series; 1]| truncated.by_classes(modulus, &|class| Ok(class.whole_derivative(modulus)));
        Series::with_true_order([self], &derivative).expect("nothing in it fails")
    }

    fn whole_derivative(&self, modulus: &Modulus) -> Series {
        let x = self.place.x;
        let local = self.place.local();
        let direction = self.place.direction();
        let term = |(c, k): (Expr, i64)| {
            let moved = if c.depends_on(x) {
                c.derivative(x) * if direction == 1 { local.clone() } else { x.expr() }
            } else {
                Expr::zero()
            };
            modulus.reduce(&((c * (&self.exponent + k) * direction + moved) * self.place.sign))
        };
        let terms = Vector::General(self.terms.exprs().into_iter().zip(self.valuation..).map(term).collect_vec());
        Series::new(&self.place, self.valuation - direction, terms, self.order - direction).shifted(&self.exponent)
    }

    /// The antiderivative with no constant term. `antiderivative` takes the terms that are no polynomials in `log(t)`.
    pub fn integral(&self, modulus: &Modulus, antiderivative: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Series> {
        Series::with_true_order([self], &|[truncated]| {
            truncated.by_classes(modulus, &|class| class.whole_integral(modulus, antiderivative))
        })
    }

    fn whole_integral(&self, modulus: &Modulus, antiderivative: &dyn Fn(&Expr) -> Result<Expr>) -> Result<Series> {
        let direction = self.place.direction();
        let log = self.place.logarithm();
        let atom = &log.atoms()[0];
        let is_polynomial = |c: &Expr| {
            !c.atoms_below().contains(&atom)
                && c.atoms().iter().all(|other| other == atom || !other.depends_on(self.place.x))
        };
        // The function p of log(t) with k*p + p' = c.
        let term = |(c, k): (Expr, i64)| {
            let k = &self.exponent + k;
            if c.is_zero() {
                return Ok(c);
            }
            if !is_polynomial(&c) {
                let p = antiderivative(&(c * self.place.power(&(&k - direction))))? / self.place.power(&k);
                let is_slow = |inner: &Atom| {
                    inner != atom && inner.arguments().iter().any(|u| u.atoms().iter().any(|x| *x == self.place.x))
                };
                ensure!(
                    !p.atoms().iter().any(|x| *x == self.place.x) && !p.all_atoms().iter().any(is_slow),
                    Unsupported,
                    "the integral {p} of a term is no function of {log}"
                );
                return Ok(p);
            }
            let c = c * direction * self.place.sign;
            if k.is_zero() {
                let powers = c.collected(atom).into_iter();
                return Ok(Expr::sum(powers.map(|(j, c)| c * atom.expr().pow(j.into()) * &log / (i64::from(j) + 1))));
            }
            let next = |p: &Expr| {
                p.atoms().contains(atom).then(|| -p.derive(&|other| (i64::from(other == atom) * direction).into()) / &k)
            };
            Ok(Expr::sum(std::iter::successors(Some(modulus.div(&c, &modulus.reduce(&k))), next)))
        };
        let first = self.valuation + direction;
        ensure!(
            self.order + direction > 0 || !self.exponent.is_zero(),
            Math,
            "the O term of {} may hide a logarithm",
            self.form().brief()
        );
        let terms = self.terms.exprs().into_iter().zip(first..).map(term).collect_ok()?;
        Ok(Series::new(&self.place, first, Vector::General(terms), self.order + direction).shifted(&self.exponent))
    }
}

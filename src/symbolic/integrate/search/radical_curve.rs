//! The curve `y^n = q` of a product of roots of rational functions.

use crate::algebra::collecting::Collect;
use crate::algebra::integer::Rational;
use crate::symbolic::fractions::{Splitting, split};
use crate::symbolic::polynomial::univariate::degree;
use crate::symbolic::scalar::{Expr, Symbol};

const HIGHEST_INDEX: i64 = 1000;

const HIGHEST_DEGREE: usize = 60;

/// `y^index` is the `unit` times the factors to their exponents, which are positive and below the index.
#[derive(Clone)]
pub struct Curve {
    pub x: Symbol,
    pub y: Expr,
    pub index: i64,
    pub unit: Expr,
    pub factors: Vec<(Expr, i64)>,
}

impl Curve {
    /// For a product of powers of roots of rational functions. The unit may be constant on intervals only.
    pub fn of(product: &Expr, x: Symbol) -> Option<Curve> {
        let mut exponents: Vec<(Expr, Rational)> = Vec::new();
        for (root, power) in product.factors()? {
            let base = root.radicand().filter(|base| base.is_rational_in(x))?;
            for (side, sign) in [(base.numerator(), power), (base.denominator(), -power)] {
                if degree(&side, x) > HIGHEST_DEGREE {
                    return None;
                }
                for (factor, e) in split(&side, x, Splitting::Irreducible) {
                    let exponent = Rational::ratio(sign * e as i64, root.index().into());
                    match exponents.iter_mut().find(|(other, _)| *other == factor) {
                        Some((_, total)) => *total = &*total + &exponent,
                        None => exponents.push((factor, exponent)),
                    }
                }
            }
        }
        let y = product / Expr::product(exponents.iter().map(|(factor, e)| factor.pow_big(&e.floor())));
        let step = exponents.iter().fold(Rational::from(1), |step, (_, e)| step.gcd(e));
        let index = Expr::from(step.recip()).as_i64().filter(|&n| n <= HIGHEST_INDEX)?;
        let whole = |e: &Rational| Expr::from(&(e - &e.floor().into()) / &step).as_i64().filter(|&e| e > 0);
        let factors = exponents.into_iter().filter_map(|(factor, e)| Some((factor, whole(&e)?))).collect_vec();
        let curve = Curve { x, index, unit: Expr::one(), factors, y };
        Some(Curve { unit: curve.y.pow(index) / curve.radicand(), ..curve })
    }

    pub fn radicand(&self) -> Expr {
        Expr::product(self.factors.iter().map(|(factor, e)| factor.pow(*e))) * &self.unit
    }

    /// The square-free polynomial whose roots are the finite branch points.
    pub fn branches(&self) -> Expr {
        Expr::product(self.factors.iter().map(|(factor, _)| factor.clone()))
    }

    /// `y` grows as `x` to this power.
    pub fn growth(&self) -> Rational {
        Rational::ratio(self.factors.iter().map(|(factor, e)| degree(factor, self.x) as i64 * e).sum(), self.index)
    }
}

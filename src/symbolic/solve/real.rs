//! The real points of a system that has infinitely many complex ones, by a cylindrical decomposition with Lazard's
//! projection (McCallum, Parusiński and Paunescu, Validity proof of Lazard's method for CAD construction, 2019).
//!
//! Between two critical values of the first unknown the solutions form sheets, so one point there means infinitely
//! many. Otherwise they all lie above the critical values. The cost is doubly exponential in the number of unknowns.

use super::systems::{Point, Solver};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{Reason, Result};
use crate::algebra::integer::{Int, Rational};
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol, sorted};

/// The distinct irreducible factors that hold an unknown.
fn basis(polynomials: &[Expr]) -> Result<Vec<Expr>> {
    let mut factors = Vec::new();
    for f in polynomials.iter().filter(|f| !f.is_constant() && !f.vanishes().unwrap_or(false)) {
        let product = Product::new(&Modulus::PLAIN, &f.numerator(), Task::FASTEST, &[], Steps::OFF)?;
        factors.extend(product.factors.into_iter().map(|(factor, _)| factor).filter(|factor| !factor.is_constant()));
    }
    Ok(sorted(factors))
}

/// Where these keep their signs, the roots in `x` of the polynomials keep their number and order.
fn projection(polynomials: &[Expr], x: Symbol) -> Result<Vec<Expr>> {
    let (moving, mut projected): (Vec<Expr>, Vec<Expr>) =
        basis(polynomials)?.into_iter().partition(|f| f.depends_on(x));
    for (i, f) in moving.iter().enumerate() {
        projected.extend([f.leading_coefficient(x), f.coefficient(x, 0), f.resultant(&f.derivative(x), x)]);
        projected.extend(moving[..i].iter().map(|g| f.resultant(g, x)));
    }
    Ok(projected)
}

/// The values of the first unknown at which the solutions may change their shape, in rising order.
fn critical_values(polynomials: &[Expr], unknowns: &[Symbol]) -> Result<Vec<Expr>> {
    let projected = unknowns[1..].iter().rev().try_fold(polynomials.to_vec(), |known, &x| projection(&known, x))?;
    let factors = basis(&projected)?;
    if factors.is_empty() { Ok(Vec::new()) } else { roots::distinct(&Expr::product(factors), unknowns[0], true) }
}

/// A short rational strictly between two real numbers.
fn between(low: &Expr, high: &Expr) -> Result<Expr> {
    let middle = (low + high) / 2;
    for bits in 0.. {
        let scaled = middle.refine(|z| {
            (z.radius_bits() < -bits - 2).then(|| z.re.times_power_of_two(bits).nearest_integers()[0].clone())
        })?;
        let guess = Expr::from(Rational::new(&scaled, &(Int::ONE << bits)));
        if (&guess - low).try_sign()?.is_gt() && (high - &guess).try_sign()?.is_gt() {
            return Ok(guess);
        }
    }
    unreachable!("the numbers differ")
}

impl Solver {
    /// Those at which none of `divisors` vanishes; `None` if they are infinitely many.
    pub(super) fn real_points(
        &mut self,
        equations: &[Expr],
        divisors: &[Expr],
        unknowns: &[Symbol],
    ) -> Result<Option<Vec<Point>>> {
        for divisor in divisors {
            if divisor.vanishes()? {
                return Ok(Some(Vec::new()));
            }
        }
        let parts = |f: &Expr| {
            let conjugate = f.conjugate();
            [f + &conjugate, (f - conjugate) * Expr::imaginary_unit()].map(|part| part.numerator())
        };
        let equations: Vec<Expr> = equations.iter().flat_map(parts).filter(|f| !f.is_zero()).collect_vec();
        match self.system(&equations, unknowns, Steps::OFF) {
            Err(error) if error.is(Reason::InfinitelyManySolutions) => {}
            points => return Ok(Some(super::systems::off_poles(points?, divisors, unknowns, Steps::OFF)?)),
        }
        let all: Vec<Expr> = equations.iter().cloned().chain(divisors.iter().flat_map(parts)).collect_vec();
        let x = unknowns[0];
        let critical = critical_values(&all, unknowns)?;
        let mut above = |value: &Expr| {
            let at = |polynomials: &[Expr]| polynomials.iter().map(|f| f.subs(x, value)).collect_vec();
            self.real_points(&at(&equations), &at(divisors), &unknowns[1..])
        };
        let ends = [
            critical.first().map_or_else(|| (-1).into(), |first| first - 2),
            critical.last().map_or_else(Expr::one, |last| last + 2),
        ];
        let borders: Vec<&Expr> = std::iter::once(&ends[0]).chain(&critical).chain([&ends[1]]).collect_vec();
        for pair in borders.windows(2) {
            if above(&between(pair[0], pair[1])?)?.is_none_or(|points| !points.is_empty()) {
                return Ok(None);
            }
        }
        let mut points = Vec::new();
        for value in &critical {
            let Some(fibre) = above(value)? else { return Ok(None) };
            points.extend(fibre.into_iter().map(|rest| [vec![value.clone()], rest].concat()));
        }
        Ok(Some(points))
    }
}

//! Kovacic's algorithm, for an equation of order 2 in which no solution has a rational logarithmic derivative.
//!
//! Then a product of 2 solutions has one (his second case), or a product of 6 or 12 has, and all solutions are
//! algebraic (his third), or none is found by integrals, exponentials and roots. Such a product solves a symmetric
//! power of the equation.
//!
//! Cost: a linear system for each choice of exponents at the poles. Source: Kovacic, An algorithm for solving second
//! order linear homogeneous differential equations, 1986; Klein, Lectures on the Icosahedron, I.2 and I.4.

use super::exponential::{self, twisted};
use super::quadratures::{integral, value_at, waves};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::polynomial::univariate::{degree, rem};
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use crate::symbolic::summation::difference::{cleared, factors};

/// No element of a finite group of rotations that fixes no axis has a higher order.
const HIGHEST_ROTATION: i64 = 5;

/// The equation `z'' = r*z`, where `y` is `z` times the exponential of the integral of `rate`.
pub struct Kovacic {
    r: Expr,
    rate: Expr,
    x: Symbol,
}

/// The difference of the exponents where `r` starts as `b/t^2`, if a finite group allows it.
fn exponent_gap(b: &Expr) -> Option<Expr> {
    let gap = (b * 4 + 1).normal().sqrt();
    (gap.as_rational().is_some() && !gap.is_zero() && gap.denominator().as_i64()? <= HIGHEST_ROTATION).then_some(gap)
}

impl Kovacic {
    /// For the monic coefficients of `y`, `y'` and `y''`.
    pub fn new(monic: &[Expr], x: Symbol) -> Kovacic {
        let half = &monic[1] / 2;
        Kovacic { r: half.square() + half.derivative(x) - &monic[0], rate: -half, x }
    }

    /// The operator that the products of `n` solutions solve.
    fn symmetric_power(&self, n: i64) -> Vec<Expr> {
        let (mut earlier, mut later) = (vec![Expr::one()], vec![Expr::zero(), Expr::one()]);
        for i in 1..=n {
            let mut next = [&[Expr::zero()], &later[..]].concat();
            next.iter_mut().zip(&later).for_each(|(entry, a)| *entry = &*entry + a.derivative(self.x));
            next.iter_mut().zip(&earlier).for_each(|(entry, a)| *entry = &*entry - a * &self.r * (i * (n - i + 1)));
            earlier = std::mem::replace(&mut later, next);
        }
        later
    }

    /// Each factor of the denominator with the gap at its roots, if the poles and infinity allow a finite group.
    fn gaps(&self) -> Option<Vec<(Expr, Expr)>> {
        let (x, top, bottom) = (self.x, self.r.numerator(), self.r.denominator());
        if degree(&bottom, x).checked_sub(degree(&top, x) + 2)? == 0 {
            exponent_gap(&(top.leading_coefficient(x) / bottom.leading_coefficient(x)))?;
        }
        // A simple pole brings a logarithm, and a triple one an essential singularity.
        let at_pole = |(p, multiplicity): (Expr, usize)| {
            if multiplicity != 2 {
                return None;
            }
            let lead = &self.r * (&p / p.derivative(x)).square();
            let b = (rem(&lead.numerator(), &p, x) / rem(&lead.denominator(), &p, x)).normal();
            Some((p, exponent_gap(&b)?))
        };
        factors(&bottom, x).into_iter().map(at_pole).collect_some()
    }

    /// The logarithmic derivative of a product of `n` solutions whose square is rational.
    fn invariant(&self, n: i64) -> Option<Expr> {
        let x = self.x;
        let mut rates = vec![Expr::zero()];
        for (p, gap) in self.gaps()? {
            // The polynomial factor makes up for any whole difference, so the least of each kind is enough.
            let least = |half: i64| {
                (-n / 2..=n / 2).map(|k| &gap * k + n / 2).find(|e| (e + Expr::ratio(half, 2)).as_integer().is_some())
            };
            let parts: Vec<Expr> = (0..2).filter_map(least).map(|e| e * p.derivative(x) / &p).collect_vec();
            rates = sorted(rates.iter().flat_map(|rate| parts.iter().map(move |part| rate + part)).collect_vec());
        }
        let power = self.symmetric_power(n);
        rates.into_iter().find_map(|rate| {
            let polynomial = exponential::polynomial_solutions(&twisted(&power, &rate, x), x).pop()?;
            Some(rate + polynomial.derivative(x) / polynomial)
        })
    }

    fn report(&self, w: &Expr, count: &str, steps: Steps) {
        title!(steps, "Kovacic's algorithm, on the equation z'' = r*z that is left without the term in y'");
        show!(steps, "r", &self.r);
        show!(steps, "w", w, "the logarithmic derivative of a product of {} solutions", count);
    }

    /// Kovacic's second case: the two solutions, from the logarithmic derivative of their product.
    fn by_pair(&self, w: &Expr, steps: Steps) -> Result<Vec<Expr>> {
        let x = self.x;
        let gap = (&self.r - w.derivative(x) / 2 - w.square() / 4).normal();
        self.report(w, "two", steps);
        show!(steps, "D", &gap, "then z'/z is w/2 plus or minus its square root");
        let size = integral(&(w / 2 + &self.rate), x)?.exp();
        let is_negative = value_at(&gap, x, &Expr::ratio(5, 7)).unwrap_or_else(|_| gap.clone()).looks_negative();
        let angle = integral(&if is_negative { -gap } else { gap }.some_sqrt(), x)?;
        Ok(if angle.is_zero() {
            vec![size]
        } else if is_negative {
            waves(&size, &angle).into()
        } else {
            [-1, 1].map(|sign| &size * (&angle * sign).exp()).into()
        })
    }

    /// The third case, for the tetrahedron and the octahedron. In a suitable basis the product is
    /// `u = z1*z2*(z1^4 - z2^4)`, and `u^2` is a multiple of `A^3 + B^3` for two quartic forms that give `z1^4`
    /// and `z2^4`.
    fn by_octahedron(&self, w: &Expr, steps: Steps) -> Result<Vec<Expr>> {
        let x = self.x;
        let hessian = (&self.r * 36 - w.derivative(x) * 6 - w.square()) / 5;
        let jacobian = (hessian.derivative(x) * 3 + w * &hessian * 2) / 4;
        let rest = (jacobian.square() - hessian.pow(3)).normal();
        if rest.is_zero() || !(rest.derivative(x) + w * &rest * 2).is_provably_zero() {
            return Ok(Vec::new());
        }
        self.report(w, "six", steps);
        show!(steps, "H", &hessian, "(36*r - 6*w' - w^2)/5, from the Hessian of that product");
        show!(steps, "J", &jacobian, "(3*H' + 2*w*H)/4, from the Jacobian of the two");
        let m = (jacobian.square() / rest).normal().some_sqrt();
        show!(steps, "m", &m, "a square root of J^2/(J^2 - H^3)");
        let cubes = [1, -1].map(|sign| m.denominator() + m.numerator() * sign);
        let content = Expr::from(cubes[0].signed_content().gcd(&cubes[1].signed_content()));
        let [a, b] = cubes.map(|cube| (cube / &content).root(3));
        let scale = m.denominator() / content;
        show!(steps, "[a, b]", Form::list([&a, &b]), "cube roots of N*(1 + m) and N*(1 - m), for N = {}", &scale);
        let size = integral(&(w / 6 - scale.derivative(x) / scale / 12 + &self.rate), x)?.exp();
        show!(steps, "s", &size, "the exponential of the integral of w/6 - N'/(12*N), times y/z");
        remark!(steps, "By Klein's formula, (y/s)^4 is 2*sqrt(a^2 - a*b + b^2) plus or minus sqrt(3)*(a - b).");
        let even = (a.square() - &a * &b + b.square()).sqrt() * 2;
        Ok([-1, 1].map(|sign| &size * (&even + Expr::from(3).sqrt() * (&a - &b) * sign).root(4)).into())
    }

    /// The rest of the third case, which radicals do not solve. A smaller group would have a product of 6.
    pub fn is_icosahedral(&self) -> bool {
        self.invariant(6).is_none() && self.invariant(12).is_some()
    }

    /// Empty if radicals, integrals and exponentials give no solution.
    pub fn basis(&self, steps: Steps) -> Result<Vec<Expr>> {
        let x = self.x;
        if let Some([rate, polynomial]) =
            exponential::solutions(&cleared(&self.symmetric_power(2)), x).into_iter().next()
        {
            return self.by_pair(&(rate + polynomial.derivative(x) / polynomial), steps);
        }
        match self.invariant(6) {
            Some(w) => self.by_octahedron(&w, steps),
            None => Ok(Vec::new()),
        }
    }
}

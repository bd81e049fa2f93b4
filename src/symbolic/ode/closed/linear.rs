//! Linear differential equations: a basis of solutions by the kind of the coefficients, then a particular solution.
//!
//! Source: Ince, Ordinary Differential Equations, chapters 5 and 6.

use super::by_pieces::changes_formula;
use super::exponential::{self, apply, twisted};
use super::kovacic::Kovacic;
use super::quadratures::{derivatives, integral, unsolved, waves};
use crate::algebra::collecting::Collect;
use crate::algebra::error::catch;
use crate::algebra::error::{Error, Result};
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::Verdict;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::decide::simplify::simplify;
use crate::symbolic::functions::falling_product;
use crate::symbolic::line::breaks;
use crate::symbolic::line::held_integral::HeldIntegral;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::numbers::bound::Bound;
use crate::symbolic::ode::order_in;
use crate::symbolic::scalar::{Expr, Symbol};
use crate::symbolic::summation::difference::{cleared, degree_bound, up_to_degree};
use crate::symbolic::summation::solution_space::by_roots;

/// The sum of `operator[i]` times the derivative of order `i` is `right`.
pub struct Linear {
    pub operator: Vec<Expr>,
    pub right: Expr,
    pub x: Symbol,
}

fn wronskian(functions: &[Expr], x: Symbol) -> Expr {
    let columns: Vec<Vec<Expr>> = functions.iter().map(|u| derivatives(u, x, functions.len())).collect_vec();
    Modulus::PLAIN.determinant(&Matrix::of_columns(&Modulus::PLAIN, functions.len(), &columns))
}

/// Without its constant factors.
fn bare(u: &Expr, x: Symbol) -> Expr {
    let constant = |side: Expr| {
        side.grouped(|atom| atom.depends_on(x))
            .first()
            .filter(|_| side.size() == 1)
            .map_or_else(Expr::one, |[_, c]| c.clone())
    };
    (u / constant(u.numerator()) * constant(u.denominator())).primitive()
}

/// An integral of an algebraic function from the first integer at which that is analytic.
fn left_as_it_is(f: &Expr, x: Symbol) -> Option<Expr> {
    let is_regular = |at: &Expr| {
        breaks::critical(f, x)
            .iter()
            .all(|g| catch(|| g.subs(x, at).verdict()).is_ok_and(|verdict| verdict == Verdict::NotZero))
    };
    let start = (0..10).map(Expr::from).find(is_regular)?;
    let is_algebraic = f.symbols() == [x] && f.kernels(x).iter().all(|atom| atom.radicand().is_some());
    is_algebraic.then(|| HeldIntegral::of(f, x, [start, x.expr()].map(Bound::Finite).each_ref()))
}

impl Linear {
    pub fn of(f: &Expr, y: Symbol, x: Symbol) -> Option<Linear> {
        let unknowns: Vec<Symbol> = (0..=order_in(f, y)?).map(|i| y.primed(i)).collect_vec();
        let is_linear = unknowns.iter().all(|&unknown| f.is_polynomial_in(unknown)) && f.total_degree(&unknowns) == 1;
        if !is_linear {
            return None;
        }
        let right = -unknowns.iter().fold(f.clone(), |rest, &unknown| rest.coefficient(unknown, 0));
        Some(Linear { operator: unknowns.iter().map(|&unknown| f.coefficient(unknown, 1)).collect_vec(), right, x })
    }

    pub fn order(&self) -> usize {
        self.operator.len() - 1
    }

    fn monic(&self) -> Vec<Expr> {
        self.operator.iter().map(|a| (a / &self.operator[self.order()]).normal()).collect_vec()
    }

    fn homogeneous(&self, operator: Vec<Expr>) -> Linear {
        Linear { operator, right: Expr::zero(), x: self.x }
    }

    /// The distance from the singular point, and the indicial polynomial in `r`.
    fn as_euler(&self, r: Symbol) -> Option<[Expr; 2]> {
        let (x, monic) = (self.x, self.monic());
        let first = monic.iter().find(|a| a.depends_on(x)).filter(|a| !a.derivative(x).is_zero())?;
        let [slope, intercept] = (first / first.derivative(x)).normal().as_linear(x)?;
        let distance = x.expr() + intercept / slope;
        let term = |(a, i): (&Expr, i64)| {
            let c = a * distance.pow(self.order() as i64 - i);
            if c.depends_on(x) { None } else { Some(c * falling_product(&r.expr(), i)) }
        };
        let indicial = Expr::sum(monic.iter().zip(0..).map(term).collect_some()?);
        Some([distance, indicial])
    }

    /// The solutions whose logarithmic derivative is rational, with conjugate ones as their two parts.
    fn exponential_solutions(&self, steps: Steps) -> Result<Vec<Expr>> {
        let x = self.x;
        let is_real = self.operator.iter().all(Expr::is_evidently_real);
        let mut basis: Vec<Expr> = Vec::new();
        for [rate, polynomial] in exponential::solutions(&cleared(&self.monic()), x) {
            let rate = rate.normal();
            let parts = |f: &Expr| {
                f.cartesian().ok().filter(|_| is_real && (rate.has_imaginary_unit() || polynomial.has_imaginary_unit()))
            };
            let solutions_found = match parts(&rate).zip(parts(&polynomial)) {
                Some(([re, im], [a, b])) => {
                    let [cosine, sine] = waves(&integral(&re, x)?.exp(), &integral(&im, x)?);
                    vec![&a * &cosine - &b * &sine, a * sine + b * cosine]
                }
                None => vec![integral(&rate, x)?.exp() * &polynomial],
            };
            for u in solutions_found.iter().filter(|u| !u.is_zero()).map(|u| bare(u, x)) {
                if basis.len() < self.order()
                    && is_visibly_not_zero(&[wronskian(&[&basis[..], std::slice::from_ref(&u)].concat(), x)])
                {
                    row!(steps, "singular part of y'/y" = &rate, "polynomial factor" = &polynomial, "solution" = &u);
                    basis.push(u);
                }
            }
        }
        Ok(basis)
    }

    /// With `y = known*w`, the derivative of `w` solves an equation of lower order.
    fn by_reduction(&self, known: &Expr, steps: Steps) -> Result<Vec<Expr>> {
        let x = self.x;
        let lower = self.homogeneous(twisted(&self.operator, &(known.derivative(x) / known).normal(), x)[1..].to_vec());
        title!(steps, "Reduction of the order: y = {}*w, and w' solves an equation of order {}", known, lower.order());
        let others = lower
            .basis(steps.nested())?
            .into_iter()
            .filter_map(|v| Some(bare(&(integral(&v, x).ok().or_else(|| left_as_it_is(&v, x))? * known).normal(), x)));
        Ok([known.clone()].into_iter().chain(others).collect_vec())
    }

    /// As many independent solutions of the homogeneous equation as are found.
    pub fn basis(&self, steps: Steps) -> Result<Vec<Expr>> {
        let (x, monic) = (self.x, self.monic());
        let r = Symbol::fresh("r", &monic.iter().chain([&x.expr()]).collect_vec());
        let in_variable = |t: Expr, polynomial: &Expr| {
            by_roots(polynomial, r, &t, &|root| (root * &t).exp(), &|re, im| waves(&(re * &t).exp(), &(im * &t)), steps)
        };
        if monic.iter().all(|a| !a.depends_on(x)) {
            title!(
                steps,
                "A linear equation with constant coefficients: without its right side, exp({}) solves it for each root",
                &(r.expr() * x.expr())
            );
            return in_variable(x.expr(), &Expr::of_coefficients(r, &monic));
        }
        if self.order() == 1 {
            let u = bare(&(-integral(&monic[0], x)?).exp(), x);
            title!(steps, "A linear equation of the first order, y' + a*y = b");
            show!(steps, "a", &monic[0]);
            show!(steps, "u", &u, "exp(-integrate(a)), which solves it for b = 0");
            return Ok(vec![u]);
        }
        if let Some([distance, indicial]) = self.as_euler(r) {
            title!(
                steps,
                "Euler's equation: without its right side, {} solves it for each root",
                distance.form().power(r)
            );
            return in_variable(distance.log(), &indicial);
        }
        let mut basis = if monic[0].is_zero() { vec![Expr::one()] } else { Vec::new() };
        if monic.iter().all(|a| a.is_rational_in(x)) {
            title!(steps, "The coefficients are rational: solutions are sought whose y'/y is rational");
            basis = self.exponential_solutions(steps)?;
            if basis.is_empty() && self.order() == 2 {
                basis = Kovacic::new(&monic, x).basis(steps)?;
            }
        }
        let reduced = || {
            basis
                .iter()
                .filter_map(|known| {
                    steps.tentatively(
                        |steps| self.by_reduction(known, steps).ok().filter(|reduced| reduced.len() > basis.len()),
                        Option::is_some,
                    )
                })
                .next()
        };
        Ok((basis.len() < self.order()).then(reduced).flatten().unwrap_or(basis))
    }

    /// Why the basis is too short.
    pub fn unsolved(&self) -> Error {
        let (x, monic) = (self.x, self.monic());
        let is_rational = monic.iter().all(|a| a.is_rational_in(x));
        match self.order() == 2
            && is_rational
            && exponential::solutions(&cleared(&monic), x).is_empty()
            && Kovacic::new(&monic, x).is_icosahedral()
        {
            true => Error {
                message: "the solutions are algebraic, but no radicals express them: their group is the icosahedron's"
                    .into(),
                ..unsolved()
            },
            false => unsolved(),
        }
    }

    /// For a right side that is a sum of polynomials times exponentials: a polynomial multiple of each.
    fn by_undetermined_coefficients(&self) -> Option<Expr> {
        let x = self.x;
        let right = self.right.without_waves(x);
        if !self.operator.iter().all(|a| a.is_polynomial_in(x)) || right.kernels(x).iter().any(changes_formula) {
            return None;
        }
        let each = |[monomial, p]: [Expr; 2]| {
            let power = monomial / right.denominator();
            let rate = power.derivative(x) / &power;
            if !rate.is_polynomial_in(x) || !p.is_polynomial_in(x) {
                return None;
            }
            let (operator, side) = (twisted(&self.operator, &rate, x), [p]);
            let solutions = up_to_degree(degree_bound(&operator, &side, x), |u| apply(&operator, u, x), &side, x);
            solutions
                .into_iter()
                .find(|solution| !solution.weights[0].is_zero())
                .map(|solution| solution.polynomial / &solution.weights[0] * power)
        };
        let total = Expr::sum(right.grouped(|atom| atom.is_kernel(x)).into_iter().map(each).collect_some()?);
        Some(if right == self.right { total } else { Expr::sum(total.summands().iter().map(Expr::by_euler)).normal() })
    }

    pub fn particular(&self, basis: &[Expr], steps: Steps) -> Result<Expr> {
        let (x, order) = (self.x, self.order());
        if self.right.is_zero() {
            return Ok(Expr::zero());
        }
        if let Some(found) = self
            .by_undetermined_coefficients()
            .filter(|found| !self.right.is_evidently_real() || found.is_evidently_real())
        {
            show!(steps, "particular solution", &found, "by undetermined coefficients");
            return Ok(found);
        }
        if basis.len() != order {
            return Err(self.unsolved());
        }
        let whole = simplify(&wronskian(basis, x), Steps::OFF);
        title!(steps, "Variation of the constants");
        show!(steps, "W", &whole, "the Wronskian of {}", Form::list(basis));
        let mut total = Expr::zero();
        for (i, u) in basis.iter().enumerate() {
            let minor = if order == 1 { Expr::one() } else { wronskian(&[&basis[..i], &basis[i + 1..]].concat(), x) };
            let slope =
                minor * Expr::from(-1).pow((order - 1 - i) as i64) * &self.right / &self.operator[order] / &whole;
            let weight = integral(&slope, x)?;
            row!(steps, "solution" = u, "derivative of its constant" = &slope.normal(), "constant" = &weight);
            total = total + weight * u;
        }
        let is_needed = |term: &Expr| basis.iter().all(|u| (term / u).depends_on(x));
        Ok(Expr::sum(total.normal().summands().into_iter().filter(is_needed)))
    }
}

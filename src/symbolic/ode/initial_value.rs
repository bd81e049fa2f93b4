//! The one series with given initial values, for an equation that may be inhomogeneous or non-linear.
//!
//! Cost: O(n) operations if it is linear with polynomial coefficients, else O(n^2) or more. Source: Brent and Kung,
//! Fast algorithms for manipulating formal power series, 1978.

use super::operator::Operator;
use super::rational_recurrence::further_terms;
use super::{Equation, Method, total_derivative};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer::factorial;
use crate::algebra::method::Request;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::expansion::series::{Place, Series};
use crate::symbolic::expansion::{expand, expand_terms};
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::{Expr, Symbol, Vector};

const POLYS: Polys<Modulus> = Polys { base: Modulus::PLAIN, variable: "x" };

impl Equation {
    /// The first `count` Taylor coefficients of `g`, when `y` is the polynomial with coefficients `known`.
    fn along(&self, g: &Expr, known: &[Expr], count: usize) -> Result<Vec<Expr>> {
        let derivatives =
            std::iter::successors(Some(Expr::of_coefficients(self.x, known)), |last| Some(last.derivative(self.x)));
        let g = g.substitute(&self.unknowns().into_iter().zip(derivatives).collect_vec(), &Modulus::PLAIN);
        Ok(expand(&g, &Place::origin(self.x), count as i64, &Modulus::PLAIN)?.taylor_terms()?.exprs())
    }

    /// Extends `known` to `count` coefficients by the recurrence of the equation linearised around it.
    fn linear_step(&self, known: &mut Vec<Expr>, count: usize, spare: usize, steps: Steps) -> Result<()> {
        let coefficients: Vec<Vec<Expr>> =
            self.unknowns().iter().map(|&y| self.along(&self.f.derivative(y), known, count + spare)).collect_ok()?;
        let operator = Operator::new(&coefficients);
        let residual = self.along(&self.f, known, count + spare)?;
        let first = known.len();
        let given = |k: usize| {
            usize::try_from(k as i64 + operator.lowest)
                .map_or_else(|_| Expr::zero(), |k| POLYS.coefficient(&residual, k))
        };
        ensure!(
            residual.iter().take((first as i64 + operator.lowest).max(0) as usize).all(|c| POLYS.base.is_zero(c)),
            Math,
            "no power series with these initial values solves the equation"
        );
        if self.is_linear() && coefficients.iter().all(|a| a.len() < 12) {
            operator.report(self.x, steps);
        }
        if self.is_linear() {
            remark!(
                steps,
                "The initial values give {}. Each further c(k) cancels the lowest term left:",
                self.start(known)
            );
        }
        while let k = known.len()
            && k < count
        {
            budget::progress("terms", k, count);
            // Past the right side the recurrence is homogeneous.
            if k == first + residual.len() + operator.parts.len() + self.order {
                known.extend(further_terms(&operator, &Expr::zero(), &known[k + 1 - operator.parts.len()..], k, count));
                if known.len() > k {
                    continue;
                }
            }
            let earlier = (1..operator.parts.len().min(k - first + 1))
                .filter(|&j| !known[k - j].is_zero())
                .map(|j| POLYS.evaluate(&operator.parts[j], &(k - j).into()) * &known[k - j]);
            let rest = Expr::sum(earlier) + given(k);
            let lead = POLYS.evaluate(operator.indicial(), &k.into());
            ensure!(
                !lead.vanishes()? || rest.vanishes()?,
                Math,
                "no power series with these initial values solves the equation"
            );
            ensure!(
                !lead.vanishes()?,
                Math,
                "the point is singular, and the initial values leave the coefficient of degree {k} free"
            );
            known.push((-&rest / &lead).kept_small());
            if self.is_linear() && k < first + super::frobenius::SHOWN_ROWS {
                let equation = || lead.form().times(Form::symbol(format!("c{k}"))).plus(rest.form()).equals(0.into());
                row!(steps, "k" = k, "equation" = equation(), "c(k)" = &known[k]);
            }
        }
        Ok(())
    }

    /// One step does for a linear equation. Otherwise this is Newton's iteration, which doubles the new terms.
    fn by_recurrence(&self, known: &mut Vec<Expr>, n: usize, steps: Steps) -> Result<()> {
        if self.is_linear() {
            let top = expand_valuation(&self.f.derivative(self.y.primed(self.order)), self.x)?;
            return self.linear_step(known, n.max(known.len()), top + self.order, steps);
        }
        title!(steps, "Newton's iteration: each step solves the equation linearised around the last series");
        while known.len() < n {
            self.linear_step(known, n.min((2 * known.len() - self.order).max(known.len() + 1)), 0, steps)?;
            show!(steps, self.y.name(), Polys { variable: self.x.name(), ..POLYS }.series_form(known, known.len()));
        }
        Ok(())
    }

    /// `y = ...`, as far as it is known.
    fn start(&self, known: &[Expr]) -> Form {
        Form::from(self.y).equals(Polys { variable: self.x.name(), ..POLYS }.series_form(known, known.len()))
    }

    /// Differentiates the equation again and again, each time removing the highest derivative.
    fn by_cauchy(&self, known: &mut Vec<Expr>, n: usize, steps: Steps) -> Result<()> {
        title!(
            steps,
            "Cauchy's method from {}: the successive derivatives, and their values at the point",
            self.start(known)
        );
        let top = self.y.primed(self.order);
        ensure!(
            self.f.is_polynomial_in(top) && self.f.degree(top) == Some(1),
            Unsupported,
            "Cauchy's method needs an equation that is linear in {top:?}"
        );
        let solved = -self.f.coefficient(top, 0) / self.f.coefficient(top, 1);
        let mut derivative = solved.clone();
        known.truncate(self.order);
        for k in self.order..n {
            if k > self.order {
                derivative = total_derivative(&derivative, self.y, self.x).subs(top, &solved);
            }
            let value = POLYS.lc(&self.along(&derivative, &known[..self.order], 1)?);
            show!(steps, self.y.primed(k).name(), &derivative, "which is {} there", &value);
            known.push(value / Expr::from(factorial(k as u64)));
        }
        Ok(())
    }

    /// The lowest term of what the series so far leaves in the equation gives the next coefficient.
    fn by_euler_newton(&self, known: &mut Vec<Expr>, n: usize, lead: &Expr, steps: Steps) -> Result<()> {
        title!(
            steps,
            "Euler–Newton from {}: each new term cancels the lowest term that the equation leaves",
            self.start(known)
        );
        for k in known.len()..n {
            let left = POLYS.coefficient(&self.along(&self.f, known, k - self.order + 1)?, k - self.order);
            known.push(-&left / Expr::product((k - self.order + 1..=k).map(Expr::from)) / lead);
            row!(
                steps,
                "k" = k,
                "lowest term left" = &(left * self.x.expr().pow((k - self.order) as i64)),
                "c(k)" = &known[k]
            );
        }
        Ok(())
    }
}

fn expand_valuation(f: &Expr, x: Symbol) -> Result<usize> {
    Ok(expand_terms(f, &Place::origin(x), 1, &Modulus::PLAIN)?.valuation.max(0) as usize)
}

/// `values` are those of `y, y', ...` at the point, with derivatives taken in the local variable.
pub fn solve(
    f: &Expr,
    y: Symbol,
    place: &Place,
    n: usize,
    values: &[Expr],
    request: Request<Method>,
) -> Result<Series> {
    let method = request.named.unwrap_or(Method::Recurrence);
    let steps = request.steps;
    Limit::Degree.admit(n);
    let mut equation = Equation::new(f, y, place)?;
    let order = equation.order;
    let top = y.primed(equation.order);

    let is_linear = equation.is_linear();
    let below = equation.f.denominator();
    equation.f = equation.f.numerator();
    if equation.unknowns().iter().all(|&y| equation.f.is_polynomial_in(y)) && equation.f.is_polynomial_in(place.x) {
        equation.f =
            &equation.f / place.x.expr().pow(equation.f.collected(place.x).last().map_or(0, |term| term.0.into()));
    }
    let needed = order + usize::from(!equation.f.is_polynomial_in(top) || equation.f.degree(top) > Some(1));
    ensure!(
        values.len() == needed,
        Type,
        "the equation needs {needed} initial value{}, and init has {}",
        if needed == 1 { "" } else { "s" },
        values.len()
    );
    let mut known: Vec<Expr> = values.iter().zip(0..).map(|(value, k)| value / Expr::from(factorial(k))).collect_vec();
    if !is_linear || method != Method::Recurrence {
        let lead = POLYS.lc(&equation.along(&equation.f.derivative(top), &known, 1)?);
        let is_defined = is_linear || !equation.along(&below, &known, 1)?.is_empty();
        ensure!(
            !lead.vanishes()? && is_defined,
            Math,
            "the equation is singular at these initial values: it does not determine {top:?} there"
        );
        ensure!(
            needed == order || equation.along(&equation.f, &known, 1)?.is_empty(),
            Math,
            "the initial values do not satisfy the equation"
        );
        if method == Method::EulerNewton {
            equation.by_euler_newton(&mut known, n, &lead, steps)?;
        }
    }
    match method {
        Method::Recurrence => {
            if !equation.is_linear() {
                request.runs_instead("Newton's iteration on the linearised equation");
            }
            equation.by_recurrence(&mut known, n, steps)?
        }
        Method::Cauchy => equation.by_cauchy(&mut known, n, steps)?,
        Method::EulerNewton => {}
    }
    Ok(Series::new(place, 0, Vector::General(known), n as i64))
}

//! A linear differential operator with polynomial coefficients, split by how it shifts powers of x.

use super::Equation;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::poly::{Polys, degree};
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::expansion::series::Place;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol};
use std::collections::BTreeMap;

/// `L(x^k)` is the sum of `parts[j](k)*x^(k + lowest + j)`, and `parts[0]` is not zero.
pub struct Operator {
    pub order: usize,
    pub lowest: i64,
    pub parts: Vec<Vec<Expr>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Regularity {
    Ordinary,
    Regular,
    Irregular,
}

impl Regularity {
    pub fn name(self) -> &'static str {
        match self {
            Regularity::Ordinary => "ordinary",
            Regularity::Regular => "regular",
            Regularity::Irregular => "irregular",
        }
    }
}

pub(super) fn factored(p: &Expr) -> Form {
    if p.is_zero() { 0.into() } else { Product::formal(p, Task::FASTEST).form() }
}

impl Equation {
    /// The coefficients of `y, y', ...` as polynomials, if the equation is linear and homogeneous.
    fn coefficients(&self) -> Result<Vec<Expr>> {
        let f = &self.f;
        let x = self.x;
        let hint = "ode_series(..., init = [y0, y1, ...]) solves it from initial values";
        if !self.is_linear() {
            return Err(error!(Unsupported, "the equation is not linear, so it has no basis of solutions").hint(hint));
        }
        if !self.unknowns().into_iter().fold(f.clone(), |rest, y| rest.coefficient(y, 0)).vanishes()? {
            return Err(error!(Math, "the equation is not homogeneous, so it has no basis of solutions").hint(hint));
        }
        if !f.is_rational_in(x) {
            return Err(error!(Unsupported, "the coefficients are not rational functions of {x:?}").hint(hint));
        }
        let cleared = if f.is_polynomial_in(x) { f.clone() } else { f * f.denominator().monic(x) };
        Ok(self.unknowns().into_iter().map(|y| cleared.coefficient(y, 1)).collect_vec())
    }

    pub fn operator(&self) -> Result<Operator> {
        Ok(Operator::new(&self.coefficients()?.iter().map(|a| a.coefficients(self.x).exprs()).collect_vec()))
    }
}

impl Operator {
    /// From the coefficients of `y, y', ...`, as polynomials in x. Not all are zero.
    pub fn new(coefficients: &[Vec<Expr>]) -> Operator {
        let polys = Polys::new(Modulus::PLAIN);
        let mut parts = BTreeMap::<i64, Vec<Expr>>::new();
        let mut falling = polys.one();
        for (i, a) in (0..).zip(coefficients) {
            for (j, c) in (0..).zip(a).filter(|(_, c)| !polys.base.is_zero(c)) {
                let part = parts.entry(j - i).or_default();
                *part = polys.add(part, &polys.scale(&falling, c));
            }
            falling = polys.mul(&falling, &polys.linear(&i.into()));
        }
        let [lowest, highest] =
            [parts.keys().next(), parts.keys().next_back()].map(|shift| shift.copied().unwrap_or(0));
        Operator {
            order: degree(coefficients),
            lowest,
            parts: (lowest..=highest).map(|shift| parts.remove(&shift).unwrap_or_default()).collect_vec(),
        }
    }

    pub fn indicial(&self) -> &[Expr] {
        &self.parts[0]
    }

    /// At 0. The point is ordinary if, once the leading coefficient is a unit, no other has a pole.
    pub fn nature(&self) -> Regularity {
        if degree(self.indicial()) < self.order {
            return Regularity::Irregular;
        }
        let polys = Polys::new(Modulus::PLAIN);
        let is_analytic = |(j, part): (usize, &Vec<Expr>)| {
            (0..self.order.saturating_sub(j)).all(|k| polys.base.is_zero(&polys.evaluate(part, &k.into())))
        };
        if self.parts.iter().enumerate().all(is_analytic) { Regularity::Ordinary } else { Regularity::Regular }
    }

    /// `(shift, p)`, shifts falling: the coefficient of `x^k` in `L(y)` is the sum of `p(k)*c(k + shift)`.
    pub fn recurrence(&self, k: Symbol) -> Vec<(i64, Expr)> {
        (self.lowest..)
            .zip(&self.parts)
            .filter(|(_, part)| !part.is_empty())
            .map(|(shift, part)| (-shift, Expr::of_coefficients(k, part).subs(k, &(k.expr() - shift))))
            .collect_vec()
    }

    pub fn report(&self, x: Symbol, steps: Steps) {
        if !steps.on() {
            return;
        }
        let k = Symbol::fresh("k", &self.parts.iter().flatten().chain([&x.expr()]).collect_vec());
        title!(steps, "The operator, split by what it does to {}", Form::from(x).power(k));
        for (shift, part) in (self.lowest..).zip(&self.parts).filter(|(_, part)| !part.is_empty()) {
            row!(
                steps,
                "shift" = shift,
                "image" = factored(&Expr::of_coefficients(k, part)).times(Form::from(x).power(&(k.expr() + shift)))
            );
        }
        let terms = self
            .recurrence(k)
            .into_iter()
            .map(|(shift, p)| factored(&p).times(Form::Call("c", vec![(k.expr() + shift).form()])));
        let power = || Form::from(x).power(k);
        let term = || Form::Call("c", vec![k.into()]).times(power());
        show!(
            steps,
            "recurrence",
            Form::sum(terms),
            "the coefficient of {} in the image of the sum of {}",
            power(),
            term()
        );
    }
}

/// The singular points, infinity (`None`) last.
pub fn singularities(f: &Expr, y: Symbol, x: Symbol, steps: Steps) -> Result<Vec<(Option<Expr>, Regularity)>> {
    let leading = Equation::new(f, y, &Place::origin(x))?.coefficients()?.pop().expect("the order is positive");
    title!(steps, "Singular points: the roots of the leading coefficient, and perhaps infinity");
    show!(steps, "leading coefficient", factored(&leading));
    remark!(
        steps,
        "A singular point is regular if the degree of its indicial polynomial is the order of the equation."
    );
    let r = Symbol::fresh("r", &[f]);
    let mut found = Vec::new();
    for point in roots::distinct(&leading, x, false)?.into_iter().map(Some).chain([None]) {
        let place = Place::new(x, point);
        let operator = Equation::new(f, y, &place)?.operator()?;
        let nature = operator.nature();
        row!(
            steps,
            "point" = place.point.as_ref().map_or(Form::symbol("inf"), Expr::form),
            "indicial polynomial" = Expr::of_coefficients(r, operator.indicial()).collected_form(r),
            "verdict" = nature.name()
        );
        if nature != Regularity::Ordinary {
            found.push((place.point, nature));
        }
    }
    Ok(found)
}

//! Risch's algorithm: at each level, Hermite's reduction, the residue criterion, then the polynomial part.
//!
//! Cost: one problem a level lower for each degree, so exponential in the height of the tower. Source: Bronstein,
//! Symbolic Integration I, chapter 5.

use super::differential_equation::laurent_coefficient;
use super::field::{DifferentialField, Level, Monomial};
use super::logarithmic::{SimplePole, Style};
use super::piece::Piece;
use super::{hermite, working};
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::steps::Steps;
use crate::symbolic::fractions::Splitting;
use crate::symbolic::fractions::poles::{PartialFractions, Pole};
use crate::symbolic::polynomial::univariate::{POLYS, degree, dense, div_rem, inverse_mod, rem};
use crate::symbolic::scalar::{Expr, Symbol};

const HIGHEST_SHOWN_ORDER: u32 = 20;

pub struct Integrator<'a> {
    pub tower: &'a DifferentialField,
    pub style: Style<'a>,
    pub steps: Steps<'a>,
}

impl Level {
    /// Whether this irreducible polynomial divides its own derivative.
    fn is_special(&self, factor: &Expr) -> bool {
        match self.monomial {
            Monomial::Primitive => false,
            Monomial::Exponential { .. } => factor.coefficient(self.t, 0).is_zero(),
            Monomial::Tangent { .. } => rem(&(self.t.expr().square() + 1), factor, self.t).is_zero(),
        }
    }
}

impl Integrator<'_> {
    pub fn integrate(&self, f: &Expr) -> Result<Vec<Piece>> {
        let mut terms = Vec::new();
        let mut rest = f.clone();
        for (height, level) in self.tower.levels.iter().enumerate().rev() {
            if height > 0 && !rest.depends_on(level.t) {
                continue;
            }
            if self.tower.levels.len() > 1 && !rest.is_zero() {
                title!(self.steps, "Integrating {} as a function of {}", &rest, level.t);
            }
            let (polynomial, special) = self.normal_poles(level, &rest, &mut terms)?;
            rest = match &level.monomial {
                Monomial::Primitive if height == 0 => {
                    let integral = Expr::of_coefficients(level.t, &POLYS.integral(&dense(&polynomial, level.t)));
                    if !integral.is_zero() {
                        show!(self.steps, "polynomial part", &integral, "the integral of {}", &polynomial);
                    }
                    terms.extend(
                        integral
                            .collected(level.t)
                            .into_iter()
                            .map(|(k, c)| Piece::Plain(c * level.t.expr().pow(k.into()))),
                    );
                    Expr::zero()
                }
                Monomial::Primitive => self.primitive_polynomial(height, level, polynomial, &mut terms)?,
                Monomial::Exponential { u, .. } => self.laurent_polynomial(
                    height,
                    level.t,
                    &self.tower.derive(u),
                    &(polynomial + special),
                    false,
                    &mut |term| terms.push(Piece::Plain(term)),
                )?,
                Monomial::Tangent { u, twin } => {
                    self.tangent_special(height, level.t, *twin, u, &special, &mut terms)?
                        + self.tangent_polynomial(level.t, u, polynomial, &mut terms)?
                }
            };
        }
        show!(self.steps, "sum", working::sum(&terms), "of all the integrated parts");
        if self.tower.levels.len() > 1 {
            remark!(self.steps, "The answer is that sum, with each name replaced by its function.");
        }
        Ok(terms)
    }

    /// Integrates the poles that are not special. Returns the polynomial that is left, and the special poles.
    fn normal_poles(&self, level: &Level, f: &Expr, terms: &mut Vec<Piece>) -> Result<(Expr, Expr)> {
        let (t, tower) = (level.t, self.tower);
        // Partial fractions are dense, and a pole at 0 of an exponential needs none.
        if matches!(level.monomial, Monomial::Exponential { .. })
            && let [(order, _)] = f.denominator().collected(t)[..]
            && order.max(degree(f, t) as u32) > HIGHEST_SHOWN_ORDER
        {
            return Ok((Expr::zero(), f.clone()));
        }
        // The method of Rothstein and Trager is there to find the factors itself.
        let is_named =
            self.style.request.named == Some(super::logarithmic::Method::RothsteinTrager) && tower.levels.len() == 1;
        let parts = PartialFractions::new(f, t, if is_named { Splitting::Squarefree } else { Splitting::Irreducible });
        hermite::report(&parts, t, self.steps);
        let (special, normal): (Vec<&Pole>, Vec<&Pole>) =
            parts.poles.iter().partition(|pole| level.is_special(&pole.factor));
        let mut polynomial = parts.polynomial.clone();
        for pole in normal {
            let (integrated, left) = hermite::reduce(pole, t, &|a| tower.derive(a), self.steps);
            terms.extend(integrated.into_iter().map(Piece::Plain));
            let [spill, a] = div_rem(&left, &pole.factor, t);
            let q = &pole.factor;
            polynomial = polynomial + spill;
            if a.is_zero() {
                continue;
            }
            terms.extend(SimplePole { tower, t, a: &a, q, style: self.style }.integrate(self.steps)?);
            if matches!(level.monomial, Monomial::Primitive) {
                continue;
            }
            // The derivative of log(t - root) has a polynomial part too: the quotient of t' by t - root.
            let root = Symbol::fresh("#root", &[f]);
            let [residue, poles] = [rem(&(&a * inverse_mod(&tower.derive(q), q, t)), q, t), q.clone()]
                .map(|part| part.subs(t, &root.expr()));
            let excess = (&level.derivative - level.derivative.subs(t, &root.expr())) / (t.expr() - root.expr());
            polynomial = polynomial - Expr::root_sum(&poles, root, &(residue * excess));
        }
        Ok((polynomial, Expr::sum(special.into_iter().map(Pole::value))))
    }

    /// Each leading coefficient must be `b' + c*t'` with `c` constant. Returns the constant term that is left.
    fn primitive_polynomial(&self, height: usize, level: &Level, mut p: Expr, terms: &mut Vec<Piece>) -> Result<Expr> {
        let t = level.t;
        let tower = self.tower;
        let mut integral = Expr::zero();
        if degree(&p, t) > 0 {
            remark!(
                self.steps,
                "With T = {}, a leading term a*T^m must have a = b' + c*T' for a constant c. The derivative of \
                 b*T^m + c*T^(m + 1)/(m + 1) then takes it away.",
                t
            );
        }
        while let m @ 1.. = degree(&p, t) as i64 {
            let lead = p.leading_coefficient(t);
            let Some(solution) = tower.particular(height, &Expr::zero(), &[lead.clone(), level.derivative.clone()])
            else {
                remark!(
                    self.steps,
                    "No b below {} and constant c satisfy {}.",
                    t,
                    Form::symbol("b'").plus(Form::symbol("c").times(level.derivative.form())).equals(lead.form())
                );
                bail!(
                    Nonelementary,
                    "the integral is not elementary: {}, the coefficient of {}, has no integral that needs only a \
                     multiple of {}",
                    tower.realise(&lead),
                    level.value.pow(m).restored(),
                    level.value
                )
            };
            let term = &solution.y * t.expr().pow(m) - &solution.c[1] * t.expr().pow(m + 1) / (m + 1);
            p = p - tower.derive(&term);
            row!(
                self.steps,
                "a" = &lead,
                "b" = &solution.y,
                "c" = &-&solution.c[1],
                "integrated part" = &term,
                "left" = &p
            );
            integral = integral + term;
        }
        terms.extend(integral.collected(t).into_iter().map(|(k, c)| Piece::Plain(c * t.expr().pow(k.into()))));
        Ok(p)
    }

    /// Each `a*t^k` needs a solution of `y' + k*rate*y = a`. Returns the constant term. If `is_symmetric`, the
    /// negative powers are the conjugates of the positive ones, and are left to the caller.
    fn laurent_polynomial(
        &self,
        height: usize,
        t: Symbol,
        rate: &Expr,
        p: &Expr,
        is_symmetric: bool,
        emit: &mut dyn FnMut(Expr),
    ) -> Result<Expr> {
        let shift = degree(&p.denominator(), t) as i64;
        for (k, a) in (p * t.expr().pow(shift))
            .collected(t)
            .into_iter()
            .map(|(exponent, a)| (i64::from(exponent) - shift, a))
            .filter(|(k, _)| *k > 0 || *k < 0 && !is_symmetric)
        {
            let equation = |rate: &Expr, a: &Expr| {
                Form::symbol("y'").plus((rate * k).form().times(Form::symbol("y"))).equals(a.form())
            };
            let power = || Form::from(t).power(k);
            let inner = self.steps.nested();
            title!(inner, "The term {}", a.form().times(power()));
            remark!(inner, "It is the derivative of {} if {}.", Form::symbol("y").times(power()), equation(rate, &a));
            let solution = self.tower.watched(height, &(rate * k), std::slice::from_ref(&a), inner);
            let Some(solution) = solution else {
                let field =
                    if height == 1 { "rational solution" } else { "solution in the field of the other functions" };
                bail!(
                    Nonelementary,
                    "the integral is not elementary: {} has no {field}",
                    equation(&self.tower.realise(rate), &self.tower.realise(&a)).brief()
                )
            };
            show!(inner, "y", &solution.y, "so the integrated part is {}", solution.y.form().times(power()));
            emit(solution.y * t.expr().pow(k));
        }
        Ok(laurent_coefficient(p, t, 0))
    }

    /// Poles at `t = ±I` make a Laurent polynomial in `exp(2*I*u)`.
    fn tangent_special(
        &self,
        height: usize,
        t: Symbol,
        twin: Symbol,
        u: &Expr,
        special: &Expr,
        terms: &mut Vec<Piece>,
    ) -> Result<Expr> {
        if special.is_zero() {
            return Ok(Expr::zero());
        }
        let unit = self.tower.unit.clone();
        let on_circle = special.subs(t, &self.tower.off_circle(&twin.expr()));
        let mut integral = Expr::zero();
        let exponential = || Form::Call("exp", vec![(self.tower.realise(u) * &unit * 2).form()]);
        remark!(
            self.steps,
            "The fractions over powers of {} are a sum of powers of an exponential.",
            &(t.expr().square() + 1)
        );
        show!(
            self.steps,
            twin.name(),
            exponential(),
            "so that {}",
            Form::from(t).equals(self.tower.off_circle(&twin.expr()).form())
        );
        show!(self.steps, "fractions", &on_circle, "in {}", twin);
        if self.style.is_real {
            remark!(
                self.steps,
                "The negative powers are the conjugates of the positive ones: twice the real part is taken."
            );
        }
        let constant = self.laurent_polynomial(
            height,
            twin,
            &(self.tower.derive(u) * unit * 2),
            &on_circle,
            self.style.is_real,
            &mut |term| integral = &integral + term,
        )?;
        let integral = integral.subs(twin, &self.tower.to_circle(&t.expr()));
        terms.push(Piece::Plain(if self.style.is_real { &self.tower.split_unit(&integral)[0] * 2 } else { integral }));
        Ok(constant)
    }

    /// The derivative of `t^(m-1)` has degree `m`, down to a last `c*t`, which only a logarithm integrates.
    fn tangent_polynomial(&self, t: Symbol, u: &Expr, mut p: Expr, terms: &mut Vec<Piece>) -> Result<Expr> {
        let rate = self.tower.derive(u);
        if degree(&p, t) > 1 {
            remark!(
                self.steps,
                "The derivative of a power of {} has one degree more, so it takes a leading term away.",
                t
            );
        }
        while let m @ 2.. = degree(&p, t) as i64 {
            let term = p.leading_coefficient(t) / &rate / (m - 1) * t.expr().pow(m - 1);
            p = p - self.tower.derive(&term);
            row!(self.steps, "integrated part" = &term, "left" = &p);
            terms.push(Piece::Plain(term));
        }
        let weight = p.coefficient(t, 1) / rate / 2;
        ensure!(
            self.tower.is_constant(&weight),
            Nonelementary,
            "the integral is not elementary: its residues at the poles of {} are not constant",
            self.tower.realise(&t.expr())
        );
        terms.push(Piece::Log { weight, argument: t.expr().square() + 1 });
        if degree(&p, t) == 1 {
            let linear = p.coefficient(t, 1) * t.expr();
            show!(self.steps, "L", working::sum(&terms[terms.len() - 1..]), "the integral of {}", &linear);
        }
        Ok(p.coefficient(t, 0))
    }
}

//! Every solution of a polynomial system that has finitely many.

use crate::algebra::error::{Error, Kind, OrRaise, Result, catch};
use crate::algebra::factor::over_integers;
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::ring::Rationals;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::{has_tangent, have_no_relations, tower};
use crate::symbolic::ops::Modulus;
use crate::symbolic::ops::coefficients::Coefficients;
use crate::symbolic::ops::factoring::{Product, Task};
use crate::symbolic::ops::roots::{self, Conjugates};
use crate::symbolic::scalar::{Expr, Symbol, sorted};
use std::cell::{Cell, OnceCell};

pub type Point = Vec<Expr>;

pub struct Solver {
    pub real_only: bool,
    /// Whether a linear system may have free unknowns.
    pub is_parametric: bool,
    /// Polynomials in the parameters that are taken not to vanish.
    pub assumptions: Vec<Expr>,
}

/// The degree of an abscissa up to which the other coordinates are written as polynomials in it.
const HIGHEST_NESTED_DEGREE: usize = 4;

pub(super) fn infinitely_many(component: &[Expr]) -> Error {
    if component.is_empty() {
        return error!(Math, "there are infinitely many solutions: every value is one");
    }
    error!(
        Math,
        "there are infinitely many solutions, on {}",
        component.iter().map(|f| format!("{} = 0", f.restored())).collect::<Vec<_>>().join(", ")
    )
}

pub(super) fn is_infinite(error: &Error) -> bool {
    error.kind == Kind::Math && error.message.starts_with("there are infinitely many")
}

/// The points at which every divisor has a value other than 0.
pub(super) fn off_poles(
    points: Vec<Point>,
    divisors: &[Expr],
    unknowns: &[Symbol],
    steps: Steps,
) -> Result<Vec<Point>> {
    let mut kept = Vec::new();
    for point in points {
        let values: Vec<(Symbol, Expr)> = unknowns.iter().copied().zip(point.iter().cloned()).collect();
        let mut is_pole = false;
        for divisor in divisors {
            is_pole = is_pole
                || match catch(|| divisor.substitute(&values, &Modulus::PLAIN)) {
                    Err(error) if error.kind == Kind::Math => true,
                    value => value?.vanishes()?,
                };
        }
        if is_pole {
            remark!(steps, "A denominator vanishes at {}, which is no solution.", Form::list(&point));
        } else {
            kept.push(point);
        }
    }
    Ok(kept)
}

/// Its numerator, without the terms whose coefficients are 0 in disguise.
fn without_hidden_zeros(f: &Expr, unknowns: &[Symbol]) -> Result<Expr> {
    if have_no_relations(f.atoms()) {
        return Ok(f.numerator());
    }
    let mut terms = Vec::new();
    for [monomial, c] in f.grouped(|atom| unknowns.iter().any(|x| atom == x)) {
        terms.extend((!c.vanishes()?).then(|| monomial * c));
    }
    Ok(Expr::sum(terms).numerator())
}

/// If an equation is a product or a power: one system for each of its factors.
fn cases(equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Option<Vec<Vec<Expr>>> {
    equations.iter().enumerate().find_map(|(i, f)| {
        let product = Product::formal(f, Task::FASTEST);
        let has_parameters = product.factors.iter().any(|(factor, _)| factor.total_degree(unknowns) == 0);
        if has_parameters || matches!(product.factors[..], [(_, 1)]) {
            return None;
        }
        remark!(steps, "The equation {} gives one system for each factor.", product.form().equals(0.into()));
        let with_factor = |(factor, _): (Expr, i64)| [&equations[..i], &[factor], &equations[i + 1..]].concat();
        Some(product.factors.into_iter().map(with_factor).collect())
    })
}

/// A polynomial in tangents of half angles as one in sines and cosines, with the same zeros.
fn in_sines(f: &Expr) -> Expr {
    let tangents =
        f.atoms().iter().filter(|atom| has_tangent(&atom.expr()) && f.degree(*atom).is_some_and(|n| n % 2 == 0));
    let secants = tangents.map(|t| (t.expr().square() + 1).pow(f.degree(t).unwrap_or(0) as i64 / 2));
    (f / Expr::product(secants)).restored()
}

/// `(r, s)` such that `r/s` is the remainder of `a` by `m`.
fn scaled_remainder(a: &[Int], m: &[Int]) -> (Vec<Int>, Int) {
    let (mut rest, mut scale, lead) = (Vec::new(), Int::ONE, &m[m.len() - 1]);
    for c in a.iter().rev() {
        rest.insert(0, c * &scale);
        if rest.len() == m.len() {
            let top = rest.pop().expect("it is not empty");
            rest.iter_mut().zip(m).for_each(|(own, c)| *own = &*own * lead - &top * c);
            scale *= lead;
        }
    }
    (ZX.trimmed(rest), scale)
}

/// A coordinate `top(x)/bottom(x)`, and a polynomial that has all its values among its roots.
pub(super) struct Coordinate<'a> {
    pub x: Symbol,
    pub top: Expr,
    pub bottom: Expr,
    pub eliminant: &'a dyn Fn() -> Expr,
    pub candidates: &'a OnceCell<Vec<Expr>>,
    /// The bits that the last root needed.
    pub precision: &'a Cell<u64>,
}

impl Coordinate<'_> {
    /// Over a root of high degree, the root of its own eliminant that it is: a polynomial in the first would be huge.
    pub fn at(&self, root: &Expr, factor: &Expr, real_only: bool) -> Expr {
        let degree = factor.degree(self.x).unwrap_or(0);
        let is_numeric = root.as_atom().is_some() && [&self.top, &self.bottom].iter().all(|part| part.has_only(self.x));
        let is_short = self.bottom.as_rational().is_some() && self.top.terms().len() <= 3;
        if degree <= HIGHEST_NESTED_DEGREE || !is_numeric || is_short || !self.eliminant_is_rational() {
            return self.modulo(factor).subs(self.x, root);
        }
        self.among_candidates(root, real_only)
    }

    pub fn among_candidates(&self, root: &Expr, real_only: bool) -> Expr {
        let mut candidates = self.candidates(real_only).clone();
        // The coordinate suffers from cancellation, so it needs far more bits than the candidates do.
        let mut wanted = 16;
        while candidates.len() > 1 {
            let precision = self.precision.get().max(128);
            let at_root = |part: &Expr| part.enclose(precision, &[(self.x, root.enclose(precision, &[])?)]);
            match at_root(&self.top)
                .and_then(|top| top.div(&at_root(&self.bottom)?))
                .filter(|value| value.radius_bits() < -wanted)
            {
                Some(value) => {
                    candidates.retain(|own| own.enclose(2 * wanted as u64, &[]).is_none_or(|z| z.overlaps(&value)));
                    wanted *= 2;
                }
                None => self.precision.set(2 * precision),
            }
        }
        candidates.swap_remove(0)
    }

    /// As a polynomial of lower degree than `factor`.
    pub fn modulo(&self, factor: &Expr) -> Expr {
        let parts = [&self.top, &self.bottom, factor].map(|f| f.coefficients(self.x));
        if parts.iter().all(|own| own.is_numeric()) {
            let polys = Polys::new(Rationals);
            let (whole, m) = (parts[2].scaled().0, parts[2].rationals());
            let [top, bottom] = [&parts[0], &parts[1]].map(|own| {
                let (numerators, below) = own.scaled();
                let (rest, scale) = scaled_remainder(&numerators, &whole);
                Rationals::over(&rest, &(below * scale))
            });
            let reduced = polys.rem(&polys.mul(&top, &polys.inverse_mod(&bottom, &m).or_raise()), &m);
            return Expr::polynomial(self.x, Rationals.export(reduced));
        }
        let polys = Polys::new(Modulus::PLAIN);
        let [top, bottom, m] = parts.map(|own| own.exprs());
        let reduced = polys.rem(&polys.mul(&polys.rem(&top, &m), &polys.inverse_mod(&bottom, &m).or_raise()), &m);
        Expr::sum(reduced.iter().zip(0..).map(|(c, k)| c.restored() * self.x.expr().pow(k)))
    }

    fn eliminant_is_rational(&self) -> bool {
        self.candidates.get().is_some() || (self.eliminant)().atoms().len() == 1
    }

    fn candidates(&self, real_only: bool) -> &Vec<Expr> {
        self.candidates.get_or_init(|| {
            let eliminant = (self.eliminant)();
            over_integers::irreducibles(&eliminant.coefficients(&eliminant.atoms()[0]).scaled().0)
                .iter()
                .flat_map(|factor| Conjugates::new(factor).all(real_only))
                .collect()
        })
    }
}

impl Solver {
    pub(super) fn assume_nonzero(&mut self, value: &Expr) {
        if value.is_constant() {
            return;
        }
        for (factor, _) in Product::formal(&in_sines(value), Task::FASTEST).factors {
            if !factor.is_constant() && !self.assumptions.contains(&factor) {
                self.assumptions.push(factor);
            }
        }
    }

    /// The equations are rational in the unknowns. At a solution none of their denominators vanishes, and none of the
    /// further `divisors`, which cancelled as the equations were read.
    pub fn solve(
        &mut self,
        equations: &[Expr],
        divisors: &[Expr],
        unknowns: &[Symbol],
        steps: Steps,
    ) -> Result<Vec<Point>> {
        let mut numerators = Vec::new();
        let mut divisors = divisors.to_vec();
        for f in equations {
            let rational = |f: Expr, &x: &Symbol| {
                f.rational_in(x)
                    .ok_or_else(|| error!(Unsupported, "{f} = 0 is not a polynomial or rational equation in {x:?}"))
            };
            let f = unknowns.iter().try_fold(f.clone(), rational)?;
            numerators.push(f.numerator());
            divisors.push(f.denominator());
        }
        divisors.retain(|divisor| unknowns.iter().any(|&x| divisor.depends_on(x)));
        let divisors = sorted(divisors);
        let points = match self.system(&numerators, unknowns, steps) {
            Err(error) if is_infinite(&error) => {
                self.isolated(&numerators, &divisors, unknowns, steps)?.ok_or(error)?
            }
            points => points?,
        };
        let mut points = off_poles(points, &divisors, unknowns, steps)?;
        let below = sorted(points.iter().flatten().map(Expr::denominator).collect());
        below
            .iter()
            .filter(|own| !own.has_algebraic_atoms() || own.size() > 1)
            .for_each(|own| self.assume_nonzero(own));
        if points.iter().flatten().all(Expr::is_constant) {
            let by_coordinate =
                |(a, b): (&Expr, &Expr)| Some(roots::compare(a, b).or_raise()).filter(|order| order.is_ne());
            points.arrange_by(|a, b| a.iter().zip(b).find_map(by_coordinate).unwrap_or(std::cmp::Ordering::Equal));
        }
        Ok(points)
    }

    /// For numerators with infinitely many common zeros: the solutions, if those that count are finitely many.
    fn isolated(
        &mut self,
        numerators: &[Expr],
        divisors: &[Expr],
        unknowns: &[Symbol],
        steps: Steps,
    ) -> Result<Option<Vec<Point>>> {
        let is_rational = |f: &&Expr| unknowns.iter().all(|&x| f.is_rational_in(x));
        let divisors: Vec<Expr> = divisors.iter().filter(is_rational).map(Expr::numerator).collect();
        if self.real_only {
            remark!(
                steps,
                "There are infinitely many complex solutions. The real ones lie above the critical values of {}.",
                unknowns[0]
            );
            return self.real_points(numerators, &divisors, unknowns);
        }
        if divisors.is_empty() {
            return Ok(None);
        }
        let inverse = Symbol::fresh(
            "w",
            &[
                &Expr::sum(unknowns.iter().map(|x| x.expr())),
                &Expr::product(numerators.iter().chain(&divisors).flat_map(Expr::symbols).map(Symbol::expr)),
            ],
        );
        let condition = inverse.expr() * Expr::product(sorted(divisors)) - 1;
        remark!(
            steps,
            "The zeros are infinitely many. The equation {} keeps those at which no denominator vanishes.",
            condition.form().equals(0.into())
        );
        match self.system(&[numerators, &[condition]].concat(), &[unknowns, &[inverse]].concat(), steps) {
            Err(error) if is_infinite(&error) => Ok(None),
            points => Ok(Some(points?.into_iter().map(|point| point[..unknowns.len()].to_vec()).collect())),
        }
    }

    /// The common zeros of polynomials. The work is done in one tower.
    pub(super) fn system(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let Some(lifted) = tower::lifted(&equations.iter().collect::<Vec<_>>(), true) else {
            return self.zeros(equations, unknowns, steps);
        };
        let points = self.zeros(&lifted, unknowns, steps)?;
        Ok(points.iter().map(|point| point.iter().map(Expr::restored).collect()).collect())
    }

    fn zeros(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let mut equations = equations.iter().map(|f| without_hidden_zeros(f, unknowns)).collect::<Result<Vec<_>>>()?;
        equations.retain(|f| !f.is_zero());
        if let Some(absurd) = equations.iter().find(|f| f.total_degree(unknowns) == 0) {
            self.assume_nonzero(absurd);
            return Ok(Vec::new());
        }
        match unknowns {
            [] => Ok(vec![Vec::new()]),
            _ if self.is_parametric && equations.iter().all(|f| f.total_degree(unknowns) == 1) => {
                self.linear(&equations, unknowns, steps)
            }
            _ if equations.is_empty() => Err(infinitely_many(&[])),
            &[x] => Ok(self.one_unknown(&equations, x, steps)?.into_iter().map(|root| vec![root]).collect()),
            _ if equations.iter().all(|f| f.total_degree(unknowns) == 1) => self.linear(&equations, unknowns, steps),
            &[x, y] => self.plane(&equations, x, y, steps),
            _ if let Some(cases) = cases(&equations, unknowns, steps) => self.union(&cases, unknowns, steps),
            _ => self.space(&equations, unknowns, steps),
        }
    }

    fn union(&mut self, cases: &[Vec<Expr>], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let mut points: Vec<Point> = Vec::new();
        for equations in cases {
            let known = points.len();
            for point in self.zeros(equations, unknowns, steps.nested())? {
                let is_same = |other: &Point| point.iter().zip(other).all(|(a, b)| a.equals(b).or_raise());
                if !points[..known].iter().any(is_same) {
                    points.push(point);
                }
            }
        }
        Ok(points)
    }

    fn one_unknown(&mut self, equations: &[Expr], x: Symbol, steps: Steps) -> Result<Vec<Expr>> {
        let polys = Polys::new(Modulus::PLAIN);
        let common = equations[1..].iter().fold(equations[0].clone(), |common, f| {
            Expr::of_coefficients(x, &polys.gcd(&common.coefficients(x).exprs(), &f.coefficients(x).exprs()))
        });
        if equations.len() > 1 {
            show!(steps, "G", &common, "the gcd of the equations");
        }
        if let [first, second, ..] = equations
            && !common.depends_on(x)
            && (first.symbols().len() > 1 || second.symbols().len() > 1)
        {
            self.assume_nonzero(&first.resultant(second, x));
        }
        self.assume_nonzero(&common.leading_coefficient(x));
        roots::unordered(&common, x, self.real_only, steps)
    }

    /// The solutions with `x = root`, as values of the other unknowns.
    pub(super) fn fibre(
        &mut self,
        equations: &[Expr],
        x: Symbol,
        root: &Expr,
        others: &[Symbol],
    ) -> Result<Vec<Point>> {
        self.system(&equations.iter().map(|f| f.subs(x, root)).collect::<Vec<_>>(), others, Steps::OFF)
    }

    /// A real system has real coordinates above a real root that determines them; any other must be looked at.
    pub(super) fn without_nonreal(&self, mut points: Vec<Point>, equations: &[Expr]) -> Vec<Point> {
        if self.real_only && !is_real_system(equations) {
            points.retain(|point| point.iter().all(|coordinate| coordinate.is_real().or_raise()));
        }
        points
    }
}

pub(super) fn is_real_system(equations: &[Expr]) -> bool {
    equations.iter().all(Expr::is_evidently_real)
}

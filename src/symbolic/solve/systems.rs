//! Every solution of a polynomial system that has finitely many.

use super::groebner::Ideal;
use crate::algebra::error::{Error, OrRaise, Result};
use crate::algebra::euclid::Gcd;
use crate::algebra::factor::over_integers;
use crate::algebra::form::Form;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::elimination::Echelon;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Rationals;
use crate::algebra::steps::Steps;
use crate::symbolic::scalar::factoring::{Product, Task};
use crate::symbolic::scalar::field::Field;
use crate::symbolic::scalar::roots::{self, Conjugates};
use crate::symbolic::scalar::{Atom, Domain, Expr};
use std::cell::OnceCell;

pub type Point = Vec<Expr>;

pub struct Solver {
    pub real_only: bool,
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
        component.iter().map(|f| format!("{f} = 0")).collect::<Vec<_>>().join(", ")
    )
}

/// A coordinate `top(x)/bottom(x)`, and a polynomial that has all its values among its roots.
pub(super) struct Coordinate<'a> {
    pub x: Atom,
    pub top: Expr,
    pub bottom: Expr,
    pub eliminant: &'a dyn Fn() -> Expr,
    pub candidates: &'a OnceCell<Vec<Expr>>,
}

impl Coordinate<'_> {
    /// Over a root of high degree, the root of its own eliminant that it is: a polynomial in the first would be huge.
    pub fn at(&self, root: &Expr, degree: usize, real_only: bool) -> Expr {
        let is_numeric = root.as_atom().is_some()
            && [&self.top, &self.bottom].iter().all(|part| part.atoms().iter().all(|&atom| atom == self.x));
        let is_short = self.bottom.as_rational().is_some() && self.top.terms().len() <= 3;
        if degree <= HIGHEST_NESTED_DEGREE || !is_numeric || is_short || !self.eliminant_is_rational() {
            return self.top.subs(self.x, root) / self.bottom.subs(self.x, root);
        }
        let (mut candidates, mut precision) = (self.candidates(real_only).clone(), 64);
        while candidates.len() > 1 {
            let at_root = |part: &Expr| part.enclose(precision, &[(self.x, root.enclose(precision, &[])?)]);
            if let Some(value) = at_root(&self.top).and_then(|top| top.div(&at_root(&self.bottom)?)) {
                candidates.retain(|candidate| candidate.enclose(precision, &[]).is_none_or(|z| z.overlaps(&value)));
            }
            precision *= 2;
        }
        candidates.swap_remove(0)
    }

    fn eliminant_is_rational(&self) -> bool {
        self.candidates.get().is_some() || (self.eliminant)().atoms().len() == 1
    }

    fn candidates(&self, real_only: bool) -> &Vec<Expr> {
        self.candidates.get_or_init(|| {
            let eliminant = (self.eliminant)();
            over_integers::irreducibles(&eliminant.coefficients(eliminant.atoms()[0]).scaled().0)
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
        for (factor, _) in Product::formal(value, Task::FASTEST).factors {
            if !factor.is_constant() && !self.assumptions.contains(&factor) {
                self.assumptions.push(factor);
            }
        }
    }

    /// The equations are rational in the unknowns; a solution makes none of their denominators vanish.
    pub fn solve(&mut self, equations: &[Expr], unknowns: &[Atom], steps: Steps) -> Result<Vec<Point>> {
        let (mut numerators, mut denominators) = (Vec::new(), Vec::new());
        for f in equations {
            if let Some(x) = unknowns.iter().find(|&&x| !f.is_rational_in(x)) {
                bail!(Unsupported, "{f} = 0 is not a polynomial or rational equation in {x:?}")
            }
            // Clearing algebraic numbers from a denominator leaves a common factor with the numerator.
            let common = if f.has_algebraic_atoms() && !f.is_polynomial() {
                Domain::PLAIN.gcd(&f.numerator(), &f.denominator())
            } else {
                Expr::one()
            };
            numerators.push((f.numerator() / &common).numerator());
            denominators
                .extend(Some(f.denominator() / common).filter(|below| unknowns.iter().any(|&x| below.depends_on(x))));
        }
        let mut points = self.system(&numerators, unknowns, steps)?;
        points.retain(|point| {
            let values: Vec<(Atom, Expr)> = unknowns.iter().copied().zip(point.iter().cloned()).collect();
            let is_pole = denominators.iter().any(|below| below.substitute(&values, &Domain::PLAIN).is_zero());
            if is_pole {
                remark!(steps, "A denominator vanishes at {}, which is no solution.", Form::list(point));
            }
            !is_pole
        });
        points.iter().flatten().for_each(|coordinate| self.assume_nonzero(&coordinate.denominator()));
        if points.iter().flatten().all(Expr::is_constant) {
            let by_coordinate =
                |(a, b): (&Expr, &Expr)| Some(roots::compare(a, b).or_raise()).filter(|order| order.is_ne());
            points.sort_by(|a, b| a.iter().zip(b).find_map(by_coordinate).unwrap_or(std::cmp::Ordering::Equal));
        }
        Ok(points)
    }

    pub(super) fn system(&mut self, equations: &[Expr], unknowns: &[Atom], steps: Steps) -> Result<Vec<Point>> {
        let equations: Vec<Expr> = equations.iter().filter(|f| !f.is_zero()).map(Expr::numerator).collect();
        if let Some(absurd) = equations.iter().find(|f| f.total_degree(unknowns) == 0) {
            self.assume_nonzero(absurd);
            return Ok(Vec::new());
        }
        match unknowns {
            [] => Ok(vec![Vec::new()]),
            _ if equations.is_empty() => Err(infinitely_many(&[])),
            &[x] => Ok(self.one_unknown(&equations, x, steps)?.into_iter().map(|root| vec![root]).collect()),
            _ if equations.iter().all(|f| f.total_degree(unknowns) == 1) => self.linear(&equations, unknowns, steps),
            &[x, y] => self.plane(&equations, x, y, steps),
            _ if equations.iter().all(|f| f.atoms().iter().all(|atom| unknowns.contains(atom))) => {
                self.space(Rationals, &equations, unknowns, steps)
            }
            _ => self.space(Domain::PLAIN, &equations, unknowns, steps),
        }
    }

    fn one_unknown(&mut self, equations: &[Expr], x: Atom, steps: Steps) -> Result<Vec<Expr>> {
        let polys = Polys::new(Domain::PLAIN);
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
        let mut found = Vec::new();
        title!(steps, "The irreducible factors of {}, and their roots", &common);
        for (factor, _) in Product::monic_factors(&common, x) {
            let roots = roots::of_irreducible(&factor, x, self.real_only)?;
            row!(steps, "factor" = &factor, "roots" = Form::list(&roots));
            found.extend(roots);
        }
        Ok(found)
    }

    fn linear(&mut self, equations: &[Expr], unknowns: &[Atom], steps: Steps) -> Result<Vec<Point>> {
        let (field, n) = (Domain::PLAIN, unknowns.len());
        let constant = |f: &Expr| -unknowns.iter().fold(f.clone(), |rest, &x| rest.coefficient(x, 0));
        let matrix = Matrix::new(equations.len(), n + 1, |i, j| {
            unknowns.get(j).map_or_else(|| constant(&equations[i]), |&x| equations[i].coefficient(x, 1))
        });
        title!(steps, "A linear system in {}", Form::list(unknowns.iter().copied()));
        let reduced = if steps.on() {
            Echelon::new(&field, &matrix, steps).reduced(&field, steps)
        } else {
            field.reduced(&matrix)
        };
        if !matrix.entries.iter().all(Expr::is_constant) {
            let rows = field.reduced(&matrix.transposed()).pivots;
            self.assume_nonzero(&field.determinant(&matrix.select(&rows, &reduced.pivots)));
        }
        let Some(point) = reduced.solution(&field) else { return Ok(Vec::new()) };
        if reduced.pivots.len() < n {
            let equation = |i: usize| {
                Expr::sum(unknowns.iter().zip(reduced.matrix.row(i)).map(|(x, c)| x.expr() * c))
                    - &reduced.matrix[(i, n)]
            };
            return Err(infinitely_many(&(0..reduced.pivots.len()).map(equation).collect::<Vec<_>>()));
        }
        let is_kept = !self.real_only
            || point.iter().map(Expr::is_real).collect::<Result<Vec<_>>>()?.into_iter().all(|is_real| is_real);
        Ok(is_kept.then_some(point).into_iter().collect())
    }

    /// The solutions with `x = root`, as values of the other unknowns.
    pub(super) fn fibre(&mut self, equations: &[Expr], x: Atom, root: &Expr, others: &[Atom]) -> Result<Vec<Point>> {
        self.system(&equations.iter().map(|f| f.subs(x, root)).collect::<Vec<_>>(), others, Steps::OFF)
    }

    fn space<R: Field>(&mut self, field: R, equations: &[Expr], unknowns: &[Atom], steps: Steps) -> Result<Vec<Point>> {
        title!(
            steps,
            "A system in {}; by Bézout's bound it has at most {} isolated solutions",
            Form::list(unknowns.iter().copied()),
            super::plane::bezout_bound(equations, unknowns)
        );
        let ideal = Ideal::new(field, equations, unknowns, usize::MAX).expect("no bound was set");
        let (generators, x) = (ideal.generators(), unknowns[0]);
        ideal.divisors.iter().for_each(|divisor| self.assume_nonzero(divisor));
        show!(steps, "G", Form::list(&generators), "a Gröbner basis, which has the same solutions");
        if !ideal.has_finitely_many_zeros() {
            return Err(infinitely_many(&generators));
        }
        let (eliminant, shapes) = ideal.univariate(x);
        show!(steps, "R", &eliminant, "the least combination in {} alone", x);
        let (shapes, candidates): (Option<Vec<Expr>>, _) =
            (shapes.into_iter().collect(), vec![OnceCell::new(); unknowns.len()]);
        let mut points = Vec::new();
        for (factor, _) in Product::monic_factors(&eliminant, x) {
            let before = points.len();
            for root in roots::of_irreducible(&factor, x, self.real_only)? {
                let coordinate = |i: usize, shape: &Expr| {
                    let coordinate = Coordinate {
                        x,
                        top: shape.clone(),
                        bottom: Expr::one(),
                        eliminant: &|| ideal.univariate(unknowns[i]).0,
                        candidates: &candidates[i],
                    };
                    coordinate.at(&root, factor.degree(x).unwrap_or(0), self.real_only && is_real_system(equations))
                };
                let rest = match &shapes {
                    Some(shapes) => vec![(1..unknowns.len()).map(|i| coordinate(i, &shapes[i])).collect()],
                    None => self.fibre(&generators, x, &root, &unknowns[1..])?,
                };
                points.extend(rest.into_iter().map(|rest| [vec![root.clone()], rest].concat()));
            }
            row!(steps, "factor" = &factor, "solutions above its roots" = points.len() - before);
        }
        Ok(self.without_nonreal(points, equations))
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

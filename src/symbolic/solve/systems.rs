//! Every solution of a polynomial system that has finitely many.
//!
//! Denominators are cleared, and the system goes by its shape to `linear`, `plane` or `space`; an equation that factors
//! gives one system for each factor. Points at which a denominator is 0 are dropped at the end.

use crate::algebra::collecting::Collect;
use crate::algebra::error::{Error, Kind, OrRaise, Reason, Result, catch};
use crate::algebra::form::Form;
use crate::algebra::poly::Polys;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::{has_tangent, have_no_relations, is_visibly_not_zero, tower};
use crate::symbolic::functions::Generator;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::polynomial::{radicals, roots, tower_factors};
use crate::symbolic::scalar::{Atom, Expr, Symbol, sorted};

pub type Point = Vec<Expr>;

pub struct Solver {
    pub real_only: bool,
    /// Whether a linear system may have free unknowns.
    pub is_parametric: bool,
    /// Polynomials in the parameters that are taken not to vanish.
    pub assumptions: Vec<Expr>,
}

pub(super) fn infinitely_many(component: &[Expr]) -> Error {
    if component.is_empty() {
        return error!(Math because InfinitelyManySolutions, "there are infinitely many solutions: every value is one");
    }
    error!(Math because InfinitelyManySolutions, "there are infinitely many solutions, on {}",
        component.iter().map(|f| format!("{} = 0", f.restored())).collect_vec().join(", ")
    )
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
        let values: Vec<(Symbol, Expr)> = unknowns.iter().copied().zip(point.iter().cloned()).collect_vec();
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
        Some(product.factors.into_iter().map(with_factor).collect_vec())
    })
}

/// A root of `factor` as one more generator of the tower of the equations, where that pays. The radicals that spell
/// it would generate a far larger field.
fn in_own_field(equations: &[Expr], x: Symbol, factor: &Expr, root: &Expr) -> Option<Expr> {
    let all = || equations.iter().chain([factor]);
    let generators: Vec<Expr> =
        sorted(all().flat_map(Expr::atoms).filter(|atom| atom.is_algebraic()).map(Atom::expr).collect_vec());
    let is_formal = |atom: &Atom| matches!(atom.call_of::<Generator>(), Some((Generator::Formal, _)));
    let is_plain = generators.is_empty() && have_no_relations(root.atoms());
    let pays = !is_plain && tower::are_lifted(all()) && !all().flat_map(Expr::atoms).any(is_formal);
    if !pays {
        return None;
    }
    let mut parts = tower_factors::parts(&factor.numerator(), &generators, Task::FASTEST, Steps::OFF);
    parts.retain(|(part, _)| part.depends_on(x));
    if parts.len() > 1 {
        parts.retain(|(part, _)| !is_visibly_not_zero(&[part.subs(x, root)]));
    }
    let [(least, _)] = &parts[..] else { return None };
    Some(match &least.monic(x).coefficients(x).exprs()[..] {
        [constant, _] => -constant,
        polynomial => Generator::algebraic(root, polynomial, true).expr(),
    })
}

/// A polynomial in tangents of half angles as one in sines and cosines, with the same zeros.
fn in_sines(f: &Expr) -> Expr {
    let tangents =
        f.atoms().iter().filter(|atom| has_tangent(&atom.expr()) && f.degree(*atom).is_some_and(|n| n % 2 == 0));
    let secants = tangents.map(|t| (t.expr().square() + 1).pow(f.degree(t).unwrap_or(0) as i64 / 2));
    (f / Expr::product(secants)).restored()
}

/// From a tower back to the user's functions.
fn restored(points: &[Point]) -> Vec<Point> {
    points.iter().map(|point| point.iter().map(Expr::restored).collect_vec()).collect_vec()
}

impl Solver {
    pub(super) fn assume_nonzero(&mut self, value: &Expr) {
        if value.is_constant() {
            return;
        }
        if let Some(norm) = radicals::norm(value) {
            return self.assume_nonzero(&norm.numerator());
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
            Err(error) if error.is(Reason::InfinitelyManySolutions) => {
                self.isolated(&numerators, &divisors, unknowns, steps)?.ok_or(error)?
            }
            points => points?,
        };
        let mut points = off_poles(points, &divisors, unknowns, steps)?;
        let below = sorted(points.iter().flatten().map(Expr::denominator).collect_vec());
        below
            .iter()
            .filter(|factor| !factor.has_algebraic_atoms() || factor.size() > 1)
            .for_each(|factor| self.assume_nonzero(factor));
        let formulas = sorted(points.iter().flatten().flat_map(Expr::all_atoms).collect_vec());
        for pivot in formulas.iter().filter_map(radicals::polynomial_of).flat_map(|f| radicals::pivots(&f)) {
            self.assume_nonzero(&pivot.numerator());
        }
        if points.iter().flatten().all(Expr::is_constant) {
            let by_coordinate = |(a, b): (&Expr, &Expr)| roots::compare(a, b).or_raise();
            points.arrange_by(|a, b| {
                a.iter().zip(b).map(by_coordinate).find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
            });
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
        let divisors: Vec<Expr> = divisors.iter().filter(is_rational).map(Expr::numerator).collect_vec();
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
            Err(error) if error.is(Reason::InfinitelyManySolutions) => Ok(None),
            points => Ok(Some(points?.into_iter().map(|point| point[..unknowns.len()].to_vec()).collect_vec())),
        }
    }

    /// The common zeros of polynomials. The work is done in one tower.
    pub(super) fn system(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let Some(lifted) = tower::lifted(&equations.iter().collect_vec(), true) else {
            return self.zeros(equations, unknowns, steps);
        };
        let points = self.zeros(&lifted, unknowns, steps)?;
        Ok(restored(&points))
    }

    fn zeros(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let mut equations = equations.iter().map(|f| without_hidden_zeros(f, unknowns)).collect_ok()?;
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
            &[x] => Ok(self.one_unknown(&equations, x, steps)?.into_iter().map(|root| vec![root]).collect_vec()),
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

    /// The solutions with `x = root`, as values of the other unknowns. It is a root of `factor`.
    pub(super) fn fibre(
        &mut self,
        equations: &[Expr],
        x: Symbol,
        [factor, root]: [&Expr; 2],
        others: &[Symbol],
    ) -> Result<Vec<Point>> {
        let value = in_own_field(equations, x, factor, root).unwrap_or_else(|| root.clone());
        let points = self.system(&equations.iter().map(|f| f.subs(x, &value)).collect_vec(), others, Steps::OFF)?;
        Ok(restored(&points))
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

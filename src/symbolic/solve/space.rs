//! Systems in three unknowns or more: over Q by a rational univariate representation, and otherwise by a triangular
//! basis.
//!
//! Either way a Gröbner basis gives one polynomial in one unknown. Above each of its roots the other coordinates are
//! rational functions of it, or the solutions of a smaller system.

use super::coordinate::Coordinate;
use super::systems::{Point, Solver, infinitely_many};
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::ideal::quotient::Quotient;
use crate::algebra::ideal::representation::Representation;
use crate::algebra::ring::{Rationals, Ring};
use crate::algebra::steps::Steps;
use crate::symbolic::modular::{Modulus, modular_roots};
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::ideals::{Field, Space, are_numeric};
use crate::symbolic::polynomial::roots;
use crate::symbolic::polynomial::univariate::rem;
use crate::symbolic::scalar::{Expr, Symbol};
use std::cell::{Cell, OnceCell};

/// The number of solutions up to which coordinates are tried as short polynomials in the first.
const MOST_SHORT: usize = 12;
/// The size of a field up to which every value of an unknown that is free is tried.
const LARGEST_SEARCHED: u32 = 1000;

impl Solver {
    pub(super) fn space(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let bound = || super::plane::bezout_bound(equations, unknowns);
        title!(
            steps,
            "A system in {}; by Bézout's bound it has at most {} isolated solutions",
            Form::list(unknowns.iter().copied()),
            bound()
        );
        match are_numeric(equations, unknowns) {
            true => self.over_rationals(equations, unknowns, steps),
            false => self.with_parameters(equations, unknowns, steps),
        }
    }

    fn over_rationals(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let space = Space::new(Rationals, Order::Grevlex, unknowns);
        let generators = space.import_all(equations);
        let basis = || space.basis(&generators).iter().map(|g| space.export(g)).collect_vec();
        show!(steps, "G", Form::list(&basis()), "a Gröbner basis, which has the same solutions");
        let Representation { form, polynomial, numerators, eliminants } =
            Representation::new(&space.ordered, &generators).ok_or_else(|| infinitely_many(&basis()))?;
        let linear = Expr::sum(unknowns.iter().zip(form).map(|(x, weight)| x.expr() * weight));
        let t =
            linear.as_symbol().unwrap_or_else(|| Symbol::fresh("t", &[&Expr::sum(unknowns.iter().map(|x| x.expr()))]));
        let f = Expr::of_integers(t, polynomial).monic(t);
        if linear.as_symbol().is_none() {
            show!(steps, t.name(), &linear, "which has another value at each solution");
        }
        show!(steps, "R", &f, "the least square-free polynomial in {} alone", t);
        let tops: Vec<Expr> = numerators
            .into_iter()
            .map(|(numerator, below)| Expr::of_integers(t, numerator) / Expr::from(below))
            .collect_vec();
        for (x, top) in unknowns.iter().zip(&tops).filter(|(x, _)| **x != t) {
            show!(steps, x.name(), top.form().over(Form::symbol("R'")));
        }
        let (bottom, candidates) = (f.derivative(t), vec![OnceCell::new(); unknowns.len()]);
        let precision = Cell::default();
        let mut points = Vec::new();
        for (factor, _) in if f.depends_on(t) { Product::monic_factors(&f, t) } else { Vec::new() } {
            let roots = roots::of_irreducible(&factor, t, self.real_only)?;
            let (mut columns, inverse) = (Vec::new(), OnceCell::new());
            for (i, &x) in unknowns.iter().enumerate() {
                let eliminant = || Expr::of_integers(x, eliminants[i].clone());
                let (top, bottom) = (tops[i].clone(), bottom.clone());
                let mut coordinate = Coordinate {
                    x: t,
                    top,
                    bottom,
                    eliminant: &eliminant,
                    candidates: &candidates[i],
                    precision: &precision,
                };
                if x == t {
                    (coordinate.top, coordinate.bottom) = (t.expr(), Expr::one());
                } else if factor.degree(t) <= Some(MOST_SHORT) {
                    let reciprocal = || {
                        Coordinate { top: Expr::one(), bottom: coordinate.bottom.clone(), ..coordinate }.modulo(&factor)
                    };
                    (coordinate.top, coordinate.bottom) =
                        (&coordinate.top * inverse.get_or_init(reciprocal), Expr::one());
                    coordinate.top = coordinate.modulo(&factor);
                }
                let at = |root: &Expr| match linear.as_symbol().is_some() || !coordinate.top.depends_on(t) {
                    true => coordinate.at(root, &factor, self.real_only),
                    false => coordinate.among_candidates(root, self.real_only),
                };
                columns.push(roots.iter().map(at).collect_vec());
            }
            row!(steps, "factor" = &factor, "solutions above its roots" = roots.len());
            points.extend((0..roots.len()).map(|k| columns.iter().map(|column| column[k].clone()).collect_vec()));
        }
        Ok(points)
    }

    fn with_parameters(&mut self, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
        let (x, others) = (unknowns[0], &unknowns[1..]);
        let space = Space::new(Modulus::PLAIN, Order::Grevlex, &[others, &[x]].concat());
        let basis = space.ordered.buchberger(&space.import_all(equations), Steps::OFF);
        basis.divisors.iter().for_each(|divisor| self.assume_nonzero(divisor));
        let generators: Vec<Expr> = basis.polynomials.iter().map(|g| space.export(g)).collect_vec();
        if space.count_zeros(&basis.polynomials).is_none() {
            return Err(infinitely_many(&generators));
        }
        let lex = Space::new(Modulus::PLAIN, Order::Lex, &space.unknowns);
        let triangular = Quotient::new(&space.ordered, &basis.polynomials).fglm(&lex.ordered, Steps::OFF);
        let triangular: Vec<Expr> = triangular.iter().map(|g| lex.export(g)).collect_vec();
        show!(steps, "G", Form::list(&triangular), "a Gröbner basis, which starts in {} alone", x);
        let mut points = Vec::new();
        for (factor, _) in
            if triangular[0].depends_on(x) { Product::monic_factors(&triangular[0], x) } else { Vec::new() }
        {
            let before = points.len();
            let reduced: Vec<Expr> = triangular[1..].iter().map(|g| rem(g, &factor, x)).collect_vec();
            let coordinates = as_coordinates(&reduced, others);
            for root in roots::of_irreducible(&factor, x, self.real_only)? {
                let rest = match &coordinates {
                    Some(all) => vec![all.iter().map(|coordinate| coordinate.subs(x, &root)).collect_vec()],
                    None => self.fibre(&reduced, x, [&factor, &root], others)?,
                };
                points.extend(rest.into_iter().map(|rest| [vec![root.clone()], rest].concat()));
            }
            row!(steps, "factor" = &factor, "solutions above its roots" = points.len() - before);
        }
        Ok(self.without_nonreal(points, equations))
    }
}

/// The value of each unknown, if the equations give them one by one, the last first. That spares a test for zero.
fn as_coordinates(equations: &[Expr], unknowns: &[Symbol]) -> Option<Vec<Expr>> {
    let value = |(g, &y): (&Expr, &Symbol)| {
        let [slope, rest] = g.as_linear(y)?;
        (slope.is_one() && !unknowns.iter().any(|&unknown| rest.depends_on(unknown))).then(|| -rest)
    };
    (equations.len() == unknowns.len()).then(|| equations.iter().rev().zip(unknowns).map(value).collect_some())?
}

fn values_of_first<R: Field>(
    field: R,
    modulus: &Modulus,
    equations: &[Expr],
    unknowns: &[Symbol],
    steps: Steps,
) -> Result<(Vec<Expr>, Vec<Expr>)> {
    let (x, space) = (unknowns[0], Space::new(field, Order::Grevlex, unknowns));
    let basis = space.basis(&space.import_all(equations));
    if space.count_zeros(&basis).is_some() {
        let triangular = space.triangular(&basis, x);
        title!(steps, "A Gröbner basis gives the values of {}, and each is put in", x);
        show!(steps, "R", &triangular[0], "the least combination in {} alone", x);
        let roots = if triangular[0].depends_on(x) {
            modular_roots::in_field(modulus, &triangular[0], x, Steps::OFF)?
        } else {
            Vec::new()
        };
        return Ok((roots.into_iter().map(|(root, _)| root).collect_vec(), triangular));
    }
    let size = u32::try_from(Ring::characteristic(modulus))
        .ok()
        .filter(|&p| p <= LARGEST_SEARCHED && modulus.relation().is_none());
    let size = size.ok_or_else(|| {
        error!(Unsupported, "the solutions form a curve or more, and the field is too large to list its points")
    })?;
    Ok((
        (0..size).map(|value| u64::from(value).into()).collect_vec(),
        basis.iter().map(|g| space.export(g)).collect_vec(),
    ))
}

/// The solutions of polynomials in a finite field, one unknown after another.
pub fn in_finite_field(modulus: &Modulus, equations: &[Expr], unknowns: &[Symbol], steps: Steps) -> Result<Vec<Point>> {
    let Some((&x, others)) = unknowns.split_first() else {
        return Ok(equations.iter().all(Expr::is_zero).then(Vec::new).into_iter().collect_vec());
    };
    let is_numeric = modulus.relation().is_none();
    let (values, basis) =
        with_ring!(modulus, is_numeric, |field| values_of_first(field, modulus, equations, unknowns, steps))?;
    let mut points = Vec::new();
    for value in values {
        remark!(steps, "With {}:", x.expr().form().equals(value.form()));
        let fibre: Vec<Expr> = basis.iter().map(|g| g.substitute(&[(x, value.clone())], modulus)).collect_vec();
        points.extend(
            in_finite_field(modulus, &fibre, others, steps.nested())?
                .into_iter()
                .map(|rest| [vec![value.clone()], rest].concat()),
        );
        Limit::List.admit(points.len());
    }
    Ok(points)
}

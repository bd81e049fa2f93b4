//! Factoring scalars: picks the algorithm for the domain, and lays out the product.

use super::field::Field;
use super::number_field::{NumberField, trager};
use super::{Atom, Domain, Expr};
use crate::algebra::error::Result;
use crate::algebra::factor::hensel::Liftable;
use crate::algebra::factor::{
    self, FiniteField, FiniteMethod, Powers, integers, multivariate, over_integers, squarefree,
};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Rational};
use crate::algebra::poly::Polys;
use crate::algebra::poly::integral::ZX;
use crate::algebra::poly::sparse::Sparses;
use crate::algebra::ring::{BigModulus, Ring};
use crate::algebra::steps::Steps;
use std::cmp::Ordering;

/// `unit` times the factors to their exponents, which are negative in a denominator.
pub struct Product {
    pub unit: Expr,
    pub factors: Vec<(Expr, i64)>,
}

#[derive(Clone, Copy)]
pub enum Task {
    Squarefree(squarefree::Method),
    Irreducible(over_integers::Method, FiniteMethod),
}

impl Task {
    pub const FASTEST: Task = Task::Irreducible(over_integers::Method::Fastest, FiniteMethod::CantorZassenhaus);
}

/// By rising degree, then by the terms from the top.
pub fn compare(domain: &Domain, a: &Expr, b: &Expr) -> Ordering {
    let variables = domain.variables(&[a, b]);
    fn by_terms(a: &Expr, b: &Expr, variables: &[Atom]) -> Ordering {
        let Some((&x, rest)) = variables.split_first() else {
            return (a - b).try_sign().unwrap_or_else(|_| {
                (a.size(), !a.leads_negative(), a.to_string()).cmp(&(b.size(), !b.leads_negative(), b.to_string()))
            });
        };
        let difference = a - b;
        let top = difference.degree(x).unwrap_or(0);
        b.degree(x)
            .max(Some(0))
            .cmp(&a.degree(x).max(Some(0)))
            .then_with(|| by_terms(&a.coefficient(x, top), &b.coefficient(x, top), rest))
    }
    a.total_degree(&variables).cmp(&b.total_degree(&variables)).then_with(|| by_terms(a, b, &variables))
}

impl Product {
    /// Of a scalar that is not zero. `over` names further algebraic numbers that the factors may use.
    pub fn new(domain: &Domain, f: &Expr, task: Task, over: &[Expr], steps: Steps) -> Result<Product> {
        let mut factors = Vec::new();
        let is_number = f.as_rational().is_some() && domain.is_plain();
        for (part, sign) in [(f.numerator(), 1), (f.denominator(), -1)] {
            let found = match part.as_integer() {
                Some(n) if is_number => integer_parts(n, task, if part.is_one() { Steps::OFF } else { steps }),
                _ if domain.variables(&[&part]).is_empty() => Vec::new(),
                _ => polynomial_parts(domain, &part, task, over, steps)?,
            };
            factors.extend(found.into_iter().map(|(factor, e)| (factor, sign * e as i64)));
        }
        match task {
            Task::Squarefree(_) => factors.sort_by_key(|(_, e)| (*e < 0, e.abs())),
            Task::Irreducible(..) => factors.sort_by(|a, b| compare(domain, &a.0, &b.0)),
        }
        let lead = |a: &Expr| domain.leading_constant(a);
        let leads = domain.product(factors.iter().map(|(factor, e)| domain.pow_big(&lead(factor), &(*e).into())));
        Ok(Product { unit: domain.div(&domain.div(&lead(&f.numerator()), &lead(&f.denominator())), &leads), factors })
    }

    /// Every factor in `x`, monic and irreducible over the field of the other atoms.
    pub fn monic_factors(f: &Expr, x: Atom) -> Powers<Expr> {
        let f = f.numerator();
        let Some(field) = NumberField::of(&f, &[]) else {
            let factors = over_rationals(&f, Task::FASTEST, Steps::OFF)
                .into_iter()
                .filter(|(factor, _)| factor.degree(x) > Some(0));
            return factors.map(|(factor, e)| (factor.monic(x), e)).collect();
        };
        let parts = over_extension(&field.domain, &field.embed(&f), x, Task::FASTEST, Steps::OFF);
        parts.into_iter().map(|(factor, e)| (field.realise(&factor), e)).collect()
    }

    /// With every atom as a variable over Q: quick, and enough for display.
    pub fn formal(f: &Expr, task: Task) -> Product {
        let parts = |part: Expr, sign: i64| {
            over_rationals(&part, task, Steps::OFF).into_iter().map(move |(factor, e)| (factor, sign * e as i64))
        };
        let mut factors: Vec<(Expr, i64)> = parts(f.numerator(), 1).chain(parts(f.denominator(), -1)).collect();
        factors.sort_by_key(|(factor, _)| (!factor.is_constant(), factor.terms().len() > 1));
        Product { unit: f.signed_content().into(), factors }
    }

    pub fn form(&self) -> Form {
        let side = |sign: i64| {
            self.factors.iter().filter(move |(_, e)| e.signum() == sign).map(|(factor, e)| factor.form().power(e.abs()))
        };
        let (above, below) = self
            .unit
            .as_rational()
            .map_or((self.unit.form(), 1.into()), |q: &Rational| (q.numer().into(), q.denom().into()));
        Form::product(std::iter::once(above).chain(side(1))).over(Form::product(std::iter::once(below).chain(side(-1))))
    }
}

fn integer_parts(n: &integer::Int, task: Task, steps: Steps) -> Powers<Expr> {
    let mut primes: Powers<Expr> = integers::factor(n, steps).into_iter().map(|(p, e)| (p.into(), e)).collect();
    if let Task::Irreducible(..) = task {
        return primes;
    }
    primes.sort_by_key(|(_, e)| *e);
    primes
        .chunk_by(|a, b| a.1 == b.1)
        .map(|run| (Expr::product(run.iter().map(|(p, _)| p.clone())), run[0].1))
        .collect()
}

fn over_rationals(f: &Expr, task: Task, steps: Steps) -> Powers<Expr> {
    if f.atoms().is_empty() {
        return Vec::new();
    }
    if let (&[x], Some(terms), Task::Irreducible(method, _)) = (f.atoms(), f.dense_terms(), task) {
        let factors = over_integers::factor(&Polys { variable: x.name(), ..ZX }, &terms.scaled().0, method, steps);
        return factors.into_iter().map(|(factor, e)| (Expr::of_integers(x, factor), e)).collect();
    }
    let primitive = f.primitive();
    let fraction = primitive.fraction();
    let names: Vec<Form> =
        if steps.on() { fraction.atoms.iter().map(|&atom| atom.into()).collect() } else { Vec::new() };
    let ring = fraction.ring();
    let parts = match task {
        Task::Squarefree(method) => squarefree::sparse(&ring, &fraction.numerator, &names, method, steps),
        Task::Irreducible(method, _)
            if ring.arity == 1 && fraction.numerator.len() > 1 && fraction.numerator.valuations() == [0] =>
        {
            let factors = over_integers::factor(
                &Polys { variable: fraction.atoms[0].name(), ..ZX },
                &ring.dense(&fraction.numerator, 0),
                method,
                steps,
            );
            factors.into_iter().map(|(factor, e)| (ring.of_dense(&factor, 0), e)).collect()
        }
        Task::Irreducible(..) => multivariate::factor(&fraction.numerator, &names, steps),
    };
    parts.into_iter().map(|(factor, e)| (Expr::of_sparse(&fraction.atoms, factor), e)).collect()
}

fn over_extension(domain: &Domain, f: &Expr, x: Atom, task: Task, steps: Steps) -> Powers<Expr> {
    let polys = Polys { base: domain.clone(), variable: x.name() };
    let (method, shown) =
        if let Task::Squarefree(method) = task { (method, steps) } else { (squarefree::Method::Yun, Steps::OFF) };
    let parts = squarefree::over_field(&polys, &f.coefficients(x).exprs(), method, shown)
        .into_iter()
        .map(|(part, e)| (Expr::of_coefficients(x, &part), e));
    if let Task::Squarefree(_) = task {
        return parts.collect();
    }
    parts.flat_map(|(part, e)| trager(domain, &part, x, steps).into_iter().map(move |factor| (factor, e))).collect()
}

fn over_finite_field<R: Field + FiniteField>(field: R, f: &Expr, x: Atom, task: Task, steps: Steps) -> Powers<Expr> {
    let polys = Polys { base: field, variable: x.name() };
    let f = polys.import(&f.coefficients(x));
    let parts = match task {
        Task::Squarefree(method) => squarefree::over_finite_field(&polys, &f, method, steps),
        Task::Irreducible(_, method) => factor::over_finite_field(&polys, &f, method, steps),
    };
    parts.into_iter().map(|(part, e)| (polys.expr(part), e)).collect()
}

fn squarefree_modulo<R: Field + Liftable>(
    field: R,
    f: &Expr,
    method: squarefree::Method,
    steps: Steps,
) -> Powers<Expr> {
    let (fraction, names): (_, Vec<Form>) = (f.fraction(), f.atoms().iter().map(|&atom| atom.into()).collect());
    let ring = Sparses::new(field, fraction.atoms.len());
    let parts = squarefree::sparse(&ring, &ring.normal(&ring.image(&fraction.numerator)), &names, method, steps);
    parts
        .into_iter()
        .map(|(part, e)| {
            (Expr::of_sparse(&fraction.atoms, part.with_coefficients(ring.base.lift(part.coefficients.clone()))), e)
        })
        .collect()
}

impl Domain {
    pub fn require_field(&self) -> Result<()> {
        if let Some(m) = self.integer_modulus() {
            ensure!(
                integer::is_prime(m),
                Math,
                "the modulus {} is not prime, so factors are not unique",
                Form::from(m).brief()
            );
        }
        if let Some((_, m)) = self.relation() {
            let factors = Product::new(self.base(), m, Task::FASTEST, &[], Steps::OFF)?;
            ensure!(
                matches!(factors.factors[..], [(_, 1)]),
                Math,
                "the modulus {m} is reducible, so it defines no field: it is {}",
                factors.form().brief()
            );
        }
        Ok(())
    }
}

fn polynomial_parts(domain: &Domain, f: &Expr, task: Task, over: &[Expr], steps: Steps) -> Result<Powers<Expr>> {
    domain.require_field()?;
    let field = if domain.is_plain() { NumberField::of(f, over) } else { None };
    if domain.is_plain() && field.is_none() {
        return Ok(over_rationals(f, task, steps));
    }
    let variables = domain.variables(&[f]);
    let (x, big) = (variables[0], || BigModulus { m: domain.characteristic() });
    if let Some(field) = field {
        remark!(
            steps,
            "The coefficients lie in the field that {} generates.",
            Form::from(field.symbol).equals(field.generator.form())
        );
        let parts = polynomial_parts(&field.domain, &field.embed(f), task, &[], steps)?;
        return Ok(parts.into_iter().map(|(factor, e)| (field.realise(&factor), e)).collect());
    }
    Ok(match (domain.integer_modulus(), domain.relation(), domain.word(), task) {
        (None, ..) => {
            let content = domain.content_in(f, x);
            let mut parts = if domain.variables(&[&content]).is_empty() {
                Vec::new()
            } else {
                polynomial_parts(domain, &content, task, &[], steps)?
            };
            let whole = |factor: Expr| {
                let multiple = factor.numerator();
                domain.monic(&domain.div(&multiple, &domain.content_in(&multiple, x)))
            };
            for (factor, e) in over_extension(domain, f, x, task, steps) {
                match parts.iter_mut().find(|part| part.1 == e && matches!(task, Task::Squarefree(_))) {
                    Some(part) => part.0 = domain.mul(&part.0, &whole(factor)),
                    None => parts.push((whole(factor), e)),
                }
            }
            parts
        }
        (_, None, Some(word), Task::Squarefree(method)) if variables.len() > 1 => {
            squarefree_modulo(word.clone(), f, method, steps)
        }
        (_, None, None, Task::Squarefree(method)) if variables.len() > 1 => squarefree_modulo(big(), f, method, steps),
        _ if variables.len() > 1 => bail!(Unsupported, "factoring over a finite field works in one symbol only"),
        (_, Some(_), ..) => over_finite_field(domain.clone(), f, x, task, steps),
        (_, None, Some(word), _) => over_finite_field(word.clone(), f, x, task, steps),
        (_, None, None, _) => over_finite_field(big(), f, x, task, steps),
    })
}

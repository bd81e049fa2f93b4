//! Factoring scalars: picks the algorithm for the modulus, and lays out the product.

use super::rational_factors::{Task, integer_parts, over_rationals};
use super::tower_factors;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::factor::{FiniteMethod, Powers, over_integers, squarefree};
use crate::algebra::form::Form;
use crate::algebra::integer::{self, Rational};
use crate::algebra::method::Request;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::decide::common_factor::leading_constant;
use crate::symbolic::decide::tower::{Purpose, Tower, are_lifted};
use crate::symbolic::decide::{Verdict, attempt, has_tangent};
use crate::symbolic::functions::Radical;
use crate::symbolic::modular::{Modulus, modular_factors};
use crate::symbolic::scalar::{Atom, Expr, Symbol};
use std::cmp::Ordering;

methods!(Method {
    Hensel = "hensel": "over Z: lifts factors from a small prime and tries their subsets, of which there may be 2^n",
    BigPrime = "bigprime": "over Z: the same subsets, of factors modulo one prime above Mignotte's bound",
    Knapsack = "lll": "over Z: van Hoeij's knapsack finds the subsets in polynomial time",
    Berlekamp = "berlekamp": "over a finite field: the kernel of the Frobenius map, O(n^3)",
    CantorZassenhaus = "cantor_zassenhaus": "over a finite field: distinct degrees, then equal ones, about O(n^2)",
});

methods!(SquarefreeMethod {
    Yun = "yun": "gcds of ever smaller polynomials: O(M(n) log n)",
    Musser = "musser": "one large gcd for each multiplicity: O(n M(n) log n)",
});

const ON_INTEGERS: &str = "the factoring of integers";

/// `unit` times the factors to their exponents, which are negative in a denominator.
pub struct Product {
    pub unit: Expr,
    pub factors: Vec<(Expr, i64)>,
}

impl Task {
    pub const SQUAREFREE: Task = Task::Squarefree(squarefree::Method::Yun);

    pub const FASTEST: Task = Task::Irreducible(over_integers::Method::Fastest, FiniteMethod::Fastest);

    pub fn irreducible(modulus: &Modulus, f: &Expr, over: &[Expr], request: Request<Method>) -> Result<Task> {
        let is_finite = modulus.integer_modulus().is_some();
        let is_for_finite_fields = |method| matches!(method, Method::Berlekamp | Method::CantorZassenhaus);
        if request.named.is_some_and(|method| is_finite != is_for_finite_fields(method)) {
            return Err(request.inapplicable(if is_finite { "a finite field" } else { "characteristic 0" }));
        }
        if request.named.is_some() && !is_finite {
            if f.as_rational().is_some() {
                request.runs_instead(ON_INTEGERS);
            } else if !modulus.is_plain() || over.iter().chain([f]).any(Expr::has_algebraic_atoms) {
                request.runs_instead("Trager's method");
            } else if [f.numerator(), f.denominator()].iter().any(|part| part.atoms().len() > 1) {
                request.runs_instead("Wang's lifting in several symbols");
            }
        }
        use over_integers::Method as OverIntegers;
        Ok(match request.chosen() {
            Some(_) if request.named.is_none() => Task::Irreducible(OverIntegers::RootsFirst, FiniteMethod::Berlekamp),
            Some(Method::Hensel) => Task::Irreducible(OverIntegers::Hensel, FiniteMethod::Berlekamp),
            Some(Method::BigPrime) => Task::Irreducible(OverIntegers::BigPrime, FiniteMethod::CantorZassenhaus),
            Some(Method::Knapsack) => Task::Irreducible(OverIntegers::Knapsack, FiniteMethod::CantorZassenhaus),
            Some(Method::Berlekamp) => Task::Irreducible(OverIntegers::Fastest, FiniteMethod::Berlekamp),
            Some(Method::CantorZassenhaus) => Task::Irreducible(OverIntegers::Fastest, FiniteMethod::CantorZassenhaus),
            None => Task::FASTEST,
        })
    }

    pub fn squarefree(modulus: &Modulus, f: &Expr, request: Request<SquarefreeMethod>) -> Task {
        if modulus.is_plain() && f.as_rational().is_some() {
            request.runs_instead(ON_INTEGERS);
        }
        Task::Squarefree(match request.named {
            None | Some(SquarefreeMethod::Yun) => squarefree::Method::Yun,
            Some(SquarefreeMethod::Musser) => squarefree::Method::Musser,
        })
    }
}

/// By rising degree, then by the terms from the top.
pub fn compare(modulus: &Modulus, a: &Expr, b: &Expr) -> Ordering {
    let variables = modulus.variables(&[a, b]);
    fn by_terms(a: &Expr, b: &Expr, variables: &[Atom]) -> Ordering {
        let Some((x, rest)) = variables.split_first() else {
            let gap = a - b;
            let may_be_real = gap.rough_enclosure().is_none_or(|z| !z.im.excludes_zero());
            if may_be_real && let Ok(sign) = gap.try_sign() {
                return sign;
            }
            let by_look = (a.size(), !a.leads_negative()).cmp(&(b.size(), !b.leads_negative()));
            return by_look.then_with(|| a.to_string().cmp(&b.to_string()));
        };
        let difference = a - b;
        let top = difference.degree(x).unwrap_or(0);
        b.degree(x)
            .max(Some(0))
            .cmp(&a.degree(x).max(Some(0)))
            .then_with(|| by_terms(&a.coefficient(x, top), &b.coefficient(x, top), rest))
    }
    a.degree_in(&variables).cmp(&b.degree_in(&variables)).then_with(|| by_terms(a, b, &variables))
}

impl Product {
    /// Of a scalar that is not zero. `over` names further algebraic numbers that the factors may use.
    pub fn new(modulus: &Modulus, f: &Expr, task: Task, over: &[Expr], steps: Steps) -> Result<Product> {
        if !modulus.is_plain() || are_lifted(over.iter().chain([f])) {
            return Product::of_lifted(modulus, [&f.numerator(), &f.denominator()], task, over, steps);
        }
        let (top, bottom) = (f.numerator(), f.denominator());
        let exprs: Vec<&Expr> = [&top, &bottom].into_iter().chain(over).collect_vec();
        let images = attempt(|| Tower::lift(&exprs, Purpose::Field).1);
        let Some(images) = images.filter(|images| !images.iter().any(has_tangent)) else {
            return Ok(Product::with_sines(f, task));
        };
        let [top, bottom] = [(0, 1), (1, 0)].map(|(i, j)| images[i].numerator() * images[j].denominator());
        let lifted = Product::of_lifted(modulus, [&top, &bottom], task, &images[2..], steps)?;
        Ok(lifted.restored())
    }

    /// The irreducible factors, with each atom as a variable, in the order in which they are printed.
    pub fn in_order(f: &Expr) -> Product {
        let mut product = Product::formal(f, Task::FASTEST);
        product.factors.arrange_by(|(a, _), (b, _)| {
            (a.size() > 1).cmp(&(b.size() > 1)).then_with(|| compare(&Modulus::PLAIN, a, b))
        });
        product
    }

    /// A root that took the place of its base gives whole powers of it back.
    fn restored(self) -> Product {
        let mut product = Product { unit: self.unit.restored(), factors: Vec::new() };
        for (factor, e) in self.factors {
            let factor = factor.restored();
            match factor.as_atom().and_then(Atom::call_of::<Radical>) {
                Some((_, call)) => {
                    let index = i64::from(call.index);
                    product.factors.extend([(call.argument().clone(), e / index), (factor.clone(), e % index)]);
                }
                None => product.factors.push((factor, e)),
            }
        }
        product.factors.retain(|(_, e)| *e != 0);
        product.factors.arrange_by_key(|(factor, _)| factor.size() > 1);
        product
    }

    /// Sines and cosines are variables first. Each factor is then split in one of its bare symbols, over their field.
    fn with_sines(f: &Expr, task: Task) -> Product {
        let formal = Product::formal(f, task);
        let mut product = Product { unit: formal.unit, factors: Vec::new() };
        for (factor, e) in formal.factors {
            let x = factor.symbols().into_iter().find(|&x| factor.is_polynomial_in(x) && factor.degree(x) > Some(1));
            let parts = x.map(|x| (factor.leading_coefficient(x), Product::monic_factors(&factor, x)));
            let is_finer = |parts: &Powers<Expr>| {
                parts.iter().any(|part| part.1 > 1) || parts.len() > 1 && matches!(task, Task::Irreducible(..))
            };
            match parts.filter(|(_, parts)| is_finer(parts)) {
                Some((lead, parts)) => {
                    product.include(lead, e);
                    parts.into_iter().for_each(|(part, k)| product.include(part, e * k as i64));
                }
                None => product.include(factor, e),
            }
        }
        product
    }

    fn include(&mut self, factor: Expr, exponent: i64) {
        if factor.is_algebraic_number() {
            self.unit = &self.unit * factor.pow(exponent);
        } else if let Some(i) = self.factors.iter().position(|(other, _)| (other - &factor).verdict() == Verdict::Zero)
        {
            self.factors[i].1 += exponent;
            self.factors.retain(|(_, e)| *e != 0);
        } else {
            self.factors.push((factor, exponent));
        }
    }

    /// Of a quotient whose atoms have no relations but their own.
    fn of_lifted(
        modulus: &Modulus,
        [top, bottom]: [&Expr; 2],
        task: Task,
        over: &[Expr],
        steps: Steps,
    ) -> Result<Product> {
        let mut factors: Vec<(Expr, i64)> = Vec::new();
        let is_number = top.as_rational().is_some() && bottom.as_rational().is_some() && modulus.is_plain();
        for (part, sign) in [(top, 1), (bottom, -1)] {
            let found = match part.as_integer() {
                Some(n) if is_number => integer_parts(n, task, if part.is_one() { Steps::OFF } else { steps }),
                _ if modulus.variables(&[part]).is_empty() => Vec::new(),
                _ if modulus.is_plain() => tower_factors::parts(part, over, task, steps),
                _ => modular_factors::parts(modulus, part, task, steps)?,
            };
            let above = if sign < 0 { factors.len() } else { 0 };
            for (factor, e) in found {
                match factors[..above].iter_mut().find(|(other, _)| *other == factor) {
                    Some((_, known)) => *known -= e as i64,
                    None => factors.push((factor, sign * e as i64)),
                }
            }
        }
        factors.retain(|(_, e)| *e != 0);
        match task {
            Task::Squarefree(_) => factors.arrange_by_key(|(_, e)| (*e < 0, e.abs())),
            Task::Irreducible(..) => factors.arrange_by(|a, b| compare(modulus, &a.0, &b.0)),
        }
        let variables = modulus.variables(&[top, bottom]);
        let lead = |a: &Expr| leading_constant(a, &variables);
        let leads = modulus.product(factors.iter().map(|(factor, e)| modulus.pow_big(&lead(factor), &(*e).into())));
        Ok(Product { unit: modulus.div(&modulus.div(&lead(top), &lead(bottom)), &leads), factors })
    }

    /// Every factor in `x`, monic and irreducible over the field of the other atoms.
    pub fn monic_factors(f: &Expr, x: Symbol) -> Powers<Expr> {
        if !are_lifted([f]) {
            let (_, [image]) = Tower::lift_each([f], Purpose::Field);
            return Product::monic_factors(&image, x)
                .into_iter()
                .map(|(factor, e)| (factor.restored(), e))
                .collect_vec();
        }
        let factors = tower_factors::parts(&f.numerator(), &[], Task::FASTEST, Steps::OFF).into_iter();
        factors.filter(|(factor, _)| factor.degree(x) > Some(0)).map(|(factor, e)| (factor.monic(x), e)).collect_vec()
    }

    /// With every atom as a variable over Q: quick, and enough for display.
    pub fn formal(f: &Expr, task: Task) -> Product {
        let parts = |part: Expr, sign: i64| {
            over_rationals(&part, task, Steps::OFF).into_iter().map(move |(factor, e)| (factor, sign * e as i64))
        };
        let mut factors: Vec<(Expr, i64)> = parts(f.numerator(), 1).chain(parts(f.denominator(), -1)).collect_vec();
        factors.arrange_by_key(|(factor, _)| (!factor.is_constant(), factor.terms().len() > 1));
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

impl Modulus {
    pub fn require_field(&self) -> Result<()> {
        if let Some(m) = self.integer_modulus() {
            ensure!(
                integer::is_prime(m),
                Math,
                "the modulus {} is not prime, so factors are not unique",
                Form::from(m).brief()
            );
        }
        ensure!(
            !self.base().is_tower(),
            Unsupported,
            "it is not known whether a tower of three polynomials is a field"
        );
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

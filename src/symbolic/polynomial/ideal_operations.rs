//! Operations on ideals by elimination: intersections, quotients, saturations, minimal primes and radicals.
//!
//! Source: Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, chapter 4; Gianni, Trager and Zacharias,
//! J. Symbolic Comput. 6, 1988.

use super::factoring::Product;
use super::ideals::{Space, are_numeric};
use crate::algebra::budget;
use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::ideal::order::Order;
use crate::algebra::ideal::quotient::staircase_length;
use crate::algebra::integer::Int;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;

/// The exponents and the coefficient of each term, by falling monomial.
pub fn terms(f: &Expr, symbols: &[Symbol], order: &Order) -> Vec<(Vec<u32>, Expr)> {
    let space = Space::new(Modulus::PLAIN, order.clone(), symbols);
    space.ordered.terms(&space.import(f)).collect_vec()
}

/// The polynomials in some symbols, the greatest first, over a field that holds all else.
#[derive(Clone, Copy)]
pub struct PolynomialRing<'a> {
    pub field: &'a Modulus,
    pub symbols: &'a [Symbol],
    pub steps: Steps<'a>,
}

type Ideal = Vec<Expr>;

impl PolynomialRing<'_> {
    fn quiet(self) -> Self {
        PolynomialRing { steps: Steps::OFF, ..self }
    }

    pub fn basis(self, generators: &[Expr], order: Order) -> Ideal {
        with_ring!(self.field, are_numeric(generators, self.symbols) && self.field.symbol().is_none(), |field| {
            let space = Space::new(field, order, self.symbols);
            space.basis(&space.import_all(generators)).iter().map(|g| self.field.reduce(&space.export(g))).collect_vec()
        })
    }

    pub fn leads(self, basis: &[Expr], order: &Order) -> Vec<Vec<u32>> {
        basis.iter().map(|g| terms(g, self.symbols, order).swap_remove(0).0).collect_vec()
    }

    /// The reduced basis, for `grevlex`, of the part of an ideal that holds none of the further symbols `gone`.
    pub fn eliminated(self, generators: &[Expr], gone: &[Symbol]) -> Ideal {
        let all = [gone, self.symbols].concat();
        let mut basis = PolynomialRing { symbols: &all, ..self }.basis(generators, Order::Eliminating(gone.len()));
        show!(
            self.steps,
            "G",
            Form::list(&basis),
            "the basis for an order that eliminates {}",
            Form::list(gone.iter().copied())
        );
        basis.retain(|g| gone.iter().all(|&t| !g.depends_on(t)));
        show!(self.steps, "kept", Form::list(&basis), "those without it");
        basis
    }

    fn new_symbol(self, exprs: &[&[Expr]]) -> Symbol {
        let own = self.symbols.iter().copied().chain(self.field.symbol()).map(Symbol::expr).collect_vec();
        Symbol::fresh("t", &exprs.iter().copied().flatten().chain(&own).collect_vec())
    }

    pub fn intersection(self, first: &[Expr], second: &[Expr]) -> Ideal {
        let t = self.new_symbol(&[first, second]);
        let mixed = first
            .iter()
            .map(|f| f * t.expr())
            .chain(second.iter().map(|g| self.field.mul(g, &(-t.expr() + 1))))
            .collect_vec();
        title!(self.steps, "An intersection is what is free of {} in the ideal of {}", t, Form::list(&mixed));
        self.eliminated(&mixed, &[t])
    }

    fn saturation(self, ideal: &[Expr], g: &Expr) -> Ideal {
        let t = self.new_symbol(&[ideal, std::slice::from_ref(g)]);
        let inverse = self.field.reduce(&(g * t.expr() - 1));
        title!(self.steps, "The saturation by {} is what is free of {} once {} has joined the ideal", g, t, &inverse);
        self.eliminated(&[ideal, &[inverse]].concat(), &[t])
    }

    fn intersection_of_all(self, ideals: impl Iterator<Item = Ideal>) -> Ideal {
        ideals.reduce(|a, b| self.intersection(&a, &b)).unwrap_or_else(|| vec![Expr::one()])
    }

    pub fn colon(self, ideal: &[Expr], divisors: &[Expr], saturates: bool) -> Ideal {
        let by_one = |g: &Expr| {
            if saturates {
                return self.saturation(ideal, g);
            }
            let quotients =
                self.intersection(ideal, std::slice::from_ref(g)).iter().map(|f| self.field.div(f, g)).collect_vec();
            show!(self.steps, "quotient", Form::list(&quotients), "each over {}", g);
            quotients
        };
        self.intersection_of_all(divisors.iter().filter(|g| !g.is_zero()).map(by_one))
    }

    /// A largest set of symbols that holds no leading monomial, so that the ideal has no polynomial in them alone.
    fn independent(self, basis: &[Expr]) -> Vec<Symbol> {
        fn largest(leads: &[Vec<u32>], free: Vec<usize>) -> Vec<usize> {
            budget::check();
            let support = |lead: &Vec<u32>| (0..lead.len()).filter(|&i| lead[i] > 0).collect_vec();
            let Some(inside) =
                leads.iter().map(support).filter(|used| used.iter().all(|i| free.contains(i))).min_by_key(Vec::len)
            else {
                return free;
            };
            let without = |gone: &usize| largest(leads, free.iter().copied().filter(|i| i != gone).collect_vec());
            inside.iter().rev().map(without).max_by_key(Vec::len).unwrap_or_default()
        }
        largest(&self.leads(basis, &Order::Grevlex), (0..self.symbols.len()).collect_vec())
            .iter()
            .map(|&i| self.symbols[i])
            .collect_vec()
    }

    /// Primes whose zeros make up those of the ideal with one more polynomial, for each of these.
    fn primes_with(self, ideal: &[Expr], factors: impl IntoIterator<Item = Expr>, seen: &mut Vec<Ideal>) -> Vec<Ideal> {
        factors.into_iter().flat_map(|factor| self.primes(&[ideal, &[factor]].concat(), seen)).collect_vec()
    }

    /// For an ideal that has `count` zeros over the fractions in `free`, and no component where those are bound.
    fn primes_of_finite(
        self,
        ideal: &[Expr],
        [bound, free]: [&[Symbol]; 2],
        count: &Int,
        seen: &mut Vec<Ideal>,
    ) -> Vec<Ideal> {
        let t = self.new_symbol(&[ideal]);
        let kept = [&[t], free].concat();
        // If no symbol has a repeated value, the ideal is radical, and then almost every linear form parts its zeros.
        let mixed = (1..).map(|c: i64| Expr::sum(bound.iter().zip(0..).map(|(x, i)| x.expr() * Expr::from(c).pow(i))));
        for form in bound.iter().rev().map(|x| x.expr()).chain(mixed).checked() {
            let relation = PolynomialRing { symbols: &kept, ..self.quiet() }
                .eliminated(&[ideal, &[t.expr() - &form]].concat(), bound)
                .remove(0);
            let product = Product::in_order(&relation);
            if !matches!(product.factors[..], [(_, 1)]) {
                show!(self.steps, "relation", product.form(), "for {} = {}: each factor is added in turn", t, &form);
                return self.primes_with(ideal, product.factors.iter().map(|(factor, _)| factor.subs(t, &form)), seen);
            }
            if relation.degree(t).map(Int::from).as_ref() == Some(count) {
                break;
            }
        }
        show!(self.steps, "prime", Form::list(ideal), "its quotient lies in a field");
        vec![ideal.to_vec()]
    }

    /// Not all of them need be minimal. An ideal that is `seen` has given its primes on another branch.
    fn primes(self, generators: &[Expr], seen: &mut Vec<Ideal>) -> Vec<Ideal> {
        let ideal = self.basis(generators, Order::Grevlex);
        if ideal.iter().any(Expr::is_constant) || seen.contains(&ideal) {
            return Vec::new();
        }
        seen.push(ideal.clone());
        if let Some(product) =
            ideal.iter().map(Product::in_order).find(|product| !matches!(product.factors[..], [(_, 1)]))
        {
            show!(self.steps, "product", product.form(), "is in the ideal, so each factor is added in turn");
            return self.primes_with(&ideal, product.factors.into_iter().map(|(factor, _)| factor), seen);
        }
        if ideal.len() <= 1 || ideal.iter().all(|g| g.total_degree(self.symbols) == 1) {
            show!(self.steps, "prime", Form::list(&ideal), "it is linear, or has one irreducible generator");
            return vec![ideal];
        }
        let free = self.independent(&ideal);
        let bound = self.symbols.iter().copied().filter(|x| !free.contains(x)).collect_vec();
        let blocks = [&bound[..], &free].concat();
        let basis = if free.is_empty() {
            ideal.clone()
        } else {
            PolynomialRing { symbols: &blocks, ..self }.basis(&ideal, Order::Lex)
        };
        let order = if free.is_empty() { Order::Grevlex } else { Order::Lex };
        let (leads, coefficients): (Vec<Vec<u32>>, Vec<Expr>) =
            basis.iter().map(|g| terms(g, &bound, &order).swap_remove(0)).unzip();
        let varying = coefficients.iter().filter(|c| !c.is_constant());
        let special =
            sorted(varying.flat_map(|c| Product::in_order(c).factors).map(|(factor, _)| factor).collect_vec());
        let general = special.iter().fold(ideal.clone(), |ideal, h| self.quiet().saturation(&ideal, h));
        let mut found = self.primes_of_finite(&general, [&bound, &free], &staircase_length(&leads, bound.len()), seen);
        if general != ideal {
            remark!(self.steps, "Other zeros lie where one of {} is 0.", Form::list(&special));
            found.extend(self.primes_with(&ideal, special, seen));
        }
        found
    }

    /// Over Q, by falling dimension.
    pub fn minimal_primes(self, generators: &[Expr]) -> Vec<Ideal> {
        title!(self.steps, "The zeros are split along factors, until each ideal is prime");
        let mut primes = self.primes(generators, &mut Vec::new());
        primes.arrange_by_key(|prime| std::cmp::Reverse(self.independent(prime).len()));
        let mut minimal = Vec::<Ideal>::new();
        for prime in primes {
            if !minimal.iter().any(|known| self.basis(&[&prime[..], known].concat(), Order::Grevlex) == prime) {
                minimal.push(prime);
            }
        }
        minimal
    }

    pub fn radical(self, generators: &[Expr]) -> Ideal {
        let primes = self.minimal_primes(generators);
        show!(
            self.steps,
            "primes",
            Form::list(primes.iter().map(Form::list)),
            "the minimal ones, whose intersection is the radical"
        );
        self.quiet().intersection_of_all(primes.into_iter())
    }
}

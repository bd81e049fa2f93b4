//! Finite fields as moduli: their elements in order, orders and logarithms, generators, and irreducible polynomials.
//!
//! Source: Lidl and Niederreiter, Finite Fields, chapters 2 and 3.

use super::modulus::Modulus;
use crate::algebra::budget::Checked;
use crate::algebra::budget::Limit;
use crate::algebra::collecting::Collect;
use crate::algebra::error::OrRaise;
use crate::algebra::error::Result;
use crate::algebra::factor::Powers;
use crate::algebra::factor::integers::factor;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::integer::Int;
use crate::algebra::matrix::Matrix;
use crate::algebra::matrix::product;
use crate::algebra::numbers::groups::{Group, expanded};
use crate::algebra::numbers::{arithmetic, units};
use crate::algebra::poly::Residues;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::rational_factors::Task;
use crate::symbolic::scalar::Cleared;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use std::collections::BTreeMap;

struct Units<'a>(&'a Modulus);

impl Group for Units<'_> {
    type Member = Expr;

    fn identity(&self) -> Expr {
        Expr::one()
    }

    fn times(&self, a: &Expr, b: &Expr) -> Expr {
        self.0.mul(a, b)
    }

    fn is_cyclic(&self) -> bool {
        true
    }

    fn raised(&self, a: &Expr, exponent: &Int) -> Expr {
        self.0.pow_big(a, exponent)
    }
}

/// The invertible matrices of one size, each by its entries.
struct Matrices<'a>(&'a Modulus, usize);

impl Group for Matrices<'_> {
    type Member = Vec<Expr>;

    fn identity(&self) -> Vec<Expr> {
        Matrix::identity(self.0, self.1).entries
    }

    fn times(&self, a: &Vec<Expr>, b: &Vec<Expr>) -> Vec<Expr> {
        let [a, b] = [a, b].map(|entries| Matrix { rows: self.1, columns: self.1, entries: entries.clone() });
        product::mul(self.0, &a, &b).entries
    }
}

impl Modulus {
    /// Of its polynomial, or 1 if it has none.
    pub fn degree(&self) -> usize {
        self.relation().and_then(|(a, m)| m.degree(a)).unwrap_or(1)
    }

    /// The number of its residues.
    pub fn size(&self) -> Result<Int> {
        let infinite = || error!(Type, "this needs a finite ring").hint("add a modulus, as in mod 7");
        match self.relation() {
            Some(_) => Ok(integer::pow(&self.base().size()?, self.degree() as u64)),
            None => self.integer_modulus().cloned().ok_or_else(infinite),
        }
    }

    /// The same for a field, and an error for any other ring.
    pub fn field_size(&self) -> Result<Int> {
        self.size().and_then(|size| self.require_field().map(|()| size))
    }

    /// The residue of a finite ring whose lift is `index` at the integer modulus.
    pub fn numbered(&self, index: &Int) -> Expr {
        match self.symbol() {
            Some(a) if index.bits() > 0 => {
                let digits = arithmetic::digits(index, &self.base().size().or_raise());
                Expr::of_coefficients(a, &digits.iter().rev().map(|digit| self.base().numbered(digit)).collect_vec())
            }
            _ => index.clone().into(),
        }
    }

    /// A residue of a finite ring, or else a small integer.
    pub fn drawn(&self, random: &mut fastrand::Rng) -> Expr {
        let Ok(size) = self.size() else { return random.i64(-3..=3).into() };
        let long = (0..=size.bits() / 64 + 1).fold(Int::ZERO, |n, _| (n << 64) + random.u64(..));
        self.numbered(&(long % size))
    }

    /// That of the product by `u`, on the powers of the symbol of its polynomial.
    pub fn multiplication_matrix(&self, u: &Expr) -> Option<Matrix<Expr>> {
        let a = self.symbol().filter(|&a| u.is_polynomial_in(a))?;
        let images = std::iter::successors(Some(u.clone()), |v| Some(self.mul(v, &a.expr()))).take(self.degree());
        Some(Matrix::of_columns(self.base(), self.degree(), &images.map(|v| v.coefficients(a).exprs()).collect_vec()))
    }

    fn require_residue(&self, u: &Expr) -> Result<()> {
        ensure!(u.symbols().into_iter().all(|a| self.binds(a)), Type, "{u} is no number of the ring");
        Ok(())
    }

    fn factored_order(&self, u: &Expr, steps: Steps) -> Result<Powers<Int>> {
        let count = self.field_size()? - 1u8;
        self.require_residue(u)?;
        ensure!(!u.is_zero(), Math, "no power of 0 is 1");
        Ok(Units(self).factored_order(u, factor(&count, Steps::OFF), steps))
    }

    pub fn order_of(&self, u: &Expr, steps: Steps) -> Result<Int> {
        match (u.as_integer(), self.integer_modulus()) {
            (Some(a), Some(m)) => units::order(a, m, steps),
            _ => Ok(expanded(&self.factored_order(u, steps)?)),
        }
    }

    /// The least `k` with `g^k = h`.
    pub fn logarithm(&self, h: &Expr, g: &Expr, steps: Steps) -> Result<Int> {
        if let (Some(h), Some(g), Some(m)) = (h.as_integer(), g.as_integer(), self.integer_modulus()) {
            return units::logarithm(h, g, m, steps);
        }
        self.require_residue(h)?;
        let found =
            if g.is_zero() { None } else { Units(self).logarithm(h, g, &self.factored_order(g, steps)?, steps)? };
        found.ok_or_else(|| error!(Math, "{h} is no power of {g}"))
    }

    fn generates(&self, u: &Expr, primes: &Powers<Int>) -> bool {
        let count = expanded(primes);
        !u.is_zero() && primes.iter().all(|(q, _)| !self.pow_big(u, &(&count / q)).is_one())
    }

    /// The least generator of the units of a finite field.
    pub fn generator(&self, steps: Steps) -> Result<Expr> {
        let count = self.field_size()? - 1u8;
        title!(steps, "A generator has no power 1 whose exponent is {} over a prime", &count);
        let primes = factor(&count, Steps::OFF);
        let first = if self.degree() > 1 { self.base().size()? } else { Int::ONE };
        let mut elements = (0u64..).checked().map(|k| self.numbered(&(&first + k)));
        let generates = |u: &Expr| {
            row!(steps, "element" = u, "order" = &expanded(&Units(self).factored_order(u, primes.clone(), Steps::OFF)));
            self.generates(u, &primes)
        };
        Ok(elements.find(generates).expect("the units of a finite field are cyclic"))
    }

    /// The least monic irreducible polynomial of this degree, whose root generates the units if `is_primitive`.
    pub fn least_irreducible(&self, degree: usize, x: Symbol, is_primitive: bool, steps: Steps) -> Result<Expr> {
        let q = self.field_size()?;
        Limit::Degree.admit(degree);
        let primes =
            if is_primitive { factor(&(integer::pow(&q, degree as u64) - 1u8), Steps::OFF) } else { Vec::new() };
        title!(
            steps,
            "The monic polynomials in turn. A factor of degree d would divide {}",
            Form::from(x).power(Form::from(&q).power(Form::symbol("d"))) - x
        );
        let verdict = |f: &Expr| {
            with_polys!(self, x, [f = &*f.coefficients(x)], |polys| {
                let (residues, root) = (Residues::new(&polys, &f), polys.rem(&polys.x(), &f));
                let mut conjugates = std::iter::successors(Some(root.clone()), |u| Some(residues.pow(u, &q)))
                    .take(degree / 2 + 1)
                    .skip(1);
                let is_short = |(r, _): &(Int, usize)| residues.pow(&root, &(expanded(&primes) / r)) == polys.one();
                match () {
                    _ if conjugates.any(|u| polys.gcd(&f, &polys.sub(&u, &root)).len() > 1) => Some("it has a factor"),
                    _ if is_primitive && (root.is_empty() || primes.iter().any(is_short)) => {
                        Some("its root is no generator")
                    }
                    _ => None,
                }
            })
        };
        // No binomial is primitive. One is irreducible only if q - 1 has each prime of the degree, and its factor 4.
        let lacks = |r: &Int| (&q - 1u8) % r != Int::ZERO;
        let has_no_binomial = factor(&degree.into(), Steps::OFF).iter().any(|(r, _)| lacks(r))
            || degree.is_multiple_of(4) && lacks(&4.into());
        let first = if degree > 1 && (is_primitive || has_no_binomial) { q.clone() } else { Int::ZERO };
        for k in (0u64..).checked() {
            let digits = arithmetic::digits(&(integer::pow(&q, degree as u64) + &first + k), &q);
            let f = Expr::of_coefficients(x, &digits.iter().rev().map(|digit| self.numbered(digit)).collect_vec());
            let objection = verdict(&f);
            row!(steps, "polynomial" = &f, "verdict" = objection.unwrap_or("it serves"));
            if objection.is_none() {
                return Ok(f);
            }
        }
        unreachable!("there is one of each degree")
    }

    /// The factors of a multiple of the order of an invertible matrix over a finite ring.
    fn multiple_of_order(&self, a: &Matrix<Expr>) -> Result<Powers<Int>> {
        let mut exponents = BTreeMap::<Int, usize>::new();
        let x = Symbol::new("#x");
        for (p, e) in factor(&self.characteristic(), Steps::OFF) {
            let field = if self.relation().is_some() { self.clone() } else { Modulus::modulo(&p.clone().into())? };
            let q = field.field_size()?;
            let f = Expr::of_coefficients(x, &field.characteristic_polynomial(&a.map(|entry| field.reduce(entry))));
            ensure!(
                !f.coefficient(x, 0).is_zero(),
                Math,
                "the matrix is singular modulo {p}, so no power of it is the identity"
            );
            let degrees = Product::new(&field, &f, Task::FASTEST, &[], Steps::OFF)?
                .factors
                .into_iter()
                .filter_map(|(g, _)| g.degree(x));
            let of_roots = degrees.flat_map(|d| factor(&(integer::pow(&q, d as u64) - 1u8), Steps::OFF));
            for (r, count) in of_roots.chain([(p, e + a.rows.ilog2() as usize)]) {
                exponents.entry(r).and_modify(|known| *known = count.max(*known)).or_insert(count);
            }
        }
        Ok(exponents.into_iter().collect_vec())
    }

    /// Over Q, a finite order shows modulo any odd prime that is in no denominator.
    pub fn order_of_matrix(&self, a: &Matrix<Expr>, steps: Steps) -> Result<Int> {
        a.entries.iter().try_for_each(|entry| self.require_residue(entry))?;
        let group = Matrices(self, a.rows);
        if !self.is_plain() {
            self.size()?;
            return Ok(expanded(&group.factored_order(&a.entries, self.multiple_of_order(a)?, steps)));
        }
        ensure!(
            a.entries.iter().all(|entry| entry.as_rational().is_some()),
            Unsupported,
            "the entries must be rational numbers, or residues"
        );
        let (x, below) = (Symbol::new("#x"), Cleared::new(&a.entries));
        let f = Expr::of_coefficients(x, &self.characteristic_polynomial(a));
        let is_cyclotomic = |g: &Expr| {
            let (ring, most) = (Modulus::modulo(g).or_raise(), 2 * a.rows * a.rows);
            std::iter::successors(Some(Expr::one()), |u| Some(ring.mul(u, &x.expr())))
                .skip(1)
                .take(most)
                .any(|u| u.is_one())
        };
        let endless = || error!(Math, "no power of the matrix is the identity");
        ensure!(
            Product::in_order(&f).factors.iter().all(|(g, _)| is_cyclotomic(g)),
            Math,
            "an eigenvalue is no root of unity, so no power of the matrix is the identity"
        );
        let below = below.expr(below.denominator.clone());
        let p = integer::small_primes()
            .skip(1)
            .find(|&p| (&below / Expr::from(p)).as_integer().is_none())
            .ok_or_else(endless)?;
        let field = Modulus::modulo(&p.into())?;
        let order = field.order_of_matrix(&a.map(|entry| field.reduce(entry)), steps)?;
        if group.raised(&a.entries, &order) == group.identity() { Ok(order) } else { Err(endless()) }
    }
}

//! The formulas of Cardano and Ferrari. They hold for any choice of the roots in them, so parameters are no obstacle.
//!
//! Arithmetic would clear their roots from the denominators, and swell them, so each root has a name until it is
//! printed.

use super::roots::by_square_roots;
use crate::algebra::form::Form;
use crate::symbolic::decide::is_visibly_not_zero;
use crate::symbolic::functions::{Conic, Inverse};
use crate::symbolic::scalar::{Expr, Symbol};

/// Roots in some names, and what each name stands for, in the earlier ones.
pub struct Formulas {
    names: Vec<(Symbol, Expr)>,
    roots: Vec<Expr>,
    /// Whether three real roots are written in cosines, as no real radicals express them.
    allows_cosines: bool,
}

impl Formulas {
    /// For a monic polynomial of degree 3 or 4, without repeated roots.
    pub fn new(f: &[Expr], allows_cosines: bool) -> Option<Formulas> {
        let mut formulas = Formulas { names: Vec::new(), roots: Vec::new(), allows_cosines };
        formulas.roots = (4..=5).contains(&f.len()).then(|| by_square_roots(f).or_else(|| formulas.solve(f)))??;
        Some(formulas)
    }

    fn name(&mut self, value: Expr) -> Expr {
        let name = Symbol::new(&format!("#root{}", self.names.len()));
        self.names.push((name, value));
        name.expr()
    }

    fn value(&self, f: &Expr) -> Expr {
        self.names.iter().rev().fold(f.clone(), |f, (name, value)| f.with(*name, value))
    }

    fn form(&self, f: &Expr) -> Form {
        let by_terms = Form::sum(f.summands().iter().map(Expr::single_term_form));
        let form = [f.form(), by_terms].into_iter().rev().min_by_key(Form::length).expect("there are two");
        form.with_symbols(&|text| {
            self.names.iter().find(|(name, _)| name.name() == text).map(|(_, value)| self.form(value))
        })
    }

    /// Off the branch cut, where it could not be enclosed.
    fn square_root(&mut self, square: &Expr) -> Expr {
        let is_negative =
            self.value(square).rough_enclosure().and_then(|z| z.re.sign()).is_some_and(|sign| sign.is_lt());
        let name = self.name(if is_negative { -square } else { square.clone() });
        self.name(name.sqrt()) * if is_negative { Expr::imaginary_unit() } else { Expr::one() }
    }

    /// Of `y^3 + p*y + q`.
    fn cardano(&mut self, p: &Expr, q: &Expr) -> Vec<Expr> {
        let discriminant = q.square() / 4 + p.pow(3) / 27;
        if self.allows_cosines && discriminant.evident_sign().is_some_and(|sign| sign.is_lt()) && p.is_evidently_real()
        {
            let radius = (-p / 3).sqrt();
            let angle = Inverse::Cosine.of(&(-q / radius.pow(3) / 2));
            return (0..3)
                .map(|k| Conic::Circular.cosine(&((&angle + Expr::pi() * (2 * k)) / 3)) * &radius * 2)
                .collect();
        }
        let cube = self.name(if p.is_zero() { -q } else { discriminant.sqrt() - q / 2 });
        let u = self.name(cube.root(3));
        let [backward, forward] = [-1, 1].map(|side| self.name((Expr::from(-3).sqrt() * side - 1) / 2));
        [[Expr::one(), Expr::one()], [backward.clone(), forward.clone()], [forward, backward]]
            .map(|[a, b]| a * &u - b * p / &u / 3)
            .into()
    }

    fn solve(&mut self, f: &[Expr]) -> Option<Vec<Expr>> {
        let n = f.len() - 1;
        let (y, shift) = (Symbol::new("#depressed"), &f[n - 1] / n as i64);
        let depressed = Expr::of_coefficients(y, f).with(y, &(y.expr() - &shift));
        let c = |k: usize| depressed.coefficient(y, k);
        let roots = if n == 3 {
            self.cardano(&c(1), &c(0))
        } else {
            // With s^2 a root of the resolvent, it is (y^2 + s*y + a)*(y^2 - s*y + b).
            let (p, q, r) = (c(2), Some(c(1)).filter(|q| !q.is_zero())?, c(0));
            let square = self.solve(&[-q.square(), p.square() - r * 4, &p * 2, Expr::one()])?.remove(0);
            let s = self.square_root(&square);
            let mut pair = |side: i64| {
                let root = self.square_root(&(-&square - &p * 2 + &q * 2 * side / &s));
                [-1, 1].map(|sign| (&root * sign - &s * side) / 2)
            };
            [pair(1), pair(-1)].concat()
        };
        Some(roots.into_iter().map(|root| root - &shift).collect())
    }

    pub fn values(&self) -> Vec<Expr> {
        self.roots.iter().map(|root| self.value(root)).collect()
    }

    /// The formula of one of the roots, if just one is not seen to differ from it.
    pub fn of_root(&self, root: &Expr) -> Option<(Expr, Form)> {
        let mut alike =
            self.roots.iter().zip(self.values()).filter(|(_, value)| !is_visibly_not_zero(&[value.clone(), -root]));
        alike.next().filter(|_| alike.next().is_none()).map(|(named, value)| (value, self.form(named)))
    }
}

/// A `rootof` of degree 3 or 4, in radicals.
pub fn spelled_out(root: &Expr) -> Option<(Expr, Form)> {
    let (roots, _) = root.as_atom()?.as_root()?;
    let lead = Expr::from(roots.polynomial.last()?.clone());
    Formulas::new(&roots.polynomial.iter().map(|c| Expr::from(c.clone()) / &lead).collect::<Vec<_>>(), false)?
        .of_root(root)
}

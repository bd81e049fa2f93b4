//! D-finite functions: the equation of a product, that of an algebraic function, and recurrences guessed from terms.
//!
//! Derivatives that stay in a space of finite dimension over the rational functions have a linear relation. Source:
//! Stanley, European J. Combin. 1, 1980; Kauers, D-Finite Functions, 2.3 and 3.3.

use crate::algebra::budget::Checked;
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::form::Form;
use crate::algebra::integer;
use crate::algebra::matrix::Matrix;
use crate::algebra::method::if_applicable;
use crate::algebra::ring::Ring;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::ode::closed::operators::Operators;
use crate::symbolic::polynomial::univariate::{inverse_mod, rem};
use crate::symbolic::scalar::Cleared;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;

/// The terms beyond those that fix a recurrence, which must confirm it.
const SPARE_TERMS: usize = 3;

impl Operators {
    /// The first relation among a vector and its derivatives.
    fn least_relation(&self, first: Vec<Expr>, derivative: &dyn Fn(&[Expr]) -> Vec<Expr>, steps: Steps) -> Expr {
        let (field, mut columns) = (Modulus::PLAIN, vec![first]);
        loop {
            let last = &columns[columns.len() - 1];
            show!(steps, self.y.primed(columns.len() - 1).name(), Form::list(last), "in that basis");
            if let Some(weights) = field.reduced(&Matrix::of_columns(&field, last.len(), &columns)).kernel(&field).pop()
            {
                remark!(steps, "These are the first that are dependent, and their relation is the equation.");
                return self
                    .normalised(&Expr::sum(weights.iter().enumerate().map(|(i, c)| c * self.y.primed(i).expr())));
            }
            columns.push(derivative(last));
        }
    }

    /// The least operator that kills each product of a solution of the one and a solution of the other.
    pub fn symmetric_product(&self, pair: [&Expr; 2], steps: Steps) -> Expr {
        let [a, b] = pair.map(|f| self.coefficients(f));
        if a.is_empty() || b.is_empty() {
            return Expr::zero();
        }
        let (m, n) = (a.len() - 1, b.len() - 1);
        title!(
            steps,
            "The products of a derivative below the order {} of one factor, and one below {} of the other, are a basis",
            m,
            n
        );
        let derivative = |v: &[Expr]| {
            let entry = |k: usize| {
                let (i, j) = (k / n, k % n);
                let lower = [(i > 0).then(|| v[k - n].clone()), (j > 0).then(|| v[k - 1].clone())];
                let reduced = &v[(m - 1) * n + j] * &a[i] / &a[m] + &v[i * n + n - 1] * &b[j] / &b[n];
                (v[k].derivative(self.x) + Expr::sum(lower.into_iter().flatten()) - reduced).normal()
            };
            (0..m * n).map(entry).collect_vec()
        };
        self.least_relation((0..m * n).map(|k| i64::from(k == 0).into()).collect_vec(), &derivative, steps)
    }

    /// The least operator that kills each root `y` of a polynomial without repeated roots.
    pub fn of_algebraic(&self, f: &Expr, steps: Steps) -> Expr {
        let (x, y, n) = (self.x, self.y, f.degree(self.y).unwrap_or(0));
        let slope = rem(&(-f.derivative(x) * inverse_mod(&f.derivative(y), f, y)), f, y);
        title!(
            steps,
            "The powers of {} below {} are a basis, and the equation gives its derivative as {}",
            y,
            n,
            &slope
        );
        let in_basis = |u: &Expr| (0..n).map(|k| u.coefficient(y, k)).collect_vec();
        let derivative = |v: &[Expr]| {
            let u = Expr::of_coefficients(y, v);
            in_basis(&rem(&(u.derivative(x) + u.derivative(y) * &slope), f, y))
        };
        self.least_relation(in_basis(&rem(&y.expr(), f, y)), &derivative, steps)
    }
}

/// The polynomials in `n`, each of this degree, whose products with the next terms add up to 0, if they are unique.
fn fitted(field: &Modulus, terms: &[Expr], [order, degree]: [usize; 2], n: Symbol) -> Option<Vec<Expr>> {
    let entry = |k: usize, column: usize| {
        field.mul(&terms[k + column / (degree + 1)], &Expr::from(k).pow((column % (degree + 1)) as i64))
    };
    let matrix = Matrix::new(terms.len() - order, (order + 1) * (degree + 1), entry);
    let solution = with_ring!(field, terms.iter().all(|term| term.as_rational().is_some()), |ring| {
        let first = ring.reduced(&matrix.map(|entry| ring.element(entry))).kernel(&ring).into_iter().next();
        first.map(|v| v.iter().map(|c| ring.expr(c)).collect_vec())
    })?;
    Some(solution.chunks(degree + 1).map(|chunk| Expr::of_coefficients(n, chunk)).collect_vec())
}

/// That of the least order, and then of the least degree, which the terms leave `SPARE_TERMS` to confirm.
pub fn guessed_recurrence(field: &Modulus, terms: &[Expr], n: Symbol, steps: Steps) -> Result<Vec<Expr>> {
    // Where there is none modulo a prime there is none at all, and that is quick to see.
    let prime = Modulus::modulo(&integer::transform_primes().next().expect("there is a prime").into())?;
    let is_rational = field.is_plain() && terms.iter().all(|term| term.as_rational().is_some());
    let residues = is_rational
        .then(|| if_applicable(|| Some(terms.iter().map(|term| prime.reduce(term)).collect_vec())))
        .flatten();
    let may_fit =
        |shape: [usize; 2]| residues.as_ref().is_none_or(|residues| fitted(&prime, residues, shape, n).is_some());
    title!(
        steps,
        "For each order, the coefficients of the polynomials solve a linear system with one equation for each index"
    );
    for order in (1..terms.len()).checked() {
        let Some(highest) = ((terms.len() - order + 1).saturating_sub(SPARE_TERMS) / (order + 1)).checked_sub(1) else {
            break;
        };
        let mut degrees = (0..=highest).take(if may_fit([order, highest]) { usize::MAX } else { 0 });
        let found =
            degrees.find_map(|degree| may_fit([order, degree]).then(|| fitted(field, terms, [order, degree], n))?);
        row!(
            steps,
            "order" = order,
            "degrees up to" = highest,
            "solution" = if found.is_some() { "yes" } else { "none" }
        );
        if let Some(polynomials) = found {
            let lead = polynomials.iter().rfind(|p| !p.is_zero()).expect("it is not 0").leading_coefficient(n);
            let monic = polynomials.iter().map(|p| field.div(p, &lead)).collect_vec();
            return Ok(if field.is_plain() { Cleared::new(&monic).exprs() } else { monic });
        }
    }
    bail!(Math, "these {} terms support no such recurrence with {SPARE_TERMS} to spare", terms.len())
}

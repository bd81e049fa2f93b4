//! Two unknowns: the resultant gives the abscissas, and the first subresultant the ordinate above each.
//!
//! Cost: one resultant, its factors, and a subresultant. Source: Modern Computer Algebra, 6.8.

use super::coordinate::Coordinate;
use super::systems::{Point, Solver, infinitely_many, is_real_system};
use crate::algebra::collecting::Collect;
use crate::algebra::error::Result;
use crate::algebra::euclid::{Gcd, pseudo};
use crate::algebra::form::Form;
use crate::algebra::integer::Int;
use crate::algebra::poly::Polys;
use crate::algebra::steps::Steps;
use crate::symbolic::modular::Modulus;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol};
use std::cell::OnceCell;

pub(super) fn bezout_bound(equations: &[Expr], unknowns: &[Symbol]) -> Form {
    let mut degrees: Vec<usize> = equations.iter().map(|f| f.total_degree(unknowns)).collect_vec();
    degrees.sort_unstable();
    (&degrees.into_iter().rev().take(unknowns.len()).map(Int::from).product::<Int>()).into()
}

/// A polynomial `s1*y + s0` that is the gcd above every abscissa at which `s1` and a leading coefficient are not 0.
fn first_subresultant(a: &Expr, b: &Expr, y: Symbol) -> Expr {
    match [a, b].map(|f| f.degree(y).unwrap_or(0)) {
        [0, _] | [_, 0] => Expr::zero(),
        [1, _] => a.clone(),
        [_, 1] => b.clone(),
        _ => Expr::of_coefficients(
            y,
            &pseudo::subresultant(
                &Polys::new(Modulus::PLAIN),
                &a.coefficients(y).exprs(),
                &b.coefficients(y).exprs(),
                1,
                Steps::OFF,
            ),
        ),
    }
}

/// The degree of an abscissa up to which a working substitutes it.
const HIGHEST_SUBSTITUTED_DEGREE: usize = 2;

impl Solver {
    fn ordinates(
        &mut self,
        equations: &[Expr],
        x: Symbol,
        [factor, root]: [&Expr; 2],
        y: Symbol,
        steps: Steps,
    ) -> Result<Vec<Expr>> {
        let ordinates: Vec<Expr> = self.fibre(equations, x, [factor, root], &[y])?.concat();
        if steps.records() {
            let there: Vec<Expr> = equations.iter().map(|f| f.subs(x, root)).collect_vec();
            let polys = Polys::new(Modulus::PLAIN);
            let gcd = there.iter().fold(Vec::new(), |gcd, f| polys.gcd(&gcd, &polys.import(&f.coefficients(y))));
            let gcd: Vec<Expr> = gcd.iter().map(Expr::normal).collect_vec();
            title!(steps, "At {}", Form::from(x).equals(root.form()));
            show!(steps, "equations", Form::list(there.iter().map(|f| f.collected_form(y))));
            show!(steps, "G", Polys { variable: y.name(), ..polys }.form(&gcd), "their gcd");
            let reason =
                if gcd.len() == 1 { "G has no root: this abscissa gives no solution" } else { "the roots of G" };
            show!(steps, y.name(), Form::list(&ordinates), reason);
        }
        Ok(ordinates)
    }

    pub(super) fn plane(&mut self, equations: &[Expr], x: Symbol, y: Symbol, steps: Steps) -> Result<Vec<Point>> {
        let field = Modulus::PLAIN;
        let a = &equations[0];
        let common = equations[1..].iter().fold(a.clone(), |common, f| field.gcd(&common, f));
        if common.total_degree(&[x, y]) > 0 {
            return Err(infinitely_many(&[common.primitive()]));
        }
        title!(
            steps,
            "A system in {} and {}; by Bézout's bound it has at most {} solutions",
            x,
            y,
            bezout_bound(equations, &[x, y])
        );
        // With more than two equations, some combination of the others is coprime to the first.
        let mut combinations = (0..).map(|k| Polys::new(field.clone()).evaluate(&equations[1..], &Expr::from(k)));
        let b = combinations
            .find(|b| equations.len() == 2 || field.gcd(a, b).total_degree(&[x, y]) == 0)
            .expect("finitely many combinations fail");
        show!(steps, "A", a);
        show!(steps, "B", &b);
        let resultant = a.resultant(&b, y);
        show!(steps, "R", &resultant, "{}", Form::Call("res", vec![Form::symbol("A"), Form::symbol("B"), y.into()]));
        self.assume_nonzero(&resultant.leading_coefficient(x));
        let subresultant = if equations.len() == 2 { first_subresultant(a, &b, y) } else { Expr::zero() };
        let factors = Product::monic_factors(&resultant, x);
        let powers = || factors.iter().map(|(factor, e)| factor.form().power(*e));
        if !matches!(factors[..], [] | [(_, 1)]) {
            show!(steps, "R", resultant.leading_coefficient(x).form().times(Form::product(powers())), "factored");
        }
        let candidates = OnceCell::new();
        let eliminant = || a.resultant(&b, x);
        let ordinate = Coordinate {
            precision: &Default::default(),
            x,
            top: -subresultant.coefficient(y, 0),
            bottom: subresultant.coefficient(y, 1),
            eliminant: &eliminant,
            candidates: &candidates,
        };
        let mut points = Vec::new();
        for (factor, _) in factors {
            let vanishes = |f: &Expr| {
                Polys::new(Modulus::PLAIN).rem(&f.coefficients(x).exprs(), &factor.coefficients(x).exprs()).is_empty()
            };
            let leads_vanish = [a, &b].iter().all(|f| vanishes(&f.leading_coefficient(y)));
            let is_generic = !leads_vanish && !vanishes(&ordinate.bottom);
            let roots = roots::of_irreducible(&factor, x, self.real_only)?;
            let is_by_hand = steps.on() && factor.degree(x) <= Some(HIGHEST_SUBSTITUTED_DEGREE);
            if roots.is_empty() {
                remark!(steps, "The factor {} has no real root.", &factor);
            } else if is_generic && !is_by_hand {
                title!(steps.nested(), "At the roots of {}", &factor);
                show!(
                    steps.nested(),
                    "S",
                    subresultant.collected_form(y),
                    "the first subresultant: the gcd of A and B there"
                );
                show!(steps.nested(), y.name(), &(&ordinate.top / &ordinate.bottom), "the root of S");
            }
            for root in &roots {
                let above = if is_generic && !is_by_hand {
                    vec![ordinate.at(root, &factor, self.real_only && is_real_system(equations))]
                } else {
                    self.ordinates(equations, x, [&factor, root], y, steps.nested())?
                };
                points.extend(above.into_iter().map(|ordinate| vec![root.clone(), ordinate]));
            }
        }
        Ok(self.without_nonreal(points, equations))
    }
}

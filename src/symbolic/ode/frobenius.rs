//! A basis of series solutions, by Frobenius's method.
//!
//! Cost: O(n) operations for n terms of each solution. Source: Ince, Ordinary Differential Equations, chapter 16.

use super::operator::{Operator, Regularity, factored};
use super::rational_recurrence::further_terms;
use super::{Equation, Method, initial_value};
use crate::algebra::budget::{self, Limit};
use crate::algebra::collecting::Collect;
use crate::algebra::error::{OrRaise, Result};
use crate::algebra::form::Form;
use crate::algebra::integer::factorial;
use crate::algebra::method::Request;
use crate::algebra::parallel;
use crate::algebra::poly::Polys;
use crate::algebra::ring::Ring;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Steps;
use crate::symbolic::expansion::series::{Place, Series};
use crate::symbolic::modular::Modulus;
use crate::symbolic::modular::coefficients::Coefficients;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::{Expr, Symbol, Vector};
use std::cell::Cell;

/// The rows of the recurrence that a working shows.
pub(super) const SHOWN_ROWS: usize = 6;

pub struct Basis {
    pub solutions: Vec<Series>,
    pub warnings: Vec<String>,
}

/// The terms of the solution that starts with `x^exponent*log(x)^power`, each in the basis `log(x)^i/i!`.
///
/// On that basis a part `p` of the operator acts as `p(exponent + n + S)`, where `S` shifts down. Where
/// `exponent + n` is a root of the indicial polynomial the first components are free, and are left 0.
/// `visit` sees the first equations: the action of the indicial polynomial, what earlier terms give, and the term.
fn terms<R: Coefficients>(
    field: &R,
    operator: &Operator,
    exponent: &Expr,
    power: usize,
    count: usize,
    visit: &dyn Fn(usize, [Vec<Expr>; 3]),
) -> Vec<Vec<Expr>> {
    let polys = Polys::new(field.clone());
    let exponent = field.element(exponent);
    let parts: Vec<_> = operator.parts.iter().map(|part| polys.map(part, |c| field.element(c))).collect_vec();
    let at = |j: usize, n: usize| polys.translated(&parts[j], &field.add(&exponent, &field.small(n as i64)));
    let mut terms = vec![polys.monomial(field.integer(&factorial(power as u64)), power)];
    for n in 1..count {
        budget::progress("terms", n, count);
        let images =
            (1..parts.len().min(n + 1)).filter(|&j| !parts[j].is_empty() && !terms[n - j].is_empty()).map(|j| {
                let taylor = at(j, n - j);
                let term = &terms[n - j];
                polys.trimmed((0..term.len()).map(|i| field.dot(&taylor, &term[i..])).collect_vec())
            });
        let known = polys.sum(images);
        let taylor = at(0, n);
        let multiplicity = polys.valuation(&taylor).expect("the indicial polynomial is not zero");
        let scale = field.neg(&field.inv(&taylor[multiplicity]));
        let mut term = vec![field.zero(); multiplicity + known.len()];
        for i in (0..known.len()).rev() {
            term[multiplicity + i] = field.mul(
                &field.add(&known[i], &field.dot(&taylor[multiplicity + 1..], &term[multiplicity + i + 1..])),
                &scale,
            );
        }
        terms.push(polys.trimmed(term));
        if n <= SHOWN_ROWS {
            visit(n, [&taylor, &known, &terms[n]].map(|part| part.iter().map(|c| field.expr(c)).collect_vec()));
        }
    }
    terms.iter().map(|term| term.iter().map(|c| field.expr(c)).collect_vec()).collect_vec()
}

fn explain_logarithms(place: &Place, steps: Steps) {
    remark!(
        steps,
        "The derivative of a power in its exponent is that power times {}. So where the recurrence has a factor p(k), \
         a coefficient c with logarithms gives p(k)*c + p'(k)*c' + ..., c' being its derivative in the logarithm.",
        &place.logarithm()
    );
}

fn solution(operator: &Operator, place: &Place, exponent: &Expr, power: usize, count: usize, steps: Steps) -> Series {
    let is_numeric = operator.parts.iter().flatten().chain([exponent]).all(|c| c.as_rational().is_some());
    // Over Q and without logarithms, all but the first terms come faster from integers.
    let head = if is_numeric && power == 0 { count.min(40 + operator.parts.len()) } else { count };
    let with_logarithms = |mut term: Vec<Expr>| {
        if term.len() == 1 {
            term.remove(0)
        } else {
            Expr::sum(term.iter().zip(0..).map(|(c, i)| c * place.logarithm().pow(i) / Expr::from(factorial(i as u64))))
        }
    };
    let start = || place.local().form().power(exponent).times(place.logarithm().form().power(power));
    title!(steps, "The solution that starts with {}", start());
    show!(
        steps,
        "c0",
        place.logarithm().form().power(power),
        "c(k) is the coefficient of {}",
        place.local().form().power(exponent.form().plus(Form::symbol("k")))
    );
    let has_explained = Cell::new(false);
    let show_row = |k: usize, [action, known, term]: [Vec<Expr>; 3]| {
        if term.len() > 1 && !has_explained.replace(true) {
            explain_logarithms(place, steps);
        }
        if term.is_empty() && action[0].is_zero() {
            return row!(steps, "k" = k, "equation" = "none: it is free", "c(k)" = 0);
        }
        let unknown = |i: usize| Form::symbol(format!("c{k}{}", "'".repeat(i)));
        let contributions = action.iter().take(term.len().max(1)).enumerate().map(|(i, c)| c.form().times(unknown(i)));
        row!(
            steps,
            "k" = k,
            "equation" = Form::sum(contributions).plus(with_logarithms(known).form()).equals(0.into()),
            "c(k)" = &with_logarithms(term)
        );
    };
    let first = |count: usize, visit: &dyn Fn(usize, [Vec<Expr>; 3])| {
        with_ring!(&Modulus::PLAIN, is_numeric, |field| terms(&field, operator, exponent, power, count, visit))
    };
    if power > 0 {
        has_explained.set(true);
        explain_logarithms(place, steps);
    }
    let mut terms = first(head, &show_row);
    if terms.len() < count && terms.iter().all(|term| term.len() <= 1) {
        let last: Vec<Expr> = terms.iter().map(|term| Expr::sum(term.clone())).collect_vec();
        terms.extend(further_terms(operator, exponent, &last, head, count).into_iter().map(|term| vec![term]));
    }
    if terms.len() < count {
        terms = first(count, &|_, _| {});
    }
    Series::new(place, 0, Vector::General(terms.into_iter().map(with_logarithms).collect_vec()), count as i64)
        .shifted(exponent)
}

/// The roots of the indicial polynomial with their multiplicities, by rising real part where that is known.
fn exponents(operator: &Operator, warnings: &mut Vec<String>, steps: Steps) -> Result<Vec<(Expr, usize)>> {
    let r = Symbol::fresh("r", &operator.indicial().iter().collect_vec());
    let indicial = Expr::of_coefficients(r, operator.indicial());
    show!(steps, "indicial", factored(&indicial), "the factor of the lowest shift, which the first term must cancel");
    let mut exponents = roots::with_multiplicities(&indicial, r)?;
    exponents.iter_mut().for_each(|(root, _)| *root = root.normal());
    if exponents.iter().all(|(root, _)| root.is_constant()) {
        exponents.arrange_by(|(a, _), (b, _)| {
            (a - b + (a - b).conjugate()).try_sign().and_then(|order| Ok(order.then(roots::compare(a, b)?))).or_raise()
        });
    } else {
        for i in 0..exponents.len() {
            for j in i + 1..exponents.len() {
                let gap = &exponents[j].0 - &exponents[i].0;
                if !gap.is_constant() {
                    warnings.push(format!(
                        "it is assumed that {} is not an integer",
                        if gap.leads_negative() { -&gap } else { gap.clone() }
                    ));
                }
                if gap.leads_negative() && !gap.has_algebraic_atoms() {
                    exponents.swap(i, j);
                }
            }
        }
    }
    if !indicial.leading_coefficient(r).is_constant() {
        warnings.push(format!("it is assumed that {} is not 0", indicial.leading_coefficient(r)));
    }
    show!(
        steps,
        "exponents",
        Form::list(exponents.iter().flat_map(|(root, multiplicity)| std::iter::repeat_n(root, *multiplicity))),
        "its roots"
    );
    Ok(exponents)
}

/// Up to `O(t^n)` at an ordinary point, and with `n` terms each at a singular one.
pub fn basis(f: &Expr, y: Symbol, place: &Place, n: usize, request: Request<Method>) -> Result<Basis> {
    let method = request.named.unwrap_or(Method::Recurrence);
    let steps = request.steps;
    Limit::Degree.admit(n);
    let equation = Equation::new(f, y, place)?;
    if equation.f != *f {
        remark!(
            steps,
            "With {} standing for {}, the equation is {}.",
            place.x,
            &place.local(),
            equation.f.form().equals(0.into())
        );
    }
    let operator = equation.operator()?;
    let mut warnings = Vec::new();
    let nature = operator.nature();
    let order = operator.order;
    if method != Method::Recurrence {
        ensure!(nature == Regularity::Ordinary, Math, "this method needs an ordinary point, and the point is singular");
        let solve = |j: usize| {
            initial_value::solve(
                f,
                y,
                place,
                n,
                &(0..order).map(|i| if i == j { factorial(j as u64).into() } else { Expr::zero() }).collect_vec(),
                request,
            )
        };
        return Ok(Basis { solutions: (0..order).map(solve).collect_ok()?, warnings });
    }
    operator.report(place.x, steps);
    let starts: Vec<(Expr, usize)> = exponents(&operator, &mut warnings, steps)?
        .into_iter()
        .flat_map(|(root, multiplicity)| (0..multiplicity).map(move |power| (root.clone(), power)))
        .collect_vec();
    if nature == Regularity::Irregular {
        warnings.push(format!(
            "the point is an irregular singularity: {} of the {order} solutions are not of this form and are \
             missing, and any others may diverge",
            order - starts.len()
        ));
    }
    let is_rational = starts.iter().all(|(root, _)| root.as_rational().is_some()) && f.has_only_symbols();
    let work = if is_rational && !steps.on() { 50 * n } else { 0 };
    let solutions = parallel::map(starts.len(), work, |i| {
        let (exponent, power) = &starts[i];
        let found = match nature {
            Regularity::Ordinary => {
                solution(&operator, place, exponent, 0, n.saturating_sub(i).max(1), steps).truncated(n as i64)
            }
            // One more term tells which logarithms the O term hides.
            _ => {
                let longer = solution(&operator, place, exponent, *power, n + 1, steps);
                longer.truncated(longer.order - 1)
            }
        };
        let shown = || found.truncated(found.valuation + SHOWN_ROWS as i64 + 1).form();
        show!(steps, format!("y{}", i + 1), shown(), "the sum of these terms");
        found
    });
    Ok(Basis { solutions, warnings })
}

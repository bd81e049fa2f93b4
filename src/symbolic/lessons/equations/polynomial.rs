//! Equations that are polynomial, or become so: linear, quadratic, in a power, with denominators, and by factors.

use super::Candidates;
use super::Equation;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::algebra::steps::Sentence;
use crate::symbolic::lessons::algebra::expanding::with_brackets_opened;
use crate::symbolic::lessons::algebra::factoring::factorise;
use crate::symbolic::lessons::algebra::factoring::factorise_term;
use crate::symbolic::lessons::algebra::factoring::in_power_of;
use crate::symbolic::lessons::algebra::fractions::above_and_below;
use crate::symbolic::lessons::algebra::fractions::cleared_by;
use crate::symbolic::lessons::algebra::fractions::common_multiple;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::follows;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::polynomial::roots;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::book;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;
use std::cmp::Ordering;

const HIGHEST_DEGREE: usize = 8;

/// The sides with their brackets opened, and then with like terms collected: one entry for each line.
pub(super) fn opened_and_collected([left, right]: [&Term; 2], page: Page) -> Option<[([Term; 2], Sentence); 2]> {
    let opened = [with_brackets_opened(left, page)?, with_brackets_opened(right, page)?];
    let has_brackets =
        |side: &Term| side.has_groups() || side.parts().into_iter().any(|part| part.clone().split_sign().1.is_sum());
    let opened = if has_brackets(left) || has_brackets(right) { opened } else { [left.clone(), right.clone()] };
    let collect = |side: &Term| {
        let collected = neat(&side.value());
        if collected.length() < side.length() { collected } else { side.clone() }
    };
    let collected = opened.each_ref().map(collect);
    Some([(opened, say!("multiply out")), (collected, say!("collect like terms"))])
}

/// What is done to both sides so that this leaves the left one.
pub(super) fn removal(part: &Expr) -> Sentence {
    if part.leads_negative() && part.size() == 1 {
        say!("add {} to both sides", neat(&-part))
    } else {
        say!("subtract {} from both sides", neat(part))
    }
}

pub(super) fn zero_product(equation: &Equation, page: Page) -> Option<Candidates> {
    let Factors { powers, .. } = Factors::of(&equation.left);
    if !equation.right.is_zero() || equation.left.is_sum() {
        return None;
    }
    let varying = powers.iter().filter(|power| power.term().holds(equation.x) && !power.is_below()).collect_vec();
    let (exponentials, mut others): (Vec<&Raised>, Vec<&Raised>) =
        varying.iter().partition(|power| !power.base.holds(equation.x));
    let root = |power: &Raised| {
        power.base.value().as_linear(equation.x).and_then(|[slope, rest]| (-rest / slope).as_rational().cloned())
    };
    others.arrange_by_key(|power| (root(power).is_none(), root(power)));
    if others.iter().any(|power| power.exponent.holds(equation.x))
        || matches!(others[..], [only] if only.base == equation.left)
    {
        return None;
    }
    let reason = match (&exponentials[..], powers.iter().any(Raised::is_below)) {
        ([first, ..], _) => say!("{} is never 0", first.term()),
        (_, true) => say!("a fraction is 0 where its numerator is"),
        _ if others.len() == 1 => say!("only {} can be 0", &others[0].base),
        _ => say!("a product is 0 where one of its factors is"),
    };
    if others.is_empty() {
        return equation.none(reason, page);
    }
    equation.either(others.iter().map(|power| [power.base.clone(), 0.into()]).collect_vec(), reason, page)
}

pub(super) fn without_denominators(equation: &Equation, page: Page) -> Option<Candidates> {
    let summands = [equation.left.summands(), equation.right.summands()].concat();
    let denominators = summands.iter().map(|term| above_and_below(term)[1].clone()).collect_vec();
    let common = common_multiple(&denominators);
    let has_only_numbers_below = !common.holds(equation.x);
    if common.is_one() || has_only_numbers_below && !equation.difference().is_polynomial_in(equation.x) {
        return None;
    }
    if !has_only_numbers_below {
        denominators.iter().for_each(|below| _ = page.attempt(|page| factorise_term(below, page)));
        show!(page.steps, "common denominator", &common, "which must not be 0");
    }
    let [left, right] = [&equation.left, &equation.right].map(|side| cleared_by(side, &common));
    equation.then(left, right, say!("multiply both sides by {}", &common), page).solve(page)
}

/// For an equation that is linear in `part`, which stands in it as it is written.
pub(super) fn isolated(equation: &Equation, part: &Term, page: Page) -> Option<Equation> {
    let u = Symbol::new("#part");
    let [left, right] = [&equation.left, &equation.right].map(|side| side.with(part, &u.into()).value());
    let [slope, intercept] = (&left - &right).as_linear(u)?;
    let written = |side: &Expr| {
        let multiple = neat(&side.coefficient(u, 1)) * part;
        Factors::of(&multiple).term() + neat(&side.coefficient(u, 0))
    };
    let mut equation = equation.clone();
    let moving = right.coefficient(u, 1) * u.expr();
    if !left.depends_on(u) {
        let swapped = equation.then(equation.right.clone(), equation.left.clone(), say!("swap the sides"), page);
        return isolated(&swapped, part, page);
    }
    if !moving.is_zero() {
        let reason = removal(&moving).into_iter().map(|piece| piece.with(u, part)).collect_vec();
        equation = equation.then(written(&(&left - &moving)), written(&(&right - &moving)), reason, page);
    }
    let constant = left.coefficient(u, 0);
    let reason = if constant.is_zero() { say!("collect the terms in {}", part) } else { removal(&constant) };
    equation = equation.then(written(&(&slope * u.expr())), neat(&-&intercept), reason, page);
    let reason = match slope.as_rational() {
        None if !slope.is_constant() => say!("divide by {}, which is taken not to be 0", neat(&slope)),
        Some(_) if slope.numerator().square().is_one() => say!("multiply by {}", &slope.inverse()),
        _ => say!("divide by {}", neat(&slope)),
    };
    Some(equation.then(part.clone(), book(&(-intercept / slope)), reason, page))
}

fn by_the_formula(equation: &Equation, p: &Expr, page: Page) -> Option<Candidates> {
    let [c, b, a] = [0, 1, 2].map(|k| p.coefficient(equation.x, k));
    let discriminant = b.square() - &a * &c * 4;
    let written = Form::Sum(vec![b.form().power(2), -Form::Product(vec![4.into(), a.form(), c.form()])]);
    page.equal(&written, &discriminant.form(), say!("the discriminant, b^2 - 4*a*c"));
    if discriminant.known_sign() == Some(Ordering::Less) && !equation.is_complex {
        return equation.none(say!("the discriminant is negative"), page);
    }
    let root = |sign: i64| Form::Sum(vec![-b.form(), Form::call("sqrt", &discriminant).signed(sign < 0)]) / &(&a * 2);
    let cases = [-1, 1].map(|sign| [equation.x.into(), root(sign)]);
    equation.either(cases.to_vec(), say!("the quadratic formula"), page)
}

pub(super) fn by_degree(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, p) = (equation.x, equation.difference());
    let is_polynomial =
        |side: &Term| side.value().is_polynomial_in(x) && side.restrictions().divisors.iter().all(|g| !g.depends_on(x));
    if !is_polynomial(&equation.left) || !is_polynomial(&equation.right) || p.degree(x)? > HIGHEST_DEGREE {
        return None;
    }
    let mut equation = equation.clone();
    for ([left, right], reason) in opened_and_collected([&equation.left, &equation.right], page)? {
        equation = equation.then(left, right, reason, page);
    }
    let [left, right] = [&equation.left, &equation.right].map(Term::value);
    let degree = p.degree(x)?;
    if degree <= 1 && left.degree(x) > Some(1) {
        let shared = &left - left.coefficient(x, 0) - left.coefficient(x, 1) * x.expr();
        equation = equation.then(neat(&(&left - &shared)), neat(&(&right - &shared)), removal(&shared), page);
    }
    match degree {
        0 if p.is_constant() => return equation.none(say!("the sides always differ by {}", &p), page),
        0 => return None,
        1 => return isolated(&equation, &x.into(), page)?.solve(page),
        _ => {}
    }
    let p = if p.leading_coefficient(x).leads_negative() { -p } else { p };
    let is_irreducible = matches!(Product::in_order(&p).factors[..], [(_, 1)]);
    let exponents = p.collected(x).into_iter().map(|(k, _)| k as usize).collect_vec();
    if exponents == [degree, 0] && (is_irreducible || degree == 2) {
        let power = Form::from(x).power(degree);
        let value = -p.coefficient(x, 0) / p.leading_coefficient(x);
        return roots_of(
            &equation.then(power, neat(&value), say!("solve for {}", Form::from(x).power(degree)), page),
            page,
        );
    }
    let reason = if right.is_zero() && left != p { "change every sign" } else { "bring all terms to one side" };
    let equation = equation.then(p.collected_form(x), 0.into(), say!(reason), page);
    if let Some(found) = page.attempt(|page| in_a_power(&equation, &p, page)) {
        return Some(found);
    }
    if is_irreducible || degree == 2 && !p.has_only(x) && page.trial(|page| factorise(&p, page)).is_none() {
        return (degree == 2).then(|| by_the_formula(&equation, &p, page))?;
    }
    by_factors(&equation, page)
}

/// For `u^n = c`.
pub(super) fn roots_of(equation: &Equation, page: Page) -> Option<Candidates> {
    let Form::Power(u, exponent) = &equation.left else { return None };
    let (n, c) = (exponent.as_number()?.as_i64().filter(|&n| n >= 2)?, equation.right.value());
    if c.is_zero() {
        return equation.either(vec![[(**u).clone(), 0.into()]], say!("only 0 has the power 0"), page);
    }
    let values = match n {
        _ if !equation.is_complex && n % 2 == 1 => vec![c.root(n as u32)],
        _ if !equation.is_complex && c.known_sign()?.is_lt() => {
            return equation.none(say!("an even power is not negative"), page);
        }
        _ if n == 2 || !equation.is_complex => vec![-c.root(n as u32), c.root(n as u32)],
        _ => {
            let z = Symbol::new("#root");
            roots::distinct(&(z.expr().pow(n) - &c), z, false)
                .ok()?
                .iter()
                .map(|root| root.spelled().unwrap_or(root.clone()))
                .collect_vec()
        }
    };
    let reason = match values.len() {
        1 => say!("take the root of index {}", n),
        2 => say!("take the root, with both signs"),
        _ => say!("one root of {}, times each of the {} roots of unity", &c, n),
    };
    equation.either(values.iter().map(|value| [(**u).clone(), neat(value)]).collect_vec(), reason, page)
}

/// Solves `lowered = 0` for the new unknown `u`, and then `part = u` for each solution.
pub(super) fn through(
    equation: &Equation,
    part: &Term,
    u: Symbol,
    lowered: [Term; 2],
    page: Page,
) -> Option<Candidates> {
    page.set(Form::from(u).equals(part.clone()), say!("a new unknown"));
    let [left, right] = lowered;
    let inner = Equation { x: u, ..equation.with_sides(left, right) };
    page.line(inner.term(), say!("the equation in {}", u), follows(&equation.term(), &inner.term().with(u, part)));
    let values = inner.solve(page)?.points;
    if values.is_empty() {
        return Some(Candidates::default());
    }
    equation.either(
        values.iter().map(|value| [part.clone(), neat(value)]).collect_vec(),
        say!("put {} back", part),
        page,
    )
}

fn in_a_power(equation: &Equation, p: &Expr, page: Page) -> Option<Candidates> {
    let u = page.fresh("utw");
    let (power, lowered) = in_power_of(p, &equation.x.into(), u);
    if power == equation.x.expr() || lowered.size() < 3 || lowered.coefficient(u, 0).is_zero() {
        return None;
    }
    through(equation, &power.form(), u, [lowered.collected_form(u), 0.into()], page)
}

pub(super) fn by_factors(equation: &Equation, page: Page) -> Option<Candidates> {
    let p = equation.difference();
    let p = if p.leads_negative() { -p } else { p };
    let factors = Product::in_order(&p).factors;
    if matches!(factors.iter().filter(|(factor, _)| factor.depends_on(equation.x)).collect_vec()[..], [] | [(_, 1)]) {
        return None;
    }
    let is_arranged = equation.right.is_zero() && equation.left.value() == p;
    let arranged = if is_arranged { equation.left.clone() } else { p.form() };
    let equation = equation.then(arranged, 0.into(), say!("bring all terms to one side"), page);
    let product = factorise(&p, page.nested())?;
    zero_product(&equation.then(product.form(), 0.into(), say!("factor"), page), page)
}

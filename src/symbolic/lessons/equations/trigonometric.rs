//! Trigonometric equations: the angles that have a given sine, and the identities that lead to one function.

use super::Candidates;
use super::Equation;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::steps::Sentence;
use crate::symbolic::decide::simplify;
use crate::symbolic::functions::Conic;
use crate::symbolic::functions::Part;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::joined;
use crate::symbolic::lessons::page::same;
use crate::symbolic::line::zeros::Family;
use crate::symbolic::polynomial::factoring::Product;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::shape::has_waves;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::with_squares_in;
use crate::symbolic::term::Term;

fn index() -> Symbol {
    Symbol::new("k")
}

/// `first + period*k`.
pub(super) fn members(family: &Family) -> Term {
    neat(&family.first) + neat(&(&family.period * index().expr()))
}

/// For angles that are linear in the unknown: `left = right + period*k` for one of these pairs.
fn by_turns(
    equation: &Equation,
    pairs: &[[Term; 2]],
    period: &Expr,
    reason: Sentence,
    page: Page,
) -> Option<Candidates> {
    let x = equation.x;
    if equation.term().holds(index()) {
        return None;
    }
    let turns = neat(&(period * index().expr()));
    let any = joined(pairs.iter().map(|[left, right]| left.clone().equals(right + &turns)), "or");
    let family = |[left, right]: &[Term; 2]| {
        let [slope, intercept] = (left.value() - right.value()).as_linear(x)?;
        Some(Family { first: (-intercept / &slope).normal(), period: period / slope.absolute() })
    };
    let families = pairs.iter().map(family).collect_some()?;
    let solved = joined(families.iter().map(|family| Form::from(x).equals(members(family))), "or");
    page.line(any.clone(), [reason, say!("; {} is any integer", index())].concat(), same(&equation.term(), &solved));
    if solved.to_string() != any.to_string() {
        page.line(solved.clone(), say!("solve for {}", x), same(&equation.term(), &solved));
    }
    Some(Candidates { points: Vec::new(), families })
}

/// For `sin(u) = c` and its kin.
pub(super) fn inverted(equation: &Equation, page: Page) -> Option<Candidates> {
    let ((name, u), c) = (equation.left.as_call()?, equation.right.value());
    let of = |name: &'static str| Form::call(name, &c).value();
    let pi = Expr::pi();
    if let Some(&(_, other)) = [("sec", "cos"), ("csc", "sin"), ("cot", "tan")].iter().find(|pair| pair.0 == name) {
        let reciprocal = equation.implies(Form::call(other, u), neat(&c.inverse()), say!("take reciprocals"), page);
        return inverted(&reciprocal, page);
    }
    let is_wave = name == "sin" || name == "cos";
    if is_wave && (c.square() - 1).known_sign()?.is_gt() {
        return equation.none(say!("{} lies between -1 and 1", &equation.left), page);
    }
    let (angles, period) = match name {
        "tan" => (vec![of("atan")], pi),
        "sin" if c.is_zero() => (vec![c.clone()], pi),
        "cos" if c.is_zero() => (vec![&pi / 2], pi),
        "sin" if c.square().is_one() => (vec![of("asin")], pi * 2),
        "cos" if c.square().is_one() => (vec![of("acos")], pi * 2),
        "sin" => (vec![of("asin"), &pi - of("asin")], pi * 2),
        "cos" => (vec![-of("acos"), of("acos")], pi * 2),
        _ => return None,
    };
    let pairs = angles.iter().map(|angle| [u.clone(), neat(angle)]).collect_vec();
    by_turns(equation, &pairs, &period, say!("the angles whose {} is {}", name, &c), page)
}

/// For `sin(u) = sin(v)` and its kin.
pub(super) fn equal_waves(equation: &Equation, page: Page) -> Option<Candidates> {
    let ((name, u), (_, v)) = (equation.left.as_call()?, equation.right.as_call()?);
    let (others, turn) = match name {
        "sin" => (vec![v.clone(), Form::symbol("pi") - v], 2),
        "cos" => (vec![v.clone(), -v], 2),
        _ => return None,
    };
    let pairs = others.into_iter().map(|other| [u.clone(), other]).collect_vec();
    by_turns(equation, &pairs, &(Expr::pi() * turn), say!("the angles that have the same {}", name), page)
}

/// An identity leaves one function, or a product.
pub(super) fn by_identity(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, f) = (equation.x, equation.difference());
    let opened = simplify::expanded(&f);
    let is_ready = |g: &Expr| {
        let factors = Product::in_order(&g.numerator()).factors;
        *g != f && factors.iter().all(|(factor, _)| factor.outer_kernels(x).len() <= 1)
    };
    let in_one = |g: &Expr, kept: Part| with_squares_in(&g.numerator(), kept) / g.denominator();
    let ways = [
        (in_one(&f, Part::Sine), "Pythagoras's identity leaves the sine alone"),
        (in_one(&f, Part::Cosine), "Pythagoras's identity leaves the cosine alone"),
        (opened.clone(), "the formula for a multiple of an angle"),
        (in_one(&opened, Part::Sine), "the formula for a multiple of an angle, in sines"),
        (in_one(&opened, Part::Cosine), "the formula for a multiple of an angle, in cosines"),
        (opened.without_tangents(), "in sines and cosines"),
    ];
    let (g, reason) = ways.iter().find(|(g, _)| has_waves(&f) && is_ready(g))?;
    let written = if g.is_polynomial() { g.form() } else { g.numerator().form() / &g.denominator() };
    equation.then(written, 0.into(), say!(reason), page).solve(page)
}

/// `a*sin(u) + b*cos(u) = c`, and equations that are homogeneous in the two.
pub(super) fn as_one_wave(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, f) = (equation.x, equation.difference());
    let [sine, cosine] = &f.outer_kernels(x)[..] else { return None };
    let u = &sine.arguments()[0];
    if Conic::Circular.point(u) != [cosine.expr(), sine.expr()] || !f.is_polynomial() {
        return None;
    }
    let degree = f.degree_in(&[sine.clone(), cosine.clone()]) as i64;
    let t = Symbol::new("#tangent");
    let divided = f.with(sine, &(t.expr() * cosine.expr())) / cosine.expr().pow(degree);
    if !divided.depends_on(x) && divided.degree(t) == Some(degree as usize) {
        let in_tangents = divided.collected_form(t).with(t, &Form::call("tan", neat(u)));
        let reason = say!("divide by {}, which is not 0 at a solution", cosine.expr().form().power(degree));
        let next = equation.with_sides(in_tangents, 0.into());
        page.line(next.term(), reason, same(&equation.term(), &next.term()));
        return next.solve(page);
    }
    let [a, b] = [sine, cosine].map(|wave| f.coefficient(wave, 1));
    let c = &a * sine.expr() + &b * cosine.expr() - &f;
    if [&a, &b, &c].iter().any(|part| !part.is_constant()) {
        return None;
    }
    let (size, shift) = ((a.square() + b.square()).sqrt() * a.signum(), (&b / &a).atan());
    let single = neat(&size) * Form::call("sin", neat(u) + neat(&shift));
    let reason = say!("one sine, by the addition formula: its amplitude is {} and its shift {}", &size, &shift);
    equation.then(single, neat(&c), reason, page).solve(page)
}

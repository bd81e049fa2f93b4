//! Equations with roots, absolute values, exponentials and logarithms.

use super::Candidates;
use super::Equation;
use super::polynomial::isolated;
use super::polynomial::roots_of;
use super::polynomial::through;
use super::trigonometric;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::symbolic::lessons::algebra::powers::as_logarithm;
use crate::symbolic::lessons::algebra::powers::one_logarithm;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::page::follows;
use crate::symbolic::lessons::page::joined;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::scalar::sorted;
use crate::symbolic::shape::neat;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Raised;
use crate::symbolic::term::Term;
use std::cmp::Ordering;

/// The functions that take no value twice, with their inverses.
const INVERSES: [(&str, &str); 8] = [
    ("asin", "sin"),
    ("acos", "cos"),
    ("atan", "tan"),
    ("sinh", "asinh"),
    ("tanh", "atanh"),
    ("asinh", "sinh"),
    ("acosh", "cosh"),
    ("atanh", "tanh"),
];

fn real(equation: &Equation) -> Equation {
    Equation { is_complex: false, ..equation.clone() }
}

/// The positive base and the exponent of an exponential.
pub(super) fn as_exponential(term: &Term, x: Symbol) -> Option<Raised> {
    let Factors { coefficient, mut powers } = Factors::of(term);
    let power = powers.pop().filter(|power| powers.is_empty() && coefficient.is_one() && !power.base.holds(x))?;
    (power.base.value().known_sign()? == Ordering::Greater).then_some(power)
}

/// For `f(u) = c`.
fn inverted(equation: &Equation, page: Page) -> Option<Candidates> {
    let (part, c) = (&equation.left, equation.right.value());
    let is_negative = c.known_sign() == Some(Ordering::Less);
    if let Some(power) = as_exponential(part, equation.x) {
        if is_negative || c.is_zero() {
            return equation.none(say!("{} is always positive", part), page);
        }
        let exponent = (c.log() / power.base.value().log()).normal();
        if exponent.as_rational().is_some() && !power.is_exponential() {
            let next = equation.then(
                part.clone(),
                Form::Power(power.base.into(), exponent.form().into()),
                say!("write both sides to one base"),
                page,
            );
            return real(&next)
                .then(power.exponent, exponent.form(), say!("so the exponents are equal"), page)
                .solve(page);
        }
        return real(equation).then(power.exponent, neat(&exponent), say!("take logarithms"), page).solve(page);
    }
    if let Some((_, u, base)) = as_logarithm(part) {
        let power = base.map_or_else(|| Form::call("exp", &c), |base| Form::Power(base.into(), c.form().into()));
        return real(equation).then(u, power.tidied(), say!("by the definition of the logarithm"), page).solve(page);
    }
    let [power] = &Factors::of(part).powers[..] else { return None };
    let exponent = power.exponent.as_number()?;
    if exponent.as_i64() > Some(1) {
        return roots_of(equation, page);
    }
    if let Some(index) = exponent.denominator().as_i64().filter(|&index| index > 1) {
        if is_negative && index % 2 == 0 {
            return equation.none(say!("a root of even index is not negative"), page);
        }
        let reason =
            if index == 2 { say!("square both sides") } else { say!("raise both sides to the power {}", index) };
        let raised = power.base.clone().power(&exponent.numerator());
        return real(equation).implies(raised, neat(&c.pow(index)), reason, page).solve(page);
    }
    let (name, u) = part.as_call()?;
    match name {
        "abs" if is_negative => equation.none(say!("an absolute value is not negative"), page),
        "abs" => {
            let values = sorted(vec![-&c, c]).into_iter().map(|value| [u.clone(), neat(&value)]);
            real(equation).either(values.collect_vec(), say!("these have that absolute value"), page)
        }
        _ if let Some(&(_, inverse)) = INVERSES.iter().find(|(known, _)| *known == name) => {
            let value = Form::call(inverse, &c).tidied();
            real(equation).implies(u.clone(), value, say!("apply {} to both sides", inverse), page).solve(page)
        }
        _ => trigonometric::inverted(equation, page),
    }
}

/// The unknown stands in one part only, such as `sqrt(x + 1)`, which is isolated or gets a name.
pub(super) fn of_one_part(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, whole) = (equation.x, equation.term());
    let is_function = |part: &Term| match part {
        Form::Power(base, exponent) => {
            exponent.as_number().is_none_or(|n| n.as_i64().is_none() || !base.parts().is_empty())
        }
        _ => matches!(part, Form::Call(..)),
    };
    let u = Symbol::new("#part");
    let is_only = |part: &&Term| is_function(part) && part.holds(x) && !whole.with(*part, &u.into()).holds(x);
    let part = whole.subterms().into_iter().find(is_only)?;
    if let Some(isolated) = page.attempt(|page| isolated(equation, part, page)) {
        return inverted(&isolated, page);
    }
    let u = page.fresh("utw");
    let lowered = [&equation.left, &equation.right].map(|side| side.with(part, &u.into()));
    let is_complex = equation.is_complex;
    through(&Equation { is_complex, ..equation.clone() }, part, u, lowered, page)
}

/// The equation is rational in one function, as one with `4^x` and `2^x` is in `2^x`.
pub(super) fn in_one_function(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, f) = (equation.x, equation.difference());
    let [atom] = &f.outer_kernels(x)[..] else { return None };
    let u = page.fresh("utw");
    let in_u = |side: &Term| {
        let side = side.value().with(atom, &u.expr());
        let is_root_of_x = atom.radicand() == Some(&x.expr());
        if is_root_of_x { side.with(x, &u.expr().pow(atom.index().into())) } else { side }
    };
    let sides = [in_u(&equation.left), in_u(&equation.right)];
    if sides.iter().any(|side| side.depends_on(x)) {
        return None;
    }
    let by_terms = |side: &Expr| Form::sum(side.summands().iter().map(neat));
    through(&real(equation), &neat(&atom.expr()), u, sides.each_ref().map(by_terms), page)
}

pub(super) fn equal_functions(equation: &Equation, page: Page) -> Option<Candidates> {
    let (x, equation) = (equation.x, &real(equation));
    let sides = [&equation.left, &equation.right];
    if let [Some(first), Some(second)] = sides.map(|side| as_exponential(side, x)) {
        let [a, b] = [&first, &second].map(|power| power.base.value().log());
        let unit = a.primitive();
        let [m, n] = [a / &unit, b / &unit].map(|count| count.as_rational().is_some().then_some(count));
        let exponents = [(m?.form() * first.exponent).tidied(), (n?.form() * second.exponent).tidied()];
        let base = if unit.is_one() { Form::symbol("ℯ") } else { unit.exp().form() };
        let [left, right] = exponents.clone().map(|exponent| Raised { base: base.clone(), exponent }.term());
        let [u, v] = exponents;
        let alike = equation.then(left, right, say!("write both sides to one base"), page);
        return alike.then(u, v, say!("so the exponents are equal"), page).solve(page);
    }
    let [Form::Call(name, first), Form::Call(other, second)] = sides else { return None };
    let (u, v) = (first[0].clone(), second[0].clone());
    match *name {
        _ if name != other || first[1..] != second[1..] => None,
        "abs" => equation.either(vec![[u.clone(), v.clone()], [u, -v]], say!("they are equal up to sign"), page),
        "sin" | "cos" | "tan" => trigonometric::equal_waves(equation, page),
        "log" | "log2" | "log10" | "sqrt" => {
            equation.implies(u, v, say!("{} takes no value twice", *name), page).solve(page)
        }
        _ => None,
    }
}

pub(super) fn with_one_logarithm(equation: &Equation, page: Page) -> Option<Candidates> {
    let x = equation.x;
    let sides = [&equation.left, &equation.right].map(Term::summands);
    if let [Some(left), Some(right)] = sides.each_ref().map(|side| one_logarithm(side)) {
        return equal_functions(&equation.then(left, right, say!("each side as one logarithm"), page), page);
    }
    let (logarithms, constants): (Vec<Term>, Vec<Term>) =
        (&equation.left - &equation.right).summands().into_iter().partition(|term| term.holds(x));
    let single = one_logarithm(&logarithms).filter(|_| logarithms.len() > 1)?;
    let constant = (-Form::sum(constants)).tidied();
    inverted(&equation.then(single, constant, say!("gather the logarithms into one"), page), page)
}

/// Each side is a product of exponentials and positive constants.
pub(super) fn by_logarithms(equation: &Equation, page: Page) -> Option<Candidates> {
    let x = equation.x;
    let [left, Form::Negative(right)] = &(&equation.left - &equation.right).summands()[..] else { return None };
    let logarithm_of = |side: &Term| {
        let [constant, varying] = Factors::of(side).split(x);
        let of_power =
            |power: &Raised| Some(&power.exponent * neat(&as_exponential(&power.term(), x)?.base.value().log()));
        let constant = constant.term().value();
        constant.known_sign().filter(|sign| sign.is_gt())?;
        Some(Form::sum(varying.powers.iter().map(of_power).collect_some()?) + neat(&constant.log()))
    };
    real(equation).then(logarithm_of(left)?, logarithm_of(right)?, say!("take logarithms"), page).solve(page)
}

pub(super) fn by_squaring(equation: &Equation, page: Page) -> Option<Candidates> {
    let x = equation.x;
    let index_of = |term: &Term| {
        let powers = Factors::of(term).split(x)[1].powers.clone();
        powers
            .iter()
            .filter_map(|power| power.exponent.as_number()?.denominator().as_i64())
            .max()
            .filter(|&index| index > 1)
    };
    let summands = (&equation.left - &equation.right).summands();
    let place = summands.iter().position(|term| index_of(term).is_some())?;
    let index = index_of(&summands[place])?;
    let (is_negative, root) = summands[place].clone().split_sign();
    let others =
        summands.iter().enumerate().filter(|(i, _)| *i != place).map(|(_, term)| term.clone().signed(!is_negative));
    let mut others = Form::sum(others).tidied().summands();
    others.arrange_by_key(|term| matches!(term, Form::Negative(_)));
    let is_alone = equation.left == root;
    let alone = if is_alone {
        equation.clone()
    } else {
        equation.then(root, Form::sum(others), say!("put the root alone on one side"), page)
    };
    let reason = if index == 2 { say!("square both sides") } else { say!("raise both sides to the power {}", index) };
    let raised = real(&alone).implies(
        Factors::of(&alone.left.clone().power(index)).term(),
        alone.right.clone().power(index),
        reason,
        page,
    );
    if !raised.right.has_call(&["sqrt"]) {
        return raised.solve(page);
    }
    let [left, right] = [&raised.left, &raised.right].map(|side| neat(&side.value()));
    raised.implies(left, right, say!("multiply out"), page).solve(page)
}

pub(super) fn by_cases_of_sign(equation: &Equation, page: Page) -> Option<Candidates> {
    let whole = equation.term();
    let bars =
        whole.subterms().into_iter().rfind(|part| part.argument_of("abs").is_some_and(|u| u.holds(equation.x)))?;
    let u = bars.argument_of("abs")?;
    let case = |value: Term| [&equation.left, &equation.right].map(|side| side.with(bars, &value));
    let cases = [case(u.clone()), case(-u)].map(|[left, right]| real(equation).with_sides(left, right));
    let any = joined(cases.iter().map(Equation::term), "or");
    page.line(any.clone(), say!("{} is {} or its negative", bars, u), follows(&whole, &any));
    let mut all = Candidates::default();
    for case in &cases {
        page.nested().title(say!("The case {}", case.term()));
        all.include(case.solve(page.nested())?);
    }
    Some(all)
}

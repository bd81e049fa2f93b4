//! Trigonometric and hyperbolic identities.

use crate::algebra::form::Form;
use crate::symbolic::decide::simplify::combined;
use crate::symbolic::lessons::page::Page;
use crate::symbolic::lessons::rules::Rule;
use crate::symbolic::shape::has_waves;
use crate::symbolic::shape::neat;
use crate::symbolic::shape::polished;
use crate::symbolic::term::Factors;
use crate::symbolic::term::Term;

fn of(name: &'static str, angle: &Term) -> Term {
    Form::call(name, angle)
}

/// The cosine and the sine of the conic that this function belongs to, and the sign of its identity.
fn family(name: &str) -> Option<(&'static str, &'static str, i64)> {
    match name {
        "sin" | "cos" | "tan" | "sec" | "csc" | "cot" => Some(("cos", "sin", 1)),
        "sinh" | "cosh" | "tanh" | "sech" | "csch" | "coth" => Some(("cosh", "sinh", -1)),
        _ => None,
    }
}

fn in_sines_and_cosines(term: &Term, _: Page) -> Option<Term> {
    let (name, angle) = term.as_call()?;
    let (cos, sin, _) = family(name)?;
    match name.trim_end_matches('h') {
        "tan" => Some(of(sin, angle) / of(cos, angle)),
        "cot" => Some(of(cos, angle) / of(sin, angle)),
        "sec" => Some(Form::from(1) / of(cos, angle)),
        "csc" => Some(Form::from(1) / of(sin, angle)),
        _ => None,
    }
}

/// The identities of Pythagoras for an angle, as `a + b = c`.
fn pythagorean(name: &str, angle: &Term) -> Option<Vec<[Term; 3]>> {
    let square = |name: &'static str| of(name, angle).power(2);
    let one = || Form::from(1);
    Some(match family(name)?.2 {
        1 => vec![
            [square("sin"), square("cos"), one()],
            [one(), square("tan"), square("sec")],
            [one(), square("cot"), square("csc")],
        ],
        _ => vec![[one(), square("sinh"), square("cosh")], [square("tanh"), square("sech"), one()]],
    })
}

/// Two terms of a sum that are a multiple of two terms of an identity become that multiple of the third.
fn pythagoras(term: &Term, page: Page) -> Option<Term> {
    let summands = matches!(term, Form::Sum(_)).then(|| term.summands())?;
    let calls = term.subterms().into_iter().filter_map(Term::as_call);
    for [a, b, c] in calls.filter_map(|(name, angle)| pythagorean(name, angle)).flatten() {
        for [first, second, result] in
            [[a.clone(), b.clone(), c.clone()], [c.clone(), -&a, b.clone()], [c.clone(), -&b, a.clone()]]
        {
            for (i, j) in (0..summands.len()).flat_map(|i| (0..summands.len()).map(move |j| (i, j))) {
                let multiple = Factors::of(&(&summands[i] / &first)).term();
                let is_pair = i != j && (&multiple * &second - &summands[j]).tidied().is_zero();
                if is_pair && multiple.length() <= summands[i].length() {
                    page.equal(&(&first + &second), &result, say!("Pythagoras's identity"));
                    let rest = (0..summands.len()).filter(|&k| k != i && k != j).map(|k| summands[k].clone());
                    return Some(Form::sum([Factors::of(&(multiple * result)).term()].into_iter().chain(rest)));
                }
            }
        }
    }
    None
}

/// The square of a sine by that of the cosine, or the other way round, where the sum has both functions.
fn square_replaced(term: &Term, replaced: [&str; 2]) -> Option<Term> {
    let changed = |part: &Term| {
        let Form::Power(base, exponent) = part else { return None };
        let (name, angle) = base.as_call().filter(|(name, _)| replaced.contains(name) && **exponent == 2.into())?;
        let (cos, sin, sign) = family(name)?;
        let other = of(if name == sin { cos } else { sin }, angle).power(2);
        Some(match sign {
            1 => Form::from(1) - other,
            _ => other + if name == sin { -1 } else { 1 },
        })
    };
    matches!(term, Form::Sum(_) | Form::Quotient(..)).then(|| term.replaced(&mut { changed }))
}

fn of_sum(name: &'static str, a: &Term, b: &Term) -> Option<Term> {
    let (cos, sin, sign) = family(name)?;
    let (is_difference, b) = b.clone().split_sign();
    let is_added = (sign < 0) != is_difference;
    match name.trim_end_matches('h') {
        "sin" => Some(of(sin, a) * of(cos, &b) + (of(cos, a) * of(sin, &b)).signed(is_difference)),
        "cos" => Some(of(cos, a) * of(cos, &b) + (of(sin, a) * of(sin, &b)).signed(!is_added)),
        "tan" => {
            let below = Form::from(1) + (of(name, a) * of(name, &b)).signed(!is_added);
            Some((of(name, a) + of(name, &b).signed(is_difference)) / below)
        }
        _ => None,
    }
}

fn addition_formula(term: &Term, _: Page) -> Option<Term> {
    let (name, angle) = term.as_call()?;
    let summands = angle.summands();
    let (last, first) = summands.split_last().filter(|_| summands.len() > 1)?;
    let opened = of_sum(name, &Form::sum(first.to_vec()), last)?;
    opened.try_value().map(|_| opened)
}

fn multiple_angle(term: &Term, _: Page) -> Option<Term> {
    let (name, angle) = term.as_call().filter(|(_, angle)| !angle.is_sum() && !angle.value().is_constant())?;
    let count = Factors::of(angle).coefficient.as_i64().filter(|count| (2..=6).contains(count))?;
    let part = |share: i64| Factors::of(&(angle * share / count)).term();
    let opened = of_sum(name, &part(count - count / 2), &part(count / 2))?;
    Some(if count % 2 == 0 { opened.tidied() } else { opened })
}

/// A sum or a product that is a constant times one sine or cosine of another angle.
fn folded(term: &Term, _: Page) -> Option<Term> {
    let (Form::Sum(_) | Form::Product(_)) = term else { return None };
    let single = combined(&term.value());
    let has_quotients = term.has_call(&["tan", "cot", "sec", "csc", "tanh", "coth", "sech", "csch"]);
    let is_wave = single.size() == 1 && has_waves(&single) && single.atoms().len() == 1;
    (is_wave && !has_quotients && term.summands().len() <= 2 && !term.has_groups() && single != term.value())
        .then(|| neat(&single))
}

fn quotient_named(term: &Term, _: Page) -> Option<Term> {
    let named = matches!(term, Form::Quotient(..)).then(|| polished(term))?;
    (named.length() < term.length() && named.has_call(&["tan", "cot", "sec", "csc", "tanh", "sech"])).then_some(named)
}

fn in_exponentials(term: &Term, _: Page) -> Option<Term> {
    let (name, u) = term.as_call().filter(|(name, _)| ["sinh", "cosh"].contains(name))?;
    Some((of("exp", u) + of("exp", &(-u).tidied()).signed(name == "sinh")) / 2)
}

pub const ANGLES: [Rule; 2] = [
    Rule::new("the addition formula", addition_formula),
    Rule::new("the formula for a multiple of an angle", multiple_angle),
];

pub const RULES: [Rule; 9] = [
    Rule::new("by that identity", pythagoras),
    Rule::new("in sines and cosines", in_sines_and_cosines),
    Rule::new("a quotient of these has a name", quotient_named),
    Rule::new("an addition formula, read backwards", folded),
    ANGLES[0],
    ANGLES[1],
    Rule::new("Pythagoras's identity for the square of the sine", |term, _| square_replaced(term, ["sin", "sinh"])),
    Rule::new("Pythagoras's identity for the square of the cosine", |term, _| square_replaced(term, ["cos", "cosh"])),
    Rule::new("by the definition", in_exponentials),
];

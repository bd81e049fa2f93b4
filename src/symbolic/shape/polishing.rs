//! The last touches to a form, as a book makes them: `1 - x`, `sec(x)`, `(3/4)^n`, `x^2/2`, `asin((x - 2)/3)`.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::sorting::Arrange;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::term::{Factors, Raised, Term};

/// The sine, cosine, tangent, cosecant, secant and cotangent of each conic.
const WAVES: [[&str; 6]; 2] =
    [["sin", "cos", "tan", "csc", "sec", "cot"], ["sinh", "cosh", "tanh", "csch", "sech", "coth"]];
/// The powers of the sine and the cosine in each of them.
const IN_SINE_AND_COSINE: [[i64; 2]; 6] = [[1, 0], [0, 1], [1, -1], [-1, 0], [0, -1], [-1, 1]];

fn is_negative(term: &Term) -> bool {
    matches!(term, Form::Negative(_))
}

/// The ways to write the whole powers of the waves of one angle, the plainest first.
fn with_waves_named(factors: &Factors, names: &[&'static str; 6], angle: &Term) -> Vec<Factors> {
    let mut rest = factors.clone();
    let [mut sines, mut cosines] = [0, 0];
    for (name, [s, c]) in names.iter().zip(IN_SINE_AND_COSINE) {
        if let Some(count) = rest.exponent_of(&Form::call(name, angle)).as_i64().filter(|&count| count != 0) {
            rest.include(&Form::call(name, angle), -count);
            [sines, cosines] = [sines + s * count, cosines + c * count];
        }
    }
    let paired = if sines * cosines < 0 { sines.abs().min(cosines.abs()) * sines.signum() } else { 0 };
    let written = |counts: [i64; 6]| {
        let mut all = rest.clone();
        [0, 1, 4, 3, 2, 5].into_iter().for_each(|i| all.include(&Form::call(names[i], angle), counts[i]));
        all
    };
    let ([s, c], [t, cot]) = ([sines - paired, cosines + paired], [paired.max(0), (-paired).max(0)]);
    let plain = written([s, c, t, 0, 0, cot]);
    let named = written([s.max(0), c.max(0), t, (-s).max(0), (-c).max(0), cot]);
    if paired == 0 { vec![plain, named] } else { vec![named, plain] }
}

/// `2^(-2*n)*3^n` as `(3/4)^n`.
fn with_one_ratio(factors: &Factors) -> Option<Factors> {
    let is_geometric = |power: &&Raised| power.base.as_number().is_some() && power.exponent.as_number().is_none();
    let (geometric, others): (Vec<&Raised>, Vec<&Raised>) = factors.powers.iter().partition(is_geometric);
    let moving = |power: &Raised| power.exponent.value() - Expr::from(power.exponent.value().rational_term());
    let n = moving(geometric.first()?).primitive();
    let mut merged =
        Factors { coefficient: factors.coefficient.clone(), ..Factors::of_powers(others.into_iter().cloned()) };
    let mut ratio = Expr::one();
    for power in geometric {
        let shift = (power.exponent.value() - moving(power)).as_i64()?;
        ratio = ratio * power.base.value().pow((moving(power) / &n).as_i64().filter(|count| count.abs() <= 8)?);
        merged.coefficient = merged.coefficient * power.base.value().pow(shift);
    }
    let is_unit_fraction = ratio.numerator().is_one();
    merged.push(if is_unit_fraction {
        Raised::new(&ratio.inverse().form(), &-n)
    } else {
        Raised::new(&ratio.form(), &n)
    });
    Some(merged)
}

/// `-24/(x - 1)^5` as `24/(1 - x)^5`, where that is the only sum.
fn with_sign_absorbed(factors: &Factors) -> Option<Factors> {
    let [place] = (0..factors.powers.len()).filter(|&i| factors.powers[i].base.is_sum()).collect_vec()[..] else {
        return None;
    };
    let power = &factors.powers[place];
    let [first, second] = &power.base.summands()[..] else { return None };
    if !factors.coefficient.leads_negative() || power.whole_exponent()? % 2 == 0 || !is_negative(second) {
        return None;
    }
    let mut turned = factors.clone();
    turned.coefficient = -&factors.coefficient;
    turned.powers[place].base = -second - first;
    Some(turned)
}

/// `(-a - b)/(a - b)` as `(a + b)/(b - a)`.
fn with_two_signs_turned(factors: &mut Factors) {
    let is_odd = |power: &Raised| power.base.is_sum() && power.whole_exponent().is_some_and(|e| e % 2 != 0);
    let has = |test: fn(&[Term]) -> bool| {
        factors.powers.iter().position(|power| is_odd(power) && test(&power.base.summands()))
    };
    let negative = has(|terms| terms.iter().all(is_negative));
    let difference = has(|terms| matches!(terms, [first, second] if !is_negative(first) && is_negative(second)));
    if let Some((negative, difference)) = negative.zip(difference) {
        let [all, mut pair] = [negative, difference].map(|place| (-&factors.powers[place].base).summands());
        pair.reverse();
        factors.powers[negative].base = Form::sum(all);
        factors.powers[difference].base = Form::sum(pair);
    }
}

/// `(n + 1)*(n + 2)`, where all the brackets are linear in one symbol.
fn with_brackets_in_order(factors: &mut Factors) {
    let (mut sums, others): (Vec<Raised>, Vec<Raised>) =
        factors.powers.iter().cloned().partition(|power| power.base.is_sum());
    let [x] = Form::Sum(sums.iter().map(|power| power.base.clone()).collect_vec()).value().symbols()[..] else {
        return;
    };
    let key = |power: &Raised| power.base.value().as_linear(x)?.iter().map(Expr::as_i64).collect_some();
    if sums.len() > 1 && sums.iter().all(|power| key(power).is_some()) {
        sums.arrange_by_key(key);
        factors.powers = [others, sums].concat();
    }
}

fn product(term: &Term, is_summand: bool) -> Term {
    let shortest = |ways: Vec<Factors>| ways.into_iter().min_by_key(|way| way.term().length()).expect("there is a way");
    let mut factors = Factors::of(term);
    for power in factors.clone().powers {
        if let Some((name, angle)) = power.base.as_call()
            && let Some(names) = WAVES.iter().find(|names| names.contains(&name))
        {
            factors = shortest(with_waves_named(&factors, names, angle));
        }
    }
    factors = shortest(with_one_ratio(&factors).into_iter().chain([factors.clone()]).collect_vec());
    if factors.powers.iter().filter(|power| power.base.is_sum()).count() > 1 {
        with_two_signs_turned(&mut factors);
        with_brackets_in_order(&mut factors);
    }
    if !is_summand && let Some(turned) = with_sign_absorbed(&factors) {
        factors = turned;
    }
    factors.term()
}

/// A difference starts with its positive term. Inside a bracket a longer sum is turned round for that too.
fn sum(mut terms: Vec<Term>, is_inner: bool) -> Term {
    let is_complex_number = terms[0].as_number().is_some() && terms[terms.len() - 1].holds(Symbol::new("I"));
    if is_negative(&terms[0])
        && !is_negative(&terms[terms.len() - 1])
        && !is_complex_number
        && (terms.len() == 2 || is_inner)
    {
        terms.reverse();
    } else if terms[0].has_call(&["sin", "cos", "exp", "log"])
        && let Some(positive) = terms.iter().position(|term| !is_negative(term))
    {
        terms[..=positive].rotate_right(1);
    }
    Form::sum(terms)
}

/// An argument with fractions in it goes over one denominator, if that is shorter.
fn argument(u: &Term) -> Term {
    let plain = polish(u, true, false);
    let fraction =
        u.try_value().filter(|value| u.is_sum() && value.has_only_symbols() && !value.denominator().is_one());
    let joined = fraction.map(|value| polish(&(value.numerator().form() / value.denominator().form()), true, false));
    joined.filter(|joined| joined.length() < plain.length()).unwrap_or(plain)
}

fn polish(term: &Term, is_inner: bool, is_summand: bool) -> Term {
    match term {
        Form::Sum(terms) => sum(terms.iter().map(|term| polish(term, true, true)).collect_vec(), is_inner),
        Form::Call(..) => term.with_parts(&mut argument),
        Form::Power(base, exponent) if exponent.as_number().is_none() => {
            product(&Form::Power(polish(base, true, false).into(), argument(exponent).into()), is_summand)
        }
        Form::Negative(_) | Form::Product(_) | Form::Quotient(..) | Form::Power(..) => {
            product(&term.with_parts(&mut |part| polish(part, true, true)), is_summand)
        }
        _ => term.clone(),
    }
}

/// Needs a term that has a value.
pub fn polished(term: &Term) -> Term {
    polish(term, false, false)
}

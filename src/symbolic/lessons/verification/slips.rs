//! The common slips. One explains a line if the line follows once that slip is undone, or is what the slip would give.

use super::Content;
use super::Line;
use super::Verdict;
use super::compare;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::algebra::method::if_applicable;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::lessons::relations::turned;
use crate::symbolic::term::Term;

/// The length of a line up to which each of its parts is tried.
const LONGEST: usize = 80;

/// A false rule: what it makes of a part of the line before, and what is wrong with it.
type Slip = fn(&Term) -> Option<(Term, String)>;

fn termwise(term: &Term) -> Option<(Term, String)> {
    let (sum, each): (&Term, &dyn Fn(&Term) -> Term) = match term {
        Form::Power(base, exponent) => (base, &|part| part.clone().power(&**exponent)),
        Form::Call(name, arguments) if let [u] = &arguments[..] => (u, &|part| Form::call(name, part)),
        Form::Quotient(top, bottom) => (bottom, &|part| &**top / part),
        _ => return None,
    };
    let signed = |part: Term| {
        let (is_negative, size) = part.split_sign();
        each(&size).signed(is_negative)
    };
    let wrong = Form::sum(sum.summands().into_iter().map(signed));
    sum.is_sum()
        .then(|| (wrong.clone(), format!("{} is not {}: it cannot be taken term by term", term.brief(), wrong.brief())))
}

fn first_term_only(term: &Term) -> Option<(Term, String)> {
    let (factor, sum) = match term {
        Form::Negative(sum) => (Form::from(-1), &**sum),
        Form::Product(factors) if let [factor, sum] = &factors[..] => (factor.clone(), sum),
        _ => return None,
    };
    let mut summands = sum.summands();
    summands[0] = &factor * &summands[0];
    let what =
        if matches!(term, Form::Negative(_)) { "the minus".into() } else { format!("the factor {}", factor.brief()) };
    sum.is_sum().then(|| (Form::sum(summands), format!("{what} before ({}) applies to each of its terms", sum.brief())))
}

fn follows(before: &Line, after: &Line) -> bool {
    matches!(if_applicable(|| compare(before, after).ok()), Some(Verdict::Follows(_)))
}

/// The term with one part changed, for each part that `change` knows.
fn variants(term: &Term, change: &dyn Fn(&Term) -> Vec<(Term, String)>) -> Vec<(Term, String)> {
    let mut found = change(term);
    for (place, part) in term.parts().into_iter().enumerate() {
        for (changed, text) in variants(part, change) {
            let mut count = 0..;
            let whole =
                term.with_parts(&mut |other| if count.next() == Some(place) { changed.clone() } else { other.clone() });
            found.push((whole, text));
        }
    }
    found
}

/// The line with one sign changed, or with one inequality turned.
fn repairs(term: &Term) -> Vec<(Term, String)> {
    let wrong_sign = |part: &Term| format!("the sign of {} is wrong", part.clone().split_sign().1.brief());
    match term {
        Form::Sum(terms) => {
            let flipped = |i: usize| {
                (
                    Form::Sum((0..terms.len()).map(|j| terms[j].clone().signed(i == j)).collect_vec()),
                    wrong_sign(&terms[i]),
                )
            };
            (0..terms.len()).map(flipped).collect_vec()
        }
        Form::Infix(left, sign, right) if !["and", "or"].contains(sign) => {
            let text = "an inequality turns round when it is multiplied or divided by a negative number";
            let turn =
                (turned(sign) != *sign).then(|| ((**left).clone().infix(turned(sign), (**right).clone()), text.into()));
            let flip = (!right.is_sum() && !right.is_zero())
                .then(|| ((**left).clone().infix(sign, -&**right), wrong_sign(right)));
            turn.into_iter().chain(flip).collect_vec()
        }
        _ => Vec::new(),
    }
}

fn lost_or_gained(before: &Line, after: &Line) -> Option<String> {
    let (Content::Condition(old), Content::Condition(new)) = (&before.content, &after.content) else { return None };
    let is_equation = |line: &Line| line.term.as_ref().is_some_and(|term| !term.to_string().contains(['<', '>']));
    let both = Line { content: Content::Condition(Condition::joined([old.clone(), new.clone()], true)), term: None };
    match () {
        _ if !is_equation(before) || !is_equation(after) => None,
        _ if follows(after, &both) => {
            Some("a solution is lost, as by dividing by what may be 0, or by a root with one sign only".into())
        }
        _ if follows(before, &both) => {
            Some("a solution is gained, as by squaring or by leaving the domain; check each candidate".into())
        }
        _ => None,
    }
}

pub(super) fn explanation(before: &Line, after: &Line) -> Option<String> {
    let short = |line: &Line| line.term.clone().filter(|term| term.length() <= LONGEST);
    let (old, new) = (short(before)?, short(after)?);
    let slipped =
        variants(&old, &|part| [first_term_only as Slip, termwise].iter().filter_map(|slip| slip(part)).collect_vec());
    let by_false_rule =
        || slipped.iter().find(|(wrong, _)| Line::of_term(wrong).is_some_and(|wrong| follows(&wrong, after)));
    let mended = [variants(&new, &repairs), vec![(-&new, "the whole line has the wrong sign".into())]].concat();
    let by_repair =
        || mended.iter().find(|(right, _)| Line::of_term(right).is_some_and(|right| follows(before, &right)));
    by_false_rule().or_else(by_repair).map(|(_, text)| text.clone()).or_else(|| lost_or_gained(before, after))
}

//! Equations and inequalities as terms, and the conditions that they state.

use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::symbolic::decide::condition::Condition;
use crate::symbolic::line::domain::Domain;
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Signs;
use crate::symbolic::term::Restrictions;
use crate::symbolic::term::Term;

pub fn signs_named(sign: &str) -> Signs {
    let is_unequal = sign == "!=";
    Signs {
        negative: sign.starts_with('<') || is_unequal,
        zero: sign.ends_with('=') && !is_unequal,
        positive: sign.starts_with('>') || is_unequal,
    }
}

/// The sign of an inequality whose sides are swapped, or multiplied by a negative number.
pub fn turned(sign: &'static str) -> &'static str {
    match sign {
        "<" => ">",
        ">" => "<",
        "<=" => ">=",
        ">=" => "<=",
        other => other,
    }
}

/// Each comparison holds only where all its parts are real. A list means all its items. `None` for an expression.
pub fn condition_of(term: &Term) -> Option<Condition> {
    match term {
        Form::Symbol(word) if word == "true" || word == "false" => Some((word == "true").into()),
        Form::Sum(bracketed) if let [inner] = &bracketed[..] => condition_of(inner),
        Form::List(items) if !items.is_empty() => {
            Some(Condition::joined(items.iter().map(condition_of).collect_some()?, true))
        }
        Form::Infix(left, word @ ("and" | "or"), right) => {
            Some(Condition::joined([condition_of(left)?, condition_of(right)?], *word == "and"))
        }
        Form::Infix(left, sign, right) => {
            let Restrictions { bounds, divisors } = term.restrictions();
            let versus_zero = |g: Expr, sign: &str| Condition::Compare(g, signs_named(sign), Expr::zero());
            let (left, right) = (left.value(), right.value());
            // What the values show by themselves need not be said again.
            let domains =
                [&left, &right].into_iter().flat_map(Expr::symbols).map(|x| Domain::new(&[&left, &right], &[], x));
            let seen = domains.flat_map(|domain| [domain.bounds, domain.divisors].concat()).collect_vec();
            let hidden = |all: Vec<Expr>| all.into_iter().filter(|g| !seen.contains(g)).collect_vec();
            let needs = hidden(bounds).into_iter().map(|g| versus_zero(g, ">="));
            let needs = needs.chain(hidden(divisors).into_iter().map(|g| versus_zero(g, "!=")));
            Some(Condition::joined([Condition::Compare(left, signs_named(sign), right)].into_iter().chain(needs), true))
        }
        _ => None,
    }
}

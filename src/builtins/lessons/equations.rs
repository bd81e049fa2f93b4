//! The lesson of `solve`: an equation, an inequality or a system.

use super::Lesson;
use crate::algebra::collecting::Collect;
use crate::algebra::form::Form;
use crate::builtins::equations::solving;
use crate::builtins::equations::solving::equations_at;
use crate::symbolic::lessons::equations::{self, Equation, inequalities, systems};
use crate::symbolic::lessons::page::joined;
use crate::symbolic::scalar::Expr;
use crate::symbolic::term::Term;
use crate::value::Value;

fn sides(term: &Term) -> Option<[Term; 2]> {
    match term.as_relation() {
        Some((left, sign, right)) => (sign == "=").then(|| [left.clone(), right.clone()]),
        None => Some([term.clone(), 0.into()]),
    }
}

fn exprs(list: &Value) -> Option<Vec<Expr>> {
    list.as_list()?.iter().map(|item| item.as_expr().cloned()).collect_some()
}

pub const SOLVE: Lesson = Lesson::new(|call, given, page| {
    let (term, given) = (call.term(0), given?);
    let items = if let Form::List(items) = &term { items.clone() } else { vec![term.clone()] };
    let window = solving::window(call).ok()?;
    if let Some(wanted) = given.as_condition().filter(|_| window.is_none()) {
        let sides = term
            .subterms()
            .into_iter()
            .filter(|part| matches!(part, Form::Symbol(_)))
            .filter_map(Term::try_value)
            .collect_vec();
        let x = call.variable_of(1, &sides.iter().collect_vec()).ok()?;
        return inequalities::lesson(&joined(items, "and"), x, &wanted, page);
    }
    let all = equations_at(call, 0).ok()?;
    let (unknowns, is_system) = solving::unknowns(call, &all).ok()?;
    let is_rational = all.iter().all(|f| unknowns.iter().all(|&x| f.is_rational_in(x)));
    let is_complex = is_rational && window.is_none() && !call.flag("real").ok()? && !call.provisos.are_symbols_real;
    let pairs = items.iter().map(sides).collect_some()?;
    match (&pairs[..], &unknowns[..]) {
        ([[left, right]], &[x]) if !is_system => {
            let restriction = call.option("where").map(|(condition, _)| condition.form());
            let range = window.as_ref().map(|[low, high]| low.form().infix("<=", x.into()).infix("<=", high.form()));
            equations::lesson(
                &Equation::new(left, right, x, is_complex),
                window,
                restriction.or(range),
                &exprs(given)?,
                page,
            )
        }
        _ => systems::lesson(&pairs, &unknowns, is_complex, &given.as_list()?.iter().map(exprs).collect_some()?, page),
    }
});

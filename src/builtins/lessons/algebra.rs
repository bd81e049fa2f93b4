//! The lessons of `expand`, `factor`, `apart` and `simplify`.

use super::Given;
use super::Lesson;
use crate::builtins::entry::Call;
use crate::symbolic::lessons::algebra::{expanding, factoring, partial_fractions, simplifying};
use crate::symbolic::term::Term;

fn exercise(call: &Call, given: Given) -> Option<[Term; 2]> {
    call.value(0).as_expr().filter(|_| ["over", "ring", "absolute"].iter().all(|name| call.option(name).is_none()))?;
    Some([call.term(0), given?.form()])
}

pub const EXPAND: Lesson = Lesson {
    rules: &[],
    teach: |call, given, page| {
        let [term, shown] = exercise(call, given)?;
        expanding::lesson(&term, &shown, call.flag("trig").ok()?, page)
    },
};

pub const FACTOR: Lesson = Lesson::new(|call, given, page| {
    let [term, shown] = exercise(call, given)?;
    factoring::lesson(&term, &shown, page)
});

pub const APART: Lesson = Lesson::new(|call, given, page| {
    let [term, shown] = exercise(call, given)?;
    partial_fractions::lesson(&term, call.variable_of(1, &[call.expr(0).ok()?]).ok()?, &shown, page)
});

pub const SIMPLIFY: Lesson = Lesson::new(|call, given, page| {
    let [term, shown] = exercise(call, given)?;
    simplifying::lesson(&term, &shown, page)
});

//! The lessons of `diff`, `limit`, `integrate`, `sum`, `rsolve` and `dsolve`.

use super::GENERAL;
use super::Lesson;
use crate::algebra::collecting::Collect;
use crate::builtins::calculus::{derivatives, ode, sums};
use crate::builtins::entry::Call;
use crate::builtins::equations::solving::equations_at;
use crate::builtins::equations::solving::symbols_at;
use crate::symbolic::lessons::differential::{self, Problem, constant, linear_systems};
use crate::symbolic::lessons::{differentiation, integrals, limits};
use crate::symbolic::scalar::Expr;
use crate::symbolic::scalar::Symbol;
use crate::symbolic::summation::recurrence::Recurrence;
use crate::symbolic::summation::with_integers;
use crate::value::Value;

/// The order up to which each derivative gets its working.
const MOST_DERIVATIVES: usize = 6;

fn variable(call: &Call) -> Option<Symbol> {
    call.variable_of(1, &[call.value(0).as_expr()?]).ok()
}

pub const DIFF: Lesson = Lesson {
    rules: &[],
    teach: |call, given, page| {
        let rounds = derivatives::rounds(call).ok()?;
        let symbols = rounds.iter().flat_map(|&(x, times)| std::iter::repeat_n(x.or_else(|| variable(call)), times));
        let symbols =
            symbols.take(MOST_DERIVATIVES + 1).collect_some().filter(|symbols| symbols.len() <= MOST_DERIVATIVES)?;
        differentiation::lesson(&call.term(0), &symbols, &given?.form(), page)
    },
};

pub const LIMIT: Lesson = Lesson {
    rules: &[
        GENERAL,
        ("conjugate", "multiplies by the conjugate of a difference of roots"),
        ("squeeze", "bounds a sine or a cosine"),
        ("lhopital", "l'Hôpital's rule"),
        ("taylor", "Taylor's formula, above and below the line"),
    ],
    teach: |call, given, page| {
        let side = crate::builtins::calculus::limits::side(call).ok()?;
        let approach =
            limits::Approach { x: variable(call)?, point: &call.bound(2).ok()?, side, named: call.rule, depth: 0 };
        let wanted = match given {
            Some(value) => Some(value.as_bound()?),
            None => None,
        };
        limits::lesson(&call.term(0), approach, wanted.as_ref(), page)
    },
};

pub const INTEGRATE: Lesson = Lesson {
    rules: &[
        GENERAL,
        ("substitution", "starts with a substitution"),
        ("parts", "starts with an integration by parts"),
        ("partial_fractions", "starts with partial fractions"),
    ],
    teach: |call, given, page| {
        let (f, x, shown) = (call.term(0), variable(call)?, given.map(Value::form));
        if call.get(2).is_none() {
            return integrals::lesson(&f, x, call.rule, &shown?, page);
        }
        let ends = [call.bound(2).ok()?, call.bound(3).ok()?];
        integrals::definite::lesson(&f, x, ends.each_ref(), call.rule, shown.as_ref(), page)
    },
};

pub const SUM: Lesson = Lesson::new(|call, given, page| {
    let (k, first, last) = (call.symbol(1).ok()?, call.bound(2).ok()?.finite()?, call.bound(3).ok()?);
    let integers = [vec![k], first.symbols(), last.finite().iter().flat_map(Expr::symbols).collect_vec()].concat();
    let indices = crate::symbolic::lessons::sums::Indices { k, first, last, depth: 0 };
    let (f, shown) = (call.term(0), given.map(Value::form));
    with_integers(&integers, || crate::symbolic::lessons::sums::lesson(&f, &indices, shown.as_ref(), page))
});

pub const RSOLVE: Lesson = Lesson::new(|call, given, page| {
    let Recurrence { operator, right, n } = sums::recurrence(call).ok()?;
    let equation = constant::Constant { operator, right, x: n, step: constant::Step::Shift };
    equation.recurrence_lesson(
        Symbol::new(&call.text(1).ok()?),
        &sums::first_terms(call, n).ok()?,
        &given?.form(),
        page,
    )
});

pub const DSOLVE: Lesson = Lesson {
    rules: &[
        GENERAL,
        ("separable", "separates the variables"),
        ("linear", "multiplies by the integrating factor"),
        ("exact", "finds a function that is constant along the solutions"),
        ("bernoulli", "makes it linear in a power of the unknown"),
        ("homogeneous", "takes y/x for the unknown"),
        ("undetermined", "tries a solution of the form of the right side"),
        ("variation", "varies the constants of the homogeneous equation"),
    ],
    teach: |call, given, page| {
        let (equations, unknowns, x) = (equations_at(call, 0).ok()?, symbols_at(call, 1).ok()?, call.symbol(2).ok()?);
        let data = ode::data(call, &unknowns, x).ok()?;
        match (&equations[..], &unknowns[..]) {
            ([f], &[y]) if call.value(1).as_list().is_none() => {
                let problem = Problem { f: f.clone(), y, x, data, named: call.rule };
                let term = call.term(0);
                let equation = if term.as_relation().is_some() { term } else { term.equals(0.into()) };
                differential::lesson(&equation, &problem, &given?.form(), page)
            }
            _ => linear_systems::lesson(
                &equations,
                &unknowns,
                x,
                &data,
                &given?.as_list()?.iter().map(Value::form).collect_vec(),
                page,
            ),
        }
    },
};
